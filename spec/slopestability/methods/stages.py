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
    many slices as are reported, and with iterations as thorough as for the result. Otherwise a
    search would seek out surfaces that fall back to another method only for want of rounds."""
    snap: float
    """Within this share of the chord, ends move onto landmarks and vertices onto layers' bottoms.
    It shrinks from stage to stage, so that a minimum beside a landmark can be found too."""
    vertices: int = 0
    """The number of vertices of a polyline, with both ends. Circles have no use for it."""
    prices: tuple[float, float] | None = None
    """What it costs to pass the limit on bending, at the start of the stage and at its end. The
    factor of safety counts as greater by this share for each square radian of excess. None holds
    surfaces to the limit."""
    cushion: float = 0.0
    """The price starts this many degrees inside the limit, so that a surface ends up within it."""
    step_size: float = 0.0
    """The scale of the first random steps. An end moves by about this share of the chord."""
    runs: tuple[int, int] = (0, 0)
    """The number of runs at the start of the stage, and at its end. The worst drop out."""
    runs_on_every_face: bool = False
    """Whether a section with many faces starts more runs than that."""
    within: float = 0.0
    """A surface starts a run only if its factor of safety is within this share of the least."""
    copies: bool = True
    """Whether runs that are left over start from the same surfaces again, with wider steps."""
    population: int = 0
    """The number of trial surfaces in each generation of a run."""
    generations: int = 0
    """The number of generations in the stage."""
    overtime: int = 0
    """The most generations that follow those, if the best surface is still improving."""
    keeps_variety: bool = False
    """Whether a run that has come to the mechanism of a better one is the first to drop out."""
    repeats: int = 0
    """The most times that the stage starts afresh from its best surface, while that helps."""


# A polyline of few vertices cannot bend gently, so the limit on bending has a price, which rises
# from stage to stage. The first is about what a sharp corner gains: any higher, and deep slides and
# those on seams lose to shallow ones before they have been given the vertices to round it.
POLYLINE_STAGES = (
    # Rank the random guesses.
    StagePlan(vertices=FIRST_VERTICES, slices=12, snap=0.04, prices=(0.1, 0.1)),
    # Improve many mechanisms a little. A guess is too rough to be ruled out by its first value.
    StagePlan(
        vertices=FIRST_VERTICES,
        slices=12,
        snap=0.03,
        prices=(0.1, 0.1),
        step_size=0.08,
        runs=(20, 8),
        runs_on_every_face=True,
        keeps_variety=True,
        within=math.inf,
        population=14,
        generations=14,
    ),
    # Halve each segment.
    StagePlan(
        vertices=7,
        slices=16,
        snap=0.01,
        prices=(0.1, 0.4),
        step_size=0.06,
        runs=(8, 4),
        keeps_variety=True,
        within=0.25,
        population=24,
        generations=18,
    ),
    # Halve each again, and round the corners.
    StagePlan(
        vertices=13,
        slices=24,
        snap=0.003,
        prices=(0.4, 4),
        step_size=0.02,
        runs=(5, 2),
        keeps_variety=True,
        within=0.25,
        copies=False,
        population=70,
        generations=20,
        overtime=50,
    ),
    # Move the vertices from straight stretches to the bends, and come within the limit.
    StagePlan(
        vertices=13,
        slices=24,
        snap=0.001,
        prices=(5, 25),
        cushion=0.4,
        step_size=0.012,
        runs=(2, 1),
        within=0.03,
        population=120,
        generations=12,
        overtime=80,
        repeats=1,
    ),
    # Settle on the true section, with all the slices. Trials cost most here, so there are few.
    StagePlan(
        vertices=13,
        slices=None,
        snap=0.0005,
        step_size=0.001,
        runs=(2, 2),
        within=0.06,
        population=24,
        generations=4,
        overtime=40,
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
        keeps_variety=True,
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
