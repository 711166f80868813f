"""What a chart's file holds, made ready for reading, and the checks that it must pass."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path

import numpy as np

from ...errors import InputError
from ..arrays import FloatArray, Real
from .curves import Curves, Polynomials
from .foot import Foot
from .forward import ForwardReader
from .inverse import InverseReader
from .scales import Scales

_CHECKED_POINTS = 1000
"""How many evenly spaced x the curves are checked at, besides their knots and their ends."""
_SNAPS_BELOW = 3
"""A p that is this many times `p_snap` under a curve does not count as on the curve."""
_SNAPS_OF_SLACK = 1e3
"""A bound read so close under a curve may overshoot it a little. This many `y_snap` are allowed."""


class ChartData:
    """A chart's curves, the scales that they are on, and what reads them.

    `logarithmic` says whether the x axis and the y axis are drawn so.
    """

    def __init__(self, curves: Curves, scales: Scales, logarithmic: tuple[bool, bool]) -> None:
        self.curves = curves
        self.scales = scales
        self.logarithmic = logarithmic
        self.forward = ForwardReader(curves)
        self.inverse = InverseReader(curves)

    @cached_property
    def foot(self) -> Foot:
        """The line under which the chart is continued, if its model continues it."""
        return Foot(self.curves, self.forward)


def trusted_curves(path: Path, polynomials: Polynomials, trend: int, top: Real | None) -> Curves:
    """The curves of a file whose scaled p is at most `top`.

    If `top` lies between two curves, a curve is interpolated for it, and is the last.
    """
    if not (np.diff(polynomials.p) > 0).all() or not np.isfinite(polynomials.coefficients).all():
        raise InputError(f"{path}: the parameters must rise, and every number must be finite.")
    if top is not None:
        polynomials = _cut_off_above(polynomials, top)
    if len(polynomials.p) < 2:
        raise InputError(f"{path} has fewer than two curves in the trusted range. Add curves.")
    return Curves(polynomials, trend)


def _cut_off_above(polynomials: Polynomials, top: Real) -> Polynomials:
    p, reach, knots, coefficients = polynomials
    count = np.count_nonzero(p <= top)
    kept = Polynomials(p[:count], reach[:count], knots, coefficients[:count])
    below, above = count - 1, count
    if count == 0 or count == len(p) or p[below] == top:
        return kept

    # A curve for `top` is interpolated over the stretch that both of its neighbours reach.
    first_x = np.maximum(reach[below, 0], reach[above, 0])
    last_x = np.minimum(reach[below, 1], reach[above, 1])
    if not first_x <= last_x:
        return kept
    share = (top - p[below]) / (p[above] - p[below])
    top_coefficients = coefficients[below] + share * (coefficients[above] - coefficients[below])
    return Polynomials(
        np.array([*kept.p, top]),
        np.array([*kept.reach, (first_x, last_x)]),
        knots,
        np.array([*kept.coefficients, top_coefficients]),
    )


@np.errstate(all="ignore")
def check_curves(data: ChartData, path: Path) -> None:
    """Refuse curves that cross, or that contradict the trend on which the bounds rest."""
    curves = data.curves
    x = _points_to_check(curves)
    height = curves.heights_at(x)
    y_of_curve_below = np.full(len(x), -np.inf)
    faults = []
    for number in range(1, curves.count + 1):
        y = np.asarray(height(number))
        reaches = (curves.first_x[number] <= x) & (x <= curves.last_x[number])

        # Beyond the end of a lower curve, the trend may still give a lower bound on y. This curve
        # must lie above that too. Reading the chart just under this curve gives that bound.
        p_just_below = np.full(len(x), curves.p[number] - _SNAPS_BELOW * curves.p_snap)
        least_y = data.forward.read(x, p_just_below).low - _SNAPS_OF_SLACK * curves.y_snap
        too_low = reaches & ((y <= y_of_curve_below) | (y < least_y))
        if too_low.any():
            rule = "must lie above those before it"
            faults.append(_fault(data, path, number, rule, x[too_low][0]))

        steps_with_trend = curves.trend * np.diff(y, prepend=y[0])
        against = reaches & (x > curves.first_x[number]) & (steps_with_trend < -curves.y_snap)
        if against.any():
            faults.append(_fault(data, path, number, trend_rule(curves.trend), x[against][0]))

        y_of_curve_below = np.where(reaches, y, y_of_curve_below)
    if faults:
        raise InputError(faults)


def trend_rule(trend: int) -> str:
    """What a trend asks of each curve, in words."""
    if trend > 0:
        return "must rise with x"
    return "must fall with x"


def _points_to_check(curves: Curves) -> FloatArray:
    evenly_spaced = np.linspace(curves.knots[0], curves.knots[-1], _CHECKED_POINTS)
    return np.union1d(evenly_spaced, [*curves.knots, *curves.first_x[1:-1], *curves.last_x[1:-1]])


def _fault(data: ChartData, path: Path, curve: int, rule: str, scaled_x: float) -> str:
    p = data.scales.p.to_si(data.curves.p[curve])
    x = data.scales.x.to_si(scaled_x)
    return f"{path}: the curve for {p:g} {rule}. Mend it near x = {x:g}."
