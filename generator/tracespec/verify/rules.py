"""What the spec's constraints say of a case, and where along one input that changes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Basic
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from .. import units
from ..model.axes import free_indices
from ..model.core import Variable, variables_in
from ..model.forms.absent import HasValue
from ..model.items import Constraint, Input
from ..plan.graph import Graph
from ..traversal import post_order
from .absences import truth_of
from .arithmetic import EITHER, FALSE, TRUE, Near, Value, is_undefined
from .as_typed import AsTyped
from .cases import Absent, Case, Slot, conditional_slots, inputs_of, slots_of
from .estimates import estimate_of
from .expressions import comparisons_in
from .kinds import is_count, is_real
from .roots import find_roots
from .scope import Indices, Scalar, Scope, numbers_in

BESIDE = 1e-9
"""How far to each side of a boundary or a tie to look, as a share of its size."""
_DECADES = (-9, -1, 0, 1, 3, 30)
"""A boundary is sought between these powers of ten times an input's value, with either sign."""
_SHORT_LIST = 1000
_LONGEST_LIST = 1_000_000
_SlotValues: TypeAlias = tuple[tuple[str, Value], ...]
"""For each slot, its value as text, and whether it applies."""
_BOUNDARIES: dict[tuple[Boolean, Slot, _SlotValues], set[float]] = {}
"""A cache, whose key is the condition, the slot that moves, and the other slots' values."""
_TRUTHS: dict[tuple[Constraint, Boolean, _SlotValues], Near] = {}
"""A cache, whose key is the rule and its slots' values."""


class Clause(NamedTuple):
    """One of the conditions of a constraint."""

    constraint: Constraint
    condition: Boolean

    @property
    def is_physical(self) -> bool:
        return self.condition in self.constraint.physical


@cache
def input_clauses(graph: Graph) -> list[Clause]:
    """The conditions whose breach is bad input."""
    return [clause for clause in _clauses(graph) if graph.is_on_input(*clause)]


@cache
def model_limits(graph: Graph) -> list[Clause]:
    """The conditions whose breach leaves a valid case without an answer."""
    return [limit for limit in _clauses(graph) if not graph.is_on_input(*limit)]


def _clauses(graph: Graph) -> Iterator[Clause]:
    for constraint in graph.spec.of(Constraint):
        for condition in constraint.expressions():
            yield Clause(constraint, condition)


class InputRule(NamedTuple):
    """A condition on the input. One on a list is a rule for each of its entries."""

    constraint: Constraint
    condition: Boolean
    indices: Indices
    """Which entry, if it is on a list."""
    slots: list[Slot]
    """What it depends on."""

    def truth(self, case: Case) -> Near:
        return truths([self], case)[0]

    def truth_in(self, scope: Scope) -> Near:
        """A rule on an input or a field that was left out is kept."""
        try:
            if any(self._is_left_out(field, scope) for field in _optional_fields(self.condition)):
                return TRUE
            if _may_lack_a_value(self.condition, self.constraint.subject):
                truth = self._truth_where_it_applies(scope)
            else:
                truth = scope.evaluate(self.condition, self.indices)
        except Absent:
            return TRUE
        return truth if isinstance(truth, Near) else EITHER

    def _truth_where_it_applies(self, scope: Scope) -> Scalar:
        """An absent value breaks no rule, and no rule on an absent value is tested."""
        subject = self.constraint.subject
        is_at_hand = all(span.along in self.indices for span in subject.spans)
        may_be_absent = subject.item.only_if is not None or subject.is_computed
        is_asked = is_at_hand and may_be_absent and subject not in variables_in(self.condition)
        if is_asked and scope.number(HasValue(subject.expression), self.indices) == FALSE:
            return TRUE
        return truth_of(self.condition, scope, self.indices, if_absent=TRUE)

    def values_in(self, case: Case, but: Slot | None = None) -> _SlotValues:
        """What it depends on, as a key. An input that does not apply has no value."""
        return tuple(
            ("" if slot == but else repr(slot.get(case)), slot.applies(case)) for slot in self.slots
        )

    def _is_left_out(self, field: Variable, scope: Scope) -> bool:
        """Whether the rule's entry lacks a field or, for a rule on the whole list, any does."""
        (span,) = field.spans
        if span.along in self.indices:
            return is_undefined(scope.number(field.expression, self.indices))
        return any(map(is_undefined, numbers_in(scope.value(field))))

    def boundaries(self, case: Case, slot: Slot) -> set[float]:
        """The values of one slot at which a comparison in the rule is a tie."""
        key = (self.condition, slot, self.values_in(case, but=slot))
        if key not in _BOUNDARIES:
            ties = list(_ties(self, case, slot))
            _BOUNDARIES[key] = set(map(round, ties)) if is_count(slot.variable) else set(ties)
        return _BOUNDARIES[key]


def rules_for(graph: Graph, case: Case) -> list[InputRule]:
    """The rules on a case. They depend on it only through the lengths of its lists."""
    scope = Scope(inputs_of(case))
    rules = []
    for constraint, condition in input_clauses(graph):
        inputs = _inputs_behind(condition)
        if (
            constraint.subject in graph.causes_of_absence
            or constraint.subject.item.only_if is not None
        ):
            inputs = _inputs_behind(sympy.Tuple(condition, constraint.subject.symbol))
        slots = [slot for value in inputs for slot in slots_of(value, case)]
        for indices in scope.index_values(condition):
            relevant = [slot for slot in slots if _is_relevant(slot, indices)]
            rules.append(InputRule(constraint, condition, indices, relevant))
    return rules


