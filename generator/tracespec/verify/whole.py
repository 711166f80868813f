"""Hold `solve` to the spec worked through from the inputs, for one case and within an array."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from mpmath import mp, mpf

from .. import units
from ..model import prose
from ..model.core import Variable
from ..model.forms.method import Method, methods_with_role
from ..model.items import Note
from ..notation.text import text
from ..plan.graph import Graph
from ..runtime.errors import InputError
from ..runtime.numerics.bounds import Bounded
from . import arithmetic as do
from .arithmetic import FALSE, TRUE, Near, ends
from .exact import Scope
from .functions import SAMPLES, by_place, call
from .observed import Observed, hold, lifted, number, refusal, shown
from .rules import Slot, keeps, rules_for, stated, typed
from .solvers import check_solvers
from .trials import Failure, Subject


def check_whole(subject: Subject, seen: Observed) -> None:
    graph = subject.graph

    def source(variable: Variable) -> Any:
        if isinstance(variable.item, Method) or variable in graph.iteration_of:
            return seen.scope.value(variable)
        return typed(seen.case, variable)

    exact = Scope(graph, source, seen.scope.functions)
    _check_steps(exact, seen)
    _check_limits(graph, seen)
    if seen.result is not None:
        check_solvers(subject, seen)
        _check_result(exact, seen, seen.result, lambda value: value, "solve")
        _check_notes(graph, seen)
    if graph.spec.broadcasts:
        _check_array(subject, exact, seen)


def _check_steps(exact: Scope, seen: Observed) -> None:
    """Every value on the way, shown or not."""
    graph = exact.graph
    for variable in (*(item.defines[0] for item in graph.spec.inputs), *graph.order):
        plain = variable.kind in ("number", "count", "flag") and variable.coordinate is None
        if plain and seen.values.get(variable.name, 0) is not None:
            value, found = exact.value(variable), seen.scope.value(variable)
            hold(variable.item, variable, value, found, "solve, in SI,")


def _check_limits(graph: Graph, seen: Observed) -> None:
    """There is no answer exactly when a limit is broken or a value is undefined."""
    limits = [(*each, ends(seen.scope.holds(each[1]))[1]) for each in stated(graph, False)]
    broken = [(item, rule) for item, rule, truth in limits if truth == FALSE]
    undefined = [each for each in graph.order if _is_undefined(each, seen)]
    if seen.result is not None and (broken or undefined):
        item = broken[0][0] if broken else undefined[0].item
        raise Failure(item, "leaves this case without an answer, but solve gives one.")
    if seen.result is None and not undefined and all(truth == TRUE for *_, truth in limits):
        raise Failure(None, f"has an answer for this case, but solve gives none: {seen.reason}")
    if broken and not undefined and all(rule in item.physical for item, rule in broken):
        item, rule = broken[0]
        raise Failure(
            item,
            f"says that {text(rule)}, but valid inputs break that. Mend the equation, constrain "
            "the inputs or, if it is a limit of the model, list it under software=.",
        )


def _is_undefined(variable: Variable, seen: Observed) -> bool:
    if variable.kind != "number" or variable.coordinate is not None:
        return False
    found = seen.scope.value(variable)
    values = found.values() if variable.spans else [found]
    return any(mp.isnan(end.value) for value in values for end in ends(value))


def _check_result(
    exact: Scope, seen: Observed, result: Any, pick: Callable[[Any], Any], where: str
) -> None:
    """What a user reads, in the SRS's units."""
    spec = exact.graph.spec
    restating = methods_with_role(spec, "restate")
    restated = call(restating[0].callable, seen.values) if restating else {}
    for variable in (*spec.known, *spec.outputs):
        name, scale = variable.name, Near(1 / mpf(units.scale(variable.unit)))
        if variable.kind not in ("number", "count", "flag") or seen.values.get(name, 0) is None:
            continue
        found = pick(getattr(result, name))
        if name in restated:
            value = lifted(restated[name], variable, exact)
        elif variable.coordinate is not None:
            gaps = _samples(variable, exact) - 1
            few = max(each for each in range(1, SAMPLES) if gaps % each == 0)
            value = by_place(exact.functions.sample(variable, few + 1))
            found = found[:: gaps // few] if len(found) == gaps + 1 else found
        else:
            value = exact.value(variable)
        convert = partial(do.over_bounds, do.multiply, scale)
        if isinstance(value, dict):
            if len(value) != len(found):
                raise Failure(
                    variable.item, f"has {len(value)} values, but {len(found)} in {where}."
                )
            value = {at: _as_listed(convert(each), variable) for at, each in value.items()}
            found = dict(zip(value, map(number, found.tolist()), strict=True))
        elif variable.kind == "flag":
            value, found = ends(value)[0], number(found)
        elif found != found:
            unknown = (-math.inf, math.inf)
            bounds = map(pick, result.bounds[name]) if name in result.bounds else unknown
            value, found = convert(value), number(Bounded(*bounds))
        else:
            value, found = convert(value), number(found)
        hold(variable.item, variable, value, found, where)
    if verdict := spec.verdict:
        low, high = ends(seen.scope.holds(verdict.criterion))
        word = verdict.words[0 if low == TRUE else 1 if high == FALSE else 2]
        due, found = (word, verdict.messages[low != TRUE]), (result.verdict, result.message)
        for said, got in zip(due, map(pick, found), strict=True):
            if do.EITHER not in (low, high) and said != got:
                raise Failure(verdict, f"is '{said}', but {where} gives '{got}'.")


def _as_listed(value: do.Value, variable: Variable) -> Near:
    """An element as a result lists it: NaN if it is only bounded, and true only if shown."""
    low, high = ends(value)
    if variable.kind == "flag" or low == high:
        return low
    if high.value - low.value <= low.error + high.error:  # rounding decides whether it is known
        return do.ANYTHING
    return do.UNDEFINED


def _samples(variable: Any, scope: Scope) -> int:
    count = variable.coordinate.variable.samples
    return count if isinstance(count, int) else int(scope.value(count).value)


def _check_notes(graph: Graph, seen: Observed) -> None:
    for note in graph.spec.of(Note):
        sentence = prose.plain(note.note, lambda _: "\0")
        pattern = ".*".join(map(re.escape, sentence.split("\0")))
        found = any(re.fullmatch(pattern, each) for each in seen.result.notes)
        truths = [seen.scope.evaluate(note.when, at) for at in seen.scope.instances(note.when)]
        if not (due := ends(do.connect(max, truths))[0]).admits(found):
            said = "leaves it out" if due == TRUE else "has it"
            raise Failure(note, f"has a condition that is {shown(due, True)}, but solve {said}.")


def _check_array(subject: Subject, exact: Scope, seen: Observed) -> None:
    """The case again, after another that is as near to the typical one as the rules allow."""
    graph, other, arrays = subject.graph, seen.case, {}
    rules = rules_for(graph, other)
    for item in graph.spec.inputs:
        slot = Slot(item.defines[0])
        own, typical = slot.get(seen.case), slot.get(graph.spec.typical)
        if slot.variable.kind in ("number", "choice") and None not in (own, typical):
            if keeps([r for r in rules if slot in r.slots], changed := slot.put(other, typical)):
                other = changed
            arrays[item.key] = [slot.get(other), own]
    try:
        result = subject.package.solve(**seen.case | arrays) if arrays else None
    except InputError as error:
        if failure := refusal(subject, error):
            raise failure from None
        return
    if result is not None and result.error[1] != seen.reason:
        said = f"'{result.error[1]}' in an array, but '{seen.reason}' alone"
        raise Failure(None, f"gives this case the error {said}.")
    if result is not None and not seen.reason:
        _check_result(exact, seen, result, lambda value: value[1], "solve, in an array,")
