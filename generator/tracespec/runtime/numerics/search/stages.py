"""A seeded global minimiser that tries its candidates in batches, under constraints.

It scatters points over the space. Each stage then takes the best points that are unlike each
other, and improves them side by side.

Every generated package imports this module, even one that has no search. So the modules that do
the work are imported when a search runs.
"""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import ValidityError
from ..arrays import FloatArray
from .space import Space, Stage, Trial

if TYPE_CHECKING:
    from .scores import Scorer, Scores

_IN_DOUBT = (
    "The best candidate of the search may lie beyond the charts, where only bounds are known."
)
_CHANGE_WORTH_REPEATING = 5e-3
"""As a share of the objective."""
_LARGE_BLOCK = 3_000_000
"""More floats than any array of a batch has."""


def minimise(trial: Trial, space: Space, seed: int | None = 0, soft: int = 0) -> Any:
    """The feasible candidate with the least objective that was found, as a batch of one.

    The last `soft` of the trial's margins may be broken in a stage that has prices.
    """
    if seed is None:
        seed = 0
    rng = np.random.default_rng(seed)
    points = space.scatter(rng)
    if len(points) == 1 and len(space.stages) == 1 and not space.constrained:
        return space.stages[0].build(points)  # there is nothing to choose or to check

    from .scores import Scorer

    _make_allocator_keep_memory()
    scorer = Scorer(trial, space.constrained, soft)
    points, scores = _run_stages(scorer, space, points, rng)

    best = scores.ranking()[0]
    if space.constrained and scores.violation[best] != 0:
        raise ValidityError(space.failure)
    winner = space.stages[-1].build(points[[best]])
    if scorer.is_in_doubt(winner):
        raise ValidityError(_IN_DOUBT)
    return winner


def _make_allocator_keep_memory() -> None:
    """Allocate a large block and free it at once.

    Once glibc has freed a large block, it keeps freed memory for reuse. Until then it hands each
    batch's arrays back to the system, and a fifth of the time goes on page faults.
    """
    np.empty(_LARGE_BLOCK)


def _run_stages(
    scorer: Scorer, space: Space, points: FloatArray, rng: np.random.Generator
) -> tuple[FloatArray, Scores]:
    """Take the scattered points through every stage. Return the last stage's points and scores."""
    from ...support.progress import Progress
    from .evolution import evolve, price_at

    generations = sum(stage.generations for stage in space.stages[1:])
    generations_done = itertools.count(1)
    with np.errstate(all="ignore"), Progress("Searching") as progress:

        def show_progress() -> None:
            progress(next(generations_done), generations)

        first = space.stages[0]
        scores = scorer.score(first, points).priced(price_at(first, 0))
        for previous, stage in itertools.pairwise(space.stages):
            starts = points[_choose_starts(previous, stage, points, scores)]
            before = scores
            points, scores = evolve(scorer, stage, starts, rng, show_progress)
            for _ in range(stage.repeats):
                if not _has_changed(before, scores):
                    break
                before = scores
                points, scores = _repeat(scorer, stage, points, scores, rng)
    return points, scores


def _has_changed(before: Scores, after: Scores) -> bool:
    """Whether the best objective has changed by enough to be worth another try.

    A rise counts too. It shows that a soft constraint binds, and such a minimum is hard to find.
    """
    old, new = before.objective[before.ranking()[0]], after.objective[after.ranking()[0]]
    return bool(abs(new - old) > _CHANGE_WORTH_REPEATING * abs(new))


def _repeat(
    scorer: Scorer, stage: Stage, points: FloatArray, scores: Scores, rng: np.random.Generator
) -> tuple[FloatArray, Scores]:
    """Run a stage again from its best point, with fresh steps. Return old and new points alike."""
    from .evolution import evolve

    new_points, new_scores = evolve(scorer, stage, points[scores.ranking()[:1]], rng, lambda: None)
    return np.vstack([points, new_points]), scores.joined(new_scores)


def _choose_starts(previous: Stage, stage: Stage, points: FloatArray, scores: Scores) -> list[int]:
    """The rows of the previous stage's best points, without any that is like a better one."""
    ranking = scores.ranking()
    best_objective = scores.objective[ranking[0]]
    # The limit is NaN if it comes to infinity times zero, and then no point is given up.
    limit = best_objective + stage.within * abs(best_objective)
    available = ~(scores.objective > limit)
    points_like = None if previous.alike is None else previous.alike(points)

    rows: list[int] = []
    while available.any() and len(rows) < stage.runs[0]:
        first_rank = available[ranking].argmax()  # of truth values, argmax finds the first true
        best_available = int(ranking[first_rank])
        rows.append(best_available)
        available[best_available] = False
        if points_like is not None:
            available &= ~points_like(best_available)
    return rows
