"""A chart: a family of curves y(x; p), read forwards or inversely, with bounds beyond its edges."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..bounds import Bounded, Ends, bounded, choose, ends
from . import files as chart_files
from .curves import Curves, count_passed

RAMP = 0.01
"""The share of the x axis over which the foot slides down to a curve that begins on the chart."""

Continuation = Callable[[Any, Any, Any], Any]


class Outline(NamedTuple):
    """What a drawing of a chart needs, in SI. What is neither known nor continued is unknown."""

    logarithmic: tuple[bool, bool]
    """Whether the x axis and the y axis are."""
    curves: list[tuple[float, np.ndarray, np.ndarray]]
    """Each curve's p, x and y."""
    known: list[tuple[np.ndarray, np.ndarray, np.ndarray]]
    """For each band between two curves, x and the band's lower and upper y."""
    foot: tuple[np.ndarray, np.ndarray] | None
    """The x and y of the line under which the chart is continued. NaN where it is not."""


class Chart:
    """Curves y(x; p) in SI, with y rising with p.

    Args:
        name: A user's own version of the chart is the file `name.txt`.
        path: The JSON file of the fit. It is read on first use.
        trend: Whether y falls (-1) or rises (1) with x, or neither is claimed (0).
        top: The greatest p that is trusted.
        below: `below(p, p_foot, y_foot)` gives y under the chart's foot.
        below_inverse: `below_inverse(y, p_foot, y_foot)` gives p there.
    """

    def __init__(
        self,
        name: str,
        path: str | os.PathLike[str],
        trend: int = 0,
        top: float | None = None,
        below: Continuation | None = None,
        below_inverse: Continuation | None = None,
    ) -> None:
        if (below is None) != (below_inverse is None):
            raise TypeError("Give both below and below_inverse, or neither.")
        self.name, self.path, self.trend, self.top = name, Path(path), trend, top
        self.below, self.below_inverse = below, below_inverse
        self._own: tuple[Any, Chart] | None = None

    def read(self, x: Any, p: Any) -> Any:
        """y on the curve p at x, or its bounds."""
        return self._over_bounds(self._read, x, p, self.trend, "p", "y")

    def parameter(self, x: Any, y: Any) -> Any:
        """p of the curve through x and y, or its bounds."""
        return self._over_bounds(self._parameter, x, y, -self.trend, "y", "p")

    def is_continued(self, x: Any, p: Any) -> Any:
        """Whether the point, or a finite bound on it, lies under the chart's foot."""
        data = self._data
        shape, (x, x_high, low, high) = _flat(*ends(x), *ends(p))
        with np.errstate(all="ignore"):
            p = data.p.to(choose(low > data.p.back(-np.inf), low, high)) + data.curves.p_snap
            under = (p < self._foot(data.x.to(x))) & (x == x_high)
        return under.reshape(shape) if shape else under

    def from_folder(self, folder: str | os.PathLike[str]) -> Chart:
        """This chart with the curves of the user's own file in that folder."""
        path = Path(folder) / f"{self.name}.txt"
        stamp, own = chart_files.stamp(path), self._own
        if own is None or own[0] != stamp:
            chart = Chart(self.name, path, self.trend, self.top, self.below, self.below_inverse)
            chart._data = chart_files.read_points(path, self._data, self.trend, self.top)
            own = self._own = stamp, chart
        return own[1]

    def check(self) -> None:
        """Raise `InputError` unless the fit can be read, rises with p and keeps its trend."""
        chart_files.check(self._data, self.path)

    def outline(self, points: int = 60) -> Outline:
        """The curves and regions to draw, with that many points on each curve."""
        data, curves = self._data, self._data.curves
        lines, bands = [], []
        for slot in np.flatnonzero(curves.first <= curves.last):
            u = np.linspace(curves.first[slot], curves.last[slot], points)
            lower, upper = curves.lower[slot], curves.upper[slot]
            x, (low, high) = data.x.back(u), map(data.y.back, map(curves.along(u), (lower, upper)))
            if lower == upper:
                lines.append((float(f"{data.p.back(curves.p[lower]):.12g}"), x, low))
            else:
                bands.append((x, low, high))
        foot = None
        if self.below:
            with np.errstate(all="ignore"):
                u = np.union1d(
                    np.linspace(curves.knots[0], curves.knots[-1], points), self._feet[0]
                )
                p = self._foot(u)
                y = np.where(p > -np.inf, data.y.back(curves.read(u, p)[0]), np.nan)
            foot = data.x.back(u), y
        return Outline(data.logarithmic, lines, bands, foot)

    @cached_property
    def _data(self) -> chart_files.Data:
        return chart_files.read_fit(self.path, self.trend, self.top)

    @cached_property
    def _feet(self) -> tuple[np.ndarray, ...]:
        """The foot's p as a broken line in x: the corners, and each part's first x, p and slope.

        A band between two curves comes in over a ramp, unless it begins at a side of the chart.
        Where the line is off the chart, as at a ragged side, there is no foot and p is -inf.
        """
        curves: Curves = self._data.curves
        left, right = curves.start.min(), curves.end.max()
        ramp, first, last = RAMP * (right - left), curves.first[2:-1:2], curves.last[2:-1:2]
        first = np.where(first < left + ramp, -np.inf, first)
        last = np.where(last > right - ramp, np.inf, last)
        corners = np.concatenate([first, first + ramp, last - ramp, last])
        x = np.array(sorted({*corners[(left < corners) & (corners < right)], *curves.cell_edges}))
        present = (np.minimum(x[:, None] - first, last - x[:, None]) / ramp).clip(0, 1).round(12)
        absent = 1 - np.maximum.accumulate(present, axis=1)
        p = curves.p[1] + (absent * np.diff(curves.p[1:-1])).sum(axis=1)
        # With a corner wherever it crosses a curve, each part is wholly on the chart or off it.
        share = (curves.p[1:-1, None] - p[:-1]) / np.diff(p)
        crossings = (x[:-1] + share * np.diff(x))[(share > 0) & (share < 1)]
        finer = np.array(sorted({*x, *crossings}))
        x, p = finer, np.interp(finer, x, p)
        low, high = curves.read((x[1:] + x[:-1]) / 2, (p[1:] + p[:-1]) / 2)
        starts = np.array([-np.inf, *np.where(low == high, p[:-1], -np.inf), -np.inf])
        return x, np.array([x[0], *x]), starts, np.array([0, *np.diff(p) / np.diff(x), 0])

    def _foot(self, u: Any) -> Any:
        """The p under which the chart is continued at x = `u`, both on the chart's scales."""
        if not self.below:
            return -np.inf
        corners, x, p, slope = self._feet
        part = count_passed(corners, u)
        return np.fmax(p[part] + slope[part] * (u - x[part]), -np.inf)

    def _read(self, x: Any, p: Any) -> Ends:
        data, below = self._data, self.below
        u, r = data.x.to(x), data.p.to(p)
        if below is None:
            return _back(data.y, *data.curves.read(u, r))

        def continued(p: Any, foot: Any, y_foot: Any) -> Ends:
            y = below(p, data.p.back(foot), y_foot)
            return y, y

        foot = self._foot(u)
        y = _back(data.y, *data.curves.read(u, np.maximum(r, foot)))
        return _amend(y, r < foot, continued, p, foot, y[0])

    def _parameter(self, x: Any, y: Any) -> Ends:
        data, inverse = self._data, self.below_inverse
        u = data.x.to(x)
        low, high = data.curves.parameter(u, data.y.to(y))
        if inverse is None:
            return _back(data.p, low, high)

        def continued(u: Any, y: Any, foot: Any) -> Ends:
            p = inverse(y, data.p.back(foot), data.y.back(data.curves.read(u, foot)[0]))
            return p, p

        foot = self._foot(u)
        under = low + data.curves.p_snap < foot
        return _amend(_back(data.p, low, high), under, continued, u, y, foot)

    def _over_bounds(
        self, reading: Callable[..., Ends], x: Any, z: Any, trend: int, given: str, sought: str
    ) -> Any:
        """A reading that rises with z and follows `trend` in x, when either may be bounded."""
        shape, (x_low, x_high, z_low, z_high) = _flat(*ends(x), *ends(z))
        z_floor, floor = (getattr(self._data, axis).back(-np.inf) for axis in (given, sought))
        if trend < 0:
            x_low, x_high = x_high, x_low
        with np.errstate(all="ignore"):
            if not isinstance(x, Bounded) and not isinstance(z, Bounded):
                low, high = reading(x_low, z_low)
            else:
                # Most bounds are open on one side, and then one reading is enough.
                no_low, no_high = z_low <= z_floor, z_high == np.inf
                low, high = reading(choose(no_low, x_high, x_low), choose(no_low, z_high, z_low))
                wide = x_low != x_high
                again = (wide | (z_low != z_high)) & ~no_low & ~no_high
                low, high = _amend(
                    (low, high), again, lambda low, *at: (low, reading(*at)[1]), low, x_high, z_high
                )
                blind = wide & (trend == 0)
                low = choose(no_low | blind, floor, low)
                high = choose(no_high | blind, np.inf, high)
            defined = (x_low == x_low) & (x_high == x_high) & (z_low == z_low) & (z_high == z_high)
            low, high = choose(defined, low, np.nan), choose(defined, high, np.nan)
        if shape:
            return bounded(low.reshape(shape), high.reshape(shape))
        return bounded(np.float64(low), np.float64(high))


def _amend(value: Ends, where: Any, function: Callable[..., Ends], *arguments: Any) -> Ends:
    """`value`, but the function of the arguments where the mask is true."""
    if not isinstance(where, np.ndarray):
        return function(*arguments) if where else value
    if not len(chosen := np.flatnonzero(where)):
        return value
    low, high = value[0].copy(), value[1].copy()
    low[chosen], high[chosen] = function(*(argument[chosen] for argument in arguments))
    return low, high


def _back(scale: chart_files.Scale, low: Any, high: Any) -> Ends:
    value = scale.back(low)
    return value, value if low is high else scale.back(high)


def _flat(*values: Any) -> tuple[tuple[int, ...], list[Any]]:
    """The common shape of the values, and each as a numpy scalar or else a flat array."""
    if all(isinstance(value, float) for value in values):
        return (), list(map(np.float64, values))
    arrays = np.broadcast_arrays(*(np.asarray(value, float) for value in values))
    return arrays[0].shape, [array.reshape(-1) if array.ndim else array[()] for array in arrays]
