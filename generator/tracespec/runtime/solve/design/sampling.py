"""Draw the inputs of one case within their uncertainties, and sum up what becomes of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...errors import Fault, InputError
from ...inputs.scalars import quoted
from ...numerics.bounds import ends
from ...schema import Program, Quantity
from ...support.progress import Progress
from .. import annex
from ..outcome import Outcome
from ..run import Run
from .spread import BROKEN, PERCENTILES, UNANSWERED, Uncertainty
from .trials import evaluate_trials

FEWEST, MOST = 20, 1_000_000
"""Under twenty samples, none lies beyond the 5th or the 95th percentile."""


def uncertainty(
    program: Program,
    given: Mapping[str, Any],
    *,
    samples: int = 10_000,
    seed: int = 0,
    charts: Any = None,
) -> Uncertainty:
    """Each uncertain value is drawn uniformly and independently of the others."""
    run = _nominal(program, given, samples, seed, charts)
    samples, seed = int(samples), int(seed)
    stated = [q for q in program.quantities.values() if q.uncertainty]
    varied = [q for q in stated if all(_is_number(run, name) for name in q.made_from or [q.name])]
    draws = np.random.default_rng(seed).uniform(-1, 1, (samples, len(varied))).T
    outputs = [q for q in program.outputs if q.kind == "number" and not q.along]
    varying = _inputs(run, varied, draws)
    found, outcomes, reasons, restated = _evaluated(run, varying, samples, outputs)
    answered = outcomes > Outcome.NO_ANSWER
    found = {name: pair[:, answered] for name, pair in found.items()}

    words = program.verdict
    names = {Outcome.HOLDS: "answered"}
    if words:
        names = {
            Outcome.HOLDS: words.holds,
            Outcome.FAILS: words.fails,
            Outcome.UNKNOWN: words.unknown,
        }
    names |= {Outcome.NO_ANSWER: UNANSWERED, Outcome.OUT_OF_RANGE: BROKEN}
    percentiles, bounds = _percentiles(found)
    subject, limit = _subject(run, found)
    if subject in restated:
        limit = None  # it is in the frame of the equations, and the samples are not
    influence, drawn = {}, (np.empty(0), np.empty(0))
    if subject:
        low, high = found[subject]
        nearest = _nearest(low, high)
        usable = np.isfinite(nearest)
        drawn = nearest[usable & (low == high)], nearest[usable & (low < high)]
        ranks = _ranks(nearest[usable])
        for quantity, draw in zip(varied, draws[:, answered][:, usable], strict=True):
            influence[quantity.name] = float(np.corrcoef(_ranks(draw), ranks)[0, 1])

    notes = []
    if 0 < answered.sum() < samples:
        notes.append(
            f"The percentiles and the ranking cover only the {answered.sum():,} samples that have "
            "an answer. The others may lie beyond them."
        )
    if subject and (bounded := np.less(*found[subject]).sum()):
        notes.append(
            f"In {bounded:,} samples {subject} is only bounded. The ranking uses that bound."
        )
    fields = (f"{q.name}.{f.name}" for q in program.inputs for f in q.fields if f.uncertainty)
    if fixed := [*(q.name for q in stated if q not in varied), *fields]:
        notes.append(f"Only single numbers are drawn, so these did not vary: {', '.join(fixed)}.")
    data = {
        "samples": samples,
        "seed": seed,
        "varied": {q.name: q.uncertainty for q in varied},
        "counts": {word: int((outcomes == code).sum()) for code, word in names.items()},
        "reasons": reasons,
        "percentiles": percentiles,
        "bounds": bounds,
        "influence_on": subject,
        "influence": dict(sorted(influence.items(), key=lambda pair: -abs(pair[1]))),
        "notes": tuple(notes),
    }
    return Uncertainty(program.result, data, drawn, limit)


def _nominal(program: Program, given: Any, samples: Any, seed: Any, charts: Any) -> Run:
    faults = []
    for name, value, low, high in (("samples", samples, FEWEST, MOST), ("seed", seed, 0, 2**64)):
        whole = isinstance(value, int | np.integer) and not isinstance(value, bool)
        if not (
            (whole or (isinstance(value, float) and value.is_integer())) and low <= value <= high
        ):
            text = f"{name} = {quoted(value)} is not a whole number from {low} to {high:,}."
            faults.append(Fault(text, name))
    try:
        run = Run(program, given, charts)
        text = "{} has many values, but uncertainty takes one case. Give one value."
        faults += [Fault(text.format(name), name) for name in run.cases.varying]
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(faults)
    return run


def _is_number(run: Run, name: str) -> bool:
    return run.program.quantities[name].kind == "number" and run.cases.si.get(name) is not None


def _inputs(run: Run, varied: list[Quantity], draws: np.ndarray) -> dict[str, np.ndarray]:
    """The SI value of each input that varies, in each sample."""
    si: dict[str, Any] = {}
    for quantity, draw in zip(varied, draws, strict=True):
        for name in quantity.made_from or [quantity.name]:
            si[name] = si.get(name, run.cases.si[name]) * (1 + quantity.uncertainty * draw)
    for pair in (each for each in run.program.ordered if si.keys() & each):
        both = [si.get(name, run.cases.si[name]) for name in pair]
        si[pair[0]], si[pair[1]] = np.maximum(*both), np.minimum(*both)
    return si


def _evaluated(
    run: Run, varying: dict[str, np.ndarray], count: int, outputs: list[Quantity]
) -> tuple[dict[str, np.ndarray], np.ndarray, dict[str, int], set[str]]:
    """Evaluate the samples.

    Returns the two bounds of each output, the outcome of each sample, why some have no answer,
    and the names of the outputs that were restated.
    """
    program = run.program
    found = {q.name: np.empty((2, count)) for q in outputs}
    outcomes = np.empty(count, np.int8)
    reasons: Counter[str] = Counter()
    example = ""
    restated: set[str] = set()
    blocks = evaluate_trials(program, run.charts.by_name, run.cases.si, varying, count, varying)
    with Progress("Sampling") as progress, np.errstate(all="ignore"):
        for block, broken in blocks:
            place = block.inputs.place
            progress(place.start, count)
            outcomes[place] = block.outcomes
            restated.update(name for name in found if block.is_restated(name))
            for q in outputs:
                for row, end in zip(found[q.name], ends(block.restated(q.name)), strict=True):
                    row[place] = end / q.scale
            reasons.update({f"break {rule}.": int(mask.sum()) for rule, mask in broken.items()})
            unanswered = block.outcomes == Outcome.NO_ANSWER
            if not example and unanswered.any():
                example = block.reasons()[np.argmax(unanswered)]
    unanswered = outcomes == Outcome.NO_ANSWER
    reasons[f"have no answer. For one of them: {example}"] = int(unanswered.sum())
    return found, outcomes, dict(+reasons), restated


def _percentiles(found: dict[str, np.ndarray]) -> tuple[dict[str, Any], dict[str, Any]]:
    """A percentile lies between that of the samples' lower bounds and that of their upper ones."""
    percentiles: dict[str, Any] = {}
    bounds: dict[str, Any] = {}
    for name, pair in found.items():
        percentiles[name] = dict.fromkeys(PERCENTILES, np.nan)
        if not pair.size:
            continue
        marks = np.percentile(pair, list(PERCENTILES.values()), axis=1, method="inverted_cdf")
        for key, (low, high) in zip(PERCENTILES, (marks + 0.0).tolist(), strict=True):
            if low == high:
                percentiles[name][key] = low
            elif (low, high) != (-np.inf, np.inf):
                bounds.setdefault(name, {})[key] = (low, high)
    return percentiles, bounds


