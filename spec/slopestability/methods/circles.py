"""The trial surfaces of a search for a circle.

After the base layer and the two ends (see `shapes`), a candidate has one number: half the angle
that the arc subtends at its centre, in radians. That is also the angle between the chord and the
arc at either end, so 0 is a plane and a larger angle is a deeper arc.
"""

from __future__ import annotations

import numpy as np

from .arrays import Floats
from .shapes import SHAPE, Chords, Shapes
from .surfaces import Circles, Surfaces, circular_surfaces

_MIN_HALF_ANGLE = 0.005
"""In radians. It keeps the radius finite, at no more than about 100 chords."""
_STEEPEST_END = 1.55
"""In radians, which is 88.8°. The arc must not overhang at the entry, or it could not be sliced."""
_ANGLE_STEP = 2
"""The first steps in the half angle are scaled by this many radians."""
_BOTTOM_SAMPLES = np.linspace(0.02, 0.98, 49)
"""The shares of the span at which an arc is kept above the bottom of its base layer."""
_CLOSER_SAMPLES = np.linspace(-0.02, 0.02, 17)
"""It is then sampled again at these shares about the place where it comes nearest."""
_TOE_CLEARANCE = 1e-4
_MAX_TOE_CLEARANCE = 0.001
"""An exit stays this share of the slope's height short of a landmark, but at most 1 mm."""


class CircleShapes(Shapes):
    """Circular arcs from the exit to the entry."""

    def build(self, candidates: Floats) -> Surfaces:
        """Return the arcs that the candidates stand for."""
        chords = self.chords(candidates)
        circles = self._circles(candidates, chords)
        return circular_surfaces(self.problem, circles, np.sort(chords.x), chords.facing)

    def chords(self, candidates: Floats) -> Chords:
        """Place the ends as for any shape, but keep the exit just short of a landmark.

        A circle through a toe may run on under the ground beyond it. The least rounding of its
        radius would then join that piece to the mass, when the user gives the circle back.
        """
        distance = self.end_distances(candidates)
        clearance = min(_TOE_CLEARANCE * self.region.slope_height, _MAX_TOE_CLEARANCE)
        exits, entries = distance.T  # views, which write into `distance`
        is_on_landmark = abs(self.nearest_landmarks(exits) - exits) < clearance
        exits[is_on_landmark] += clearance * np.sign(entries - exits)[is_on_landmark]
        return self.chords_between(distance)

    def _circles(self, candidates: Floats, chords: Chords) -> Circles:
        """Return the circle of each arc, which is flattened if it would be too deep."""
        largest_angle = self._largest_half_angle(candidates, chords)
        half_angle = np.maximum(np.minimum(candidates[:, SHAPE], largest_angle), _MIN_HALF_ANGLE)

        # The centre is above the chord's middle, on its perpendicular, by this many chords. The
        # sign keeps it above, whichever way the chord runs.
        offset = np.sign(chords.run) / (2 * np.tan(half_angle))
        return Circles(
            centre_x=chords.x[:, :1] + chords.run / 2 - chords.rise * offset,
            centre_y=chords.y[:, :1] + chords.rise / 2 + chords.run * offset,
            radius=chords.length / (2 * np.sin(half_angle)),
        )

    def _largest_half_angle(self, candidates: Floats, chords: Chords) -> Floats:
        """Return the half angle at which each arc would touch a bottom or the floor, or overhang.

        The shape is (candidates, 1).
        """
        angles = self._angles_through_bottom(candidates, chords, _BOTTOM_SAMPLES)
        nearest = _BOTTOM_SAMPLES[angles.argmin(axis=1), np.newaxis]
        closer = (nearest + _CLOSER_SAMPLES).clip(0.002, 0.998)
        touching = self._angles_through_bottom(candidates, chords, closer).min(axis=1)

        # At the entry, the arc is steeper than the chord by the half angle.
        overhanging = _STEEPEST_END - np.arctan2(chords.rise, abs(chords.run))
        return np.minimum(touching[:, np.newaxis], overhanging)

    def _angles_through_bottom(self, candidates: Floats, chords: Chords, shares: Floats) -> Floats:
        """Return the half angle of the arc that meets the bottom at each share of the span."""
        exit_x, entry_x = chords.x[:, :1], chords.x[:, 1:]
        exit_y, entry_y = chords.y[:, :1], chords.y[:, 1:]
        x = exit_x + chords.run * shares
        _, bottom = self.layer_bottoms(candidates, x)
        # A bottom that is above the chord sets no limit. The floor and the bedrock still do.
        lowest = self.region.lowest_at(self.problem.section, x) + self.clearance
        is_under_chord = bottom < exit_y + chords.rise * shares
        y = np.where(is_under_chord, np.maximum(bottom, lowest), lowest)

        # By the inscribed angle theorem, the half angle of the arc through a point is the sum of
        # the angles at which one looks down on that point from the two ends.
        dip_from_exit = -np.arctan2(y - exit_y, abs(x - exit_x))
        dip_from_entry = -np.arctan2(y - entry_y, abs(x - entry_x))
        return dip_from_exit + dip_from_entry

    def _violations(self, candidates: Floats, chords: Chords) -> list[Floats]:
        """Add to the rules on the chord that the arc stays above the search's floor."""
        centre_x, centre_y, radius = self._circles(candidates, chords)
        # The circle's lowest point is on the arc only if the centre lies between the ends.
        centre_is_between = (centre_x - chords.x[:, :1]) * (centre_x - chords.x[:, 1:]) < 0
        arc_under_floor = np.where(centre_is_between, self.region.floor - (centre_y - radius), 0)
        return [*super()._violations(candidates, chords), arc_under_floor]

    def _next_shape(
        self, candidates: Floats, chords: Chords, next_vertices: int
    ) -> tuple[Floats, Floats]:
        """Return the half angles of the arcs as they were built, and their first steps."""
        radius = self._circles(candidates, chords).radius
        half_angle = np.arcsin(chords.length / (2 * radius))
        return half_angle, np.full((len(candidates), 1, 1), _ANGLE_STEP, dtype=float)
