"""`verify` passes sound code, and names the item whose code or claim is wrong."""

import pytest
from small import ROOT, write
from verifying import verify, write_code

HEAD = """\
from hypothesis import assume
from sympy import *
from tracespec.model import *

model = Model("toy", purpose="Test verify.")
d = model.input("d", "mm", name="diameter", typical=20)
t = model.input("t", "mm", name="wall", typical=3)
P = model.input("P", "kN", name="force", typical=8.185)
grade = model.input("grade", name="grade", options=["low", "mid", "high"], default="low")
model.constrain(d, d > 0, between(4 * unit("mm"), d, 70 * unit("mm")))
model.constrain(t, [t > 0, 2 * t < d])
model.constrain(P, P >= 0)
r = model.data_definition("r", d / t, name="slenderness")
model.constrain(r, software=r <= 40)
f = model.data_definition(
    "f", table(grade, {"low": 235, "mid": 275, "high": 355}, "MPa"), "MPa", name="strength"
)
A = model.instance_model("A", pi * t * (d - t), "mm^2", name="area")
s = model.instance_model("s", P / A, "MPa", name="stress")
risk = model.instance_model("risk", 1 - exp(-((s / f) ** 9)), name="risk")
model.constrain(s, software=s <= 4 * f)
model.verdict(s <= f, message="It holds.", otherwise="It yields.")
model.note("near", s > f / 2, "The stress, {s}, is over half the strength.")
"""
FIRST = HEAD.count("\n") + 1

CHAIN = """
parts = model.input("parts", name="parts", kind="records", typical=[{"mass": 2}], limit=6)
mass = model.input("mass", "g", name="mass", of=parts)
model.constrain(mass, [mass > 0, mass <= 9 * unit("kg")])
total = model.instance_model("total", sum_over(parts, mass), "kg", name="total")
j = parts.variable.index
left = model.symbol("left", name="share left", over=model.span(j, 0, count(parts)))
model.instance_model(left, left[j - 1] * (1 - mass / (3 * total)), start=1)
x = model.symbol("x", name="root")
model.instance_model(x, cos(x) / 2 + 1 / r)
model.simultaneous("settle", {x: 1}, name="iteration")
"""


def run(folder, text="", *edits, examples=10):
    spec = write(folder, text, HEAD)
    write_code(spec, folder / "out", *edits)
    return verify(spec, folder / "out", examples)


def test_sound_code_passes_the_same_way_twice_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first = run(tmp_path, CHAIN, examples=30)
    assert first.status == 0, first.said
    assert first == verify(tmp_path / "toy.py", tmp_path / "out", 30)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "toy.py"]


@pytest.mark.parametrize(
    ("old", "new", "label"),
    [
        ("3.55e8", "3.55001e8", "DD:f"),
        ("(d - t)", "(d + t)", "IM:A"),
        ("P / A", "P / A * 1.000001", "IM:s"),
        ("P / A", "P / A if np.ndim(P) == 0 else P[::-1] / A", "in an array"),
        ("P / A", "P.missing", "IM:s ends in AttributeError"),
        ("-np.expm1(", "1 - np.exp(", "IM:risk"),
        ("calculations.stress(P, A)", "calculations.stress(A, P)", "IM:s"),
        ("'verdict': s <= f", "'verdict': s < f", "verdict"),
        ("s > 4 * f", "s >= 4 * f", "DC:s"),
        ("s > 4 * f", "s > 4.00001 * f", "DC:s"),
        ("s > f / 2", "s > f / 2.00001", "Note:near"),
        ("when=Note_near", "when=lambda s, f: s > 9 * f", "Note:near"),
        ("unit='mm^2', scale=1e-06", "unit='mm^2', scale=1e-03", "IM:A"),
    ],
)
def test_changed_code(old, new, label, tmp_path):
    outcome = run(tmp_path, "", (old, new))
    assert outcome.status == 1
    assert label in outcome.report("equations")[0]


