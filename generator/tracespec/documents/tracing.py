"""The trace as matrices, graphs, tables from the goals to the tests, and JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import NamedTuple

from .. import templating, toolchain
from ..model import prose
from ..model.core import Item
from ..model.items import Assumption, Figure
from ..model.kinds import ItemKind
from ..plan.trace import Trace
from . import graphs
from .coverage import Coverage, links_to_tests
from .numbering import in_label_order
from .presenter import presenter_of
from .structure import (
    DESIGN,
    SRS,
    VERIFICATION,
    Block,
    Code,
    Link,
    Matrix,
    MatrixRow,
    Paragraph,
    Section,
    Table,
    Text,
    captioned,
    section_id,
)
from .writer import DASH, Writer, compact_table


class _View(NamedTuple):
    """A matrix and a graph of how the items of some kinds rest on those of others."""

    name: str
    title: str
    row_kinds: tuple[ItemKind, ...]
    column_kinds: tuple[ItemKind, ...]
    keeps_empty_columns: bool = True


_MODELS: tuple[ItemKind, ...] = ("TM", "GD", "DD", "IM", "Fig", "Table", "Method", "verdict")
_REQUIREMENTS: tuple[ItemKind, ...] = ("FR", "NFR")
_CHANGES: tuple[ItemKind, ...] = ("LC", "UC")
_ALL: tuple[ItemKind, ...] = ("A", *_MODELS, "GS", *_REQUIREMENTS, *_CHANGES)
_VIEWS = (
    _View("AvsA", "Assumptions on Assumptions", ("A",), ("A",)),
    _View("AvsAll", "Other Items on Assumptions", (*_MODELS, *_REQUIREMENTS, *_CHANGES), ("A",)),
    _View("RefvsRef", "Models on Models", _MODELS, _MODELS),
    _View(
        "AllvsR",
        "Goals and Requirements on Models",
        ("GS", *_REQUIREMENTS),
        _MODELS,
        keeps_empty_columns=False,  # most models only serve others
    ),
)
_NO_LINKS = "None of these rests on another."


def section(writer: Writer, coverage: Coverage) -> Section:
    """The SRS's section on traceability."""
    trace = writer.trace
    has_graphs = toolchain.can_draw_graphs()
    arrows = ", and an arrow points at what rests on its tail" if has_graphs else ""
    opening = [
        Paragraph(
            "These follow from the equations, and from the links that the items declare. A row "
            f"rests on what is marked in it{arrows}. When an item changes, review all that it "
            "leads to. An item inherits the assumptions of the items that it follows from."
        )
    ]
    sections = [_view_section(writer, view, has_graph=has_graphs) for view in _VIEWS]
    if has_graphs:
        items = _kind_by_kind(trace, _ALL)
        graph_of_all = _graph(trace, "AllvsAll", "all items on each other", items, items)
        sections.append(Section("All on All", [graph_of_all]))
    else:
        opening.append(Paragraph(f"This document has no graphs. {toolchain.why_no_graphs()}"))
    tables = [
        captioned(_goals_table(writer, coverage), "The models and the tests of each goal."),
        captioned(_code_table(writer, coverage), "The function and the tests of each item."),
    ]
    sections.append(Section("From Goals to Code and Tests", tables))
    return Section("Traceability Matrices and Graphs", [*opening, *sections])


def _kind_by_kind(trace: Trace, kinds: Iterable[ItemKind]) -> list[Item]:
    items = [item for kind in kinds for item in in_label_order(trace.spec.kinds(kind))]
    return [item for item in items if not isinstance(item, Figure)]  # a chart is no mere drawing


def _view_section(writer: Writer, view: _View, *, has_graph: bool) -> Section:
    trace = writer.trace
    rows = _kind_by_kind(trace, view.row_kinds)
    columns = _kind_by_kind(trace, view.column_kinds)
    if not view.keeps_empty_columns:
        used = {used for item in rows for used in trace.uses[item]}
        columns = [item for item in columns if item in used]
    blocks: list[Block] = []
    matrix = _matrix(trace, rows, columns)
    if any(row.direct or row.inherited for row in matrix.rows):
        blocks.append(matrix)
    scope = [item for item in columns if isinstance(item, Assumption) and item.scope]
    if scope and view.row_kinds != view.column_kinds:
        lead = "Marked or not, every item holds only within the scope that is set by "
        blocks.append(Paragraph([lead, writer.links(scope), "."]))
    if has_graph:
        blocks.append(_graph(trace, view.name, view.title.lower(), rows, columns))
    elif not any(row.direct for row in matrix.rows):
        blocks.append(Paragraph(_NO_LINKS))
    return Section(view.title, blocks)


