"""Each of a model's charts, with the places at which the case was read off it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ...inputs.units import to_customary
from ...numerics.bounds import bounded, ends
from ...schema import Quantity
from ...solve import annex
from ...solve.display import between, unit_of
from ...solve.result import single_case
from .layout import BACKING, GREY, INK, MARK, amount, below, titled

_MARKS = (("o", MARK), ("s", "#1b7f4b"), ("D", "#8a4fbf"), ("^", "#b26a00"))
_LABELS = 12
_MOST_READINGS = 12


class _Watched:
    """A chart that keeps the x, y and p of each reading."""

    def __init__(self, chart: Any) -> None:
        self.chart = chart
        self.readings: list[tuple[Any, Any, Any]] = []

    def read(self, x: Any, p: Any) -> Any:
        y = self.chart.read(x, p)
        self._keep(x, y, p)
        return y

    def parameter(self, x: Any, y: Any) -> Any:
        p = self.chart.parameter(x, y)
        self._keep(x, y, p)
        return p

    def _keep(self, x: Any, y: Any, p: Any) -> None:
        """Keep a reading, or one for each value of an index."""
        columns = np.broadcast_arrays(*ends(x), *ends(y), *ends(p))
        if not columns[0].ndim:
            self.readings.append((x, y, p))
            return
        for row in zip(*map(np.ravel, columns), strict=True):
            self.readings.append((bounded(*row[0:2]), bounded(*row[2:4]), bounded(*row[4:6])))

    def __getattr__(self, name: str) -> Any:
        return getattr(self.chart, name)


class _Scale:
    """One of a chart's three quantities, in the unit that is shown."""

    def __init__(self, about: dict[str, Any], size: Any, units: str) -> None:
        self.quantity = Quantity(**about)
        self.unit = unit_of(self.quantity, np.median(size) / self.quantity.scale, units)

    def __call__(self, si: Any) -> Any:
        return to_customary(np.divide(si, self.quantity.scale), self.quantity.unit, self.unit)

    def stated(self, value: Any, values: dict[str, Any]) -> str:
        name = next((name for name, each in values.items() if each is value), self.quantity.name)
        low, high = map(float, self(ends(value)))
        if low == high:
            return f"{name} = {amount(low, self.unit)}"
        if high == math.inf and low in (0, -math.inf):
            return f"{name} is unknown"
        words = annex.typeset(between(low, high, self.unit))
        return f"{name} {words}" if words[0] in "≤≥" else f"{name} = {words}"


def draw(figure: Figure, result: Any, units: str) -> None:
    program, case = result._program, single_case(result)
    watched: dict[str, Any] = {name: _Watched(chart) for name, chart in case.charts.by_name.items()}
    values = dict(case.compute_with(watched))
    described = annex.load(program).get("charts", {})
    for name, chart in watched.items():
        bare = {axis: {"name": axis, "description": name} for axis in "xyp"}
        about = described.get(name, {"title": name, **bare})
        axes = below(figure, 3.0, 1.3)
        own = f", from {name}.txt" * bool(case.charts.folder)
        axes.set_title(about["title"].replace("$", r"\$") + own, loc="left")
        if len(chart.readings) > _MOST_READINGS:  # an iteration reads in every round
            title = f"{axes.get_title('left')} (the last {_MOST_READINGS} readings)"
            axes.set_title(title, loc="left")
            del chart.readings[:-_MOST_READINGS]
        _chart(axes, chart, about, values, units)


def _chart(axes: Axes, chart: _Watched, about: Any, values: dict[str, Any], units: str) -> None:
    outline = chart.outline()
    ps, xs, ys = zip(*outline.curves, strict=True)
    x, y, p = (_Scale(about[k], v, units) for k, v in zip("xyp", (xs, ys, ps), strict=True))
    for axis, scale, log in zip("xy", (x, y), outline.logarithmic, strict=True):
        axes.set(**{f"{axis}label": titled(scale.quantity, scale.unit)})
        if log:
            axes.set(**{f"{axis}scale": "log"})
    for across, low, high in outline.known:
        axes.fill_between(x(across), y(low), y(high), color="#e9f0f7", lw=0)
    every, label = math.ceil(len(ps) / _LABELS), titled(p.quantity, p.unit)
    for rank, (parameter, across, up) in enumerate(outline.curves):
        named = (len(ps) - 1 - rank) % every == 0 or not rank
        axes.plot(x(across), y(up), color=INK, lw=0.8 if named else 0.3, label=label * (not rank))
        if named:
            spot = len(across) * 3 // 4
            words = amount(float(f"{p(parameter):.3g}"))
            style: Any = {
                "ha": "center",
                "va": "center",
                "size": 6.5,
                "bbox": BACKING | {"pad": 0.4},
            }
            axes.text(x(across[spot]), y(up[spot]), words, color=INK, **style)
    if outline.foot:
        foot = x(outline.foot[0]), y(outline.foot[1])
        axes.plot(*foot, "--", color=GREY, lw=1, label="foot: the chart is continued under it")
    for across, up, _ in chart.readings:
        for point in zip(x(ends(across)), y(ends(up)), strict=True):
            usable = np.isfinite(point) & ((np.array(point) > 0) | ~np.array(outline.logarithmic))
            axes.update_datalim([np.where(usable, point, (x(xs[0][0]), y(ys[0][0])))])
    axes.margins(0.03, 0.1)
    axes.autoscale_view()
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    for rank, reading in enumerate(chart.readings):
        label = ",  ".join(s.stated(v, values) for s, v in zip((x, y, p), reading, strict=True))
        _mark(axes, x(ends(reading[0])), y(ends(reading[1])), label, *_MARKS[rank % len(_MARKS)])
    for ruler, log in zip((axes.xaxis, axes.yaxis), outline.logarithmic, strict=True):
        if log:
            decades = np.ptp(np.log10(ruler.get_view_interval()))
            ruler.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 4 else (1,)))
            ruler.set_major_formatter(FuncFormatter(lambda at, _: amount(at)))
            ruler.set_minor_formatter(NullFormatter())
    axes.grid(which="both")
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.14), ncols=2, borderaxespad=0)


def _mark(axes: Axes, x: Any, y: Any, label: str, marker: str, colour: str) -> None:
    """A point, or a bar over all that the bounds allow. An open end runs off the axes."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    xs, ys = np.clip(x, left, right), np.clip(y, bottom, top)
    if x[0] == x[1] and y[0] == y[1]:
        axes.plot([xs[0], xs[0], left], [bottom, ys[0], ys[0]], ":", color=colour, lw=0.9)
        axes.plot(xs[0], ys[0], marker, color=colour, ms=6, mec="white", label=label, zorder=5)
        return
    corners = xs[[0, 0, 1, 1, 0]], ys[[0, 1, 1, 0, 0]]
    axes.fill(*corners, color=colour, alpha=0.15, lw=0)
    axes.plot(*corners, color=colour, lw=2.5, label=label, zorder=4)
    for end, edge, arrow in ((0, bottom, "v"), (1, top, "^")):
        shape = arrow if ys[end] == edge else "_"
        axes.plot(xs[end], ys[end], shape, color=colour, ms=8, mew=1.5, clip_on=False, zorder=5)
