# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Plane geometry of lines that are straight between their vertices. It knows nothing of soil."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Indices


class Line(NamedTuple):
    """A line on its own vertices, from left to right, with no vertical part."""

    x: Floats
    y: Floats

    def at(self, x: Floats) -> Floats:
        """Return its height at `x`."""
        return np.interp(x, self.x, self.y)


def find_crossings(x: Floats, gaps: Floats, tolerance: float) -> tuple[tuple[Indices, ...], Floats]:
    """Find where lines cross, which is where the vertical gap between them changes sign.

    Args:
        x: The positions of the vertices. It broadcasts to the shape of `gaps`.
        gaps: One line's height above another, with shape (..., vertices).
        tolerance: A gap no larger than this is a touch. It lies at a vertex, and is not reported.

    Returns:
        The index in `gaps` of the vertex before each crossing, as one array for each axis, and
        the x of each crossing.
    """
    above = gaps > tolerance
    below = gaps < -tolerance
    crosses = (above[..., :-1] & below[..., 1:]) | (below[..., :-1] & above[..., 1:])
    # This is np.nonzero(crosses), which is slower on an array of several axes.
    before = np.unravel_index(np.flatnonzero(crosses), crosses.shape)
    after = (*before[:-1], before[-1] + 1)

    x = np.broadcast_to(x, gaps.shape)
    width = x[after] - x[before]
    return before, x[before] + width * gaps[before] / (gaps[before] - gaps[after])


def main_vertices(x: Floats, lines: Floats, max_count: int, tolerance: float) -> Indices:
    """Choose the vertices that matter most to the shape of some lines, as Douglas and Peucker do.

    It starts with the two ends, and adds the vertex at which the simplified lines miss the true
    ones most, until it has `max_count` or none misses by more than `tolerance`.

    Args:
        x: The positions that all the lines share, with shape (vertices,).
        lines: Their heights, with shape (lines, vertices).
        max_count: The most vertices to keep.
        tolerance: The vertical miss that is allowed.
    """
    kept = np.array([0, len(x) - 1])
    while len(kept) < max_count:
        misses = [np.abs(line - np.interp(x, x[kept], line[kept])) for line in lines]
        worst_miss = np.max(misses, axis=0)
        if worst_miss.max() <= tolerance:
            break
        kept = np.union1d(kept, [worst_miss.argmax()])
    return kept


def lower_hull(x: Floats, y: Floats) -> Floats:
    """Lower the vertices of polylines as little as will make each concave upward, like a bowl.

    This is the lower convex hull: the shape of a string that is pulled tight under the vertices.
    `x`, `y` and the heights that are returned have shape (polylines, vertices), and x increases.
    """
    # With the vertices first, each step of the loop works on one contiguous block.
    x = x.T.copy()
    y = y.T.copy()

    # To find the hull's slope on a segment, take each vertex at or before the segment's start, and
    # the least slope from it to any vertex at or after the segment's end. The hull has the
    # greatest of those.
    slopes = np.full((len(x) - 1, x.shape[1]), -np.inf)
    for start in range(len(x) - 1):
        to_later_vertices = (y[start + 1 :] - y[start]) / (x[start + 1 :] - x[start])
        least_from_segment_on = np.minimum.accumulate(to_later_vertices[::-1])[::-1]
        slopes[start:] = np.maximum(slopes[start:], least_from_segment_on)

    rise_from_start = np.cumsum(slopes * np.diff(x, axis=0), axis=0)
    y[1:-1] = y[0] + rise_from_start[:-1]  # both ends keep their heights exactly
    return y.T


def nearest_point(line: Floats, point: Floats) -> Floats:
    """Return the point of a line, of shape (vertices, 2), that is nearest to `point`."""
    starts = line[:-1]
    segments = np.diff(line, axis=0)
    # Drop a perpendicular on each segment, and keep its foot between the segment's ends.
    share = np.sum((point - starts) * segments, axis=1) / np.sum(segments**2, axis=1)
    feet = starts + share.clip(0, 1)[:, np.newaxis] * segments
    distances = np.hypot(feet[:, 0] - point[0], feet[:, 1] - point[1])
    return feet[distances.argmin()]
