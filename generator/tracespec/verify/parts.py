"""The test `parts`: each function and each condition of the package alone, on made-up values.

A real case leaves most rules far from their limits, and most elements of a list far from being the
least. `made_up` gives the values that bring each of them into play.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import sympy
from mpmath import mp
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ..model.core import Item, Variable, variables_in
from ..model.forms.absent import HasValue
from ..model.forms.chart import Chart
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.forms.search import Minimisation
from ..model.items import Constraint
from ..notation.text import text
from ..runtime.numerics import bounds
from ..runtime.numerics.bounds import Bounded
from ..runtime.numerics.values import SiValues
from ..runtime.schema import Remark
from .arithmetic import TRUE, Near, Value, ends, is_undefined, minimum, negate
from .calling import call
from .comparing import assert_close, format_value, from_code, is_close, number_from_code
from .declarations.program import derived_values
from .failures import Failure, blaming
from .forms.absent import is_due, is_kept
from .made_up import MadeUp, can_be_made_up, describe, has_all_values, with_short_lists
from .observing import CodeScope
from .pairing import paired_constraints, paired_limits, paired_notes
from .replaying import replay_steps, replay_trial
from .rules import Clause
from .scope import Content, Scope, defined_value, numbers_in
from .testbed import Testbed

_MOST_DRAWS = 3
"""For each part. Every draw has many neighbours, which are tried too."""
_EXAMPLES_TO_A_DRAW = 12
_OUTSIDE_THE_SPEC = (ArithmeticError, LookupError, ValueError)
"""What the spec's side may raise for values that no real case has."""


class _Part(NamedTuple):
    """Something that the spec states, and the piece of the package that has to compute it."""

    item: Item
    expressions: tuple[Basic, ...]
    in_spec: Callable[[Scope], Content]
    in_code: Callable[[CodeScope], Content]
    where: str
    """The piece of the package, as a failure names it."""
    variable: Variable | None = None
    """What it gives, if it is a definition."""
    is_condition: bool = True


