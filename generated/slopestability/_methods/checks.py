# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Checks on the input's geometry. Each yields a sentence for every fault that it finds."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tracespec.runtime.v1 import Choice

from .arrays import Floats
from .inputs import (
    Circle,
    Layers,
    LineLoads,
    Search,
    SurfaceLoads,
    needs_circle,
    rounding_of,
    search_bounds,
    with_true_verticals,
)
from .wording import Path, Rounding, interval, length, point

MOST_VERTICES = 100_000
"""The most vertices that the layers, the water table and the bedrock may have in all."""

_FARTHEST = 1e9
"""The largest coordinate, in metres. A float of that size is already rounded to about 1e-7 m."""
_NARROWEST = 1e-6
"""A line that spans less than this many metres has no width."""
_ROUNDING = 1e-9
"""A line may fall short of the ground's ends by this share of its width."""


def check_geometry(
    layers: Layers,
    water_table: Floats | None,
    bedrock: Floats | None,
    surface_loads: SurfaceLoads,
    line_loads: LineLoads,
    search: Search | None,
    surface: Floats | Circle | None,
) -> Iterator[str]:
    """Check each line's shape, and that the lines, loads and search's bounds fit the ground."""
    lines = {f"layers, entry {number}: top": top for number, top in enumerate(layers.top, start=1)}
    paths: dict[str, Path] = {name: ("layers", index, "top") for index, name in enumerate(lines)}
    if water_table is not None:
        lines["water_table"] = water_table
    if bedrock is not None:
        lines["bedrock"] = bedrock

    vertex_count = sum(len(line) for line in lines.values())
    if vertex_count > MOST_VERTICES:
        yield (
            f"The lines have {vertex_count:,} vertices in all. "
            f"The most allowed is {MOST_VERTICES:,}."
        )
        return

    lines = {name: with_true_verticals(line) for name, line in lines.items()}
    sound_lines = {}
    for name, line in lines.items():
        faults = list(_line_faults(name, paths.get(name, (name,)), line, may_be_vertical=True))
        yield from faults
        if not faults:
            sound_lines[name] = line
    if surface is not None:
        yield from _surface_faults(surface)

    # The other checks compare with the ground, so they would mislead if it is at fault itself.
    ground_name, ground = next(iter(lines.items()))
    if ground_name in sound_lines:
        yield from _span_faults(sound_lines, paths, ground)
        yield from _load_faults(surface_loads, ground)
        yield from _line_load_faults(line_loads, ground)
        yield from _search_faults(search_bounds(search), ground)
        if "bedrock" in sound_lines:
            yield from _bedrock_faults(sound_lines["bedrock"], ground)


def check_method(
    method: Choice, search: Search | None, surface: Floats | Circle | None
) -> Iterator[str]:
    """Check that Bishop's method and the ordinary one are given a circle."""
    if not needs_circle(method):
        return
    needs = f'method = "{method.chosen}" takes moments about the centre of a circle, but'
    others = 'or use "morgenstern-price" or "janbu".'
    if isinstance(surface, np.ndarray):
        yield f"{needs} surface is a polyline. Give it a centre and a radius, {others}"
    elif surface is None and (search is None or search.shape != "circle"):
        yield f'{needs} the search is among polylines. Give search the shape "circle", {others}'


def _line_faults(name: str, path: Path, line: Floats, may_be_vertical: bool) -> Iterator[str]:
    """Yield the first fault in the shape of one line, if it has any."""
    if np.abs(line).max(initial=0) > _FARTHEST:
        yield (
            f"{name} has a coordinate beyond "
            + length(_FARTHEST, 6, "down")
            + ". Move the origin nearer."
        )
        return

    runs = np.diff(line[:, 0])
    is_out_of_order = runs < 0 if may_be_vertical else runs <= 0
    bad_segments = np.flatnonzero(is_out_of_order)
    if len(bad_segments) > 0:
        start = bad_segments[0]
        relation = "runs backwards from" if runs[start] < 0 else "has the x of"
        fault = f"{name}: " + _vertex(line, start + 1, path)
        fault += f", {relation} " + _vertex(line, start, path) + "."
        if len(bad_segments) > 1:
            fault += f" So do {len(bad_segments) - 1:,} more."
        fault += " List the vertices by increasing x."
        if not may_be_vertical:
            fault += " A slip surface has no vertical part. For a crack, give tension_crack."
        yield fault
        return

    if len(line) < 2 or np.ptp(line[:, 0]) < _NARROWEST:
        yield f"{name} has no width. Give at least two vertices, with different x."
        return

    vertex = _first_reversal(line)
    if vertex is not None:
        yield f"{name} doubles back on itself at " + _vertex(line, vertex, path) + ". Remove it."


def _vertex(line: Floats, index: int, path: Path) -> str:
    """Name a vertex for a message: `vertex 2, (5, 10)`."""
    return f"vertex {index + 1}, " + point(line[index], (*path, int(index)))


def _first_reversal(line: Floats) -> int | None:
    """Return the index of the first vertex at which a vertical face turns back, or None."""
    steps = np.diff(line, axis=0)
    segments = np.flatnonzero(steps.any(axis=1))  # a repeated vertex makes no segment
    runs, rises = steps[segments].T
    # 1 on a face that goes up, -1 on one that goes down, and 0 on any other segment.
    face_direction = np.where(runs == 0, np.sign(rises), 0)
    turns_back = face_direction[1:] * face_direction[:-1] < 0
    if not turns_back.any():
        return None
    return int(segments[1:][turns_back][0])


