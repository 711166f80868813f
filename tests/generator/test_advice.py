"""A slip gets a finding or a warning, and following its advice gives the number that was meant."""

import math
from typing import NamedTuple

import pytest
from small import FIRST, ROOT, generated, warned, write

from tracespec.checks import check, warnings
from tracespec.cli import main
from tracespec.findings import SpecError
from tracespec.model.load import load

VALUES = """\
import math
N = model.constant("N", 60, "rpm", name="rate of turning")
n_f = model.constant("n_f", 1000, "cycle", name="life")
V = model.constant("V", 10, "cm^3/rev", name="displacement")
f = model.constant("f", 3, "Hz", name="frequency")
omega = model.constant("omega", 6, "rad/s", name="angular speed")
rho = model.constant("rho", 1000, "kg/m^3", name="density")
u = model.constant("u", 50, "%", name="share")
c = model.constant("c", 400, "ppm", name="concentration")
e = model.constant("e", 2, "mm/m", name="strain")
phi = model.constant("phi", 30, "deg", name="angle")
psi = model.constant("psi", 30, name="angle with no unit")
F = model.constant("F", 20, "kN", name="force")
W = model.constant("W", 20, "lb", name="weight")
P = model.constant("P", 10, "kW", name="power")
A = model.constant("A", 100, "mm^2", name="area")
m_0 = model.constant("m_0", 500, "g", name="mass")
f_c = model.constant("f_c", 25, "MPa", name="strength")
thousand = model.constant("thousand", 1000, name="divisor")
stress = F * 1e3 / A
"""
"""Beside these, a is 2 m and T is 4 s."""


class Slip(NamedTuple):
    typed: str
    unit: str
    advice: str
    followed: str
    meant: float


