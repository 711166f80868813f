"""One case, in the format of the program that the model first had."""

from __future__ import annotations

import re

from ..errors import InputError
from ..schema import Program
from . import limits
from .case import Case, add_values, decimal_mark_of
from .legacy_comments import Comment, LegacyValue, legacy_faults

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
    unquoted = [re.sub(r'^"(.*)"$', r"\1", line) for line in lines.values()]
    _refuse_contradictions(program, text, dict(zip(lines, unquoted, strict=True)), source)
    for name, number in zip(names, lines, strict=True):
        case.places[name] = f"{source}, line {number}"
    case.advice = f"{source} is read by position, as {', '.join(names)}. Check the order too."
    add_values(program, case, names, unquoted, decimal_mark_of(program, names, unquoted))
    return case


def _refuse_contradictions(program: Program, text: str, lines: dict[int, str], source: str) -> None:
    """Refuse the file if a comment names another input or unit. `lines` has the values by line."""
    specs = {spec.name: spec for spec in program.inputs}
    values: list[LegacyValue] = []
    others: list[Comment] = []
    waiting: list[Comment] = []  # those since the last value
    for number, line in enumerate(text.split("\n"), start=1):
        remark = line.partition("#")[2] if number in lines else line
        remark = remark.strip(' \t#,;"')
        comments = [Comment(number, remark)] if remark else []
        if number not in lines:
            waiting += comments
            continue
        spec = specs[program.legacy_fields[len(values)]]
        if values:
            comments = waiting + comments
        else:  # before the first value, only the nearest is about it
            others += waiting[:-1]
            comments = waiting[-1:] + comments
        values.append(LegacyValue(spec, lines[number], comments))
        waiting = []
    faults = [f"{source}, {fault}" for fault in legacy_faults(program, values, others + waiting)]
    if faults:
        raise InputError(faults)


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
