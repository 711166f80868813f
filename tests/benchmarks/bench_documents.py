"""How long generating takes, and how its cost grows with the model."""

import tempfile
from pathlib import Path

from harness import at_most, python, seconds
from sympy.core.cache import clear_cache

from tracespec import output, pipeline
from tracespec.notation import mathml

GLASSBR = Path(__file__).parents[2] / "spec" / "glassbr"
SYNTHETIC = """\
from sympy import sqrt
from tracespec.model import Model

model = Model("synthetic", purpose="Be large.")
goal = model.goal("last", "Find the last value.")
values = [model.input(f"x_{{k}}", "m", name=f"input {{k}}", typical=k + 1) for k in range(3)]
for k in range({count} // 10):
    assumed = model.assumption(f"a{{k}}", "It holds for {{x_0}}.")
    for j in range(7):
        near, before, far = values[-1], values[-2], values[-3 - (5 * j + k) % (len(values) - 2)]
        define = model.instance_model if j % 2 else model.data_definition
        name, mean = f"value {{k}} {{j}}", (near + sqrt(before * far)) / 2
        values.append(define(f"v_{{k}}_{{j}}", mean, "m", name=name, assumes=assumed))
    model.requirement(f"r{{k}}", "Show it.", by=values[-1])
    model.ensures(f"p{{k}}", values[-1] > 0)
model.instance_model("last", 2 * values[-1], "m", name="last value", meets=goal)
"""
PEAK = """\
import sys, tracemalloc
tracemalloc.start()
from tracespec.cli import main
main(sys.argv[1:])
print(tracemalloc.get_traced_memory()[1] / 1e6)
"""


def synthetic(folder, count):
    """The arguments that generate a model of so many items."""
    file = folder / f"synthetic{count}.py"
    file.write_text(SYNTHETIC.format(count=count), encoding="utf-8")
    return "generate", str(file), "--out", str(folder / str(count))


def again(arguments):
    """The same work without the start of Python and its imports."""

    def generate():
        clear_cache()
        mathml.tree.cache_clear()
        pipeline.generate(Path(arguments[1]))

    return generate


def run():
    with tempfile.TemporaryDirectory() as temporary:
        command = python("-m", "tracespec", "generate", str(GLASSBR), "--out", temporary)
        ours, theirs = seconds(command, python("-c", "import sympy"), repeat=3)
        yield at_most(
            "generate glassbr / import sympy", ours / theirs, 20, detail=f"({ours:.1f} s)"
        )

        models = [synthetic(Path(temporary), count) for count in (50, 500)]
        few, many = seconds(*(python("-m", "tracespec", *each) for each in models), repeat=2)
        small, large = (sum(map(len, output.read(Path(each[-1])).values())) for each in models)
        said = f"({few:.1f} s, {many:.1f} s)"
        yield at_most(
            "time, 500 items / 50, against output", many / few, large / small, detail=said
        )
        least = synthetic(Path(temporary), 10)
        python("-m", "tracespec", *least)()
        fixed = sum(map(len, output.read(Path(least[-1])).values()))
        base, few, many = seconds(*map(again, [least, *models]), repeat=5)
        growth = (large - fixed) / (small - fixed)
        yield at_most("the same, each net of a model of 10", (many - base) / (few - base), growth)
        few, many = (float(python("-c", PEAK, *each)().stdout.split()[-1]) for each in models)
        said = f"({few:.0f} MB, {many:.0f} MB)"
        yield at_most(
            "memory, 500 items / 50, against output", many / few, large / small, detail=said
        )
