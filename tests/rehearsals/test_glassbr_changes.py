"""Two of GlassBR's likely changes, each made in a copy of the spec."""

import math

import pytest
from small import ROOT, edited
from verifying import verify

from tracespec import cli
from tracespec.model.importing import import_afresh
from tracespec.model.load import load

J_TOL = 18.71914512
"""At the typical values, from Drasil's implementation."""

MATERIAL = [
    (
        'constant("E", 7.17e10, "Pa", name="modulus of elasticity", assumes=standard_values)',
        'input("E", "Pa", name="modulus of elasticity", default=7.17e10)\n'
        "glass.constrain(E, physical=E > 0)",
    ),
    (
        'constant("k", 2.86e-53, "m^12/N^7", name="surface flaw factor", assumes=standard_values)',
        'input("k", "m^12/N^7", name="surface flaw factor", default=2.86e-53)\n'
        "glass.constrain(k, physical=k > 0)",
    ),
]
SHARE = (
    'constant("LSF", 1, name="load share factor", assumes=glass_lite)',
    'input("LSF", name="load share factor", default=1)\nglass.constrain(LSF, physical=LSF > 0)',
)
SHARED_LOAD = ("(E * h**4 * GTF)", "(E * h**4 * GTF * LSF)")


@pytest.fixture(scope="module")
def typical():
    return load(ROOT / "spec" / "glassbr").typical


def remade(folder, *edits):
    """The outcome of verifying the edited spec, and its package."""
    spec, out = edited(folder, "glassbr", *edits), folder / "out"
    assert cli.main(["generate", str(spec), "--out", str(out)]) == 0
    return verify(spec, out, 25), import_afresh(out / "glassbr")


def test_the_modulus_and_the_flaw_factor_become_optional_inputs(tmp_path, typical):
    outcome, glassbr = remade(tmp_path, *MATERIAL)
    assert outcome.status == 0, outcome.said
    assert glassbr.solve(**typical).J_tol == pytest.approx(J_TOL, abs=1e-8)
    other = glassbr.solve(**typical, E="70 GPa", k=2 * 2.86e-53)
    assert other.J_tol == pytest.approx(J_TOL + 7 * math.log(71.7 / 70) - math.log(2), abs=1e-8)
    with pytest.raises(glassbr.InputError, match="E > 0"):
        glassbr.solve(**typical, E=0)


def test_the_load_share_factor_as_an_input_fails_while_the_load_ignores_it(tmp_path):
    outcome, _ = remade(tmp_path, SHARE)
    assert outcome.failed == ["PR:criteriaAgree", "PR:resistanceMeetsDemand"]
    assert any(word.startswith("LSF=") for word in outcome.report("PR:criteriaAgree")[1])


def test_it_passes_once_the_dimensionless_load_takes_it_in(tmp_path, typical):
    outcome, glassbr = remade(tmp_path, SHARE, SHARED_LOAD)
    assert outcome.status == 0, outcome.said
    shared, strengthened = (glassbr.solve(**typical | each) for each in ({"LSF": 2}, {"g": "HS"}))
    assert shared.LR == pytest.approx(2 * 2457.952, rel=0.02)
    assert (shared.LR, shared.P_b) == pytest.approx((strengthened.LR, strengthened.P_b), rel=1e-12)
