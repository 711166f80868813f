"""A spec may use every unit that a program reads."""

import pint
import pytest
from small import write

from tracespec import output, pipeline, units
from tracespec.model.importing import import_afresh
from tracespec.runtime.inputs.customary import to_customary
from tracespec.runtime.inputs.unit_names import conversion_factor
from tracespec.runtime.inputs.unit_words import TRADE_UNITS
from tracespec.unit_spelling import respelt

LBF, FT, GALLON = 4.4482216152605, 0.3048, 0.003785411784
IN_SI = {
    "psf": LBF / FT**2,
    "PCF": LBF / FT**3,
    "klf": 1000 * LBF / FT,
    "tsf": 2000 * LBF / FT**2,
    "pli": 12 * LBF / FT,
    "gpm": GALLON / 60,
    "mgd": 1e6 * GALLON / 86400,
    "cfm": FT**3 / 60,
    "cft": FT**3,
    "kNm": 1000,
    "Nm": 1,
    "kNm-2": 1000,
    "N/mm2": 1e6,
    "KN/M2": 1000,
    "kN/m³": 1000,
    "k/ft": 1000 * LBF / FT,
    "ft-lb": LBF * FT,
    "square meter": 1,
    "psf*ft^0.5": LBF / FT**1.5,
    # what the findings on `ton` and `gal` advise
    "short_ton": 907.18474,
    "short_ton_force": 2000 * LBF,
    "US_liquid_gallon/min": GALLON / 60,
    # what early versions of pint get wrong
    "kilopond": 9.80665,
    "mH2O": 9806.65,
    # what pint has always made of them
    "lb/ft^2": 0.45359237 / FT**2,
    "Mm": 1e6,
    "k": 1.380649e-23,
}


@pytest.mark.parametrize("written", IN_SI)
def test_a_unit_has_its_size(written):
    assert units.scale(respelt(written)) == pytest.approx(IN_SI[written], rel=1e-12, abs=0)


@pytest.mark.parametrize("name", TRADE_UNITS)
def test_a_spec_and_a_program_agree_on_a_trade_name(name):
    in_si = units.coherent(name)
    assert conversion_factor(name, in_si) == pytest.approx(units.scale(name), rel=1e-12, abs=0)
    assert conversion_factor(in_si, name) == pytest.approx(1 / units.scale(name), rel=1e-12)


def test_trade_names_go_from_the_spec_to_the_srs_and_the_program(tmp_path):
    text = """
    q = model.input("q", "psf", name="floor load", typical=40)
    g = model.input("g", name="grade", options=["A"], typical="A")
    wall = table(g, {"A": 1}, unit="klf")
    w = model.instance_model("w", q * 2 * unit("ft") + wall, "plf", name="line load")
    model.instance_model("M", w * unit("sq ft"), "kNm", name="moment", us_unit="kip-ft")
    """
    files = pipeline.generate(write(tmp_path, text)).files
    assert "pound-force per square foot" in files["docs/srs.md"].decode()
    output.write(tmp_path / "out", files)
    solve = import_afresh(tmp_path / "out").solve
    for load in (40, "0.04 ksf", pint.get_application_registry().Quantity(40 / 144, "psi")):
        result = solve(a=1, T=1, q=load, g="A")
        assert result.w == pytest.approx(1080)
        assert to_customary(result.M, "kN*m", "kip-ft") == pytest.approx(1.08)
