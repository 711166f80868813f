"""Read the arguments of `solve`: every name, every value and its shape, all faults at once."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..errors import Fault, InputError, coded_fault
from ..numerics.values import Choice, Records, SiValues, call, parameters
from ..schema import Input, Program
from .checks import check_each_case
from .constraints import broken_constraints
from .scalars import quoted, read_choices, read_numbers, suggestion

PER_CASE = ("number", "choice")
"""The kinds of input that may differ between the cases of one call."""
_BLOCK = 32_768
"""Cases are computed this many at a time, which keeps the work in the cache and memory flat."""


@dataclass
class Cases:
    """The valid inputs of one call."""

    shape: tuple[int, ...]
    shown: dict[str, Any]
    """In the SRS's units, as the result shows them."""
    si: dict[str, Any]
    """As `evaluate` takes them. What differs between cases is flat."""
    varying: tuple[str, ...]
    """The inputs that differ between cases."""

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    def blocks(self) -> Iterator[InputBlock]:
        """The cases in order, a block at a time."""
        return split_into_blocks(self.si, self.varying, self.count)


@dataclass
class InputBlock:
    """The inputs of consecutive cases that are evaluated together."""

    place: slice
    """Where these cases are among all those of the call."""
    si: SiValues
    varying: tuple[str, ...]
    """The inputs that have a value for each case. The cases share the others."""

    @property
    def count(self) -> int:
        return self.place.stop - self.place.start


