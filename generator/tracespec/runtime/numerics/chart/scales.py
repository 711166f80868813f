"""The scales on which a chart is interpolated. A *scaled* value is one on such a scale."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Real
from ..intervals import Interval, RealInterval


class Scale(NamedTuple):
    """How one axis is scaled."""

    from_si: Callable[[Real], Real]
    to_si: Callable[[Real], Real]
    least: float
    """The least value that the axis has, in SI."""

    def bounds_to_si(self, scaled: RealInterval) -> RealInterval:
        """`to_si` of both bounds."""
        low = self.to_si(scaled.low)
        if scaled.low is scaled.high:
            return Interval(low, low)
        return Interval(low, self.to_si(scaled.high))


class Scales(NamedTuple):
    """The scale of each of a chart's axes."""

    x: Scale
    p: Scale
    y: Scale


LINEAR = Scale(from_si=lambda value: value, to_si=lambda value: value, least=-np.inf)
LOGARITHMIC = Scale(from_si=lambda value: np.log(np.maximum(value, 0.0)), to_si=np.exp, least=0.0)
POSITIVE = Scale(from_si=lambda value: value, to_si=lambda value: np.maximum(value, 0.0), least=0.0)
"""Linear, for a quantity that cannot be negative. A bound on it is never below zero."""
