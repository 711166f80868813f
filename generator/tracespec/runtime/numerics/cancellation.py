"""Differences that would cancel in floating point, worked out so that they keep their digits.

Each function gives the plain formula's value, except near where that cancels. So it has the plain
formula's domain, its overflows and, for a value that is only bounded, its bounds. Of a
function of a coordinate it is the plain formula, which has no seam.
"""

from __future__ import annotations

import numpy as np

from .arrays import Mask, Real
from .bounds import Bounded, MaybeBounded, ends, is_inexact
from .lazy import Lazy

_NEAR = 0.5
"""A plain formula whose result is further from zero than this has lost a bit or two at most."""


@np.errstate(all="ignore")
def log_ratio(a: MaybeBounded, b: MaybeBounded, gap: MaybeBounded | None = None) -> MaybeBounded:
    """`log(a / b)`. `gap` is `a - b`, if the caller has that to more digits."""
    plain = np.log(np.divide(a, b))
    if isinstance(plain, Lazy):
        return plain
    if gap is None:
        gap = a - b
    careful = np.log1p(np.divide(_low(gap), _low(b)))
    return _careful_where(np.abs(_low(plain)) < _NEAR, careful, plain)


@np.errstate(all="ignore")
def log_difference(a: MaybeBounded, b: MaybeBounded) -> MaybeBounded:
    """`log(a) - log(b)`. Unlike `log_ratio`, it is undefined for two negative numbers."""
    plain = np.log(a) - np.log(b)
    if isinstance(plain, Lazy):
        return plain
    careful = _low(log_ratio(_low(a), _low(b)))
    # Beyond this size the ratio itself may overflow or underflow.
    return _careful_where(np.abs(_low(plain)) < 700, careful, plain)


@np.errstate(all="ignore")
def exp_difference(
    a: MaybeBounded, b: MaybeBounded, gap: MaybeBounded | None = None
) -> MaybeBounded:
    """`exp(a) - exp(b)`. `gap` is `a - b`, if the caller has that to more digits."""
    plain = np.exp(a) - np.exp(b)
    if isinstance(plain, Lazy):
        return plain
    if gap is None:
        gap = a - b
    careful = np.exp(_low(b)) * np.expm1(_low(gap))
    return _careful_where(np.abs(_low(gap)) < _NEAR, careful, plain)


@np.errstate(all="ignore")
def pow1pm1(x: MaybeBounded, n: MaybeBounded) -> MaybeBounded:
    """`(1 + x) ** n - 1`, named as `log1p` and `expm1` are."""
    plain = np.float_power(1 + x, n) - 1
    if isinstance(x, Lazy) or isinstance(n, Lazy):
        return plain
    x, n = _low(x), _low(n)
    careful = np.expm1(n * np.log1p(x))
    cancels = np.abs(_low(plain)) < 1 / 16  # further out, an exact power such as 1.25 stays exact
    # A great power multiplies what adding 1 has rounded off a small x, so that counts as well.
    is_rounded_off = (np.abs(x) < _NEAR) & ((1 + x) - 1 != x)
    return _careful_where(cancels | is_rounded_off, careful, plain)


def _low(value: MaybeBounded) -> Real:
    """The value where it is known. Elsewhere `_careful_where` does not use what comes of it."""
    return ends(value).low


def _careful_where(cancels: Mask, careful: Real, plain: MaybeBounded) -> MaybeBounded:
    """The careful value where the plain one cancels and is not merely bounded."""
    is_better = cancels & np.isfinite(careful)
    if isinstance(plain, Bounded):
        return np.where(is_better & ~is_inexact(plain), careful, plain)
    return np.where(is_better, careful, plain)[()]  # a scalar, for an array of no dimensions
