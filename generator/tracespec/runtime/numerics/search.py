"""A seeded global minimiser that tries its candidates in batches, under constraints.

It scatters points over the space, takes the best that are unlike each other, and improves them
side by side, in stages. Each is improved by the matrix adaptation evolution strategy (Beyer and
Sendhoff, 2017), which compares values and needs no gradient, so kinks and jumps do no harm.
Arrays of points have one row for each point.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..errors import ValidityError
from ..support.progress import Progress
from .bounds import Bounded, ends, is_inexact

Trial: TypeAlias = Callable[[Any], tuple[Any, Sequence[Any]]]
"""Gives each candidate's objective, NaN if it has none, and the margins of the constraints."""

_PENALTY = 4.0
"""What a margin of -1 adds to an objective, in multiples of it. Margins should be of order 1."""
_LEAST_OBJECTIVE = -1e100
"""Stands for an objective that has no lower bound, since an infinite one counts as unsolved."""


@dataclass(frozen=True, kw_only=True)
class Stage:
    """One round of refinement, in its own variables and at its own accuracy."""

    build: Callable[[np.ndarray], Any]
    """Turns points into the candidates that the trial takes."""
    enter: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]] | None = None
    """Restates the points of the stage before, and gives a matrix for each. The matrix turns
    independent standard normal numbers into a first step from that point."""
    outside: Callable[[np.ndarray], np.ndarray] | None = None
    """How far each point is from the space. Only those at 0 are built."""
    alike: Callable[[np.ndarray], Callable[[int], np.ndarray]] | None = None
    """Given the points, a function that marks those which would end where the one at a row does."""
    runs: tuple[int, int] = (1, 1)
    """How many points are being improved at the start and at the end. The worst drop out."""
    within: float = np.inf
    """A start that is worse than the best by more than this share of it is given up. A copy of a
    better one, with wider steps, takes its place."""
    population: int = 0
    generations: int = 0
    batch: int = 1000
    """The most candidates in one trial."""


@dataclass(frozen=True, kw_only=True)
class Space:
    """Where to look. The first stage only ranks the scattered points."""

    scatter: Callable[[np.random.Generator], np.ndarray]
    stages: Sequence[Stage]
    constrained: bool = True
    """If false, the margins do not count, and a best candidate is returned even if unsolved."""
    failure: str = "The search found nothing that meets the constraints."


def minimise(trial: Trial, space: Space, seed: int | None = 0) -> Any:
    """The feasible candidate with the least objective that was found, as a batch of one."""
    rng = np.random.default_rng(seed or 0)
    points, (first, *later) = space.scatter(rng), space.stages
    if len(points) == 1 and not later and not space.constrained:
        return first.build(points)

    hopeful = _HopefulTrial(trial)

    def judge(stage: Stage, points: np.ndarray) -> np.ndarray:
        return _judge(hopeful, stage, points, space.constrained)

    # Once glibc has freed a large block, it keeps freed memory for reuse. Until then it hands
    # each batch's arrays back to the system, and a fifth of the time goes on page faults.
    np.empty(3_000_000)
    done, total = itertools.count(1), sum(stage.generations for stage in later)
    with np.errstate(all="ignore"), Progress("Searching") as progress:
        scores = judge(first, points)
        for before, stage in zip(space.stages, later, strict=False):
            starts = points[_starts(before, stage, points, scores)]
            points, scores = _evolve(judge, stage, starts, rng, lambda: progress(next(done), total))
        best = np.lexsort(scores)[0]
    if space.constrained and scores[1, best]:
        raise ValidityError(space.failure)
    winner = space.stages[-1].build(points[[best]])
    if hopeful.met_bounds and _is_in_doubt(trial, winner, space.constrained):
        raise ValidityError(
            "The best candidate of the search may lie beyond the charts, where only bounds are "
            "known."
        )
    return winner


class _HopefulTrial:
    """A trial that takes each bounded objective and margin at its best.

    A candidate that wins against these, and is not itself in doubt, is truly the best.
    """

    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.met_bounds = False

    def __call__(self, candidates: Any) -> tuple[Any, Sequence[Any]]:
        objective, margins = self.trial(candidates)
        if Bounded in map(type, (objective, *margins)):
            self.met_bounds = True
            objective = np.maximum(ends(objective)[0], _LEAST_OBJECTIVE)
            margins = [ends(margin)[1] for margin in margins]
        return objective, margins


def _is_in_doubt(trial: Trial, candidate: Any, constrained: bool) -> bool:
    """Whether a candidate's objective is only bounded, or its bounds may break a constraint."""
    with np.errstate(all="ignore"):
        objective, margins = trial(candidate)
    if np.any(is_inexact(objective)):
        return True
    if not constrained:
        return False
    return any(np.any(is_inexact(margin) & (ends(margin)[0] < 0)) for margin in margins)


