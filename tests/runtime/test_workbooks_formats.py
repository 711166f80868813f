"""In any kind of workbook, a number format gives what a person sees, or an unusable cell."""

import datetime

import pytest
from runtime.books import KINDS, Sheet, Styled, book

from tracespec.runtime.files.cells import Formatted, Percentage, Unusable
from tracespec.runtime.files.workbooks.reading import read_grids

ACCOUNTING = '_(* #,##0.0" lb"_);_(* (#,##0.0" lb");_(* "-"??_);_(@_)'
BY_SIZE = '[>=1000]0.0," km";[<1]0.00" cm";0" m"'


def cell_in(kind, value, code):
    (grid,) = read_grids(book(kind, Sheet([[Styled(value, code)]])), "t", None)
    return next(grid.rows())[0]


@pytest.mark.parametrize(
    ("stored", "code", "before", "shown", "after"),
    [
        (100, '0.0" ft"', "", 100, "ft"),
        (100, '0.0" ft"_)', "", 100, "ft"),
        (100, '"min. "0" ft"', "min.", 100, "ft"),
        (100, '[Red][$-409]0*." ft"', "", 100, "ft"),
        (100, 'General" ft"', "", 100, "ft"),
        (100, "0.0 \\m", "", 100, "m"),
        (100, '0" mm"', "", 100, "mm"),
        (100, "0 mm", "", 100, "mm"),
        (100, "0.0 [$m]", "", 100, "m"),
        (100, "[$kN/m-409] 0.0", "kN/m", 100, ""),
        (100, '0" (ft)"', "", 100, "(ft)"),
        (100, '0"a;b"', "", 100, "a;b"),
        (100, '+0" m";-0" m"', "", 100, "m"),
        (8e7, '0.00E+00" mm4"', "", 8e7, "mm4"),
        (2.5, '# ?/?" in"', "", 2.5, "in"),
        (2.5, '# ??/16\\"', "", 2.5, '"'),
        (2.54, '??.?" m"', "", 2.54, "m"),
        (10_000, '#,##0.0," kN/m"', "", 10, "kN/m"),
        (2e6, "0.0,,", "", 2, ""),
        (5, '0"%"', "", 5, "%"),
        (0.05, '0%" fall"', "", 5, "% fall"),
        (5, ACCOUNTING, "", 5, "lb"),
        (-5, ACCOUNTING, "", -5, "lb"),
        (-5, '0" ft";@', "", -5, "ft"),
        (-5, '0" ft";-0" in"', "", -5, "in"),
        (-5, '0" ft";0" ft"-', "", -5, "ft"),
        (-5, '0" ft";[Red]0" ft"', "", -5, "ft"),
        (1500, BY_SIZE, "", 1.5, "km"),
        (0.5, BY_SIZE, "", 0.5, "cm"),
        (20, BY_SIZE, "", 20, "m"),
    ],
)
def test_a_format_that_adds_text_or_scales(stored, code, before, shown, after):
    for kind in KINDS:
        cell = cell_in(kind, stored, code)
        assert type(cell) is Formatted, kind
        assert (cell, cell.before, cell.shown, cell.after) == (stored, before, shown, after), kind


@pytest.mark.parametrize(
    ("stored", "code"),
    [
        (1234.5, "#,##0.00"),
        (1234.5, "0.0E+00"),
        (1234.5, "0.0_m"),
        (1234.5, "[Magenta]0.0"),
        (1234.5, "@"),
        (-5, "#,##0_);(#,##0)"),
        (-5, '0" ft";-0'),
        (0, '0" ft";-0" ft";"-"'),
        (0, "0;-0;;@"),
        (0, '[=0]"-";0'),
    ],
)
def test_a_format_that_only_lays_a_number_out(stored, code):
    for kind in KINDS:
        cell = cell_in(kind, stored, code)
        assert (type(cell), cell) == (float, stored), kind


@pytest.mark.parametrize(
    ("stored", "code", "words"),
    [
        (5, ";;;", "hides it"),
        ("OAK", ";;;", "does not show it"),
        (-5, "0;;0", "hides it"),
        (5, '"n/a"', "shows 'n/a' instead"),
        (0, '0;-0;"nil"', "shows 'nil' instead"),
        (-5, "0;0", "without its sign"),
        (-5, "[Blue]0;[Blue]0", "without its sign"),
        (5, "-0", "as if it were negative"),
        (5, "(0);0", "as if it were negative"),
        (5, '0"00"', "adds digits"),
        (5, '"1"0', "adds digits"),
        (0.05, "0%%", "percent signs"),
        (5, '@" ft"', "is for text"),
        ("5", '0" ft"', "stored as text"),
    ],
)
def test_a_format_that_leaves_the_value_in_doubt(stored, code, words):
    for kind in KINDS:
        cell = cell_in(kind, stored, code)
        assert type(cell) is Unusable, kind
        assert words in cell.reason and "cell A1" in cell.reason
        assert cell.kept() == stored


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("0'-00\\\"", "shows it as 5'-06\""),
        ('0"."0', "shows it as 50.6"),
        ("0' ?/12", "several numbers"),
        ("0,.0", "a comma inside"),
        ("0 [kN]", "cannot be read"),
        ('0" ft', "cannot be read"),
        ("0;0;0;0;0", "cannot be read"),
        ("[>600]0;[<5]0", "cannot be read"),
    ],
)
def test_a_code_that_breaks_up_the_digits_or_the_grammar(code, words):
    assert words in cell_in("xlsx", 506, code).reason


@pytest.mark.parametrize("kind", KINDS)
def test_a_percentage_and_a_text(kind):
    cell = cell_in(kind, 0.008, "0.0%")
    assert (type(cell), cell) == (Percentage, 0.008)
    assert cell_in(kind, "5", '@" ft"') == "5 ft"
    assert cell_in(kind, "OAK", ACCOUNTING) == "OAK"


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_date_stays_a_date(kind):
    assert cell_in(kind, 43834, "d-mmm-yy") == datetime.date(2020, 1, 4)
    assert cell_in(kind, 0.25, "h:mm:ss.00") == datetime.time(6)


@pytest.mark.parametrize("kind", KINDS)
def test_what_a_users_own_column_keeps(kind):
    assert cell_in(kind, 7, "000") == "007"
    assert cell_in(kind, 7, '"W"000').kept() == "W007"
    assert cell_in(kind, 7, '"W-"00').kept() == "W-07"
    assert cell_in(kind, 7.25, '0" kg"').kept() == "7.25 kg"
    assert cell_in(kind, 7.25, '"$"#,##0.00').kept() == 7.25
    assert cell_in(kind, 7.25, "0.00 [$CHF-807]").kept() == 7.25
    assert cell_in(kind, 7250, "0.0,").kept() == 7250
