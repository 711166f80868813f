"""Gather the text around a table: its titles, labels, comments and notes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from ...inputs import units
from ..cells import Cell, Unusable, address, is_blank
from ..claims import speaks_of_units
from ..grids import Annotation, Grid
from ..mentions import UNIT_WORD
from .block import Block
from .survey import Survey

_FOR_ALL_COLUMNS = rf"(?i:\ball\b.* in \S|\b(?:units|dims|dimensions) in \S)|^\W*{UNIT_WORD} ?:"
"""Tells `All dims in ft` from a heading or a remark that is about one thing."""
_NUMBER = r"\s*-?[0-9][0-9.,]*\s*"
_ROWS_READ_ON_OTHER_SHEETS = 100


class Weight(Enum):
    """What a unit in a text means for a column whose heading states another."""

    NOTE = auto()
    """Nothing, unless the text names the input."""
    TITLE = auto()
    """It is also in doubt if the text is general, and no column is in that unit."""
    SECTION = auto()
    """It may hold for the rows below, so it is in doubt."""


class Aside(NamedTuple):
    """A text that is no heading and no value."""

    place: str
    """How a message names it."""
    text: str
    weight: Weight
    following: Cell = None
    """In a title or a label, the next cell of its row that is not blank."""
    is_caption: bool = False
    """Whether it only says what the number next to it is, as in `Height (m) | 30`."""
    expects_units: bool = False
    """Whether it stands where even `M` or `FT` is a unit."""
    column: int | None = None
    """Set if it concerns only that column."""


def above_and_beside(grid: Grid, block: Block, inputs: Collection[int]) -> Iterator[Aside]:
    """Yield the titles, the sheet's name, its comments, and the user's headings that speak of all.

    `inputs` are the inputs' columns.
    """
    for position in block.other_rows():
        yield from _in_row(position, block.top_rows[position], Weight.TITLE)
    for column in range(block.width):
        for cell in block.cells_over(column):
            is_over_input = any(covered in inputs for covered in cell.columns)
            if not is_over_input and re.search(_FOR_ALL_COLUMNS, cell.text):
                yield Aside(cell.place, cell.text, Weight.NOTE)
    if grid.sheet:
        yield Aside("the sheet's name", grid.sheet, Weight.NOTE)
    for place, text, commented in grid.annotations:
        if commented in inputs:
            yield Aside(place, text, Weight.SECTION, expects_units=True, column=commented)
        else:
            yield Aside(place, text, Weight.TITLE)


def among_cases(grid: Grid, survey: Survey, unit_columns: Collection[int]) -> Iterator[Aside]:
    """Yield the labels, and the notes in the user's own columns."""
    texts_read = set()
    for label in survey.labels:
        text = re.sub("[0-9]+", "0", str(label.cells))  # `Floor 2` says no more than `Floor 1`
        if text not in texts_read:
            texts_read.add(text)
            weight = Weight.TITLE if label.row_number > survey.last_case else Weight.SECTION
            for aside in _in_row(label.row_number - 1, label.cells, weight):
                if not isinstance(aside.text, Unusable):  # as a total that was not calculated is
                    yield aside._replace(is_caption=False)  # the number may be a subtotal
    for note in survey.notes.values():
        if note.column not in unit_columns:
            place = f"cell {address(note.row_number - 1, note.column)}"
            if grid.is_json_list:
                place = f"entry {note.row_number}"
            yield Aside(place, note.text, Weight.NOTE)


def on_other_sheet(sheet: Grid) -> Iterator[Annotation]:
    """Yield the texts near the top of a cover sheet that give the units of all the workbook."""
    for position, row in zip(range(_ROWS_READ_ON_OTHER_SHEETS), sheet.rows(), strict=False):
        texts = [(column, cell) for column, cell in enumerate(row) if type(cell) is str and cell]
        line = " ".join(text for _, text in texts)
        if re.search(_FOR_ALL_COLUMNS, line):
            place = f"cell {address(position, texts[0][0])} of the sheet {sheet.sheet!r}"
            yield Annotation(place, line)


def _in_row(position: int, row: Sequence[Cell], weight: Weight) -> Iterator[Aside]:
    """Yield each text of a title or a label. One that is merged comes once."""
    filled = [(column, cell) for column, cell in enumerate(row) if not is_blank(cell)]
    expects_units = any(speaks_of_units(str(cell)) for _, cell in filled)
    for index, (column, cell) in enumerate(filled):
        is_repeat = index + 1 < len(filled) and filled[index + 1] == (column + 1, cell)
        if not isinstance(cell, str) or is_repeat:
            continue
        next_column, following = filled[index + 1] if index + 1 < len(filled) else (0, None)
        is_caption = next_column == column + 1 and re.fullmatch(_NUMBER, str(following))
        first_column = next(first for first, other in filled if other == cell)
        place = f"cell {address(position, first_column)}"
        if isinstance(cell, Unusable):  # it may stand for a unit
            yield Aside(place, cell, weight, column=column)
            continue
        previous = filled[index - 1][1] if index else None
        is_value = isinstance(previous, str) and previous != cell and not expects_units
        if is_value and units.is_engineering_unit(cell):  # `Charge | LB` is one statement
            cell = f"{str(previous).rstrip(': ')}: {cell}"
        yield Aside(place, cell, weight, following, bool(is_caption), expects_units)
