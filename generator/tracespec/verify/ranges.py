"""The ranges in which one input keeps the rules, and how a number is picked from a range."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from .cases import Case, Slot
from .rules import InputRule, keeps

Aim = Literal["typical", "zero", "low", "high", "near", "far", "negative"]
"""Which number to pick from a range.

"typical" and "zero" ask for those numbers, and "low" and "high" for the range's ends. "near" and
"far" ask for a number around the typical value, and "negative" for one of the opposite sign.
"""

_DECADES: dict[Aim, float] = {"near": 0.5, "negative": 1, "far": 3}
"""By how many powers of ten, at most, each aim departs from the typical size.

The other aims depart by 1, when the number that they ask for is infinite or out of range.
"""


class Range(NamedTuple):
    """The numbers between two ends. Either end may be infinite, and may itself be invalid."""

    low: float
    high: float

    def inner_point(self, share: float, size: float) -> float:
        """The point at a share of the range.

        With an infinite end, `size` sets the scale. If the low end is infinite, `share` is unused.
        """
        if math.isinf(self.low) and math.isinf(self.high):
            return size
        if math.isinf(self.high):
            return self.low + share * max(size, abs(self.low))
        if math.isinf(self.low):
            return self.high - max(size, abs(self.high))
        return self.low + share * (self.high - self.low)

    def pick(self, aim: Aim, share: float, typical: float, size: float) -> float:
        """A number in the range, as `aim` asks.

        `size` is the magnitude of `typical`, or a stand-in if that is zero. `share`, from -1 to 1,
        is how much of the aim's `_DECADES` to go below or above `size`.
        """
        landmarks = {"typical": typical, "zero": 0, "low": self.low, "high": self.high}
        if aim in landmarks:
            landmark = landmarks[aim]
            if math.isfinite(landmark) and self.low <= landmark <= self.high:
                return landmark
        value = size * 10 ** (share * _DECADES.get(aim, 1))
        if typical < 0:
            value = -value
        if aim == "negative":
            value = -value
        if not self.low < value < self.high:
            value = self.inner_point(abs(share), abs(value))
        short = float(f"{value:.4g}")  # which is easier to read in a counterexample
        return short if self.low < short < self.high else value


def valid_ranges(rules: Sequence[InputRule], case: Case, slot: Slot) -> list[Range]:
    """The ranges of a number that keep the rules while the rest of the case stays as it is."""

    def is_valid(candidate: Range) -> bool:
        # No rule changes inside a candidate, so one point speaks for all.
        return keeps(rules, slot.put(case, candidate.inner_point(share=0.5, size=1)))

    edges = {-math.inf, math.inf}
    for rule in rules:
        edges |= rule.boundaries(case, slot)
    ordered = sorted(edges)
    candidates = [Range(low, high) for low, high in pairwise(ordered)]
    ranges = [candidate for candidate in candidates if is_valid(candidate)]
    # A boundary may be valid though neither side of it is, as that of an equality is.
    for edge in ordered[1:-1]:
        ends_a_range = any(edge in (low, high) for low, high in ranges)
        if not ends_a_range and is_valid(Range(edge, edge)):
            ranges.append(Range(edge, edge))
    return ranges
