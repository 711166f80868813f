"""Write the form's case as a TOML file, which the command and the page both read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ...errors import InputError
from ...files import title_block
from ...files.case import is_name
from ...files.cells import Cell
from ...inputs import units
from ...inputs.cases import read_cases
from ...schema import Input, Program
from ..describing import as_toml, comment, describe
from .form import FormCase


def case_file(program: Program, case: FormCase) -> str:
    """Return the file's text. A case that is unfinished or out of range can be saved too."""
    _refuse_unreadable(program, case)
    lines = [
        f"# A case for {program.name} {program.version}. Run: {program.name} FILE",
        '# A bare number is in the unit that its comment gives. Quote any other unit: "48 in".',
    ]
    # In TOML, what follows a [[heading]] belongs to it, so the lists of records go last.
    given = [spec for spec in program.inputs if spec.name in case.inputs]
    values = {spec: _with_decimal_point(spec, case.inputs[spec.name]) for spec in given}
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


def _with_decimal_point(spec: Input, value: Cell) -> Cell:
    """Each box is read by itself. In a file, one `1,5` would make `1.234 m` mean 1234 m."""
    if not isinstance(value, str) or is_name(spec, value) or units.decimal_mark(value) in ("", "."):
        return value
    number, unit = units.split(value)
    return f"{number!r} {unit}" if unit else number
