"""What every correct solution has, and cases whose answers are known."""

from collections.abc import Callable
from math import atan, cos, degrees, hypot, isclose, radians, sin, tan
from typing import Any

import numpy as np
from hypothesis.strategies import booleans, floats, integers, sampled_from
from sympy import Eq

from .critical import critical
from .forces import residual
from .inputs import function, layers
from .problem import fredlund, li, slope
from .slices import H, Q_x, U_b, U_t, W
from .solution import R, T
from .statics import FS, lambda_

Case = dict[str, Any]
Call = Callable[..., Any]


@slope.cases
def section(draw: Call) -> Case:
    """A slope that faces either way, with layers, water, loads and a surface through them."""

    def number(low: float, high: float) -> float:
        return round(draw(floats(low, high)), 2)

    rise, run = number(4, 12), number(8, 25)
    end = 40 + run
    tops = [[[0, 0], [20, 0], [20 + run, rise], [end, rise]]]
    tops += [[[0, number(-4, 2)], [end, number(-4, rise)]] for _ in range(draw(integers(0, 2)))]
    soils = [
        {
            "top": top,
            "cohesion": number(2, 30),
            "friction_angle": number(5, 35),
            "unit_weight": number(16, 19),
            "saturated_unit_weight": number(19, 22),
        }
        for top in tops
    ]
    toe, crest, depth = number(10, 17), 20 + run + number(5, 12), number(0.5, 3)
    load = {"x_start": 18 + run, "x_end": 24 + run, "pressure": number(0, 40)}
    case = {
        "layers": soils,
        "water_table": [[0, number(-5, 2)], [end, number(-5, rise)]] if draw(booleans()) else None,
        "seismic_coefficient": number(0, 0.2),
        "slices": 50,
        "surface_loads": [load | {"angle": number(-20, 20)}] * draw(integers(0, 1)),
        "interslice_function": draw(sampled_from(function.variable.item.options)),
        "surface": [[toe, 0], [21, -depth], [20 + 0.8 * run, 0.1 * rise], [crest, rise]],
    }
    return moved(case, draw(sampled_from([1, -1])))


def moved(case: Case, way: int, right: float = 0, up: float = 0) -> Case:
    """The same case, mirrored if `way` is -1, and then shifted."""

    def line(points: Any) -> Any:
        return points and [[way * x + right, y + up] for x, y in points[::way]]

    def strip(load: Case) -> Case:
        start, end = sorted(way * load[edge] + right for edge in ("x_start", "x_end"))
        return load | {"x_start": start, "x_end": end, "angle": way * load["angle"]}

    return case | {
        "layers": [layer | {"top": line(layer["top"])} for layer in case["layers"]],
        "water_table": line(case["water_table"]),
        "surface_loads": list(map(strip, case["surface_loads"])),
        "surface": line(case["surface"]),
    }


def with_soils(case: Case, change: Callable[[Case], Case]) -> Case:
    return case | {"layers": [layer | change(layer) for layer in case["layers"]]}


slope.ensures(
    "balance",
    residual <= 1e-6,
    unless=Eq(lambda_, 0),
    note="No force and no moment is left over at the last interface.",
)


@slope.tests("wholeMass", covers=[FS, R, T], tolerance=1e-6)
def whole_mass(solve: Call, case: Case, tolerance: float) -> None:
    """On a dry slope, the stresses on the base carry the weight and the earthquake force."""
    found = solve(**case | {"water_table": None, "surface_loads": []})
    slant, weight = np.tan(np.radians(found.alpha)), found.W.sum()
    way = np.sign(case["surface"][-1][1] - case["surface"][0][1])
    up = np.diff(found.x) @ (found.sigma + way * found.tau * slant)
    back = np.diff(found.x) @ (found.tau - way * found.sigma * slant)
    assert abs(up - weight) + abs(back - case["seismic_coefficient"] * weight) < tolerance * weight


