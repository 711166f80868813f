"""A sheet is read as a person sees it: merges, blocks of headings, units, labels and asides."""

import dataclasses
import json
import subprocess
import sys

import pytest
from runtime import books
from runtime.books import Formula, Sheet, Styled
from runtime.command import run, saved

from beambending._program import PROGRAM as BEAMBENDING
from glassbr._program import PROGRAM as GLASSBR

# A pane under 100 lb at 100 ft. Read in kg and m, it would be safe.
REST = ["a=1.5", "b=1.2", "g=AN", "t=6", "TNT=1", "P_btol=0.008"]
HEAD = "Mark,w,SD_x,SD_y,SD_z\n"
STATED = "Mark,w (lb),SD_x (ft),SD_y (ft),SD_z (ft)\n"
ROW = "W1,100,100,10,0\n"
IN_SI = {"w": 45.359237, "SD_x": 30.48, "SD_y": 3.048, "SD_z": 0}
BEAM = ["E=210 GPa", "I=8356 cm4"]


def rows_of(text):
    def cell(typed):
        return float(typed) if typed.replace(".", "").isdigit() else typed

    return [list(map(cell, line.split(","))) for line in text.splitlines()]


@pytest.fixture
def panes(tmp_path):
    def run_panes(content, *words, kind="csv"):
        if isinstance(content, Sheet):
            content = books.book(kind, content)
        return run(saved(tmp_path, f"t.{kind}", content), *REST, "--json", *words, program=GLASSBR)

    return run_panes


@pytest.fixture
def beams(tmp_path):
    def run_beams(content, *words, kind="csv"):
        if isinstance(content, Sheet):
            content = books.book(kind, content)
        return run(saved(tmp_path, f"t.{kind}", content), *words, "--json", program=BEAMBENDING)

    return run_beams


def assert_read_in_us_units(ran, count=1):
    assert ran.status == 0, ran.err
    assert [{name: record[name] for name in IN_SI} for record in ran.json] == [IN_SI] * count
    assert {record["verdict"] for record in ran.json} == {"unsafe"}


