# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""The trial surfaces of a search for a polyline.

After the base layer and the two ends (see `shapes`), a candidate has two numbers for each inner
vertex. First come all the positions, as shares of the way from the exit to the entry. Then come
all the depths, measured straight down from the chord, as shares of the chord's length.
"""

from __future__ import annotations

import numpy as np

from .arrays import Floats
from .lines import lower_hull
from .region import Region
from .shapes import SHAPE, Chords, Shapes
from .surfaces import Problem, Surfaces

FIRST_VERTICES = 4
"""A search starts with two ends and two inner vertices: enough for a block between two wedges."""

_MIN_SEGMENT = 0.004
"""The least width of a segment, as a share of the span. Without it, two vertices could meet, and
make one corner that is sharper than the constraint on a vertex's angle allows."""
_STRETCH_PER_TURN = 4
"""A first step changes a segment's length, as a share, this many times as much as its angle."""
_STRAIGHT = 0.005
"""A vertex that bends by less than this, in radians, does nothing for the shape."""
_MAX_ROUNDED_WIDTH = 0.2
"""A vertex that is moved to round a bend goes a third of the way along the segment beside it. A
segment that is wider than this share of the span counts as only this wide."""


class PolylineShapes(Shapes):
    """Concave polylines with a fixed number of vertices."""

    def __init__(self, problem: Problem, region: Region, snap: float, vertices: int) -> None:
        super().__init__(problem, region, snap)
        self.vertices = vertices
        """The number of vertices, with both ends."""

    def build(self, candidates: Floats) -> Surfaces:
        """Return the polylines that the candidates stand for."""
        chords = self.chords(candidates)
        x, y = self._vertices_from_exit(candidates, chords)
        facing = chords.facing
        exit_is_left = facing[:, np.newaxis] > 0
        x = np.where(exit_is_left, x, x[:, ::-1])
        y = np.where(exit_is_left, y, y[:, ::-1])
        return Surfaces(self.problem, x, y, facing)

    def _vertices_from_exit(self, candidates: Floats, chords: Chords) -> tuple[Floats, Floats]:
        """Return the x and the y of the vertices, each with shape (candidates, vertices).

        A shape that is not admissible is mended where it can be, so that few trials are wasted.
        """
        position, depth = self._positions_and_depths(candidates)
        x = chords.x[:, :1] + position * chords.run
        y = chords.y[:, :1] + position * chords.rise - depth * chords.length

        # A vertex that is near any layer's bottom moves onto it.
        bottoms, base_bottom = self.layer_bottoms(candidates, x)
        nearest_layer = abs(bottoms - y).argmin(axis=0)
        nearest_bottom = np.take_along_axis(bottoms, nearest_layer[np.newaxis], axis=0)[0]
        y = np.where(abs(nearest_bottom - y) < self.snap * chords.length, nearest_bottom, y)

        # One that is under the base layer's bottom, or under the search's floor, is lifted to it.
        y = np.maximum(y, np.maximum(base_bottom, self.region.floor))

        # The ends stay exactly on the ground.
        x[:, -1] = chords.x[:, 1]
        y[:, 0] = chords.y[:, 0]
        y[:, -1] = chords.y[:, 1]
        return x, lower_hull(position, y)

    def _positions_and_depths(self, candidates: Floats) -> tuple[Floats, Floats]:
        """Unpack the vertices in order from the exit, with both ends: (candidates, vertices)."""
        shape = candidates[:, SHAPE]
        inner_count = self.vertices - 2
        inner_positions, inner_depths = shape[:, :inner_count], shape[:, inner_count:]

        # A random step may take a vertex past its neighbour.
        rows = np.arange(len(candidates))[:, np.newaxis]
        order = np.argsort(inner_positions)
        position = np.zeros((len(candidates), self.vertices))
        position[:, 1:-1] = inner_positions[rows, order]
        position[:, -1] = 1
        depth = np.zeros_like(position)
        depth[:, 1:-1] = inner_depths[rows, order]

        # Give each segment its least width. Take out the widths that the segments before a vertex
        # need, make what is left increase within the room that remains, and put them back.
        needed = _MIN_SEGMENT * np.arange(self.vertices)
        slack = (position - needed).clip(0, 1 - needed[-1])
        return np.maximum.accumulate(slack, axis=1) + needed, depth

    def _next_shape(
        self, candidates: Floats, chords: Chords, next_vertices: int
    ) -> tuple[Floats, Floats]:
        """Describe the same polylines by `next_vertices` vertices, and give their first steps."""
        # Start from the surfaces as they were built, after all the mending.
        x, y = self._vertices_from_exit(candidates, chords)
        positions = (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
        depths = (chords.y[:, :1] + positions * chords.rise - y) / chords.length

        inner_count = next_vertices - 2
        new_positions = np.empty((len(candidates), inner_count))
        new_depths = np.empty_like(new_positions)
        for row, (position, depth) in enumerate(zip(positions, depths, strict=True)):
            new_positions[row] = _place_vertices(position, depth, next_vertices)[1:-1]
            new_depths[row] = np.interp(new_positions[row], position, depth)

        steps = _first_steps(new_positions, new_depths, chords)
        return np.hstack([new_positions, new_depths]), steps


def _first_steps(positions: Floats, depths: Floats, chords: Chords) -> Floats:
    """Return the matrices that vary the positions and the depths of the inner vertices.

    Both have shape (candidates, inner), and the result (candidates, 2 * inner, 2 * inner).

    The factor of safety and the limit on bending depend on the segments' angles. If each vertex
    moved by itself, a short segment would swing wildly while a long one hardly turned. So a step
    turns and stretches every segment alike, and then fits the whole line back between its ends.
    """
    inner_count = positions.shape[1]
    # Points are complex numbers here, so that one product both turns and stretches.
    run = abs(chords.run)
    chord = run + 1j * chords.rise
    vertices = positions * chord - 1j * depths * chords.length
    segments = np.diff(np.hstack([np.zeros_like(chord), vertices, chord]))

    # Cosine waves vary the segments independently, but for the one change that the fit would undo.
    middles = (np.arange(inner_count + 1) + 0.5) / (inner_count + 1)
    waves = np.cos(np.pi * np.outer(middles, np.arange(1, inner_count + 1)))
    changes = segments[:, :, np.newaxis] * np.hstack([_STRETCH_PER_TURN * waves, 1j * waves])

    moves = np.cumsum(changes, axis=1)
    moves = moves[:, :-1] - moves[:, -1:] * (vertices / chord)[:, :, np.newaxis]
    position_steps = moves.real / run[:, :, np.newaxis]
    drops = position_steps * chords.rise[:, :, np.newaxis] - moves.imag
    return np.concatenate([position_steps, drops / chords.length[:, :, np.newaxis]], axis=1)


def _place_vertices(position: Floats, depth: Floats, count: int) -> Floats:
    """Return the positions, with both ends, at which `count` vertices are of most use."""
    old_count = len(position)
    if count > old_count or count <= FIRST_VERTICES:
        # Spread them evenly over the old vertices. From 4 to 7, and from 7 to 13, that keeps each
        # old vertex and halves each segment, so the surface stays the same. From 4 to 4, which is
        # from the first guesses to the first stage that improves them, no vertex moves.
        return np.interp(np.linspace(0, old_count - 1, count), np.arange(old_count), position)
    # A later stage that adds no vertices makes better use of those that it has.
    return _move_idle_vertices(position, depth)


def _move_idle_vertices(position: Floats, depth: Floats) -> Floats:
    """Move vertices from straight stretches to the sharpest bends, where they can round them."""
    bend = -np.diff(np.arctan2(np.diff(depth), np.diff(position)))  # at each inner vertex
    is_straight = bend < _STRAIGHT
    is_idle = np.concatenate([[False], is_straight, [False]])
    kept = position[~is_idle]

    # There is a new place on either side of each bend.
    offset = np.minimum(np.diff(kept), _MAX_ROUNDED_WIDTH) / 3
    beside_bends = np.column_stack([kept[1:-1] - offset[:-1], kept[1:-1] + offset[1:]])
    sharpest_first = np.argsort(-bend[~is_straight])

    # If there are more idle vertices than new places, the rest take places that were idle before.
    places = np.concatenate([beside_bends[sharpest_first].ravel(), position[is_idle]])
    moved = places[: np.count_nonzero(is_idle)]
    return np.sort(np.concatenate([kept, moved]))
