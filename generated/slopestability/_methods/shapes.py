# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""The variables of a search, and the surfaces that they stand for.

A point has: the layer whose floor the surface may ride but not pass; the distances along the
ground to its exit and its entry; and then its shape. For a polyline that is how far each inner
vertex is from the exit toward the entry, as a share, then how deep each is under the chord, in
chords. For a circle it is half the angle of the arc.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .section import Array
from .slicing import Problem, Surfaces, arcs

_LEAST_WIDTH = 0.004
"""Of a polyline's segment, as a share of its span. Two bends cannot then pass for one."""


@dataclass(frozen=True)
class Region:
    """Where a search may go, in the section's coordinates."""

    ends: Array
    """The range of the exit, then of the entry, as distances along the ground."""
    y: Array
    marks: Array
    """Where an end is apt to be: corners, outcrops and the edges of loads, along the ground."""
    height: float


@dataclass(frozen=True)
class Shapes:
    """The surfaces of one stage of a search."""

    problem: Problem
    region: Region
    pull: float
    """An end moves to a mark, and a vertex to a floor, within this share of the chord."""
    vertices: int
    """0 for circles."""

    def chord(self, points: Array) -> tuple[Array, Array, Array, Array]:
        """Two columns each of distance along the ground, x and y; and the chord's length."""
        along, marks = points[:, 1:3], self.region.marks
        nearest = marks[np.searchsorted((marks[1:] + marks[:-1]) / 2, along)]
        along = np.where(abs(nearest - along) < self.pull * abs(np.diff(along)), nearest, along)
        along = along.clip(*self.region.ends.T)
        x, y = self.problem.section.point(along)
        return along, x, y, np.hypot(np.diff(x), np.diff(y))

    def outside(self, points: Array) -> Array:
        """Whether the chord is too short, too steep, uphill or out of bounds, and by how much."""
        _, x, y, length = self.chord(points)
        (low, high), slack = self.region.y, self.problem.section.tolerance
        short = np.maximum(0.002 * self.region.height, 0.1 * length) - abs(np.diff(x))
        breach = np.hstack([short, -np.diff(y) - slack / 2, low - y - slack, y - high - slack])
        if not self.vertices:
            centre_x, centre_y, radius = self._circles(points).T
            passes = (centre_x - x[:, 0]) * (centre_x - x[:, 1]) < 0
            breach = np.c_[breach, np.where(passes, low - (centre_y - radius), 0)]
        return np.nan_to_num(np.maximum(breach, 0).sum(axis=1) / self.region.height, nan=1.0)

    def build(self, points: Array) -> Surfaces:
        _, ends, _, _ = self.chord(points)
        facing = np.sign(ends[:, 1] - ends[:, 0])
        if not self.vertices:
            return arcs(self.problem, self._circles(points), np.sort(ends), facing)
        x, y = (np.where(facing[:, None] > 0, v, v[:, ::-1]) for v in self._polylines(points))
        return Surfaces(self.problem, x, y, facing)

    def floors(self, points: Array, x: Array) -> tuple[Array, Array]:
        """The floor of every layer at `x`, and that of each point's own.

        They are raised a little, so that a rounded copy of a surface still clears them.
        """
        every = self.problem.section.heights(x)[1:] + 2e-5 * self.region.height
        every[-1] = -np.inf
        return every, every[points[:, 0].astype(int), np.arange(len(points))]

    def _polylines(self, points: Array) -> tuple[Array, Array]:
        """The vertices from the exit: lifted to the floor, then lowered to be concave."""
        _, ends_x, ends_y, length = self.chord(points)
        rows, count = np.arange(len(points))[:, np.newaxis], (points.shape[1] + 1) // 2
        order = 3 + np.argsort(points[:, 3 : count + 1])
        share, depth = np.zeros((2, len(points), count))
        share[:, 1:-1], share[:, -1] = points[rows, order], 1
        depth[:, 1:-1] = points[rows, order + count - 2]
        least = _LEAST_WIDTH * np.arange(count)
        share = np.maximum.accumulate((share - least).clip(0, 1 - least[-1]), axis=1) + least
        x = ends_x[:, :1] + share * np.diff(ends_x)
        y = ends_y[:, :1] + share * np.diff(ends_y) - depth * length
        every, own = self.floors(points, x)
        nearest = np.take_along_axis(every, abs(every - y).argmin(axis=0)[np.newaxis], 0)[0]
        y = np.where(abs(nearest - y) < self.pull * length, nearest, y)
        y = np.maximum(y, np.maximum(own, self.region.y[0]))
        x[:, -1], y[:, 0], y[:, -1] = ends_x[:, 1], *ends_y.T
        return x, _lower_hull(share.T.copy(), y.T.copy()).T

    def _circles(self, points: Array) -> Array:
        """The centre and radius of each arc, flattened if need be to clear the floor."""
        _, x, y, length = self.chord(points)
        dx, dy = np.diff(x), np.diff(y)
        under = x[:, :1] + dx * np.linspace(0.02, 0.98, 49)
        floor = self.floors(points, under)[1]
        seen = [np.arctan2(floor - y[:, [end]], abs(under - x[:, [end]])) for end in (0, 1)]
        through = -seen[0] - seen[1]  # the half angle of the arc through each point of the floor
        most = np.where((through > 0) & np.isfinite(floor), through, np.inf).min(axis=1)
        most = np.minimum(most[:, np.newaxis], 1.55 - np.arctan2(dy, abs(dx)))
        angle = np.maximum(np.minimum(points[:, 3:], most), 0.005)
        away = np.sign(dx) / (2 * np.tan(angle))
        centre = x[:, :1] + dx / 2 - dy * away, y[:, :1] + dy / 2 + dx * away
        return np.hstack([*centre, length / (2 * np.sin(angle))])

    def refined(self, vertices: int, step: float, points: Array) -> tuple[Array, Array]:
        """The same surfaces with the next stage's count of vertices, and their first steps."""
        along, ends_x, ends_y, length = self.chord(points)
        if self.vertices:
            x, y = self._polylines(points)
            share = (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
            depth = (ends_y[:, :1] + share * np.diff(ends_y) - y) / length
            inner, rows = vertices - 2, []
            for old, deep in zip(share, depth, strict=True):
                new = _respaced(old, deep, vertices)[1:-1]
                rows.append(np.r_[new, np.interp(new, old, deep)])
            shape = np.array(rows)
        else:
            shape, inner = np.arcsin(length / (2 * self._circles(points)[:, 2:])), 0
        free = 2 + shape.shape[1]
        steps = np.zeros((len(points), 1 + free, free))
        steps[:, 1, 0] = steps[:, 2, 1] = np.minimum(length, 1.5 * abs(np.diff(ends_x)))[:, 0]
        if not inner:
            steps[:, 3, 2] = 2
            return np.hstack([points[:, :1], along, shape]), steps * step
        # The vertices move in waves, the long ones most, so that a step leaves a surface smooth.
        wave = np.arange(1, inner + 1)
        waves = np.sin(np.pi * np.outer(wave, wave) / (inner + 1)) / wave
        sag = np.maximum(shape[:, inner:].max(axis=1), 0.03)[:, np.newaxis, np.newaxis]
        steps[:, 3 : 3 + inner, 2 : 2 + inner] = waves
        steps[:, 3 + inner :, 2 + inner :] = 3 * sag * waves
        return np.hstack([points[:, :1], along, shape]), steps * step

    def alike(self, points: Array) -> Callable[[int], Array]:
        """Two surfaces fail in the same way if their ends are near and they ride the same floor."""
        surfaces = self.build(points)
        _, x, y, length = self.chord(points)
        clearance = (surfaces.y - self.floors(points, surfaces.x)[1])[:, 1:-1].min(axis=1)
        ridden = np.where(abs(clearance) < 2e-3 * length[:, 0], points[:, 0], -1)

        def like(row: int) -> Array:
            near = np.hypot(x - x[row], y - y[row]).max(axis=1) < 0.25 * length[row]
            return near & (ridden == ridden[row])

        return like


def _respaced(share: Array, depth: Array, count: int) -> Array:
    """Where `count` vertices are of most use on a polyline.

    Each segment is halved while there are vertices to add. After that, those which idle on a
    straight stretch move beside the sharpest bends, to round them.
    """
    if count > len(share) or count <= 4:
        return np.interp(np.linspace(0, len(share) - 1, count), np.arange(len(share)), share)
    bend = -np.diff(np.arctan2(np.diff(depth), np.diff(share)))
    idle = np.r_[False, bend < 0.005, False]
    kept = share[~idle]
    reach = np.minimum(np.diff(kept), 0.2) / 3
    beside = np.c_[kept[1:-1] - reach[:-1], kept[1:-1] + reach[1:]]
    spare = np.r_[beside[np.argsort(-bend[~idle[1:-1]])].ravel(), share[idle]]
    return np.sort(np.r_[kept, spare[: idle.sum()]])


def _lower_hull(x: Array, y: Array) -> Array:
    """The highest concave line under the points of each column."""
    slopes = np.full((len(x) - 1, x.shape[1]), -np.inf)
    for start in range(len(x) - 1):
        chords = (y[start + 1 :] - y[start]) / (x[start + 1 :] - x[start])
        slopes[start:] = np.maximum(slopes[start:], np.minimum.accumulate(chords[::-1])[::-1])
    y[1:-1] = y[0] + np.cumsum(slopes * np.diff(x, axis=0), axis=0)[:-1]
    return y
