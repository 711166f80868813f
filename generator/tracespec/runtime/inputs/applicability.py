"""Tell which conditional inputs do not apply to a single case, even if it has faults.

A form hides those. An input that is missing or unreadable counts as absent.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..errors import Fault
from ..numerics.values import SiValues, call
from ..schema import Condition, Input, Program
from .conversion import in_si
from .dependent import default_of, settle_trials, sources_of
from .fields import Record, read_inputs
from .gaps import gaps_of
from .implied import apply_implied_options


class Place(NamedTuple):
    """An input, or a field such as `loads.x` in one entry of its list."""

    subject: str
    entry: int = 0

    @classmethod
    def of_fault(cls, fault: Fault) -> Place:
        return cls(fault.subject, fault._entry or 0)


def inapplicable(program: Program, given: Mapping[str, object]) -> set[Place]:
    """Return the conditional inputs and fields whose condition does not hold."""
    if not program.dependent_inputs and not program.lists_with_conditions:
        return set()
    faults: list[Fault] = []  # `solve` reports them
    values = read_inputs(program, given, faults, notes=[])
    apply_implied_options(program, given, values, faults, notes=[])

    places: set[Place] = set()
    for spec in program.lists_with_conditions:
        entries = values.get(spec.name)
        if isinstance(entries, list):
            places.update(_inapplicable_fields(spec, entries))

    deciding = {
        name for spec in program.dependent_inputs for name in (spec.name, *sources_of(spec))
    }
    si = {spec.name: _in_si(spec, values) for spec in program.inputs if spec.name in deciding}
    settled, _ = settle_trials(program.dependent_inputs, si)
    for spec in program.dependent_inputs:
        if spec.only_if and not _holds(spec.only_if, settled):
            places.add(Place(spec.name))
    return places


def _in_si(spec: Input, values: Record) -> object:
    """An input as a condition takes it. One that could not be read has a gap, or no entries."""
    value = values.get(spec.name)
    if value is None:
        value = [] if spec.kind == "records" else gaps_of(spec)
    return in_si(spec, value)


def _holds(condition: Condition, si: SiValues) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.all(call(condition.holds, si)))


def _inapplicable_fields(spec: Input, entries: list[Record]) -> Iterator[Place]:
    """Go through the fields in order, since the condition of one may test an earlier one."""
    for field in spec.fields:
        if field.only_if is None:
            continue
        with np.errstate(all="ignore"):
            holds = call(field.only_if.holds, {spec.name: in_si(spec, entries)})
        for index, applies in enumerate(np.ravel(holds).tolist()):
            entry = entries[index]
            if not applies:
                entry[field.name] = None
                yield Place(f"{spec.name}.{field.name}", index)
            elif entry.get(field.name) is None:
                entry[field.name] = default_of(field, {field.default_from: None, **entry})
