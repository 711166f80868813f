"""What a model tells the search: where to look, in what stages, and how to try a candidate.

A *point* is a row of numbers, in the variables of one stage. Arrays of points have the shape
(points, variables). A stage turns points into *candidates*, whose type is the model's own.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..arrays import BoolArray, FloatArray
from ..bounds import MaybeBounded

Trial: TypeAlias = Callable[..., tuple[MaybeBounded, Sequence[MaybeBounded]]]
"""Takes a batch of candidates. Returns their objective, NaN for one that has none, and their
margin for each constraint. A margin is negative where it is broken, and should be of order 1.
In an exact stage it is also passed `_exact=True`."""


@dataclass(frozen=True, kw_only=True)
class Stage:
    """One round of refinement, in its own variables and at its own accuracy."""

    build: Callable[[FloatArray], Any]
    """Turns points into the candidates that the trial takes."""
    enter: Callable[[FloatArray], tuple[FloatArray, FloatArray]] | None = None
    """Restates the points of the stage before, and gives a matrix for each. The matrix turns
    independent standard normal numbers into a first step from that point."""
    outside: Callable[[FloatArray], FloatArray] | None = None
    """How far each point is from the space. Only those at 0 are built."""
    alike: Callable[[FloatArray], Callable[[int], BoolArray]] | None = None
    """`alike(points)(row)` marks the points so like `points[row]` that improving them would lead
    to the same result. The next stage starts from only the best of them."""
    runs: tuple[int, int] = (1, 1)
    """How many points are being improved at the start and at the end. The worst drop out."""
    keeps_variety: bool = False
    """Whether a run that has become like a better one drops out before a worse one that has not."""
    within: float = np.inf
    """A start that is worse than the best by more than this share of it is given up. A copy of a
    better one, with wider steps, takes its place."""
    copies: bool = True
    """If false, no copies fill up the runs when there are too few starts."""
    population: int = 0
    """How many samples each run tries in a generation."""
    generations: int = 0
    """How many times each run draws samples and moves."""
    overtime: int = 0
    """The most generations that follow those, while the best run is improving or is infeasible."""
    repeats: int = 0
    """The most times that the stage starts again from its best point, while its objective moves.
    Its variables must be those of the stage before."""
    exact: bool = False
    """Whether iterations keep their own tolerance and rounds, and not those of the search. Then a
    candidate that only just converges, or only just fails to, is judged as the result will be."""
    batch: int = 1000
    """The most candidates in one trial."""
    prices: tuple[float, float] | None = None
    """If set, a candidate may break the soft constraints. Its objective then counts as greater, by
    a share of itself: the price, times the sum of its squared shortfalls. The price rises from the
    first of these to the second, through the generations. The last stage takes none."""
    cushion: float = 0.0
    """With prices, a soft margin under this counts as a shortfall. A price alone would leave the
    best candidate just outside each constraint that it presses on."""


@dataclass(frozen=True, kw_only=True)
class Space:
    """Where to look."""

    scatter: Callable[[np.random.Generator], FloatArray]
    """Gives the first points, spread over the whole space."""
    stages: Sequence[Stage]
    """The first only ranks the scattered points. Each later one improves the best so far."""
    constrained: bool = True
    """If false, the margins do not count, and a best candidate is returned even if unsolved."""
    failure: str = "The search found nothing that meets the constraints."
    """The message if no candidate is feasible."""
