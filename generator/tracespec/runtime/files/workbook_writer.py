"""Write results as an XLSX workbook that is ready to read and to print."""

from __future__ import annotations

import contextlib
import datetime
import io
import math
import tempfile
import traceback
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from ..errors import InputError
from ..schema import Program
from . import limits
from .grids import Percentage
from .results import ResultColumn
from .writers import cell_text

_GOOD = {"bg_color": "#C6EFCE", "font_color": "#006100"}
_BAD = {"bg_color": "#FFC7CE", "font_color": "#9C0006"}
_OPEN = {"bg_color": "#FFEB9C", "font_color": "#7F4F00"}
_HEADING = {"bold": True, "bg_color": "#DDE3EA", "bottom": 1}
_LEFT, _RIGHT = {"align": "left", "indent": 1}, {"align": "right", "indent": 2}
"""On the right, a heading leaves room for its filter's button."""
_WIDEST = 60
_DATES = {datetime.date: "yyyy-mm-dd", datetime.datetime: "yyyy-mm-dd hh:mm:ss"}
_LONGEST = 32_767
"""Excel's limit for a cell."""


@contextlib.contextmanager
def open_workbook(stream: BinaryIO, program: Program) -> Iterator[Any]:
    """A workbook whose rows go to disk as they come, and into the stream at the end."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        packed = io.BytesIO()  # an archive that fails half way complains again when it is dropped
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": folder})
        book.use_zip64()
        about = f"{program.name} {program.version}, spec {program.fingerprint}"
        book.set_properties({"title": program.title, "comments": about})
        try:
            yield book
            book.close()
            stream.write(packed.getbuffer())
        except FileCreateError as error:
            traceback.clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                with contextlib.suppress(OSError):
                    sheet.row_data_fh.close()


class SheetWriter:
    """One sheet: units in the headings, a frozen header, five digits, coloured verdicts."""

    def __init__(self, book: Any, name: str, program: Program) -> None:
        self.book, self.sheet, self.program = book, book.add_worksheet(name), program
        self.rows = 0
        self.formats: dict[Any, Any] = {}
        self.inputs = {spec.name for spec in program.inputs}
        words = program.verdict
        self.colours = (
            {words.holds: _GOOD, words.fails: _BAD, words.unknown: _OPEN} if words else {}
        )

    def _format(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self.formats:
            self.formats[key] = self.book.add_format({"valign": "top", **properties})
        return self.formats[key]

    def add(self, columns: Sequence[ResultColumn]) -> None:
        """Append rows. The first call also gives the headings and the widths."""
        if not self.rows:
            self._begin(columns)
        limits.enforce(
            "The workbook", self.rows + len(columns[0].cells), limits.WORKBOOK_ROWS, "rows"
        )
        for cells in zip(*(column.as_list() for column in columns), strict=True):
            self.rows += 1
            for at, (column, cell) in enumerate(zip(columns, cells, strict=True)):
                self._write(at, column, cell)
        self.sheet.autofilter(0, 0, self.rows, len(columns) - 1)

    def _begin(self, columns: Sequence[ResultColumn]) -> None:
        for at, column in enumerate(columns):
            heading = f"{column.heading} ({column.unit})" if column.unit else column.heading
            sample = column.as_list()[:1000]
            numbers = any(type(cell) in (int, float) for cell in sample)
            computed = numbers and not column.is_users and column.heading not in self.inputs
            longest = 11 if computed else max(len(cell_text(cell)) for cell in sample)
            self.sheet.set_column(at, at, min(max(longest, len(heading) + 1) + 4, _WIDEST))
            self._text(at, heading, self._format(**_HEADING, **(_RIGHT if numbers else _LEFT)))
        self.sheet.freeze_panes(1, int(columns[0].is_users))
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.set_landscape()
        self.sheet.repeat_rows(0)
        if columns[0].is_users:
            self.sheet.repeat_columns(0)

    def _write(self, at: int, column: ResultColumn, cell: Any) -> None:
        role = "" if column.is_users else column.heading
        largest = 1e15 if type(cell) is int else math.inf  # a longer whole number loses digits
        if isinstance(cell, bool):
            style = self._format(num_format='"TRUE";;"FALSE"', **_LEFT)
            self.sheet.write_boolean(self.rows, at, cell, style)
        elif isinstance(cell, int | float) and abs(cell) < largest:
            code = "General" if column.is_users or role in self.inputs else _five_digits(cell)
            code = "0.0#%" if isinstance(cell, Percentage) else code
            self.sheet.write_number(self.rows, at, cell, self._format(num_format=code, **_RIGHT))
        elif type(cell) in _DATES:
            style = self._format(num_format=_DATES[type(cell)], **_LEFT)
            self.sheet.write_datetime(self.rows, at, cell, style)
        elif text := cell_text(cell):
            look: dict[str, Any] = {}
            if role == "verdict":
                look = {"bold": True, **self.colours[text]}
            elif role == "error":
                look = {"text_wrap": True, **_BAD}
                self.sheet.set_row(self.rows, 15 * min(1 + len(text) // _WIDEST, 20))
            self._text(at, text, self._format(**_LEFT, **look))

    def _text(self, at: int, text: str, style: Any) -> None:
        if len(text) > _LONGEST:
            raise InputError(f"A workbook's cell holds {_LONGEST:,} characters. Write CSV or JSON.")
        text = text.encode("utf-8", "replace").decode()
        if text.startswith("<r>") and text.endswith("</r>"):  # which XlsxWriter takes for markup
            self.sheet.write_rich_string(self.rows, at, text[0], text[1], text[2:], style)
        else:
            self.sheet.write_string(self.rows, at, text, style)


def _five_digits(number: float) -> str:
    if number and not 1e-3 <= abs(number) < 1e7:
        return "0.0000E+00"
    if float(f"{number:.5g}") == number:
        return "General"
    return f"0.{'0' * (4 - math.floor(math.log10(abs(number))))}".rstrip(".")
