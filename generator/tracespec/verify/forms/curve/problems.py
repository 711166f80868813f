"""Solve a linear boundary value problem in exact fractions.

The equation is `c y^(n) + load(x) = 0`, with n conditions. As all are linear, what they do to a few
trial functions says all about them, so they are never rearranged.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import sympy
from sympy import QQ
from sympy.external.gmpy import MPQ
from sympy.polys.matrices import DomainMatrix

from .macaulay import ExactCurve, X
from .readings import CURVE_ROUNDING

Residual = Callable[[sympy.Eq, ExactCurve], ExactCurve]
"""The left side of an equation less its right, with a trial function in place of the unknown."""


def solve_problem(
    equation: sympy.Eq, conditions: Sequence[sympy.Eq], length: MPQ, residual: Residual
) -> ExactCurve:
    """A particular solution, less the polynomial that makes it meet the conditions."""
    order = len(conditions)
    particular = _particular_solution(equation, order, length, residual)

    def misfits(trial: ExactCurve) -> list[MPQ]:
        return [residual(condition, trial).at(QQ(0)) for condition in conditions]

    # Column k of the matrix is what x^k adds to the misfit of each condition.
    at_zero = misfits(ExactCurve.polynomial(length, 0))
    columns = []
    for power in range(order):
        with_power = misfits(ExactCurve.polynomial(length, X**power))
        columns.append([new - old for new, old in zip(with_power, at_zero, strict=True)])
    matrix = DomainMatrix(columns, (order, order), QQ).transpose()
    right_side = DomainMatrix([[misfit] for misfit in misfits(particular)], (order, 1), QQ)
    coefficients = matrix.lu_solve(right_side).to_list_flat()

    excess = sum(coefficient * X**power for power, coefficient in enumerate(coefficients))
    solution = particular + ExactCurve.polynomial(length, -excess)
    solution.inherited_error += CURVE_ROUNDING * solution.size
    return solution


def _particular_solution(
    equation: sympy.Eq, order: int, length: MPQ, residual: Residual
) -> ExactCurve:
    """Integrate `-load / c` n times."""
    # The residual is `load` for y = 0, and `c + load` for y = x^n / n!, whose nth derivative is 1.
    load = residual(equation, ExactCurve.polynomial(length, 0))
    with_unit_derivative = ExactCurve.polynomial(length, X**order / math.factorial(order))
    c = residual(equation, with_unit_derivative).at(QQ(0)) - load.at(QQ(0))
    solution = load * ExactCurve.polynomial(length, -1 / c)
    for _ in range(order):
        solution = solution.antiderivative()
    return solution
