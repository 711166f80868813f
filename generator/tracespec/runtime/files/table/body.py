"""The rows under the headings: cases, labels, and what heads another table."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple, NoReturn

from ...errors import InputError
from ...inputs import units
from ...schema import Program
from ..cells import Cell, address, all_blank, is_blank
from ..grids import Grid
from ..headings import Heading, HeadingMatcher
from ..mentions import factor_in, units_in
from .block import Block
from .input_cells import count_values, is_bare_unit, is_value, numbers_the_columns
from .labels import TOTAL, holds_only_a_label, is_total_or_footer
from .merges import Merges

_NOT_AN_OBJECT = "It is not an object of names and values."
_TOO_WIDE = (
    "It has more cells than there are headings. Put a value that holds the delimiter in quotes."
)
_ONE_TABLE = "Put each table in a file or a sheet of its own."
_DIGITS = frozenset("0123456789")
_CHUNK_CELLS = 500_000


class Label(NamedTuple):
    """A row with no input, such as `Ground floor`. It is kept in its place, and is no case."""

    position: int
    """How many of its chunk's cases stand before it."""
    row_number: int
    cells: Sequence[Cell]
    """One for each heading. What stands under the inputs is no input: a text, or a total."""


class Chunk(NamedTuple):
    """Some rows of a schedule, by column. At least one is a case."""

    row_numbers: list[int]
    """Each row's number in the file."""
    columns: list[Sequence[Cell]]
    """One for each heading."""
    faults: dict[int, str]
    """For the rows that do not fit under the headings, by their index in the chunk."""
    labels: Sequence[Label] = ()


