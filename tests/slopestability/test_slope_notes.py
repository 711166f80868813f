"""An answer that could mislead says so."""

import pytest
from slopes import layer

from slopestability import InputError, ValidityError, solve

BANK = [[0, 0], [10, 0], [20, 10], [40, 10]]
SURFACE = [[8, 0], [14, -1], [22, 4], [26, 10]]
CIRCLES = {"shape": "circle"}


def said(result, words):
    return [note for note in result.notes if words in note]


def level(y, *soil):
    return layer([[-40, y], [100, y]], *soil)


def test_a_weak_layer_under_the_floor_is_named_and_a_strong_one_is_not():
    ground = layer([[0, 0], [40, 0], [48, 4], [100, 4]], 10, 30, 20)
    layers = [ground, level(-4.2, 3, 0, 16), level(-16, 200, 35, 20)]
    shallow, deep = solve(layers=layers), solve(layers=layers, search={"y": [-20, 4]})
    (note,) = said(shallow, "under the search's floor")
    assert note.startswith("Layer 2") and "y = -4 m" in note and "y = -4.2 m" in note
    assert deep.FS < 0.6 * shallow.FS and not said(deep, "floor")


@pytest.mark.parametrize(
    ("run", "rise", "cohesion", "friction", "warned"),
    [(4.39, 9.4, 24, 0, True), (7.53, 10.8, 38, 5, True), (20, 9.4, 13, 30, False)],
)
def test_a_circle_search_on_a_steep_slope_points_to_polylines(
    run, rise, cohesion, friction, warned
):
    ground = [[-40, 0], [0, 0], [run, rise], [60, rise]]
    layers = [layer(ground, cohesion, friction), level(-1, 500, 40, 20)]
    circle = solve(layers=layers, search=CIRCLES)
    assert bool(said(circle, "polyline")) == warned
    if warned:
        polyline = solve(layers=layers)
        assert polyline.FS < 0.97 * circle.FS and not said(polyline, "polyline")


def test_a_toe_circle_without_a_solution_points_to_polylines():
    clay = layer([[-40, 0], [0, 0], [4.39, 9.4], [60, 9.4]], 24, 0)
    with pytest.raises(ValidityError, match=r"smooth circles .* polylines"):
        solve(layers=[clay], surface={"centre": [0, 12.16], "radius": 12.16})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"layers": [layer(BANK, 9800)], "surface": None}, "cohesion is 9800 kPa"),
        ({"layers": [layer(BANK, 10, 30, 1.8)]}, "but unit_weight of layer 1 is 1.8."),
        ({"layers": [layer(BANK), level(-5, 10, 30, 120)]}, "unit_weight of layer 2 is 120"),
        ({"layers": [layer(BANK, saturated_unit_weight=2)]}, "saturated_unit_weight of layer 1"),
        ({"water_table": BANK, "water_unit_weight": 1}, "water_unit_weight is 1."),
        ({"search": CIRCLES}, "search was not used"),
        ({"search": {"y": [-5, 10]}}, "search was not used"),
        ({"layers": [layer(BANK), level(12)]}, "layer 1 has no thickness"),
        ({"layers": [layer(BANK), level(-5), level(-3)]}, "layer 2 has no thickness"),
    ],
)
def test_a_likely_slip_in_the_input_is_noted(change, words):
    assert said(solve(**{"layers": [layer(BANK)], "surface": SURFACE} | change), words)


def test_bedrock_and_a_layer_that_pinches_out_are_not_remarked_on():
    found = solve(layers=[layer(BANK), level(3), level(-5, 5000, 45, 27)], surface=SURFACE)
    assert list(found.notes) == said(found, "tension")


@pytest.mark.parametrize(
    ("given", "error"), [({}, ValidityError), ({"surface": SURFACE}, InputError)]
)
def test_a_failure_on_layers_listed_bottom_first_says_so(given, error):
    with pytest.raises(error, match="List the layers top first"):
        solve(layers=[layer([[0, -5], [40, -5]]), layer(BANK)], **given)


def test_a_dry_slope_has_no_pore_pressure_at_all():
    assert not solve(layers=[layer(BANK)], surface=SURFACE).u.any()
