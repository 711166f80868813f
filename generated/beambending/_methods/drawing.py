# Copied by tracespec from the spec of beambending. Do not edit: change the spec.
"""Draw the beam with its supports, its loads and its reactions.

x is in metres along the beam. Heights have no unit: the beam lies at 0, and the drawing is not to
scale. Outlines and the offsets of labels are in points, so they keep their size on any span.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Show: TypeAlias = Callable[[float, str], str]
"""Writes a value and its unit in the units that the user chose."""
Loads: TypeAlias = Sequence[Mapping[str, float]]
"""A list of loads of one kind, each with its fields by name."""

_INK = "#222222"
_LOAD = "#b4432f"
_LOAD_FILL = _LOAD + "26"  # the same colour, 15% opaque

_HEIGHT_RANGE = (-1.25, 1.75)
"""It leaves room for the reactions under the beam, and for the loads' labels above it."""
_PEAK_HEIGHT = 0.6
"""The height of the distributed load where it is greatest."""
_PATCH_BAR_HEIGHT = 0.2
_DISTRIBUTED_ARROWS = 24
_SHORTEST_ARROW = 0.15
"""Where the distributed load is lower than this, an arrow would be all head."""
_FORCE_HEIGHTS = (1.1, 1.4)
"""The arrows of point loads take these heights in turn, to keep neighbouring labels apart."""
_MAX_LABELLED = 8
"""With more concentrated loads than this, their labels would hide each other."""
_CROWDED_FORCE_HEIGHT = 1.2
"""The height of point loads that are too many to label."""


class BeamResult(Protocol):
    """What the drawing reads of a result, in N and m. Downward and clockwise loads are positive."""

    L: float
    supports: str
    """The kinds of the left and the right end, as in "fixed-pinned"."""
    R_A: float
    R_B: float
    point_loads: Loads
    """Each has a position "x" and a force "P"."""
    moments: Loads
    """Each has a position "x" and a couple "M"."""
    patch_loads: Loads
    """Each has its ends "x_start" and "x_end"."""
    x: NDArray[np.float64]
    """The sampling points. Shape (samples,)."""
    w: NDArray[np.float64]
    """The total distributed load at each. Shape (samples,)."""


def _wall_outline() -> list[tuple[int, int]]:
    """Return the outline of a fixed end: a vertical line, with hatching on its outer side."""
    outline = [(0, 16)]
    for y in (16, 8, 0, -8, -16):
        outline += [(0, y), (6, y - 6), (0, y)]  # out along a hatch, and back to the wall
    return outline


_SUPPORT_OUTLINES = {
    "pinned": [(0, -2), (-7, -15), (-12, -15), (12, -15), (7, -15), (0, -2)],  # a triangle on a bar
    "fixed": _wall_outline(),
}
"""Each outline is one unbroken line, with (x, y) in points from the beam's end and x outward."""


def draw_beam(axes: Axes, beam: BeamResult, show: Show) -> None:
    """Draw the beam with its supports and loads."""
    axes.plot([0, beam.L], [0, 0], color=_INK, lw=4, solid_capstyle="butt", zorder=3)
    left_kind, right_kind = beam.supports.split("-")
    _draw_support(axes, 0.0, "left", left_kind, f"$R_A$ = {show(beam.R_A, 'N')}")
    _draw_support(axes, beam.L, "right", right_kind, f"$R_B$ = {show(beam.R_B, 'N')}")

    _mark_patch_ends(axes, beam.patch_loads)
    _draw_distributed_load(axes, beam, show)

    forces = _sum_by_position(beam.point_loads, "P")
    couples = _sum_by_position(beam.moments, "M")
    if len(forces) + len(couples) <= _MAX_LABELLED:
        _draw_labelled_forces(axes, forces, show)
        for x, couple in couples.items():
            _draw_label(axes, show(abs(couple), "N*m"), x, 0, offset=-13, va="top")
    else:
        _draw_crowded_forces(axes, forces)
    _draw_couples(axes, couples)

    axes.set_ylim(*_HEIGHT_RANGE)
    axes.set_axis_off()


def _draw_support(
    axes: Axes, x: float, side: Literal["left", "right"], kind: str, reaction: str
) -> None:
    """Draw one end, with its kind and reaction under it. A kind with no outline is only named."""
    if kind in _SUPPORT_OUTLINES:
        outline = np.array(_SUPPORT_OUTLINES[kind], dtype=float)
        if side == "left":
            outline = _mirrored(outline)
        # matplotlib scales a marker so that its farthest coordinate is half of its size.
        size = 2 * np.abs(outline).max()
        axes.plot(x, 0, marker=outline, ms=size, mfc="none", mec=_INK, clip_on=False, zorder=4)
    label = kind if kind == "free" else f"{kind}\n{reaction}"
    _draw_label(axes, label, x, 0, offset=-25, color=_INK, ha=side, va="top")


def _mark_patch_ends(axes: Axes, patch_loads: Loads) -> None:
    """Draw a bar at both ends of each patch, so that even a very short one shows."""
    for field in ("x_start", "x_end"):
        positions = [patch[field] for patch in patch_loads]
        axes.vlines(positions, 0, _PATCH_BAR_HEIGHT, color=_LOAD, lw=1)