READ = {
    "units in the names": "Pane,Charge (lb),East (ft),North [ft],Up (ft)\n" + HEAD + ROW,
    "units without brackets": 'Pane,Charge lb,East in feet,"North, ft",Up / ft\n' + HEAD + ROW,
    "units two rows above": ",lb,ft,ft,ft\nPane,Charge,East,North,Height\n" + HEAD + ROW,
    "units after a gap": ",lb,ft,ft,ft\n\n" + HEAD + ROW,
    "names then units below": HEAD + "Pane,Charge,East,North,Height\n,lb,ft,ft,ft\n" + ROW,
    "units then names below": HEAD + ",LB,FT,FT,FT\nPane,Charge,East,North,Height\n" + ROW,
    "one unit twice": ",pounds,feet,ft,ft\n" + STATED + ROW,
    "a rare unit": "Pane,Charge (lb),East (ft),North (ft),Up (chain)\n" + HEAD + ROW,
    "a label before the units": HEAD + "Ground floor,,,,\n,lb,ft,ft,ft\n" + ROW,
    "an exported group": ",Charge (lb),Stand-off (ft),,\n" + HEAD + ROW,
    "symbols in two rows": "Mark,w (lb),Stand-off (ft),,\n,,SD_x,SD_y,SD_z\n" + ROW,
    "a zero needs no unit": HEAD + ",lb,ft,ft,\n" + ROW,
    "names with units": "Mark,Charge weight lb,SD x in ft,SD_y / ft,SD_z\n" + ROW,
    "columns of units": "Mark,w,w unit,SD_x,SD_y,SD_z,SD unit\nW1,100,lb,100,10,0,ft\n",
    "units of a name": "w,SD_x,SD_y,SD_z,Stand-off units,Unit of w\n100,100,10,0,ft,lb\n",
    "a unit after each": "w,Unit,SD_x,Unit,SD_y,,SD_z,\n100,lb,100,ft,10,ft,0,ft\n",
    "a unit that fits one": "UoM,w,SD_x (ft),SD_y (ft),SD_z\nlb,100,100,10,0\n",
    "a title that agrees": "All distances in feet\n" + STATED + ROW,
    "a title and own units": "US units\n" + HEAD + "W1,100 lb,100 ft,10 ft,0\n",
    "a title block": "Project:,Mill Yard,Checked:,MM\nHeight (m),30\n\n" + STATED + ROW,
    "a quantity in a title": "Facade at 30 m from a 45 kg charge\n" + STATED + ROW,
    "flats as units": STATED.replace("Mark", "Unit") + ROW.replace("W1", "4B"),
    "another column's unit": STATED[:-1] + ",Sill,Unit\n" + ROW[:-1] + ",900,mm\n",
    "dashes in brackets": HEAD[:-1] + ",TNT\n[-],[lb],[ft],[ft],[ft],[-]\n" + ROW[:-1] + ",1\n",
    "numbered columns": STATED + "(1),(2),(3),(4),(5)\n" + ROW,
    "lettered columns": "A,B,C,D,E\n" + STATED + ROW,
    "units after underscores": "Mark,w_lb,SD_x_ft,SD_y_ft,SD_z\n" + ROW,
    "initials in a title block": "Drawn by,KG,Checked,MM\n" + STATED + ROW,
    "places like units": "Site,Scotland Yard,Ft. Worth,Mile End Road\n" + STATED + ROW,
    "a title with exceptions": "All dimensions in mm unless noted\n" + STATED + ROW,
    "a title on something else": "Frame sizes in mm. Budget 2 million\n" + STATED + ROW,
    "a total under an input": STATED + ROW + "Total,100\nPrepared by,J S\n",
    "a name in the first column": "Charge (lb)\nw,SD_x (ft),SD_y (ft),SD_z\n100,100,10,0\n",
    "names before a gap": "Pane,Charge (lb),SD x (ft),SD y (ft),SD z\n\n" + HEAD + ROW,
    "a unit before its symbol": "Mark,Threat,SD_x (ft),SD_y (ft),SD_z\n,lb\n,w\n" + ROW,
    "a total beside its sum": STATED + ROW + ",Total,100\n",
    "a note": STATED[:-1] + ",Notes\n" + ROW[:-1] + ",sill level in mm\n",
}


@pytest.mark.parametrize("layout", READ)
def test_a_unit_anywhere_over_or_beside_an_input_is_used(panes, layout):
    assert_read_in_us_units(panes(READ[layout]))


