"""Files of results: their labels, their limits, and a workbook's formats and progress."""

import csv
import io
import sys
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from runtime.command import run, saved
from runtime.shelf import PROGRAM
from xlsxwriter.worksheet import Worksheet

import glassbr
from tracespec.runtime.files import limits, workbook_writer
from tracespec.runtime.files.batches import Batch
from tracespec.runtime.support import progress
from tracespec.runtime.v1 import run_command

GLASS = glassbr.Result._program
PANE = ["a=1.5", "b=1.2", "g=HS", "t=6", "w=42", "TNT=1", "SD_y=0", "SD_z=0", "P_btol=0.008"]
SHELF = ["b=0.4", "wood=OAK", "t=19", "share=0.008"]
LABELLED = "mark,a,count\nHall,,\nS1,1.2,2\nS2,1.3,3\nStudy,,\nNorth wall,,\nS3,1,1\nTotal,,6\n"
MARKS = ["Hall", "S1", "S2", "Study", "North wall", "S3", "Total"]


def cells_of(path):
    if path.suffix == ".csv":
        return list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_labels_keep_their_place_and_read_back(tmp_path, suffix):
    out, again = tmp_path / f"out{suffix}", tmp_path / f"again{suffix}"
    ran = run(saved(tmp_path, "t.csv", LABELLED), *SHELF, "--out", out)
    assert (ran.status, ran.out) == (0, "3 cases: 3 safe.\n")
    _, *rows = cells_of(out)
    assert [row[0] for row in rows] == MARKS
    assert not any(rows[0][1:])
    assert float(rows[-1][2]) == 6
    assert run(out, "--out", again).status == 0
    assert cells_of(again) == cells_of(out)


def test_a_label_with_no_column_of_the_users_goes_under_notes(tmp_path):
    out, again = tmp_path / "out.csv", tmp_path / "again.csv"
    run(saved(tmp_path, "t.csv", "a,R\n1.2,5\n,Total\n"), *SHELF, "--out", out)
    headings, _, label = cells_of(out)
    assert (headings[-1], label[-1], any(label[:-1])) == ("notes", "Total", False)
    assert run(out, "--out", again).status == 0
    assert cells_of(again) == cells_of(out)


def test_in_json_a_label_goes_with_the_case_next_to_it(tmp_path):
    out = tmp_path / "out.json"
    rows = run(saved(tmp_path, "t.csv", LABELLED), *SHELF, "--json", "--out", out).json
    assert [row.get("labels") for row in rows] == [["Hall"], None, ["Study", "North wall"]]
    assert rows[-1]["labels_after"] == ["Total | 6"]
    assert run(out, "--json").json[-1] == rows[-1]


def test_labels_are_printed_and_reported_in_their_place(tmp_path):
    source = saved(tmp_path, "t.csv", LABELLED.replace(",a,", ",SD_x,").replace(",1", ",4"))
    inputs = [word.replace("SD_y=0", "SD_y=40") for word in PANE]
    printed = run(source, *inputs, "--report", tmp_path / "r.html", program=GLASS).out
    page = (tmp_path / "r.html").read_text("utf-8").partition("<h3>Cases</h3>")[2]
    for text in (printed, page):
        assert sorted(MARKS, key=text.index) == MARKS


@pytest.mark.parametrize(
    ("flag", "name", "limit"),
    [("--out", "r.xlsx", "WORKBOOK_ROWS"), ("--report", "r.html", "REPORT_ROWS")],
)
def test_too_many_rows_are_refused_before_any_is_solved(tmp_path, monkeypatch, flag, name, limit):
    source = saved(tmp_path, "t.csv", "mark,SD_x\nGround floor,\n1,45\n,\n2,46\n\n\n")
    words = (source, *PANE, flag, tmp_path / name)
    monkeypatch.setattr(limits, limit, 3)
    assert run(*words, program=GLASS).status == 0
    monkeypatch.setattr(limits, limit, 2)
    monkeypatch.delattr(Batch, "_solve")
    assert "more than 2 rows" in run(*words, program=GLASS).err


def test_a_workbook_shows_five_digits():
    numbers = np.array([0, 1.5, -1 / 3, 1234.56, 123456.7, 0.00123456, 0.0009, 1e7])
    codes = [workbook_writer._NUMBER_CODES[i] for i in workbook_writer._five_digit_codes(numbers)]
    assert codes == ["General", "General", "0.00000", "0.0", "0", "0.0000000", *["0.0000E+00"] * 2]


def test_the_quick_way_to_write_numbers_gives_xlsxwriters_own_bytes(tmp_path, monkeypatch):
    def sheet(name):
        run(saved(tmp_path, "t.csv", LABELLED), *SHELF, "--out", tmp_path / name)
        with zipfile.ZipFile(tmp_path / name) as archive:
            return archive.read("xl/worksheets/sheet1.xml")

    quick = sheet("quick.xlsx")
    monkeypatch.setattr(workbook_writer, "_QuickWorksheet", Worksheet)
    assert sheet("plain.xlsx") == quick


def test_a_workbook_shows_progress_to_the_end(tmp_path, monkeypatch):
    terminal = io.StringIO()
    monkeypatch.setattr(terminal, "isatty", lambda: True)
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr(progress, "_REFRESH", 0)
    source = saved(tmp_path, "t.csv", "a\n" + "".join(f"1.{n}\n" for n in range(3000)))
    assert run_command(PROGRAM, [str(source), *SHELF, "--out", str(tmp_path / "out.xlsx")]) == 0
    lines = {line.strip() for line in terminal.getvalue().split("\r")}
    assert len([line for line in lines if line.startswith("Solving")]) > 1
    assert len([line for line in lines if line.startswith("Packing")]) > 3
