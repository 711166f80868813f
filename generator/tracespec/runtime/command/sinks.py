"""Write the results of a schedule to a stream, a batch at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import BinaryIO, TypeAlias

from ..files import limits
from ..files.batch_results import BatchResults
from ..files.cells import Cell
from ..files.out_units import OutUnits
from ..files.schedule import Schedule
from ..files.writers import CsvWriter, JsonWriter, cell_text

Sink: TypeAlias = Callable[[BatchResults], None]
"""Writes a batch's results to one destination."""


def limit_rows(schedule: Schedule, limit: int, what: str) -> None:
    """Refuse a schedule of more than `limit` cases and labels."""
    # Counting reads every row, so it is done only if the grid, with its empty rows, is that long.
    if schedule.grid.size >= limit:
        limits.enforce(schedule.source, schedule.count_rows(), limit, what)


@contextmanager
def file_sink(
    stream: BinaryIO,
    suffix: str,
    schedule: Schedule,
    shared: Mapping[str, Cell],
    out_units: OutUnits | None,
) -> Iterator[Sink]:
    """Write batches in the format that the extension names."""
    if suffix == ".json":
        with json_sink(stream, out_units) as sink:
            yield sink
    elif suffix == ".csv":
        csv_writer = CsvWriter(stream, _is_ascii(schedule, shared), with_units=bool(out_units))
        yield lambda results: csv_writer.add(results.columns_in(out_units), results.labels)
    else:
        from ..files.workbook_archive import open_workbook
        from ..files.workbook_writer import SheetWriter

        limit_rows(schedule, limits.WORKBOOK_ROWS, "rows for a workbook")
        with open_workbook(stream, schedule.program) as book:
            sheet_writer = SheetWriter(book, "Results", schedule.program)
            yield lambda results: sheet_writer.add(results.columns_in(out_units), results.labels)


def _is_ascii(schedule: Schedule, shared: Mapping[str, Cell]) -> bool:
    """Return whether the file, the command line and the model's words hold only ASCII."""
    words = [word for output in schedule.program.outputs for word in output.words]
    texts = [*words, *map(cell_text, shared.values())]
    return schedule.grid.is_ascii and all(text.isascii() for text in texts)


@contextmanager
def json_sink(stream: BinaryIO, out_units: OutUnits | None = None) -> Iterator[Sink]:
    """Write batches as one JSON list. After an error its `]` is left off, to show it is partial."""
    writer = JsonWriter(stream)
    yield lambda results: writer.add(results.records(out_units))
    writer.close()
