"""One case, in the format of the program that the model first had."""

from __future__ import annotations

import re

from ..errors import InputError
from ..schema import Program
from . import limits
from .case import Case, add_values, decimal_mark_of

_LAST_TITLE_LINE = 20


def read_case(program: Program, text: str, source: str) -> Case:
    """Read a legacy file with the model's own reader, or else as one value to a line."""
    limits.enforce(source, len(text), limits.CASE_CHARACTERS, "characters")
    case = Case(source)
    if program.legacy_reader:
        try:
            case.inputs, case.notes = program.legacy_reader(text)
        except InputError as error:
            raise case.error(error.faults) from None
        return case

    names = program.legacy_fields
    lines = _lines_with_values(text)
    _drop_titles(program, lines)
    if len(lines) != len(names):
        raise InputError(
            f"{source} has {len(lines):,} lines with values. The legacy format has {len(names)}: "
            f"{', '.join(names)}, one to a line. For the TOML format, see --example."
        )
    for name, number in zip(names, lines, strict=True):
        case.places[name] = f"{source}, line {number}"
    unquoted = [re.sub(r'^"(.*)"$', r"\1", line) for line in lines.values()]
    add_values(program, case, names, unquoted, decimal_mark_of(program, names, unquoted))
    return case


def _lines_with_values(text: str) -> dict[int, str]:
    """Return the lines that hold a value, by number, without comments or stray delimiters."""
    lines = {}
    for number, line in enumerate(text.split("\n"), start=1):
        value = line.partition("#")[0].strip().strip(",;").strip()
        if value.strip('"'):
            lines[number] = value
    return lines


def _drop_titles(program: Program, lines: dict[int, str]) -> None:
    """While there are too many lines, remove those at the top that start with a letter."""
    names = program.legacy_fields
    if program.quantities[names[0]].kind == "choice":
        return  # the first value is itself a word
    while len(lines) > len(names):
        first = next(iter(lines))
        if first > _LAST_TITLE_LINE or not lines[first][0].isalpha():
            return
        del lines[first]
