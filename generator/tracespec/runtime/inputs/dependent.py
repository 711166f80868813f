"""Settle the inputs that depend on others: conditional ones, and those whose default is another.

Each is read with a gap wherever a case leaves it out. Here, one input after another, a gap takes
the default, and the input becomes absent wherever its condition does not hold.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple, cast

import numpy as np

from ..errors import Fault, FaultCode, coded_fault
from ..numerics.arrays import Mask, anywhere, either, everywhere, sparse
from ..numerics.values import SiValues, call, parameters
from ..schema import Input, Program
from .conversion import in_si
from .fields import Record
from .gaps import PerCase, gaps_of, merged, read_with_gaps, where_gaps
from .wording import missing, not_applicable


class Settled(NamedTuple):
    """What became of a dependent input."""

    value: PerCase
    applies: Mask
    is_missing: Mask
    """Where it applies and is required, but was left out."""


def sources_of(spec: Input) -> tuple[str, ...]:
    """The inputs that a dependent input depends on."""
    tested = parameters(spec.only_if.holds) if spec.only_if else ()
    return (*tested, spec.default_from) if spec.default_from else tested


def dependants_of(program: Program, names: Collection[str]) -> list[Input]:
    """The inputs that depend on these, directly or through others, in order."""
    dependants: list[Input] = []
    sources = set(names)
    for spec in program.dependent_inputs:
        if not sources.isdisjoint(sources_of(spec)):
            dependants.append(spec)
            sources.add(spec.name)
    return dependants


def settle_inputs(
    program: Program, values: Record, shape: tuple[int, ...], faults: list[Fault]
) -> Record:
    """The inputs that a user gave, in the SRS's units, with the dependent ones settled.

    One that depends on an input which the program lacks, as that of `find` does, keeps its gaps.
    """
    values = dict(values)
    for spec in program.lists_with_conditions:
        entries = values.get(spec.name)
        if isinstance(entries, list):
            _settle_fields(spec, entries, faults)
    in_doubt = _where_unreadable(program, values, shape, faults)
    for spec in program.dependent_inputs:
        sources = sources_of(spec)
        if any(name not in in_doubt for name in sources):
            del in_doubt[spec.name]
            continue
        for name in sources:
            in_doubt[spec.name] = either(in_doubt[spec.name], in_doubt[name])
        if everywhere(in_doubt[spec.name]) and np.size(in_doubt[spec.name]):
            values.pop(spec.name, None)
            continue

        given = cast(PerCase, values[spec.name])
        si = {other.name: in_si(other, values[other.name]) for other in _named(program, sources)}
        settled = _settled(spec, given, default_of(spec, values), si)
        is_sure = np.logical_not(in_doubt[spec.name])
        values[spec.name] = merged(is_sure, settled.value, gaps_of(spec))
        is_unused = _is_unused(given, either(settled.applies, in_doubt[spec.name]))
        faults += _faults(spec, "missing", settled.is_missing & is_sure, shape)
        faults += _faults(spec, "not_applicable", is_unused, shape)
        in_doubt[spec.name] = either(in_doubt[spec.name], settled.is_missing)
    return values


def settle_trials(
    specs: Iterable[Input], inputs: SiValues
) -> tuple[dict[str, Any], dict[str, Mask]]:
    """Settle these inputs anew, in SI, in cases whose values the user did not type.

    Returns all the inputs, and for each of these where it is missing.
    """
    si = dict(inputs)
    is_missing = {}
    for spec in specs:
        default = si[spec.default_from] if spec.default_from else in_si(spec, default_of(spec, {}))
        settled = _settled(spec, si[spec.name], cast(PerCase, default), si)
        si[spec.name], is_missing[spec.name] = settled.value, settled.is_missing
    return si, is_missing


def _settle_fields(spec: Input, entries: list[Record], faults: list[Fault]) -> None:
    """Give each entry of a list its conditional fields where they apply, and none elsewhere."""
    if any(fault.name == spec.name for fault in faults):
        return  # a field that decides may be unreadable
    lacking: set[int] = set()
    for field in spec.fields:
        if field.only_if is None:
            continue
        holds = call(field.only_if.holds, {spec.name: in_si(spec, entries)})
        for row, applies in enumerate(np.ravel(holds).tolist()):
            entry = entries[row]
            is_given = entry.get(field.name) is not None
            if row in lacking or applies == is_given:
                continue
            if is_given:
                faults.append(_field_fault(spec, row, field, "not_applicable"))
                entry[field.name] = None
            elif field.only_if.required:
                faults.append(_field_fault(spec, row, field, "missing"))
                lacking.add(row)
            elif field.default_from or field.default is not None:
                entry[field.name] = default_of(field, entry)


def _named(program: Program, names: Collection[str]) -> list[Input]:
    return [spec for spec in program.inputs if spec.name in names]


def default_of(spec: Input, others: Mapping[str, object]) -> PerCase:
    """The value of a dependent input or field that is left out. `others` are those beside it."""
    if spec.default_from:
        return cast(PerCase, others[spec.default_from])
    return read_with_gaps(spec, spec.default, faults=[], notes=[])


def _settled(spec: Input, given: PerCase, default: PerCase, si: SiValues) -> Settled:
    """`si` has the inputs that its condition tests."""
    is_left_out = where_gaps(given)
    if spec.only_if is None:
        return Settled(merged(is_left_out, default, given), applies=np.True_, is_missing=np.False_)
    with np.errstate(all="ignore"):
        applies = call(spec.only_if.holds, si)
    is_lacking = applies & is_left_out
    is_missing = sparse(is_lacking) if spec.only_if.required else False
    if not anywhere(applies):
        return Settled(gaps_of(spec), applies, is_missing)
    # An array that has gaps just where it does not apply is not copied by either of these.
    value = merged(applies | is_left_out, given, gaps_of(spec))
    if not spec.only_if.required:
        value = merged(is_lacking, default, value)
    return Settled(value, applies, is_missing)


def _where_unreadable(
    program: Program, values: Record, shape: tuple[int, ...], faults: list[Fault]
) -> dict[str, Mask]:
    """For each input, the cases in which it has no value, for a reason that `faults` gives."""
    unreadable: dict[str, Any] = {
        spec.name: values.get(spec.name) is None for spec in program.inputs
    }
    for fault in faults:
        if fault.name not in unreadable:
            continue
        if np.shape(unreadable[fault.name]) != shape or not shape:
            unreadable[fault.name] = np.full(shape, unreadable[fault.name])
        unreadable[fault.name][fault.position] = True
    return unreadable


def _is_unused(given: PerCase, applies: Mask) -> Mask:
    """Where a value was given that no case uses. One value may be for many cases."""
    is_given = np.logical_not(where_gaps(given))
    if not np.ndim(applies) and not np.ndim(is_given):
        return is_given & np.logical_not(applies)
    is_used = np.broadcast_to(applies, np.broadcast_shapes(np.shape(applies), np.shape(is_given)))
    if not is_used.size:
        return np.False_
    padded = (1,) * (is_used.ndim - np.ndim(is_given)) + np.shape(is_given)
    shared_axes = tuple(axis for axis, length in enumerate(padded) if length == 1)
    if shared_axes:
        is_used = np.asarray(is_used.any(axis=shared_axes))
    return is_given & ~np.reshape(is_used, np.shape(is_given))


def _faults(spec: Input, code: FaultCode, where: Mask, shape: tuple[int, ...]) -> list[Fault]:
    """One fault if the mask is one truth value, and else one for each case in which it is true."""
    if not anywhere(where):
        return []
    text = missing(spec) if code == "missing" else not_applicable(spec)
    if not np.ndim(where):
        return [coded_fault(code, text, spec.name)]
    positions = np.argwhere(np.broadcast_to(where, shape)).tolist()
    return [coded_fault(code, text, spec.name, tuple(position)) for position in positions]


def _field_fault(spec: Input, row: int, field: Input, code: FaultCode) -> Fault:
    text = missing(field) if code == "missing" else not_applicable(field)
    place = f"{spec.name}, entry {row + 1}: "
    subject = f"{spec.name}.{field.name}"
    return coded_fault(code, place + text, spec.name, subject=subject, entry=row)
