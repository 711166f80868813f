"""Improve several points side by side, each by its own run of an evolution strategy.

It is the matrix adaptation evolution strategy (Beyer and Sendhoff, 2017), which only compares
values and needs no gradient, so kinks and jumps do no harm. In each generation a run draws samples
about its mean, moves the mean toward the better half of them, the *parents*, and stretches its
steps in the directions that did well.

A step is a matrix times a *draw*: a vector of independent standard normal numbers, one for each
*dimension* in which the point is free to move.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, IndexArray
from .scores import Scorer, Scores
from .space import Stage

_WIDER_STEPS = 2.5
"""How many times as wide the first steps are in a run whose start is a copy of another's."""
_PENALTY = 4.0
"""In ranking samples, each unit of violation adds this many times the run's best objective."""
_WINDOW = 10
_LEAST_GAIN = 4e-4
"""Overtime ends when so many generations have gained less than this share of the objective."""


def evolve(
    scorer: Scorer,
    stage: Stage,
    starts: FloatArray,
    rng: np.random.Generator,
    after_generation: Callable[[], None],
) -> tuple[FloatArray, Scores]:
    """Improve points of the stage before. Return the best point of each run, and its scores."""
    assert stage.enter, "every stage but the first needs a way in"
    # If there are more runs than starts, `resize` repeats the starts in order.
    run_count = stage.runs[0] if stage.copies else len(starts)
    means, step_matrices = stage.enter(np.resize(starts, (run_count, starts.shape[1])))
    step_matrices[len(starts) :] *= _WIDER_STEPS

    best = _BestPoints(means.copy(), scorer.score(stage, means))
    runs = _Runs(means, step_matrices, stage.population)
    trend = _Trend()
    for generation in range(stage.generations + stage.overtime):
        price = price_at(stage, generation)
        if generation < stage.generations:
            after_generation()
        elif not trend.is_falling() and _least_is_feasible(best.scores.select(runs.numbers)):
            break
        count = _number_of_runs(stage, min(generation, stage.generations))
        if count < len(runs.numbers):
            runs.keep(_order_of_keeping(stage, best, runs.numbers, price)[:count])

        draws, samples = runs.sample(rng)
        scores = _score_samples(scorer, stage, samples)
        best.update(runs.numbers, samples, scores, price)
        priced = scores.priced(price)
        runs.adapt(draws, _rank_samples(priced, best.scores.select(runs.numbers).priced(price)))
        trend.add(scores.priced(price_at(stage, stage.generations)))
    return best.points, best.scores.priced(price_at(stage, stage.generations))


def _least_is_feasible(scores: Scores) -> bool:
    """Whether the point with the least objective keeps the constraints."""
    return bool(scores.violation[scores.objective.argmin()] == 0)


def price_at(stage: Stage, generation: int) -> float:
    """The price of breaking soft constraints. It rises geometrically, and stays in overtime."""
    if stage.prices is None:
        return 0.0
    first, last = stage.prices
    if generation >= stage.generations:
        return last
    return first * (last / first) ** (generation / stage.generations)


