"""Lay out a graph of items. Graphviz sees boxes and no text, so that fonts cannot move anything."""

from __future__ import annotations

import re
from collections.abc import Sequence

import pygraphviz

from ..model._items import Item
from .structure import SRS, Box, Graph, Link, Text

Edges = Sequence[tuple[Item, Item]]
_LETTERS, _LETTER, _LINE = 22, 6.6, 14
"""The most letters on a line of a label, and the room for a letter and a line, in pixels."""
_PAGE = 860
_FEW = 45
"""Up to so many arrows are all drawn."""


def graph(name: str, caption: str, edges: Edges) -> Graph:
    """Each edge runs from an item to one that rests on it."""
    drawn = edges if len(edges) <= _FEW else _shortest(edges)
    said = caption + " An arrow that a longer path implies is left out." * (len(drawn) < len(edges))
    down = _laid_out(name, said, drawn, "TB")
    if down.width <= _PAGE:
        return down
    return min(down, _laid_out(name, said, drawn, "LR"), key=lambda each: each.width)


def _shortest(edges: Edges) -> Edges:
    """The edges without those that the others imply. What each item reaches stays the same."""
    heads: dict[Item, list[Item]] = {}
    for tail, head in edges:
        heads.setdefault(tail, []).append(head)
    kept = []
    for tail, head in edges:
        heads[tail].remove(head)
        seen, stack = {tail}, [tail]
        while stack and head not in seen:
            found = [each for each in heads.get(stack.pop(), ()) if each not in seen]
            seen.update(found)
            stack += found
        if head not in seen:
            heads[tail].append(head)
            kept.append((tail, head))
    return kept


def _lines(label: str) -> list[str]:
    lines = [""]
    for word in re.findall(r"[^-_]+[-_]*", label):
        if lines[-1] and len(lines[-1] + word) > _LETTERS:
            lines.append("")
        lines[-1] += word
    return lines


def _laid_out(name: str, caption: Text, edges: Edges, direction: str) -> Graph:
    items = {item: _lines(item.label) for edge in edges for item in edge}
    place = {item: number for number, item in enumerate(items)}
    sizes = [(round(max(map(len, e)) * _LETTER) + 12, len(e) * _LINE + 8) for e in items.values()]
    effort = {"nslimit": 2, "nslimit1": 2, "mclimit": 0.2} if len(items) > 150 else {"mclimit": 4}
    layout = pygraphviz.AGraph(
        directed=True, rankdir=direction, nodesep=0.12, ranksep=0.4, **effort
    )
    layout.node_attr.update(shape="box", fixedsize="true", label="")
    layout.edge_attr.update(arrowsize=0.6)
    for number, (width, height) in enumerate(sizes):
        layout.add_node(number, width=width / 72, height=height / 72)
    layout.add_edges_from((place[tail], place[head]) for tail, head in edges)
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
    for tail, head in edges:
        route = layout.get_edge(place[tail], place[head]).attr["pos"].replace("\\\n", "").split()
        tip, start, *rest = ("{},{}".format(*point(each)) for each in route)
        boxes[place[head]].arrows.append((tail.label, f"M{start}C{' '.join(rest)}L{tip}"))
    return Graph(name, caption, round(right - left) + 8, round(top - bottom) + 8, boxes)
