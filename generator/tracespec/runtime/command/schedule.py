"""Answer every row of a schedule, send the results where they were asked for, and sum them up."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from ..errors import InputError
from ..files import limits, saving
from ..files.batch_results import BatchResults
from ..files.batches import Answer, Batch
from ..files.case import Case
from ..files.out_units import OutUnits
from ..files.results import SolvedRow
from ..files.schedule import CHUNK_ROWS, Schedule
from ..files.shown_rows import shown_rows
from ..inputs.wording import not_applicable
from ..schema import Program
from ..support.garbage import rare_garbage_collection
from ..support.progress import Progress
from . import listing, report_file, status
from .options import Options
from .sinks import file_sink, json_sink, limit_rows

_MOST_ERRORS = 50
_MOST_PRINTED = 2_000
_CHUNK_ROWS_WITH_CURVES = 100
_CHUNK_ROWS_FOR_WORKBOOK = 2_500
"""A workbook is slow to write, and progress is shown only between chunks."""

# The outcomes of a row other than a verdict, in the words of the summary.
_ANSWERED = "answered"
_NO_ANSWER = "with no answer"
_BAD_INPUT = "with bad input"


def run(schedule: Schedule, command_line: Case, answer: Answer, options: Options) -> int:
    """Do what the options ask for a schedule, and return the exit status.

    The inputs of the command line hold for every row.
    """
    shared = command_line.inputs
    if options.report:
        limit_rows(schedule, limits.REPORT_ROWS, "rows for a report")

    out_units = OutUnits(schedule.program, options.out_units) if options.out_units else None
    tally = _Tally(schedule.program, options.units)
    report_rows: list[SolvedRow] = []
    batches_to_print: list[BatchResults] = []
    with ExitStack() as stack:
        stack.enter_context(rare_garbage_collection())
        sinks = []
        if options.out:
            stream = stack.enter_context(saving.atomic_write(options.out))
            sink = file_sink(stream, options.out_suffix, schedule, shared, out_units)
            sinks.append(stack.enter_context(sink))
        if options.json:
            sinks.append(stack.enter_context(json_sink(sys.stdout.buffer)))
        progress = stack.enter_context(Progress(f"Solving {schedule.source}"))

        for chunk in schedule.chunks(chunk_rows(schedule.program, options)):
            results = BatchResults(Batch(schedule, chunk, shared, answer, options.find))
            for write in sinks:
                write(results)
            if not sinks and tally.rows < _MOST_PRINTED:
                batches_to_print.append(results)
            if options.report:
                report_rows += shown_rows(results, options.units)
            tally.add(results)
            progress(tally.rows, schedule.grid.size)

        tally.refuse_unused_inputs()
        if options.report:  # inside the block, so that `--out` is not written if this fails
            _save_report(options.report, schedule, report_rows, options, command_line.title_block)

    if batches_to_print:
        _print_rows(schedule, batches_to_print, options)
        if tally.rows > _MOST_PRINTED:
            print(f"These are the first {_MOST_PRINTED:,} rows. Use --out FILE for all of them.")
    for line in schedule.remarks() + tally.error_lines():
        print(line, file=sys.stderr, flush=True)
    print(tally.summary(), file=sys.stderr if options.json else sys.stdout)
    return tally.exit_status()


class _Tally:
    """How many rows had each outcome, and the errors of the first rows that failed."""

    def __init__(self, program: Program, units: str) -> None:
        self._units = units
        self._verdict = program.verdict
        self._counts: Counter[str] = Counter()
        self._errors: list[str] = []
        self._inputs = program.inputs
        self._rows_without: Counter[str] = Counter()
        """For an input on the command line, how many rows it is known not to apply to."""

    @property
    def rows(self) -> int:
        return self._counts.total()

    def add(self, results: BatchResults) -> None:
        """Count the rows of a batch."""
        batch = results.batch
        failed = batch.failed_rows
        if self._verdict:
            self._counts.update(results.verdicts())
        else:
            self._counts[_ANSWERED] += batch.size - len(failed)
        self._counts.update(_BAD_INPUT if row in batch.faults else _NO_ANSWER for row in failed)

        self._rows_without.update({name: len(rows) for name, rows in batch.unused.items()})

        room = _MOST_ERRORS - len(self._errors)
        for row in failed[:room]:
            error = batch.error_in(self._units, row)
            self._errors.append(f"{batch.schedule.source}, {batch.place(row)}: {error}")

    def refuse_unused_inputs(self) -> None:
        """Raise `InputError` for an input on the command line that applies to no row."""
        unused = [spec for spec in self._inputs if self._rows_without[spec.name] == self.rows]
        if unused:
            raise InputError(
                f"No row takes {spec.name}. " + not_applicable(spec) for spec in unused
            )

    def error_lines(self) -> list[str]:
        """Return the first errors, and a line that counts the rest."""
        lines = list(self._errors)
        more = self._counts[_BAD_INPUT] + self._counts[_NO_ANSWER] - len(lines)
        if more > 0:
            lines.append(f"... and {more:,} more rows. --out and --json give each one's error.")
        return lines

    def summary(self) -> str:
        """Return a line such as `12 cases: 9 safe, 3 with bad input.`"""
        if self._verdict:
            outcomes = [self._verdict.holds, self._verdict.fails, self._verdict.unknown]
        else:
            outcomes = [_ANSWERED]
        outcomes += [_NO_ANSWER, _BAD_INPUT]
        counts = self._counts
        parts = [f"{counts[outcome]:,} {outcome}" for outcome in outcomes if counts[outcome]]
        noun = "cases" if self.rows > 1 else "case"
        return f"{self.rows:,} {noun}: {', '.join(parts)}."

    def exit_status(self) -> int:
        """Return the status of the worst row."""
        if self._counts[_BAD_INPUT]:
            return status.BAD_INPUT
        if self._counts[_NO_ANSWER]:
            return status.NO_ANSWER
        if self._verdict and self._counts[self._verdict.unknown]:
            return status.NO_ANSWER
        return status.ANSWERED


def chunk_rows(program: Program, options: Options) -> int:
    """Return how many rows to solve at a time."""
    if not program.broadcasts:
        return 1
    if options.out_suffix == ".xlsx" and not options.json:
        return _CHUNK_ROWS_FOR_WORKBOOK
    writes_json = options.json or options.out_suffix == ".json"
    if writes_json and any(quantity.along for quantity in program.outputs):
        return _CHUNK_ROWS_WITH_CURVES  # JSON holds every row's curves, which take much memory
    return CHUNK_ROWS


def _save_report(
    path: Path,
    schedule: Schedule,
    rows: list[SolvedRow],
    options: Options,
    title_block: Mapping[str, str],
) -> None:
    from ..show import report

    page = report.render_table(
        schedule.program, rows, schedule.source, options.units, schedule.remarks(), title_block
    )
    saving.save(path, report_file.contents(page, schedule.program, options))


def _print_rows(schedule: Schedule, batches: list[BatchResults], options: Options) -> None:
    rows = [row for results in batches for row in shown_rows(results, options.units)]
    lines = listing.aligned_rows(
        schedule.program, rows[:_MOST_PRINTED], options.units, options.find
    )
    print(*lines, "", sep="\n", flush=True)
