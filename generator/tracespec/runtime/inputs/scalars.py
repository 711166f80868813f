"""Turn what a caller gives for a number or a choice, or for arrays of them, into numpy.

Each reader adds to `faults` and goes on, so that all faults are found at once. A number that
could not be read is NaN, and such a choice has the code -1.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..errors import Fault, coded_fault
from ..numerics.values import Choice, number_text
from ..schema import Input
from . import units

_PLAIN = {float, int, np.float64}


def suggestion(name: str, names: Iterable[str], likeness: float = 0.6) -> str:
    """A sentence that offers the nearest name, or nothing."""
    import difflib

    folded = {each.casefold(): each for each in names}
    near = difflib.get_close_matches(name[:80].casefold(), folded, n=1, cutoff=likeness)
    return f" Did you mean {folded[near[0]]}?" if near else ""


def quoted(value: Any) -> str:
    """A value as a message shows it, cut short if it is long."""
    import reprlib

    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge integer"
    if hasattr(value, "isoformat"):
        return f"the date or time {value}"
    text = f"{value:~}" if _is_pint(value) else reprlib.repr(value)
    return text if len(text) <= 60 else f"{text[:50]}..."


def read_numbers(spec: Input, value: Any, faults: list[Fault]) -> Any:
    """One number or an array of them, in the input's unit."""
    if type(value) is float and math.isfinite(value):
        return np.float64(value)
    if _is_pint(value) and np.ndim(value.magnitude):
        try:
            value = units.convert(value, spec.unit)
        except ValueError as error:
            faults.append(coded_fault("unreadable", f"{spec.name} {error}", spec.name))
            return np.float64("nan")
    cells = as_cells(value)
    if cells.dtype.kind in "fiu":
        floats = cells.astype(float)
        if np.isfinite(floats).all():
            return floats[()]
    return _read_each(spec, cells, _number, np.nan, faults)


def read_choices(spec: Input, value: Any, faults: list[Fault]) -> Choice:
    """One option or an array of them."""
    if type(value) in (str, int, float) and value in spec.options:
        return Choice(np.intp(spec.options.index(value)), spec.options)
    if _is_pint(value) and np.ndim(value.magnitude):
        value = list(value)
    cells = as_cells(value)
    codes = np.full(cells.shape, -1, dtype=np.int16)
    if cells.dtype.kind in ("U" if isinstance(spec.options[0], str) else "fiu"):
        for code, option in enumerate(spec.options, start=1):
            codes += (cells == option) * np.int16(code)
    if (codes < 0).any():
        codes = _read_each(spec, cells, _option, -1, faults)
    return Choice(codes.astype(np.intp)[()], spec.options)


def _is_pint(value: Any) -> bool:
    return hasattr(type(value), "magnitude") and hasattr(type(value), "units")


def as_cells(value: Any) -> np.ndarray:
    """An array of what was given, without the conversions that would hide a fault."""
    if isinstance(value, np.ndarray) and hasattr(value, "mask"):  # np.ma is slow to import
        return np.where(np.ma.getmaskarray(value), np.array(None), value.data)
    if isinstance(value, list | tuple | range):
        types = set(map(type, value))
        if types == {str} and max(map(len, value)) < 40:  # type: ignore[arg-type]
            return np.array(value)
        if types <= _PLAIN:
            return np.array(value)
        if types <= {list, tuple, np.ndarray}:
            rows = [as_cells(row).astype(object) for row in value]
            if len({row.shape for row in rows}) == 1:
                return np.stack(rows)
        return np.fromiter(value, dtype=object, count=len(value))
    if hasattr(getattr(value, "dtype", None), "units"):  # a pandas column of pint quantities
        return as_cells(list(value))
    carries_unit = hasattr(type(value), "units") or hasattr(type(value), "unit")
    if type(value) in _PLAIN or (hasattr(value, "__array__") and not carries_unit):
        return np.asarray(value)
    return np.fromiter([value], dtype=object, count=1).reshape(())


def _read_each(
    spec: Input,
    cells: np.ndarray,
    read: Callable[[Input, Any], float],
    missing: float,
    faults: list[Fault],
) -> Any:
    seen: dict[str, float] = {}
    found = []
    for place, cell in enumerate(cells.ravel().tolist()):
        try:
            if type(cell) is not str:
                found.append(read(spec, cell))
            else:
                found.append(
                    seen[cell] if cell in seen else seen.setdefault(cell, read(spec, cell))
                )
        except ValueError as error:
            position = tuple(map(int, np.unravel_index(place, cells.shape)))
            shown = number_text(cell, spec.unit, 12) if _is_bare(cell) else quoted(cell)
            faults.append(
                coded_fault("unreadable", f"{spec.name} = {shown} {error}", spec.name, position)
            )
            found.append(missing)
    return np.array(found, dtype=type(missing)).reshape(cells.shape)[()]


def _is_bare(cell: Any) -> bool:
    return type(cell) in _PLAIN and abs(cell) < 1e300


def _number(spec: Input, cell: Any) -> float:
    if isinstance(cell, str):
        return units.parse(cell, spec.unit)
    if _is_pint(cell):
        cell = units.convert(cell, spec.unit)
    real = isinstance(cell, numbers.Real) or type(cell).__name__ == "Decimal"
    if not real or isinstance(cell, bool):
        example = f"a number in {spec.unit}, or text with a unit" if spec.unit else "a number"
        raise ValueError(f"is not a number. Give {example}.")
    try:
        if math.isfinite(cell):
            return float(cell)
    except OverflowError:
        pass
    raise ValueError("is not a finite number.")


def _folded(text: str) -> str:
    return "-".join(text.casefold().replace("_", " ").replace("-", " ").split())


def _option(spec: Input, cell: Any) -> int:
    names = {**{o: o for o in spec.options if isinstance(o, str)}, **spec.aliases}
    if isinstance(cell, str):
        exact = [option for name, option in names.items() if name == cell.strip()]
        alike = {option for name, option in names.items() if _folded(name) == _folded(cell)}
        if exact or (len(alike) == 1 and not cell.lstrip().startswith("-")):
            return spec.options.index([*exact, *alike][0])
        for name, reason in spec.refused.items():
            if _folded(name) == _folded(cell):
                raise ValueError(reason)
    if not isinstance(spec.options[0], str):
        given = _number(spec, cell)
        for size, option in _sizes(spec, cell, given):
            if math.isclose(size, given, rel_tol=1e-7):
                return spec.options.index(option)
    listed = ", ".join(o if isinstance(o, str) else f"{o:g}" for o in spec.options)
    near = suggestion(cell, names) if isinstance(cell, str) and not spec.unit else ""
    article = "an" if spec.description[0] in "aeiou" else "a"
    raise ValueError(f"is not {article} {spec.description}. Use one of {listed}.{near}")


def _sizes(spec: Input, cell: Any, given: float) -> Iterable[tuple[Any, str | float]]:
    """Each option by its size. An alias such as `1/4 in` also matches `0.25 in`, but not the
    same length in another unit: it is a name, not a size to convert."""
    yield from ((option, option) for option in spec.options)
    typed = units.split(cell)[0] if isinstance(cell, str) else getattr(cell, "magnitude", given)
    for alias, option in spec.aliases.items() if typed != given else ():
        if alias[0].isdigit() and math.isclose(units.split(alias)[0], typed):
            yield units.parse(alias, spec.unit), option
