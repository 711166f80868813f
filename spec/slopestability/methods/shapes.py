"""The variables of a search, and what its polylines and its circles have in common.

The minimiser knows a trial surface only as a row of numbers, here called a candidate. A batch of
candidates is an array of shape (candidates, variables), with these columns:

- 0: the index of the surface's base layer. A surface that would pass under the bottom of that layer
  is lifted onto it, as far as its ends and its concave shape allow. Many trial surfaces therefore
  follow a bottom exactly, which is how thin weak layers are found. A candidate keeps its base layer
  throughout the search.
- 1 and 2: the distances along the ground to the exit (the lower end) and the entry (the upper).
- 3 onward: the shape under the chord, which is the straight line from the exit to the entry.
  `polylines` and `circles` each describe theirs.

A step is a random change to a candidate. The minimiser adapts its steps as it goes, but must be
told the size and direction of the first steps of each stage: see `Shapes.hand_over`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Mask
from .region import Region
from .soils import bottoms_above_bedrock
from .surfaces import Problem, Surfaces

BASE_LAYER = 0
ENDS = slice(1, 3)
SHAPE = slice(3, None)

_MIN_SPAN_PER_HEIGHT = 0.002
"""A surface spans at least this share of the slope's height, so it cannot shrink to a point."""
_MIN_SPAN_PER_CHORD = 0.1
"""It also spans at least this share of its chord. A steeper chord, of over 84°, could not keep
the constraint on the steepest base, and is not worth slicing."""
_BOTTOM_CLEARANCE = 2e-5
"""A surface stays this share of the slope's height above a layer's bottom. A copy whose
coordinates are rounded by less than that still lies in the same soil."""
_MAX_END_STEP = 1.5
"""The ends' steps are scaled by the chord, but by no more than this many spans. On a steep face,
a step in proportion to the chord would dwarf the width of the mass."""
_ON_BOTTOM = 2e-3
"""A surface follows a layer's bottom if a vertex is within this share of the chord from it."""
_SAME_ENDS = 0.25
"""Two surfaces have much the same ends if both are within this share of the chord."""
_AT_TOE = 0.03
"""An exit is at a toe, or another landmark, if it is within this share of the chord from it."""
_SKIN = 0.03
"""A surface is a skin if no vertex is deeper than this share of the chord."""
_SAME_INCLINATION = 0.05
"""Two skins are the same mechanism if their chords are within this many radians of each other."""
_NO_LAYER = -1


class Chords(NamedTuple):
    """The chords of a batch of candidates. The first three fields have the exit, then the entry."""

    distance: Floats
    """How far along the ground each end is. Shape (candidates, 2)."""
    x: Floats
    """Shape (candidates, 2)."""
    y: Floats
    """Shape (candidates, 2)."""
    run: Floats
    """The entry's x less the exit's. It is negative if the mass slides to +x: (candidates, 1)."""
    rise: Floats
    """The entry's y less the exit's. Shape (candidates, 1)."""
    length: Floats
    """Shape (candidates, 1)."""

    @property
    def facing(self) -> Floats:
        """1 where the mass slides toward -x, and -1 where toward +x. Shape (candidates,)."""
        return np.sign(self.run[:, 0])


