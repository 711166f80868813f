"""A likely change, rehearsed: a new kind of end, with no rotation and no shear."""

import pytest
from small import edited

from tracespec import cli
from tracespec.model.importing import import_afresh

STEEL = {"L": 10, "E": 200e9, "I": 1.3e-5}
GUIDED = ('    "free": (', '    "guided": ("rotation", "shear"),\n    "free": (')
SLIDING = ('"free-free"]', '"free-free", "guided-free", "free-guided", "guided-guided"]')


def tracespec(verb, spec, out, *more):
    return cli.main([verb, str(spec), "--out", str(out), *more])


def test_a_guided_end_takes_two_lines(tmp_path):
    spec, out = edited(tmp_path, "beambending", GUIDED, SLIDING), tmp_path / "out"
    assert tracespec("generate", spec, out) == 0
    assert tracespec("verify", spec, out, "--examples", "4") == 0
    solve = import_afresh(out / "beambending").solve
    beam = solve(**STEEL, supports="fixed-guided", point_loads=[{"x": 10, "P": 1000}])
    assert beam.y_max == pytest.approx(1000 * 10**3 / (12 * 2.6e6))
    assert (beam.M_A, beam.M_B, beam.theta_B, beam.R_B) == pytest.approx((-5000, 5000, 0, 0))
    half = solve(**STEEL | {"L": 5}, supports="pinned-guided", a_0=1000)
    assert half.y_max == pytest.approx(5 * 1000 * 10**4 / (384 * 2.6e6))
    assert "fixed-guided" in (out / "beambending" / "docs" / "srs.md").read_text("utf-8")


def test_a_mechanism_that_the_author_overlooked_is_a_finding(tmp_path, capsys):
    assert cli.main(["check", str(edited(tmp_path, "beambending", GUIDED))]) == 1
    said = "".join(capsys.readouterr())
    assert "results.py:" in said
    assert "conditions for supports = guided-guided that do not fix one solution" in said
