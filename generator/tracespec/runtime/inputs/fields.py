"""Read each input by its kind: a number, a count, a choice, text, points, or records.

A value that is read is still in the SRS's unit. A reader adds to `faults` and goes on where it can,
and raises `ValueError` where the whole value is wrong. The text of that error continues a sentence
such as "a = '3 kg' ".
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ..errors import Fault, coded_fault
from ..numerics.arrays import FloatArray
from ..numerics.values import Choice
from ..schema import Input, Program
from .point_tables import is_table, points_of_table
from .scalars import InputNote, read_choices, read_numbers
from .wording import american, missing, quoted, spelling_hint

Record: TypeAlias = "dict[str, ReadValue]"
"""Inputs, or the fields of one, by name. Those that could not be read at all are left out."""
ReadValue: TypeAlias = "np.float64 | FloatArray | int | str | Choice | Record | list[Record] | None"

_LONGEST_TEXT = 1000
"""The most characters in a value of the kind `text`."""
_UNPRINTABLE = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
"""What some file of results could not hold, or a terminal would obey. Tabs and line ends pass."""

_ONE_VALUE = "must be one value, not a list."
_A_PAIR = "a pair of numbers, [a, b]"
_A_LIST_OF_POINTS = "a list of points, [[x, y], ...]"


def read_fields(
    specs: Sequence[Input],
    given: Mapping[str, object],
    faults: list[Fault],
    allow_arrays: bool = False,
    notes: list[InputNote] | None = None,
) -> Record:
    """Read a program's inputs, or a record's fields. One that is left out takes its default.

    With `allow_arrays`, a number or a choice may have a value for each of many cases. `notes`
    gains what a result should say of how the values were read.
    """
    notes = [] if notes is None else notes
    record: Record = {}
    for spec in specs:
        value = given.get(spec.name)
        if value is None and spec.required:
            faults.append(coded_fault("missing", missing(spec), spec.name))
            continue
        if value is None and spec.only_if is not None:
            record[spec.name] = None  # `dependent.py` gives it its default, where it applies
            continue
        if value is None and spec.default_from in record:
            record[spec.name] = record[spec.default_from]  # whose faults have been reported
            continue
        if value is None:
            value = spec.default
        try:
            record[spec.name] = _read_value(spec, value, faults, notes, allow_arrays)
        except ValueError as error:
            text = f"{spec.name} = {quoted(value)} {error}"
            faults.append(coded_fault("unreadable", text, spec.name))
    return record


def read_inputs(
    program: Program, given: Mapping[str, object], faults: list[Fault], notes: list[InputNote]
) -> Record:
    """Read a program's inputs. One that depends on others has a gap where it is left out."""
    if not program.dependent_inputs:
        return read_fields(program.inputs, given, faults, program.broadcasts, notes)
    from .gaps import read_with_gaps

    values: Record = {}
    for spec in program.inputs:
        if not spec.is_dependent:
            values |= read_fields([spec], given, faults, program.broadcasts, notes)
            continue
        value = read_with_gaps(spec, given.get(spec.name), faults, notes)
        if program.broadcasts or not shape_of(value):
            values[spec.name] = value
        else:
            text = f"{spec.name} = {quoted(given[spec.name])} {_ONE_VALUE}"
            faults.append(coded_fault("unreadable", text, spec.name))
    return values


def as_spelt_in(spec: Input, key: str) -> str:
    """A key of a record, spelt as its field is: `center` becomes `centre`, or the reverse."""
    by_american = {american(field.name): field.name for field in spec.fields}
    return re.sub(r"^\w+", lambda word: by_american.get(american(word[0]), word[0]), key)


def shape_of(value: ReadValue) -> tuple[int, ...]:
    """The shape of an array of numbers or of options. Empty for anything else."""
    if isinstance(value, Choice):
        return getattr(value.codes, "shape", ())
    return getattr(value, "shape", ())


def _read_value(
    spec: Input, value: object, faults: list[Fault], notes: list[InputNote], allow_arrays: bool
) -> ReadValue:
    if value is None:
        return None
    if spec.kind == "records":
        return _read_records(spec, value, faults, notes)
    if spec.kind == "record" or (spec.fields and isinstance(value, Mapping)):
        return _read_record(spec, value, None, faults, notes)
    if spec.kind == "pair":
        return _read_pair(spec, value, faults, notes)
    if spec.kind == "points":
        return _read_points(spec, value, faults, notes)
    if spec.kind == "text":
        return _read_text(value)
    if spec.kind == "count":
        return _read_count(spec, value, faults)
    one_or_many: ReadValue
    if spec.kind == "choice":
        one_or_many = read_choices(spec, value, faults)
    else:
        one_or_many = read_numbers(spec, value, faults, notes)
    if not allow_arrays and shape_of(one_or_many):
        raise ValueError(_ONE_VALUE)
    return one_or_many


