"""Read all rows of a table once, before any is solved, for what only a whole column shows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...inputs import units
from ...inputs.cases import PER_CASE
from ...inputs.choices import is_name_in_spec
from ..cells import Cell, Formatted, all_blank, is_blank, joined_if_all_text
from ..grids import Grid
from ..headings import Heading
from .body import Chunk, Label

_MOST_TEXTS = 30
_MOST_NOTES_ALIKE = 50
"""Of notes that differ only in their numbers, so many are read."""
_MAY_STATE_A_UNIT = (
    r"(?i)\bin +[^\W\d]|\bunits?\b|imperial"
    r"|[(\[] *[^\W\d][^()\[\]\n]{1,8}[)\]]"  # (ft)
    r"|\b[0-9]+ ?[^\W\d]{2}"  # 100 ft
)


class UsersColumn:
    """What a column of the user's own holds."""

    def __init__(self) -> None:
        self.is_empty = True
        self.has_numbers = False
        self.texts: dict[str, int] = {}
        """Its first few different texts, each with the number of the first row that has it."""

    def add(self, cells: Sequence[Cell], row_numbers: Sequence[int]) -> None:
        """Take account of the column's cells in some more rows."""
        self.is_empty = self.is_empty and all_blank(cells)
        for number, cell in zip(row_numbers, cells, strict=True):
            if len(self.texts) > _MOST_TEXTS:
                return
            if type(cell) is str and not is_blank(cell):
                self.texts.setdefault(cell.strip(), number)
                self.has_numbers |= re.fullmatch(r"\s*-?[0-9][0-9.,]*\s*", cell) is not None
            else:
                self.has_numbers |= isinstance(cell, int | float)


class Note(NamedTuple):
    """A text in a column of the user's own that may state a unit."""

    row_number: int
    column: int
    text: str


class Survey:
    """What the rows of a table hold."""

    def __init__(self, grid: Grid, headings: Sequence[Heading], chunks: Iterable[Chunk]) -> None:
        self._grid = grid
        self._headings = headings
        self.case_count = 0
        self.last_case = 0
        """The number of the last row that is a case."""
        self.labels: list[Label] = []
        self.users_columns = {i: UsersColumn() for i, h in enumerate(headings) if not h.name}
        self.notes: dict[str, Note] = {}
        """By their text, so that one which repeats is there once."""
        self._notes_alike: Counter[str] = Counter()
        self.inputs_with_blanks: set[str] = set()
        """The optional inputs that some case leaves to their defaults."""
        self.formatted_columns: set[int] = set()
        """The inputs' columns in which a number format says more than the number."""
        self.hidden_cases: list[int] = []
        self._hidden_rows = {row for rows in grid.hidden_rows for row in rows if row < grid.size}
        self._proven_marks: dict[int, set[str]] = {
            column: set()
            for column, heading in enumerate(headings)
            if heading.spec and heading.spec.kind in PER_CASE and grid.may_hold_commas
        }
        for chunk in chunks:
            self._add(chunk)

    def _add(self, chunk: Chunk) -> None:
        self.case_count += len(chunk.row_numbers)
        self.last_case = chunk.row_numbers[-1]
        self.labels += chunk.labels
        if self._hidden_rows:
            self.hidden_cases += [n for n in chunk.row_numbers if n - 1 in self._hidden_rows]
        for column, users_column in self.users_columns.items():
            users_column.add(chunk.columns[column], chunk.row_numbers)
            self._add_notes(chunk, column)
        for column, marks in self._proven_marks.items():
            marks.add(_proven_mark(self._headings[column], chunk.columns[column]))
        for heading, cells in zip(self._headings, chunk.columns, strict=True):
            if heading.spec and not heading.spec.required and any(map(is_blank, cells)):
                self.inputs_with_blanks.add(heading.name)
        if self._grid.sheet is not None:
            for column, heading in enumerate(self._headings):
                if heading.spec and Formatted in map(type, chunk.columns[column]):
                    self.formatted_columns.add(column)

    def _add_notes(self, chunk: Chunk, column: int) -> None:
        cells = chunk.columns[column]
        if not re.search(_MAY_STATE_A_UNIT, _joined_texts(cells, "\n")):
            return
        for number, cell in zip(chunk.row_numbers, cells, strict=True):
            if type(cell) is str and re.search(_MAY_STATE_A_UNIT, cell):
                wording = re.sub("[0-9]+", "0", cell)
                if cell not in self.notes and self._notes_alike[wording] < _MOST_NOTES_ALIKE:
                    self._notes_alike[wording] += 1
                    self.notes[cell] = Note(number, column, cell)

    def decimal_marks(self) -> list[str]:
        """Return the decimal mark of each column, as `units.parse` takes it."""
        # A column's own evidence comes first, and then that of the whole file.
        file_mark = _agreed_mark(set().union(*self._proven_marks.values()))
        if not file_mark and self._grid.delimiter == ";":
            file_mark = "?"  # semicolons go with decimal commas, so a point may group thousands
        marks = [file_mark] * len(self._headings)
        for column, proven in self._proven_marks.items():
            marks[column] = _agreed_mark(proven) or file_mark
        return marks


def _proven_mark(heading: Heading, cells: Sequence[Cell]) -> str:
    """Return the decimal mark that a column proves. An option such as `M12x1,5` proves none."""
    mark = units.decimal_mark(_joined_texts(cells))
    spec = heading.spec
    if not mark or spec is None or spec.kind != "choice":
        return mark
    texts = {cell for cell in cells if type(cell) is str}
    return units.decimal_mark(" ".join(text for text in texts if not is_name_in_spec(spec, text)))


def _joined_texts(cells: Sequence[Cell], separator: str = " ") -> str:
    """Return the cells that are text, as one."""
    text = joined_if_all_text(cells, separator)
    if text is None:
        return separator.join([cell for cell in cells if type(cell) is str])
    return text


def _agreed_mark(marks: set[str]) -> str:
    """Return the one decimal mark among these, "" if there is none, and `?` if they differ."""
    marks = marks - {""}
    if len(marks) > 1:
        return "?"
    return marks.pop() if marks else ""
