"""Read a chart's curves from a packaged fit, or from a user's file of points."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from .curves import Curves

NOISE = 0.02
"""The share of its value by which a digitised curve may stray against the chart's trend."""
_MOST_CURVES, _MOST_VALUES = 200, 10_000_000
_B_SPLINE = np.array([[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 0, 3, 0], [1, 4, 1, 0]]) / 6


class Scale(NamedTuple):
    """The way to an axis on which the chart is interpolated, and the way back."""

    to: Callable[[Any], Any]
    back: Callable[[Any], Any]


_LINEAR = Scale(lambda value: value, lambda value: value)
_LOG = Scale(lambda value: np.log(np.maximum(value, 0.0)), np.exp)
_POSITIVE = Scale(lambda value: value, lambda value: np.maximum(value, 0.0))


class Data(NamedTuple):
    """A chart's curves and scales."""

    curves: Curves
    x: Scale
    p: Scale
    y: Scale
    logarithmic: tuple[bool, bool]


@np.errstate(all="ignore")
def read_fit(path: Path, trend: int, top: float | None) -> Data:
    """Read a fit: uniform cubic B-splines over `span`, on the `scales` of x, p and y."""
    try:
        fit = json.loads(path.read_text(encoding="utf-8"))
        x, p, y = ({"linear": _LINEAR, "log": _LOG}[fit["scales"][axis]] for axis in "xpy")
        parameters, reach, control = (
            np.array([curve[key] for curve in fit["curves"]], float)
            for key in ("p", "reach", "spline")
        )
        count = control.shape[1] - 3
        left, right = x.to(np.array(fit["span"], float))
        knots, step = np.linspace(left, right, count + 1, retstep=True)
        windows = np.stack([control[:, i : i + count] for i in range(4)], axis=-1)
        pieces = (windows[..., np.newaxis, :] * _B_SPLINE).sum(-1) / step ** np.arange(3, -1, -1)
        limit = None if top is None else p.to(top)
        curves = _curves(path, p.to(parameters), x.to(reach), knots, pieces, trend, limit)
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(
            f"{path} is not a chart's fit ({type(error).__name__}: {error}). It needs `scales`,"
            " `span`, and `curves` that each have `p`, `reach` and a `spline` of one length."
        ) from None
    return Data(curves, x, p, y, (x is _LOG, y is _LOG))


def _curves(
    path: Path, p: Any, reach: Any, knots: Any, pieces: Any, trend: int, top: float | None
) -> Curves:
    """The family up to `top`, which becomes a curve if it lies between two."""
    if not (np.diff(p) > 0).all() or not np.isfinite(pieces).all():
        raise InputError(f"{path}: the parameters must rise, and every number must be finite.")
    kept = len(p) if top is None else int((p <= top).sum())
    if 0 < kept < len(p) and p[kept - 1] != top:
        both = reach[kept - 1 : kept + 1, 0].max(), reach[kept - 1 : kept + 1, 1].min()
        share = (top - p[kept - 1]) / (p[kept] - p[kept - 1])
        p[kept], reach[kept] = top, both
        pieces[kept] = pieces[kept - 1] + share * (pieces[kept] - pieces[kept - 1])
        kept += both[0] <= both[1]
    if kept < 2:
        raise InputError(f"{path} has fewer than two curves in the trusted range. Add curves.")
    return Curves(p[:kept], reach[:kept], knots, pieces[:kept], trend)


@np.errstate(all="ignore")
def check(data: Data, path: Path) -> None:
    """Refuse curves that cross, or that contradict the trend on which the bounds rest."""
    curves, faults = data.curves, []
    corners = np.concatenate([curves.start[1:-1], curves.end[1:-1]])
    x = np.union1d(np.linspace(curves.knots[0], curves.knots[-1], 1000), [*curves.knots, *corners])
    height, under = curves.along(x), np.full(len(x), -np.inf)
    for number in range(1, curves.count + 1):
        y, reaches = height(number), (curves.start[number] <= x) & (x <= curves.end[number])
        against = curves.trend * np.diff(y, prepend=y[0]) < -curves.y_snap
        least = curves.read(x, np.full(len(x), curves.p[number] - 3 * curves.p_snap))[0]
        for wrong, rule in (
            ((y <= under) | (y < least - curves.y_snap * 1e3), "must lie above those before it"),
            (against & (x > curves.start[number]), f"must {_way(curves.trend)} with x"),
        ):
            if (wrong := wrong & reaches).any():
                p, at = data.p.back(curves.p[number]), data.x.back(x[wrong][0])
                faults.append(f"{path}: the curve for {p:g} {rule}. Mend it near x = {at:g}.")
        under = np.where(reaches, y, under)
    if faults:
        raise InputError(faults)


