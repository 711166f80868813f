"""Answer every row of a table, send the results where they were asked for, and sum them up."""

from __future__ import annotations

import gc
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from ..files import limits, saving
from ..files.batches import Answer, Batch
from ..files.results import SolvedRow
from ..files.schedule import Schedule
from ..files.writers import CsvWriter, JsonWriter, cell_text
from ..solve import display
from ..support.progress import Progress

_MOST_ERRORS = 50
_MOST_PRINTED = 2_000
_BAD, _UNANSWERED = "with bad input", "with no answer"


def run(table: Schedule, shared: Mapping[str, Any], answer: Answer, options: Any) -> int:
    """Do what the command's options ask for a table, and give the exit status."""
    program, size = table.program, table.grid.size
    if options.report:
        limits.hold(table.source, size - 100, limits.REPORT_ROWS, "rows for a report")
    as_json = options.json or (options.out and options.out.suffix.lower() == ".json")
    rows_at_once = 100 if as_json and any(q.along for q in program.outputs) else 10_000
    rows_at_once = rows_at_once if program.broadcasts else 1
    counts: Counter[str] = Counter()
    errors: list[str] = []
    rows: list[SolvedRow] = []
    printed: list[Batch] = []
    with ExitStack() as stack:
        stack.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(200_000)  # or it searches each chunk for cycles, again and again
        sinks = [_to_file(stack, options.out, table)] if options.out else []
        if options.json:
            sinks.append(_to_json(stack, sys.stdout.buffer))
        progress = stack.enter_context(Progress(f"Solving {table.source}"))
        for chunk in table.chunks(rows_at_once):
            batch = Batch(table, chunk, shared, answer, options.find or "")
            for sink in sinks:
                sink(batch)
            if not sinks and counts.total() < _MOST_PRINTED:
                printed.append(batch)
            if options.report:
                rows += batch.rows()
            _count(batch, counts, errors)
            progress(counts.total(), size)
        if options.report:
            from ..show import report

            page = report.render_table(program, rows, table.source, options.units, table.remarks())
            saving.save(options.report, page.encode("utf-8", "replace"))
    if printed:
        print(*_aligned(printed, options.units, options.find), "", sep="\n", flush=True)
        if counts.total() > _MOST_PRINTED:
            print(f"These are the first {_MOST_PRINTED:,} rows. Use --out FILE for all of them.")
    if (more := counts[_BAD] + counts[_UNANSWERED] - len(errors)) > 0:
        errors.append(f"... and {more:,} more rows. --out and --json give each one's error.")
    for line in (*table.remarks(), *errors):
        print(line, file=sys.stderr, flush=True)
    words = program.verdict
    order = [words.holds, words.fails, words.unknown] if words else ["answered"]
    parts = [f"{counts[k]:,} {k}" for k in (*order, _UNANSWERED, _BAD) if counts[k]]
    summary = f"{counts.total():,} case{'s' * (counts.total() > 1)}: {', '.join(parts)}."
    print(summary, file=sys.stderr if options.json else sys.stdout)
    if counts[_BAD]:
        return 2
    return 3 if counts[_UNANSWERED] or (words and counts[words.unknown]) else 0


def _to_file(stack: ExitStack, path: Path, table: Schedule) -> Callable[[Batch], None]:
    stream = stack.enter_context(saving.atomic_write(path))
    if path.suffix.lower() == ".json":
        return _to_json(stack, stream)
    writer: Any
    if path.suffix.lower() == ".csv":
        writer = CsvWriter(stream, table.grid.ascii)
    else:
        from ..files.workbook_writer import SheetWriter, workbook

        limits.hold(
            table.source, table.grid.size - 100, limits.WORKBOOK_ROWS, "rows for a workbook"
        )
        book = stack.enter_context(workbook(stream, table.program))
        writer = SheetWriter(book, "Results", table.program)
    return lambda batch: writer.add(batch.columns)


def _to_json(stack: ExitStack, stream: Any) -> Callable[[Batch], None]:
    writer = JsonWriter(stream)
    stack.push(lambda failure, *_: None if failure else writer.close())
    return lambda batch: writer.add(batch.records())


def _count(batch: Batch, counts: Counter[str], errors: list[str]) -> None:
    verdicts: Any = [c.cells for c in batch.columns if c.heading == "verdict" and not c.is_users]
    failed = [index for index, error in enumerate(batch.errors) if error]
    counts.update(filter(None, verdicts[0]) if verdicts else {"answered": batch.size - len(failed)})
    counts.update(_BAD if index in batch.faults else _UNANSWERED for index in failed)
    for index in failed[: _MOST_ERRORS - len(errors)]:
        errors.append(f"{batch.table.source}, {batch.place(index)}: {batch.errors[index]}")


def _aligned(batches: list[Batch], units: str, sought: str | None) -> list[str]:
    """The rows for a terminal: a mark, the verdict and the outputs, with each note said once."""
    program = batches[0].program
    rows = [row for batch in batches for row in batch.rows()][:_MOST_PRINTED]
    columns = [[batches[0].table.row_word, "", *(row.place.split()[1] for row in rows)]]
    for key in list(rows[0].user_cells)[:1]:
        columns.append([key[:40], "", *(cell_text(row.user_cells[key])[:40] for row in rows)])
    if program.verdict:
        columns.append(["verdict", "", *(row.record["verdict"] or "error" for row in rows)])
    texts = len(columns)
    numbers = [q for q in program.outputs if q.kind == "number" and not q.along]
    for quantity in [program.quantities[sought], *numbers] if sought else numbers:
        values = np.array([row.record[quantity.name] for row in rows], dtype=float)
        values, unit = display.converted(quantity, values, units)
        cells = [quantity.name, unit]
        for row, value in zip(rows, values.tolist(), strict=True):
            if ends := row.record["bounds"].get(quantity.name):
                cells.append(display.between(*display.to_customary(ends, quantity.unit, unit)))
            else:
                cells.append("" if row.record["error"] else display.figure(value))
        columns.append(cells)
    notes: dict[str, int] = {}
    cited = [[notes.setdefault(n, len(notes) + 1) for n in row.record["notes"]] for row in rows]
    said = [",".join(map(str, each)) for each in cited]
    if not program.verdict:
        said = ["error" if row.record["error"] else s for row, s in zip(rows, said, strict=True)]
    columns.append(["notes" * any(said), "", *said])
    for at, cells in enumerate(columns):
        width, align = (
            max(map(len, cells)),
            "<" if 0 < at < texts or at == len(columns) - 1 else ">",
        )
        cells[:] = [
            f"{cell if cell.isprintable() else ascii(cell):{align}{width}}" for cell in cells
        ]
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    lines = list(filter(None, lines))
    return lines + [""] * bool(notes) + [f"Note {n}: {note}" for note, n in notes.items()]
