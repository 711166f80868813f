"""Hold each generated function to its definition, on the very arguments that it is given."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any
from unittest import mock

import numpy as np
import sympy

from ..graph import values_in
from ..model._indexing import free_indices
from ..model._items import Computed, Definition, Item, Note, Variable
from ..model._nodes import Along, Name
from .arithmetic import Near, ends, negate
from .exact import Scope
from .observed import Observed, agrees, hold, lifted, number, shown
from .rules import relations, stated
from .trials import Failure, Subject, blaming

SAMPLES = 11
"""At how many points a function of position is compared."""
BESIDE = 1e-9
"""How far to each side of a tie to look, as a share of its size."""


def check_functions(subject: Subject, seen: Observed) -> set[Item]:
    """The items whose comparison could have failed."""
    tested: set[Item] = set()
    for variable in subject.graph.order:
        if isinstance(item := variable.item, Computed):
            with blaming(item, seen.case), np.errstate(all="ignore"):
                found = _call(_function(subject, item), seen.values)
                if variable.coordinate is not None:
                    exact = by_place(seen.scope.functions.sample(variable, SAMPLES))
                    found = by_place(map(number, found.sample(SAMPLES).ravel()))
                else:
                    assert isinstance(item, Definition)
                    exact, found = seen.scope.define(item), lifted(found, variable, seen.scope)
                hold(item, variable, exact, found, f"calculations.{item.function}")
            values = exact.values() if isinstance(exact, dict) else [exact]
            if any(_is_sharp(end) for value in values for end in ends(value)):
                tested.add(item)
    return tested


def by_place(values: Iterable[Any]) -> dict[tuple[int], Any]:
    return {(place,): value for place, value in enumerate(values)}


def _is_sharp(value: Near) -> bool:
    return value.error <= 1e-6 * value.size < math.inf


def _function(subject: Subject, item: Computed) -> Any:
    if not hasattr(subject.package.calculations, item.function):
        raise Failure(item, f"has no function {item.function} in the generated code.")
    return getattr(subject.package.calculations, item.function)


@cache
def _parameters(function: Any) -> list[str]:
    return list(inspect.signature(function).parameters)


def _call(function: Any, values: dict[str, Any]) -> Any:
    return function(**{name: values[name] for name in _parameters(function)})


def check_ties(subject: Subject, seen: Observed) -> None:
    """Try each comparison on its tie and just beside it, where drawn cases never fall."""
    for item, expression, function, sense in _comparing(subject):
        with blaming(item, None), np.errstate(all="ignore"):
            for moved in _ties(expression, seen):
                exact = sense(_with(seen, moved).evaluate(expression))
                values = seen.values | {each.name: np.float64(moved[each]) for each in moved}
                if not agrees(exact, found := number(function(values))):
                    flag = not isinstance(item, Definition) or item.variable.kind == "flag"
                    names = (v.name for v in values_in(expression) if _is_free(v))
                    given = ", ".join(f"{name} = {values[name]}" for name in names)
                    due, got = (shown(sense(each), flag) for each in (exact, found))
                    raise Failure(item, f"is {due} at {given} (SI), but {got} in the code.")


def _comparing(subject: Subject) -> Iterator[tuple[Item, Any, Any, Callable[[Any], Any]]]:
    """Each expression, its code, and how to read that. A limit's tells whether it is broken."""
    spec, program = subject.graph.spec, subject.program
    for item in spec.of(Definition):
        if not item.variable.spans and item.variable.coordinate is None:
            yield item, item.expression, partial(_call, _function(subject, item)), _same
    limits = stated(subject.graph, False)
    for (rule, condition), limit in zip(limits[::-1], program.limits[::-1], strict=False):
        yield rule, condition, partial(_call, limit.when), negate
    for note, remark in zip(spec.of(Note)[::-1], program.notes[::-1], strict=False):
        yield note, note.when, partial(_call, remark.when), _same
    if spec.verdict and spec.broadcasts:
        yield spec.verdict, spec.verdict.criterion, partial(_criterion, subject), _same


def _same(value: Any) -> Any:
    return value


def _criterion(subject: Subject, values: dict[str, Any]) -> Any:
    """The verdict has no function of its own, so the others are made to give these values."""
    fixed: dict[str, Any] = {
        item.function: lambda *_, value=values[item.variable.name], **__: value
        for item in subject.graph.spec.of(Computed)
    }
    with mock.patch.multiple(subject.package.calculations, **fixed):
        return _call(subject.program.evaluate, values)["verdict"]


def _ties(expression: Any, seen: Observed) -> Iterator[dict[Variable, float]]:
    """Values that make a comparison tie, or nearly. With all others 1, a tie is exact."""
    if not relations(expression) or expression.has(Along) or free_indices(expression):
        return
    free = list(filter(_is_free, values_in(expression)))
    for relation in relations(expression):
        for side, other in (relation.args, relation.args[::-1]):
            name = side.args[0] if isinstance(side, sympy.Abs) else side
            if isinstance(name, Name) and name.variable in free and not free_indices(other):
                for base in ({}, dict.fromkeys(free, 1.0)):
                    tie = float(ends(_with(seen, base).evaluate(other))[0].value)
                    for way in (0, -1, 1) if math.isfinite(tie) else ():
                        yield base | {name.variable: tie + way * BESIDE * (abs(tie) or 1)}


def _is_free(variable: Variable) -> bool:
    return variable.item.kind != "constant" and variable.kind == "number" and not variable.spans


def _with(seen: Observed, moved: dict[Variable, float]) -> Scope:
    return Scope(seen.graph, lambda v: number(moved[v]) if v in moved else seen.scope.value(v))
