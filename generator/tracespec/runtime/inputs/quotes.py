"""Find what the user typed for a value, so that a message can quote it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..errors import InputError, reworded
from ..schema import Program
from ..support.formatting import number_text
from ..support.messages import TypedInputs, quoting
from . import units
from .cell_arrays import as_cells

InputPath: TypeAlias = tuple[str | int, ...]
"""The name of an input, and then the places in its lists and the names of its fields."""

_LONGEST_QUOTE = 60


class Quote(NamedTuple):
    """A number as it was typed, or the numbers of a pair."""

    texts: list[str]
    numbers: list[float]
    """Each without its unit. NaN if it is not one plain number."""
    has_unit: bool


_BARE = Quote([], [], has_unit=False)


def quote_at(typed: TypedInputs, path: InputPath) -> Quote | None:
    """Return what was typed at a place in the inputs, or None if nothing was."""
    name, *steps = path
    value: Any = typed(str(name))
    try:
        for step in steps:
            value = value.iloc[step] if isinstance(step, int) and _is_table(value) else value[step]
    except (LookupError, TypeError):  # it was left out, or is given in some other form
        return None
    if value is None:
        return None
    if isinstance(value, int | float):
        return _BARE
    is_one = isinstance(value, str) or not (isinstance(value, list | tuple) or np.ndim(value))
    cells = [_cell_quote(cell) for cell in ([value] if is_one else value)]
    texts, numbers, has_units = zip(*cells, strict=True)
    return Quote(list(texts), list(numbers), any(has_units))


def _is_table(value: object) -> bool:
    return hasattr(value, "iloc")  # pandas, whose rows go by position only in this way


def _cell_quote(cell: Any) -> tuple[str, float, bool]:
    """Return a cell's text, its number, and whether it has a unit."""
    if units.is_pint_quantity(cell):
        number = float(cell.magnitude)
        return number_text(number, f"{cell.units:~C}".replace("**", "^"), 12), number, True
    if not isinstance(cell, str):
        return number_text(float(cell), digits=12), float(cell), False
    text = " ".join(cell.split())[:_LONGEST_QUOTE]
    try:
        number, unit = units.split(cell)
    except ValueError:  # it takes its file's decimal mark to read it
        return text, math.nan, not text[-1:].isdigit() or " " in text
    if unit == "in" and ("'" in text or "ft" in text):  # feet and inches
        return text, math.nan, True
    return text, number, bool(unit)


def quoting_inputs(program: Program, error: InputError, given: Mapping[str, object]) -> InputError:
    """Return the error of one call, with each fault quoting its case's inputs as given."""
    if not may_have_units(program, given):
        return error

    @cache
    def cells(name: str) -> np.ndarray:
        value = given.get(name)
        if units.is_pint_quantity(value) and np.ndim(value.magnitude):
            return np.fromiter(value.flatten(), object).reshape(value.shape)
        return as_cells(value)

    def typed_in_case(position: tuple[int, ...], name: str) -> object:
        if position and program.quantities[name].kind == "number":
            return element(cells(name), position)
        return given.get(name)

    return InputError(
        reworded(fault, partial(quoting, typed=partial(typed_in_case, fault.position)))
        for fault in error.faults
    )


def may_have_units(program: Program, given: Mapping[str, object]) -> bool:
    """Return False if the numbers among the inputs are plainly bare, as those of a table are."""
    for spec in program.inputs:
        value = given.get(spec.name)
        is_plain_array = type(value) is np.ndarray and value.dtype.kind in "fiu"
        is_plain = is_plain_array or isinstance(value, int | float | None)
        if not is_plain and spec.kind not in ("choice", "text"):
            return True
    return False


def element(array: np.ndarray, index: tuple[int, ...]) -> Any:
    """One element of an array that broadcasts against the one that `index` points into."""
    # Broadcasting lines up the last axes, and repeats an axis of length 1.
    last_axes = index[len(index) - array.ndim :]
    inside = [min(at, size - 1) for at, size in zip(last_axes, array.shape, strict=True)]
    return array[tuple(inside)]
