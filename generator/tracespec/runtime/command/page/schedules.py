"""Solve a schedule that was dropped on the page, and make the files of its results."""

from __future__ import annotations

import io
from collections.abc import Mapping
from functools import partial

from ...files import limits
from ...files.batch_results import BatchResults
from ...files.batches import Batch
from ...files.out_units import OutUnits
from ...files.results import SolvedRow
from ...files.schedule import Schedule
from ...files.shown_rows import shown_rows
from ...show import report
from ...show.report.summary import SummaryView, summary_view
from ...support.progress import Progress
from .. import one_case
from ..options import Options
from ..schedule import chunk_rows
from ..sinks import file_sink, limit_rows


class SolvedSchedule:
    """Every row of a schedule, solved by itself. No value of the form is used."""

    def __init__(self, schedule: Schedule, options: Options) -> None:
        limit_rows(schedule, limits.REPORT_ROWS, "rows for the page")
        self._schedule = schedule
        self._program = schedule.program
        self._batches: list[BatchResults] = []
        answer = partial(one_case.answer, self._program, options)
        done = 0
        with Progress(f"Solving {schedule.source}") as progress:
            for chunk in schedule.chunks(chunk_rows(self._program, options)):
                self._batches.append(BatchResults(Batch(schedule, chunk, {}, answer, options.find)))
                done += len(chunk.row_numbers)
                progress(done, schedule.grid.size)

    def summary(self, units: str) -> SummaryView:
        source, remarks = self._schedule.source, self._schedule.remarks()
        return summary_view(self._program, self._rows(units), units, source, remarks)

    def report(self, units: str, titles: Mapping[str, str]) -> str:
        source, remarks = self._schedule.source, self._schedule.remarks()
        return report.render_table(self._program, self._rows(units), source, units, remarks, titles)

    def results_file(self, suffix: str, units: str) -> bytes:
        """Return what `--out` writes. In US units, that is with `--out-units us`."""
        out_units = OutUnits(self._program, "us") if units == "us" else None
        stream = io.BytesIO()
        with file_sink(stream, suffix, self._schedule, {}, out_units) as write:
            for batch in self._batches:
                write(batch)
        return stream.getvalue()

    def _rows(self, units: str) -> list[SolvedRow]:
        return [row for batch in self._batches for row in shown_rows(batch, units)]
