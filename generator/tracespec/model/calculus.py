"""Algebra on expressions that hold functions of a coordinate, and their derivatives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy
from sympy import Basic, Expr, Symbol


def substituted(expression: Basic, replacements: Mapping[Expr, Expr]) -> Basic:
    """The expression with functions replaced, and the derivatives that hold them worked out."""
    if expression in replacements:
        return replacements[expression]
    if not expression.has(*replacements):
        return expression
    first, *rest = (substituted(argument, replacements) for argument in expression.args)
    if isinstance(expression, sympy.Derivative):
        return first.diff(*rest)
    return expression.func(first, *rest)


def is_linear_polynomial(expression: Expr, unknowns: Sequence[Symbol]) -> bool:
    """Whether it is a polynomial of degree 1 or less in them, once it is multiplied out.

    An exact solution needs this, so no unknown may stand inside a `Piecewise`.
    """
    if not expression.is_polynomial(*unknowns):
        return False
    return not any(sympy.expand(expression.diff(unknown)).has(*unknowns) for unknown in unknowns)


def is_linear_in_each_branch(expression: Expr, unknowns: Sequence[Symbol]) -> bool:
    """Whether none of them picks a branch, and its derivatives by them are free of them.

    Nothing is multiplied out, because a numerical solution uses those derivatives as they are.
    """
    if any(test.has(*unknowns) for test in expression.atoms(sympy.Rel)):
        return False
    return not any(expression.diff(unknown).has(*unknowns) for unknown in unknowns)
