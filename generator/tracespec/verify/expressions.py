"""The values of sympy's own expressions: numbers, arithmetic, functions and conditions."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import sympy
from mpmath import mp, mpf
from sympy import Basic, Expr
from sympy.core.relational import Relational
from sympy.functions.elementary.integers import RoundFunction
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from ..model.core import Name
from ..model.nodes import Option, Unit, in_and_or_not
from .arithmetic import (
    ANYTHING,
    EITHER,
    FALSE,
    TRUE,
    UNDEFINED,
    Between,
    Near,
    Value,
    add_all,
    all_true,
    any_true,
    apply,
    as_truth,
    between,
    either_of,
    ends,
    fold,
    maximum,
    minimum,
    multiply,
    negate,
    over_bounds,
    rounded,
)
from .scope import Indices, OpenWord, Scalar, Scope, in_si, node_value

_MPMATH_NAMES = {"Abs": "fabs"}
"""Where they differ from sympy's."""
_NOT_BOUNDED_BY_CORNERS = (
    sympy.sin, sympy.cos, sympy.tan, sympy.sec, sympy.csc, sympy.cot, sympy.cosh, sympy.atan2,
)  # fmt: skip
"""The functions of which nothing is claimed where an argument is only bounded."""


# Symbols and numbers


@node_value.register
def _name(name: Name, scope: Scope, indices: Indices) -> Scalar:
    if name in indices:
        return Near(mpf(indices[name]))
    content = scope.value(name.variable)
    assert not isinstance(content, dict), f"{name} has no subscript"
    return content


@node_value.register
def _unit(unit: Unit, scope: Scope, indices: Indices) -> Near:
    return in_si(1, unit.value)


@node_value.register
def _number(number: sympy.Atom, scope: Scope, indices: Indices) -> Near:
    return _as_double(number)


@cache
def _as_double(number: sympy.Atom) -> Near:
    """Code holds the nearest double to a number such as 1/3 or pi, so that is taken as exact."""
    return Near(mpf(float(number)))


# Arithmetic and functions


@node_value.register
def _add(node: sympy.Add, scope: Scope, indices: Indices) -> Value:
    careful = _as_careful_function(node)
    if careful is not None:
        return careful.evaluate(scope, indices)
    return add_all(scope.numbers(node.args, indices))


@node_value.register
def _multiply(node: sympy.Mul, scope: Scope, indices: Indices) -> Value:
    return fold(multiply, scope.numbers(node.args, indices))


@node_value.register
def _min(node: sympy.Min, scope: Scope, indices: Indices) -> Value:
    return fold(minimum, scope.numbers(node.args, indices))


@node_value.register
def _max(node: sympy.Max, scope: Scope, indices: Indices) -> Value:
    return fold(maximum, scope.numbers(node.args, indices))


@node_value.register(sympy.Function)
@node_value.register(sympy.Pow)
def _function(node: Expr, scope: Scope, indices: Indices) -> Value:
    careful = _as_careful_function(node)
    if careful is not None:
        return careful.evaluate(scope, indices)
    arguments = scope.numbers(node.args, indices)
    if isinstance(node, _NOT_BOUNDED_BY_CORNERS) and Between in map(type, arguments):
        return ANYTHING
    name = type(node).__name__
    function = _power if node.is_Pow else getattr(mp, _MPMATH_NAMES.get(name, name))
    if _is_power_of_one_plus(node):
        return over_bounds(_inexact_power, *arguments)
    return over_bounds(partial(apply, function), *arguments)


@cache
def _is_power_of_one_plus(node: Expr) -> bool:
    return node.is_Pow and node.base.is_Add and (node.base.as_coeff_Add()[0] - 1).is_zero


def _inexact_power(base: Near, exponent: Near) -> Near:
    """Code may take `(1 + x)**n - 1` through logarithms, which round where a power need not."""
    power = apply(_power, base, exponent)
    return power if power.error else rounded(power.value)


def _power(base: mpf, exponent: mpf) -> mpf:
    """It is 1 where one operand alone makes it so, even if the other is absent."""
    return mpf(1) if base == 1 or exponent == 0 else mp.power(base, exponent)


@node_value.register
def _floor_or_ceiling(node: RoundFunction, scope: Scope, indices: Indices) -> Value:
    function = mp.floor if isinstance(node, sympy.floor) else mp.ceil

    def to_whole_number(x: Near) -> Near:
        if mp.isint(x.value):
            return apply(function, x)
        # What misses a whole number by rounding alone may count as that number.
        return apply(function, rounded(x.value, x.error))

    return over_bounds(to_whole_number, *scope.numbers(node.args, indices))


