"""Read the sheets of an ODS workbook, or of a flat one (FODS), from its XML.

A cell's value is an attribute beside its style and its span, so it is read here too. calamine
would expand every repeated cell of every sheet before the limits on size could be enforced.
"""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Iterator
from typing import IO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from .. import limits
from ..cells import Cell
from ..grids import Grid, Merge
from . import formulas
from .number_formats import is_layout_only
from .ods_styles import OFFICE, TABLE, TEXT, Styles
from .rich_text import Effect, Run, plain_text
from .sheets import CONDITIONAL, Sheet, choose_sheets, is_wanted

_TABLE, _ROW, _COLUMN = f"{TABLE}table", f"{TABLE}table-row", f"{TABLE}table-column"
_PARAGRAPH = f"{TEXT}p"
_STYLE_LISTS = (f"{OFFICE}styles", f"{OFFICE}automatic-styles")
_GENERATOR = "{urn:oasis:names:tc:opendocument:xmlns:meta:1.0}generator"
_STYLE_NAME, _DEFAULT_STYLE = f"{TABLE}style-name", f"{TABLE}default-cell-style-name"
_ROWS_REPEATED, _COLUMNS_REPEATED = (
    f"{TABLE}number-rows-repeated",
    f"{TABLE}number-columns-repeated",
)
_ROWS_SPANNED, _COLUMNS_SPANNED = f"{TABLE}number-rows-spanned", f"{TABLE}number-columns-spanned"
_VALUE_TYPE, _VALUE, _FORMULA = f"{OFFICE}value-type", f"{OFFICE}value", f"{TABLE}formula"

_SPREADSHEET_PROGRAM = re.compile("office|gnumeric|calligra", re.IGNORECASE)
_ERROR = re.compile(r"#[A-Z][A-Z/0_]+[!?]|#N/A|Err:[0-9]+")
_DURATION = re.compile(r"(-?)P(?:([0-9]+)D)?T?(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")
_MOST_COLUMNS = 16_384
_MOST_SPACES = 1_000


def read_grids(parts: Iterable[IO[bytes]], file: str, sheet_name: str | None) -> list[Grid]:
    """Return the sheet of that name or every visible one. The part with the sheets comes last."""
    document = _Document(file, sheet_name)
    for part in parts:
        with part:
            document.read(part)
    choose_sheets(document.visibility, sheet_name, file)
    return document.grids


class _Document:
    """Passes the elements of a workbook, as they are parsed, to what reads them."""

    def __init__(self, file: str, sheet_name: str | None) -> None:
        self._file = file
        self._sheet_name = sheet_name
        self._styles = Styles()
        self._was_calculated = True
        self.visibility: dict[str, bool] = {}
        self.grids: list[Grid] = []

    def read(self, part: IO[bytes]) -> None:
        events = ElementTree.iterparse(part, ("start", "end"))
        for event, element in events:
            if event == "start":
                if element.tag == _TABLE:
                    self._read_table(element, events)
                elif element.tag in (f"{OFFICE}text", f"{OFFICE}presentation", f"{OFFICE}drawing"):
                    return  # another kind of document
            elif element.tag in _STYLE_LISTS:
                self._styles.add(element)
            elif element.tag == _GENERATOR:
                self._was_calculated = bool(_SPREADSHEET_PROGRAM.search(element.text or ""))

    def _read_table(self, table: Element, events: Iterator[tuple[str, Element]]) -> None:
        name = table.get(f"{TABLE}name")
        reader = None
        if name is not None:  # the copy of another file's cells that a link keeps has none
            self.visibility[name] = self._styles.is_sheet_visible(table)
            if is_wanted(name, self.visibility[name], self._sheet_name):
                reader = _TableReader(Sheet(self._file, name), self._styles)
        for element in _parts_of_table(events):
            if reader is not None:
                reader.read(element)
            element.clear()
        if reader is not None:
            self.grids.append(reader.finish(self._was_calculated))


def _parts_of_table(events: Iterator[tuple[str, Element]]) -> Iterator[Element]:
    """Yield the columns, rows and shapes of the table that has just started, until it ends."""
    depth = 1  # a chart in the table has a table of its own
    parts = {_ROW, _COLUMN, f"{TABLE}shapes"}
    for event, element in events:
        if element.tag == _TABLE:
            depth += 1 if event == "start" else -1
            if depth == 0:
                return
        elif event == "end" and depth == 1 and element.tag in parts:
            yield element


