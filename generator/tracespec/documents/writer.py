"""A spec's prose, symbols and values as the text of a document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .. import templating
from ..findings import Finding
from ..model import prose
from ..model.core import Item, Variable
from ..model.items import Input
from ..model.spec import Spec
from ..notation import tex as notation
from ..notation.latex import Latex
from ..notation.mathml import mathml
from ..package.build import Build
from ..package.source import capital
from .structure import SRS, BulletList, Document, Link, Math, Paragraph, Section, Text, joined

NONE = "–"
_SYMBOLS = ("input", "field", "constant", "symbol", "index")


def unreadable(spec: Spec) -> Iterator[Finding]:
    """Symbols whose own LaTeX cannot be set."""
    for each in (each for each in spec.variables.values() if each.latex):
        try:
            known = "\\" not in mathml(each.latex)
        except Exception:  # latex2mathml's errors have no common base
            known = False
        if not known or each.latex.count("{") != each.latex.count("}"):
            way = r"Use letters, scripts, accents and Greek, as in r'\hat{q}_{\mathrm{tol}}'."
            yield Finding(
                each.item.place, f"The latex of {each}, {each.latex}, cannot be set. {way}"
            )


class Writer:
    def __init__(self, built: Build) -> None:
        self.built, self.spec, self.trace = built, built.spec, built.trace
        self.printer = Latex(linked=True)

    def document(self, page: str, title: str, sections: list[Section]) -> Document:
        spec, fingerprint = self.spec, self.built.package._program.PROGRAM.fingerprint
        version, notice = f"{spec.version} (spec {fingerprint})", templating.banner(spec.name)
        return Document(page, spec.title, title, self.line(spec.purpose), version, notice, sections)

    def line(self, text: str) -> list[Text]:
        """Prose as one paragraph."""
        found = prose.parse(" ".join(text.split()))
        return [self._named(p.name) if isinstance(p, prose.Ref) else p for p in found if p]

    def _named(self, name: str) -> Text:
        found = self.spec.find(name)
        if isinstance(found, Variable):
            return self.math(found.symbol)
        return self.link(found) if found else f"{{{name}}}"

    def paragraphs(self, text: str) -> list[Any]:
        return [Paragraph(self.line(each)) for each in re.split(r"\n\s*\n", text) if each.strip()]

    def described(self, section: str, otherwise: str = "") -> list[Any]:
        """What the spec says for a section: a text, or a list of points."""
        points = self.spec.sections.get(section, ((),))[0]
        if len(points) > 1:
            return [BulletList([self.line(point) for point in points])]
        return self.paragraphs(points[0] if points else otherwise)

    def math(self, expression: Any) -> Math:
        return Math(self.printer.doprint(expression))

    def link(self, item: Item) -> Text:
        """An item by its label or, if it is only a symbol, by that."""
        if item.kind in _SYMBOLS:
            return self.math(item.defines[0].symbol)
        return Link(f"[{item}]" if item.kind == "reference" else item.label, SRS, item.label)

    def links(self, items: Iterable[Item]) -> list[Text]:
        return joined(map(self.link, items))

    def sources(self, item: Item) -> list[Text]:
        cited = ([self.link(work), f", {at}" * bool(at)] for work, at in item.sources)
        return joined(cited, "; ")

    def row(self, variable: Variable) -> list[Text]:
        """Its symbol, description and unit."""
        unit = Math(notation.unit(variable.unit)) if variable.unit else NONE
        return [self.math(variable.expression), capital(variable.description), unit]

    def value(self, variable: Variable, value: Any) -> Text:
        """What a user gives for an input, or a result holds, with its unit."""
        if isinstance(value, Mapping):
            fields = variable.item.fields if isinstance(variable.item, Input) else []
            named = {each.key: each.defines[0] for each in fields}
            return joined(
                [f"{k} ", self.value(named.get(k, variable), v)] for k, v in value.items()
            )
        if value is None or (isinstance(value, list | tuple) and not value):
            return "none"
        if isinstance(value, list | tuple):
            if isinstance(value[0], Mapping):
                return joined((self.value(variable, each) for each in value), "; ")
            return f"{_tuples(value)} {variable.unit}".rstrip()
        if isinstance(value, str | bool):
            return value if isinstance(value, str) else str(value).lower()
        return Math(notation.measure(value, variable.unit))


def _tuples(value: Any) -> str:
    if not isinstance(value, list | tuple):
        return value if isinstance(value, str) else f"{value:.12g}".replace("-", "−")
    inside = ", ".join(map(_tuples, value))
    return inside if value and isinstance(value[0], list | tuple) else f"({inside})"
