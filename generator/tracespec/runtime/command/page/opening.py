"""Put a case into the form: the typical one, or that of a file."""

from __future__ import annotations

from collections import Counter
from pathlib import PurePath
from typing import NamedTuple, cast

from ...errors import Fault
from ...files.case import Case
from ...files.cells import Cell
from ...inputs.applicability import Place, inapplicable
from ...schema import Program
from ..examples import is_empty
from .form import Texts, input_faults, read_form, texts_of


class FilledForm(NamedTuple):
    """A form as it is first shown."""

    texts: Texts
    file_name: str
    """Empty if the case is from no file."""
    notes: list[str]
    """On how the file was read."""


def typical_form(program: Program, command_line: Case) -> FilledForm:
    """Return the form of the typical case, with the command line's values in place of its own.

    An input that does not apply has its typical value too, ready for when it is shown.
    """
    typical = {spec.name: spec.typical for spec in program.inputs if not is_empty(spec.typical)}
    for spec in reversed(program.inputs):
        if spec.default_from and spec.typical == typical.get(spec.default_from):
            typical.pop(spec.name, None)  # left blank, it follows the other input when that changes
    hidden = inapplicable(program, {**typical, **command_line.inputs})
    case = Case()
    case.inputs = {
        name: cast(Cell, value) for name, value in typical.items() if Place(name) not in hidden
    }
    case.override(command_line)
    filled = form_of(program, case)
    return filled._replace(texts=texts_of(program, {**typical, **case.inputs}, case.title_block))


def form_of(program: Program, case: Case) -> FilledForm:
    """Return the form of a case. A fault in a value is left for the form to show.

    Raises:
        InputError: The form would lose a part of the case, such as an unknown name or an input
            that does not apply. The form would then lack a fault that the case has.
    """
    texts = texts_of(program, case.inputs, case.title_block)
    faults = input_faults(program, case.inputs)
    kept_faults = input_faults(program, read_form(program, texts).inputs)
    if case.faults or not _kinds(faults) <= _kinds(kept_faults):
        raise case.error(faults)
    return FilledForm(texts, PurePath(case.source).name, list(map(str, case.notes)))


def _kinds(faults: tuple[Fault, ...]) -> Counter[tuple[str, Place]]:
    return Counter((fault.code, Place.of_fault(fault)) for fault in faults)
