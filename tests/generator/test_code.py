"""Generated code computes what its spec says."""

import math

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from small import generated

from tracespec.model import Model
from tracespec.package.printer import formula_code
from tracespec.plan.formulas import formula

_model = Model("toy", purpose="Test the printer.")
NAMES = [_model.input(name, name=name, typical=1) for name in "pqr"]
NUMBERS = [
    sympy.Integer(-2),
    sympy.Rational(2, 3),
    sympy.Rational(-1, 4),
    sympy.Float(1.5),
    sympy.pi,
]
POWERS = [-2, -1, 2, 3, sympy.S.Half, -sympy.S.Half, sympy.Rational(3, 2), 1 - NAMES[0], -NAMES[1]]


def code(expression):
    return formula_code(formula(expression))


def _grown(inner):
    pairs = st.tuples(inner, inner)
    return st.one_of(
        pairs.map(lambda pair: pair[0] + pair[1]),
        pairs.map(lambda pair: pair[0] - pair[1]),
        pairs.map(lambda pair: pair[0] * pair[1]),
        pairs.map(lambda pair: pair[0] / (pair[1] ** 2 + 1)),
        pairs.map(lambda pair: sympy.Piecewise((pair[0], NAMES[0] < NAMES[1]), (pair[1], True))),
        pairs.map(lambda pair: pair[0] * (1 - sympy.exp(-sympy.sin(pair[1])))),
        st.builds(lambda x, power: (x**2 + 2) ** power, inner, st.sampled_from(POWERS)),
        inner.map(lambda x: sympy.log(1 / (1 + x**2))),
        inner.map(lambda x: 2 - 2 * sympy.exp(sympy.cos(x))),
        inner.map(sympy.atan),
    )


@settings(derandomize=True, database=None, deadline=None, max_examples=120)
@given(st.recursive(st.sampled_from(NAMES + NUMBERS), _grown, max_leaves=5))
def test_printed_code_has_the_value_of_its_expression(expression):
    values = {"p": 0.7, "q": 1.3, "r": -0.4}
    exact = expression.xreplace({name: sympy.Float(values[name.name], 40) for name in NAMES})
    assert eval(code(expression), {"np": np}, values) == pytest.approx(float(exact), 1e-10, 1e-12)


def test_code_reads_as_its_equation_was_written():
    p, q, r = NAMES
    assert code(r - p) == "r - p"
    assert code(r / (3.7 * p)) == "r / (3.7 * p)"
    assert code(r / (p**2 * q**2)) == "r / (p ** 2 * q ** 2)"
    assert code(r / p ** (q - 1)) == "r / p ** (q - 1)"
    assert code(0.1234567890123456 * p) == "0.1234567890123456 * p"


def test_small_values_keep_their_digits():
    p = NAMES[0]
    for expression in (1 - sympy.exp(-p), sympy.log(1 / (1 - p)), sympy.log(1 + p)):
        assert eval(code(expression), {"np": np, "p": 1e-30}) == pytest.approx(1e-30, abs=0)


def test_units_are_converted_only_at_the_edges(tmp_path):
    toy = generated(
        tmp_path,
        """
        turn = model.input("turn", "deg", name="turn", typical=30)
        gap = model.constant("gap", 5, "mm", name="gap")
        model.instance_model("y", a * sin(turn) + gap + 2 * unit("cm"), "mm", name="rise")
        """,
    )
    assert toy.solve(a=2, T=1, turn=30).y == pytest.approx(1025)
    assert toy.calculations.rise(2.0, math.pi / 6) == pytest.approx(1.025)
    assert toy.constants.gap == 0.005


@pytest.mark.parametrize(("size", "unit"), [(9, "mm"), (2.16, "mm"), (35, "%"), (33, "deg")])
def test_an_input_typed_as_its_limit_is_on_it(tmp_path, size, unit):
    toy = generated(
        tmp_path,
        f"""
        u = model.input("u", "{unit}", name="size", typical={size})
        most = model.constant("most", {size}, "{unit}", name="limit")
        model.instance_model("y", Eq(u, most) & Eq(u, {size} * unit("{unit}")), name="on it")
        """,
    )
    assert toy.solve(a=1, T=1, u=size).y


