"""The worked example: what the generated code gives at the typical values."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import sympy

from .. import units
from ..model.core import Variable, variables_in
from ..model.declarations.properties import ReferenceCase
from ..model.forms.choice import ChoiceTable
from ..model.forms.definition import Definition
from ..model.forms.search import Minimisation
from ..model.items import Constant
from ..model.nodes import Binder
from ..notation import tex as notation
from ..package.source import capital
from ..runtime.errors import InputError, ValidityError
from ..runtime.numerics.bounds import Bounded
from ..runtime.solve.annex import SlotEntry
from ..runtime.solve.result import single_case
from ..traversal import post_order
from . import structure as doc
from .structure import SRS, Link, Math, Paragraph, Text
from .substitution import WithNumbers
from .writer import Writer

_FIGURES, _SEARCH_FIGURES, _ROWS = 4, 3, 11
_NOISE = 1e-7
"""Beside the largest value of its kind, what is smaller than this share is rounding."""


def blocks(writer: Writer) -> list[Any]:
    spec, typical = writer.spec, writer.built.typical
    made = "The generated code computed this when the document was made, from these inputs."
    found = [Paragraph(made), _inputs(writer, spec.typical)]
    for search in spec.of(Minimisation):
        least = Values(writer, typical).text(search.objective, _SEARCH_FIGURES)
        said = ". Other values depend on the search’s path, so run the program to see them."
        ending: Text = [writer.math(search.objective.symbol), " is ", least, said]
        found.append(Paragraph([writer.link(search), " finds that the least ", ending]))
        return [*found, *_without_chance(writer, search)]
    return [*found, *_worked(writer, typical)]


def _inputs(writer: Writer, case: dict[str, Any]) -> doc.Table:
    given = ((item.defines[0], case.get(item.key, item.default)) for item in writer.spec.inputs)
    rows = [[*writer.row(each)[:2], writer.value(each, value)] for each, value in given]
    return doc.Table(["Symbol", "Input", "Value"], rows)


def _without_chance(writer: Writer, search: Minimisation) -> list[Any]:
    """The first reference case in full, if the search's seed has no effect on it."""
    case = next(iter(writer.spec.of(ReferenceCase)), None)
    if case is None or search.seed is None or search.seed.item.kind != "input":
        return []
    solve, seed = writer.built.package.solve, search.seed.name
    try:
        results = [solve(**case.inputs | {seed: each}) for each in (0, 1)]
    except (InputError, ValidityError):
        return []  # verify reports it
    if (
        len({np.ravel(single_case(each).computed[search.objective.name])[0] for each in results})
        > 1
    ):
        return []
    said = ["The case ", writer.link(case), " leaves nothing to chance, so here it is in full."]
    return [Paragraph(said), _inputs(writer, case.inputs), *_worked(writer, results[0])]


def _worked(writer: Writer, result: Any) -> list[Any]:
    values = Values(writer, result)
    rows = [
        [Link(capital(each.description), SRS, each.item.label), values.working(each)]
        for each in writer.trace.graph.order
        if _is_single(each)
    ]
    said = (
        f"These are in the order of computation. Numbers are rounded to {_FIGURES} figures here, "
        "and not in the code. The working is in coherent SI."
    )
    if values.sizes:
        said += f" A value under {_NOISE:.7f} of the largest of its kind is shown as 0."
    found = [Paragraph(said), *[doc.Table(["Quantity", "Value"], rows)] * bool(rows)]
    found += [*values.tables(), *(Paragraph(f"Note: {note}") for note in result.notes)]
    if writer.spec.verdict:
        found.append(Paragraph(f"The verdict is “{result.verdict}”. {result.message}"))
    return found


def _is_single(variable: Variable) -> bool:
    many = variable.spans or variable.coordinate is not None
    return variable.kind in ("number", "count", "flag") and not many


def _rounded(value: float, figures: int = _FIGURES) -> float:
    """In two stages, so that noise in the last digits cannot break a tie."""
    return float(f"{float(f'{value:.9g}'):.{figures}g}") + 0.0