def _read_text(value: object) -> str:
    if isinstance(value, list | tuple | np.ndarray):
        raise ValueError(_ONE_VALUE)
    if not isinstance(value, str):
        raise ValueError("is not text. Put it in quotes.")
    if len(value) > _LONGEST_TEXT:
        raise ValueError(f"has {len(value):,} characters. The most allowed is {_LONGEST_TEXT:,}.")
    unprintable = re.search(_UNPRINTABLE, value)
    if unprintable:
        raise ValueError(f"has the unprintable character U+{ord(unprintable[0]):04X}. Remove it.")
    return str(value)  # numpy has a subclass of its own


def _read_count(spec: Input, value: object, faults: list[Fault]) -> int | None:
    """A whole number, or None if the value is no number, which `faults` then says."""
    number = read_numbers(spec, value, faults, notes=[])
    if shape_of(number):
        raise ValueError(_ONE_VALUE)
    if math.isnan(number):
        return None
    if not float(number).is_integer():
        raise ValueError("is not a whole number.")
    return int(number)


def _read_pair(
    spec: Input, value: object, faults: list[Fault], notes: list[InputNote]
) -> np.float64 | FloatArray:
    if not _has_two_entries(value):
        raise ValueError(f"is not {_A_PAIR}.")
    return _read_coordinates(spec, value, faults, notes, axes=1, expected=_A_PAIR)


def _read_points(
    spec: Input, value: object, faults: list[Fault], notes: list[InputNote]
) -> np.float64 | FloatArray:
    if is_table(value):
        value = points_of_table(value, spec.unit)
    for number, point in enumerate(_entries(spec, value, _A_LIST_OF_POINTS), start=1):
        if not _has_two_entries(point):
            raise ValueError(f"is not {_A_LIST_OF_POINTS}: see vertex {number}.")
    return _read_coordinates(spec, value, faults, notes, axes=2, expected=_A_LIST_OF_POINTS)


def _has_two_entries(value: Any) -> bool:
    if isinstance(value, str | Mapping):
        return False
    try:
        return len(value) == 2
    except TypeError:  # a single pint quantity has `__len__`, but no length
        return False


def _read_coordinates(
    spec: Input,
    value: object,
    faults: list[Fault],
    notes: list[InputNote],
    axes: int,
    expected: str,
) -> np.float64 | FloatArray:
    """The numbers of a pair or of a list of points, which should make an array of so many axes."""
    cell_faults: list[Fault] = []
    cell_notes: list[InputNote] = []
    coordinates = read_numbers(spec, value, cell_faults, cell_notes)
    notes += [InputNote(note.text, spec.name) for note in cell_notes]
    for fault in cell_faults:
        text = fault.text
        if len(fault.position) == 2:  # the vertex, and then x or y
            text = f"vertex {fault.position[0] + 1} of {text}"
        faults.append(coded_fault("unreadable", text, spec.name))
    if not cell_faults and np.ndim(coordinates) != axes:
        raise ValueError(f"is not {expected}.")
    return coordinates


def _read_record(
    spec: Input, value: object, entry: int | None, faults: list[Fault], notes: list[InputNote]
) -> Record:
    """One record. `entry` is its index, if it is in a list."""
    place = spec.name if entry is None else f"{spec.name}, entry {entry + 1}"
    names = [field.name for field in spec.fields]
    its_fields = f" Its fields are {', '.join(names)}."
    if not isinstance(value, Mapping):
        text = f"{place}: {quoted(value)} is not a record.{its_fields}"
        faults.append(coded_fault("unreadable", text, spec.name))
        return {}
    field_faults = []
    fields = {}
    for key, field_value in value.items():
        name = key if key in names else as_spelt_in(spec, str(key))
        if name not in names:
            text = f"{key} is not a field.{spelling_hint(name, names)}{its_fields}"
            field_faults.append(coded_fault("unknown_name", text, name))
        elif name in fields:
            text = f"{name} is given twice, in two spellings. Remove one."
            field_faults.append(coded_fault("unknown_name", text, name))
        fields[name] = field_value
    field_notes: list[InputNote] = []
    record = read_fields(spec.fields, fields, field_faults, notes=field_notes)
    notes += [InputNote(f"{place}: " + note.text, spec.name) for note in field_notes]
    for fault in field_faults:
        text, subject = f"{place}: " + fault.text, f"{spec.name}.{fault.subject}"
        faults.append(coded_fault(fault.code, text, spec.name, subject=subject, entry=entry))
    return record


def _read_records(
    spec: Input, value: Any, faults: list[Fault], notes: list[InputNote]
) -> list[Record]:
    if is_table(value):
        value = value.to_dict("records")
    names = ", ".join(field.name for field in spec.fields)
    entries = _entries(spec, value, f"a list of records, each with {names}")
    if spec.required and len(entries) == 0:
        raise ValueError("is empty. Give at least one entry.")
    return [_read_record(spec, entry, index, faults, notes) for index, entry in enumerate(entries)]


def _entries(spec: Input, value: Any, expected: str) -> Sequence[object]:
    """The value itself, once it is known to be a list or an array that is not too long."""
    is_list = isinstance(value, list | tuple) or np.ndim(getattr(value, "magnitude", value)) > 0
    if not is_list:
        raise ValueError(f"is not {expected}.")
    if spec.limit is not None and len(value) > spec.limit:
        raise ValueError(f"has {len(value):,} entries. The most allowed is {spec.limit:,}.")
    return value
