"""`--out-units`: the file is in the units asked for, says so, and reads back the same."""

import csv
import json

import pytest
from python_calamine import CalamineWorkbook
from runtime.command import run, saved
from small import ROOT

import beambending
import glassbr
import slopestability

GLASS, BEAM, SLOPE = (each.Result._program for each in (glassbr, beambending, slopestability))
PSF = 47.880258980335843
FORMATS = ("csv", "xlsx", "json")

PANES = """\
mark,a,b,g,t,w,TNT,SD_x,SD_y,SD_z,P_btol
as typed,48 in,36 in,HS,1/4 in,100 lb,1,150 ft,0,0,0.008
on limits,5,1,AN,2.7,4.5,1,130,0,0,0.008
on other limits,0.5,0.1,FT,22,910,1,6,0,0,0.008
too long,7,2,HS,6,42,1,45,0,0,0.008
no such size,"1,5",1.2,HS,0.25,42,1,45,0,0,0.008
unreadable,wide,1.2,HS,6,42,1,45 ft,0,0,0.008
ambiguous,"1,200",1.2,HS,6,42,1,45,0,0,0.008
"""
BEAMS = [
    {"point_loads": [{"x": 5.7, "P": "2 kip"}], "a_0": 1000, "a_2": 3},
    {"patch_loads": [{"x_start": 0.3, "x_end": 5.7, "w_start": 1e3, "w_end": 0}]},
    {"moments": [{"x": "20 ft", "M": 8000}, {"x": 1, "M": "much"}]},
    {"point_loads": [{"x": 2, "force": 3}]},
]
SLOPES = [
    {"surface": {"centre": [26, 16], "radius": 19}, "water_table": [[0, 2], [50, -1]]},
    {"surface": [[12, 10], [30, 0]], "tension_crack": {"depth": 1.2}},
    {"surface": [[12, 10], [30]]},
]
LAYER = {"top": [[0, 10], [20, 10], [30, 0], [50, 0]], "name": "12", "cohesion": 40}
LAYER |= {"friction_angle": 10, "unit_weight": 18}
SCHEDULES = {
    "glassbr": (GLASS, "panes.csv", PANES),
    "beambending": (BEAM, "beams.json", [{"L": 5.7, "E": 2e11, "I": 8e-5} | b for b in BEAMS]),
    "slopestability": (SLOPE, "slopes.json", [{"layers": [LAYER]} | slope for slope in SLOPES]),
}


def rows_of(path):
    if path.suffix == ".json":
        return json.loads(path.read_text("utf-8"))
    if path.suffix == ".csv":
        return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    headings, *rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Results").to_python()
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize("name", SCHEDULES)
def test_a_schedule_reads_back_to_the_same_results(tmp_path, name, system, suffix):
    program, file, content = SCHEDULES[name]
    source = saved(tmp_path, file, content if isinstance(content, str) else json.dumps(content))
    out = tmp_path / f"out.{suffix}"
    first = run(source, "--json", "--out", out, "--out-units", system, program=program)
    again = run(out, "--json", program=program)
    assert again.status == first.status == 2
    assert "is not read" not in again.err
    assert sum(not row["error"] for row in first.json) >= 2
    for before, after in zip(first.json, again.json, strict=True):
        assert bool(after["error"]) == bool(before["error"])
        if not before["error"]:
            assert after == before


@pytest.mark.parametrize("suffix", FORMATS)
def test_headings_carry_the_us_units_that_the_cells_are_in(tmp_path, suffix):
    source, out = saved(tmp_path, "panes.csv", PANES), tmp_path / f"out.{suffix}"
    in_si = run(source, "--json", "--out", out, "--out-units", "us", program=GLASS).json
    typed, on_limits, _, too_long, no_size, unreadable, ambiguous = rows_of(out)
    inputs = [float(typed[key]) for key in ("a (in)", "t (in)", "w (lb)", "SD_x (ft)")]
    assert inputs == [48, 0.25, 100, 150]
    assert float(typed["q (psf)"]) == pytest.approx(in_si[0]["q"] / PSF, rel=1e-12)
    assert on_limits["t (in)"] == "2.7 mm"  # it has no name in inches
    # What was refused keeps its meaning under the new heading.
    assert float(too_long["a (in)"]) == pytest.approx(7 / 0.0254)
    assert no_size["t (in)"] == "0.25 mm"
    assert (unreadable["a (in)"], float(unreadable["SD_x (ft)"])) == ("wide", 45)
    assert ambiguous["a (in)"] == "1,200 m (ambiguous)"


