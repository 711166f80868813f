"""Read the cells of one XLSX sheet.

calamine reads the values. It shows an error, or a formula that was never calculated, as an empty
cell, knows nothing of formats, and ends the process if a sheet is too large. So the sheet's XML
is searched for those. A cell there looks like `<c r="B7" s="2" t="e"><f>1/0</f><v>#DIV/0!</v></c>`,
with its address, its style, its type, its formula and its value.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import unescape
from typing import cast
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from . import limits
from .cells import Cell
from .grids import Grid, Merge, source_text
from .number_formats import NumberFormat

# Pieces of regular expressions. Any tag may have a prefix, as in `<x:c>`.
_CELL_TAG_START = rb"<(?:\w+:)?c\s"
_ADDRESS = rb"[^<>]*?\br=[\"'](?P<letters>[A-Za-z]+)(?P<row>[0-9]+)[\"']"
_CELL_TAG_END = rb"[^<>]*(?<!/)>"  # not that of an empty cell, `<c r="B7"/>`
_TYPE_IS_NOT_TEXT = rb"(?<=\s)(?![^<>]*t=\"str\")"  # a formula may well give an empty text
_FORMULA = rb"\s*<(?:\w+:)?f\b[^<>]*>(?P<formula>[^<]*)(?:</(?:\w+:)?f>)?\s*"
_NO_VALUE = rb"(?:<v ?/>|<v></v>)?</"
_TYPE_IS_ERROR = rb'\bt="e"'
_ERROR_VALUE = rb"(?:[^#]{0,9999}?(?P<error>#[^<]*))?"  # the next text such as `#DIV/0!`, if any


def read_grid(
    book: CalamineWorkbook, name: str, xml: bytes, formats: dict[int, NumberFormat], file: str
) -> Grid:
    """Return the sheet of this name, whose XML is `xml`, with the cells as a person sees them."""
    source = source_text(file, name)
    limits.enforce(source, _count_cells(xml), limits.SHEET_CELLS, "cells from A1 to its last value")
    values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = cast("list[list[Cell]]", values)
    _show_uncalculated_formulas(rows, xml)
    _show_errors(rows, xml)
    _apply_formats(rows, xml, formats)
    is_ascii = all(cell.isascii() for row in rows for cell in row if type(cell) is str)
    grid = Grid(file, lambda: iter(rows), len(rows), is_ascii=is_ascii, sheet=name)
    ranges = book.get_sheet_by_name(name).merged_cell_ranges or []
    grid.merges = [Merge(*first, *last) for first, last in ranges]
    grid.hidden_rows, grid.hidden_columns = _hidden_lines(xml)
    return grid


def _hidden_lines(xml: bytes) -> tuple[list[range], list[range]]:
    sheet = ElementTree.fromstring(xml)
    rows = [
        range(int(row.attrib["r"]) - 1, int(row.attrib["r"]))
        for row in sheet.iterfind("{*}sheetData/{*}row")
        if row.get("hidden") in ("1", "true") or row.get("ht") == "0"
    ]
    columns = [
        range(int(column.attrib["min"]) - 1, int(column.attrib["max"]))
        for column in sheet.iterfind("{*}cols/{*}col")
        if column.get("hidden") in ("1", "true") or column.get("width") == "0"
    ]
    return rows, columns


def _count_cells(xml: bytes) -> int:
    """Return the size of the rectangle from A1 to the last value, all of which calamine fills."""
    height = 0
    columns = set()
    for match in re.finditer(_CELL_TAG_START + _ADDRESS + _CELL_TAG_END, xml):
        letters, row_number = match.groups()
        height = max(height, int(row_number))
        columns.add(letters)
    width = max(map(_column_number, columns), default=0)
    return height * width


def _show_uncalculated_formulas(rows: list[list[Cell]], xml: bytes) -> None:
    if b"f>" not in xml:  # much faster than the search
        return
    for row, column, match in _find_cells(rows, xml, _TYPE_IS_NOT_TEXT, _FORMULA + _NO_VALUE):
        if row[column] == "":
            row[column] = f"={unescape(match['formula'].decode())} (not calculated)"


def _show_errors(rows: list[list[Cell]], xml: bytes) -> None:
    if b't="e"' not in xml:
        return
    for row, column, match in _find_cells(rows, xml, _TYPE_IS_ERROR, _ERROR_VALUE):
        row[column] = match["error"].decode() if match["error"] else "#N/A"


def _apply_formats(rows: list[list[Cell]], xml: bytes, formats: dict[int, NumberFormat]) -> None:
    if not formats:
        return
    styles = "|".join(map(str, formats))
    has_such_style = rf'\bs="(?P<style>{styles})"'.encode()
    for row, column, match in _find_cells(rows, xml, has_such_style):
        value = row[column]
        if type(value) is float or type(value) is int:
            row[column] = formats[int(match["style"])].apply(value)


def _find_cells(
    rows: list[list[Cell]], xml: bytes, attribute: bytes, content: bytes = b""
) -> Iterator[tuple[list[Cell], int, re.Match[bytes]]]:
    """Yield the row, the column's index and the match of each cell that fits two patterns.

    `attribute` must match within the cell's tag, and `content` just after it. `rows` grows to
    hold the cell, since calamine leaves off those at the edges that it takes for empty.
    """
    tag = _CELL_TAG_START + rb"(?=" + _ADDRESS + rb")[^<>]*?" + attribute + _CELL_TAG_END
    for match in re.finditer(tag + content, xml):
        row_number = int(match["row"])
        column_number = _column_number(match["letters"])
        while len(rows) < row_number:
            rows.append([])
        row = rows[row_number - 1]
        while len(row) < column_number:
            row.append("")
        yield row, column_number - 1, match


def _column_number(letters: bytes) -> int:
    """Return 1 for column A, 26 for Z and 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + (letter - ord("A") + 1)
    return number
