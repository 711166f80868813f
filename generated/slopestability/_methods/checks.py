# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Checks on the input's geometry. Each gives a sentence for every fault."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .given import place
from .section import Array

MOST_VERTICES = 100_000
_FARTHEST = 1e9
"""Beyond this many metres from the origin, the arithmetic cannot tell slices apart."""


def check_geometry(
    layers: Any, water_table: Array | None, surface_loads: Any, search: Any, surface: Any
) -> Iterator[str]:
    """The lines run from left to right and span the ground; the rest lies within it."""
    lines = {f"layers, entry {number}: top": top for number, top in enumerate(layers.top, start=1)}
    if water_table is not None:
        lines["water_table"] = water_table
    if (count := sum(map(len, lines.values()))) > MOST_VERTICES:
        yield f"The lines have {count:,} vertices in all. The most allowed is {MOST_VERTICES:,}."
        return
    faults = {name: list(_line_faults(name, line, upright=True)) for name, line in lines.items()}
    yield from (fault for own in faults.values() for fault in own)
    if isinstance(surface, np.ndarray):
        yield from _line_faults("surface", surface, upright=False)
    elif surface is not None and not 0 < surface.radius < _FARTHEST > abs(surface.centre).max():
        yield f"surface: the radius must be above 0, and it and the centre under {_FARTHEST:g} m."
    if next(iter(faults.values())):
        return
    ground = layers.top[0]
    left, right = ground[[0, -1], 0]
    extent = f"the ground, which runs from x = {left:.10g} m to {right:.10g} m"
    for name, line in lines.items():
        if not faults[name] and max(line[0, 0] - left, right - line[-1, 0]) > 1e-9 * (right - left):
            covered = f"x = {line[0, 0]:.10g} m to {line[-1, 0]:.10g} m"
            yield f"{name} runs from {covered}, and does not span {extent}. Extend it."
    edges = np.c_[surface_loads.x_start, surface_loads.x_end] if surface_loads else ()
    for number, (start, end) in enumerate(edges, start=1):
        if end <= left or start >= right:
            yield f"surface_loads, entry {number}: x = {_pair([start, end])} is off {extent}."
    for name in ("entry", "exit"):
        bounds = getattr(search, name, None)
        if bounds is not None and not left <= bounds.min() <= bounds.max() <= right:
            yield f"search: {name} = {_pair(bounds)} is outside the section. Keep it on {extent}."
    for name in ("entry", "exit", "y"):
        if (bounds := getattr(search, name, None)) is not None and bounds[0] > bounds[1]:
            yield f"search: {name} = {_pair(bounds)} runs backwards. Put the lower bound first."
    low, high = ground[:, 1].min(), ground[:, 1].max()
    if (y := getattr(search, "y", None)) is not None and (y.min() >= high or y.max() < low):
        yield (
            f"search: y = {_pair(y)} is outside the section. It must take in some of the ground, "
            f"which lies between y = {low:.10g} m and {high:.10g} m."
        )


def _line_faults(name: str, line: Array, upright: bool) -> Iterator[str]:
    """`upright` allows vertical faces."""
    if np.abs(line).max(initial=0) > _FARTHEST:
        yield f"{name} has a coordinate beyond {_FARTHEST:g} m. Move the origin nearer."
        return
    step = np.diff(line, axis=0)
    wrong = step[:, 0] < 0 if upright else step[:, 0] <= 0
    if wrong.any():
        at = int(wrong.argmax()) + 1
        more = f" So do {wrong.sum() - 1:,} more." if wrong.sum() > 1 else ""
        rule = "" if upright else " A slip surface has no vertical part: cracks are not modelled."
        how = "runs backwards from" if step[at - 1, 0] else "has the x of"
        yield (
            f"{name}: vertex {at + 1}, {place(line[at])}, {how} "
            f"vertex {at}, {place(line[at - 1])}.{more} List the vertices by increasing x.{rule}"
        )
    elif len(line) < 2 or np.ptp(line[:, 0]) < 1e-6:
        yield f"{name} has no width. Give at least two vertices, with different x."
    else:
        moves = np.flatnonzero(step.any(axis=1))
        face = np.where(step[moves, 0] == 0, np.sign(step[moves, 1]), 0)
        for at in moves[1:][face[1:] * face[:-1] < 0][:1]:
            yield f"{name} doubles back on itself at vertex {at + 1}, {place(line[at])}. Remove it."


def _pair(bounds: Any) -> str:
    return f"[{bounds[0]:.10g}, {bounds[1]:.10g}] m"
