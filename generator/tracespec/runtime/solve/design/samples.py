"""Draw the inputs of one case within their uncertainties, and evaluate the samples."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import BoolArray, FloatArray
from ...numerics.bounds import ends
from ...numerics.values import SiValues
from ...schema import Quantity
from ...support.progress import Progress
from ..outcome import Outcome, Outcomes
from ..run import Run
from .trials import evaluate_trials


@dataclass
class Samples:
    """What became of the samples of one case."""

    varied: list[Quantity]
    """The uncertain values that were drawn."""
    outcomes: Outcomes
    """One for every sample. `draws` and `outputs` hold only the samples that have an answer."""
    draws: FloatArray
    """A row for each of `varied`: how far it moved, from -1 to 1 times its uncertainty."""
    outputs: dict[str, FloatArray]
    """For each output that is one number, a row of low ends and a row of high ends, in its unit."""
    restated: set[str]
    """The outputs that are restated in some sample."""
    reasons: dict[str, int]
    """How many samples are out of range or have no answer, by the words for why."""

    @property
    def answered_count(self) -> int:
        return int(_is_answered(self.outcomes).sum())


def draw_samples(run: Run, count: int, seed: int) -> Samples:
    """Draw each uncertain value uniformly and independently of the others, and evaluate."""
    program = run.program
    varied = [q for q in program.quantities.values() if q.uncertainty and _can_vary(run, q)]
    draws = np.random.default_rng(seed).uniform(-1, 1, (count, len(varied))).T
    varying = _drawn_inputs(run, varied, draws)

    numbers = [q for q in program.outputs if q.kind == "number" and not q.along]
    outputs = {quantity.name: np.empty((2, count)) for quantity in numbers}
    outcomes = np.empty(count, np.int8)
    restated: set[str] = set()
    reasons: Counter[str] = Counter()
    first_reason = ""
    blocks = evaluate_trials(program, run.charts.by_name, run.cases.si, varying, count, varying)
    with Progress("Sampling") as progress, np.errstate(all="ignore"):
        for block, broken_rules in blocks:
            place = block.inputs.place
            progress(place.start, count)
            outcomes[place] = block.outcomes
            for quantity in numbers:
                low, high = ends(block.restated(quantity.name))
                outputs[quantity.name][0, place] = low / quantity.scale
                outputs[quantity.name][1, place] = high / quantity.scale
                if block.is_restated(quantity.name):
                    restated.add(quantity.name)
            for rule, breaks_it in broken_rules.items():
                reasons[f"break {rule}."] += int(breaks_it.sum())
            unanswered = block.outcomes == Outcome.NO_ANSWER
            if not first_reason and unanswered.any():
                first_reason = block.reasons()[unanswered.argmax()]
    unanswered_count = int((outcomes == Outcome.NO_ANSWER).sum())
    reasons[f"have no answer. For one of them: {first_reason}"] = unanswered_count

    answered = _is_answered(outcomes)
    return Samples(
        varied=varied,
        outcomes=outcomes,
        draws=draws[:, answered],
        outputs={name: rows[:, answered] for name, rows in outputs.items()},
        restated=restated,
        reasons={why: number for why, number in reasons.items() if number > 0},
    )


def _is_answered(outcomes: Outcomes) -> BoolArray:
    return (outcomes != Outcome.OUT_OF_RANGE) & (outcomes != Outcome.NO_ANSWER)


def _inputs_behind(quantity: Quantity) -> tuple[str, ...]:
    """The inputs to scale so that an uncertain value moves: itself, or those it is made from."""
    return quantity.made_from if quantity.made_from else (quantity.name,)


def _can_vary(run: Run, quantity: Quantity) -> bool:
    """Whether each input behind an uncertain value is a single number that has a value."""
    return all(
        run.program.quantities[name].kind == "number" and run.cases.si.get(name) is not None
        for name in _inputs_behind(quantity)
    )


def _drawn_inputs(run: Run, varied: list[Quantity], draws: FloatArray) -> SiValues:
    """The SI value of each input that varies, in each sample."""
    nominal = run.cases.si
    drawn: dict[str, FloatArray] = {}
    for quantity, draw in zip(varied, draws, strict=True):
        for name in _inputs_behind(quantity):
            drawn[name] = drawn.get(name, nominal[name]) * (1 + quantity.uncertainty * draw)
    for greater, lesser in run.program.ordered:
        if greater in drawn or lesser in drawn:  # they are swapped where a draw has crossed them
            values = {**nominal, **drawn}
            drawn[greater] = np.maximum(values[greater], values[lesser])
            drawn[lesser] = np.minimum(values[greater], values[lesser])
    return drawn
