# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Notes on soils that are allowed, but are likely to be a mistake or out of the search's reach."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tracespec.runtime.v1 import amount

from .arrays import Floats, Mask
from .inputs import KILO, Layers, layer_label
from .region import Region
from .section import Section
from .soils import bottoms_above_bedrock, bottoms_of, datum_heights, thicknesses_above
from .wording import Path, length

_ROCK_COHESION = 1000
"""A cohesion from this up, in kPa, is a rock's."""
_LIGHTEST = 5
_HEAVIEST = 30
"""The unit weights of soils and rocks lie between these, in kN/m³."""
_WATER = 9800
"""The unit weight of water in N/m³, near enough for a comparison of two soils."""
_WEAKER = 0.95
"""A layer is weak if it has less than this share of the strength of another."""
_THIN = 0.15
"""A layer is a seam if it is thinner than this share of the ground's relief."""
_SAMPLES = 200
"""Layers are also looked at in this many even steps, since the floor may cross one anywhere."""


def unit_notes(section: Section, layers: Layers, water_unit_weight: float) -> Iterator[str]:
    """Yield a note if a cohesion, or a unit weight, looks to be in another unit."""
    # Only the top layer is judged, because a lower one may well be bedrock.
    top_cohesion = layers.cohesion[0, 0] / KILO
    if top_cohesion >= _ROCK_COHESION:
        cohesion = amount(top_cohesion, "kPa", us_unit="psf", of=("layers", 0, "cohesion"))
        note = "The top layer's cohesion is " + cohesion + ", which is a rock's. "
        yield note + "Check its unit: a bare number is in kPa, not Pa."

    weights: list[tuple[str, float, Path]] = []
    if not section.is_dry:
        weights.append(("water_unit_weight", float(water_unit_weight), ("water_unit_weight",)))
    layer_weights = zip(layers.unit_weight.flat, layers.saturated_unit_weight.flat, strict=True)
    for index, (dry, saturated) in enumerate(layer_weights):
        fields = {"unit_weight": dry}
        if saturated != dry:  # if they are equal, the user may have given only the first
            fields["saturated_unit_weight"] = saturated
        for field, weight in fields.items():
            weights.append((f"{field} of layer {index + 1}", weight, ("layers", index, field)))

    unusual = ""
    for name, si, path in weights:
        if not _LIGHTEST <= si / KILO <= _HEAVIEST:
            unusual += f", {name} is " if unusual else f"{name} is "
            unusual += amount(si / KILO, "kN/m^3", bare=True, of=path)
    if unusual:
        lightest = amount(_LIGHTEST, "kN/m^3", digits=4, rounding="up", bare=True)
        heaviest = amount(_HEAVIEST, "kN/m^3", digits=4, rounding="down")
        note = "Unit weights are seldom outside " + lightest + " to " + heaviest
        note += ", but " + unusual
        yield note + ". Check the unit: a bare number is in kN/m^3, not t/m^3 or lbf/ft^3."


def hidden_layer_notes(section: Section, layers: Layers) -> list[str]:
    """Return a note for each layer that has no thickness anywhere in the section."""
    return [
        f"The top of {layer_label(layers, index + 1)} lies wholly on or above the ground or the "
        f"layers before it, so {layer_label(layers, index)} has no thickness. List the layers top "
        "first, from the ground."
        for index in np.flatnonzero(~_has_thickness(section)).tolist()
    ]


def idle_datum_notes(layers: Layers) -> Iterator[str]:
    """Yield a note for each layer that has a datum for its cohesion, and no gradient."""
    is_idle = ~np.isnan(layers.cohesion_datum) & (layers.cohesion_gradient == 0)
    for index in np.flatnonzero(is_idle).tolist():
        label = layer_label(layers, index)
        yield f"The cohesion_datum of {label} has no effect, because it has no cohesion_gradient."


def seam_notes(section: Section, layers: Layers, region: Region) -> Iterator[str]:
    """Yield a note for each weak layer within a search's reach that is too thin for a circle."""
    left, right = region.x_range(section)
    x = np.linspace(left, right, _SAMPLES)
    tops = section.lines_at(x)[:-1]
    bottoms = bottoms_above_bedrock(section, tops, x)
    thickness = tops - bottoms
    is_reached = (thickness > section.tolerance) & (tops > region.floor)
    is_buried = is_reached & (tops < tops[0] - section.tolerance)
    was_searched = np.count_nonzero(is_reached, axis=1) > 0

    for index in np.flatnonzero(is_buried.any(axis=1)).tolist():
        is_thin = np.median(thickness[index, is_buried[index]]) < _THIN * section.relief
        if is_thin and _is_weak(section, layers, index, x[is_buried[index]], was_searched):
            yield (
                f"A weak soil, {layer_label(layers, index)}, is too thin for a circle to follow. A "
                'much lower factor of safety may lie along it: search with shape = "polyline" too.'
            )


