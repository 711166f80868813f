"""A sampling with the other forms: it works with them, or the spec has a finding."""

import numpy as np
import pytest
from small import HEAD, edited, generated

from tracespec import output, package
from tracespec.checks import check
from tracespec.findings import SpecError
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.plan.lower import lower

LOADS = """
loads = model.input("loads", name="loads", kind="records", optional=True)
F = model.input("F", "kN", name="force", of=loads, uncertainty=0.1)
total = model.instance_model("total", sum_over(loads, F), "kN", name="total")
"""
METHODS = '''
def space(loads):
    """Give the candidates."""

def of_total(total):
    """Compute from the total."""

def of_y(y):
    """Compute from y."""
'''
SEARCH = """
c = model.symbol("c", name="candidate")
cost = model.instance_model("cost", c**2, name="cost")
model.minimisation(c, cost, space=model.method(rules.space, "search"), label="m", name="least")
"""


def test_functions_of_position_take_varied_records(tmp_path):
    spec = edited(
        tmp_path,
        "beambending",
        ('latex="x^P", typical=7)', 'latex="x^P", typical=7, uncertainty=0.2)'),
        (
            'name="downward force", of=point_loads, typical=5000)',
            'name="downward force", of=point_loads, typical=5000, uncertainty=0.1)\n'
            'beam.sampling("spread", name="spread", vary=point_loads)',
        ),
    )
    output.write(tmp_path / "out", package.render(lower(check(load(spec)).graph)))
    beam = import_afresh(tmp_path / "out")
    loads = [{"x": 4, "P": 900}, {"x": 4.5, "P": 500}]  # the samples put them in either order
    spread = beam.uncertainty(L=10, E=2e11, I=1.3e-5, point_loads=loads, samples=20)
    moves = np.random.default_rng(0).uniform(-1, 1, (20, 6))
    drawn = [2e11, 1.3e-5, 4, 900, 4.5, 500] * (1 + moves * list(spread.varied.values()))
    results = [
        beam.solve(L=10, E=E, I=inertia, point_loads=[{"x": a, "P": P}, {"x": b, "P": Q}])
        for E, inertia, a, P, b, Q in drawn
    ]
    for name in ("R_A", "M_max", "y_max"):
        values = sorted(getattr(result, name) for result in results)
        expected = [values[0], values[9], values[18]]
        assert list(spread.percentiles[name].values()) == pytest.approx(expected, rel=1e-9)


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    text = """
        b = model.input("b", "m", name="width", default=1)
        area = model.data_definition("area", b**2, "m^2", name="area", uncertainty=0.1)
        props = model.input("props", name="props", kind="records", optional=True)
        H = model.input("H", "kN", name="thrust", of=props, uncertainty=0.1)
        p = model.instance_model("p", (total + sum_over(props, H)) / area, "kPa", name="pressure")
        rare = model.instance_model("rare", p, "kPa", name="high pressure", only_if=p > unit("kPa"))
        model.sampling("spread", name="spread", vary=loads, share_under={rare: 2})
    """
    return generated(tmp_path_factory.mktemp("toy"), LOADS + text.replace("\n        ", "\n"))


def test_a_derived_value_varies_beside_a_list_and_other_lists_do_not(toy):
    spread = toy.uncertainty(a=1, T=1, loads=[{"F": 4}], props=[{"H": 1}], samples=100)
    assert list(spread.varied) == ["area", "loads, entry 1: F"]
    assert spread.influence["area"] < 0 < spread.influence["loads, entry 1: F"]
    assert spread.notes == ("These have an uncertainty, but are not drawn: props.H.",)


def test_an_absent_output_is_unknown_to_its_limit_or_has_no_share(toy):
    sometimes = toy.uncertainty(a=1, T=1, loads=[{"F": 1}], samples=200)
    counted = sometimes.under_limit["rare"]
    assert (counted["under"], counted["share"]) == (sometimes.present["rare"], 1)
    assert sometimes.influence_on == "rare"
    assert sometimes.influence["area"] < -0.5
    never = toy.uncertainty(a=1, T=1, loads=[{"F": 0.1}], samples=200)
    assert (never.under_limit, never.influence_on) == ({}, "total")
    assert never.notes[0].startswith("rare has no value in any sample")


def test_an_empty_list_has_nothing_to_draw(toy):
    assert list(toy.uncertainty(a=1, T=1, samples=20).varied) == ["area"]


def test_a_case_in_which_nothing_can_move_says_so(tmp_path):
    toy = generated(tmp_path, LOADS + 'model.sampling("s", name="s", vary=loads)')
    spread = toy.uncertainty(a=1, T=1, loads=[{"F": 0}], samples=20)
    assert (spread.varied, spread.influence_on, spread.counts["answered"]) == ({}, "", 20)
    assert spread.notes[0].startswith("Nothing varied")


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("", "vary=a", "varies a, which is no list of records"),
        ("", "", "has nothing to vary"),
        ("", "vary=loads, hold=v", "holds v, which is not the unknown of a minimisation"),
        ("", "vary=loads, share_under={a: 1}", "counts the samples of a, which is no output"),
        ("", "vary=loads, share_under={v: True}", "takes a plain number for v"),
        ("", "vary=loads, share_under=[v]", "share_under must be a dict"),
        ('model.sampling("t", name="t", vary=loads)', "vary=loads", "A model has one sampling"),
        (SEARCH, "vary=loads", "Give it hold=c"),
        (
            'tags = model.input("tags", name="tags", kind="records", optional=True)\n'
            'model.input("at", name="place", kind="pair", of=tags, uncertainty=0.1)',
            "vary=[loads, tags]",
            "varies tags, but no number in it has an uncertainty",
        ),
        (
            'model.data_definition("d", 2 * total, "kN", name="double", uncertainty=0.1)',
            "vary=loads",
            "cannot vary d, which is not made from inputs of one number alone",
        ),
        (
            SEARCH + 'model.data_definition("d", c * a, "m", name="reach", uncertainty=0.1)',
            "vary=loads, hold=c",
            "cannot vary d",
        ),
        (
            'model.method(rules.of_total, gives=model.symbol("z", name="z"))',
            "vary=loads",
            "varies loads, on which Method:of_total depends",
        ),
        (
            'y = model.instance_model("y", a, "m", name="y", only_if=total > unit("kN"))\n'
            'model.method(rules.of_y, gives=model.symbol("z", name="z"))',
            "vary=loads",
            "varies loads, on which Method:of_y depends",
        ),
        (
            SEARCH + 'model.input("w", name="weight", of=loads, uncertainty=0.1)',
            "vary=loads, hold=c",
            "varies loads.w, which no equation uses",
        ),
        (
            'model.input("samples", name="count", default=1)',
            "vary=loads",
            "'samples' would shadow a name",
        ),
        ('model.input("seed", name="seed", default=1)', "vary=loads", "'seed' would shadow a name"),
    ],
)
def test_a_misuse_is_a_finding(tmp_path, text, arguments, message):
    (tmp_path / "methods").mkdir()
    (tmp_path / "methods" / "rules.py").write_text(METHODS, "utf-8")
    sampling = f'model.sampling("s", name="s", {arguments})'
    spec = "\n".join([HEAD, "from .methods import rules", LOADS, text, sampling])
    (tmp_path / "model.py").write_text(spec, "utf-8")
    with pytest.raises(SpecError) as refusal:
        check(load(tmp_path))
    assert any(message in finding.text for finding in refusal.value.findings), refusal.value
