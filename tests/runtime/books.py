"""Write one description of a workbook as XLSX, ODS or XLS bytes.

A cell is a plain value (None or "" if it is empty), a `Styled` value, a `Formula` or `Raised` text.
All indices are from 0.
"""

import io
import re
import struct
import zipfile
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

KINDS = ("xlsx", "ods", "xls")


class Styled(NamedTuple):
    """A value with one of Excel's format codes."""

    value: float | str
    code: str


class Formula(NamedTuple):
    """A formula such as `=2*3`. With no value, it was never calculated. `#DIV/0!` is an error."""

    text: str
    value: float | str | None = None
    code: str = ""


class Raised(NamedTuple):
    """Text with a superscript in it."""

    before: str
    raised: str
    after: str = ""


@dataclass
class Sheet:
    rows: Sequence[Sequence[object]]
    merges: Sequence[tuple[int, int, int, int]] = ()
    """Top, left, bottom and right, all inside the range. A covered cell keeps what `rows` has."""
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    comments: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """By row and column. XLS gets none, since xlwt cannot write them."""
    name: str = "Sheet1"
    is_hidden: bool = False

    def cells(self):
        """Yield the row, the column, the content and the format code of each cell that has any."""
        for row, cells in enumerate(self.rows):
            for column, cell in enumerate(cells):
                if cell is not None and cell != "":
                    yield row, column, *_content_and_code(cell)


def book(kind, *sheets):
    """Return the bytes of a workbook of one of the `KINDS`."""
    return {"xlsx": _xlsx, "ods": _ods, "xls": _xls}[kind](sheets)


