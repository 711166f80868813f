"""How long generating takes, and how its cost grows with the model."""

import tempfile
from pathlib import Path

from harness import at_most, peak_megabytes, python, seconds
from sympy.core.cache import clear_cache

from tracespec import pipeline
from tracespec.printers import mathml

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


def generator(folder, count):
    file = folder / f"synthetic{count}.py"
    file.write_text(SYNTHETIC.format(count=count), encoding="utf-8")

    def generate():
        clear_cache()
        mathml.tree.cache_clear()
        return sum(map(len, pipeline.generate(file)[1].values()))

    return generate


def run():
    with tempfile.TemporaryDirectory() as temporary:
        command = python("-m", "tracespec", "generate", str(GLASSBR), "--out", temporary)
        ours, theirs = seconds(command, python("-c", "import sympy"), repeat=3)
        yield at_most(
            "generate glassbr / import sympy", ours / theirs, 20, detail=f"({ours:.1f} s)"
        )

        small, large = (generator(Path(temporary), count) for count in (50, 500))
        growth = large() / small()
        few, many = seconds(small, large, repeat=2)
        said = f"({few:.1f} s, {many:.1f} s)"
        yield at_most("time, 500 items / 50, against the output", many / few, growth, detail=said)
        few, many = peak_megabytes(small), peak_megabytes(large)
        said = f"({few:.1f} MB, {many:.1f} MB)"
        yield at_most("memory, 500 items / 50, against the output", many / few, growth, detail=said)
