"""Read a JSON list of objects as a grid."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from ..schema import Program
from . import limits
from .case import ignored_units
from .cells import Cell
from .grids import Grid


def read_grid(program: Program, entries: list[Cell], source: str, is_ascii: bool) -> Grid:
    """Return a grid with a column for each key that any entry has, and a row for each entry.

    An entry that is no object becomes a row with a cell too many, and so a bad row.
    """
    limits.enforce(source, len(entries), limits.ROWS, "entries")
    records = [entry for entry in entries if isinstance(entry, dict)]
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    limits.enforce(source, len(keys), limits.COLUMNS, "different keys")

    def rows() -> Iterator[list[Cell]]:
        yield list(keys)
        for entry in entries:
            if isinstance(entry, dict):
                yield list(map(entry.get, keys))
            else:
                empty_cells = [None] * len(keys)
                yield [*empty_cells, repr(entry)]

    warnings = []
    for record in records:
        for warning in ignored_units(program, record):
            if warning not in warnings:
                warnings.append(warning)
    return Grid(source, rows, len(entries), is_json_list=True, is_ascii=is_ascii, warnings=warnings)
