"""Slope stability: how near the search comes to known answers, and how well its seeds agree."""

import json
import os
import sys
from pathlib import Path

import numpy as np
from harness import Row, at_most

from slopestability import solve

sys.path.append(str(Path(__file__).parents[1]))
from slopes import KNOWN, NARROW_LOADS, random_slope, solve_at_length

SEEDS = range(5)


def run():
    folder = os.environ.get("TRACESPEC_REFERENCE")
    if folder:
        yield from benchmarks(read_cases(folder, "benchmarks.json"))
        cases = read_cases(folder, "cases.json")
        searches = {case["name"]: (case["problem"], case["FS"]) for case in cases}
    else:
        searches = KNOWN
    yield from known_minima(searches)
    yield from narrow_loads()
    yield from random_slopes()


def read_cases(folder, name):
    return json.loads((Path(folder) / "slopestability" / name).read_text("utf-8"))


def on_each_seed(problem):
    return np.array([solve(**problem, seed=seed).FS for seed in SEEDS])


def spread(factors):
    """How far the greatest is above the least, in per cent."""
    return 100 * (factors.max() / factors.min() - 1)


def benchmarks(cases):
    factors = {case["name"]: on_each_seed(case["problem"]) for case in cases}
    missed, errors = [], []
    for case in cases:
        low, high = case["accept"]
        if not low <= factors[case["name"]].min() <= factors[case["name"]].max() <= high:
            missed.append(case["name"])
        errors += list(100 * (factors[case["name"]] / case["FS"] - 1))
    measured = f"{len(missed)} {missed} (errors from {min(errors):+.2f} to {max(errors):+.2f} %)"
    yield Row(f"{len(cases)} benchmarks on five seeds, out of range", measured, "0", not missed)
    widest, name = max((spread(values), name) for name, values in factors.items())
    yield at_most("the same, widest spread of the seeds", widest, 1.5, "%", f"({name})")


def known_minima(searches):
    excess = {
        name: 100 * (on_each_seed(problem).max() / best - 1)
        for name, (problem, best) in searches.items()
        if "surface" not in problem
    }
    worst = max(excess, key=excess.get)
    work = f"{len(excess)} known searches on five seeds, worst excess"
    yield at_most(work, excess[worst], 1, "%", f"({worst})")


def narrow_loads():
    for name, problem in NARROW_LOADS.items():
        yield at_most(f"500 kPa on 0.6 m {name}, spread", spread(on_each_seed(problem)), 1.5, "%")


def random_slopes(count=12):
    """None of these slopes was used in choosing the search's settings."""
    slopes = [random_slope(number) for number in range(200, 200 + count)]
    excess = [100 * (solve(**each).FS / solve_at_length(**each).FS - 1) for each in slopes]
    measured = f"{max(excess):.2f} % (median {np.median(excess):.2f} %)"
    work = f"{count} random slopes beside a search 20 times as long, worst excess"
    yield Row(work, measured, "<= 1 %", max(excess) <= 1)
