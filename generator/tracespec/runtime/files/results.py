"""The results of a schedule, by column for the writers and by row for a report."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ..numerics.arrays import FloatArray
from ..schema import Program
from ..solve.result import Result
from .cells import Cell


class ResultColumn(NamedTuple):
    """One column of a table of results."""

    heading: str
    cells: FloatArray | Sequence[Cell]
    """An empty cell is NaN in an array, and None in a list."""
    unit: str = ""
    is_users: bool = False
    """Whether it is a column of the user's own, such as a mark, that the model does not read."""

    def as_list(self) -> Sequence[Cell]:
        """Return the cells in Python's own types."""
        if isinstance(self.cells, np.ndarray):
            return self.cells.tolist()
        return self.cells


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

    @property
    def place(self) -> str:
        """Its location as text, such as `row 14`."""
        return str(self.location)


def result_names(program: Program) -> list[str]:
    """Return the headings of the columns that follow the inputs, the most important first."""
    quantities = (*program.outputs, *program.known)
    names = [quantity.name for quantity in quantities if not quantity.along]
    if program.verdict:
        return ["verdict", "error", *names, "message", "notes"]
    return ["error", *names, "notes"]