def _matrix(trace: Trace, rows: list[Item], columns: list[Item]) -> Matrix:
    column_of = {item: position for position, item in enumerate(columns)}

    def positions(items: list[Item]) -> list[int]:
        return sorted(column_of[item] for item in items if item in column_of)

    marked_rows = [
        MatrixRow(_label(item), positions(trace.uses[item]), positions(trace.inherited[item]))
        for item in rows
    ]
    return Matrix(marked_rows, [_label(item) for item in columns])


def _label(item: Item) -> Link:
    return Link(item.label, SRS, item.label)


def _graph(trace: Trace, name: str, subject: str, rows: list[Item], columns: list[Item]) -> Block:
    tails = set(columns)
    edges = [(used, item) for item in rows for used in trace.uses[item] if used in tails]
    if not edges:
        return Paragraph(_NO_LINKS)
    rank = {item: position for position, item in enumerate(trace.spec.items.values())}
    return graphs.graph(f"Graph:{name}", f"The dependence of {subject}.", edges, rank)


def _goals_table(writer: Writer, coverage: Coverage) -> Block:
    """Each goal, with the models that meet it, and the requirements and tests that use those."""
    spec, trace = writer.spec, writer.trace
    rows: list[list[Text]] = []
    for goal in in_label_order(spec.kinds("GS")):
        models = trace.uses[goal]
        users = {user for model in models for user in trace.used_by[model]}
        requirements = writer.links(item for item in spec.kinds(*_REQUIREMENTS) if item in users)
        tests = _tested_by(coverage, models)
        untested = writer.links(coverage.untried_among(models))
        rows.append([writer.link(goal), requirements, writer.links(models), tests, untested])
    head = ["Goal", "Requirements", "Met by", "Tested by", "Not tested"]
    return compact_table(head, rows, "There are no goals.")


def _code_table(writer: Writer, coverage: Coverage) -> Block:
    rows = [
        [writer.link(item), _function_link(writer, item), _tested_by(coverage, [item])]
        for item in _kind_by_kind(writer.trace, (*_MODELS, "Note"))
        if item in coverage.direct
    ]
    return Table(["Item", "Function", "Tested by"], rows)


def _function_link(writer: Writer, item: Item) -> Text:
    path = presenter_of(item, writer).function_path()
    if not path:
        return DASH
    _, _, name = path.rpartition(".")
    return Link(Code(name), DESIGN, path)


def _tested_by(coverage: Coverage, items: list[Item]) -> Text:
    tests = coverage.tests_of(items)
    if tests:
        return links_to_tests(tests)
    if coverage.may_run(items):
        return Link("only through later results", VERIFICATION, section_id("Coverage"))
    return DASH


def as_json(writer: Writer) -> str:
    """The text of `trace.json`."""
    spec = writer.spec
    items = [_as_json_object(writer, item) for item in spec.items.values()]
    content = {"about": templating.banner(spec.name), "model": spec.name, "items": items}
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def _as_json_object(writer: Writer, item: Item) -> dict[str, str | list[str] | None]:
    function = presenter_of(item, writer).function_path()
    entry: dict[str, str | list[str] | None] = {
        "label": item.label,
        "kind": item.kind,
        "name": prose.plain(item.name if item.name else item.note),
        "defines": [variable.name for variable in item.defines],
        "function": function if function else None,
        "uses": [used.label for used in writer.trace.uses[item]],
        "used_by": [user.label for user in writer.trace.used_by[item]],
    }
    if writer.trace.inherited[item]:
        entry["inherits"] = [assumption.label for assumption in writer.trace.inherited[item]]
    if item.standing:
        entry["standing"] = item.standing
    return entry
