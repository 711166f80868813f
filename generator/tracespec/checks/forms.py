"""Forms that are incomplete, or that are used where they have no meaning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .. import prose
from ..findings import Finding
from ..graph import Graph, takes, values_in
from ..model._indexing import free_indices
from ..model._items import (
    BoundaryValueProblem,
    Chart,
    Constraint,
    Definition,
    Input,
    Item,
    Method,
    Minimisation,
    Note,
    Property,
    ReferenceCase,
    Spec,
    Statement,
    Variable,
    Verdict,
)
from ..model._nodes import After, AfterTrue, Table


def findings(graph: Graph) -> Iterator[Finding]:
    spec = graph.spec
    for item in spec.items.values():
        yield from (Finding(item.place, text) for text in _faults(spec, item))
    for role in ("read", "draw", "restate"):
        for extra in spec.methods(role)[1:]:
            yield Finding(extra.place, f"A model has one method with the role {role!r}.")
    for search in spec.of(Minimisation)[1:]:
        yield Finding(search.place, "A model has one minimisation.")
    for found in spec.findable if not (spec.verdict and spec.broadcasts) else ():
        needs = "no computing method and no minimisation" if spec.verdict else "a verdict to pass"
        yield Finding(spec.places[found], f"To find {found.variable}, a model needs {needs}.")
    for each in (*spec.known, *spec.outputs):
        if len(each.spans) > 1:
            yield Finding(each.item.place, f"{each} has two indices, so a result cannot show it.")


def _faults(spec: Spec, item: Item) -> Iterator[str]:
    for expression in item.expressions():
        for table in expression.atoms(Table):
            yield from _missed(item, "table", table.args[0], table.rows)
        if expression.has(After, AfterTrue) and not (isinstance(item, Property) and item.change):
            yield f"{item} uses after(...), which needs a property with change=."
    if not isinstance(item, Statement | Constraint | Minimisation):
        for each in values_in(*item.expressions()):
            if _may_be_absent(each):
                yield f"{item} uses {each}, which may be left out. Give that a default=."
    if isinstance(item, BoundaryValueProblem) and item.by:
        yield from _missed(item, "conditions", item.by.symbol, item.conditions)
    elif isinstance(item, Definition):
        own = [span.along for span in item.variable.spans]
        for index in (each for each in free_indices(item.expression) if each not in own):
            yield f"{item} varies with {index}, which {item.variable} lacks. Sum over it."
        x = item.variable.coordinate
        if x not in (None, item.variable.symbol, *item.expression.free_symbols):
            yield f"{item} does not vary with {x}, so declare {item.variable} without over=."
    elif isinstance(item, Input):
        yield from _input_faults(item)
    elif isinstance(item, Chart):
        allowed = (item.y, item.curves, *item.foot)
        for each in values_in(*item.expressions()):
            if each.item.kind != "constant" and each not in allowed:
                yield f"{item} uses {each}, but a chart's edges can depend on constants alone."
    elif isinstance(item, Method) and item.role == "check":
        for name in (name for name in takes(item) if spec.variables[name].item.kind != "input"):
            yield f"{item} takes {name}, but a check can take inputs alone."
    elif isinstance(item, Verdict) and free_indices(item.criterion):
        yield "The verdict varies with an index. Judge the worst, with max_over or min_over."
    elif item.kind == "index":
        count = item.defines[0].count.variable
        given = count.item.kind == "input" and not count.owner
        if given and all(c.subject is not count for c in spec.of(Constraint)):
            yield f"{item} runs to {count}, which has no limits. Constrain it."
    elif isinstance(item, ReferenceCase):
        for name, value in item.expected.items():
            kind = getattr(spec.variables.get(name), "kind", "")
            if isinstance(value, str) and kind == "number":
                yield f"{item} expects {value!r}. Give {name} as a number, in the unit of the SRS."
    elif isinstance(item, Note):
        for name in prose.references(item.note):
            shown = spec.variables.get(name)
            if shown and not is_showable(shown):
                yield f"{item} shows {{{name}}}, which has no single value."


def is_showable(variable: Variable) -> bool:
    """Whether a sentence can hold its value."""
    single = not (variable.spans or variable.coordinate is not None or variable.owner)
    valued = variable.item.kind != "symbol" and not _may_be_absent(variable)
    return single and valued and variable.kind in ("number", "count", "choice", "flag")


def _may_be_absent(variable: Variable) -> bool:
    item = variable.item
    return isinstance(item, Input) and not item.required and item.default is None


def _missed(item: Item, what: str, choice: Any, rows: Any) -> Iterator[str]:
    source = (choice.args[0] if choice.args else choice).variable
    options = getattr(source.item, "options", ())
    if missing := [str(option) for option in options if option not in rows]:
        yield f"{item} has no entry in its {what} for {source} = {', '.join(missing)}."
    if extra := [str(key) for key in rows if key not in options]:
        yield f"{item} has an entry for {', '.join(extra)}, which is not an option of {source}."


def _input_faults(item: Input) -> Iterator[str]:
    kind = item.defines[0].kind
    if item.kind == "input" and item.required and item.typical is None:
        yield f"The input {item} needs typical=, a value for the example and the checks."
    if kind in ("record", "records") and not item.fields:
        yield f"{item} has no fields. Declare each as an input with of={item}."
    for value in (item.typical, item.default):
        if kind in ("number", "count") and type(value) not in (int, float, type(None)):
            yield f"The typical and default values of {item} are plain numbers, in its unit."
