"""A chart's curves y(x; p), as piecewise polynomials on shared knots. All values are scaled."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Index, Real, clip
from .regions import Cells, Slots, count_passed

SNAP = 1e-12
"""How near to an edge, as a share of the axis's size, counts as on it."""


class Polynomials(NamedTuple):
    """Curves as a file gives them, in order of p."""

    p: FloatArray
    """Shape (curves,). The parameter of each."""
    reach: FloatArray
    """Shape (curves, 2). The first and the last x at which each is known."""
    knots: FloatArray
    """Shape (pieces + 1,). The x at which the pieces meet, and both ends."""
    coefficients: FloatArray
    """Shape (curves, pieces, powers). In x less the piece's first knot, the highest power first."""


class Curves:
    """A family of curves that rises with p, each of which reaches over part of x.

    The chart's curves are numbered from 1 to `count`. Two more stand for "there is none": curve 0
    at y = p = -inf, and curve `count + 1` at +inf. They reach nowhere.

    Attributes:
        trend: Whether y falls (-1) or rises (1) with x, or neither is claimed (0).
        p, first_x, last_x: Each curve's parameter and the ends of its reach, by its number.
        x_snap, p_snap, y_snap: On each axis, how near to an edge counts as on it.
    """

    def __init__(self, polynomials: Polynomials, trend: int) -> None:
        p, reach, knots, coefficients = polynomials
        self.trend = trend
        self.knots = knots
        self.count = len(p)
        self.p = np.array([-np.inf, *p, np.inf])
        nowhere = (np.inf, -np.inf)
        self.first_x, self.last_x = np.array([nowhere, *reach, nowhere]).T

        self.x_snap = SNAP * np.abs(knots).max()
        self.p_snap = SNAP * np.abs(p).max()
        self.y_snap = SNAP * np.abs(coefficients[..., -1]).max()
        self.cells = Cells(self.first_x, self.last_x, self.x_snap)
        self.slots = Slots(self.p, self.first_x, self.last_x, self.p_snap)

        _, pieces, powers = coefficients.shape
        table = np.zeros((pieces, len(self.p), powers))
        table[:, 1:-1] = coefficients.swapaxes(0, 1)
        table[:, 0, -1] = -np.inf
        table[:, -1, -1] = np.inf
        # A row for each piece of each curve: taking by one index is quicker than by two.
        self._coefficients = table.reshape(-1, powers)
        self._rows_per_piece = len(self.p)
        self._inner_knots = knots[1:-1]

    def heights_at(self, x: Real) -> Callable[[Index], Real]:
        """The function from a curve's number to its y at x, whether it reaches there or not."""
        x = clip(x, self.knots[0], self.knots[-1])
        piece = count_passed(self._inner_knots, x)
        from_knot = x - self.knots[piece]
        first_row = piece * self._rows_per_piece

        def height(curve: Index) -> Real:
            highest, *middle, constant = self._coefficients.take(first_row + curve, axis=0).T
            # Horner's rule, in place so that it makes only one array.
            y = highest * from_knot
            for coefficient in middle:
                y += coefficient
                y *= from_knot
            y += constant
            return y

        return height
