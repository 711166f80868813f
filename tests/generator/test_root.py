"""Roots in a spec: nested, indexed and conditional ones, their findings, and what checks them."""

import json
import re
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from net.specs import chart_data
from small import ROOT, findings, generated, write
from verifying import verify, write_code

from tracespec.cli import main
from tracespec.model.importing import import_afresh
from tracespec.requirements import requirement
from tracespec.runtime.v1 import ValidityError

PIPES = """
from sympy import *
from tracespec.model import *

model = Model("toy", purpose="Test roots.")
head = model.input("head", "m", name="head", typical=5)
D = model.input("D", "mm", name="bore", typical=100)
wall = model.input("wall", name="wall", options=["smooth", "rough"], default="smooth")
pipes = model.input("pipes", name="pipes", kind="records", typical=[{"L": 40}, {"L": 60}], limit=3)
L = model.input("L", "m", name="length", of=pipes, typical=50)
model.constrain(head, software=between(0.5 * unit("m"), head, 5000 * unit("m")))
model.constrain(D, software=between(20 * unit("mm"), D, 900 * unit("mm")))
model.constrain(L, software=between(unit("m"), L, 500 * unit("m")))
model.constrain(pipes, software=count(pipes) >= 1)
g = model.constant("g", 9.81, "m/s^2", name="gravity")
V = model.symbol("V", "m/s", name="speed")
f = model.symbol("f", name="friction")
Re = model.data_definition("Re", V * D / (1e-6 * unit("m^2/s")), name="Reynolds number")
k = table(wall, {"smooth": 0.01, "rough": 1}, unit="mm")
model.root(f, Eq(1 / sqrt(f), -2 * log(k / (3.7 * D) + 2.51 / (Re * sqrt(f)), 10)), (0, 1))
loss = model.data_definition("loss", f * L / D * V**2 / (2 * g), "m", name="loss")
model.root(V, Eq(head, sum_over(pipes, loss)), between=(0, 200 * D / unit("s")))
"""

SIMPLE = """
model.constrain(a, software=between(0.5 * unit("m"), a, 9 * unit("m")))
model.constrain(T, software=between(unit("s"), T, 9 * unit("s")))
side = model.symbol("side", "m", name="side", us_unit="ft")
area = model.data_definition("area", side**2, "m^2", name="area")
model.root(side, Eq(area, 2 * a * unit("m")), between=(0, 2 * a), only_if=v < unit("m/s"))
half = model.symbol("half", "m", name="half")
stair = Piecewise((half, half < 2.1 * unit("m")), (half + unit("m"), True))
model.root(half, Eq(2 * stair, side + a), between=(0, side + a))
i = model.index("i", 3, name="step")
x = model.symbol("x", name="share", over=i)
model.root(x, Eq(x**2 * T, i * unit("s")), between=(0, 2))
w = model.symbol("w", name="wave")
model.root(w, Eq(w**3 - 3 * w, T / unit("s") - 3), between=(-3, 3))
"""


