"""One case, from TOML, JSON or the command line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from ..errors import Fault, InputError
from ..inputs import units
from ..inputs.choices import is_name_in_spec
from ..schema import Input, Program, Quantity
from ..support.messages import quoting
from . import limits, title_block
from .cells import Cell
from .headings import Heading, HeadingMatcher, unit_fault
from .values import constant_fault, input_value, with_unit


class Case:
    """What to pass to `solve`, and what reading it has shown."""

    def __init__(self, source: str = "") -> None:
        self.source = source
        """The file's name. Empty for the command line."""
        self.inputs: dict[str, Cell] = {}
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        self.title_block: dict[str, str] = {}
        self.places = {"charts": ""}
        """By a fault's name, what its message starts with in place of `source`.

        That is the file and a line, or "" for what the command line gave, as it does `--charts`.
        """
        self.advice = ""
        """A last line for an error, if any of its faults is in the file."""

    def override(self, command_line: Case) -> None:
        """Let the inputs of the command line take the place of these, and of their faults."""
        overridden = {*command_line.inputs, *map(title_block.fault_name, command_line.title_block)}
        self.faults = [fault for fault in self.faults if fault.name not in overridden]
        self.title_block |= command_line.title_block
        self.faults += command_line.faults
        self.inputs |= command_line.inputs
        for name in command_line.inputs:
            self.places[name] = ""
        for fault in command_line.faults:
            if fault.name:
                self.places[fault.name] = ""

    def add_title_block(self, block: title_block.TitleBlock) -> None:
        self.title_block |= block.texts
        self.faults += block.faults

    def error(self, later_faults: Iterable[Fault] = ()) -> InputError:
        """Return an error with the faults of reading and those found later, each with its place.

        An input that could not be read is not reported again, as missing.
        """
        unread = {fault.name for fault in self.faults if fault.name}
        faults = self.faults + [fault for fault in later_faults if fault.name not in unread]
        messages = []
        for fault in faults:
            place = self.places.get(fault.name, self.source)
            text = quoting(str(fault), self.inputs.get)
            messages.append(f"{place}: " + text if place else text)
        if self.advice and any(self.places.get(fault.name, self.source) for fault in faults):
            messages.append(self.advice)
        return InputError(messages)


def from_assignments(program: Program, assignments: Sequence[str]) -> Case:
    """Read the `NAME=VALUE` words of a command line. `NAME=` leaves an input out."""
    keys = []
    values: list[Cell] = []
    for assignment in assignments:
        key, _, value = assignment.partition("=")
        keys.append(key)
        values.append(value if value else None)
    case = Case()
    add_values(program, case, keys, values, mark="")
    # `override` tells by a fault's name that it is not in the file, so each needs one.
    case.faults = [
        fault if fault.name else fault._replace(name="NAME=VALUE") for fault in case.faults
    ]
    return case


def from_record(
    program: Program, record: Mapping[str, Cell], source: str, text: str, *, may_hold_results: bool
) -> Case:
    """Read a TOML table or a JSON object, which was parsed from `text`.

    `may_hold_results` is true for JSON, which `--json` may have written. Outputs are then
    passed over, and not refused.
    """
    case = Case(source)
    mark = decimal_mark_of(program, list(record), list(record.values()))
    headings = add_values(
        program, case, list(record), list(record.values()), mark, may_hold_results
    )
    for heading in headings:
        if isinstance(record[heading.text], list | dict):
            continue  # it may run over many lines
        line = _line_of_key(heading.text, text)
        if line is not None:
            name = heading.name if heading.name else heading.text
            case.places[name] = f"{source}, line {line}"
    if not may_hold_results:
        case.faults += _inputs_under_toml_heading(program, case)
    case.notes += ignored_units(program, record)
    return case


