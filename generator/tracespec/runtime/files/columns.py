"""Turn the cells of one input's column into what `solve` takes."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..inputs import units
from ..inputs.cases import PER_CASE, missing
from ..inputs.scalars import quoted
from ..schema import Input
from .cells import Percentage, is_blank
from .values import input_value


class Cells:
    """One input in a chunk of rows."""

    def __init__(self, spec: Input, typed: Sequence[Any], unit: str, mark: str) -> None:
        self.spec, self.typed, self.mark = spec, typed, mark
        self.unit = "" if unit == spec.unit else unit
        self.faults: dict[int, str] = {}
        """Why a cell could not be read, by its index."""
        self._ambiguous: set[int] = set()
        """The cells in which a comma or a point may mark decimals or thousands."""
        self.values: Any = self._all_numbers()
        """An array if every case of a call can have its own, else a list."""
        if self.values is not None:
            return
        seen: dict[str, Any] = {}
        values = []
        for index, cell in enumerate(typed):
            try:
                if type(cell) is str and cell not in seen:
                    seen[cell] = self._one(cell)
                values.append(seen[cell] if type(cell) is str else self._one(cell))
            except ValueError as error:
                if isinstance(error, units.AmbiguousNumberError):
                    self._ambiguous.add(index)
                named = isinstance(error, InputError)
                self.faults[index] = (
                    f"{error}" if named else f"{spec.name} = {quoted(cell)} {error}"
                )
                values.append(np.nan if spec.kind == "number" else None)
        if spec.kind in PER_CASE and (spec.required or spec.default is not None):
            short = set(map(type, values)) == {str} and max(map(len, values)) < 40
            kind = float if spec.kind == "number" else str if short else object
            self.values = np.array(values, dtype=kind)
        else:
            self.values = values

    def _all_numbers(self) -> np.ndarray | None:
        """The usual column, read at once. None if any cell needs a closer look."""
        spec, cells = self.spec, self.typed
        sizes = spec.kind == "choice" and not isinstance(spec.options[0], str) and not self.unit
        if spec.kind != "number" and not sizes:
            return None
        try:
            text = "".join(cells)
        except TypeError:
            if not set(map(type, cells)) <= {int, float}:
                return None
        else:
            if "_" in text or not text.isascii() or (self.mark in (",", "?") and "." in text):
                return None
            if self.mark == ",":
                cells = [cell.replace(",", ".") for cell in cells]
        try:
            numbers = np.fromiter(map(float, cells), float, len(self.typed))
        except (ValueError, OverflowError):
            return None
        numbers = units.rescale(numbers, self.unit or spec.unit, spec.unit)
        return numbers if np.isfinite(numbers).all() else None

    def _one(self, cell: Any) -> Any:
        spec = self.spec
        if is_blank(cell):
            if spec.required:
                raise InputError(missing(spec))
            return spec.default if spec.kind in PER_CASE else None
        if spec.kind != "number" or isinstance(cell, list):
            return input_value(spec, cell, self.unit, self.mark)
        if type(cell) not in (str, int, float, Percentage):
            raise ValueError("is not a number.")
        mark = self.mark if type(cell) is str else "."
        return units.parse(str(cell), spec.unit, mark=mark, bare=self.unit or None)

    def has_unit(self, index: int) -> bool:
        """Whether the heading or the cell says what the number is in."""
        return bool(self.unit) or not str(self.typed[index]).strip()[-1:].isdigit()

    def as_given(self, index: int) -> Any:
        """A cell as it was typed, with its heading's unit."""
        cell = self.typed[index]
        if not self.unit or is_blank(cell) or isinstance(cell, list | dict):
            return cell
        with contextlib.suppress(ValueError):
            if units.split(str(cell), ".")[1]:
                return cell
        return f"{str(cell).strip()} {self.unit}"

    def to_keep(self, index: int) -> Any:
        """A cell of a row with no answer, such that it means the same in a file of results."""
        if index in self.faults:
            doubt = self.spec.kind == "number" and index in self._ambiguous
            return f"{self.as_given(index)} {units.DOUBT}" if doubt else self.as_given(index)
        value = self.values[index]
        return value.item() if isinstance(value, np.generic) else value
