"""The places where an expression changes its course: branches, clamps, extremes and poles."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

import sympy
from mpmath import mpf
from sympy import Basic, Expr
from sympy.core.relational import Relational

from ..findings import Mistake
from ..model.axes import free_coordinates, spans_of
from ..model.core import Variable, name_of, variables_in
from ..model.forms.chart import ChartReading
from ..model.forms.definition import Definition
from ..model.forms.indexed import Reduction
from ..model.nodes import FormNode, Option
from .arithmetic import Near, add, multiply
from .scope import Scope

_MINUS_ONE = Near(mpf(-1))


class Switch(NamedTuple):
    """Two numbers at whose tie an expression changes its course."""

    left: Expr
    right: Expr

    @property
    def sides(self) -> Basic:
        return sympy.Tuple(self.left, self.right)

    def gaps(self, scope: Scope) -> list[Near]:
        """`left - right` for each value of the free indices, where that is a known number."""
        gaps = []
        for indices in scope.index_values(self.sides):
            left, right = scope.evaluate(self.left, indices), scope.evaluate(self.right, indices)
            if isinstance(left, Near) and isinstance(right, Near):
                gaps.append(add(left, multiply(_MINUS_ONE, right)))
        return [gap for gap in gaps if not gap.is_undefined and not gap.admits_anything]


@cache
def branches_in(expression: Basic) -> list[Switch]:
    """The comparisons of numbers."""
    return _usable(
        Switch(node.lhs, node.rhs)
        for node in expression.atoms(Relational)
        if Option not in map(type, node.args)
    )


@cache
def clamps_in(expression: Basic) -> list[Switch]:
    """The zeros of what is in `Abs`, `sign` or an extreme, and the ties of `Min` and `Max`."""

    def clamps() -> Iterator[Switch]:
        for node in expression.atoms(sympy.Abs, sympy.sign):
            yield Switch(node.args[0], sympy.S.Zero)
        for node in expression.atoms(sympy.Min, sympy.Max):
            yield from (Switch(*pair) for pair in combinations(node.args, 2))
        for node in expression.atoms(Reduction):
            yield Switch(node, sympy.S.Zero)

    return _usable(clamps())


@cache
def poles_in(expression: Basic) -> list[Switch]:
    """The zeros of the divisors that can cancel."""
    divisors = [power.base for power in expression.atoms(sympy.Pow) if power.exp.is_negative]
    return _usable(Switch(divisor, sympy.S.Zero) for divisor in divisors if _can_cancel(divisor))


def _can_cancel(expression: Expr) -> bool:
    """Whether it is a difference or a logarithm, has one for a factor, or is defined as one."""
    name = name_of(expression)
    if name is not None:
        item = name.variable.item
        if not isinstance(item, Definition):
            return False
        factors = sympy.Mul.make_args(item.expression)
    else:
        factors = sympy.Mul.make_args(expression)
    return any(
        isinstance(factor, sympy.log)
        or (factor.is_Add and any(term.could_extract_minus_sign() for term in factor.args))
        for factor in factors
    )


def _usable(switches: Iterator[Switch]) -> list[Switch]:
    """In a fixed order, those that can move, and have a value apart from what is around them."""
    return sorted({switch for switch in switches if _stands_alone(switch.sides)}, key=str)


def _stands_alone(sides: Basic) -> bool:
    if free_coordinates(sides) or all(variable.is_constant for variable in variables_in(sides)):
        return False
    try:
        spans_of(sides)
    except Mistake:  # only the sum around it says how far its index runs
        return False
    return True


@cache
def read_variables(expression: Basic) -> set[Variable]:
    """The variables that say where or how a chart or a function of position is read."""
    readings = [
        node
        for node in expression.atoms(FormNode, sympy.Integral)
        if isinstance(node, ChartReading) or free_coordinates(sympy.Tuple(*node.args))
    ]
    return set(variables_in(*readings))
