"""A formula keeps its own numbers and factors, in the SRS, in a report and in the code."""

import inspect
import math
import random
import re

import pytest
from lines.calculator import gives
from lines.pages import report_lines
from small import generated, warned, write

from tracespec import output
from tracespec.documents import steps
from tracespec.model.forms.definition import Definition
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.notation.latex import Latex
from tracespec.pipeline import build
from tracespec.runtime import v1
from tracespec.runtime.show import plots, report

INPUTS = """
import math
w, L, E, I, d, x, y = (model.input(name, name=f"the {name}", typical=2) for name in "wLEIdxy")
model.instance_model("every", w + L + E + I + d + x + y, name="all inputs")
"""
FORMULAS = [
    ("5 * w * L**4 / (384 * E * I)", r"\frac{5\,w\,L^{4}}{384\,E\,I}", "5*w*L**4.0/(384*E*I)"),
    (
        "(5 * w * L**4 / (384 * E * I)) / (L / 360)",
        r"\frac{\frac{5\,w\,L^{4}}{384\,E\,I}}{\frac{L}{360}}",
        "(5*w*L**4.0/(384*E*I))/(L/360)",
    ),
    ("5 * w * L / 384 / (L / 360)", r"\frac{5 \cdot 360\,w}{384}", "5*360*w/384"),
    ("1 + sqrt(200 / d)", r"1 + \sqrt{\frac{200}{d}}", "np.sqrt(200/d)+1"),
    (
        "22 * ((x + 8) / 10) ** 0.3",
        r"22\,\left(\frac{x + 8}{10}\right)^{0.3}",
        "22*((x+8)/10)**0.3",
    ),
    ("y * x**2 * w - d + L", r"y\,x^{2}\,w - d + L", "L+w*x**2*y-d"),
    ("0.85 * x / 1.5", r"\frac{0.85\,x}{1.5}", "0.85*x/1.5"),
    ("0.6 * (x + y)", r"0.6\,(x + y)", "0.6*(x+y)"),
    ("x / 2 + y / 2", r"\frac{x}{2} + \frac{y}{2}", "x/2+y/2"),
    ("1.35 * 1.1 * x", r"1.35 \cdot 1.1\,x", "1.35*1.1*x"),
    ("2 / 3 * x", r"\frac{2\,x}{3}", "2*x/3"),
    ("x ** (1 / 3)", r"\sqrt[3]{x}", "x**(1/3)"),
    ("x ** (1 - y)", "x^{1 - y}", "x**(1-y)"),
    ("x**2 * y**2", r"x^{2}\,y^{2}", "x**2*y**2"),
    ("(x * y) ** 2", r"(x\,y)^{2}", "(x*y)**2"),
    ("x - (y + 2)", "x - (y + 2)", "x-(y+2)"),
    ("x / math.sqrt(3)", r"\frac{x}{\sqrt{3}}", "x/np.sqrt(3)"),
    ("Max(x, 2 * (y + 1))", r"\max(x, 2\,(y + 1))", "np.maximum(x,2*(y+1))"),
    ("SHARE * x", r"\frac{0.9\,x}{1.15}", "0.9*x/1.15"),
    ("doubled(x + y) / 4", r"\frac{2\,(x + y)}{4}", "2*(x+y)/4"),
]
CASE = {"w": 0.5, "L": 1.7, "E": 1, "I": 1, "d": 1, "x": 2.3, "y": 0.6}
HELPERS = "SHARE = 0.9 / 1.15\ndef doubled(value):\n    return 2 * value\n"


def spec_text(formulas):
    lines = [
        f'model.instance_model("r_{number}", {formula}, name="r{number}")\n'
        for number, formula in enumerate(formulas)
    ]
    return INPUTS + HELPERS + "".join(lines)


def printed(folder, text):
    """Return the package, and the LaTeX and the code of each definition."""
    toy = generated(folder, text)
    definitions = load(write(folder, text)).of(Definition)
    definitions = [item for item in definitions if item.label.startswith(("IM:r_", "IM:E_cm"))]
    latex = [Latex().doprint(item.as_displayed(item.expression)) for item in definitions]
    sources = [inspect.getsource(getattr(toy.calculations, item.function)) for item in definitions]
    code = ["".join(source.partition("return")[2].split()) for source in sources]
    return toy, latex, code


def test_a_formula_is_printed_as_it_was_written(tmp_path):
    _, latex, code = printed(tmp_path, spec_text(formula for formula, _, _ in FORMULAS))
    assert list(zip(latex, code, strict=True)) == [(tex, source) for _, tex, source in FORMULAS]


