"""The constants, and one function for each definition."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import sympy

from .. import units
from ..findings import Finding, Mistake, SpecError
from ..model import prose
from ..model.core import Variable
from ..model.forms.choice import ChoiceTable
from ..model.forms.curve import BoundaryValueProblem
from ..model.forms.definition import Definition
from ..model.items import Computed, Constant
from ..plan.graph import Graph
from .code import CodePrinter, definition_code
from .source import annotation, capital, described, docstring


class Function(NamedTuple):
    name: str
    parameters: list[str]
    returns: str
    doc: str
    body: list[str]
    branches: bool
    """Whether it computes values that it may not use, which must then raise no warning."""


def parameters(needs: Iterable[Variable]) -> list[Variable]:
    """Constants keep their names in the code, and are never passed.

    Inputs with defaults come last, so that making a constant into one breaks no caller.
    """
    passed = (each for each in needs if each.item.kind != "constant")
    return sorted(passed, key=lambda each: (bool(_default(each)), each.kind == "chart"))


def _default(variable: Variable) -> str:
    value = getattr(variable.item, "default", None)
    if value is None or variable.kind not in ("number", "count", "choice"):
        return ""
    return f" = {value * units.scale(variable.unit) if variable.kind == 'number' else value!r}"


def view(graph: Graph) -> dict[str, Any]:
    functions, findings = [], []
    for item in graph.spec.of(Computed):
        try:
            functions.append(_function(item, graph))
        except Mistake as error:
            findings.append(Finding(item.place, f"{item} {error}"))
    if findings:
        raise SpecError(findings)
    return {"functions": functions, "constants": list(map(_constant, graph.spec.of(Constant)))}


def _constant(item: Constant) -> tuple[str, str, str]:
    """It is scaled just as an input is, so that an input typed as the same number equals it."""
    (variable,) = item.defines
    doc = docstring(described(variable, units.coherent(variable.unit)), indent=0)
    scale, value = units.scale(variable.unit), units.in_si(item.value, variable.unit)
    source = repr(value) if value == item.value * scale else f"{item.value!r} * {scale!r}"
    return variable.name, source, doc


def _function(item: Computed, graph: Graph) -> Function:
    if isinstance(item, BoundaryValueProblem):
        body = CodePrinter().solution(item, graph)
    else:
        assert isinstance(item, Definition)
        body = [f"return {definition_code(item)}"]
    variable, given = item.variable, parameters(graph.needs(item))
    unit = units.coherent(variable.unit)
    doc = docstring(
        f"{capital(item.name)}, {variable}{f', in {unit}' if unit else ''} ({item}).",
        prose.plain(item.note),
        ("Args", (f"{each}: {_argument(each)}" for each in given)),
    )
    tables = (t for e in item.expressions() for t in e.atoms(ChoiceTable))
    branches = any(e.has(sympy.Piecewise) for e in item.expressions()) or any(
        row.free_symbols for table in tables for row in table.rows.values()
    )
    typed = [f"{each}: {annotation(each)}{_default(each)}" for each in given]
    return Function(item.function, typed, annotation(variable), doc, body, branches)


def _argument(variable: Variable) -> str:
    """An option is a name, so it keeps its own unit."""
    unit = variable.unit if variable.kind == "choice" else units.coherent(variable.unit)
    return described(variable, unit)