def truths(rules: Sequence[InputRule], case: Case) -> list[Near]:
    scope = AsTyped(inputs_of(case))
    return [_truth(rule, case, scope) for rule in rules]


def _truth(rule: InputRule, case: Case, scope: Scope) -> Near:
    if rule.indices:  # its slots leave out the other entries, which a sum in it may read
        return rule.truth_in(scope)
    key = (rule.constraint, rule.condition, rule.values_in(case))
    if key not in _TRUTHS:
        _TRUTHS[key] = rule.truth_in(scope)
    return _TRUTHS[key]


def keeps(rules: Sequence[InputRule], case: Case) -> bool:
    """Whether a case keeps the rules beyond doubt."""
    scope = AsTyped(inputs_of(case))
    return all(_truth(rule, case, scope) == TRUE for rule in rules)


def is_valid(graph: Graph, case: Case) -> bool:
    """Whether a case keeps every constraint on the input beyond doubt."""
    return is_settled(graph, case) and keeps(rules_for(graph, case), case)


def is_settled(graph: Graph, case: Case) -> bool:
    """Whether it is beyond doubt which of the conditional inputs apply to a case."""
    return all(slot.applies(case) != EITHER for slot in conditional_slots(graph.spec, case))


@cache
def _inputs_behind(expression: Basic) -> list[Variable]:
    """The inputs and fields in an expression, and in the definitions of its other values."""
    behind = _values_behind(expression)
    return [value for value in behind if isinstance(value.item, Input) and not value.is_index]


@cache
def _may_lack_a_value(condition: Boolean, subject: Variable) -> bool:
    behind = _values_behind(sympy.Tuple(condition, subject.symbol))
    return any(value.item.only_if is not None for value in behind)


def _values_behind(expression: Basic) -> list[Variable]:
    def operands(variable: Variable) -> list[Variable]:
        if variable.item.formula() is None:
            return []
        return variables_in(*variable.item.expressions())

    return post_order(variables_in(expression), operands)


@cache
def _optional_fields(condition: Boolean) -> list[Variable]:
    """The numbers in a condition that an entry of a list may leave out."""
    return [
        value
        for value in variables_in(condition)
        if value.item.may_be_left_out and value.spans and is_real(value)
    ]


def _is_relevant(slot: Slot, indices: Indices) -> bool:
    """False for a field of another record than the one that a rule is on."""
    owner = slot.variable.owner
    index = None if owner is None else owner.index
    if slot.entry is None or index is None or index not in indices:
        return True
    return indices[index] == slot.entry + 1


def _ties(rule: InputRule, case: Case, slot: Slot) -> Iterator[float]:
    """The roots, along one slot, of the difference between the sides of each comparison."""

    @cache
    def scope_at(number: float) -> Scope:
        value = round(number) if slot.is_length else number
        return Scope(inputs_of(slot.put(case, value)))

    def difference(comparison: Relational, number: float) -> float:
        left = scope_at(number).evaluate(comparison.lhs, rule.indices)
        right = scope_at(number).evaluate(comparison.rhs, rule.indices)
        if not isinstance(left, Near) or not isinstance(right, Near):
            return math.nan
        if left.admits_anything or right.admits_anything:
            return math.nan
        return float(left.value - right.value)

    for comparison in comparisons_in(rule.condition):
        is_inside_a_sum = any(index not in rule.indices for index in free_indices(comparison))
        if not is_inside_a_sum:
            with suppress(Absent):
                estimate = _estimated_difference(comparison, rule, case, slot)
                yield from _roots_along(slot, case, estimate or partial(difference, comparison))


def _estimated_difference(
    comparison: Relational, rule: InputRule, case: Case, slot: Slot
) -> Callable[[float], float] | None:
    """The difference of the sides as a fast function of one slot, if they are plain arithmetic."""
    left, right = estimate_of(comparison.lhs), estimate_of(comparison.rhs)
    values = {other.variable: other.get(case) for other in rule.slots}
    are_numbers = all(isinstance(value, int | float) for value in values.values())
    if left is None or right is None or not are_numbers:
        return None
    inputs = {
        variable: value * units.scale(variable.unit) + units.offset(variable.unit)
        for variable, value in values.items()
    }
    scale, offset = units.scale(slot.variable.unit), units.offset(slot.variable.unit)

    def difference(number: float) -> float:
        inputs[slot.variable] = number * scale + offset
        try:
            return left(inputs) - right(inputs)
        except (ArithmeticError, ValueError):
            return math.nan

    return difference


def _roots_along(slot: Slot, case: Case, difference: Callable[[float], float]) -> list[float]:
    if not slot.is_length:
        return list(find_roots(difference, _search_grid(case, slot)))
    # A sum over the longest list takes seconds, so it is tried only if a short one has no boundary.
    roots = list(find_roots(difference, [0, _SHORT_LIST]))
    if any(root > 0 for root in roots):
        return roots
    return list(find_roots(difference, [0, _LONGEST_LIST]))


def _search_grid(case: Case, slot: Slot) -> list[float]:
    """The values of a number between which boundaries are sought."""
    value = slot.get(case)
    size = abs(value) if value else 1
    positive = [size * 10.0**power for power in _DECADES]
    return sorted({0, *positive, *(-point for point in positive)})