class _Trend:
    """Whether the leading run is still getting better.

    It follows the sample that is a quarter of the way down that run's ranking. That one goes on
    improving while the steps shrink, when the best point may stand still for long.
    """

    def __init__(self) -> None:
        self._objectives: deque[float] = deque(maxlen=_WINDOW + 1)

    def add(self, scores: Scores) -> None:
        """Take the scores of a generation, which have the shape (runs, population)."""
        objectives = np.sort(scores.objective, axis=1)
        self._objectives.append(float(objectives[:, objectives.shape[1] // 4].min()))

    def is_falling(self) -> bool:
        if not self._objectives:
            return False
        oldest, latest = self._objectives[0], self._objectives[-1]
        return oldest - latest > _LEAST_GAIN * abs(latest)


class _BestPoints(NamedTuple):
    """The best point that each run has tried. A run that has dropped out keeps its row."""

    points: FloatArray
    scores: Scores

    def update(
        self, run_numbers: IndexArray, samples: FloatArray, scores: Scores, price: float
    ) -> None:
        """Take the best sample of each of these runs, if at this price it beats the run's best."""
        leaders = (np.arange(len(run_numbers)), scores.priced(price).ranking()[:, 0])
        leading = scores.select(leaders)
        improved = leading.priced(price).beats(self.scores.select(run_numbers).priced(price))
        rows = run_numbers[improved]
        self.points[rows] = samples[leaders][improved]
        for kept, new in zip(self.scores, leading, strict=True):
            kept[rows] = new[improved]


class _Rates:
    """The constants of the strategy, which follow from the population and the dimensions.

    Attributes:
        weights: The weight of each parent, the best first. They sum to 1.
        path_rate: The share of the path that one generation replaces (c_s in the paper).
        move_weight: The weight of a move in the path, such that random moves keep its variance 1.
        rank_one_rate: How fast the steps stretch along the path (c_1).
        rank_mu_rate: How fast the steps take on the spread of the parents (c_w).
        random_path_length: The expected length of the path if the moves are random.
    """

    def __init__(self, population: int, dimensions: int) -> None:
        parents = population // 2
        weights = np.log(parents + 0.5) - np.log(np.arange(1, parents + 1))
        self.weights = weights / weights.sum()
        mu_eff = 1 / np.sum(self.weights**2)  # how many parents of equal weight they are worth
        n = dimensions

        self.path_rate = (mu_eff + 2) / (mu_eff + n + 5)
        self.move_weight = np.sqrt(mu_eff * self.path_rate * (2 - self.path_rate))
        self.rank_one_rate = 2 / ((n + 1.3) ** 2 + mu_eff)
        # Three times the published rate: these runs are short, and must learn their valley early.
        rank_mu_rate = 6 * (mu_eff - 2 + 1 / mu_eff) / ((n + 2) ** 2 + mu_eff)
        self.rank_mu_rate = min(1 - self.rank_one_rate, rank_mu_rate)
        self.random_path_length = np.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))


class _Runs:
    """The runs that have not dropped out.

    Attributes:
        numbers: Shape (runs,). The place of each among all that started.
        means: Shape (runs, variables). The point about which each draws its samples.
        step_matrices: Shape (runs, variables, dimensions). Each turns a draw into a step.
        paths: Shape (runs, dimensions). A fading sum of the moves so far, as draws.
    """

    def __init__(self, means: FloatArray, step_matrices: FloatArray, population: int) -> None:
        count, _, dimensions = step_matrices.shape
        self.numbers = np.arange(count)
        self.means = means
        self.step_matrices = step_matrices
        self.paths = np.zeros((count, dimensions))
        self._population = population
        self._rates = _Rates(population, dimensions)
        self._identity = np.eye(dimensions)

    def keep(self, rows: IndexArray) -> None:
        """Drop all runs but these."""
        self.numbers = self.numbers[rows]
        self.means = self.means[rows]
        self.step_matrices = self.step_matrices[rows]
        self.paths = self.paths[rows]

    def sample(self, rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
        """The draws (runs, population, dimensions) and samples (runs, population, variables)."""
        count, dimensions = self.paths.shape
        draws = rng.standard_normal((count, self._population, dimensions))
        # Of two opposite steps on a slope, one leads downhill.
        half = self._population // 2
        draws[:, half:] = -draws[:, : self._population - half]
        samples = self.means[:, np.newaxis] + draws @ self.step_matrices.mT
        # The last sample is the mean itself, which is often better than any point about it.
        samples[:, -1] = self.means
        draws[:, -1] = 0
        return draws, samples

    def adapt(self, draws: FloatArray, ranking: IndexArray) -> None:
        """Move each mean and reshape its steps. `ranking` has each run's samples, best first."""
        rates = self._rates
        rows = np.arange(len(draws))[:, np.newaxis]
        parents = draws[rows, ranking[:, : self._population // 2]]
        moves = rates.weights @ parents
        self.means = self.means + (self.step_matrices @ moves[..., np.newaxis])[..., 0]
        self.paths = (1 - rates.path_rate) * self.paths + rates.move_weight * moves

        # If the ranking were random, both of these would be the identity on average.
        path_covariance = self.paths[:, :, np.newaxis] * self.paths[:, np.newaxis]
        parent_covariance = (parents.mT * rates.weights) @ parents
        stretch = rates.rank_one_rate * (path_covariance - self._identity)
        stretch += rates.rank_mu_rate * (parent_covariance - self._identity)

        # A long path means that the moves agree, so the steps grow. A short one shrinks them.
        relative_length = np.linalg.norm(self.paths, axis=1) / rates.random_path_length
        growth = np.exp(rates.path_rate / 2 * (relative_length - 1))
        stretched = self.step_matrices @ (self._identity + stretch / 2)
        self.step_matrices = stretched * growth[:, np.newaxis, np.newaxis]


def _order_of_keeping(
    stage: Stage, best: _BestPoints, run_numbers: IndexArray, price: float
) -> IndexArray:
    """The places of these runs, best first. For variety, those like a better one come last."""
    ranking = best.scores.select(run_numbers).priced(price).ranking()
    if stage.alike is None or not stage.keeps_variety:
        return ranking
    points_like = stage.alike(best.points[run_numbers])
    is_copy = np.zeros(len(ranking), dtype=bool)
    distinct, copies = [], []
    for row in ranking:
        if is_copy[row]:
            copies.append(row)
        else:
            distinct.append(row)
            is_copy |= points_like(row)
    return np.array(distinct + copies)


def _number_of_runs(stage: Stage, generation: int) -> int:
    """How many runs go on in a generation. The number falls geometrically through the stage."""
    at_start, at_end = stage.runs
    return round(at_start * (at_end / at_start) ** (generation / stage.generations))


def _score_samples(scorer: Scorer, stage: Stage, samples: FloatArray) -> Scores:
    """The scores of all runs' samples, tried together. They have the shape (runs, population)."""
    count, population, variables = samples.shape
    scores = scorer.score(stage, samples.reshape(-1, variables))
    return Scores(*(array.reshape(count, population) for array in scores))


def _rank_samples(scores: Scores, best: Scores) -> IndexArray:
    """Each run's samples, best first, for choosing its parents. `best` is each run's best so far.

    A sample that just breaks a constraint may rank well, which lets a run slide along that
    constraint. It never counts as better than the run's best, so it cannot lure the run away.
    """
    best_objective = best.objective[:, np.newaxis]
    penalty = _PENALTY * scores.violation * np.abs(best_objective)
    penalised = np.maximum(scores.objective, best_objective) + penalty
    merit = np.where(scores.violation > 0, penalised, scores.objective)
    # A run that has found nothing feasible yet ranks by the violation alone.
    merit = np.where(best.violation[:, np.newaxis] > 0, 0, merit)
    return np.lexsort((scores.violation, merit))  # the last key counts first