def _draw_distributed_load(axes: Axes, beam: BeamResult, show: Show) -> None:
    """Draw the total distributed load, above the beam where it acts downward. Label its peak."""
    peak = int(np.abs(beam.w).argmax())
    peak_x, peak_load = beam.x[peak], beam.w[peak]
    if peak_load == 0:
        return

    heights = _PEAK_HEIGHT * beam.w / abs(peak_load)
    axes.fill_between(beam.x, heights, fc=_LOAD_FILL, ec=_LOAD, lw=0.8)
    arrow_positions = np.linspace(0, beam.L, _DISTRIBUTED_ARROWS + 2)[1:-1]  # none on a support
    for x in arrow_positions:
        height = float(np.interp(x, beam.x, heights))
        if abs(height) > _SHORTEST_ARROW:
            _draw_arrow(axes, x, tail=height, head=0, line_width=0.6, head_size=7)

    label = f"$w$ = {show(peak_load, 'N/m')}"
    label_height = max(heights[peak], 0.05)  # above the beam, even for an upward load
    alignment = _alignment_within_span(peak_x / beam.L)
    _draw_label(axes, label, peak_x, label_height, offset=3, ha=alignment)


def _alignment_within_span(share_of_span: float) -> str:
    """Return the horizontal alignment that keeps a label from overhanging the nearer end."""
    if share_of_span < 0.1:
        return "left"
    if share_of_span < 0.9:
        return "center"
    return "right"


def _sum_by_position(loads: Loads, field: str) -> dict[float, float]:
    """Return the sum of `field` over the loads at each position. Leave out a sum of zero."""
    totals: defaultdict[float, float] = defaultdict(float)
    for load in loads:
        totals[load["x"]] += load[field]
    return {x: total for x, total in totals.items() if total != 0}


def _draw_labelled_forces(axes: Axes, forces: dict[float, float], show: Show) -> None:
    """Draw each point load above the beam, as an arrow in its direction with its size."""
    for rank, (x, force) in enumerate(sorted(forces.items())):
        height = _FORCE_HEIGHTS[rank % len(_FORCE_HEIGHTS)]
        if force > 0:
            _draw_arrow(axes, x, tail=height, head=0, line_width=1.6, head_size=12)
        else:
            _draw_arrow(axes, x, tail=0, head=height, line_width=1.6, head_size=12)
        _draw_label(axes, show(abs(force), "N"), x, height, offset=2)


def _draw_crowded_forces(axes: Axes, forces: dict[float, float]) -> None:
    """Draw point loads as thin lines with small heads, which is quick even for thousands."""
    axes.vlines(list(forces), 0, _CROWDED_FORCE_HEIGHT, color=_LOAD, lw=0.6)
    downward = [x for x, force in forces.items() if force > 0]
    upward = [x for x, force in forces.items() if force < 0]
    # A downward head is just clear of the beam, and an upward one is at the top of its line.
    axes.plot(downward, [0.1] * len(downward), "v", color=_LOAD, ms=4)
    axes.plot(upward, [_CROWDED_FORCE_HEIGHT] * len(upward), "^", color=_LOAD, ms=4)


def _draw_couples(axes: Axes, couples: dict[float, float]) -> None:
    """Draw each couple as a curved arrow around its point of the beam."""
    clockwise = [x for x, couple in couples.items() if couple > 0]
    anticlockwise = [x for x, couple in couples.items() if couple < 0]
    arrow = _clockwise_arrow()
    for positions, outline in ((clockwise, arrow), (anticlockwise, _mirrored(arrow))):
        axes.plot(
            positions,
            [0] * len(positions),
            marker=outline,
            markersize=24,
            markeredgecolor=_LOAD,
            markeredgewidth=1.5,
            markerfacecolor="none",
            linestyle="",
            clip_on=False,
            zorder=5,
        )


def _clockwise_arrow() -> NDArray[np.float64]:
    """Return an arc of radius 1 that is open at the bottom, with a head. Shape (points, 2)."""
    angles = np.radians(np.linspace(230, -50, 30))
    arc = np.column_stack([np.cos(angles), np.sin(angles)])
    tip = arc[-1]
    head = tip + np.array([(0.5, 0), (0, 0), (0.1, 0.5)])  # one barb, back to the tip, the other
    return np.vstack([arc, head])


def _mirrored(outline: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return an outline of shape (points, 2) with left and right exchanged."""
    return np.column_stack([-outline[:, 0], outline[:, 1]])


def _draw_arrow(
    axes: Axes, x: float, *, tail: float, head: float, line_width: float, head_size: float
) -> None:
    """Draw a vertical arrow at `x`, from the height `tail` to the height `head`."""
    style = {
        "arrowstyle": "-|>",
        "color": _LOAD,
        "lw": line_width,
        "mutation_scale": head_size,
        "shrinkA": 0,
        "shrinkB": 2,  # in points: the head stops at the edge of the beam's thick line
    }
    axes.annotate("", (x, head), (x, tail), arrowprops=style)


def _draw_label(
    axes: Axes,
    text: str,
    x: float,
    y: float,
    *,
    offset: float,
    color: str = _LOAD,
    ha: str = "center",
    va: str = "bottom",
) -> None:
    """Write text `offset` points above (x, y), on a pale backing that keeps it legible."""
    backing = {"fc": "white", "ec": "none", "alpha": 0.8, "pad": 0.5}
    axes.annotate(
        text,
        (x, y),
        (0, offset),
        textcoords="offset points",
        bbox=backing,
        color=color,
        ha=ha,
        va=va,
        fontsize=8,
    )
