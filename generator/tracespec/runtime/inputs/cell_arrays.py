"""Make an array of whatever a caller gives for an input, with each cell as it was given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

PLAIN_NUMBERS = {float, int, np.float64}
_LONG_TEXT = 40
"""An array of text gives each cell the room of the longest, so long texts stay Python's own."""


def as_cells(value: object) -> np.ndarray:
    """An array of what was given, without the conversions that would hide a fault.

    numpy by itself would turn `True` into 1, drop a mask or a unit, and make text of a number that
    stands beside a text.
    """
    if isinstance(value, np.ndarray) and hasattr(value, "mask"):  # np.ma is slow to import
        return np.where(np.ma.getmaskarray(value), np.array(None), value.data)
    if isinstance(value, list | tuple | range):
        return _sequence_as_cells(value)
    is_column_of_quantities = hasattr(getattr(value, "dtype", None), "units")  # pint in pandas
    if is_column_of_quantities and hasattr(value, "__iter__"):
        return _sequence_as_cells(list(value))
    carries_unit = hasattr(type(value), "units") or hasattr(type(value), "unit")
    if type(value) in PLAIN_NUMBERS or (hasattr(value, "__array__") and not carries_unit):
        return np.asarray(value)
    return np.fromiter([value], dtype=object, count=1).reshape(())


def _sequence_as_cells(entries: Sequence[Any]) -> np.ndarray:
    types = set(map(type, entries))
    if types == {str} and max(map(len, entries)) < _LONG_TEXT:
        return np.array(entries)
    if types <= PLAIN_NUMBERS:
        return np.array(entries)
    if types <= {list, tuple, np.ndarray}:
        rows = [as_cells(row).astype(object) for row in entries]
        if len({row.shape for row in rows}) == 1:
            return np.stack(rows)
    return np.fromiter(entries, dtype=object, count=len(entries))
