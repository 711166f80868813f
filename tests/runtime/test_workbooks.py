"""What a grid holds of an XLSX, ODS or XLS workbook, and which files are refused."""

import datetime
import io
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt
from runtime.books import KINDS, Formula, Raised, Sheet, Styled, book, edited, zipped
from runtime.command import run, saved
from runtime.shelf import CASE, solve

from tracespec.runtime.errors import InputError
from tracespec.runtime.files import limits
from tracespec.runtime.files.cells import Unusable
from tracespec.runtime.files.grids import Annotation, Merge
from tracespec.runtime.files.workbooks.reading import read_grids

SHEET_XML = "xl/worksheets/sheet1.xml"
TABLE = Sheet([list(CASE), list(CASE.values())])
RECALCULATE = "recalculate all (in LibreOffice, Ctrl+Shift+F9), then save"


def grid_of(data):
    (grid,) = read_grids(data, "t", None)
    return grid


def rows_of(data):
    return list(grid_of(data).rows())


def by_xlsxwriter(fill):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        fill(workbook, workbook.add_worksheet())
    return data.getvalue()


def xls_with_records(rows, *records, in_globals=False):
    """An XLS file with more records, each a kind and a body, than xlwt can write."""
    extra = b"".join(struct.pack("<HH", kind, len(body)) + body for kind, body in records)
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("S")
    for row, value in enumerate(rows):
        sheet.write(row, 0, value)
    if in_globals:
        workbook._Workbook__country_rec = lambda: extra
    else:
        sheet._Worksheet__panes_rec = lambda: extra
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def unusable_places(rows):
    return [
        (row, column)
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, Unusable)
    ]


# Layout


@pytest.mark.parametrize("kind", KINDS)
def test_values_merges_and_hidden_lines(kind):
    rows = [["", "Façade\nnorth", ""], [], [1.5, True, "x"], [2, "", ""], [3, "", ""]]
    merges = [(0, 1, 0, 2), (2, 2, 4, 2)]
    grid = grid_of(book(kind, Sheet(rows, merges, hidden_rows=[2, 3], hidden_columns=[1])))
    assert list(grid.rows()) == [row or ["", "", ""] for row in rows]
    assert grid.merges == [Merge(*merge) for merge in merges]
    assert (grid.hidden_rows, grid.hidden_columns) == ([range(2, 4)], [range(1, 2)])
    assert not grid.is_ascii


@pytest.mark.parametrize("kind", KINDS)
def test_a_huge_merge_is_listed_and_not_expanded(kind):
    grid = grid_of(book(kind, Sheet([["a"]], merges=[(0, 0, 65_000, 255)])))
    assert (grid.merges, grid.size) == ([Merge(0, 0, 65_000, 255)], 1)


def test_lines_of_no_size_and_filtered_rows_are_hidden():
    sheet = Sheet([[1, 2], [3, 4]], hidden_rows=[1], hidden_columns=[0])
    xlsx = edited(book("xlsx", sheet), SHEET_XML, r'(<row r="2")[^>]*', r'\1 ht="0"')
    xlsx = edited(xlsx, SHEET_XML, r'(<col min="1" max="1")[^>]*', r'\1 width="0"/')
    ods = edited(book("ods", sheet), "content.xml", "collapse", "filter")
    for grid in map(grid_of, (xlsx, ods)):
        assert (grid.hidden_rows, grid.hidden_columns) == ([range(1, 2)], [range(1)])


@pytest.mark.parametrize("kind", KINDS)
def test_a_hidden_sheet_is_read_only_by_name(kind):
    data = book(kind, Sheet([["old"]], name="Old", is_hidden=True), Sheet([["new"]], name="New"))
    assert rows_of(data) == [["new"]]
    assert list(read_grids(data, "t", "Old")[0].rows()) == [["old"]]
    with pytest.raises(InputError, match="'Old', 'New'"):
        read_grids(data, "t", "Other")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r' r="[A-Z]+\d+"', ""),
        (r' r="[A-Z]*\d+"', ""),
        (r' r="B\d+"', ""),
        (r'="([^"]*)"', r"='\1'"),
        (r'<c (r="\w+") ([^>]*)>', r"<c \2 \1>"),
        (
            r"<(/?)(\w+)( xmlns=)?",
            lambda tag: f"<{tag[1]}x:{tag[2]}{' xmlns:x=' if tag[3] else ''}",
        ),
        (r"><", ">\n <"),
    ],
)
def test_the_spelling_of_a_sheets_xml_does_not_matter(old, new):
    rows = [
        [Raised("10", "6"), Styled(5, "0 mm"), 1],
        [2, Formula("=1/0", "#DIV/0!"), Formula("=A2")],
    ]
    data = edited(book("xlsx", Sheet(rows)), SHEET_XML, old, new)
    assert [list(map(str, row)) for row in rows_of(data)] == [
        ["10⁶", "5 mm", "1.0"],
        ["2.0", "#DIV/0!", "=A2 (not calculated)"],
    ]