@pytest.mark.parametrize(
    ("old", "new", "label"),
    [
        ("np.sum(parts.mass,", "np.max(parts.mass,", "IM:total"),
        ("start=1", "start=1.000001", "IM:left"),
        ("tolerance=1e-10", "tolerance=1e-4", "IM:settle"),
    ],
)
def test_changed_code_for_lists_and_iterations(old, new, label, tmp_path):
    assert label in run(tmp_path, CHAIN, (old, new)).report("equations")[0]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("return P >= 0", "return P > 0", "DC:P allows"),
        ("return P >= 0", "return P >= -1e-3", "DC:P needs"),
        ("return r <= 40", "return r <= 40.0001", "DC:r needs"),
        ("return r <= 40", "return r <= 39.9999", "DC:r allows"),
        ("return 2 * t < d", "return 1.99999 * t < d", "DC:t needs"),
        ("(d <= 0.07)", "(d < 0.07)", "DC:d allows"),
        ("parts.mass > 0", "parts.mass >= 0", "DC:parts.mass needs"),
        ("limit=6", "limit=7", "parts has at most 6"),
    ],
)
def test_a_loosened_or_tightened_constraint(old, new, said, tmp_path):
    assert said in run(tmp_path, CHAIN, (old, new), examples=1).report("constraints")[0]


def test_a_constraint_on_a_total_does_not_hide_a_wrong_limit(tmp_path):
    light = CHAIN + 'model.constrain(parts, sum_over(parts, mass) <= 12 * unit("g"))'
    outcome = run(tmp_path, light, ("limit=6", "limit=60"), examples=1)
    assert "parts has at most 6" in outcome.report("constraints")[0]


def test_a_finite_value_does_not_match_an_infinite_reference(tmp_path):
    case = 'model.reference_case("c", model._spec.typical, {A: float("inf")}, tolerance=1e-6)'
    assert run(tmp_path, case, examples=1).failed == ["RC:c"]


TRUE = {
    "linear": "Eq(after(s), k * s), change={P: k * P}, vary={k: (0, 2)}",
    "stronger": "after(f) > f, change={grade: 'high'}, unless=chosen(grade, 'high')",
    "zero": "Eq(s * A - P, 0)",
}
FALSE = {
    "small": "s <= f",
    "close": "Eq(s * A, 1.000001 * P)",
    "strict": "after(f) > f, change={grade: 'high'}",
}
IDLE = {
    "excused": "s < 0, unless=d > 0",
    "vacuous": "Implies(s < 0, s > f)",
    "invalid": "Eq(after(s), s), change={d: -d}",
}
TESTS = """
@model.tests("doubles", covers=[s])
def doubles(solve, case):
    assert solve(**case | {"P": case["P"] / 2}).s * 2 == solve(**case).s

@model.tests("alone", covers=[A])
def alone(calculations):
    assert abs(calculations.area(d=0.011, t=0.001) - 31.416e-6) < 1e-9

@model.tests("thin", covers=[A])
def thin(solve, case):
    assert solve(**case).A < 500

@model.tests("assumed", covers=[A])
def assumed(case):
    assume(case["d"] < 0)

model.reference_case("right", {"d": 11, "t": 1, "P": 1}, {A: 31.416}, tolerance=1e-5)
model.reference_case("wrong", {"d": 11, "t": 1, "P": 1}, {A: 31.417}, tolerance=1e-5)
model.reference_case("word", {"d": 11, "t": 1, "P": 1}, {"verdict": "unsafe"}, tolerance=0)
"""


@pytest.fixture(scope="module")
def claims(tmp_path_factory):
    stated = (f"model.ensures({k!r}, {v})\n" for k, v in (TRUE | FALSE | IDLE).items())
    text = TESTS + 'k = model.symbol("k", name="factor")\n' + "".join(stated)
    return run(tmp_path_factory.mktemp("claims"), text, examples=30)


def test_only_true_claims_pass(claims):
    properties = [f"PR:{label}" for label in ("thin", "assumed", *FALSE, *IDLE)]
    assert claims.failed == [*properties, "RC:wrong", "RC:word"]


@pytest.mark.parametrize("label", [*IDLE, "assumed"])
def test_a_property_that_is_never_exercised_fails(claims, label):
    assert "never put to the test" in claims.report(f"PR:{label}")[0]


def test_a_failed_assertion_is_shown_with_its_line(claims):
    message, _ = claims.report("PR:thin")
    assert f"toy.py:{FIRST + 10}: PR:thin does not hold: assert solve(**case).A < 500" in message


def test_a_counterexample_is_typical_but_for_what_matters(claims):
    assert claims.report("PR:strict")[1] == ["d=20", "t=3", "P=8.185", "grade=high"]


