"""How the documents show definitions and recurrences."""

from __future__ import annotations

from ...model.forms.curve import Coordinate
from ...model.forms.definition import Definition
from ...notation import equations
from ...notation.latex import Latex
from ...notation.mathml import mathml
from ...runtime.solve.annex import EquationEntry
from ..annex_entries import WIDE_COMMA, defining_equation
from ..items import ComputedPresenter
from ..presenter import presenter_of
from .choice import equation_for_each_option


@presenter_of.register(Definition)
class DefinitionPresenter(ComputedPresenter[Definition]):
    """`symbol = expression`, with the range of its indices. A recurrence's start comes first."""

    def lines(self, printer: Latex) -> list[str]:
        item = self.item
        left, right = item.variable.expression, item.expression
        if isinstance(right, Coordinate):
            return [rf"0 \le {printer.doprint(left)} \le {printer.doprint(right.length)}"]
        equation = equations.equation(left, right, printer, remark=self._ranges(printer))
        return [self._start(printer), equation] if item.is_recurrence else [equation]

    def step_equations(self) -> list[EquationEntry]:
        item = self.item
        if isinstance(item.expression, Coordinate):
            return super().step_equations()
        entries = equation_for_each_option(item.variable, item.expression)
        if not entries:
            entries = [defining_equation(item.variable, item.expression)]
        if item.variable.spans:
            ranges = mathml(self._ranges(Latex()))
            for entry in entries:
                option = entry.get("range")
                entry["range"] = ranges if option is None else ranges + WIDE_COMMA + option
        if item.is_recurrence:
            entries.insert(0, EquationEntry(math=mathml(self._start(Latex()))))
        return entries

    def _start(self, printer: Latex) -> str:
        return equations.equation(self.item.start_element, self.item.start, printer)

    def _ranges(self, printer: Latex) -> str:
        backwards = self.item.direction < 0
        return equations.ranges(self.item.equation_spans, printer, backwards=backwards)
