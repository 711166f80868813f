"""Values as people type them."""

import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tracespec.runtime.inputs import customary as customary_units
from tracespec.runtime.inputs import units


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1200 mm", "m", 1.2),
        ("1200MM", "m", 1.2),
        ("48 in", "m", 1.2192),
        ("4'-6\"", "m", 1.3716),
        ("-4′ 6 1/2″", "m", -1.3843),
        ("4 ft 6 in", "m", 1.3716),
        ("1½ in", "mm", 38.1),
        ("100 lb", "kg", 45.359237),
        ("100 lb", "N", 444.82216152605),
        ("100 lb/ft", "N/m", pytest.approx(1459.3902937)),
        ("120 pcf", "kN/m^3", pytest.approx(18.85049566)),
        ("0.7%", "", 0.007),
        ("8/1000", "", 0.008),
        ("200 GPa", "Pa", 2e11),
        ("200000 N/mm²", "Pa", 2e11),
        ("1300 cm4", "m^4", 1.3e-5),
        ("5 kNm", "N*m", 5000),
        ("30°", "deg", 30),
        ("0.5 rad", "deg", pytest.approx(28.64788976)),
        ("1.2e-5 1/degC", "1/K", 1.2e-5),
        ("\u00a01,5\u00a0m ", "m", 1.5),
        ("0,008", "", 0.008),
        ("1.200", "", 1.2),
        ("1,200.5", "", 1200.5),
        ("1.200,5", "", 1200.5),
        ("1,200,000", "", 1.2e6),
        ("1\u202f200 mm", "m", 1.2),
        ("1,300E-05", "", 1.3e-5),
        ("−3", "m", -3),
    ],
)
def test_text_is_read(text, unit, value):
    assert units.parse(text, unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "reason"),
    [
        ("9**9**9 m", "m", "not a number"),
        ("2 m**9**9", "m", "unreadable unit"),
        ("1+1", "", "not a number"),
        ("1_000", "", "unit"),
        ("nan", "", "not a number"),
        ("1e999", "", "not a finite"),
        ("1e308 km", "m", "not a finite"),
        ("1/0", "", "zero"),
        ("1,200", "m", "ambiguous"),
        ("1,20,0", "m", "separators"),
        ("3 kg", "m", "wrong kind"),
        ("3 kg", "N", "wrong kind"),
        ("30 deg", "", "wrong kind"),
        ("30 %", "deg", "wrong kind"),
        ("3 parsnips", "m", "unknown unit"),
        ("2 ton", "kg", "ambiguous"),
        ("20 degC", "K", "own zero"),
        ("3 N/m*s", "N/m/s", "unreadable"),
        ("1" * 101, "", "longer"),
    ],
)
def test_text_is_refused(text, unit, reason):
    with pytest.raises(ValueError, match=reason):
        units.parse(text, unit)


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("1,200 3", ""),
        ("1.200 10,000", ""),
        ("1,200 1.5", "."),
        ("1,200 0.008", "."),
        ("1,200,000", "."),
        ("1,200 1,5", ","),
        ("1234,567", ","),
        ("1.200,5", ","),
        ("1,5 1.5", "?"),
    ],
)
def test_what_proves_a_decimal_mark(text, mark):
    assert units.decimal_mark(text) == mark


def test_a_mark_settles_a_group_of_three():
    assert [units.parse("1,200", "", mark=mark) for mark in ".,"] == [1200, 1.2]
    assert [units.parse("1.200", "", mark=mark) for mark in ".,"] == [1.2, 1200]
    with pytest.raises(ValueError, match="the point may mark"):
        units.parse("1.200", "", mark="?")


def test_quantities_of_another_registry():
    own = pint.UnitRegistry()
    assert units.convert(np.array([48, 100]) * own.inch, "m").tolist() == [1.2192, 2.54]
    assert units.convert(own.Quantity(20, "degC"), "K") == 293.15
    for quantity, unit in ((3 * own.kg, "m"), (3 * own.deg, ""), (own.Quantity(3), "deg")):
        with pytest.raises(ValueError, match="wrong kind"):
            units.convert(quantity, unit)


@pytest.mark.parametrize(
    ("unit", "size", "customary", "value"),
    [
        ("m", 0.0254, "in", 1),
        ("m", 30.48, "ft", 100),
        ("Pa", 47.880259, "psf", 1),
        ("Pa", 6894757.3, "ksi", 1),
        ("N*m", 1.3558179, "lbf*ft", 1),
        ("kN/m^3", 0.15708746, "pcf", 1),
        ("m^4", 0.0254**4, "in^4", 1),
    ],
)
def test_us_customary(unit, size, customary, value):
    assert customary_units.us_customary(unit, size) == customary
    assert customary_units.to_customary(size, unit, customary) == pytest.approx(value)


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.text("0123456789.,-+e /*^()'\"%°²½minftkNPadegC", max_size=14))
def test_any_text_is_a_number_or_a_message(text):
    try:
        assert np.isfinite(units.parse(text, "m"))
    except ValueError as error:
        assert type(error) is ValueError
        assert str(error).endswith(".")
