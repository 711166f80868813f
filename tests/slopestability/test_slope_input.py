import csv
import json
from pathlib import Path

import numpy as np
import pint
import pytest
from slopes import layer

from slopestability import InputError, solve
from slopestability.__main__ import main
from slopestability._methods.legacy import read_legacy

BANK = [[0, 0], [10, 0], [20, 10], [40, 10]]
DATA = Path(__file__).parents[2] / "data" / "slopestability"
LONG = np.c_[np.linspace(0, 40, 60_000), np.zeros(60_000)]


def load(start, end):
    return {"surface_loads": [{"x_start": start, "x_end": end, "pressure": 5}]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"layers": [layer(BANK[::-1])]}, r"entry 1: top: vertex 2, \(20, 10\), runs backwards"),
        ({"layers": [layer(BANK), layer([[5, 0], [40, 0]])]}, "entry 2: top .* does not span"),
        ({"layers": [layer([[0, 0], [5, 0], [5, 4], [5, 2], [9, 2]])]}, "doubles back .* vertex 3"),
        ({"layers": [layer([[0, 0], [0, 5]])]}, "entry 1: top has no width"),
        ({"layers": [layer([[0, 0], [1e300, 5]])]}, "coordinate beyond"),
        ({"layers": [layer(BANK), layer(BANK, 0, 0)]}, "entry 2: .* no strength"),
        ({"layers": [layer(BANK, 5, 90)]}, "entry 1: friction_angle = 90"),
        ({"layers": [layer(BANK, 5, 30, 19_000)]}, "entry 1: unit_weight = 19000"),
        ({"water_table": [[0, 0], [30, 1]]}, "water_table .* does not span"),
        ({"surface": [[2, 0], [26, 10]]}, "3.333 m above the ground at x = 10 m"),
        ({"surface": [[8, 0.1], [14, -1], [26, 9]]}, r"vertex 1.* 0.1 m above.*\n.*3.* 1 m below"),
        ({"surface": [[-8, 0], [14, -1], [26, 10]]}, "vertex 1.* beyond the section"),
        ({"surface": [[10, 0], [20, 10]]}, "no soil above"),
        ({"surface": [[8, 0], [24, 2], [24, 10]]}, "vertex 3.* no vertical part"),
        ({"surface": {"centre": [10, 30], "radius": 5}}, "does not cut the ground"),
        ({"surface": {"centre": [18, 5], "radius": 8}}, "come out of the ground at both ends"),
        ({"surface": {"centre": [18, 20], "radius": 40}}, "within the section"),
        ({"surface": {"centre": [18, 20], "radius": -4}}, "radius must be above 0"),
        ({"search": {"entry": [30, 60]}}, r"entry = \[30, 60\] m is outside the section"),
        ({"search": {"exit": [5, 2]}}, "exit .* runs backwards"),
        ({"search": {"y": [20, 30]}}, "y .* is outside the section"),
        (load(50, 60), "surface_loads, entry 1.* is off the ground"),
        (load(25, 22), "surface_loads, entry 1: x_end = 22"),
        ({"layers": [layer(BANK)] * 101}, "101 entries. The most allowed is 100"),
        ({"layers": [layer(LONG)], "water_table": LONG}, "120,000 vertices in all"),
        ({"slices": 10_001}, "slices = 10001"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        solve(**{"layers": [layer(BANK)]} | change)


OLD = """1 1
4 20 5000 15000 16000
0 25
20\t25
40 15
70 15

2
9800
0 12
70 12
34 53
10 24
5 26
1
"""


def test_a_legacy_file_is_read_in_the_units_that_its_weights_show():
    inputs, (note,) = read_legacy(OLD)
    top = [[0, 25], [20, 25], [40, 15], [70, 15]]
    assert inputs == {
        "layers": [layer(top, 5, 20, 15, saturated_unit_weight=16)],
        "water_table": [[0, 12], [70, 12]],
        "water_unit_weight": 9.8,
        "search": {"entry": [10, 24], "exit": [34, 53], "y": [5, 26]},
        "interslice_function": "constant",
    }
    assert "Pa and N/m³" in note
    kilo = OLD.replace("5000 15000 16000", "5 15 16 2000 0.3").replace("9800", "9.8")
    assert read_legacy(kilo)[0] == inputs and "kPa" in read_legacy(kilo)[1][0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OLD[: OLD.index("40 15")], "line 4: the file ends here, but x and y of vertex 3 of layer"),
        (OLD[: OLD.index("5 26")], "line 13: .* the y range"),
        (OLD.replace("9800", "9.8"), "line 9: the unit weight 9.8 mixes units .* line 2"),
        (OLD.replace("\n9800", "\n\n9.8"), "line 10: the unit weight 9.8 mixes units"),
        (OLD.replace("16000", "16"), "line 2: .* mixes units"),
        (OLD.replace("5000 15000 16000", "5000 15 16").replace("9800", "9.8"), "line 2: the coh"),
        (OLD.replace(" 5000", " 5"), "line 2: the cohesion 5 mixes units"),
        (OLD.replace("40 15", "40 nan"), "line 5: expected x and y of vertex 3"),
        (OLD.replace("4 20", "3 20"), "line 6: expected the water table's vertex count"),
        (OLD.replace("1 1", "1000000000 1"), "line 1: the count of layers"),
        (OLD.replace("70 15", "1,200 15"), "line 6: 1,200 may mean 1200 or 1.2000"),
        (OLD.replace("0 25\n20", "0,5 25.5\n1,200"), "line 4: 1,200 may mean"),
        (OLD.replace("70 15", "1.200 15,5"), "line 6: 1.200 may mean"),
        (OLD.replace("40 15", "40,15"), "line 5: expected x and y"),
        (OLD.replace("40 15", "40, 15,1,2"), "line 5: expected x and y"),
        (OLD + "7\n", "line 16: the file should have ended"),
    ],
)
def test_a_bad_legacy_file_is_refused_by_line(text, message):
    with pytest.raises(InputError, match=message):
        read_legacy(text)


