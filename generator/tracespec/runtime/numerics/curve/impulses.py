"""What acts on a curve at single points, such as a point load or a point moment on a beam."""

from __future__ import annotations

from typing import NamedTuple

from ..arrays import FloatArray, Real


class Impulses(NamedTuple):
    """The sum of size * delta(x - position), with Dirac's delta differentiated `order` times.

    On a beam, order 0 is a point load and order 1 a point moment.

    Both arrays have a row for each impulse, and a column for each case or one for all.
    """

    order: int
    positions: FloatArray
    sizes: FloatArray

    def scaled(self, factor: Real) -> Impulses:
        """These impulses times a number, or one for each case."""
        return Impulses(self.order, self.positions, self.sizes * factor)

    def differentiated(self, times: int) -> Impulses:
        """These impulses differentiated that many times, or integrated if it is negative."""
        return Impulses(self.order + times, self.positions, self.sizes)
