"""Where the package has each formula and each condition of the spec."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import sympy
from mpmath import mp
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ..model.core import Item, Variable
from ..model.forms.absent import HasValue
from ..model.forms.chart import Chart
from ..model.forms.definition import Definition
from ..model.forms.event import Event
from ..model.forms.iteration import Simultaneous
from ..model.forms.search import Minimisation
from ..model.items import Computed, Constraint, Input
from ..runtime.numerics import bounds
from ..runtime.numerics.arrays import Real
from ..runtime.numerics.bounds import Bounded, MaybeBounded
from ..runtime.numerics.values import SiValues
from .arithmetic import Near, Value, ends, minimum, negate
from .calling import Flags, call
from .comparing import from_code, number_from_code
from .declarations.program import derived_values
from .failures import Failure
from .forms.absent import is_due, is_kept
from .kinds import is_flag
from .pairing import paired_constraints, paired_limits, paired_notes, remark_on
from .replaying import Replay, replay_steps, replay_trial
from .rules import Clause
from .scope import Content, Scope, defined_value
from .testbed import Testbed


class Part(NamedTuple):
    """Something that the spec states, and the piece of the package that has to compute it."""

    item: Item
    expressions: tuple[Basic, ...]
    in_spec: Callable[[Scope], Content]
    code: Callable[[SiValues], Any]
    """Runs the piece. What it returns is yet to be checked."""
    read: Callable[[Any, Scope], Content]
    """Turns what `code` returned for one case into the form that `in_spec` gives."""
    where: str
    """The piece of the package, as a failure names it."""
    variable: Variable | None = None
    """What it gives, if it is a definition."""
    is_condition: bool = False


def parts_of(testbed: Testbed) -> Iterator[Part]:
    yield from _definitions(testbed)
    yield from _continuations(testbed)
    yield from _rules(testbed)
    yield from _conditions_of_steps(testbed)
    for search in testbed.spec.of(Minimisation):
        yield from _rules_of_search(testbed, search)


def _definitions(testbed: Testbed) -> Iterator[Part]:
    derived = derived_values(testbed.graph)
    for item in testbed.spec.of(Definition):
        variable = item.variable
        if variable.coordinate is not None:
            continue
        part = Part(
            item,
            item.right_sides(),
            in_spec=partial(defined_value, item),
            code=partial(testbed.call_function, item),
            read=partial(_value_of, variable),
            where=f"calculations.{item.function}",
            variable=variable,
            is_condition=is_flag(variable),
        )
        yield part
        if variable in derived:
            code = partial(call, testbed.program.derived[variable.name])
            yield part._replace(code=code, where="the package's derived")


def _continuations(testbed: Testbed) -> Iterator[Part]:
    """The formulas that continue a chart under its foot."""
    for chart in testbed.spec.of(Chart):
        if chart.below is not None:
            declared = testbed.program.charts[chart.variable.name]
            yield _continuation(chart, chart.curves, chart.y, declared.below)
            yield _continuation(chart, chart.y, chart.curves, declared.below_inverse)


def _continuation(
    chart: Chart, known: Variable, unknown: Variable, function: Callable[..., Real] | None
) -> Part:
    solution = chart.solve_below(unknown)
    names = [variable.name for variable in (known, *chart.foot)]

    def code(values: SiValues) -> Real:
        if function is None:
            raise Failure(chart, "has a formula under its foot, which the package lacks.")
        return function(*(values.get(name, np.nan) for name in names))

    return Part(
        chart,
        (solution,),
        in_spec=lambda scope: scope.number(solution),
        code=code,
        read=partial(_value_of, unknown),
        where="the code under its foot",
        variable=unknown,
    )


def _rules(testbed: Testbed) -> Iterator[Part]:
    """The conditions that the program lists."""
    graph, program = testbed.graph, testbed.program
    code: Callable[[SiValues], Flags]
    for (constraint, rule), declared in paired_constraints(testbed):
        code = partial(call, declared.holds)
        yield _condition(constraint, rule, code, "the package's constraint")
    for limit, remark in paired_limits(testbed):
        code = partial(call, remark.when)
        if isinstance(limit, Clause):
            yield _breach(*limit, code, "the package's limit")
        else:
            solved = sympy.And(*(HasValue(unknown.symbol) for unknown in limit.starts))
            yield _breach(limit, solved | ~limit.must_converge, code, "the package's limit")
    for note, remark in paired_notes(testbed):
        part = _condition(note.item, note.when, partial(call, remark.when), "the package's note")
        yield part._replace(in_spec=partial(is_due, note.when), read=_anywhere)
    for event in graph.spec.of(Event):
        applies = sympy.true if event.only_if is None else event.only_if
        never = applies & ~HasValue(event.variable.symbol)
        code = partial(call, remark_on(event, "never", program.notes).when)
        yield _condition(event, never, code, "the package's note")
    for iteration in graph.spec.of(Simultaneous):
        if iteration.only_if is not None:
            code = partial(call, program.tried[iteration.label])
            yield _condition(iteration, iteration.only_if, code, "the package's tried")
    by_label = {spec.name: spec for spec in program.inputs}
    by_label |= {f"{spec.name}.{f.name}": f for spec in program.inputs for f in spec.fields}
    for item in graph.spec.of(Input):
        # The test `declarations` reports an input or a condition that the package lacks.
        condition = by_label[item.label].only_if if item.label in by_label else None
        if item.only_if is not None and condition is not None:
            yield _condition(
                item, item.only_if, partial(call, condition.holds), "the package's only_if"
            )
    # Many values share one function, which is tried once for each set of causes.
    sharers = {
        (causes, program.applies[value.name]): value
        for value, causes in graph.causes_of_absence.items()
    }
    for (causes, applies), value in sharers.items():
        gives_values = sympy.And(*map(_gives_values, causes))
        where = f"the package's applies[{value.name!r}]"
        yield _condition(value.item, gives_values, partial(call, applies), where)


def _gives_values(cause: Item) -> Boolean:
    if isinstance(cause, Simultaneous):
        return HasValue(next(iter(cause.starts)).symbol)
    return HasValue(cause.variable.symbol) if isinstance(cause, Event) else cause.only_if


def _conditions_of_steps(testbed: Testbed) -> Iterator[Part]:
    """The verdict, and each `only_if=`, both in `evaluate` and in the trial of a search."""
    spec, graph = testbed.spec, testbed.graph

    def verdict(values: SiValues) -> Flags:
        return replay_steps(testbed, values).values["verdict"]

    def applies(
        replay: Callable[[Testbed, SiValues], Replay], name: str, values: SiValues
    ) -> Flags:
        return replay(testbed, values).conditions.get(name, True)

    if spec.verdict:
        yield _condition(spec.verdict, spec.verdict.criterion, verdict, "solve")
    searched = [value for search in spec.of(Minimisation) for value in graph.loop(search).inside]
    for item in spec.items.values():
        if item.only_if is None or not isinstance(item, Computed | Simultaneous):
            continue
        value = next(iter(item.starts)) if isinstance(item, Simultaneous) else item.defines[0]
        yield _condition(item, item.only_if, partial(applies, replay_steps, value.name), "solve")
        if value in searched:
            code = partial(applies, replay_trial, value.name)
            yield _condition(item, item.only_if, code, "the search")


def _rules_of_search(testbed: Testbed, search: Minimisation) -> Iterator[Part]:
    """The limits that reject a candidate, and the margin of each of the search's own rules."""

    def is_rejected(position: int, values: SiValues) -> Flags:
        breaches = replay_trial(testbed, values).breaches
        return breaches[position] if position < len(breaches) else False

    def margin_in_code(position: int, values: SiValues) -> MaybeBounded:
        _, margins = replay_trial(testbed, values).returned
        return margins[position]

    constraints = testbed.spec.of(Constraint)
    for position, rule in enumerate(testbed.graph.rules_on_candidates(search)):
        item = next((item for item in constraints if rule in item.expressions()), search)
        yield _breach(item, rule, partial(is_rejected, position), f"the search {search}")
    for position, rule in enumerate(search.subject_to):
        margin = rule.gts - rule.lts
        code = partial(margin_in_code, position)
        yield Part(search, (margin,), partial(_least_in_spec, margin), code, _least, "the search")


