"""The text of a user's own version of a chart: numbers between commas.

Line 1 has each curve's parameter. Each later line has an x,y pair for each curve, or 0,0 for one
that has no point there.
"""

from __future__ import annotations

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...support.text import decode
from ..arrays import FloatArray, IndexArray

_MOST_CURVES = 200
_MOST_QUOTED = 40
"""The most characters of a bad number that a message repeats."""


class FileStamp(NamedTuple):
    """What changes when a file does."""

    path: Path
    modified: int
    status_changed: int
    size: int


class PointTable(NamedTuple):
    """The numbers in a file, with the curves in the file's own order."""

    parameters: list[float]
    points: FloatArray
    """Shape (lines, curves, 2). The x and the y of each point."""
    line_numbers: IndexArray
    """Shape (lines,). Where in the file each row of `points` is."""


def file_stamp(path: Path) -> FileStamp:
    """The file's stamp as it is at present."""
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        raise _unreadable_error(path, error) from None
    return FileStamp(path, status.st_mtime_ns, status.st_ctime_ns, status.st_size)


def read_table(path: Path) -> PointTable:
    """The numbers in a file. Raises `InputError` with every line that is wrong."""
    rows: list[list[float]] = []
    line_numbers = []
    faults = []
    for line_number, line in enumerate(_read_text(path).splitlines(), start=1):
        if not line.strip():
            continue
        cells = line.strip().rstrip(",").split(",")
        numbers = [_as_number(cell) for cell in cells]
        place = f"{path}, line {line_number}"
        if not all(map(math.isfinite, numbers)):
            bad_cell = cells[np.isfinite(numbers).argmin()].strip()[:_MOST_QUOTED]
            faults.append(
                f"{place}: {bad_cell!r} is not a finite number. Give numbers between commas."
            )
        elif rows and len(numbers) != 2 * len(rows[0]):
            faults.append(
                f"{place} has {len(numbers)} numbers, not {2 * len(rows[0])}."
                " Give an x,y pair for each curve, and 0,0 for one that has ended."
            )
        rows.append(numbers)
        line_numbers.append(line_number)
    if faults:
        raise InputError(faults)

    if len(rows) < 3 or not 2 <= len(rows[0]) <= _MOST_CURVES:
        raise InputError(
            f"{path} needs a line with the parameters of 2 to {_MOST_CURVES} curves, and then"
            " two or more lines with an x,y pair for each."
        )
    parameters, *pairs = rows
    points = np.array(pairs).reshape(len(pairs), len(parameters), 2)
    return PointTable(parameters, points, np.array(line_numbers[1:]))


def _read_text(path: Path) -> str:
    try:
        return decode(path.read_bytes(), str(path))
    except OSError as error:
        raise _unreadable_error(path, error) from None


def _as_number(text: str) -> float:
    """The number, or NaN if the text is not one."""
    try:
        return float(text)
    except ValueError:
        return math.nan


def _unreadable_error(path: Path, error: Exception) -> InputError:
    reason = str(error)
    if isinstance(error, OSError) and error.strerror:
        reason = error.strerror
    return InputError(f"{path} cannot be read: {reason}. Name a folder that holds {path.name}.")
