"""Units and multipliers as engineers write them, and those that must not be guessed at."""

import pickle

import numpy as np
import pint
import pytest
from runtime.command import run, saved
from runtime.shelf import solve

from tracespec.runtime.errors import InputError
from tracespec.runtime.inputs import units

FOOT, INCH, POUND = 0.3048, 0.0254, 0.45359237
LBF = POUND * 9.80665
KIP = 1000 * LBF

SPELLINGS = [
    ("N/m", LBF / FOOT, "plf|PLF|lbs/ft|lb./ft.|LB/FT|#/ft|lb per ft|lb/lin ft"),
    ("N/m", KIP / FOOT, "KLF|k/ft|K/FT|kips/ft|Kips per foot"),
    ("N/m", LBF / INCH, "pli|PLI"),
    ("N/m", KIP / INCH, "kli|k/in"),
    ("N/m", 1000, "KN/M|kn/m|kN/m run|kNm-1|kN/lm|N/mm"),
    ("N", KIP, "KIPS|kips|Kip|k|klb"),
    ("N", LBF, "Pounds|pounds force|LBF|lbs"),
    ("N", 1e6, "MN|Mn"),
    ("N", 9806.65, "tf|tonne-force"),
    ("N", 2000 * LBF, "short_ton_force"),
    ("N*m", 1000, "KNm|KNM|knm|kN-m|kN.m|kN x m|kN×m|kN·m"),
    ("N*m", 1e6, "MNm|MNM"),
    ("N*m", 10, "kNcm|KNCM"),
    ("N*m", KIP * FOOT, "k-ft|ft-kips|KIP-FT|kft|ft-k|kipft"),
    ("N*m", LBF * FOOT, "ft.-lb.|lb-ft|ftlbs|foot-pounds"),
    ("m^4", INCH**4, "in.^4|in.4|IN4|in.⁴|inches^4"),
    ("m^4", 1e-6, "x10^6 mm4|×10⁶ mm⁴|*10^6 mm4|10^6 mm4|1e6 mm4|10^-6 m4|mm4 x 10^6"),
    ("m^4", 1e-5, "x 1000 cm4|x1,000 cm4|x10**3 cm^4"),
    ("m", FOOT, "feet|FEET|Ft.|foot"),
    ("m", 0.001, "MM|Millimetres"),
    ("m", 1, "M|Metres|meters"),
    ("kg", 1, "Kg|KG|kgs|Kilograms"),
    ("kg", 1000, "t|tonnes|TONNES|Mg|metric tons"),
    ("kg", 2000 * POUND, "short_ton|short tons|US_ton"),
    ("kg", 2240 * POUND, "long_ton|UK_ton"),
    ("Pa", 1e6, "mpa|MPA|Mpa|N/mm2|N/sq.mm|Nmm-2"),
    ("Pa", 98066.5, "kgf/cm2|KGF/CM2|ksc"),
    ("Pa", 2000 * LBF / FOOT**2, "tsf|TSF"),
    ("Pa", LBF / INCH**2, "PSI|lb/sq in|lbs per sq. in."),
    ("N/m^3", KIP / FOOT**3, "kcf|k/ft3"),
    ("N/m^3", LBF / FOOT**3, "PCF|lb/cu ft|lb/cft"),
    ("N/m^3", 9806.65, "t/m3|T/m3|Mg/m³|g/cm3|g/cc|tonnes per cubic metre"),
    ("m^3", 0.00454609, "UK_gallon|imperial_gallon"),
    ("m/s^2", 9.80665, "g"),
    ("Pa*s", 0.001, "mPa s|cP"),
]


@pytest.mark.parametrize(("unit", "size", "spellings"), SPELLINGS)
def test_a_unit_is_read_after_a_number_and_as_a_heading(unit, size, spellings):
    for spelling in spellings.split("|"):
        assert units.parse(f"2 {spelling}", unit) == pytest.approx(2 * size), spelling
        assert units.rescale(1.0, spelling, unit) == pytest.approx(size), spelling
        assert units.fits(spelling, unit)


