"""Rewrite an expression in a form that keeps its digits in floating point.

No rewriting is worse than what it replaces: it has the same domain, and loses no digits elsewhere.
Where that takes a choice between two forms, a function of the runtime makes it.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy
from sympy import Basic, Expr
from sympy.codegen.cfunctions import expm1, log1p

from ..model.axes import free_coordinates
from ..model.holding import released
from ..model.nodes import seen_through
from .si import in_si


class RuntimeCall(sympy.Function):
    """A call of the function of its name in `runtime/numerics/cancellation.py`."""


class log_ratio(RuntimeCall):
    """`log(a / b)`, from `a`, `b` and perhaps a better form of `a - b`."""


class log_difference(RuntimeCall):
    """`log(a) - log(b)`."""


class exp_difference(RuntimeCall):
    """`exp(a) - exp(b)`, from `a`, `b` and perhaps a better form of `a - b`."""


class pow1pm1(RuntimeCall):
    """`(1 + x)**n - 1`, from `x` and `n`."""


class subtract(sympy.Function):
    """`a - b`, where each is worked out first. sympy would merge the terms of the two."""


FUNCTIONS = {
    function.__name__
    for function in (expm1, log1p, log_ratio, log_difference, exp_difference, pow1pm1, subtract)
}
"""The functions that a rewriting may bring in."""


def for_computing(expression: Basic) -> Basic:
    """In SI, with functions that code has, and rewritten where floating point would lose digits."""
    expression = in_si(expression)
    expression = expression.replace(sympy.sec, lambda angle: 1 / sympy.cos(angle))
    expression = expression.replace(sympy.csc, lambda angle: 1 / sympy.sin(angle))
    expression = expression.replace(sympy.cot, lambda angle: 1 / sympy.tan(angle))
    sums = expression.atoms(sympy.Add)
    expression = expression.replace(sympy.log, lambda argument: _careful_log(argument, sums))
    expression = expression.replace(lambda part: part.is_Add, _careful_sum)
    return _with_gaps_as_in_logs(expression)


# Logarithms


def _careful_log(argument: Expr, sums: set[sympy.Add]) -> Expr:
    """`log(1 + x)`, `log(1 / (1 + x))` and `log(a / b)`, whose arguments round near 1.

    `sums` are all those of the formula.
    """
    argument = seen_through(argument)
    for sign, candidate in ((1, argument), (-1, 1 / argument)):
        x = _added_to_one(candidate)
        if x is not None:
            return sign * log1p(x, evaluate=False)
    a, b = sympy.fraction(argument)
    if b == 1 or argument.is_number or _has_power(a) or _has_power(b):
        return sympy.log(argument)
    if any(_is_less_one(total, argument) for total in sums):
        return sympy.log(argument)  # in `(a/b - 1) / log(a/b)`, the two roundings of a/b cancel
    shares_a_term = set(sympy.Add.make_args(a)) & set(sympy.Add.make_args(b))
    return log_ratio(a, b, a - b) if shares_a_term else log_ratio(a, b)


def _added_to_one(expression: Expr) -> Expr | None:
    """The `x` of `1 + x`, or `None` for any other expression."""
    constant, rest = expression.as_coeff_Add()
    return rest if expression.is_Add and (constant - 1).is_zero else None


def _is_less_one(total: sympy.Add, ratio: Expr) -> bool:
    """Whether a sum is `c * ratio - c`."""
    terms = [released(term) for term in total.args]
    ratio = released(ratio)
    if len(terms) != 2:
        return False
    first, second = terms
    _, divisor = sympy.fraction(ratio)
    # `a - b` is `b * ratio - b` as well, but has no division to round.
    return any(
        (scaled + plain * ratio).is_zero and sympy.denom(scaled).has(divisor)
        for scaled, plain in ((first, second), (second, first))
    )


def _has_power(product: Expr) -> bool:
    """A ratio of such products is rounded before it is divided, so there is nothing to keep."""
    factors = sympy.Mul.make_args(product)
    return len(factors) > 1 and any(factor.is_Pow for factor in factors)


def _with_gaps_as_in_logs(expression: Basic) -> Basic:
    """Round `a - b` just as `log_ratio(a, b)` does, so that the quotient of the two is right.

    It matters where `a` or `b` is itself a sum, as in a log mean of two differences.
    """
    gaps = {}
    for call in sorted(expression.atoms(log_ratio), key=str):
        a, b, *better_gap = call.args
        if not better_gap and (a.is_Add or b.is_Add):
            gaps[released(a - b)] = subtract(a, b)
            gaps[released(b - a)] = subtract(b, a)
    if not gaps:
        return expression
    return expression.replace(
        lambda part: part.is_Add and released(part) in gaps, lambda part: gaps[released(part)]
    )


# Sums


def _careful_sum(total: sympy.Add) -> Expr:
    """A sum, with one term in place of each two that would cancel."""
    if free_coordinates(total):
        return total  # a function of position must stay a polynomial
    for term in total.args:
        for other in total.args:
            # A term may seem to cancel itself, as `q * cos(pi)` does.
            merged = None if other is term else _merged(term, other)
            if merged is not None:
                rest = total - term - other
                return merged + (_careful_sum(rest) if rest.is_Add else rest)
    return total


def _merged(term: Expr, other: Expr) -> Expr | None:
    """`c * f - c` or `c * f - c * g` as one term, if a careful form of it is known."""
    for coefficient, f in _splits(term):
        difference = _less_one(f)
        if difference is not None and released(coefficient + other).is_zero:
            return coefficient * difference
        for other_coefficient, g in _splits(other):
            # Of the two orders, take the one that needs no minus sign in front.
            if f.func == g.func and not coefficient.could_extract_minus_sign():
                difference = _less_its_like(f, g)
                if difference is not None and released(coefficient + other_coefficient).is_zero:
                    return coefficient * difference
    return None


def _splits(term: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Each factor of a term, after the product of the others."""
    factors = sympy.Mul.make_args(term)
    for place, factor in enumerate(factors):
        if factor.is_Function or factor.is_Pow:
            yield sympy.Mul(*factors[:place], *factors[place + 1 :]), factor


def _less_one(f: Expr) -> Expr | None:
    """A careful form of `f - 1`, if there is one."""
    if f.is_number:
        return None
    if isinstance(f, sympy.exp):
        return expm1(f.exp, evaluate=False)
    if isinstance(f, sympy.cos):
        return -2 * sympy.sin(f.args[0] / 2) ** 2
    if isinstance(f, sympy.cosh):
        return 2 * sympy.sinh(f.args[0] / 2) ** 2
    if f.is_Pow and (x := _added_to_one(f.base)) is not None:
        return pow1pm1(x, f.exp)
    return None


def _less_its_like(f: Expr, g: Expr) -> Expr | None:
    """A careful form of `f - g`, for two calls of one function, if there is one."""
    if f.is_number and g.is_number:
        return None
    if isinstance(f, sympy.log):
        return log_difference(f.args[0], g.args[0])
    if isinstance(f, sympy.exp):
        # In `exp(-k_1 t) - exp(-k_2 t)`, rounding the products would blur `t (k_2 - k_1)`.
        gap = f.exp - g.exp
        factored = sympy.factor_terms(sympy.together(gap))
        if factored == gap:
            return exp_difference(f.exp, g.exp)
        return exp_difference(f.exp, g.exp, factored)
    return None
