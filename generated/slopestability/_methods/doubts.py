# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Remarks on soils that are allowed, but are likely to be a slip or out of the search's reach."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .section import Section

_ROCK = 1000
"""A cohesion from this up, in kPa, is a rock's."""
_LIGHTEST, _HEAVIEST = 5, 30
"""The unit weights of soils and rocks, in kN/m³."""


def unit_notes(section: Section, layers: Any, water_unit_weight: float) -> Iterator[str]:
    """A cohesion or a unit weight that looks to be in another unit."""
    if (cohesion := layers.cohesion.flat[0] / 1000) >= _ROCK:
        yield (
            f"The top layer's cohesion is {cohesion:g} kPa, which is a rock's. "
            "Check its unit: a bare number is in kPa, not Pa."
        )
    weights = {} if section.dry else {"water_unit_weight": float(water_unit_weight)}
    pairs = zip(layers.unit_weight.flat, layers.saturated_unit_weight.flat, strict=True)
    for number, (dry, wet) in enumerate(pairs, start=1):
        weights[f"unit_weight of layer {number}"] = dry
        if wet != dry:
            weights[f"saturated_unit_weight of layer {number}"] = wet
    odd = [
        f"{name} is {weight / 1000:g}"
        for name, weight in weights.items()
        if not _LIGHTEST <= weight / 1000 <= _HEAVIEST
    ]
    if odd:
        yield (
            f"Unit weights are seldom outside {_LIGHTEST} to {_HEAVIEST} kN/m^3, but "
            f"{', '.join(odd)}. Check the unit: a bare number is in kN/m^3, not t/m^3 or lbf/ft^3."
        )


def hidden_layers(section: Section) -> list[str]:
    """A sentence for each layer of which the next one leaves nothing."""
    return [
        f"The top of layer {number + 1} lies wholly on or above the ground or the layers before "
        f"it, so layer {number} has no thickness. List the layers top first, from the ground."
        for number in np.flatnonzero(~_present(section)) + 1
    ]


def unreached_layers(section: Section, layers: Any, floor: float) -> Iterator[str]:
    """Each layer under the search's floor that has less cohesion or friction than one above it."""
    tops, present = section.lines[:-1].max(axis=1), _present(section)
    under = tops <= floor + section.tolerance
    strength = np.c_[layers.cohesion.ravel(), layers.friction_angle.ravel()]
    weaker = (strength < strength[present & ~under].max(axis=0, initial=0)).any(axis=1)
    for layer in np.flatnonzero(present & under & weaker):
        yield (
            f"Layer {layer + 1} lies wholly under the search's floor, y = "
            f"{floor + section.origin[1]:.10g} m, and may be weaker than the soil above. A lower "
            "factor of safety may lie in it: give search.y a range that reaches well under its "
            f"top, y = {tops[layer] + section.origin[1]:.10g} m."
        )


def _present(section: Section) -> Any:
    """Whether each layer has some thickness. The last has no bottom."""
    thickness = -np.diff(section.lines[:-1], axis=0)
    return np.r_[thickness.max(axis=1) > section.tolerance, True]