def test_an_unused_branch_gives_no_warning_and_a_missing_one_no_answer(tmp_path):
    toy = generated(
        tmp_path,
        """
        u = a / unit("m")
        model.instance_model("y", Piecewise((1, Eq(u, 0)), (sin(u) / u, u > 0)), name="sinc")
        """,
    )
    assert toy.calculations.sinc(np.array([0.0, 1.0])).tolist() == [1, math.sin(1)]
    with pytest.raises(toy.ValidityError, match="y, is not defined"):
        toy.solve(a=-1, T=1)


def test_integer_arrays_do_not_overflow_in_powers(tmp_path):
    toy = generated(tmp_path, 'model.instance_model("y", a**4, "m^4", name="fourth")')
    assert toy.calculations.fourth(np.array([100_000])) == [1e20]


def test_conditions_combine(tmp_path):
    toy = generated(
        tmp_path,
        """
        g = model.input("g", name="grade", options=["A", "B", "C"], typical="A")
        fast = model.instance_model("fast", v > unit("m/s"), name="fast")
        model.instance_model("y", Implies(fast, chosen(g, "A", "C")) & (a > 0), name="allowed")
        model.instance_model("z", Equivalent(fast, chosen(g, "B")), name="matched")
        """,
    )
    result = toy.solve(a=[3, 3, 1, -1], T=2, g=["A", "B", "B", "C"])
    assert result.y.tolist() == [True, False, True, False]
    assert result.z.tolist() == [False, True, False, True]


def test_a_limit_on_an_output_leaves_that_case_without_an_answer(tmp_path):
    toy = generated(
        tmp_path, 'model.constrain(v, software=v <= 3 * unit("m/s"), advice="Take over {T}.")'
    )
    with pytest.raises(toy.ValidityError, match=r"v <= 3 m/s, but v = 4 m/s. Take over 2 s"):
        toy.solve(a=8, T=2)
    result = toy.solve(a=[8, 6], T=2)
    assert np.isnan(result.v).tolist() == [True, False]


def test_a_limit_on_a_derived_value_allows_for_rounding(tmp_path):
    toy = generated(
        tmp_path,
        """
        r = model.data_definition("r", a / T * unit("s/m"), name="ratio")
        model.constrain(r, software=[r <= 5, r > 2])
        """,
    )
    assert 2.35 / 0.47 > 5
    assert 5 - 1e-14 < toy.solve(a=2.35, T=0.47).r <= 5
    for a, T in ((4, 2), ([3, 2], 1), (5.0000001, 1)):
        with pytest.raises(toy.InputError, match="out of range"):
            toy.solve(a=a, T=T)


def test_a_count_of_zero_in_a_divisor_has_no_answer(tmp_path):
    toy = generated(
        tmp_path,
        """
        n = model.input("n", name="count", kind="count", typical=1)
        model.instance_model("y", 1 / n, name="share")
        """,
    )
    with pytest.raises(toy.ValidityError, match="divide by zero"):
        toy.solve(a=1, T=1, n=0)


def test_indexed_quantities_sums_and_recurrences(tmp_path):
    toy = generated(
        tmp_path,
        """
        n = model.input("n", name="count", kind="count", typical=3)
        i = model.index("i", n, name="step")
        model.constrain(n, between(2, n, 9))
        marks = model.span(i, 0, n, name="mark")
        x = model.data_definition("x", a * i**2, "m", name="mark", over=marks)
        b = model.instance_model("b", x - x[i - 1], "m", name="stride")
        model.instance_model("bend", b[i + 1] - b, "m", name="bend")
        model.instance_model("total", sum_over(i, b) - x[n] + b[1], "m", name="total")
        model.instance_model("ratio", product_over(i, b / a), name="ratio")
        model.instance_model("most", max_over(i, b) - min_over(i, x), "m", name="most")
        s = model.symbol("s", "m", name="forward", over=marks)
        model.instance_model(s, 2 * s[i - 1] + b, start=a)
        r = model.symbol("r", name="backward", over=i)
        model.instance_model(r, r[i + 1] * b / a, start=1)
        c = model.symbol("c", name="growth", over=marks)
        model.instance_model(c, 3 * c[i - 1], start=1)
        """,
    )
    one = toy.solve(a=2, T=1, n=3)
    assert one.x.tolist() == [0, 2, 8, 18]
    assert one.b.tolist() == [2, 6, 10]
    assert one.bend.tolist() == [4, 4]
    assert (one.total, one.ratio, one.most) == (2, 15, 10)
    assert one.s == pytest.approx([2, 6, 18, 46])
    assert one.r == pytest.approx([3, 3, 1])
    assert one.c == pytest.approx([1, 3, 9, 27])
    many = toy.solve(a=[2, 1, 4], T=1, n=3)
    assert many.s == pytest.approx(np.outer([1, 0.5, 2], one.s))


