"""`data/steps.json`: a model's steps, set in MathML, for the runtime's reports and plots.

`runtime/solve/annex.py` defines the file's format.
"""

from __future__ import annotations

import html
import json

import sympy

from ..model import prose
from ..model.core import Citation, Item, Variable, variables_in
from ..model.declarations.properties import Property
from ..model.items import Assumption, Constant, Constraint, Limit
from ..model.spec import Spec
from ..model.standing import MEANINGS
from ..notation import tex
from ..notation.mathml import mathml
from ..package import Files
from ..package.build import Build
from ..package.source import capital
from ..runtime.solve.annex import (
    FORMAT,
    Annex,
    ConstantEntry,
    IndexEntry,
    MarkEntry,
    ProseEntry,
    StepEntry,
)
from ..traversal import post_order
from .annex_entries import quantity_entry
from .checked_limits import checked_limits
from .comparisons import comparisons
from .foundations import foundations
from .numbering import NOUN_OF_KIND, in_label_order
from .presenter import add_node_to_step, presenter_of
from .writer import Writer

PATH = "data/steps.json"


def render(built: Build, writer: Writer | None = None) -> Files:
    """With the `writer` that has made the SRS, figures and tables are cited by their numbers."""
    text = json.dumps(_annex(writer or Writer(built)), indent=1, ensure_ascii=False) + "\n"
    return {PATH: text.encode()}


def _annex(writer: Writer) -> Annex:
    spec = writer.spec
    items = writer.built.plan.items_in_order()
    items += [item for item in spec.of(Property) if item.in_report]
    if spec.verdict:
        items.append(spec.verdict)
    assumptions = _assumptions(writer, items)
    limits = spec.of(Limit)
    cited = _references(writer, items, [*assumptions, *limits])
    annex = Annex(
        format=FORMAT,
        symbols={
            name: mathml(tex.symbol(variable))
            for name, variable in spec.variables.items()
            if not variable.is_undefined
        },
        latex={name: tex.symbol(variable) for name, variable in spec.variables.items()},
        descriptions={name: variable.description for name, variable in spec.variables.items()},
        anchors={name: variable.item.label for name, variable in spec.variables.items()},
        constants=_constants(spec, items),
        indices={value.name: _index(value) for value in writer.trace.graph.order if value.spans},
        steps=[_step(writer, item) for item in items if presenter_of(item, writer).has_step()],
        assumptions=[_prose_entry(writer, assumption) for assumption in assumptions],
        references=[_reference_entry(writer, work) for work in cited],
        charts={},
        checks=comparisons(spec.verdict.criterion) if spec.verdict else [],
        least=[],
        checked_limits=checked_limits(spec),
        foundations=foundations(writer, items),
        scope=[assumption.label for assumption in assumptions if assumption.scope],
    )
    if limits:
        annex["limits"] = [_limit_entry(writer, limit) for limit in limits]
    for item in spec.items.values():
        presenter_of(item, writer).add_to_annex(annex)
    return annex


def _constants(spec: Spec, items: list[Item]) -> list[ConstantEntry]:
    """Those that a result shows, or that are in these items' equations or notes."""
    names = {variable.name for variable in (*spec.known, *spec.outputs)}
    for constraint in spec.of(Constraint):
        names.update(variable.name for variable in variables_in(*constraint.software))
    for item in items:
        names.update(variable.name for variable in variables_in(*item.expressions()))
        names.update(prose.references(item.note))
    return [
        {**quantity_entry(constant.variable), "fixed": float(constant.value)}
        for constant in spec.of(Constant)
        if constant.variable.name in names
    ]


def _index(variable: Variable) -> IndexEntry:
    *outer, last = variable.spans
    outer_name = outer[0].along.name if outer else ""
    return IndexEntry(name=last.along.name, first=last.first, outer=outer_name)


def _assumptions(writer: Writer, items: list[Item]) -> list[Assumption]:
    """Those that limit the scope, and those on which these items or the inputs rest."""
    relied_on = set(post_order([*items, *writer.spec.inputs], writer.trace.uses.__getitem__))
    assumptions = in_label_order(writer.spec.of(Assumption))
    return [item for item in assumptions if item in relied_on or item.scope]


def _references(writer: Writer, items: list[Item], remarks: list[Item]) -> list[Item]:
    """The works that are the sources of these items or of a limit, or that any prose here cites."""
    spec = writer.spec
    cited = {citation.work for item in items for citation in _sources(writer, item)}
    cited.update(citation.work for limit in spec.of(Limit) for citation in limit.sources)
    for item in (*items, *remarks):
        cited.update(prose.cited(spec, item))
    works = [work for work in spec.kinds("reference") if work in cited]
    return sorted(works, key=lambda work: writer.bibliography.numbers[work.label])


