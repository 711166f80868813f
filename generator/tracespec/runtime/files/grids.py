"""Rows of cells, from delimited text or a JSON list, and where their headings are."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from ..errors import InputError
from ..schema import Program
from . import limits
from .case import ignored_units
from .headings import Names, is_blank

RUNNABLE = re.compile(r"'*[=+\-@\t\r]")
"""Text that a spreadsheet would run, or that looks as if it had been guarded against that."""
_TITLE_ROWS = 100


class Percentage(float):
    """A number that a workbook shows as a percentage."""

    def __str__(self) -> str:
        return f"{self * 100:.15g}%"


@dataclass
class Grid:
    """The cells of a file or a sheet, before anything is known of their meaning."""

    source: str
    rows: Callable[[], Iterator[Sequence[Any]]]
    """Every row from the first, the empty ones too."""
    size: int
    """About how many rows there are."""
    delimiter: str = ""
    entries: bool = False
    """Whether it is a JSON list: the first row has the keys, and each later row is an entry."""
    commas: bool = True
    """Whether a cell may hold a comma."""
    is_ascii: bool = False
    warnings: Sequence[str] = ()


def header(program: Program, grid: Grid) -> tuple[int, set[str]]:
    """The index of the row that names the most inputs, and those inputs."""
    names = Names.of(program)
    best: tuple[int, set[str]] = (0, set())
    for index, row in enumerate(islice(grid.rows(), 1 if grid.entries else _TITLE_ROWS)):
        words = [c for c in row[: limits.COLUMNS] if isinstance(c, str) and not is_blank(c)]
        found = {heading.name for heading in names.match(words)[0] if heading.spec}
        if len(found) > len(best[1]):
            best = index, found
        if len(found) == len(program.inputs):
            break
    return best


def delimited(program: Program, text: str, source: str) -> Grid:
    """CSV or TSV. Its delimiter is the one that `sep=` states, or that reveals the headings."""
    size = text.count("\n") + 1
    limits.enforce(source, size, limits.ROWS + _TITLE_ROWS, "lines")
    stated = re.match(r"(?i)\s*\"?sep=([^\w\n\"])", text)
    start = text[:200_000]

    def merit(delimiter: str) -> int:
        trial = Grid(source, lambda: _rows(start, delimiter, source, strict=False), 0)
        try:
            return len(header(program, trial)[1])
        except InputError:
            return 0

    # With one column, any delimiter reveals it, and a tab leaves decimal commas whole.
    delimiter = stated[1] if stated else max("\t,;|", key=merit)
    return Grid(
        source,
        lambda: _rows(text, delimiter, source),
        size,
        delimiter,
        commas=delimiter != "," or '"' in text,
        is_ascii=text.isascii(),
    )


def _rows(text: str, delimiter: str, source: str, strict: bool = True) -> Iterator[list[str]]:
    ended = False

    def blocks() -> Iterator[io.StringIO]:  # a StringIO of it all would take four bytes a letter
        nonlocal ended
        start = 0
        while start < len(text):
            end = text.find("\n", start + 100_000) + 1 or len(text)
            yield io.StringIO(text[start:end])
            start = end
        ended = True

    lines, spaced = chain.from_iterable(blocks()), f'{delimiter} "' in text
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=spaced)
    guarded, quotes, line = "'" in text, strict and '"' in text, 0
    try:
        for row in reader:
            if quotes and (ended or (reader.line_num > line + 1 and _swallowed(row, delimiter))):
                raise InputError(
                    f"{source}, line {line + 1}: a quotation mark opens a cell and takes in the "
                    "rows after it. Close it or remove it."
                )
            line = reader.line_num
            yield (
                [c[1:] if c[:1] == "'" and RUNNABLE.match(c) else c for c in row]
                if guarded
                else row
            )
    except csv.Error:
        raise InputError(
            f"{source}, line {line + 1}: a cell is longer than {csv.field_size_limit():,} "
            "characters, the limit. Is a quotation mark left open?"
        ) from None


def _swallowed(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like the rest of a row of numbers."""
    number = rf"{re.escape(delimiter)}-?[0-9]"
    return any(
        "\n" in cell and cell.count(delimiter) >= len(row) - 1 and len(re.findall(number, cell)) > 2
        for cell in row
    )


def listed(program: Program, entries: list[Any], source: str, ascii: bool) -> Grid:
    """A JSON list of objects. An entry that is no object becomes a row with a cell too many."""
    limits.enforce(source, len(entries), limits.ROWS, "entries")
    records = [entry for entry in entries if isinstance(entry, dict)]
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    limits.enforce(source, len(keys), limits.COLUMNS, "different keys")

    def rows() -> Iterator[list[Any]]:
        yield keys
        for entry in entries:
            fits = isinstance(entry, dict)
            yield list(map(entry.get, keys)) if fits else [*[None] * len(keys), repr(entry)]

    warnings = dict.fromkeys(text for each in records for text in ignored_units(program, each))
    return Grid(source, rows, len(entries), entries=True, is_ascii=ascii, warnings=list(warnings))
