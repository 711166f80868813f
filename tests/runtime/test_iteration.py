import numpy as np
import pytest

from tracespec.runtime.numerics.values import Choice
from tracespec.runtime.v1 import iterate, recurrence


def row_by_row(factor, term, start):
    rows = [start + 0 * factor[0]]
    for a, b in zip(factor, term, strict=True):
        rows.append(a * rows[-1] + b)
    return np.array(rows)


@pytest.mark.parametrize("shape", [(7,), (50, 1), (50, 9), (20, 300), (10_000, 1)])
@pytest.mark.parametrize("spread", [0.01, 2.0])
def test_a_recurrence_is_its_definition(shape, spread):
    rng = np.random.default_rng(0)
    factor = rng.uniform(1 - spread, 1 + spread / 4, shape)
    term = rng.normal(size=shape)
    close = {"rtol": 1e-9, "atol": 1e-10}
    np.testing.assert_allclose(recurrence(factor, term, 2), row_by_row(factor, term, 2), **close)
    back = row_by_row(factor[::-1], term[::-1], 2)[::-1]
    np.testing.assert_allclose(recurrence(factor, term, 2, backward=True), back, **close)
    np.testing.assert_allclose(recurrence(factor, 0, 2), row_by_row(factor, 0 * term, 2), **close)


@pytest.mark.parametrize("factor", [0.0, 1e-200, 1e200])
def test_a_product_that_vanishes_or_overflows_does_no_harm(factor):
    factors = np.array([[factor], [factor], [1 / max(factor, 1)], [2]])
    terms = np.array([[0.0], [1], [1], [1]])
    np.testing.assert_allclose(recurrence(factors, terms, 0), row_by_row(factors, terms, 0))


def test_factor_term_and_start_broadcast():
    sums = recurrence(1, np.array([[1.0], [2.0]]), np.array([0.0, 10.0]))
    assert sums.tolist() == [[0, 10], [1, 11], [3, 13]]
    assert recurrence(np.empty((0, 2)), 0, 1).tolist() == [[1, 1]]


def test_a_failed_case_spoils_no_other():
    rows = recurrence(np.array([[np.nan, 2], [2, 2]]), 1, 0)
    assert rows[-1, 1] == 3 and np.isnan(rows[-1, 0])


def test_each_case_has_the_answer_that_it_has_alone():
    def update(z, rate, shared, sign):
        return (rate * z + np.where(sign == "+", 1, -1) * np.cos(shared[1:]).sum(axis=0),)

    rate = np.r_[np.linspace(0, 0.3, 90), np.linspace(0.7, 0.8, 8), -1, 2]
    sign = Choice(np.arange(100) % 2, ("+", "-"))
    given = {"rate": rate, "shared": np.zeros((3, 1)), "sign": sign}
    (found,) = iterate(update, {"z": 0}, given, 1e-10, 200)
    np.testing.assert_allclose(abs(found[:98]), 2 / (1 - rate[:98]), rtol=1e-8)
    assert np.isnan(found[98:]).all()
    for case in (0, 41, 97):
        alone = given | {"rate": rate[[case]], "sign": sign[[case]]}
        assert iterate(update, {"z": 0}, alone, 1e-10, 200)[0] == found[case]


def test_plain_numbers_in_give_plain_numbers_out():
    x, y = iterate(lambda x, y, a: (np.cos(y), a * x), {"x": 0, "y": 0}, {"a": 1.0}, 1e-12, 200)
    assert np.ndim(x) == 0 and (x, y) == pytest.approx((0.7390851332151607,) * 2)


def test_what_does_not_change_is_computed_once_and_cannot_be_altered():
    seen = []

    def update(z, angle):
        seen.append(np.sin(angle[1:]))
        return (z / 2 + seen[-1][0] + (-angle.copy())[0] + np.sum(angle, axis=0) * 0,)

    (found,) = iterate(update, {"z": 0}, {"angle": np.array([[0.25], [1.0]])}, 1e-12, 99)
    assert found == pytest.approx(2 * (np.sin(1) - 0.25))
    assert seen[0] is seen[-1] and not seen[0].flags.writeable


def test_extrapolating_settles_what_plain_rounds_cannot_and_leaves_divergence_alone():
    def update(x, ratio):
        return (2 + ratio * (x - 2),)

    arguments = (update, {"x": 1.0}, {"ratio": np.array([0.5, 0.99, 1.5])}, 1e-10, 50)
    np.testing.assert_allclose(iterate(*arguments)[0], [2, np.nan, np.nan])
    np.testing.assert_allclose(iterate(*arguments, extrapolate=True)[0], [2, 2, np.nan])


def test_patience_gives_up_a_case_that_stalls_and_keeps_one_that_converges():
    rounds = []

    def update(x, ratio):
        rounds.append(x)
        return (2 + ratio * (x - 2),)

    given = {"ratio": np.tile([0.1, -1.0], 40)}
    (x,) = iterate(update, {"x": 1.0}, given, 1e-10, 1000, patience=5)
    np.testing.assert_allclose(x, np.tile([2, np.nan], 40))
    assert len(rounds) < 15