def _way(trend: int) -> str:
    return "rise" if trend > 0 else "fall"


def stamp(path: Path) -> tuple[Any, ...]:
    """What changes when the file does."""
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        raise _unreadable(path, error) from None
    return path, status.st_mtime_ns, status.st_ctime_ns, status.st_size


def _unreadable(path: Path, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(f"{path} cannot be read: {reason}. Name a folder that holds {path.name}.")


@np.errstate(all="ignore")
def read_points(path: Path, fit: Data, trend: int, top: float | None) -> Data:
    """Read a user's stand-in for `fit`, to be interpolated linearly.

    Line 1 has each curve's parameter. Each later line has an x,y pair for each curve, or 0,0.
    """
    x, p, y = (_LINEAR if scale is _LINEAR else _POSITIVE for scale in (fit.x, fit.p, fit.y))
    parameters, lines, table = _table(path)
    faults, points = [], []
    if len(set(parameters)) < len(parameters) or (p is _POSITIVE and min(parameters) <= 0):
        rule = "positive and " * (p is _POSITIVE)
        faults.append(f"{path}, line 1: the curves' parameters must be {rule}all different.")
    for column in np.argsort(parameters):
        pairs, name = table[:, column], f"the curve for {parameters[column]:g}"
        used = pairs.any(axis=1)
        for row in np.flatnonzero(used & ((pairs <= 0) & [x is _POSITIVE, y is _POSITIVE]).any(1)):
            point = "({:g}, {:g})".format(*pairs[row])
            faults.append(f"{path}, line {lines[row]}: {point} on {name} must be positive, or 0,0.")
        along, group = np.unique(pairs[used, 0], return_inverse=True)
        if len(along) < 2:
            faults.append(f"{path}: {name} needs points at two or more different x.")
            continue
        height = np.bincount(group, pairs[used, 1]) / np.bincount(group)
        if trend:  # level out noise: take the middle of the two monotone envelopes
            rising = trend * height
            most, least = np.maximum.accumulate(rising), np.minimum.accumulate(rising[::-1])[::-1]
            stray = most - rising > NOISE * np.abs(height)
            if stray.any():
                line, way = lines[used][group == stray.argmax()][0], _way(trend)
                faults.append(f"{path}, line {line}: {name} must {way} with x. Mend this point.")
            height = trend * (most + least) / 2
        points.append((along, height))
    if faults:
        raise InputError(faults)
    knots = np.unique(np.concatenate([along for along, _ in points]))
    if len(knots) * len(points) > _MOST_VALUES:
        raise InputError(f"{path} has too many points. Keep to {_MOST_VALUES // len(points):,}.")
    heights = np.array([np.interp(knots, *curve) for curve in points])
    pieces = np.stack([np.diff(heights) / np.diff(knots), heights[:, :-1]], axis=-1)
    reach = np.array([along[[0, -1]] for along, _ in points])
    curves = _curves(path, np.sort(parameters), reach, knots, pieces, trend, top)
    data = Data(curves, x, p, y, fit.logarithmic)
    check(data, path)
    return data


def _table(path: Path) -> tuple[list[float], np.ndarray, np.ndarray]:
    """The parameters, the number of each later line, and the points by line and curve."""
    from ...support.text import decode

    try:
        text = decode(path.read_bytes(), str(path))
    except OSError as error:
        raise _unreadable(path, error) from None
    rows: dict[int, list[float]] = {}
    faults, width = [], 0
    for line, content in enumerate(text.splitlines(), 1):
        if not content.strip():
            continue
        cells = content.strip().rstrip(",").split(",")
        rows[line] = list(map(_number, cells))
        if wrong := [c for c, number in zip(cells, rows[line], strict=True) if number != number]:
            faults.append(
                f"{path}, line {line}: {wrong[0].strip()[:40]!r} is not a finite number."
                " Give numbers between commas."
            )
        elif width and len(cells) != width:
            faults.append(
                f"{path}, line {line} has {len(cells)} numbers, not {width}."
                " Give an x,y pair for each curve, and 0,0 for one that has ended."
            )
        width = width or 2 * len(cells)
    if not faults and (len(rows) < 3 or not 2 <= width // 2 <= _MOST_CURVES):
        faults.append(
            f"{path} needs a line with the parameters of 2 to {_MOST_CURVES} curves, and then"
            " two or more lines with an x,y pair for each."
        )
    if faults:
        raise InputError(faults)
    parameters, *points = rows.values()
    return parameters, np.array(list(rows)[1:]), np.array(points).reshape(len(points), -1, 2)


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan
