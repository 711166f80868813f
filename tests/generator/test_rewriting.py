"""Generated code keeps the digits that a formula would lose as it is written."""

import mpmath
import numpy as np
import pytest
import sympy
from small import generated

from tracespec.runtime import v1
from tracespec.runtime.v1 import Bounded

NEXT = float(np.nextafter(102.6, 200))
FORMULAS = {
    "(p - q) / log(p / q)": [(102.6, NEXT), (1e-200, 3.0), (3.0, 1e-200), (-2.0, -2.000001)],
    "(p - q) / (log(p) - log(q))": [(102.6, NEXT), (1e-200, 1e200), (1e100, 3e100)],
    "3 * log(p, 10) - 3 * log(q, 10)": [(102.6, NEXT)],
    "(2 * p - q) / log(2 * p / q, 2)": [(51.3, NEXT)],
    "(p / q - 1) / log(p / q)": [(102.6, NEXT)],
    "log((p + q) / p)": [(3.0, 1e-20), (3.0, -2.9999999)],
    "q - q * cos(p)": [(1e-9, 3.0), (3.0, 1.0)],
    "p + q * cos(pi)": [(3.0, 1.0)],
    "1.0 - cos(p)": [(1e-9, 0.0)],
    "cosh(p) - 1": [(1e-9, 0.0), (-700.0, 0.0)],
    "sqrt(1 + p) - 1": [(1e-20, 0.0), (-1.0, 0.0), (1e300, 0.0)],
    "0.85 * (1 - sqrt(1 - p * q))": [(1e-10, 1e-10)],
    "((1 + p) ** q - 1) / p": [(1e-18, 360.0), (1e-12, 1e13), (-3.0, 3.0), (0.05, 1e-12)],
    "1 - (1 - p) ** q": [(1e-18, 50.0), (1.0, 50.0), (1.0, 0.0)],
    "1 - (1 + p) ** -q": [(1e-18, 360.0)],
    "exp(p) - exp(q)": [(102.6, NEXT), (1.0, -2000.0), (-2000.0, 1.0)],
    "(exp(-p / 7) - exp(-q / 7)) / (q - p)": [(102.6, NEXT)],
}
EXCHANGER = """
T_1, T_2, T_3, T_4 = (
    model.input(f"T_{k}", "K", name=f"temperature {k}", typical=400 - k**3) for k in range(1, 5)
)
hot, cold = T_1 - T_4, T_2 - T_3
mean = Piecewise((hot, Eq(hot, cold)), ((hot - cold) / log(hot / cold), True))
model.instance_model("LMTD", mean, "K", name="log mean")
"""


@pytest.fixture(scope="module")
def calculations(tmp_path_factory):
    lines = [f'{x} = model.input("{x}", name="{x}", typical=0.{ord(x)})' for x in "pq"]
    for number, formula in enumerate(FORMULAS):
        lines.append(f'model.instance_model("y_{number}", {formula}, name="f{number}")')
    return generated(tmp_path_factory.mktemp("digits"), "\n".join(lines) + EXCHANGER).calculations


@pytest.mark.parametrize(("number", "formula"), list(enumerate(FORMULAS)))
def test_a_formula_is_right_where_it_cancels_and_far_from_there(calculations, number, formula):
    exact = sympy.lambdify(sympy.symbols("p q"), sympy.sympify(formula, rational=True), "mpmath")
    function = getattr(calculations, f"f{number}")
    for p, q in FORMULAS[formula]:
        with mpmath.workprec(400):
            expected = float(exact(mpmath.mpf(p), mpmath.mpf(q)))
        arguments = {"p": p, "q": q} if "q" in formula.replace("sqrt", "") else {"p": p}
        assert function(**arguments) == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_balanced_exchanger_written_in_one_formula(calculations):
    random = np.random.default_rng(0)
    T_4, T_3, gap = (random.integers(100, 4000, 2000) for _ in range(3))
    with np.errstate(all="ignore"):
        mean = calculations.log_mean(
            T_1=(T_4 + gap) / 10, T_2=(T_3 + gap) / 10, T_3=T_3 / 10, T_4=T_4 / 10
        )
    assert mean == pytest.approx(gap / 10, rel=1e-13)


def test_what_was_undefined_stays_so():
    assert np.isnan([v1.log_difference(-2, -2.1), v1.log_ratio(-2, 2), v1.pow1pm1(-2, 0.5)]).all()


@pytest.mark.parametrize(
    ("careful", "plain"),
    [
        (v1.log_ratio, lambda a, b: np.log(a / b)),
        (v1.log_difference, lambda a, b: np.log(a) - np.log(b)),
        (v1.exp_difference, lambda a, b: np.exp(a) - np.exp(b)),
        (v1.pow1pm1, lambda a, b: (1 + a) ** b - 1),
    ],
)
def test_bounds_are_the_plain_ones_and_known_values_beside_them_keep_their_digits(careful, plain):
    known, b = 1e-9, 1.0000001e-9
    a = Bounded(np.array([known, 0.0, known]), np.array([known, 2.0, np.inf]))
    result, expected = careful(a, b), plain(a, b)
    assert result.low[0] == result.high[0] == careful(known, b) != plain(known, b)
    assert result.low[1:].tolist() == expected.low[1:].tolist()
    assert result.high[1:].tolist() == expected.high[1:].tolist()
