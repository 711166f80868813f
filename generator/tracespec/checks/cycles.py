"""Definitions that need each other, with no iteration declared to solve them."""

from __future__ import annotations

import graphlib
from collections.abc import Iterator

from ..findings import Finding
from ..graph import Graph, reach, values_in
from ..model._items import Definition, Simultaneous, Variable


def findings(graph: Graph) -> Iterator[Finding]:
    edges = {variable: _parts(graph, variable) for variable in graph.spec.variables.values()}
    while True:
        try:
            graphlib.TopologicalSorter(edges).prepare()
            break
        except graphlib.CycleError as error:
            cycle: list[Variable] = error.args[1][::-1]
        text = (
            f"The definitions form a cycle: {' needs '.join(map(str, cycle))}. "
            "Break it, or solve them together with simultaneous(...)."
        )
        yield Finding(max(cycle, key=lambda each: each.item.place).item.place, text)
        edges[cycle[0]] = []
    for solver in graph.spec.of(Simultaneous):
        for unknown in solver.starts:
            if not isinstance(unknown.item, Definition) or graph.iterated[unknown] is not solver:
                yield Finding(solver.place, f"{unknown} needs a definition, and one iteration.")


def _parts(graph: Graph, variable: Variable) -> list[Variable]:
    """What a value waits for. An iteration's unknown waits for its start, and other iterations."""
    solver = graph.iterated.get(variable)
    if solver is None:
        return graph.parts(variable)
    used = reach([variable], graph.parts)
    others = [each for each in used if graph.iterated.get(each, solver) is not solver]
    return [*values_in(*solver.starts.values()), *others]