SECOND = "W2,100,100,10,0\n"
REFUSED = {
    "two units": (",kg,ft,ft,ft\n" + STATED + ROW, "cell B1 has kg and cell B2 has lb"),
    "a wrong kind of unit": ("Pane,Charge (ft),X,Y,Z\n" + HEAD + ROW, "cell B1: 'w (ft)' is in ft"),
    "an ambiguous unit": ("Pane,Charge (ton),X,Y,Z\n" + HEAD + ROW, "cell B1: 'w (ton)' is ambig"),
    "an unknown unit": (HEAD + ",livres,ft,ft,ft\n" + ROW, "cell B2: 'w (livres)' has an unknown"),
    "foreign units above": (",фн,фт,фт,фт\n" + HEAD + ROW, "cell B1 has 'фн'"),
    "foreign units below": (HEAD + ",фн,фт,фт,фт\n" + ROW, "cell B2 has 'фн'"),
    "an unknown bracket": ("Pane,Charge,East (pieds),Y,Z\n" + HEAD + ROW, "cell C1 has 'East"),
    "a factor in words": ("Pane,Charge in thousands,X,Y,Z\n" + HEAD + ROW, "cell B1"),
    "unexplained text": (HEAD + ",,doubled,,\n" + ROW, "cell C2 has 'doubled' between"),
    "a first case of words": (HEAD + "W0,TBC,TBC,TBC,TBC\n" + ROW, "cell B2 has 'TBC' between"),
    "another input's name": ("Pane,Charge weight,SD_y,SD_x,SD_z\n" + HEAD + ROW, "cell C2"),
    "an exported merge": (HEAD + ",lb,ft,,\n" + ROW, "cell C2 has 'ft' and empty cells"),
    "a centred group": (",,,Offsets (ft),\n" + HEAD + ROW, "SD_x in m"),
    "a title": ("All distances in feet\n\n" + HEAD + ROW, "cell A1 has 'All distances in feet'"),
    "a title against the headings": ("Stand-off in m\n" + STATED + ROW, "cell A1"),
    "a title block": ("Job:,7\nUnits:,FT\n\n" + HEAD + ROW, "cell B2 has 'FT'"),
    "a system": ("Units,Imperial\n\n" + HEAD + ROW, "cell B1"),
    "a list of units": ("Units: lb/ft\n" + HEAD + ROW, "cell A1"),
    "a corner": (HEAD.replace("Mark", "Mark (all dims in ft)") + ROW, "cell A1"),
    "a footnote": (HEAD + ROW + "\n* charges in lb\n", "cell A4"),
    "a section": (STATED + ROW + "Annex (m),,,,\n" + SECOND, "cell A3"),
    "a note": (HEAD[:-1] + ",Notes\n" + ROW[:-1] + ",surveyed in feet\n", "cell F2"),
    "an unclear column": (HEAD[:-1] + ",Unit\n" + ROW[:-1] + ",ft\n", "column F ('Unit')"),
    "a column of systems": (HEAD[:-1] + ",Units\n" + ROW[:-1] + ",imperial\n", "column F"),
    "every length": (HEAD[:-1] + ",Length unit\n" + ROW[:-1] + ",ft\n", "column F"),
    "two columns of units": ("w,w unit,Charge unit,SD_x,SD_y,SD_z\n9,lb,kg,9,0,0\n", "both give"),
    "a second row of units": (STATED + ROW + ",kg,m,m,m\n" + SECOND, "cell B3 has 'kg'"),
    "units under numbers": (HEAD + "0,9,9,9,9\n,lb,ft,ft,ft\n" + ROW, "cell B3 has 'lb'"),
    "a second table's units": (HEAD + ROW + HEAD + ",lb,ft,ft,ft\n" + SECOND, "cell B4 has 'lb'"),
    "a second table without": (HEAD + ",lb,ft,ft,ft\n" + ROW + HEAD + SECOND, "row 4 repeats"),
    "a second table's order": (HEAD + ROW + "Mark,SD_x,w,SD_y,SD_z\n" + SECOND, "row 3 has other"),
    "a table above": ("Mark,w,SD_x,SD_y\nW0,9,9,9\n\n" + HEAD + ROW, "row 1 looks like"),
    "a title before a year": ("Distances in ft,,,,2024\n" + HEAD + ROW, "cell A1"),
    "a label with a subtotal": (HEAD[:-1] + ",Qty\n" + ROW + "Charges in lb,,,,,4\n", "cell A3"),
    "a title in capitals": ("CHARGE LB / STANDOFF FT\n" + HEAD + ROW, "cell A1"),
    "a title in two cells": ("Charge,LB\n\n" + HEAD + ROW, "cell B1"),
    "a title in German": ("Gewichte in Pfund\n" + HEAD + ROW, "cell A1"),
    "a title of a mass": ("Mass in lb\n" + HEAD + ROW, "cell A1"),
    "a title with that number": ("Threat: 100 lb\n" + HEAD + ROW, "cell A1"),
    "a sentence over an input": (",Steel frames - bolt loads in lb\n" + HEAD + ROW, "cell B1"),
    "a unit in an unknown one": ("Pane,Charge lb/pc,X,Y,Z\n" + HEAD + ROW, "cell B1"),
    "a unit in the next cell": ("w,lb,SD_x,SD_y,SD_z\n100,,9,0,0\n", "cell B1"),
    "feet and inches apart": ("w,SD_x (ft),(in),SD_y,SD_z\n9,99,6,0,0\n", "cell C1 heads"),
    "ditto marks": (HEAD + ',lb,ft,"""",""""\n' + ROW, "cell D2 may mean inches or ditto"),
    "a mark of feet": ("Pane,Charge,East',Y,Z\n" + HEAD + ROW, "cell C1"),
    "a unit run into a name": ("Pane,ChargeLb,X,Y,Z\n" + HEAD + ROW, "cell B1"),
    "a share of a unit": ("Pane,Charge,East (tenths of ft),Y,Z\n" + HEAD + ROW, "cell C1"),
    "a case above": (ROW + HEAD + SECOND, "row 1 looks like"),
}