class Shapes(ABC):
    """Turns the candidates of one stage of a search into slip surfaces."""

    def __init__(self, problem: Problem, region: Region, snap: float) -> None:
        self.problem = problem
        self.region = region
        self.snap = snap
        """Within this share of the chord, an end moves onto a landmark, and a polyline's vertex
        onto a layer's bottom. The minimum is often exactly there, where no random step lands."""
        self.clearance = _BOTTOM_CLEARANCE * region.slope_height
        """How far above a bottom a surface stays."""

    @abstractmethod
    def build(self, candidates: Floats) -> Surfaces:
        """Return the slip surfaces that the candidates stand for."""

    @abstractmethod
    def _next_shape(
        self, candidates: Floats, chords: Chords, next_vertices: int
    ) -> tuple[Floats, Floats]:
        """Return the shape columns for the next stage, and the matrices of their first steps.

        The arrays have shapes (candidates, columns) and (candidates, columns, columns).
        """

    def chords(self, candidates: Floats) -> Chords:
        """Place the ends of each candidate on the ground."""
        return self.chords_between(self.end_distances(candidates))

    def end_distances(self, candidates: Floats) -> Floats:
        """Return where the ends are: on a landmark if one is near, and within the bounds."""
        distance = candidates[:, ENDS]
        nearest_landmark = self.nearest_landmarks(distance)
        is_near = abs(nearest_landmark - distance) < self.snap * abs(np.diff(distance))
        distance = np.where(is_near, nearest_landmark, distance)
        return distance.clip(self.region.min_distances, self.region.max_distances)

    def nearest_landmarks(self, distance: Floats) -> Floats:
        """Return the landmark that is nearest to each distance along the ground."""
        landmarks = self.region.landmarks
        midpoints = (landmarks[1:] + landmarks[:-1]) / 2
        return landmarks[np.searchsorted(midpoints, distance)]

    def chords_between(self, distance: Floats) -> Chords:
        """Return the chords whose ends are at these distances, of shape (candidates, 2)."""
        x, y = self.problem.section.ground_point(distance)
        run, rise = np.diff(x), np.diff(y)
        return Chords(distance, x, y, run, rise, length=np.hypot(run, rise))

    def layer_bottoms(self, candidates: Floats, x: Floats) -> tuple[Floats, Floats]:
        """Return the height of every layer's bottom at `x`, and that of the base layer alone.

        `x` and the second result have shape (candidates, positions). The first result has an axis
        for the layers before those.
        """
        section = self.problem.section
        bottoms = bottoms_above_bedrock(section, section.lines_at(x)[:-1], x) + self.clearance
        base_layer = candidates[:, BASE_LAYER].astype(int)
        return bottoms, bottoms[base_layer, np.arange(len(candidates))]

    def distance_outside(self, candidates: Floats) -> Floats:
        """Return how far each candidate is from being worth slicing, in slope heights.

        It is 0 for one that is. A distance, unlike a yes or no, leads the search back inside.
        """
        violations = np.hstack(self._violations(candidates, self.chords(candidates)))
        total = np.maximum(violations, 0).sum(axis=1) / self.region.slope_height
        return np.nan_to_num(total, nan=1.0)  # a candidate that gives no number is outside

    def _violations(self, candidates: Floats, chords: Chords) -> list[Floats]:
        """Return columns of lengths, each of which is positive where its rule is broken."""
        region = self.region
        tolerance = self.problem.section.tolerance
        min_span = np.maximum(
            _MIN_SPAN_PER_HEIGHT * region.slope_height, _MIN_SPAN_PER_CHORD * chords.length
        )
        too_narrow = min_span - abs(chords.run)
        exit_above_entry = -chords.rise - tolerance / 2
        ends_under_floor = region.floor - chords.y - tolerance
        ends_over_ceiling = chords.y - region.ceiling - tolerance
        return [too_narrow, exit_above_entry, ends_under_floor, ends_over_ceiling]

    def hand_over(
        self, next_vertices: int, step_size: float, candidates: Floats
    ) -> tuple[Floats, Floats]:
        """Restate candidates in the next stage's variables, and say how it should first vary them.

        Args:
            next_vertices: The number of vertices of the next stage's polylines. Circles ignore it.
            step_size: The scale of the first steps. An end moves by about this share of the chord.
            candidates: In this stage's variables.

        Returns:
            The candidates, and for each a matrix of shape (variables, variables - 1), which turns
            standard normal numbers into a step. Its row for the base layer is zero.
        """
        chords = self.chords(candidates)
        shape, shape_steps = self._next_shape(candidates, chords, next_vertices)
        restated = np.column_stack([candidates[:, BASE_LAYER], chords.distance, shape])

        # The first random number moves the exit, the second the entry, and the rest the shape.
        variable_count = restated.shape[1]
        end_step = np.minimum(chords.length, _MAX_END_STEP * abs(chords.run))
        steps = np.zeros((len(candidates), variable_count, variable_count - 1))
        steps[:, ENDS, :2] = end_step[:, :, np.newaxis] * np.eye(2)
        steps[:, SHAPE, 2:] = shape_steps
        return restated, steps * step_size

    def same_mechanism(self, candidates: Floats) -> Callable[[int], Mask]:
        """Return a function that takes a row, and marks the candidates with that row's mechanism.

        Two have the same failure mechanism if their ends are near, both or neither leave at a toe,
        and they follow the same layer's bottom or both follow none. So have all skins on one face.
        The search improves only the best candidate of each mechanism.
        """
        chords = self.chords(candidates)
        surfaces = self.build(candidates)
        _, base_bottom = self.layer_bottoms(candidates, surfaces.x)
        clearance = (surfaces.y - base_bottom)[:, 1:-1].min(axis=1)
        is_on_bottom = abs(clearance) < _ON_BOTTOM * chords.length[:, 0]
        followed_layer = np.where(is_on_bottom, candidates[:, BASE_LAYER], _NO_LAYER)
        cover = self.problem.section.ground_at(surfaces.x) - surfaces.y
        is_skin = cover.max(axis=1) < _SKIN * chords.length[:, 0]
        inclination = np.arctan2(chords.rise, chords.run)[:, 0]

        exits = chords.distance[:, 0]
        exits_at_landmark = (
            abs(self.nearest_landmarks(exits) - exits) < _AT_TOE * chords.length[:, 0]
        )

        def mark_same_as(row: int) -> Mask:
            end_gaps = np.hypot(chords.x - chords.x[row], chords.y - chords.y[row])
            has_same_ends = end_gaps.max(axis=1) < _SAME_ENDS * chords.length[row]
            is_same = has_same_ends & (followed_layer == followed_layer[row])
            is_same &= exits_at_landmark == exits_at_landmark[row]
            if is_skin[row]:
                is_same |= is_skin & (abs(inclination - inclination[row]) < _SAME_INCLINATION)
            return is_same

        return mark_same_as
