"""Try each comparison in the code on its tie and just beside it, where drawn cases never fall."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy
from sympy import Basic, Expr

from ..model.axes import free_indices
from ..model.core import Along, Item, Name, Variable, values_in
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.items import Computed, Note
from ..runtime.numerics.values import SiValues
from ..runtime.schema import Remark
from .arithmetic import Value, ends, negate
from .calling import Flags, call
from .comparing import format_value, is_close, number_from_code, option_from_code
from .expressions import comparisons_in
from .failures import Failure, blaming
from .forms.absent import is_due, is_kept
from .kinds import is_choice, is_flag, is_real
from .observing import Observation
from .replaying import replay_steps
from .rules import BESIDE, Clause, model_limits
from .scope import Content, Scalar, Scope
from .signs import scaled, scalings
from .switches import branches_in
from .testbed import Testbed

Changes: TypeAlias = dict[Variable, float]
"""Values, in SI, to put in place of those of a case."""

_MOST_FLAGS = 6
"""Every combination of so many flags is tried."""


def _plain_value(expression: Basic, scope: Scope) -> Scalar:
    return scope.evaluate(expression)


class _Implementation(NamedTuple):
    """An expression of the spec, and a function that gives the code's value of it."""

    item: Item
    expression: Basic
    code: Callable[[SiValues], Scalar]
    is_condition: bool = True
    in_spec: Callable[[Basic, Scope], Scalar] = _plain_value
    """Gives the spec's value of it."""

    @property
    def written(self) -> Basic:
        """The expression in the form that the code has, which decides how it is rounded."""
        return self.item.as_written(self.expression)


def check_ties(testbed: Testbed, observed: Observation) -> None:
    """Move the values of one case onto each tie of each definition, condition and rule."""
    for implementation in _implementations(testbed):
        with blaming(implementation.item), np.errstate(all="ignore"):
            for changes in _changes_to_try(implementation.expression, observed):
                _check_changed_case(implementation, observed, changes)
            if not isinstance(implementation.item, Definition):  # `check_signs` tries those
                _check_both_signs(implementation, observed)


def _check_both_signs(implementation: _Implementation, observed: Observation) -> None:
    """Try a condition on the other side of each comparison in it, and of each `Abs` and clamp."""
    expression = implementation.expression
    takes_indices = implementation.in_spec is not _plain_value
    if expression.has(Along) or (free_indices(expression) and not takes_indices):
        return
    for variable, factor in scalings(expression, observed):
        scope = scaled(observed, variable, factor)
        if not all(switch.gaps(scope) for switch in branches_in(expression)):
            continue  # the change took a side out of its domain
        expected = implementation.in_spec(implementation.written, scope)
        actual = implementation.code(scope.computed)
        if not is_close(expected, actual):
            in_spec, in_code = (format_value(truth, as_flag=True) for truth in (expected, actual))
            text = (
                f"is {in_spec} with {variable} multiplied by {factor:g}, but {in_code} in the code."
            )
            raise Failure(implementation.item, text, observed.case)


def _check_changed_case(
    implementation: _Implementation, observed: Observation, changes: Changes
) -> None:
    expected = implementation.in_spec(implementation.written, _changed_scope(observed, changes))
    computed = dict(observed.computed)
    for variable, value in changes.items():
        computed[variable.name] = np.array(value)[()]  # numpy's own float or truth value
    actual = implementation.code(computed)
    if not is_close(expected, actual):
        operands = _single_operands(implementation.expression)
        values = ", ".join(f"{variable} = {computed[variable.name]}" for variable in operands)
        in_spec = format_value(expected, as_flag=implementation.is_condition)
        in_code = format_value(actual, as_flag=implementation.is_condition)
        text = f"is {in_spec} at {values} (SI), but {in_code} in the code."
        raise Failure(implementation.item, text)


def _changed_scope(observed: Observation, changes: Changes) -> Scope:
    def source(variable: Variable) -> Content:
        if variable in changes:
            return number_from_code(changes[variable])
        return observed.scope.value(variable)

    scope = Scope(source)
    scope.computed = observed.computed
    return scope


# Where the code has each expression


def _implementations(testbed: Testbed) -> Iterator[_Implementation]:
    spec = testbed.spec
    code: Callable[[SiValues], Scalar]
    for definition in spec.of(Definition):
        variable = definition.variable
        if not variable.has_many_values:
            code = partial(_function_value, testbed, definition)
            yield _Implementation(definition, definition.expression, code, is_flag(variable))
    limits, notes = _pair_rules_with_code(testbed)
    for limit, remark in limits:
        code = partial(_is_kept, remark)
        yield _Implementation(limit.constraint, limit.condition, code, in_spec=is_kept)
    for note, remark in notes:
        yield _Implementation(note, note.when, partial(_value_of, remark.when), in_spec=is_due)
    for iteration in spec.of(Simultaneous):
        if iteration.conditions:
            remark = _remark(testbed.program.limits, iteration, f"{iteration.identifier}_failed")
            code = partial(_is_failure_fatal, iteration, remark)
            yield _Implementation(iteration, sympy.And(*iteration.conditions), code)
    if not spec.broadcasts:
        return  # `evaluate` would run its methods and its search on values that do not fit
    if spec.verdict:
        yield _Implementation(spec.verdict, spec.verdict.criterion, partial(_criterion, testbed))
    for item in spec.items.values():
        if item.only_if is not None and isinstance(item, Computed | Simultaneous):
            yield _Implementation(item, item.only_if, partial(_applies, testbed, item))