def edited(data, part, old, new):
    """Return an XLSX or ODS file with a regular expression replaced in one of its parts."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    text, count = re.subn(old, new, parts[part].decode())
    assert count, f"{old} is not in {part}"
    return zipped(parts | {part: text})


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def _content_and_code(cell):
    if isinstance(cell, Styled):
        return cell.value, cell.code
    return cell, cell.code if isinstance(cell, Formula) else ""


def _is_calculation_due(sheets):
    return any(
        isinstance(content, Formula) and content.value is None
        for sheet in sheets
        for _, _, content, _ in sheet.cells()
    )


def _is_error(value):
    return isinstance(value, str) and value.startswith("#")


# XLSX


def _xlsx(sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        # Like Excel, ask for a calculation on loading only if one is due.
        workbook.calc_on_load = _is_calculation_due(sheets)
        for sheet in sheets:
            _add_xlsx_sheet(workbook, sheet)
        shown = next(index for index, sheet in enumerate(sheets) if not sheet.is_hidden)
        workbook.worksheets()[shown].activate()
    return data.getvalue()


def _add_xlsx_sheet(workbook, sheet):
    page = workbook.add_worksheet(sheet.name)
    page.merge.extend(map(list, sheet.merges))  # `merge_range` would write every covered cell
    styles = {"": None}
    for row, column, content, code in sheet.cells():
        if code not in styles:
            styles[code] = workbook.add_format({"num_format": code})
        if isinstance(content, Formula):
            stored = 0 if content.value is None else content.value
            page.write_formula(row, column, content.text, styles[code], stored)
        elif isinstance(content, Raised):
            runs = [content.before, workbook.add_format({"font_script": 1}), *content[1:]]
            page.write_rich_string(row, column, *filter(None, runs))
        elif isinstance(content, str):
            page.write_string(row, column, content, styles[code])
        else:
            page.write(row, column, content, styles[code])
    for row in sheet.hidden_rows:
        page.set_row(row, options={"hidden": True})
    for column in sheet.hidden_columns:
        page.set_column(column, column, options={"hidden": True})
    for (row, column), text in sheet.comments.items():
        page.write_comment(row, column, text)
    if sheet.is_hidden:
        page.hide()


# XLS

_XLS_ERRORS = {"#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#NAME?": 29, "#NUM!": 36, "#N/A": 42}


class _CalculatedXlsCell(xlwt.Cell.FormulaCell):
    """A formula with its result, which xlwt cannot store."""

    def get_biff_data(self):
        record = super().get_biff_data()
        text_record = b""
        if _is_error(self.value):
            result = struct.pack("<BxB3xH", 2, _XLS_ERRORS[self.value], 0xFFFF)
        elif isinstance(self.value, str):
            result = struct.pack("<6xH", 0xFFFF)
            text = struct.pack("<HB", len(self.value), 1) + self.value.encode("utf-16-le")
            text_record = struct.pack("<HH", 0x207, len(text)) + text
        else:
            result = struct.pack("<d", self.value)
        return record[:10] + result + record[18:] + text_record


class _CalculatedXls(xlwt.Workbook):
    """A workbook that names the version of Excel which calculated it, after its country."""

    def _Workbook__country_rec(self):
        return super()._Workbook__country_rec() + struct.pack("<4HI", 0x1C1, 8, 0x1C1, 0, 191029)


def _xls(sheets):
    workbook = xlwt.Workbook() if _is_calculation_due(sheets) else _CalculatedXls()
    for sheet in sheets:
        _add_xls_sheet(workbook, sheet)
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def _add_xls_sheet(workbook, sheet):
    page = workbook.add_sheet(sheet.name)
    page.visibility = int(sheet.is_hidden)
    page.merged_ranges.extend((top, end, left, right) for top, left, end, right in sheet.merges)
    styles = {"": xlwt.Style.default_style}
    for row, column, content, code in sheet.cells():
        if code not in styles:
            styles[code] = xlwt.easyxf(num_format_str=code)
        if isinstance(content, Formula):
            formula = xlwt.Formula(content.text.removeprefix("="))
            if content.value is None:
                page.write(row, column, formula, styles[code])
            else:
                cell = _CalculatedXlsCell(row, column, workbook.add_style(styles[code]), formula)
                cell.value = content.value
                page.row(row).insert_cell(column, cell)
        elif isinstance(content, Raised):
            raised = (content.raised, xlwt.easyfont("escapement superscript"))
            runs = [content.before, raised, (content.after, xlwt.Font())]
            page.write_rich_text(row, column, runs if content.after else runs[:2])
        else:
            page.write(row, column, content, styles[code])
    for row in sheet.hidden_rows:
        page.row(row).hidden = True
    for column in sheet.hidden_columns:
        page.col(column).hidden = True


# ODS

_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_NAMESPACES = " ".join(
    [
        *(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "style", "table", "text")),
        f'xmlns:number="{_ODF}:datastyle:1.0" xmlns:fo="{_ODF}:xsl-fo-compatible:1.0"',
        f'xmlns:of="{_ODF}:of:1.2" xmlns:draw="{_ODF}:drawing:1.0"',
        'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"',
    ]
)
_MANIFEST = (
    f'<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0" manifest:version="1.2">'
    f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{_ODS_TYPE}"/>'
    '<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/>'
    "</manifest:manifest>"
)
_FIXED_STYLES = (
    '<style:style style:name="hidden" style:family="table">'
    '<style:table-properties table:display="false"/></style:style>'
    '<style:style style:name="raised" style:family="text">'
    '<style:text-properties style:text-position="super 58%"/></style:style>'
)
_CODE_PIECE = re.compile(
    r'(?P<digits>General|[#0?][#0?,.]*(?:E[+-]0+| [#?]+/[#?\d]+|/[#?\d]+)?)|"(?P<quoted>[^"]*)"'
    r"|\\(?P<escaped>.)|_(?P<gap>.)|\*(?P<fill>.)|\[(?P<bracket>[^]]*)\]|(?P<other>.)"
)


def _ods(sheets):
    codes = dict.fromkeys(code for sheet in sheets for *_, code in sheet.cells() if code)
    names = {code: f"c{index}" for index, code in enumerate(codes)}
    styles = "".join(
        _data_styles(code, f"N{name}") + f'<style:style style:name="{name}" '
        f'style:family="table-cell" style:data-style-name="N{name}"/>'
        for code, name in names.items()
    )
    content = (
        f'<?xml version="1.0" encoding="UTF-8"?><office:document-content {_NAMESPACES} '
        f'office:version="1.2"><office:automatic-styles>{_FIXED_STYLES}{styles}'
        "</office:automatic-styles><office:body><office:spreadsheet>"
        f"{''.join(_ods_table(sheet, names) for sheet in sheets)}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    parts = {"mimetype": _ODS_TYPE, "content.xml": content, "META-INF/manifest.xml": _MANIFEST}
    return zipped(parts)


def _ods_table(sheet, style_names):
    width = max([*map(len, sheet.rows), *(column + 1 for column in sheet.hidden_columns), 1])
    style = ' table:style-name="hidden"' if sheet.is_hidden else ""
    xml = [f"<table:table table:name={quoteattr(sheet.name)}{style}>"]
    for column in range(width):
        xml.append(f"<table:table-column{_visibility(column in sheet.hidden_columns)}/>")
    for row, cells in enumerate(sheet.rows):
        xml.append(f"<table:table-row{_visibility(row in sheet.hidden_rows)}>")
        for column, cell in enumerate([*cells, *[None] * (width - len(cells))]):
            xml.append(_ods_cell(sheet, row, column, cell, style_names))
        xml.append("</table:table-row>")
    # LibreOffice pads a sheet to its full size.
    xml.append(
        f'<table:table-row table:number-rows-repeated="{1_048_576 - len(sheet.rows)}">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>'
    )
    return "".join(xml)


def _visibility(is_hidden):
    return ' table:visibility="collapse"' if is_hidden else ""


def _ods_cell(sheet, row, column, cell, style_names):
    content, code = _content_and_code(cell)
    tag = "table:table-cell"
    attributes = f' table:style-name="{style_names[code]}"' if code else ""
    for top, left, bottom, right in sheet.merges:
        if (row, column) == (top, left):
            attributes += f' table:number-rows-spanned="{bottom - top + 1}"'
            attributes += f' table:number-columns-spanned="{right - left + 1}"'
        elif top <= row <= bottom and left <= column <= right:
            tag = "table:covered-table-cell"
    inside = ""
    if (row, column) in sheet.comments:
        inside = (
            f"<office:annotation>{_paragraphs(sheet.comments[row, column])}</office:annotation>"
        )

    is_formula = isinstance(content, Formula)
    if is_formula:
        formula = re.sub(r"\b[A-Z]+[0-9]+\b", r"[.\g<0>]", content.text)
        attributes += f" table:formula={quoteattr('of:' + formula)}"
        content = content.value
    if is_formula and _is_error(content):
        attributes += ' office:value-type="string" office:string-value=""'
        attributes += ' calcext:value-type="error"'
        inside += _paragraphs(content)
    elif is_formula and content == "":
        inside += "<text:p/>"
    elif isinstance(content, Raised):
        before, raised, after = map(escape, content)
        attributes += ' office:value-type="string"'
        inside += f'<text:p>{before}<text:span text:style-name="raised">{raised}</text:span>'
        inside += f"{after}</text:p>"
    elif isinstance(content, bool):
        attributes += f' office:value-type="boolean" office:boolean-value="{str(content).lower()}"'
    elif isinstance(content, int | float):
        attributes += f' office:value-type="float" office:value="{content!r}"'
    elif content:
        attributes += ' office:value-type="string"'
        inside += _paragraphs(content)
    return f"<{tag}{attributes}>{inside}</{tag}>"


def _paragraphs(text):
    return "".join(f"<text:p>{escape(line)}</text:p>" for line in text.split("\n"))


def _data_styles(code, name):
    """Return a style for each section of a code. The last has the name, and maps to the others."""
    sections = [[]]
    for piece in _CODE_PIECE.finditer(code):
        if piece["other"] == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    has_text_section = len(sections) == 4 or any(piece["other"] == "@" for piece in sections[-1])
    by_count = {1: ["<=1.79769313486232E+308"], 2: [">=0", "<0"], 3: [">0", "<0", "=0"]}
    usual_conditions = by_count.get(len(sections) - (1 if has_text_section else 0))
    xml = maps = ""
    for index, section in enumerate(sections[:-1]):
        brackets = [piece["bracket"] for piece in section if piece["bracket"]]
        condition = next((text for text in brackets if text[0] in "<>="), usual_conditions[index])
        xml += _data_style(section, f"{name}P{index}", "")
        maps += f'<style:map style:condition="value(){escape(condition)}" '
        maps += f'style:apply-style-name="{name}P{index}"/>'
    return xml + _data_style(sections[-1], name, maps)


def _data_style(pieces, name, maps):
    kind, colour, xml = "number", "", ""
    for piece in pieces:
        text = piece[piece.lastgroup]
        if piece.lastgroup == "digits":
            xml += _digits_element(text)
        elif piece.lastgroup == "fill":
            xml += f"<number:fill-character>{escape(text)}</number:fill-character>"
        elif piece.lastgroup == "bracket" and re.match(r"\$[^-]", text):
            kind = "currency"
            symbol = escape(text[1:].partition("-")[0])
            xml += f"<number:currency-symbol>{symbol}</number:currency-symbol>"
        elif piece.lastgroup == "bracket":
            if text[0] not in "<>=$":
                colour = '<style:text-properties fo:color="#ff0000"/>'
        elif piece["other"] == "@":
            kind = "text"
            xml += "<number:text-content/>"
        else:
            if piece["other"] == "%":
                kind = "percentage"
            xml += f"<number:text>{' ' if piece['gap'] else escape(text)}</number:text>"
    xml = xml.replace("</number:text><number:text>", "")
    return f'<number:{kind}-style style:name="{name}">{colour}{xml}{maps}</number:{kind}-style>'


def _digits_element(digits):
    if digits == "General":
        return '<number:number number:min-integer-digits="1"/>'
    if "/" in digits:
        denominator = digits.partition("/")[2]
        fixed = f' number:denominator-value="{denominator}"' if denominator.isdigit() else ""
        return (
            '<number:fraction number:min-integer-digits="0" number:min-numerator-digits="1" '
            f'number:min-denominator-digits="{len(denominator)}"{fixed}/>'
        )
    mantissa, _, exponent = digits.partition("E")
    whole, _, decimals = mantissa.rstrip(",").partition(".")
    attributes = f'number:decimal-places="{len(decimals)}" '
    attributes += f'number:min-integer-digits="{whole.count("0")}"'
    if exponent:
        attributes += f' number:min-exponent-digits="{len(exponent) - 1}"'
        return f"<number:scientific-number {attributes}/>"
    if "," in whole:
        attributes += ' number:grouping="true"'
    scaling_commas = len(mantissa) - len(mantissa.rstrip(","))
    if scaling_commas:
        attributes += f' number:display-factor="{1000**scaling_commas}"'
    return f"<number:number {attributes}/>"
