"""The search keeps the mechanisms that matter, and drops those that could not move."""

from itertools import pairwise

import numpy as np
import pytest
from slopes import layer, noted, searched

from slopestability import solve
from slopestability._methods.loads import Overlaps, Strips

CIRCLES = {"shape": "circle"}
STEEP = [[-20, 0], [0, 0], [2.88675, 5], [22.88675, 5]]  # 5 m high, at 60 degrees
BANK = [[0, 0], [10, 0], [20, 10], [40, 10]]
FOOTING = {
    "layers": [layer([[-20, 0], [20, 0]], 20, 0, 18)],
    "surface_loads": [{"x_start": -2, "x_end": 2, "pressure": 100}],
}


def level(y, *soil):
    return layer([[-20, y], [40, y]], *soil)


def test_a_steep_clay_slope_over_a_soft_seam_fails():
    """Plasticity's upper bound is 0.87. No Morgenstern-Price root there has a positive ratio."""
    found = searched(
        layers=[layer(STEEP, 20, 0, 18), level(-0.75, 4, 0, 18), level(-1, 200, 0, 18)]
    )
    assert pytest.approx(0.87, rel=0.025) == found.FS
    assert (found.method_used, found.lambda_) == ("janbu", 0)
    assert noted(found, "does not balance the moments")


def test_a_steep_toe_circle_takes_bishops_value_and_reads_back_from_rounded_figures():
    clay = [layer(STEEP, 20, 0, 18)]
    found = searched(layers=clay, search=CIRCLES)
    assert pytest.approx(5.25 * 20 / (18 * 5), rel=0.003) == found.FS  # Taylor's number
    assert found.method_used == "bishop" and noted(found, "not balance the horizontal forces")
    circle = {name: np.round(value, 4) for name, value in found.slip_surface.items()}
    again = solve(layers=clay, surface=circle, method="bishop")
    assert pytest.approx(found.FS, rel=1e-4) == again.FS


def test_the_deep_circle_under_a_footing_is_found():
    found = searched(**FOOTING, search=CIRCLES)
    assert pytest.approx(5.52 * 20 / 100, rel=0.002) == found.FS  # Fellenius's circle
    assert abs(found.alpha).max() > 60


def test_a_polyline_under_a_footing_bends_gently_and_comes_near_prandtl():
    found = searched(**FOOTING)
    assert pytest.approx((2 + np.pi) * 20 / 100, rel=0.02) == found.FS

    x, y = np.transpose(found.slip_surface)
    if found.alpha[0] < -found.alpha[-1]:  # the toe is the flatter end
        x, y = -x[::-1], y[::-1]
    turns = np.diff(np.degrees(np.arctan2(np.diff(y), np.diff(x))))
    bend = 0
    for turn, length in zip(turns, np.hypot(np.diff(x), np.diff(y)), strict=False):
        bend = turn + max(0, bend - 30 * length / -y.min())
        assert bend <= 15 + 1e-6


@pytest.mark.parametrize("shape", ["circle", "polyline"])
def test_no_surface_passes_under_a_hump_of_bedrock(shape):
    rock = [[0, -4], [13, -4], [16, 1], [19, -4], [40, -4]]
    found = searched(layers=[layer(BANK, 30, 0)], bedrock=rock, search={"shape": shape})
    base = np.interp(found.x[0], *np.transpose(BANK))
    base += np.r_[0, np.cumsum(np.diff(found.x) * np.tan(np.radians(found.alpha)))]
    assert np.interp(16, found.x, base) == pytest.approx(1, abs=0.02)
    assert (base >= np.interp(found.x, *np.transpose(rock)) - 1e-9).all()
    assert not noted(found, "touches the search's bound")


def test_bedrock_replaces_the_floor():
    ground = layer([[0, 0], [40, 0], [48, 4], [100, 4]], 10, 30, 20)
    soft = layer([[0, -4.2], [100, -4.2]], 3, 0, 16)
    found = searched(layers=[ground, soft], bedrock=[[0, -12], [100, -12]], search=CIRCLES)
    lowest = found.slip_surface["centre"][1] - found.slip_surface["radius"]
    assert -12 <= lowest < -11.99
    assert found.FS < 0.6 * solve(layers=[ground, soft], search=CIRCLES).FS


def test_a_search_with_a_crack_reports_the_uncut_surface_and_says_what_it_left_out():
    found = searched(layers=[layer(BANK, 25, 15)], tension_crack={"depth": 2, "water_depth": 2})
    assert found.slip_surface[-1][1] == pytest.approx(10)
    assert found.x[-1] == pytest.approx(found.crack_x) and found.crack_x < found.slip_surface[-1][0]
    assert noted(found, "skin failure")


def test_a_line_load_that_fails_the_soil_under_it_says_so():
    found = solve(layers=[layer(BANK)], line_loads=[{"x": 22, "force": 50}], search=CIRCLES)
    assert noted(found, "A line load has no width")


def test_a_load_in_a_thousand_strips_is_the_same_load():
    def strips(count):
        edges = np.linspace(20, 30, count + 1)
        return [
            {"x_start": start, "x_end": end, "pressure": 60, "angle": -10}
            for start, end in pairwise(edges)
        ]

    one, many = (
        solve(layers=[layer(BANK)], surface_loads=strips(count), search=CIRCLES).FS
        for count in (1, 1000)
    )
    assert many == pytest.approx(one, rel=5e-4)


def test_overlaps_sum_as_the_array_that_they_stand_for():
    rng = np.random.default_rng(0)
    strips = Strips(np.sort(rng.uniform(0, 10, (30, 2))))
    rising = np.sort(rng.uniform(-1, 11, (9, 2)), axis=0)
    overlaps = Overlaps(strips, np.hstack([rising, rising[::-1]]), np.ones(30))
    pressures = rng.uniform(-1, 1, (30, 1, 1))
    filled = np.asarray(overlaps)
    assert isinstance(pressures * overlaps * pressures, Overlaps)
    np.testing.assert_allclose(
        np.sum(pressures * overlaps, axis=0), np.sum(pressures * filled, axis=0), atol=1e-12
    )
    np.testing.assert_array_equal(np.max(overlaps**2, axis=1), np.max(filled**2, axis=1))
