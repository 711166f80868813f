"""Words and absent values, in results, files, plots and reports."""

import csv
import math
import pickle

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from runtime.command import saved
from runtime.springs import command, package, words_of

from tracespec.runtime.show import plots

SOFT, MEDIUM, STIFF, NO_ANSWER = 0.5, 2.0, 6.0, 60.0
CASES = [SOFT, MEDIUM, STIFF, NO_ANSWER]
WORDS = ["soft", "medium", "stiff", ""]


@pytest.fixture
def schedule(tmp_path):
    return saved(tmp_path, "cases.csv", "k\n" + "\n".join(map(str, CASES)))


def report(tmp_path, *words):
    command(*words, "--report", tmp_path / "report.html")
    return words_of((tmp_path / "report.html").read_text(encoding="utf-8"))


def printed_names(result):
    return [line.split()[0] for line in repr(result).splitlines() if line.startswith("  ")]


def test_a_word_is_a_str_for_one_case_and_an_array_of_them_for_many():
    one, many = package().solve(k=SOFT), package().solve(k=np.reshape(CASES, (2, 2)))
    assert (type(one.regime), one.regime) == (str, "soft")
    assert many.regime.dtype.kind == "U"
    assert many.to_dict()["regime"] == [WORDS[:2], WORDS[2:]]
    assert package().solve(k=[]).regime.shape == (0,)


def test_an_absent_value_is_nan_and_is_left_out_of_the_printed_case():
    soft, stiff = package().solve(k=SOFT), package().solve(k=STIFF)
    assert math.isnan(soft.w) and np.isnan(soft.trace).all()
    assert {"w", "trace"}.isdisjoint(printed_names(soft)) and "y" in printed_names(soft)
    assert {"w", "trace"} <= set(printed_names(stiff)) and "y" not in printed_names(stiff)
    assert "unknown" not in repr(soft) + soft._repr_html_()
    assert "[n/a n/a 12]" in repr(package().solve(k=CASES[:3]))


@pytest.mark.parametrize("k", [SOFT, CASES])
def test_a_pickle_keeps_words_and_absences(k):
    result = package().solve(k=k)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and repr(copy) == repr(result)


def test_a_note_shows_a_word_and_says_that_a_value_is_absent():
    notes = package().solve(k=[SOFT, STIFF]).notes
    assert notes[0][0] == "It is soft, and the double is not applicable."
    assert notes[1][0] == "It is stiff, and the double is 12."


def test_json_has_one_null_for_an_absent_number_or_list(schedule):
    rows = command(schedule, "--json").json
    assert [row["regime"] for row in rows] == [*WORDS[:3], None]
    for case in (command(f"k={SOFT}", "--json").json, rows[0]):
        assert (case["regime"], case["w"], case["trace"]) == ("soft", None, None)
    assert rows[2]["trace"][0] == rows[2]["w"] == 12


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_table_of_results_reads_back(tmp_path, schedule, suffix):
    out = tmp_path / f"out.{suffix}"
    assert command(schedule, "--out", out).status == 3
    again, first = command(out, "--json").json, command(schedule, "--json").json
    assert again[:3] == first[:3]
    assert (again[3]["error"], again[3]["regime"]) == (first[3]["error"], None)


def test_an_absent_value_is_an_empty_cell(tmp_path, schedule):
    command(schedule, "--out", tmp_path / "out.xlsx")
    head, *rows = (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    )
    assert [row[head.index("w")] for row in rows] == ["", "", 12, ""]
    assert [row[head.index("regime")] for row in rows] == WORDS
    command(f"k={SOFT}", "--out", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(newline="", encoding="utf-8") as stream:
        assert [row["trace"] for row in csv.DictReader(stream)] == [""] * 5


def test_the_summaries_of_a_schedule_show_words_and_absences(tmp_path, schedule):
    head, _, medium, *_ = (line.split() for line in command(schedule).out.splitlines())
    assert [medium[head.index(name)] for name in ("regime", "y", "w")] == ["medium", "n/a", "n/a"]
    summary = report(tmp_path, schedule).partition("Governing case:")[0]
    assert "stiff" in summary.partition("Notes")[2].partition("It is")[0]


def test_find_gives_the_word_of_the_value_that_it_finds():
    assert package().find("k").regime == package().solve(k=package().find("k").k).regime == "medium"


def test_a_plot_skips_an_absent_panel(tmp_path):
    assert b"Scaled trace" in plots.render(package().solve(k=STIFF), "svg")
    assert b"nothing to draw" in plots.render(package().solve(k=SOFT), "svg")
    assert "Plots" not in report(tmp_path, f"k={SOFT}")


def test_a_report_has_only_the_steps_that_apply(tmp_path):
    soft, medium, stiff = (report(tmp_path, f"k={k}") for k in (SOFT, MEDIUM, STIFF))
    assert "IM:it" in soft and "DD:y" in soft and "did not converge" not in soft
    assert "tried and did not converge" in medium and "DD:y" not in medium
    assert "IM:it" not in stiff and "DD:y" not in stiff
    assert "IM:w" in stiff and "Applies only if k>3." in stiff
    assert "IM:w" not in soft and "IM:trace" not in soft
    assert "IM:work" in stiff and "IM:work" not in soft
    assert "for regime=stiff" in stiff and "for regime=soft" not in stiff
    for text in (soft, medium, stiff):
        assert "nan" not in text and "unknown" not in text


def test_a_report_says_why_a_case_has_its_word(tmp_path):
    assert "= stiff The condition for “stiff” is the first" in report(tmp_path, f"k={STIFF}")
    medium = report(tmp_path, f"k={MEDIUM}")
    assert "= medium None of the conditions holds." in medium
    assert "Here y is not applicable." in medium
    assert "Computed together, for one i at a time: v, then x, then a." in medium
