"""The tables of the SRS that list units, symbols, constraints and constants."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import sympy

from .. import units
from ..model.core import Item, Variable
from ..model.declarations.properties import After, AfterTrue
from ..model.forms.chart import ChartParameter, ChartValue
from ..model.forms.curve import At, Peak, PeakPosition, Window
from ..model.items import Constant, Constraint, Input
from ..model.kinds import KIND_NAMES
from ..model.nodes import Unit
from ..notation import tex as notation
from ..package.source import capital
from ..runtime.inputs.units import registry
from .example import Values
from .structure import Anchor, Code, Math, Paragraph, Table, Text, joined
from .writer import NONE, Writer

_MEASURES = {
    **{"m": "length", "kg": "mass", "s": "time", "K": "temperature", "A": "current"},
    **{"N": "force", "Pa": "pressure or stress", "J": "energy", "W": "power", "Hz": "frequency"},
}
_NOTATION: tuple[tuple[Any, str, str], ...] = (
    (ChartValue, r"\mathrm{C}(x, p)", "The height at x of the curve p of a chart C."),
    (ChartParameter, r"\mathrm{C}^{-1}(x, y)", "The curve of a chart C through a point."),
    (sympy.DiracDelta, r"\delta(x)", "A unit impulse at 0. A prime marks its derivative."),
    (sympy.Heaviside, r"\mathrm{H}(x)", "A unit step at 0."),
    (Window, r"\chi_{[a, b]}(x)", "One from a to b, and zero elsewhere."),
    (At, "f(a^{-}), f(a^{+})", "The values just to the left and to the right of a point."),
    (Peak, r"\mathrm{peak}\,f(x)", "The signed value of largest magnitude."),
    (PeakPosition, r"\mathrm{argmax}\,f(x)", "The first position of the greatest value."),
    ((After, AfterTrue), r"\mathrm{after}(y)", "The value in a second, changed case."),
)


def table(head: list[str], rows: Iterable[Any], otherwise: str) -> Any:
    """A table without its empty columns, or a line that says that it has no rows."""
    listed = list(rows)
    kept = [at for at in range(len(head)) if any(row[at] not in (NONE, [], "") for row in listed)]
    cells = [[row[at] or NONE for at in kept] for row in listed]
    return Table([head[at] for at in kept], cells) if listed else Paragraph(otherwise)


def _expressions(writer: Writer) -> list[Any]:
    return [each for item in writer.spec.items.values() for each in item.expressions()]


def of_units(writer: Writer) -> Any:
    written = [each.unit for each in writer.spec.variables.values()]
    written += [unit.value for each in _expressions(writer) for unit in each.atoms(Unit)]
    names = {name for each in written for name in re.findall(r"[^\W\d]\w*", each)}
    rows = []
    for name in sorted(names, key=lambda each: (each.lower(), each)):
        spelled = registry().get_name(name).replace("meter", "metre").replace("_", " ")
        alike = (
            what
            for unit, what in _MEASURES.items()
            if units.dimension(unit) == units.dimension(name)
        )
        si, scale = units.coherent(name), float(f"{units.scale(name):.6g}")
        measures = next(alike, "angle" if si == "rad" else NONE)
        size = Math(notation.measure(scale, si)) if scale != 1 else NONE
        rows.append([Math(notation.unit(name)), spelled, measures, size])
    return table(["Symbol", "Name", "Measures", "In SI"], rows, "Every quantity is a pure number.")


def of_symbols(writer: Writer) -> list[Any]:
    def alphabetical(variable: Variable) -> tuple[str, str]:
        letters = re.sub(r"\\(mathrm|text|hat|bar|tilde)|\\var|\W", "", notation.symbol(variable))
        return letters.lower(), letters

    rows = []
    for each in sorted(writer.spec.variables.values(), key=alphabetical):
        symbol, *rest = writer.row(each)
        if each.item.kind in ("symbol", "index"):
            rows.append([[Anchor(each.item.label), symbol], *rest, NONE])
        else:
            given = each.item.kind in ("input", "field", "constant")
            where = each.item.kind.replace("field", "input") if given else writer.link(each.item)
            rows.append([symbol, *rest, where])
    stated = _expressions(writer)
    used: list[list[Text]] = [
        [Math(tex), said]
        for node, tex, said in _NOTATION
        if any(e.atoms(*_many(node)) for e in stated)
    ]
    symbols = table(["Symbol", "Description", "Unit", "Defined by"], rows, "")
    return [symbols, *[Table(["Notation", "Meaning"], used)] * bool(used)]


def _many(node: Any) -> tuple[Any, ...]:
    return node if isinstance(node, tuple) else (node,)


def of_abbreviations(writer: Writer) -> Any:
    kinds = {item.kind for item in writer.spec.items.values()}
    own = {key: meaning for key, meaning in KIND_NAMES.items() if key in kinds and key.isupper()}
    every = own | {"SRS": "software requirements specification"} | writer.spec.abbreviations
    rows = ([key, capital(every[key])] for key in sorted(every))
    return table(["Abbreviation", "Meaning"], rows, "")


def _remarks(writer: Writer, item: Item) -> list[Text]:
    said: list[Text] = [writer.line(item.note)] if item.note else []
    for heading, text in (
        ("Assumes", writer.links(item.assumes)),
        ("Source:", writer.sources(item)),
    ):
        said += [[f"{heading} ", text, "."]] * bool(text)
    return said


def of_inputs(writer: Writer) -> Any:
    rows = []
    for item in (each for whole in writer.spec.inputs for each in (whole, *whole.fields)):
        variable = item.defines[0]
        symbol, description, unit = writer.row(variable)
        said = joined([f"{description}.", *_accepted(writer, item), *_remarks(writer, item)], " ")
        rows.append([[Anchor(item.label), symbol], Code(item.label), said, unit])
    return table(["Symbol", "Name", "Description", "Unit"], rows, "There are no inputs.")


def _accepted(writer: Writer, item: Input) -> list[Text]:
    said: list[Text] = []
    if item.options:
        said.append(f"One of {', '.join(map(str, item.options))}.")
    if item.aliases:
        said.append(f"Also {'; '.join(f'{k} for {v}' for k, v in item.aliases.items())}.")
    if item.refuses:
        said.append(f"Refused, with the reason: {', '.join(item.refuses)}.")
    if item.limit:
        said.append(f"At most {item.limit:,} entries.")
    if item.default_from:
        said.append(["By default ", writer.math(item.default_from.expression), "."])
    elif item.default not in (None, []):
        said.append(["By default ", writer.value(item.defines[0], item.default), "."])
    elif not item.required:
        said.append("Optional.")
    return said


def of_results(writer: Writer, shown: Iterable[Variable], otherwise: str) -> Any:
    def origin(item: Item) -> Text:
        fixed = isinstance(item, Constant)
        return (writer.links(item.assumes) or "constant") if fixed else writer.link(item)

    rows = ([*writer.row(each), origin(each.item)] for each in shown)
    return table(["Symbol", "Description", "Unit", "From"], rows, otherwise)


def of_constants(writer: Writer) -> Any:
    rows = []
    for item in writer.spec.of(Constant):
        symbol, description, _ = writer.row(item.defines[0])
        said = joined([f"{description}.", *_remarks(writer, item)], " ")
        value, users = writer.value(item.defines[0], item.value), writer.trace.used_by[item]
        rows.append([[Anchor(item.label), symbol], said, value, writer.links(users)])
    return table(["Symbol", "Description", "Value", "Used by"], rows, "There are no constants.")


def of_constraints(writer: Writer, *, on_input: bool) -> Any:
    """The rules whose breach is bad input, or those whose breach leaves a case unanswered."""
    spec, graph = writer.spec, writer.trace.graph
    listed = (
        each.defines[0] for each in spec.of(Input) if each.defines[0].kind in ("number", "count")
    )
    subjects: dict[Variable, list[Constraint]] = {each: [] for each in listed if on_input}
    for each in spec.of(Constraint):
        if all(graph.is_on_input(each, rule) for rule in each.expressions()) == on_input:
            subjects.setdefault(each.subject, []).append(each)
    rows = []
    for variable, rules in subjects.items():
        stated = getattr(variable.item, "typical", None)
        typical = NONE if stated is None else writer.value(variable, stated)
        if on_input and variable.item.kind == "DD":
            typical = Values(writer, writer.built.typical).text(variable)
        rows.append(
            [
                [[Anchor(each.label) for each in rules], writer.math(variable.expression)],
                joined((writer.math(e) for each in rules for e in each.physical), "; "),
                joined((writer.math(e) for each in rules for e in each.software), "; "),
                typical,
                f"{variable.uncertainty * 100:g}%" if variable.uncertainty else NONE,
                joined((said for each in rules for said in _remarks(writer, each)), " "),
            ]
        )
    head = ["Symbol", "Physical", "Software", "Typical", "Uncertainty", "Advice"]
    return table(head, rows, f"No {'input' if on_input else 'result'} is constrained.")
