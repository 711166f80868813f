"""Methods, cracks, ratios, gradients, bedrock and line loads, on given surfaces."""

import math

import numpy as np
import pytest
from slopes import layer, noted

import slopestability
from slopestability import InputError, calculations, solve

BANK = [[0, 0], [10, 0], [20, 10], [40, 10]]
POLYLINE = [[8, 0], [14, -1], [22, 4], [26, 10]]
CIRCLE = {"centre": [12, 16], "radius": 17}
METHODS = ("morgenstern-price", "bishop", "janbu", "ordinary")

# Fredlund and Krahn (1977), table 3.
FK_GROUND = [[0, 18.288], [18.288, 18.288], [42.672, 6.096], [54.864, 6.096]]
FK = {"surface": {"centre": [36.576, 27.432], "radius": 24.384}, "interslice_function": "constant"}


def fk_clay(**more):
    return layer(FK_GROUND, 28.73, 20, 18.85, **more)


def compared(result):
    return [getattr(result, f"FS_{method.replace('-', '_')}") for method in METHODS]


@pytest.mark.parametrize(
    ("ratio", "spencer", "bishop", "ordinary"),
    [(None, 2.073, 2.080, 1.928), (0.25, 1.761, 1.766, 1.607)],
)
def test_a_circle_compares_all_four_methods_as_published(ratio, spencer, bishop, ordinary):
    case = FK | {"layers": [fk_clay(pore_pressure_ratio=ratio)]}
    results = [solve(**case, method=method) for method in METHODS]
    factors = [result.FS for result in results]
    assert [factors[0], factors[1], factors[3]] == pytest.approx(
        [spencer, bishop, ordinary], rel=0.005
    )
    for method, result in zip(METHODS, results, strict=True):
        assert result.method_used == method and compared(result) == factors
    assert all(f"FS_{name}" in repr(results[0]) for name in ("bishop", "janbu", "ordinary"))


def test_a_polyline_has_no_comparison_and_no_crack_results():
    result = solve(layers=[layer(BANK)], surface=POLYLINE)
    assert np.isnan([*compared(result), result.crack_x]).all()
    assert "FS_bishop" not in repr(result) and "crack_x" not in repr(result)


@pytest.mark.parametrize("method", METHODS)
def test_the_base_stresses_of_each_method_balance_what_it_claims(method):
    result = solve(layers=[layer(BANK)], surface=CIRCLE, method=method, slices=400)
    widths, angles = np.diff(result.x), np.radians(result.alpha)
    normal, shear = (stress * widths / np.cos(angles) for stress in (result.sigma, result.tau))
    middles = result.x[1:] - widths / 2
    imbalances = {
        "vertical": normal @ np.cos(angles) + shear @ np.sin(angles) - result.W.sum(),
        "horizontal": normal @ np.sin(angles) - shear @ np.cos(angles),
        "moment": shear.sum() - result.W @ (middles - 12) / 17,
    }
    balanced = {name for name, force in imbalances.items() if abs(force) < 1e-4 * result.W.sum()}
    assert balanced == {
        "morgenstern-price": {"vertical", "horizontal", "moment"},
        "bishop": {"vertical", "moment"},
        "janbu": {"vertical", "horizontal"},
        "ordinary": {"moment"},
    }[method]  # fmt: skip


def test_bishops_iteration_converges_on_a_very_steep_base():
    """On a flat arc in sand it is that of a plane. Each plain round gains only 3% there."""
    top, angle = [[-5, 0], [0, 0], [0, 10], [20, 10]], math.radians(80)
    middle, normal = (
        np.array([5 / math.tan(angle), 5]),
        np.array([-math.sin(angle), math.cos(angle)]),
    )
    circle = {"centre": middle + 2000 * normal, "radius": math.hypot(2000, *middle)}
    result = solve(layers=[layer(top, 0, 40)], surface=circle, method="bishop")
    assert pytest.approx(math.tan(math.radians(40)) / math.tan(angle), rel=0.02) == result.FS


