"""Slope stability: speed beside xslope, and growth with the vertices and the loads."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from harness import at_least, at_most, peak_megabytes, seconds
from slope_peer import Peer

from slopestability import solve
from tracespec.runtime import v1

sys.path.append(str(Path(__file__).parents[1]))
from slopes import KNOWN, layer, surveyed

SLICES = 50


def run():
    for name, (problem, _) in KNOWN.items():
        yield from beside_xslope(name, problem | {"slices": SLICES})
    yield from growth()
    yield from many_loads()


def opened(problem):
    """Solve, and give the search's trial, its space and the points of its last two stages."""
    usual, seen, points = v1.minimise, [], []

    def recorded(stage):
        return replace(stage, build=lambda batch: (points.append(batch), stage.build(batch))[1])

    def minimise(trial, space, seed, **options):
        seen.extend([trial, space])
        stages = [*space.stages[:-2], *map(recorded, space.stages[-2:])]
        return usual(trial, replace(space, stages=stages), seed, **options)

    with patch.object(v1, "minimise", minimise):
        return solve(**problem), *seen, np.vstack(points)


def beside_xslope(name, problem):
    peer, theirs = Peer(problem, SLICES), []
    ours, trial, space, points = opened(problem)
    (slow,) = seconds(lambda: theirs.append(peer.search()), repeat=1)
    (fast,) = seconds(lambda: solve(**problem), repeat=3)
    yield at_least(
        f"{name}, search", slow / fast, 10, detail=f"({fast:.2f} s, xslope {slow:.1f} s)"
    )

    rival = solve(**problem | {"surface": theirs[0]})
    detail = f"({ours.FS:.4f}, xslope's surface {rival.FS:.4f})"
    excess = 100 * (ours.FS / rival.FS - 1)
    yield at_most(f"{name}, minimum above xslope's", excess, 0.2, "%", detail)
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


def many_loads():
    """The loads overlap, and nearly all their edges lie on the sliding mass."""
    bare = {"layers": [layer([[0, 0], [20, 0], [40, 10], [70, 10]], 12, 25)]}
    rng = np.random.default_rng(0)
    strips = [
        {"x_start": x, "x_end": x + rng.uniform(0.1, 3), "pressure": rng.uniform(0, 1)}
        for x in rng.uniform(20, 43, 1000)
    ]
    for shape in ("polyline", "circle"):
        search = partial(solve, **bare, search={"shape": shape})
        loaded = partial(search, surface_loads=strips)
        none, many = seconds(search, loaded, repeat=2)
        work = f"{shape} search with 1,000 loads"
        yield at_most(f"{work} beside none, time", many / none, 15, detail=f"({many:.1f} s)")
        yield at_most(f"{work}, memory", peak_megabytes(loaded), 500, "MB")
