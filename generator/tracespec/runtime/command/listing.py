"""Lay out the rows of a solved schedule for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..files.results import SolvedRow
from ..files.writers import cell_text
from ..schema import Program, Quantity
from ..show.overview import Overview, summarise

_LONGEST_MARK = 40


class _TextColumn(NamedTuple):
    """A column as it is printed: a heading, a unit below it, and a cell for each row."""

    heading: str
    unit: str
    cells: list[str]
    align: Literal["<", ">"]

    def padded(self) -> list[str]:
        """Return the column's lines at one width."""
        texts = [self.heading, self.unit, *self.cells]
        width = max(map(len, texts))
        return [f"{_printable(text):{self.align}{width}}" for text in texts]


def _printable(text: str) -> str:
    """Return a text with any control characters as escapes."""
    return text if text.isprintable() else ascii(text)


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
    overview = summarise(rows, _listed_quantities(program, sought), units)
    for column in overview.columns:
        columns.append(_TextColumn(column.name, column.unit, column.cells, ">"))
    columns.append(_notes_column(program, rows, overview))

    table = zip(*(column.padded() for column in columns), strict=True)
    headings, unit_line, *row_lines = ["  ".join(cells).rstrip() for cells in table]
    lines = [headings, unit_line] if unit_line else [headings]
    for row, line in zip(rows, row_lines, strict=True):
        lines += map(_printable, row.labels_before)
        lines.append(line)
        lines += map(_printable, row.labels_after)
    if overview.notes:
        lines.append("")
        lines += [f"Note {number}: {note}" for number, note in enumerate(overview.notes, 1)]
    return lines


def _listed_quantities(program: Program, sought: str | None) -> list[Quantity]:
    """Return the input that was searched for, if any, and the outputs of one number or word."""
    outputs = [q for q in program.outputs if q.kind in ("number", "choice") and not q.along]
    if sought:
        return [program.quantities[sought], *outputs]
    return outputs


def _place_column(rows: Sequence[SolvedRow]) -> _TextColumn:
    """Return the rows' numbers in their file, under the heading `row` or `entry`."""
    numbers = [str(row.location.number) for row in rows]
    return _TextColumn(rows[0].location.noun, "", numbers, ">")


def _mark_column(rows: Sequence[SolvedRow]) -> _TextColumn:
    """Return the first of the user's own columns, which usually names the case."""
    heading = next(iter(rows[0].user_cells))
    marks = [cell_text(row.user_cells[heading])[:_LONGEST_MARK] for row in rows]
    return _TextColumn(heading[:_LONGEST_MARK], "", marks, "<")


def _notes_column(program: Program, rows: Sequence[SolvedRow], overview: Overview) -> _TextColumn:
    """Return the numbers of each row's notes. With no verdict to show it, an error shows here."""
    cells = []
    for row, note_numbers in zip(rows, overview.note_numbers, strict=True):
        if row.record["error"] and not program.verdict:
            cells.append("error")
        else:
            cells.append(",".join(map(str, note_numbers)))
    heading = "notes" if any(cells) else ""
    return _TextColumn(heading, "", cells, "<")
