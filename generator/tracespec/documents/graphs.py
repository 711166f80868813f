"""Lay out a graph of items. Graphviz sees boxes and no text, so that fonts cannot move anything."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial, reduce
from operator import or_

import pygraphviz

from ..model.core import Item
from ..traversal import post_order
from .structure import SRS, Arrow, Box, Graph, Link, Text

Edges = Sequence[tuple[Item, Item]]
_LETTERS, _LETTER, _LINE = 22, 6.6, 14
"""The most letters on a line of a label, and the room for a letter and a line, in pixels."""
_PAGE, _ROWS = 900, (480, 430, 380, 340, 300, 240, 180)
"""The width of a page, and how much of it the boxes of a row may fill."""
_MANY = 150
"""With more boxes, less effort goes into the layout."""
_FEW = 45
"""Up to so many arrows are all drawn."""


def graph(name: str, caption: str, edges: Edges, rank: Mapping[Item, int]) -> Graph:
    """Each edge runs from an item to one that rests on it. `rank` is the order of declaration."""
    heads = _heads(edges)
    backward = ((tail, head) for tail, head in edges if rank[tail] > rank[head])
    loops = [
        (tail, head) for tail, head in backward if tail in post_order([head], heads.__getitem__)
    ]
    forward = [edge for edge in edges if edge not in loops]
    drawn = forward if len(edges) <= _FEW else _shortest(forward)
    caption += " An arrow that a longer path implies is left out." * (len(drawn) < len(forward))
    caption += " A dashed arrow closes a loop, which is solved as a whole." * bool(loops)
    laid_out = partial(_laid_out, name, caption, drawn, loops)
    down = laid_out("TB", {})
    if down.width <= _PAGE:
        return down
    if not any(heads[head] for _, head in edges):
        return laid_out("LR", {})
    tries = _ROWS if len(down.boxes) <= _MANY else _ROWS[:1]
    folded = (laid_out("TB", _folded(down, row)) for row in tries)
    return min(folded, key=lambda each: max(each.width, _PAGE))


def _folded(wide: Graph, room: int) -> dict[str, int]:
    """A row for each label, with every row that is too wide dealt out over several."""
    rows: dict[int, list[Box]] = {}
    for box in sorted(wide.boxes, key=lambda box: box.x):
        rows.setdefault(box.y + box.height // 2, []).append(box)
    found, first = dict[str, int](), 0
    for _, boxes in sorted(rows.items()):
        count = math.ceil(sum(box.width for box in boxes) / room)
        found |= {box.link.anchor: first + place % count for place, box in enumerate(boxes)}
        first += count
    return found


def _heads(edges: Edges) -> dict[Item, list[Item]]:
    heads: dict[Item, list[Item]] = {item: [] for edge in edges for item in edge}
    for tail, head in edges:
        heads[tail].append(head)
    return heads


def _shortest(edges: Edges) -> Edges:
    """Without the edges that others imply. There must be no loop."""
    heads, reached, beyond = _heads(edges), dict[Item, int](), dict[Item, int]()
    bits = {item: 1 << place for place, item in enumerate(heads)}
    for item in post_order(heads, heads.__getitem__):
        beyond[item] = reduce(or_, (reached[head] for head in heads[item]), 0)
        reached[item] = reduce(or_, (bits[head] for head in heads[item]), beyond[item])
    return [(tail, head) for tail, head in edges if not beyond[tail] & bits[head]]


def _lines(label: str) -> list[str]:
    lines = [""]
    for word in re.findall(r"[^-_]+[-_]*", label):
        if lines[-1] and len(lines[-1] + word) > _LETTERS:
            lines.append("")
        lines[-1] += word
    return lines


def _laid_out(
    name: str, caption: Text, edges: Edges, loops: Edges, direction: str, rows: dict[str, int]
) -> Graph:
    items = {item: _lines(item.label) for edge in (*edges, *loops) for item in edge}
    place = {item: number for number, item in enumerate(items)}
    sizes = [(round(max(map(len, e)) * _LETTER) + 12, len(e) * _LINE + 8) for e in items.values()]
    effort = {"nslimit": 2, "nslimit1": 2, "mclimit": 0.2} if len(items) > _MANY else {"mclimit": 4}
    layout = pygraphviz.AGraph(
        directed=True,
        rankdir=direction,
        nodesep=0.12,
        ranksep=0.3 if direction == "TB" else 2.2,
        **effort,
    )
    layout.node_attr.update(shape="box", fixedsize="true", label="")
    layout.edge_attr.update(arrowsize=0.6)
    for number, (width, height) in enumerate(sizes):
        layout.add_node(number, width=width / 72, height=height / 72)
    for tail, head in edges:
        apart = rows.get(head.label, 1) - rows.get(tail.label, 0)
        layout.add_edge(place[tail], place[head], minlen=abs(apart))
    layout.add_edges_from([(place[tail], place[head]) for tail, head in loops], constraint="false")
    layout.layout("dot")
    left, bottom, right, top = map(float, layout.graph_attr["bb"].split(","))

    def point(position: str) -> tuple[int, int]:
        x, y = map(float, position.removeprefix("e,").split(","))
        return round(x - left) + 4, round(top - y) + 4

    boxes = []
    for (item, lines), (width, height) in zip(items.items(), sizes, strict=True):
        x, y = point(layout.get_node(place[item]).attr["pos"])
        corner = x - width // 2, y - height // 2
        boxes.append(
            Box(Link(item.label, SRS, item.label), item.kind, lines, *corner, width, height, [])
        )
    for tail, head in (*edges, *loops):
        route = layout.get_edge(place[tail], place[head]).attr["pos"].replace("\\\n", "").split()
        tip, start, *rest = ("{},{}".format(*point(each)) for each in route)
        path = f"M{start}C{' '.join(rest)}L{tip}"
        boxes[place[head]].arrows.append(Arrow(tail.label, path, (tail, head) in loops))
    return Graph(name, caption, round(right - left) + 8, round(top - bottom) + 8, boxes)
