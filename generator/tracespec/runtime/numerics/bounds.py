"""Values that are known only to lie between two bounds, and the arithmetic that carries them.

Generated functions are plain numpy. `Bounded` answers numpy's calls with interval arithmetic,
so the same function serves exact and bounded values. The result always contains the true value,
to rounding, and is tight when each bounded value occurs once in the expression.

A bounded truth value has `low` where it is shown to be true and `high` where it may be true.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..errors import ValidityError

Ends = tuple[Any, Any]

CALCULATING: ContextVar[bool] = ContextVar("calculating", default=False)
"""True while a program's values are being computed.

A hand-written method that then branches on a bounded value, or takes it for a number, would give
a wrong answer. So that raises `InexactError`.
"""


NEEDS_EXACT_VALUE = "A method needs an exact value, but beyond the charts only bounds are known."


class InexactError(ValidityError):
    """A hand-written method needs a value that is only bounded."""


class Bounded(NDArrayOperatorsMixin):
    """Values between `low` and `high`. Where the two are equal, the value is known."""

    __slots__ = ("high", "low")

    def __init__(self, low: Any, high: Any) -> None:
        self.low, self.high = low, high

    def __repr__(self) -> str:
        return f"Bounded({self.low}, {self.high})"

    def __getitem__(self, index: Any) -> Any:
        return bounded(self.low[index], self.high[index])

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return np.asarray(_as_plain(self), dtype=dtype)

    def __float__(self) -> float:
        return float(_as_plain(self))

    def __int__(self) -> int:
        return int(_as_plain(self))

    def __round__(self, digits: int | None = None) -> Any:
        return round(float(self), digits)

    def __bool__(self) -> bool:
        return bool(_as_plain(self))

    def __len__(self) -> int:
        return len(self.low)

    def __getattr__(self, name: str) -> Any:
        """An attribute of an array, such as `mean`, which a method may ask for."""
        if name.startswith("_") or not CALCULATING.get() or not hasattr(np.ndarray, name):
            raise AttributeError(f"A bounded value has no {name!r}.")
        return getattr(np.asarray(self), name)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *values: Any, **options: Any) -> Any:
        if method == "__call__" and not options and ufunc in _RULES:
            with np.errstate(all="ignore"):
                return Bounded(*_RULES[ufunc](*map(ends, values)))
        return _without_rule(getattr(ufunc, method), values, options)

    def __array_function__(self, function: Any, types: Any, values: Any, options: Any) -> Any:
        if function in _FUNCTIONS:
            return _FUNCTIONS[function](*values, **options)
        return _without_rule(function, values, options)


def ends(value: Any) -> Ends:
    """The least and the greatest that a value can be."""
    return (value.low, value.high) if isinstance(value, Bounded) else (value, value)


def bounded(low: Any, high: Any) -> Any:
    """A `Bounded`, or the plain value if all of it is known."""
    return low if low is high or everywhere(low == high) else Bounded(low, high)


def known(value: Any) -> Any:
    """A number where it is known and NaN elsewhere; a truth value only where it is shown."""
    if not isinstance(value, Bounded):
        return value
    if np.asarray(value.low).dtype == bool:
        return value.low
    return np.where(value.low == value.high, value.low, np.nan)


def is_inexact(value: Any) -> Any:
    """Where only bounds are known. An undefined value is not inexact."""
    low, high = ends(value)
    return np.less(low, high)


def unknown_where(mask: Any, value: Any) -> Any:
    """The value, but unbounded both ways where the mask is true."""
    if not np.any(mask):
        return value
    low, high = ends(value)
    return Bounded(np.where(mask, -np.inf, low)[()], np.where(mask, np.inf, high)[()])


def _as_plain(value: Any) -> Any:
    """A value for code that cannot carry bounds. See `CALCULATING`."""
    if not isinstance(value, Bounded):
        return value
    if CALCULATING.get() and np.any(is_inexact(value)):
        raise InexactError(NEEDS_EXACT_VALUE)
    return known(value)


def _without_rule(function: Callable[..., Any], values: Any, options: dict[str, Any]) -> Any:
    """Call one of numpy's functions for which there is no interval arithmetic."""
    if not CALCULATING.get():
        return NotImplemented

    def plain(argument: Any) -> Any:
        if isinstance(argument, list):
            return [plain(item) for item in argument]
        if isinstance(argument, tuple):
            return tuple(plain(item) for item in argument)
        return _as_plain(argument)

    return function(*plain(values), **{name: plain(option) for name, option in options.items()})