def test_a_physical_constraint_on_an_output_is_a_property(tmp_path):
    outcome = run(tmp_path, "model.constrain(A, physical=A > 100 * unit('mm^2'))", examples=30)
    assert "DC:A says that A > 100 mm^2, but valid inputs" in outcome.report("equations")[0]


def test_a_missing_or_broken_package_gets_the_command_that_makes_it(tmp_path):
    spec, out = write(tmp_path, "", HEAD), tmp_path / "out"
    status, said = verify(spec, out)
    assert status == 1
    assert "no generated package here. Run: tracespec generate" in said
    assert not out.exists()
    write_code(spec, out, ("def stress", "deaf stress"))
    assert "cannot be imported (SyntaxError" in verify(spec, out).said


def test_a_stale_package_is_tested_as_it_stands(tmp_path):
    spec, out = write(tmp_path, "", HEAD), tmp_path / "out"
    write_code(spec, out)
    harmless = verify(write(tmp_path, "# a comment", HEAD), out, 2)
    assert harmless.status == 0
    assert "The spec has changed" in harmless.said
    grown = verify(write(tmp_path, "model.instance_model('u', r**2, name='more')", HEAD), out, 2)
    assert "IM:u has no function more" in grown.report("equations")[0]


def test_properties_of_functions_of_position_are_judged_along_them(tmp_path):
    (source,) = (ROOT / "tests" / "models" / "heatwall").glob("*.py")
    text = """
        from tracespec.model import after, peak
        wall.ensures("peak", abs(T) <= abs(peak(T)))
        wall.ensures("warmer", Eq(after(T), T + T_in), change={T_in: 2 * T_in, T_out: T_out + T_in})
        wall.ensures("cooling", T <= T_in)
        """
    head = source.read_text("utf-8")
    write_code(spec := write(tmp_path, text, head), tmp_path / "out")
    outcome = verify(spec, tmp_path / "out", 4)
    assert outcome.failed == ["PR:cooling"], outcome.said
    assert "does not hold at 13% of the length" in outcome.said


def test_a_whole_number_that_is_missed_by_rounding_is_no_fault(tmp_path):
    text = """
        u = model.input("u", name="ratio", typical=0.3 / 0.1)
        model.instance_model("steps", floor(u) + ceiling(6 - u), name="steps")
        """
    assert run(tmp_path, text, examples=2).status == 0
    assert "IM:steps" in run(tmp_path, text, ("floor(u)", "ceiling(u)")).report("equations")[0]


def test_a_limit_is_tested_on_a_list_that_is_empty_by_default(tmp_path):
    empty = CHAIN.replace('typical=[{"mass": 2}]', "default=[]").split("j =")[0]
    outcome = run(tmp_path, empty, ("limit=6", "limit=7"), examples=1)
    assert "parts has at most 6" in outcome.report("constraints")[0]


def test_a_table_that_lacks_an_option_is_not_taken_for_a_method_that_refuses(tmp_path):
    outcome = run(tmp_path, "", ("grade, {'low'", "grade.chosen, {'least'"), examples=1)
    assert "DD:f allows these inputs, but the code refuses them" in outcome.report("equations")[0]


def test_find_and_uncertainty_are_tried(tmp_path):
    text = """
        model.findable(t, low=0.5, high=9, step=0.5)
        c = model.input("c", name="factor", typical=2, uncertainty=0.1)
        model.instance_model("u", c * s, "MPa", name="factored stress")
        """
    spec = write(tmp_path, text, HEAD)
    write_code(spec, tmp_path / "coarse", ("step=0.5", "step=2"))
    assert "passes with t = " in verify(spec, tmp_path / "coarse", 1).report("interface")[0]
    write_code(spec, tmp_path / "wide", ("uncertainty=0.1", "uncertainty=0.2"))
    assert "c varies by 0.1 of itself" in verify(spec, tmp_path / "wide", 1).report("interface")[0]


def test_made_up_values_outside_the_domain_of_a_condition_are_no_fault(tmp_path):
    text = """
        model.constrain(t, software=sqrt(t / d) < 0.9)
        model.note("odd", Ne(log(r), 0) & (s >= 0), "It is odd.")
        """
    outcome = run(tmp_path, text, examples=1)
    assert outcome.status == 0, outcome.said
