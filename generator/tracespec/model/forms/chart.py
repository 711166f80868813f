"""Charts: families of curves y(x; parameter), fitted to data and read either way."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Unpack

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake
from ...units import PURE, Dimension
from ..arguments import as_expression, as_text
from ..core import Auxiliary, Declarations, Item, Name, Variable, values_in
from ..nodes import Argument, ConditionNode, FormNode, ImpliedNote, Node, TextPrinter, UnitChecker
from ..register import Links, Register

_TRENDS = {"falls": -1, "rises": 1, None: 0}


class ChartReading(FormNode):
    """`(symbol, x, ...)`: a question put to a chart at `x`. The third argument picks the curve."""

    __slots__ = ()
    symbol = Argument[Name](0)
    x = Argument[Expr](1)

    @property
    def chart(self) -> Chart:
        chart = self.symbol.variable.item
        assert isinstance(chart, Chart)
        return chart

    def _check_point(self, units: UnitChecker, axis: Variable, value: Expr) -> None:
        """Check the units of `x`, and of the value on the chart's other axis."""
        verb = f"reads {self.chart} with"
        units.alike([self.chart.x.symbol, self.x], verb)
        units.alike([axis.symbol, value], verb)

    def _note_below_foot(self, defined: str, parameter: Expr) -> Iterator[ImpliedNote]:
        """Every reading of a chart's continuation is noted, so that no author can forget it."""
        if self.chart.below is not None:
            yield ImpliedNote(
                when=ChartContinued(self.symbol, self.x, parameter),
                prose=f"{defined} is read below the foot of its chart. {self.chart.continued}",
            )


class ChartValue(ChartReading, Node):
    """The height of the curve `parameter` at `x`."""

    parameter = Argument[Expr](2)

    def dimension(self, units: UnitChecker) -> Dimension | None:
        self._check_point(units, self.chart.curves, self.parameter)
        return units.dimension(self.chart.y.symbol)

    def notes(self, defined: str, equal_symbol: Expr | None) -> Iterator[ImpliedNote]:
        return self._note_below_foot(defined, self.parameter)

    def as_text(self, printer: TextPrinter) -> str:
        return f"{self.symbol}.read({printer.listed([self.x, self.parameter])})"


class ChartParameter(ChartReading, Node):
    """The parameter of the curve through `x` and `y`."""

    y = Argument[Expr](2)

    def dimension(self, units: UnitChecker) -> Dimension | None:
        self._check_point(units, self.chart.y, self.y)
        return units.dimension(self.chart.curves.symbol)

    def notes(self, defined: str, equal_symbol: Expr | None) -> Iterator[ImpliedNote]:
        # Where a symbol already holds this reading, the chart need not be read again.
        return self._note_below_foot(defined, self if equal_symbol is None else equal_symbol)

    def as_text(self, printer: TextPrinter) -> str:
        return f"{self.symbol}.parameter({printer.listed([self.x, self.y])})"


class ChartContinued(ChartReading, ConditionNode):
    """Whether the curve `parameter` lies under the chart's foot at `x`."""

    parameter = Argument[Expr](2)

    def dimension(self, units: UnitChecker) -> Dimension | None:
        self._check_point(units, self.chart.curves, self.parameter)
        return PURE


