"""Absent values: those that a case lacks because they do not apply to it, which is no error.

A definition or an iteration with `only_if=` is absent where that does not hold. So is an iteration
that fails where it is not needed. A number that is computed from an absent one is absent too,
unless only some of its branches take that one. Code holds an absent value as NaN. A value that is
NaN where it applies is not absent but undefined, and leaves the case without an answer.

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
from .iteration import Simultaneous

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
        elif variable.owner is not None and not variable.spans:
            yield (
                f"asks has_value({variable}), but only a field of a list of records can be absent. "
                "Give it a default=."
            )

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
    if isinstance(expression, sympy.Piecewise):
        return set.intersection(*(always_used(value) for value, _ in expression.args))
    if isinstance(expression, ChoiceTable):
        return set.intersection(*map(always_used, expression.rows.values()))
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
    """The values that may be absent, and that are compared where no `has_value` rules that out.

    Such a comparison would come out false, and so decide something, without a word of why.
    `present` has the causes that are ruled out where the expression stands.
    """
    if isinstance(expression, sympy.Rel):
        for variable in variables_in(expression):
            if not causes.get(variable, frozenset()) <= present:
                yield variable
    elif isinstance(expression, sympy.Piecewise):
        for value, condition in expression.args:
            yield from unguarded(condition, causes, present)
            yield from unguarded(value, causes, present | ruled_out_by(condition, causes))
            present |= ruled_out_by(~condition, causes)
    else:
        # The other parts of an "and" matter only where each holds, and of an "or" where none does.
        if isinstance(expression, sympy.And):
            present |= ruled_out_by(expression, causes)
        elif isinstance(expression, sympy.Or | sympy.Implies):
            present |= ruled_out_by(~expression, causes)
        for argument in expression.args:
            yield from unguarded(argument, causes, present)


def ruled_out_by(condition: Boolean, causes: Causes) -> frozenset[Item]:
    """The causes of absence that cannot be at work where a condition holds."""
    parts = set(sympy.And.make_args(in_and_or_not(condition)))
    asked = [part.variable for part in parts if isinstance(part, HasValue)]
    by_asking = [cause for variable in asked for cause in causes.get(variable, ())]
    by_same_condition = [
        cause
        for cause in set().union(*causes.values())
        if cause.only_if is not None
        and not (isinstance(cause, Simultaneous) and cause.needed_if is not None)
        and parts.issuperset(sympy.And.make_args(in_and_or_not(cause.only_if)))
    ]
    return frozenset([*by_asking, *by_same_condition])
