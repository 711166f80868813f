"""What the spec's constraints say of a case, and where along one input they change their mind."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import sympy
from mpmath import mp, mpf

from ..model.core import Variable, name_of, variables_in
from ..model.forms.definition import Definition
from ..model.items import Constraint, Input
from ..model.nodes import Option, Unit
from ..plan.graph import Graph
from ..runtime.inputs.units import parse
from ..traversal import post_order
from .arithmetic import EITHER, FALSE, ROUNDING, TRUE, Near
from .exact import Positions, Scope, in_si

Case = dict[str, Any]
"""Arguments of `solve`, in the SRS's units."""
_DECADES = (-9, -1, 0, 1, 3, 30)
_LONGEST = 1_000_000
_FOUND: dict[Any, set[float]] = {}


class Absent(Exception):
    """An optional input was left out."""


class Slot(NamedTuple):
    """One number or option in a case: an input, a field of one, or the length of a list."""

    variable: Any
    entry: int | None = None

    @property
    def is_length(self) -> bool:
        return self.variable.item.defines[0] is not self.variable

    def get(self, case: Case) -> Any:
        item, owner = self.variable.item, self.variable.owner
        if self.is_length:
            return len(Slot(owner).get(case) or ())
        record: Any = Slot(owner).get(case) if owner else case
        record = record if self.entry is None else record[self.entry]
        found = record.get(item.key) if isinstance(record, dict) else None
        if found is None and item.default_from:
            return Slot(item.default_from, self.entry).get(case)
        return item.default if found is None and record is not None else found

    def put(self, case: Case, value: Any) -> Case:
        key, owner = self.variable.item.key, self.variable.owner
        if not owner:
            return case | {key: value}
        whole = Slot(owner).get(case)
        if self.is_length:
            return case | {owner.name: (whole or [{}])[:1] * value}
        if self.entry is None:
            return case | {owner.name: (whole or {}) | {key: value}}
        entries = enumerate(whole)
        return case | {owner.name: [e | {key: value} if n == self.entry else e for n, e in entries]}


def slots_of(variable: Variable, case: Case) -> list[Slot]:
    if variable.owner and variable.spans:
        entries = Slot(variable.owner).get(case) or ()
        return [Slot(variable, entry) for entry in range(len(entries))]
    return [Slot(variable)]


def typed(case: Case, variable: Variable) -> Any:
    """An input as a `Scope` holds it, or `None` for any other variable."""
    item = variable.item
    if not isinstance(item, Input):
        return None

    def read(slot: Slot) -> Any:
        if (value := slot.get(case)) is None:
            raise Absent
        if variable.kind == "choice":
            return item.aliases.get(value, value)
        unit = variable.unit
        return in_si(parse(value, unit) if isinstance(value, str) else value, unit)

    found = [read(slot) for slot in slots_of(variable, case)]
    return {(n,): each for n, each in enumerate(found, start=1)} if variable.spans else found[0]


class _AsTyped(Scope):
    """A limit that is met to the last digit is met exactly, as a user who types it expects."""

    def compare(self, node: Any, lesser: Near, greater: Near) -> Near:
        fresh = all(side.error <= 5 * ROUNDING * side.size for side in (lesser, greater))
        if fresh and float(lesser.value) == float(greater.value) and _is_direct(node):
            return TRUE if "=" in node.rel_op else FALSE
        return super().compare(node, lesser, greater)


@cache
def _is_direct(relation: Any) -> bool:
    """Whether each side is one value, with no arithmetic to round."""
    units = dict.fromkeys(relation.atoms(Unit), sympy.S.One)
    sides = (side.xreplace(units).replace(sympy.Abs, lambda x: x) for side in relation.args)
    return all(side.is_number or name_of(side) is not None for side in sides)


