"""A schedule of panes from file to file, against what csv or XlsxWriter alone needs."""

import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xlsxwriter
from harness import at_most, seconds
from python_calamine import CalamineWorkbook

# The command, followed by the most memory that its process has held, in kB.
MEASURED = """
import resource, runpy, sys
try:
    runpy.run_module("glassbr", run_name="__main__")
finally:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(peak / 1000 if sys.platform == "darwin" else peak)
"""


def schedule(path, count):
    """Valid panes, no two alike, over the whole range: most lie beyond an edge of a chart."""
    random = np.random.default_rng(0)
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(["mark", "a", "b", "g", "t", "w", "TNT", "SD_x", "SD_y", "SD_z", "P_btol"])
        for start in range(0, count, 10_000):
            a = random.uniform(0.6, 5, 10_000)
            columns = [
                np.char.add("P", np.arange(start, start + a.size).astype(str)),
                a.round(3),
                (a / random.uniform(1.01, 4.9, a.size)).round(3),
                random.choice(["AN", "HS", "FT"], a.size),
                random.choice([3, 4, 5, 6, 8, 10, 12, 16, 19], a.size),
                random.uniform(4.5, 910, a.size).round(1),
                random.uniform(0.8, 1.3, a.size).round(2),
                random.uniform(6, 120, a.size).round(2),
                *random.uniform(0, 20, (2, a.size)).round(2),
                random.choice([0.001, 0.008, 0.05], a.size),
            ]
            writer.writerows(zip(*(column.tolist() for column in columns), strict=True))


def number(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def command(source, out, start=("-m", "glassbr")):
    ran = subprocess.run(
        [sys.executable, *start, source, "--out", out], capture_output=True, text=True
    )
    assert ran.returncode in (0, 3), ran.stderr
    return ran.stdout


def workbook():
    """The whole command, which also starts, reads and solves, against only writing its cells."""
    with tempfile.TemporaryDirectory() as name:
        source, out, copy = (Path(name, file) for file in ("panes.csv", "out.xlsx", "copy.xlsx"))
        schedule(source, 50_000)
        command(source, out)
        rows = CalamineWorkbook.from_path(out).get_sheet_by_index(0).to_python()

        def xlsxwriter_alone():
            """With no formats, and no call for an empty cell."""
            with xlsxwriter.Workbook(copy, {"constant_memory": True}) as book:
                sheet = book.add_worksheet()
                for row, cells in enumerate(rows):
                    for column, cell in enumerate(cells):
                        if cell != "":
                            sheet.write(row, column, cell)

        ours, theirs = seconds(lambda: command(source, out), xlsxwriter_alone, repeat=3)
    detail = f"({ours:.1f} s against {theirs:.1f} s)"
    work = "a workbook of 50,000 panes, against XlsxWriter alone"
    return at_most(work, ours / theirs, 1.3, detail=detail)


def run():
    yield workbook()
    with tempfile.TemporaryDirectory() as name:
        source, out, copy = (Path(name, f"{stem}.csv") for stem in ("panes", "results", "copy"))
        schedule(source, 100_000)
        command(source, out)
        with out.open(newline="", encoding="utf-8") as stream:
            rows = csv.reader(stream)
            answers = [list(map(number, row[11:])) for row in rows]

        def csv_alone():
            with (
                source.open(newline="", encoding="utf-8") as reading,
                copy.open("w", newline="", encoding="utf-8") as writing,
            ):
                rows, writer = csv.reader(reading), csv.writer(writing)
                writer.writerow(next(rows) + answers[0])
                writer.writerows(
                    [mark, float(a), float(b), g, *map(float, rest), *answer]
                    for (mark, a, b, g, *rest), answer in zip(rows, answers[1:], strict=True)
                )

        ours, theirs = seconds(lambda: command(source, out), csv_alone, repeat=3)
        detail = f"({ours:.1f} s against {theirs:.1f} s)"
        yield at_most("a CSV of 100,000 panes, against csv alone", ours / theirs, 2, detail=detail)
        if sys.platform == "win32":  # which has no `resource`
            return
        answers.clear()
        schedule(source, 1_000_000)
        start = time.perf_counter()
        peak = float(command(source, out, ("-c", MEASURED)).split()[-1])
        taken = time.perf_counter() - start
        yield at_most(
            "a million rows, against 100,000", taken / ours, 12, detail=f"({taken:.0f} s)"
        )
        yield at_most("a million rows, memory of the process", peak / 1000, 1000, "MB")