@pytest.mark.parametrize("way", [1, -1])
def test_a_wet_crack_on_a_circle_in_clay_has_the_closed_form(way):
    """A quarter circle under a vertical face, ended by a crack 2 m deep that holds 1.5 m."""
    top = [[way * x, y] for x, y in [[-5, 0], [0, 0], [0, 10], [30, 10]][::way]]
    result = solve(
        layers=[layer(top, 50, 0, 20)],
        surface={"centre": [0, 10], "radius": 10},
        tension_crack={"depth": 2, "water_depth": 1.5},
        surface_loads=[
            dict(zip(["x_start", "x_end"], sorted([way * 9.8, way * 20]), strict=True), pressure=99)
        ],
        method="bishop",
        slices=2000,
    )
    water = 9.8 * 1.5**2 / 2
    driving = 20 * (10**3 - 2**3) / 3 + water * (2 - 0.5)
    assert pytest.approx(50 * 10**2 * math.acos(0.2) / driving, rel=1e-5) == result.FS
    crack = (result.crack_x, result.crack_water, result.crack_force)
    assert crack == pytest.approx((way * 96**0.5, 1.5, water), rel=1e-5)


def test_a_crack_fills_to_the_water_table_and_under_a_pond_the_slope_is_buoyant():
    case = {"surface": POLYLINE, "tension_crack": {"depth": 3, "water_depth": 0.5}, "slices": 400}
    filled = solve(layers=[layer(BANK)], water_table=[[0, -1], [24, 9], [40, 9]], **case)
    assert filled.crack_water == pytest.approx(2)
    sunk = solve(layers=[layer(BANK)], water_table=[[0, 15], [40, 15]], **case)
    dry = solve(layers=[layer(BANK, unit_weight=9.2)], **case | {"tension_crack": {"depth": 3}})
    assert pytest.approx(dry.FS, rel=1e-4) == sunk.FS


def test_a_ratio_of_zero_replaces_the_water_table_on_the_base():
    wet = {"water_table": [[0, 0], [10, 0], [40, 6]], "surface": POLYLINE}
    assert solve(layers=[layer(BANK)], **wet).u.max() > 15
    assert not solve(layers=[layer(BANK, pore_pressure_ratio=0)], **wet).u.any()


def test_a_ratio_takes_the_soils_weight_and_no_load():
    load = [{"x_start": 20, "x_end": 30, "pressure": 80}]
    soil = layer(BANK, pore_pressure_ratio=0.3)
    result = solve(layers=[soil], surface=CIRCLE, surface_loads=load)
    np.testing.assert_allclose(result.u, 0.3 * result.W / np.diff(result.x))


@pytest.mark.parametrize(("datum", "mean_depth"), [(None, 20 / 9), (12, 7)])
def test_cohesion_rises_from_the_layers_top_or_from_its_datum(datum, mean_depth):
    """On a plane without friction, only the mean cohesion counts."""
    plane = [[10, 0], [28, 10]]
    rising = layer(BANK, 5, 0, cohesion_gradient=3, cohesion_datum=datum)
    uniform = layer(BANK, 5 + 3 * mean_depth, 0)
    factors = [solve(layers=[soil], surface=plane, method="janbu").FS for soil in (rising, uniform)]
    assert factors[0] == pytest.approx(factors[1])


def test_a_surface_under_the_bedrock_is_lifted_onto_it():
    rock = [[0, -0.5], [40, -0.5]]
    lifted = solve(layers=[layer(BANK)], surface=POLYLINE, bedrock=rock)
    expected = [[8, 0], [11, -0.5], [14.8, -0.5], [22, 4], [26, 10]]
    np.testing.assert_allclose(lifted.slip_surface, expected, atol=1e-12)
    assert pytest.approx(solve(layers=[layer(BANK)], surface=expected).FS) == lifted.FS
    assert noted(lifted, "0.5 m under the bedrock")


def test_a_circle_lifted_onto_bedrock_is_as_published():
    weak = layer([[0, 4.8768], [54.864, 4.8768]], 0, 10, 18.85, pore_pressure_ratio=0.25)
    layers = [fk_clay(pore_pressure_ratio=0.25), weak]
    result = solve(layers=layers, bedrock=[[0, 4.572], [54.864, 4.572]], **FK)
    assert pytest.approx(1.118, rel=0.006) == result.FS


@pytest.mark.parametrize(("x", "strip"), [(23, (22.999, 23.001)), (26, (25.998, 26))])
def test_a_line_load_is_the_limit_of_a_narrow_strip(x, strip):
    case = {"layers": [layer(BANK)], "surface": POLYLINE, "slices": 3000}
    narrow = {"x_start": strip[0], "x_end": strip[1], "pressure": 80 / 0.002, "angle": -15}
    line = solve(**case, line_loads=[{"x": x, "force": 80, "angle": -15}]).FS
    assert line == pytest.approx(solve(**case, surface_loads=[narrow]).FS, rel=1e-4)
    assert line < 0.99 * solve(**case).FS


