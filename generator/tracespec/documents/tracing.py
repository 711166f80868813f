"""The trace as matrices, graphs, a table from the goals to the tests, and JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from .. import templating
from ..model import prose
from ..model.core import Item
from ..model.forms.chart import Chart
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Computed, Verdict
from ..plan.trace import Trace
from ..traversal import post_order
from . import graphs
from .entries import function_of
from .structure import (
    DESIGN,
    SRS,
    VERIFICATION,
    Code,
    Link,
    Matrix,
    Paragraph,
    Section,
    Table,
    joined,
    section_id,
)
from .tables import table
from .writer import NONE, Writer

_MODELS = ("TM", "GD", "DD", "IM")
_WANTS = ("GS", "FR", "NFR")
_CHANGES = ("LC", "UC")
_VIEWS = (
    ("AvsA", "Assumptions on Assumptions", ("A",), ("A",)),
    ("AvsAll", "Other Items on Assumptions", (*_MODELS, "FR", "NFR", *_CHANGES), ("A",)),
    ("RefvsRef", "Models on Models", _MODELS, _MODELS),
    ("AllvsR", "Goals and Requirements on Models", _WANTS, _MODELS),
)
"""The name and title of each matrix, the kinds in its rows, and those in its columns."""


class Coverage:
    """For each item that is code, the properties and cases that try it."""

    def __init__(self, trace: Trace) -> None:
        self.trace, spec = trace, trace.spec
        code = [each for each in spec.items.values() if _is_code(each)]
        self._parts = {item: [*self._computed_from(item)] for item in code}
        self.direct: dict[Item, list[Item]] = {item: [] for item in code}
        self.indirect: dict[Item, list[Item]] = {item: [] for item in code}
        for test in spec.kinds("PR", "RC"):
            for item in self._behind(test):
                (self.direct if item in trace.uses[test] else self.indirect)[item].append(test)

    def _behind(self, item: Item) -> list[Item]:
        """The code that a test names, and all that this runs."""
        return post_order(filter(_is_code, self.trace.uses[item]), self._parts.__getitem__)

    def _computed_from(self, item: Item) -> Iterator[Item]:
        """What it runs. A model that it only refines, or is derived from, is not tried with it."""
        iterated = self.trace.graph.iteration_of
        yield from filter(_is_code, (each.item for each in item.mentions(self.trace.spec)))
        yield from (iterated[each] for each in item.defines if each in iterated)
        yield from [item.space] if isinstance(item, Minimisation) else []


def _is_code(item: Item) -> bool:
    return item.kind in ("DD", "IM") or isinstance(item, Method | Chart | Verdict)


def tests(items: list[Item]) -> Any:
    return joined(Link(each.label, VERIFICATION, each.label) for each in items)


def section(writer: Writer, coverage: Coverage) -> Section:
    trace = writer.trace
    opening = Paragraph(
        "These follow from the equations, and from the links that the items declare. A row rests "
        "on what is marked in it, and an arrow points at what rests on its tail. When an item "
        "changes, review all that it leads to."
    )
    views = []
    for name, title, row_kinds, column_kinds in _VIEWS:
        rows, columns = (_sorted(trace, kinds) for kinds in (row_kinds, column_kinds))
        place = {item: number for number, item in enumerate(columns)}
        marks = [(_link(r), sorted(place[e] for e in trace.uses[r] if e in place)) for r in rows]
        matrix = [Matrix(marks, [*map(_link, columns)])] if rows and columns else []
        views.append(Section(title, [*matrix, _graph(trace, name, title, rows, columns)]))
    every = _sorted(trace, ("A", *_MODELS, "Fig", "Method", *_WANTS, *_CHANGES))
    views.append(
        Section("All on All", [_graph(trace, "AllvsAll", "all items on each other", every, every)])
    )
    return Section("Traceability Matrices and Graphs", [opening, *views, _chain(writer, coverage)])


def _sorted(trace: Trace, kinds: tuple[Any, ...]) -> list[Item]:
    return [item for kind in kinds for item in trace.spec.kinds(kind)]


def _link(item: Item) -> Link:
    return Link(item.label, SRS, item.label)


def _graph(trace: Trace, name: str, title: str, rows: list[Item], columns: list[Item]) -> Any:
    among = set(columns)
    edges = [(used, row) for row in rows for used in trace.uses[row] if used in among]
    if not edges:
        return Paragraph("None of these rests on another.")
    rank = {item: place for place, item in enumerate(trace.spec.items.values())}
    return graphs.graph(f"Graph:{name}", f"The dependence of {title.lower()}.", edges, rank)


def _chain(writer: Writer, coverage: Coverage) -> Section:
    trace, goals, items = writer.trace, [], []
    for goal in trace.spec.kinds("GS"):
        met = trace.uses[goal]
        users = {user for model in met for user in trace.used_by[model]}
        required = [each for each in trace.spec.kinds("FR", "NFR") if each in users]
        tried = [each for each in trace.spec.kinds("PR", "RC") if each in users]
        goals.append([writer.link(goal), writer.links(required), writer.links(met), tests(tried)])
    for item, direct in coverage.direct.items():
        name = function_of(item) if isinstance(item, Computed | Method) else ""
        function = Link(Code(name.rpartition(".")[2]), DESIGN, name) if name else NONE
        reached = Link("through its results", VERIFICATION, section_id("Coverage"))
        tested = tests(direct) or (reached if coverage.indirect[item] else NONE)
        items.append([writer.link(item), function, tested])
    blocks = [
        table(["Goal", "Requirements", "Met by", "Tested by"], goals, "There are no goals."),
        Table(["Item", "Function", "Tested by"], items),
    ]
    return Section("From Goals to Code and Tests", blocks)


def as_json(trace: Trace) -> str:
    spec = trace.spec
    items = [
        {
            "label": item.label,
            "kind": item.kind,
            "name": prose.plain(item.name or item.note),
            "defines": [each.name for each in item.defines],
            "function": function_of(item) if isinstance(item, Computed | Method) else None,
            "uses": [each.label for each in trace.uses[item]],
            "used_by": [each.label for each in trace.used_by[item]],
        }
        for item in spec.items.values()
    ]
    whole = {"about": templating.banner(spec.name), "model": spec.name, "items": items}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"
