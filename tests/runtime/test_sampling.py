"""`uncertainty` of a model with a sampling, against closed forms and against `solve`."""

import importlib
import json
import math
import pickle
import tracemalloc

import numpy as np
import pytest
from matplotlib.figure import Figure
from runtime.command import run, saved

from tracespec.cli import main
from tracespec.model.importing import import_afresh
from tracespec.runtime import v1
from tracespec.runtime.show.plots import spread as spread_plot
from tracespec.runtime.solve.design import samples

SPEC = """
from sympy import *
from tracespec.model import *

from .methods import rules

model = Model("hanger", purpose="Find the weakest angle at which some ropes can be pulled.")
ropes = model.input("ropes", name="ropes", kind="records", typical=[{"dry": 10}])
model.input("name", name="name of a rope", kind="text", of=ropes, optional=True)
dry = model.input("dry", "kN", name="dry strength", of=ropes, uncertainty=0.2)
wet = model.input("wet", "kN", name="wet strength", of=ropes, default=dry, uncertainty=0.1)
extra = model.input("extra", "kN", name="sheath", of=ropes, default=0, uncertainty=0.5)
rating = model.input("rating", "kN", name="rating", of=ropes, optional=True, uncertainty=0.1)
length = model.input("length", "m", name="length", of=ropes, default=1)
P = model.input("P", "kN", name="load", typical=9)
Q = model.input("Q", "kN", name="further load", default=0, uncertainty=0.1)
given = model.input("given", name="angle to use", optional=True)
n = model.input("n", name="number of steps", kind="count", default=2)
seed = model.input("seed", name="seed", kind="count", default=7)
model.constrain(dry, physical=dry > 0, software=dry <= 100 * unit("kN") * length / unit("m"))
model.constrain(n, software=between(1, n, 10_000))
model.constrain(seed, software=seed >= 0)

angles = model.symbol("angles", name="angles", kind="data")
g = model.symbol("g", name="factor of the angle")
model.method(rules.factor, gives=g)
R = model.instance_model("R", sum_over(ropes, dry + extra), "kN", name="strength")
gap = model.instance_model("gap", sum_over(ropes, wet - dry), "kN", name="gain when wet")
i = model.index("i", n, name="step")
part = model.instance_model("part", sum_over(ropes, dry * i / n), "kN", name="load of a step")
FS = model.instance_model("FS", g * R / (P + Q), name="factor of safety")
model.constrain(FS, software=FS > 0.5)
state = model.instance_model("state", word({"weak": FS < 1}, otherwise="sound"), name="state")
spare = model.instance_model("spare", FS - 1, name="spare strength", only_if=FS > 1)
model.minimisation(
    angles, FS, space=model.method(rules.space, "search"), label="worst", name="worst", seed=seed
)
model.sampling(
    "spread", name="spread of the strength", vary=ropes, hold=angles, share_under={FS: 1},
    note="The angle was held.",
)
model.method(rules.lengths, "check")
model.method(rules.ratings, "check")
model.method(rules.as_rated, "restate")
model.report(outputs=[spare, gap, R, FS, g, state, part])
"""
METHODS = '''
import numpy as np

from tracespec.runtime.v1 import Space, Stage

CALLS = {"space": 0, "lengths": 0}


def space(given, ropes):
    """Random angles, near one that depends on the ropes."""
    CALLS["space"] += 1

    def scatter(random):
        if given is not None:
            return np.array([[given]])
        return random.uniform(0, 1, (5, 1)) * ropes.dry[0, 0] / 1e4

    return Space(scatter=scatter, stages=[Stage(build=lambda points: points[:, 0])])


def factor(angles):
    """How much an angle adds."""
    return 1 + angles**2


def lengths(ropes):
    """Refuse a long rope."""
    CALLS["lengths"] += 1
    if len(ropes) and ropes.length.max() > 100:
        yield "A rope is too long."


def ratings(ropes):
    """Refuse a rope that is far weaker than its rating."""
    assert ropes.dry.shape == (len(ropes), 1)
    if (vars(ropes)["dry"] < ropes.rating / 2).any():
        yield "A rope is weaker than half its rating."


def as_rated(ropes, gap, R):
    """Show the gain of a rope that is named "echo" as its strength, less that of all."""
    return {"gap": ropes.dry[0] - R} if ropes.name[0] == "echo" else {}
'''
ROPE = {"ropes": [{"dry": 10}], "P": 9, "given": 0}
"""FS is uniform from 8/9 to 12/9."""


