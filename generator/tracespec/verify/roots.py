"""Find where a function of one input is zero, as a decimal that a user could type."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

_MOST_STEPS = 60


class Point(NamedTuple):
    """A value of the input, and that of the function there."""

    x: float
    height: float


def find_roots(function: Callable[[float], float], grid: Sequence[float]) -> Iterator[float]:
    """The points of a grid that are roots, and one root wherever the sign changes between two."""
    points = [Point(float(x), function(x)) for x in grid]
    for point in points:
        if point.height == 0:
            yield point.x
    for left, right in pairwise(points):
        if have_opposite_signs(left.height, right.height):
            root = root_between(function, left, right)
            if math.isfinite(root):
                yield float(f"{root:.15g}")  # so that 0.30000000000000004 becomes 0.3


def have_opposite_signs(a: float, b: float) -> bool:
    return a < 0 < b or b < 0 < a


def root_between(
    function: Callable[[float], float], older: Point, newer: Point, steps: int = _MOST_STEPS
) -> float:
    """False position. The height of an end that stays is halved, so that both ends close in."""
    for _ in range(steps):
        # A step from the end that is nearer to the root keeps the digits of a root near that end.
        near, far = sorted((older, newer), key=lambda point: abs(point.height))
        x = near.x + (far.x - near.x) * (near.height / (near.height - far.height))
        if x in (older.x, newer.x) or not math.isfinite(x):
            break
        height = function(x)
        if height == 0:
            break
        crossed_zero = have_opposite_signs(height, newer.height)
        older = newer if crossed_zero else Point(older.x, older.height / 2)
        newer = Point(x, height)
    return x
