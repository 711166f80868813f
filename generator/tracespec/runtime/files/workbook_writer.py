"""Write results on a sheet of an XLSX workbook, so that it is ready to read and to print."""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, repeat
from typing import Any, TypeAlias, cast

import numpy as np
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import Worksheet

from ..errors import InputError
from ..numerics.arrays import FloatArray, IndexArray
from ..schema import Program
from . import limits
from .cells import Cell, Percentage, is_blank
from .results import LabelRow, ResultColumn
from .writers import cell_text

_Style: TypeAlias = dict[str, str | int]
"""Properties of a cell, as XlsxWriter names them."""
_Entry: TypeAlias = tuple[Callable[..., object], Cell, Format]
"""How to write a cell: a method that takes its row and column, and then its value and format."""

_GREEN: _Style = {"bg_color": "#C6EFCE", "font_color": "#006100"}
_RED: _Style = {"bg_color": "#FFC7CE", "font_color": "#9C0006"}
_AMBER: _Style = {"bg_color": "#FFEB9C", "font_color": "#7F4F00"}
_HEADING: _Style = {"bold": True, "bg_color": "#DDE3EA", "bottom": 1}
_LABEL: _Style = {"bold": True, "bg_color": "#F0F2F5"}
_LEFT: _Style = {"align": "left", "indent": 1}
_RIGHT: _Style = {"align": "right", "indent": 2}  # a heading leaves room for its filter's button

_NUMBER_CODES = ("0", *("0." + "0" * count for count in range(1, 8)), "0.0000E+00", "General")
"""The index of each of the first is its count of decimals."""
_SCIENTIFIC = len(_NUMBER_CODES) - 2
_GENERAL = len(_NUMBER_CODES) - 1

# Widths are in characters, and heights in points.
_WIDEST_COLUMN = 60
_COMPUTED_NUMBER_WIDTH = 11
_COLUMN_MARGIN = 4
_ROWS_MEASURED = 1000
_LINE_HEIGHT = 15
_MOST_LINES = 20

# Excel's own limits.
_LONGEST_TEXT = 32_767
_LARGEST_EXACT_INTEGER = 1e15
_WHOLE_SHEET = "A1:XFD1048576"


class _QuickWorksheet(Worksheet):
    """Writes the same XML as its base class, but has a shorter way for a formatted number.

    XlsxWriter's own way raises and catches an exception for each such cell. If a later version no
    longer calls this private method, workbooks are only slower.
    """

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if type(cell).__name__ == "Number" and cell.format:
            address = xl_rowcol_to_cell_fast(row, column)
            style = cell.format._get_xf_index()
            self.fh.write(f'<c r="{address}" s="{style}"><v>{cell.number:.16G}</v></c>')
        else:
            super()._write_cell(row, column, cell)


