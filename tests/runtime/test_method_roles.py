"""Check, note and restate methods give each of many cases what they give that case alone."""

import csv
import importlib
import pickle
import shutil

import numpy as np
import pytest
from matplotlib.figure import Figure
from small import ROOT

from tracespec.cli import main
from tracespec.model.importing import import_afresh
from tracespec.runtime.show.plots import panels

SPEC = """
from sympy import *
from tracespec.model import *

from .methods import rules

model = Model("spring", purpose="Test the roles of methods.")
F = model.input("F", "N", name="force", typical=10, uncertainty=0.1)
k = model.input("k", "N/m", name="stiffness", typical=5)
end = model.input("end", name="kind of end", options=["hook", "eye"], default="hook")
d_max = model.input("d_max", "m", name="greatest deflection", default=4)
rated = model.input("rated", "N", name="rated force", optional=True)
n = model.input("n", name="number of coils", kind="count", default=2)
z = model.input("z", "m", name="height", default=10)
v = model.input("v", "m/s", name="wind speed", default=20)
model.constrain(k, k > 0)
model.constrain(n, between(1, n, 9))

d = model.instance_model("d", F / k, "m", name="deflection")
model.constrain(d, software=d <= 50 * unit("m"))
i = model.index("i", n, name="coil")
u = model.instance_model("u", d * i / n, "m", name="movement of a coil")
total = model.instance_model("total", sum_over(i, u), "m", name="sum of the movements")
q = model.symbol("q", "Pa", name="wind pressure")
wind = model.chart("wind", name="chart of the pressure", x=z, y=q, parameter=v, trend="rises")
model.instance_model(q, wind.read(z, v))
x = model.coordinate("x", unit("m"), "m", name="position", samples=3)
y = model.instance_model("y", d * x / unit("m"), "m", name="movement along the spring")
isStiff = model.instance_model("isStiff", d <= d_max, name="stiff enough")

model.report(outputs=[d, u, total, q, x, y, isStiff])
model.verdict(isStiff, message="Stiff enough.", otherwise="Too soft.")
model.plot(y, x)
model.findable(k, low=0, high=10, step=1)
model.method(rules.too_soft, "check")
model.method(rules.too_many_coils, "check")
model.method(rules.overloaded, "note")
model.method(rules.coils, "note")
model.method(rules.RESTATE, "restate")
"""
METHODS = '''
import math

from tracespec.runtime.v1 import ValidityError

calls = []


def too_soft(F, k, end):
    """Refuse a soft spring. The logarithm raises unless k keeps its constraint."""
    if end == "eye" and math.log(k) < math.log(F / 2):
        yield f"An eye cannot take {F:g} N."


def too_many_coils(n):
    """Refuse nine coils."""
    calls.append("check")
    if n == 9:
        yield "Nine coils tangle."


def overloaded(F, rated, d, q, u, total):
    """Remark on the load."""
    assert d <= 50, "a case with no answer has no notes"
    if rated is not None and F > rated:
        yield f"{F:g} N is over the rating."
    if d > 3:
        yield f"The last coil moves {u[-1, 0]:g} m of {total[0]:g} m."
    if not isinstance(q, float):
        yield "Off the chart."


def coils(n):
    """Remark on a single coil."""
    calls.append("note")
    if n == 1:
        yield "One coil."


def upward(d, u, q, end):
    """Show a hook's movement positive upward."""
    assert d <= 50, "a case with no answer is not restated"
    if end == "hook":
        return {"d": -d, "u": -u[::-1], "q": -q}
    return {}


def small_only(d, end):
    """Show a small movement positive upward, and give up on a large one."""
    if d > 3:
        raise ValidityError("Too long to show.")
    return {"d": -d} if end == "hook" else {}


def upward_curve(y, end):
    """Show a hook's large movement positive upward."""
    if end == "hook" and y.peak() > 3:
        return {"y": -y}
    return {}
'''


