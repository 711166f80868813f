"""Lay out the rows of a solved schedule for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..files.results import SolvedRow
from ..files.writers import cell_text
from ..inputs.units import to_customary
from ..schema import Program, Quantity
from ..solve import display

_LONGEST_MARK = 40


class _TextColumn(NamedTuple):
    """A column as it is printed: a heading, a unit below it, and a cell for each row."""

    heading: str
    unit: str
    cells: list[str]
    align: Literal["<", ">"]

    def padded(self) -> list[str]:
        """Return the column's lines at one width. Control characters are shown as escapes."""
        texts = [self.heading, self.unit, *self.cells]
        width = max(map(len, texts))
        printable = [text if text.isprintable() else ascii(text) for text in texts]
        return [f"{text:{self.align}{width}}" for text in printable]


def aligned_rows(
    program: Program, rows: Sequence[SolvedRow], units: str, sought: str | None
) -> list[str]:
    """Return the lines of a table of each row's mark, verdict and outputs, and then its notes.

    `sought` is the input that `--find` searched for, which is shown before the outputs.
    """
    columns = [_place_column(rows)]
    if rows[0].user_cells:
        columns.append(_mark_column(rows))
    if program.verdict:
        verdicts = ["error" if row.record["error"] else row.record["verdict"] for row in rows]
        columns.append(_TextColumn("verdict", "", verdicts, "<"))
    if sought:
        columns.append(_number_column(program.quantities[sought], rows, units))
    for quantity in program.outputs:
        if quantity.kind == "number" and not quantity.along:
            columns.append(_number_column(quantity, rows, units))
    note_numbers = _number_notes(rows)
    columns.append(_notes_column(program, rows, note_numbers))

    lines = []
    for cells in zip(*(column.padded() for column in columns), strict=True):
        line = "  ".join(cells).rstrip()
        if line:  # the line of units is empty if no output has one
            lines.append(line)
    if note_numbers:
        lines.append("")
        lines += [f"Note {number}: {note}" for note, number in note_numbers.items()]
    return lines


def _place_column(rows: Sequence[SolvedRow]) -> _TextColumn:
    """Return the rows' numbers in their file, under the heading `row` or `entry`."""
    heading = rows[0].place.split()[0]
    return _TextColumn(heading, "", [row.place.split()[1] for row in rows], ">")


def _mark_column(rows: Sequence[SolvedRow]) -> _TextColumn:
    """Return the first of the user's own columns, which usually names the case."""
    heading = next(iter(rows[0].user_cells))
    marks = [cell_text(row.user_cells[heading])[:_LONGEST_MARK] for row in rows]
    return _TextColumn(heading[:_LONGEST_MARK], "", marks, "<")


def _number_column(quantity: Quantity, rows: Sequence[SolvedRow], units: str) -> _TextColumn:
    """Return a quantity's value in each row, or its bounds where only those are known."""
    values = np.array([row.record[quantity.name] for row in rows], dtype=float)
    values, unit = display.converted(quantity, values, units)
    cells = []
    for row, value in zip(rows, values.tolist(), strict=True):
        bounds = row.record["bounds"].get(quantity.name)
        if bounds:
            low, high = to_customary(bounds, quantity.unit, unit)
            cells.append(display.between(low, high))
        elif row.record["error"]:
            cells.append("")
        else:
            cells.append(display.figure(value))
    return _TextColumn(quantity.name, unit, cells, ">")


def _number_notes(rows: Sequence[SolvedRow]) -> dict[str, int]:
    """Give each different note a number, from 1, so that it is printed only once."""
    numbers: dict[str, int] = {}
    for row in rows:
        for note in row.record["notes"]:
            numbers.setdefault(note, len(numbers) + 1)
    return numbers


def _notes_column(
    program: Program, rows: Sequence[SolvedRow], note_numbers: dict[str, int]
) -> _TextColumn:
    """Return the numbers of each row's notes. With no verdict to show it, an error shows here."""
    cells = []
    for row in rows:
        if row.record["error"] and not program.verdict:
            cells.append("error")
        else:
            cells.append(",".join(str(note_numbers[note]) for note in row.record["notes"]))
    heading = "notes" if any(cells) else ""
    return _TextColumn(heading, "", cells, "<")