class _CarefulFunction(NamedTuple):
    """`sign * function(argument)`, where the function is `expm1` or `log1p`.

    Taken as one operation, it allows no error for the cancellation in `exp(u) - 1` or
    `log(1 + u)`. So code that loses digits there for a small `u` fails.
    """

    sign: sympy.Integer
    function: Callable[[mpf], mpf]
    argument: Expr

    def evaluate(self, scope: Scope, indices: Indices) -> Value:
        argument = scope.number(self.argument, indices)
        unsigned = over_bounds(partial(apply, self.function), argument)
        return over_bounds(multiply, _as_double(self.sign), unsigned)


@cache
def _as_careful_function(node: Expr) -> _CarefulFunction | None:
    """Recognise `exp(u) - 1` and `log(1 + u)`, and their negatives."""
    for sign in (sympy.S.One, sympy.S.NegativeOne):
        if isinstance(node, sympy.Add):
            exponential = sign * node + 1
            if isinstance(exponential, sympy.exp):
                return _CarefulFunction(sign, mp.expm1, exponential.exp)
        elif isinstance(node, sympy.log):
            argument, *_ = node.args
            one_plus_u = argument**sign  # log(1 / (1 + u)) is -log(1 + u)
            constant_term, _ = one_plus_u.as_coeff_Add()
            if isinstance(one_plus_u, sympy.Add) and constant_term == 1:
                return _CarefulFunction(sign, mp.log1p, one_plus_u - 1)
    return None


@node_value.register
def _piecewise(node: sympy.Piecewise, scope: Scope, indices: Indices) -> Value:
    """With a bounded condition, it may be any branch up to the first that certainly applies."""
    branches: list[Value] = []
    for expression, condition in node.args:
        certainly, possibly = ends(scope.number(condition, indices))
        if EITHER in (certainly, possibly):
            return ANYTHING
        if possibly == TRUE:
            branches.append(scope.number(expression, indices))
        if certainly == TRUE:
            return either_of(branches)
    return either_of([*branches, UNDEFINED])


# Conditions


@node_value.register
def _true_or_false(node: BooleanAtom, scope: Scope, indices: Indices) -> Near:
    return as_truth(bool(node))


@node_value.register
def _inequality(relation: Relational, scope: Scope, indices: Indices) -> Value:
    lesser = scope.number(relation.lts, indices)
    greater = scope.number(relation.gts, indices)
    return _in_order(relation, lesser, greater, scope, indices)


@node_value.register(sympy.Eq)
@node_value.register(sympy.Ne)
def _equal_or_unequal(relation: Relational, scope: Scope, indices: Indices) -> Value:
    left = scope.evaluate(relation.lhs, indices)
    right = scope.evaluate(relation.rhs, indices)
    if isinstance(left, Near | Between) and isinstance(right, Near | Between):
        at_most = _in_order(relation, left, right, scope, indices)
        at_least = _in_order(relation, right, left, scope, indices)
        equal = all_true([at_most, at_least])
    elif isinstance(left, OpenWord):
        equal = _may_be(left, right)
    elif isinstance(right, OpenWord):
        equal = _may_be(right, left)
    else:
        equal = as_truth(left == right)
    return equal if isinstance(relation, sympy.Eq) else negate(equal)


def _may_be(word: OpenWord, option: Scalar) -> Value:
    if option not in word.candidates:
        return FALSE
    return EITHER if word.by_rounding else Between(FALSE, TRUE)


def _in_order(
    relation: Relational, lesser: Value, greater: Value, scope: Scope, indices: Indices
) -> Value:
    """Whether `lesser` is below `greater`, where either may be only bounded.

    It certainly is if its top is below the other's bottom, and possibly is if its bottom is below
    the other's top.
    """
    if isinstance(lesser, Near) and isinstance(greater, Near):
        return scope.compare(relation, lesser, greater, indices)
    certainly = scope.compare(relation, ends(lesser).high, ends(greater).low, indices)
    possibly = scope.compare(relation, ends(lesser).low, ends(greater).high, indices)
    return between(certainly, possibly)


@node_value.register
def _and(node: sympy.And, scope: Scope, indices: Indices) -> Value:
    return all_true(scope.numbers(node.args, indices))


@node_value.register
def _or(node: sympy.Or, scope: Scope, indices: Indices) -> Value:
    return any_true(scope.numbers(node.args, indices))


@node_value.register
def _not(node: sympy.Not, scope: Scope, indices: Indices) -> Value:
    (condition,) = node.args
    return negate(scope.number(condition, indices))


@node_value.register
def _other_logic(node: BooleanFunction, scope: Scope, indices: Indices) -> Value:
    return scope.number(_with_and_or_not(node), indices)


_with_and_or_not = cache(in_and_or_not)


@cache
def comparisons_in(expression: Basic) -> list[Relational]:
    """The comparisons of numbers in an expression, in a fixed order."""
    relations = expression.atoms(Relational)
    numeric = [relation for relation in relations if Option not in map(type, relation.args)]
    return sorted(numeric, key=str)
