"""Count the samples in which an output is under its limit."""

from __future__ import annotations

from typing import TypedDict

from ...schema import Program
from .samples import Samples


class LimitCount(TypedDict):
    """How the samples stand to the limit of one output."""

    limit: float
    """In the output's unit."""
    under: int
    """How many samples are shown to be under it."""
    unknown: int
    """How many may be: they are out of range, or have no answer, no value or only bounds."""
    share: float
    """Of all the samples, those under it and the unknown ones together."""


def count_under_limits(program: Program, samples: Samples) -> dict[str, LimitCount]:
    """The count for each limited output, but for one that is absent wherever there is an answer."""
    limits = program.sampling.limits if program.sampling else {}
    total = len(samples.outcomes)
    counts = {}
    for output, limit in limits.items():
        under = not_under = 0
        if output in samples.outputs:
            low, high = samples.outputs[output]
            under, not_under = int((high < limit).sum()), int((low >= limit).sum())
        elif samples.answered_count:
            continue
        counts[output] = LimitCount(
            limit=float(limit),
            under=under,
            unknown=total - under - not_under,
            share=(total - not_under) / total,
        )
    return counts
