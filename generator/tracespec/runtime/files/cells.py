"""What a cell of a table, or a value in a file of one case, may hold."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias, cast

Cell: TypeAlias = (
    str
    | bool
    | int
    | float
    | datetime.date
    | datetime.time
    | datetime.timedelta
    | list["Cell"]
    | dict[str, "Cell"]
    | tuple[str, ...]
    | None
)
"""Delimited text gives only `str`. A workbook adds numbers, truth values, dates and times. JSON
and TOML add lists and records. A row of results has its notes as a tuple. None is an empty cell."""

FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
"""Matches text that a spreadsheet would run as a formula, with any apostrophes before it.

Such text is written to CSV with one more apostrophe in front, which reading takes off again.
"""


class Percentage(float):
    """A number that a workbook shows as a percentage."""

    def __str__(self) -> str:
        return f"{self * 100:.15g}%"


def is_blank(cell: Cell) -> bool:
    """Return whether a cell holds nothing, or only spaces."""
    return cell is None or (isinstance(cell, str) and not cell.strip())


def all_blank(cells: Iterable[Cell]) -> bool:
    """Return whether every cell is blank."""
    for cell in cells:  # noqa: SIM110 (twice as fast as `all`, and this runs for every row)
        if cell is not None and (type(cell) is not str or cell.strip()):
            return False
    return True


def joined_if_all_text(cells: Sequence[Cell], separator: str) -> str | None:
    """Return the cells as one text, or None if any is not text. It is far faster than a loop."""
    try:
        return separator.join(cast("Sequence[str]", cells))
    except TypeError:
        return None
