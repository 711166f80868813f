"""Polynomials as lists of coefficients, the constant first, and their real roots.

A coefficient is a float or an array, so the same code serves one case at the speed of Python's
own arithmetic and many cases at that of numpy.
"""

from __future__ import annotations

from typing import Any

import numpy as np

Polynomial = list[Any]

_ROUNDING = 2.0**-48
_NEWTON_STEPS = 40
"""After this many steps only bisection is used, which cannot fail."""
_STEPS = 100
_FEW = 32
"""Up to this many polynomials, a loop finds roots sooner than array code."""


def value(p: Polynomial, t: Any) -> Any:
    """p(t)."""
    total = p[-1]
    for coefficient in p[-2::-1]:
        total = total * t + coefficient
    return total


def noise(p: Polynomial, width: Any) -> Any:
    """A value of p on [0, width] that is smaller than this may be rounding error alone."""
    return _ROUNDING * value([abs(c) for c in p], width)


def shifted(p: Polynomial, by: Any) -> Polynomial:
    """The coefficients of p(t + by)."""
    p = list(p)
    for low in range(len(p) - 1):
        for power in range(len(p) - 2, low - 1, -1):
            p[power] = p[power] + by * p[power + 1]
    return p


def derivative(p: Polynomial) -> Polynomial:
    """dp/dt."""
    return [power * p[power] for power in range(1, len(p))] or [0.0]


def antiderivative(p: Polynomial) -> Polynomial:
    """The integral of p from 0 to t."""
    return [0.0, *(c / power for power, c in enumerate(p, start=1))]


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    """p + q."""
    return [a + b for a, b in zip(p, q, strict=False)] + p[len(q) :] + q[len(p) :]


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    """p q."""
    product = [0.0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for power, b in enumerate(q, start=i):
            product[power] = product[power] + a * b
    return product


def roots(p: list[float], width: float) -> list[float]:
    """The roots of one polynomial in (0, width], in order.

    It is monotonic between the roots of its derivative, so each such interval holds at most
    one. A multiple root is found as the simple root of a derivative, and so to full precision.
    """
    if len(p) < 2:
        return []
    slope, small, found = derivative(p), noise(p, width), []
    low, at_low = 0.0, p[0]
    for high in (*roots(slope, width), width):
        at_high = value(p, high)
        if abs(at_high) <= small:
            found.append(high)
        elif abs(at_low) > small and (at_low < 0) != (at_high < 0):
            t = low + (high - low) * at_low / (at_low - at_high)
            below, above = (low, high) if at_low < 0 else (high, low)
            found.append(_root(p, slope, t, below, above, small))
        low, at_low = high, at_high
    return found


def _root(p: Any, slope: Any, t: float, below: float, above: float, small: float) -> float:
    """Newton's method from `t`, kept between a point where p < 0 and one where p > 0."""
    for step in range(_STEPS):
        residual = value(p, t)
        below, above = (t, above) if residual < 0 else (below, t)
        better = t - residual / (value(slope, t) or np.nan)
        inside = below < better < above or above < better < below
        if not abs(residual) > small:
            return better if inside else t
        t = better if inside and step < _NEWTON_STEPS else (below + above) / 2
    return t


def many_roots(p: np.ndarray, width: np.ndarray) -> np.ndarray:
    """`roots` of each column of coefficients. A column with fewer is filled up with zeros."""
    found = np.zeros((len(p) - 1, len(width)))
    if len(width) <= _FEW or len(p) < 2:
        for case, each in enumerate(p.T.tolist() if len(p) > 1 else ()):
            own = sorted(set(roots(each, float(width[case]))))[: len(found)]
            found[: len(own), case] = own
        return found
    turns = np.maximum.accumulate(many_roots(np.array(derivative(list(p))), width))
    bounds = np.vstack([np.zeros_like(width), turns, width])
    values, small = value(list(p), bounds), noise(list(p), width)
    signs = np.sign(values) * (np.abs(values) > small)
    found = np.where(signs[1:] == 0, bounds[1:], 0.0)
    row, column = np.nonzero(signs[:-1] * signs[1:] < 0)
    low, high = bounds[row, column], bounds[row + 1, column]
    at_low, at_high = values[row, column], values[row + 1, column]
    t = low + (high - low) * at_low / (at_low - at_high)
    below, above = np.where(at_low < 0, (low, high), (high, low))
    found[row, column] = _many_root(p[:, column], t, below, above, small[column])
    return found


def _many_root(p: Any, t: Any, below: Any, above: Any, small: Any) -> np.ndarray:
    """`_root` of each column. One that has converged drops out."""
    found, left = t.copy(), np.arange(len(t))
    for step in range(_STEPS):
        residual = value(list(p), t)
        below, above = np.where(residual < 0, (t, above), (below, t))
        with np.errstate(all="ignore"):
            better = t - residual / value(derivative(list(p)), t)
            inside = np.sign(better - below) * np.sign(above - better) > 0
        found[left] = np.where(inside, better, t)
        going = np.flatnonzero(np.abs(residual) > small)
        if not len(going):
            break
        t = np.where(inside & (step < _NEWTON_STEPS), better, (below + above) / 2)
        p, t, below, above, small, left = (a[..., going] for a in (p, t, below, above, small, left))
    return found
