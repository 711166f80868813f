# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Turn the surface that was analysed back to the user's frame, and remark on its geometry."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .doubts import hidden_layers, unit_notes, unreached_layers
from .given import stretches
from .section import Array
from .slicing import Surfaces
from .space import FEWEST_SLICES, region_of

_STEEP_BASE, _STEEP_FACE = 60, 50
"""In degrees. Beyond either, the circles beside the one found are apt to have no solution."""


def outline(surfaces: Surfaces) -> Any:
    """The surface, in the form in which one is given."""
    section = surfaces.problem.section
    if surfaces.circle is not None:
        centre, radius = surfaces.circle[0, :2] + section.origin, surfaces.circle[0, 2]
        return {"centre": centre.tolist(), "radius": float(radius)}
    x = surfaces.x[0].copy()
    x[[0, -1]] = np.interp(x[[0, -1]], section.x, section.plumb)
    return (np.c_[x, surfaces.y[0]] + section.origin).tolist()


def restate(
    surfaces: Surfaces,
    x: Array,
    G: Array,
    X: Array,
    W: Array,
    alpha: Array,
    sigma: Array,
    u: Array,
    tau: Array,
) -> dict[str, Array]:
    """The slices by increasing x, where the user has them."""
    facing = int(surfaces.facing[0])
    toe = surfaces.x[0, 0 if facing > 0 else -1] + surfaces.problem.section.origin[0]
    turned = {"x": toe + facing * x, "alpha": facing * alpha}
    kept = {"G": G, "X": X, "W": W, "sigma": sigma, "u": u, "tau": tau}
    return {name: value[::facing] for name, value in (turned | kept).items()}


def geometry_notes(
    surfaces: Surfaces, water_unit_weight: float, slices: int, search: Any, surface: Any
) -> Iterator[str]:
    """Likely slips in the input, what a search touched or missed, and how a surface was taken."""
    section, x, y = surfaces.problem.section, surfaces.x[0], surfaces.y[0]
    first, last = x[[0, -1]] + section.origin[0]
    yield from unit_notes(section, surfaces.problem.layers, water_unit_weight)
    yield from hidden_layers(section)
    if slices < FEWEST_SLICES:
        yield f"slices was raised from {slices} to {FEWEST_SLICES}, the fewest that is accurate."
    if surface is not None:
        if search is not None:
            yield "A surface was given, so no search was made and the input search was not used."
        if surfaces.circle is not None and stretches(section, surfaces.circle[0])[1] > 1:
            yield (
                "The circle is under the ground in several stretches. Of the masses that it cuts "
                f"off, the least safe with a solution is reported: x = {first:.8g} to {last:.8g} m."
            )
        return
    near, region = 0.002 * np.ptp(x), region_of(section, search)
    if (size := np.hypot(np.ptp(x), np.ptp(y))) < 0.05 * region.height:
        yield f"This is a local failure, {size:.2g} m long. Bound the search to see larger ones."
    lower = "A lower factor of safety may lie beyond it."
    for name, end in zip(("exit", "entry"), x[[0, -1]][:: int(surfaces.facing[0])], strict=True):
        bounds, at = getattr(search, name, None), end + section.origin[0]
        if min(end - section.x[0], section.x[-1] - end) < near:
            yield f"The {name} touches the edge of the section, a bound of the search. {lower}"
        elif bounds is not None and abs(bounds - at).min() < near:
            bound = bounds[abs(bounds - at).argmin()]
            yield f"The {name} touches the search's bound x = {bound:.10g} m. {lower}"
    for bound, gap in zip(region.y, (y.min() - region.y[0], region.y[1] - y.max()), strict=True):
        if gap < near and bound < section.ground.max():
            level = bound + section.origin[1]
            yield f"The surface touches the search's bound y = {level:.10g} m. {lower}"
    yield from unreached_layers(section, surfaces.problem.layers, region.y[0])
    if surfaces.circle is not None and _steep(surfaces):
        yield (
            "This circle or the face above it is steep. Circles near it may have no solution, or "
            "none that the search admits, and a lower factor of safety may lie among them. "
            'Compare with the search for shape = "polyline".'
        )


def _steep(surfaces: Surfaces) -> bool:
    """Whether the base is steep anywhere, or the ground over a quarter of the mass's rise."""
    section, x, y = surfaces.problem.section, surfaces.x[0], surfaces.y[0]
    base = np.degrees(np.arctan2(abs(np.diff(y)), np.diff(x)))
    grid = np.unique(section.x.clip(x[0], x[-1]))
    rise = abs(np.diff(np.interp(grid, section.x, section.ground)))
    face = np.degrees(np.arctan2(rise, np.diff(grid)))
    return bool(base.max() > _STEEP_BASE or rise[face > _STEEP_FACE].sum() > rise.sum() / 4)
