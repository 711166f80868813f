"""`verify` passes sound models, warns of lost digits, and tries both sides of every switch."""

import shlex

import pytest
from small import write
from textbook import HEAD, LOSING, SOUND
from verifying import verify, write_code

from tracespec.model.importing import import_afresh


def run(folder, text, *edits, examples=5, seed=0):
    spec = write(folder, text, HEAD)
    write_code(spec, folder / "out", *edits)
    return verify(spec, folder / "out", examples, "--seed", str(seed))


@pytest.mark.parametrize(("seed", "name"), list(enumerate(SOUND)))
def test_a_sound_model_passes_without_a_warning(name, seed, tmp_path):
    outcome = run(tmp_path, SOUND[name], examples=15, seed=seed)
    assert outcome.status == 0, outcome.said
    assert "warning:" not in outcome.said


def test_a_property_is_allowed_the_rounding_of_its_changed_input_and_no_more(tmp_path):
    tiny = '@m.cases\ndef tiny(draw):\n    return {"v": 20, "target": 41, "theta": 7.9e-10}\n'
    claims = """
m.ensures("off", Eq(after(reach), 1.001 * reach), change={theta: pi / 2 - theta})
"""
    outcome = run(tmp_path, SOUND["projectile"] + tiny + claims)
    assert "never put to the test" in outcome.report("PR:complement")[0]
    assert "does not hold" in outcome.report("PR:off")[0]


@pytest.mark.parametrize("name", LOSING)
def test_a_cancellation_that_no_rewriting_knows_gets_a_warning(name, tmp_path):
    outcome = run(tmp_path, LOSING[name], examples=1)
    assert outcome.status == 0, outcome.said
    assert "warning: IM:y loses most of its digits" in outcome.said


def test_the_warning_gives_the_line_and_a_case_that_shows_it(tmp_path):
    outcome = run(
        tmp_path, SOUND["exchanger"], ("/ v1.log_ratio(a, b))", "/ np.log(a / b))"), examples=1
    )
    warning, command = outcome.said.split("toy.py:12: warning: ")[1].splitlines()[:2]
    assert "exact value is 30 K" in warning
    case = dict(word.split("=") for word in shlex.split(command)[1:])
    assert abs(import_afresh(tmp_path / "out" / "toy").solve(**case).LMTD - 30) > 0.01


SWITCHES = """
P, L = positive("P", "", 2), positive("L", "m", 3)
x = m.coordinate("x", L, "m", name="position")
M = result("M", P * (L + x), "m")
result("hogging", Min(least(M), 0), "m")
y = result("y", peak(M) / 100, "m")
m.constrain(y, software=Abs(y) + L <= 2 * L)
result("capped", Max(P, -5))
m.note("high", P > 1, "It is {P}.")
m.note("long", L > 1 * unit("m"), "It is {L}.")
"""


@pytest.mark.parametrize(
    ("old", "new", "label"),
    [
        ("np.minimum(M.least(), 0)", "0 * M.least()", "IM:hogging"),
        ("np.maximum(P, -5)", "P", "IM:capped"),
        ("np.abs(y)", "y", "DC:y"),
        ("when=Note_long", "when=lambda L: L < 0", "Note:"),
    ],
)
def test_a_side_that_no_valid_case_reaches_is_tried(old, new, label, tmp_path):
    assert label in run(tmp_path, SWITCHES, (old, new), examples=1).report("equations")[0]