# Fonts, comments and text boxes


@pytest.mark.parametrize("kind", KINDS)
def test_raised_digits_stay_raised(kind):
    rows = [[Raised("10", "6"), Raised("I (mm", "4", ")"), Raised("1", "st", " floor")]]
    assert rows_of(book(kind, Sheet(rows))) == [["10⁶", "I (mm⁴)", "1st floor"]]


def test_runs_in_the_cell_itself_and_other_fonts():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        raised, lowered = (workbook.add_format({"font_script": script}) for script in (1, 2))
        sheet.write_rich_string(0, 0, "10", raised, "-3")
        sheet.write_rich_string(0, 1, "a", lowered, "0")
        sheet.write_rich_string(0, 2, workbook.add_format({"font_strikeout": True}), "10", "12")
        sheet.write(0, 3, 4)
    assert rows_of(data.getvalue()) == [["10⁻³", "a0", "[struck out: 10]12", 4]]


def test_a_struck_out_part_as_libreoffice_writes_it():
    data = book("ods", Sheet([[Raised("", "8", "10")]]))
    line = 'style:text-line-through-type="single"'
    data = edited(data, "content.xml", r'style:text-position="[^"]*"', line)
    assert rows_of(data) == [["[struck out: 8]10"]]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_comment_is_no_part_of_its_cell(kind):
    grid = grid_of(book(kind, Sheet([["a", "b"]], comments={(0, 1): "in feet"})))
    assert list(grid.rows()) == [["a", "b"]]
    assert grid.annotations == [Annotation("the comment on cell B1", "in feet", 1)]


def test_text_boxes():
    xlsx = by_xlsxwriter(lambda _, sheet: sheet.insert_textbox(1, 1, "in feet"))
    box = "<draw:frame><draw:text-box><text:p>in feet</text:p></draw:text-box></draw:frame>"
    ods = edited(book("ods", Sheet([["a"]])), "content.xml", "<text:p>a", box + "<text:p>a")
    text_object = struct.pack("<10xHH4x", 7, 16)
    runs = struct.pack("<8xH6x", 7)
    shape = (0x5D, struct.pack("<5H16x", 0x15, 18, 6, 1, 0))
    xls = xls_with_records(["a"], shape, (0x1B6, text_object), (0x3C, b"\0in feet"), (0x3C, runs))
    for data in (xlsx, ods, xls):
        assert grid_of(data).annotations == [Annotation("a text box", "in feet")]
    assert rows_of(ods) == [["a"]]


# Formats that are not the cell's own


def test_a_conditional_format_that_changes_the_meaning():
    def fill(workbook, sheet):
        sheet.write_column(0, 0, [1, 2, 3])
        for cell, style in (("A1", {"num_format": '0" ft"'}), ("A2:A9", {"num_format": "0.00"})):
            rule = {"type": "cell", "criteria": ">", "value": 0}
            sheet.conditional_format(cell, rule | {"format": workbook.add_format(style)})

    ods = book("ods", Sheet([[Styled(1, "0.0")], [2], [3], [Styled("x", '0" ft"')]]))
    rule = '><style:map style:condition="cell-content()&gt;0" style:apply-style-name="c1"/>'
    ods = edited(ods, "content.xml", '(data-style-name="Nc0")/>', rf"\1{rule}</style:style>")

    first_cell = struct.pack("<4H", 0, 0, 0, 0)
    ranges = struct.pack("<HH", 1, 0) + first_cell + struct.pack("<H", 1) + first_cell
    style = struct.pack("<IHHHB", 1 << 25, 1, 11, 6, 0) + b'0" ft"'
    rule = struct.pack("<BBHH", 1, 5, 3, 0) + style + b"\x1e\0\0"
    xls = xls_with_records([1, 2, 3], (0x1B0, ranges), (0x1B1, rule))
    newer_rule = bytes(12) + rule[:6] + struct.pack("<I", len(style)) + rule[6:]
    newer_xls = xls_with_records([1, 2, 3], (0x879, bytes(12) + ranges), (0x87A, newer_rule))

    for rows in map(rows_of, (by_xlsxwriter(fill), ods, xls, newer_xls)):
        assert unusable_places(rows) == [(0, 0)]
        assert '0" ft", from conditional formatting' in rows[0][0].reason