def decimal_mark_of(program: Program, keys: Sequence[str], values: Sequence[Cell]) -> str:
    """Return the decimal mark that the texts among one case's values prove, or "".

    A text input proves nothing, nor does an option's name: `Bays 1,2` and `M12x1,5` are no numbers.
    """
    texts = [value for value in values if isinstance(value, str)]
    mark = units.decimal_mark(" ".join(texts))
    if mark:
        headings, _ = HeadingMatcher.for_program(program).match(keys[: limits.COLUMNS])
        texts = [
            value
            for heading, value in zip(headings, values, strict=False)
            if isinstance(value, str) and not (heading.spec and is_name(heading.spec, value))
        ]
        mark = units.decimal_mark(" ".join(texts))
    if mark == "?":  # with both marks in so few values, a point is taken for a point
        return ""
    return mark


def is_name(spec: Input, text: str) -> bool:
    """Return whether an input's value is words, whatever digits it has."""
    return spec.kind == "text" or is_name_in_spec(spec, text)


def _line_of_key(key: str, text: str) -> int | None:
    """Return the number of the first line that starts with this key."""
    match = re.search(rf"(?m)^[ \t]*[\"']?{re.escape(key)}[\"']?[ \t]*[=:]", text)
    if not match:
        return None
    return text.count("\n", 0, match.start()) + 1


def _inputs_under_toml_heading(program: Program, case: Case) -> list[Fault]:
    """Find inputs that were typed below a [heading], which makes them fields of its record."""
    input_names = {spec.name for spec in program.inputs}
    faults = []
    for spec in program.inputs:
        record = case.inputs.get(spec.name)
        if isinstance(record, list) and record:
            record = record[-1]
        if not isinstance(record, dict):
            continue
        field_names = {field.name for field in spec.fields}
        for name in record:
            if name in input_names and name not in field_names:
                text = f"{name} stands inside {spec.name}. Move it above the first [heading]."
                faults.append(Fault(text, spec.name))
    return faults


def ignored_units(program: Program, record: Mapping[str, Cell]) -> list[str]:
    """Return a warning for each input whose unit was edited in a saved result's entry `units`.

    That entry is never read, so the edit does not change what the input's number means.
    """
    record_units = record.get("units")
    if not isinstance(record_units, dict):
        return []
    return [
        f'The entry "units" is not read: a bare {spec.name} is in {spec.unit}. '
        "Write any other unit after the value."
        for spec in program.inputs
        if spec.unit and record_units.get(spec.name, spec.unit) != spec.unit
    ]


def add_values(
    program: Program,
    case: Case,
    keys: Sequence[str],
    values: Sequence[Cell],
    mark: str,
    may_hold_results: bool = False,
) -> list[Heading]:
    """Put values in a case under their symbols, with any faults. Return what each key means."""
    source = case.source if case.source else "The command"
    limits.enforce(source, len(keys), limits.COLUMNS, "names")
    headings, ambiguities = HeadingMatcher.for_program(program).match(keys)
    case.faults += map(Fault, ambiguities)
    # A whole result that `--json` saved has these keys. Its outputs are passed over with no note.
    is_saved_result = any(heading.name in ("units", "bounds") for heading in headings)

    for heading, value in zip(headings, values, strict=True):
        name = heading.name
        quantity = program.quantities.get(name)
        fault = ""
        if heading.spec:
            fault = unit_fault(heading)
            if not fault:
                try:
                    case.inputs[name] = input_value(heading.spec, value, heading.cell_unit, mark)
                except InputError as error:
                    fault = str(error)
        elif quantity and quantity.fixed is not None:
            fault = constant_fault(quantity, with_unit(value, heading.unit, mark))
        elif name and may_hold_results and _has_form_of_result(quantity, value):
            if quantity and not is_saved_result:
                case.notes.append(f"{name} is computed by the model. The value given was not used.")
        else:
            case.inputs[name if name else heading.text] = value  # `solve` refuses the name
        if fault:
            case.faults.append(Fault(fault, name))
    return headings


def _has_form_of_result(quantity: Quantity | None, value: Cell) -> bool:
    """Return False for a single value under the name of a curve, which no result would hold."""
    if quantity and quantity.along:
        return value is None or isinstance(value, list)
    return True
