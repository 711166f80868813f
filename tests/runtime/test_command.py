"""The command on one case: formats, flags, exit statuses and the safety of files."""

import errno
import io
import json
import os
import sys

import pytest
from runtime.command import run, saved
from runtime.shelf import CASE, solve

from tracespec.runtime.files import saving
from tracespec.runtime.support import progress

WORDS = [f"{name}={value}" for name, value in CASE.items()]
TOML = 'a = 1.2\nb = 0.4  # Façade\nwood = "PINE"\nt = 19\nshare = 0.008\n'
LEGACY = "#LENGTH\n1.2\n#Façade, b\n0.4\n#WOOD\nPINE\n#T\n19\n#SHARE\n0.008"
FORMS = {
    "case.toml": TOML,
    "toml.txt": TOML,
    "case.json": json.dumps(CASE, indent=1),
    "legacy.txt": LEGACY,
    "commas.txt": "A title\n\n" + LEGACY.replace("1.2", " 1,200\u00a0").replace("0.", "0,"),
    "named.toml": '"Board length (mm)"\u00a0= 1200\nB = "40 cm"\nWOOD = "pine"\n'
    't = "3/4 in"\nshare = "0.8%"\nE = "11 GPa"',
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\n"),
        ("cp1252", "\r"),
    ],
)
def test_every_form_gives_the_same_result(tmp_path, name, encoding, end):
    ran = run(saved(tmp_path, name, FORMS[name].replace("\n", end).encode(encoding)), "--json")
    assert (ran.status, ran.err, ran.json) == (0, "", solve().to_dict())