def test_an_xlsx_cell_with_no_style_in_a_styled_line_is_in_doubt():
    def fill(workbook, sheet):
        feet = workbook.add_format({"num_format": '0" ft"'})
        sheet.set_column(0, 0, None, feet)
        sheet.set_row(1, None, feet)
        sheet.write_row(0, 0, [1, 2, 3])
        sheet.write_row(1, 0, ["a", 5, 6])

    rows = rows_of(edited(by_xlsxwriter(fill), SHEET_XML, r'(r="(A1|A2|B2)") s="1"', r"\1"))
    assert unusable_places(rows) == [(0, 0), (1, 1)]
    assert str(rows[1][2]) == "6 ft"


@pytest.mark.parametrize("line", ["column", "row"])
def test_an_ods_cell_takes_the_style_of_its_line(line):
    data = edited(
        book("ods", Sheet([[Styled(5, '0" ft"')]])), "content.xml", ' table:style-name="c0"', ""
    )
    default = r'\g<0> table:default-cell-style-name="c0"'
    data = edited(data, "content.xml", f"<table:table-{line}", default)
    assert str(rows_of(data)[0][0]) == "5 ft"


# Formulas and errors


@pytest.mark.parametrize("kind", KINDS)
def test_a_formula_that_was_never_calculated(kind):
    cell = rows_of(book(kind, Sheet([[3], [1, Formula("=SUM(A1,A2)", code='0" ft"')]])))[1][1]
    assert type(cell) is Unusable
    assert "cell B2" in cell.reason and RECALCULATE in cell.reason


@pytest.mark.parametrize("kind", KINDS)
def test_a_calculated_formula_is_read_whatever_it_gave(kind):
    formulas = [Formula("=A1-3", 0), Formula("=A1*2", 6), Formula('="x"', "x")]
    grid = grid_of(book(kind, Sheet([[3, *formulas, Formula("=0.3-0.1-0.2", 0)]])))
    assert list(grid.rows()) == [[3, 0, 6, "x", 0]]


@pytest.mark.parametrize("kind", KINDS)
def test_an_error(kind):
    cell = rows_of(book(kind, Sheet([[1, Formula("=1/0", "#DIV/0!")]])))[0][1]
    assert (type(cell), cell) == (Unusable, "#DIV/0!")
    assert "cell B1" in cell.reason


@pytest.mark.parametrize(
    ("cell", "is_read"),
    [
        ("<c><f>X(1)</f></c>", False),
        ("<c><f>X(1)</f><v/></c>", False),
        ('<c t="str"><f>X(1)</f></c>', False),
        ('<c><f t="shared" si="0"/></c>', False),
        ('<c t="str"><f>X(1)</f><v></v></c>', True),
        ('<c><f t="shared" si="0"/><v>0</v></c>', True),
    ],
)
def test_a_formula_with_no_stored_result(cell, is_read):
    rows = rows_of(edited(book("xlsx", Sheet([[1]])), SHEET_XML, "</row>", cell + "</row>"))
    assert unusable_places(rows) == ([] if is_read else [(0, 1)])


@pytest.mark.parametrize("mode", ["auto", "manual"])
def test_every_cell_of_an_uncalculated_array_formula(mode):
    def fill(workbook, sheet):
        workbook.set_calc_mode(mode)
        sheet.write_column(0, 0, [1, 2, 0])
        sheet.write_array_formula("B1:B2", "{=A1:A2*2}")

    assert unusable_places(rows_of(by_xlsxwriter(fill))) == [(0, 1), (1, 1)]


def test_a_supplied_result_is_used_only_if_plain_arithmetic_bears_it_out():
    cells = [("=$A$1*2", 6), ("=B1+1", 7), ("=A1*2", 1), ("=SQRT(4)", 2), ("=G1*2", 2), ("=A1", 1)]

    def fill(_, sheet):
        sheet.write(0, 0, 3)
        for column, (text, value) in enumerate(cells, 1):
            sheet.write_formula(0, column, text, None, value)

    rows = rows_of(by_xlsxwriter(fill))
    assert rows[0][:3] == [3, 6, 7]
    assert unusable_places(rows) == [(0, 3), (0, 4), (0, 5), (0, 6)]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_placeholder_that_was_saved_as_a_result(kind):
    rows = rows_of(book(kind, Sheet([[3, Formula("=SQRT(C1)", 0), Formula("=A1*2", 0)]])))
    assert unusable_places(rows) == [(0, 1), (0, 2)]


