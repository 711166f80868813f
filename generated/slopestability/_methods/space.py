# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""The plan of a search: where it starts, and the stages by which it refines."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from tracespec.runtime.v1 import InputError, Space, Stage, ValidityError

from .doubts import hidden_layers
from .given import given_space
from .section import Array, Section, corners, section_of
from .shapes import Region, Shapes
from .slicing import Problem

FEWEST_SLICES = 50

# Each stage's vertices (0 for circles), slices (0 for as many as are reported), pull and first
# step, then its runs, margin for starts, population and generations, as `Stage` has them.
POLYLINES = (
    (4, 12, 0.04, 0.0, (0, 0), 0.0, 0, 0),
    (4, 12, 0.03, 0.08, (20, 8), np.inf, 12, 14),
    (7, 16, 0.01, 0.06, (6, 2), 0.25, 24, 30),
    (13, 24, 0.003, 0.02, (3, 1), 0.06, 36, 32),
    (13, 24, 0.001, 0.008, (2, 1), 0.03, 40, 30),
    (13, 0, 0.0005, 0.003, (2, 1), 0.06, 24, 8),
)
CIRCLES = (
    (0, 16, 0.04, 0.0, (0, 0), 0.0, 0, 0),
    (0, 20, 0.02, 0.08, (24, 8), np.inf, 12, 24),
    (0, 0, 0.002, 0.01, (4, 1), 0.1, 20, 24),
)


def search_space(
    layers: Any,
    water_table: Array | None,
    surface_loads: Any,
    seismic_coefficient: float,
    slices: int,
    search: Any,
    surface: Any,
) -> Space:
    """The surfaces among which the critical one is sought: the given one, if there is one."""
    section, slices = section_of(layers, water_table, surface_loads), max(slices, FEWEST_SLICES)
    # Layers that are listed bottom first give a wrong ground, which would explain a failure.
    hidden, given = hidden_layers(section), None
    if surface is not None:
        try:
            given = given_space(Problem(section, layers, slices, False), surface)
        except InputError as error:
            raise InputError([*error.faults, *hidden]) from None
    loaded = seismic_coefficient or (surface_loads and surface_loads.pressure.any())
    if not loaded and np.ptp(section.lines[[0, -1]], axis=1).max() <= section.tolerance:
        level = "The ground is level and carries no load, so nothing drives a slide."
        raise ValidityError(" ".join([level, *hidden]))
    if given:
        return given
    region, rough, stages = region_of(section, search), section.thinned(128), []
    shapes: Any = None
    circles = getattr(search, "shape", None) == "circle"
    plan = CIRCLES if circles else POLYLINES
    for vertices, count, pull, step, runs, within, population, generations in plan:
        problem = Problem(rough, layers, count) if count else Problem(section, layers, slices)
        before, shapes = shapes, Shapes(problem, region, pull, vertices)
        if within == np.inf:  # the first runs: one for every face, if there are many
            runs = max(runs[0], min(len(region.marks), 120) // 2), runs[1]
        if not count and rough is not section and len(section.x) < 10_000:
            generations *= 4  # to settle among the vertices that the earlier stages did not see
        rows = len(section.lines) + len(section.loads)
        stage = Stage(
            build=shapes.build,
            enter=before and partial(before.refined, vertices, step),
            outside=shapes.outside,
            alike=shapes.alike,
            runs=runs,
            within=within,
            population=population,
            generations=generations,
            batch=int(
                np.clip(500_000 // rows // (problem.slices + len(problem.section.x)), 1, 600)
            ),
        )
        stages.append(stage)
    failure = (
        "No admissible slip surface with a solution was found. Check that the entry is "
        "on higher ground than the exit, or widen the search's bounds."
    )
    return Space(
        scatter=partial(_scatter, rough, region, circles),
        stages=stages,
        failure=" ".join([failure, *hidden]),
    )


def region_of(section: Section, search: Any) -> Region:
    """The search's bounds. Without any, the floor is one slope height under the lowest ground."""
    exit_, entry, y = (getattr(search, name, None) for name in ("exit", "entry", "y"))
    height = float(np.ptp(section.ground))
    height = height if height > section.tolerance else section.x[-1] / 4
    ranges = np.array([[-np.inf, np.inf] if each is None else each for each in (exit_, entry)])
    ranges = np.nextafter(np.sort(ranges) - section.origin[0], [-np.inf, np.inf])
    bends = corners(section.x, section.lines[:1], 100, 0.004 * height)
    bare = section.lines[1:-1] >= section.ground - section.tolerance
    outcrops = np.r_[
        section.along[:-1][(bare[:, :-1] & ~bare[:, 1:]).any(axis=0)],
        section.along[1:][(bare[:, 1:] & ~bare[:, :-1]).any(axis=0)],
    ]
    edges = np.interp(section.loads.ravel(), section.x, section.along)
    return Region(
        ends=np.interp(ranges, section.plumb, section.along),
        y=np.array([-height, np.inf]) if y is None else np.sort(y) - section.origin[1],
        marks=np.unique(np.r_[section.along[bends], outcrops, edges]),
        height=height,
    )


def _scatter(section: Section, region: Region, circles: bool, rng: np.random.Generator) -> Array:
    """Surfaces of all sizes, on every face and under every load, each given a floor to ride."""
    floors, marks = len(section.lines) - 1, region.marks
    count = int(1200 * min(0.6 + np.sqrt(floors) * len(marks) / 12, 10))
    # Two marks frame a face, or several. Most pairs are neighbours, so small faces get their turn.
    first = rng.integers(len(marks), size=8 * count)
    reach = (len(marks) ** rng.random(len(first))).astype(int) * rng.choice([-1, 1], len(first))
    ends = marks[np.c_[first, (first + reach).clip(0, len(marks) - 1)]]
    x, y = section.point(ends)
    middle = x.mean(axis=1)
    loaded = ((section.loads[:, :1] < middle) & (middle < section.loads[:, 1:])).any(axis=0)
    drop, span = np.diff(y)[:, 0], np.diff(ends)[:, 0]
    worth = (drop > section.tolerance) | loaded | (rng.random(len(first)) < 0.03)
    ends, span = ends[worth][:count], span[worth][:count, np.newaxis]
    count = len(ends)
    size = span * 2 ** rng.uniform(-2.5, 0.5, (count, 1))
    # Half of the exits stay on their mark.
    ends += size * rng.normal([-0.2, 0.5], 0.6, (count, 2)) * (rng.random((count, 2)) < [0.5, 1])
    low, high = region.ends.T
    anywhere = (ends < low) | (ends > high) | (rng.random((count, 1)) < 0.1)
    ends = np.where(anywhere, rng.uniform(low, high, (count, 2)), ends)
    x, y = section.point(ends)
    flatness = np.cos(np.arctan2(np.diff(y), abs(np.diff(x))))
    sag = rng.uniform(-0.05, 0.45, (count, 1)) * flatness**2
    layer = rng.integers(floors, size=(count, 1))
    if circles:
        return np.hstack([layer, ends, 3 * sag])
    share = rng.uniform([0.05, 0.55], [0.5, 0.95], (count, 2))
    return np.hstack([layer, ends, share, sag * rng.uniform(0.6, 1.2, (count, 2))])
