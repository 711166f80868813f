"""Read p from a chart's curves, given x and y. All values are scaled.

Of the curves that reach x, the two on either side of y *bracket* the point. If they are
neighbours, p is interpolated linearly between them. Otherwise p is only bounded.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Index, IndexArray, Real, choose, clip, everywhere
from ..intervals import Interval, RealInterval
from .curves import Curves
from .regions import MANY_POINTS

_LARGEST_FLOAT = np.finfo(float).max
_X_BINS = 128
_Y_BINS = 512


class _Bracket(NamedTuple):
    """The numbers of the curves below and above each point, and their y at the point's x."""

    below: Index
    above: Index
    bottom: Real
    top: Real


class _Bins(NamedTuple):
    """Equal parts of an axis."""

    least: float
    most: float
    number: int

    def middles(self) -> FloatArray:
        """The value in the middle of each bin."""
        return self.least + (self.most - self.least) * (np.arange(self.number) + 0.5) / self.number

    def locate(self, values: FloatArray) -> IndexArray:
        """The bin nearest to each value. Unlike `clip`, `fmax` gives NaN a bin too."""
        position = (values - self.least) * (self.number / (self.most - self.least))
        return np.fmin(np.fmax(position, 0), self.number - 1).astype(np.intp)


class _Guesses(NamedTuple):
    """A grid over the chart, with the rank of the point in the middle of each of its squares."""

    x_bins: _Bins
    y_bins: _Bins
    ranks: IndexArray

    def rank(self, x: FloatArray, y: FloatArray) -> IndexArray:
        """Each point's likely rank. It may be wrong close to a curve."""
        return self.ranks[self.x_bins.locate(x) * self.y_bins.number + self.y_bins.locate(y)]


class InverseReader:
    """Reads p at one point, or at a flat array of points.

    A point's *rank* is how many of the curves that reach its x are at or below its y.
    """

    def __init__(self, curves: Curves) -> None:
        self._curves = curves
        # A row for each cell, made flat: curve 0, those that reach over the cell, and then the
        # curve at +inf to the end of the row. A point's rank is the place of the curve below it.
        numbers = np.arange(len(curves.p))
        is_listed = curves.cells.reached | (numbers == 0)
        self._by_rank = np.sort(np.where(is_listed, numbers, numbers[-1]), axis=1).ravel()
        self._row_length = len(numbers)

    def read(self, x: Real, y: Real) -> RealInterval:
        """The least and the greatest that p can be."""
        curves = self._curves
        # A point just under a curve counts as on it. Even y = inf stays under the curve at +inf.
        raised_y = np.minimum(y + curves.y_snap, _LARGEST_FLOAT)
        if isinstance(x, np.ndarray) and x.size >= MANY_POINTS:
            below, above, bottom, top = self._bracket_from_guesses(x, raised_y)
        else:
            below, above, bottom, top = self._bracket_by_search(x, raised_y)

        # A point on its lower curve has that curve's p for both bounds.
        over_bottom = y - bottom
        low = curves.p[below]
        high = choose(over_bottom <= curves.y_snap, low, curves.p[above])
        p = low + over_bottom / (top - bottom) * (high - low)
        is_known = (above == below + 1) & (below > 0) & (above <= curves.count)
        if everywhere(is_known):
            return Interval(p, p)

        if curves.trend != 0:
            is_on_curve = low == high
            is_known |= is_on_curve
            p = choose(is_on_curve, low, p)
            low, high = self._bounds_from_trend(x, y)
        return Interval(choose(is_known, p, low), choose(is_known, p, high))

    def _row_at(self, x: Real) -> Index:
        """Where the row for the cell that holds x begins in `_by_rank`."""
        return self._curves.cells.locate(x) * self._row_length

    def _bracket_at(self, x: Real, place: Index) -> _Bracket:
        """The bracket whose lower curve has that place in `_by_rank`."""
        height = self._curves.heights_at(x)
        below = self._by_rank[place]
        above = self._by_rank[place + 1]
        return _Bracket(below, above, height(below), height(above))

    def _bracket_by_search(self, x: Real, y: Real) -> _Bracket:
        return self._bracket_at(x, self._search(x, y))

    def _bracket_from_guesses(self, x: FloatArray, y: FloatArray) -> _Bracket:
        """Guess each point's bracket from a table, and search only where the guess is wrong."""
        guess = self._bracket_at(x, self._row_at(x) + self._guesses.rank(x, y))
        wrong = np.flatnonzero((y < guess.bottom) | (y >= guess.top))
        mended = self._bracket_by_search(x[wrong], y[wrong])
        for field, mended_field in zip(guess, mended, strict=True):
            np.put(np.asarray(field), wrong, mended_field)
        return guess

    def _search(self, x: Real, y: Real) -> Index:
        """The place in `_by_rank` of the curve below each point.

        It is a binary search that takes the same number of steps for every point.
        """
        height = self._curves.heights_at(x)
        place = self._row_at(x)
        remaining = self._curves.count + 1
        while remaining > 1:
            half = remaining // 2
            middle = place + half
            place = choose(height(self._by_rank[middle]) <= y, middle, place)
            remaining -= half
        return place

    @cached_property
    def _guesses(self) -> _Guesses:
        curves = self._curves
        numbers = np.arange(1, curves.count + 1)
        y_at_starts = curves.heights_at(curves.first_x[numbers])(numbers)
        y_at_ends = curves.heights_at(curves.last_x[numbers])(numbers)
        tips = np.array([y_at_starts, y_at_ends])
        margin = np.ptp(tips) / 10  # a curve may pass beyond the y of its tips
        x_bins = _Bins(curves.knots[0], curves.knots[-1], _X_BINS)
        y_bins = _Bins(tips.min() - margin, tips.max() + margin, _Y_BINS)

        x = np.repeat(x_bins.middles(), _Y_BINS)
        y = np.tile(y_bins.middles(), _X_BINS)
        return _Guesses(x_bins, y_bins, np.asarray(self._search(x, y) - self._row_at(x)))

    def _bounds_from_trend(self, x: Real, y: Real) -> RealInterval:
        """The tightest bounds on p that the slots give, each from its nearest point to x.

        Take the p whose curve passes through y at that nearest point. If the trend says that this
        curve is no higher at x, then the curve through (x, y) is that one or above it, so p is a
        lower bound. If the trend says that it is no lower at x, p is an upper bound.
        """
        curves = self._curves
        slots = curves.slots
        low: Real = -np.inf
        high: Real = np.inf
        for slot in np.flatnonzero(slots.is_on_chart):
            lower, upper = slots.lower[slot], slots.upper[slot]
            nearest_x = clip(x, slots.first_x[slot], slots.last_x[slot])
            height = curves.heights_at(nearest_x)
            bottom = height(lower)
            if lower == upper:
                top = bottom
                p = curves.p[lower]
            else:
                top = height(upper)
                share = clip((y - bottom) / (top - bottom), 0.0, 1.0)
                p = curves.p[lower] + share * (curves.p[upper] - curves.p[lower])

            uphill = curves.trend * (nearest_x - x)  # positive if the slot is higher at nearest_x
            gives_low = (uphill >= -curves.x_snap) & (y >= bottom)
            gives_high = (uphill <= curves.x_snap) & (y <= top)
            low = choose(gives_low, np.maximum(low, p), low)
            high = choose(gives_high, np.minimum(high, p), high)
        return Interval(low, high)
