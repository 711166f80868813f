"""The order in which a careful person writes terms and factors. sympy keeps none of its own."""

from __future__ import annotations

from itertools import groupby
from typing import Any, NamedTuple

import sympy

from ..model._nodes import Along, Element, Name, Unit


class Quotient(NamedTuple):
    negative: bool
    above: list[Any]
    below: list[Any]


def _key(expression: Any) -> tuple[Any, ...]:
    """Earlier symbols first, and an element before its predecessor."""
    names = (name.variable for name in expression.atoms(Name))
    ranks = sorted((each.rank for each in names if each.kind != "index"), reverse=True)
    offsets = sorted(
        (-len(position.free_symbols), -position.as_coeff_Add()[0])
        for element in expression.atoms(Element)
        for position in element.args[1:]
    )
    return not ranks, ranks, offsets, str(expression)


def is_negative(term: Any) -> bool:
    return bool(term.as_coeff_Mul()[0].is_extended_negative)


def terms(total: Any) -> list[Any]:
    """A sum's terms: the positive ones first, then as their symbols were declared."""
    return sorted(sympy.Add.make_args(total), key=lambda term: (is_negative(term), _key(term)))


def regrouped(total: Any) -> Any:
    """sympy opens `(a + b) / 2`. This is the sum with its common number outside, if it has one."""
    size, *others = {abs(term.as_coeff_Mul()[0]) for term in total.args}
    if others or size == 1 or not size.is_Rational:
        return None
    return sympy.Mul(size, sympy.Add(*(term / size for term in total.args)), evaluate=False)


def in_order(operands: Any) -> list[Any]:
    """The operands of `Max`, `And` and their like."""
    return sorted(operands, key=_key)


def quotient(product: Any) -> Quotient:
    """A product as one fraction: numbers, then symbols and their powers, then the rest."""
    above, below, negative = [], [], False
    for factor in sympy.Mul.make_args(product):
        if factor.is_Number:
            negative ^= bool(factor.is_extended_negative)
            top, bottom = _fraction(abs(factor))
            above += [top] if top != 1 else []
            below += [bottom] if bottom != 1 else []
        elif factor.is_Pow and _is_reciprocal(factor.exp):
            flipped = sympy.Pow(factor.base, -factor.exp, evaluate=False)
            below.append(factor.base if factor.exp == -1 else flipped)
        else:
            above.append(factor)
    return Quotient(negative, _arranged(above), _arranged(below))


def _fraction(number: Any) -> tuple[Any, Any]:
    """sympy turns `x / 3.7` into a factor of 0.27027..., which this turns back."""
    if number.is_Float and number and len(repr(float(number))) > 12:
        divisor = float(f"{1 / float(number):.8g}")
        if abs(divisor * float(number) - 1) < 3e-16:
            return 1, sympy.Float(divisor)
    return number.as_numer_denom() if number.is_Rational else (number, 1)


def _arranged(factors: list[Any]) -> list[Any]:
    """sympy opens `(a * b)**2`. Neighbours with the same whole power are put together again."""
    arranged = []
    for power, run in groupby(sorted(factors, key=_factor_key), key=_whole_power):
        alike = list(run)
        if power and len(alike) > 1:
            bases = sympy.Mul(*(each.base for each in alike))
            alike = [sympy.Pow(bases, power, evaluate=False)]
        arranged += alike
    return arranged


def _whole_power(factor: Any) -> Any:
    plain = factor.is_Pow and isinstance(factor.base, Name)
    whole = plain and factor.exp.is_Integer and factor.base.variable.coordinate is None
    return factor.exp if whole else None


def _is_reciprocal(exponent: Any) -> bool:
    parts = sympy.Add.make_args(exponent)
    return all(map(is_negative, [part for part in parts if not part.is_Number] or parts))


def _factor_key(factor: Any) -> tuple[Any, ...]:
    base = factor.base if factor.is_Pow else factor
    carries_sign = type(factor).__name__ in ("log1p", "expm1")
    if factor.is_number or isinstance(base, Unit) or carries_sign:
        return (0 if factor.is_Number else 1, _key(factor))
    if isinstance(base, Name | Element | Along):
        position = isinstance(base, Name) and base.variable.coordinate == base
        return (3 if position else 2, _key(base))
    return (5 if base.is_Function or base.is_Derivative else 4, _key(factor))


def chain(condition: Any) -> tuple[Any, Any] | None:
    """The lower and the upper comparison, if the condition is of the form `a < b < c`."""
    parts = condition.args
    if isinstance(condition, sympy.And) and len(parts) == 2:
        for lower, upper in (parts, parts[::-1]):
            if hasattr(lower, "gts") and hasattr(upper, "lts") and lower.gts == upper.lts:
                return lower, upper
    return None
