"""Valid inputs, drawn from the constraints. They reach the boundaries and shrink to typical."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from hypothesis import strategies as st

from ..model.items import Input
from ..plan.graph import Graph
from .arithmetic import TRUE
from .rules import Case, Rule, Slot, keeps, rules_for, slots_of, truths

Draw = Callable[[Any], Any]
Range = tuple[float, float]
_SHARE = st.sampled_from([way * step / 500 for step in range(501) for way in (1, -1)][1:])
_WAY = st.sampled_from(["typical", "zero", "low", "high", *["near", "near", "far", "negative"] * 3])
_END = st.sampled_from(["low", "high"])
_DECADES = {"near": 0.5, "negative": 1, "far": 3}
_MOST_ENTRIES, _MOST_REPAIRS = 4, 12


class Discard(Exception):
    """This example shows nothing, so it does not count."""


class Sampler:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.spec = graph, graph.spec
        lists = (item for item in self.spec.inputs if item.defines[0].kind == "records")
        filled = {item.key: entries for item in lists if (entries := _entries(item))}
        self.full = self.spec.typical | filled
        """The typical case, with an entry in each list."""

    def __call__(self, draw: Draw) -> Case:
        if self.spec.sampler:
            case = {str(key): value for key, value in self.spec.sampler(draw).items()}
        else:
            case = self._mended(draw, self._free(draw))
        if not keeps(rules_for(self.graph, case), case):
            raise Discard
        return case

    def _free(self, draw: Draw) -> Case:
        """A case in which each value keeps the rules that are about it alone."""
        case = self.spec.typical
        for item in self.spec.inputs:
            if item.defines[0].kind == "records" and (entries := self.full.get(item.key)):
                count = draw(st.integers(int(item.required), min(_MOST_ENTRIES, item.limit or 9)))
                case[item.key] = (entries * count)[:count]
        rules = rules_for(self.graph, case)
        for variable in (item.defines[0] for item in self.spec.of(Input)):
            for slot in slots_of(variable, case):
                if variable.kind in ("number", "count", "choice") and slot.get(case) is not None:
                    own = [rule for rule in rules if rule.slots == [slot]]
                    case = self._redrawn(draw, own, case, slot, _ranges(own, case, slot), _WAY)
        return case

    def _mended(self, draw: Draw, case: Case) -> Case:
        """Draw values again until the rules between them hold. At times, go to a rule's edge."""
        rules = rules_for(self.graph, case)
        joint = [rule for rule in rules if len(rule.slots) > 1]
        to_edge = [draw(st.sampled_from(joint))] if joint and draw(_SHARE) < -0.4 else []
        for _ in range(_MOST_REPAIRS):
            broken = [r for r, kept in zip(joint, truths(joint, case), strict=True) if kept != TRUE]
            if not (broken or to_edge):
                break
            movable = [s for s in (broken[0] if broken else to_edge.pop()).slots if not s.is_length]
            if not movable:
                break
            slot = draw(st.sampled_from(movable))
            if not broken and draw(st.booleans()):  # the others may keep an edge out of reach
                for other in (each for each in movable if each != slot):
                    case = other.put(case, self._typical(other))
            own = [rule for rule in rules if slot in rule.slots]
            if ranges := _ranges(own, case, slot):
                case = self._redrawn(draw, own, case, slot, ranges, _WAY if broken else _END)
            else:
                case = slot.put(case, self._typical(slot))
        return case

    def _typical(self, slot: Slot) -> Any:
        return Slot(slot.variable, None if slot.entry is None else 0).get(self.full)

    def _redrawn(
        self, draw: Draw, rules: list[Rule], case: Case, slot: Slot, ranges: list[Any], ways: Any
    ) -> Case:
        if not ranges:
            return case
        variable, typical = slot.variable, self._typical(slot)
        if variable.kind == "choice":
            value = draw(st.sampled_from(sorted(ranges, key=lambda option: option != typical)))
            return case if value == slot.get(case) else slot.put(case, value)
        low, high = draw(st.sampled_from(ranges))
        alike = (item for item in self.spec.of(Input) if item.defines[0].unit == variable.unit)
        sizes = [abs(item.typical) for item in alike if isinstance(item.typical, int | float)]
        size = abs(typical or max(sizes, default=0) or 1)
        way, share = draw(ways), draw(_SHARE)
        if variable.kind == "count":  # a great count is only slow
            high, way = min(high, max(low, 2 * size + 10)), "near" if way == "far" else way
        value = _number(way, share, (low, high), typical or 0, size)
        inward = 1 if value == low else -1
        step = 1 if variable.kind == "count" else 1e-9 * (abs(value) or size)
        value = round(value) if variable.kind == "count" else value
        if value in (low, high) and not keeps(rules, slot.put(case, value)):
            value += inward * step
        return case if value == slot.get(case) else slot.put(case, value)


def _entries(item: Input) -> list[Case]:
    """Typical entries of a list. A number that has no typical value starts from 1."""
    entry = {field.key: field.typical for field in item.fields if field.typical is not None}
    for field in (field for field in item.fields if field.required and field.key not in entry):
        if field.defines[0].kind not in ("number", "count", "choice"):
            return list(item.typical or ())
        entry[field.key] = field.options[0] if field.options else 1
    return list(item.typical or [entry])


def _ranges(rules: list[Rule], case: Case, slot: Slot) -> list[Any]:
    """The options, or the ranges of a number, that keep the rules while all else stays."""
    if slot.variable.kind == "choice":
        return [each for each in slot.variable.item.options if keeps(rules, slot.put(case, each))]
    edges = sorted({-math.inf, math.inf}.union(*(rule.boundaries(case, slot) for rule in rules)))
    found: list[Range] = []
    for low, high in [*pairwise(edges), *((edge, edge) for edge in edges[1:-1])]:
        apart = low < high or not any(low in each for each in found)
        if apart and keeps(rules, slot.put(case, _inside((low, high), 0.5, 1))):
            found.append((low, high))
    return found


def _inside(ends: Range, share: float, size: float) -> float:
    low, high = ends
    if math.isinf(low) == math.isinf(high):
        return size if math.isinf(low) else low + share * (high - low)
    return low + share * max(size, abs(low)) if math.isinf(high) else high - max(size, abs(high))


def _number(way: str, share: float, ends: Range, typical: float, size: float) -> float:
    low, high = ends
    exact = {"typical": typical, "zero": 0, "low": low, "high": high}.get(way, math.inf)
    if math.isfinite(exact) and low <= exact <= high:
        return exact
    value = size * 10 ** (share * _DECADES.get(way, 1))
    value *= -1 if (way == "negative") != (typical < 0) else 1
    if not low < value < high:
        value = _inside(ends, abs(share), abs(value))
    short = float(f"{value:.4g}")
    return short if low < short < high else value
