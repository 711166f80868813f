"""The spread of one output over the samples, beside the influence of each input on it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, PercentFormatter

from ...inputs.units import to_customary
from ...solve.display import converted
from .layout import BACKING, GREY, INK, MARK, amount, titled


def draw(figure: Figure, spread: Any, units: str) -> None:
    quantity = spread._program.quantities[spread.influence_on]
    (values, bounds), marks = spread._drawn, spread.percentiles[quantity.name]
    every, unit = converted(quantity, np.r_[values, bounds], units)
    axes = figure.add_axes((0, 0, 3.9, 2.1))
    log = every.min() > 0 and every.max() > 30 * every.min()
    edges = (np.geomspace if log else np.linspace)(every.min(), every.max(), 41)
    parts = np.split(every, [len(values)])
    axes.hist(
        parts,
        edges.tolist(),
        weights=[np.full(len(part), 1 / spread.samples) for part in parts],
        stacked=True,
        color=["#9db9d5", "#d0d0d0"],
        label=["known", "only bounded, at its bound"],
    )
    if len(bounds):
        axes.legend(loc="upper left", bbox_to_anchor=(0, -0.24), ncols=2)
    for key, value in marks.items():
        if value == value:
            at = to_customary(value, quantity.unit, unit)
            axes.axvline(at, color=INK, lw=0.9, ls="-" if key == "p50" else "--")
            place = axes.get_xaxis_transform()
            axes.text(at, 1.02, f"{key[1:]}%", transform=place, ha="center", color=INK, size=8)
    if spread._limit:
        name, limit = spread._limit
        at = to_customary(limit, quantity.unit, unit)
        if every.min() <= at <= every.max():
            axes.axvline(at, color=MARK, lw=1.2)
            style: Any = {"transform": axes.get_xaxis_transform(), "va": "top", "bbox": BACKING}
            axes.text(at, 0.96, f" {name} = {amount(at, unit)}", color=MARK, size=8, **style)
    axes.set(xscale="log" if log else "linear", xlabel=titled(quantity, unit))
    axes.set_ylabel("Share of samples")
    axes.xaxis.set_minor_formatter(NullFormatter())
    if not log:
        axes.locator_params(axis="x", nbins=5)
    axes.yaxis.set_major_formatter(PercentFormatter(1))

    axes, influence = figure.add_axes((4.8, 0, 1.8, 2.1)), spread.influence
    axes.barh(list(influence), list(influence.values()), 0.6, color=INK)
    axes.axvline(0, color=GREY, lw=0.6)
    axes.set(xlim=(-1, 1), ylim=(max(len(influence), 4) - 0.4, -0.6))
    axes.set_xlabel(f"Rank correlation with {quantity.name}")
    axes.grid(axis="x")
