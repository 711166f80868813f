# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""The inputs that have fields, as the methods receive them: in m, Pa, N/m³, N/m and radians.

A line is an array of shape (vertices, 2), with the x and y of each vertex from left to right.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from tracespec.runtime.v1 import Choice

from .arrays import Floats

KILO = 1000
"""Values arrive in Pa and N/m³, and messages speak of kPa and kN/m³."""
_LAST_DIGITS = 5e-14
"""The share of a coordinate by which the user's own arithmetic may have rounded it."""


class Layers(Protocol):
    """The soil layers, top first. Each soil property is a column of shape (layers, 1)."""

    top: Sequence[Floats]
    """A line for each layer. The first is the ground."""
    cohesion: Floats
    friction_angle: Floats
    unit_weight: Floats
    saturated_unit_weight: Floats
    pore_pressure_ratio: Floats
    """NaN for a layer that has none."""
    cohesion_gradient: Floats
    cohesion_datum: Floats
    """NaN for a layer whose cohesion rises from its top."""
    name: Sequence[str | None]


class SurfaceLoads(Protocol):
    """The strip loads on the ground. Each field is a column of shape (loads, 1)."""

    x_start: Floats
    x_end: Floats
    pressure: Floats

    def __len__(self) -> int:
        """The number of loads, which may be 0."""


class LineLoads(Protocol):
    """The line loads on the ground. Each field is a column of shape (loads, 1)."""

    x: Floats
    force: Floats

    def __len__(self) -> int:
        """The number of loads, which may be 0."""


class Crack(Protocol):
    """A tension crack at the upper end of the slip surface."""

    depth: float
    water_depth: float


class Search(Protocol):
    """The user's bounds on a search. Each is [lowest, highest], or None if it was left out."""

    entry: Floats | None
    """The range of x for the upper end of the slip surface."""
    exit: Floats | None
    """The range of x for the lower end."""
    y: Floats | None
    """The range of y for the whole surface."""
    shape: Choice
    """Equal to "polyline" or to "circle"."""


class Circle(Protocol):
    """A circular slip surface that the user gives."""

    centre: Floats
    """Its x and y."""
    radius: float


def search_bounds(search: Search | None) -> dict[str, Floats]:
    """Return those of the bounds "entry", "exit" and "y" that the user gave, in that order."""
    if search is None:
        return {}
    ranges = {"entry": search.entry, "exit": search.exit, "y": search.y}
    return {name: bounds for name, bounds in ranges.items() if bounds is not None}


def rounding_of(coordinates: Floats) -> float:
    """Return by how much a number may miss one of these coordinates, and still be on it."""
    return _LAST_DIGITS * float(np.abs(coordinates).max(initial=0))


def with_true_verticals(line: Floats) -> Floats:
    """Return a line in which a face that overhangs by rounding alone is vertical."""
    x, y = line.T
    farthest = np.maximum.accumulate(x)
    return np.column_stack([np.where(farthest - x <= rounding_of(x), farthest, x), y])


def layer_label(layers: Layers, index: int) -> str:
    """Name a layer for a message: `layer 2`, or `layer 2 (soft clay)`. `index` counts from 0."""
    name = layers.name[index]
    return f"layer {index + 1} ({name})" if name else f"layer {index + 1}"


def needs_circle(method: Choice) -> bool:
    """Return whether a method takes moments about a centre, which only a circle has."""
    return method.chosen in ("bishop", "ordinary")
