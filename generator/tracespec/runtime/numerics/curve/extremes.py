"""The exact extremes of a piecewise polynomial: at an end, beside a knot, or where it is level."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, FloatArray, Real
from .pieces import Pieces, stack_rows, take_rows
from .polynomials import Polynomial, derivative, value
from .roots import many_roots, roots

TIE = 1e-9
"""Magnitudes that differ by less than this share are equal, and the leftmost is the peak."""


class Extremes(NamedTuple):
    """A curve's extremes within its span, for each case. They are NaN where the curve is."""

    peak: Real
    """The signed value of largest magnitude."""
    position: Real
    """Where the peak is."""
    greatest: Real
    least: Real


class _Candidates(NamedTuple):
    """Points at which an extreme may lie. Each array has the shape (points, cases)."""

    positions: FloatArray
    values: FloatArray
    loses_ties: BoolArray
    """Whether any other point of equal magnitude is to be the peak before this one."""


def extremes(pieces: Pieces, p: Polynomial) -> Extremes:
    """The extremes of a polynomial on those pieces."""
    if pieces.whole and not any(isinstance(number, np.ndarray) for number in (*p, pieces.widths)):
        return _of_one(pieces, [float(coefficient) for coefficient in p])
    return _of_many(pieces, p)


def _of_one(span: Pieces, p: list[float]) -> Extremes:
    """The extremes of one polynomial in one case. Floats take less than half the time of arrays."""
    width = float(span.widths)
    distances = [0.0, *roots(derivative(p), width), width]
    values = [value(p, t) for t in distances]
    if not math.isfinite(sum(values)):
        return Extremes(math.nan, math.nan, math.nan, math.nan)

    magnitude = max(map(abs, values))
    is_tied = [abs(candidate) >= magnitude * (1 - TIE) for candidate in values]
    leftmost = is_tied.index(True)
    # The start plus the width may miss the end by rounding.
    position = span.end if distances[leftmost] == width else span.start + distances[leftmost]
    return Extremes(math.copysign(magnitude, values[leftmost]), position, max(values), min(values))


def _of_many(pieces: Pieces, p: Polynomial) -> Extremes:
    """The extremes of a curve that has many pieces, or many cases, or both."""
    if pieces.whole:
        pieces = pieces.cut()
    if len(p) == 1:
        p = [p[0], 0.0]  # so that its derivative is an array too
    *coefficients, widths, origins = np.broadcast_arrays(*p, pieces.widths, pieces.origins)

    beside_knots = _beside_knots(pieces, coefficients, widths)
    inside = slice(1, -1)  # the pieces within the span
    level_points = _level_points(
        [coefficient[inside] for coefficient in coefficients],
        origins[inside],
        widths[inside],
        filler=beside_knots.values[0],
    )
    positions = stack_rows(beside_knots.positions, level_points.positions)
    values = stack_rows(beside_knots.values, level_points.values)
    loses_ties = stack_rows(beside_knots.loses_ties, level_points.loses_ties)

    magnitudes = np.abs(values)
    magnitude = magnitudes.max(axis=0)
    is_tied = magnitudes >= magnitude * (1 - TIE)
    # The leftmost wins a tie, so a point that must lose one counts as right of the whole span.
    order = positions + np.where(loses_ties, 2.0, 0.0) * (pieces.end - pieces.start)
    winner = np.where(is_tied, order, np.inf).argmin(axis=0)
    return Extremes(
        peak=np.copysign(magnitude, take_rows(values, winner)),
        position=take_rows(positions, winner) + 0 * magnitude,  # NaN unless the peak is finite
        greatest=values.max(axis=0),
        least=values.min(axis=0),
    )


def _beside_knots(pieces: Pieces, p: list[FloatArray], widths: FloatArray) -> _Candidates:
    """The points just left of each knot, and then those just right of each."""
    knots = pieces.knots
    piece_before = pieces.locate(knots, "left")
    piece_after = pieces.locate(knots, "right")
    slope = derivative(p)
    value_before = take_rows(value(p, widths), piece_before)
    value_after = take_rows(p[0], piece_after)
    slope_before = take_rows(value(slope, widths), piece_before)
    slope_after = take_rows(slope[0], piece_after)

    # What lies outside the span does not count.
    is_start = knots == pieces.start
    is_end = knots == pieces.end
    left = np.where(is_start, value_after, value_before)
    right = np.where(is_end, value_before, value_after)

    # A smooth peak is flat, so a knot just left of it ties with it, and would win as the leftmost.
    # Such a knot is known by a curve that has no jump or kink there, and still grows in magnitude.
    span = pieces.end - pieces.start
    negligible = TIE * np.abs(right)
    is_smooth = np.abs(right - left) + np.abs(slope_after - slope_before) * span < negligible
    is_growing = np.sign(right) * slope_after * span > negligible
    is_passed = is_smooth & is_growing & ~is_start & ~is_end
    return _Candidates(
        stack_rows(knots, knots), stack_rows(left, right), stack_rows(is_passed, is_passed)
    )


def _level_points(
    p: list[FloatArray], origins: FloatArray, widths: FloatArray, filler: FloatArray
) -> _Candidates:
    """The points inside the pieces at which the slope is zero.

    Every piece has rows for as many as there could be. A row that holds none takes the value
    `filler`, which is that of another candidate in each case, and loses ties.
    """
    cases = widths.shape[1]
    slope = np.array([coefficient.ravel() for coefficient in derivative(p)])
    t = many_roots(slope, widths.ravel()).reshape(len(slope) - 1, *widths.shape)
    is_root = (t > 0) & (t < widths)  # shape (roots, pieces, cases)
    return _Candidates(
        positions=(origins + t).reshape(-1, cases),
        values=np.where(is_root, value(p, t), filler).reshape(-1, cases),
        loses_ties=~is_root.reshape(-1, cases),
    )
