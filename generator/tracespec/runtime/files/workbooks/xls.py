"""Read the sheets of an XLS workbook, the format of Excel 97 to 2003, with xlrd."""

from __future__ import annotations

import contextlib
import datetime
import io

import xlrd
from xlrd.compdoc import CompDoc

from ...errors import InputError
from ..cells import Cell
from ..grids import Grid, Merge
from . import formulas, xls_records
from .number_formats import BUILT_IN_CODES, GENERAL, is_layout_only, number_format
from .rich_text import Effect, Run, plain_text
from .sheets import CONDITIONAL, Sheet, choose_sheets, password_error

_EFFECT_BY_ESCAPEMENT = {1: Effect.RAISED, 2: Effect.LOWERED}
_EMPTY = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def read_grids(data: bytes, file: str, sheet_name: str | None) -> list[Grid]:
    """Return the sheet of that name or, with no name, every visible sheet."""
    stream = _workbook_stream(data, file)
    book_records = xls_records.read_book(stream)
    if book_records.is_encrypted:
        raise password_error(file)
    book = xlrd.open_workbook(
        file_contents=xls_records.without_conditional_rules(stream),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    names = book.sheet_names()
    visibility = dict(zip(names, book_records.sheet_visibility, strict=True))

    grids = []
    for name in choose_sheets(visibility, sheet_name, file):
        page = book.sheet_by_name(name)
        records = xls_records.read_sheet(stream, book_records.sheet_starts[names.index(name)])
        sheet = Sheet(file, name)
        _add_cells(sheet, page)
        _add_layout(sheet, page)
        for text in records.text_boxes:
            sheet.add_text_box(text)
        for area, code in records.conditional_formats:
            sheet.rival_codes[area, code if isinstance(code, str) else _code(book, code)] = (
                CONDITIONAL
            )
        stored = [formulas.Formula(row, column, "") for row, column in records.formulas]
        was_calculated = book_records.was_calculated and not records.is_calculation_due
        formulas.check_results(sheet, stored, was_calculated)
        grids.append(sheet.to_grid())
    return grids


def _workbook_stream(data: bytes, file: str) -> bytes:
    """Return the records of the workbook in a compound file."""
    compound = CompDoc(data, logfile=io.StringIO())
    if any(entry.name == "EncryptedPackage" for entry in compound.dirlist):
        raise password_error(file)
    stream = compound.get_named_stream("Workbook") or compound.get_named_stream("Book")
    if not stream:
        raise InputError(f"{file} is not a workbook. Give a table as XLSX, ODS, XLS or CSV.")
    return bytes(stream)


def _code(book: xlrd.Book, format_id: int) -> str:
    listed = book.format_map.get(format_id)
    return (listed and listed.format_str) or BUILT_IN_CODES.get(format_id, GENERAL)


def _add_cells(sheet: Sheet, page: xlrd.sheet.Sheet) -> None:
    codes = [_code(page.book, style.format_key) for style in page.book.xf_list]
    codes_that_matter = {code for code in codes if not is_layout_only(code)}
    places = [
        (row, column)
        for row in range(page.nrows)
        for column, cell_type in enumerate(page.row_types(row))
        if cell_type not in _EMPTY
    ]
    if places:
        sheet.grow(places[-1][0] + 1, max(column for _, column in places) + 1)
    for row, column in places:
        code = codes[page.cell_xf_index(row, column)]
        sheet.rows[row][column] = _stored_value(page, row, column, code)
        if code in codes_that_matter:
            sheet.codes[row, column] = code


def _stored_value(page: xlrd.sheet.Sheet, row: int, column: int, code: str) -> Cell:
    cell_type, value = page.cell_type(row, column), page.cell_value(row, column)
    if cell_type == xlrd.XL_CELL_TEXT:
        return _text(page, row, column)
    if cell_type == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if cell_type == xlrd.XL_CELL_ERROR:
        return formulas.error_cell(xlrd.error_text_from_code.get(value, "#N/A"), row, column)
    # xlrd's own guess at which numbers are dates is misled by some units.
    if number_format(code).is_date and value >= 0:
        with contextlib.suppress(OverflowError):
            moment: datetime.datetime = xlrd.xldate_as_datetime(value, page.book.datemode)
            if value < 1:
                return moment.time()
            return moment.date() if value == int(value) else moment
    return float(value)


def _text(page: xlrd.sheet.Sheet, row: int, column: int) -> str:
    text: str = page.cell_value(row, column)
    font_changes = page.rich_text_runlist_map.get((row, column))
    if not font_changes:
        return text
    cell_font = page.book.xf_list[page.cell_xf_index(row, column)].font_index
    starts, fonts = zip((0, cell_font), *font_changes, strict=True)
    runs = [
        Run(text[start:end], _effect(page.book.font_list[font]))
        for start, end, font in zip(starts, (*starts[1:], len(text)), fonts, strict=True)
    ]
    return plain_text(runs)


def _effect(font: xlrd.formatting.Font) -> Effect:
    if font.struck_out:
        return Effect.STRUCK_OUT
    return _EFFECT_BY_ESCAPEMENT.get(font.escapement, Effect.NONE)


def _add_layout(sheet: Sheet, page: xlrd.sheet.Sheet) -> None:
    for top, below, left, beyond in page.merged_cells:
        sheet.merges.append(Merge(top, left, below - 1, beyond - 1))
    for index, row in page.rowinfo_map.items():
        if row.hidden or row.height == 0:
            sheet.hidden_rows.append(range(index, index + 1))
    for index, column in page.colinfo_map.items():
        if column.hidden or column.width == 0:
            sheet.hidden_columns.append(range(index, index + 1))
    for place, note in page.cell_note_map.items():
        sheet.add_comment(place[0], place[1], note.text)
