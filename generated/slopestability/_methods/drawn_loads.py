# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Draw the loads as arrows onto the ground. Of many, draw and label as many as can be read."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

import numpy as np

from .arrays import Floats, Indices
from .drawn_layers import Show

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SURFACE_COLOUR = "black"
_LINE_COLOUR = "#5b2a86"
_ARROWS_PER_LOAD = 5
_LABEL_BACKGROUND = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0}

# Lengths, in margins of the drawing.
_SURFACE_ARROW = 0.8
_LINE_ARROW = 1.4
_ARROW_SPACING = 0.25
_LABEL_GAP = 0.05
_LABEL_HEIGHT = 0.45
_CHARACTER_WIDTH = 0.22


class SurfaceLoad(TypedDict):
    """A surface load, in m, kPa and degrees from the vertical."""

    x_start: float
    x_end: float
    pressure: float
    angle: float


class LineLoad(TypedDict):
    """A line load, in m, kN/m and degrees from the vertical."""

    x: float
    force: float
    angle: float


class LoadPainter:
    """Draws the loads of one section, and keeps their labels clear of each other."""

    def __init__(self, axes: Axes, ground: Floats, margin: float, show: Show) -> None:
        self._axes = axes
        self._ground = ground
        self._margin = margin
        self._show = show
        self._labels: list[tuple[float, float, float]] = []
        """The middle x, the bottom y and the half width of each label so far."""
        self.highest = -np.inf
        """The level of the top of all that has been drawn."""

    def draw_surface_loads(self, loads: list[SurfaceLoad]) -> None:
        """Draw each load as a row of arrows, with its pressure above them."""
        if not loads:
            return
        pressures = np.array([load["pressure"] for load in loads])
        angles = np.array([[load["angle"]] for load in loads])
        edges = np.array([[load["x_start"], load["x_end"]] for load in loads])
        starts, ends = edges.clip(*self._ground[[0, -1], 0]).T
        # An edge may be at a vertical face, so take the ground just inside it.
        inner_edges = np.nextafter(starts, np.inf), np.nextafter(ends, -np.inf)
        x = np.linspace(*inner_edges, _ARROWS_PER_LOAD, axis=1)
        tips = np.stack([x, self._ground_at(x)], axis=-1)  # (loads, arrows, 2)
        tails = self._tails(tips, angles, _SURFACE_ARROW)

        drawn = self._spaced(x.ravel(), pressures.repeat(_ARROWS_PER_LOAD))
        arrow_tails, arrow_tips = tails.reshape(-1, 2)[drawn], tips.reshape(-1, 2)[drawn]
        self._draw_arrows(arrow_tails, arrow_tips, _SURFACE_COLOUR, width=0.002)
        # One line joins the tails of every load that has an arrow. NaN breaks it between loads.
        rows = tails[np.unique(drawn // _ARROWS_PER_LOAD)]
        bars = np.concatenate([rows, np.full_like(rows[:, :1], np.nan)], axis=1).reshape(-1, 2)
        self._axes.plot(bars[:, 0], bars[:, 1], color=_SURFACE_COLOUR, lw=0.8)

        places = np.column_stack([tails[:, :, 0].mean(axis=1), tails[:, :, 1].max(axis=1)])
        self._label("surface loads", places, pressures, "kPa", _SURFACE_COLOUR)

    def draw_line_loads(self, loads: list[LineLoad]) -> None:
        """Draw each load as one bold arrow, with its force above it."""
        if not loads:
            return
        x = np.array([load["x"] for load in loads])
        forces = np.array([load["force"] for load in loads])
        angles = np.array([load["angle"] for load in loads])
        # A load at a vertical face stands on its top, as in the analysis.
        y = np.maximum(self._ground_at(np.nextafter(x, -np.inf)), self._ground_at(x))
        tips = np.column_stack([x, y])
        tails = self._tails(tips, angles, _LINE_ARROW)

        drawn = self._spaced(x, forces)
        self._draw_arrows(tails[drawn], tips[drawn], _LINE_COLOUR, width=0.0035)
        self._label("line loads", tails, forces, "kN/m", _LINE_COLOUR)

    def _ground_at(self, x: Floats) -> Floats:
        return np.interp(x, self._ground[:, 0], self._ground[:, 1])

    def _tails(self, tips: Floats, angles: Floats, length: float) -> Floats:
        """Return where arrows start. The last axis of `tips` has x and y."""
        radians = np.radians(angles)
        return tips + length * self._margin * np.stack([-np.sin(radians), np.cos(radians)], axis=-1)

    def _spaced(self, x: Floats, sizes: Floats) -> Indices:
        """Return which arrows to draw: of those that would merge, that of the largest load."""
        spacing = _ARROW_SPACING * self._margin
        drawn = []
        is_clear = np.ones(len(x), dtype=bool)
        for index in np.argsort(-sizes, kind="stable"):
            if is_clear[index]:
                drawn.append(index)
                is_clear &= np.abs(x - x[index]) >= spacing
        return np.array(drawn)

    def _draw_arrows(self, tails: Floats, tips: Floats, colour: str, width: float) -> None:
        x, y = tails.T
        run, rise = (tips - tails).T
        arrows = self._axes.quiver(
            x, y, run, rise, angles="xy", scale_units="xy", scale=1, width=width, color=colour
        )
        # An inclined load at the end of the ground starts outside the frame.
        arrows.set(clip_on=False, in_layout=False)
        self.highest = max(self.highest, y.max())

    def _label(self, kind: str, places: Floats, sizes: Floats, unit: str, colour: str) -> None:
        """Label the loads, the largest first. If some find no room, the legend sums them all up."""
        candidates = self._spaced(places[:, 0], sizes)
        written = 0
        for index in candidates:
            x, y = places[index]
            if self._write_if_clear(x, y, self._show(sizes[index], unit), colour):
                written += 1
        if written == len(sizes):
            return
        least, most = self._show(sizes.min(), unit), self._show(sizes.max(), unit)
        extent = f"each {most}" if least == most else f"{least} to {most}"
        label = f"{len(sizes):,} {kind}, {extent}"
        self._axes.plot([], [], color=colour, ls="none", marker="v", label=label)

    def _write_if_clear(self, x: float, y: float, text: str, colour: str) -> bool:
        """Write text above a point, unless it would touch another label. Say whether it did."""
        y += _LABEL_GAP * self._margin
        height = _LABEL_HEIGHT * self._margin
        half_width = _CHARACTER_WIDTH * self._margin * (len(text) + 1) / 2
        left, right = self._ground[[0, -1], 0]
        x = min(max(x, left + half_width), right - half_width)
        for other_x, other_y, other_half_width in self._labels:
            if abs(x - other_x) < half_width + other_half_width and abs(y - other_y) < height:
                return False
        self._axes.text(
            x, y, text, ha="center", va="bottom", size="small", color=colour, bbox=_LABEL_BACKGROUND
        )
        self._labels.append((x, y, half_width))
        self.highest = max(self.highest, y + height)
        return True
