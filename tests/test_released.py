"""What users made with a release keeps working. Nothing under `released/` is ever changed."""

import importlib
import json
import pickle
from pathlib import Path

import pytest

from tracespec.cli import main
from tracespec.load import import_afresh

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


@stored("*.py")
def test_a_spec_still_checks(file):
    assert main(["check", str(file)]) == 0


@stored("*.pickle")
def test_a_pickled_result_opens_whole(file):
    result = pickle.loads(file.read_bytes()).to_dict()
    expected = json.loads(file.with_suffix(".json").read_text("utf-8"))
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
