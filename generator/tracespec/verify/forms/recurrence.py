"""The elements of recurrences. Each is worked out when it is asked for, so no order is assumed."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import sympy
from sympy import Expr

from ...model.core import Element
from ...model.forms.definition import Definition
from ..arithmetic import ROUNDING, Between, Near, Value, add, ends, multiply, over_bounds, rounded
from ..scope import Elements, Indices, Position, Scalar, Scope, indices_at


def from_start(definition: Definition, scope: Scope) -> Elements:
    """Each element from those before it, as worked out here and not as `scope` has them."""
    stepping = Scope(scope.value, based_on=scope)
    for member in definition.stepped_with or [definition]:
        stepping.values[member.variable] = _ElementsOnDemand(member, stepping)
    elements = stepping.values[definition.variable]
    assert isinstance(elements, dict)
    positions = scope.positions(definition.variable.spans)
    # Asked for in the direction of the steps, each element finds those of the last step at hand.
    for position in positions if definition.direction > 0 else reversed(positions):
        for member in definition.stepped_with or [definition]:
            _work_out(member, position, stepping)
    return {position: elements[position] for position in positions}


def from_neighbours(definition: Definition, scope: Scope) -> Elements:
    """Each element by one step from the elements that `scope` has.

    The allowance for rounding may grow with every step from the start, until it would hide a wrong
    equation. That of one step cannot.
    """
    positions = scope.positions(definition.variable.spans)
    return {position: _element(definition, position, scope) for position in positions}


class _ElementsOnDemand(dict[Position, Scalar]):
    """The elements of one recurrence, which works out any that it lacks."""

    def __init__(self, definition: Definition, scope: Scope) -> None:
        super().__init__()
        self.definition = definition
        self.scope = scope

    def __missing__(self, position: Position) -> Scalar:
        self[position] = _element(self.definition, position, self.scope)
        return self[position]


def _work_out(member: Definition, position: Position, stepping: Scope) -> None:
    """Have a member's element at a position worked out, if its span has that position."""
    (span,), (place,) = member.variable.spans, position
    _, first, last = span.limits
    if place in stepping.index_range(first, last):
        stepping.evaluate(member.variable.expression, {span.along: place})


def _element(definition: Definition, position: Position, scope: Scope) -> Scalar:
    if definition.start is not None:
        (start_place,) = definition.start_element.positions
        if position == (scope.integer(start_place),):
            return scope.evaluate(definition.start)
    indices = indices_at(position, definition.variable.spans)
    element = scope.number(definition.expression, indices)
    if isinstance(element, Between) and not definition.stepped_with:
        # Bounds depend on how a formula is arranged, and code arranges it as a linear step.
        return _linear_step(definition).evaluate(scope, indices)
    if isinstance(element, Near) and not element.error and not definition.stepped_with:
        # Code gathers a linear recurrence's terms before it adds the start, so even a step that
        # would be exact may be rounded, by a share of the start or of the element.
        start = ends(scope.number(definition.start)).high
        return rounded(element.value, ROUNDING * start.size)
    return element


class _LinearStep(NamedTuple):
    """A recurrence's expression as `factor * neighbour + term`."""

    factor: Expr
    neighbour: Element
    term: Expr

    def evaluate(self, scope: Scope, indices: Indices) -> Value:
        factor, neighbour, term = scope.numbers(self, indices)
        return over_bounds(add, over_bounds(multiply, factor, neighbour), term)


@cache
def _linear_step(definition: Definition) -> _LinearStep:
    (neighbour,) = definition.own_elements()
    placeholder = sympy.Dummy(real=True)
    formula = definition.expression.xreplace({neighbour: placeholder})
    return _LinearStep(
        factor=formula.diff(placeholder),
        neighbour=neighbour,
        term=formula.xreplace({placeholder: sympy.S.Zero}),
    )
