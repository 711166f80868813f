"""A schedule that is dropped on the page has the results that the command gives."""

import io
import sys

import pytest
import xlsxwriter
from page.served import Page, program_of, words
from python_calamine import CalamineWorkbook
from runtime.command import run
from small import ROOT

import glassbr
from tracespec.runtime.files import limits

GLASSBR = program_of(glassbr)
PANES = ROOT / "data/glassbr/panes.csv"
HEADINGS = "Mark,a,b,g,t,w,TNT,SD_x,SD_y,SD_z,P_btol"
ROW = "1.5,1.2,AN,6,42,1,45,0,0,0.008"


@pytest.fixture
def page():
    return Page(GLASSBR)


def cells(data):
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()


@pytest.mark.parametrize(
    ("settings", "flags"),
    [({}, []), ({"units": "us"}, ["--out-units", "us"]), ({"find": "t"}, ["--find", "t"])],
)
def test_the_files_are_those_of_out(page, tmp_path, settings, flags):
    for suffix, read in (("csv", bytes), ("xlsx", cells)):
        out = tmp_path / f"results.{suffix}"
        run(PANES, "--out", out, *flags, program=GLASSBR)
        route = f"/schedule/results.{suffix}"
        offered = page.open("panes.csv", PANES.read_bytes(), route, **settings)
        assert read(offered.data) == read(out.read_bytes())


def test_each_row_has_its_outcome_and_a_bad_one_its_reason(page):
    text = f"{HEADINGS}\n<i>W1</i>,{ROW}\nW2,{ROW.replace(',6,', ',7,')}\n"
    shown = page.open("<b>.csv", text).json["schedule"]
    assert "2 cases 1 safe 1 bad input" in words(shown)
    assert "t = 7 mm is not a nominal thickness" in words(shown)
    assert "<i>" not in shown and "<i>W1</i>" in words(shown)


def test_the_report_has_the_title_block(page):
    settings = {"title-job": "2417"}
    report = page.open("p.csv", f"{HEADINGS}\nW1,{ROW}", "/schedule/report.html", **settings)
    assert "2417" in report.text and "Summary of p.csv" in report.text


def test_a_workbook_with_two_tables_needs_its_sheet_named(page):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for name in ("North", "South"):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, HEADINGS.split(","))
            sheet.write_row(1, 0, [f"{name} pane", *ROW.split(",")])
    assert "ambiguous" in page.open("p.xlsx", stream.getvalue()).text
    assert "South pane" in page.open("p.xlsx", stream.getvalue(), sheet="South").json["schedule"]


def test_a_missing_column_is_not_filled_from_the_form(page):
    response = page.open("p.csv", "a,b,g,t\n1.5,1.2,AN,6")
    assert response.status_code == 422 and "SD_x" in response.text


def test_too_many_rows_are_refused(page, monkeypatch):
    monkeypatch.setattr(limits, "REPORT_ROWS", 5)
    assert "more than 5 rows" in page.open("panes.csv", PANES.read_bytes()).text


def test_a_missing_library_is_named_with_its_command(page, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    monkeypatch.setitem(sys.modules, "typst", None)
    workbook = page.open("panes.csv", PANES.read_bytes(), "/schedule/results.xlsx")
    assert workbook.status_code == 422 and workbook.text.endswith("xlsxwriter")
    assert page.send("/report.pdf").text.endswith("typst")
