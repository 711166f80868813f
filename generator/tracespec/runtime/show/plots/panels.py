"""The spec's own sketch, and its curves under it on one x axis."""

from __future__ import annotations

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FuncFormatter

from ...inputs.units import to_customary
from ...numerics.bounds import known
from ...numerics.values import parameters
from ...schema import Panel, Quantity
from ...solve.display import converted
from ...solve.result import single_case
from .layout import BACKING, INK, MARK, WIDTH, amount, below, titled

_POINTS = 2001
"""A function of position is drawn this finely, however few points the user asked for."""
_TALLEST = 4.5


def draw(figure: Figure, result: Any, units: str) -> None:
    program = result._program
    names = list(dict.fromkeys(panel.x for panel in program.panels))
    first = _sketch(figure, result, units) if program.sketch else None
    for name in names:
        x, positions = program.quantities[name], _values(result, name)
        unit = converted(x, positions, units)[1]
        stack = [first] if first else []
        for panel in (each for each in program.panels if each.x == name):
            shared = stack[0] if stack else None
            stack.append(below(figure, 1.45, 0.2 if stack else 0.7, sharex=shared))
            _curve(stack[-1], result, panel, unit, units)
        for axes in stack[:-1]:
            axes.tick_params(labelbottom=False)
        stack[-1].set_xlabel(titled(x, unit))
        if unit != x.unit:
            _retick(stack[-1].xaxis, x.unit, unit)
            if first and first.get_aspect() == 1:
                _retick(first.yaxis, x.unit, unit)
                first.set_ylabel(first.get_ylabel().replace(f"({x.unit})", f"({unit})"))
        first = None
    figure.align_ylabels()


def _sketch(figure: Figure, result: Any, units: str) -> Axes:
    """A drawing that is to scale keeps the full width, so that the curves line up under it."""

    def show(value: float, unit: str) -> str:
        return amount(*converted(Quantity(name="", description="", unit=unit), value, units))

    axes, sketch = below(figure, 1.6, 0), result._program.sketch
    fine = {q.name: _values(result, q.name) for q in result._program.outputs if q.samples}
    result = result._from(result._shape, result._values | fine, result._run)
    sketch(axes, result, **({"show": show} if "show" in parameters(sketch) else {}))
    if axes.get_aspect() == 1:
        (left, right), rise = axes.get_xlim(), abs(np.ptp(axes.get_ylim()))
        spare = max(0, rise * WIDTH / _TALLEST - (right - left)) / 2
        height = rise * WIDTH / (right - left + 2 * spare)
        axes.set_xlim(left - spare, right + spare)
        axes.set_position((0, -height, WIDTH, height))
    return axes


def _values(result: Any, name: str) -> np.ndarray:
    quantity = result._program.quantities[name]
    if not quantity.samples:
        return np.asarray(getattr(result, name))
    return np.ravel(known(single_case(result).restated[name].sample(_POINTS))) / quantity.scale


def _curve(axes: Axes, result: Any, panel: Panel, x_unit: str, units: str) -> None:
    quantities = result._program.quantities
    x = _values(result, panel.x)
    y, unit = converted(quantities[panel.y], _values(result, panel.y), units)
    if len(x) == len(y) + 1:  # one value between each two positions
        x, y = np.repeat(x, 2)[1:-1], np.repeat(y, 2)
    axes.plot(x, y, color=INK, lw=1.4)
    if np.abs(y).min() <= np.ptp(y) or np.ptp(y) <= 1e-9 * np.abs(y).max():  # or zero flattens it
        axes.fill_between(x, y, color=INK, alpha=0.12, lw=0)
        axes.axhline(0, color="black", lw=0.6)
    axes.set_ylabel(textwrap.fill(titled(quantities[panel.y], unit), 22))
    axes.margins(x=0.04, y=0.24 if panel.peak else 0.1)
    axes.grid()
    if np.isnan(x).any() or np.isnan(y).any():
        remark = "Values that are unknown beyond the charts are not drawn."
        axes.text(0.5, 0.5, remark, transform=axes.transAxes, ha="center", bbox=BACKING)
    if not np.any(y):
        axes.set_ylim(-1, 1)
    axes.yaxis.set_inverted(panel.downward)
    if not panel.peak:
        return
    at, peak = (_single(result, name) for name in panel.peak)
    if np.isnan(at) or np.isnan(peak):
        return
    peak = to_customary(peak / quantities[panel.y].scale, quantities[panel.y].unit, unit)
    at /= quantities[panel.x].scale
    where = amount(to_customary(at, quantities[panel.x].unit, x_unit), x_unit)
    up = (peak >= 0) != panel.downward
    axes.plot(at, peak, "o", color=MARK, ms=4)
    axes.annotate(
        f"{panel.peak[1]} = {amount(peak, unit)} at {panel.x} = {where}",
        (at, peak),
        (0, 5 if up else -5),
        textcoords="offset points",
        ha=("left", "center", "right")[
            int(np.digitize(at, x.min() + np.ptp(x) * np.r_[0.25, 0.75]))
        ],
        va="bottom" if up else "top",
        color=MARK,
        size=8,
        bbox=BACKING,
    )


def _single(result: Any, name: str) -> float:
    """In SI. It need not be among the outputs."""
    return float(np.ravel(known(single_case(result).restated[name]))[0])


def _retick(axis: Any, unit: str, shown: str) -> None:
    """Round numbers of another unit, on an axis that is drawn in the SRS's."""
    factor = to_customary(1.0, unit, shown)

    class Locator(AutoLocator):
        def tick_values(self, vmin: float, vmax: float) -> Any:
            return np.divide(super().tick_values(vmin * factor, vmax * factor), factor)

    axis.set_major_locator(Locator())
    axis.set_major_formatter(FuncFormatter(lambda at, _: f"{at * factor:.10g}".replace("-", "−")))
