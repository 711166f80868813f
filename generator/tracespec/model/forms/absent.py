"""Absent values: those that a case lacks because they do not apply to it, which is no error.

A definition or an iteration with `only_if=` is absent where that does not hold. So is an iteration
that fails where it is not needed. A number that is computed from an absent one is absent too,
unless it only takes that one in a branch. Code holds an absent value as NaN.

The *cause* of an absence is the item with `only_if=` or `needed_if=`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake
from ...units import PURE, Dimension
from ..core import Item, Name, Variable, name_of, variables_in
from ..nodes import Argument, ConditionNode, TextPrinter, UnitChecker, in_and_or_not
from .choice import ChoiceTable

Causes = Mapping[Variable, frozenset[Item]]
"""For each value that may be absent, the items whose absence makes it so."""


class HasValue(ConditionNode):
    """`(value,)`: whether a number is present."""

    value = Argument[Expr](0)

    @property
    def variable(self) -> Variable:
        name = name_of(self.value)
        assert name is not None
        return name.variable

    def dimension(self, units: UnitChecker) -> Dimension | None:
        units.dimension(self.value)
        return PURE

    def faults(self) -> Iterator[str]:
        variable = self.variable
        if variable.kind != "number" or variable.coordinate is not None:
            yield f"asks has_value({variable}), but only numbers and their lists can be absent."

    def as_text(self, printer: TextPrinter) -> str:
        return f"{printer.doprint(self.value)} has a value"


def has_value(symbol: Expr) -> Boolean:
    """The condition that a value is not absent, or that an optional field was given."""
    if name_of(symbol) is None:
        raise Mistake(f"has_value takes a symbol, and {symbol} is not one.")
    return HasValue(symbol)


def always_used(expression: Basic) -> set[Variable]:
    """The variables that enter an expression's value whichever of its branches a case takes."""
    if isinstance(expression, Name):
        return {expression.variable}
    if isinstance(expression, sympy.Piecewise | ChoiceTable):
        return set()
    return set().union(*map(always_used, expression.args))


def false_if_absent(condition: Boolean, causes: Causes) -> Boolean:
    """The same condition, written so that comparing an absent value never helps it to hold.

    With NaN, `a != b` and the negation of any other comparison are true. So those are rewritten.
    """

    def has_absent_value(part: Basic) -> bool:
        return any(variable in causes for variable in variables_in(part))

    if not has_absent_value(condition):
        return condition
    return in_and_or_not(condition).replace(
        lambda part: isinstance(part, sympy.Ne) and has_absent_value(part),
        lambda unequal: (unequal.lhs < unequal.rhs) | (unequal.lhs > unequal.rhs),
    )


def unguarded(
    expression: Basic, causes: Causes, present: frozenset[Item] = frozenset()
) -> Iterator[Variable]:
    """The values that may be absent, and that are compared with no `has_value` beside them.

    Such a comparison would come out false, and so decide something, without a word of why.
    `present` has the causes that are ruled out where the expression stands.
    """
    if isinstance(expression, sympy.And):
        for guard in expression.args:
            if isinstance(guard, HasValue):
                present |= causes.get(guard.variable, frozenset())
    if isinstance(expression, sympy.Rel):
        for variable in variables_in(expression):
            if not causes.get(variable, frozenset()) <= present:
                yield variable
        return
    for argument in expression.args:
        yield from unguarded(argument, causes, present)
