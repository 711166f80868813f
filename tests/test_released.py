"""What users made with a release keeps working. Nothing under `released/` is ever changed."""

import importlib
import json
import math
import os
import pickle
from pathlib import Path

import numpy as np
import pytest

from tracespec.cli import main
from tracespec.model.importing import import_afresh
from tracespec.runtime import v1

RELEASES = sorted((Path(__file__).parent / "released").iterdir())
TANK = {"D": 4, "H": "300 cm", "t": 4, "wall": "steel", "pipes": [{"place": 1}]}


def stored(*patterns):
    files = [
        file for release in RELEASES for each in patterns for file in sorted(release.glob(each))
    ]
    assert files
    return pytest.mark.parametrize("file", files, ids=lambda file: file.name)


@stored("tank")
def test_a_generated_package_runs_on_todays_runtime(file, tmp_path):
    tank = import_afresh(file)
    result = tank.solve(**TANK)
    assert (result.sigma, result.verdict) == (pytest.approx(19.62), "safe")
    assert result.S[-1] == pytest.approx(88.29)
    assert result.M_max == pytest.approx(-22.0725 - 0.5 * 2)
    assert tank.find("t", **TANK).t == 2
    assert tank.uncertainty(samples=50, **TANK).to_dict()
    (tmp_path / "case.json").write_text(json.dumps(TANK))
    command = importlib.import_module(f"{tank.__name__}.__main__").main
    assert command([str(tmp_path / "case.json"), "--report", str(tmp_path / "case.html")]) == 0


