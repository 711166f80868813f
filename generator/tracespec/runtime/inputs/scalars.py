"""Turn what a caller gives for a number or a choice, or for arrays of them, into numpy.

Each reader adds to `faults` and goes on, so that all faults are found at once. A number that
could not be read is NaN, and such a choice has the code `NO_OPTION`.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ..errors import Fault, coded_fault
from ..numerics.arrays import FloatArray
from ..numerics.values import Choice
from ..schema import Input
from ..support.formatting import number_text
from . import units
from .wording import quoted, suggestion

NO_OPTION = -1
"""The code of a choice that could not be read."""

_PLAIN_NUMBERS = {float, int, np.float64}
_NUMERIC_KINDS = "fiu"
"""numpy's letters for arrays of floats and of integers."""
_TEXT_KIND = "U"
_LONG_TEXT = 40
"""An array of text gives each cell the room of the longest, so long texts stay Python's own."""
_HUGE = 1e300
"""A number below this is finite and, if it is an integer, can be written as a float."""
_SAME_SIZE = 1e-7
"""The relative difference within which a number is taken for one of a choice's options."""


def read_numbers(spec: Input, value: object, faults: list[Fault]) -> np.float64 | FloatArray:
    """One number or an array of them, in the input's unit."""
    if type(value) is float and math.isfinite(value):
        return np.float64(value)
    if units.is_pint_quantity(value) and np.ndim(value.magnitude):
        try:
            value = units.convert(value, spec.unit)
        except ValueError as error:
            faults.append(coded_fault("unreadable", f"{spec.name} {error}", spec.name))
            return np.float64("nan")
    cells = as_cells(value)
    if cells.dtype.kind in _NUMERIC_KINDS:
        floats = cells.astype(float)
        if np.isfinite(floats).all():
            return floats[()]  # `[()]` makes a number of an array with no axes, and keeps others
    return _read_each(spec, cells, _read_number, np.nan, faults)[()]


def read_choices(spec: Input, value: object, faults: list[Fault]) -> Choice:
    """One option or an array of them."""
    if type(value) in (str, int, float) and value in spec.options:
        return Choice(np.intp(spec.options.index(value)), spec.options)
    if units.is_pint_quantity(value) and np.ndim(value.magnitude):
        value = list(value)
    cells = as_cells(value)
    codes = _codes_of_exact_options(spec, cells)
    if (codes == NO_OPTION).any():
        codes = _read_each(spec, cells, _read_option, NO_OPTION, faults)
    return Choice(codes.astype(np.intp)[()], spec.options)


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
    if type(value) in _PLAIN_NUMBERS or (hasattr(value, "__array__") and not carries_unit):
        return np.asarray(value)
    return np.fromiter([value], dtype=object, count=1).reshape(())


def _sequence_as_cells(entries: Sequence[Any]) -> np.ndarray:
    types = set(map(type, entries))
    if types == {str} and max(map(len, entries)) < _LONG_TEXT:
        return np.array(entries)
    if types <= _PLAIN_NUMBERS:
        return np.array(entries)
    if types <= {list, tuple, np.ndarray}:
        rows = [as_cells(row).astype(object) for row in entries]
        if len({row.shape for row in rows}) == 1:
            return np.stack(rows)
    return np.fromiter(entries, dtype=object, count=len(entries))


def _codes_of_exact_options(spec: Input, cells: np.ndarray) -> np.ndarray:
    """The code of each cell that is an option just as it stands, and `NO_OPTION` for the others."""
    codes = np.full(cells.shape, NO_OPTION, dtype=np.int16)
    comparable = _TEXT_KIND if isinstance(spec.options[0], str) else _NUMERIC_KINDS
    if cells.dtype.kind in comparable:
        for code, option in enumerate(spec.options):
            # This is `codes[cells == option] = code`, but many times faster if options are mixed.
            codes += (cells == option) * np.int16(code - NO_OPTION)
    return codes