def check_parts(testbed: Testbed) -> tuple[int, int]:
    """Returns how many parts were tried, and on how many sets of values in all."""
    real_cases = [observed.computed for observed in testbed.answered]
    short_cases = [with_short_lists(testbed.graph, observed) for observed in testbed.answered]
    count = min(_MOST_DRAWS, 1 + testbed.examples // _EXAMPLES_TO_A_DRAW)
    counts: list[int] = []
    for part in _parts(testbed):
        trials: Iterator[SiValues]
        if can_be_made_up(part.expressions):
            bases = [case for case in short_cases if has_all_values(part.expressions, case)]
            if not bases:
                continue
            # Each part has its own draws, so a change to one item leaves the others' as they were.
            draws = random.Random(f"{testbed.seed} {part.item} {part.where} {len(counts)}")
            made_up = MadeUp(part.expressions, draws.choice(bases), draws)
            if part.is_condition:
                trials = made_up.for_condition(partial(_holds, part), count)
            else:
                trials = made_up.for_formula(count)
        elif part.is_condition and not _has_curve(part.expressions):
            trials = (case for case in real_cases if has_all_values(part.expressions, case))
        else:
            continue  # the test `equations` tries it on real cases
        with blaming(part.item), np.errstate(all="ignore"):
            counts.append(sum(_check_trial(part, values) for values in trials))
    return len(counts), sum(counts)


def _has_curve(expressions: tuple[Basic, ...]) -> bool:
    return any(variable.coordinate is not None for variable in variables_in(*expressions))


def _holds(part: _Part, values: SiValues) -> bool:
    try:
        return part.in_spec(CodeScope(values)) == TRUE
    except _OUTSIDE_THE_SPEC:
        return False


def _check_trial(part: _Part, values: SiValues) -> bool:
    """Returns whether the spec has a value here, so that there was something to compare."""
    scope = CodeScope(values)
    try:
        expected = part.in_spec(scope)
    except _OUTSIDE_THE_SPEC:
        return False
    variable = part.variable
    is_number = not part.is_condition and (variable is None or not variable.options)
    if is_number and not all(map(_is_finite, numbers_in(expected))):
        return False
    actual = part.in_code(scope)
    if variable is not None:
        try:
            assert_close(part.item, variable, expected, actual, part.where)
        except Failure as failure:
            at = describe(part.expressions, values)
            raise Failure(part.item, f"{failure} That is at {at} (SI).") from None
        return True
    assert not isinstance(expected, dict) and not isinstance(actual, dict)
    if not is_close(expected, actual):
        in_spec = format_value(expected, as_flag=part.is_condition)
        in_code = format_value(actual, as_flag=part.is_condition)
        raise Failure(
            part.item,
            f"has {text(part.expressions[0])}, which is {in_spec} at "
            f"{describe(part.expressions, values)} (SI), but {in_code} in {part.where}.",
        )
    return True


def _is_finite(value: Value) -> bool:
    return not is_undefined(value) and all(mp.isfinite(end.value) for end in ends(value))


# Where the package has each part


def _parts(testbed: Testbed) -> Iterator[_Part]:
    yield from _rules(testbed)
    yield from _conditions_of_steps(testbed)
    for search in testbed.spec.of(Minimisation):
        yield from _rules_of_search(testbed, search)
    yield from _formulas(testbed)


def _condition(
    item: Item,
    condition: Boolean,
    in_code: Callable[[SiValues], Value],
    where: str,
    in_spec: Callable[[Boolean, Scope], Value] = lambda condition, scope: scope.holds(condition),
) -> _Part:
    return _Part(
        item,
        (condition,),
        partial(in_spec, condition),
        lambda scope: in_code(scope.computed),
        where,
    )


def _rules(testbed: Testbed) -> Iterator[_Part]:
    """The conditions that the program lists."""
    graph, program = testbed.graph, testbed.program
    for (constraint, rule), declared in paired_constraints(testbed):
        code = partial(_everywhere, declared.holds)
        yield _condition(constraint, rule, code, "the package's constraint", is_kept)
    for limit, remark in paired_limits(testbed):
        code = partial(_is_not_broken, remark)
        if isinstance(limit, Clause):
            yield _condition(*limit, code, "the package's limit", is_kept)
        else:
            solved = sympy.And(*(HasValue(unknown.symbol) for unknown in limit.starts))
            yield _condition(limit, solved | ~limit.must_converge, code, "the package's limit")
    for note, remark in paired_notes(testbed):
        code = partial(_anywhere, remark.when)
        yield _condition(note.item, note.when, code, "the package's note", is_due)
    for iteration in graph.spec.of(Simultaneous):
        if iteration.only_if is not None:
            code = partial(_everywhere, program.tried[iteration.label])
            yield _condition(iteration, iteration.only_if, code, "the package's tried")
    # Many values share one function, which is tried once for each set of causes.
    sharers = {
        (causes, program.applies[value.name]): value
        for value, causes in graph.causes_of_absence.items()
    }
    for (causes, applies), value in sharers.items():
        condition = sympy.And(*map(_gives_values, causes))
        code = partial(_everywhere, applies)
        yield _condition(value.item, condition, code, f"the package's applies[{value.name!r}]")


def _gives_values(cause: Item) -> Boolean:
    if isinstance(cause, Simultaneous):
        return HasValue(next(iter(cause.starts)).symbol)
    return cause.only_if


def _conditions_of_steps(testbed: Testbed) -> Iterator[_Part]:
    """The verdict, and each `only_if=`, both in `evaluate` and in the trial of a search."""
    spec = testbed.spec

    def verdict(values: SiValues) -> Value:
        return _reduced(np.all, replay_steps(testbed, values).values["verdict"])

    def applies(variable: Variable, values: SiValues) -> Value:
        return _reduced(np.all, replay_steps(testbed, values).conditions.get(variable.name, True))

    def applies_in_search(variable: Variable, values: SiValues) -> Value:
        return _reduced(np.all, replay_trial(testbed, values).conditions.get(variable.name, True))

    if spec.verdict:
        yield _condition(spec.verdict, spec.verdict.criterion, verdict, "solve")
    searched = [
        value for item in spec.of(Minimisation) for value in testbed.graph.loop(item).inside
    ]
    for item in spec.items.values():
        if item.only_if is not None:
            variable = (
                next(iter(item.starts)) if isinstance(item, Simultaneous) else item.defines[0]
            )
            yield _condition(item, item.only_if, partial(applies, variable), "solve")
            if variable in searched:
                code = partial(applies_in_search, variable)
                yield _condition(item, item.only_if, code, "the search")


def _rules_of_search(testbed: Testbed, search: Minimisation) -> Iterator[_Part]:
    """The limits that reject a candidate, and the margin of each of the search's own rules."""

    def is_not_rejected(position: int, values: SiValues) -> Value:
        breaches = replay_trial(testbed, values).breaches
        return negate(_reduced(np.any, breaches[position])) if position < len(breaches) else TRUE

    def least_margin(position: int, scope: CodeScope) -> Value:
        _, margins = replay_trial(testbed, scope.computed).returned
        return number_from_code(np.min(margins[position], initial=np.inf))

    def least(margin: Expr, scope: Scope) -> Value:
        return minimum(Near(mp.inf), *(ends(value).low for value in scope.instances(margin)))

    constraints = testbed.spec.of(Constraint)
    for position, rule in enumerate(testbed.graph.rules_on_candidates(search)):
        item = next((item for item in constraints if rule in item.expressions()), search)
        code = partial(is_not_rejected, position)
        yield _condition(item, rule, code, f"the search {search}", is_kept)
    for position, rule in enumerate(search.subject_to):
        margin = rule.gts - rule.lts
        in_spec, in_code = partial(least, margin), partial(least_margin, position)
        yield _Part(search, (margin,), in_spec, in_code, "the search", is_condition=False)


def _formulas(testbed: Testbed) -> Iterator[_Part]:
    """Each definition, and each formula that continues a chart."""
    program = testbed.program

    def definition_part(item: Definition, code: Callable[[SiValues], Any], where: str) -> _Part:
        variable = item.variable
        return _Part(
            item,
            tuple(item.right_sides()),
            partial(defined_value, item),
            lambda scope: from_code(code(scope.computed), variable, scope),
            where,
            variable,
            is_condition=variable.kind == "flag" and not variable.spans,
        )

    derived = derived_values(testbed.graph)
    for item in testbed.spec.of(Definition):
        if item.variable.coordinate is None:
            code = partial(testbed.call_function, item)
            yield definition_part(item, code, f"calculations.{item.function}")
        if item.variable in derived:
            code = partial(call, program.derived[item.variable.name])
            yield definition_part(item, code, "the package's derived")

    for chart in testbed.spec.of(Chart):
        if chart.below is not None:
            declared = program.charts[chart.variable.name]
            yield _continuation(chart, chart.curves, chart.y, declared.below)
            yield _continuation(chart, chart.y, chart.curves, declared.below_inverse)


def _continuation(chart: Chart, known: Variable, unknown: Variable, function: Any) -> _Part:
    solution = chart.solve_below(unknown)

    def in_code(scope: CodeScope) -> Value:
        arguments = (scope.computed.get(value.name, np.nan) for value in (known, *chart.foot))
        return number_from_code(function(*arguments))

    def in_spec(scope: Scope) -> Value:
        return scope.number(solution)

    return _Part(chart, (solution,), in_spec, in_code, "the code under its foot", unknown, False)


def _everywhere(function: Callable[..., object], values: SiValues) -> Value:
    return _reduced(np.all, call(function, values))


def _anywhere(function: Callable[..., object], values: SiValues) -> Value:
    return _reduced(np.any, call(function, values))


def _is_not_broken(limit: Remark, values: SiValues) -> Value:
    return negate(_anywhere(limit.when, values))


def _reduced(reduce: Callable[..., np.bool_], flags: Any) -> Value:
    """A condition's value over all its indices, with its bounds if it has them."""
    certainly, possibly = bounds.ends(flags)
    return number_from_code(Bounded(reduce(certainly), reduce(possibly)))
