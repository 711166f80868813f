# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Draw the section to scale, with its layers, water, loads and slip surface."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol, TypeAlias, TypedDict

import numpy as np

from .arrays import Floats
from .results import CircleOutline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Show: TypeAlias = Callable[[float, str], str]
"""Writes a value and its unit in the units that the user chose."""

_SOILS = ("#e8d5a9", "#c9b28a", "#d9c7b8", "#b7bf9a", "#dfb98f", "#b9a99a", "#cfd0b4", "#c7a27c")
_BOUNDARY = "#7a6a55"
_GROUND = "#3b3228"
_WATER = "#1f6fb2"
_SLIP = "#c0221c"

_MARGIN = 0.05
"""The soil that is shown under the ground and the slip surface, as a share of the width."""
_ARROW_LENGTH = 0.8
"""The length of a load's arrows, in margins."""
_HEADROOM = 1.6
"""The room above the ground and the water, in margins: enough for an arrow and its label."""
_ARROWS_PER_LOAD = 5
_GRID_POINTS = 800
"""Lines are also sampled at this many even steps, to show where they cross between vertices."""
_MAX_INTERFACES = 250
"""If more interfaces than this were drawn, they would merge into a block of colour."""


class Layer(TypedDict):
    """What is drawn of a layer, in m, kPa and degrees."""

    top: list[list[float]]
    cohesion: float
    friction_angle: float


class Load(TypedDict):
    """A surface load, in m, kPa and degrees from the vertical."""

    x_start: float
    x_end: float
    pressure: float
    angle: float


class SlopeResult(Protocol):
    """What the drawing reads of a result. It is in the user's coordinates and the SRS's units."""

    layers: list[Layer]
    water_table: list[list[float]] | None
    surface_loads: list[Load] | None
    seismic_coefficient: float
    surface: CircleOutline | list[list[float]] | None
    """The surface that the user gave, or None after a search."""
    slip_surface: CircleOutline | list[list[float]]
    x: Floats
    """The position of each interface between slices."""
    FS: float


def sketch(axes: Axes, result: SlopeResult, show: Show) -> None:
    """Draw the section, the slip surface and its factor of safety on matplotlib axes."""
    tops = [np.array(layer["top"]) for layer in result.layers]
    ground = tops[0]
    water_table = None if result.water_table is None else np.array(result.water_table)
    interface_x = np.asarray(result.x)
    base_y = _slip_surface_at(result.slip_surface, interface_x)

    left, lowest = ground.min(axis=0)
    right, highest = ground.max(axis=0)
    margin = _MARGIN * (right - left)
    bottom = min(lowest, base_y.min()) - margin

    lines = tops if water_table is None else [*tops, water_table]
    grid = _sampling_grid(lines, left, right)
    # Each top is clipped to those above it, as in the analysis.
    top_heights = np.minimum.accumulate([_line_at(top, grid) for top in tops])
    _draw_layers(axes, result.layers, grid, top_heights, bottom, show)
    axes.plot(ground[:, 0], ground[:, 1], color=_GROUND, lw=1.3)

    if water_table is not None:
        water_y = _line_at(water_table, grid)
        _draw_water(axes, grid, water_y, ground_y=top_heights[0])
        highest = max(highest, water_y.max())
    if result.surface_loads is not None:
        for load in result.surface_loads:
            _draw_load(axes, load, ground, _ARROW_LENGTH * margin, show)

    _draw_interfaces(axes, interface_x, base_y, ground)
    label = "critical surface" if result.surface is None else "given surface"
    axes.plot(interface_x, base_y, color=_SLIP, lw=2, label=label)
    _write_factor_of_safety(axes, result, ground)

    top = highest + _HEADROOM * margin
    axes.set(xlim=(left, right), ylim=(bottom, top), ylabel="y (m)", aspect="equal")
    axes.ticklabel_format(useOffset=False, style="plain")  # survey coordinates are written in full
    axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize="small"
    )


def _line_at(line: Floats, x: Floats) -> Floats:
    """Return the height at `x` of a line of shape (vertices, 2)."""
    return np.interp(x, line[:, 0], line[:, 1])