@pytest.fixture(scope="module")
def hanger(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hanger")
    (folder / "spec" / "methods").mkdir(parents=True)
    (folder / "spec" / "model.py").write_text(SPEC, "utf-8")
    (folder / "spec" / "methods" / "rules.py").write_text(METHODS, "utf-8")
    assert main(["generate", str(folder / "spec"), "--out", str(folder / "hanger")]) == 0
    return import_afresh(folder / "hanger" / "hanger")


@pytest.fixture
def calls(hanger):
    counts = importlib.import_module(f"{hanger.__name__}._methods.rules").CALLS
    counts.update(dict.fromkeys(counts, 0))
    return counts


@pytest.fixture
def command(hanger, tmp_path):
    def on_case(case, *words):
        file = saved(tmp_path, "case.json", json.dumps(case))
        return run(file, *words, program=hanger.Result._program)

    return on_case


def test_the_share_under_the_limit_is_that_of_the_closed_form(hanger):
    spread = hanger.uncertainty(**ROPE)
    counted = spread.under_limit["FS"]
    assert counted["share"] == pytest.approx(0.25, abs=0.015)
    assert (counted["limit"], counted["under"] / 10_000, counted["unknown"]) == (
        1, counted["share"], 0
    )  # fmt: skip
    assert list(spread.percentiles["R"].values()) == pytest.approx([8.2, 10, 11.8], abs=0.06)
    assert (spread.influence_on, spread.held) == ("FS", "angles")
    assert spread.influence == pytest.approx({"ropes, entry 1: dry": 1})
    assert spread.notes[0] == "The angle was held."
    assert f"FS under 1 {counted['under']:,} {counted['share']:.1%}" in " ".join(
        spread.text().split()
    )
    assert spread == pickle.loads(pickle.dumps(spread))


def test_each_entry_has_its_own_draw(hanger):
    """The sum of two is triangular from 16 to 24, and an eighth of it lies under 18."""
    spread = hanger.uncertainty(ropes=[{"dry": 10}] * 2, P=18, given=0)
    assert spread.under_limit["FS"]["share"] == pytest.approx(1 / 8, abs=0.01)


def test_the_samples_are_what_solve_gives_with_the_held_candidate(hanger, monkeypatch):
    monkeypatch.setattr(samples, "_NUMBERS_IN_A_BLOCK", 30)  # a few samples, and at last one
    ropes = [{"dry": 10, "name": "upper"}, {"dry": 6, "wet": 5, "extra": 2}]
    case = {"ropes": ropes, "P": 9, "Q": 4, "seed": 3}
    spread = hanger.uncertainty(**case, samples=21)
    assert spread.varied == {
        "Q": 0.1,
        "ropes, entry 1 (upper): dry": 0.2,
        "ropes, entry 2: dry": 0.2,
        "ropes, entry 2: wet": 0.1,
        "ropes, entry 2: extra": 0.5,
    }
    angle = math.sqrt(hanger.solve(**case).g - 1)
    moves = np.random.default_rng(3).uniform(-1, 1, (21, 5))
    drawn = [4, 10, 6, 5, 2] * (1 + moves * list(spread.varied.values()))
    results = [
        hanger.solve(ropes=[{"dry": a}, {"dry": b, "wet": c, "extra": d}], P=9, Q=Q, given=angle)
        for Q, a, b, c, d in drawn
    ]
    assert spread._drawn[0] == pytest.approx([result.FS for result in results], rel=1e-12)
    gaps = sorted(result.gap for result in results)
    assert list(spread.percentiles["gap"].values()) == pytest.approx([gaps[1], gaps[10], gaps[19]])


def test_a_field_that_was_left_out_follows_its_default_and_an_equal_one_does_not(hanger):
    left_out = hanger.uncertainty(**ROPE, samples=100)
    assert set(left_out.percentiles["gap"].values()) == {0}
    assert "Where ropes.wet was left out, it moves with dry." in left_out.notes
    typed = hanger.uncertainty(**ROPE | {"ropes": [{"dry": 10, "wet": 10}]}, samples=100)
    assert typed.percentiles["gap"]["p95"] > 1


def test_samples_without_an_answer_count_as_under_the_limit(hanger):
    """FS is uniform from 0.44 to 0.66, and has no answer up to 0.5."""
    spread = hanger.uncertainty(**ROPE | {"P": 10 / 0.55})
    counted = spread.under_limit["FS"]
    assert counted["unknown"] == spread.counts["no answer"] == pytest.approx(2727, abs=150)
    assert (counted["under"] + counted["unknown"], counted["share"]) == (10_000, 1)
    assert "FS under 1 or unknown 10,000 100.0%" in " ".join(spread.text().split())
    assert "They count as under it" in spread.notes[1]


def test_a_sample_in_which_any_entry_breaks_a_constraint_is_out_of_range(hanger):
    spread = hanger.uncertainty(**ROPE | {"ropes": [{"dry": 100}] * 2})
    assert spread.shares["out of range"] == pytest.approx(0.75, abs=0.015)
    counted = spread.under_limit["FS"]
    assert (counted["under"], counted["share"]) == (0, spread.shares["out of range"])


def test_only_a_check_that_reads_what_moves_is_called_for_each_sample(hanger, calls):
    spread = hanger.uncertainty(**ROPE | {"ropes": [{"dry": 10, "rating": 20}]}, samples=2000)
    assert spread.shares["out of range"] == pytest.approx(0.5, abs=0.04)
    assert list(spread.reasons) == ["break the check ratings."]
    assert calls["lengths"] == 2


def test_restate_gets_the_records_of_its_own_sample(hanger):
    spread = hanger.uncertainty(**ROPE | {"ropes": [{"dry": 10, "name": "echo"}]}, samples=100)
    assert set(spread.percentiles["gap"].values()) == {0}


def test_words_are_counted_and_shown_if_they_differ(hanger):
    spread = hanger.uncertainty(**ROPE, samples=400)
    under = spread.under_limit["FS"]["under"]
    assert spread.words == {"state": {"weak": under, "sound": 400 - under}}
    assert f"weak {under} " in " ".join(spread.text().split())
    strong = hanger.uncertainty(**ROPE | {"P": 1}, samples=400)
    assert strong.words == {"state": {"sound": 400}}
    assert "sound" not in strong.text()


def test_an_absent_output_is_left_out_or_has_the_percentiles_of_its_own_samples(hanger):
    spread = hanger.uncertainty(**ROPE)
    present = 10_000 - spread.under_limit["FS"]["under"]
    assert spread.present == {"spare": present}
    assert spread.percentiles["spare"]["p50"] == pytest.approx(1 / 6, abs=0.006)
    assert f"spare has a value in only {present:,} samples." in spread.text()
    never = hanger.uncertainty(**ROPE | {"P": 13}, samples=100)
    assert "spare" not in never.percentiles and "spare" not in never.text()


def test_a_case_without_an_answer_is_refused_as_by_solve(hanger, command):
    case = ROPE | {"P": 21}
    with pytest.raises(hanger.ValidityError) as of_solve:
        hanger.solve(**case)
    with pytest.raises(hanger.ValidityError) as of_uncertainty:
        hanger.uncertainty(**case)
    assert str(of_uncertainty.value) == str(of_solve.value)
    assert command(case, "--uncertainty") == (3, "", f"{of_solve.value}\n")


def test_every_way_to_give_the_seed_sets_the_search_and_the_samples(hanger, command, calls):
    case, options = {"ropes": [{"dry": 10}], "P": 9}, ("--uncertainty", "--samples", 50, "--json")
    by_flag = command(case, *options, "--seed", 3).json
    assert calls["space"] == 1
    assert by_flag["g"] == hanger.solve(**case, seed=3).g != hanger.solve(**case).g
    assert by_flag["uncertainty"]["seed"] == by_flag["seed"] == 3
    assert by_flag["uncertainty"] == hanger.uncertainty(**case, seed=3, samples=50).to_dict()
    assert by_flag == command(case, *options, "seed=3").json
    assert by_flag == command(case | {"seed": 3}, *options).json
    assert by_flag == command(case, *options, "seed=3", "--seed", 3).json
    by_default = hanger.uncertainty(**case, samples=50)
    assert (by_default.seed, by_default.percentiles["g"]["p50"]) == (7, hanger.solve(**case).g)


def test_wrong_settings_are_refused_before_the_search(hanger, command, calls):
    for words, message in [
        (["--uncertainty", "seed=2", "--seed", 3], "seed = 2 is an input, but the samples were"),
        (["--uncertainty", "--seed", -1], "seed = -1 is out of range"),
        (["--uncertainty", "--samples", 3], "samples = 3 is not a whole number"),
    ]:
        ran = command(ROPE, *words)
        assert ran.status == 2 and ran.err.startswith(message), ran
    assert "one seed" in command(ROPE | {"seed": 0}, "--uncertainty", "--seed", 3).err
    assert "write seed=3" in command(ROPE, "--seed", 3).err
    with pytest.raises(hanger.InputError, match="one seed"):
        v1.uncertainty(hanger.Result._program, ROPE | {"seed": 2}, seed=3)
    with pytest.raises(hanger.InputError, match=r"(?s)samples = 3.*P is"):
        hanger.uncertainty(ropes=[{"dry": 10}], samples=3)
    assert calls["space"] == 0


def test_help_offers_the_flags(command):
    text = " ".join(command({}, "--help").out.split())
    assert "--uncertainty" in text and "--samples N" in text
    assert "--seed N the same as seed=N" in text


def test_a_long_ranking_is_cut_and_says_so(hanger):
    ropes = [{"dry": 1}] * 29 + [{"dry": 50, "name": "main\n" + "x" * 99}]
    spread = hanger.uncertainty(**ROPE | {"ropes": ropes}, samples=200)
    assert len(spread.influence) == 30
    assert next(iter(spread.influence)) == f"ropes, entry 30 (main {'x' * 16}...): dry"
    assert spread.text().count("ropes, entry") == 10
    assert "cut to the 10 strongest of 30 values" in spread.text()
    with pytest.raises(hanger.InputError, match="Ask for at most 833,333"):
        hanger.uncertainty(**ROPE | {"ropes": ropes}, samples=1_000_000)


def test_long_lists_make_the_blocks_small(hanger):
    tracemalloc.start()
    try:
        hanger.uncertainty(**ROPE | {"ropes": [{"dry": 1}] * 20}, n=5000, samples=400)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 150e6  # the terms of the sum, for all the samples at once, would take 320 MB


def test_the_plot_draws_the_limit_even_beyond_the_samples(hanger):
    figure = Figure()
    spread_plot.draw(figure, hanger.uncertainty(**ROPE | {"P": 5}, samples=100), "si")
    histogram = figure.axes[0]
    assert histogram.lines[-1].get_xdata() == [1, 1]
    assert histogram.get_xlim()[0] < 1
    assert histogram.get_title("left") == "0.0% under 1"


def test_the_report_has_the_share_and_the_note(command, tmp_path):
    case = ROPE | {"ropes": [{"dry": 10, "name": "<b> $^$"}]}
    ran = command(case, "--uncertainty", "--samples", 100, "--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert ran.status == 0
    assert "FS under 1" in page and "The angle was held." in page
    assert "ropes, entry 1 (&lt;b&gt; $^$): dry" in page


def test_the_srs_says_what_is_drawn_held_and_counted(hanger):
    srs = (hanger.Result._program.folder / "docs" / "srs.md").read_text("utf-8")
    for words in (
        "uniform distribution",
        "±20%",
        "for each entry of `ropes`",
        "is solved once",
        "seeds both the search and the samples",
        "counts as under the limit",
        "Its uncertainty is 20%.",
    ):
        assert words in srs
