"""A spec can say how its values are shown. One that does not keeps the runtime's guess."""

import csv
import importlib

import pytest
from matplotlib.figure import Figure
from small import findings, write

from tracespec.cli import main
from tracespec.model.importing import import_afresh
from tracespec.runtime.show.plots import panels

RINGS = """
n = model.input("n", name="number of rings", kind="count", default=2)
model.constrain(n, between(1, n, 9))
i = model.index("i", n, name="ring")
joints = model.span(i, 0, n, name="joint"{edges})
z = model.instance_model("z", a * i, "m", name="depth", over=joints)
P = model.instance_model("P", z + z[i - 1], "m", name="sum of depths")
"""
BOLTS = """
bolts = model.input("bolts", name="bolts", kind="records", typical=[{{"d": 7}}] * {count})
d = model.input("d", "m", name="diameter", of=bolts)
model.instance_model("r", d / 2, "m", name="radius")
"""


def program(folder, text):
    assert main(["generate", str(write(folder, text)), "--out", str(folder / "out")]) == 0
    return import_afresh(folder / "out" / "toy")


def run(package, *words):
    command = importlib.import_module(f"{package.__name__}.__main__").main
    assert command(["a=1", "T=1", *words]) == 0


def columns(folder, text, bolts=0):
    """The table of the listed outputs, by the symbol in each heading."""
    listed = [f"bolts={[{'d': 7}] * bolts}".replace("'", '"')] if bolts else []
    run(program(folder, text), *listed, "--out", str(folder / "out.csv"))
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        table = zip(*csv.reader(file), strict=True)
        return {head.split()[0]: [float(c) if c else None for c in cells] for head, *cells in table}


@pytest.mark.parametrize("edges", [", edges=True", ""], ids=["said", "guessed"])
def test_values_at_edges_get_a_column_for_each_edge(tmp_path, edges):
    table = columns(tmp_path, RINGS.format(edges=edges))
    assert table == {"z_start": [0, 1], "z_end": [1, 2], "P": [1, 3]}


def test_a_spec_can_deny_that_its_values_lie_at_edges(tmp_path):
    table = columns(tmp_path, RINGS.format(edges=", edges=False"))
    assert table == {"z": [0, 1, 2], "P": [1, 3, None]}


@pytest.mark.parametrize("count", [3, 4])
def test_another_list_is_not_taken_for_edges_whatever_its_length(tmp_path, count):
    table = columns(tmp_path, RINGS.format(edges=", edges=True") + BOLTS.format(count=count), count)
    empty = [None] * (count - 2)
    assert table["r"] == [3.5] * count
    assert (table["z_start"], table["z_end"]) == ([0, 1, *empty], [1, 2, *empty])


def test_a_plot_against_edges_holds_each_value_between_them(tmp_path):
    toy = program(tmp_path, RINGS.format(edges=", edges=True") + "model.plot(P, z)")
    figure = Figure()
    panels.draw(figure, toy.solve(a=1, T=1), "si")
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[0, 1], [1, 1], [1, 3], [2, 3]]


def test_a_us_unit_holds_at_any_size(tmp_path, capsys):
    toy = program(
        tmp_path,
        """
        k = model.constant("k", 30.48, "m", name="reach", us_unit="in")
        model.instance_model("said", a * 0.3048, "m", name="said", us_unit="ft")
        model.instance_model("guessed", a * 0.3048, "m", name="guessed")
        model.instance_model("far", k + 0 * a, "m", name="far", us_unit="yd")
        """,
    )
    run(toy, "--units", "us", "--report", str(tmp_path / "case.html"))
    printed = " ".join(capsys.readouterr().out.split())
    assert "said = 1 ft" in printed
    assert "guessed = 12 in" in printed
    assert "far = 33.333 yd" in printed
    report = (tmp_path / "case.html").read_text("utf-8").replace("\xa0", " ")
    assert "1200 in" in report


def test_diff_shows_how_values_are_shown(tmp_path, capsys):
    for side, edges, us_unit in (("old", "", ""), ("new", ", edges=True", "ft")):
        (tmp_path / side).mkdir()
        twice = f'model.instance_model("b", 2 * a, "m", name="twice", us_unit="{us_unit}")'
        write(tmp_path / side, RINGS.format(edges=edges) + twice)
    assert main(["diff", str(tmp_path / "old/toy.py"), str(tmp_path / "new/toy.py")]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "US unit + ft" in printed
    assert "edges + joint: True" in printed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('model.instance_model("b", a, "m", name="b", us_unit="lb")', "wrong kind of unit"),
        ('model.instance_model("b", a, "m", name="b", us_unit="fet")', "unknown unit"),
        ('model.instance_model("b", v * T / a, name="b", us_unit="ft")', "that has a unit"),
        (
            'b = model.symbol("b", "m", name="b")\nmodel.instance_model(b, a, us_unit="ft")',
            "Give b its us_unit= with its unit",
        ),
        (RINGS.format(edges="") + "model.span(i, 1, n, edges=True)", "Edges are one more"),
        (RINGS.format(edges=", edges=False") + "model.plot(P, z)", "give its span edges=True"),
    ],
)
def test_a_slip_is_a_finding(tmp_path, text, words):
    ((_, message),) = findings(tmp_path, text)
    assert words in message
