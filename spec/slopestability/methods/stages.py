"""The tuning of a search: how finely, and for how long, each of its stages looks.

A search starts with many coarse surfaces and ends with a few fine ones. The first stage only ranks
the random guesses. Each later one takes the best surfaces of the stage before that differ from
each other, and improves each in a run of an evolution strategy: in every generation, the run tries
a population of random variations of its surface, and moves toward the best of them.

The numbers trade time against the chance of missing the critical surface. They do not affect the
accuracy of the factor of safety that is reported, which is computed on the true section with all
its slices.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from .polylines import FIRST_VERTICES


class StagePlan(NamedTuple):
    """The settings of one stage. The defaults are those of a stage that only ranks."""

    slices: int | None
    """The least number of slices, on the simplified section. None means the true section, with as
    many slices as are reported."""
    snap: float
    """Within this share of the chord, ends move onto landmarks and vertices onto layers' bottoms.
    It shrinks from stage to stage, so that a minimum beside a landmark can be found too."""
    vertices: int = 0
    """The number of vertices of a polyline, with both ends. Circles have no use for it."""
    easing: tuple[float, float] = (0.0, 0.0)
    """By how many degrees a polyline may pass the limit on bending."""
    step_size: float = 0.0
    """The scale of the first random steps. An end moves by about this share of the chord."""
    runs: tuple[int, int] = (0, 0)
    """The number of runs at the start of the stage, and at its end. The worst drop out."""
    runs_on_every_face: bool = False
    """Whether a section with many faces starts more runs than that."""
    within: float = 0.0
    """A surface starts a run only if its factor of safety is within this share of the least."""
    population: int = 0
    """The number of trial surfaces in each generation of a run."""
    generations: int = 0
    """The number of generations in the stage."""


POLYLINE_STAGES = (
    # Rank the random guesses.
    StagePlan(vertices=FIRST_VERTICES, slices=12, snap=0.04, easing=(12, 60)),
    # Improve many mechanisms a little. A guess is too rough to be ruled out by its first value.
    StagePlan(
        vertices=FIRST_VERTICES,
        slices=12,
        snap=0.03,
        easing=(12, 60),
        step_size=0.08,
        runs=(20, 8),
        runs_on_every_face=True,
        within=math.inf,
        population=12,
        generations=14,
    ),
    # Halve each segment.
    StagePlan(
        vertices=7,
        slices=16,
        snap=0.01,
        easing=(6, 15),
        step_size=0.06,
        runs=(6, 2),
        within=0.25,
        population=24,
        generations=30,
    ),
    # Halve each again.
    StagePlan(
        vertices=13,
        slices=24,
        snap=0.003,
        step_size=0.02,
        runs=(3, 1),
        within=0.06,
        population=36,
        generations=32,
    ),
    # Move the vertices from straight stretches to the bends.
    StagePlan(
        vertices=13,
        slices=24,
        snap=0.001,
        step_size=0.008,
        runs=(2, 1),
        within=0.03,
        population=40,
        generations=30,
    ),
    # Settle on the true section, with all the slices. Trials cost most here, so there are few.
    StagePlan(
        vertices=13,
        slices=None,
        snap=0.0005,
        step_size=0.003,
        runs=(2, 1),
        within=0.06,
        population=24,
        generations=8,
    ),
)

# A circle has only three variables to improve, so it needs fewer stages.
CIRCLE_STAGES = (
    # Rank the random guesses.
    StagePlan(slices=16, snap=0.04),
    # Improve many mechanisms.
    StagePlan(
        slices=20,
        snap=0.02,
        step_size=0.08,
        runs=(24, 8),
        runs_on_every_face=True,
        within=math.inf,
        population=12,
        generations=24,
    ),
    # Settle on the true section, with all the slices.
    StagePlan(
        slices=None,
        snap=0.002,
        step_size=0.01,
        runs=(4, 1),
        within=0.1,
        population=20,
        generations=24,
    ),
)