TURN, RAD, PERCENT, DEG = (f'unit("{name}")' for name in ("turn", "rad", "%", "deg"))
MPA = 'unit("MPa")'
# fmt: off
WARNED = [
    Slip("pi * a / 2 * N", "m/s", f"write N / {TURN} for N", f"pi * a / 2 * N / {TURN}", math.pi),
    Slip("5 * rho * N**3 * (a / 2)**5", "kW", f"N / {TURN}",
         f"5 * rho * (N / {TURN})**3 * (a / 2)**5", 5),
    Slip("P / N", "kN*m", f"do that with {RAD}", f"P / (N / {RAD})", 10 / math.tau),
    Slip("2 * pi * N", "rad/s", f"N / {TURN}", f"2 * pi * N / {TURN}", math.tau),
    Slip("2 * pi * N / 60", "rad/s", "Leave out any 60", f"2 * pi * N / {TURN}", math.tau),
    Slip("v / (pi * a)", "rpm", f"multiply the equation by {TURN}", f"v / (pi * a) * {TURN}",
         15 / math.pi),
    Slip("sin(pi * N * T / 8)", "", f"N / {TURN}", f"sin(pi * N / {TURN} * T / 8)", 1),
    Slip("log(n_f, 10)", "", f"n_f / {TURN}", f"log(n_f / {TURN}, 10)", 3),
    Slip("V * f_c / (2 * pi)", "N*m", f"V * {TURN}", f"V * {TURN} * f_c / (2 * pi)",
         250 / math.tau),
    Slip('30 * unit("rps") * T', "", f'unit("rps") / {TURN}', f'30 * unit("rps") / {TURN} * T',
         120),
    Slip("N < 2 / T * 3", "", f"N / {TURN}", f"N / {TURN} < 2 / T * 3", True),
    Slip("f / omega", "", f"in Hz by {TURN}", f"f * {TURN} / omega", math.pi),
    Slip("cos(f * T)", "", f"in Hz by {TURN}", f"cos(f * {TURN} * T)", 1),
    Slip("sqrt(F / (m_0 * a))", "Hz", f"divide it by {TURN}", f"sqrt(F / (m_0 * a)) / {TURN}",
         math.sqrt(20_000) / math.tau),
    Slip("1000 * F / A", "MPa", "with 1000", "F / A", 200),
    Slip("1000 * F / A <= f_c * 10", "", "with 1000", "F / A <= f_c * 10", True),
    Slip("stress", "MPa", "with 1000", "F / A", 200),
    Slip(f"120 * f / 4 * {TURN}", "rpm", "the factor 60 out", f"2 * f / 4 * {TURN}", 90),
    Slip("2 * math.pi * N", "rad/s", f"N / {TURN}", f"2 * math.pi * N / {TURN}", math.tau),
    Slip("a * phi / 360", "m", f"phi / {DEG} for phi", f"a * phi / {DEG} / 360", 1 / 6),
    Slip("m_0 / 1000", "kg", "leave the factor 1000 out", "m_0", 0.5),
    Slip("a * c / 10**6", "m", "leave the factor 1e+06 out", "a * c", 0.0008),
    Slip("1e6 * v * T / a", "ppm", "leave the factor 1e+06 out", "v * T / a", 1e6),
    Slip(f"9550 * P / (N / {RAD})", "N*m", "with 9550", f"P / (N / {RAD})", 1e4 / math.tau),
    Slip("sin(phi * math.pi / 180)", "", "with pi and 180", "sin(phi)", 0.5),
    Slip("20 * log(thousand)", "", "log(x, 10)", "20 * log(thousand, 10)", 60),
    Slip("10 * log(thousand)", "", "ln(x)", "10 * ln(thousand)", 10 * math.log(1000)),
    Slip("thousand**1/3", "", "** (1 / 3)", "thousand ** (1 / 3)", 10),
    Slip("a * (1 // 2)", "m", "Write / to divide", "a * (1 / 2)", 1),
    Slip("a * sin(30)", "m", f"30 * {DEG}", f"a * sin(30 * {DEG})", 1),
    Slip("sin(psi)", "", 'Declare psi in "deg"', "sin(phi)", 0.5),
    Slip("phi / 60", "", f"phi / {DEG} for phi", f"phi / {DEG} / 60", 0.5),
    Slip('m_0 + unit("mt")', "kg", "several tons", 'm_0 + unit("tonne")', 1000.5),
]
FOUND_IN_SCALES = [
    Slip("u <= 1", "", f"Write 100 * {PERCENT}", f"u <= 100 * {PERCENT}", True),
    Slip("u <= 0.9", "", f"Write 90 * {PERCENT}", f"u <= 90 * {PERCENT}", True),
    Slip("u <= 40", "", f"Write 40 * {PERCENT}", f"u <= 40 * {PERCENT}", False),
    Slip("Min(3 * u / 2, 1)", "%", f"100 * {PERCENT}", f"Min(3 * u / 2, 100 * {PERCENT})", 75),
    Slip("0.85 - u", "", f"Write 85 * {PERCENT}", f"85 * {PERCENT} - u", 0.35),
    Slip("100 - u", "%", f"Write 100 * {PERCENT}", f"100 * {PERCENT} - u", 50),
    Slip("0.009 * (u - 10)", "", f"u / {PERCENT} for u", f"0.009 * (u / {PERCENT} - 10)", 0.36),
    Slip("e <= 0.0035", "", 'Write 3.5 * unit("mm/m")', 'e <= 3.5 * unit("mm/m")', True),
    Slip("phi < 0.6", "", f"Write 0.6 * {RAD}", f"phi < 0.6 * {RAD}", True),
    Slip("tan(30 + phi / 2)", "", f"Write 30 * {DEG}", f"tan(30 * {DEG} + phi / 2)", 1),
    Slip("0.8 * (60 - phi) / 30", "", f"phi / {DEG} for", f"0.8 * (60 - phi / {DEG}) / 30", 0.8),
    Slip("(1 - phi / 90)**2", "", f"phi / {DEG} for", f"(1 - phi / {DEG} / 90)**2", 4 / 9),
    Slip("a * u / 100", "m", "write a * u for", "a * u", 1),
    Slip("a * (100 - u) / 100", "m", f"u / {PERCENT} for u. If the number",
         f"a * (100 - u / {PERCENT}) / 100", 1),
    Slip("a * u / 1000", "m", f"u / {PERCENT} for u", f"a * u / {PERCENT} / 1000", 0.1),
    Slip("a * u / 1000", "m", "make it a constant", "a * u / thousand", 0.001),
    Slip("a * e / 1000", "m", "write a * e for", "a * e", 0.004),
    Slip("sin(phi * pi / 180)", "", "write phi for", "sin(phi)", 0.5),
    Slip("sin(phi * pi / 360)", "", f"phi / {DEG} for", f"sin(phi / {DEG} * pi / 360)",
         math.sin(math.pi / 12)),
    Slip("100 * v * T / a", "%", "write T * v/a for", "v * T / a", 100),
    Slip("200 * v * T / a", "%", f"multiply it by {PERCENT}", f"200 * v * T / a * {PERCENT}", 200),
    Slip("1", "%", f"Write 100 * {PERCENT}", f"100 * {PERCENT}", 100),
    Slip("N", "Hz", f"N / {TURN}", f"N / {TURN}", 1),
    Slip("f", "rpm", f"multiply the equation by {TURN}", f"f * {TURN}", 180),
    Slip("omega", "Hz", f"in rad/s by {TURN}", f"omega / {TURN}", 6 / math.tau),
    Slip("a * (10^3)", "m", "Write ** for it", "a * (10**3)", 2000),
]
FOUND_IN_DIMENSIONS = [
    Slip("4700 * sqrt(f_c)", "MPa", f"f_c / {MPA}, and multiply the equation by the unit",
         f"4700 * sqrt(f_c / {MPA}) * {MPA}", 23_500),
    Slip("log(f_c)", "", f"as f_c / {MPA}", f"log(f_c / {MPA})", math.log(25)),
    Slip("f_c + 8", "MPa", "Give a number its unit", f"f_c + 8 * {MPA}", 33),
    Slip("W", "lbf", "If you mean lbf", '20 * unit("lbf")', 20),
]
SOUND = [
    ("N", "rad/s"), ("V * N", "L/min"), ("N / (2 * pi)", "Hz"), ("2 * pi * f", "rad/s"),
    ("omega / (2 * pi)", "Hz"), ("N * f * T", "rpm"), ("n_f / N", "hour"), ("omega * a", "m/s"),
    ("sin(N * T)", ""), ("N / omega", ""), ("1 / T", "Hz"), ('N < 90 * unit("rpm")', ""),
    ("a / 1000", "mm"), ("a / 1000", "m"), ("a * phi / 20", "m"), ("1.2 * (1 + u)", ""),
    (f"u > 0.01 * {PERCENT}", ""), ('1000 * unit("kPa")', "Pa"), ("phi - sin(phi)", ""),
    ("2 * math.pi * f", "rad/s"),
    ("5 * F * a**3 / (384 * f_c * A**2)", "mm"), ("round(2.6) * log(thousand)", ""),
]
# fmt: on
SLIPS = [*WARNED, *FOUND_IN_SCALES, *FOUND_IN_DIMENSIONS]
FIRST_SLIP = VALUES.count("\n") + 1


