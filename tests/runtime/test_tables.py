"""Tables of cases, as people save them, and the files of results."""

import contextlib
import csv
import datetime
import io
import json
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from runtime.command import run, saved
from runtime.shelf import CASE, PROGRAM, solve

from tracespec.runtime.errors import InputError
from tracespec.runtime.files import limits, sources
from tracespec.runtime.files.table.labels import TOTAL

HEAD = "mark,a,b,wood,t,share\n"
CLEAN = HEAD + "007,1.2,0.4,PINE,19,0.008\nFaçade,1.25,0.5,OAK,12,0.01\n"
SHARED = ["b=1", "wood=OAK", "t=19", "share=0.1"]
ROWS = [
    ["mark", "a", "b", "wood", "t", "share"],
    ["007", 1.2, 0.4, "PINE", 19, 0.008],
    ["Façade", 1.25, 0.5, "OAK", 12, 0.01],
]
VARIANTS = {
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "bom": CLEAN.replace("\n", "\r").encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1,2;", "1,200;"),
    "sep": "sep=|\n" + CLEAN.replace(",", "|"),
    "title and gaps": "Shelves, level 2\n\n" + "".join(f",{r},,\n,,,\n" for r in CLEAN.split()),
    "spaces": CLEAN.replace(",1", ", \u00a01")
    .replace("OAK", ' "oak"')
    .replace("a,b", " a ,\u00a0b"),
    "capitals": CLEAN.replace(HEAD, "mark,A,B,WOOD,T,Share\n"),
    "names and units": "mark,Board Length (mm),board width [cm],kind of wood,t (in),share (%)\n"
    '007,"1,200",40,scots pine,3/4,0.8\nFaçade,1.25 m,50,oak,0.5,1%\n',
    "row of units": HEAD + ",[mm],(m),-,mm,-\n007,1200,.4,PINE,19,8/1000\nFaçade,1250,.5,OAK,12,1%",
    "units above": ",mm,m,,mm,\n" + CLEAN.replace("1.25", "1250").replace("1.2", "1200"),
    "json": json.dumps([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]),
}


