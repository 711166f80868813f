"""Read numbers off an exact function of position, each with the error that code is allowed."""

from __future__ import annotations

from typing import NamedTuple

from mpmath import mpf
from sympy import QQ
from sympy.external.gmpy import MPQ

from ...arithmetic import Near
from .macaulay import LEFT, RIGHT, CurvePoint, ExactCurve

CURVE_ROUNDING = QQ(1, 10**13)
"""The share of a position, or of a solved function, that floating point may lose."""
_ACCURACY = QQ(1, 10**9)
"""The error allowed in a value, as a share of the function's largest magnitude."""
_TIE = QQ(1, 10**9)
"""Magnitudes that are within this share of the largest tie with it, and the first is the peak."""


class PeakReading(NamedTuple):
    """The signed value of largest magnitude, and where it is."""

    value: Near
    position: Near


def value_at(curve: ExactCurve, point: MPQ, side: int) -> Near:
    """The value at a point.

    If a jump misses the point only by rounding, code may read either side of the jump, so the
    error includes its height.
    """
    rounding = CURVE_ROUNDING * point
    close_knots = [knot for knot in curve.steps if 0 < abs(knot - point) < rounding]
    jumps = sum(abs(curve.at(knot, RIGHT) - curve.at(knot, LEFT)) for knot in close_knots)
    value = curve.at(point, side)
    return _near(value, _error(curve) + _ACCURACY * abs(value) + jumps)


def integral_with_error(integrand: ExactCurve, integral: MPQ) -> Near:
    impulses = sum(abs(impulse.size) for impulse in integrand.impulses if impulse.order == 0)
    return _near(integral, _error(integrand) * integrand.length + _ACCURACY * impulses)


def greatest_value(curve: ExactCurve) -> Near:
    return _near(max(point.value for point in curve.critical_points), _error(curve))


def least_value(curve: ExactCurve) -> Near:
    return _near(min(point.value for point in curve.critical_points), _error(curve))


def peak_of(curve: ExactCurve) -> PeakReading:
    """Where rounding could decide which point is the peak, the errors allow any of them."""
    top = max(abs(point.value) for point in curve.critical_points)
    # Code finds magnitudes to within `slack`, so it may put those near the threshold either side.
    slack = _TIE * top / 100 + curve.inherited_error
    may_tie = top * (1 - _TIE) - slack
    surely_ties = top * (1 - _TIE) + slack

    # The peak is one of the points that may tie, up to the first that surely is a peak.
    rivals: list[CurvePoint] = []
    for point in curve.critical_points:
        if abs(point.value) >= may_tie:
            rivals.append(point)
        if abs(point.value) >= surely_ties and not _keeps_growing(curve, point.position):
            break
    first, last = rivals[0], rivals[-1]

    value_error = _error(curve)
    if abs(first.value) < surely_ties and any(rival.value * first.value <= 0 for rival in rivals):
        value_error += 2 * top  # the sign is in doubt
    position_error = last.position - first.position + _drift(curve, first.position)
    return PeakReading(
        value=_near(top if first.value >= 0 else -top, value_error),
        position=_near(first.position, position_error + _ACCURACY * curve.length),
    )


def _keeps_growing(curve: ExactCurve, position: MPQ) -> bool:
    """Whether the magnitude grows through a knot without a jump, so that code may pass it by."""
    if not 0 < position < curve.length:
        return False
    value = curve.at(position, RIGHT)
    slope = curve.derivative(1).at(position, RIGHT)
    is_continuous = abs(value - curve.at(position, LEFT)) < 2 * _TIE * abs(value)
    # At this slope, the magnitude would grow over the whole length by more than half of a tie.
    is_growing = 2 * value * slope * curve.length > _TIE * value**2
    return bool(is_continuous and is_growing)


def _drift(curve: ExactCurve, position: MPQ) -> MPQ:
    """How far an error in the function can move a peak. The flatter it is there, the farther."""
    if position in curve.steps:
        return 0
    sharpness = max(abs(curve.derivative(k).at(position)) * curve.length**k for k in (1, 2))
    if sharpness == 0:
        return 0
    return min(_error(curve) / sharpness, 1) * curve.length


def _error(curve: ExactCurve) -> MPQ:
    return _ACCURACY * curve.size + curve.inherited_error


def _near(value: MPQ, error: MPQ) -> Near:
    return Near(mpf(int(value.numerator)) / int(value.denominator), float(error))
