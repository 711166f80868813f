# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""The cross-section: the ground, the layers and the water table on one grid of x, and the loads.

The section's coordinates start at the ground's left edge and its lowest point, so that survey
coordinates in the millions cost no precision.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tracespec.runtime.v1 import InputError

from .arrays import Floats
from .inputs import Layers, LineLoads, SurfaceLoads, with_true_verticals
from .lines import Line, find_crossings, main_vertices
from .loads import Strips

LEAN = 1e-8
"""A vertical face is made to lean by at most this share of the section's width. Every line then
has one height at each x, and a face needs no treatment of its own."""

_ROUNDING = 1e-9
"""A difference under this share of the section's size is taken for rounding."""
_SIMPLIFYING_TOLERANCE = 1e-3
"""A simplified section that is right to this share of the slope's height needs no more vertices."""
_DRY_DEPTH = 1e3
"""In a dry section the water table is put this many times the section's width plus height under
the ground, where no slip surface reaches."""
_MAX_HEIGHTS = 20_000_000
"""The limit on the number of lines times the number of grid points. So many heights take 160 MB."""
_RELIEF_OF_LEVEL_GROUND = 0.25
"""Level ground has no height to scale a search by. This share of its width stands for it."""
_MAX_LOAD_MARKS = 40
"""Of more edges of loads than this, a search starts from only those that matter most."""
_BEHIND_FACE = 1e-6
"""A line load on the edge of a vertical face is put this share of the width behind it."""


class Section(NamedTuple):
    """All the lines on one grid. Between two grid points each is straight, and no two cross."""

    origin: Floats
    """The user's x and y of the point that is (0, 0) here."""
    x: Floats
    """The grid, which increases strictly. Shape (grid,)."""
    lines: Floats
    """The height of each layer's top, clipped to those above it, and last of the water table.
    Shape (layers + 1, grid)."""
    distance: Floats
    """The distance along the ground from its left edge. Unlike x, it tells the points of a
    vertical face apart. Shape (grid,)."""
    upright_x: Floats
    """The grid as it would be if vertical faces did not lean. Shape (grid,)."""
    surface_loads: Strips
    """Where each surface load lies."""
    line_loads: Strips
    """Where each line load lies, as a strip that is only as wide as rounding."""
    load_marks: Floats
    """The x of the loads' edges or, if there are many, of those that matter most."""
    bedrock: Line | None
    """It is not on the grid, so that it adds no slice to a surface that stays above it."""
    datums: Floats
    """For each layer, the height from which its cohesion rises, or NaN if that is its top."""
    relief: float
    """The height of the ground from its lowest point to its highest, or if it is level a share of
    its width. It sets the scale of a search."""
    is_dry: bool
    """Whether the user gave no water table. A line far below the ground then stands for it."""

    @property
    def ground(self) -> Floats:
        """The height of the ground. Shape (grid,)."""
        return self.lines[0]

    @property
    def tops(self) -> Floats:
        """The height of each layer's top, of which the first is the ground: (layers, grid)."""
        return self.lines[:-1]

    @property
    def water_table(self) -> Floats:
        """The height of the water table. Shape (grid,)."""
        return self.lines[-1]

    @property
    def tolerance(self) -> float:
        """Two heights that differ by less than this are the same."""
        return _ROUNDING * float(self.distance[-1])

    def lines_at(self, x: Floats) -> Floats:
        """Return the height of every line at `x`, with shape (layers + 1, *x.shape)."""
        # One search of the grid serves all the lines, where np.interp would search for each.
        left = np.searchsorted(self.x[1:-1], x, side="right")
        share = (x - self.x[left]) / (self.x[left + 1] - self.x[left])
        left_heights = self.lines.take(left, axis=1)
        return left_heights + share * (self.lines.take(left + 1, axis=1) - left_heights)

    def ground_at(self, x: Floats) -> Floats:
        """Return the height of the ground at `x`."""
        return np.interp(x, self.x, self.ground)

    def ground_point(self, distance: Floats) -> tuple[Floats, Floats]:
        """Return the x and the y of the points at some distances along the ground."""
        x = np.interp(distance, self.distance, self.x)
        y = np.interp(distance, self.distance, self.ground)
        return x, y

    def simplified(self, max_vertices: int) -> Section:
        """Return an approximation with at most `max_vertices`, besides the load marks.

        A section that has no more than that is returned itself.
        """
        bedrock = self.bedrock
        tolerance = _SIMPLIFYING_TOLERANCE * np.ptp(self.ground)
        if bedrock is not None and len(bedrock.x) > max_vertices:
            bedrock = _simplified_from_above(bedrock, max_vertices, tolerance)
        has_many_loads = len(self.surface_loads.knots) + len(self.line_loads) > _MAX_LOAD_MARKS
        if len(self.x) <= max_vertices and not has_many_loads and bedrock is self.bedrock:
            return self

        shape_vertices = main_vertices(self.x, self.lines, max_vertices, tolerance)
        kept = np.union1d(shape_vertices, np.searchsorted(self.x[:-1], self.load_marks))
        # Distances are kept, not measured again, so each means the same place in both sections.
        return self._replace(
            x=self.x[kept],
            lines=self.lines[:, kept],
            distance=self.distance[kept],
            upright_x=self.upright_x[kept],
            bedrock=bedrock,
        )