class Body:
    """The rows of a grid below its block of headings."""

    def __init__(
        self,
        program: Program,
        grid: Grid,
        merges: Merges,
        block: Block,
        headings: list[Heading],
        supplied: Collection[str],
    ) -> None:
        self._grid = grid
        self._merges = merges
        self._supplied = supplied
        self._matcher = HeadingMatcher.for_program(program)
        self._first_row = block.end
        self._has_numbering = bool(block.numbering_rows)
        self._width = len(headings)
        self._inputs = {column: h.spec for column, h in enumerate(headings) if h.spec}
        self._error_columns = [column for column, h in enumerate(headings) if h.name == "error"]
        self._left = next(column for column, h in enumerate(headings) if h.text or h.spec)
        self._heading_rows = {self._under_inputs(block.top_rows[row]) for row in block.rows} - {()}

    def chunks(self, most_rows: int) -> Iterator[Chunk]:
        """Yield the cases and labels, some at a time. A wide table has fewer rows to a chunk."""
        size = max(1, min(most_rows, _CHUNK_CELLS // (self._width + 1)))
        numbers: list[int] = []
        rows: list[Sequence[Cell]] = []
        labels: list[Label] = []
        waiting_labels: list[tuple[int, Sequence[Cell]]] = []  # they go with the case after them
        for number, row, is_case in self._rows():
            if not is_case:
                waiting_labels.append((number, row))
                continue
            if len(rows) == size:
                yield self._chunk(numbers, rows, labels)
                numbers, rows, labels = [], [], []
            if waiting_labels:
                labels += [self._label(len(rows), *waiting) for waiting in waiting_labels]
                waiting_labels = []
            numbers.append(number)
            rows.append(row)
        if rows:
            labels += [self._label(len(rows), *waiting) for waiting in waiting_labels]
            yield self._chunk(numbers, rows, labels)

    def _rows(self) -> Iterator[tuple[int, Sequence[Cell], bool]]:
        """Yield each case and label: its number, its cells, and whether it is a case."""
        rows = islice(self._grid.rows(), self._first_row, None)
        if self._grid.is_json_list:  # even an empty entry is a case
            for number, row in enumerate(rows, start=1):
                yield number, row, True
            return

        first, last = self._columns_of_numbers()
        has_merges = bool(self._grid.merges)
        repeated: dict[tuple[tuple[int, str], ...], int] = {}  # rows of headings since a case
        for position, row in enumerate(rows, start=self._first_row):
            # This runs for every row, so the usual case is told by three of its cells.
            is_usual = len(row) > last and _is_number(row[first]) and _is_number(row[last])
            is_usual = is_usual and not TOTAL.match(str(row[self._left]))
            if (
                not is_usual
                or self._has_numbering
                or (has_merges and self._merges.in_row(position))
            ):
                kind = self._kind_of(position, row)
                if kind == "heading":
                    repeated[self._under_inputs(row)] = position
                elif kind == "label":
                    yield position + 1, row, False
                if kind != "case":
                    continue
            if repeated:
                self._refuse_part_of_headings(repeated)
                repeated = {}
            yield position + 1, row, True

    def _columns_of_numbers(self) -> tuple[int, int]:
        """Return the first and last of the columns that are likeliest to hold a number."""
        numbers = [column for column, spec in self._inputs.items() if spec.kind == "number"]
        measured = [column for column in numbers if self._inputs[column].unit]
        required = [column for column in measured if self._inputs[column].required]
        columns = required or measured or numbers or list(self._inputs)
        return columns[0], columns[-1]

    def _kind_of(
        self, position: int, row: Sequence[Cell]
    ) -> Literal["case", "label", "heading", "blank"]:
        """Tell what a row is, or refuse the file if it gives other headings or units."""
        if all_blank(row) or (self._has_numbering and numbers_the_columns(row)):
            return "blank"
        if self._under_inputs(row) in self._heading_rows:
            return "heading"
        self._refuse_other_names(position, row)
        if holds_only_a_label(
            self._inputs, row, position, self._merges.in_row(position), self._left
        ):
            return "label"
        if is_total_or_footer(self._inputs, row, self._supplied) and not self._has_error(row):
            return "label"
        self._refuse_other_units(position, row)
        return "label" if self._has_no_input(position, row) else "case"

    def _has_no_input(self, position: int, row: Sequence[Cell]) -> bool:
        """Return whether a row gives no input of its own, and is too bare to be a case."""
        if self._has_error(row) or not all_blank(row[self._width :]):
            return False
        lacks_required = False
        for column, spec in self._inputs.items():
            if column >= len(row) or is_blank(row[column]):
                lacks_required |= spec.required
            elif self._merges.at(position, column).top == position:
                return False
        return lacks_required

    def _has_error(self, row: Sequence[Cell]) -> bool:
        """Return whether a row of a file of results has an error, which makes it a case."""
        return not all_blank(row[column] for column in self._error_columns if column < len(row))

    def _under_inputs(self, row: Sequence[Cell]) -> tuple[tuple[int, str], ...]:
        """Return what a row has in the inputs' columns, each text with its column."""
        columns = (column for column in self._inputs if column < len(row))
        return tuple((i, str(row[i]).strip()) for i in columns if not is_blank(row[i]))

    def _refuse_other_names(self, position: int, row: Sequence[Cell]) -> None:
        if count_values(self._inputs, row) > len(self._inputs) / 2:
            return
        texts = [cell for cell in row[: 2 * self._width] if type(cell) is str and cell]
        named = {self._matcher.input_named(text) for text in texts} - {None}
        if len(named) >= max(2, len(self._inputs) / 2):
            self._refuse(f"row {position + 1} has other headings than those above")

    def _refuse_other_units(self, position: int, row: Sequence[Cell]) -> None:
        """Refuse a row whose units outnumber its values. With fewer, it is only a bad case."""
        columns = [
            column
            for column, spec in self._inputs.items()
            if column < len(row) and self._states_unit(column, row[column])
            if not is_value(spec, row[column])
        ]
        if columns and len(columns) >= count_values(self._inputs, row):
            place = f"cell {address(position, columns[0])}"
            name = self._inputs[columns[0]].name
            self._refuse(f"{place} has {row[columns[0]]!r}, a unit for {name} below the headings")

    def _states_unit(self, column: int, cell: Cell) -> bool:
        spec = self._inputs[column]
        if type(cell) is not str or not cell or cell[0] in _DIGITS or not spec.unit:
            return is_bare_unit(spec, cell)
        mentions = [mention.unit for mention in units_in(cell) if mention.is_certain]
        fits = any(units.fits(unit, spec.unit) for unit in mentions)
        return fits or is_bare_unit(spec, cell) or bool(factor_in(cell))

    def _refuse_part_of_headings(self, repeated: dict[tuple[tuple[int, str], ...], int]) -> None:
        """Let the headings stand again, as on a new page, only if all their rows do."""
        if repeated.keys() != self._heading_rows:
            self._refuse(f"row {min(repeated.values()) + 1} repeats only a part of the headings")

    def _refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self._grid.source}: {problem}, which is ambiguous. {_ONE_TABLE}")

    def _label(self, position: int, number: int, row: Sequence[Cell]) -> Label:
        """Return a label in which a merged text stands once, and no cell from a row above."""
        cells = list(self._fitted(row))
        for merge in self._merges.in_row(number - 1):
            first_blank = merge.left + 1 if merge.top == number - 1 else merge.left
            for column in range(first_blank, min(merge.right + 1, self._width)):
                cells[column] = ""
        return Label(position, number, cells)

    def _chunk(self, numbers: list[int], rows: list[Sequence[Cell]], labels: list[Label]) -> Chunk:
        faults = {}
        for index, row in enumerate(rows):
            if len(row) == self._width:
                continue
            if not all_blank(row[self._width :]):
                faults[index] = _NOT_AN_OBJECT if self._grid.is_json_list else _TOO_WIDE
            rows[index] = self._fitted(row)
        return Chunk(numbers, list(zip(*rows, strict=True)), faults, labels)

    def _fitted(self, row: Sequence[Cell]) -> Sequence[Cell]:
        """Return a row cut or padded to the width of the headings."""
        return [*row[: self._width], *[""] * (self._width - len(row))]


def _is_number(cell: Cell) -> bool:
    """Return whether a cell is a number, or a text that starts and ends with a digit."""
    if type(cell) is str:
        return cell[:1] in _DIGITS and cell[-1] in _DIGITS and " " not in cell
    return isinstance(cell, float | int)
