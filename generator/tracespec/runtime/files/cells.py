"""What a cell of a table may hold."""

from __future__ import annotations

import datetime
from typing import TypeAlias

Cell: TypeAlias = (
    str
    | bool
    | int
    | float
    | datetime.date
    | datetime.time
    | datetime.timedelta
    | list["Cell"]
    | tuple["Cell", ...]
    | dict[str, "Cell"]
    | None
)
"""Delimited text gives only `str`. A workbook adds numbers, truth values, dates and times. JSON
and TOML add lists and records. A row of results has its notes as a tuple. None is an empty cell."""
