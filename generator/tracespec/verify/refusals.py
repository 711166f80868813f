"""Try inputs on each boundary of each constraint, and just to either side of it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy

from ..model.core import Item
from ..notation.text import text
from ..runtime.errors import InputError, ValidityError
from ..runtime.inputs.cases import read_cases
from .arithmetic import FALSE, TRUE
from .functions import BESIDE
from .observed import refusal
from .rules import Case, Rule, Slot, keeps, rules_for, truths
from .trials import Failure, Subject, blaming


def check_refusals(subject: Subject, bases: list[Case]) -> tuple[int, set[Item]]:
    """How many inputs were tried, and the constraints that some of them broke."""
    count, broken = 0, set[Item]()
    for base in bases:
        rules = rules_for(subject.graph, base)
        for rule in rules:
            if any(place > 1 for place in rule.at.values()) and base is not bases[-1]:
                continue
            for slot, moved in _probes(rule, base, lengths=base is bases[0]):
                case = _isolated(rules, rule, slot, moved)
                with blaming(rule.item, case):
                    if (truth := rule.truth(case)) == FALSE:
                        broken.add(rule.item)
                        _must_refuse(subject, rule.item, f"needs {text(rule.condition)}", case)
                    elif truth == TRUE and not slot.is_length and keeps(rules, case):
                        _must_accept(subject, case)
                count += 1
    for item in subject.graph.spec.inputs:
        for what, value in _never_valid(item, bases[0]):
            with blaming(item, None if item.limit else bases[0] | {item.key: value}):
                _must_refuse(subject, item, what, bases[0] | {item.key: value})
            count += 1
    return count, broken


def _probes(rule: Rule, base: Case, lengths: bool) -> Iterator[tuple[Slot, Case]]:
    """Cases that differ in one value. To break an `Or`, each stays where it broke its part."""
    for slot in (slot for slot in rule.slots if lengths or not slot.is_length):
        cases = [slot.put(base, value) for value in _values(rule, base, slot)]
        yield from ((slot, case) for case in cases)
        if isinstance(rule.condition, sympy.Or):
            parts = [rule._replace(condition=part) for part in rule.condition.args]
            base = min([base, *cases], key=lambda case: truths(parts, case).count(TRUE))


def _values(rule: Rule, case: Case, slot: Slot) -> list[Any]:
    if slot.variable.kind == "choice":
        return list(slot.variable.item.options)
    if slot.is_length:
        return [int(edge) + 1 for edge in rule.boundaries(case, slot)]
    found: list[float] = [0]
    for edge in sorted(rule.boundaries(case, slot)):
        whole = slot.variable.kind == "count"
        steps = [1] if whole else [share * (abs(edge) or 1) for share in (BESIDE, 0.5)]
        found += [edge, *(edge + way * step for step in steps for way in (-1, 1))]
    return list(dict.fromkeys(found))


def _isolated(rules: list[Rule], rule: Rule, slot: Slot, case: Case) -> Case:
    """Move other inputs to keep the other rules, which would hide a fault in this one."""
    shared = [other for other in rules if other is not rule and slot in other.slots]
    if slot.is_length or not keeps([other for other in shared if other.slots == [slot]], case):
        return case
    for other in (other for other in shared if other.truth(case) == FALSE):
        free = (s for s in other.slots if s not in rule.slots and s.variable.kind == "number")
        moves = (
            each.put(case, edge * (1 + way * BESIDE))
            for each in free
            for edge in sorted(other.boundaries(case, each))
            for way in (0, -1, 1)
        )
        case = next((moved for moved in moves if other.truth(moved) == TRUE), case)
    return case


def _never_valid(item: Any, base: Case) -> Iterator[tuple[str, Any]]:
    if item.required:
        yield "is required", None
    if item.options:
        other = "?" if isinstance(item.options[0], str) else 2 * max(map(abs, item.options)) + 1
        yield from ((f"has no option {each}", each) for each in (other, *item.refuses))
    if item.limit and isinstance(base.get(item.key), list):
        yield f"has at most {item.limit} entries", base[item.key][:1] * (item.limit + 1) or "?"


def _must_refuse(subject: Subject, item: Item, what: str, case: Case) -> None:
    try:
        subject.package.solve(**case)
    except InputError:
        return
    except ValidityError:
        pass
    raise Failure(item, f"{what}, but the code accepts these inputs.")


def _must_accept(subject: Subject, case: Case) -> None:
    """The inputs are only read: at the far end of a range, to solve may take long."""
    try:
        read_cases(subject.program, case)
    except InputError as error:
        if failure := refusal(subject, error):
            raise failure from None
