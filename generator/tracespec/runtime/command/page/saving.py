"""Write the form's case as a TOML file, which the command and the page both read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TypeGuard

from ...errors import InputError
from ...files import title_block
from ...files.case import decimal_mark_of
from ...files.cells import Cell
from ...inputs import units
from ...inputs.cases import read_cases
from ...schema import Input, Program
from ..describing import as_toml, comment, describe
from .form import FormCase

_THREE_DECIMALS = re.compile(r"[0-9]\.[0-9]{3}(?![0-9.,])")


def case_file(program: Program, case: FormCase) -> str:
    """Return the file's text. A case that is unfinished or out of range can be saved too."""
    _refuse_unreadable(program, case)
    lines = [
        f"# A case for {program.name} {program.version}. Run: {program.name} FILE",
        '# A bare number is in the unit that its comment gives. Quote any other unit: "48 in".',
    ]
    # In TOML, what follows a [[heading]] belongs to it, so the lists of records go last.
    values = _values_for_file(program, case.inputs)
    for spec in sorted(values, key=lambda spec: _has_headings(spec, values[spec])):
        lines += ["", *comment(describe(program, spec))]
        for part in spec.fields:
            lines += comment(f"  {part.name}: {describe(program, part, parent=spec)}")
        lines += _assignment(spec, values[spec])
    if case.titles.texts:
        lines += ["", f"[{title_block.TABLE}]", *_pairs(case.titles.texts)]
    return "\n".join(lines) + "\n"


def _refuse_unreadable(program: Program, case: FormCase) -> None:
    """In a file, other values can settle what an ambiguous number means, so none is saved."""
    faults = list(case.faults)
    try:
        read_cases(program, case.inputs)
    except InputError as error:
        faults = [fault for fault in case.with_faults(error.faults) if fault.code == "unreadable"]
    faults += case.titles.faults
    if faults:
        raise InputError(faults)
    if case.titles.texts and not title_block.is_table_name_free(program):
        raise InputError(
            f"A file of {program.name} cannot hold a title block, since the model has the name "
            f"{title_block.TABLE}. Clear the title block."
        )


def _has_headings(spec: Input, value: Cell) -> bool:
    return spec.kind == "records" and bool(value)


def _assignment(spec: Input, value: Cell) -> Iterator[str]:
    if not _has_headings(spec, value):
        yield f"{spec.name} = {as_toml(value)}"
        return
    assert isinstance(value, list)
    for record in value:
        assert isinstance(record, dict)
        yield f"[[{spec.name}]]"
        yield from _pairs(record)


def _pairs(record: Mapping[str, object]) -> list[str]:
    return [f"{name} = {as_toml(value)}" for name, value in record.items()]


def _values_for_file(program: Program, inputs: Mapping[str, Cell]) -> dict[Input, Cell]:
    """Each box is read by itself. In a file, one `1,5` would make `1.234 m` mean 1234 m."""
    specs = [spec for spec in program.inputs if spec.name in inputs]
    values = [_with_decimal_point(spec, inputs[spec.name]) for spec in specs]
    if decimal_mark_of(program, [spec.name for spec in specs], values) == ",":
        # An option such as `M12x1,5` has to keep its comma.
        values = list(map(_with_fourth_decimal, specs, values))
    return dict(zip(specs, values, strict=True))


def _is_typed_number(value: Cell, spec: Input) -> TypeGuard[str]:
    has_words = spec.kind == "text" or any(isinstance(option, str) for option in spec.options)
    return isinstance(value, str) and not has_words and value not in spec.aliases


def _with_fourth_decimal(spec: Input, value: Cell) -> Cell:
    """The point in `1.2340` cannot mark thousands."""
    if isinstance(value, list):
        return [_with_fourth_decimal(spec, entry) for entry in value]
    return _THREE_DECIMALS.sub(r"\g<0>0", value) if _is_typed_number(value, spec) else value


def _with_decimal_point(spec: Input, value: Cell) -> Cell:
    if _is_typed_number(value, spec) and units.decimal_mark(value) not in ("", "."):
        number, unit = units.split(value)
        return f"{number!r} {unit}" if unit else number
    return value
