"""Which item rests on which: from the expressions, and from the links that the spec declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .graph import Graph, takes
from .model._items import (
    Chart,
    Constraint,
    Definition,
    Item,
    Method,
    Minimisation,
    Property,
    ReferenceCase,
    Requirement,
    Spec,
    Statement,
    Variable,
)
from .model._nodes import variables


class Trace:
    """`uses` and `used_by` map each item to others, in the order of declaration.

    A mention in prose is a link for the reader, and no part of the trace.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, self.spec = graph, graph.spec
        rank = {item: place for place, item in enumerate(self.spec.items.values())}
        found = {item: set(map(_current, self._uses(item))) for item in rank}
        for item in rank:
            for goal in item.meets:
                found[goal].add(item)
        self.uses = {i: sorted(found[i] - {i}, key=rank.__getitem__) for i in rank}
        self.used_by: dict[Item, list[Item]] = {item: [] for item in rank}
        for item, used in self.uses.items():
            for each in used:
                self.used_by[each].append(item)

    def _uses(self, item: Item) -> Iterator[Item]:
        yield from (*item.assumes, *item.refines)
        for each in self.named(item):
            source = (each.count.variable if each.kind == "index" else each).item
            yield source
            if source.kind in ("constant", "input", "field"):
                yield from source.assumes
        for step in item.derivation:
            yield from (each for each in step.given or () if isinstance(each, Item))
        yield from (self.graph.iterated[v] for v in item.defines if v in self.graph.iterated)
        if isinstance(item, Requirement):
            yield from item.by
            yield from (each for part in item.parts for each in items_of(self.spec, part))
        elif isinstance(item, Property):
            yield from item.covers
        elif isinstance(item, Minimisation):
            yield item.space
        elif isinstance(item, ReferenceCase) and self.spec.verdict and "verdict" in item.expected:
            yield self.spec.verdict

    def named(self, item: Item) -> Iterable[Variable]:
        """The variables that an item speaks of."""
        named = variables(*item.expressions())
        if isinstance(item, Chart):
            return set(named) - {item.x, item.y, item.curves}
        if isinstance(item, Statement):  # a theory does not rest on the models that apply it
            return [each for each in named if each.item.kind != "IM"]
        if isinstance(item, Constraint):
            return [item.subject, *named]
        if isinstance(item, Method | ReferenceCase):
            names = takes(item) if isinstance(item, Method) else item.expected
            found = [self.spec.variables[name] for name in names if name in self.spec.variables]
            return [v for v in self.spec.variables.values() if v in found or v.owner in found]
        owners = [each.owner for each in item.defines if each.owner]
        spans = item.variable.spans if isinstance(item, Definition) else ()
        return [*named, *owners, *(span.along.variable for span in spans)]


def _current(item: Item) -> Item:
    """A link to a symbol that was defined only later is a link to that definition."""
    return item.defines[0].item if item.kind == "symbol" else item


def items_of(spec: Spec, part: str) -> list[Item]:
    """The items behind a part that the generator supplies."""
    shown = {
        "known": spec.known,
        "outputs": spec.outputs,
        "plot": [each for panel in spec.panels for each in (panel.x, panel.y)],
    }
    found: dict[str, list[Item]] = {
        "inputs": spec.kinds("input"),
        "constraints": [*spec.kinds("DC"), *spec.methods("check")],
        "verdict": spec.kinds("verdict"),
        "properties": spec.kinds("PR", "RC"),
        "plot": [*spec.methods("draw")],
    }
    return [*found.get(part, ()), *(variable.item for variable in shown.get(part, ()))]
