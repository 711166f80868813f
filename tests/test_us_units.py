"""Messages and results in US units, and values quoted as they were typed."""

import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from runtime.command import run, saved
from small import generated

import beambending
import glassbr
import slopestability
from tracespec.runtime.inputs.units import registry
from tracespec.runtime.support.messages import in_units
from tracespec.runtime.v1 import InputError, amount

PANE = {"a": "60 in", "b": "48 in", "g": "AN", "t": "1/4 in", "w": "100 lb", "TNT": 1}
PANE |= {"SD_x": "150 ft", "SD_y": 0, "SD_z": 0, "P_btol": 0.008}
BEAM = {"L": "24 ft", "E": "29000 ksi", "I": "510 in^4", "a_0": "1.2 klf"}
GROUND = [["0 ft", "15 ft"], ["15 ft", "15 ft"], ["45 ft", "30 ft"], ["80 ft", "30 ft"]]
SOIL = {"top": GROUND, "cohesion": "200 psf", "friction_angle": 20, "unit_weight": "120 pcf"}
SLOPE = {"layers": [SOIL], "surface": {"centre": ["27 ft", "42 ft"], "radius": "30 ft"}}
SCHEDULE = """\
Mark,a (in),b (in),g,t (in),w (lb),TNT,SD_x (ft),SD_y (ft),SD_z (ft),P_btol
W1,60,48,AN,1/4,100,1,150,0,0,0.008
W2,60,48,HS,1/4,10,1,400,0,0,0.008
W3,60,48,HS,1/4,5,1,150,0,0,0.008
"""
METRIC = r"\d (m|mm|kg|k?N|[kMG]?Pa)\b"


def command(package, inputs, *options):
    words = [
        f"{name}={value if isinstance(value, str) else json.dumps(value)}"
        for name, value in inputs.items()
    ]
    return run(*words, *options, program=package.Result._program)


def us(package, inputs, *options):
    return command(package, inputs, "--units", "us", *options)


def table(folder, *options):
    return run(saved(folder, "panes.csv", SCHEDULE), *options, program=glassbr.Result._program)


@pytest.mark.parametrize(("name", "value"), [("w", "5 lb"), ("SD_x", "500 ft"), ("b", "1 in")])
def test_a_limit_passes_when_it_is_typed_as_shown(name, value):
    refusal = us(glassbr, PANE | {name: value}).err
    assert not re.search(METRIC, refusal)
    for limit in re.search(r"satisfy (\S+ \w+) <= \w+ <= (\S+ \w+)\.", refusal).groups():
        sides = {"a": limit} if name == "b" else {}
        assert us(glassbr, PANE | sides | {name: limit}).err == ""


def test_a_value_that_barely_breaks_a_limit_does_not_seem_to_keep_it():
    refusal = command(glassbr, PANE | {"w": "9.9208 lb"}).err
    assert "w = 9.9208 lb (4.4999991843 kg) is out of range" in refusal
    assert "w = 910.001 kg (2006.20879" in us(glassbr, PANE | {"w": 910.001}).err


def test_a_limit_that_is_another_input_is_rounded_into_its_range():
    loads = {"L": 5.7, "point_loads": [{"x": "19 ft", "P": 1}]}
    refusal = us(beambending, BEAM | loads).err
    assert "x = 19 ft is out of range" in refusal
    assert "where L = 5.7 m (18.7 ft)" in refusal  # 18.7008


def test_a_schedule_has_its_notes_errors_and_sizes_in_us_units(tmp_path):
    status, out, err = table(tmp_path, "--units", "us", "--find", "t")
    assert status == 2
    assert re.search(r"W1 +safe +1/4 in ", out)
    assert "undetermined at t = 3/32 in." in out
    assert "only bounds are known: q <= 20.08 psf" in out
    assert "w = 5 lb is out of range. It must satisfy 9.9209 lb <= w <= 2006.2 lb." in err
    assert not re.search(METRIC, out + err)


