# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Notes on soils that are allowed, but are likely to be a mistake or out of the search's reach."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .arrays import Mask
from .inputs import Layers
from .section import Section

_KILO = 1000
"""Values arrive in Pa and N/m³, and the notes speak of kPa and kN/m³."""
_ROCK_COHESION = 1000
"""A cohesion from this up, in kPa, is a rock's."""
_LIGHTEST = 5
_HEAVIEST = 30
"""The unit weights of soils and rocks lie between these, in kN/m³."""


def unit_notes(section: Section, layers: Layers, water_unit_weight: float) -> Iterator[str]:
    """Yield a note if a cohesion, or a unit weight, looks to be in another unit."""
    # Only the top layer is judged, because a lower one may well be bedrock.
    top_cohesion = layers.cohesion[0, 0] / _KILO
    if top_cohesion >= _ROCK_COHESION:
        yield (
            f"The top layer's cohesion is {top_cohesion:g} kPa, which is a rock's. "
            "Check its unit: a bare number is in kPa, not Pa."
        )

    weights = {}
    if not section.is_dry:
        weights["water_unit_weight"] = float(water_unit_weight)
    layer_weights = zip(layers.unit_weight.flat, layers.saturated_unit_weight.flat, strict=True)
    for number, (dry, saturated) in enumerate(layer_weights, start=1):
        weights[f"unit_weight of layer {number}"] = dry
        if saturated != dry:  # if they are equal, the user may have given only the first
            weights[f"saturated_unit_weight of layer {number}"] = saturated

    unusual = [
        f"{name} is {weight / _KILO:g}"
        for name, weight in weights.items()
        if not _LIGHTEST <= weight / _KILO <= _HEAVIEST
    ]
    if unusual:
        yield (
            f"Unit weights are seldom outside {_LIGHTEST} to {_HEAVIEST} kN/m^3, but "
            f"{', '.join(unusual)}. Check the unit: a bare number is in kN/m^3, not t/m^3 or "
            "lbf/ft^3."
        )


def hidden_layer_notes(section: Section) -> list[str]:
    """Return a note for each layer that has no thickness anywhere in the section."""
    layer_numbers = np.flatnonzero(~_has_thickness(section)) + 1
    return [
        f"The top of layer {number + 1} lies wholly on or above the ground or the layers before "
        f"it, so layer {number} has no thickness. List the layers top first, from the ground."
        for number in layer_numbers
    ]


def unreached_layer_notes(section: Section, layers: Layers, floor: float) -> Iterator[str]:
    """Yield a note for each layer wholly under the search's floor that may be weak.

    A layer may be weak if some layer that was searched has more cohesion, or more friction.
    """
    highest_points = section.tops.max(axis=1)
    has_thickness = _has_thickness(section)
    is_under_floor = highest_points <= floor + section.tolerance
    was_searched = has_thickness & ~is_under_floor

    cohesion = layers.cohesion.ravel()
    friction = layers.friction_angle.ravel()
    has_less_cohesion = cohesion < cohesion[was_searched].max(initial=0)
    has_less_friction = friction < friction[was_searched].max(initial=0)
    may_be_weaker = has_less_cohesion | has_less_friction

    datum = section.origin[1]
    for layer in np.flatnonzero(has_thickness & is_under_floor & may_be_weaker):
        yield (
            f"Layer {layer + 1} lies wholly under the search's floor, y = "
            f"{floor + datum:.10g} m, and may be weaker than the soil above. A lower "
            "factor of safety may lie in it: give search.y a range that reaches well under its "
            f"top, y = {highest_points[layer] + datum:.10g} m."
        )


def _has_thickness(section: Section) -> Mask:
    """Return whether each layer has some thickness somewhere, with shape (layers,)."""
    thickness = section.tops[:-1] - section.tops[1:]
    upper_layers = thickness.max(axis=1) > section.tolerance
    return np.append(upper_layers, True)  # the last layer has no bottom