@stored("strut")
def test_a_package_with_a_chart_a_minimisation_and_each_role_runs(file, tmp_path, capsys):
    strut = import_afresh(file)
    result = strut.solve(H=3, z=10, v=20, A=5)
    assert (result.q, result.F) == pytest.approx((400, 2))
    assert result.V == pytest.approx(2 * 2000 * 3 / 10e6)  # the lightest strut is at 45 degrees
    assert (result.b, result.N) == pytest.approx((3, -2 * math.sqrt(2)), rel=1e-3)
    assert result.notes == ("The strut is long. Check it for buckling.",)
    with pytest.raises(strut.InputError, match="too narrow"):
        strut.solve(H=3, z=10, v=20, A=1)

    (tmp_path / "case.txt").write_text("2 10 20 5")
    command = importlib.import_module(f"{strut.__name__}.__main__").main
    assert command([str(tmp_path / "case.txt"), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["b"] == pytest.approx(2, rel=1e-3)
    assert printed["notes"] == ["Read from one line."]
    assert command([str(tmp_path / "case.txt"), "--plot", str(tmp_path / "case.svg")]) == 0
    assert "Wall and strut" in (tmp_path / "case.svg").read_text("utf-8")
    assert command([str(tmp_path / "case.txt"), "--report", str(tmp_path / "case.html")]) == 0


@stored("*.py", "*_spec")
def test_a_spec_still_checks(file):
    assert main(["check", str(file)]) == 0


@pytest.mark.parametrize("spec", ["tank_spec.py", "strut_spec"])
def test_a_generated_package_still_verifies_against_its_spec(spec):
    first = RELEASES[0]
    assert main(["verify", str(first / spec), "--out", str(first), "--examples", "3"]) == 0


@stored("*.pickle")
def test_a_pickled_result_opens_whole(file):
    result = pickle.loads(file.read_bytes()).to_dict()
    expected = json.loads(file.with_suffix(".json").read_text("utf-8"))
    # An input that the program has gained comes with its unit.
    assert result["units"].items() >= expected.pop("units").items()
    assert {name: result[name] for name in expected} == expected


@stored("*.json", "*.csv", "*.xlsx")
def test_a_file_of_results_reads_back(file, capsys):
    command = importlib.import_module(f"{file.stem}.__main__").main
    assert command([str(file), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    expected = json.loads(file.with_suffix(".json").read_text("utf-8"))
    for name in expected.keys() & {"LR", "y_max", "FS"}:
        assert (found[0] if isinstance(found, list) else found)[name] == pytest.approx(
            expected[name]
        )


def unpickled(file):
    return pickle.loads(file.read_bytes())


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=1e-6, atol=1e-9)


@stored("array_with_bounds.pkl")
def test_a_pickled_array_keeps_its_bounds(file):
    result = unpickled(file)
    assert result.g.tolist() == ["AN", "HS", "AN"]
    assert_close(result.q, [1994.689, np.nan, np.nan])
    assert_close(result.bounds["q"], [[1994.689, 0, 9937.417], [1994.689, 964.268, np.inf]])
    assert result.verdict.tolist() == ["safe", "safe", "unsafe"]
    assert result.error.tolist() == ["", "", ""]
    assert result.notes[0] == ()
    assert "q <= 964.3 Pa" in result.notes[1][0]
    assert "unsafe" in repr(result)
    assert pickle.loads(pickle.dumps(result)) == result


@stored("array_unanswered.pkl")
def test_a_pickled_array_computes_its_curves_and_reasons(file):
    result = unpickled(file)
    assert_close(result.M_max, [2000, 4000, np.nan])
    assert_close(result.M, [[0, 1500, 2000, 1500, 0], [0, 3000, 4000, 3000, 0], [np.nan] * 5])
    assert result.error[:2].tolist() == ["", ""]
    assert "y_max = 1.66667 m" in result.error[2]
    assert result.to_dict()["notes"] == [[], [], []]


@stored("found.pkl")
def test_a_pickled_result_of_find_opens(file):
    result = unpickled(file)
    assert (result.t, result.verdict, result.notes) == (5, "safe", ())
    assert_close(result.to_dict()["LR"], 2012.053)
    assert "safe" in repr(result)


@stored("found_array.pkl")
def test_a_pickled_array_of_find_keeps_its_reasons(file):
    result = unpickled(file)
    assert_close(result.t, [5, np.nan])
    assert result.verdict.tolist() == ["safe", ""]
    assert result.to_dict()["error"][1].startswith("No value of t gives the verdict safe")


@stored("uncertainty.pkl")
def test_a_pickled_uncertainty_opens(file):
    spread = unpickled(file)
    assert (spread.samples, spread.seed, spread.influence_on) == (200, 1, "P_b")
    assert (spread.counts["unsafe"], spread.shares["safe"]) == (9, 0.955)
    assert_close(spread.percentiles["q"]["p50"], 2028.662)
    assert_close(spread.influence["TNT"], 0.5461772)
    assert spread.to_dict()["units"]["q"] == "Pa"
    assert "95.5%" in spread.text("us")


@stored("input_error.pkl")
def test_a_pickled_input_error_keeps_its_faults(file):
    error = unpickled(file)
    assert type(error) is v1.InputError
    assert [(fault.name, fault.position) for fault in error.faults] == [("t", ()), ("a", (1,))]
    assert str(error).endswith("index 1: a = -1 m is out of range. It must satisfy a > 0.")


@stored("validity_error.pkl")
def test_a_pickled_validity_error_keeps_its_reason(file):
    error = unpickled(file)
    assert type(error) is v1.ValidityError
    assert str(error).startswith("The peak deflection is outside the range of the model.")


@stored("curve.pkl")
def test_a_pickled_curve_still_computes(file):
    """It is 3 x up to x = 2, with an impulse of 5 at x = 3. Its extremes were cached."""
    curve = unpickled(file)
    assert type(curve) is v1.Curve
    assert_close([curve.peak(), curve.peak_position(), curve.least()], [6, 2, 0])
    assert_close([curve.at(1.0), curve.derivative().at(1.5), curve.integral(0, 4)], [3, 3, 11])
    assert_close(curve.sample(5).ravel(), [0, 3, 0, 0, 0])
    assert_close((2 * curve + v1.Curve.coordinate(0, 4)).greatest(), 14)


@pytest.mark.skipif(os.name == "nt", reason="the pickle holds a PosixPath")
@stored("chart.pkl")
def test_a_pickled_chart_reads_its_file(file, monkeypatch):
    monkeypatch.chdir(file.parent)  # the chart's path is relative
    chart = unpickled(file)
    assert type(chart) is v1.Chart
    chart.check()
    assert_close([chart.read(10.0, 20.0), chart.parameter(10.0, 600.0)], [400, 30])
    beyond = chart.read(50.0, 20.0)
    assert_close([beyond.low, beyond.high], [900, np.inf])


@stored("chart_outline.pkl")
def test_a_pickled_outline_of_a_chart_opens(file):
    outline = unpickled(file)
    assert (outline.logarithmic, outline.foot, len(outline.known)) == ((False, False), None, 2)
    assert_close(outline.curves[0][1:], [[5, 20, 35], [150, 300, 450]])


@stored("values.pkl", "declarations.pkl")
def test_pickled_objects_have_their_public_classes(file):
    for name, value in unpickled(file).items():
        assert type(value) is getattr(v1, name)


@stored("values.pkl")
def test_pickled_values_still_compute(file):
    values = unpickled(file)
    doubled = 2 * values["Bounded"]
    assert_close([doubled.low, doubled.high], [[2, 4], [2, 6]])
    assert values["Choice"].chosen.tolist() == ["B", "A"]
    assert_close(v1.lookup(values["Choice"], {"A": 1.0, "B": 5.0}), [5, 1])
    records = values["Records"]
    assert len(records) == 2
    assert records.x[records.kind == "B"].tolist() == [2]
    fault = values["Fault"]
    assert (fault.name, str(fault)) == ("L", "index 2: Too long.")


@stored("declarations.pkl")
def test_pickled_declarations_keep_their_fields(file):
    declared = unpickled(file)
    force, loads = declared["Quantity"], declared["Input"]
    assert (force.unit, force.scale, force.uncertainty, force.along) == ("kN", 1000, 0.1, "")
    assert (loads.kind, loads.required, loads.limit) == ("records", False, 9)
    assert (loads.fields[0].options, loads.fields[0].aliases) == (("A", "B"), {"best": "A"})
    assert declared["Constraint"].holds(1.0)
    assert declared["Constraint"].advice == "Shorten it."
    assert declared["Remark"].when(np.inf)
    assert declared["Verdict"].fails == "unsafe"
    assert declared["Findable"].step == 0.5
    assert declared["Panel"].peak == ("x_max", "M_max")
    (stage,) = declared["Space"].stages
    assert (type(stage), stage.runs, stage.population) == (v1.Stage, (3, 1), 8)