@pytest.mark.parametrize("layout", REFUSED)
def test_what_could_change_a_number_stops_the_run_and_is_named(panes, layout):
    text, words = REFUSED[layout]
    ran = panes(text)
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_a_title_may_list_the_units_that_are_assumed(tmp_path):
    text = "Units: m, mm, kg\na,t,w,SD_x\n1.5,6,42,45\n"
    rest = ["b=1.2", "g=AN", "TNT=1", "P_btol=0.008", "SD_y=0", "SD_z=0"]
    assert run(saved(tmp_path, "t.csv", text), *rest, program=GLASSBR).status == 0


def test_a_plain_table_does_not_load_pint(tmp_path):
    path = saved(tmp_path, "t.csv", HEAD + ROW)
    command = [sys.executable, "-X", "importtime", "-m", "glassbr", path, *REST]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "numpy" in imports
    assert "pint" not in imports


def test_all_the_headings_may_stand_again(panes):
    block = HEAD + ",lb,ft,ft,ft\n"
    assert_read_in_us_units(panes(block + ROW + "\n" + block + SECOND), count=2)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_column_of_units_is_read_row_by_row_and_reads_back(panes, tmp_path, suffix):
    text = (
        "w,w unit,SD_x,SD_y,SD_z\n100,lb,9,0,0\n50,kg,9,0,0\n50,,9,0,0\n5,ft,9,0,0\n5 kg,lb,9,0,0\n"
    )
    out = tmp_path / f"r.{suffix}"
    ran = panes(text, "--out", out)
    assert "row 4: w = '50 (unit unclear)' depends on cell B4, which has no unit" in ran.err
    for records in (ran.json, run(out, "--json", program=GLASSBR).json):
        assert [r["w"] for r in records if not r["error"]] == [45.359237, 50]
        assert len(records) == 5


def test_a_json_list_may_have_a_key_for_a_unit(panes):
    entry = {"w": 100, "w_unit": "lb", "SD_x": 100, "SD_y": 10, "SD_z": 0, "SD unit": "ft"}
    assert_read_in_us_units(panes(json.dumps([entry]), kind="json"))


MERGED = {
    "units": (HEAD + ",lb,ft,,\n" + ROW, [(1, 2, 1, 4)]),
    "a group": (",Charge (lb),Offsets (ft),,\n" + HEAD + ROW, [(0, 2, 0, 4)]),
    "a group below": (HEAD + ",Charge (lb),Offsets (ft),,\n" + ROW, [(1, 2, 1, 4)]),
    "two rows": (
        "Mark,w (lb),Offsets (ft),,\n,,SD_x,SD_y,SD_z\n" + ROW,
        [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 4)],
    ),
    "a symbol in parts": ("Mark,w (lb),SD (ft),,\n,,x,y,z\n" + ROW, [(0, 2, 0, 4)]),
    "a value and its unit": (
        "w,,SD_x (ft),SD_y (ft),SD_z\nvalue,unit\n100,lb,100,10,0\n",
        [(0, 0, 0, 1)],
    ),
    "wide columns": (
        "w (lb),,SD_x (ft),SD_y (ft),SD_z\n100,,100,10,0\n",
        [(0, 0, 0, 1), (1, 0, 1, 1)],
    ),
    "a tall row": (STATED + ROW + "\nTotal\n", [(1, column, 2, column) for column in range(5)]),
    "a title as wide as a sheet": ("Panes\n" + STATED + ROW, [(0, 0, 0, 255)]),
}