def everywhere(condition: Any) -> bool:
    """`np.all`, without its cost for a scalar."""
    return bool(condition.all() if isinstance(condition, np.ndarray) else condition)


def choose(condition: Any, first: Any, second: Any) -> Any:
    """`np.where` for plain values, but it may return `first` itself, and keeps scalars so."""
    if not isinstance(condition, np.ndarray):
        return first if condition else second
    if np.shape(first) == condition.shape and condition.all():
        return first
    return np.where(condition, first, second)


def _within(x: Ends, least: float, most: float) -> Ends:
    """The part of x that is in a function's domain. If none is, an end stays outside it."""
    return np.maximum(x[0], np.minimum(least, x[1])), np.minimum(x[1], np.maximum(most, x[0]))


def _rising(ufunc: np.ufunc, *domain: float) -> Callable[..., Ends]:
    """The rule for a function that rises with each argument."""
    if domain:
        return lambda x: _rising(ufunc)(_within(x, *domain))
    return lambda *values: (ufunc(*(v[0] for v in values)), ufunc(*(v[1] for v in values)))


def _hull(*corners: Any) -> Ends:
    return reduce(np.minimum, corners), reduce(np.maximum, corners)


def _is_positive_and_exact(x: Ends) -> bool:
    return x[0] is x[1] and everywhere(x[0] > 0)


def _multiply(x: Ends, y: Ends) -> Ends:
    if _is_positive_and_exact(y):
        return x[0] * y[0], x[1] * y[0]
    if _is_positive_and_exact(x):
        return x[0] * y[0], x[0] * y[1]
    # An infinite bound is never reached, so its product with zero is zero.
    return _hull(*(np.where((u == 0) | (v == 0), 0.0, u * v) for u in x for v in y))


def _reciprocal(x: Ends) -> Ends:
    low, high = np.divide(1.0, x[1]), np.divide(1.0, np.add(x[0], 0.0))
    across = np.less(x[0], 0) & np.greater(x[1], 0)
    to_zero = np.less(x[0], 0) & np.equal(x[1], 0)
    return np.where(across | to_zero, -np.inf, low), np.where(across, np.inf, high)


def _divide(x: Ends, y: Ends) -> Ends:
    if _is_positive_and_exact(y):
        return x[0] / y[0], x[1] / y[0]
    return _multiply(x, _reciprocal(y))


def _absolute(x: Ends) -> Ends:
    return np.maximum(np.maximum(x[0], -x[1]), 0.0), np.maximum(-x[0], x[1])


def _power(x: Ends, y: Ends) -> Ends:
    fraction = np.equal(*y) & np.not_equal(np.floor(y[0]), y[0])
    least = np.where(fraction, _within(x, 0.0, np.inf)[0], x[0])
    x = np.add(least, 0.0), np.add(x[1], 0.0)  # -0.0 becomes 0.0
    low, high = _hull(*(np.float_power(u, v) for u in x for v in y))
    # A base that crosses zero has an extreme, or a pole, between the corners.
    across = np.less(x[0], 0) & np.greater_equal(x[1], 0)
    pole = across & np.less(y[0], 0) | np.less(x[0], 0) & np.not_equal(*y)
    low = np.where(across & np.greater(y[0], 0), np.minimum(low, 0.0), low)
    return np.where(pole, -np.inf, low), np.where(pole, np.inf, high)


def _unless_exact(ufunc: np.ufunc, reach: float) -> Callable[..., Ends]:
    """The rule for a function that rises and falls: only its range is certain."""

    def rule(*values: Ends) -> Ends:
        exact = reduce(np.logical_and, (np.equal(*v) for v in values))
        value = ufunc(*(v[0] for v in values))
        return np.where(exact, value, -reach), np.where(exact, value, reach)

    return rule


def _compare(ufunc: np.ufunc) -> Callable[[Ends, Ends], Ends]:
    """The rule for `<` and `<=`."""
    return lambda x, y: (ufunc(x[1], y[0]), ufunc(x[0], y[1]))


