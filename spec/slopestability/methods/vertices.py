"""The vertices of a search's polylines, and the soil about them, for the limit on bending."""

from __future__ import annotations

from typing import TypedDict

import numpy as np

from .arrays import Floats
from .soils import bottoms_of, datum_heights, thicknesses_above
from .surfaces import Surfaces

_ON_BOUNDARY = 1e-4
"""A vertex is on a boundary if it is within this share of the ground's relief from it."""


class Vertices(TypedDict):
    """The vertices of a batch of surfaces, under the SRS's symbols, in order from the toe.

    Circles and given surfaces are free of the limit, so only their two ends are listed.
    """

    n_v: int
    """The number of inner vertices."""
    x_vertex: Floats
    """The horizontal distance of each vertex from the toe. Shape (n_v + 2, surfaces)."""
    y_vertex: Floats
    """Its height, with the same shape."""
    t_dry_vertex: Floats
    """Each layer's dry thickness above each inner vertex. Shape (layers, n_v, surfaces)."""
    t_wet_vertex: Floats
    """Each layer's wet thickness above it."""
    z_vertex: Floats
    """The depth, under a layer's datum, of its point that is nearest to the vertex."""
    gap: Floats
    """The vertical distance from the vertex to each layer. It is 0 for one that it touches, and
    the ground's whole length for one that has pinched out there."""


def survey_vertices(surfaces: Surfaces) -> Vertices:
    """Measure the soil above and about each inner vertex of a search's polylines."""
    section = surfaces.problem.section
    x = surfaces.from_toe(surfaces.x).T
    y = surfaces.from_toe(surfaces.y).T
    if surfaces.circles is not None or not surfaces.problem.searched:
        x, y = x[[0, -1]], y[[0, -1]]

    lines = section.lines_at(x[1:-1])
    tops, water = lines[:-1], lines[-1]
    inner_y = np.minimum(y[1:-1], tops[0])  # a trial surface may stand above the ground
    dry, wet = thicknesses_above(tops, water, inner_y)

    bottoms = bottoms_of(tops)
    nearest_y = np.minimum(np.maximum(inner_y, bottoms), tops)
    gap = np.abs(nearest_y - inner_y)
    gap[gap <= _ON_BOUNDARY * section.relief] = 0
    gap[tops - bottoms <= section.tolerance] = section.distance[-1]

    return Vertices(
        n_v=len(inner_y),
        x_vertex=(x - x[0]) * surfaces.facing,
        y_vertex=y,
        t_dry_vertex=dry,
        t_wet_vertex=wet,
        z_vertex=datum_heights(section, tops) - nearest_y,
        gap=gap,
    )
