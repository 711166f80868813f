"""What `solve` takes, refuses and returns."""

import math
import pickle

import numpy as np
import pandas as pd
import pint
import pytest
from runtime.shelf import CASE, solve

from tracespec.runtime.errors import InputError, ValidityError
from tracespec.runtime.schema import Quantity
from tracespec.runtime.solve import display
from tracespec.runtime.solve.value_display import value_text


def faults(**changes):
    with pytest.raises(InputError) as caught:
        solve(**changes)
    return [str(fault) for fault in caught.value.faults]


def test_scalars_give_python_scalars_in_the_stated_units():
    shelf = solve(extra="500 N", weights=[{"x": "6 in", "P": 25}])
    assert (shelf.extra, shelf.B, shelf.holds, shelf.verdict) == (0.5, 4.2, True, "safe")
    assert shelf.weights == [{"x": 0.1524, "P": 25}]
    assert {type(shelf.a), type(shelf.R), type(shelf.holds)} == {float, bool}


@pytest.mark.parametrize("t", ["3/4 in", "0.75 in", '3/4"', "19 mm", "1.9 cm", 19.0, " 19 "])
def test_a_nominal_size_has_several_names(t):
    assert solve(t=t, wood=" Scots_Pine ") == solve()


@pytest.mark.parametrize("t", ["19.05 mm", "1.905 cm", 0.75, "3/4", True])
def test_a_name_is_not_a_length_to_convert(t):
    assert len(faults(t=t)) == 1


def test_all_faults_come_at_once():
    found = faults(a="wide", b=-1, wood="balsa", t=None, share=math.nan, extra="3 m", shar=1, R=2)
    for words in (
        "a = 'wide' is not a number",
        "b = -1 m is out of range. It must satisfy b > 0",
        "wood = 'balsa' is too soft",
        "t is missing",
        "share = nan is not a finite",
        "extra = '3 m' is in m, which is the wrong kind",
        "Did you mean share?",
        "R is not an input of shelf. It is computed",
    ):
        assert sum(words in fault for fault in found) == 1, words
    assert len(found) == 8


@pytest.mark.parametrize(
    "a", [True, 1j, {}, b"1", 10**400, [1, [2]], [1, None], np.ma.array([1, 1], mask=[0, 1])]
)
def test_what_is_no_number_is_refused(a):
    assert all("a = " in fault for fault in faults(a=a))


def test_only_a_bare_number_gets_another_unit_suggested():
    found = faults(a=[1200, "1200 m", "1200"], b=1000)
    assert ["Did you mean '1200 mm'?" in fault for fault in found] == [True, False, True]
    assert "Did you mean '8 %'?" in faults(share=8)[0]


def test_a_derived_value_may_sit_on_its_limit():
    assert 2.35 / 0.47 > 5
    assert solve(a=2.35, b=0.47).verdict == "safe"
    assert "aspect ratio" in faults(a=2.3500001, b=0.47)[0]


def test_faults_in_arrays_and_records_have_their_place():
    assert faults(b=[0.4, -1])[0].startswith("index 1: b = -1 m")
    assert "differ in length" in faults(a=[1, 1], b=[1, 1, 1])[0]
    (fault,) = faults(a=[1.5, 1], weights=[{"x": 0, "P": 1}, {"x": 1.2, "P": 1}])
    assert fault.startswith("index 1: weights, entry 2: x = 1.2 m")
    assert "row labels" in faults(a=pd.Series([1, 1]), b=pd.Series([1, 1], index=[1, 0]))[0]


def test_arrays_agree_with_single_cases():
    lengths, loads = np.array([[100], [1200], [4000]]) * pint.UnitRegistry().mm, [0.1, 7, 500]
    many = solve(a=lengths, b=1, extra=pd.Series(loads), wood=["oak", "PINE", "OAK"])
    assert many.R.shape == (3, 3)
    for i, j in np.ndindex(3, 2):
        one = solve(a=lengths[i, 0], b=1, extra=loads[j], wood=["OAK", "PINE"][j])
        for name in ("B", "R", "holds", "verdict", "message", "notes", "x"):
            np.testing.assert_equal(getattr(many, name)[i, j], getattr(one, name))
    assert np.isnan(many.B[:, 2]).all()
    with pytest.raises(ValidityError) as caught:
        solve(extra=500)
    assert many.error[1].tolist() == ["", "", str(caught.value)]


def test_bounds_that_first_occur_in_a_later_block():
    many = solve(a=np.r_[np.ones(40_000), 0.1])
    low, high = many.bounds["R"]
    assert (low[0], high[0], low[-1], high[-1]) == (1900, 1900, 9500, math.inf)


def test_no_cases_give_empty_arrays():
    none = solve(a=[])
    assert none.R.shape == none.notes.shape == none.verdict.shape == (0,)


@pytest.mark.parametrize("a", [0.1, np.array([0.1, 1.5])])
def test_a_result_is_immutable_and_can_be_pickled(a):
    given = np.copy(a)
    shelf = solve(a=given, weights=[{"x": 0, "P": 1}])
    copy = pickle.loads(pickle.dumps(shelf))
    given[...] = 1
    shelf.weights.clear()
    shelf.bounds.clear()
    with pytest.raises(AttributeError):
        shelf.a = 2
    with pytest.raises(ValueError, match="read-only"):
        shelf.x[0] = 2
    assert shelf == copy != solve()
    assert np.all(shelf.a == a)


def test_a_result_prints():
    shelf = solve(a=0.1, extra=20)
    lines = [" ".join(line.split()) for line in repr(shelf).splitlines()]
    assert {"a = 0.1 m board length (long side)", "R >= 9500 N rating"} <= set(lines)
    assert lines[-1] == "Verdict: undetermined. It is NOT shown to hold."
    assert "= 3/4 in " in display.text(shelf, "us")
    assert ">= 2135 lbf" in display.text(shelf, "us")  # 2135.7, rounded so as to stay true
    assert "&gt;= 9500 N" in shelf._repr_html_()
    assert "1,000 cases: 1,000 safe" in repr(solve(a=[CASE["a"]] * 1000))


def test_survey_coordinates_keep_their_decimals():
    outline = Quantity(name="outline", description="outline", kind="data", unit="m")
    assert value_text(outline, [[4500123.4567, 2.5]]) == "[[4500123.457, 2.5]] m"


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ([{"x": 1.5, "side": "left"}, {"x": 2}], "[(x = 1.5 m, side = left), (x = 2 m)]"),
        ([[1, 2.5], [3]], "[[1, 2.5] m, [3] m]"),
        (["toe", None], "[toe, none]"),
    ],
)
def test_a_methods_data_is_shown_whatever_its_lists_hold(data, text):
    outline = Quantity(name="outline", description="outline", kind="data", unit="m")
    assert value_text(outline, data) == text