def book(**sheets):
    """A workbook. A cell may be a function that writes itself."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if callable(cell):
                        cell(workbook, sheet, i, j)
                    else:
                        sheet.write(i, j, cell)
    return data.getvalue()


def formatted(value, code):
    return lambda book, sheet, *at: sheet.write(*at, value, book.add_format({"num_format": code}))


def formula(text, value):
    return lambda _, sheet, *at: sheet.write_formula(*at, text, None, value)


@pytest.fixture
def clean(tmp_path):
    records = run(saved(tmp_path, "clean.csv", CLEAN), "--json").json
    assert records[0] == {"mark": "007", "error": "", **solve().to_dict()}
    return records


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_result_of_a_clean_file(tmp_path, clean, variant):
    assert run(saved(tmp_path, "t.txt", VARIANTS[variant]), "--json").json == clean


def test_a_workbook_as_people_keep_it(tmp_path, clean):
    rows = [
        ["Shelves"],
        [],
        ["", "mark", "a", "b", "wood", "t", "share (%)"],
        [
            "",
            formatted(7, "000"),
            "1,2",
            formula("=2/5", 0.4),
            "PINE",
            "19",
            formatted(0.008, "0.0%"),
        ],
        [],
        ["", "Façade", 1.25, 0.5, "OAK", 12, 1],
    ]
    path = saved(tmp_path, "t.xlsx", book(Cover=[["a", "b"]], Empty=[], Shelves=rows))
    assert run(path, "--json").json == clean


def test_a_cell_that_only_looks_empty_is_not_the_default(tmp_path):
    cells = [formula("=1/0", "#DIV/0!"), formula("=1+1", ""), datetime.date(2020, 1, 4), True, ""]
    cells[2] = formatted(cells[2], "d-mmm")
    path = saved(tmp_path, "t.xlsx", book(S=[["a", "extra"], *([1, cell] for cell in cells)]))
    errors = [record["error"] for record in run(path, *SHARED, "--json").json]
    assert [error.startswith("extra = ") for error in errors] == [True] * 4 + [False]


def test_a_files_name_is_not_taken_for_a_sheets(tmp_path):
    path = saved(tmp_path, "plan, sheet 2.xlsx", book(Old=ROWS[:2], New=ROWS))
    assert "plan, sheet 2.xlsx is ambiguous: the sheets 'Old' and 'New' each" in run(path).err


def test_two_sheets_that_fit_are_ambiguous(tmp_path, clean):
    path = saved(tmp_path, "t.xlsx", book(Old=ROWS[:2], New=ROWS))
    assert "the sheets 'Old' and 'New' each hold a table" in run(path).err
    assert run(path, "--sheet", "New", "--json").json == clean
    assert "'Old', 'New'" in run(path, "--sheet", "Other").err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("mark", "board length"), "both give a, which is ambiguous"),
        (CLEAN.replace(",a,", ",a (kg),"), "'a (kg)' is in kg"),
        (CLEAN.replace(HEAD, HEAD + ",mm,kg,,,\n"), "'b (kg)' is in kg"),
        (
            CLEAN.replace(HEAD, HEAD.replace(",a", ",a (m)") + ",mm,,,,\n"),
            "cell B1 has m and cell B2",
        ),
        (CLEAN.replace("share", "shore"), "share (share of the load) is missing"),
        (CLEAN.replace("mark", "extras"), "Did you mean extra?"),
        (CLEAN.replace("007", '"007'), "line 2: a quotation mark"),
        (CLEAN.replace("007", '"007').replace("Façade", 'F"'), "line 2: a quotation mark"),
        (CLEAN + "x" * 200_000, "a cell is longer"),
        (HEAD, "no cases"),
        ("1,2,3\n", "no row of headings"),
    ],
    ids=lambda value: value[:30],
)
def test_what_spoils_the_whole_table_writes_nothing(tmp_path, text, words):
    ran = run(saved(tmp_path, "t.csv", text), "--out", tmp_path / "r.csv")
    assert (ran.status, words in ran.err, len(list(tmp_path.iterdir()))) == (2, True, 1)


def test_a_bad_shared_value_is_said_once(tmp_path):
    ran = run(saved(tmp_path, "t.csv", CLEAN), "t=7")
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (2, "", 1)


@pytest.mark.parametrize("text", ['a (mm)\n"1,200"\n900\n', "mark;a\nx;1.200\ny;1\n"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_an_ambiguous_number_stays_refused_in_the_results(tmp_path, text, suffix):
    out = tmp_path / f"r{suffix}"
    assert "is ambiguous" in run(saved(tmp_path, "t.csv", text), *SHARED, "--out", out).err
    assert [bool(record["error"]) for record in run(out, "--json").json] == [True, False]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_bad_rows_stop_no_other_and_read_back_as_bad(tmp_path, suffix):
    text = (
        "mark,a (mm),wood,extra,E\n"
        "good,1000,OAK,,1.1e10\nthree,9000,elm,x,\n\nwall,1000,OAK,500,\n"
        "stiff,1000,OAK,0,12 GPa\nwide,1000,OAK,1,,5\nlast,2000,PINE,3\n"
    )
    out = tmp_path / f"r{suffix}"
    ran = run(saved(tmp_path, "t.csv", text), "b=2", "t=19", "share=0.1", "--out", out, "--json")
    assert ran.status == 2
    assert "6 cases: 1 safe, 1 unsafe, 1 with no answer, 3 with bad input." in ran.err
    assert "t.csv, row 5: The wall gives way" in ran.err
    assert all(f"{name} = " in ran.json[1]["error"] for name in ("a", "wood", "extra"))
    assert "Did you mean '9" not in ran.json[1]["error"]
    for records in (ran.json, run(out, "--json").json):
        assert [r["mark"] for r in records] == ["good", "three", "wall", "stiff", "wide", "last"]
        assert [r["R"] for r in records] == [3800, None, None, None, None, 950]


def test_rows_with_no_answer_give_status_3(tmp_path):
    for extra, status in (("1", 0), ("500", 3)):
        assert run(saved(tmp_path, "t.csv", f"a,extra\n1,0\n1,{extra}"), *SHARED).status == status


def test_entries_may_have_lists_of_their_own(tmp_path):
    loads = [[{"x": 0, "P": 5}], [], [{"X (mm)": 5000, "P": 1}], [{"x": 0, "P": 5}]]
    entries = [*(CASE | {"share": 0.5, "weights": each} for each in loads), 3]
    path = saved(tmp_path, "t.json", json.dumps(entries))
    ran = run(path, "--json", "--out", tmp_path / "r.csv")
    assert "entry 3: weights, entry 1: x = 5000 mm (5 m)" in ran.err
    assert "entry 5: It is not an object" in ran.err
    for records in (ran.json, run(tmp_path / "r.csv", "--json").json):
        assert [record["B"] for record in records] == [2.5, 0, None, 2.5, None]


def test_a_users_own_notes_are_kept(tmp_path):
    path = saved(tmp_path, "t.csv", "a,notes,Notes,x\n4,mine,also,east\n")
    (record,) = run(path, *SHARED, "--json").json
    assert [record[key] for key in ("notes_given", "Notes", "x_given")] == ["mine", "also", "east"]
    assert record["notes"] == ["A board of 4 m sags."]


def test_many_chunks_keep_their_order(tmp_path):
    lengths = [str(1 + i / 2**15) for i in range(25_000)]
    lengths[12_345] = "-1"
    ran = run(
        saved(tmp_path, "t.csv", "\n".join(["a", *lengths])), *SHARED, "--out", tmp_path / "r.csv"
    )
    assert "row 12347: a = -1 m" in ran.err
    with (tmp_path / "r.csv").open(newline="") as stream:
        assert [float(row["a"]) for row in csv.DictReader(stream)] == list(map(float, lengths))


def test_text_stays_text(tmp_path):
    marks = ["=1+1", "+1", "-A1", "@x", "\tx", "'=1", "x;=1", "<r>x</r>", "http://a.example", "-5"]
    path = saved(tmp_path, "t.json", json.dumps([CASE | {"=mark": mark} for mark in marks]))
    for name in ("r.csv", "r.xlsx"):
        run(path, "--out", tmp_path / name)
        assert [record["=mark"] for record in run(tmp_path / name, "--json").json] == marks
    with (tmp_path / "r.csv").open(newline="", encoding="utf-8-sig") as stream:
        written = [row["'=mark"] for row in csv.DictReader(stream)]
    assert written == [f"'{mark}" for mark in marks[:6]] + marks[6:]
    sheet = zipfile.ZipFile(tmp_path / "r.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert "<f>" not in sheet
    assert "hyperlink" not in sheet
    assert 'state="frozen"' in sheet
    assert "R (N)" in sheet


@pytest.mark.parametrize(
    ("limit", "name", "words"),
    [
        ("FILE_BYTES", "t.csv", "bytes"),
        ("COLUMNS", "t.csv", "columns"),
        ("ROWS", "t.csv", "lines"),
        ("UNPACKED_BYTES", "t.xlsx", "bytes when unpacked"),
    ],
)
def test_limits(tmp_path, monkeypatch, limit, name, words):
    monkeypatch.setattr(limits, limit, 5)
    content = book(S=ROWS) if name == "t.xlsx" else CLEAN + "\n" * 200
    assert f"{words}, the limit" in run(saved(tmp_path, name, content)).err


def test_text_that_many_cells_share_counts_each_time(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    for copies, refused in ((1, False), (20, True)):
        path = saved(tmp_path, "t.xlsx", book(S=ROWS + [["x" * 10_000]] * copies))
        assert ("bytes when unpacked" in run(path).err) == refused


def test_a_value_in_a_sheets_far_corner_is_refused(tmp_path):
    corner = [[lambda _, sheet, *at: sheet.write(1_048_575, 16_383, 1)]]
    assert "cells from A1" in run(saved(tmp_path, "t.xlsx", book(S=ROWS + corner))).err


SAMPLES = [book(S=ROWS), *(v if isinstance(v, bytes) else v.encode() for v in VARIANTS.values())]
SAMPLES += [
    json.dumps(CASE).encode(),
    b"a = 1\nb = '1 m'\n[[weights]]\nx = 1",
    b"#\n1\n1\nOAK\n19\n0",
]


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 3))):
        at = draw(st.integers(0, len(data)))
        patch = draw(
            st.binary(max_size=3) | st.text("\",;\n[]{}=#'.-09e", max_size=3).map(str.encode)
        )
        data = data[:at] + patch + data[at + draw(st.integers(0, 4)) :]
    return data


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.binary() | damaged(), st.sampled_from(["", "", ".csv", ".json", ".toml", ".xlsx"]))
def test_any_bytes_give_a_result_or_a_message(tmp_path_factory, data, suffix):
    ran = run(saved(tmp_path_factory.getbasetemp(), f"any{suffix}", data))
    assert ran.status in (0, 2, 3)
    assert ran.err if ran.status == 2 else ran.out
    with contextlib.suppress(InputError):
        assert sources.from_bytes(PROGRAM, data, "any").source.startswith("any")


marks = st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]) | st.sampled_from("\n\t'=\","))
cases = st.fixed_dictionaries(
    {
        # A row that is marked as a total is a label, and no case.
        "mark": marks.filter(lambda mark: mark.strip() and not TOTAL.match(mark)),
        "a": st.floats(0.01, 5),
        "b": st.floats(1, 1e3),
        "wood": st.sampled_from(["OAK", "PINE"]),
        "t": st.sampled_from([12, 19]),
        "share": st.floats(-1e9, 0.99, allow_subnormal=False),
    }
)


@settings(derandomize=True, deadline=None, max_examples=90)
@given(st.lists(cases, min_size=1, max_size=4), st.sampled_from([".csv", ".xlsx", ".json"]))
def test_writing_then_reading_gives_the_same_cases(tmp_path_factory, entries, suffix):
    folder = tmp_path_factory.getbasetemp()
    run(saved(folder, "cases.json", json.dumps(entries)), "--out", folder / f"back{suffix}")
    back = run(folder / f"back{suffix}", "--json").json
    digits = 1e-15 if suffix == ".xlsx" else 0  # a workbook keeps 16 digits
    for entry, record in zip(entries, back, strict=True):
        for key, value in entry.items():
            close = value if isinstance(value, str) else pytest.approx(value, rel=digits, abs=0)
            assert record[key] == close