def test_a_number_keeps_its_unit_beside_it(tmp_path):
    toy, (latex,), (code,) = printed(
        tmp_path,
        """
        MPa = unit("MPa")
        f = model.input("f", "MPa", name="strength", typical=30)
        E_cm = 22 * ((f + 8 * MPa) / (10 * MPa)) ** 0.3 * unit("GPa")
        model.instance_model("E_cm", E_cm, "GPa", name="modulus")
        """,
    )
    assert re.findall(r"[0-9.]+", latex) == ["22", "8", "10", "0.3"]
    assert code == "22*1e9*((f+8*1e6)/(10*1e6))**0.3"
    assert toy.solve(a=1, T=1, f=30).E_cm == pytest.approx(22 * 3.8**0.3)


def test_a_formula_as_written_keeps_its_digits_too(tmp_path):
    formulas = [
        "((w - L) - (x - y)) / log((w - L) / (x - y))",
        "3 * 2 * exp(d) - 3 * 2",
        "0.85 * (1 - sqrt(1 - 2 * d / 0.85))",
    ]
    toy, _, _ = printed(tmp_path, spec_text(formulas))
    result = toy.solve(a=1, T=1, E=1, I=1, w=439.3, L=336.7, x=399.2, y=296.6, d=1e-20)
    assert [result.r_0, result.r_1, result.r_2] == pytest.approx(
        [102.6, 6e-20, 1e-20], rel=1e-12, abs=0
    )


def random_formula(draw, numbers, depth):
    """Return the source of a positive value. Each number is taken from `numbers`, and used once."""
    if depth == 0:
        return draw.choice(["x", "y", "L", numbers.pop(), numbers.pop()])
    left, right = (random_formula(draw, numbers, draw.randrange(depth)) for _ in range(2))
    shapes = ["({} * {})", "({} / {})"] * 3 + ["({} + {})", "(sqrt({}) / {})", "(({}) ** 2 * {})"]
    shapes += ["(Abs(-{}) * {})", "({} - (-{}))", "(({}) ** -1 / {})"]
    return draw.choice(shapes).format(left, right)


def random_formulas(count):
    draw = random.Random(0)
    formulas = []
    while len(formulas) < count:
        numbers = [*map(str, range(3, 40)), *(f"{tenths / 10}" for tenths in range(11, 40, 2))]
        formula = random_formula(draw, draw.sample(numbers, len(numbers)), depth=4)
        formulas.append(f"({formula} + w)")
    return formulas


def test_any_formula_multiplies_out_as_it_is_displayed(tmp_path, monkeypatch):
    monkeypatch.setattr(plots, "render", lambda *_: b"")
    formulas = random_formulas(40)
    with build(write(tmp_path, spec_text(formulas))) as built:
        output.write(tmp_path / "out", output.read(built.folder) | steps.render(built))
    program = import_afresh(tmp_path / "out")._program.PROGRAM
    case = CASE | {"a": 1, "T": 1}
    lines = report_lines(report.render(v1.solve(program, case), case, "si"))
    assert len(lines) >= len(formulas)
    assert [line for line in lines if not gives(line.numbers, line.results[0], 1.5e-4)] == []


def test_any_formula_keeps_its_value_and_each_of_its_numbers(tmp_path):
    formulas = random_formulas(60)
    toy, latex, code = printed(tmp_path, spec_text(formulas))
    result = toy.solve(a=1, T=1, **CASE)

    for number, formula in enumerate(formulas):
        expected = eval(formula, {"sqrt": math.sqrt, "Abs": abs}, CASE)
        assert getattr(result, f"r_{number}") == pytest.approx(expected, rel=1e-12), formula
        typed, in_latex, in_code = (
            set(re.findall(r"[0-9]+(?:\.[0-9]+)?", text)) - {"1", "2"}
            for text in (formula, latex[number], code[number])
        )
        assert typed == in_latex == in_code, formula


def test_a_decimal_that_was_merged_elsewhere_gets_a_warning_that_a_constant_ends(tmp_path):
    text = INPUTS + 'model.instance_model("r", ((x / y) ** 0.3).subs(y, Y), name="r")\n'
    ((_, warning),) = warned(tmp_path, text.replace("Y)", "10)"))
    assert "0.50118723" in warning
    assert warned(tmp_path, text.replace("Y)", 'model.constant("c", 10, name="c"))')) == []
