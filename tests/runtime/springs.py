"""A small spec with words, absent values, coupled recurrences and text, and its package."""

import html
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from runtime.command import run

from tracespec import output, pipeline
from tracespec.model.importing import import_afresh

SPEC = """\
from sympy import *
from tracespec.model import *

m = Model("springs", purpose="Classify a spring.")
k = m.input("k", name="stiffness", typical=2)
m.constrain(k, physical=k > 0)
n = m.input("n", name="steps", kind="count", default=4)
m.constrain(n, software=between(1, n, 50))
mark = m.input("mark", name="mark", kind="text", optional=True)
parts = m.input("parts", name="parts", kind="records", optional=True)
m.input("name", name="part's name", kind="text", optional=True, of=parts)
mass = m.input("mass", "kg", name="mass", example=3, of=parts)
wear = m.input("wear", "mm", name="wear", optional=True, of=parts)
m.constrain(wear, physical=wear > 0)
m.instance_model("total", sum_over(parts, mass), "kg", name="total mass")

i = m.index("i", n, name="step")
x, v, a = (m.symbol(s, name=f"{s} value", over=m.span(i, 0, n)) for s in "xva")
m.data_definition(a, -k * x**3 / 100)
m.instance_model(v, v[i - 1] + a[i - 1] / 10, start=0)
m.instance_model(x, x[i - 1] + v / 10, start=1)

regimes = word({"soft": k < 1, "stiff": k > 5}, otherwise="medium")
regime = m.instance_model("regime", regimes, name="regime")
y = m.symbol("y", name="root")
m.data_definition(y, k * cos(y), arguments={k: "K"})
tried, needed = ~chosen(regime, "stiff"), chosen(regime, "soft")
m.simultaneous("it", {y: 0}, name="root finding", only_if=tried, needed_if=needed)
factors = table(regime, {"soft": 11, "stiff": 22, "medium": 33})
factor = m.instance_model("f", factors, name="factor")
z = m.instance_model("z", Piecewise((y, has_value(y) & (y > 0)), (factor, True)), name="pick")
w = m.instance_model("w", 2 * k, name="double", only_if=k > 3)
trace = m.instance_model("trace", w * x, name="scaled trace")
m.plot(trace, x)
work = m.symbol("work", name="running work", over=m.span(i, 0, n))
m.instance_model(work, work[i - 1] + trace, start=0)
powers = Add(*(x**power * (v[i - 1] + a + k) for power in range(1, 9)))
m.instance_model("series", k - sum_over(i, powers), name="long series")
m.constrain(z, physical=(k < 50) | (z < w / 100))
m.note("all", k > 0, "It is {regime}, and the double is {w}.")
m.note("none", ~has_value(y), "There is no root.")

slender = Or(*((k > low) & (z < 100 * low) & (factor > low + 5) for low in range(20, 24)))
m.instance_model("is_slender", slender, name="slenderness")
shapes = word({"slender": slender, "plain": has_value(y)}, otherwise="squat")
shape = m.instance_model("shape", shapes, name="shape")
m.instance_model("rare", 3 * k, name="rare value", only_if=slender)
m.verdict(z > 20, message="Enough.", otherwise="Too little.")
m.findable(k, low=1, high=10, step=1)
m.report(outputs=[regime, y, factor, z, w, x, trace, shape])
"""
_FOLDER = TemporaryDirectory()


@cache
def package():
    """The generated package, with its documents. It is made once for all the tests."""
    folder = Path(_FOLDER.name)
    (folder / "spec.py").write_text(SPEC, encoding="utf-8")
    has_typst = find_spec("typst") is not None
    output.write(folder / "springs", pipeline.generate(folder / "spec.py", pdf=has_typst)[1])
    return import_afresh(folder / "springs")


def command(*words):
    return run(*words, program=package().Result._program)


def words_of(page):
    """The text of a report or a document, without its markup."""
    text = html.unescape(re.sub(r"<[^>]*>", "", page.partition("<body")[2]))
    return " ".join(text.split())
