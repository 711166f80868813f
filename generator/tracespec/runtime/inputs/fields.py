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
from ..schema import Input
from .scalars import read_choices, read_numbers
from .wording import missing, quoted, suggestion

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
) -> Record:
    """Read a program's inputs, or a record's fields. One that is left out takes its default.

    With `allow_arrays`, a number or a choice may have a value for each of many cases.
    """
    record: Record = {}
    for spec in specs:
        value = given.get(spec.name)
        if value is None and spec.required:
            faults.append(coded_fault("missing", missing(spec), spec.name))
            continue
        if value is None:
            # The value of the field that it defaults to, if there is one, or else its own default.
            value = record.get(spec.default_from, spec.default)
        try:
            record[spec.name] = _read_value(spec, value, faults, allow_arrays)
        except ValueError as error:
            text = f"{spec.name} = {quoted(value)} {error}"
            faults.append(coded_fault("unreadable", text, spec.name))
    return record


def shape_of(value: ReadValue) -> tuple[int, ...]:
    """The shape of an array of numbers or of options. Empty for anything else."""
    if isinstance(value, Choice):
        return getattr(value.codes, "shape", ())
    return getattr(value, "shape", ())


def _read_value(spec: Input, value: object, faults: list[Fault], allow_arrays: bool) -> ReadValue:
    if value is None:
        return None
    if spec.kind == "records":
        return _read_records(spec, value, faults)
    if spec.kind == "record" or (spec.fields and isinstance(value, Mapping)):
        return _read_record(spec, value, spec.name, faults)
    if spec.kind == "pair":
        return _read_pair(spec, value, faults)
    if spec.kind == "points":
        return _read_points(spec, value, faults)
    if spec.kind == "text":
        return _read_text(value)
    if spec.kind == "count":
        return _read_count(spec, value, faults)
    read = read_choices if spec.kind == "choice" else read_numbers
    one_or_many = read(spec, value, faults)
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
    number = read_numbers(spec, value, faults)
    if shape_of(number):
        raise ValueError(_ONE_VALUE)
    if math.isnan(number):
        return None
    if not float(number).is_integer():
        raise ValueError("is not a whole number.")
    return int(number)


def _read_pair(spec: Input, value: object, faults: list[Fault]) -> np.float64 | FloatArray:
    if not _has_two_entries(value):
        raise ValueError(f"is not {_A_PAIR}.")
    return _read_coordinates(spec, value, faults, axes=1, expected=_A_PAIR)


def _read_points(spec: Input, value: object, faults: list[Fault]) -> np.float64 | FloatArray:
    for number, point in enumerate(_entries(spec, value, _A_LIST_OF_POINTS), start=1):
        if not _has_two_entries(point):
            raise ValueError(f"is not {_A_LIST_OF_POINTS}: see vertex {number}.")
    return _read_coordinates(spec, value, faults, axes=2, expected=_A_LIST_OF_POINTS)


def _has_two_entries(value: Any) -> bool:
    if isinstance(value, str | Mapping):
        return False
    try:
        return len(value) == 2
    except TypeError:  # a single pint quantity has `__len__`, but no length
        return False


def _read_coordinates(
    spec: Input, value: object, faults: list[Fault], axes: int, expected: str
) -> np.float64 | FloatArray:
    """The numbers of a pair or of a list of points, which should make an array of so many axes."""
    cell_faults: list[Fault] = []
    coordinates = read_numbers(spec, value, cell_faults)
    for fault in cell_faults:
        text = fault.text
        if len(fault.position) == 2:  # the vertex, and then x or y
            text = f"vertex {fault.position[0] + 1} of {text}"
        faults.append(coded_fault("unreadable", text, spec.name))
    if not cell_faults and np.ndim(coordinates) != axes:
        raise ValueError(f"is not {expected}.")
    return coordinates


def _read_record(spec: Input, value: object, place: str, faults: list[Fault]) -> Record:
    """One record. `place` begins each of its faults: `loads, entry 2`."""
    names = [field.name for field in spec.fields]
    its_fields = f" Its fields are {', '.join(names)}."
    if not isinstance(value, Mapping):
        text = f"{place}: {quoted(value)} is not a record.{its_fields}"
        faults.append(coded_fault("unreadable", text, spec.name))
        return {}
    field_faults = []
    for name in value:
        if name not in names:
            text = f"{name} is not a field.{suggestion(str(name), names)}{its_fields}"
            field_faults.append(coded_fault("unknown_name", text, str(name)))
    record = read_fields(spec.fields, value, field_faults)
    for fault in field_faults:
        subject = f"{spec.name}.{fault.subject}"
        faults.append(coded_fault(fault.code, f"{place}: {fault.text}", spec.name, subject=subject))
    return record


def _read_records(spec: Input, value: object, faults: list[Fault]) -> list[Record]:
    if hasattr(value, "to_dict") and hasattr(value, "columns"):  # a pandas table
        value = value.to_dict("records")
    names = ", ".join(field.name for field in spec.fields)
    entries = _entries(spec, value, f"a list of records, each with {names}")
    if spec.required and len(entries) == 0:
        raise ValueError("is empty. Give at least one entry.")
    return [
        _read_record(spec, entry, f"{spec.name}, entry {number}", faults)
        for number, entry in enumerate(entries, start=1)
    ]


def _entries(spec: Input, value: Any, expected: str) -> Sequence[object]:
    """The value itself, once it is known to be a list or an array that is not too long."""
    is_list = isinstance(value, list | tuple) or np.ndim(getattr(value, "magnitude", value)) > 0
    if not is_list:
        raise ValueError(f"is not {expected}.")
    if spec.limit is not None and len(value) > spec.limit:
        raise ValueError(f"has {len(value):,} entries. The most allowed is {spec.limit:,}.")
    return value
