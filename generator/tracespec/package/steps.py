"""The straight line of calls that answers a case, and the loops inside it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import sympy

from ..findings import Finding, Mistake, SpecError
from ..model.core import Item, Variable
from ..model.forms.chart import Chart
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Computed
from ..model.spec import Spec
from ..plan.graph import Graph
from ..traversal import post_order
from .code import code
from .functions import parameters
from .source import annotation, docstring


class Routine(NamedTuple):
    name: str
    parameters: list[str]
    returns: str
    doc: str
    body: list[str]


def view(graph: Graph) -> dict[str, Any]:
    spec = graph.spec
    given = [item.defines[0] for item in (*spec.inputs, *spec.of(Chart))]
    shown = [f"{each.name!r}: {each}" for each in returned(graph)]
    shown += [f"'verdict': {printed(v, v.criterion)}" for v in filter(None, [spec.verdict])]
    body = [*_statements(graph, graph.order), f"return {{{', '.join(shown)}}}"]
    doc = docstring("Every value of a case, or of a block of cases, by name and in SI.")
    routines = [
        Routine("evaluate", _typed(given), "dict[str, Any]", doc, body),
        *(_round(graph, each) for each in spec.of(Simultaneous)),
        *(_trial(graph, each) for each in spec.of(Minimisation)),
    ]
    return {"routines": routines}


def returned(graph: Graph) -> list[Variable]:
    """What `evaluate` returns."""
    spec = graph.spec
    taken = (each for method in spec.of(Method) for each in graph.needs(method))
    constants = (v for v in (*spec.known, *spec.outputs, *taken) if v.item.kind == "constant")
    given = (item.defines[0] for item in (*spec.inputs, *spec.of(Chart)))
    return list(dict.fromkeys([*given, *constants, *graph.order]))


def printed(item: Item, expression: Any) -> str:
    """An item's expression as code, or `SpecError`."""
    try:
        return code(expression)
    except Mistake as error:
        raise SpecError([Finding(item.place, f"{item} {error}")]) from None


def breach(rule: Any) -> Any:
    """The condition that a rule is broken. It is false where a value is undefined."""
    negation = sympy.Not(rule)
    return negation.to_nnf(simplify=False) if isinstance(negation, sympy.Not) else negation


def method_name(method: Method) -> str:
    """As the package refers to it. No symbol can have the same name."""
    return f"_{'_'.join(_module(method))}.{method.callable.__name__}"


def _module(method: Method) -> list[str]:
    path = method.callable.__module__.split(".")
    return path[path.index("methods") + 1 :] or ["methods"]


def imports(spec: Spec) -> list[str]:
    """All that a module may need from the package. Formatting drops what it does not use."""
    lines = [f"from .constants import {item}" for item in spec.kinds("constant")]
    for *packages, module in map(_module, spec.of(Method)):
        inside = f"from .{'.'.join(['_methods', *packages])} import {module}"
        alias = "_".join(["", *packages, module])
        lines.append("from . import _methods" if alias == "_methods" else f"{inside} as {alias}")
    return list(dict.fromkeys(lines))


def _typed(given: Iterable[Variable]) -> list[str]:
    return [f"{each}: {annotation(each)}" for each in parameters(given)]


def _names(given: Iterable[Variable]) -> str:
    return ", ".join(map(str, given))


def _tuple(given: Iterable[Any]) -> str:
    listed = list(map(str, given))
    return f"({listed[0]},)" if len(listed) == 1 else f"({', '.join(listed)})"


def _statements(
    graph: Graph, wanted: list[Variable], search: Minimisation | None = None
) -> list[str]:
    """Compute values that are already in order. One statement may give several."""
    makers = dict.fromkeys(graph.iteration_of.get(each, each.item) for each in wanted)
    return [
        _given_by(graph, each, wanted)
        if isinstance(each, Method)
        else _statement(graph, each, search)
        for each in makers
    ]


def _statement(graph: Graph, item: Item, search: Minimisation | None) -> str:
    if isinstance(item, Computed):
        given = _names(parameters(graph.needs(item)))
        return f"{item.variable} = calculations.{item.function}({given})"
    if isinstance(item, Simultaneous):
        start = ", ".join(f"{v.name!r}: {printed(item, value)}" for v, value in item.starts.items())
        given = ", ".join(f"{v.name!r}: {v}" for v in parameters(graph.loop(item).given))
        tolerance = (search and search.tolerance) or item.tolerance
        rounds = (search and search.rounds) or item.rounds
        arguments = f"{{{start}}}, {{{given}}}, tolerance={tolerance!r}, rounds={rounds!r}"
        arguments += f", floor={item.floor!r}" if item.floor else ""
        return f"{_tuple(item.starts)} = v1.iterate({_round_name(item)}, {arguments})"
    assert isinstance(item, Minimisation)
    bound = "".join(f", {each}={each}" for each in parameters(graph.loop(item).given))
    seed = f", {item.seed}" if item.seed else ""
    space = _method_call(graph, item.space)
    return f"{item.defines[0]} = v1.minimise(partial(_trial{bound}), {space}{seed})"


def _given_by(graph: Graph, method: Method, wanted: list[Variable]) -> str:
    taken, made = [each for each in method.defines if each in wanted], _method_call(graph, method)
    if not method.returns_bare_value:
        made = f"itemgetter({', '.join(repr(each.name) for each in taken)})({made})"
    return f"{_names(taken)} = {made}"


def _method_call(graph: Graph, method: Method) -> str:
    return f"{method_name(method)}({', '.join(f'{v}={v}' for v in graph.needs(method))})"


def _round_name(solver: Simultaneous) -> str:
    return "_update_" + "_".join(map(str, solver.starts))


def _round(graph: Graph, solver: Simultaneous) -> Routine:
    """Update each unknown in turn, after whatever it needs that an earlier update made stale."""
    loop, fresh, body = graph.loop(solver), set[Variable](), []
    for unknown in solver.order:
        needed = post_order(
            graph.needs(unknown.item), lambda v: graph.prerequisites(v) * (v in loop.inside)
        )
        stale = [each for each in needed if each in loop.inside and each not in fresh]
        body += [*_statements(graph, stale), _statement(graph, unknown.item, None)]
        moved = {unknown}
        for each in loop.inside:
            moved |= {each} if moved.intersection(graph.prerequisites(each)) else set()
        fresh = fresh.union(stale) - moved
    body.append(f"return {_tuple(solver.starts)}")
    doc = docstring(f"One round of the iteration ({solver}).")
    typed = _typed([*solver.starts, *loop.given])
    return Routine(_round_name(solver), typed, "tuple[Real, ...]", doc, body)


def _trial(graph: Graph, search: Minimisation) -> Routine:
    loop, objective = graph.loop(search), search.objective
    body = _statements(graph, loop.inside, search)
    for rule in graph.limits_of(search):
        body.append(f"{objective} = v1.unless({printed(search, breach(rule))}, {objective})")
    margins = (printed(search, rule.gts - rule.lts) for rule in search.subject_to)
    body.append(f"return {objective}, [{', '.join(margins)}]")
    doc = docstring(
        f"The objective of a batch of candidates, and by how much they keep each rule ({search})."
    )
    typed = _typed([*search.defines, *loop.given])
    return Routine("_trial", typed, "tuple[Real, list[Real]]", doc, body)
