"""The results of a schedule, by column for the writers and by row for a report."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np

from ..numerics.arrays import FloatArray
from ..schema import Program
from ..solve.result import Result
from .cells import Cell, Formatted, Unusable

_LARGEST_EXACT_INTEGER = 1e15


class ResultColumn(NamedTuple):
    """One column of a table of results."""

    heading: str
    cells: FloatArray | Sequence[Cell]
    """An empty cell is NaN in an array, and None in a list."""
    unit: str = ""
    is_users: bool = False
    """Whether it is a column of the user's own, such as a mark, that the model does not read."""

    @property
    def heading_with_unit(self) -> str:
        return with_unit_in_brackets(self.heading, self.unit)

    def as_list(self) -> Sequence[Cell]:
        """Return the cells in Python's own types."""
        if isinstance(self.cells, np.ndarray):
            return self.cells.tolist()
        return self.cells


class LabelRow(NamedTuple):
    """A row of a table of results that is no case, such as `Ground floor`."""

    position: int
    """How many of the rows that are written with it stand before it."""
    cells: Sequence[Cell]
    """One for each column."""
    text: str
    """All that it holds, for where there are no columns."""


class RowPlace(NamedTuple):
    """Where a row is in its file. As text it is `row 14`, or `entry 3` in a JSON list."""

    noun: Literal["row", "entry"]
    number: int

    def __str__(self) -> str:
        return f"{self.noun} {self.number}"


class SolvedRow(NamedTuple):
    """One row of a schedule, with its answer."""

    location: RowPlace
    user_cells: dict[str, Cell]
    """The cells in the user's own columns, by heading."""
    typed_inputs: dict[str, Cell]
    """The inputs as they were typed, each with the unit of its heading."""
    record: dict[str, Any]
    """The row as JSON shows it. Its keys, and the types of their values, depend on the model."""
    has_bad_input: bool
    solve: Callable[[], Result]
    """Solves this row again by itself, for a report that shows it in full."""
    absent: frozenset[str] = frozenset()
    """The names of the quantities that do not apply to it."""
    labels_before: Sequence[str] = ()
    labels_after: Sequence[str] = ()
    """The texts of the labels next to it. One between two cases belongs to only one of them."""
    us_answer: Mapping[str, float] = MappingProxyType({})
    """For the input that was found, a value that passes too and is round in US units."""

    @property
    def place(self) -> str:
        """Its location as text, such as `row 14`."""
        return str(self.location)


def with_unit_in_brackets(name: str, unit: str) -> str:
    """Return a heading or a key such as `a (m)`, or the name alone if there is no unit."""
    return f"{name} ({unit})" if unit else name


def as_kept(cells: Sequence[Cell]) -> list[Cell]:
    """Return cells of the user's own as the results show them.

    A whole float becomes an integer, since a workbook holds the mark 12 as 12.0.
    """
    kept = list(cells)
    for index, cell in enumerate(cells):
        if type(cell) is Formatted or type(cell) is Unusable:
            cell = kept[index] = cell.kept()
        if type(cell) is float and cell.is_integer() and abs(cell) < _LARGEST_EXACT_INTEGER:
            kept[index] = int(cell)
    return kept


def result_names(program: Program) -> list[str]:
    """Return the headings of the columns that follow the inputs, the most important first."""
    quantities = (*program.outputs, *program.known)
    names = [quantity.name for quantity in quantities if not quantity.along]
    if program.verdict:
        return ["verdict", "error", *names, "message", "notes"]
    return ["error", *names, "notes"]