def unreached_layer_notes(section: Section, layers: Layers, region: Region) -> Iterator[str]:
    """Yield a note for each weak layer that the search's bounds keep it from.

    That is one which lies under the floor anywhere beneath a slope or a load, or else one of which
    no part is within the bounds. What lies under the bedrock does not count.
    """
    left, right = region.x_range(section)
    x = np.union1d(section.x, [left, right, *np.linspace(section.x[0], section.x[-1], _SAMPLES)])
    tops = section.lines_at(x)[:-1]
    bottoms = bottoms_above_bedrock(section, tops, x)
    is_present = tops > bottoms + section.tolerance

    is_under_floor = tops <= region.floor + section.tolerance
    is_within_ends = (left <= x) & (x <= right)
    is_reached = is_present & is_within_ends & ~is_under_floor & (bottoms < region.ceiling)
    was_searched = is_reached.any(axis=1)
    is_beneath_slope = _is_near_slope_or_load(section, x)

    for index, top in enumerate(tops):
        is_too_deep = is_present[index] & is_under_floor[index]
        if was_searched[index]:
            is_missed = is_too_deep & is_beneath_slope & is_within_ends
        else:
            is_missed = is_present[index]
        if not _is_weak(section, layers, index, x[is_missed], was_searched):
            continue
        label = layer_label(layers, index)
        if (is_missed & is_too_deep).any():
            floor, deepest = np.array([region.floor, top[is_missed].min()]) + section.origin[1]
            extent = "in part" if was_searched[index] else "wholly"
            note = f"A weak soil, {label}, lies {extent} under the search's floor, y = "
            note += length(floor) + ". A lower factor of safety may lie in it: give search.y a "
            note += "range that reaches well under its top, which is as deep as y = "
            yield note + length(deepest, 6) + "."
        else:
            yield (
                f"A weak soil, {label}, lies wholly outside the search's bounds. A lower factor of "
                "safety may lie in it: widen them."
            )


def _is_near_slope_or_load(section: Section, x: Floats) -> Mask:
    """Return whether each x is within one slope height of the stretch that has slopes or loads."""
    slopes = np.abs(np.diff(section.ground)) > section.tolerance
    marks = np.concatenate([section.x[:-1][slopes], section.x[1:][slopes], section.load_marks])
    if len(marks) == 0:
        return np.ones(len(x), dtype=bool)
    return (marks.min() - section.relief <= x) & (x <= marks.max() + section.relief)


def _is_weak(section: Section, layers: Layers, index: int, x: Floats, was_searched: Mask) -> bool:
    """Return whether a layer's top, at any x, is weaker than a searched soil would be there.

    This is a rough comparison, for a note alone. It takes the stress from the soil above.
    """
    lines = section.lines_at(x)
    tops, y = lines[:-1], lines[index]
    dry, wet = thicknesses_above(tops, lines[-1], y)
    total = (layers.unit_weight * dry + layers.saturated_unit_weight * wet).sum(axis=0)
    by_water_table = total - _WATER * wet.sum(axis=0)
    ratio = layers.pore_pressure_ratio
    stress = np.maximum(np.where(np.isnan(ratio), by_water_table, total * (1 - ratio)), 0)

    # Each soil has the cohesion of its own point that is nearest to that height.
    depth = datum_heights(section, tops) - np.minimum(np.maximum(y, bottoms_of(tops)), tops)
    cohesion = layers.cohesion + layers.cohesion_gradient * depth
    strength = cohesion + stress * np.tan(layers.friction_angle)
    strongest_searched = strength[was_searched].max(axis=0, initial=0)
    return bool((strength[index] < _WEAKER * strongest_searched).any())


def _has_thickness(section: Section) -> Mask:
    """Return whether each layer has some thickness somewhere, with shape (layers,)."""
    thickness = section.tops[:-1] - section.tops[1:]
    upper_layers = thickness.max(axis=1) > section.tolerance
    return np.append(upper_layers, True)  # the last layer has no bottom
