"""The value of a definition: one number, or each of its elements."""

from __future__ import annotations

from ...model.forms.definition import Definition
from ..scope import Content, Scope, defined_value, indices_at
from .recurrence import from_start


@defined_value.register
def _definition(definition: Definition, scope: Scope) -> Content:
    spans = definition.variable.spans
    if not spans:
        return scope.evaluate(definition.expression)
    if definition.is_recurrence or definition.stepped_with:
        return from_start(definition, scope)
    return {
        position: scope.evaluate(definition.expression, indices_at(position, spans))
        for position in scope.positions(spans)
    }
