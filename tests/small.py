"""Small specs for tests, written to a temporary folder."""

import shutil
from pathlib import Path
from textwrap import dedent

from tracespec import output, package
from tracespec.checks import check, warnings
from tracespec.findings import SpecError
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.pipeline import build
from tracespec.plan.lower import lower

ROOT = Path(__file__).parents[1]
HEAD = """\
import sympy
from sympy import *
from tracespec.model import *

model = Model("toy", purpose="Test the generator.")
a = model.input("a", "m", name="length", typical=2)
T = model.input("T", "s", name="time", typical=4)
v = model.instance_model("v", a / T, "m/s", name="speed")
"""
FIRST = HEAD.count("\n") + 1
"""The line of a spec on which a test's own text starts."""


def write(folder, text, head=HEAD):
    file = folder / "toy.py"
    file.write_text(head + dedent(text).lstrip("\n"), encoding="utf-8")
    return file


def findings(folder, text):
    """Each finding as its line, counted in the test's own text, and its message."""
    try:
        with build(write(folder, text)):
            return []
    except SpecError as error:
        return [(each.place.line - FIRST + 1, each.text) for each in error.findings]


def warned(folder, text):
    """Each warning of a sound spec as its line, counted in the test's own text, and its message."""
    spec = load(write(folder, text))
    check(spec)
    return [(w.place.line - FIRST + 1, f"{w.doubt} {w.remedy}") for w in warnings(spec)]


def generated(folder, text):
    """The package of a spec, without its documents."""
    output.write(folder / "out", package.render(lower(check(load(write(folder, text))).graph)))
    return import_afresh(folder / "out")


def edited(folder, model, *edits):
    """A copy of one of our specs, in which each `(old, new)` is replaced once."""
    copy = folder / model
    shutil.copytree(ROOT / "spec" / model, copy)
    for old, new in edits:
        (file,) = [each for each in copy.rglob("*.py") if old in each.read_text("utf-8")]
        file.write_text(file.read_text("utf-8").replace(old, new, 1), "utf-8")
    return copy
