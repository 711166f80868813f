"""Read the sheets of an XLSX workbook, which is a ZIP archive of XML files.

calamine reads the values. It shows an error, or a formula that was never calculated, as an empty
cell, gives no formats, and ends the process if a sheet is too large. So each sheet's XML is read
first, for all the rest.
"""

from __future__ import annotations

import io
import re
import zipfile
from functools import cached_property
from typing import cast
from xml.etree.ElementTree import Element

from python_calamine import CalamineWorkbook

from .. import limits
from ..cells import Cell, column_index, indices
from ..grids import Grid, Merge
from . import formulas, xlsx_text
from .number_formats import BUILT_IN_CODES, GENERAL, is_layout_only, number_format
from .sheets import CONDITIONAL, Sheet, choose_sheets
from .xlsx_cells import CellScan, is_hidden, is_true, scan_cells, split_sheet
from .xlsx_parts import links, read_part

_WORKBOOK = "xl/workbook.xml"
_LAST_ROW, _LAST_COLUMN = 1_048_575, 16_383
_LEAST_CELL_BYTES = len('<c t="s"><v>0</v></c>')
_XLSXWRITER_CALCULATION_ID = "124519"
_LINE_STYLE = "the style of its row or column, which only some spreadsheet programs apply"


def read_grids(
    archive: zipfile.ZipFile, data: bytes, file: str, sheet_name: str | None
) -> list[Grid]:
    """Return the sheet of that name or, with no name, every visible sheet."""
    book = _Workbook(archive, data, file)
    return [book.read_grid(name) for name in choose_sheets(book.visibility, sheet_name, file)]


class _Workbook:
    """What the sheets of a workbook share."""

    def __init__(self, archive: zipfile.ZipFile, data: bytes, file: str) -> None:
        self._archive = archive
        self._data = data
        self._file = file
        root = read_part(archive, _WORKBOOK)
        self._was_calculated = _was_calculated(root)

        self._paths: dict[str, str] = {}
        self.visibility: dict[str, bool] = {}
        """Whether each worksheet is visible, by its name. A sheet that is a chart is left out."""
        paths = links(archive, _WORKBOOK, "worksheet")
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            link_id = next(value for key, value in sheet.items() if key.endswith("}id"))
            if link_id in paths:
                self._paths[sheet.attrib["name"]] = paths[link_id]
                self.visibility[sheet.attrib["name"]] = sheet.get("state", "visible") == "visible"

        self._styles = self._linked_part("styles")
        self._codes = _style_codes(self._styles)
        self._strings = xlsx_text.SharedStrings(self._linked_part("sharedStrings"))
        self._text_size = 0

    def _linked_part(self, kind: str) -> Element:
        """Return a part that a workbook has at most once, or an empty element if it has none."""
        for path in (*links(self._archive, _WORKBOOK, kind).values(), f"xl/{kind}.xml"):
            if path in self._archive.namelist():
                return read_part(self._archive, path)
        return Element(kind)

    @cached_property
    def _values(self) -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(io.BytesIO(self._data))

    def read_grid(self, name: str) -> Grid:
        cells_xml, layout = split_sheet(self._archive.read(self._paths[name]))
        # A workbook stores a text once, however many cells show it. calamine copies it for each.
        most_text = max(self._strings.sizes, default=0) * len(cells_xml) // _LEAST_CELL_BYTES
        may_be_too_much = most_text * len(self._paths) > limits.UNPACKED_BYTES
        notes_shared = may_be_too_much or bool(self._strings.rich)
        scan = scan_cells(cells_xml, self._codes.keys(), self._column_styles(layout), notes_shared)
        del cells_xml

        sheet = Sheet(self._file, name, hidden_rows=scan.hidden_rows)
        sheet.enforce_size(scan.height, scan.width)
        self._text_size += sum(self._strings.sizes[index] for *_, index in scan.shared_indices())
        limits.enforce(self._file, self._text_size, limits.UNPACKED_BYTES, "bytes when unpacked")
        if scan.height:
            values = self._values.get_sheet_by_name(name).to_python(skip_empty_area=False)
            sheet.rows = cast("list[list[Cell]]", values)
        sheet.grow(scan.height, scan.width)

        self._correct_texts(sheet, scan)
        self._add_formats(sheet, scan)
        self._add_conditional_formats(sheet, layout)
        self._check_formulas(sheet, scan, layout)
        _add_layout(sheet, layout)
        xlsx_text.add_annotations(sheet, self._archive, self._paths[name])
        return sheet.to_grid()

    def _column_styles(self, layout: Element) -> dict[int, str]:
        """Return the styles whose formats matter, by the index of the column that has one."""
        return {
            index: column.attrib["style"]
            for column in layout.iterfind("{*}cols/{*}col")
            if column.get("style") in self._codes
            for index in _column_range(column)
        }

    def _correct_texts(self, sheet: Sheet, scan: CellScan) -> None:
        """Put in the errors, and the texts whose fonts change their meaning."""
        for row, column, pieces in scan.errors:
            text = "".join(pieces).strip() or "#N/A"
            sheet.rows[row][column] = formulas.error_cell(text, row, column)
        for row, column, element in scan.rich_texts:
            sheet.rows[row][column] = xlsx_text.text_of(element)
        if self._strings.rich:
            for row, column, index in scan.shared_indices():
                if index in self._strings.rich:
                    sheet.rows[row][column] = self._strings.rich[index]

    def _add_formats(self, sheet: Sheet, scan: CellScan) -> None:
        for row, column, style, pieces in scan.styled:
            code = self._codes[style]
            sheet.codes[row, column] = code
            # calamine takes some formats with a unit, such as `0.0 m`, for those of dates.
            is_date = not isinstance(sheet.rows[row][column], str | float | int)
            if is_date and pieces and not number_format(code).is_date:
                sheet.rows[row][column] = float("".join(pieces))
        for row, column, style in scan.in_styled_lines:
            sheet.rival_codes[Merge(row, column, row, column), self._codes[style]] = _LINE_STYLE

    def _add_conditional_formats(self, sheet: Sheet, layout: Element) -> None:
        listed_styles = self._styles.findall("{*}dxfs/{*}dxf")
        for group in layout.iterfind(".//{*}conditionalFormatting"):
            # The newer form of a rule has its ranges and its style inside it.
            areas = group.get("sqref") or group.findtext("{*}sqref", "")
            styles = group.findall("{*}cfRule/{*}dxf")
            for rule in group.iterfind("{*}cfRule[@dxfId]"):
                index = int(rule.attrib["dxfId"])
                styles += listed_styles[index : index + 1]
            for style in styles:
                for number_style in style.iterfind("{*}numFmt"):
                    built_in = BUILT_IN_CODES.get(int(number_style.get("numFmtId", 0)), GENERAL)
                    code = number_style.get("formatCode", built_in)
                    for area in areas.split():
                        sheet.rival_codes[_area(area), code] = CONDITIONAL

    def _check_formulas(self, sheet: Sheet, scan: CellScan, layout: Element) -> None:
        settings = layout.find("{*}sheetCalcPr")
        is_due = settings is not None and is_true(settings.get("fullCalcOnLoad"))
        stored = []
        for formula in scan.formulas:
            fills = _area(formula.fills) if formula.fills else None
            text = "".join(formula.text).strip()
            stored.append(
                formulas.Formula(formula.row, formula.column, text, formula.has_result(), fills)
            )
        formulas.check_results(sheet, stored, self._was_calculated and not is_due)


