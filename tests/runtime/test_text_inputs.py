"""Inputs and fields of the kind `text`, and optional fields, in every way in and out."""

import json
import re

import pytest
import xlsxwriter
from runtime.command import saved
from runtime.springs import command, package

from tracespec.runtime.v1 import InputError

AWKWARD = [
    "12",
    "1,200",
    "[a",
    "{x=1}",
    "=1+1",
    "2e5*inf",
    '<b>"é"</b>',
    "two\nlines\tand a tab",
]


def case_with(text):
    return {"k": 2, "mark": text, "parts": [{"name": text, "mass": 2}, {"mass": 1, "wear": 3}]}


@pytest.mark.parametrize("text", AWKWARD)
def test_text_is_taken_as_typed(tmp_path, text):
    case, quoted = case_with(text), json.dumps(text)
    toml = f'k = 2\nmark = {quoted}\n[[parts]]\nname = {quoted}\n"mass (g)" = 2000\n'
    for words in (
        [saved(tmp_path, "case.json", json.dumps(case))],
        [saved(tmp_path, "case.toml", toml)],
        ["k=2", f"mark={text}", f"parts={json.dumps(case['parts'])}"],
    ):
        result = command(*words, "--json").json
        assert (result["mark"], result["parts"][0]) == (text, case["parts"][0])


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_text_and_fields_that_are_left_out_read_back(tmp_path, suffix):
    cases = [case_with(text) for text in AWKWARD]
    out = tmp_path / f"out.{suffix}"
    assert command(saved(tmp_path, "in.json", json.dumps(cases)), "--out", out).status == 0
    rows = command(out, "--json").json
    assert [{name: row[name] for name in cases[0]} for row in rows] == cases


def test_a_number_in_a_workbook_is_taken_as_its_text(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["k", "mark (on the drawing)"])
        sheet.write_row(1, 0, [2, 12])
    assert command(tmp_path / "in.xlsx", "--json").json[0]["mark"] == "12"


def test_text_proves_no_decimal_mark(tmp_path):
    case = saved(tmp_path, "case.toml", 'k = "1.200"\nmark = "1,5"')
    assert command(case, "--json").json["k"] == 1.2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (12, "is not text"),
        (["a", "b"], "must be one value"),
        ("x" * 1001, "has 1,001 characters"),
        ("a\x1b[2J", "U\\+001B"),
        ("a\x00", "U\\+0000"),
        ("\ud800", "U\\+D800"),
    ],
    ids=["number", "list", "long", "escape", "null", "surrogate"],
)
def test_bad_text_is_refused_with_its_place(text, cause):
    with pytest.raises(InputError, match=f"mark = .*{cause}.*\nparts, entry 1: name = .*{cause}"):
        package().solve(**case_with(text))


def test_text_is_printed_in_quotes_on_one_line():
    printed = repr(package().solve(**case_with("a, b\nc")))
    assert r'name = "a, b\nc", mass = 2 kg' in printed
    assert "mass = 1 kg, wear = 3 mm\n" in printed


def test_a_report_shows_text_as_typed_and_escaped(tmp_path):
    case = case_with("<b>2e5*inf")
    source = saved(tmp_path, "in.json", json.dumps([case, case | {"k": 6}]))
    assert command(source, "--report", tmp_path / "report.html").status == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<b>2e" not in page
    assert page.count("&lt;b&gt;") == page.count("&lt;b&gt;2e5*inf") >= 5
    assert "<td>left out" in page


def test_the_example_runs_as_its_comments_are_removed(tmp_path):
    example = command("--example").out
    results = []
    for _ in range(3):
        results.append(command(saved(tmp_path, "case.toml", example), "--json").json)
        example = re.sub(r"(?m)^# (?=(# )?(\w+ = |\[\[))", "", example)
    assert [result["mark"] for result in results] == [None, "mark", "mark"]
    assert [result["parts"] for result in results] == [
        [],
        [{"mass": 3}],
        [{"name": "part's name", "mass": 3, "wear": 1}],
    ]
    assert "mark, as text (optional)" in command("--help").out