def split_into_blocks(si: SiValues, varying: tuple[str, ...], count: int) -> Iterator[InputBlock]:
    """Split `count` cases into blocks. Long lists of records make the blocks smaller."""
    records = sum(len(value) for value in si.values() if isinstance(value, Records))
    size = max(1, _BLOCK // (1 + records))
    for start in range(0, count, size):
        place = slice(start, min(start + size, count))
        values = dict(si)
        for name in varying:
            values[name] = si[name][place]
        yield InputBlock(place, values, varying)


def read_cases(program: Program, given: Mapping[str, Any]) -> Cases:
    """Convert and check the inputs, or raise `InputError`."""
    faults = _unknown_names(program, given)
    read = _read_fields(program.inputs, given, faults, many=program.broadcasts)
    per_case = (spec.name for spec in program.inputs if spec.kind in PER_CASE)
    shapes = {name: _shape(read[name]) for name in per_case if _shape(read.get(name))}
    shape = _common_shape(shapes, given, faults) if shapes else ()
    faults = _in_every_case(faults, shapes, shape)
    flat = read | {name: _flat(read[name], shape) for name in shapes}
    si = {spec.name: _to_si(spec, flat[spec.name]) for spec in program.inputs if spec.name in read}
    faults += broken_constraints(program, si, shape, given)
    if program.checks:
        faults += _failed_checks(program, si, shape, tuple(shapes), faults)
    if faults:
        raise InputError(sorted(faults, key=lambda fault: fault.position))
    shown = {name: _plain(value, name in shapes) for name, value in read.items()}
    return Cases(shape, shown, si, tuple(shapes))


def _failed_checks(
    program: Program,
    si: Mapping[str, Any],
    shape: tuple[int, ...],
    varying: tuple[str, ...],
    earlier: list[Fault],
) -> list[Fault]:
    """The faults that the check methods find in the cases that have no `earlier` fault."""
    valid = np.ones(shape, dtype=bool)
    for fault in earlier:
        valid[fault.position] = False  # an empty position stands for every case
    cases = np.flatnonzero(valid).tolist()
    if earlier and not cases:
        return []
    faults: list[Fault] = []
    for check in program.checks:
        if set(varying).isdisjoint(parameters(check)):
            faults += [coded_fault("check", text) for text in call(check, si)]
            continue
        for case, text in check_each_case(check, si, varying, cases):
            position = tuple(map(int, np.unravel_index(case, shape)))
            faults.append(coded_fault("check", text, position=position))
    return faults


def _unknown_names(program: Program, given: Mapping[str, Any]) -> list[Fault]:
    names = [spec.name for spec in program.inputs]
    faults = []
    for name in given:
        if name in names:
            continue
        if name in program.quantities:
            how = "computed" if program.quantities[name].fixed is None else "fixed"
            hint = f" It is {how} by the model: leave it out. The inputs are {', '.join(names)}."
        else:
            hint = suggestion(name, names) or f" The inputs are {', '.join(names)}."
        said = name if name.isidentifier() and len(name) < 40 else quoted(name)
        faults.append(
            coded_fault("unknown_name", f"{said} is not an input of {program.name}.{hint}", name)
        )
    return faults


def missing(spec: Input) -> str:
    """The sentences for a required input that was left out."""
    unit = f", in {spec.unit}" if spec.unit else ""
    return f"{spec.name} is missing. Give the {spec.description}{unit}."


def _read_fields(
    specs: Sequence[Input], given: Mapping[str, Any], faults: list[Fault], many: bool = False
) -> dict[str, Any]:
    """The values that could be read, by name."""
    read: dict[str, Any] = {}
    for spec in specs:
        value = given.get(spec.name)
        if value is None and spec.required:
            faults.append(coded_fault("missing", missing(spec), spec.name))
            continue
        if value is None:
            value = read.get(spec.default_from, spec.default)
        try:
            read[spec.name] = None if value is None else _read(spec, value, faults, many)
        except ValueError as error:
            faults.append(
                coded_fault("unreadable", f"{spec.name} = {quoted(value)} {error}", spec.name)
            )
    return read


def _read(spec: Input, value: Any, faults: list[Fault], many: bool) -> Any:
    if spec.kind == "records":
        return _read_records(spec, value, faults)
    if spec.kind == "record" or (spec.fields and isinstance(value, Mapping)):
        return _read_record(spec, value, spec.name, faults)
    if spec.kind in ("pair", "points"):
        return _read_points(spec, value, faults)
    found: Any = (read_choices if spec.kind == "choice" else read_numbers)(spec, value, faults)
    if _shape(found) and not (many and spec.kind != "count"):
        raise ValueError("must be one value, not a list.")
    if spec.kind == "count" and math.isnan(found):
        return None
    if spec.kind == "count" and not found.is_integer():
        raise ValueError("is not a whole number.")
    return int(found) if spec.kind == "count" else found


def _entries(spec: Input, value: Any, what: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple) and not np.ndim(getattr(value, "magnitude", value)):
        raise ValueError(f"is not {what}.")
    if spec.limit is not None and len(value) > spec.limit:
        raise ValueError(f"has {len(value):,} entries. The most allowed is {spec.limit:,}.")
    return value


def _read_points(spec: Input, value: Any, faults: list[Fault]) -> np.ndarray:
    what = "a pair of numbers, [a, b]" if spec.kind == "pair" else "a list of points, [[x, y], ...]"
    rows = [value] if spec.kind == "pair" else _entries(spec, value, what)
    for number, row in enumerate(rows, start=1):
        if isinstance(row, str | Mapping) or not hasattr(row, "__len__") or len(row) != 2:
            where = f": see vertex {number}" if spec.kind == "points" else ""
            raise ValueError(f"is not {what}{where}.")
    own: list[Fault] = []
    points = read_numbers(spec, value, own)
    for fault in own:
        vertex = f"vertex {fault.position[0] + 1} of " if len(fault.position) == 2 else ""
        faults.append(coded_fault("unreadable", vertex + fault.text, spec.name))
    if not own and np.ndim(points) != (1 if spec.kind == "pair" else 2):
        raise ValueError(f"is not {what}.")
    return points


def _read_record(spec: Input, value: Any, place: str, faults: list[Fault]) -> dict[str, Any]:
    names = [field.name for field in spec.fields]
    listed = f" Its fields are {', '.join(names)}."
    if not isinstance(value, Mapping):
        faults.append(
            coded_fault(
                "unreadable", f"{place}: {quoted(value)} is not a record.{listed}", spec.name
            )
        )
        return {}
    own = [
        coded_fault(
            "unknown_name",
            f"{name} is not a field.{suggestion(str(name), names)}{listed}",
            str(name),
        )
        for name in value
        if name not in names
    ]
    read = _read_fields(spec.fields, value, own)
    for fault in own:
        subject = f"{spec.name}.{fault.subject}"
        faults.append(coded_fault(fault.code, f"{place}: {fault.text}", spec.name, subject=subject))
    return read


def _read_records(spec: Input, value: Any, faults: list[Fault]) -> list[dict[str, Any]]:
    if hasattr(value, "to_dict") and hasattr(value, "columns"):  # a pandas table
        value = value.to_dict("records")
    fields = ", ".join(field.name for field in spec.fields)
    entries = _entries(spec, value, f"a list of records, each with {fields}")
    if spec.required and not len(entries):
        raise ValueError("is empty. Give at least one entry.")
    return [
        _read_record(spec, entry, f"{spec.name}, entry {number}", faults)
        for number, entry in enumerate(entries, start=1)
    ]


def _shape(value: Any) -> tuple[int, ...]:
    return getattr(value.codes if isinstance(value, Choice) else value, "shape", ())


def _common_shape(
    shapes: dict[str, tuple[int, ...]], given: Mapping[str, Any], faults: list[Fault]
) -> tuple[int, ...]:
    labels = {name: given[name].index for name in shapes if hasattr(given[name], "iloc")}
    for name, index in labels.items():
        if not index.equals(labels[first := next(iter(labels))]):
            text = f"{name} and {first} are columns with different row labels. Align them first."
            faults.append(coded_fault("shape", text, name))
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} has {' by '.join(map(str, s))}" for name, s in shapes.items())
        text = f"The arrays differ in length: {sizes}. Give each input one value, or one per case."
        raise InputError([*faults, coded_fault("shape", text)]) from None