def _simplified_from_above(line: Line, max_vertices: int, tolerance: float) -> Line:
    """Return a line of fewer vertices that is nowhere under this one."""
    kept = main_vertices(line.x, line.y[np.newaxis], max_vertices, tolerance)
    simple = Line(line.x[kept], line.y[kept])
    return Line(simple.x, simple.y + (line.y - simple.at(line.x)).max())


def build_section(
    layers: Layers,
    water_table: Floats | None,
    bedrock: Floats | None,
    surface_loads: SurfaceLoads,
    line_loads: LineLoads,
) -> Section:
    """Move the user's lines to the section's coordinates, and put them on one grid."""
    origin = layers.top[0].min(axis=0)
    upright_ground = with_true_verticals(layers.top[0]) - origin
    width = upright_ground[-1, 0]
    height = np.ptp(upright_ground[:, 1])
    # In x for each unit of y, so that the highest ground shifts by LEAN times the width.
    lean = LEAN * width / (height if height > 0 else width)

    is_dry = water_table is None
    if water_table is None:
        water_table = _line_far_below(layers.top[0])
    tops = [_lean_faces(with_true_verticals(top) - origin, lean) for top in layers.top]
    water = _lean_faces(with_true_verticals(water_table) - origin, lean)
    rock = None if bedrock is None else _lean_faces(with_true_verticals(bedrock) - origin, lean)

    tolerance = _ROUNDING * width
    strips = Strips(np.hstack([surface_loads.x_start, surface_loads.x_end]) - origin[0])
    line_x = _behind_faces(line_loads.x[:, 0] - origin[0], upright_ground)
    narrow_strips = Strips(line_x[:, np.newaxis] + [-tolerance, tolerance])
    load_x = np.union1d(strips.knots, line_x).clip(tops[0].x[0], tops[0].x[-1])

    x = _common_grid(tops, water, load_x, tolerance)
    lines = np.vstack([_clipped_tops(tops, x), water.at(x)])
    ground_lengths = np.hypot(np.diff(x), np.diff(lines[0]))
    load_so_far = strips.running_total(surface_loads.pressure[:, 0], x)
    load_so_far += narrow_strips.running_total(line_loads.force[:, 0] / (2 * tolerance), x)
    return Section(
        origin=origin,
        x=x,
        lines=lines,
        distance=np.concatenate([[0.0], ground_lengths.cumsum()]),
        upright_x=np.interp(x, tops[0].x, upright_ground[:, 0]),
        surface_loads=strips,
        line_loads=narrow_strips,
        load_marks=_load_marks(load_x, x, load_so_far),
        bedrock=rock,
        datums=layers.cohesion_datum[:, 0] - origin[1],
        relief=float(height if height > tolerance else _RELIEF_OF_LEVEL_GROUND * width),
        is_dry=is_dry,
    )