def generate(folder, restate):
    methods = folder / "spring" / "methods"
    methods.mkdir(parents=True)
    (methods / "__init__.py").touch()
    (methods / "rules.py").write_text(METHODS, "utf-8")
    (methods.parent / "model.py").write_text(SPEC.replace("RESTATE", restate), "utf-8")
    shutil.copy(ROOT / "tests/released/0.1/strut_spec/wind.json", methods.parent)  # v (10 + z)
    assert main(["generate", str(methods.parent), "--out", str(folder / "out")]) == 0
    return import_afresh(folder / "out" / "spring")


@pytest.fixture(scope="module")
def spring(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("roles"), "upward")


def faults_of(spring, **inputs):
    with pytest.raises(spring.InputError) as caught:
        spring.solve(**inputs)
    return caught.value.faults


def test_a_check_names_the_index_of_each_case_that_it_refuses(spring):
    faults = faults_of(spring, F=[[10], [30]], k=[5, 20], end="eye")
    assert list(map(str, faults)) == ["index 1, 0: An eye cannot take 30 N."]


def test_a_check_passes_over_the_cases_that_break_a_constraint(spring):
    faults = faults_of(spring, F=30, k=[-1, 5, 5], end=["eye", "eye", "hook"])
    assert [fault.position for fault in faults] == [(0,), (1,)]
    assert "k > 0" in faults[0].text
    assert faults[1].text == "An eye cannot take 30 N."


def test_a_check_is_not_called_when_a_count_is_a_list_with_a_bad_entry(spring):
    faults = faults_of(spring, F=30, k=5, n=[1, "two"])
    assert faults[0].text == "n = [1, 'two'] must be one value, not a list."


def test_a_method_whose_parameters_do_not_vary_is_called_once(spring):
    calls = importlib.import_module(f"{spring.__name__}._methods.rules").calls
    calls.clear()
    assert spring.solve(F=[1, 2, 3], k=5, n=1).notes.tolist() == [("One coil.",)] * 3
    assert calls == ["check", "note"]
    assert list(map(str, faults_of(spring, F=[1, 2], k=5, n=9))) == ["Nine coils tangle."]


def test_a_note_belongs_to_its_own_case(spring):
    result = spring.solve(F=[10, 20, 1000, 5], k=5, rated=[8, 30, 8, 8], z=[10, 10, 10, 50])
    assert result.notes[:3].tolist() == [
        ("10 N is over the rating.",),
        ("The last coil moves 4 m of 6 m.",),
        (),
    ]
    assert result.notes[3][-1] == "Off the chart."


def test_single_listed_and_bounded_values_are_restated(spring):
    result = spring.solve(
        F=[10, 10, 1000, 0], k=5, end=["hook", "eye", "hook", "hook"], z=[10, 10, 10, 50]
    )
    np.testing.assert_allclose(result.d, [-2, 2, np.nan, 0])
    assert not np.signbit(result.d[3])
    np.testing.assert_allclose(result.u, [[-2, -1], [1, 2], [np.nan, np.nan], [0, 0]])
    np.testing.assert_allclose(result.q, [-400, 400, np.nan, np.nan])
    np.testing.assert_allclose([end[3] for end in result.bounds["q"]], [-np.inf, -900])


def test_a_function_of_position_is_restated(tmp_path):
    result = generate(tmp_path, "upward_curve").solve(F=[10, 20], k=5)
    np.testing.assert_allclose(result.y, [[0, 1, 2], [0, -2, -4]])


@pytest.mark.parametrize("forces", [[20], [10, 20], [10, 20, 30]])
def test_an_array_and_its_pickle_agree_with_each_case_alone(spring, forces):
    """There are two coils, so that with two cases the axes of a list could be confused."""
    pickled = pickle.dumps(spring.solve(F=forces, k=5))
    for result in (spring.solve(F=forces, k=5), pickle.loads(pickled)):
        for case, force in enumerate(forces):
            alone = spring.solve(F=force, k=5)
            assert result.d[case] == alone.d == -force / 5
            assert result.u[case].tolist() == alone.u.tolist()
            assert result.notes[case] == alone.notes