def test_a_report_of_a_schedule_has_them_too(tmp_path):
    table(tmp_path, "--units", "us", "--report", tmp_path / "panes.html")
    page = (tmp_path / "panes.html").read_text("utf-8")
    assert "9.9209 lb" in page and "20.08 psf" in page and "961.1 Pa" not in page


def test_json_keeps_the_units_of_the_srs(tmp_path):
    _, far, light = table(tmp_path, "--units", "us", "--json").json
    assert "q <= 961.1 Pa" in far["notes"][0]
    assert light["error"].startswith("w = 5 lb (2.268 kg) is out of range. It must satisfy 4.5 kg")


def test_the_sizes_to_choose_from_have_their_us_names():
    assert "Use one of 3/32 in, 2.7 mm, 1/8 in," in us(glassbr, PANE | {"t": "0.3 in"}).err
    assert "Use one of 2.5, 2.7, 3," in command(glassbr, PANE | {"t": "0.3 in"}).err


@pytest.mark.parametrize("charge", ["30 lb", "100 lb", "333 lb"])
def test_a_distance_found_passes_when_it_is_typed(charge):
    pane = PANE | {"w": charge}
    (feet,) = re.findall(r"Found: SD_x = (\S+) ft", us(glassbr, pane, "--find", "SD_x").out)
    least = glassbr.find("SD_x", **pane).SD_x
    assert least <= float(feet) * 0.3048 < least + 0.01
    assert glassbr.solve(**pane | {"SD_x": f"{feet} ft"}).verdict == "safe"


def test_uncertainty_names_the_broken_rule_in_us_units():
    printed = us(glassbr, PANE | {"w": "10 lb"}, "--uncertainty", "--samples", 200).out
    assert "of the samples break 9.9209 lb <= w <= 2006.2 lb." in printed


def test_a_beam_is_shown_at_an_engineers_scale():
    printed = " ".join(us(beambending, BEAM).out.split())
    # w L / 2, w L^2 / 8 and 5 w L^4 / (384 E I)
    for value in ("29000 ksi", "510 in^4", "1.2 klf", "14.4 kip", "86.4 kip*ft", "0.60568 in"):
        assert f"= {value} " in printed


def test_a_limit_of_the_model_has_comparable_values_and_quotes_the_inputs():
    soft = BEAM | {"E": "29000 psi"}
    assert "y_max = 605.68 in and L = 24 ft (288 in)" in us(beambending, soft).err
    assert "E = 29000 psi (1.9995e+08 Pa)" in command(beambending, soft).err


def test_a_cell_is_quoted_though_its_unit_ends_in_a_digit(tmp_path):
    beams = saved(tmp_path, "beams.csv", "L,E,I,a_0\n7,2e11,1 in^4,9000\n")
    assert "I = 1 in^4 (4.1623e-07 m^4)" in run(beams, program=beambending.Result._program).err


def test_a_note_converts_its_constants():
    stiff = BEAM | {"E": "2900000 ksi"}
    assert re.search("E = 2900000 ksi is unlike .* 29008 ksi", us(beambending, stiff).out)
    (note,) = beambending.solve(**stiff).notes
    assert type(note) is str and note.endswith("steel has 200 GPa.")


def test_a_slope_has_every_length_in_feet():
    soil = SOIL | {"cohesion_datum": "2 ft", "unit_weight": "20 pcf"}
    printed = us(slopestability, SLOPE | {"layers": [soil], "tension_crack": {"depth": "4 ft"}}).out
    assert "depth = 4 ft" in printed and "cohesion_datum = 2 ft" in printed
    assert "outside 31.83 pcf to 190.9 pcf, but unit_weight of layer 1 is 20 pcf." in printed
    assert not re.search(rf"\d in\b|{METRIC}", printed)