@pytest.mark.parametrize(
    ("name", "best"),
    [("Ex1.dat", 1.3124), ("Ex2.dat", 1.0975), ("Ex6.dat", 1.0113), ("ValidInput.txt", 0.9785)],
)
def test_the_original_programs_files_run(reference, capsys, name, best):
    assert main([str(reference / "slopestability" / "legacy" / name), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["FS"] == pytest.approx(best, rel=0.01) and "no units" in found["notes"][0]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("70,25 -0,125", [70.25, -0.125]),
        ("70,250\t15,5", [70.25, 15.5]),
        ("1,200 15.5", [1200, 15.5]),
        ("1,200.5 1,200", [1200.5, 1200]),
        ("70.250 15", [70.25, 15]),
    ],
)
def test_a_comma_in_a_legacy_file_is_read_as_its_other_numbers_show(written, meant):
    assert read_legacy(OLD.replace("70 15", written))[0]["layers"][0]["top"][-1] == meant


def test_the_command_reads_a_legacy_file_with_decimal_commas(tmp_path, capsys):
    text = OLD.replace("5000 15000 16000", "5,5 15,2 16,4").replace("9800", "9,8")
    answers = []
    for mark in ",.":
        (path := tmp_path / "old.dat").write_text(text.replace(",", mark), "utf-8")
        assert main([str(path), "surface={centre=[36,36],radius=23}", "--json"]) == 0
        answers.append(json.loads(capsys.readouterr().out)["FS"])
    assert answers[0] == answers[1]


def test_the_command_writes_the_slices_and_the_plot(tmp_path, capsys):
    table, plot = tmp_path / "slices.csv", tmp_path / "slope.svg"
    assert main([str(DATA / "circle.toml"), "--out", str(table), "--plot", str(plot)]) == 0
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert len(rows) > 100 and {"x_start", "G_end", "X_end", "W", "tau"} <= rows[0].keys()
    assert "FS = 2.072" in plot.read_text("utf-8")


def test_a_flat_array_with_a_unit_is_no_list_of_points():
    with pytest.raises(InputError, match="is not a list of points"):
        solve(layers=[layer(BANK, 10, 30, 20)], water_table=pint.Quantity([1.0, 2.0], "m"))
