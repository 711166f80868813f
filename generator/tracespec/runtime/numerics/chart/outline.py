"""The lines and areas that a drawing of a chart shows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import FloatArray, Real
from .data import ChartData
from .scales import Scale


class Outline(NamedTuple):
    """What a drawing of a chart needs, in SI. What is neither known nor continued is unknown."""

    logarithmic: tuple[bool, bool]
    """For the x axis and for the y axis, whether it is logarithmic."""
    curves: list[tuple[float, FloatArray, FloatArray]]
    """Each curve's p, x and y."""
    known: list[tuple[FloatArray, FloatArray, FloatArray]]
    """For each band between two curves, x and the band's lower and upper y."""
    foot: tuple[FloatArray, FloatArray] | None
    """The x and y of the line under which the chart is continued. NaN where it is not."""


def make_outline(data: ChartData, points: int, with_foot: bool) -> Outline:
    """A chart's outline, with that many points on each curve."""
    curves, scales = data.curves, data.scales
    slots = curves.slots
    lines = []
    bands = []
    for slot in np.flatnonzero(slots.is_on_chart):
        lower, upper = slots.lower[slot], slots.upper[slot]
        scaled_x = np.linspace(slots.first_x[slot], slots.last_x[slot], points)
        height = curves.heights_at(scaled_x)
        x = _array_in_si(scales.x, scaled_x)
        lower_y = _array_in_si(scales.y, height(lower))
        if lower == upper:
            p = scales.p.to_si(curves.p[lower])
            lines.append((float(f"{p:.12g}"), x, lower_y))  # without the logarithm's rounding
        else:
            bands.append((x, lower_y, _array_in_si(scales.y, height(upper))))
    foot = _foot_line(data, points) if with_foot else None
    return Outline(data.logarithmic, lines, bands, foot)


@np.errstate(all="ignore")
def _foot_line(data: ChartData, points: int) -> tuple[FloatArray, FloatArray]:
    """The x and the y of the foot, at evenly spaced points and at each of its corners."""
    knots = data.curves.knots
    scaled_x = np.union1d(np.linspace(knots[0], knots[-1], points), data.foot.corners)
    scaled_p = data.foot.p_at(scaled_x)
    y = data.scales.y.to_si(data.forward.read(scaled_x, scaled_p).low)
    return _array_in_si(data.scales.x, scaled_x), np.where(scaled_p > -np.inf, y, np.nan)


def _array_in_si(scale: Scale, scaled: Real) -> FloatArray:
    return np.asarray(scale.to_si(scaled))