def test_a_zero_that_a_library_stored_in_an_ods_file():
    with zipfile.ZipFile(io.BytesIO(book("ods", Sheet([[Formula("=SQRT(4)", 0)]])))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    meta = '<generator xmlns="urn:oasis:names:tc:opendocument:xmlns:meta:1.0">{}</generator>'
    assert rows_of(zipped(parts | {"meta.xml": meta.format("LibreOffice/7.4")})) == [[0]]
    assert unusable_places(rows_of(zipped(parts | {"meta.xml": meta.format("ODFPY")}))) == [(0, 0)]


# Repeats in ODS


def repeated(rows, columns):
    data = book("ods", Sheet([[Styled(5, '0" ft"')], ["end"]]))
    repeat = (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" table:style-name'
    )
    return edited(
        data, "content.xml", "<table:table-row><table:table-cell table:style-name", repeat
    )


def test_repeated_values_are_read_up_to_the_limit():
    rows = [list(map(str, row)) for row in rows_of(repeated(2, 2))]
    assert rows == [["5 ft", "5 ft"], ["5 ft", "5 ft"], ["end", ""]]
    for rows, columns in ((1_048_000, 16_000), (10**12, 1), (1, 10**12)):
        with pytest.raises(InputError, match="cells from A1"):
            grid_of(repeated(rows, columns))


@pytest.mark.parametrize("kind", KINDS)
def test_the_limit_on_cells(kind, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 5)
    with pytest.raises(InputError, match="cells from A1"):
        grid_of(book(kind, Sheet([[1, 2, 3], [4]])))


def test_dates_and_times_in_ods():
    cells = (
        '<table:table-cell office:value-type="date" office:date-value="2020-01-04"/>'
        '<table:table-cell office:value-type="time" office:time-value="PT06H30M00S"/>'
    )
    data = edited(book("ods", Sheet([[1]])), "content.xml", "<table:table-row>", rf"\g<0>{cells}")
    assert rows_of(data) == [[datetime.date(2020, 1, 4), datetime.time(6, 30), 1]]


# Telling the format


def flat_ods():
    return zipfile.ZipFile(io.BytesIO(book("ods", TABLE))).read("content.xml")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        *((name, lambda kind=kind: book(kind, TABLE)) for kind in KINDS for name in ("t.xls", "t")),
        ("t.fods", flat_ods),
        ("t.xls", lambda: "\n".join("\t".join(map(str, row)) for row in TABLE.rows)),
    ],
)
def test_the_content_tells_the_format(tmp_path, name, content):
    records = run(saved(tmp_path, name, content()), "--json").json
    assert records == [{"error": "", **solve().to_dict()}]


def encrypted_xlsx():
    name, package = ("Workbook\0".encode("utf-16-le"), "EncryptedPackage\0".encode("utf-16-le"))
    entry = name.ljust(64, b"\0") + struct.pack("<H", len(name))
    return book("xls", TABLE).replace(entry, package.ljust(64, b"\0") + struct.pack("<H", 34))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (encrypted_xlsx, "protected by a password"),
        (lambda: xls_with_records([1], (0x2F, bytes(6)), in_globals=True), "by a password"),
        (lambda: zipped({"META-INF/manifest.xml": "<encryption-data/>"}), "by a password"),
        (lambda: zipped({"xl/workbook.bin": ""}), "binary workbook (XLSB)"),
        (lambda: zipped({"content.xml": "<text/>"}), "no sheet of cells"),
        (lambda: "\n<html><table><tr><td>a</td></tr></table>", "a web page"),
        (lambda: '<?xml version="1.0"?><Workbook/>'.encode("utf-16"), "an XML file"),
        *((lambda kind=kind: book(kind, TABLE)[:900], "is damaged") for kind in KINDS),
    ],
)
def test_a_file_that_cannot_be_read_gets_its_reason(tmp_path, content, words):
    ran = run(saved(tmp_path, "t.xls", content()))
    assert ran.status == 2 and words in ran.err and not ran.out


def test_a_users_own_columns_keep_their_values(tmp_path):
    own = {"mark": Styled(7, '"W"000'), "cost": Styled(12, '"$"0.00'), "tel": Styled(12, "0-0")}
    data = book("xlsx", Sheet([[*own, *CASE], [*own.values(), *CASE.values()]]))
    (record,) = run(saved(tmp_path, "t.xlsx", data), "--json").json
    assert [repr(record[name]) for name in own] == ["'W007'", "12", "12"]
