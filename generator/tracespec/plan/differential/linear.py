"""Solve equations that are linear in some symbols, and leave the rest as it was written."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

import sympy
from sympy import Expr, Symbol

from ...model.calculus import is_linear_in_each_branch

MOST_COUPLED = 5
"""Cramer's rule needs no pivot that a case could make 0, but it grows as a factorial."""


class NotLinear(Exception):
    """Some equations are not linear in the symbols that they would have to give."""


def solve_linear(
    residuals: Sequence[Expr], symbols: Sequence[Symbol], name: Callable[[str, Expr], Expr]
) -> dict[Symbol, Expr] | None:
    """The value of each symbol that makes all residuals 0, or `None` if they do not fix one.

    They are solved a few at a time, so one need not be linear in what others have given already.
    `name` may give a name to a part that would be repeated.
    """
    values: dict[Symbol, Expr] = {}
    remaining = list(residuals)
    while remaining:
        block = _smallest_block(remaining, symbols)
        if block is None:
            return None
        coupled = [symbol for symbol in symbols if sympy.Tuple(*block).has(symbol)]
        if not all(is_linear_in_each_branch(residual, coupled) for residual in block):
            raise NotLinear
        solved = _solve_block(block, coupled, name)
        if solved is None:
            return None
        values |= solved
        for residual in block:
            remaining.remove(residual)
        remaining = [residual.xreplace(solved) for residual in remaining]
    return values if len(values) == len(symbols) else None


def _smallest_block(residuals: list[Expr], symbols: Sequence[Symbol]) -> tuple[Expr, ...] | None:
    """Some residuals that have only as many of the symbols as they are."""
    held = {residual: residual.free_symbols.intersection(symbols) for residual in residuals}
    for size in range(1, MOST_COUPLED + 1):
        for block in combinations(residuals, size):
            if len(set().union(*(held[residual] for residual in block))) == size:
                return block
    return None


def _solve_block(
    residuals: Sequence[Expr], symbols: list[Symbol], name: Callable[[str, Expr], Expr]
) -> dict[Symbol, Expr] | None:
    matrix = sympy.Matrix(residuals).jacobian(symbols)
    zeros = dict.fromkeys(symbols, sympy.S.Zero)
    sides = [-residual.xreplace(zeros) for residual in residuals]
    if len(symbols) == 1:
        return {symbols[0]: sides[0] / matrix[0, 0]}
    if sympy.expand(matrix.det(method="berkowitz")) == 0:
        return None
    size = len(symbols)
    matrix = sympy.Matrix(size, size, lambda i, j: name(f"a_{i + 1}{j + 1}", matrix[i, j]))
    right = sympy.Matrix([name(f"b_{i + 1}", side) for i, side in enumerate(sides)])
    determinant = name("determinant", matrix.det(method="berkowitz"))
    numerators = matrix.adjugate(method="berkowitz") * right
    return {symbol: top / determinant for symbol, top in zip(symbols, numerators, strict=True)}
