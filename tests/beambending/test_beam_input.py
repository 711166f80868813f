"""What is refused, and what the refusal says."""

import numpy as np
import pytest

import beambending

STEEL = {"L": 10, "E": 200e9, "I": 1.3e-5}
PATCH = {"x_start": 2, "x_end": 6, "w_start": 1, "w_end": 1}
FORCE, COUPLE = {"x": 1, "P": 1}, {"x": 1, "M": 1}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"point_loads": [FORCE, {"x": 11, "P": 1}]}, ["point_loads, entry 2", "x = 11 m", "span"]),
        ({"moments": [{"x": -1, "M": 1}]}, ["moments, entry 1", "x = -1 m", "L = 10 m"]),
        ({"patch_loads": [PATCH | {"x_end": 12}]}, ["patch_loads, entry 1", "x_end = 12 m"]),
        (
            {"patch_loads": [PATCH | {"x_start": 8}]},
            ["entry 1", "x_start < x_end", "left to right"],
        ),
        ({"patch_loads": [PATCH | {"x_start": 6}]}, ["entry 1", "has a length"]),
        ({"point_loads": [{"x": 1, "p": 1}]}, ["entry 1", "p is not a field", "Did you mean P?"]),
        ({"point_loads": [{"x": 1, "P": "3 m"}]}, ["entry 1", "P = '3 m'"]),
        ({"L": 0}, ["L = 0 m", "L > 0"]),
        ({"E": -1}, ["E = -1 Pa", "E > 0"]),
        ({"I": 0}, ["I = 0 m^4", "I > 0"]),
        ({"supports": "pinned-free"}, ["supports", "mechanism"]),
        ({"supports": "free-pinned"}, ["supports", "mechanism"]),
        ({"supports": ["fixed-free", "free-free"]}, ["index 1", "mechanism"]),
        ({"n": 1}, ["n = 1", "2 <= n"]),
        ({"n": 1_000_001}, ["n = 1000001"]),
        ({"n": 2.5}, ["n = 2.5", "whole number"]),
        ({"point_loads": [FORCE] * 10_001}, ["point_loads", "10,001", "10,000"]),
        ({"point_loads": [FORCE] * 5001, "moments": [COUPLE] * 5000}, ["loads", "10001", "10000"]),
    ],
)
def test_bad_input_is_named_with_its_cause(given, words):
    with pytest.raises(beambending.InputError) as caught:
        beambending.solve(**STEEL | given)
    assert [word for word in words if word not in str(caught.value)] == []


def test_the_limits_themselves_are_allowed():
    beam = beambending.solve(**STEEL, point_loads=[FORCE] * 5000, moments=[COUPLE] * 5000, n=2)
    assert (beam.R_A, beam.R_B) == pytest.approx((4000, 1000))
    assert len(beambending.solve(**STEEL, n=1_000_000).y) == 1_000_000


@pytest.mark.parametrize("load", [25_000, -25_000])
def test_a_deflection_beyond_a_tenth_of_the_span_is_reported_and_not_answered(load):
    with pytest.raises(beambending.ValidityError, match=f"y_max = {np.sign(load) * 1.252:g} m"):
        beambending.solve(**STEEL, a_0=load, n=2)


def test_in_an_array_only_the_beam_that_bends_too_far_has_no_answer():
    beams = beambending.solve(**STEEL, a_0=[1000, 25_000], n=3)
    assert beams.R_A[0] == pytest.approx(5000)
    assert np.isnan([beams.R_A[1], beams.y_max[1], *beams.y[1]]).all()
    assert beams.error[0] == "" and "1.252" in beams.error[1]


@pytest.mark.parametrize("given", [{"a_3": 1e308}, {"E": 1e-200, "I": 1e-200, "a_0": 1}])
def test_overflow_gives_no_answer(given):
    with pytest.raises(beambending.ValidityError):
        beambending.solve(**STEEL | given)


def test_any_units_may_be_used():
    loads = [{"x": "500 cm", "P": "2 kN"}]
    beam = beambending.solve(L="10000 mm", E="200 GPa", I="1300 cm^4", point_loads=loads)
    assert beam.y_max == pytest.approx(2000 * 10**3 / (48 * 2.6e6))


def test_a_modulus_that_looks_like_gigapascals_gets_a_note():
    assert "Check its unit" in beambending.solve(**STEEL | {"E": 200}).notes[0]
    assert beambending.solve(**STEEL, a_0=100).notes == ()


def test_no_load_and_a_section_in_the_wrong_unit_get_notes():
    assert "carries no load" in beambending.solve(**STEEL).notes[0]
    assert "Check its unit" in beambending.solve(**STEEL | {"I": 1300}, a_0=100).notes[0]