@pytest.mark.parametrize("kind", books.KINDS)
@pytest.mark.parametrize("layout", MERGED)
def test_a_merged_heading_holds_in_every_column(panes, layout, kind):
    text, merges = MERGED[layout]
    assert_read_in_us_units(panes(Sheet(rows_of(text), merges), kind=kind))


@pytest.mark.parametrize("kind", books.KINDS)
def test_a_merged_value_holds_in_every_row_and_hides_what_it_covers(beams, kind):
    text = "Mark,L,supports,a_0 (kN/m)\nB1,3,fixed-free,10\nRoof,,,\nB2,4,fixed-fixed,\n"
    ran = beams(Sheet(rows_of(text), [(1, 2, 3, 2), (1, 3, 3, 3)]), *BEAM, kind=kind)
    assert [record["M_max"] for record in ran.json] == pytest.approx([-45e3, -80e3])
    assert ran.json[1]["labels"] == ["Roof"]


def test_a_second_value_under_one_merged_heading_is_refused(panes):
    sheet = Sheet(rows_of("w,,SD_x,SD_y,SD_z\n10,90,30,0,0\n"), [(0, 0, 0, 1)])
    assert "depends on cell B2" in panes(sheet, kind="xlsx").json[0]["error"]


def test_a_huge_merged_range_is_refused_and_not_expanded(panes):
    data = books.book("xlsx", Sheet(rows_of(STATED + ROW), [(2, 0, 2, 1)]))
    data = books.edited(data, "xl/worksheets/sheet1.xml", '"A3:B3"', '"A3:XFD1048576"')
    assert "the merged range A3:XFD1048576 has more than" in panes(data, kind="xlsx").err


@pytest.mark.parametrize("kind", books.KINDS)
def test_labels_are_kept_and_are_no_cases(panes, kind):
    text = STATED[:-1] + ",Qty\n2 storeys\n" + ROW + "W9,cancelled\n" + SECOND + "Total,,,,,5\n"
    ran = panes(Sheet(rows_of(text), [(1, 0, 1, 5), (3, 1, 3, 4)]), kind=kind)
    assert_read_in_us_units(ran, count=2)
    assert [record["labels"] for record in ran.json] == [["2 storeys"], ["W9 | cancelled"]]
    assert ran.json[1]["labels_after"] == ["Total | 5"]
    assert "Kept as labels, and not solved: rows 2, 4, 6." in ran.err


def test_a_lone_text_in_the_first_column_is_a_label_but_a_lone_value_is_a_bad_case(panes):
    ran = panes("w (lb),SD_x (ft),SD_y (ft),SD_z\n1st floor\n100,100,10,0\n100 lb\n")
    assert [bool(record["error"]) for record in ran.json] == [False, True]
    assert ran.json[0]["labels"] == ["1st floor"]


def test_a_row_that_sums_every_column_of_numbers_is_a_label(tmp_path):
    text = "Mark,w,g,SD_x\nW1,42,AN,45\nTotal,42,,45\n"
    rest = [word for word in REST if word != "g=AN"] + ["SD_y=0", "SD_z=0", "--json"]
    (record,) = run(saved(tmp_path, "t.csv", text), *rest, program=GLASSBR).json
    assert record["labels_after"] == ["Total | 42 | 45"]


