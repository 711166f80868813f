"""Which terms of a condition decide its value in a case, so that a fault in one would show."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import sympy
from sympy import Basic

from .arithmetic import TRUE
from .scope import Scope

_CONNECTIVES = (sympy.And, sympy.Or, sympy.Not)


class _Decision(NamedTuple):
    holds: bool
    deciding: set[Basic]


def compound_conditions(expressions: Iterable[Basic]) -> list[Basic]:
    """The outermost `And` and `Or` in some expressions."""
    conditions = []
    for expression in expressions:
        if isinstance(expression, sympy.And | sympy.Or):
            conditions.append(expression)
        else:
            conditions += compound_conditions(expression.args)
    return conditions


def terms_of(condition: Basic) -> set[Basic]:
    """The comparisons and flags that a condition joins."""
    if not isinstance(condition, _CONNECTIVES):
        return {condition}
    return {term for part in condition.args for term in terms_of(part)}


def deciding_terms(condition: Basic, scope: Scope) -> set[Basic]:
    """The terms of which any one would change the condition's value by changing its own."""
    return _decision(condition, scope).deciding


def _decision(condition: Basic, scope: Scope) -> _Decision:
    if not isinstance(condition, _CONNECTIVES):
        return _Decision(scope.holds(condition) == TRUE, {condition})
    parts = [_decision(part, scope) for part in condition.args]
    if isinstance(condition, sympy.Not):
        return _Decision(not parts[0].holds, parts[0].deciding)
    # One true part settles an `Or`, and one false part an `And`.
    settled_as = isinstance(condition, sympy.Or)
    settling = [part for part in parts if part.holds == settled_as]
    if not settling:
        return _Decision(not settled_as, {term for part in parts for term in part.deciding})
    return _Decision(settled_as, settling[0].deciding if len(settling) == 1 else set())
