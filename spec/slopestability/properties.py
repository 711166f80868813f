"""What every correct solution has, and cases whose answers are known."""

from math import atan, cos, degrees, isclose, radians, sin, tan
from typing import Any

import numpy as np
from hypothesis import assume
from hypothesis.strategies import floats
from sympy import Eq

from .cases import Call, Case, circle_through, moved, with_soils, without
from .critical import critical
from .forces import residual
from .inputs import layers
from .limits import bend
from .problem import fredlund, li, slope
from .simplified import FS_B, FS_J, FS_O, M_D
from .slices import H, M_w, Q_x, Q_y, U_b, U_t, W, c, d, u
from .solution import FS_M, R, T
from .statics import FS, lambda_, method_used

slope.ensures(
    "balance",
    residual <= 1e-6,
    unless=Eq(lambda_, 0),
    note="No force and no moment is left over at the last interface.",
)


def _facing(case: Case) -> int:
    """1 if a random section rises toward +x, and -1 if it falls."""
    ground = case["layers"][0]["top"]
    return 1 if ground[-1][1] > ground[0][1] else -1


@slope.tests("wholeMass", covers=[FS, FS_M, R, T], tolerance=1e-6)
def whole_mass(solve: Call, case: Case, tolerance: float) -> None:
    """On a dry slope, the stresses on the base carry the weight and the earthquake force."""
    water_and_loads = ("water_table", "pore_pressure_ratio", "surface_loads", "line_loads")
    case = without(case, *water_and_loads, "tension_crack", "method")
    found = solve(**case)
    slant, weight = np.tan(np.radians(found.alpha)), found.W.sum()
    way = _facing(case)
    up = np.diff(found.x) @ (found.sigma + way * found.tau * slant)
    back = np.diff(found.x) @ (found.tau - way * found.sigma * slant)
    assert abs(up - weight) + abs(back - case["seismic_coefficient"] * weight) < tolerance * weight