def test_a_row_that_the_command_line_completes_is_no_label(beams):
    ran = beams("Beam,L,E,a_0\nB1,6,2e11,10\nTotal load,8,,30\nTotal,14,,40\n", *BEAM)
    assert [record["L"] for record in ran.json] == [6, 8]


def test_an_empty_row_of_optional_inputs_is_a_case(beams):
    ran = beams("Mark,a_0\nB1,1000\nB2,\n", "L=4", *BEAM)
    assert [record["M_max"] for record in ran.json] == pytest.approx([2000, 0])


@pytest.mark.parametrize(
    "title",
    ["supports: fixed-free", "Supports,fixed-free", "Job 7; a_0 = 5 kN/m", "Fixed-free beams"],
)
def test_an_input_in_a_title_is_not_left_to_its_default(beams, title):
    text = f"{title}\n\nMark,L,n\nB1,4,11\n"
    assert "would take the default" in beams(text, *BEAM).err
    assert beams(text, *BEAM, "supports=fixed-free", "a_0=5 kN/m").status == 0


@pytest.mark.parametrize("above", [",x10^6\n,mm4", ",Inertia x 10^6 (mm4)", ",[10^6 mm4]"])
def test_a_factor_in_any_heading_scales_its_column(beams, above):
    ran = beams(f"{above}\nL,I\n4,83.56\n", "E=210 GPa")
    assert ran.json[0]["I"] == pytest.approx(8.356e-5)


@pytest.mark.parametrize(
    "title", ['"Units: kN, m"', "All loads in kN", "Beams (kN-m)", "Lasten in kN/lfm"]
)
def test_a_unit_of_force_for_the_sheet_bears_on_a_load_per_length(beams, title):
    assert "a_0 in N/m" in beams(f"{title}\nL,a_0\n4,10\n", *BEAM).err
    assert beams(f"{title}\nL,a_0 (kN/m)\n4,10\n", *BEAM).json[0]["a_0"] == 10_000


@pytest.mark.parametrize("title", ["Drawn by,MM", "Project,Inch Cape", "Deflections in mm"])
def test_a_title_gives_no_column_its_unit(beams, title):
    assert beams(f"{title}\nMark,L,a_0\nB1,4,10\n", *BEAM).json[0]["L"] == 4


def test_a_users_column_does_not_hide_an_optional_input(beams):
    assert "Head it supports" in beams("L,Ends\n4,SS\n4,Cantilevers\n", *BEAM).err
    assert "was not read as a_0" in beams("L,UDL (kN/m)\n4,10\n", *BEAM).err
    assert beams("L,N (kN)\n4,10\n", *BEAM).json[0]["N (kN)"] == "10"


def test_a_formula_with_no_result_may_be_a_unit(beams):
    rows = [["L", "E", "a_0"], ["", "", Formula('="kN/m"')], [4, 2e11, 10]]
    ran = beams(Sheet(rows), "I=1e-4", kind="xlsx")
    assert (ran.out, "cell C2" in ran.err) == ("", True)


def test_a_cover_sheet_may_give_the_units(tmp_path):
    cover = Sheet([["All distances in feet"]], name="Cover")
    path = saved(tmp_path, "t.ods", books.book("ods", cover, Sheet(rows_of(HEAD + ROW))))
    assert "cell A1 of the sheet 'Cover'" in run(path, *REST, program=GLASSBR).err


def test_a_title_reaches_into_the_fields_of_records(beams):
    text = 'Loads in kN\nL,point_loads\n4,"[{{x = 2, P = {}}}]"\n'
    assert "P of point_loads in N" in beams(text.format(5), *BEAM).err
    assert beams(text.format("'5 kN'"), *BEAM).json[0]["M_max"] == pytest.approx(5000)


def test_a_unit_under_a_users_column_names_no_input(beams):
    (record,) = beams("L,Axial\nm,N\n4,7\n", *BEAM).json
    assert (record["n"], record["Axial (N)"]) == (101, "7")