class SheetWriter:
    """Writes one sheet: units in the headings, a frozen header, five digits, coloured verdicts."""

    def __init__(self, book: Workbook, name: str, program: Program) -> None:
        self._book = book
        self._sheet = book.add_worksheet(name, _QuickWorksheet)
        self._row = 0
        """The index of the row that was last written. The headings are row 0."""
        self._formats: dict[tuple[tuple[str, str | int], ...], Format] = {}
        self._number_formats = [
            self._format({"num_format": code, **_RIGHT}) for code in _NUMBER_CODES
        ]
        self._input_names = {spec.name for spec in program.inputs}
        self._verdict_colours: dict[str, _Style] = {}
        if program.verdict:
            words = program.verdict
            self._verdict_colours = {words.holds: _GREEN, words.fails: _RED, words.unknown: _AMBER}

    def add(self, columns: Sequence[ResultColumn], labels: Sequence[LabelRow] = ()) -> None:
        """Append rows and labels. The first call also writes the headings and sets the widths."""
        if self._row == 0:
            self._write_headings(columns)
            self._set_up_page(starts_with_mark=columns[0].is_users)
        total_rows = self._row + len(columns[0].cells) + len(labels)
        limits.enforce("The workbook", total_rows, limits.WORKBOOK_ROWS, "rows")

        # Formats are chosen a column at a time, which is far faster than cell by cell.
        rows = zip(*map(self._column_entries, columns), strict=True)
        written = 0
        for label in labels:
            self._write_rows(islice(rows, label.position - written))
            self._write_rows([map(self._label_entry, label.cells)])
            written = label.position
        self._write_rows(rows)
        self._sheet.autofilter(0, 0, self._row, len(columns) - 1)

    def _write_rows(self, rows: Iterable[Iterable[_Entry | None]]) -> None:
        for entries in rows:
            row = self._row = self._row + 1
            for position, entry in enumerate(entries):
                if entry:
                    write, value, cell_format = entry
                    write(row, position, value, cell_format)

    def _write_headings(self, columns: Sequence[ResultColumn]) -> None:
        """Write the headings, and fit each column's width and alignment to its first cells."""
        for position, column in enumerate(columns):
            heading = column.heading_with_unit
            sample = column.as_list()[:_ROWS_MEASURED]
            has_numbers = any(type(cell) in (int, float) for cell in sample)
            if has_numbers and self._is_computed(column):
                longest = _COMPUTED_NUMBER_WIDTH
            else:
                longest = max(len(cell_text(cell)) for cell in sample)
            width = max(longest, len(heading) + 1) + _COLUMN_MARGIN
            self._sheet.set_column(position, position, min(width, _WIDEST_COLUMN))
            alignment = _RIGHT if has_numbers else _LEFT
            self._write_text(0, position, heading, self._format(_HEADING | alignment))

    def _set_up_page(self, starts_with_mark: bool) -> None:
        """Keep the headings and any column of marks in view, on the screen and on each page."""
        self._sheet.ignore_errors({"number_stored_as_text": _WHOLE_SHEET})
        self._sheet.set_landscape()
        self._sheet.repeat_rows(0)
        if starts_with_mark:
            self._sheet.freeze_panes(1, 1)
            self._sheet.repeat_columns(0)
        else:
            self._sheet.freeze_panes(1, 0)

    def _is_computed(self, column: ResultColumn) -> bool:
        return not column.is_users and column.heading not in self._input_names

    def _column_entries(self, column: ResultColumn) -> Iterable[_Entry | None]:
        """Return how to write each cell of a column. An empty cell has None."""
        if isinstance(column.cells, np.ndarray):
            return self._array_entries(column, column.cells)
        types = set(map(type, column.cells)) - {type(None)}
        # Only a column of one type goes by its distinct values: to a dict, True is 1.0.
        if types in ({str}, {bool}, {float}, {tuple}):
            entries = {cell: self._entry(column, cell) for cell in dict.fromkeys(column.cells)}
            return map(entries.__getitem__, column.cells)
        return [self._entry(column, cell) for cell in column.cells]

    def _array_entries(self, column: ResultColumn, numbers: FloatArray) -> list[_Entry | None]:
        if self._is_computed(column):
            code_indices = _five_digit_codes(numbers).tolist()
        else:
            code_indices = [_GENERAL] * len(numbers)
        formats = map(self._number_formats.__getitem__, code_indices)
        entries: list[_Entry | None] = list(
            zip(repeat(self._sheet.write_number), numbers.tolist(), formats)
        )
        for row in np.flatnonzero(~np.isfinite(numbers)).tolist():
            entries[row] = None if np.isnan(numbers[row]) else self._entry(column, numbers[row])
        return entries

    def _entry(self, column: ResultColumn, cell: Cell) -> _Entry | None:
        """Return how to write a cell as Excel's type for it, or else as text."""
        if isinstance(cell, bool):
            style = self._format({"num_format": '"TRUE";;"FALSE"', **_LEFT})
            return self._sheet.write_boolean, cell, style
        if isinstance(cell, Percentage):
            return self._sheet.write_number, cell, self._format({"num_format": "0.0#%", **_RIGHT})
        if _is_plain_number(cell):
            # What the user typed is shown in full.
            index = _five_digit_codes(np.array(cell)) if self._is_computed(column) else _GENERAL
            return self._sheet.write_number, cell, self._number_formats[index]
        if isinstance(cell, datetime.date):
            code = "yyyy-mm-dd hh:mm:ss" if isinstance(cell, datetime.datetime) else "yyyy-mm-dd"
            return self._sheet.write_datetime, cell, self._format({"num_format": code, **_LEFT})

        text = cell_text(cell)
        if not text:
            return None
        if column.heading == "verdict" and not column.is_users:
            return self._text_entry(text, _LEFT | {"bold": True} | self._verdict_colours[text])
        if column.heading == "error" and not column.is_users:
            return self._write_error, text, self._format(_LEFT | {"text_wrap": True} | _RED)
        return self._text_entry(text, _LEFT)

    def _label_entry(self, cell: Cell) -> _Entry:
        if _is_plain_number(cell):
            return self._sheet.write_number, cell, self._format(_LABEL | _RIGHT)
        if is_blank(cell):
            return self._sheet.write_blank, None, self._format(_LABEL)
        return self._text_entry(cell_text(cell), _LABEL | _LEFT)

    def _text_entry(self, text: str, style: _Style) -> _Entry:
        return self._write_text, text, self._format(style)

    def _write_error(self, row: int, position: int, text: str, cell_format: Format) -> None:
        """Write a wrapped text, and make its row high enough."""
        lines = min(1 + len(text) // _WIDEST_COLUMN, _MOST_LINES)
        self._sheet.set_row(row, _LINE_HEIGHT * lines)
        self._write_text(row, position, text, cell_format)

    def _write_text(self, row: int, position: int, text: str, cell_format: Format) -> None:
        if len(text) > _LONGEST_TEXT:
            raise InputError(
                f"A workbook's cell holds {_LONGEST_TEXT:,} characters. Write CSV or JSON."
            )
        text = text.encode("utf-8", "replace").decode()  # a lone surrogate cannot be stored
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for markup. In pieces, it is escaped like any text.
            self._sheet.write_rich_string(row, position, text[0], text[1], text[2:], cell_format)
        else:
            self._sheet.write_string(row, position, text, cell_format)

    def _format(self, style: _Style) -> Format:
        """Return the workbook's format for a style. Each is made only once."""
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **style})
        return self._formats[key]


def _is_plain_number(cell: Cell) -> bool:
    """Return whether a cell is a number that Excel can hold with all its digits and its meaning."""
    if type(cell) is int:
        return abs(cell) < _LARGEST_EXACT_INTEGER
    return type(cell) in (float, np.float64) and math.isfinite(cast("float", cell))


def _five_digit_codes(numbers: FloatArray) -> IndexArray:
    """Return, for each number, the index of the code that shows five significant digits."""
    sizes = np.abs(numbers)
    is_moderate = (sizes >= 1e-3) & (sizes < 1e7)
    sizes = np.where(is_moderate, sizes, 1.0)
    decimals = np.maximum(4 - np.floor(np.log10(sizes)), 0).astype(int)
    power = 10.0**decimals
    is_short = np.rint(sizes * power) / power == sizes
    return np.select(
        [numbers == 0, ~is_moderate, is_short], [_GENERAL, _SCIENTIFIC, _GENERAL], decimals
    )