def test_a_list_of_records_and_a_second_index(tmp_path):
    toy = generated(
        tmp_path,
        """
        bags = model.input("bags", name="bags", kind="records", optional=True)
        mass = model.input("mass", "g", name="mass", of=bags)
        model.input("tag", name="tag", of=bags, optional=True)
        n = model.input("n", name="count", kind="count", typical=3)
        i = model.index("i", n, name="step")
        model.constrain(n, between(2, n, 9))
        share = model.data_definition("share", mass * i * a, "kg*m", name="share")
        model.instance_model("by_step", sum_over(bags, share), "g*m", name="by step")
        model.instance_model("by_bag", sum_over(i, share), "g*m", name="by bag")
        model.constrain(mass, physical=mass > 0)
        """,
    )
    result = toy.solve(a=[1, 2], T=1, n=3, bags=[{"mass": 1}, {"mass": "0.01 kg"}])
    assert result.by_step == pytest.approx(np.array([[11, 22, 33], [22, 44, 66]]))
    assert result.by_bag == pytest.approx(np.array([[6, 60], [12, 120]]))
    assert toy.solve(a=1, T=1, n=2).by_step.tolist() == [0, 0]
    assert toy.solve(a=[1, 2], T=1, n=2).by_bag.shape == (2, 0)
    with pytest.raises(toy.InputError, match="bags, entry 2: mass = -1 g"):
        toy.solve(a=1, T=1, n=2, bags=[{"mass": 1}, {"mass": -1}])


def test_simultaneous_equations(tmp_path):
    toy = generated(
        tmp_path,
        """
        p = model.symbol("p", name="root")
        q = model.data_definition("q", cos(p) * a / unit("m"), name="image")
        model.instance_model(p, q)
        model.simultaneous("fixed", {p: 1}, name="fixed point", failure="It {{never}} settles.")
        """,
    )
    result = toy.solve(a=[1, 0.5, 2], T=1)
    assert result.p[:2] == pytest.approx([0.7390851332, 0.4501836113], abs=1e-9)
    assert result.error.tolist() == ["", "", "It {never} settles."]


def test_an_iteration_is_as_exact_for_a_tiny_unknown(tmp_path):
    toy = generated(
        tmp_path,
        """
        z = model.symbol("z", "m", name="root")
        model.instance_model(z, a * exp(-z / a))
        model.simultaneous("fixed", {z: a}, name="fixed point")
        """,
    )
    sizes = np.array([1e-14, 1, 1e14])
    assert toy.solve(a=sizes, T=1).z / sizes == pytest.approx(0.5671432904, rel=1e-9)


def test_rounding_in_units_does_not_move_a_whole_number(tmp_path):
    toy = generated(
        tmp_path,
        """
        b = model.input("b", "in", name="pitch", typical=12)
        n = model.input("n", name="count", kind="count", typical=32)
        model.instance_model("up", ceiling(a / b), name="up")
        model.instance_model("down", floor(a / b), name="down")
        model.instance_model("many", 2 ** (2 * n), name="many")
        """,
    )
    result = toy.solve(a=[*(f"{feet} ft" for feet in range(1, 40)), "3.001 ft"], b=12, T=1, n=40)
    assert result.up.tolist() == [*range(1, 40), 4]
    assert result.down.tolist() == [*range(1, 40), 3]
    assert result.many[0] == 2.0**80


