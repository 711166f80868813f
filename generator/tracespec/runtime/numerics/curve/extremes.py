"""The exact extremes of a piecewise polynomial: at an end, beside a knot, or where it is level."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from .pieces import Pieces, pick, stacked
from .polynomials import Polynomial, derivative, many_roots, roots, value

TIE = 1e-9
"""Magnitudes that differ by less than this share are equal, and the leftmost is the peak."""


class Extremes(NamedTuple):
    """What is known of a curve once its candidates have been compared."""

    peak: Any
    position: Any
    greatest: Any
    least: Any


def extremes(pieces: Pieces, p: Polynomial) -> Extremes:
    """The extremes within the span, for each case."""
    if pieces.whole and not any(isinstance(c, np.ndarray) for c in (*p, pieces.widths)):
        return _of_one(pieces, [float(c) for c in p])
    pieces = pieces.cut() if pieces.whole else pieces
    p = p if len(p) > 1 else [p[0], 0.0]
    *p, widths, origins = np.broadcast_arrays(*p, pieces.widths, pieces.origins)
    places, values, passed = _at_knots(pieces, p)
    slope = np.array([c[1:-1].ravel() for c in derivative(p)])
    widths, origins, cases = widths[1:-1], origins[1:-1], widths.shape[1]
    t = many_roots(slope, widths.ravel()).reshape(len(slope) - 1, *widths.shape)
    level = (t > 0) & (t < widths)
    inner = np.where(level, value([c[1:-1] for c in p], t), values[0])
    places = stacked(places, (origins + t).reshape(-1, cases))
    passed = stacked(passed, ~level.reshape(-1, cases))
    values = stacked(values, inner.reshape(-1, cases))
    sizes = np.abs(values)
    top = sizes.max(axis=0)
    rank = places + passed * 2 * (pieces.end - pieces.start)
    first = np.where(sizes >= top * (1 - TIE), rank, np.inf).argmin(axis=0)
    peak = np.copysign(top, pick(values, first))
    return Extremes(peak, pick(places, first) + 0 * top, values.max(axis=0), values.min(axis=0))


def _of_one(pieces: Pieces, p: list[float]) -> Extremes:
    width = float(pieces.widths)
    places = [0.0, *roots(derivative(p), width), width]
    values = [value(p, t) for t in places]
    if not math.isfinite(sum(values)):
        return Extremes(math.nan, math.nan, math.nan, math.nan)
    top = max(map(abs, values))
    first = next(i for i, each in enumerate(values) if abs(each) >= top * (1 - TIE))
    position = pieces.end if places[first] == width else pieces.start + places[first]
    return Extremes(math.copysign(top, values[first]), position, max(values), min(values))


def _at_knots(pieces: Pieces, p: Polynomial) -> tuple[np.ndarray, ...]:
    """The places and values on the left of each knot, then on its right, and which are passed.

    A knot that the curve passes smoothly, on its way to a peak, must not win the tie.
    """
    knots, span = pieces.knots, pieces.end - pieces.start
    left, right = pieces.locate(knots, "left"), pieces.locate(knots, "right")
    (before, after), (arriving, leaving) = (
        (pick(value(each, pieces.widths), left), pick(each[0], right))
        for each in (p, derivative(p))
    )
    first, last = knots == pieces.start, knots == pieces.end
    before, after = np.where(first, after, before), np.where(last, before, after)
    small = TIE * np.abs(after)
    smooth = np.abs(after - before) + np.abs(leaving - arriving) * span < small
    passed = smooth & (np.sign(after) * leaving * span > small) & ~first & ~last
    return stacked(knots, knots), stacked(before, after), stacked(passed, passed)