def _read_each(
    spec: Input,
    cells: np.ndarray,
    read: Callable[[Input, object], float],
    if_unreadable: float,
    faults: list[Fault],
) -> np.ndarray:
    """Read the cells one by one, into an array of the type of `if_unreadable`."""
    by_text: dict[str, float] = {}  # a long column repeats its texts
    values = []
    for place, cell in enumerate(cells.ravel().tolist()):
        try:
            if type(cell) is not str:
                values.append(read(spec, cell))
                continue
            if cell not in by_text:
                by_text[cell] = read(spec, cell)
            values.append(by_text[cell])
        except ValueError as error:
            position = tuple(map(int, np.unravel_index(place, cells.shape)))
            text = f"{spec.name} = {_cell_text(cell, spec.unit)} {error}"
            faults.append(coded_fault("unreadable", text, spec.name, position))
            values.append(if_unreadable)
    return np.array(values, dtype=type(if_unreadable)).reshape(cells.shape)


def _cell_text(cell: Any, unit: str) -> str:
    """A cell as a message shows it. A bare number of ordinary size gets the input's unit."""
    if type(cell) in _PLAIN_NUMBERS and abs(cell) < _HUGE:
        return number_text(cell, unit, digits=12)
    return quoted(cell)


def _read_number(spec: Input, cell: Any) -> float:
    """One cell as a finite number in the input's unit, or `ValueError`."""
    if isinstance(cell, str):
        return units.parse(cell, spec.unit)
    if units.is_pint_quantity(cell):
        cell = units.convert(cell, spec.unit)
    is_real = isinstance(cell, numbers.Real) or type(cell).__name__ == "Decimal"
    if not is_real or isinstance(cell, bool):
        example = f"a number in {spec.unit}, or text with a unit" if spec.unit else "a number"
        raise ValueError(f"is not a number. Give {example}.")
    try:
        if math.isfinite(cell):
            return float(cell)
    except OverflowError:  # an integer that no float can hold
        pass
    raise ValueError("is not a finite number.")


def _read_option(spec: Input, cell: object) -> int:
    """The code of the option that one cell stands for, or `ValueError`."""
    by_name: dict[str, str | float] = {name: name for name in spec.options if isinstance(name, str)}
    by_name |= spec.aliases
    if isinstance(cell, str):
        option = _option_named(cell, by_name)
        if option is not None:
            return spec.options.index(option)
        for name, reason in spec.refused.items():
            if _folded(name) == _folded(cell):
                raise ValueError(reason)
    if not isinstance(spec.options[0], str):
        number = _read_number(spec, cell)
        for size, option in _options_by_size(spec, cell, number):
            if math.isclose(size, number, rel_tol=_SAME_SIZE):
                return spec.options.index(option)

    names = [option if isinstance(option, str) else f"{option:g}" for option in spec.options]
    article = "an" if spec.description[0] in "aeiou" else "a"
    text = f"is not {article} {spec.description}. Use one of {', '.join(names)}."
    if isinstance(cell, str) and not spec.unit:
        text += suggestion(cell, by_name)
    raise ValueError(text)


def _option_named(text: str, by_name: dict[str, str | float]) -> str | float | None:
    """The option with this name, or else the only one whose name differs just in its spelling."""
    if text.strip() in by_name:
        return by_name[text.strip()]
    if text.lstrip().startswith("-"):  # folding would drop a minus sign
        return None
    alike = {option for name, option in by_name.items() if _folded(name) == _folded(text)}
    return alike.pop() if len(alike) == 1 else None


def _folded(text: str) -> str:
    """A name in lower case, with one hyphen wherever it has spaces, hyphens or underscores."""
    return "-".join(text.casefold().replace("_", " ").replace("-", " ").split())


def _options_by_size(
    spec: Input, cell: object, number: float
) -> Iterator[tuple[float, str | float]]:
    """The sizes, in the input's unit, that a cell may have, each with the option that it means.

    `number` is the cell's value in that unit. Each option is such a size. So is an alias such as
    `1/4 in`, but only if the cell has the same number, as `0.25 in` does. `6.35 mm` does not
    match it, since an alias is a name, and not a size to convert.
    """
    for option in spec.options:
        yield float(option), option
    if isinstance(cell, str):
        typed_number, _ = units.split(cell)
    else:
        typed_number = getattr(cell, "magnitude", number)
    if typed_number == number:  # so it is in the input's own unit
        return
    for alias, option in spec.aliases.items():
        if alias[0].isdigit() and math.isclose(units.split(alias)[0], typed_number):
            yield units.parse(alias, spec.unit), option