@pytest.mark.parametrize(
    ("change", "in_us_units", "in_srs_units"),
    [
        (
            {"line_loads": [{"x": "90 ft", "force": 1}]},
            "x = 90 ft is off the ground, which runs from x = 0 ft to 80 ft.",
            "x = 90 ft (27.432 m) is off the ground, which runs from x = 0 m to 24.384 m.",
        ),
        (
            {"water_table": [["0 ft", "9 ft"], ["90 ft", "9 ft"], ["85 ft", "9 ft"]]},
            "vertex 3, (85 ft, 9 ft), runs backwards",
            "vertex 3, (85 ft, 9 ft) = (25.908, 2.7432) m, runs backwards",
        ),
        (
            {"tension_crack": {"depth": "40 ft"}},
            "depth = 40 ft is not less than",
            "depth = 40 ft (12.192 m) is not less than",
        ),
    ],
)
def test_a_method_refuses_in_the_users_units(change, in_us_units, in_srs_units):
    refusal = us(slopestability, SLOPE | change).err
    assert in_us_units in refusal and not re.search(METRIC, refusal)
    with pytest.raises(InputError, match=re.escape(in_srs_units)):
        slopestability.solve(**SLOPE | change)


def test_python_quotes_texts_and_quantities():
    pounds = registry().Quantity
    for charges in (["100 lb", "5 lb"], pounds(np.array([100, 5]), "lb"), [45, pounds(5, "lb")]):
        with pytest.raises(InputError, match=re.escape("index 1: w = 5 lb (2.268 kg) is out")):
            glassbr.solve(**PANE | {"w": charges})


def test_pickles_hold_plain_text():
    with pytest.raises(InputError) as refusal:
        glassbr.solve(**PANE | {"w": "5 lb"})
    for original in (refusal.value, glassbr.find("t", **PANE)):
        stored = pickle.dumps(original)
        assert b"messages" not in stored
        assert str(pickle.loads(stored)) == str(original)


def test_a_long_sum_of_amounts_can_be_converted():
    text = ""
    for _ in range(500):
        text += amount(0.3048, "m", us_unit="ft") + ";"
    assert in_units(text, "us") == "1 ft;" * 500


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    spec = """
        s = model.input("s", "MPa", name="stress", typical=100)
        n = model.input("n", "s/m^(1/3)", name="roughness", typical=0.013)
        K = model.instance_model("K", 1.12 * s * sqrt(pi * a), "MPa*m^0.5", name="stress intensity")
        r = model.instance_model("r", 2 * n, "s/m^(1/3)", name="twice that", us_unit="s/in^(1/3)")
        model.constrain(a, software=a <= 10 * unit("m"))
        model.constrain(v, software=v <= 3 * unit("m/s"))
        model.verdict(a >= 9.95 * unit("m"), message="Long.", otherwise="Short.")
        model.findable(a, low=0, high=10, step=0.1)
    """
    return generated(Path(tmp_path_factory.mktemp("toy")), spec)


TOY = {"a": 0.01, "T": 4, "s": 100, "n": 0.013}


def test_fractional_powers_are_converted(toy):
    printed = us(toy, TOY).out
    assert "= 18.066 ksi*in^0.5 " in printed
    assert f"= {0.013 * 0.3048 ** (1 / 3):.5g} s/ft^(1/3) " in printed
    assert f"= {0.026 * 0.0254 ** (1 / 3):.5g} s/in^(1/3) " in printed


def test_a_value_found_at_the_end_of_its_range_is_not_rounded_out_of_it(toy):
    assert "Found: a = 32.808 ft" in us(toy, TOY, "--find", "a").out  # 32.8084


def test_a_result_that_barely_breaks_its_limit_gets_more_digits(toy):
    refusal = us(toy, TOY | {"a": 3.000001, "T": 1}).err
    assert "v <= 9.8425 ft/s, but v = 9.84252296588 ft/s" in refusal