def _sources(writer: Writer, item: Item) -> list[Citation]:
    """Its own, and those of what it uses that has no step."""
    sources = list(item.sources)
    for used in writer.trace.uses[item]:
        passed_on = presenter_of(used, writer).sources_passed_on()
        sources += [citation for citation in passed_on if citation not in sources]
    return sources


def _step(writer: Writer, item: Item) -> StepEntry:
    presenter = presenter_of(item, writer)
    assumptions = list(item.assumes)
    for used in writer.trace.uses[item]:
        assumptions += presenter_of(used, writer).assumptions_passed_on()
    step = StepEntry(
        label=item.label,
        kind=item.kind,
        title=capital(presenter.step_title()),
        gives=[variable.name for variable in item.defines],
        note=_html(writer, presenter.step_note()),
        assumes=[assumption.label for assumption in dict.fromkeys(assumptions)],
        sources=[_citation_text(writer, citation) for citation in _sources(writer, item)],
        equations=presenter.step_equations(),
    )
    marks = _marks(writer, item)
    if marks:
        step["marks"] = marks
    presenter.add_to_step(step)
    for node in dict.fromkeys(sympy.preorder_traversal(sympy.Tuple(*item.expressions()))):
        add_node_to_step(node, step)
    return step


def _citation_text(writer: Writer, citation: Citation) -> str:
    """What stands in square brackets: the work's number in the SRS, and the place in it."""
    work, where = citation
    number = writer.bibliography.numbers[work.label]
    return f"{number}, {where}" if where else str(number)


def _marks(writer: Writer, item: Item) -> list[MarkEntry]:
    """Its own standing, and that of what it uses that has no step, such as a constant."""
    stepless = [used for used in writer.trace.uses[item] if not _has_own_step(writer, used)]
    marks = []
    for standing, meaning in MEANINGS.items():
        if item.standing == standing:
            marks.append(MarkEntry(standing=capital(standing), text=f"{capital(meaning)}."))
            continue
        names = [_name_html(writer, used) for used in stepless if used.standing == standing]
        if names:
            text = f"{', '.join(names)}: {meaning}."
            marks.append(MarkEntry(standing=capital(standing), text=text))
    return marks


def _has_own_step(writer: Writer, item: Item) -> bool:
    is_computed = any(variable.is_computed for variable in item.defines)
    return is_computed and presenter_of(item, writer).has_step()


def _name_html(writer: Writer, item: Item) -> str:
    if item.kind in ("constant", "input", "field"):
        return mathml(tex.symbol(item.defines[0]))
    if item.kind == "reference":
        return f"[{writer.bibliography.numbers[item.label]}]"
    if item.kind in NOUN_OF_KIND:
        return f"{writer.numbering.link(item).text} of the SRS"
    return html.escape(item.label)


def _limit_entry(writer: Writer, limit: Limit) -> ProseEntry:
    """It stands before the report's table of constants, so it gives their values."""
    sentences = [_html(writer, limit.note, with_values=True)]
    if limit.sources:
        citations = html.escape("; ".join(_citation_text(writer, work) for work in limit.sources))
        sentences.append(f'<span class="aside">[{citations}]</span>')
    if limit.standing:
        sentences.append(f'<b class="standing">{capital(limit.standing)}</b>')
    return ProseEntry(label=limit.label, text=" ".join(sentences))


def _prose_entry(writer: Writer, item: Item) -> ProseEntry:
    return ProseEntry(label=item.label, text=_html(writer, item.note if item.note else item.name))


def _reference_entry(writer: Writer, work: Item) -> ProseEntry:
    number = _name_html(writer, work)
    return ProseEntry(label=number, text=_html(writer, work.name), key=work.label)


def _html(writer: Writer, source: str, *, with_values: bool = False) -> str:
    """An author's prose, with each symbol as MathML or, `with_values`, a constant as its value."""

    def reference(name: str) -> str:
        target = writer.spec.find(name)
        if isinstance(target, Item):
            return _name_html(writer, target)
        if with_values and isinstance(target, Variable) and isinstance(target.item, Constant):
            return html.escape(target.item.value_text)
        return mathml(tex.symbol(target)) if isinstance(target, Variable) else html.escape(name)

    return prose.plain(source, reference, html.escape)