def test_si_is_the_default_with_units_in_the_headings(tmp_path):
    source = saved(tmp_path, "panes.csv", PANES)
    run(source, "--out", tmp_path / "plain.csv", program=GLASS)
    run(source, "--out", tmp_path / "si.csv", "--out-units", "si", program=GLASS)
    plain, si = ((tmp_path / name).read_text().split("\n", 1) for name in ("plain.csv", "si.csv"))
    assert plain[0].startswith("mark,a,b,g,t,w,TNT,")
    assert si[0].startswith("mark,a (m),b (m),g,t (mm),w (kg),TNT,")
    assert si[1] == plain[1]


@pytest.mark.parametrize("suffix", FORMATS)
def test_one_case_reads_back(tmp_path, suffix):
    out = tmp_path / f"out.{suffix}"
    pane = ROOT / "data" / "glassbr" / "pane.toml"
    first = run(pane, "--json", "--out", out, "--out-units", "us", program=GLASS).json
    again = run(out, "--json", program=GLASS).json
    again = again if suffix == "json" else again[0]
    assert {key: again[key] for key in first} == first


def test_json_has_bounds_curves_records_and_the_spread_in_its_units(tmp_path):
    out = tmp_path / "out.json"
    options = ("--json", "--out", out, "--out-units", "us")
    pane = (ROOT / "data" / "glassbr" / "pane.toml", "w=4.5", "SD_x=125")
    in_si = run(*pane, *options, "--uncertainty", "--samples=50", program=GLASS).json
    in_us = rows_of(out)
    assert in_us["bounds"]["q (psf)"] == pytest.approx([q / PSF for q in in_si["bounds"]["q"]])
    assert in_us["units"]["q (psf)"] == "psf"
    median = in_si["uncertainty"]["percentiles"]["LR"]["p50"]
    assert in_us["uncertainty"]["percentiles"]["LR (psf)"]["p50"] == pytest.approx(median / PSF)

    beam = ("L=20 ft", "E=2e11", "I=8e-5", "point_loads=[{x='5 ft', P='2 kip'}]")
    in_si = run(*beam, *options, program=BEAM).json
    in_us = rows_of(out)
    assert in_us["point_loads"][0]["x (ft)"] == 5
    assert in_us["x (ft)"][-1] == 20
    assert run(out, "--json", program=BEAM).json == in_si


def test_the_curves_of_one_case_are_converted(tmp_path):
    out = tmp_path / "out.csv"
    run("L=20 ft", "E=2e11", "I=8e-5", "a_0=1000", "--out", out, "--out-units", "us", program=BEAM)
    assert rows_of(out)[-1]["x (ft)"] == "20"


def test_it_is_refused_without_a_file_to_write():
    ran = run("a=1", "--json", "--out-units", "us", program=GLASS)
    assert ran.status == 2
    assert "--out-units goes with --out" in ran.err


@pytest.mark.parametrize("suffix", FORMATS)
def test_notes_and_errors_are_in_the_files_units(tmp_path, suffix):
    source, out = saved(tmp_path, "panes.csv", PANES), tmp_path / f"out.{suffix}"
    run(source, "--out", out, "--out-units", "us", program=GLASS)
    _, beyond_chart, _, too_long, *_ = rows_of(out)
    assert " psf" in str(beyond_chart["notes"]) and " Pa" not in str(beyond_chart["notes"])
    assert "275.59 in" in too_long["error"]

    pane = (ROOT / "data" / "glassbr" / "pane.toml", "w=4.5", "SD_x=125")
    run(*pane, "--out", out, "--out-units", "us", program=GLASS)
    case = rows_of(out) if suffix == "json" else rows_of(out)[0]
    assert " psf" in str(case["notes"]) and " Pa" not in str(case["notes"])