def _subject(run: Run, found: dict[str, np.ndarray]) -> tuple[str, tuple[str, float] | None]:
    """The output by which to rank the inputs, and the given value that it is held to, if any.

    It is the first that varies of those that the verdict compares, of the peaks, and then of all.
    """
    checks = annex.load(run.program).get("checks", [])
    sides = [
        (name, other["text"] if own["text"] == name else None)
        for pair in checks
        for own, other in (pair, pair[::-1])
        for name in own["powers"]
    ]
    peaks = [panel.peak[1] for panel in run.program.panels if panel.peak]
    for name, other in (*sides, *((name, None) for name in (*peaks, *found))):
        values = _nearest(*found[name]) if name in found else np.empty(0)
        values = values[np.isfinite(values)]
        if len(values) >= FEWEST and np.ptp(values) > 1e-9 * np.abs(values).max():
            scale, limit = run.program.quantities[name].scale, run.cases.si.get(other or "")
            return name, None if limit is None else (str(other), float(limit) / scale)
    return "", None


def _nearest(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Each sample's value, or the bound that tells something: not the floor or ceiling of all."""
    floor, ceiling = low == low.min(initial=np.inf), high == high.max(initial=-np.inf)
    return np.where(ceiling, np.where(floor & (low < high), np.nan, low), high)


def _ranks(values: np.ndarray) -> np.ndarray:
    """Equal values share the mean of their ranks."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[places]
