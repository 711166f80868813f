"""Give each column the input that its cells in the block of headings name."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ...inputs import units
from ...schema import Input, Program
from ..cells import column_letters
from ..headings import Heading, HeadingMatcher, bare_unit
from .block import Block, HeadingCell, input_named_by_all
from .input_cells import count_bare_units, is_bare_unit


class Naming:
    """The heading of each column, as yet with no unit but that of the cell which names it."""

    def __init__(self, program: Program, block: Block) -> None:
        self._block = block
        self._matcher = HeadingMatcher.for_program(program)
        self._columns = range(block.width)
        self._texts: dict[int, str] = {}
        """For the columns of inputs, the text that names each."""
        self.naming_cells: dict[int, HeadingCell] = {}
        """For the columns of inputs, the cell that names each, unless it takes several."""
        self.continued: dict[int, int] = {}
        """Each further column under an input's merged heading, with the first of them."""

        # A merged cell is mostly a group's heading, so it names only what nothing else does.
        self._name_by_main_row()
        self._name_by_other_rows()
        self._name_by_joined_cells()
        self._name_by_merged_cells()

        texts = [self._heading_text(column) for column in self._columns]
        self.headings, self.faults = self._matcher.match(texts, are_columns=not block.is_of_keys)
        self.faults += self._contradictions()

    def _name_by_main_row(self) -> None:
        for column in self._columns:
            cell = self._block.cell(self._block.main_row, column)
            if cell and len(cell.columns) == 1 and self._matcher.input_named(cell.text):
                self._name(column, cell)

    def _name_by_other_rows(self) -> None:
        for row in self._block.rows:
            if row == self._block.main_row:
                continue
            has_units = count_bare_units(self._inputs(), self._block.top_rows[row]) > 0
            for column in self._columns:
                cell = self._block.cell(row, column)
                if not cell or len(cell.columns) > 1 or not self._is_free(column, cell.text):
                    continue
                # There, `N` under a column of the user's is a unit, and not the input `n`.
                is_unit = has_units and units.is_engineering_unit(bare_unit(cell.text))
                if not (is_unit and self._block.cell(self._block.main_row, column)):
                    self._name(column, cell)

    def _name_by_joined_cells(self) -> None:
        """Name the columns whose heading runs over two rows, as `SD` above `x` does."""
        for column in self._columns:
            for pair in pairwise(self._block.cells_over(column)):
                spec = input_named_by_all(self._matcher, pair)
                if spec and self._is_free(column, spec.name):
                    self._texts[column] = spec.name

    def _name_by_merged_cells(self) -> None:
        for column in self._columns:
            for cell in self._block.cells_over(column):
                if cell.area.left != column or not self._is_free(column, cell.text):
                    continue
                if len(cell.columns) > 1 and self._texts.keys().isdisjoint(cell.columns):
                    self._name(column, cell)
                    others = range(column + 1, min(cell.area.right + 1, self._block.width))
                    self.continued |= dict.fromkeys(others, column)

    def _name(self, column: int, cell: HeadingCell) -> None:
        self._texts[column] = cell.text
        self.naming_cells[column] = cell

    def _inputs(self) -> dict[int, Input]:
        """Return the inputs that are named so far, by column."""
        named = {column: self._matcher.input_named(text) for column, text in self._texts.items()}
        return {column: spec for column, spec in named.items() if spec}

    def _is_free(self, column: int, text: str) -> bool:
        """Return whether a text names an input that has no column, over a column with no input."""
        if column in self._texts or column in self.continued:
            return False
        spec = self._matcher.input_named(text)
        return spec is not None and spec not in self._inputs().values()

    def _heading_text(self, column: int) -> str:
        """Return the text that names a column's input, or else the one that suits it best."""
        if column in self._texts:
            return self._texts[column]
        if column in self.continued:
            return ""
        main_row = self._block.main_row

        def rank(cell: HeadingCell) -> tuple[bool, int]:
            in_main_row = cell.area.top <= main_row <= cell.area.bottom
            return len(cell.columns) > 1, 0 if in_main_row else abs(cell.row - main_row)

        cells = sorted(self._block.cells_over(column), key=rank)
        texts = (cell.text for cell in cells if not self._matcher.input_named(cell.text))
        return next(texts, "")

    def _contradictions(self) -> Iterator[str]:
        """Yield a sentence for each cell that names another input than its column's."""
        for column, heading in enumerate(self.headings):
            for cell in self._block.cells_over(column):
                other = self._other_input(heading, cell)
                if other:
                    yield (
                        f"{cell.place} has {cell.text!r}, which names {other.name}, but column "
                        f"{column_letters(column)} is headed {heading.text!r}. Make them agree."
                    )

    def _other_input(self, heading: Heading, cell: HeadingCell) -> Input | None:
        other = self._matcher.input_named(cell.text)
        if not heading.spec or len(cell.columns) > 1 or other is None or other is heading.spec:
            return None
        if heading.unit and not units.fits(heading.unit, other.unit):
            return None  # the unit shows which is meant
        beside = self._block.cell(cell.row, cell.area.left + 1)
        if beside is None and self._inputs().get(cell.area.left + 1) is other:
            return None  # it heads a group, of which that input is the next
        return None if is_bare_unit(heading.spec, cell.text) else other  # `g` over a mass