def _behind_faces(x: Floats, ground: Floats) -> Floats:
    """Move each x that is that of a vertical face onto the ground at the top of that face."""
    runs, rises = np.diff(ground, axis=0).T
    is_face = (runs == 0) & (rises != 0)
    toward_top = dict(zip(ground[1:, 0][is_face], np.sign(rises[is_face]), strict=True))
    directions = np.array([toward_top.get(position, 0.0) for position in x])
    return x + directions * _BEHIND_FACE * ground[-1, 0]


def _load_marks(load_x: Floats, grid: Floats, load_so_far: Floats) -> Floats:
    """Return `load_x` or, if that is long, where the running total of the load bends most."""
    if len(load_x) <= _MAX_LOAD_MARKS:
        return load_x
    tolerance = _ROUNDING * load_so_far[-1]
    return grid[main_vertices(grid, load_so_far[np.newaxis], _MAX_LOAD_MARKS, tolerance)]


def _line_far_below(ground: Floats) -> Floats:
    """Return a straight line that spans the ground, deeper than any slip surface."""
    width_plus_height = np.ptp(ground, axis=0).sum()
    return ground[[0, -1]] - [0, _DRY_DEPTH * width_plus_height]


def _lean_faces(line: Floats, lean: float) -> Line:
    """Tilt each vertical face of a line back into the slope, by `lean` in x for each unit of y.

    A vertex's shift depends on its height alone. So all the lines that follow one face lean
    alike, and the layers keep their places on it.
    """
    x, y = line.T
    # For each segment: 1 on a face that rises toward +x, -1 on one that falls, otherwise 0.
    face_direction = np.where(np.diff(x) == 0, np.sign(np.diff(y)), 0)
    face_before = np.concatenate([[0], face_direction])
    face_after = np.concatenate([face_direction, [0]])
    # For each vertex: the direction of the face that it is on, or 0 if it is on none.
    shift_direction = np.sign(face_before + face_after)
    shifted_x = x + shift_direction * lean * y
    # A shifted vertex may pass a close neighbour, and x must not run backwards.
    return Line(np.maximum.accumulate(shifted_x), y)


def _clipped_tops(tops: list[Line], x: Floats) -> Floats:
    """Return each top's height at `x`, but no higher than any before it. Shape (layers, grid)."""
    return np.minimum.accumulate([top.at(x) for top in tops])


def _common_grid(tops: list[Line], water: Line, load_x: Floats, tolerance: float) -> Floats:
    """Return each x, between the ground's ends, at which a line bends, two cross or a load ends."""
    ground = tops[0]
    line_count = len(tops) + 1
    vertices = np.concatenate([load_x, *(top.x for top in tops), water.x])
    x = np.unique(vertices.clip(ground.x[0], ground.x[-1]))

    # A layer pinches out where the next top crosses the lowest of the tops before it.
    lowest_top = ground
    for top in tops[1:]:
        x = _add_crossings(x, top.at(x) - lowest_top.at(x), tolerance, line_count)
        lowest_top = Line(x, np.minimum(top.at(x), lowest_top.at(x)))

    return _add_crossings(x, _clipped_tops(tops, x) - water.at(x), tolerance, line_count)


def _add_crossings(x: Floats, gaps: Floats, tolerance: float, line_count: int) -> Floats:
    """Add to the grid each x at which a gap changes sign. Raise InputError if it gets too large."""
    _, crossing_x = find_crossings(x, gaps, tolerance)
    x = np.union1d(x, crossing_x)
    if len(x) * line_count > _MAX_HEIGHTS:
        raise InputError(f"The lines have {len(x):,} vertices and crossings. Smooth them.")
    return x
