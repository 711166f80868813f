"""Hold each generated function to its definition, on the very arguments that it is given."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any
from unittest import mock

import numpy as np
import sympy

from ..model.axes import free_indices
from ..model.core import Along, Item, Name, Variable, values_in
from ..model.forms.definition import Definition
from ..model.items import Computed, Constant, Note
from .arithmetic import ends, negate
from .exact import Scope
from .observed import Observed, agrees, elements, hold, lifted, number, shown
from .rules import relations, stated, typed
from .trials import Failure, Subject, blaming

SAMPLES = 11
"""At how many points a function of position is compared."""
BESIDE = 1e-9
"""How far to each side of a tie to look, as a share of its size."""


def check_constants(subject: Subject) -> None:
    """The package's constants, and the defaults in its functions' signatures."""
    spec, scope = subject.graph.spec, Scope(subject.graph, partial(typed, {}))
    for constant in spec.of(Constant):
        (variable,) = constant.defines
        with blaming(constant, None):
            found = number(getattr(subject.package.constants, variable.name))
            hold(constant, variable, scope.value(variable), found, "the module constants")
    for item in spec.of(Computed):
        with blaming(item, None):
            for name, parameter in inspect.signature(_function(subject, item)).parameters.items():
                if isinstance(default := parameter.default, int | float | str):
                    variable = spec.variables[name]
                    given = default if variable.kind == "choice" else number(default)
                    hold(variable.item, variable, scope.value(variable), given, item.function)


def check_functions(subject: Subject, seen: Observed) -> set[Item]:
    """The items that had a value in which a wrong sixth digit would show."""
    tested: set[Item] = set()
    for variable in subject.graph.order:
        if isinstance(item := variable.item, Computed):
            with blaming(item, seen.case), np.errstate(all="ignore"):
                found = call(_function(subject, item), seen.values)
                if variable.coordinate is not None:
                    exact = by_place(seen.scope.functions.sample(variable, SAMPLES))
                    found = by_place(map(number, elements(found.sample(SAMPLES))))
                else:
                    assert isinstance(item, Definition)
                    exact, found = seen.scope.define(item), lifted(found, variable, seen.scope)
                hold(item, variable, exact, found, f"calculations.{item.function}")
            if variable.kind == "flag" or _is_sharp(exact):
                tested.add(item)
    return tested


def by_place(values: Iterable[Any]) -> dict[tuple[int], Any]:
    return {(place,): value for place, value in enumerate(values)}


def _is_sharp(exact: Any) -> bool:
    values = exact.values() if isinstance(exact, dict) else [exact]
    return any(end.error < 1e-6 * end.size < math.inf for value in values for end in ends(value))


def _function(subject: Subject, item: Computed) -> Any:
    if not hasattr(subject.package.calculations, item.function):
        raise Failure(item, f"has no function {item.function} in the generated code.")
    return getattr(subject.package.calculations, item.function)


@cache
def _parameters(function: Any) -> list[str]:
    return list(inspect.signature(function).parameters)


def call(function: Any, values: dict[str, Any]) -> Any:
    return function(**{name: values[name] for name in _parameters(function)})


def check_ties(subject: Subject, seen: Observed) -> None:
    """Try each comparison on its tie and just beside it, where drawn cases never fall."""
    for item, expression, function, sense in _comparing(subject):
        with blaming(item, None), np.errstate(all="ignore"):
            for moved in _ties(expression, seen):
                exact = sense(_with(seen, moved).evaluate(expression))
                values = seen.values | {each.name: np.array(moved[each])[()] for each in moved}
                if not agrees(exact, found := number(function(values))):
                    flag = not isinstance(item, Definition) or item.variable.kind == "flag"
                    given = ", ".join(f"{v} = {values[v.name]}" for v in _free(expression))
                    due, got = (shown(sense(each), flag) for each in (exact, found))
                    raise Failure(item, f"is {due} at {given} (SI), but {got} in the code.")


def _comparing(subject: Subject) -> Iterator[tuple[Item, Any, Any, Callable[[Any], Any]]]:
    """Each expression, its code, and how to read that. A limit's tells whether it is broken."""
    spec, program = subject.graph.spec, subject.program
    for item in spec.of(Definition):
        if not item.variable.spans and item.variable.coordinate is None:
            yield item, item.expression, partial(call, _function(subject, item)), _same
    limits = stated(subject.graph, False)
    for (rule, condition), limit in zip(limits[::-1], program.limits[::-1], strict=False):
        yield rule, condition, partial(call, limit.when), negate
    for note, remark in zip(spec.of(Note)[::-1], program.notes[::-1], strict=False):
        yield note, note.when, partial(call, remark.when), _same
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
        return call(subject.program.evaluate, values)["verdict"]


def _ties(expression: Any, seen: Observed) -> Iterator[dict[Variable, float]]:
    """Values that make a comparison tie, or nearly. With all others 1, a tie is exact.

    Flags that always agree would hide how they are combined, so they are tried apart too.
    """
    if expression.has(Along) or free_indices(expression):
        return
    free = [each for each in _free(expression) if each.kind == "number"]
    flags = [each for each in _free(expression) if each.kind == "flag"][:6]
    for truths in product((False, True), repeat=len(flags)) if flags else ():
        yield dict(zip(flags, truths, strict=True))
    for relation in relations(expression):
        for side, other in (relation.args, relation.args[::-1]):
            name = side.args[0] if isinstance(side, sympy.Abs) else side
            if isinstance(name, Name) and name.variable in free and not free_indices(other):
                for base in ({}, dict.fromkeys(free, 1.0)):
                    tie = float(ends(_with(seen, base).evaluate(other))[0].value)
                    for way in (0, -1, 1) if math.isfinite(tie) else ():
                        yield base | {name.variable: tie + way * BESIDE * (abs(tie) or 1)}


def _free(expression: Any) -> list[Variable]:
    single = (v for v in values_in(expression) if v.item.kind != "constant" and not v.spans)
    return [each for each in single if each.kind in ("number", "flag")]


def _with(seen: Observed, moved: dict[Variable, float]) -> Scope:
    return Scope(seen.graph, lambda v: number(moved[v]) if v in moved else seen.scope.value(v))
