"""Restate an expression in coherent SI, and in a form that keeps its digits."""

from __future__ import annotations

import math

import sympy
from sympy import Basic, Expr
from sympy.codegen.cfunctions import expm1, log1p

from .. import units
from ..model.forms.choice import ChoiceTable
from ..model.nodes import Unit

_DEGREE = math.pi / 180


class radians(sympy.Function):
    """A number of degrees, left for the code to convert so that a reader still sees it."""

    is_real = True


def in_si(expression: Basic) -> Basic:
    """The same value, with no `Unit` left in it."""
    expression = sympy.sympify(expression)
    expression = expression.replace(lambda part: isinstance(part, ChoiceTable), _table_in_si)
    expression = expression.replace(_is_measure, _measure_in_si)
    return expression.xreplace({unit: _scale(unit) for unit in expression.atoms(Unit)})


def _table_in_si(table: ChoiceTable) -> ChoiceTable:
    rows = {}
    for option, value in table.rows.items():
        if value.is_Number:
            rows[option] = sympy.Float(units.in_si(value, table.unit.value))
        else:
            rows[option] = value * table.unit
    return ChoiceTable.of(table.key, sympy.S.One, rows)


def _is_measure(expression: Basic) -> bool:
    """Whether it is a number times a unit, such as `60 * unit("s")`."""
    if not expression.is_Mul:
        return False
    number, rest = expression.as_coeff_Mul()
    return isinstance(rest, Unit) and number != -1  # in `t - unit("mm")`, the -1 is only a sign


def _measure_in_si(measure: sympy.Mul) -> Expr:
    """It is scaled just as an input is, so that an input typed as the same number equals it."""
    number, unit = measure.as_coeff_Mul()
    scale = units.scale(unit.value)
    if scale == 1:
        return number
    if scale == _DEGREE:
        return radians(number)
    return sympy.Float(float(number) * scale)


def _scale(unit: Unit) -> Expr:
    scale = units.scale(unit.value)
    if scale == 1:
        return sympy.S.One
    if scale == _DEGREE:
        return sympy.pi / 180
    return sympy.Float(scale)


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
