"""Beyond a chart, bounds may leave a word open. It is then never taken for one of its options."""

import math

import numpy as np
import pytest
from runtime.command import run
from runtime.springs import words_of
from runtime.test_beyond_charts import FAR, NEAR, ON, write_spec

from tracespec import output, pipeline
from tracespec.model.importing import import_afresh
from tracespec.runtime import v1

SPEC = """
from .methods.words import remark, rename

levels = word({"high": u > 50, "faint": u < 0.01}, otherwise="low")
level = m.instance_model("level", levels, name="level")
side = m.instance_model("side", word({"over": u > 1}, otherwise="under"), name="side")
f = m.instance_model("f", table(level, {"high": 100, "faint": 1, "low": 2}), name="factor")
g = m.instance_model("g", Piecewise((5, ~chosen(level, "high")), (6, True)), name="gain")
z = m.symbol("z", name="root")
m.instance_model(z, z * SD / (700 * unit("m")) + table(level, {"high": 3, "faint": 1, "low": 2}))
m.simultaneous("it", {z: 0}, name="iteration", rounds=300)
h = m.instance_model("h", 2 * u, name="for faint loads", only_if=chosen(level, "faint"))
e = m.instance_model("e", 3 * u, name="for high loads", only_if=chosen(level, "high"))
m.note("level", u >= 0, "It is {level}.")
m.method(remark, "note")
m.method(rename, "restate")
m.report(outputs=[level, side, f, g, z, h, e])
"""
METHODS = '''\
"""Methods that take a word."""


def remark(level):
    """Remark on a low load."""
    if level.chosen == "low":
        yield "Low."


def rename(side):
    """Say more of one word."""
    return {"side": "over the limit"} if side == "over" else {}
'''


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("words")
    spec = folder / "spec"
    (spec / "methods").mkdir(parents=True)
    (spec / "methods" / "words.py").write_text(METHODS, encoding="utf-8")
    write_spec(spec, SPEC).rename(spec / "model.py")
    output.write(folder / "toy", pipeline.generate(spec, pdf=False)[1])
    return import_afresh(folder / "toy")


def test_a_word_is_open_only_where_the_bounds_allow_several():
    first = v1.Bounded(np.array([True, False, False, False]), np.array([True, True, True, False]))
    second = np.array([True, True, False, False])
    word = v1.word({"a": first, "b": second}, otherwise="c")
    assert word.chosen.tolist() == ["a", "undetermined", "undetermined", "c"]
    is_b, is_not_b = word == "b", word != "b"
    assert (is_b.low.tolist(), is_b.high.tolist()) == ([0, 0, 0, 0], [0, 1, 0, 0])
    assert (is_not_b.low.tolist(), is_not_b.high.tolist()) == ([1, 0, 1, 1], [1, 1, 1, 1])
    rows = v1.lookup(word, {"a": 1.0, "b": np.array([2.0, 3, 4, 5]), "c": -1.0})
    assert (rows.low.tolist(), rows.high.tolist()) == ([1, 1, -1, -1], [1, 3, 1, -1])
    assert (word[3] == "c") is np.True_


def test_an_open_word_is_undetermined_and_bounds_what_follows(toy):
    result = toy.solve(SD=FAR)
    assert (type(result.level), result.level, result.side) == (str, "undetermined", "under")
    assert (result.bounds["f"], result.g) == ((1, 2), 5)
    assert math.isnan(result.z)
    assert result.notes[0] == "It is undetermined (faint or low)."
    assert "level may be faint or low" in result.notes[1]
    assert "remark could not be checked" in result.notes[2]


def test_a_value_that_may_apply_is_unknown_and_not_absent(toy):
    lines = {line.split()[0]: line for line in repr(toy.solve(SD=FAR)).splitlines() if line}
    assert "unknown" in lines["h"] and "e" not in lines
    assert "[n/a unknown]" in repr(toy.solve(SD=[ON, FAR]))


def test_each_case_of_an_array_is_as_it_is_alone(toy):
    # With so many cases, of which the near ones settle first, the iteration drops some.
    distances = [NEAR, FAR, *np.linspace(20, 130, 60)]
    many = toy.solve(SD=distances)
    for case, distance in enumerate(distances):
        alone = toy.solve(SD=distance)
        assert (many.level[case], many.side[case]) == (alone.level, alone.side)
        assert many.notes[case] == alone.notes
        np.testing.assert_equal((many.f[case], many.z[case]), (alone.f, alone.z))
    assert {"undetermined", "low"} <= set(many.level)
    assert set(many.side) == {"over the limit", "under"}


def test_a_report_shows_each_row_that_may_apply(toy, tmp_path):
    ran = run(f"SD={FAR}", "--report", tmp_path / "report.html", program=toy.Result._program)
    assert ran.status == 0
    text = words_of((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert "The bounds leave the word open: it may be faint or low." in text
    assert "for level=faint" in text and "for level=low = 1 to 2" in text
    assert "for level=high" not in text
