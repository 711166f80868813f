"""The three programs behave alike at the command line."""

import csv
import importlib
import json
import subprocess
import sys
from pathlib import Path

import pytest
from runtime.command import run, saved

PANES = Path(__file__).parents[2] / "data" / "glassbr" / "panes.csv"
CIRCLE = "surface={centre=[8, 15], radius=11}"
WORDS = {"glassbr": [], "beambending": [], "slopestability": [CIRCLE]}


def command(name, *words):
    return run(*words, program=importlib.import_module(f"{name}._program").PROGRAM)


@pytest.fixture(params=WORDS)
def example(request, tmp_path):
    """A program's name, and the result of its example."""
    name = request.param
    case = saved(tmp_path, "case.toml", command(name, "--example").out)
    ran = command(name, case, *WORDS[name], "--json")
    assert (ran.status, ran.err) == (0, "")
    return name, ran.json


def test_a_result_reads_back_and_prints(tmp_path, example):
    name, result = example
    path = saved(tmp_path, "result.json", json.dumps(result))
    assert command(name, path, "--json").json == result
    for units in ("si", "us"):
        printed = command(name, path, "--units", units).out
        assert result["units"].keys() <= set(printed.split())
        assert (" ft" in printed) == (units == "us")


@pytest.mark.parametrize("suffix", [".csv", ".json"])
def test_a_table_of_results_reads_back(tmp_path, example, suffix):
    name, result = example
    table = saved(tmp_path, "table.json", json.dumps([result | {"mark": m} for m in ("007", "B2")]))
    assert command(name, table, "--out", tmp_path / f"out{suffix}").status == 0
    records = command(name, tmp_path / f"out{suffix}", "--json").json
    assert [record["mark"] for record in records] == ["007", "B2"]
    for key, value in result.items():
        numbers = isinstance(value, float) or (key in result["units"] and key in ("x", "y"))
        if numbers or isinstance(value, str | int):
            assert records[1][key] == (pytest.approx(value) if numbers else value)


def test_a_slope_is_written_as_its_slices(tmp_path):
    case = saved(tmp_path, "case.toml", command("slopestability", "--example").out)
    result = command("slopestability", case, CIRCLE, "--json", "--out", tmp_path / "s.csv").json
    with (tmp_path / "s.csv").open(newline="", encoding="utf-8") as stream:
        slices = [(float(row["x_end"]), float(row["W"])) for row in csv.DictReader(stream)]
    assert slices == list(zip(result["x"][1:], result["W"], strict=True))


def test_the_example_schedule():
    assert command("glassbr", PANES).out.endswith("12 cases: 9 safe, 3 unsafe.\n")
    given, found = (command("glassbr", PANES, "--json", *w).json for w in ([], ["--find", "t"]))
    for pane, least in zip(given, found, strict=True):
        assert least["verdict"] == "safe"
        assert (least["t"] <= pane["t"]) == (pane["verdict"] == "safe")


def test_bare_numbers_load_nothing_heavy(tmp_path):
    case = saved(tmp_path, "case.toml", command("glassbr", "--example").out)
    script = (
        "import sys; from glassbr._program import PROGRAM; from tracespec.runtime import v1;"
        "assert v1.run_command(PROGRAM, sys.argv[1:]) == 0; print(*sys.modules)"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script, case, "t=8"], capture_output=True, check=True
    )
    heavy = {b"pint", b"sympy", b"scipy", b"jinja2", b"matplotlib", b"xlsxwriter"}
    assert not heavy & set(ran.stdout.split())
