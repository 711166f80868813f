"""A result as a pandas table."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..schema import Program
from ..support.extras import install_command

if TYPE_CHECKING:
    import pandas


def as_frame(
    program: Program,
    shape: tuple[int, ...],
    values: Mapping[str, Any],
    indexes: Sequence[pandas.Index],
) -> pandas.DataFrame:
    """Return a table with a column for each of a result's values, and a row for each case.

    `indexes` are those of the inputs that came from pandas. `solve` has checked that they agree.
    """
    try:
        import pandas
    except ImportError:
        raise ImportError(f"to_frame needs pandas. Run: {install_command(['pandas'])}") from None

    columns = {name: _column(program, shape, name, value) for name, value in values.items()}
    frame = pandas.DataFrame(columns)
    if indexes and shape == (len(indexes[0]),):
        frame.index = indexes[0]
    frame.attrs["units"] = {
        name: quantity.unit
        for name in values
        if (quantity := program.quantities.get(name)) and quantity.unit
    }
    return frame


def _column(program: Program, shape: tuple[int, ...], name: str, value: Any) -> Any:
    """Return an entry for each case, in the order of `ravel`. A list stays whole in its cell."""
    count = math.prod(shape)
    quantity = program.quantities.get(name)
    if name == "notes":
        return [" ".join(notes) for notes in (value.ravel() if shape else [value])]
    if quantity and quantity.along and value is not None:
        return _objects(list(np.array(value).reshape(count, value.shape[-1])))
    is_list = quantity is not None and quantity.kind in ("pair", "points", "record", "records")
    if shape and isinstance(value, np.ndarray) and not is_list:
        return value.ravel()
    if isinstance(value, str | int | float | np.generic):
        return np.full(count, value)
    if value is None and quantity and quantity.kind == "number":
        return np.full(count, np.nan)
    return _objects([value] * count)


def _objects(cells: list[object]) -> np.ndarray:
    """Return an array of one axis, which `np.array` would not make of lists."""
    return np.fromiter(cells, dtype=object, count=len(cells))
