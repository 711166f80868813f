"""Numbers and bounds as text."""

from math import inf, nan

import numpy as np
import pytest

from tracespec.runtime.support import formatting

BOUNDS = [
    # low, high, in a result, in a sentence, as an inequality
    (2.71828, inf, ">= 2.718 m", "at least 2.718 m", "x >= 2.718 m"),
    (-inf, 3.14112, "<= 3.142 m", "at most 3.142 m", "x <= 3.142 m"),
    (0, 0.3, "<= 0.3 m", "between 0 m and 0.3 m", "x <= 0.3 m"),
    (0, inf, ">= 0 m", "at least 0 m", "x >= 0 m"),
    (-1.23411, -0.0, "-1.235 to 0 m", "between -1.235 m and 0 m", "-1.235 <= x <= 0 m"),
    (-inf, inf, "unknown", "unknown", "x is unknown"),
]


@pytest.mark.parametrize(("low", "high", "in_result", "in_sentence", "_"), BOUNDS)
def test_bounds_are_rounded_outward(low, high, in_result, in_sentence, _):
    assert formatting.display_bounds(low, high, "m") == in_result
    assert formatting.bounds_in_words(low, high, "m") == in_sentence


def test_each_case_gets_its_own_inequality_or_none():
    lows, highs, _, _, texts = zip(*BOUNDS, (2, 2, "", "", ""), (nan, nan, "", "", ""), strict=True)
    assert formatting.inequalities("x", np.array(lows), np.array(highs), "m") == list(texts)


@pytest.mark.parametrize(
    ("number", "text"),
    [(1234567.8, "1234568"), (2e8, "2e+08"), (1 / 3, "0.33333"), (-0.0, "0"), (nan, "unknown")],
)
def test_a_number_of_a_result(number, text):
    assert formatting.display_number(number) == text


def test_a_percentage_is_not_rounded_to_none_or_all():
    texts = [formatting.percent_text(share) for share in (0, 1e-5, 0.5, 1 - 1e-5, 1)]
    assert texts == ["0.0%", "<0.1%", "50.0%", ">99.9%", "100.0%"]


@pytest.mark.parametrize(
    ("plain", "typeset"),
    [
        ("-2e+08 N*m^2", "−2×10⁸ N·m²"),
        ("q <= 1.5e-05.", "q ≤ 1.5×10⁻⁵."),
        ("half-sine", "half-sine"),
    ],
)
def test_typesetting(plain, typeset):
    assert formatting.typeset(plain) == typeset