@slope.tests("frame", covers=[FS, Q_x], tolerance=1e-6)
def frame(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """Mirroring the section, or shifting it to survey coordinates, leaves {FS} alone."""
    other = moved(case, -1, draw(floats(-5e6, 5e6)), draw(floats(-500, 4000)))
    assert isclose(solve(**case).FS, solve(**other).FS, rel_tol=tolerance)


@slope.tests("wedge", covers=[FS, W, R, T], tolerance=1e-6)
def wedge(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """On a plane, {FS} is that of a rigid wedge."""
    soil, run, shaking = case["layers"][0], draw(floats(14, 30)), case["seismic_coefficient"] / 2
    top, plane = [[-5, 0], [0, 0], [10, 10], [40, 10]], [[0, 0], [run, 10]]
    weight, dip = soil["unit_weight"] * 5 * (run - 10), atan(10 / run)
    friction = weight * (cos(dip) - shaking * sin(dip)) * tan(radians(soil["friction_angle"]))
    held = soil["cohesion"] * hypot(run, 10) + friction
    found = solve(layers=[soil | {"top": top}], surface=plane, seismic_coefficient=shaking)
    assert isclose(found.FS, held / (weight * (sin(dip) + shaking * cos(dip))), rel_tol=tolerance)


@slope.tests("buoyancy", covers=[FS, U_b, U_t, H], tolerance=2e-4)
def buoyancy(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """A slope under still water is as safe as a dry one at its buoyant weight."""
    case = case | {"seismic_coefficient": 0, "water_table": None, "slices": 400}
    level = draw(floats(12, 30))
    dry = with_soils(case, lambda soil: {"unit_weight": soil["saturated_unit_weight"] - 9.8})
    wet = case | {"water_table": [[-100, level], [100, level]]}
    assert isclose(solve(**wet).FS, solve(**dry).FS, rel_tol=tolerance)


@slope.tests("scaling", covers=[FS, R], tolerance=1e-6)
def scaling(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """Scaling every cohesion and the tangent of every friction angle scales {FS} alike."""
    factor = draw(floats(0.3, 3))

    def stronger(soil: Case) -> Case:
        angle = degrees(atan(factor * tan(radians(soil["friction_angle"]))))
        return {"cohesion": factor * soil["cohesion"], "friction_angle": angle}

    scaled = solve(**with_soils(case, stronger))
    assert isclose(scaled.FS, factor * solve(**case).FS, rel_tol=tolerance)


@slope.tests("admissible", covers=[critical], tolerance=1e-6, examples=2)
def admissible(solve: Call, case: Case, tolerance: float) -> None:
    """The surface that a search reports is admissible, and has the same {FS} on its own."""
    found = solve(**case | {"surface": None})
    alone = solve(**case | {"surface": found.slip_surface})
    assert isclose(alone.FS, found.FS, rel_tol=tolerance)
    (x, y), top = np.transpose(found.slip_surface), np.transpose(case["layers"][0]["top"])
    angles = np.degrees(np.arctan2(np.diff(y), np.diff(x)))
    assert np.all(np.interp(found.x, x, y) <= np.interp(found.x, *top) + 1e-5)
    assert np.all((np.diff(angles) > -0.1) & (np.diff(angles) < 70.01))
    assert abs(angles).max() < 80.01 and (angles[0] if y[0] < y[-1] else -angles[-1]) > -45.01
    assert found.lambda_ > -1e-5


clay = {"cohesion": 28.74, "friction_angle": 20, "unit_weight": 18.852}
top = [[0, 18.288], [18.288, 18.288], [42.672, 6.096], [48.768, 6.096]]
circle = {
    "layers": [clay | {"top": top}],
    "surface": {"centre": [36.576, 27.432], "radius": 24.384},
}
wet = {"water_table": [[0, 12.192], [42.672, 6.096], [48.768, 6.096]], "water_unit_weight": 9.803}
bank = {"layers": layers.variable.item.typical, "interslice_function": "constant"}
for label, inputs, answer, source in (
    ("dryCircle", circle, 2.076, (fredlund, "table 3, case 1")),
    ("wetCircle", circle | wet, 1.832, (fredlund, "table 3, case 5")),
    ("search", bank, 1.327, (li, "table 3, example 1")),
):
    slope.reference_case(label, inputs, {"FS": answer}, tolerance=0.005, source=source)
