"""The value of a definition: one number, each of its elements, or each step of a recurrence."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import sympy
from sympy import Expr

from ...model.core import Element
from ...model.forms.definition import Definition
from ..arithmetic import Between, Value, add, multiply, over_bounds
from ..scope import Content, Elements, Indices, Scope, defined_value, indices_at


@defined_value.register
def _definition(definition: Definition, scope: Scope) -> Content:
    spans = definition.variable.spans
    if not spans:
        return scope.evaluate(definition.expression)
    if definition.is_recurrence:
        return _recurrence(definition, scope)
    return {
        position: scope.evaluate(definition.expression, indices_at(position, spans))
        for position in scope.positions(spans)
    }


def _recurrence(definition: Definition, scope: Scope) -> Elements:
    """Each element from the one before it, as worked out here and not as `scope` has it."""
    spans = definition.variable.spans
    positions = scope.positions(spans)
    if definition.direction < 0:
        positions.reverse()
    elements: Elements = {positions[0]: scope.evaluate(definition.start)}
    stepping = Scope(scope.value, based_on=scope)
    stepping.values[definition.variable] = elements
    for position in positions[1:]:
        indices = indices_at(position, spans)
        element = stepping.number(definition.expression, indices)
        if isinstance(element, Between):
            # Bounds depend on how a formula is arranged, and code arranges it as a linear step.
            element = _linear_step(definition).evaluate(stepping, indices)
        elements[position] = element
    return elements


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
