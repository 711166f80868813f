"""A graph of the items that rest on each other: which arrows it shows, and how it fits a page."""

from __future__ import annotations

import math
from collections.abc import Mapping

from ..model.core import Item
from ..traversal import post_order
from .graph_layout import MANY_BOXES, Edges, Layout, lay_out
from .structure import Box, Graph

_FEW_ARROWS = 45
"""Up to this many arrows are all drawn, even those that others imply."""
_PAGE_WIDTH = 900
_VERY_WIDE = 1350
"""A graph that is wider than this has so many arrows that wrapping its rows is not enough."""
_ROW_WIDTHS = (480, 430, 380, 340, 300, 240, 180)
"""The limits to try on the summed widths of a row's boxes, in pixels. Arrows need the rest."""


def graph(name: str, caption: str, edges: Edges, rank: Mapping[Item, int]) -> Graph:
    """Each edge runs from an item to one that rests on it. `rank` is the order of declaration."""
    loops = _edges_that_close_loops(edges, rank)
    forward = [edge for edge in edges if edge not in loops]
    drawn = forward if len(edges) <= _FEW_ARROWS else _transitive_reduction(forward)
    if len(drawn) < len(forward):
        caption += " An arrow that a longer path implies is left out."
    if loops:
        caption += " A dashed arrow closes a loop, which is solved as a whole."
    layout = _fit_to_page(drawn, loops)
    return Graph(name, caption, layout.width, layout.height, layout.boxes)


def _successors(edges: Edges) -> dict[Item, list[Item]]:
    """For every item in the edges, those that it points at."""
    successors: dict[Item, list[Item]] = {item: [] for edge in edges for item in edge}
    for tail, head in edges:
        successors[tail].append(head)
    return successors


def _edges_that_close_loops(edges: Edges, rank: Mapping[Item, int]) -> Edges:
    """The edges that point at an item declared earlier, from which a path leads back."""
    successors = _successors(edges)
    return [
        (tail, head)
        for tail, head in edges
        if rank[tail] > rank[head] and tail in post_order([head], successors.__getitem__)
    ]


def _transitive_reduction(edges: Edges) -> Edges:
    """The edges that no longer path implies. There must be no loop."""
    successors = _successors(edges)
    # A set of items is an integer with a bit for each, which keeps large graphs small and fast.
    bit = {item: 1 << position for position, item in enumerate(successors)}
    reachable = dict.fromkeys(successors, 0)
    reachable_by_longer_path = dict.fromkeys(successors, 0)
    for item in post_order(successors, successors.__getitem__):
        for successor in successors[item]:
            reachable[item] |= bit[successor] | reachable[successor]
            reachable_by_longer_path[item] |= reachable[successor]
    return [(tail, head) for tail, head in edges if not reachable_by_longer_path[tail] & bit[head]]


def _fit_to_page(edges: Edges, loops: Edges) -> Layout:
    """Lay a graph out downwards. If that is too wide, turn it on its side or wrap its rows."""
    downwards = lay_out(edges, loops)
    if downwards.width <= _PAGE_WIDTH:
        return downwards
    if _has_two_rows([*edges, *loops]):
        return lay_out(edges, loops, sideways=True)

    row_widths = _ROW_WIDTHS if len(downwards.boxes) <= MANY_BOXES else _ROW_WIDTHS[:1]
    squeeze_to = _PAGE_WIDTH - 40 if downwards.width > _VERY_WIDE else None  # leaves a margin
    attempts = []
    for row_width in row_widths:
        rows = _wrapped_rows(downwards.boxes, row_width)
        wrapped = lay_out(edges, loops, rows=rows, squeeze_to=squeeze_to)
        if wrapped.width <= _PAGE_WIDTH:
            return wrapped
        attempts.append(wrapped)
    return min(attempts, key=lambda layout: layout.width)


def _has_two_rows(edges: Edges) -> bool:
    """Whether no item has both an arrow into it and an arrow out of it."""
    tails = {tail for tail, _ in edges}
    return not any(head in tails for _, head in edges)


def _wrapped_rows(boxes: list[Box], row_width: int) -> dict[str, int]:
    """The row for each item's label, when every row that is too wide is dealt out over several."""
    boxes_at_height: dict[int, list[Box]] = {}
    for box in sorted(boxes, key=lambda box: box.x):
        boxes_at_height.setdefault(box.y + box.height // 2, []).append(box)

    row_of_label = {}
    first_row = 0
    for _, wide_row in sorted(boxes_at_height.items()):
        row_count = math.ceil(sum(box.width for box in wide_row) / row_width)
        for position, box in enumerate(wide_row):
            row_of_label[box.link.anchor] = first_row + position % row_count
        first_row += row_count
    return row_of_label
