"""Place the boxes and route the arrows of a graph, with Graphviz.

Graphviz is given the sizes of the boxes and none of their text, so that a machine's fonts cannot
move anything. Sizes are in pixels, and a pixel is one of Graphviz's points.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..model.core import Item
from .structure import SRS, Arrow, Box, LabelLine, Link

if TYPE_CHECKING:
    import pygraphviz

Edges = Sequence[tuple[Item, Item]]
"""The tail and the head of each arrow."""

MANY_BOXES = 150
"""With more boxes than this, less effort goes into the layout."""

_LETTERS_ON_A_LINE = 22
_LETTER_WIDTH = 6.6
_LINE_HEIGHT = 14
_PADDING_ACROSS = 12
_PADDING_DOWN = 8
_FIRST_BASELINE = 15
"""How far the foot of a label's first line is below the top of its box."""
_MARGIN = 4
_POINTS_PER_INCH = 72


class Layout(NamedTuple):
    """A graph's size, and its boxes with their arrows."""

    width: int
    height: int
    boxes: list[Box]


class _Label(NamedTuple):
    """An item's label, wrapped, and the size of the box around it."""

    lines: list[str]
    width: int
    height: int


def lay_out(
    edges: Edges,
    loops: Edges,
    *,
    sideways: bool = False,
    rows: Mapping[str, int] | None = None,
    squeeze_to: int | None = None,
) -> Layout:
    """Lay out a graph whose arrows point down or, if `sideways`, to the right.

    The edges in `loops` are drawn, but do not decide which box is above which. `rows` gives a row
    for each item's label, and an arrow then spans at least the rows between its ends. With
    `squeeze_to`, boxes and arrows are packed closely, to come as near that width as they can.
    """
    all_edges = [*edges, *loops]
    labels = {item: _wrap(item.label) for edge in all_edges for item in edge}
    node_number = {item: number for number, item in enumerate(labels)}

    dot = _empty_graph(len(labels), sideways=sideways)
    if squeeze_to is not None:
        # The height is too great to be a limit. If it were one, Graphviz would scale the graph.
        size = f"{squeeze_to / _POINTS_PER_INCH},1000"
        dot.graph_attr.update(nodesep=0.05, ratio="compress", size=size)
    for item, label in labels.items():
        width, height = label.width / _POINTS_PER_INCH, label.height / _POINTS_PER_INCH
        dot.add_node(node_number[item], width=width, height=height)
    for tail, head in edges:
        rows_apart = abs(rows[head.label] - rows[tail.label]) if rows else 1
        dot.add_edge(node_number[tail], node_number[head], minlen=rows_apart)
    for tail, head in loops:
        dot.add_edge(node_number[tail], node_number[head], constraint="false")
    dot.layout("dot")

    frame = _Frame(*map(float, dot.graph_attr["bb"].split(",")))
    boxes = {}
    for item, label in labels.items():
        centre = frame.pixel(dot.get_node(node_number[item]).attr["pos"])
        boxes[item] = _box(item, label, centre)
    for tail, head in all_edges:
        spline = dot.get_edge(node_number[tail], node_number[head]).attr["pos"]
        arrow = Arrow(tail.label, frame.svg_path(spline), closes_loop=(tail, head) in loops)
        boxes[head].arrows.append(arrow)
    return Layout(frame.width, frame.height, list(boxes.values()))


def _wrap(label: str) -> _Label:
    """Break a label into lines, after its dashes and underscores."""
    lines = [""]
    for word in re.findall(r"[^-_]+[-_]*", label):
        if lines[-1] and len(lines[-1] + word) > _LETTERS_ON_A_LINE:
            lines.append("")
        lines[-1] += word
    width = round(max(map(len, lines)) * _LETTER_WIDTH) + _PADDING_ACROSS
    height = len(lines) * _LINE_HEIGHT + _PADDING_DOWN
    return _Label(lines, width, height)


def _empty_graph(box_count: int, *, sideways: bool) -> pygraphviz.AGraph:
    """A graph with its settings. Gaps are in inches."""
    import pygraphviz  # which some systems lack

    # `mclimit` limits the work of uncrossing arrows, and the other two that of placing boxes.
    if box_count > MANY_BOXES:
        effort = {"nslimit": 2, "nslimit1": 2, "mclimit": 0.2}
    else:
        effort = {"mclimit": 4}
    dot = pygraphviz.AGraph(
        directed=True,
        rankdir="LR" if sideways else "TB",
        nodesep=0.12,
        ranksep=2.2 if sideways else 0.3,
        **effort,
    )
    dot.node_attr.update(shape="box", fixedsize="true", label="")
    dot.edge_attr.update(arrowsize=0.6)
    return dot


def _box(item: Item, label: _Label, centre: tuple[int, int]) -> Box:
    """An item's box, with no arrows yet."""
    centre_x, centre_y = centre
    top = centre_y - label.height // 2
    lines = [
        LabelLine(text, x=centre_x, y=top + _FIRST_BASELINE + number * _LINE_HEIGHT)
        for number, text in enumerate(label.lines)
    ]
    return Box(
        link=Link(item.label, SRS, item.label),
        kind=item.kind,
        lines=lines,
        x=centre_x - label.width // 2,
        y=top,
        width=label.width,
        height=label.height,
        arrows=[],
    )


class _Frame(NamedTuple):
    """Graphviz's bounding box, in which y points up. In the SVG, y points down."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> int:
        return round(self.right - self.left) + 2 * _MARGIN

    @property
    def height(self) -> int:
        return round(self.top - self.bottom) + 2 * _MARGIN

    def pixel(self, point: str) -> tuple[int, int]:
        """Where Graphviz's point `x,y` is in the SVG."""
        x, y = map(float, point.split(","))
        return round(x - self.left) + _MARGIN, round(self.top - y) + _MARGIN

    def svg_path(self, spline: str) -> str:
        """An arrow's line. Graphviz gives `e,TIP START CONTROL ...`, and wraps it if it is long."""
        points = spline.replace("\\\n", "").removeprefix("e,").split()
        tip, start, *controls = (f"{x},{y}" for x, y in map(self.pixel, points))
        return f"M{start}C{' '.join(controls)}L{tip}"
