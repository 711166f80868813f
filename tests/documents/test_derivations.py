"""A step that follows is shown to, and one that can be refuted never passes."""

import pytest
from sympy import Abs, Eq, Sum, cos, exp, log, sin, sqrt

from tracespec.checks import derivations
from tracespec.model import Model, at, step, unit
from tracespec.model.forms.recurrence import link_recurrences

m = Model("steps", purpose="Try derivations.")
a, b, c = (m.symbol(name, name=name) for name in "abc")
p = m.input("p", name="a positive number", typical=1)
m.constrain(p, p > 0)
three = m.constant("three", 3, name="three")
x = m.coordinate("x", p, "", name="position")
f, g, h = (m.symbol(name, name=name, over=x) for name in "fgh")
n = m.symbol("n", name="count", kind="count")
i = m.index("i", n, name="entry")
u, v = (m.symbol(name, name=name, over=m.span(i, 0, n)) for name in "uv")
w = m.symbol("w", name="w", over=i)
law = m.theoretical_model("law", [Eq(f.diff(x), g), Eq(g.diff(x), -h)], name="law")
double = m.data_definition("double", 2 * a, name="double")
total = m.symbol("total", name="running total", over=m.span(i, 0, n))
m.data_definition(total, total[i - 1] + w, start=0)
note = m.assumption("words", "Only words.")
item = m.theoretical_model("tried", Eq(a, b), name="tried")
assert not list(link_recurrences(m._spec))  # as loading a spec does


def findings(equation, given):
    item.derivation = (step("So", equation, given),)
    return [finding.text for finding in derivations.findings(m._spec)]


@pytest.mark.parametrize(
    ("equation", "given"),
    [
        (Eq(sin(a) ** 2, 1 - cos(a) ** 2), []),
        (Eq(b, a / c), [Eq(a, b * c)]),
        (Eq(a, b), [Eq(p * a, p * b)]),
        (Eq(a, 1 - exp(-b)), [Eq(b, log(1 / (1 - a)))]),
        (Eq(b, log(a / p)), [Eq(a, p * exp(b))]),
        (Eq(a, (b + c) / 2), [Eq(a - b, c - a)]),
        (Eq(a**2 * c, b**2 * c), [Eq(a**2, b**2)]),
        (Eq(double + a, three * a), [double, three]),
        (Eq(a, 0.3 * b), [Eq(a, 0.1 * b + c), Eq(c, 0.2 * b)]),
        (Eq(a, b * unit("m")), [Eq(a, 1000 * b * unit("mm"))]),
        (Eq(f.diff(x, 2), -h), law),
        (Eq(f.diff(x, 3), -h.diff(x)), law),
        (Eq(u - u[i - 1], a * (v - v[i - 1])), [Eq(u, a * v)]),
        (Eq(u[n], a * v[n]), [Eq(u, a * v)]),
        (Eq(total[1], w[1]), total),
        (Eq(a, Sum(u, (i, 1, n)) / Sum(v, (i, 1, n))), [Eq(Sum(a * v - u, (i, 1, n)), 0)]),
        (p * a > p * b, [a > b]),
        (a >= b, [Eq(a, b + c**2)]),
    ],
    ids=str,
)
def test_a_step_that_follows_passes(equation, given):
    assert findings(equation, given) == []


@pytest.mark.parametrize(
    ("equation", "given"),
    [
        (Eq(a, b), []),
        (Eq(b, a * c), [Eq(a, b * c)]),
        (Eq(a, b), [Eq(c * a, c * b)]),
        (Eq(a, 0), [Eq(a * b, 0)]),
        (Eq(a, b), [Eq(a**2, b**2)]),
        (Eq(a, sqrt(b)), [Eq(a**2, b)]),
        (Eq(a, b), [Eq(Abs(a), b)]),
        (Eq(a, b), [Eq(sin(a), sin(b))]),
        (Eq(a, b * (1 + 1e-12)), [Eq(a, b)]),
        (Eq(a, b * unit("m")), [Eq(a, b * unit("mm"))]),
        (Eq(f.diff(x, 2), h), law),
        (Eq(f, g), [Eq(f.diff(x), g.diff(x))]),
        (Eq(f, 0), [Eq(at(f, 0), 0)]),
        (Eq(u, v[i - 1]), [Eq(u, v)]),
        (Eq(u, 0), [Eq(u[n], 0)]),
        (Eq(u, v), [Eq(u, w), Eq(w, v)]),  # w has no element 0
        (Eq(u[0], v[0]), [Eq(u, w), Eq(w, v)]),
        (Eq(u, v), [Eq(Sum(u, (i, 1, n)), Sum(v, (i, 1, n)))]),
        (c * a > c * b, [a > b]),
        (a > b, [a >= b]),
        (a < b, [a > b]),
    ],
    ids=str,
)
def test_a_step_that_can_be_refuted_is_a_finding(equation, given):
    (finding,) = findings(equation, given)
    assert finding.startswith("Step 1 of the derivation of TM:tried")
    assert "is not shown to follow" in finding


def test_nothing_is_proved_from_a_contradiction():
    assert "contradict" in findings(Eq(a, b), [Eq(c, 1), Eq(c, 2)])[0]
    assert "contradict" in findings(Eq(a, b), [Eq(p, 0)])[0]


def test_what_cannot_be_checked_says_so():
    assert "A:words, which states no equation" in findings(Eq(a, b), note)[0]
    assert "only equations and inequalities" in findings((a > b) | (a > c), [])[0]


def test_a_step_without_given_is_left_alone():
    assert findings(Eq(a, b), None) == []


def test_a_symbol_stands_for_a_definition_that_comes_after_the_step():
    later = m.symbol("later", name="later")
    item.derivation = (step("So", Eq(later / 3, a), [later]),)
    m.data_definition(later, 3 * a)
    assert [*derivations.findings(m._spec)] == []
