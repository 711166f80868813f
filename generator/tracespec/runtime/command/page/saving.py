"""Write the form's case as a TOML file, which the command and the page both read."""

from __future__ import annotations

from collections.abc import Iterator

from ...errors import InputError
from ...files import title_block
from ...files.case import is_name
from ...files.cells import Cell
from ...inputs import units
from ...schema import Input, Program
from ..describing import ON_UNITS, as_toml, comments_on, field_lines
from .form import FormCase, input_faults


def case_file(program: Program, case: FormCase) -> str:
    """Return the file's text. A case that is unfinished or out of range can be saved too."""
    _refuse_unreadable(program, case)
    lines = [
        f"# A case for {program.name} {program.version}. Run: {program.name} FILE",
        ON_UNITS,
    ]
    # In TOML, what follows a [[heading]] belongs to it, so the lists of records go last.
    given = [spec for spec in program.inputs if spec.name in case.inputs]
    values = {spec: _with_decimal_point(spec, case.inputs[spec.name]) for spec in given}
    for spec in sorted(values, key=lambda spec: _has_headings(spec, values[spec])):
        lines += ["", *comments_on(program, spec), *_assignment(spec, values[spec])]
    if case.titles.texts:
        lines += ["", f"[{title_block.TABLE}]", *field_lines(case.titles.texts)]
    return "\n".join(lines) + "\n"


def _refuse_unreadable(program: Program, case: FormCase) -> None:
    """In a file, other values can settle what an ambiguous number means, so none is saved."""
    all_faults = case.with_faults(input_faults(program, case.inputs))
    faults = [fault for fault in all_faults if fault.code == "unreadable"]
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
        yield from field_lines(record)


def _with_decimal_point(spec: Input, value: Cell) -> Cell:
    """Each box is read by itself. In a file, one `1,5` would make `1.234 m` mean 1234 m."""
    if not isinstance(value, str) or is_name(spec, value) or units.decimal_mark(value) in ("", "."):
        return value
    number, unit = units.split(value)
    return f"{number!r} {unit}" if unit else number
