# Copied by tracespec from the spec of beambending. Do not edit: change the spec.
"""Draw the beam with its supports, its loads and its reactions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

Show = Callable[[float, str], str]
"""Writes a value and its unit in the units that the user chose."""

_INK, _LOAD = "#222222", "#b4432f"
_LABELLED = 8
"""With more concentrated loads than this, their labels would hide each other."""
_SHAPES = {
    "pinned": [(0, -2), (-7, -15), (-12, -15), (12, -15), (7, -15), (0, -2)],
    "fixed": [(0, 16), *(p for y in range(16, -17, -8) for p in ((0, y), (6, y - 6), (0, y)))],
}
"""Outlines in points from the end of the beam, with x outward."""
_ARC = np.exp(1j * np.radians(np.linspace(230, -50, 30)))
_CLOCKWISE = np.array([(z.real, z.imag) for z in (*_ARC, *(_ARC[-1] + [0.5, 0, 0.1 + 0.5j]))])


def draw_beam(axes: Any, beam: Any, show: Show) -> None:
    """Draw the beam with its supports and loads."""
    axes.plot([0, beam.L], [0, 0], color=_INK, lw=4, solid_capstyle="butt", zorder=3)
    left, right = beam.supports.split("-")
    _end(axes, 0.0, -1, left, f"$R_A$ = {show(beam.R_A, 'N')}")
    _end(axes, beam.L, 1, right, f"$R_B$ = {show(beam.R_B, 'N')}")
    _distributed(axes, beam, show)
    _concentrated(axes, _net(beam.point_loads, "P"), _net(beam.moments, "M"), show)
    axes.set_ylim(-1.25, 1.75)
    axes.set_axis_off()


def _end(axes: Any, x: float, outward: int, kind: str, reaction: str) -> None:
    """A kind of end that has no outline is shown by its name alone."""
    if kind in _SHAPES:
        outline = np.array(_SHAPES[kind], dtype=float) * (outward, 1)
        size = 2 * np.abs(outline).max()
        axes.plot(x, 0, marker=outline, ms=size, mfc="none", mec=_INK, clip_on=False, zorder=4)
    label = kind if kind == "free" else f"{kind}\n{reaction}"
    _label(axes, label, x, 0, -25, color=_INK, ha="right" if outward > 0 else "left", va="top")


def _distributed(axes: Any, beam: Any, show: Show) -> None:
    """The total, above the beam where it acts downward. A bar marks each patch, however short."""
    for key in ("x_start", "x_end"):
        ends = [patch[key] for patch in beam.patch_loads]
        axes.vlines(ends, 0, 0.2, color=_LOAD, lw=1)
    top = int(np.abs(beam.w).argmax())
    if beam.w[top] == 0:
        return
    heights = 0.6 * beam.w / abs(beam.w[top])
    axes.fill_between(beam.x, heights, fc=_LOAD + "26", ec=_LOAD, lw=0.8)
    for x in np.linspace(0, beam.L, 26)[1:-1]:
        if abs(height := np.interp(x, beam.x, heights)) > 0.15:
            _arrow(axes, x, height, 0, lw=0.6, mutation_scale=7)
    side = ("left", "center", "right")[int(np.digitize(beam.x[top] / beam.L, (0.1, 0.9)))]
    label = f"$w$ = {show(beam.w[top], 'N/m')}"
    _label(axes, label, beam.x[top], max(heights[top], 0.05), 3, ha=side)


def _concentrated(
    axes: Any, forces: dict[float, float], couples: dict[float, float], show: Show
) -> None:
    if len(forces) + len(couples) > _LABELLED:
        axes.vlines(list(forces), 0, 1.2, color=_LOAD, lw=0.6)
        for sign, marker in ((1, "v"), (-1, "^")):
            places = [x for x, force in forces.items() if force * sign > 0]
            axes.plot(places, [0.65 - 0.55 * sign] * len(places), marker, color=_LOAD, ms=4)
    else:
        for rank, (x, force) in enumerate(sorted(forces.items())):
            top = 1.1 + 0.3 * (rank % 2)
            _arrow(axes, x, *((top, 0) if force > 0 else (0, top)), lw=1.6, mutation_scale=12)
            _label(axes, show(abs(force), "N"), x, top, 2)
        for x, couple in couples.items():
            _label(axes, show(abs(couple), "N*m"), x, 0, -13, va="top")
    for sign in (1, -1):
        places = [x for x, couple in couples.items() if couple * sign > 0]
        style = {"mec": _LOAD, "mfc": "none", "ms": 24, "mew": 1.5, "ls": "", "clip_on": False}
        axes.plot(places, [0] * len(places), marker=_CLOCKWISE * (sign, 1), zorder=5, **style)


def _net(loads: list[dict[str, float]], size: str) -> dict[float, float]:
    """Loads at one place are drawn as their sum."""
    total: Any = Counter()
    for load in loads:
        total[load["x"]] += load[size]
    return {x: net for x, net in total.items() if net}


def _arrow(axes: Any, x: float, tail: float, head: float, **style: Any) -> None:
    style |= {"arrowstyle": "-|>", "color": _LOAD, "shrinkA": 0, "shrinkB": 2}
    axes.annotate("", (x, head), (x, tail), arrowprops=style)


def _label(axes: Any, text: str, x: float, y: float, lift: float, **style: Any) -> None:
    style = {"color": _LOAD, "ha": "center", "va": "bottom", "fontsize": 8} | style
    backing = {"fc": "white", "ec": "none", "alpha": 0.8, "pad": 0.5}
    axes.annotate(text, (x, y), (0, lift), textcoords="offset points", bbox=backing, **style)
