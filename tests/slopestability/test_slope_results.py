import json
import pickle

import numpy as np
import pytest
from slopes import KNOWN, layer, noted, random_slope, searched, surveyed

from slopestability import ValidityError, solve

BANK = [[0, 0], [10, 0], [20, 10], [40, 10]]
CUT = [[0, 0], [10, 0], [10, 6], [30, 6]]
SURFACE = [[8, 0], [14, -1], [22, 4], [26, 10]]


def area(polygon):
    x, y = np.transpose(polygon)
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def test_every_reference_case(reference):
    cases = json.loads((reference / "slopestability" / "cases.json").read_text("utf-8"))
    assert len(cases) > 40
    for case in cases:
        if "surface" in case["problem"]:
            found = solve(**case["problem"])
            assert pytest.approx(case["FS"], rel=0.002) == found.FS, case["name"]
            assert found.lambda_ == pytest.approx(case.get("lambda_", 0), abs=0.01), case["name"]
        else:
            assert 0.97 < searched(**case["problem"]).FS / case["FS"] < 1.01, case["name"]


@pytest.mark.parametrize("part", range(6))
def test_every_benchmark(reference, part):
    """On one seed, and in parts that can run side by side. `make bench` tries five seeds."""
    cases = json.loads((reference / "slopestability" / "benchmarks.json").read_text("utf-8"))
    assert len(cases) > 50
    for case in cases[part::6]:
        problem, (low, high) = case["problem"], case["accept"]
        found = solve(**problem) if "surface" in problem else searched(**problem)
        assert low <= found.FS <= high, case["name"]


def test_a_circle_in_undrained_clay_has_the_closed_form_and_a_negative_ratio():
    ground, circle = [[0, 10], [20, 10], [30, 0], [50, 0]], {"centre": [26, 16], "radius": 19}
    found = solve(layers=[layer(ground, 40, 0, 18)], surface=circle)
    assert pytest.approx(1.31275, rel=2e-4) == found.FS  # c R² θ over the weight's moment
    assert found.lambda_ < 0 and found.slip_surface == circle


def test_a_dry_plane_in_sand_has_no_interslice_force():
    found = solve(layers=[layer(BANK, 0)], surface=[[10, 0], [28, 10]])
    assert pytest.approx(1.8 * np.tan(np.pi / 6)) == found.FS
    assert found.lambda_ == 0 and abs(found.G).max() < 1e-9 and not found.notes


@pytest.mark.parametrize("surface", [[[5, 0], [9, -1.5], [13, -1], [20, 6]], [[10, 2], [16, 6]]])
def test_a_submerged_vertical_face_is_a_dry_one_at_buoyant_weight(surface):
    wet = solve(layers=[layer(CUT, 25, 25)], water_table=[[0, 8], [30, 8]], surface=surface)
    dry = solve(layers=[layer(CUT, 25, 25, 19 - 9.8)], surface=surface).FS
    assert dry == pytest.approx(wet.FS, rel=2e-4)


def test_results_come_back_in_the_users_frame():
    def turned(line):
        return [[5e6 - x, y + 900] for x, y in line[::-1]]

    water = [[0, 2], [40, 6]]
    left = solve(layers=[layer(BANK)], water_table=water, surface=SURFACE)
    right = solve(layers=[layer(turned(BANK))], water_table=turned(water), surface=turned(SURFACE))
    assert right.slip_surface == turned(SURFACE) and (np.diff(right.x) > 0).all()
    np.testing.assert_allclose(5e6 - right.x[::-1], left.x, atol=1e-6)
    np.testing.assert_allclose(-right.alpha[::-1], left.alpha, atol=1e-6)
    for name in ("G", "X", "W", "sigma", "u", "tau"):
        np.testing.assert_allclose(getattr(right, name)[::-1], getattr(left, name), atol=1e-5)
    assert pickle.loads(pickle.dumps(right)) == right


def test_slices_are_cut_at_every_vertex_crossing_and_edge():
    found = solve(
        layers=[layer(BANK), layer([[0, 2], [40, 2]], 5, 20, 21)],
        surface_loads=[{"x_start": 21.3, "x_end": 35, "pressure": 10}],
        surface=SURFACE,
        slices=7,
    )
    assert len(found.W) >= 50 and noted(found, "raised from 7 to 50")
    for x in (10, 12, 14, 18.8, 20, 21.3, 22):
        assert abs(found.x - x).min() < 1e-9
    lower = area([[8, 0], [14, -1], [18.8, 2], [12, 2], [10, 0]])
    whole = area([*SURFACE, [20, 10], [10, 0]])
    assert found.W.sum() == pytest.approx(21 * lower + 19 * (whole - lower))