def spec_of(equations):
    """A line for each equation and its unit."""
    return VALUES + "\n".join(
        f'model.instance_model("y_{number}", {equation}, "{unit}", name="answer {number}")'
        for number, (equation, unit) in enumerate(equations)
    )


def unadvised(slips, messages):
    """The slips that lack their advice, each with what was said on its line."""
    said = [
        " ".join(text for line, text in messages if line == FIRST_SLIP + number)
        for number in range(len(slips))
    ]
    return [(s.typed, text) for s, text in zip(slips, said, strict=True) if s.advice not in text]


def test_a_doubtful_line_gets_a_warning_with_advice(tmp_path):
    text = spec_of((slip.typed, slip.unit) for slip in WARNED)
    assert unadvised(WARNED, warned(tmp_path, text)) == []


@pytest.mark.parametrize("slips", [FOUND_IN_SCALES, FOUND_IN_DIMENSIONS], ids=["scales", "units"])
def test_a_wrong_line_gets_a_finding_with_advice(tmp_path, slips):
    with pytest.raises(SpecError) as error:
        check(load(write(tmp_path, spec_of((slip.typed, slip.unit) for slip in slips))))
    messages = [(found.place.line - FIRST + 1, found.text) for found in error.value.findings]
    assert unadvised(slips, messages) == []