def _slip_surface_at(slip_surface: CircleOutline | list[list[float]], x: Floats) -> Floats:
    """Return the height at `x` of a polyline, or of a circle's lower half."""
    if isinstance(slip_surface, list):
        return _line_at(np.array(slip_surface), x)
    centre_x, centre_y = slip_surface["centre"]
    radius = slip_surface["radius"]
    return centre_y - np.sqrt(np.maximum(radius**2 - (x - centre_x) ** 2, 0))


def _sampling_grid(lines: list[Floats], left: float, right: float) -> Floats:
    """Return the x, in order, at which to sample the lines."""
    vertex_x = np.concatenate([line[:, 0] for line in lines])
    # A vertical face has two heights at one x. A sample just left of it gets the first.
    just_left = np.nextafter(vertex_x, -np.inf)
    even_steps = np.linspace(left, right, _GRID_POINTS)
    return np.unique(np.concatenate([vertex_x, just_left, even_steps]).clip(left, right))


def _draw_layers(
    axes: Axes, layers: list[Layer], grid: Floats, top_heights: Floats, bottom: float, show: Show
) -> None:
    """Fill each layer from its top to the bottom of the drawing, over the layers before it."""
    colours_are_unique = len(layers) <= len(_SOILS)  # otherwise a legend could not tell them apart
    for index, (layer, top_y) in enumerate(zip(layers, top_heights, strict=True)):
        label = ""
        if colours_are_unique:
            cohesion = show(layer["cohesion"], "kPa")
            label = f"layer {index + 1}: c′ {cohesion}, φ′ {layer['friction_angle']:g}°"
        colour = _SOILS[index % len(_SOILS)]
        axes.fill_between(grid, top_y, bottom, fc=colour, ec=_BOUNDARY, lw=0.5, label=label)


def _draw_water(axes: Axes, grid: Floats, water_y: Floats, ground_y: Floats) -> None:
    """Draw the water table, and shade the pond where it is above the ground."""
    axes.fill_between(grid, ground_y, np.maximum(water_y, ground_y), fc=_WATER, alpha=0.2)
    axes.plot(grid, water_y, color=_WATER, lw=1.1, ls="--", label="water table")


def _draw_load(axes: Axes, load: Load, ground: Floats, arrow_length: float, show: Show) -> None:
    """Draw a load as a row of arrows onto the ground, with its pressure above them."""
    start = max(load["x_start"], ground[0, 0])
    end = min(load["x_end"], ground[-1, 0])
    tip_x = np.linspace(start, end, _ARROWS_PER_LOAD)
    tip_y = _line_at(ground, tip_x)
    angle = np.radians(load["angle"])
    tail_x = tip_x - arrow_length * np.sin(angle)
    tail_y = tip_y + arrow_length * np.cos(angle)

    run, rise = tip_x - tail_x, tip_y - tail_y
    axes.quiver(tail_x, tail_y, run, rise, angles="xy", scale_units="xy", scale=1, width=0.002)
    axes.plot(tail_x, tail_y, color="black", lw=0.8)
    label = show(load["pressure"], "kPa")
    middle_x = tail_x[_ARROWS_PER_LOAD // 2]
    axes.text(middle_x, tail_y.max(), label, ha="center", va="bottom", size="small")


def _draw_interfaces(axes: Axes, x: Floats, base_y: Floats, ground: Floats) -> None:
    """Draw the interfaces between slices, or evenly chosen ones if there are many."""
    stride = 1 + len(x) // _MAX_INTERFACES
    x, base_y = x[::stride], base_y[::stride]
    axes.vlines(x, base_y, _line_at(ground, x), _SLIP, lw=0.3, alpha=0.35)


def _write_factor_of_safety(axes: Axes, result: SlopeResult, ground: Floats) -> None:
    """Write the factor of safety in the upper corner above the lower ground, where it has room."""
    text = f"FS = {result.FS:.3f}"
    if result.seismic_coefficient != 0:
        text += f" with seismic coefficient {result.seismic_coefficient:g}"
    if ground[0, 1] <= ground[-1, 1]:
        x, alignment = 0.015, "left"
    else:
        x, alignment = 0.985, "right"
    axes.text(
        x, 0.97, text, transform=axes.transAxes, ha=alignment, va="top", color=_SLIP, weight="bold"
    )