@pytest.mark.parametrize("text", [*FORMS.values()][1:4])
def test_standard_input_and_overrides(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    ran = run("a=1 m", "-", "--json", "weights=[{x=0.5, P='1 kN'}]")
    assert ran.json == solve(a=1, weights=[{"x": 0.5, "P": 1000}]).to_dict()


@pytest.mark.parametrize(
    ("words", "status"),
    [([], 0), (["extra=50"], 0), (["extra=500"], 3), (["extra=x"], 2), (["--plot", "p.png"], 2)],
)
def test_exit_status(words, status):
    assert run(*WORDS, *words).status == status


def test_undetermined_is_a_result_with_status_3():
    ran = run(*WORDS[1:], "a=0.1", "extra=20", "--json")
    assert (ran.status, ran.json["R"], ran.json["bounds"]) == (3, None, {"R": [9500, None]})


def test_example_help_and_srs(tmp_path):
    example = run("--example").out
    assert run(saved(tmp_path, "e.toml", example), "--json").json["a"] == 1.5
    lines = example.splitlines()
    loaded = "\n".join(lines[:-3] + [line[2:] for line in lines[-3:]])
    assert run(saved(tmp_path, "e.toml", loaded), "--json").json["weights"] == [{"x": 0.5, "P": 20}]
    assert "board length (long side), in m: a > 0; a <= 5 m" in run("--help").out
    assert "100% of" in run("--help").out
    assert "--find" not in run("--help").out
    assert run("--srs").out.strip().endswith("srs.html")


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("c.toml", " \n", "is empty"),
        ("c.toml", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        ("c.toml", "b = 1\na = 1200 mm", "line 2: 'a = 1200 mm' is not valid TOML"),
        ("c.toml", TOML.replace("1.2", "[1, 2]"), "a must be one value"),
        ("c.toml", TOML.replace("1.2", '"1,200"'), "line 1: a = '1,200' is ambiguous"),
        ("c.toml", TOML + "A = 1", "both give a"),
        ("c.toml", TOML + "AR = 1", "computed by the model"),
        ("c.toml", TOML + "exta = 1", "Did you mean extra?"),
        ("c.toml", "a" + ".a" * 50_000 + " = 1", "nested"),
        ("c.json", "[" * 100_000, "nested"),
        ("c.json", '{"a": ' + "[" * 30 + "]" * 30 + "}", "nested"),
        ("c.json", '{"a": 1, "a": 2}', "given twice"),
        ("c.json", '{"a": ' + "9" * 5000 + "}", "not valid JSON"),
        ("c.json", json.dumps(CASE | {"E": 2e10}), "fixes the modulus"),
        ("c.json", "3", "must hold an object"),
        ("c.txt", LEGACY.replace("19", "7"), "line 8: t = '7'"),
        ("c.txt", LEGACY.replace("19", ""), "has 4 lines with values"),
        ("c.xlsx", "a,b", "not an XLSX workbook"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_bad_files_get_a_message(tmp_path, name, content, words):
    ran = run(saved(tmp_path, name, content))
    assert (ran.status, ran.out) == (2, "")
    assert name in ran.err
    assert words in ran.err


def test_faults_of_the_file_the_words_and_the_output_come_together(tmp_path):
    case = saved(tmp_path, "c.toml", TOML.replace("19", "7"))
    ran = run(case, "b=-1", "E=1", "--out", tmp_path / "none" / "r.csv")
    assert len(ran.err.splitlines()) == 4
    assert "no such file" in run(tmp_path / "absent.toml").err
    assert "is a folder" in run(tmp_path).err


def test_a_result_reads_back_and_is_computed_afresh(tmp_path):
    assert run(*WORDS, "--out", tmp_path / "r.json").status == 0
    edited = json.loads((tmp_path / "r.json").read_text()) | {"a": 1, "R": 5, "notes": ["old"]}
    assert run(saved(tmp_path, "e.json", json.dumps(edited)), "--json").json == solve(a=1).to_dict()
    edited["units"]["a"] = "ft"
    assert "a bare a is in m" in run(saved(tmp_path, "e.json", json.dumps(edited))).out


def test_a_single_case_is_written_as_its_curves(tmp_path):
    run(*WORDS, "--out", tmp_path / "r.csv")
    assert (tmp_path / "r.csv").read_text().split() == ["x", "0", "0.6", "1.2"]
    run(*WORDS, "--out", tmp_path / "r.xlsx")
    assert run(tmp_path / "r.xlsx", "--json").json[0]["R"] == solve().R


def test_what_cannot_be_written_is_said_first(tmp_path):
    case = saved(tmp_path, "c.json", json.dumps(CASE))
    os.link(case, tmp_path / "same.json")
    saved(tmp_path, "open.xlsx", "kept")
    saved(tmp_path, "~$open.xlsx", "")
    for name, words in {
        "c.json": "is the input",
        "same.json": "is the input",
        "open.xlsx": "open in another program",
        "r.txt": "end the name in",
    }.items():
        ran = run(case, "--out", tmp_path / name)
        assert (ran.status, ran.out, words in ran.err) == (2, "", True)
    assert json.loads(case.read_text()) == CASE


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize(
    ("failure", "status", "words"),
    [(OSError(errno.ENOSPC, "full"), 2, "disk is full"), (KeyboardInterrupt(), 130, "Interrupted")],
)
def test_a_failed_write_leaves_the_earlier_file(
    tmp_path, monkeypatch, suffix, failure, status, words
):
    def fail(_):
        raise failure

    table, out = saved(tmp_path, "t.csv", "a\n1\n"), saved(tmp_path, f"r{suffix}", "earlier")
    monkeypatch.setattr(saving.os, "fsync", fail)
    ran = run(table, *WORDS[1:], "--out", out)
    assert (ran.status, words in ran.err, out.read_text()) == (status, True, "earlier")
    assert set(tmp_path.iterdir()) == {table, out}


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    with progress.Progress("Outer") as outer, progress.Progress("Inner") as inner:
        inner(1, 2)
        outer(1, 4)
    assert screen.getvalue() == "\rOuter: 25%\r          \r" * terminal


def test_an_empty_value_leaves_an_input_out(tmp_path):
    case = saved(tmp_path, "c.toml", TOML + "extra = 3\n[[weights]]\nx = 0\nP = 1")
    assert run(case, "extra=", "weights=", "--json").json == solve().to_dict()
    assert "a is missing" in run(case, "a=").err


def test_a_key_below_a_toml_heading_is_explained(tmp_path):
    case = saved(tmp_path, "c.toml", TOML + "[[weights]]\nx = 0\nP = 1\nextra = 3")
    assert "extra stands inside weights" in run(case).err
