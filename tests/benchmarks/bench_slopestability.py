"""Slope stability: speed beside xslope, growth with the vertices, and the search's soundness."""

import json
import os
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from harness import Row, at_least, at_most, peak_megabytes, seconds
from slope_peer import Peer

from slopestability import solve
from tracespec.runtime import v1

sys.path.append(str(Path(__file__).parents[1]))
from slopes import KNOWN, random_slope, solve_at_length, surveyed

SLICES = 50


def run():
    for name, (problem, _) in KNOWN.items():
        yield from beside_xslope(name, problem | {"slices": SLICES})
    yield from growth()
    yield from seeds()
    yield from random_slopes()


def opened(problem):
    """Solve, and give the search's trial, its space and the points of its last two stages."""
    usual, seen, points = v1.minimise, [], []

    def recorded(stage):
        return replace(stage, build=lambda batch: (points.append(batch), stage.build(batch))[1])

    def minimise(trial, space, seed):
        seen.extend([trial, space])
        stages = [*space.stages[:-2], *map(recorded, space.stages[-2:])]
        return usual(trial, replace(space, stages=stages), seed)

    with patch.object(v1, "minimise", minimise):
        return solve(**problem), *seen, np.vstack(points)


def beside_xslope(name, problem):
    peer, theirs = Peer(problem, SLICES), []
    ours, trial, space, points = opened(problem)
    (slow,) = seconds(lambda: theirs.append(peer.search()), repeat=1)
    (fast,) = seconds(lambda: solve(**problem), repeat=3)
    yield at_least(f"{name}, search", slow / fast, 5, detail=f"({fast:.2f} s, xslope {slow:.1f} s)")

    rival, their_trial, their_space, at = opened(problem | {"surface": theirs[0]})
    with np.errstate(all="ignore"):
        _, margins = their_trial(their_space.stages[0].build(at))
    admissible = min(map(np.min, margins)) >= 0
    detail = (
        f"({ours.FS:.4f}, xslope's {'' if admissible else 'in'}admissible surface {rival.FS:.4f})"
    )
    row = at_most(
        f"{name}, minimum above xslope's", 100 * (ours.FS / rival.FS - 1), 0.2, "%", detail
    )
    yield row._replace(met=row.met or not admissible)
    yield at_most(f"{name}, memory", peak_megabytes(lambda: solve(**problem)), 500, "MB")

    with np.errstate(all="ignore"):
        batch = points[np.linspace(0, len(points) - 1, 1000).astype(int)]
        many, one, bare = seconds(
            lambda: trial(space.stages[-1].build(batch)), *peer.solvers(theirs[0]), repeat=15
        )
    detail = f"({1e3 * many:.0f} µs, xslope {1e3 * one:.1f} ms, of which {1e3 * bare:.1f} to solve)"
    yield at_least(f"{name}, slice and solve one in 1,000", 1000 * one / many, 50, detail=detail)


def growth():
    calls = [partial(solve, **surveyed(count)) for count in (200, 2000)]
    few, many = seconds(*calls, repeat=2)
    yield at_most("2,000 vertices beside 200, time", many / few, 10, detail=f"({many:.1f} s)")
    few, many = map(peak_megabytes, calls)
    yield at_most("2,000 vertices beside 200, memory", many / few, 10, detail=f"({many:.0f} MB)")


def seeds():
    """All the reference searches where they are at hand, and else the three that are here."""
    searches = KNOWN
    if folder := os.environ.get("TRACESPEC_REFERENCE"):
        cases = json.loads((Path(folder) / "slopestability" / "cases.json").read_text("utf-8"))
        searches = {
            c["name"]: (c["problem"], c["FS"]) for c in cases if "surface" not in c["problem"]
        }
    worst, name = max(
        (100 * (solve(**problem, seed=seed).FS / best - 1), name)
        for name, (problem, best) in searches.items()
        for seed in range(10)
    )
    work = f"{len(searches)} known searches on ten seeds, worst excess"
    yield at_most(work, worst, 1, "%", f"({name})")


def random_slopes(count=12):
    """None of these slopes was used in choosing the search's settings."""
    slopes = [random_slope(number) for number in range(200, 200 + count)]
    excess = [100 * (solve(**each).FS / solve_at_length(**each).FS - 1) for each in slopes]
    measured = f"{max(excess):.2f} % (median {np.median(excess):.2f} %)"
    work = f"{count} random slopes beside a search 20 times as long, worst excess"
    yield Row(work, measured, "<= 1 %", max(excess) <= 1)