class _TableReader:
    """Reads one sheet. Repeated empty rows and cells are counted, but not made."""

    def __init__(self, sheet: Sheet, styles: Styles) -> None:
        self._sheet = sheet
        self._styles = styles
        self._column_styles: list[str] = []
        self._next_row = 0
        self._width = 0
        self._text_size = 0
        self._formulas: list[formulas.Formula] = []

    def read(self, element: Element) -> None:
        if element.tag == _ROW:
            self._read_row(element)
        elif element.tag == _COLUMN:
            self._read_column(element)
        else:
            self._read_shapes(element)

    def finish(self, was_calculated: bool) -> Grid:
        self._sheet.grow(0, self._width)
        formulas.check_results(self._sheet, self._formulas, was_calculated)
        return self._sheet.to_grid()

    def _read_column(self, column: Element) -> None:
        first = len(self._column_styles)
        count = min(_count(column, _COLUMNS_REPEATED), _MOST_COLUMNS - first)
        self._column_styles += [column.get(_DEFAULT_STYLE, "Default")] * count
        if count and self._styles.is_line_hidden(column):
            self._sheet.hidden_columns.append(range(first, first + count))

    def _read_row(self, row: Element) -> None:
        rows = range(self._next_row, self._next_row + _count(row, _ROWS_REPEATED))
        self._next_row = rows.stop
        if self._styles.is_line_hidden(row):
            self._sheet.hidden_rows.append(rows)

        values: list[Cell] = []
        spans = []
        next_column = 0
        for cell in row:
            columns = range(next_column, next_column + _count(cell, _COLUMNS_REPEATED))
            next_column = columns.stop
            if _ROWS_SPANNED in cell.attrib or _COLUMNS_SPANNED in cell.attrib:
                spans.append((cell, columns[:_MOST_COLUMNS]))
            value = self._stored_value(cell, rows.start, columns.start)
            if value == "" and _FORMULA not in cell.attrib:
                continue
            self._make_room(value, rows, columns)
            values += [""] * (columns.start - len(values)) + [value] * len(columns)
            self._note_formats(cell, row, rows, columns)
            if _FORMULA in cell.attrib:
                self._note_formula(cell, rows, columns)

        if values:
            self._sheet.rows.extend([] for _ in range(rows.start - len(self._sheet.rows)))
            self._sheet.rows.extend(values.copy() for _ in rows)
        for cell, columns in spans:  # where empty rows repeat, their merges hold and hide nothing
            self._note_merges(cell, rows if values else rows[:1], columns)

    def _make_room(self, value: Cell, rows: range, columns: range) -> None:
        """Refuse the sheet if a value, with its repeats, takes it over a limit."""
        if columns.stop > self._width or rows.stop * self._width > limits.SHEET_CELLS:
            self._width = max(self._width, columns.stop)
            self._sheet.enforce_size(rows.stop, self._width)
        if isinstance(value, str):
            self._text_size += len(value) * len(rows) * len(columns)
            file = self._sheet.file
            limits.enforce(file, self._text_size, limits.UNPACKED_BYTES, "bytes when unpacked")

    def _note_formats(self, cell: Element, row: Element, rows: range, columns: range) -> None:
        own_style = cell.get(_STYLE_NAME) or row.get(_DEFAULT_STYLE)
        for column in columns:
            style = own_style or self._column_style(column)
            code, conditional_codes = self._styles.cell_formats(style)
            if cell.get(_VALUE_TYPE) == "percentage" and "%" not in code and is_layout_only(code):
                code = "0%"
            if not is_layout_only(code):
                for index in rows:
                    self._sheet.codes[index, column] = code
            for rival in conditional_codes:
                area = Merge(rows.start, column, rows[-1], column)
                self._sheet.rival_codes[area, rival] = CONDITIONAL

    def _column_style(self, column: int) -> str:
        return self._column_styles[column] if column < len(self._column_styles) else "Default"

    def _note_formula(self, cell: Element, rows: range, columns: range) -> None:
        # `of:=[.A1]*2` is `A1*2` in Excel.
        text = re.sub(r"\[\.([$A-Z0-9]+)\]", r"\1", cell.attrib[_FORMULA].partition("=")[2])
        has_result = cell.find(_PARAGRAPH) is not None or _has_value(cell)
        height = len(rows) - 1 + _count(cell, f"{TABLE}number-matrix-rows-spanned")
        width = len(columns) - 1 + _count(cell, f"{TABLE}number-matrix-columns-spanned")
        top, left = rows.start, columns.start
        fills = Merge(top, left, top + height - 1, left + width - 1)
        self._formulas.append(formulas.Formula(top, left, text, has_result, fills))

    def _note_merges(self, cell: Element, rows: range, columns: range) -> None:
        height, width = _count(cell, _ROWS_SPANNED), _count(cell, _COLUMNS_SPANNED)
        if height * width > 1:
            self._sheet.enforce_size(len(rows), len(columns))
            self._sheet.merges += [
                Merge(row, column, row + height - 1, column + width - 1)
                for row in rows
                for column in columns
            ]

    def _stored_value(self, cell: Element, row: int, column: int) -> Cell:
        """Return a cell's value, and note the comments and the text boxes that it holds."""
        paragraphs = []
        for child in cell:
            if child.tag == _PARAGRAPH:
                paragraphs.append(child)
            elif child.tag == f"{OFFICE}annotation":
                self._sheet.add_comment(row, column, self._text(child.iter(_PARAGRAPH)))
            else:
                self._read_shapes(child)

        value_type = cell.get(_VALUE_TYPE)
        if _FORMULA in cell.attrib or value_type == "error":
            shown = self._text(paragraphs).strip()
            if _ERROR.fullmatch(shown) or "error" in _types(cell):
                return formulas.error_cell(shown or "#N/A", row, column)
            if shown in ("TRUE", "FALSE") and value_type == "float":
                return shown == "TRUE"
        if value_type in ("float", "percentage", "currency") and cell.get(_VALUE):
            return float(cell.attrib[_VALUE])
        if value_type == "boolean":
            return cell.get(f"{OFFICE}boolean-value") == "true"
        if value_type == "date":
            return _date(cell.attrib[f"{OFFICE}date-value"])
        if value_type == "time":
            return _time(cell.attrib[f"{OFFICE}time-value"])
        # Beside a stored text, the paragraphs already have what the format adds to it.
        return cell.get(f"{OFFICE}string-value") or self._text(paragraphs)

    def _read_shapes(self, element: Element) -> None:
        if element.tag.endswith("}object"):  # a chart
            return
        self._sheet.add_text_box(self._text(element.iterfind(_PARAGRAPH)))
        for child in element:
            if child.tag != _PARAGRAPH:
                self._read_shapes(child)

    def _text(self, paragraphs: Iterable[Element]) -> str:
        return "\n".join(
            plain_text(list(self._runs(paragraph, Effect.NONE)))
            if len(paragraph)
            else paragraph.text or ""
            for paragraph in paragraphs
        )

    def _runs(self, element: Element, effect: Effect) -> Iterator[Run]:
        yield Run(element.text or "", effect)
        for child in element:
            if child.tag == f"{TEXT}s":
                yield Run(" " * min(_count(child, f"{TEXT}c"), _MOST_SPACES), effect)
            elif child.tag == f"{TEXT}tab":
                yield Run("\t", effect)
            elif child.tag == f"{TEXT}line-break":
                yield Run("\n", effect)
            else:
                yield from self._runs(child, self._styles.effect(child, effect))
            yield Run(child.tail or "", effect)


def _count(element: Element, attribute: str) -> int:
    text = element.get(attribute)
    return 1 if text is None else max(int(text), 1)


def _types(cell: Element) -> list[str]:
    """Return a cell's type by the standard, and by LibreOffice's extension that adds errors."""
    return [value for key, value in cell.items() if key.endswith("}value-type")]


def _has_value(cell: Element) -> bool:
    return any(
        key.startswith(OFFICE) and key.endswith("value") and text for key, text in cell.items()
    )


def _date(text: str) -> Cell:
    try:
        return (
            datetime.datetime.fromisoformat(text)
            if "T" in text
            else datetime.date.fromisoformat(text)
        )
    except ValueError:  # a year that Python does not have
        return text


def _time(text: str) -> Cell:
    """Return a time of day, or a duration if it is negative or at least a day long."""
    match = _DURATION.fullmatch(text)
    if match is None:
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    duration = datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if match[1]:
        return -duration
    return duration if duration.days else (datetime.datetime.min + duration).time()
