"""That a value which may be absent decides nothing unnoticed, and goes only where it can."""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Finding
from ..model.axes import free_coordinates, free_indices
from ..model.core import Item, variables_in
from ..model.forms.absent import unguarded
from ..model.forms.iteration import Simultaneous
from ..model.items import Computed, Verdict
from ..plan.graph import Graph


def findings(graph: Graph) -> Iterator[Finding]:
    for item in graph.spec.items.values():
        for fault in (*_condition_faults(graph, item), *_use_faults(graph, item)):
            yield Finding(item.place, f"{item} {fault}")


def _condition_faults(graph: Graph, item: Item) -> Iterator[str]:
    """What is wrong with its `only_if=` or `needed_if=`."""
    if isinstance(item, Simultaneous):
        conditions = list(item.conditions)
    else:
        conditions = [] if item.only_if is None else [item.only_if]
    for condition in conditions:
        for running in (*free_indices(condition), *free_coordinates(condition)):
            yield f"has a condition that varies with {running}, but it applies to a whole case."
    if conditions and isinstance(item, Computed):
        variable = item.variable
        if variable.kind != "number" or variable.coordinate is not None:
            yield "has only_if=, but only a number, or a list of them, can be absent."
        elif variable in graph.iteration_of:
            yield f"is solved by {graph.iteration_of[variable]}. Give only_if= to that."


def _use_faults(graph: Graph, item: Item) -> Iterator[str]:
    """A rule or a note needs no guard: on an absent value, one is not broken and one not given."""
    if not isinstance(item, Computed | Simultaneous | Verdict):
        return
    causes = graph.causes_of_absence
    # Within a round, an iteration's own unknowns have values.
    present = frozenset(graph.iteration_of[v] for v in item.defines if v in graph.iteration_of)
    compared = [v for part in item.expressions() for v in unguarded(part, causes, present)]
    for variable in dict.fromkeys(compared):
        yield (
            f"compares {variable}, which may be absent. Say what holds then: write "
            f"has_value({variable}) & (...) around the comparison."
        )
    used = variables_in(*item.expressions())
    if any(variable.coordinate is not None for variable in (*item.defines, *used)):
        for variable in used:
            if variable in causes:
                yield (
                    f"takes {variable}, which may be absent, into a function of position. Give it "
                    "a value for that case first, with Piecewise and has_value."
                )
