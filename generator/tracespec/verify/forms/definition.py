"""The value of a definition: one number, or each of its elements."""

from __future__ import annotations

from ...model.forms.definition import Definition
from ...model.nodes import Held
from ..scope import Content, Indices, Scalar, Scope, defined_value, indices_at, node_value
from .recurrence import from_start


@node_value.register
def _held(held: Held, scope: Scope, indices: Indices) -> Scalar:
    return scope.evaluate(held.content, indices)


@defined_value.register
def _definition(definition: Definition, scope: Scope) -> Content:
    spans = definition.variable.spans
    written = definition.as_written(definition.expression)
    if not spans:
        return scope.evaluate(written)
    if definition.is_recurrence or definition.stepped_with:
        return from_start(definition, scope)
    return {
        position: scope.evaluate(written, indices_at(position, spans))
        for position in scope.positions(spans)
    }