@pytest.mark.parametrize(
    ("unit", "spellings"),
    [
        ("kg", "mt|MT|Mt|kt|kton|kilotons|TONS|Ton|T|cwt|CWT|gr|bags|quarter|ct|dwt|Mlb"),
        ("N", "ton_force|force_ton|tonf|Tons|mn|TN|TF|dN"),
        ("N*m", "mNm|mnm"),
        ("N/m", "k/m|lb/sft|lb/cft|tf/ft"),
        ("Pa", "mPa|ton/ft2|tf/ft2"),
        ("N/m^3", "ton/m3|mt/m3|t/ft3|gr/cm3"),
        ("m", "Mm|Gm|mil|point|pc|th|li"),
        ("m^3", "Mgal|GAL|kgal|gallons|bbl|pints"),
        ("deg", "grad|Grad|mil"),
        ("m^4", "x10^6|10^-6|m4 x10^6"),
    ],
)
def test_an_ambiguous_unit_is_refused(unit, spellings):
    for spelling in spellings.split("|"):
        with pytest.raises(ValueError, match="is ambiguous"):
            units.rescale(1.0, spelling, unit)
        assert not units.fits(spelling, unit)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("83.56x10^6 mm4", "m^4", 8.356e-5),
        ("83,56 × 10⁶ mm⁴", "m^4", 8.356e-5),
        ("-1.3×10⁻⁵", "m^4", -1.3e-5),
        ("10^6 mm4", "m^4", 1e-6),
        ("5'-6", "m", 1.6764),
        ("5' 6 1/2", "m", 1.6891),
        ("5 Feet 6 Inches", "m", 1.6764),
        ("30°30'", "deg", 30.5),
        ("-30° 7′ 30″", "deg", -30.125),
    ],
)
def test_a_value_in_parts_is_read(text, unit, value):
    assert units.parse(text, unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "reason"),
    [
        ("83.56x106", "m^4", "lost an exponent"),
        ("83.56x106 mm4", "m^4", "lost an exponent"),
        ("2x10^3 x10^3 mm", "m", "two multipliers"),
        ("29'000", "m", "not a number"),
        ("30°75'", "deg", "unreadable"),
        ("2 kg/cm2", "Pa", "write kgf"),
        ("29,000", "", "For thousands write 29000, and for decimals write 29.0."),
        ("1,234", "", "For thousands write 1234, and for decimals write 1.2340."),
    ],
)
def test_a_doubtful_value_is_refused(text, unit, reason):
    with pytest.raises(ValueError, match=reason):
        units.parse(text, unit)


def test_a_cell_under_a_multiplier_is_scaled_once_or_refused():
    def parse(text):
        return units.parse(text, "m^4", bare="10^6 mm4")

    assert parse("83.56") == parse("8.356e1") == parse("8356 cm4") == 8.356e-5
    assert parse("83.56x10^6 mm4") == 8.356e-5
    for text in ("83.56x10^6", "83.56 mm4"):
        with pytest.raises(ValueError, match="ambiguous under a heading"):
            parse(text)


def test_engineering_units_are_told_from_words():
    for text in ("ft", "m", "in", "KIPS", "ton", "kN/m3", "sq in", "%", "10^6 mm4", "°C"):
        assert units.is_engineering_unit(text), text
    for text in ("a", "at", "as", "point", "rod", "are", "pane", "min.", "M", "T2", "-", "", "5 m"):
        assert not units.is_engineering_unit(text), text


def test_an_explicit_quantity_says_what_it_means():
    own = pint.UnitRegistry()
    assert units.convert(2 * own.ton, "kg") == pytest.approx(4000 * POUND)
    assert units.convert(own.Quantity(1.9, "t/m^3"), "kN/m^3") == 18.632635


def test_only_a_multiple_of_gravity_takes_g(tmp_path):
    with pytest.raises(InputError, match="wrong kind"):
        solve(share="0.5 g")
    table = saved(tmp_path, "t.csv", "a,b,wood,t,share (g)\n1.2,0.4,OAK,19,0.5\n")
    assert run(table).status == 2


def test_a_unit_that_is_often_a_slip_gets_a_note_in_its_own_case():
    result = solve(extra=["5 mN", "5 N", "0.001k"])
    assert result.extra.tolist() == pytest.approx([5e-6, 5e-3, KIP / 1e6])
    for notes in (result.notes, pickle.loads(pickle.dumps(solve(extra=["5 mN", 1, "1 k"]))).notes):
        assert [len(texts) for texts in notes] == [1, 0, 1]
        assert "millinewtons" in notes[0][0]
        assert "kips" in notes[2][0]
    broadcast = solve(extra=["5 mN", "5 N"], a=np.array([[1.0], [1.2]]))
    assert [[len(texts) for texts in row] for row in broadcast.notes] == [[1, 0], [1, 0]]
