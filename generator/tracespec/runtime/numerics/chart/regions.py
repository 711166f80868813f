"""How a chart's plane of x and p is divided, so that what is known in each part can be tabulated.

Each curve reaches over only part of x. The ends of the curves cut x into *cells*, so that the same
curves reach over the whole of a cell. The curves' parameters cut p into *slots*, each of which is
a curve or the band between two. Curves are numbered as in `curves.py`, and all values are scaled.
"""

from __future__ import annotations

import numpy as np

from ..arrays import FloatArray, Index, Real, choose, clip

MANY_POINTS = 2000
"""From this many points on, a method with more overhead and less work for each point is quicker."""
_MOST_IN_A_BYTE = 255


class Cells:
    """The stretches of x between the ends of the curves. Cell 0 is left of every curve.

    Attributes:
        edges: The x at which each cell but the first begins.
        left: Shape (cells, 1). The same, with -inf for the first.
        reached: Shape (cells, curves). Whether the curve reaches over the cell.
    """

    def __init__(self, first_x: FloatArray, last_x: FloatArray, snap: float) -> None:
        starts = first_x - snap
        stops = last_x + snap
        self.edges = np.array(sorted({*starts[1:-1], *stops[1:-1]}))
        self.left = np.array([-np.inf, *self.edges])[:, np.newaxis]
        self.reached = (starts <= self.left) & (self.left < stops)

    def locate(self, x: Real) -> Index:
        """The cell that holds each x."""
        return count_passed(self.edges, x)


class Slots:
    """The curves and the bands between them, in order of p.

    Slot 2k - 1 is curve k, and slot 2k is the band above it. The first slot is below every curve,
    and the last above. Each attribute has an element for each slot.

    Attributes:
        lower, upper: The curves below and above the slot. On a curve, both are that curve.
        first_x, last_x: The stretch of x over which both of those reach.
        is_on_chart: Whether there is such a stretch.
    """

    INNER_BANDS = slice(2, -1, 2)
    """The slots that lie between two of the chart's curves."""

    def __init__(self, p: FloatArray, first_x: FloatArray, last_x: FloatArray, snap: float) -> None:
        real_p = p[1:-1]
        self.count = 2 * len(real_p) + 1
        numbers = np.arange(self.count)
        self.lower = (numbers + 1) // 2
        self.upper = numbers // 2 + 1
        self.first_x = np.maximum(first_x[self.lower], first_x[self.upper])
        self.last_x = np.minimum(last_x[self.lower], last_x[self.upper])
        self.is_on_chart = self.first_x <= self.last_x

        self._least_p = real_p[0]
        self._greatest_p = real_p[-1]
        self._just_below_curves = real_p - snap
        # By the number of the curve. No p is on curve 0, and no comparison with NaN is true.
        self._just_above_curves = np.array([np.nan, *(real_p + snap)])
        self._lower_p = np.maximum(p[self.lower], self._least_p)
        self._share_per_p = np.zeros(self.count)
        self._share_per_p[self.INNER_BANDS] = 1 / np.diff(real_p)

    def locate(self, p: Real) -> Index:
        """The slot that holds each p."""
        curve = count_passed(self._just_below_curves, p)
        band = 2 * curve
        is_on_curve = p <= self._just_above_curves[curve]
        return choose(is_on_curve, band - 1, band)

    def share(self, slot: Index, p: Real) -> Real:
        """How far p is from its slot's lower curve to its upper: 0 to 1 in an inner band, or 0."""
        finite_p = clip(p, self._least_p, self._greatest_p)  # infinity times 0 would be NaN
        return (finite_p - self._lower_p[slot]) * self._share_per_p[slot]


def count_passed(edges: FloatArray, value: Real) -> Index:
    """How many of the sorted edges are at or below each value."""
    if isinstance(value, float) or value.size < MANY_POINTS or len(edges) > _MOST_IN_A_BYTE:
        return edges.searchsorted(value, "right")
    # On values in no order, comparing with every edge is several times quicker than a search.
    counts = np.zeros(value.shape, np.uint8)
    for edge in edges:
        counts += (edge <= value).view(np.uint8)
    return counts.astype(np.intp)
