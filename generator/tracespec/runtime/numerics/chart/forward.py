"""Read y from a chart's curves, given x and p. All values are scaled.

Between two neighbouring curves that both reach x, y is interpolated linearly in p. Elsewhere it
is only bounded: by the nearest curves that do reach x, as y rises with p, and by the ends of those
that do not, if the chart claims a trend.

A *region* is one slot of one cell (see `regions.py`). What is known in each is tabulated once.
"""

from __future__ import annotations

import numpy as np

from ..arrays import BoolArray, FloatArray, Index, IndexArray, Real, choose, everywhere
from ..intervals import Interval, RealInterval
from .curves import Curves


class ForwardReader:
    """Reads y at one point, or at a flat array of points."""

    def __init__(self, curves: Curves) -> None:
        self._curves = curves
        slots = curves.slots
        reached = curves.cells.reached
        # Each table has the shape (cells, slots), made flat so that a region's number indexes it.
        self._is_known = (reached[:, slots.lower] & reached[:, slots.upper]).ravel()
        self._curve_below = _nearest_at_or_below(reached)[:, slots.lower].ravel()
        self._curve_above = _nearest_at_or_above(reached)[:, slots.upper].ravel()
        self._trend_bounds = _trend_bounds(curves)

    def read(self, x: Real, p: Real) -> RealInterval:
        """The least and the greatest that y can be."""
        curves = self._curves
        slot = curves.slots.locate(p)
        region = curves.cells.locate(x) * curves.slots.count + slot
        height = curves.heights_at(x)
        low = height(self._curve_below[region])
        high = height(self._curve_above[region])

        share = curves.slots.share(slot, p)
        y = low + share * (high - low)
        is_known = self._is_known[region]
        if everywhere(is_known):
            return Interval(y, y)

        if self._trend_bounds is not None:
            low = self._trend_bounds.low.tighten(low, region, slot, share)
            high = self._trend_bounds.high.tighten(high, region, slot, share)
        return Interval(choose(is_known, y, low), choose(is_known, y, high))


def _nearest_at_or_below(reached: BoolArray) -> IndexArray:
    """For each cell and curve, the highest curve up to that one which reaches over the cell."""
    numbers = np.arange(reached.shape[1])
    return np.maximum.accumulate(np.where(reached, numbers, numbers[0]), axis=1)


def _nearest_at_or_above(reached: BoolArray) -> IndexArray:
    """For each cell and curve, the lowest curve from that one up which reaches over the cell."""
    numbers = np.arange(reached.shape[1])
    return _least_from_here_on(np.where(reached, numbers, numbers[-1]))


def _least_from_here_on(table: np.ndarray) -> np.ndarray:
    """The least of each element and all those after it in its row."""
    return np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1]


class _TrendBound:
    """The bound on y that the trend gives beyond one end of each slot.

    If y falls with x, for example, then right of a curve's last point y is at most what it was at
    that point. In a band, that y is interpolated between the band's two curves.

    As y rises with p, a curve's lower bound also holds for every slot above it, and its upper
    bound for every slot below.
    """

    def __init__(
        self, curves: Curves, end_x: FloatArray, is_beyond: BoolArray, is_lower_bound: bool
    ) -> None:
        """`end_x` has that end of each slot. `is_beyond` has the shape (cells, slots)."""
        slots = curves.slots
        height = curves.heights_at(end_x)
        bottom = np.where(slots.is_on_chart, height(slots.lower), 0)
        top = np.where(slots.is_on_chart, height(slots.upper), 0)

        no_bound = -np.inf if is_lower_bound else np.inf
        at_bottom = np.where(slots.is_on_chart & is_beyond, bottom, no_bound)
        on_curves = np.where(slots.lower == slots.upper, at_bottom, no_bound)
        self._tighter: np.ufunc
        if is_lower_bound:
            self._tighter = np.maximum
            from_curves = np.maximum.accumulate(on_curves, axis=1)
        else:
            self._tighter = np.minimum
            from_curves = _least_from_here_on(on_curves)

        self._at_bottom = at_bottom.ravel()  # by region
        self._from_curves = from_curves.ravel()  # by region
        self._rise = top - bottom  # by slot

    def tighten(self, bound: Real, region: Index, slot: Index, share: Real) -> Real:
        """The tighter of a bound and this one, at that share of the way up the slot."""
        from_slot = self._at_bottom[region] + share * self._rise[slot]
        return self._tighter(self._tighter(bound, from_slot), self._from_curves[region])


def _trend_bounds(curves: Curves) -> Interval[_TrendBound] | None:
    """The lower and the upper bound that the trend gives, or None if the chart claims none."""
    if curves.trend == 0:
        return None
    slots = curves.slots
    is_before = curves.cells.left < slots.first_x - curves.x_snap
    is_after = curves.cells.left >= slots.last_x + curves.x_snap
    # If y falls with x, it is higher before a slot begins, and lower after it ends.
    falls = curves.trend < 0
    before = _TrendBound(curves, slots.first_x, is_before, is_lower_bound=falls)
    after = _TrendBound(curves, slots.last_x, is_after, is_lower_bound=not falls)
    if falls:
        return Interval(low=before, high=after)
    return Interval(low=after, high=before)
