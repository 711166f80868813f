"""Differential equations and events in the documents, the report, the plot and the tools."""

import html
import json
import re
from importlib.util import find_spec

import numpy as np
import pytest
from documents import thrown
from matplotlib.figure import Figure
from small import findings, write

from tracespec import output, pipeline
from tracespec.checks import check
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.plan.trace import Trace
from tracespec.runtime.show import report
from tracespec.runtime.show.plots import panels
from tracespec.runtime.solve.problems import solved
from tracespec.runtime.solve.result import single_case
from tracespec.tools.changes import changes
from tracespec.tools.impact import impact
from tracespec.tools.mutation.changes import changes_to
from tracespec.tools.mutation.patching import Patcher
from tracespec.tools.mutation.reach import Flow
from tracespec.tools.mutation.recording import Recorder

CASE = {"mass": 0.15, "c": 0.001, "v_0": 30, "theta": 40, "H": 50, "omega": 6000}


@pytest.fixture(scope="module")
def spec_file(tmp_path_factory):
    return write(tmp_path_factory.mktemp("thrown"), thrown.SPEC, head="")


@pytest.fixture(scope="module")
def folder(spec_file):
    files = pipeline.generate(spec_file, pdf=find_spec("typst") is not None)[1]
    output.write(spec_file.parent / "thrown", files)
    return spec_file.parent / "thrown"


@pytest.fixture(scope="module")
def result(folder):
    return import_afresh(folder).solve(**CASE)


@pytest.fixture(scope="module")
def graph(spec_file):
    return check(load(spec_file)).graph


@pytest.fixture(scope="module")
def patcher(graph, spec_file):
    return Patcher(Flow(graph), spec_file.parent)


def srs_entry(folder, anchor):
    text = (folder / "docs/srs.md").read_text("utf-8")
    return text.split(f'<a id="{anchor}"></a>')[1].split("<a id=")[0]


def plain(page):
    return re.sub(r"\s+", " ", html.unescape(re.sub(r"<[^>]+>", "", page)))


def drawn(result, units="si"):
    figure = Figure(figsize=(1, 1))
    panels.draw(figure, result, units)
    return figure.axes


def test_the_srs_states_an_initial_value_problem_as_it_was_written(folder):
    entry = srs_entry(folder, "im-flight").replace(r"\mathrm{d}", "d")
    assert r"m\,\frac{d^{2}y}{dt^{2}} + c\,v\,\frac{dy}{dt} + m\,g = 0" in entry
    assert r"y(0) = 0, \qquad \left.\frac{dx}{dt}\right\rvert_{t = 0} = v_{0}" in entry
    assert "'" not in entry
    for words in (r"0 \le t \le 20", r"ends as soon as $`y(t) \lt 0", "10^{-5}", "2,000 steps"):
        assert words in entry


def test_the_srs_says_how_a_boundary_value_problem_is_solved(folder):
    entry = srs_entry(folder, "im-bending")
    assert "solved numerically" in entry
    assert r"\cos(u)\,e^{-z/H} = 0" in entry
    assert r"u(z) = \frac{z}{2\,H}" in entry


def test_the_other_documents_have_the_rates_the_tests_and_every_unknown(folder):
    design = plain((folder / "docs/design.html").read_text("utf-8"))
    assert "flight_rates( t: Real, state: Sequence[Real]," in design
    assert "state: x, dx/dt, y, dy/dt, in that order." in design
    assert "leaves no residual" in (folder / "docs/verification.html").read_text("utf-8")
    items = json.loads((folder / "docs/trace.json").read_text("utf-8"))["items"]
    (flight,) = [item for item in items if item["label"] == "IM:flight"]
    assert flight["defines"] == ["x", "y"]
    assert {"DD:v", "IM:t_land"} <= set(flight["uses"])


def test_a_report_says_what_was_solved_and_how(result):
    page = report.render(result, CASE, "si")
    text = plain(page)
    assert "0.15 kg×d2xdt2" in text
    assert f"up to t = {result.t_land:.5g} s, where the event t_land ends the run" in text
    assert re.search(r"in \d+ steps of scipy’s DOP853.* The tolerance is 1×10⁻⁵", text)
    assert f"It never happens, up to t = {result.t_land:.5g} s" in text
    assert "<b>never happens</b>" in page.split("Other outputs")[0]
    assert 'class="pieces"' not in page
    greatest = re.search(r"<td>greatest</td>(.*?)</tr>", page, re.DOTALL)[1]
    assert f"<td>{result.y_max:.3f}</td>" in greatest
    assert re.search(r"Table 1\. Values along t\.[^.]*\. *ts *xm *ym", text)  # with their units


def test_a_plot_follows_every_swing_however_few_samples_there_are(result):
    _, swaying, _ = drawn(result)
    t, sway = swaying.lines[0].get_data()
    assert len(result.t) == 11
    between = np.linspace(0, result.t_land, 100_003)
    assert np.abs(np.interp(between, t, sway) - 0.5 * np.sin(200 * np.pi * between)).max() < 5e-3