def _condition(
    item: Item, condition: Boolean, code: Callable[[SiValues], Flags], where: str
) -> Part:
    def in_spec(scope: Scope) -> Value:
        return scope.holds(condition)

    return Part(item, (condition,), in_spec, code, _everywhere, where, is_condition=True)


def _breach(item: Item, rule: Boolean, code: Callable[[SiValues], Flags], where: str) -> Part:
    """A rule whose code tells whether it is broken. An absent value does not break it."""
    part = _condition(item, rule, code, where)
    return part._replace(in_spec=partial(is_kept, rule), read=_nowhere)


def _least_in_spec(margin: Expr, scope: Scope) -> Value:
    return minimum(Near(mp.inf), *(ends(value).low for value in scope.instances(margin)))


# How to read what the code returned


def _value_of(variable: Variable, returned: object, scope: Scope) -> Content:
    return from_code(returned, variable, scope)


def _least(margins: MaybeBounded, scope: Scope) -> Value:
    return number_from_code(np.min(margins, initial=np.inf))


def _everywhere(flags: Flags, scope: Scope) -> Value:
    return _joined(flags, np.all)


def _anywhere(flags: Flags, scope: Scope) -> Value:
    return _joined(flags, np.any)


def _nowhere(flags: Flags, scope: Scope) -> Value:
    return negate(_anywhere(flags, scope))


def _joined(flags: Flags, join: Callable[..., np.bool_]) -> Value:
    certainly, possibly = bounds.ends(flags)
    return number_from_code(Bounded(join(certainly), join(possibly)))
