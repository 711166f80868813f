from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose

from tracespec.runtime.numerics.curve.roots import many_roots, roots
from tracespec.runtime.v1 import Curve


def column(*numbers):
    return np.array(numbers, dtype=float).reshape(-1, 1)


def summary(curve):
    found = (curve.peak(), curve.peak_position(), curve.greatest(), curve.least())
    return np.array([*found, curve.integral(0, 2), curve.at(1.0)])


def test_arithmetic_and_calculus_agree_with_numpy():
    def formula(x):
        return (3 - 2 * x) * (x + 1) ** 3 / 4 - x * x + 7

    curve, exact = formula(Curve.coordinate(-1, 2)), formula(Polynomial([0, 1]))
    points = np.linspace(-1, 2, 7)
    assert_allclose(curve.sample(7)[:, 0], exact(points))
    assert_allclose(curve.derivative(2).at(0.3), exact.deriv(2)(0.3))
    assert_allclose(curve.integral(-1, 2), exact.integ(lbnd=-1)(2))
    assert_allclose(curve.antiderivative(3).derivative(3).sample(7), curve.sample(7))


def test_a_jump_has_two_sides_and_an_end_has_an_outside():
    x = Curve.coordinate(0, 4)
    steps = x.impulses(column(0, 1, 1, 4), column(1, 2, 3, 7)).antiderivative()
    steps = steps - steps.at(0, "left")
    assert [steps.at(p, "left") for p in (0, 1, 4)] == [0, 1, 6]
    assert [steps.at(p, "right") for p in (0, 1, 4)] == [1, 6, 13]
    assert steps.sample(5)[:, 0].tolist() == [1, 6, 6, 6, 6]
    assert (steps.least(), steps.greatest(), steps.peak_position()) == (1, 6, 1)


def test_a_sample_that_misses_a_jump_by_rounding_takes_its_right():
    assert 1 * 0.3 / 3 < 0.1
    step = Curve.coordinate(0, 0.3).patches(0.1, 0.3, 1.0)
    assert step.sample(4)[:, 0].tolist() == [0, 1, 1, 1]


def test_nothing_is_known_or_counted_outside_the_span():
    x = Curve.coordinate(0, 2)
    assert np.isnan(x.at(2.5))
    assert x.impulses(column(-1, 1, 3), column(1, 2, 4)).integral(0, 2) == 2
    assert x.patches(-1.0, 5.0, 0.0, 1.0).integral(0, 2) == pytest.approx(4)
    assert x.patches(1.5, 0.5, 1.0).integral(0, 2) == 0


def test_impulses_pick_out_a_value_and_a_slope():
    x = Curve.coordinate(0, 4)
    assert (x.impulses(3.0, 2.0) * x**2).integral(0, 4) == 18
    assert (x**2 * x.impulses(3.0, 2.0, order=1)).integral(0, 4) == -12
    with pytest.raises(ArithmeticError, match="two curves with impulses"):
        x.impulses(1.0, 1.0) ** 2


def test_a_tie_goes_to_the_leftmost():
    x = Curve.coordinate(0, 2)
    for curve in (x - 1 + 1e-10, x.patches(0.0, 2.0, -1 + 1e-10, 1.0)):
        assert (curve.peak(), curve.peak_position()) == (pytest.approx(-1), 0)
    assert (x - 1 + 1e-8).peak_position() == 2


def test_a_knot_on_the_way_to_a_peak_does_not_take_its_place():
    x = Curve.coordinate(0, 2)
    hill = x * (2 - x) + x.patches(1 - 1e-6, 2.0, 0.0)
    assert hill.peak_position() == pytest.approx(1, abs=1e-14)


def test_a_corner_does_win_a_tie():
    x = Curve.coordinate(0, 2)
    ramp = x + x.patches(1.9, 2.0, 0.0, -1 + 1e-8)
    assert ramp.peak_position() == 1.9


@pytest.mark.parametrize("cases", [(), (3,), (100,)])
def test_a_flat_peak_is_placed_to_full_precision(cases):
    x = Curve.coordinate(0, np.full(cases, 1.0)[()])
    assert_allclose((1 - (x - 0.3) ** 4).peak_position(), 0.3, rtol=1e-13)


def test_both_root_finders_find_the_roots_that_were_planted():
    planted = np.sort(np.random.default_rng(0).uniform(-0.5, 1.5, (200, 6)))
    p = np.array([Polynomial.fromroots(each).coef for each in planted]).T
    many = many_roots(p, np.ones(200))
    for case, each in enumerate(planted):
        inside = each[(each > 0) & (each < 1)]
        assert_allclose(roots(p[:, case].tolist(), 1.0), inside, atol=1e-7)
        assert_allclose(many[many[:, case] > 0, case], inside, atol=1e-7)


def test_an_array_of_cases_gives_what_each_gives_alone():
    def build(end, where, size):
        x = Curve.coordinate(0, end)
        source = size * x - 1 + x.impulses(column(0.5, 2), column(1, -2))
        source += x.impulses(where, size, order=1) + x.patches(column(0, 1), where, size, 2.0)
        return source.antiderivative(3) + x.patches(where / 2, end, 0.1)

    rng = np.random.default_rng(1)
    ends, wheres, sizes = rng.integers(2, 5, 60) * 1.0, rng.integers(2, 5, 60) / 2, rng.random(60)
    together = build(ends, wheres, sizes)
    for case, each in enumerate(map(build, ends, wheres, sizes)):
        assert_allclose(summary(together)[:, case], summary(each), atol=1e-12)
        assert_allclose(together.sample(9)[:, case], each.sample(9)[:, 0], atol=1e-12)
        dense = each.sample(2001)
        assert each.least() - 1e-12 <= dense.min() <= each.least() + 0.02
        assert each.greatest() + 1e-12 >= dense.max() >= each.greatest() - 0.02


def test_overlapping_patches_add_up():
    rng = np.random.default_rng(2)
    starts, ends = np.sort(rng.uniform(0, 9, (2, 300, 1)), axis=0)
    first, slope = rng.normal(size=(2, 300, 1))
    points = np.linspace(0, 9, 500)
    each = (first + slope * (points - starts)) * ((starts <= points) & (points < ends))
    curve = Curve.coordinate(0, 9).patches(starts, ends, first, slope)
    assert_allclose(curve.sample(500)[:, 0], each.sum(axis=0), atol=1e-11)


def test_a_short_steep_patch_leaves_no_trace_beyond_its_end():
    start, end = 900.1, 900.1 + 1e-7
    curve = Curve.coordinate(0, 1000).patches(
        column(0, start), column(1000, end), column(0.1, 0), column(1e-3, 1e14)
    )
    exact = 600 + Fraction(10**14, 2) * (Fraction(end) - Fraction(start)) ** 2
    assert curve.integral(0, 1000) == pytest.approx(float(exact), rel=1e-14)
    assert curve.at(950.0) == pytest.approx(1.05, rel=1e-14)


@pytest.mark.parametrize("size", [np.inf, np.nan, np.array([np.inf, np.nan])])
def test_overflow_is_never_a_finite_answer(size):
    x = Curve.coordinate(0, 2)
    with np.errstate(all="ignore"):
        for curve in (size * x * (x - 1), x.patches(0.5, 1.5, 1.0, size)):
            assert not np.isfinite(summary(curve)[[0, 2, 3, 4, 5]]).any()