def test_a_line_load_on_the_edge_of_a_vertical_face_acts_at_its_top():
    case = {"layers": [layer([[0, 0], [10, 0], [10, 6], [30, 6]], 30)], "slices": 400}
    case["surface"] = [[10, 0], [13, 2], [16, 6]]
    on_edge, behind = (
        solve(**case, line_loads=[{"x": x, "force": 50, "angle": -30}]).FS for x in (10, 10.001)
    )
    assert on_edge == pytest.approx(behind, rel=1e-3)


POND = {"water_table": [[0, 2], [40, 2]]}
FALLING = {"layers": [layer(BANK, 5, cohesion_gradient=-2, name="crust")]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tension_crack": {"depth": 12}}, r"depth = 12 m .* at most 7.25 m"),
        ({"tension_crack": {"depth": 30}, "surface": None}, "deeper than any mass"),
        ({"tension_crack": {"depth": 0}}, "leave tension_crack out"),
        ({"tension_crack": {"depth": 1, "water_depth": 2}}, "water_depth = 2"),
        ({"bedrock": [[0, -1], [10, 1], [40, 1]]}, "bedrock is 1 m above the ground at x = 10 m"),
        ({"bedrock": [[5, -3], [40, -3]]}, "bedrock runs .* does not span"),
        ({"bedrock": BANK}, "no soil that could slide"),
        ({"method": "bishop"}, "surface is a polyline"),
        ({"method": "ordinary", "surface": None}, "search is among polylines"),
        (
            {"method": "bishop", "surface": CIRCLE, "bedrock": [[0, -0.5], [40, -0.5]]},
            "dips 0.5 m under the bedrock",
        ),
        ({"method": "ordinary", "surface": CIRCLE, **POND}, "2 m deep on the sliding mass"),
        (
            {"method": "ordinary", "surface": None, "search": {"shape": "circle"}, **POND},
            "under a pond",
        ),
        (FALLING, r"layer 1 \(crust\), cohesion_gradient makes the cohesion negative"),
        (FALLING | {"surface": None}, "negative"),
        ({"layers": [layer(BANK, 5, cohesion_gradient=2, cohesion_datum=0)]}, "-15 kPa"),
        ({"layers": [layer(BANK, pore_pressure_ratio=1)]}, "pore_pressure_ratio = 1"),
        ({"line_loads": [{"x": 50, "force": 5}]}, "line_loads, entry 1: x = 50 m is off"),
    ],
)
def test_what_cannot_be_analysed_is_refused_with_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        solve(**{"layers": [layer(BANK)], "surface": POLYLINE} | change)


def test_the_ordinary_method_is_left_out_of_the_comparison_under_a_pond():
    result = solve(layers=[layer(BANK)], surface=CIRCLE, **POND)
    assert np.isnan(result.FS_ordinary) and result.FS_bishop > 0


def test_uncertainty_has_the_closed_form_on_a_held_circle_in_clay():
    """FS goes as c over gamma. From 1, with both within 10%, half the samples are under 1."""
    case = {"layers": [layer(BANK, 30, 0)], "surface": CIRCLE, "method": "bishop"}
    case["layers"] = [layer(BANK, 30 / solve(**case).FS, 0)]
    spread = slopestability.uncertainty(**case, samples=4000, seed=1)
    assert spread.under_limit["FS"]["share"] == pytest.approx(0.5, abs=0.03)
    assert spread.percentiles["FS"]["p95"] == pytest.approx(1.147, abs=0.01)
    assert any("surface was held" in note for note in spread.notes)


def test_released_functions_take_their_arguments_by_their_old_names():
    one = np.ones((1, 1))
    coefficient = calculations.thrust_coefficient_of_the_slice_below(
        phi_base=0 * one, alpha=0 * one, f=np.ones((2, 1)), FS=1.5, lambda_=0.2
    )
    assert coefficient == -1.5
    forces = np.array([[0.0], [2.0]])
    residual = calculations.share_of_the_load_that_is_out_of_balance(
        L=2, V_total=10, G=forces, M=3 * forces
    )
    assert residual == pytest.approx(0.3)
