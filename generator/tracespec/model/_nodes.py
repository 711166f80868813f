"""The kinds of expression that a spec has beyond sympy's own."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.expr import AtomicExpr
from sympy.logic.boolalg import BooleanFunction

from ..findings import Mistake

if TYPE_CHECKING:
    from ._items import Variable

LOADED = "_tracespec_loaded_"
"""How the names of a loaded spec's modules begin."""


class Name(sympy.Symbol):
    """A model's symbol. It equals no symbol of another model, or of another load of this one."""

    variable: Variable
    owner: int

    def __new__(cls, name: str, owner: int, **assumptions: bool) -> Name:
        symbol = sympy.Symbol.__xnew__(cls, name, **assumptions)
        symbol.owner = owner
        return symbol

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self.owner)

    def __bool__(self) -> bool:
        in_spec = sys._getframe(1).f_globals.get("__name__", "").startswith(LOADED)
        if in_spec and self.variable.kind == "flag":
            raise Mistake(
                f"Python cannot tell whether {self} holds. Write & for and, | for or, ~ for not, "
                "and Piecewise for if."
            )
        return True

    def diff(self, *symbols: Any, **options: Any) -> Any:
        """sympy would give 0, since it cannot see through a symbol to its definition."""
        behind = [getattr(self.variable.item, "expression", sympy.S.Zero)]
        for expression in behind:
            if expression.free_symbols.intersection(symbols):
                raise Mistake(f"{self} is a symbol here. Differentiate its expression instead.")
            items = (each.variable.item for each in expression.atoms(Name))
            behind += {getattr(item, "expression", sympy.S.Zero) for item in items} - {*behind}
        return super().diff(*symbols, **options)


class _Literal(AtomicExpr):
    is_commutative = True
    is_number = False
    value: Any

    def __new__(cls, value: Any) -> _Literal:
        literal = AtomicExpr.__new__(cls)
        literal.value = value
        return literal

    def _hashable_content(self) -> tuple[Any, ...]:
        return (repr(self.value),)

    def _sympystr(self, printer: Any) -> str:
        return str(self.value)


class Option(_Literal):
    """One option of a choice: text, or a number that serves as a name."""


class Unit(_Literal):
    """One of a unit, so that `3 * Unit("s")` is three seconds."""

    is_positive = True


class Node(sympy.Expr):
    """A real value that sympy leaves as it is."""

    is_commutative = True
    is_real = True
    is_number = False


class Table(Node):
    """`(key, unit, *rows)`: the value in the row `(Option, value)` of the key, times the unit."""

    @property
    def rows(self) -> dict[Any, sympy.Expr]:
        return {option.value: value for option, value in self.args[2:]}


class ChartValue(Node):
    """`(chart, x, parameter)`: the height of a chart's curve."""


class ChartParameter(Node):
    """`(chart, x, y)`: the parameter of the chart's curve through a point."""


class ChartContinued(BooleanFunction):
    """`(chart, x, parameter)`: whether that curve lies under the chart's foot."""

    def __new__(cls, *args: Any) -> ChartContinued:
        return sympy.Basic.__new__(cls, *args)


class Element(Node):
    """`(name, *positions)`: an element of an indexed quantity. `b[i - 1]` is its neighbour."""

    _iterable = False
    __iter__ = None

    def __getitem__(self, positions: Any) -> Element:
        chosen = positions if isinstance(positions, tuple) else (positions,)
        return Element(self.args[0], *map(sympy.sympify, chosen))

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0]}[{', '.join(map(printer.doprint, self.args[1:]))}]"


class Along(Node):
    """`(name, coordinate)`: a function of position. Its derivatives stay unevaluated."""

    def _sympystr(self, printer: Any) -> str:
        return str(self.args[0])


class Coordinate(Node):
    """`(length,)`: position itself, from 0 to the length."""


class Window(Node):
    """`(coordinate, start, end)`: one from the start to the end, and zero elsewhere."""


class After(Node):
    """`(expression,)`: in a property that relates two cases, its value in the changed one."""


class AfterTrue(BooleanFunction):
    """`(condition,)`: as `After`, for a truth value."""


class Binder(Node):
    """`(expression, bound, ...)`: its value does not depend on the symbol that it binds."""

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        inside = self.args[0].free_symbols - {self.args[1]}
        return inside.union(*(arg.free_symbols for arg in self.args[2:]))


class At(Binder):
    """`(expression, coordinate, point, side)`: the limit from the left (-1) or the right (1).

    With side 0 it is the value to the right, and at the far end that to the left.
    """


class Peak(Binder):
    """`(expression, coordinate)`: the signed value of largest magnitude."""


class PeakPosition(Binder):
    """`(expression, coordinate)`: the first position of the peak."""


class Greatest(Binder):
    """`(expression, coordinate)`: the greatest value."""


class Least(Binder):
    """`(expression, coordinate)`: the least value."""


class MaxOver(Binder):
    """`(expression, index, first, last)`: the greatest element."""


class MinOver(Binder):
    """`(expression, index, first, last)`: the least element."""


def name_of(symbol: Any) -> Name | None:
    """The `Name` behind what a declaration returned."""
    bare = symbol.args[0] if isinstance(symbol, Element | Along) else symbol
    return bare if isinstance(bare, Name) else None


def variables(*expressions: Any) -> list[Variable]:
    """Every variable that occurs, bound or free, in the order of declaration."""
    names = {name for each in expressions for name in each.atoms(Name)}
    return sorted((name.variable for name in names), key=lambda variable: variable.rank)
