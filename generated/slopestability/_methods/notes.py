# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Notes on the geometry of a result: what could make its factor of safety mislead."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .arrays import Floats
from .given import find_masses
from .inputs import Circle, Search, search_bounds
from .region import Region, build_region
from .slicing import FEWEST_SLICES
from .soil_notes import hidden_layer_notes, unit_notes, unreached_layer_notes
from .surfaces import Surfaces

_TOUCHING = 0.002
"""A surface touches a bound if it comes within this share of its span."""
_LOCAL_FAILURE = 0.05
"""A failure is local if it is smaller than this share of the slope's height."""
_STEEP_BASE = 60
_STEEP_FACE = 50
"""In degrees. Beyond either, the circles beside the one found are apt to have no solution."""
_STEEP_SHARE = 0.25
"""The ground above a circle is steep if steep faces make more than this share of its rise."""

_LOWER_BEYOND = "A lower factor of safety may lie beyond it."


def geometry_notes(
    surfaces: Surfaces,
    water_unit_weight: float,
    slices: int,
    search: Search | None,
    surface: Floats | Circle | None,
) -> Iterator[str]:
    """Yield notes on likely mistakes in the input, and on the search or the given surface.

    `surfaces` is a batch of one: the surface that was analysed. `surface` is the user's input.
    """
    section = surfaces.problem.section
    yield from unit_notes(section, surfaces.problem.layers, water_unit_weight)
    yield from hidden_layer_notes(section)
    if slices < FEWEST_SLICES:
        yield f"slices was raised from {slices} to {FEWEST_SLICES}, the fewest that is accurate."
    if surface is None:
        yield from _search_notes(surfaces, search)
    else:
        yield from _given_surface_notes(surfaces, search)


def _given_surface_notes(surfaces: Surfaces, search: Search | None) -> Iterator[str]:
    """Yield a note on an input that was not used, and on a choice among a circle's masses."""
    if search is not None:
        yield "A surface was given, so no search was made and the input search was not used."
    if surfaces.circles is None:
        return

    section = surfaces.problem.section
    centre_x, centre_y, radius = (column[0, 0] for column in surfaces.circles)
    if find_masses(section, centre_x, centre_y, radius).buried_stretches > 1:
        left, right = surfaces.x[0, [0, -1]] + section.origin[0]
        yield (
            "The circle is under the ground in several stretches. Of the masses that it cuts "
            f"off, the least safe with a solution is reported: x = {left:.8g} to {right:.8g} m."
        )


def _search_notes(surfaces: Surfaces, search: Search | None) -> Iterator[str]:
    """Yield a note for each sign that the search may have missed a surface that matters."""
    section = surfaces.problem.section
    region = build_region(section, search)

    size = np.hypot(np.ptp(surfaces.x[0]), np.ptp(surfaces.y[0]))
    if size < _LOCAL_FAILURE * region.slope_height:
        yield f"This is a local failure, {size:.2g} m long. Bound the search to see larger ones."

    yield from _end_bound_notes(surfaces, search_bounds(search))
    yield from _height_bound_notes(surfaces, region)
    yield from unreached_layer_notes(section, surfaces.problem.layers, region.floor)

    if surfaces.circles is not None and (_has_steep_base(surfaces) or _has_steep_face(surfaces)):
        yield (
            "This circle or the face above it is steep. Circles near it may have no solution, or "
            "none that the search admits, and a lower factor of safety may lie among them. "
            'Compare with the search for shape = "polyline".'
        )


def _end_bound_notes(surfaces: Surfaces, bounds: dict[str, Floats]) -> Iterator[str]:
    """Yield a note for each end that touches the section's edge, or the user's bound on it."""
    section = surfaces.problem.section
    x = surfaces.x[0]
    margin = _TOUCHING * np.ptp(x)
    if surfaces.facing[0] > 0:
        ends = {"exit": x[0], "entry": x[-1]}
    else:
        ends = {"exit": x[-1], "entry": x[0]}

    for name, end_x in ends.items():
        gap_to_edge = min(end_x - section.x[0], section.x[-1] - end_x)
        if gap_to_edge < margin:
            yield (
                f"The {name} touches the edge of the section, a bound of the search. "
                f"{_LOWER_BEYOND}"
            )
        elif name in bounds:
            gaps = abs(bounds[name] - (end_x + section.origin[0]))
            if gaps.min() < margin:
                bound = bounds[name][gaps.argmin()]
                yield f"The {name} touches the search's bound x = {bound:.10g} m. {_LOWER_BEYOND}"


def _height_bound_notes(surfaces: Surfaces, region: Region) -> Iterator[str]:
    """Yield a note if the surface touches the search's floor, and one if its ceiling."""
    section = surfaces.problem.section
    y = surfaces.y[0]
    margin = _TOUCHING * np.ptp(surfaces.x[0])
    gaps = [(region.floor, y.min() - region.floor), (region.ceiling, region.ceiling - y.max())]
    for bound, gap in gaps:
        # A bound at or above the highest ground keeps nothing out.
        if gap < margin and bound < section.ground.max():
            level = bound + section.origin[1]
            yield f"The surface touches the search's bound y = {level:.10g} m. {_LOWER_BEYOND}"


def _has_steep_base(surfaces: Surfaces) -> bool:
    """Return whether the slip surface is steep anywhere."""
    x, y = surfaces.x[0], surfaces.y[0]
    angles = np.degrees(np.arctan2(abs(np.diff(y)), np.diff(x)))
    return bool(angles.max() > _STEEP_BASE)


def _has_steep_face(surfaces: Surfaces) -> bool:
    """Return whether much of the ground's rise above the mass is steep. A small step is not."""
    section = surfaces.problem.section
    x = surfaces.x[0]
    grid = np.unique(section.x.clip(x[0], x[-1]))
    rises = abs(np.diff(section.ground_at(grid)))
    angles = np.degrees(np.arctan2(rises, np.diff(grid)))
    return bool(rises[angles > _STEEP_FACE].sum() > _STEEP_SHARE * rises.sum())