@pytest.fixture(scope="module")
def simple(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simple")
    spec = write(folder, SIMPLE)
    assert main(["generate", str(spec), "--out", str(folder)]) == 0
    return spec, import_afresh(folder / "toy")


def test_a_root_inside_another_takes_tables_and_records(tmp_path):
    toy = import_afresh(write_code(write(tmp_path, PIPES, head=""), tmp_path))
    head, roughness = np.array([5, 20]), np.array([1e-5, 1e-3])
    pipes = [{"L": 40}, {"L": 60}]
    result = toy.solve(head=head, D=100, wall=["smooth", "rough"], pipes=pipes)

    # With the head given, Colebrook's equation has a closed form for the speed.
    scale = np.sqrt(2 * 9.81 * 0.1 * head / 100)
    speed = -2 * scale * np.log10(roughness / 0.37 + 2.51e-6 / (0.1 * scale))
    np.testing.assert_allclose(result.V, speed, rtol=1e-13)
    alone = toy.calculations.friction(D=0.1, Re=speed[0] * 1e5)
    assert alone == pytest.approx(result.f[0], rel=1e-13)


def test_a_root_that_reaches_its_equation_only_through_another_is_the_outer_one(tmp_path):
    text = """
    p, q = model.symbol("p", "m", name="outer"), model.symbol("q", name="inner")
    model.root(p, Eq(q, T / unit("s")), between=(0, 100 * a))
    model.root(q, Eq(q**3 + q, p / a), between=(0, 5))
    """
    result = generated(tmp_path, text).solve(a=2, T=3)
    assert (result.p, result.q) == pytest.approx((60, 3), rel=1e-13)


def test_a_chart_that_the_equation_reads_under_its_foot_gives_its_note(tmp_path):
    (tmp_path / "lines.json").write_text(json.dumps(chart_data()), "utf-8")
    text = """
    x = model.input("x", name="place", typical=5)
    h, p, h_0, p_0, k = (model.symbol(name, name=name) for name in ("h", "p", "h_0", "p_0", "k"))
    foot = {"below": Eq(p, p_0 + 2 * (h - h_0)), "foot": (p_0, h_0)}
    lines = model.chart("lines", name="lines", x=x, y=h, parameter=p, **foot)
    model.root(k, Eq(lines.read(x, k), v / unit("m/s")), between=(-9, 9), name="curve")
    """
    result = generated(tmp_path, text).solve(a=[1, 2, 9], T=1, x=5)
    np.testing.assert_allclose(result.k, [-0.5, 1.5, np.nan], rtol=1e-12)
    assert "below the foot" in result.notes[0][0] and result.notes[1] == ()
    assert result.error[2] == "" and "only bounds are known" in result.notes[2][0]


def test_the_channel_answers_from_a_gutter_to_a_river(tmp_path):
    channel = import_afresh(write_code(ROOT / "docs" / "examples" / "channel.py", tmp_path))
    y, b, z = np.array([[0.004, 0.01, 2, 45], [0.1, 0, 5, 4000], [0, 25, 0, 3]])
    n, S = np.array([[0.012, 0.015, 0.013, 0.03], [0.05, 0.002, 0.0005, 1e-5]])
    area = (b + z * y) * y
    Q = area ** (5 / 3) / (b + 2 * y * np.hypot(1, z)) ** (2 / 3) * np.sqrt(S) / n
    result = channel.solve(Q=Q, b=b, z=z, n_M=n, S=S)
    np.testing.assert_allclose(result.y, y, rtol=1e-13)
    assert result.regime.tolist() == ["supercritical", *["subcritical"] * 3]
    assert result.notes.tolist() == [()] * 4


def test_roots_follow_each_other_and_pass_on_an_absence(simple):
    _, toy = simple
    result = toy.solve(a=[0.72, 2.88, 8], T=[6, 6, 6])
    np.testing.assert_allclose(result.side, [1.2, np.nan, np.nan], rtol=1e-14)
    np.testing.assert_allclose(result.half, [0.96, np.nan, np.nan], rtol=1e-14)
    assert result.error.tolist() == [
        "",
        "The equation for the half, half, changes sign between 0 and a + side (a = 2.88 m, "
        "side = 2.4 m) at a pole or a jump, which is no root.",
        "",
    ]


def test_each_element_of_a_list_has_its_own_root(simple):
    _, toy = simple
    result = toy.solve(a=0.72, T=[4, 9])
    np.testing.assert_allclose(result.x, np.sqrt(np.arange(1, 4) / [[4], [9]]), rtol=1e-14)
    assert "more than one root between -3 and 3" in result.notes[0][0]
    assert result.notes[1] == ()


def test_a_single_case_without_a_root_raises(simple):
    with pytest.raises(ValidityError, match="at a pole or a jump") as raised:
        simple[1].solve(a=2.88, T=6)
    assert (raised.value.code, raised.value.subject) == ("limit", "half")


def test_the_documents_show_the_bracket_and_both_sides(simple, tmp_path):
    spec, _ = simple
    srs = (spec.parent / "toy" / "docs" / "srs.md").read_text("utf-8")
    assert re.search(r"Find the .*side.* between .*0.* and .*2.*a.* for which", srs)
    command = [sys.executable, str(spec.parent / "toy"), "a=0.72", "T=6", "--units", "us"]
    subprocess.run(
        [*command, "--report", str(tmp_path / "r.html")], check=True, capture_output=True
    )
    report = " ".join(re.sub(r"<[^>]*>", "", (tmp_path / "r.html").read_text("utf-8")).split())
    feet, square_feet = 1.2 / 0.3048, 1.44 / 0.3048**2
    assert f"{feet:.4g} ft the root between" in report
    assert re.search(
        rf"Left side= {square_feet:.4g}0? ft.*?Right side.*?= {square_feet:.4g}", report
    )


def test_only_a_package_with_a_root_lists_scipy(simple, tmp_path):
    def dependencies(folder):
        return tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"][
            "dependencies"
        ]

    assert dependencies(simple[0].parent / "toy") == [requirement("scipy")]
    assert dependencies(write_code(write(tmp_path, ""), tmp_path)) == []


