"""Make a chart of a user's own digitised points, joined by straight lines."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..arrays import FloatArray, IndexArray
from .curves import Polynomials
from .data import ChartData, check_curves, trend_rule, trusted_curves
from .points_file import PointTable, read_table
from .scales import LINEAR, POSITIVE, Scale, Scales

NOISE = 0.02
"""The share of its value by which a digitised curve may stray against the chart's trend."""
_MOST_VALUES = 10_000_000
"""The most that the curves times their shared knots may come to. It limits the memory used."""


class _Points(NamedTuple):
    """The points of one curve, and the line of the file that gives each."""

    p: float
    x: FloatArray
    y: FloatArray
    line_numbers: IndexArray


@np.errstate(all="ignore")
def read_points(path: Path, fit: ChartData, trend: int, top: float | None) -> ChartData:
    """The chart in a user's file, up to the parameter `top`. It stands in for `fit`."""
    scales = Scales(*map(_linear_scale, fit.scales))
    table = read_table(path)

    faults = _parameter_faults(path, table.parameters, scales.p)
    all_points = []
    for column in np.argsort(table.parameters):
        points = _points_in_column(table, column)
        faults += _sign_faults(path, points, scales)
        points = _merge_equal_x(points)
        if len(points.x) < 2:
            faults.append(
                f"{path}: the curve for {points.p:g} needs points at two or more different x."
            )
            continue
        if trend != 0:
            faults += _trend_faults(path, points, trend)
            points = _level_out_noise(points, trend)
        all_points.append(points)
    if faults:
        raise InputError(faults)

    curves = trusted_curves(path, _straight_pieces(path, all_points), trend, top)
    data = ChartData(curves, scales, fit.logarithmic)
    check_curves(data, path)
    return data


def _linear_scale(fitted: Scale) -> Scale:
    """The linear scale with the same range as a scale of the fit."""
    return LINEAR if fitted is LINEAR else POSITIVE


def _points_in_column(table: PointTable, column: int) -> _Points:
    """One curve's points in the order of the file, without the 0,0 that stands for none."""
    pairs = table.points[:, column]
    is_point = pairs.any(axis=1)
    x, y = pairs[is_point].T
    return _Points(table.parameters[column], x, y, table.line_numbers[is_point])


def _merge_equal_x(points: _Points) -> _Points:
    """The points in order of x. Those that share an x become one, with their mean y."""
    x, first_row, group = np.unique(points.x, return_index=True, return_inverse=True)
    mean_y = np.bincount(group, points.y) / np.bincount(group)
    return _Points(points.p, x, mean_y, points.line_numbers[first_row])


def _level_out_noise(points: _Points, trend: int) -> _Points:
    """The points made to keep the trend: midway between the two envelopes that keep it."""
    rising_y = trend * points.y
    upper_envelope = np.maximum.accumulate(rising_y)
    lower_envelope = np.minimum.accumulate(rising_y[::-1])[::-1]
    return points._replace(y=trend * (upper_envelope + lower_envelope) / 2)


def _straight_pieces(path: Path, curves: list[_Points]) -> Polynomials:
    """The curves as straight lines between shared knots, with a knot at the x of every point."""
    knots = np.unique(np.concatenate([curve.x for curve in curves]))
    if len(knots) * len(curves) > _MOST_VALUES:
        raise InputError(f"{path} has too many points. Keep to {_MOST_VALUES // len(curves):,}.")
    heights = np.array([np.interp(knots, curve.x, curve.y) for curve in curves])
    slopes = np.diff(heights) / np.diff(knots)
    return Polynomials(
        p=np.array([curve.p for curve in curves]),
        reach=np.array([(curve.x[0], curve.x[-1]) for curve in curves]),
        knots=knots,
        coefficients=np.stack([slopes, heights[:, :-1]], axis=-1),
    )


def _parameter_faults(path: Path, parameters: list[float], scale: Scale) -> list[str]:
    are_valid = len(set(parameters)) == len(parameters)
    rule = "all different"
    if scale is POSITIVE:
        are_valid = are_valid and min(parameters) > 0
        rule = "positive and all different"
    if are_valid:
        return []
    return [f"{path}, line 1: the curves' parameters must be {rule}."]


def _sign_faults(path: Path, points: _Points, scales: Scales) -> list[str]:
    """A fault for each point that is not positive on an axis that must be."""
    is_wrong = (points.x <= scales.x.least) | (points.y <= scales.y.least)
    return [
        f"{path}, line {points.line_numbers[row]}: ({points.x[row]:g}, {points.y[row]:g})"
        f" on the curve for {points.p:g} must be positive, or 0,0."
        for row in np.flatnonzero(is_wrong)
    ]


def _trend_faults(path: Path, points: _Points, trend: int) -> list[str]:
    """A fault for the first point, if any, that strays against the trend by more than noise."""
    rising_y = trend * points.y
    strays = np.maximum.accumulate(rising_y) - rising_y > NOISE * np.abs(points.y)
    if not strays.any():
        return []
    place = f"{path}, line {points.line_numbers[strays.argmax()]}"
    return [f"{place}: the curve for {points.p:g} {trend_rule(trend)}. Mend this point."]
