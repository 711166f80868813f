"""Write results as an XLSX workbook that is ready to read and to print."""

from __future__ import annotations

import contextlib
import datetime
import io
import math
import tempfile
import traceback
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import BinaryIO, TypeAlias

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.format import Format

from ..errors import InputError
from ..schema import Program
from . import limits
from .cells import Cell, Percentage, is_blank
from .results import LabelRow, ResultColumn
from .writers import cell_text

_Style: TypeAlias = dict[str, str | int]
"""Properties of a cell, as XlsxWriter names them."""

_GREEN: _Style = {"bg_color": "#C6EFCE", "font_color": "#006100"}
_RED: _Style = {"bg_color": "#FFC7CE", "font_color": "#9C0006"}
_AMBER: _Style = {"bg_color": "#FFEB9C", "font_color": "#7F4F00"}
_HEADING: _Style = {"bold": True, "bg_color": "#DDE3EA", "bottom": 1}
_LABEL: _Style = {"bold": True, "bg_color": "#F0F2F5"}
_LEFT: _Style = {"align": "left", "indent": 1}
_RIGHT: _Style = {"align": "right", "indent": 2}  # a heading leaves room for its filter's button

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


@contextlib.contextmanager
def open_workbook(stream: BinaryIO, program: Program) -> Iterator[Workbook]:
    """Give a workbook whose rows go to disk as they come, and into the stream at the end."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # The archive is made in memory. If a write to the stream failed half way, the unfinished
        # `ZipFile` would try again when it is garbage collected, and print a traceback.
        packed = io.BytesIO()
        book = Workbook(packed, {"constant_memory": True, "tmpdir": folder})
        book.use_zip64()
        about = f"{program.name} {program.version}, spec {program.fingerprint}"
        book.set_properties({"title": program.title, "comments": about})
        try:
            yield book
            book.close()
            stream.write(packed.getbuffer())
        except FileCreateError as error:
            os_error = error.args[0]
            traceback.clear_frames(os_error.__traceback__)  # they hold the unfinished archive
            raise os_error from None
        finally:
            for sheet in book.worksheets():
                with contextlib.suppress(OSError):
                    sheet.row_data_fh.close()  # the temporary file of its rows


class SheetWriter:
    """Writes one sheet: units in the headings, a frozen header, five digits, coloured verdicts."""

    def __init__(self, book: Workbook, name: str, program: Program) -> None:
        self._book = book
        self._sheet = book.add_worksheet(name)
        self._row = 0
        """The index of the row that was last written. The headings are row 0."""
        self._formats: dict[tuple[tuple[str, str | int], ...], Format] = {}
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
        rows = zip(*(column.as_list() for column in columns), strict=True)
        written = 0
        for label in labels:
            self._write_rows(columns, islice(rows, label.position - written))
            written = label.position
            self._write_label(label)
        self._write_rows(columns, rows)
        self._sheet.autofilter(0, 0, self._row, len(columns) - 1)

    def _write_rows(self, columns: Sequence[ResultColumn], rows: Iterable[Sequence[Cell]]) -> None:
        for cells in rows:
            self._row += 1
            for position, (column, cell) in enumerate(zip(columns, cells, strict=True)):
                self._write_cell(position, column, cell)

    def _write_label(self, label: LabelRow) -> None:
        self._row += 1
        for position, cell in enumerate(label.cells):
            if isinstance(cell, int | float) and _excel_can_hold(cell):
                self._sheet.write_number(self._row, position, cell, self._format(_LABEL | _RIGHT))
            elif is_blank(cell):
                self._sheet.write_blank(self._row, position, None, self._format(_LABEL))
            else:
                self._write_text(position, cell_text(cell), _LABEL | _LEFT)

    def _write_headings(self, columns: Sequence[ResultColumn]) -> None:
        """Write the headings, and fit each column's width and alignment to its first cells."""
        for position, column in enumerate(columns):
            heading = f"{column.heading} ({column.unit})" if column.unit else column.heading
            sample = column.as_list()[:_ROWS_MEASURED]
            has_numbers = any(type(cell) in (int, float) for cell in sample)
            if has_numbers and self._is_computed(column):
                longest = _COMPUTED_NUMBER_WIDTH
            else:
                longest = max(len(cell_text(cell)) for cell in sample)
            width = max(longest, len(heading) + 1) + _COLUMN_MARGIN
            self._sheet.set_column(position, position, min(width, _WIDEST_COLUMN))
            alignment = _RIGHT if has_numbers else _LEFT
            self._write_text(position, heading, _HEADING | alignment)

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

    def _write_cell(self, position: int, column: ResultColumn, cell: Cell) -> None:
        """Write a cell as Excel's type for it, or else as text."""
        if isinstance(cell, bool):
            style = self._format({"num_format": '"TRUE";;"FALSE"', **_LEFT})
            self._sheet.write_boolean(self._row, position, cell, style)
        elif isinstance(cell, int | float) and _excel_can_hold(cell):
            style = self._format({"num_format": self._number_code(column, cell), **_RIGHT})
            self._sheet.write_number(self._row, position, cell, style)
        elif isinstance(cell, datetime.date):
            code = "yyyy-mm-dd hh:mm:ss" if isinstance(cell, datetime.datetime) else "yyyy-mm-dd"
            style = self._format({"num_format": code, **_LEFT})
            self._sheet.write_datetime(self._row, position, cell, style)
        else:
            self._write_words(position, column, cell_text(cell))

    def _number_code(self, column: ResultColumn, number: float) -> str:
        """Return a number's format. What the user typed is shown in full."""
        if isinstance(number, Percentage):
            return "0.0#%"
        if self._is_computed(column):
            return _five_digit_code(number)
        return "General"

    def _write_words(self, position: int, column: ResultColumn, text: str) -> None:
        """Write a text, if there is any. A verdict is coloured, and an error is also wrapped."""
        if not text:
            return
        style = _LEFT
        if column.heading == "verdict" and not column.is_users:
            style = _LEFT | {"bold": True} | self._verdict_colours[text]
        elif column.heading == "error" and not column.is_users:
            style = _LEFT | {"text_wrap": True} | _RED
            lines = min(1 + len(text) // _WIDEST_COLUMN, _MOST_LINES)
            self._sheet.set_row(self._row, _LINE_HEIGHT * lines)
        self._write_text(position, text, style)

    def _write_text(self, position: int, text: str, style: _Style) -> None:
        if len(text) > _LONGEST_TEXT:
            raise InputError(
                f"A workbook's cell holds {_LONGEST_TEXT:,} characters. Write CSV or JSON."
            )
        text = text.encode("utf-8", "replace").decode()  # a lone surrogate cannot be stored
        cell_format = self._format(style)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for markup. In pieces, it is escaped like any text.
            pieces = (text[0], text[1], text[2:])
            self._sheet.write_rich_string(self._row, position, *pieces, cell_format)
        else:
            self._sheet.write_string(self._row, position, text, cell_format)

    def _format(self, style: _Style) -> Format:
        """Return the workbook's format for a style. Each is made only once."""
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **style})
        return self._formats[key]


def _excel_can_hold(number: float) -> bool:
    """Return False for NaN, an infinity, and an integer so long that it would lose digits."""
    if type(number) is int:
        return abs(number) < _LARGEST_EXACT_INTEGER
    return math.isfinite(number)


def _five_digit_code(number: float) -> str:
    """Return the format that shows a number to five significant digits."""
    if number != 0 and not 1e-3 <= abs(number) < 1e7:
        return "0.0000E+00"
    if float(f"{number:.5g}") == number:
        return "General"
    decimals = 4 - math.floor(math.log10(abs(number)))
    if decimals <= 0:
        return "0"
    return "0." + "0" * decimals