@slope.tests("frame", covers=[FS, Q_x], tolerance=1e-6)
def frame(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """Mirroring the section, or shifting it to survey coordinates, leaves {FS} alone."""
    other = moved(case, -1, draw(floats(-5e6, 5e6)), draw(floats(-500, 4000)))
    assert isclose(solve(**case).FS, solve(**other).FS, rel_tol=tolerance)


@slope.tests("wedge", covers=[FS, FS_M, FS_J, W, R, T, Q_y, d, u], tolerance=1e-6)
def wedge(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """On a plane, {FS} is that of a rigid wedge, also with a wet crack and a line load."""
    soil = without(case, "cohesion_gradient")["layers"][0]
    run, shaking = draw(floats(14, 30)), case["seismic_coefficient"] / 2
    crack, load, ratio = draw(floats(0.5, 2)), draw(floats(0, 100)), draw(floats(0, 0.2))

    # The face is 10 m high at 45 degrees. The crack stands behind its crest, and is full.
    dip, span = atan(10 / run), run * (1 - crack / 10)
    weight = soil["unit_weight"] * (10 * span - 50 - span**2 * tan(dip) / 2)
    down, out = weight + load, shaking * weight + 9.8 * crack**2 / 2
    normal = down * cos(dip) - out * sin(dip) - ratio * weight / cos(dip)
    friction = normal * tan(radians(soil["friction_angle"]))
    strength = soil["cohesion"] * span / cos(dip) + friction

    top = [[-5, 0], [0, 0], [10, 10], [40, 10]]
    found = solve(
        layers=[soil | {"top": top, "pore_pressure_ratio": ratio}],
        surface=[[0, 0], [run, 10]],
        seismic_coefficient=shaking,
        tension_crack={"depth": crack, "water_depth": crack},
        line_loads=[{"x": 10.5, "force": load}],
        method="janbu" if case["method"] == "janbu" else "morgenstern-price",
    )
    assert isclose(found.FS, strength / (down * sin(dip) + out * cos(dip)), rel_tol=tolerance)


@slope.tests("buoyancy", covers=[FS, U_b, U_t, H, M_w], tolerance=2e-4)
def buoyancy(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """A slope under still water is as safe as a dry one at its buoyant weight."""
    assume(case["method"] != "ordinary")  # which is refused under a pond
    case = without(case, "seismic_coefficient", "water_table", "pore_pressure_ratio") | {
        "slices": 400
    }
    if case.get("tension_crack"):
        case["tension_crack"] = case["tension_crack"] | {"water_depth": 0}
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
        cohesions = {name: factor * soil[name] for name in ("cohesion", "cohesion_gradient")}
        return cohesions | {"friction_angle": angle}

    scaled = solve(**with_soils(case, stronger))
    assert isclose(scaled.FS, factor * solve(**case).FS, rel_tol=tolerance)


@slope.tests("vanishing", covers=[FS, c, d], tolerance=1e-6)
def vanishing(solve: Call, case: Case, tolerance: float) -> None:
    """A vanishing crack, a zero gradient and bedrock far below leave {FS} alone."""
    plain = without(case, "tension_crack", "cohesion_gradient", "cohesion_datum", "bedrock")
    changes = [
        plain | {"tension_crack": {"depth": 1e-7, "water_depth": 1e-7}},
        with_soils(plain, lambda soil: {"cohesion_gradient": 0, "cohesion_datum": 3}),
        plain | {"bedrock": [[-100, -80], [10, -50], [100, -90]]},
    ]
    expected = solve(**plain).FS
    assert all(isclose(solve(**changed).FS, expected, rel_tol=tolerance) for changed in changes)


@slope.tests("momentsAgree", covers=[FS_M, FS_B, FS_O, M_D], tolerance=2e-4)
def moments_agree(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """Without friction, the three methods that balance moments give one {FS} on a circle."""
    case = with_soils(without(case, "water_table", "bedrock"), lambda soil: {"friction_angle": 0})
    case |= {"surface": _random_circle(case, draw), "slices": 400}
    rigorous, *simpler = (
        solve(**case | {"method": method}).FS
        for method in ("morgenstern-price", "bishop", "ordinary")
    )
    assert all(isclose(factor, rigorous, rel_tol=tolerance) for factor in simpler)


def _random_circle(case: Case, draw: Call) -> Case:
    """A circle that passes under the whole face of a random section."""
    _, left, right, _ = case["layers"][0]["top"]
    left_end = [left[0] - draw(floats(1, 6)), left[1]]
    right_end = [right[0] + draw(floats(1, 6)), right[1]]
    return circle_through(left_end, right_end, half_angle=draw(floats(0.5, 0.7)))


@slope.tests("admissible", covers=[critical, method_used, bend], tolerance=1e-6, examples=2)
def admissible(solve: Call, case: Case, tolerance: float) -> None:
    """The surface that a search reports is admissible, and has the same {FS} on its own."""
    case = without(case, "surface", "method", "tension_crack", "line_loads")
    found = solve(**case)
    alone = solve(**case, surface=found.slip_surface, method=found.method_used)
    assert isclose(alone.FS, found.FS, rel_tol=tolerance)
    (x, y), top = np.transpose(found.slip_surface), np.transpose(case["layers"][0]["top"])
    angles = np.degrees(np.arctan2(np.diff(y), np.diff(x)))
    assert np.all(np.interp(found.x, x, y) <= np.interp(found.x, *top) + 1e-5)
    if case.get("bedrock"):
        assert np.all(y >= np.interp(x, *np.transpose(case["bedrock"])) - 1e-5)
    sharpest = 15.01 if len(case["layers"]) == 1 else 70.01
    assert np.all((np.diff(angles) > -0.1) & (np.diff(angles) < sharpest))
    assert abs(angles).max() < 80.01 and (angles[0] if y[0] < y[-1] else -angles[-1]) > -45.01
    assert found.lambda_ > -1e-5


@slope.tests("least", covers=[critical], tolerance=0.01, examples=2)
def least(solve: Call, case: Case, draw: Call, tolerance: float) -> None:
    """A search is not above a circle or a polyline that it admits, by more than the tolerance."""
    case = without(case, "surface", "method", "bedrock", "line_loads")
    circle = _random_circle(case, draw)
    # The polyline has 20 chords of the arc. Each turns by at most 4 degrees, which fades before the
    # next, because the arc is flat.
    (centre_x, centre_y), radius = circle["centre"], circle["radius"]
    ends = solve(**without(case, "tension_crack"), surface=circle, method="janbu").x[[0, -1]]
    first, last = np.arcsin((ends - centre_x) / radius)
    angles = np.linspace(first, last, 21)
    chords = np.column_stack(
        [centre_x + radius * np.sin(angles), centre_y - radius * np.cos(angles)]
    )

    for shape, surface in (("circle", circle), ("polyline", chords)):
        given = solve(**case, surface=surface)
        assume(_keeps_the_limits(case, given))
        search = {"shape": shape, "y": [chords[:, 1].min() - 1, 20]}
        assert solve(**case, search=search).FS <= (1 + tolerance) * given.FS


def _keeps_the_limits(case: Case, result: Any) -> bool:
    """Whether a result keeps a search's limits on lambda, the toe, the base and the coefficients.

    The coefficients are bounded by those for the greatest friction, with and without shear.
    """
    angles = np.radians(result.alpha) * _facing(case)
    friction = max(tan(radians(soil["friction_angle"])) for soil in case["layers"]) / result.FS
    with_shear = angles - atan(result.lambda_)
    turned = np.concatenate([angles, with_shear])
    coefficients = np.cos(turned) + np.minimum(np.sin(turned), 0) * friction
    is_gentle = radians(-45) < angles.min() and angles.max() < radians(80)
    return bool(result.lambda_ >= 0 and is_gentle and coefficients.min() >= 0.2)


clay = {"cohesion": 28.74, "friction_angle": 20, "unit_weight": 18.852}
top = [[0, 18.288], [18.288, 18.288], [42.672, 6.096], [48.768, 6.096]]
circle = {
    "layers": [clay | {"top": top}],
    "surface": {"centre": [36.576, 27.432], "radius": 24.384},
}
wet = {"water_table": [[0, 12.192], [42.672, 6.096], [48.768, 6.096]], "water_unit_weight": 9.803}
with_ratio = with_soils(circle, lambda soil: {"pore_pressure_ratio": 0.25})
with_ratio["interslice_function"] = "constant"
bank = {"layers": layers.variable.item.typical, "interslice_function": "constant"}
for label, inputs, answer, source in (
    ("dryCircle", circle, 2.076, (fredlund, "table 3, case 1")),
    ("wetCircle", circle | wet, 1.832, (fredlund, "table 3, case 5")),
    ("bishop", circle | {"method": "bishop"}, 2.080, (fredlund, "table 3, case 1")),
    ("ordinary", circle | {"method": "ordinary"}, 1.928, (fredlund, "table 3, case 1")),
    ("ratio", with_ratio, 1.761, (fredlund, "table 3, case 3")),
    ("search", bank, 1.327, (li, "table 3, example 1")),
):
    slope.reference_case(label, inputs, {"FS": answer}, tolerance=0.005, source=source)
