"""A schedule, which is a table of cases: its headings, units and decimal marks, and its rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..errors import InputError
from ..inputs import units
from ..inputs.cases import PER_CASE
from ..inputs.wording import suggestion
from ..schema import Input, Program
from . import limits
from .cells import Cell, all_blank, is_blank, joined_if_all_text
from .grids import Grid, find_heading_row
from .headings import RESERVED, HeadingMatcher, unit_faults
from .results import RowPlace
from .unit_row import apply_units, find_unit_row

CHUNK_ROWS = 10_000
_CHUNK_CELLS = 500_000
_UNIT_ROW_REACH = 20
"""How many rows, from the headings down, are searched for a row of units."""
_MOST_HEADINGS_LISTED = 8

_NOT_AN_OBJECT = "It is not an object of names and values."
_TOO_WIDE = (
    "It has more cells than there are headings. Put a value that holds the delimiter in quotes."
)


class Label(NamedTuple):
    """A row with no input, such as `Ground floor`. It is kept in its place, and is no case."""

    position: int
    """How many of its chunk's cases stand before it."""
    row_number: int
    cells: Sequence[Cell]
    """One for each heading. Under the inputs they are blank, but for a merged or lone text."""


class Chunk(NamedTuple):
    """Some rows of a schedule, by column. At least one is a case."""

    row_numbers: list[int]
    """Each row's number in the file."""
    columns: list[Sequence[Cell]]
    """One for each heading."""
    faults: dict[int, str]
    """For the rows that do not fit under the headings, by their index in the chunk."""
    labels: Sequence[Label] = ()


