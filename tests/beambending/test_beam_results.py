"""Known answers: handbook formulas, the reference cases, and exact fractions."""

import json
from fractions import Fraction
from math import factorial

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import beambending

STEEL = {"L": 10, "E": 200e9, "I": 1.3e-5}
EI = 2.6e6
SUPPORTS = "pinned-pinned fixed-free free-fixed fixed-fixed fixed-pinned pinned-fixed".split()  # noqa: SIM905
NUMBERS = (  # noqa: SIM905
    "R_A R_B M_A M_B theta_A theta_B y_max x_y_max M_max x_M_max M_sagging M_hogging V_max "
    "shortening"
).split()


def patch(x_start, x_end, w_start, w_end):
    return {"x_start": x_start, "x_end": x_end, "w_start": w_start, "w_end": w_end}


def expect(beam, **values):
    assert {name: getattr(beam, name) for name in values} == pytest.approx(values, rel=1e-12, abs=0)


# The formulas are those of the beam tables in any handbook, with w = 1000 N/m and L = 10 m.


def test_a_simple_span_under_a_uniform_load():
    beam = beambending.solve(**STEEL, a_0=1000)
    expect(beam, R_A=5000, R_B=5000, V_max=5000, M_A=0, M_B=0, M_hogging=0)
    expect(beam, M_max=1e5 / 8, M_sagging=1e5 / 8, x_M_max=5, y_max=5e7 / 384 / EI, x_y_max=5)
    expect(beam, theta_A=1e6 / 24 / EI, theta_B=-1e6 / 24 / EI, shortening=17e13 / 40320 / EI**2)
    assert_allclose(beam.x, np.linspace(0, 10, 101))
    assert_allclose(beam.w, 1000)
    assert_allclose(beam.V, 1000 * (5 - beam.x), atol=1e-9)
    assert_allclose(beam.M, 500 * beam.x * (10 - beam.x))


def test_clamped_ends_tie_and_the_left_one_is_the_peak():
    beam = beambending.solve(**STEEL, a_0=1000, supports="fixed-fixed")
    expect(beam, M_max=-1e5 / 12, x_M_max=0, M_hogging=-1e5 / 12, M_sagging=1e5 / 24)
    expect(beam, y_max=1e7 / 384 / EI, theta_A=0, theta_B=0)


def test_a_propped_cantilever():
    beam = beambending.solve(**STEEL, a_0=1000, supports="pinned-fixed")
    expect(beam, R_A=3750, R_B=6250, V_max=-6250, M_B=-1e5 / 8, M_sagging=9e5 / 128)
    expect(beam, x_y_max=10 * (1 + 33**0.5) / 16, x_M_max=10)


def test_a_cantilever_with_a_load_on_its_tip():
    beam = beambending.solve(**STEEL, supports="fixed-free", point_loads=[{"x": 10, "P": 100}])
    expect(beam, R_A=100, R_B=0, M_A=-1000, M_sagging=0, y_max=1e5 / 3 / EI, x_y_max=10)
    assert_allclose(beam.V, 100)


def test_a_couple_at_midspan_peaks_on_its_left_and_is_sampled_on_its_right():
    beam = beambending.solve(**STEEL, moments=[{"x": 5, "M": 800}], n=3)
    expect(beam, R_A=-80, R_B=80, M_max=-400, x_M_max=5, M_sagging=400, V_max=-80)
    assert_allclose(beam.M, [0, 400, 0])


def test_a_level_moment_peaks_where_it_starts():
    beam = beambending.solve(**STEEL, point_loads=[{"x": 3, "P": 10}, {"x": 7, "P": 10}])
    expect(beam, M_max=30, x_M_max=3, x_y_max=5)


def test_a_very_flat_peak_is_placed_exactly():
    expect(beambending.solve(**STEEL, a_0=25, a_1=-10, a_2=1), M_max=625 / 12, x_M_max=5)


def test_the_shear_between_two_loads_at_one_place_is_no_peak():
    loads = [{"x": 4, "P": 1e6}, {"x": 4, "P": 10 - 1e6}]
    expect(beambending.solve(**STEEL, point_loads=loads), V_max=6, M_max=24)


@pytest.mark.parametrize("supports", SUPPORTS)
def test_no_load_gives_zeros(supports):
    beam = beambending.solve(**STEEL, supports=supports)
    expect(beam, **dict.fromkeys(NUMBERS, 0))
    assert not np.any([beam.w, beam.V, beam.M, beam.theta, beam.y])


def test_a_load_on_a_support_changes_its_reaction_and_nothing_else():
    on_supports = [{"x": 0, "P": 7e15}, {"x": 10, "P": 3e15}]
    bare = beambending.solve(**STEEL, a_1=1, supports="fixed-pinned")
    beam = beambending.solve(**STEEL, a_1=1, supports="fixed-pinned", point_loads=on_supports)
    expect(beam, R_A=7e15 + bare.R_A, R_B=3e15 + bare.R_B)
    expect(beam, **{name: getattr(bare, name) for name in NUMBERS[2:]})