def test_a_panel_has_its_curves_and_the_events_that_happen(result):
    both, *_ = drawn(result)
    assert [text.get_text() for text in both.get_legend().texts] == ["Distance, $x$", "Height, $y$"]
    symbols = [text.get_text().split()[0] for text in both.texts if text.get_text()]
    assert symbols == [r"$t_{\mathrm{top}}$", r"$t_{\mathrm{land}}$"]
    dashed = [line.get_xdata()[0] for line in both.lines if line.get_linestyle() == "--"]
    assert dashed == pytest.approx([result.t_top, result.t_land])


@pytest.mark.parametrize(("units", "metres_in_unit_of_y"), [("si", 1), ("us", 0.3048)])
def test_a_path_has_equal_scales(result, units, metres_in_unit_of_y):
    *_, path = drawn(result, units)
    box = path.get_position()
    height, width = np.ptp(path.get_ylim()) * metres_in_unit_of_y, np.ptp(path.get_xlim())
    assert box.height / box.width == pytest.approx(height / width)
    assert path.lines[0].get_ydata().max() * metres_in_unit_of_y == pytest.approx(result.y_max)


def test_a_plot_shades_what_cannot_be_trusted(result, monkeypatch):
    flight, _ = solved(result._program, single_case(result).computed)
    monkeypatch.setattr(flight.solution, "doubtful_from", np.array([3.0]))
    both, *_ = drawn(result)
    assert "not to be trusted from $t$ = 3 s" in [text.get_text() for text in both.texts]
    (shade,) = both.patches  # a Rectangle, or before matplotlib 3.9 a Polygon
    assert shade.get_path().get_extents(shade.get_patch_transform()).x0 == 3


@pytest.mark.parametrize(
    ("plot", "words"),
    [
        ("model.plot([p, q], t)", "p and q share an axis, but not a unit"),
        ("model.plot(p, z)", "do not vary along the same coordinate"),
        ("model.plot(q, p, peak=[T, a])", "T does not have the dimension of p"),
        ("model.plot([p, q], [t, t, t])", "one x or an x for each y"),
    ],
)
def test_a_plot_that_would_mislead_is_a_finding(tmp_path, plot, words):
    declarations = """
t = model.coordinate("t", T, "s", name="clock")
z = model.coordinate("z", a, "m", name="place")
p = model.instance_model("p", a * sin(t / T), "m", name="way")
q = model.instance_model("q", a - p, "mm", name="rest")
model.report(known=[a, T], outputs=[t, z, p, q])
"""
    ((line, message),) = findings(tmp_path, declarations + plot)
    assert line == 6
    assert words in message


def test_diff_sees_each_part_of_a_problem(tmp_path, graph):
    changed = thrown.SPEC
    for old, new in {
        "-c * v * x.diff(t)": "-2 * c * v * x.diff(t)",
        "Eq(at(y, 0), 0)": "Eq(at(y, 0), H)",
        "until=t_land": "until=()",
        "tolerance=1e-5": "tolerance=1e-7",
        "steps=2000": "steps=900",
        "start=z / (2 * H)": "start=z / H",
        "y.diff(t) < 0": "y.diff(t) <= 0",
    }.items():
        changed = changed.replace(old, new)
    lines = list(changes(graph.spec, load(write(tmp_path, changed, head=""))))
    headings = {line.strip() for line in lines}
    assert {"equations", "conditions", "until", "tolerance", "steps", "start"} <= headings
    assert "    + dy/dt <= 0" in lines
    assert any(line.startswith("    + x(0) = 0, y(0) = H, (dx/dt)(0) = ") for line in lines)


@pytest.mark.parametrize("subject", ["x", "t_land", "v"])
def test_impact_reaches_all_the_unknowns_and_the_rates(graph, subject):
    affected = impact(Trace(graph), subject)
    assert {"x", "y", "y_max"} <= {output["name"] for output in affected["outputs"]}
    assert "flight_rates" in [function["name"] for function in affected["functions"]]


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("IM:flight", "in equation 2, g * mass times 1.1"),
        ("IM:flight", "for y(0), 0 -> 1 m"),
        ("IM:t_land", "0 -> 1 m"),
        ("DD:v", "v times 1.1"),
    ],
)
def test_mutate_changes_equations_starts_events_and_what_the_rates_use(
    patcher, graph, result, label, words
):
    item = graph.spec.items[label]
    change = {change.text: change for change in changes_to(item, graph)}[words]
    assert graph.spec.items["IM:y_max"] in patcher.flow.reach(item).always
    with patcher.patched(change) as patched:
        y = patched.package.calculations.flight(0.15, 0.001, 30.0, np.radians(40))[1]
    assert y.end != pytest.approx(result.t_land, rel=1e-3)


def test_mutate_records_the_solve_of_each_case_that_verify_has_sifted(patcher, graph):
    recorder = Recorder(graph, patcher.package, seed=0, examples=2)
    recorder.record(graph.spec.items["PR:rises"])
    assert recorder.recorded
    assert all(example.solves for example in recorder.recorded)