def test_following_the_advice_gives_what_was_meant_without_a_warning(tmp_path):
    text = spec_of((slip.followed, slip.unit) for slip in SLIPS)
    assert warned(tmp_path, text) == []
    result = generated(tmp_path, text).solve(a=2, T=4)
    for number, slip in enumerate(SLIPS):
        assert getattr(result, f"y_{number}") == pytest.approx(slip.meant, rel=1e-12), slip.followed


def test_sound_lines_get_no_warning(tmp_path):
    assert warned(tmp_path, spec_of(SOUND)) == []


def test_a_warning_stops_nothing_and_changes_no_number(tmp_path, capsys):
    text = 'N = model.input("N", "rpm", name="rate", typical=60)\n'
    text += 'model.instance_model("y", a * N, "m/s", name="speed of the rim")'
    file = write(tmp_path, text)
    assert main(["check", str(file)]) == 0
    out, err = capsys.readouterr()
    assert f"toy.py:{FIRST + 1}: warning: IM:y does not say whether it counts turns" in err
    assert out.endswith("no findings, 1 warning.\n")
    assert generated(tmp_path, text).solve(a=1, T=1, N=60).y == pytest.approx(math.tau)


@pytest.mark.parametrize("name", ["glassbr", "beambending", "slopestability"])
def test_our_specs_have_no_warning(name):
    assert warnings(load(ROOT / "spec" / name)) == []


def test_a_comparison_of_an_optional_field_must_say_what_holds_without_it(tmp_path):
    text = """
    props = model.input("props", name="props", kind="records", typical=[{"place": 1}])
    place = model.input("place", "m", name="place", of=props, typical=1)
    gap = model.input("gap", "m", name="gap", of=props, optional=True, typical=1)
    model.instance_model("y", sum_over(props, Piecewise((place, {}), (0, True))), "m", name="y")
    """
    ((line, warning),) = warned(tmp_path, text.replace("{}", "gap < a"))
    assert line == 4
    assert "~has_value(gap) | (...) to make it true" in warning
    followed = text.replace("{}", "~has_value(gap) | (gap < a)")
    assert warned(tmp_path, followed) == []
    props = [{"place": 1}, {"place": 10, "gap": 5}]
    assert generated(tmp_path, followed).solve(a=2, T=1, props=props).y == 1


@pytest.mark.parametrize("count", ["4", 'model.constant("n", 4, name="stations")'])
def test_an_index_may_run_to_a_fixed_count(tmp_path, count):
    text = f"""
    i = model.index("i", {count}, name="station")
    x = model.instance_model("x", a * i / 4, "m", name="position")
    s = model.symbol("s", "m", name="running total", over=model.span(i, 0, 4))
    model.instance_model(s, s[i - 1] + a * 5 / 8, start=0)
    model.instance_model("y", s[4] + sum_over(i, x), "m", name="twice the total")
    """
    result = generated(tmp_path, text).solve(a=4, T=1)
    assert list(result.x) == [1, 2, 3, 4]
    assert result.y == 20


def test_a_linear_recurrence_over_a_count_of_zero_has_no_answer(tmp_path):
    text = """
    n = model.input("n", name="steps", kind="count", typical=2)
    model.constrain(n, between(0, n, 9))
    i = model.index("i", n, name="step")
    s = model.symbol("s", "m", name="distance", over=i)
    model.instance_model(s, 2 * s[i - 1] + a * i, start=a)
    """
    package = generated(tmp_path, text)
    assert list(package.solve(a=1, T=1, n=2).s) == [1, 4]
    with pytest.raises(package.ValidityError, match="too short"):
        package.solve(a=1, T=1, n=0)


def test_an_input_may_serve_only_to_limit_a_result(tmp_path):
    text = """
    limit = model.input("limit", "m/s", name="greatest speed", typical=9)
    model.constrain(v, software=v <= limit)
    """
    package = generated(tmp_path, text)
    with pytest.raises(package.ValidityError):
        package.solve(a=2, T=1, limit=1)