def test_cases_beyond_the_first_block_get_their_own_answers(spring):
    forces = np.full(40_000, 10.0)
    forces[-1] = 20
    result = spring.solve(F=forces, k=5)
    assert result.d[-2:].tolist() == [-2, -4]
    assert result.notes[-2:].tolist() == [(), ("The last coil moves 4 m of 6 m.",)]


def test_a_fault_spoils_only_its_own_row_of_a_table(spring, tmp_path):
    table, answers, report = (tmp_path / name for name in ("in.csv", "out.csv", "out.html"))
    table.write_text("F,k,end\n10,5,hook\n30,5,eye\n20,5,hook\n")
    command = importlib.import_module(f"{spring.__name__}.__main__").main
    command([str(table), "--out", str(answers), "--report", str(report)])
    rows = list(csv.DictReader(answers.read_text("utf-8-sig").splitlines()))
    assert [row["error"] for row in rows] == ["", "An eye cannot take 30 N.", ""]
    assert [float(row["d"]) for row in rows[::2]] == [-2, -4]
    assert [row["notes"] for row in rows] == ["", "", "The last coil moves 4 m of 6 m."]
    assert "An eye cannot take 30 N." in report.read_text("utf-8")


def test_samples_are_restated(spring):
    spread = spring.uncertainty(F=10, k=5, z=50, samples=2000)
    assert list(spread.percentiles["d"].values()) == pytest.approx([-2.18, -2, -1.82], abs=0.02)
    assert spread.bounds["q"]["p50"] == pytest.approx((-np.inf, -900))
    assert spread.influence["F"] == pytest.approx(-1)
    assert spread._limit is None  # d_max is no limit on -d


def test_samples_that_a_check_refuses_are_out_of_range(spring):
    spread = spring.uncertainty(F=10, k=5, end="eye", samples=2000)
    assert spread.shares["out of range"] == pytest.approx(0.5, abs=0.05)
    assert spread.percentiles["d"]["p95"] == pytest.approx(1.99, abs=0.01)
    assert spread._limit == ("d_max", 4)


def test_find_passes_over_refused_candidates_and_restates_its_answer(spring):
    result = spring.find("k", F=[12, 11], end=["hook", "eye"])
    assert result.k.tolist() == [3, 6]
    assert result.d.tolist() == pytest.approx([-4, 11 / 6])
    assert result.notes.tolist() == [("The last coil moves 4 m of 6 m.",), ()]


def test_a_plot_draws_a_function_of_position_as_it_is_restated(tmp_path):
    result = generate(tmp_path, "upward_curve").solve(F=20, k=5)
    for plotted in (result, pickle.loads(pickle.dumps(result))):
        figure = Figure()
        panels.draw(figure, plotted, "si")
        x, y = figure.axes[0].lines[0].get_data()
        np.testing.assert_allclose(y, -4 * x)


def test_a_case_on_which_restate_gives_up_has_no_answer_wherever_it_is_evaluated(tmp_path):
    spring = generate(tmp_path, "small_only")
    with pytest.raises(spring.ValidityError, match="Too long to show"):
        spring.solve(F=12, k=3)
    assert spring.solve(F=12, k=[3, 4]).error.tolist() == ["Too long to show.", ""]

    found = spring.find("k", F=12)  # 3 N/m would be stiff enough, but has no answer
    assert (found.k, found.d) == (4, -3)
    assert "the case has no answer at k = 1 to 3 N/m" in found.notes[-1]

    spread = spring.uncertainty(F=15, k=5, samples=2000)
    assert spread.shares["no answer"] == pytest.approx(0.5, abs=0.05)
    assert list(spread.reasons) == ["have no answer. For one of them: Too long to show."]
