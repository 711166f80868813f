"""The slices of a case as free bodies, worked out from its inputs to check the program against.

Nothing here uses the spec's equations or its methods. Values are in m, kN and kPa. Slices run from
the toe. A vector is a complex number, whose real part points into the slope and imaginary part up.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Vectors = NDArray[np.complex128]
Inputs = Mapping[str, Any]
"""A case, as a user gives it to `solve`."""
Line = Inputs | list[list[float]]
"""A circle's centre and radius, or a polyline's points."""

_AT_INTERFACE = 1e-6
"""A line load within this many metres of an interface stands on it."""


class Column(NamedTuple):
    """The soil above some points, and its strength at each."""

    overburden: Floats
    pore_pressure: Floats
    cohesion: Floats
    friction: Floats
    """The tangent of the friction angle."""


class FreeBodies(NamedTuple):
    """For each slice, all but the forces that the soil round it exerts."""

    corners: Vectors
    """The ends of the bases. There is one more than there are slices."""
    soil: Column
    """At the middle of each base."""
    weight: Floats
    load: Vectors
    """The sum of the weight, the earthquake's force, the loads and the pond's pressure."""
    load_moment: Floats
    """Their anticlockwise moment about the origin."""
    side_water: Floats
    """The water's force on each interface."""
    crack_moment: float
    """The moment about the origin of the water's force on the last interface."""

    @property
    def middles(self) -> Vectors:
        return _middles(self.corners)

    @property
    def lengths(self) -> Floats:
        return np.abs(np.diff(self.corners))

    @property
    def tangents(self) -> Vectors:
        """The unit vector along each base, away from the toe. Times 1j, it is the normal."""
        return np.diff(self.corners) / self.lengths

    def unbalanced_moment(self, base_forces: Vectors, pivot: complex) -> float:
        """The moment on the whole mass. The forces between slices cancel in it."""
        about_origin = self.load_moment + moment(self.middles, base_forces)
        resultant = (self.load + base_forces).sum() - self.side_water[-1]
        return float(about_origin.sum() + self.crack_moment - moment(pivot, resultant))


def moment(point: Vectors | complex, force: Vectors | complex) -> Floats:
    """The anticlockwise moment of a force about the origin."""
    return np.asarray(np.conj(point) * force).imag


def height(line: Line | None, x: Floats) -> Floats:
    """The height of a polyline or of a circle's lower half. One that is absent lies far down."""
    if line is None:
        return np.full_like(x, -1e6)
    if isinstance(line, Mapping):
        centre_x, centre_y = line["centre"]
        return np.asarray(centre_y - np.sqrt(line["radius"] ** 2 - (x - centre_x) ** 2))
    line_x, line_y = np.transpose(line)
    return np.interp(x, line_x, line_y)


def layer_tops(case: Inputs, x: Floats) -> Floats:
    """The top of each layer, clipped to those above it. Shape (layers, points)."""
    return np.minimum.accumulate([height(layer["top"], x) for layer in case["layers"]])


def column(case: Inputs, tops: Floats, water: Floats, y: Floats) -> Column:
    """The soil above the heights `y`, given the layers' tops and the water table there."""
    bottoms = np.maximum([*tops[1:], y], y)
    overburden = np.zeros_like(y)
    for layer, top, bottom in zip(case["layers"], np.maximum(tops, y), bottoms, strict=True):
        level = np.clip(water, bottom, top)
        wet_weight = layer.get("saturated_unit_weight", layer["unit_weight"])
        overburden += layer["unit_weight"] * (top - level) + wet_weight * (level - bottom)

    pore_pressure, cohesion, friction = np.zeros((3, len(y)))
    hydrostatic = case.get("water_unit_weight", 9.8) * np.maximum(water - y, 0)
    for number, (layer, top) in enumerate(zip(case["layers"], tops, strict=True)):
        # Each layer overwrites those above it. A point on a boundary keeps the soil above.
        is_under = (y < top - 1e-9) | (number == 0)
        ratio, datum = layer.get("pore_pressure_ratio"), layer.get("cohesion_datum")
        depth = (top if datum is None else datum) - y
        pore_pressure[is_under] = (hydrostatic if ratio is None else ratio * overburden)[is_under]
        cohesion[is_under] = layer["cohesion"] + layer.get("cohesion_gradient", 0) * depth[is_under]
        friction[is_under] = np.tan(np.radians(layer["friction_angle"]))
    return Column(overburden, pore_pressure, cohesion, friction)


def free_bodies(case: Inputs, surface: Line, x: Floats) -> FreeBodies:
    """Cut the mass above `surface` at the positions `x`, which run from the toe."""
    uphill = np.sign(x[-1] - x[0])
    water_weight = case.get("water_unit_weight", 9.8)
    tops, water = layer_tops(case, x), height(case.get("water_table"), x)
    corners = uphill * x + 1j * height(surface, x)
    ground = uphill * x + 1j * tops[0]
    base_middles, top_middles = _middles(corners), _middles(ground)

    soil = column(case, layer_tops(case, _middles(x)), _middles(water), base_middles.imag)
    weight = soil.overburden * np.abs(np.diff(x))
    body_force = weight * (-case.get("seismic_coefficient", 0) - 1j)
    pond_pressure = water_weight * np.maximum(_middles(water) - top_middles.imag, 0)
    top_force = -1j * pond_pressure * np.diff(ground) + _loads_on_the_ground(case, x)

    crack = case.get("tension_crack")
    if crack:
        water[-1] = max(water[-1], corners[-1].imag + crack.get("water_depth", 0))
    # On a side, the pressure is a triangle down to the base, less the part above the ground.
    heads = np.maximum(water - np.array([corners.imag, ground.imag]), 0)
    triangles = water_weight * heads**2 / 2
    centroids = water[-1] - 2 / 3 * heads[:, -1]
    whole_moment, pond_moment = triangles[:, -1] * centroids

    return FreeBodies(
        corners=corners,
        soil=soil,
        weight=weight,
        load=body_force + top_force,
        load_moment=moment((base_middles + top_middles) / 2, body_force)
        + moment(top_middles, top_force),
        side_water=triangles[0] - triangles[1],
        crack_moment=whole_moment - pond_moment,
    )


def interslice_shape(case: Inputs, x: Floats) -> Floats:
    """The case's interslice function at each interface."""
    if case.get("interslice_function") == "constant":
        return np.ones_like(x)
    return np.sin(np.pi * (x - x[0]) / (x[-1] - x[0]))


def _loads_on_the_ground(case: Inputs, x: Floats) -> Vectors:
    """The force of the strips and the lines of load on each slice."""
    uphill = np.sign(x[-1] - x[0])

    def direction(load: Inputs) -> complex:
        angle = np.radians(load.get("angle", 0))
        return complex(uphill * np.sin(angle), -np.cos(angle))

    forces = np.zeros(len(x) - 1, dtype=complex)
    for strip in case.get("surface_loads", []):
        widths = np.abs(np.diff(np.clip(x, strip["x_start"], strip["x_end"])))
        forces += strip["pressure"] * widths * direction(strip)
    for line in case.get("line_loads", []):
        left, right = np.sort([x[:-1], x[1:]], axis=0)
        carries = (left - _AT_INTERFACE < line["x"]) & (line["x"] < right + _AT_INTERFACE)
        forces += line["force"] * carries / max(carries.sum(), 1) * direction(line)
    return forces


def _middles(values: NDArray[Any]) -> NDArray[Any]:
    return (values[1:] + values[:-1]) / 2
