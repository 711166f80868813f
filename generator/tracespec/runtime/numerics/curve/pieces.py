"""A span cut into pieces, differently in each case if need be.

Arrays have a row for each piece or point, and a column for each case or one for all. A piece
of no width lies beyond each end, to hold the values just outside the span.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .polynomials import Polynomial, add, shifted


class Pieces:
    """The span from `start` to `end`, cut at `knots`, which include both. None: it is whole."""

    def __init__(self, start: Any, end: Any, knots: Any = None) -> None:
        self.start, self.end, self.knots = start, end, knots
        self.whole = knots is None
        if self.whole:
            self.origins, self.widths = start, end - start
        else:
            self.origins = np.concatenate([knots[:1], knots])
            self.widths = np.concatenate([knots, knots[-1:]]) - self.origins

    def cut(self, *points: Any) -> Pieces:
        """These pieces, cut at more points."""
        own = (self.start, self.end) if self.whole else (self.knots,)
        knots = np.sort(np.clip(stacked(*own, *points), self.start, self.end), axis=0)
        fresh = np.concatenate([[True], (knots[1:] != knots[:-1]).any(axis=1)])
        return Pieces(self.start, self.end, knots[fresh])

    def locate(self, points: Any, side: Any) -> Any:
        """The piece just to the "left" or the "right" of each point."""
        if self.knots.shape[1] == 1:
            return self.knots[:, 0].searchsorted(points, side)
        passed = np.less if side == "left" else np.less_equal
        count, found = len(self.knots), np.zeros(np.shape(points), dtype=np.intp)
        for bit in reversed(range(count.bit_length())):
            trial = np.minimum(found + (1 << bit), count)
            found = np.where(passed(pick(self.knots, trial - 1), points), trial, found)
        return found

    def restate(self, p: Polynomial, old: Pieces) -> Polynomial:
        """A polynomial on coarser pieces, about the origins of these."""
        if old is self or self.whole:
            return p
        if old.whole:
            return shifted(p, self.origins - old.start)
        index = old.locate(self.origins, "right")
        index[0] = 0
        return shifted([pick(c, index) for c in p], self.origins - pick(old.origins, index))

    def totals(self, index: Any, amounts: Any) -> np.ndarray:
        """For each piece, the sum of the amounts that have its index."""
        index, amounts = np.broadcast_arrays(index, amounts)
        count, cases = len(self.origins), index.shape[1]
        flat = (index * cases + np.arange(cases)).ravel()
        return np.bincount(flat, amounts.ravel(), count * cases).reshape(count, cases)

    def overlay(self, starts: Any, ends: Any, p: Polynomial) -> Polynomial:
        """The sum of polynomials that each hold from one knot to another, about its start.

        Each is shared among the nodes of a binary tree over the pieces, in n log n. A running
        sum would keep the rounding error of a short, steep one for the rest of the span.
        """
        low, high = (self.locate(np.clip(e, self.start, self.end), "right") for e in (starts, ends))
        last = len(self.origins) - 1
        every, total = np.arange(last + 1)[:, np.newaxis], [np.zeros_like(self.origins)]
        for level in range(last.bit_length()):
            first = every >> level << level
            for node, taken in ((low, low & 1), (high - 1, high & 1)):
                if (used := (low < high) & (taken == 1)).any():
                    index = np.clip(node << level, 0, last)
                    own = shifted(p, pick(self.origins, index) - starts)
                    sums = [pick(self.totals(index, np.where(used, c, 0.0)), first) for c in own]
                    total = add(total, shifted(sums, self.origins - pick(self.origins, first)))
            low, high = (low + 1) >> 1, high >> 1
        return total

    def accumulate(self, steps: np.ndarray) -> np.ndarray:
        """The value at each origin, given the step from each to the next; 0 in the middle piece."""
        middle = self.locate((self.start + self.end) / 2, "right")
        after = np.arange(len(steps))[:, np.newaxis] >= middle
        onward = np.where(after, steps, 0.0).cumsum(axis=0)
        back = np.where(after, 0.0, steps)[::-1].cumsum(axis=0)[::-1]
        return stacked(0.0, onward) - stacked(back, 0.0)


def pick(rows: Any, index: Any) -> Any:
    """In each case, the rows with these numbers. A value that all pieces share has no rows."""
    return rows if np.ndim(rows) < 2 else rows[index, np.arange(rows.shape[1])]


def stacked(*parts: Any) -> np.ndarray:
    """Rows and blocks of rows, one below the other, with a column for each case."""
    blocks = [np.atleast_2d(part) for part in parts]
    cases = max(block.shape[1] for block in blocks)
    return np.concatenate([b if b.shape[1] == cases else b.repeat(cases, axis=1) for b in blocks])
