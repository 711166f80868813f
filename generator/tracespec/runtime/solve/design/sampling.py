"""`uncertainty`: sample one case, and sum up what becomes of it."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...errors import Fault, InputError, coded_fault
from ...inputs.charts import ChartFolder
from ...inputs.wording import quoted
from ...schema import Program
from ..outcome import Outcome
from ..run import Run
from .influence import FEWEST_SAMPLES, rank_influence
from .samples import Samples, draw_samples
from .spread import PERCENTILES, Summary, Uncertainty

_MOST_SAMPLES = 1_000_000
_GREATEST_SEED = 2**64


def uncertainty(
    program: Program,
    given: Mapping[str, object],
    *,
    samples: int = 10_000,
    seed: int = 0,
    charts: ChartFolder = None,
) -> Uncertainty:
    """Each uncertain value is drawn uniformly and independently of the others."""
    faults = _whole_number_faults("samples", samples, FEWEST_SAMPLES, _MOST_SAMPLES)
    faults += _whole_number_faults("seed", seed, 0, _GREATEST_SEED)
    run = _nominal_case(program, given, charts, earlier=faults)
    count = int(samples)
    drawn = draw_samples(run, count, int(seed))

    influence = rank_influence(run, drawn)
    percentiles, bounds = _percentiles(drawn)
    counts = _counts(program, drawn)
    summary = Summary(
        samples=count,
        seed=int(seed),
        varied={quantity.name: quantity.uncertainty for quantity in drawn.varied},
        counts=counts,
        reasons=drawn.reasons,
        percentiles=percentiles,
        bounds=bounds,
        influence_on=influence.output,
        influence=influence.correlations,
        notes=_notes(program, drawn, influence.output),
        shares={word: number / count for word, number in counts.items()},
    )
    return Uncertainty(
        program.result, summary, (influence.known, influence.bounds), influence.limit
    )


def _whole_number_faults(name: str, value: object, low: int, high: int) -> list[Fault]:
    """One fault, or none if the value is a whole number in the range."""
    number = value
    if isinstance(value, np.integer) or (isinstance(value, float) and value.is_integer()):
        number = int(value)
    if isinstance(number, int) and not isinstance(number, bool) and low <= number <= high:
        return []
    text = f"{name} = {quoted(value)} is not a whole number from {low} to {high:,}."
    return [coded_fault("unreadable", text, name)]


def _nominal_case(
    program: Program, given: Mapping[str, object], charts: ChartFolder, earlier: list[Fault]
) -> Run:
    """Read the one case to sample, or raise `InputError` with its faults and the earlier ones."""
    try:
        run = Run(program, given, charts)
    except InputError as error:
        raise InputError([*earlier, *error.faults]) from None
    faults = list(earlier)
    for name in run.cases.varying:
        text = f"{name} has many values, but uncertainty takes one case. Give one value."
        faults.append(coded_fault("shape", text, name))
    if faults:
        raise InputError(faults)
    return run


def _counts(program: Program, samples: Samples) -> dict[str, int]:
    """How many samples have each outcome, by its word."""
    if program.verdict:
        words = {
            Outcome.HOLDS: program.verdict.holds,
            Outcome.FAILS: program.verdict.fails,
            Outcome.UNKNOWN: program.verdict.unknown,
        }
    else:
        words = {Outcome.HOLDS: "answered"}
    words |= {Outcome.NO_ANSWER: "no answer", Outcome.OUT_OF_RANGE: "out of range"}
    return {word: int((samples.outcomes == outcome).sum()) for outcome, word in words.items()}


def _percentiles(
    samples: Samples,
) -> tuple[dict[str, dict[str, float]], dict[str, dict[str, tuple[float, float]]]]:
    """Each output's percentiles, with NaN for one that is unknown, and the bounds of those.

    A percentile lies between that of the samples' lower bounds and that of their upper ones.
    """
    percentiles: dict[str, dict[str, float]] = {}
    bounds: dict[str, dict[str, tuple[float, float]]] = {}
    for name, rows in samples.outputs.items():
        percentiles[name] = dict.fromkeys(PERCENTILES, np.nan)
        if not rows.size:
            continue
        # This method picks a sample. One that interpolates would give NaN beside an infinite bound.
        pairs = np.percentile(rows, list(PERCENTILES.values()), axis=1, method="inverted_cdf")
        pairs = pairs + 0.0  # -0.0 becomes 0.0
        for key, (low, high) in zip(PERCENTILES, pairs.tolist(), strict=True):
            if low == high:
                percentiles[name][key] = low
            elif (low, high) != (-np.inf, np.inf):
                bounds.setdefault(name, {})[key] = (low, high)
    return percentiles, bounds


def _notes(program: Program, samples: Samples, ranked_by: str) -> tuple[str, ...]:
    """What the percentiles and the ranking leave out."""
    notes = []
    answered = samples.answered_count
    if 0 < answered < len(samples.outcomes):
        notes.append(
            f"The percentiles and the ranking cover only the {answered:,} samples that have "
            "an answer. The others may lie beyond them."
        )
    if ranked_by:
        low, high = samples.outputs[ranked_by]
        bounded = int((low < high).sum())
        if bounded:
            notes.append(
                f"In {bounded:,} samples {ranked_by} is only bounded. The ranking uses that bound."
            )
    not_drawn = _uncertain_but_not_drawn(program, samples)
    if not_drawn:
        names = ", ".join(not_drawn)
        notes.append(f"Only single numbers are drawn, so these did not vary: {names}.")
    return tuple(notes)


def _uncertain_but_not_drawn(program: Program, samples: Samples) -> list[str]:
    quantities = program.quantities.values()
    names = [q.name for q in quantities if q.uncertainty and q not in samples.varied]
    for spec in program.inputs:
        names += [f"{spec.name}.{field.name}" for field in spec.fields if field.uncertainty]
    return names