def test_a_base_on_a_boundary_takes_the_soil_above():
    surface = [[6, 0], [9, -2], [18, -2], [27, 10]]
    alone = solve(layers=[layer(BANK)], surface=surface).FS
    on_rock = solve(layers=[layer(BANK), layer([[0, -2], [40, -2]], 900, 45)], surface=surface)
    assert alone == pytest.approx(on_rock.FS)


def test_level_ends_slide_the_way_that_the_load_drives_them():
    for centre in (20, 24):
        found = solve(
            layers=[layer([[0, 0], [40, 0]], 20, 0)],
            surface_loads=[{"x_start": 20, "x_end": 24, "pressure": 100}],
            surface={"centre": [centre, 1.72], "radius": 4.354},
        )
        assert pytest.approx(5.52 * 20 / 100, rel=0.003) == found.FS  # Fellenius's circle


def test_an_end_that_misses_by_rounding_is_snapped():
    found = solve(layers=[layer(BANK)], surface=[[8, 0.08], *SURFACE[1:]])
    assert found.slip_surface == SURFACE


def test_a_circle_through_the_toe_ends_there():
    found = solve(layers=[layer(BANK)], surface={"centre": [7, 15], "radius": 234**0.5})
    assert found.x[0] == pytest.approx(10) and noted(found, "several stretches")


def test_of_two_masses_on_one_circle_the_less_safe_is_reported_however_small():
    found = searched(**random_slope(43), search={"shape": "circle"})
    assert np.ptp(found.x) < 0.5 and noted(found, "local failure")


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        ({"layers": [layer([[0, 3], [40, 3]])]}, "level and carries no load"),
        ({"surface": [[22, 10], [25, 8], [35, 10]]}, "Nothing drives"),
        ({"surface": {"centre": [30, 14], "radius": 6}}, "no solution|Nothing drives"),
        ({"surface": [[8, 0], [8.5, -4], [22, 0], [26, 10]]}, "spurious"),
        ({"search": {"exit": [22, 30], "entry": [2, 8]}}, "No admissible"),
        (
            {
                "layers": [layer(BANK, 0)],
                "surface": [[10, 0], [28, 10]],
                "seismic_coefficient": 0.1,
            },
            "balance the moments",
        ),
    ],
)
def test_no_value_is_reported_without_an_acceptable_solution(problem, reason):
    with pytest.raises(ValidityError, match=reason):
        solve(**{"layers": [layer(BANK)]} | problem)


def test_the_search_rides_a_weak_seam():
    problem, best = KNOWN["acads-3a-search"]
    found = searched(**problem, seed=5)
    assert 0.99 < found.FS / best < 1.01
    assert min(y for _, y in found.slip_surface) == pytest.approx(26.5, abs=0.01)
    assert not noted(found, "touches")


def test_the_search_tries_every_bench():
    ground = [[0, 0]]
    for bench in range(45):
        x, y = ground[-1]
        ground += [[x + 30, y], [x + 30 + (5 if bench == 6 else 6), y + 4]]
    found = searched(layers=[layer([*ground, [ground[-1][0] + 30, 180]], 5)])
    assert found.slip_surface[0] == pytest.approx(ground[13])


def test_a_steep_cut_in_survey_coordinates_fails_from_its_foot_and_a_low_answer_stands():
    top = np.array([[-40, 10], [-15, 10], [-15, 0], [0, 0]]) + np.array([5432109.87, 1234.5])
    found = searched(layers=[layer(top, 5, 30, 20)])
    assert found.slip_surface[-1] == pytest.approx(top[2], abs=1e-6)
    assert 0.3 < found.FS < 0.37 and noted(found, "no base is steeper than 80")


def test_sand_fails_as_a_skin():
    found = searched(layers=[layer(BANK, 0)], search={"shape": "circle"})
    assert pytest.approx(np.tan(np.pi / 6), rel=1e-3) == found.FS and noted(found, "skin")


def test_bounds_hold_and_are_noted():
    found = searched(layers=[layer(BANK, 30, 5)], search={"entry": [20, 22], "y": [-0.1, 12]})
    assert found.slip_surface[-1][0] == pytest.approx(22)
    assert min(y for _, y in found.slip_surface) >= -0.1 - 1e-9
    assert noted(found, "bound x = 22 m") and noted(found, "bound y = -0.1 m")


def test_a_surveyed_ground_is_analysed_with_all_its_vertices():
    found = searched(**surveyed(400))
    assert len(found.W) > 150


@pytest.mark.parametrize(("slope", "least"), [(6, 0.94594), (11, 0.39430)])
def test_hard_random_slopes_come_near_a_much_longer_search(slope, least):
    assert solve(**random_slope(slope)).FS < 1.01 * least
