"""A chart's foot: the line under which a model continues the chart by an equation.

At each x, the foot is the least p from which there is a band between two curves. Where a lower
curve begins, that p would jump, and so would every value continued from it. So the foot slides
down to the new curve over a short ramp. All values are scaled.
"""

from __future__ import annotations

import numpy as np

from ..arrays import FloatArray, Real
from .curves import Curves
from .forward import ForwardReader
from .regions import count_passed

RAMP = 0.01
"""The share of the x axis over which the foot slides down to a curve that begins on the chart."""
_DECIMALS = 12
"""The share of the way along a ramp is rounded to these, so that it is exactly 0 or 1 at an end."""


class Foot:
    """The foot's p, as straight segments between `corners` in x.

    Where a segment lies outside every band, as it may if the curves end at different x, there is
    no foot and p is -inf.
    """

    @np.errstate(all="ignore")
    def __init__(self, curves: Curves, reader: ForwardReader) -> None:
        x, p = _ramped_line(curves)
        # With a corner wherever it crosses a curve, each segment is wholly on the chart or off it.
        x, p = _add_crossings(x, p, curves.p[1:-1])
        at_middles = reader.read((x[1:] + x[:-1]) / 2, (p[1:] + p[:-1]) / 2)
        is_on_chart = at_middles.low == at_middles.high

        self.corners = x
        # By segment, with one before the first corner and one after the last.
        self._first_x = np.array([x[0], *x])
        self._first_p = np.array([-np.inf, *np.where(is_on_chart, p[:-1], -np.inf), -np.inf])
        self._slope = np.array([0, *np.diff(p) / np.diff(x), 0])

    def p_at(self, x: Real) -> Real:
        """The p under which the chart is continued at x."""
        segment = count_passed(self.corners, x)
        p = self._first_p[segment] + self._slope[segment] * (x - self._first_x[segment])
        return np.fmax(p, -np.inf)  # -inf in place of NaN, where x is not finite


def _ramped_line(curves: Curves) -> tuple[FloatArray, FloatArray]:
    """The x and the p of the corners of the foot, whether it is on the chart there or not."""
    left = curves.first_x.min()
    right = curves.last_x.max()
    ramp = RAMP * (right - left)

    # A band that begins or ends at a side of the chart has no ramp there.
    slots = curves.slots
    starts = slots.first_x[slots.INNER_BANDS]
    stops = slots.last_x[slots.INNER_BANDS]
    starts = np.where(starts < left + ramp, -np.inf, starts)
    stops = np.where(stops > right - ramp, np.inf, stops)

    ramp_ends = np.concatenate([starts, starts + ramp, stops - ramp, stops])
    ramp_ends = ramp_ends[(left < ramp_ends) & (ramp_ends < right)]
    x = np.array(sorted({*ramp_ends, *curves.cells.edges}))

    # Shape (corners, bands). A band's presence goes from 0 at its end to 1 a ramp further in.
    distance_inside = np.minimum(x[:, np.newaxis] - starts, stops - x[:, np.newaxis])
    presence = (distance_inside / ramp).clip(0, 1).round(_DECIMALS)
    # The foot starts from the lowest curve, and rises by the height of each band that lies under
    # the lowest one present. On a ramp, it rises by a share of that height.
    climbed = 1 - np.maximum.accumulate(presence, axis=1)
    band_heights = np.diff(curves.p[1:-1])
    return x, curves.p[1] + (climbed * band_heights).sum(axis=1)


def _add_crossings(
    x: FloatArray, p: FloatArray, levels: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The same broken line, with a corner too wherever p crosses one of the levels."""
    share = (levels[:, np.newaxis] - p[:-1]) / np.diff(p)  # shape (levels, segments)
    crossings = (x[:-1] + share * np.diff(x))[(share > 0) & (share < 1)]
    finer_x = np.array(sorted({*x, *crossings}))
    return finer_x, np.interp(finer_x, x, p)