class Values:
    def __init__(self, writer: Writer, result: Any) -> None:
        self.writer, self.graph = writer, writer.trace.graph
        self.si = dict(single_case(result).computed)
        for constant in writer.spec.of(Constant):
            self.si[constant.label] = units.in_si(constant.value, constant.defines[0].unit)
        self.sizes: dict[str, float] = {}
        for each in self.graph.order:
            if each.kind == "number" and not _is_single(each):
                size = np.abs(self._listed(each)).max(initial=0)
                self.sizes[each.unit] = max(self.sizes.get(each.unit, 0), size)

    def _listed(self, variable: Variable) -> Any:
        value = self.si[variable.name]
        value = value if variable.coordinate is None else value.sample(_ROWS)
        return np.ravel(value) / units.scale(variable.unit)

    def _ends(self, variable: Variable) -> tuple[float, float]:
        """The least and the greatest that a single value may be, in SI."""
        value = self.si[variable.name]
        ends = (value.low, value.high) if isinstance(value, Bounded) else (value, value)
        return float(np.ravel(ends[0])[0]), float(np.ravel(ends[1])[0])

    def _clean(self, variable: Variable, value: float, figures: int = _FIGURES) -> float:
        noisy = abs(value) < _NOISE * self.sizes.get(variable.unit, 0)
        parts = post_order([variable], self.graph.prerequisites) if noisy else []
        return 0.0 if not all(map(_is_single, parts)) else _rounded(value, figures)

    def text(self, variable: Variable, figures: int = _FIGURES) -> Text:
        low, high = self._ends(variable)
        if variable.kind == "flag":
            return "not shown either way" if low != high else "true" if low else "false"
        ends = [end / units.scale(variable.unit) for end in (low, high)]
        if low == high and math.isfinite(low):
            return self.writer.value(variable, self._clean(variable, ends[0], figures))
        bounds = [
            [words, self.writer.value(variable, _rounded(end))]
            for words, end in zip(("at least about ", "at most about "), ends, strict=True)
            if math.isfinite(end)
        ]
        return doc.joined(bounds, " and ") or "unknown"

    def working(self, variable: Variable) -> Text:
        """Its symbol, its equation with numbers for the symbols where that is short, its value."""
        item, symbol, value = variable.item, self.writer.math(variable.symbol), self.text(variable)
        worked = self._substituted(item.expression) if isinstance(item, Definition) else ""
        if not isinstance(value, Math):
            return [symbol, " is ", value, [": ", Math(worked)] if worked else []]
        steps = [worked] if worked not in ("", value.tex) else []
        return doc.joined(
            [symbol, *(Math(f"{{}} = {each}") for each in (*steps, value.tex))], "\u200b"
        )

    def _substituted(self, expression: Any) -> str:
        used = [each for each in variables_in(expression) if each.kind != "chart"]
        if expression.has(ChoiceTable, Binder, sympy.Piecewise) or not all(
            _is_single(each) and each.kind != "flag" and each.name in self.si for each in used
        ):
            return ""
        if any(not math.isfinite(low) or low != high for low, high in map(self._ends, used)):
            return ""

        def number(slot: SlotEntry) -> str:
            value = _rounded(self._ends(self.writer.spec.variables[slot["name"]])[0])
            return (
                notation.bracketed(notation.number(value)) if value < 0 else notation.number(value)
            )

        worked = WithNumbers(number, times=r"\cdot", kinds=("number", "count")).doprint(expression)
        return worked if notation.width(worked) <= 62 else ""

    def tables(self) -> list[Any]:
        """The outputs that have many values, side by side where they run along the same thing."""
        groups: dict[Any, list[Variable]] = {}
        for each in self.writer.spec.outputs:
            if each.kind == "number" and not _is_single(each):
                groups.setdefault((each.spans, each.coordinate), []).append(each)
        tables: list[Any] = []
        for (spans, _), group in groups.items():
            columns = [self._listed(each) for each in group]
            last = len(columns[0]) - 1
            places = sorted({last * k // (_ROWS - 1) for k in range(_ROWS)}) if last >= 0 else []
            head: list[Text] = [
                [
                    self.writer.math(e.symbol),
                    *([" (", self.writer.row(e)[2], ")"] if e.unit else []),
                ]
                for e in group
            ]
            rows: list[list[Text]] = [
                [Math(notation.number(self._clean(*pair))) for pair in zip(group, row, strict=True)]
                for row in np.transpose(columns)[places]
            ]
            if spans:
                head.insert(0, self.writer.math(spans[0].along))
                rows = [
                    [str(spans[0].first + i), *row] for i, row in zip(places, rows, strict=True)
                ]
            where = f"{len(rows)} of {last + 1} places" if spans else f"{_ROWS} even points"
            tables += [Paragraph(f"As the equations give them, at {where}:"), doc.Table(head, rows)]
        return tables
