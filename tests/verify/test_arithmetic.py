"""The allowance for rounding covers floating point, and little more."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

from tracespec.verify import arithmetic as do

NUMBERS = st.floats(-1e150, 1e150)


@pytest.fixture(autouse=True, scope="module")
def precision():
    with mp.workprec(do.BITS):
        yield


def near(*numbers):
    return [do.Near(mpf(number)) for number in numbers]


@settings(derandomize=True, database=None, deadline=None)
@given(NUMBERS, NUMBERS, NUMBERS)
def test_any_order_of_operations_is_admitted(a, b, c):
    total, product = do.add(*near(a, b, c)), do.multiply(*near(a, b, c))
    for x, y, z in ((a, b, c), (b, c, a), (c, a, b)):
        assert total.admits(x + y + z)
        assert product.admits(x * y * z)
        assert do.extreme(max, total, do.FALSE).admits(max(x + y + z, 0))


def test_the_twelfth_digit_counts_unless_it_has_cancelled():
    root = do.apply(mp.sqrt, do.add(*near(1, 0.1, 1e-9)))
    assert root.admits(math.sqrt(1 + 0.1 + 1e-9))
    assert not root.admits(float(root.value) * (1 + 1e-12))
    rest = do.add(root, *near(-math.sqrt(1.1)))
    assert rest.admits(math.sqrt(1 + 0.1 + 1e-9) - math.sqrt(1.1))
    assert not rest.admits(0)


def test_bounds_pass_through_turns_and_domains():
    def through(function, low, high):
        found = do.over_bounds(lambda x: do.apply(function, x), do.Between(*near(low, high)))
        return [end.value for end in found]

    assert through(lambda x: x**2, -2, 3) == [0, 9]
    assert through(mp.sqrt, -2, 4) == [0, 2]
    assert through(mp.exp, -math.inf, 0) == [0, 1]


def test_a_doubtful_truth_matters_only_where_it_decides():
    assert do.connect(min, [do.EITHER, do.FALSE]) == do.FALSE
    assert do.connect(max, [do.EITHER, do.TRUE]) == do.TRUE
    assert do.connect(min, [do.EITHER, do.TRUE]) == do.negate(do.EITHER) == do.EITHER
