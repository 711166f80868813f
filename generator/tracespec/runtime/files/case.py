"""One case: from TOML, JSON, a legacy file or the command line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..errors import Fault, InputError
from ..inputs import units
from ..schema import Program, Quantity
from . import limits, syntax
from .headings import Names, fixed_fault, spelt_out, unit_fault


@dataclass
class Case:
    """What to pass to `solve`, and what reading it has shown."""

    source: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=lambda: {"charts": ""})
    """Where each input was given, if more can be said than `source`."""
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def override(self, other: Case) -> None:
        """Let another case's inputs take the place of these."""
        self.faults = [fault for fault in self.faults if fault.name not in other.inputs]
        self.faults += other.faults
        self.inputs |= other.inputs
        self.places |= dict.fromkeys([*other.inputs, *(f.name for f in other.faults if f.name)], "")

    def error(self, later: Iterable[Fault] = ()) -> InputError:
        """The faults of reading and those found later, each with its place."""
        spoilt = {fault.name for fault in self.faults if fault.name}
        faults = [*self.faults, *(fault for fault in later if fault.name not in spoilt)]
        places = (self.places.get(fault.name, self.source) for fault in faults)
        return InputError(
            f"{place}: {fault}" if place else str(fault)
            for place, fault in zip(places, faults, strict=True)
        )


def from_assignments(program: Program, words: Sequence[str]) -> Case:
    """The `NAME=VALUE` words of a command line."""
    case = Case()
    pairs = [word.split("=", 1) for word in words]
    _take(program, case, [key for key, _ in pairs], [value or None for _, value in pairs], mark="")
    case.faults = [fault._replace(name=fault.name or "NAME=VALUE") for fault in case.faults]
    return case


def from_record(
    program: Program, record: Mapping[str, Any], source: str, text: str, *, results: bool
) -> Case:
    """A TOML table or a JSON object. If it may hold `results`, they are dropped."""
    case = Case(source)
    mark = units.decimal_mark(" ".join(v for v in record.values() if isinstance(v, str)))
    for key, name in _take(program, case, [*record], [*record.values()], mark, results).items():
        pattern = rf"(?m)^[ \t]*[\"']?{re.escape(key)}[\"']?[ \t]*[=:]"
        if not isinstance(record[key], list | dict) and (found := re.search(pattern, text)):
            case.places[name] = f"{source}, line {text.count(chr(10), 0, found.start()) + 1}"
    inputs = {spec.name for spec in program.inputs}
    for spec in program.inputs:
        entries = case.inputs.get(spec.name)
        last = entries[-1] if isinstance(entries, list) and entries else entries
        for name in last if isinstance(last, dict) and not results else ():
            if name in inputs - {field.name for field in spec.fields}:
                way_out = f"{name} stands inside {spec.name}. Move it above the first [heading]."
                case.faults.append(Fault(way_out, spec.name))
    case.notes += ignored_units(program, record)
    return case


def ignored_units(program: Program, record: Mapping[str, Any]) -> list[str]:
    """A warning if a result's `units` were edited in the hope that they would count."""
    stated = record.get("units")
    return [
        f'The entry "units" is not read: a bare {spec.name} is in {spec.unit}. '
        "Write any other unit after the value."
        for spec in (program.inputs if isinstance(stated, dict) else ())
        if spec.unit and stated and stated.get(spec.name, spec.unit) != spec.unit
    ]


def from_legacy(program: Program, text: str, source: str) -> Case:
    """A file in the format of the program that the model first had."""
    limits.enforce(source, len(text), limits.CASE_CHARACTERS, "characters")
    if program.legacy_reader:
        try:
            given, notes = program.legacy_reader(text)
        except InputError as error:
            raise Case(source).error(error.faults) from None
        return Case(source, given, notes=notes)
    lines = [line.partition("#")[0].strip().strip(",;").strip() for line in text.split("\n")]
    values = {n: line for n, line in enumerate(lines, start=1) if line.strip('"')}
    names = program.legacy_fields
    while len(values) > len(names) and values[first := next(iter(values))][0].isalpha():
        if program.quantities[names[0]].kind == "choice" or first > 20:
            break
        del values[first]  # a title
    if len(values) != len(names):
        raise InputError(
            f"{source} has {len(values):,} lines with values. The legacy format has {len(names)}: "
            f"{', '.join(names)}, one to a line. For the TOML format, see --example."
        )
    cells = [re.sub(r'^"(.*)"$', r"\1", value) for value in values.values()]
    case = Case(source)
    case.places |= {name: f"{source}, line {n}" for name, n in zip(names, values, strict=True)}
    _take(program, case, names, cells, units.decimal_mark(" ".join(cells)))
    return case


def _take(
    program: Program,
    case: Case,
    keys: Sequence[str],
    values: Sequence[Any],
    mark: str,
    results: bool = False,
) -> dict[str, str]:
    """Put the values in the case under their symbols. Gives the symbol of each key."""
    limits.enforce(case.source or "The command", len(keys), limits.COLUMNS, "names")
    mark = mark.strip("?")  # with both marks in so few values, a point is taken for a point
    headings, faults = Names.of(program).match(keys)
    case.faults += map(Fault, faults)
    whole = any(heading.name in ("units", "bounds") for heading in headings)  # as `--json` writes
    for heading, value in zip(headings, values, strict=True):
        name, quantity = heading.name, program.quantities.get(heading.name)
        fault = unit_fault(heading)
        if heading.spec and not fault:
            try:
                case.inputs[name] = input_value(heading.spec, value, heading.unit, mark)
            except InputError as error:
                fault = str(error)
        elif quantity and quantity.fixed is not None:
            fault = fixed_fault(quantity, spelt_out(value, heading.unit, mark))
        elif not heading.spec and not (name and results and _may_be_result(quantity, value)):
            case.inputs[name or heading.text] = value  # `solve` says what is wrong with the name
        elif quantity and not heading.spec and not whole:
            case.notes.append(f"{name} is computed by the model. The value given was not used.")
        if fault:
            case.faults.append(Fault(fault, name))
    return {heading.text: heading.name or heading.text for heading in headings}


def _may_be_result(quantity: Quantity | None, value: Any) -> bool:
    return not (quantity and quantity.along) or isinstance(value, list | None)


def input_value(spec: Any, value: Any, unit: str = "", mark: str = "") -> Any:
    """One case's value of an input, with its unit spelt out and its fields under their symbols."""
    if spec.kind in ("number", "count", "choice"):
        if isinstance(value, list):
            raise InputError(f"{spec.name} must be one value. Give many cases as a table.")
        return spelt_out(value, unit, mark)
    if isinstance(value, str):
        value = syntax.from_cell(value, spec.name)
    if spec.kind == "records" and isinstance(value, list):
        names = Names(spec.fields)
        return [_record(spec, names, entry, mark) for entry in value]
    if isinstance(value, dict):
        return _record(spec, Names(spec.fields), value, mark, unit)
    return spelt_out(value, unit, mark)


def _record(spec: Any, names: Names, record: Any, mark: str, unit: str = "") -> Any:
    if not isinstance(record, dict) or (record.keys() <= names.inputs.keys() and not unit):
        return record
    headings, faults = names.match([*record])
    if faults := [*faults, *filter(None, map(unit_fault, headings))]:
        raise InputError(f"{spec.name}: {fault}" for fault in faults)
    return {
        each.name or each.text: spelt_out(value, each.unit or unit, mark)
        for each, value in zip(headings, record.values(), strict=True)
    }