def test_a_running_total_over_records(tmp_path):
    toy = generated(
        tmp_path,
        """
        floors = model.input("floors", name="floors", kind="records", typical=[{"F": 1}, {"F": 2}])
        F = model.input("F", "kN", name="force", of=floors)
        j = index_of(floors)
        V = model.symbol("V", "kN", name="shear", over=model.span(j, 0, count(floors)))
        model.instance_model(V, V[j - 1] + F, start=0)
        model.instance_model("second", F[2], "kN", name="second force")
        """,
    )
    assert toy.solve(a=1, T=1, floors=[{"F": 1}, {"F": 2}, {"F": 4}]).V.tolist() == [0, 1, 3, 7]
    with pytest.raises(toy.ValidityError, match="too short"):
        toy.solve(a=1, T=1, floors=[{"F": 1}])


def test_text_in_a_spec_stays_text_in_the_code(tmp_path):
    nasty = 'a """ \\N{{x}} \\ \' <b>&amp;\x00 #"'
    toy = generated(
        tmp_path,
        f"""
        text = {nasty!r}
        u = model.input("u", name=text, options=[text, "B"], typical=text)
        model.instance_model("y", table(u, {{text: 1, "B": 2}}), name="y " + text, note=text)
        model.note("said", v > 0, text)
        model.verdict(v > 0, message=text, otherwise=text)
        """,
    )
    result = toy.solve(a=1, T=1, u=nasty)
    plain = nasty.replace("{{x}}", "{x}")
    assert (result.y, result.message, result.notes) == (1, nasty, (plain,))
    assert plain in toy.calculations.y_a_n_x_b_amp.__doc__


def test_a_condition_that_is_repeated_along_an_index_stays_a_condition(tmp_path):
    toy = generated(
        tmp_path,
        """
        n = model.input("n", name="count", kind="count", default=2)
        model.constrain(n, between(1, n, 9))
        i = model.index("i", n, name="part")
        moves = model.instance_model("moves", v > 0, name="moves")
        model.instance_model("slow", (v > 0) & (v * T < 2 * a), name="slow", over=i)
        model.instance_model("still", ~moves, name="still", over=i)
        """,
    )
    assert toy.calculations.still(True, 2).tolist() == [[False], [False]]
    assert toy.calculations.still(True, 2).dtype == bool
    assert toy.solve(a=[1, -1], T=1).slow.tolist() == [[True, True], [False, False]]


def test_a_rule_shows_a_constant_in_brackets_where_its_unit_would_mislead(tmp_path):
    toy = generated(
        tmp_path,
        """
        L = model.constant("L", 3, "m", name="side")
        model.constrain(a, [a**2 <= L**2, a / L <= 1])
        """,
    )
    with pytest.raises(toy.InputError, match=r"satisfy a\^2 <= \(3 m\)\^2\."):
        toy.solve(a=4, T=1)
    assert toy._program.PROGRAM.constraints[1].rule == "a/(3 m) <= 1"


def test_rules_whose_labels_are_spelt_alike_keep_their_own_functions(tmp_path):
    toy = generated(
        tmp_path,
        """
        model.note("is-long", a > 5 * unit("m"), "It is long.")
        model.note("is_long", T > 5 * unit("s"), "It takes long.")
        """,
    )
    assert toy.solve(a=9, T=1).notes == ("It is long.",)
    assert toy.solve(a=1, T=9).notes == ("It takes long.",)


def test_a_constraint_may_be_on_a_whole_list(tmp_path):
    toy = generated(
        tmp_path,
        """
        parts = model.input("parts", name="parts", kind="records", typical=[{"size": 1}])
        size = model.input("size", "m", name="size", of=parts)
        model.constrain(parts, sum_over(parts, size) <= a)
        model.instance_model("total", sum_over(parts, size), "m", name="total")
        """,
    )
    parts = [{"size": 1}, {"size": 2}]
    assert toy.solve(a=3, T=1, parts=parts).total == 3
    with pytest.raises(toy.InputError, match=r"^index 1: parts is out of range.* where a = 2 m"):
        toy.solve(a=[3, 2], T=1, parts=parts)