def _judge(trial: Trial, stage: Stage, points: np.ndarray, constrained: bool) -> np.ndarray:
    """Two rows: each point's objective, and how far it is from being feasible."""
    outside = stage.outside(points) if stage.outside else np.zeros(len(points))
    scores = np.array([np.full(len(points), np.inf), 1e6 * (1 + outside)])
    inside = np.flatnonzero(outside == 0)
    for rows in np.array_split(inside, -(-len(inside) // stage.batch)) if len(inside) else ():
        objective, margins = trial(stage.build(points[rows]))
        solved = np.isfinite(objective)
        breach = np.where(solved, 0.0, 1e3)
        for margin in margins if constrained else ():
            least = np.min(margin, axis=0, initial=0) if np.ndim(margin) > 1 else margin
            breach += np.where(np.isnan(least), 1.0, np.clip(-least, 0, 1e2))
        scores[:, rows] = np.where(solved, objective, np.inf), breach
    return scores


def _starts(before: Stage, stage: Stage, points: np.ndarray, scores: np.ndarray) -> list[int]:
    """The rows of the best points, passing over each that is like a better one."""
    order, chosen = np.lexsort(scores), list[int]()
    like = before.alike(points) if before.alike else lambda row: np.zeros(len(points), dtype=bool)
    best = scores[0, order[0]]
    free = ~(scores[0] > best + stage.within * abs(best))
    while free.any() and len(chosen) < stage.runs[0]:
        chosen.append(int(order[free[order].argmax()]))
        free &= ~like(chosen[-1])
        free[chosen[-1]] = False
    return chosen


def _evolve(
    judge: Callable[[Stage, np.ndarray], np.ndarray],
    stage: Stage,
    starts: np.ndarray,
    rng: np.random.Generator,
    advance: Callable[[], None],
) -> tuple[np.ndarray, np.ndarray]:
    """Improve each start. Gives the best point of each run, and its scores."""
    assert stage.enter, "every stage but the first needs a way in"
    mean, steps = stage.enter(np.resize(starts, (stage.runs[0], starts.shape[1])))
    steps[len(starts) :] *= 2.5
    best, scores = mean.copy(), judge(stage, mean)
    size, free = stage.population, steps.shape[2]
    weights = np.log(size // 2 + 0.5) - np.log(np.arange(1, size // 2 + 1))
    weights /= weights.sum()
    mass = 1 / np.sum(weights**2)
    path_rate = (mass + 2) / (mass + free + 5)
    path_gain = 2 / ((free + 1.3) ** 2 + mass)
    # Three times the published rate: these runs are short, and must learn their valley early.
    spread_gain = min(1 - path_gain, 6 * (mass - 2 + 1 / mass) / ((free + 2) ** 2 + mass))
    usual_length = np.sqrt(free) * (1 - 1 / (4 * free) + 1 / (21 * free**2))
    path, identity, alive = np.zeros((len(mean), free)), np.eye(free), np.arange(len(mean))
    for generation in range(stage.generations):
        most, fewest = stage.runs
        count = round(most * (fewest / most) ** (generation / stage.generations))
        if count < len(mean):
            kept = np.lexsort(scores[:, alive])[:count]
            mean, steps, path, alive = mean[kept], steps[kept], path[kept], alive[kept]
        runs = np.arange(len(mean))
        normal = rng.standard_normal((len(mean), size, free))
        normal[:, size // 2 :] = -normal[:, : size - size // 2]  # in opposite pairs
        points = mean[:, np.newaxis] + normal @ steps.mT
        points[:, -1], normal[:, -1] = mean, 0  # a mean is often better than any of its samples
        tried = judge(stage, points.reshape(-1, mean.shape[1])).reshape(2, len(mean), size)
        leader = np.lexsort(tried)[:, 0]
        rivals = np.stack([scores[:, alive], tried[:, runs, leader]], axis=-1)
        better = np.lexsort(rivals)[:, 0] == 1
        best[alive[better]] = points[runs, leader][better]
        scores[:, alive[better]] = rivals[:, better, 1]

        order = _order(tried, scores[:, alive])
        chosen = normal[runs[:, np.newaxis], order[:, : size // 2]]
        move = weights @ chosen
        mean = mean + (steps @ move[..., np.newaxis])[..., 0]
        path = (1 - path_rate) * path + np.sqrt(mass * path_rate * (2 - path_rate)) * move
        stretch = path_gain * (path[:, :, np.newaxis] * path[:, np.newaxis] - identity)
        stretch += spread_gain * ((chosen.mT * weights) @ chosen - identity)
        growth = path_rate / 2 * (np.linalg.norm(path, axis=1) / usual_length - 1)
        steps = steps @ (identity + stretch / 2) * np.exp(growth)[:, np.newaxis, np.newaxis]
        advance()
    return best, scores


def _order(tried: np.ndarray, record: np.ndarray) -> np.ndarray:
    """Rank each run's samples.

    One that just breaks a constraint may rank well, which lets a run slide along that
    constraint. It never counts as better than the run's record, so it cannot lure the run away.
    """
    (objective, breach), best = tried, record[0, :, np.newaxis]
    penalised = np.maximum(objective, best) + _PENALTY * breach * np.abs(best)
    value = np.where(breach > 0, penalised, objective)
    return np.lexsort([breach, np.where(record[1, :, np.newaxis] > 0, 0, value)])
