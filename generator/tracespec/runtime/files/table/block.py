"""Find the block of rows that heads a table: symbols, names, groups and units, in any order."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from ...inputs import units
from ...schema import Input, Program
from .. import limits
from ..cells import Cell, Unusable, address, all_blank, is_blank
from ..grids import Grid, Merge, find_heading_row
from ..headings import HeadingMatcher
from ..mentions import UNIT_WORD, units_in, without_brackets
from ..vocabulary import inputs_called, shared_words, words_for, words_of
from ..writers import cell_text
from .input_cells import (
    count_values,
    input_cells,
    is_bare_unit,
    is_row_of_units,
    is_value,
    numbers_the_columns,
)
from .labels import holds_only_a_label, is_key
from .merges import Merges


class HeadingCell(NamedTuple):
    """A text in the block. If it is merged, it is one cell for all the columns that it covers."""

    text: str
    area: Merge

    @property
    def row(self) -> int:
        return self.area.top

    @property
    def columns(self) -> range:
        return range(self.area.left, self.area.right + 1)

    @property
    def place(self) -> str:
        """How a message names it: `cell F2`."""
        return f"cell {address(self.area.top, self.area.left)}"


class Block:
    """The rows of headings of a grid whose merges are filled.

    They are the row that names the most inputs, those below it up to the first case, and those
    above it up to a title.
    """

    def __init__(self, program: Program, grid: Grid, merges: Merges) -> None:
        self._matcher = HeadingMatcher.for_program(program)
        self._merges = merges
        self.is_of_keys = grid.is_json_list
        """Whether the headings are the keys of JSON objects, which have no cells."""
        self.main_row = find_heading_row(program, grid).position
        """The index of the row that names the most inputs."""
        self.top_rows = list(islice(grid.rows(), self.main_row + limits.HEADING_ROWS)) or [()]
        """The grid's rows from the first, to well below the block."""
        main_cells = self.top_rows[self.main_row]
        limits.enforce(grid.source, len(main_cells), limits.COLUMNS, "columns")

        headings, _ = self._matcher.match(main_cells)
        self._inputs = {column: h.spec for column, h in enumerate(headings) if h.spec}
        """Those that the rows found so far name, by column. `naming` has the last word."""
        self._error_columns = [column for column, h in enumerate(headings) if h.name == "error"]
        self._left = next((i for i, cell in enumerate(main_cells) if not is_blank(cell)), 0)

        self.rows = [self.main_row]
        """The indices of the block's rows, from the top."""
        self.numbering_rows: list[int] = []
        """Those that only count the columns, and so say nothing."""
        if self._inputs and not grid.is_json_list:
            self._extend_down()
            self._extend_up()
            self._take_in_skipped_rows()
        self.width = max(len(main_cells), *map(self._used_width, self.rows))
        limits.enforce(grid.source, self.width, limits.COLUMNS, "columns")

    def cell(self, row: int, column: int) -> HeadingCell | None:
        """Return the text at this place, or None if there is none."""
        cells = self.top_rows[row]
        if not 0 <= column < len(cells) or is_blank(cells[column]):
            return None
        content = cells[column]
        text = content if isinstance(content, str) else cell_text(content)
        return HeadingCell(text, self._merges.at(row, column))

    def cells_over(self, column: int) -> list[HeadingCell]:
        """Return the texts over a column, from the top."""
        cells = (self.cell(row, column) for row in self.rows)
        return list(dict.fromkeys(cell for cell in cells if cell))

    @property
    def end(self) -> int:
        """The index of the first row after the block."""
        return max(self.rows + self.numbering_rows) + 1

    def other_rows(self) -> list[int]:
        """Return the rows above the block's end that are no part of it, such as titles."""
        return [row for row in range(self.end) if row not in self.rows + self.numbering_rows]

    def _used_width(self, row: int) -> int:
        """Return how many columns reach to the last text that starts in this row."""
        columns = range(len(self.top_rows[row]))
        cells = (self.cell(row, column) for column in columns)
        return max((cell.area.left + 1 for cell in cells if cell), default=0)

    def _extend_down(self) -> None:
        for position in range(self.main_row + 1, len(self.top_rows)):
            row = self.top_rows[position]
            if all_blank(row) or self._is_label(position):
                continue
            if numbers_the_columns(row):
                self.numbering_rows.append(position)
                continue
            has_values = count_values(self._inputs, row) and not self._may_hide_units(row)
            if has_values or self._is_refused_case(row):
                return
            if self._add_names(position, self.rows[-1]) or self._has_heading_text(position):
                self.rows.append(position)

    def _take_in_skipped_rows(self) -> None:
        """Add the rows whose texts turned out to stand under inputs, which later rows named."""
        for position in range(self.main_row + 1, len(self.top_rows)):
            row = self.top_rows[position]
            if position in self.rows + self.numbering_rows or self._is_label(position):
                continue
            if count_values(self._inputs, row) or self._is_refused_case(row):
                break
            if self._has_heading_text(position):
                self.rows.append(position)
        self.rows.sort()

    def _is_label(self, position: int) -> bool:
        row = self.top_rows[position]
        merges = self._merges.in_row(position)
        return holds_only_a_label(self._inputs, row, position, merges, self._left)

    def _may_hide_units(self, row: Sequence[Cell]) -> bool:
        """Return whether a row that is no whole case has only formulas with no result."""
        cells = input_cells(self._inputs, row)
        required = [spec for spec in self._inputs.values() if spec.required]
        values = [cell for spec, cell in cells if is_value(spec, cell)]
        return len(values) < len(required) and all(isinstance(cell, Unusable) for cell in values)

    def _is_refused_case(self, row: Sequence[Cell]) -> bool:
        """Return whether a row of a file of results has an error, which makes it a case."""
        return not all_blank(row[column] for column in self._error_columns if column < len(row))

    def _has_heading_text(self, position: int) -> bool:
        """Return whether a row has words under the inputs, or is a line of dashes."""
        row = self.top_rows[position]
        texts = [str(cell) for _, cell in input_cells(self._inputs, row)]
        if any(re.search(r"[\w%°'\"]", text) for text in texts):
            return True
        cells = [self.cell(position, column) for column in range(len(row))]
        own_texts = [cell.text for cell in cells if cell and cell.row == position]
        return bool(texts) and all(re.fullmatch(rf"\W*|{UNIT_WORD}", text) for text in own_texts)

    def _extend_up(self) -> None:
        for position in reversed(range(self.main_row)):
            row = self.top_rows[position]
            if all_blank(row):
                continue
            if numbers_the_columns(row):
                self.numbering_rows.append(position)
                continue
            is_next_to_block = position + 1 in self.rows + self.numbering_rows
            if not is_next_to_block and not self._suits_its_columns(row):
                return
            if self._is_title(position):
                return
            self._add_names(position, self.rows[0])
            self.rows.insert(0, position)

    def _suits_its_columns(self, row: Sequence[Cell]) -> bool:
        """Return whether a row holds mostly the units, or the names, of the inputs under it."""
        cells = input_cells(self._inputs, row)
        described = [spec for spec, cell in cells if shared_words(str(cell), spec)]
        has_names = len(described) > max(1, len(cells) / 2) and not count_values(self._inputs, row)
        return has_names or is_row_of_units(self._inputs, row)

    def _is_title(self, position: int) -> bool:
        """Return whether a row speaks of the whole sheet, and not of the columns under it."""
        row = self.top_rows[position]
        cells = [self.cell(position, column) for column in range(len(row))]
        texts = list(dict.fromkeys(cell for cell in cells if cell))
        if any(cell.area.bottom > position and cell.area.bottom in self.rows for cell in texts):
            return False
        if count_values(self._inputs, row) or any(is_key(cell.text) for cell in texts):
            return True
        first = texts[0]
        covered = [spec for column, spec in self._inputs.items() if column in first.columns]
        if len(texts) == 1 and len(covered) == len(self._inputs) > 1:
            return not _is_unit_of_all(first.text, covered)
        if len(texts) == len(covered) == 1 and _is_sentence(first.text, covered[0]):
            return True
        if first.area.left > self._left or len(covered) > 1:
            return False

        # It starts where titles do, so it must show that its texts belong to their columns.
        if covered and (is_bare_unit(covered[0], first.text) or _is_name(first.text, covered[0])):
            return False
        is_full = len(input_cells(self._inputs, row)) > max(1, len(self._inputs) / 2)
        continues_heading = self.cell(self.main_row, first.area.left) is None
        return not (is_full or continues_heading or self._count_units(texts) > 1)

    def _count_units(self, cells: Sequence[HeadingCell]) -> int:
        """Return how many of these cells plainly state a unit of the input under them."""
        count = 0
        for cell in cells:
            spec = self._inputs.get(cell.area.left)
            stated = [unit for unit, is_sure in units_in(cell.text) if is_sure or unit.islower()]
            count += spec is not None and any(units.fits(unit, spec.unit) for unit in stated)
        return count

    def _add_names(self, position: int, neighbour: int) -> bool:
        """Add the inputs that a row is the first to name, alone or with the block's nearest row.

        Return whether there are any.
        """
        count = len(self._inputs)
        for column in range(min(len(self.top_rows[position]), limits.COLUMNS)):
            cell = self.cell(position, column)
            if not cell or column in self._inputs:
                continue
            pair = [self.cell(row, column) for row in sorted((position, neighbour))]
            spec = self._matcher.input_named(cell.text)
            spec = spec or input_named_by_all(self._matcher, filter(None, pair))
            if spec and spec not in self._inputs.values():
                self._inputs[column] = spec
        return len(self._inputs) > count