def _pair_rules_with_code(
    testbed: Testbed,
) -> tuple[list[tuple[Clause, Remark]], list[tuple[Note, Remark]]]:
    """The spec's limits and its notes, each with its remark in the program."""
    program = testbed.program
    limits = model_limits(testbed.graph)
    notes = testbed.spec.of(Note)
    if any(not remark.label for remark in (*program.limits, *program.notes)):
        # The first release named no rule. It listed the spec's own last, and in order.
        return (
            list(zip(reversed(limits), reversed(program.limits), strict=False)),
            list(zip(reversed(notes), reversed(program.notes), strict=False)),
        )
    paired_limits = [
        (limit, _remark(program.limits, limit.constraint, _function_name(limit)))
        for limit in limits
    ]
    paired_notes = [(note, _remark(program.notes, note, note.identifier)) for note in notes]
    return paired_limits, paired_notes


def _function_name(limit: Clause) -> str:
    """The name of the generated function that tells whether a limit is broken."""
    rules = limit.constraint.named_rules()
    return next(f"{name}_broken" for name in rules if rules[name] == limit.condition)


def _remark(remarks: Sequence[Remark], item: Item, function: str) -> Remark:
    """The item's remark whose function has this name, which may be padded to make it unique."""
    for remark in remarks:
        if remark.label == item.label and remark.when.__name__.rstrip("_") == function.rstrip("_"):
            return remark
    raise Failure(item, f"has a rule that the program lacks: {function}.")


def _value_of(function: Callable[..., Flags], computed: SiValues) -> Value:
    """Whether a generated condition holds, for any of its indices."""
    return number_from_code(np.any(call(function, computed)))


def _function_value(testbed: Testbed, definition: Definition, computed: SiValues) -> Scalar:
    value = testbed.call_function(definition, computed)
    return option_from_code(value) if is_choice(definition.variable) else number_from_code(value)


def _is_failure_fatal(iteration: Simultaneous, failed: Remark, computed: SiValues) -> Value:
    """Whether the code would leave the case without an answer if the iteration failed."""
    unsolved = {unknown.name: np.nan for unknown in iteration.starts}
    return _value_of(failed.when, {**computed, **unsolved})


def _is_kept(limit: Remark, computed: SiValues) -> Value:
    """The code of a limit tells whether it is broken."""
    return negate(_value_of(limit.when, computed))


def _criterion(testbed: Testbed, computed: SiValues) -> Value:
    return number_from_code(replay_steps(testbed, computed).values["verdict"])


def _applies(testbed: Testbed, item: Item, computed: SiValues) -> Value:
    """The code's value of an item's `only_if=`. Code that has no such condition always applies."""
    variable = next(iter(item.starts)) if isinstance(item, Simultaneous) else item.defines[0]
    conditions = replay_steps(testbed, computed).conditions
    return number_from_code(conditions.get(variable.name, True))


# The values to try


def _changes_to_try(expression: Basic, observed: Observation) -> Iterator[Changes]:
    """Each combination of an expression's flags, and values on and beside each of its ties.

    There are none for an expression that varies with a position or an index.
    """
    if expression.has(Along) or free_indices(expression):
        return
    operands = _single_operands(expression)

    # Flags that always agree would hide how they are combined, so they are tried apart.
    flags = [variable for variable in operands if is_flag(variable)][:_MOST_FLAGS]
    if flags:
        for truths in product((False, True), repeat=len(flags)):
            yield dict(zip(flags, truths, strict=True))

    # With the case's own values, rounding may blur a tie. With all of them 1, it is exact.
    numbers = [variable for variable in operands if is_real(variable)]
    all_ones = dict.fromkeys(numbers, 1.0)
    for variable, in_abs, other_side in _movable_sides(expression, numbers):
        for others in ({}, all_ones):
            tie = float(ends(_changed_scope(observed, others).number(other_side)).low.value)
            if math.isfinite(tie):
                step = BESIDE * abs(tie) if tie else BESIDE
                for value in (tie, tie - step, tie + step):
                    yield others | {variable: value}
                    if in_abs:
                        yield others | {variable: -value}


def _movable_sides(
    expression: Basic, numbers: list[Variable]
) -> Iterator[tuple[Variable, bool, Expr]]:
    """Each number that is a side of a comparison, whether it is in `Abs`, and the other side."""
    for comparison in comparisons_in(expression):
        left, right = comparison.lhs, comparison.rhs
        for side, other_side in ((left, right), (right, left)):
            in_abs = isinstance(side, sympy.Abs)
            if in_abs:
                (side,) = side.args
            if isinstance(side, Name) and side.variable in numbers and not free_indices(other_side):
                yield side.variable, in_abs, other_side


def _single_operands(expression: Basic) -> list[Variable]:
    """The numbers and flags in an expression, apart from constants and indexed quantities."""
    return [
        variable
        for variable in values_in(expression)
        if (is_real(variable) or is_flag(variable))
        and not variable.is_constant
        and not variable.spans
    ]