def _surface_faults(surface: Floats | Circle) -> Iterator[str]:
    """Yield the faults that a given slip surface has whatever the ground is like."""
    if isinstance(surface, np.ndarray):
        yield from _line_faults("surface", ("surface",), surface, may_be_vertical=False)
    elif not (0 < surface.radius < _FARTHEST and abs(surface.centre).max() < _FARTHEST):
        farthest = length(_FARTHEST, 6, "down")
        yield "surface: the radius must be above 0, and it and the centre under " + farthest + "."


def _span_faults(lines: dict[str, Floats], paths: dict[str, Path], ground: Floats) -> Iterator[str]:
    """Yield a fault for each line that stops short of either end of the ground."""
    left, right = ground[0, 0], ground[-1, 0]
    for name, line in lines.items():
        start, end = line[0, 0], line[-1, 0]
        shortfall = max(start - left, right - end)
        if shortfall > _ROUNDING * (right - left):
            path = paths.get(name, (name,))
            first, last = length(start, of=(*path, 0, 0)), length(end, of=(*path, -1, 0))
            fault = f"{name} runs from x = " + first + " to " + last + ", and does not span "
            yield fault + _describe_ground(ground, "down", "up") + ". Extend it."


def _load_faults(surface_loads: SurfaceLoads, ground: Floats) -> Iterator[str]:
    """Yield a fault for each load that is wholly off the ground."""
    if not surface_loads:
        return
    left, right = ground[0, 0], ground[-1, 0]
    all_edges = np.hstack([surface_loads.x_start, surface_loads.x_end])
    for number, edges in enumerate(all_edges, start=1):
        start, end = edges
        if end <= left or start >= right:
            load = ("surface_loads", number - 1)
            fault = f"surface_loads, entry {number}: x = " + length(start, of=(*load, "x_start"))
            fault += " to " + length(end, of=(*load, "x_end"))
            yield fault + " is off " + _describe_ground(ground) + "."


def _line_load_faults(line_loads: LineLoads, ground: Floats) -> Iterator[str]:
    """Yield a fault for each line load that is off the ground."""
    for number, (x,) in enumerate(line_loads.x, start=1):
        if not _is_on_ground(x, ground):
            outward: Rounding = "up" if x > ground[-1, 0] else "down"
            position = length(x, rounding=outward, of=("line_loads", number - 1, "x"))
            fault = f"line_loads, entry {number}: x = " + position
            yield fault + " is off " + _describe_ground(ground) + "."


def _bedrock_faults(bedrock: Floats, ground: Floats) -> Iterator[str]:
    """Yield a fault if the bedrock is anywhere above the ground, or nowhere under it."""
    left, right = max(ground[0, 0], bedrock[0, 0]), min(ground[-1, 0], bedrock[-1, 0])
    if left >= right:
        return  # it does not span the ground, which is a fault already
    x = np.unique(np.concatenate([ground[:, 0], bedrock[:, 0]]).clip(left, right))
    # Either line may have a vertical face, so look just inside each stretch between two vertices.
    inset = _ROUNDING * np.diff(x)
    x = np.concatenate([x[:-1] + inset, x[1:] - inset])
    heights = np.interp(x, *bedrock.T) - np.interp(x, *ground.T)

    tolerance = _NARROWEST + _ROUNDING * (right - left)
    if heights.max() > tolerance:
        height, where = length(heights.max(), 4), length(round(x[heights.argmax()], 6) + 0.0)
        fault = "bedrock is " + height + " above the ground at x = " + where
        yield (
            fault
            + ". Where it crops out, let it follow the ground, which is the first layer's top."
        )
    elif heights.min() >= -tolerance:
        yield "bedrock follows the ground everywhere, so there is no soil that could slide."


def _search_faults(bounds: dict[str, Floats], ground: Floats) -> Iterator[str]:
    """Yield a fault for each of the search's ranges that is off the section or runs backwards."""
    for name in ("entry", "exit"):
        if name in bounds and not all(_is_on_ground(x, ground) for x in bounds[name]):
            fault = _bound(bounds, name) + " is outside the section. "
            yield fault + "Keep it on " + _describe_ground(ground) + "."

    for name, limits in bounds.items():
        if limits[0] > limits[1] + rounding_of(limits):
            yield _bound(bounds, name) + " runs backwards. Put the lower bound first."

    lowest, highest = ground[:, 1].min(), ground[:, 1].max()
    if "y" in bounds and (bounds["y"].min() >= highest or bounds["y"].max() < lowest):
        fault = _bound(bounds, "y") + " is outside the section. It must take in some of the "
        levels = length(lowest, rounding="up") + " and " + length(highest, rounding="down")
        yield fault + "ground, which lies between y = " + levels + "."


def _is_on_ground(x: float, ground: Floats) -> bool:
    """Return whether an x is between the ground's ends, or misses one by rounding alone."""
    slack = rounding_of(ground[:, 0])
    return bool(ground[0, 0] - slack <= x <= ground[-1, 0] + slack)


def _describe_ground(ground: Floats, left: Rounding = "up", right: Rounding = "down") -> str:
    """Name the ground and its extent. In feet, its ends are rounded inward by default."""
    ends = length(ground[0, 0], rounding=left) + " to " + length(ground[-1, 0], rounding=right)
    return "the ground, which runs from x = " + ends


def _bound(bounds: dict[str, Floats], name: str) -> str:
    """Name one of the search's ranges for a message: `search: exit = [0, 10] m`."""
    return f"search: {name} = " + interval(bounds[name], ("search", name))