def test_arrays_give_what_each_case_gives_alone():
    loads = {"point_loads": [{"x": 4, "P": 900}], "patch_loads": [patch(1, 3, 50, -20)], "n": 9}
    spans, supports = np.linspace(4, 9, 24), SUPPORTS * 4
    for shared in ({}, loads):
        given = {"E": 200e9, "I": 1e-4, "a_2": 3, **shared}
        beams = beambending.solve(L=spans, supports=supports, **given)
        for case in range(24):
            alone = beambending.solve(L=spans[case], supports=supports[case], **given)
            for name in (*NUMBERS, "x", "w", "V", "M", "theta", "y"):
                assert_allclose(getattr(beams, name)[case], getattr(alone, name), rtol=1e-10)


def test_every_reference_case(reference):
    cases = json.loads((reference / "beambending" / "cases.json").read_text(encoding="utf-8"))
    assert len(cases) >= 19
    for case in cases:
        problem, expected = case["problem"], case["expect"]
        if case.get("refused"):
            with pytest.raises(beambending.ValidityError, match=f"{expected['y_max']:.6g}"):
                beambending.solve(**problem)
            continue
        beam = beambending.solve(**problem)
        for name, value in expected.items():
            kind = name.split("_")[0]
            size = max(np.abs(v).max() for k, v in expected.items() if k.split("_")[0] == kind)
            assert_allclose(
                getattr(beam, name), value, rtol=0, atol=1e-9 * size, err_msg=case["name"]
            )


def exact(L, supports, point_loads=(), moments=(), patch_loads=()):
    """Macaulay's method in fractions: the derivative of EI y of some order, at x."""
    terms = [(load["P"], load["x"], 3) for load in point_loads]
    terms += [(-load["M"], load["x"], 2) for load in moments]
    for a, b, w_a, w_b in (map(Fraction, load.values()) for load in patch_loads):
        slope = (w_b - w_a) / (b - a)
        terms += [(w_a, a, 4), (slope, a, 5), (-w_b, b, 4), (-slope, b, 5)]

    def total(terms, order, x, closed=True):
        return sum(
            Fraction(size)
            * (Fraction(x) - Fraction(a)) ** (power - order)
            / factorial(power - order)
            for size, a, power in terms
            if power >= order and (x > a or (closed and x == a))
        )

    held = {"pinned": (0, 2), "fixed": (0, 1), "free": (2, 3)}
    left, right = (held[end] for end in supports.split("-"))
    unknown = [power for power in range(4) if power not in left]
    matrix = sympy.Matrix([[total([(1, 0, p)], order, L) for p in unknown] for order in right])
    sizes = matrix.solve(sympy.Matrix([-total(terms, order, L) for order in right]))
    terms += [(Fraction(s.p, s.q), 0, p) for s, p in zip(sizes, unknown, strict=True)]
    return lambda order, x, closed=True: float(total(terms, order, x, closed))


def hard_loads(L):
    yield {"patch_loads": [patch(0.9 * L, 0.9000001 * L, 0, 1)]}
    yield {"patch_loads": [patch((1 - 1e-6) * L, L, 3, 1)]}
    yield {"patch_loads": [patch(0, 1e-6 * L, 3, 1)]}
    yield {"patch_loads": [patch(0.1 * L, L, 1, 2), patch(0.3 * L, 0.30000001 * L, 0, 1e8)]}
    yield {"point_loads": [{"x": 1e-6 * L, "P": 1}]}
    yield {"point_loads": [{"x": (1 - 1e-6) * L, "P": 1}]}
    yield {"point_loads": [{"x": 0, "P": 1e9}, {"x": 0.37 * L, "P": 1}, {"x": 0.37 * L, "P": 2}]}
    yield {"moments": [{"x": 1e-6 * L, "M": 1}]}
    yield {"moments": [{"x": 0, "M": 1}, {"x": L, "M": 2}], "point_loads": [{"x": L / 3, "P": 1}]}


@pytest.mark.parametrize("supports", SUPPORTS)
@pytest.mark.parametrize("L", [1e-3, 7.3, 1000])
def test_nine_digits_hold_for_loads_that_are_hard_on_the_arithmetic(L, supports):
    for loads in hard_loads(L):
        beam = beambending.solve(L=L, E=1e11, I=1e9, supports=supports, n=8, **loads)
        true = exact(L, supports, **loads)
        knots = [v for load in loads.values() for e in load for k, v in e.items() if k[0] == "x"]
        for order, (name, factor) in enumerate(
            {"y": 1e20, "theta": 1e20, "M": -1, "V": -1}.items()
        ):
            sampled = [true(order, x, x < L) for x in beam.x]
            size = np.abs(sampled + [true(order, x, x == 0) for x in knots]).max()
            assert_allclose(getattr(beam, name) * factor, sampled, rtol=0, atol=1e-9 * size)
            if name != "theta":
                assert abs(getattr(beam, f"{name}_max") * factor) >= size * (1 - 1e-9)
        assert beam.y_max * 1e20 == pytest.approx(true(0, beam.x_y_max), rel=1e-9, abs=0)
        on_A = sum(load["P"] for load in loads.get("point_loads", ()) if load["x"] == 0)
        reactions = np.array([on_A - true(3, 0), true(3, L)])
        assert_allclose([beam.R_A, beam.R_B], reactions, atol=1e-9 * np.abs(reactions).max())