def with_distance(cell, heading="SD_x"):
    return Sheet([["w (lb)", heading, "SD_y (ft)", "SD_z"], [100, cell, 10, 0]])


@pytest.mark.parametrize("kind", books.KINDS)
@pytest.mark.parametrize(
    ("stored", "code"),
    [
        (100, '"min. "0" ft"'),
        (100, '0" ft min"'),
        (100, '0.0" ft"_)'),
        (100, '"ft "0'),
        (100, '"SD_x = "0" (ft)"'),
        (100, '[Red]0.0E+00" ft approx."'),
        (100_000, '0.0," ft"'),
    ],
)
def test_a_format_gives_its_unit(panes, kind, stored, code):
    assert_read_in_us_units(panes(with_distance(Styled(stored, code)), kind=kind))


@pytest.mark.parametrize(
    "code", ['0" kg"', '0" pieds"', '0" min"', '"$"0', '"m "0" ft"', '"2 x "0" ft"', "0.0,", '0"k"']
)
def test_a_format_that_may_mean_something_else_is_refused(panes, code):
    (record,) = panes(with_distance(Styled(100, code)), kind="xlsx").json
    assert "cell B2" in record["error"]


def test_a_scaled_number_is_in_its_headings_unit(panes):
    assert_read_in_us_units(panes(with_distance(Styled(1e5, "0.0,"), "SD_x (ft)"), kind="xlsx"))


def test_a_workbooks_number_does_not_depend_on_typed_decimal_commas(panes):
    rows = [["w", "SD_x", "SD_y", "SD_z"], ["10,5", 30, Styled(1.125, '0" m"'), 0]]
    assert panes(Sheet(rows), kind="xlsx").json[0]["SD_y"] == 1.125


@pytest.mark.parametrize("kind", books.KINDS)
def test_hidden_lines_that_are_read_get_a_remark(panes, kind):
    rows = rows_of(HEAD + ",lb,ft,ft,ft\n" + ROW + SECOND)
    ran = panes(Sheet(rows, hidden_rows=[1, 3], hidden_columns=[0, 2]), kind=kind)
    assert_read_in_us_units(ran, count=2)
    for remark in ("as headings: row 2.", "as cases: row 4.", "as input: column C."):
        assert f"Hidden, but read {remark}" in ran.err


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_comment_or_a_sheets_name_that_gives_a_unit_is_not_overlooked(panes, kind):
    rows = rows_of(HEAD + ROW)
    assert "comment on cell C1" in panes(Sheet(rows, comments={(0, 2): "ft"}), kind=kind).err
    assert "the sheet's name" in panes(Sheet(rows, name="Panes (ft)"), kind=kind).err
    assert panes(Sheet(rows, comments={(0, 2): "from the survey"}), kind=kind).status == 0


def test_a_column_that_is_older_than_an_input_of_its_name_stays_the_users(tmp_path):
    inputs = [
        dataclasses.replace(spec, added_later=spec.name == "supports")
        for spec in BEAMBENDING.inputs
    ]
    # A result's class finds its program, so the copy has a class of its own.
    result = type("Beam", (BEAMBENDING.result,), {})
    program = dataclasses.replace(BEAMBENDING, inputs=tuple(inputs), result=result)

    def solved(*cells):
        text = "L,supports\n" + "".join(f"4,{cell}\n" for cell in cells)
        return run(saved(tmp_path, "t.csv", text), *BEAM, "--json", program=program)

    ran = solved("brick", "")
    assert (ran.json[0]["supports_given"], ran.json[0]["supports"]) == ("brick", "pinned-pinned")
    assert "No cell of the column supports is a value" in ran.err
    assert [bool(record["error"]) for record in solved("brick", "fixed-free").json] == [True, False]
    assert "Did you mean cantilever?" in solved("cantilevr").err