class Rule(NamedTuple):
    """A constraint on the input, for one entry if it is about a list."""

    graph: Graph
    item: Constraint
    condition: Any
    at: Positions
    slots: list[Slot]
    """What it depends on."""

    def truth(self, case: Case, scope: Scope | None = None) -> Near:
        try:
            scope = scope or _AsTyped(self.graph, partial(typed, case))
            found = scope.evaluate(self.condition, self.at)
        except Absent:
            return TRUE
        return found if isinstance(found, Near) else EITHER

    def boundaries(self, case: Case, slot: Slot) -> set[float]:
        """The values of one number at which a comparison in the rule is a tie."""
        key = self.condition, slot, *(repr(each.get(case)) for each in self.slots if each != slot)
        if key not in _FOUND:
            found = list(self._ties(case, slot))
            _FOUND[key] = set(map(round, found) if slot.variable.kind == "count" else found)
        return _FOUND[key]

    def _ties(self, case: Case, slot: Slot) -> Iterator[float]:
        size = abs(slot.get(case) or 1)
        rungs = {0, *(way * size * 10.0**power for power in _DECADES for way in (-1, 1))}

        @cache
        def scope(number: float) -> Scope:
            changed = slot.put(case, round(number) if slot.is_length else number)
            return Scope(self.graph, partial(typed, changed))

        def margin(relation: Any, number: float) -> Any:
            left, right = (scope(number).evaluate(side, self.at) for side in relation.args)
            known = all(isinstance(side, Near) and side.error < math.inf for side in (left, right))
            return left.value - right.value if known else mp.nan

        ladder = [0.0, _LONGEST] if slot.is_length else sorted(rungs)
        for relation in relations(self.condition):
            with suppress(Absent):
                yield from _roots(partial(margin, relation), ladder)


@cache
def relations(expression: Any) -> list[Any]:
    """The comparisons of numbers in an expression."""
    found = expression.atoms(sympy.core.relational.Relational)
    return sorted((r for r in found if Option not in map(type, r.args)), key=str)


def _roots(function: Callable[[float], Any], rungs: list[float]) -> Iterator[float]:
    """A root between each pair of rungs that has one, by the Illinois rule."""
    heights = [(mpf(repr(float(rung))), function(rung)) for rung in rungs]
    yield from (float(rung) for rung, height in heights if height == 0)
    for (a, at_a), (b, at_b) in pairwise(heights):
        if at_a * at_b < 0:
            for _ in range(60):
                c = mpf(repr(float((a * at_b - b * at_a) / (at_b - at_a))))
                if c in (a, b) or not mp.isfinite(c) or not (at_c := function(float(c))):
                    break
                a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
                b, at_b = c, at_c
            yield from [float(f"{float(c):.15g}")] if mp.isfinite(c) else []


@cache
def stated(graph: Graph, on_input: bool) -> list[tuple[Constraint, Any]]:
    """The constraints whose breach is bad input, or else those that limit the model."""
    every = ((item, rule) for item in graph.spec.of(Constraint) for rule in item.expressions())
    return [each for each in every if graph.is_on_input(*each) == on_input]


@cache
def inputs_behind(expression: Any) -> list[Variable]:
    def parts(variable: Variable) -> list[Variable]:
        defined = isinstance(variable.item, Definition)
        return variables_in(*variable.item.expressions()) if defined else []

    found = post_order(variables_in(expression), parts)
    return [each for each in found if isinstance(each.item, Input) and each.kind != "index"]


def rules_for(graph: Graph, case: Case) -> list[Rule]:
    scope, found = Scope(graph, partial(typed, case)), []
    for item, condition in stated(graph, True):
        slots = [slot for each in inputs_behind(condition) for slot in slots_of(each, case)]
        for at in scope.instances(condition):
            own = [
                slot
                for slot in slots
                if slot.entry is None
                or at.get(slot.variable.owner.index, slot.entry + 1) == slot.entry + 1
            ]
            found.append(Rule(graph, item, condition, at, own))
    return found


def truths(rules: list[Rule], case: Case) -> list[Near]:
    scope = _AsTyped(rules[0].graph, partial(typed, case)) if rules else None
    return [rule.truth(case, scope) for rule in rules]


def keeps(rules: list[Rule], case: Case) -> bool:
    """Whether a case keeps the rules beyond doubt."""
    return all(truth == TRUE for truth in truths(rules, case))