def test_verify_passes_and_warns_of_several_roots(simple):
    spec, _ = simple
    outcome = verify(spec, spec.parent, 5)
    assert outcome.status == 0, outcome.said
    assert re.findall(r"warning: (\S+) may have more than one root", outcome.said) == ["IM:w"]


def test_check_warns_if_the_typical_case_has_several_roots(tmp_path, capsys):
    assert main(["check", str(write(tmp_path, CUBIC))]) == 0
    assert "IM:w may have more than one root" in capsys.readouterr().err


CUBIC = """
model.constrain(a, software=between(unit("m"), a, 3 * unit("m")))
model.constrain(T, software=between(2 * unit("s"), T, 5 * unit("s")))
w = model.symbol("w", name="wave")
model.root(w, Eq(w**3 - 3 * w, v / unit("m/s")), between=(-3, 3))
"""


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (".root()", ".root() * (1 + 1e-7)", "needs equal sides"),
        (".root()", ".root() * np.nan", "but the code gives none"),
        ("(-3, 3)", "(-3, 4)", "has an end that is 3"),
        ("3 * w", "3.001 * w", "has a side"),
        (".has_other_roots(w)", ".has_other_roots(w) & False", "the result has no note"),
    ],
)
def test_verify_catches_wrong_code(tmp_path, old, new, words):
    text = CUBIC.replace("(-3, 3)", "(1, 3)") if "nan" in new else CUBIC
    spec = write(tmp_path, text)
    write_code(spec, tmp_path, (old, new))
    outcome = verify(spec, tmp_path, 1)
    assert outcome.status == 1 and words in outcome.said, outcome.said


Y = 'y = model.symbol("y", "m", name="depth")\n'
LIST = 'i = model.index("i", 3, name="step"); y = model.symbol("y", "m", name="depth", over=i)\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (Y + "model.root(y, Eq(y, T), (0, a))", "compares y (m) and T (s)"),
        (Y + "model.root(y, Eq(y, a), (0, T))", "compares y (m) and T (s)"),
        (Y + "model.root(y, Eq(y, a), (0, 10))", "Give a number its unit"),
        (Y.replace('"m"', '"deg"') + "model.root(y, Eq(sin(y), 0.5), (0, 90))", "a bare number"),
        (Y + "model.root(y, y - a, (0, a))", "write Eq("),
        (Y + "model.root(y, y > a, (0, a))", "needs Eq(left, right)"),
        (Y + "model.root(y, Eq(y, a), (0, oo))", "finite ends"),
        (Y + "model.root(y, Eq(y, a), (a, a))", "Both ends"),
        (Y + "model.root(y, Eq(y, a), (0, a, 2 * a))", "takes two numbers"),
        (Y + "model.root(y, Eq(y, a), (0, 2 * y))", "cycle"),
        (Y + "model.root(y, Eq(y, a), (0, 2 * a), start=a)", "takes no start="),
        (Y + "model.root(y, Eq(v * T, 2 * a), (0, a))", "does not vary with y"),
        (Y + "model.root(y, Eq(y, 2 * a), (0, a))", "between 0 and a = 2 m"),
        (Y + "model.root(a, Eq(y, a), (0, y))", "defined twice"),
        (LIST + "model.root(y, Eq(y + sum_over(i, y), a), (0, a))", "mixes them"),
        (LIST + "model.root(y, Eq(y + y[1], a), (0, a))", "mixes them"),
        (LIST.replace(", over=i", "") + "model.root(y, Eq(i * y, a), (0, a))", "which y lacks"),
    ],
)
def test_misuse_is_a_finding_on_its_line(tmp_path, text, words):
    reported = findings(tmp_path, text)
    assert any(line == 2 and words in message for line, message in reported), reported