def _was_calculated(workbook: Element) -> bool:
    """Return False if the workbook says that its formulas have yet to be calculated."""
    settings = workbook.find("{*}calcPr")
    if settings is None:
        return True
    if is_true(settings.get("fullCalcOnLoad")) or not is_true(settings.get("calcCompleted", "1")):
        return False
    # When it is set to manual calculation, XlsxWriter asks for none on loading.
    is_by_xlsxwriter = settings.get("calcId") == _XLSXWRITER_CALCULATION_ID
    return is_true(settings.get("calcOnSave", "1")) or not is_by_xlsxwriter


def _style_codes(styles: Element) -> dict[str, str]:
    """Return the format codes that matter, each by the index of a cell style that has it."""
    by_id = dict(BUILT_IN_CODES)
    for element in styles.iterfind("{*}numFmts/{*}numFmt"):
        by_id[int(element.attrib["numFmtId"])] = element.get("formatCode") or GENERAL
    codes = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = by_id.get(int(style.get("numFmtId", 0)), GENERAL)
        if not is_layout_only(code):
            codes[str(index)] = code
    return codes


def _add_layout(sheet: Sheet, layout: Element) -> None:
    for merge in layout.iterfind("{*}mergeCells/{*}mergeCell"):
        sheet.merges.append(_area(merge.attrib["ref"]))
    for column in layout.iterfind("{*}cols/{*}col"):
        if is_hidden(column.attrib, "width"):
            sheet.hidden_columns.append(_column_range(column))


def _column_range(column: Element) -> range:
    return range(int(column.attrib["min"]) - 1, min(int(column.attrib["max"]), _LAST_COLUMN + 1))


def _area(reference: str) -> Merge:
    """Return the range `B2:C7`, the cell `B2`, the columns `B:C` or the rows `2:7`."""
    first, _, last = reference.replace("$", "").partition(":")
    last = last or first
    if first.isdecimal():
        return Merge(int(first) - 1, 0, int(last) - 1, _LAST_COLUMN)
    if re.fullmatch("[A-Za-z]+", first):
        return Merge(0, column_index(first), _LAST_ROW, column_index(last))
    rows, columns = zip(indices(first), indices(last), strict=True)
    return Merge(min(rows), min(columns), max(rows), max(columns))
