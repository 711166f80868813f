"""The result of Python's own `==`, `in`, `and`, `or` or `not` must not reach an equation."""

import pytest
from small import findings, generated

HEAD = """\
b = model.input("b", "m", name="width", typical=1)
g = model.input("g", name="grade", options=["A", "B"], typical="B")
model.instance_model("n", table(g, {"A": 1, "B": 2}) * b, "m", name="rank")
define = model.data_definition
def same(left, right): return left == right
def area(when): return define("f", Piecewise((2 * a, when), (a, True)), "m", name="f")
"""
OWN_LINE, LINE_OF_SAME = 7, 5


@pytest.mark.parametrize(
    ("text", "line", "source"),
    [
        ('strong = g == "A"\narea(strong)', OWN_LINE, "g == 'A'"),
        ('area(g != "A")', OWN_LINE, "g != 'A'"),
        ('area(g in ("A", "B"))', OWN_LINE, "g in ('A', 'B')"),
        ('define("square", a == b, name="is square")', OWN_LINE, "a == b"),
        ('define("f", 2 * a if g == "A" else a, "m", name="f")', OWN_LINE, "g == 'A'"),
        ('define("f", 2 * a if a == 2 * b else a, "m", name="f")', OWN_LINE, "a == 2 * b"),
        ('for k in ["A"]: area(g == k)', OWN_LINE, "g == k"),
        ('w = b\ndefine("f", a if w == 1 else b, "m", name="f")', OWN_LINE + 1, "w == 1"),
        ('d = a - b\ndefine("f", a if d == 0 else b, "m", name="f")', OWN_LINE + 1, "d == 0"),
        ('d = a - b\ndefine("f", [a, b][d == 0], "m", name="f")', OWN_LINE + 1, "d == 0"),
        ("def other(a): pass\nif a == b: pass", OWN_LINE + 1, "a == b"),
        ('define("f", a if between(0, a, b) else b, "m", name="f")', OWN_LINE, "between(0, a, b)"),
        ('match g:\n    case "A": pass', OWN_LINE, "g"),
        (
            "def f(x, y): return x and y\narea(f(between(0, a, b), a > 0))",
            OWN_LINE,
            "x and y",
        ),
        ("area(same(a, b))", LINE_OF_SAME, "left == right"),
        ("area(not same(a, b))", LINE_OF_SAME, "left == right"),
        ("area({1: same(a + b, 2 * b)}[1])", LINE_OF_SAME, "left == right"),
        ("area(same(a, b) | (a > b))", LINE_OF_SAME, "left == right"),
        ("area((a > b) & same(a, b))", LINE_OF_SAME, "left == right"),
        ("area(any(same(a, x) for x in (b, T)))", LINE_OF_SAME, "left == right"),
        ('define("f", same(a, b), name="f")', LINE_OF_SAME, "left == right"),
        ('define("f", (1 + same(a, b)) * a, "m", name="f")', LINE_OF_SAME, "left == right"),
        ('define("f", a * int(same(a, b)), "m", name="f")', LINE_OF_SAME, "left == right"),
        (
            'define("f", table(g, {"A": 1, "B": 2 * same(a, b)}), name="f")',
            LINE_OF_SAME,
            "left == right",
        ),
        ('model.constant("k", 1 + same(a, b), name="k")', LINE_OF_SAME, "left == right"),
        ("both = between(0, a, b) and a > 0\narea(both)", OWN_LINE, "between(0, a, b) and a > 0"),
        ("outside = not between(0, a, b)\narea(outside)", OWN_LINE, "not between(0, a, b)"),
    ],
)
def test_it_is_a_finding_by_any_route(tmp_path, text, line, source):
    ((found_line, message),) = findings(tmp_path, HEAD + text)
    assert found_line == line
    assert message.startswith(f"Python decides `{source}` once")


def test_a_spec_may_ask_which_symbol_it_holds(tmp_path):
    toy = generated(
        tmp_path,
        HEAD
        + """\
assert a != b and g != "A"
if simplify(v * T - a) != 0 and a in (a + b).free_symbols and T not in [a, b]:
    pass
assert [entry for entry in (g, "B", "C") if entry in ("A", g)] == [g]
assert same(a, a) is True and round(float(same(a, b))) == 0
total = 0
for side in (a, b, 0):
    if side == 0:
        continue
    total += 3 * side if side == a else side
    assert sum(side == other for other in (a, b)) == 1
others = [side for side in (a, b) if side not in [a] and not same(side, T)]
def limit(rule=None): return rule or a > 0
model.constrain(a, limit(between(0, a, 9 * b)))
c = model.input("c", name="c", optional=same(a, a), default=1)
model.instance_model("f", total + others[0], "m", name="f")
def factor(side): return 2 if side == a else 1
one = int(len([*filter(lambda x: x == a, [a])]))
model.instance_model("e", float(factor(a)) * one * c, name="e")
""",
    )
    assert toy.solve(a=2, b=5, T=1, g="A").f == 3 * 2 + 5 + 5


def test_it_is_found_in_a_file_from_outside_the_spec(tmp_path, monkeypatch):
    (tmp_path / "shared_rules.py").write_text(
        "from sympy import Piecewise\n"
        "def declare(model, a, T):\n"
        "    model.instance_model('f', Piecewise((1, a == T), (2, True)), name='f')\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    ((_, message),) = findings(tmp_path, "import shared_rules\nshared_rules.declare(model, a, T)")
    assert message.startswith("Python decides `a == T` once")