@dataclass(kw_only=True, eq=False, repr=False)
class Chart(Item):
    """A family of curves. Its label is its figure's, and its variable stands for its data."""

    x: Variable
    y: Variable
    curves: Variable
    """The parameter, which tells the curves apart."""
    file: Path
    trend: int
    """Whether y falls (-1) or rises (1) with x, or neither is claimed (0)."""
    top: Expr | None
    """The greatest parameter to trust."""
    below: sympy.Eq | None
    """The equation that continues the chart under its foot, which is its lowest curve."""
    foot: tuple[Variable, ...]
    """In `below`, the parameter and the height of the foot."""
    continued: str
    """What a result's note adds when it was read under the foot."""

    def read(self, x: Expr, parameter: Expr) -> Expr:
        """The height of a curve."""
        return ChartValue(self.variable.symbol, *sympy.sympify((x, parameter), strict=True))

    def parameter(self, x: Expr, y: Expr) -> Expr:
        """The parameter of the curve through a point."""
        return ChartParameter(self.variable.symbol, *sympy.sympify((x, y), strict=True))

    def is_continued(self, x: Expr, parameter: Expr) -> Boolean:
        """Whether a curve lies under the chart's foot."""
        return ChartContinued(self.variable.symbol, *sympy.sympify((x, parameter), strict=True))

    @property
    def variable(self) -> Variable:
        return self.defines[0]

    def expressions(self) -> tuple[Basic, ...]:
        return tuple(edge for edge in (self.top, self.below) if edge is not None)

    def prose(self) -> list[str]:
        return [*super().prose(), self.continued]

    def files(self) -> tuple[Path, ...]:
        return (self.file,)

    def auxiliaries(self) -> Mapping[str, Auxiliary]:
        formulas = {}
        if self.top is not None:
            formulas["top"] = Auxiliary((), self.top)
        if self.below is not None:
            formulas["below"] = Auxiliary((self.curves, *self.foot), self.solve_below(self.y))
            formulas["below_inverse"] = Auxiliary(
                (self.y, *self.foot), self.solve_below(self.curves)
            )
        return formulas

    def solve_below(self, variable: Variable) -> Expr:
        """The equation under the foot, solved for the height or for the parameter."""
        assert self.below is not None
        unknown = variable.symbol
        if self.below.lhs == unknown and not self.below.rhs.has(unknown):
            return self.below.rhs
        root = _only_root(self.below, unknown)
        if root is None:
            raise Mistake(
                f"has an equation below= that must give one {unknown}, and sympy finds none such."
            )
        return root

    def mentions(self, spec: Declarations) -> list[Variable]:
        """Its axes only name what it relates. It does not rest on their definitions."""
        axes = (self.x, self.y, self.curves)
        return [variable for variable in super().mentions(spec) if variable not in axes]

    def required_values(self, spec: Declarations) -> list[Variable]:
        unknowns = (self.y, self.curves, *self.foot)
        return [value for value in super().required_values(spec) if value not in unknowns]

    def check_units(self, units: UnitChecker) -> None:
        if self.top is not None:
            units.alike([self.curves.symbol, self.top], "compares")

    def faults(self, spec: Declarations) -> Iterator[str]:
        for value in values_in(*self.expressions()):
            if not value.is_constant and value not in (self.y, self.curves, *self.foot):
                yield f"{self} uses {value}, but a chart's edges can depend on constants alone."


class ChartDeclarations(Register):
    """Charts."""

    def chart(
        self,
        symbol: str,
        *,
        name: str,
        x: Expr,
        y: Expr,
        parameter: Expr,
        trend: str | None = None,
        top: Expr | None = None,
        below: sympy.Eq | None = None,
        foot: Sequence[Expr] = (),
        continued: str = "",
        label: str = "",
        **links: Unpack[Links],
    ) -> Chart:
        """A family of curves of `y` against `x`, which rise with `parameter`, from `SYMBOL.json`.

        Beyond its edges a reading is bounded, also along `x` if `y` has a `trend` there. `top`
        is the greatest parameter to trust. The equation `below` continues the chart under its
        lowest curve, whose parameter and height it calls by the two symbols in `foot`. A result
        that is read there gets a note, which ends with the sentence `continued`.
        """
        if trend not in _TRENDS:
            raise Mistake(f'trend= is "falls", "rises" or None, not {trend!r}.')
        if below is not None and (not isinstance(below, sympy.Eq) or len(foot) != 2):
            raise Mistake("below= is an Eq, and needs foot=(parameter, height).")
        item = self._add(
            Chart,
            "Fig",
            label or symbol,
            links,
            name=name,
            x=self._variable(x),
            y=self._variable(y),
            curves=self._variable(parameter),
            file=self._data_file(f"{symbol}.json"),
            trend=_TRENDS[trend],
            top=None if top is None else as_expression(top),
            below=below,
            continued=as_text(continued, "continued"),
            foot=tuple(map(self._variable, foot)),
        )
        self._declare(item, symbol, item.name, kind="chart")
        return item


def _only_root(equation: Boolean, unknown: Name) -> Expr | None:
    """An equation's one solution, or None."""
    # Told that all is positive, sympy can undo powers and logarithms.
    names = enumerate(sorted(equation.atoms(Name), key=str))
    positive = {name: sympy.Symbol(f"_{number}", positive=True) for number, name in names}
    if unknown not in positive:
        return None
    root = _only_plain_root(equation.xreplace(positive), positive[unknown])
    if root is None:
        return None
    return root.xreplace({symbol: name for name, symbol in positive.items()})


@lru_cache(maxsize=64)
def _only_plain_root(equation: Boolean, unknown: sympy.Symbol) -> Expr | None:
    """sympy is slow to find it, and each stage asks again, as does each load of the spec."""
    roots = sympy.solve(equation, unknown, check=False)
    if len(roots) != 1:
        return None
    return sympy.factor_terms(sympy.powsimp(sympy.expand(roots[0])))
