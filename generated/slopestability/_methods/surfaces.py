# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""A batch of slip surfaces in one section, which are sliced and solved together."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .inputs import Crack
from .section import Section


class Problem(NamedTuple):
    """What the surfaces of a batch share."""

    section: Section
    crack: Crack | None
    slices: int
    """The least number of slices for each surface."""
    searched: bool
    """True if the surfaces come from a search, and False if the user gave one."""


class Circles(NamedTuple):
    """A batch of circles. Each field is a column of shape (circles, 1)."""

    centre_x: Floats
    centre_y: Floats
    radius: Floats

    def lower_half_at(self, x: Floats) -> Floats:
        """Return the height of each circle's lower half at its own row of `x`."""
        # Rounding may put an x just beyond the circle, where the square would be negative.
        depth_squared = np.maximum(self.radius**2 - (x - self.centre_x) ** 2, 0)
        return self.centre_y - np.sqrt(depth_squared)


class Surfaces(NamedTuple):
    """A batch of slip surfaces, in the section's coordinates."""

    problem: Problem
    x: Floats
    """The x of the vertices, from left to right. Shape (surfaces, vertices)."""
    y: Floats
    """Their heights, with the same shape."""
    facing: Floats
    """1 where the mass slides toward -x, and -1 where it slides toward +x. Shape (surfaces,)."""
    circles: Circles | None = None
    """The circles on which the vertices lie, or None if the surfaces are polylines."""
    lifted_by: float = 0.0
    """For a given surface that dipped under the bedrock, how deep it dipped."""

    def heights_at(self, x: Floats) -> Floats:
        """Return each surface's height at its own row of `x`, of shape (surfaces, positions)."""
        if self.circles is not None:
            return self.circles.lower_half_at(x)

        # np.searchsorted takes one sorted list. So the surfaces are laid side by side, each two
        # section widths right of the last, and one search finds the segments of them all.
        row = np.arange(len(x))[:, np.newaxis]
        offset = 2 * self.problem.section.x[-1] * row
        inner_vertices = (self.x[:, 1:-1] + offset).ravel()
        inner_vertices_before = np.searchsorted(inner_vertices, x + offset)
        # Count the two ends of each earlier surface too. That gives the index, in the flattened
        # self.x, of the vertex at the left of the segment.
        left = inner_vertices_before + 2 * row

        left_x, left_y = self.x.take(left), self.y.take(left)
        right_x, right_y = self.x.take(left + 1), self.y.take(left + 1)
        return left_y + (x - left_x) * (right_y - left_y) / (right_x - left_x)

    def bends(self) -> Floats:
        """Return each x at which a surface or a line of the section bends: (surfaces, bends).

        They are in order, between the surface's ends. A surface that has fewer bends than another
        repeats its right end.
        """
        grid = self.problem.section.x
        left_end, right_end = self.x[:, :1], self.x[:, -1:]
        # Each row takes as many grid points as the surface that spans most. Those beyond its own
        # right end are moved back onto that end.
        grid_start = np.searchsorted(grid, left_end)
        most_grid_points = (np.searchsorted(grid, right_end) - grid_start).max()
        grid_x = grid.take(grid_start + np.arange(most_grid_points), mode="clip")
        return np.sort(np.hstack([self.x, np.minimum(grid_x, right_end)]))

    def from_toe(self, values: Floats) -> Floats:
        """Reorder a row for each surface, from left to right, so that each starts at its toe."""
        return np.where(self.facing[:, np.newaxis] > 0, values, values[:, ::-1])


def circular_surfaces(problem: Problem, circles: Circles, ends: Floats, facing: Floats) -> Surfaces:
    """Return the lower arc of each circle between the two x of `ends`, of shape (circles, 2).

    The vertices are at equal angles, so the slices are narrow where the arc is steep.
    """
    # Angles are measured at the centre, from straight down.
    end_angles = np.arcsin(((ends - circles.centre_x) / circles.radius).clip(-1, 1))
    angles = np.linspace(end_angles[:, 0], end_angles[:, 1], problem.slices + 1, axis=1)
    x = circles.centre_x + circles.radius * np.sin(angles)
    x[:, [0, -1]] = ends  # exactly, without the rounding of the sine
    y = circles.centre_y - circles.radius * np.cos(angles)
    return Surfaces(problem, x, y, facing, circles)
