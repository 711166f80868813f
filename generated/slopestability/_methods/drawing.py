# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Draw the section to scale, with its layers, water, loads and slip surface."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

_SOILS = ("#e8d5a9", "#c9b28a", "#d9c7b8", "#b7bf9a", "#dfb98f", "#b9a99a", "#cfd0b4", "#c7a27c")
_WATER, _SLIP = "#1f6fb2", "#c0221c"


def sketch(axes: Any, result: Any, show: Callable[[float, str], str]) -> None:
    """Draw on matplotlib axes."""
    tops, x = [np.array(layer["top"]) for layer in result.layers], np.asarray(result.x)
    ground, slip = tops[0], result.slip_surface
    if isinstance(slip, dict):
        (centre_x, centre_y), radius = slip["centre"], slip["radius"]
        base = centre_y - np.sqrt(np.maximum(radius**2 - (x - centre_x) ** 2, 0))
    else:
        base = np.interp(x, *np.transpose(slip))
    (left, low), (right, high) = ground.min(axis=0), ground.max(axis=0)
    margin = 0.05 * (right - left)
    bottom = min(low, base.min()) - margin
    water = None if result.water_table is None else np.array(result.water_table)
    grid = np.concatenate([line[:, 0] for line in (*tops, *([] if water is None else [water]))])
    grid = np.r_[grid, np.nextafter(grid, -np.inf), np.linspace(left, right, 800)]
    grid = np.unique(grid.clip(left, right))
    levels = np.minimum.accumulate([np.interp(grid, *top.T) for top in tops])
    for number, (layer, level) in enumerate(zip(result.layers, levels, strict=True)):
        soil = f"c′ {show(layer['cohesion'], 'kPa')}, φ′ {layer['friction_angle']:g}°"
        label = f"layer {number + 1}: {soil}" if len(tops) <= len(_SOILS) else ""
        colour = _SOILS[number % len(_SOILS)]
        axes.fill_between(grid, level, bottom, fc=colour, ec="#7a6a55", lw=0.5, label=label)
    axes.plot(*ground.T, color="#3b3228", lw=1.3)
    if water is not None:
        level = np.interp(grid, *water.T)
        axes.fill_between(grid, levels[0], np.maximum(level, levels[0]), fc=_WATER, alpha=0.2)
        axes.plot(grid, level, color=_WATER, lw=1.1, ls="--", label="water table")
        high = max(high, level.max())
    for load in result.surface_loads or ():
        at = np.linspace(max(load["x_start"], left), min(load["x_end"], right), 5)
        tips, angle = np.c_[at, np.interp(at, *ground.T)], np.radians(load["angle"])
        tails = tips + 0.8 * margin * np.array([-np.sin(angle), np.cos(angle)])
        axes.quiver(
            *tails.T, *(tips - tails).T, angles="xy", scale_units="xy", scale=1, width=0.002
        )
        axes.plot(*tails.T, color="black", lw=0.8)
        label = show(load["pressure"], "kPa")
        axes.text(tails[2, 0], tails[:, 1].max(), label, ha="center", va="bottom", size="small")
    shown = slice(None, None, 1 + len(x) // 250)
    axes.vlines(x[shown], base[shown], np.interp(x[shown], *ground.T), _SLIP, lw=0.3, alpha=0.35)
    name = "critical surface" if result.surface is None else "given surface"
    axes.plot(x, base, color=_SLIP, lw=2, label=name)
    shaking = f" with seismic coefficient {result.seismic_coefficient:g}"
    text = f"FS = {result.FS:.3f}{shaking if result.seismic_coefficient else ''}"
    side, align = (0.015, "left") if ground[0, 1] <= ground[-1, 1] else (0.985, "right")
    axes.text(
        side, 0.97, text, transform=axes.transAxes, ha=align, va="top", color=_SLIP, weight="bold"
    )
    axes.set(xlim=(left, right), ylim=(bottom, high + 1.6 * margin), ylabel="y (m)", aspect="equal")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize="small"
    )
