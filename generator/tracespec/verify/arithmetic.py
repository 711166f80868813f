"""Arithmetic in mpmath that also keeps account of how far floating point may honestly stray.

A truth value is the number 0 or 1. One that rounding could turn either way is `EITHER`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, reduce
from itertools import product
from operator import mul
from typing import Any, NamedTuple, TypeAlias

from mpmath import mp, mpf

BITS = 120
ROUNDING = 1e-14
"""The share of a result that one operation may lose. It is 45 units in a double's last place."""
_TINY, _HUGE = 1e-300, 1e300


class Near(NamedTuple):
    """A true value, and the distance from it within which correct code lands."""

    value: Any
    error: float = 0.0

    @property
    def size(self) -> float:
        return abs(float(self.value))

    def admits(self, number: Any) -> bool:
        if self.error == math.inf or number == self.value:
            return True
        if mp.isnan(self.value):
            return bool(number != number)
        return bool(abs(self.value - number) <= self.error)


class Between(NamedTuple):
    """A value of which only bounds are known."""

    low: Near
    high: Near


Value: TypeAlias = Near | Between
FALSE, TRUE, EITHER = Near(mpf(0)), Near(mpf(1)), Near(mpf(0.5), 0.5)
UNDEFINED, ANYTHING = Near(mp.nan), Near(mpf(0), math.inf)


def ends(value: Value) -> tuple[Near, Near]:
    return value if isinstance(value, Between) else (value, value)


def between(low: Near, high: Near) -> Value:
    return low if low == high else Between(low, high)


def rounded(value: Any, error: float = 0.0, exact: bool = False) -> Near:
    """The result of an operation. With `exact` operands, one that fits a double has no error."""
    double = float(value)
    if (exact and double == value) or not (math.isfinite(double) or mp.isfinite(value)):
        return Near(value)
    error += ROUNDING * abs(double) + _TINY
    return Near(value, error) if abs(double) < _HUGE and error < _HUGE else ANYTHING


def add(*terms: Near) -> Near:
    error = sum(term.error for term in terms)
    if error == math.inf:
        return ANYTHING
    sizes = [size for term in terms if (size := term.size)]
    total = mp.fsum(term.value for term in terms)
    return rounded(total, error + ROUNDING * sum(sizes), not error and len(sizes) < 3)


def multiply(*factors: Near) -> Near:
    size, error, greatest, count = 1.0, 0.0, 1.0, 0
    for factor in factors:
        if factor.error == math.inf:
            return ANYTHING
        own = factor.size
        error = error * (own + factor.error) + size * factor.error
        size, greatest, count = size * own, greatest * max(own, 1), count + (own != 1)
    value = reduce(mul, [factor.value for factor in factors or [TRUE]])
    exact = not error and (count < 3 or not value)
    # In another order, the small factors might underflow together, or the great ones overflow.
    return rounded(value, error + _TINY * greatest if greatest < _HUGE else math.inf, exact)


@lru_cache(maxsize=4096)
def apply(function: Callable[..., Any], *arguments: Near) -> Near:
    """Any function. Its error is how far it moves when each argument does."""
    if any(argument.error == math.inf for argument in arguments):
        return ANYTHING
    values = [argument.value for argument in arguments]
    try:
        value, error = _real(function(*values)), 0.0
        for place, (middle, reach) in enumerate(arguments):
            if reach:
                before, after = values[:place], values[place + 1 :]
                moved = [_real(function(*before, middle + by, *after)) for by in (-reach, reach)]
                if any(mp.isfinite(each) != mp.isfinite(value) for each in moved):
                    return ANYTHING
                error += float(max(abs(each - value) for each in moved))
    except ZeroDivisionError:
        return ANYTHING
    return rounded(value, error, not any(argument.error for argument in arguments))


def _real(number: Any) -> Any:
    return mp.nan if isinstance(number, mp.mpc) else mpf(number)


def extreme(pick: Callable[..., Any], *values: Near) -> Near:
    """The least or the greatest, by `min` or `max`. For truth values, these are and and or."""
    if any(each.error == math.inf for each in values):
        return ANYTHING
    if any(mp.isnan(each.value) for each in values):
        return UNDEFINED
    low, high = (pick(each.value + way * each.error for each in values) for way in (-1, 1))
    value = pick(each.value for each in values)
    return Near(value, 0.0 if low == high else _upward(max(high - value, value - low)))


def _upward(number: Any) -> float:
    return math.nextafter(float(number), math.inf) if float(number) < number else float(number)


def over_bounds(operation: Callable[..., Near], *values: Value) -> Value:
    """The range of an operation that turns, or leaves its domain, only at -1, 0 and 1."""
    if Between not in map(type, values):
        return operation(*values)
    points = (
        {low, high, *(Near(mpf(x)) for x in (-1, 0, 1) if low.value < x < high.value)}
        for low, high in map(ends, values)
    )
    found = [operation(*corner) for corner in product(*points)]
    found = [each for each in found if not mp.isnan(each.value)] or [UNDEFINED]
    return between(extreme(min, *found), extreme(max, *found))


def fold(operation: Callable[..., Near], values: list[Value]) -> Value:
    """The range of a sum, a product or an extreme.

    Bounded values are taken one at a time, since their corners together are too many.
    """
    ranges = [value for value in values if isinstance(value, Between)]
    numbers = [value for value in values if isinstance(value, Near)]
    total = over_bounds(operation, *numbers, *ranges[:1])
    for bounds in ranges[1:]:
        total = over_bounds(operation, total, bounds)
    return total


def negate(truth: Value) -> Value:
    low, high = (Near(1 - end.value, end.error) for end in ends(truth))
    return between(high, low)


def connect(pick: Callable[..., Any], truths: list[Value]) -> Value:
    """All of the truths with `min`, and any of them with `max`."""
    lows, highs = zip(*map(ends, truths or [TRUE if pick is min else FALSE]), strict=True)
    low = extreme(pick, *lows)
    return low if lows == highs else between(low, extreme(pick, *highs))