class Schedule:
    """A grid whose columns have their meaning.

    Making one checks all that concerns the whole file, before any row is solved. The inputs
    `supplied` come from elsewhere, and need no column.
    """

    def __init__(self, program: Program, grid: Grid, supplied: Collection[str] = ()) -> None:
        self.program = program
        self.grid = grid
        self.source = grid.source
        self._matcher = HeadingMatcher.for_program(program)

        heading_row = find_heading_row(program, grid)
        if not heading_row.inputs:
            self._refuse_without_headings()
        top_rows = list(islice(grid.rows(), heading_row.position + _UNIT_ROW_REACH))
        heading_cells = top_rows[heading_row.position]
        limits.enforce(self.source, len(heading_cells), limits.COLUMNS, "columns")
        self.headings, faults = self._matcher.match(heading_cells)

        self._first_case = heading_row.position + 1
        """The index in the grid at which the cases start."""
        if not grid.is_json_list:
            unit_row = find_unit_row(self.headings, top_rows, heading_row.position)
            if unit_row is not None:
                faults += apply_units(self.headings, top_rows[unit_row])
                self._first_case = max(self._first_case, unit_row + 1)
        faults += unit_faults(self.headings)
        self._unreserve_headings()
        faults += self._missing_columns(heading_row.inputs | set(supplied))
        if faults:
            raise InputError(f"{self.source}: {fault}" for fault in faults)

        self.decimal_marks = [""] * len(self.headings)
        """For each column, the decimal mark, as `units.parse` takes it."""
        self.kept_columns = [
            column
            for column, heading in enumerate(self.headings)
            if heading.spec or not heading.name
        ]
        """The indices of the columns that the results keep: the inputs and the user's own."""
        if grid.may_hold_commas or any(is_blank(heading.text) for heading in self.headings):
            self._survey_cells()
        if next(self.chunks(1), None) is None:
            raise InputError(f"{self.source} has headings but no cases. Add a row for each.")

    def _refuse_without_headings(self) -> None:
        """Refuse a grid that names no input.

        A JSON list with entries is let through, since `_missing_columns` has better advice for it.
        """
        if self.grid.is_json_list and self.grid.size:
            return
        if self.grid.is_json_list:
            problem = "has no cases"
        else:
            problem = "has no row of headings that names the inputs"
        names = ", ".join(spec.name for spec in self.program.inputs)
        raise InputError(f"{self.source} {problem}. The inputs are {names}.")

    def _unreserve_headings(self) -> None:
        """Make a column such as `notes` the user's own, unless this is a file of results.

        Of the files of results only JSON holds curves, so elsewhere a curve's name is free too.
        """
        curves = {quantity.name for quantity in self.program.outputs if quantity.along}
        outputs = {quantity.name for quantity in self.program.outputs} - curves
        names = {heading.name for heading in self.headings}
        holds_results = "error" in names or not names.isdisjoint(outputs)

        free_names: set[str] = set()
        if not holds_results:
            free_names.update(RESERVED)
        if not (holds_results and self.grid.is_json_list):
            free_names.update(curves)
        for heading in self.headings:
            if heading.name in free_names:
                heading.name = ""

    def _missing_columns(self, present: set[str]) -> list[str]:
        """Return a sentence for each required input that is absent, or optional one misspelt."""
        unmatched = [heading.text for heading in self.headings if not heading.name]
        faults = []
        for spec in self.program.inputs:
            is_present = spec.name in present
            if spec.required:
                if not is_present:
                    faults.append(_explain_missing(spec, unmatched))
            elif not is_present or self.grid.is_json_list:
                # In JSON, one entry may spell a key correctly, and another misspell it.
                faults += _misspellings(spec, unmatched)
        return faults

    def _survey_cells(self) -> None:
        """Read all rows once, to find the decimal marks and drop the unnamed, empty columns."""
        proven_marks: dict[int, set[str]] = {
            column: set()
            for column, heading in enumerate(self.headings)
            if heading.spec and heading.spec.kind in PER_CASE
        }
        empty = {column for column in self.kept_columns if is_blank(self.headings[column].text)}
        for chunk in self.chunks():
            empty = {column for column in empty if all_blank(chunk.columns[column])}
            for column, marks in proven_marks.items():
                marks.add(units.decimal_mark(_joined_texts(chunk.columns[column])))
        self.kept_columns = [column for column in self.kept_columns if column not in empty]

        # A column's own evidence comes first, and then that of the whole file.
        file_mark = _agreed_mark(set().union(*proven_marks.values()))
        if not file_mark and self.grid.delimiter == ";":
            file_mark = "?"  # semicolons go with decimal commas, so a point may group thousands
        self.decimal_marks = [file_mark] * len(self.headings)
        for column, marks in proven_marks.items():
            column_mark = _agreed_mark(marks)
            if column_mark:
                self.decimal_marks[column] = column_mark

    def chunks(self, most_rows: int = CHUNK_ROWS) -> Iterator[Chunk]:
        """Yield the cases, some rows at a time. A wide schedule has fewer rows to a chunk."""
        rows_that_fit = _CHUNK_CELLS // (len(self.headings) + 1)
        size = max(1, min(most_rows, rows_that_fit))
        numbered_rows = self._numbered_rows()
        while True:
            chunk = self._make_chunk(list(islice(numbered_rows, size)))
            if not chunk.row_numbers:
                return
            yield chunk

    def count_rows(self) -> int:
        """Return how many cases and labels there are. This reads every row."""
        return sum(len(chunk.row_numbers) + len(chunk.labels) for chunk in self.chunks())

    def _numbered_rows(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        """Give each case's row with its number. An empty row is no case, but an empty entry is."""
        rows = islice(self.grid.rows(), self._first_case, None)
        if self.grid.is_json_list:
            return enumerate(rows, start=1)
        numbered_rows = enumerate(rows, start=self._first_case + 1)
        return (pair for pair in numbered_rows if not all_blank(pair[1]))

    def _make_chunk(self, numbered_rows: list[tuple[int, Sequence[Cell]]]) -> Chunk:
        """Cut or pad the rows to the width of the headings, and turn them into columns."""
        width = len(self.headings)
        rows = [row for _, row in numbered_rows]
        faults = {}
        for index, row in enumerate(rows):
            if len(row) == width:
                continue
            if not all_blank(row[width:]):
                faults[index] = _NOT_AN_OBJECT if self.grid.is_json_list else _TOO_WIDE
            padding = [""] * (width - len(row))
            rows[index] = [*row[:width], *padding]
        row_numbers = [number for number, _ in numbered_rows]
        return Chunk(row_numbers, list(zip(*rows, strict=True)), faults)

    def place(self, row_number: int) -> RowPlace:
        """Return where the row of this number is in the file."""
        return RowPlace("entry" if self.grid.is_json_list else "row", row_number)

    def refuse_other_headings(self, chunk: Chunk, index: int) -> None:
        """Refuse the file if a bad row heads a second table, with other units or another order."""
        if self.grid.is_json_list:
            return
        cells = [column[index] for column in chunk.columns]
        words = [cell if type(cell) is str and cell[:1].isalpha() else "" for cell in cells]
        word_count = len(words) - words.count("")
        input_count = len([heading for heading in self.headings if heading.spec])
        if word_count <= input_count / 2:  # mostly numbers, so it is a case
            return

        others, _ = self._matcher.match(words)
        first_table = {
            column: (heading.name, heading.cell_unit)
            for column, heading in enumerate(self.headings)
            if heading.spec
        }
        second_table = {
            column: (heading.name, heading.cell_unit)
            for column, heading in enumerate(others)
            if heading.spec
        }
        enough_to_tell = min(2, len(self.program.inputs))
        if len(second_table) >= enough_to_tell and second_table != first_table:
            raise InputError(
                f"{self.source}, row {chunk.row_numbers[index]}: these are other headings than "
                "those above, which is ambiguous. Put each table in a file or a sheet of its own."
            )

    def remarks(self) -> list[str]:
        """Return what the user should know about how the table was read."""
        kept = [self.headings[column] for column in self.kept_columns]
        unused = [heading.text for heading in kept if not heading.name]
        computed = [heading.text for heading in self.headings if heading.name and not heading.spec]
        remarks = list(self.grid.warnings)
        if unused:
            remarks.append(f"Kept, but not used as inputs: {_list_headings(unused)}.")
        if computed:
            remarks.append(f"Computed afresh: {_list_headings(computed)}.")
        return remarks


def from_sheets(program: Program, sheets: list[Grid], supplied: Collection[str]) -> Schedule:
    """Return the schedule on the one sheet of a workbook that has the required inputs."""
    required = {spec.name for spec in program.inputs if spec.required} - set(supplied)
    candidates = [(sheet, find_heading_row(program, sheet).inputs) for sheet in sheets]
    complete = [sheet for sheet, inputs in candidates if inputs and required <= inputs]
    if len(complete) > 1:
        file = complete[0].file
        names = " and ".join(repr(grid.sheet) for grid in complete)
        raise InputError(
            f"{file} is ambiguous: the sheets {names} each hold a table. Choose with --sheet NAME."
        )
    if complete:
        return Schedule(program, complete[0], supplied)
    # Reading the sheet that comes nearest raises the error that says what it lacks.
    nearest, _ = max(candidates, key=lambda candidate: len(candidate[1]))
    return Schedule(program, nearest, supplied)


def _explain_missing(spec: Input, unmatched: list[str]) -> str:
    """Return the message for a required input with no column, and name any heading like it."""
    message = (
        f"the column {spec.name} ({spec.description}) is missing. Add it, or give "
        f"{spec.name}=VALUE for all rows."
    )
    for text in unmatched:
        if suggestion(text, [spec.name]):
            message += f" Is it {text!r}?"
    return message


def _misspellings(spec: Input, unmatched: list[str]) -> list[str]:
    """Return a sentence for each heading that looks meant for an optional input.

    If such a column were passed over, the input's default would count, and nobody would know.
    """
    faults = []
    for text in unmatched:
        starts_with_symbol = text.replace(",", " ").split()[:1] == [spec.name]
        without_unit = re.split(r" ?[(\[]", text)[0]
        if starts_with_symbol or suggestion(without_unit, [spec.name], likeness=0.8):
            faults.append(f"{text!r} is not an input. Did you mean {spec.name}? If not, rename it.")
    return faults


def _joined_texts(cells: Sequence[Cell]) -> str:
    """Return the cells that are text, with spaces between them."""
    text = joined_if_all_text(cells, " ")
    if text is None:
        return " ".join([cell for cell in cells if type(cell) is str])
    return text


def _agreed_mark(marks: set[str]) -> str:
    """Return the one decimal mark among these, "" if there is none, and `?` if they differ."""
    marks = marks - {""}
    if len(marks) > 1:
        return "?"
    return marks.pop() if marks else ""


def _list_headings(texts: list[str]) -> str:
    listed = ", ".join(map(repr, texts[:_MOST_HEADINGS_LISTED]))
    if len(texts) > _MOST_HEADINGS_LISTED:
        listed += " and more"
    return listed
