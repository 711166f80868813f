"""Rows of cells from a table in any format, and which of them holds the headings."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ..schema import Program
from . import limits
from .cells import Cell, is_blank
from .headings import HeadingMatcher


class Merge(NamedTuple):
    """A range of cells that is shown as one. The indices are from 0, and all four are inside it."""

    top: int
    left: int
    bottom: int
    right: int


class Annotation(NamedTuple):
    """Text that a sheet shows outside its cells: a cell's comment, or a text box."""

    place: str
    """How a message names it: `the comment on cell B2`."""
    text: str
    column: int | None = None
    """For a comment, the index of its cell's column."""


@dataclass
class Grid:
    """The cells of a file or a sheet, before anything is known of their meaning."""

    file: str
    """The file's name, as messages give it."""
    rows: Callable[[], Iterator[Sequence[Cell]]]
    """Gives every row from the first, the empty ones too. It may be called many times."""
    size: int
    """About how many rows there are."""
    delimiter: str = ""
    """Empty unless it is delimited text."""
    is_json_list: bool = False
    """If so, the first row has the keys, and each later row is an entry."""
    may_hold_commas: bool = True
    """Whether a cell may hold a comma. If none can, the decimal mark is not in doubt."""
    is_ascii: bool = False
    """Whether every cell is known to be ASCII."""
    warnings: Sequence[str] = ()
    sheet: str | None = None
    """The sheet's name, if the file is a workbook."""
    merges: Sequence[Merge] = ()
    """`rows` gives what is stored, so only the first cell of each has the value that is shown."""
    hidden_rows: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()
    """The indices of those that are hidden, filtered out, or of no height or width."""
    annotations: Sequence[Annotation] = ()

    @property
    def source(self) -> str:
        """How messages name the grid."""
        return source_text(self.file, self.sheet)


def source_text(file: str, sheet: str | None) -> str:
    """Return `panes.csv`, or `panes.xlsx, sheet 'North'`."""
    if sheet is None:
        return file
    return f"{file}, sheet {sheet!r}"


class HeadingRow(NamedTuple):
    """Where a grid's headings are."""

    position: int
    """The row's index, from 0."""
    inputs: set[str]
    """The symbols of the inputs that it names. Empty if no row names any."""


def find_heading_row(program: Program, grid: Grid) -> HeadingRow:
    """Return the first of the rows near the top that name the most inputs."""
    matcher = HeadingMatcher.for_program(program)
    candidates = 1 if grid.is_json_list else limits.TITLE_ROWS
    best = HeadingRow(0, set())
    for position, row in enumerate(islice(grid.rows(), candidates)):
        cells = row[: limits.COLUMNS]
        texts = [cell for cell in cells if isinstance(cell, str) and not is_blank(cell)]
        headings, _ = matcher.match(texts)
        inputs = {heading.name for heading in headings if heading.spec}
        if len(inputs) > len(best.inputs):
            best = HeadingRow(position, inputs)
        if len(inputs) == len(program.inputs):
            break
    return best
