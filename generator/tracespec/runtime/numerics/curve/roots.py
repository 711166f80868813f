"""The real roots of polynomials on (0, width]: of one in floats, or of many in arrays.

A polynomial is monotonic between the roots of its derivative, so each such interval holds at most
one root, and Newton's method can be kept inside it. A multiple root is found as the simple root
of a derivative, and so to full precision.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import FloatArray
from .polynomials import derivative, noise, value

_NEWTON_STEPS = 40
"""After this many steps only bisection is used, which cannot fail."""
_MOST_STEPS = 100
_FEW_POLYNOMIALS = 32
"""Up to this many, a loop finds their roots sooner than array code."""


def roots(p: list[float], width: float) -> list[float]:
    """The roots of one polynomial, in order."""
    if len(p) < 2:
        return []
    slope = derivative(p)
    tolerance = noise(p, width)
    result = []
    left, at_left = 0.0, p[0]
    for right in (*roots(slope, width), width):
        at_right = value(p, right)
        if abs(at_right) <= tolerance:
            result.append(right)
        elif abs(at_left) > tolerance and (at_left < 0) != (at_right < 0):
            secant_root = left + (right - left) * at_left / (at_left - at_right)
            negative, positive = (left, right) if at_left < 0 else (right, left)
            result.append(_refine_root(p, slope, secant_root, negative, positive, tolerance))
        left, at_left = right, at_right
    return result


def _refine_root(
    p: list[float], slope: list[float], t: float, negative: float, positive: float, tolerance: float
) -> float:
    """Newton's method from `t`, kept between a point where p is negative and one where it is not.

    A step that would leave them is replaced by bisection.
    """
    for step in range(_MOST_STEPS):
        residual = value(p, t)
        if residual < 0:
            negative = t
        else:
            positive = t
        gradient = value(slope, t)
        newton_t = t - residual / gradient if gradient != 0 else math.nan
        is_inside = negative < newton_t < positive or positive < newton_t < negative
        if not abs(residual) > tolerance:  # so written that NaN stops too
            return newton_t if is_inside else t
        t = newton_t if is_inside and step < _NEWTON_STEPS else (negative + positive) / 2
    return t


def many_roots(p: FloatArray, widths: FloatArray) -> FloatArray:
    """The roots of each column of p, which has the shape (powers, polynomials).

    The result has the shape (degree, polynomials). A place that holds no root holds 0.
    """
    if len(p) < 2:
        return np.zeros((0, len(widths)))
    if len(widths) <= _FEW_POLYNOMIALS:
        return _roots_one_by_one(p, widths)

    # The running maximum turns each missing root of the derivative into an interval of no width.
    coefficients = list(p)
    turning_points = np.maximum.accumulate(many_roots(np.array(derivative(coefficients)), widths))
    edges = np.vstack([np.zeros_like(widths), turning_points, widths])
    values = value(coefficients, edges)
    tolerances = noise(coefficients, widths)
    signs = np.where(np.abs(values) <= tolerances, 0.0, np.sign(values))

    # Each interval has a root at its right edge, or one inside if the sign changes, or none.
    result = np.where(signs[1:] == 0, edges[1:], 0.0)
    row, column = np.nonzero(signs[:-1] * signs[1:] < 0)
    left, at_left = edges[row, column], values[row, column]
    right, at_right = edges[row + 1, column], values[row + 1, column]
    result[row, column] = _refine_many_roots(
        p[:, column],
        t=left + (right - left) * at_left / (at_left - at_right),
        negative=np.where(at_left < 0, left, right),
        positive=np.where(at_left < 0, right, left),
        tolerances=tolerances[column],
    )
    return result


def _roots_one_by_one(p: FloatArray, widths: FloatArray) -> FloatArray:
    degree = len(p) - 1
    result = np.zeros((degree, len(widths)))
    for column, coefficients in enumerate(p.T.tolist()):
        # Rounding can make a nearly flat polynomial seem to have more roots than its degree.
        distinct = sorted(set(roots(coefficients, float(widths[column]))))[:degree]
        result[: len(distinct), column] = distinct
    return result


def _refine_many_roots(
    p: FloatArray, t: FloatArray, negative: FloatArray, positive: FloatArray, tolerances: FloatArray
) -> FloatArray:
    """`_refine_root` for each column of p. One that has converged drops out."""
    result = t.copy()
    columns = np.arange(len(t))
    for step in range(_MOST_STEPS):
        coefficients = list(p)
        residual = value(coefficients, t)
        is_negative = residual < 0
        negative = np.where(is_negative, t, negative)
        positive = np.where(is_negative, positive, t)
        with np.errstate(all="ignore"):
            newton_t = t - residual / value(derivative(coefficients), t)
            is_inside = np.sign(newton_t - negative) * np.sign(positive - newton_t) > 0
        result[columns] = np.where(is_inside, newton_t, t)

        unconverged = np.flatnonzero(np.abs(residual) > tolerances)
        if len(unconverged) == 0:
            break
        midpoint = (negative + positive) / 2
        t = np.where(is_inside, newton_t, midpoint) if step < _NEWTON_STEPS else midpoint

        columns = columns[unconverged]
        p = p[:, unconverged]
        t = t[unconverged]
        negative = negative[unconverged]
        positive = positive[unconverged]
        tolerances = tolerances[unconverged]
    return result
