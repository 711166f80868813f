"""Rewrite an expression in a form that keeps its digits in floating point."""

from __future__ import annotations

import sympy
from sympy import Basic, Expr
from sympy.codegen.cfunctions import expm1, log1p

from .si import in_si


def for_computing(expression: Basic) -> Basic:
    """In SI, with functions that code has, and rewritten where floating point would lose digits."""
    expression = in_si(expression)
    expression = expression.replace(sympy.sec, lambda angle: 1 / sympy.cos(angle))
    expression = expression.replace(sympy.csc, lambda angle: 1 / sympy.sin(angle))
    expression = expression.replace(sympy.cot, lambda angle: 1 / sympy.tan(angle))
    expression = expression.replace(sympy.log, _with_log1p)
    return expression.replace(lambda part: part.is_Add, _with_expm1)


def _with_log1p(argument: Expr) -> Expr:
    """`log(1 + x)` and `log(1 / (1 + x))`, in which adding 1 would round a small x away."""
    for sign, candidate in ((1, argument), (-1, 1 / argument)):
        if candidate.is_Add and candidate.as_coeff_Add()[0] == 1:
            return sign * log1p(candidate - 1, evaluate=False)
    return sympy.log(argument)


def _with_expm1(total: sympy.Add) -> Expr:
    """`c * exp(x) - c` among the terms of a sum, which would cancel for a small x."""
    for term in total.args:
        for factor in sympy.Mul.make_args(term):
            if not isinstance(factor, sympy.exp):
                continue
            coefficient = term / factor
            if -coefficient in total.args:
                other_terms = total - term + coefficient
                return other_terms + coefficient * expm1(factor.exp, evaluate=False)
    return total