def input_named_by_all(matcher: HeadingMatcher, cells: Iterable[HeadingCell]) -> Input | None:
    """Return the input whose heading runs over these cells: `SD (ft)` or `Stand-off`, over `x`."""
    label = " ".join(without_brackets(cell.text) for cell in cells)
    required = [spec for spec in matcher.inputs.values() if spec.required]
    described = inputs_called(label, required) if len(words_of(label)) > 1 else []
    return matcher.input_named(label) or (described[0] if len(described) == 1 else None)


def _is_name(text: str, spec: Input) -> bool:
    """Return whether a text such as `Span (ft)` has only words of an input, and a unit."""
    stated = " ".join(mention.unit for mention in units_in(text))
    words = words_of(without_brackets(text)) - words_of(stated)
    return bool(words) and words <= words_for(spec)


def _is_sentence(text: str, spec: Input) -> bool:
    """Return whether a text has many words, and none of them is about the input under it."""
    return len(words_of(without_brackets(text))) > 3 and not shared_words(text, spec)


def _is_unit_of_all(text: str, specs: Sequence[Input]) -> bool:
    """Return whether a text states one unit, and every input that has a unit can take it."""
    mentions = units_in(text)
    if len(mentions) != 1 or not mentions[0].is_certain:
        return False
    return all(units.fits(mentions[0].unit, spec.unit) for spec in specs if spec.unit)
