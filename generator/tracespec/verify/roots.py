"""Find where a function of one input is zero, as a decimal that a user could type."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpmath import mp, mpf

_MOST_STEPS = 60


class _Point(NamedTuple):
    x: mpf
    height: mpf


def find_roots(function: Callable[[float], mpf], grid: Sequence[float]) -> Iterator[float]:
    """The points of a grid that are roots, and one root wherever the sign changes between two."""
    points = [_Point(_as_typed(x), function(x)) for x in grid]
    for point in points:
        if point.height == 0:
            yield float(point.x)
    for left, right in pairwise(points):
        if left.height * right.height < 0:
            root = _illinois(function, left, right)
            if mp.isfinite(root):
                yield float(f"{float(root):.15g}")  # so that 0.30000000000000004 becomes 0.3


def _illinois(function: Callable[[float], mpf], older: _Point, newer: _Point) -> mpf:
    """False position. The height of an end that stays is halved, so that both ends close in."""
    for _ in range(_MOST_STEPS):
        rise = newer.height - older.height
        x = _as_typed((older.x * newer.height - newer.x * older.height) / rise)
        if x in (older.x, newer.x) or not mp.isfinite(x):
            break
        height = function(float(x))
        if height == 0:
            break
        crossed_zero = height * newer.height < 0
        older = newer if crossed_zero else _Point(older.x, older.height / 2)
        newer = _Point(x, height)
    return x


def _as_typed(number: mpf | float) -> mpf:
    """The shortest decimal that gives the same double. Inputs are read as such decimals."""
    return mpf(repr(float(number)))
