"""Interval arithmetic: the result holds every true value, and no more than it must."""

import itertools

import numpy as np
import pytest

from tracespec.runtime.numerics.bounds import Bounded, bounded, ends, known
from tracespec.runtime.numerics.intervals import RULES

INF = np.inf
EDGES = [-INF, -3.0, -1.0, -0.5, -0.0, 0.0, 0.5, 1.0, 2.0, 3.0, INF]
RANGES = [(a, b) for a, b in itertools.product(EDGES, repeat=2) if a < b or (a is b and abs(a) < 9)]
LOGICAL = {np.logical_and, np.logical_or, np.bitwise_and, np.bitwise_or, np.logical_not, np.invert}
TRUTHS = [(False, False), (False, True), (True, True)]


def inside(low, high):
    """Values of a range. An infinite bound is never reached."""
    points = np.array([-50, -3, -2.5, -2, -1, -0.7, -0.5, -0.1, 0, 0.1, 0.5, 0.7, 1, 2, 2.5, 3, 50])
    if isinstance(low, bool) or low == high:
        return np.array([low, high])
    return points[(low <= points) & (points <= high)]


def true_values(ufunc, ranges):
    with np.errstate(all="ignore"):
        values = ufunc(*np.meshgrid(*(inside(*each) for each in ranges)))
    return values[np.isfinite(values)]


@pytest.mark.parametrize("ufunc", RULES, ids=lambda ufunc: ufunc.__name__)
def test_every_rule_holds_every_true_value(ufunc):
    cases = list(itertools.product(TRUTHS if ufunc in LOGICAL else RANGES, repeat=ufunc.nin))
    result = ufunc(*(Bounded(*column.T) for column in np.array(cases).swapaxes(0, 1)))
    for ranges, low, high in zip(cases, *ends(result), strict=True):
        values = true_values(ufunc, ranges)
        assert ((low <= values) & (values <= high)).all(), (ranges, low, high)
        if len(values) and all(a == b for a, b in ranges):
            assert low == high, ranges


@pytest.mark.parametrize("ufunc", [np.multiply, np.true_divide, np.power, np.subtract, np.less])
@pytest.mark.parametrize("number", [-2.0, -1.0, 0.0, 0.5, 2.0, 3])
def test_a_plain_number_may_stand_on_either_side(ufunc, number):
    for span in RANGES:
        for order in (1, -1):
            low, high = ends(ufunc(*(Bounded(*span), number)[::order]))
            values = true_values(ufunc, (span, (number, number))[::order])
            assert ((low <= values) & (values <= high)).all(), (span, order)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Bounded(1.0, 2.0) * -3, (-6, -3)),
        (Bounded(1.0, INF) * 0, (0, 0)),
        (6 / Bounded(2.0, INF), (0, 3)),
        (1 / Bounded(0.0, 2.0), (0.5, INF)),
        (1 / Bounded(-2.0, 0.0), (-INF, -0.5)),
        (Bounded(-1.0, 2.0) ** 2, (0, 4)),
        (Bounded(-1.0, 4.0) ** 0.5, (0, 2)),
        (abs(Bounded(-3.0, 2.0)), (0, 3)),
        (np.log(Bounded(0.0, 1.0)), (-INF, 0)),
        (-np.expm1(-2 * np.exp(Bounded(-INF, INF))), (0, 1)),
    ],
)
def test_bounds_are_tight(value, expected):
    assert ends(value) == expected


def test_a_comparison_is_shown_refuted_or_open():
    greater = Bounded(np.array([3.0, 2.0, 1.0, 0.0]), np.array([INF, 3.0, 3.0, 2.0])) > 2
    assert greater.low.tolist() == [True, False, False, False]
    assert greater.high.tolist() == [True, True, True, False]
    assert known(greater).tolist() == [True, False, False, False]
    assert not Bounded(1.0, 3.0) > 2
    assert not Bounded(1.0, 3.0) <= 2


def test_an_open_condition_gives_the_hull_of_both_branches():
    condition = Bounded(np.array([True, False, False]), np.array([True, True, False]))
    low, high = ends(np.where(condition, Bounded(1.0, 2.0), 5.0))
    assert (low.tolist(), high.tolist()) == ([1, 1, 5], [2, 5, 5])


def test_an_undefined_value_stays_undefined():
    for value in (np.log(Bounded(-2.0, -1.0)), Bounded(np.nan, np.nan) * Bounded(0.0, 1.0)):
        assert np.isnan(ends(value)).any()


def test_as_a_plain_value_it_is_nan_where_only_bounded():
    value = bounded(np.array([1.0, 2.0]), np.array([1.0, 3.0]))
    np.testing.assert_array_equal(np.asarray(value), [1.0, np.nan])
    assert np.isnan(float(Bounded(1.0, 2.0)))
    assert bounded(2.0, 2.0) == 2.0


def test_a_function_without_a_rule_is_refused():
    for function in (np.median, np.cbrt, np.add.reduce):
        with pytest.raises(TypeError):
            function(Bounded(np.zeros(2), np.ones(2)))