def _in_every_case(
    faults: list[Fault], shapes: dict[str, tuple[int, ...]], shape: tuple[int, ...]
) -> list[Fault]:
    """Give a fault in an array that was broadcast the index of each case that it spoils."""
    placed = []
    for fault in faults:
        own = shapes.get(fault.name, shape)
        if not fault.position or own == shape:
            placed.append(fault)
            continue
        spoilt = np.zeros(own, dtype=bool)
        spoilt[fault.position] = True
        cases = np.argwhere(np.broadcast_to(spoilt, shape)).tolist()
        placed += [fault._replace(position=tuple(case)) for case in cases]
    return placed


def _flat(value: Any, shape: tuple[int, ...]) -> Any:
    if isinstance(value, Choice):
        return Choice(np.broadcast_to(value.codes, shape).ravel(), value.options)
    return np.broadcast_to(value, shape).ravel()


def _to_si(spec: Input, value: Any) -> Any:
    if value is None or spec.kind in ("count", "choice"):
        return value
    if spec.kind == "records":
        return Records(**{field.name: _column(field, value) for field in spec.fields})
    if isinstance(value, dict):
        return SimpleNamespace(**{f.name: _to_si(f, value.get(f.name)) for f in spec.fields})
    return value if spec.scale == 1 else value * spec.scale


def _column(field: Input, entries: list[dict[str, Any]]) -> Any:
    cells = [entry.get(field.name) for entry in entries]
    if field.kind in ("number", "count"):
        return np.array(cells, dtype=float).reshape(-1, 1) * field.scale
    if field.kind == "choice":
        codes = [-1 if cell is None else cell.codes for cell in cells]
        return Choice(np.array(codes, dtype=np.intp).reshape(-1, 1), field.options)
    return tuple(_to_si(field, cell) for cell in cells)


def _plain(value: Any, varies: bool = False) -> Any:
    """Python's own types, except for the arrays that run over the cases."""
    if isinstance(value, Choice):
        return value.chosen
    if isinstance(value, dict):
        return {key: _plain(v) for key, v in value.items() if v is not None}
    if isinstance(value, list):
        return [_plain(entry) for entry in value]
    if isinstance(value, np.generic | np.ndarray) and not varies:
        return value.tolist()
    return value