def _equal(x: Ends, y: Ends) -> Ends:
    at_most = _compare(np.less_equal)
    return _rising(np.logical_and)(at_most(x, y), at_most(y, x))


def _not(x: Ends) -> Ends:
    return np.logical_not(x[1]), np.logical_not(x[0])


def _is_nan(x: Ends) -> Ends:
    undefined = np.isnan(x[0]) | np.isnan(x[1])
    return undefined, undefined


def _where(condition: Any, if_true: Any, if_false: Any) -> Bounded:
    """`np.where`. Where the condition is undecided, the bounds cover both branches."""
    (sure, possible), first, second = ends(condition), ends(if_true), ends(if_false)
    low, high = np.minimum(first[0], second[0]), np.maximum(first[1], second[1])
    if np.isnan(low).any():
        # If just one branch is undefined, the value is not shown to be undefined.
        one_undefined = np.isnan(first[0]) != np.isnan(second[0])
        low, high = np.where(one_undefined, -np.inf, low), np.where(one_undefined, np.inf, high)
    return Bounded(
        np.where(sure, first[0], np.where(possible, low, second[0])),
        np.where(sure, first[1], np.where(possible, high, second[1])),
    )


def _on_each_end(function: Callable[..., Any], value: Any, *more: Any, **options: Any) -> Any:
    """A reduction that rises with each element, such as a sum."""
    low, high = ends(value)
    return bounded(function(low, *more, **options), function(high, *more, **options))


def _product(value: Bounded, axis: int | None = None) -> Any:
    """`np.prod`, one factor at a time, since a factor may be of either sign."""
    if axis is None:
        lows, highs = np.ravel(value.low), np.ravel(value.high)
    else:
        lows, highs = np.moveaxis(value.low, axis, 0), np.moveaxis(value.high, axis, 0)
    product: Ends = (np.ones(lows.shape[1:]), np.ones(lows.shape[1:]))
    with np.errstate(all="ignore"):
        for factor in zip(lows, highs, strict=True):
            product = _multiply(product, factor)
    return bounded(*product)


_RISING = (
    *(np.add, np.positive, np.minimum, np.maximum, np.exp, np.expm1, np.arctan, np.sinh, np.tanh),
    *(np.arcsinh, np.radians, np.floor, np.ceil, np.sign),
    *(np.logical_and, np.logical_or, np.bitwise_and, np.bitwise_or),
)
_RULES: dict[np.ufunc, Callable[..., Ends]] = {
    **{ufunc: _rising(ufunc) for ufunc in _RISING},
    **{ufunc: _rising(ufunc, 0.0, np.inf) for ufunc in (np.log, np.sqrt)},
    **{ufunc: _unless_exact(ufunc, 1.0) for ufunc in (np.sin, np.cos)},
    **{ufunc: _unless_exact(ufunc, np.inf) for ufunc in (np.tan, np.cosh, np.arctan2)},
    np.log1p: _rising(np.log1p, -1.0, np.inf),
    np.arcsin: _rising(np.arcsin, -1.0, 1.0),
    np.arccosh: _rising(np.arccosh, 1.0, np.inf),
    np.arctanh: _rising(np.arctanh, -1.0, 1.0),
    np.arccos: lambda x: _rising(np.arccos, -1.0, 1.0)(x)[::-1],
    np.negative: lambda x: (-x[1], -x[0]),
    np.subtract: lambda x, y: (x[0] - y[1], x[1] - y[0]),
    np.multiply: _multiply,
    np.true_divide: _divide,
    np.power: _power,
    np.float_power: _power,
    np.absolute: _absolute,
    np.less: _compare(np.less),
    np.less_equal: _compare(np.less_equal),
    np.greater: lambda x, y: _compare(np.less)(y, x),
    np.greater_equal: lambda x, y: _compare(np.less_equal)(y, x),
    np.equal: _equal,
    np.not_equal: lambda x, y: _not(_equal(x, y)),
    np.logical_not: _not,
    np.invert: _not,
    np.isnan: _is_nan,
}
_FUNCTIONS: dict[Callable[..., Any], Callable[..., Any]] = {
    np.where: _where,
    np.prod: _product,
    **{
        function: partial(_on_each_end, function)
        for function in (np.sum, np.max, np.min, np.any, np.all)
    },
}
