"""Which item rests on which: from the expressions, and from the links that the spec declares."""

from __future__ import annotations

from ..model.core import Item
from .graph import Graph


class Trace:
    """`uses` and `used_by` map each item to others, in the order of declaration."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.spec = graph.spec
        items = list(self.spec.items.values())
        used = {item: self._foundations(item) for item in items}
        for item in items:
            for goal in item.meets:  # a model names its goal, but the goal rests on the model
                used[goal].add(item)

        rank = {item: position for position, item in enumerate(items)}
        self.uses = {item: sorted(used[item] - {item}, key=rank.__getitem__) for item in items}
        self.used_by: dict[Item, list[Item]] = {item: [] for item in items}
        for user in items:
            for item in self.uses[user]:
                self.used_by[item].append(user)

    def _foundations(self, item: Item) -> set[Item]:
        used = {other.current for other in item.uses(self.spec)}
        for variable in item.defines:
            if variable in self.graph.iteration_of:
                used.add(self.graph.iteration_of[variable])
        return used
