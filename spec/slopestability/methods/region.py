"""Where a search may put a slip surface, and where the ends of one are likely to be."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .inputs import Search, search_bounds
from .lines import main_vertices
from .section import Section

_MAX_CORNERS = 100
"""The most corners of the ground that count as landmarks."""
_CORNER_TOLERANCE = 0.004
"""A bump of less than this share of the slope's height is roughness, and no toe or crest."""


class Region(NamedTuple):
    """The bounds of a search, in the section's coordinates."""

    min_distances: Floats
    """The least distance along the ground for the exit (the lower end), then for the entry."""
    max_distances: Floats
    """The greatest distance along the ground for the exit, then for the entry."""
    floor: float
    """The lowest y that a surface may reach."""
    ceiling: float
    """The highest y, which may be infinite."""
    landmarks: Floats
    """The places where a critical surface often meets the ground: toes and crests, outcrops of a
    boundary between layers, and the edges of loads. As distances along the ground, in order."""
    slope_height: float
    """The height of the ground from its lowest point to its highest. It sets the search's scale."""

    def x_range(self, section: Section) -> Floats:
        """Return the least and the greatest x that a surface may reach."""
        extremes = np.array([self.min_distances.min(), self.max_distances.max()])
        x, _ = section.ground_point(extremes)
        return x

    def lowest_at(self, section: Section, x: Floats) -> Floats:
        """Return the lowest y that a surface may reach at `x`: the floor, or the bedrock."""
        if section.bedrock is None:
            return np.full_like(x, self.floor)
        return np.maximum(section.bedrock.at(x), self.floor)


def build_region(section: Section, search: Search | None) -> Region:
    """Apply the user's bounds. Without them, the floor is the bedrock's lowest point.

    Without bedrock too, it is one slope height under the lowest ground.
    """
    bounds = search_bounds(search)

    slope_height = section.relief

    if "y" in bounds:
        floor, ceiling = np.sort(bounds["y"]) - section.origin[1]
    elif section.bedrock is not None:
        floor, ceiling = float(section.bedrock.y.min()), np.inf
    else:
        floor, ceiling = -slope_height, np.inf  # the lowest ground is at y = 0

    exit_range = _range_along_ground(section, bounds.get("exit"))
    entry_range = _range_along_ground(section, bounds.get("entry"))
    return Region(
        min_distances=np.array([exit_range[0], entry_range[0]]),
        max_distances=np.array([exit_range[1], entry_range[1]]),
        floor=floor,
        ceiling=ceiling,
        landmarks=_find_landmarks(section, slope_height),
        slope_height=slope_height,
    )


def _range_along_ground(section: Section, x_range: Floats | None) -> Floats:
    """Turn a range of the user's x into distances along the ground. None is the whole ground."""
    if x_range is None:
        x_range = np.array([-np.inf, np.inf])
    # Widen it by the least amount, so that a bound on a vertical face takes in the whole face.
    widened = np.nextafter(np.sort(x_range) - section.origin[0], [-np.inf, np.inf])
    return np.interp(widened, section.upright_x, section.distance)


def _find_landmarks(section: Section, slope_height: float) -> Floats:
    """Return the distances along the ground to its corners, outcrops and the edges of loads."""
    ground = section.ground[np.newaxis]
    corners = main_vertices(section.x, ground, _MAX_CORNERS, _CORNER_TOLERANCE * slope_height)

    # A lower layer's top is exposed where it lies on the ground. An outcrop is the last such
    # point before the top is buried, going either way.
    is_exposed = section.tops[1:] >= ground - section.tolerance
    buried_on_right = (is_exposed[:, :-1] & ~is_exposed[:, 1:]).any(axis=0)
    buried_on_left = (is_exposed[:, 1:] & ~is_exposed[:, :-1]).any(axis=0)

    landmarks = [
        section.distance[corners],
        section.distance[:-1][buried_on_right],
        section.distance[1:][buried_on_left],
        np.interp(section.load_marks, section.x, section.distance),
    ]
    return np.unique(np.concatenate(landmarks))
