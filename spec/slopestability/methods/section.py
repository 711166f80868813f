"""The cross-section: all its lines on one grid, in coordinates that start at its corner."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tracespec.runtime.v1 import InputError

Array = NDArray[Any]

LEAN = 1e-8
"""A vertical face is the limit of a steep one. It leans by this share of the section's width."""


@dataclass(frozen=True)
class Section:
    """Between two neighbouring `x`, every line is straight and no two of them cross."""

    origin: Array
    x: Array
    lines: Array
    """One row for each layer's top, clipped to those above it, then one for the water table."""
    along: Array
    """The distance along the ground, which tells the points of a vertical face apart."""
    plumb: Array
    """`x` as it was given, before the vertical faces were made to lean."""
    loads: Array
    """The two edges of each surface load."""
    dry: bool
    """If there is no water table, a line far below any surface stands for it."""

    @property
    def ground(self) -> Array:
        return self.lines[0]

    @property
    def tolerance(self) -> float:
        """Two heights that differ by less than this are the same."""
        return 1e-9 * float(self.along[-1])

    def heights(self, x: Array) -> Array:
        """Every line at `x`, along a new first axis."""
        left = np.searchsorted(self.x[1:-1], x, side="right")
        share = (x - self.x[left]) / (self.x[left + 1] - self.x[left])
        start = self.lines.take(left, axis=1)
        return start + share * (self.lines.take(left + 1, axis=1) - start)

    def point(self, along: Array) -> tuple[Array, Array]:
        """The point at a distance along the ground."""
        return np.interp(along, self.along, self.x), np.interp(along, self.along, self.ground)

    def thinned(self, most: int) -> Section:
        """A likeness with fewer vertices, for the first stages of a search."""
        if len(self.x) <= most:
            return self
        kept = corners(self.x, self.lines, most, 1e-3 * np.ptp(self.ground))
        kept = np.union1d(kept, np.searchsorted(self.x[:-1], self.loads))
        columns = {
            name: getattr(self, name)[..., kept] for name in ("x", "lines", "along", "plumb")
        }
        return replace(self, **columns)


def section_of(layers: Any, water_table: Array | None, surface_loads: Any) -> Section:
    """Put the given lines on one grid."""
    origin = layers.top[0].min(axis=0)
    dry = layers.top[0][[0, -1]] - [0, 1e3 * np.ptp(layers.top[0], axis=0).sum()]
    given = [line - origin for line in (*layers.top, dry if water_table is None else water_table)]
    width, rise = given[0][-1, 0], np.ptp(given[0][:, 1])
    *tops, water = [_leaning(line, LEAN * width / (rise or width)) for line in given]
    loads = np.empty((0, 2))
    if surface_loads:
        loads = np.hstack([surface_loads.x_start, surface_loads.x_end]) - origin[0]
    x = np.concatenate([loads.ravel(), *(line[0] for line in (*tops, water))])
    x, tolerance = np.unique(x.clip(*tops[0][0][[0, -1]])), 1e-9 * width
    ceiling = tops[0]
    for top in tops[1:]:
        x = _with_crossings(x, [np.interp(x, *top) - np.interp(x, *ceiling)], tolerance, len(given))
        ceiling = x, np.minimum(np.interp(x, *top), np.interp(x, *ceiling))
    clipped = np.minimum.accumulate([np.interp(x, *top) for top in tops])
    x = _with_crossings(x, clipped - np.interp(x, *water), tolerance, len(given))
    lines = np.array([np.interp(x, *line) for line in (*tops, water)])
    np.minimum.accumulate(lines[:-1], out=lines[:-1])
    along = np.r_[0, np.hypot(np.diff(x), np.diff(lines[0])).cumsum()]
    plumb = np.interp(x, tops[0][0], given[0][:, 0])
    return Section(origin, x, lines, along, plumb, loads, water_table is None)


def _leaning(line: Array, lean: float) -> tuple[Array, Array]:
    """Each line that follows a face leans alike, so the layers keep their places on it."""
    x, y = line.T
    face = np.where(np.diff(x) == 0, np.sign(np.diff(y)), 0)
    way = np.sign(np.r_[0, face] + np.r_[face, 0])
    return np.maximum.accumulate(x + way * lean * y), y


def _with_crossings(x: Array, gaps: Any, tolerance: float, lines: int) -> Array:
    x = np.union1d(x, crossings(x, np.asarray(gaps), tolerance)[1])
    if len(x) * lines > 20_000_000:
        raise InputError(f"The lines have {len(x):,} vertices and crossings. Smooth them.")
    return x


def crossings(x: Array, gaps: Array, tolerance: float) -> tuple[tuple[Array, ...], Array]:
    """Where gaps change sign along their last axis: the index just before, and the `x`."""
    over, under = gaps > tolerance, gaps < -tolerance
    changes = over[..., :-1] & under[..., 1:] | under[..., :-1] & over[..., 1:]
    before = np.unravel_index(np.flatnonzero(changes), changes.shape)
    after, x = (*before[:-1], before[-1] + 1), np.broadcast_to(x, gaps.shape)
    return before, x[before] + (x[after] - x[before]) * gaps[before] / (gaps[before] - gaps[after])


def corners(x: Array, lines: Array, most: int, tolerance: float) -> Array:
    """The vertices that matter most to the lines' shapes, found by splitting at the worst miss."""
    kept = np.array([0, len(x) - 1])
    while len(kept) < most:
        miss = np.max([np.abs(line - np.interp(x, x[kept], line[kept])) for line in lines], axis=0)
        if miss.max() <= tolerance:
            break
        kept = np.union1d(kept, [miss.argmax()])
    return kept
