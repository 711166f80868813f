"""What a cell of a table, or a value in a file of one case, may hold."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Self, TypeAlias, cast

Cell: TypeAlias = (
    str
    | bool
    | int
    | float
    | datetime.date
    | datetime.time
    | datetime.timedelta
    | list["Cell"]
    | dict[str, "Cell"]
    | tuple[str, ...]
    | None
)
"""Delimited text gives only `str`. A workbook adds numbers, truth values, dates and times. JSON
and TOML add lists and records. A row of results has its notes as a tuple. None is an empty cell."""

FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
"""Matches text that a spreadsheet would run as a formula, with any apostrophes before it.

Such text is written to CSV with one more apostrophe in front, which reading takes off again.
"""


class Percentage(float):
    """A number that a workbook shows as a percentage."""

    def __str__(self) -> str:
        return f"{self * 100:.15g}%"


class Formatted(float):
    """A number whose format scales it or shows text beside it. As a float it is what is stored."""

    shown: float
    """The number that a person sees, but with all its digits."""
    before: str
    after: str
    """The texts on each side of it, without padding."""
    _kept: str | float | None

    def __new__(
        cls,
        stored: float,
        shown: float,
        before: str = "",
        after: str = "",
        kept: str | float | None = None,
    ) -> Self:
        cell = super().__new__(cls, stored)
        cell.shown, cell.before, cell.after, cell._kept = shown, before, after, kept
        return cell

    def __str__(self) -> str:
        return f"{self.before} {self.shown:.15g} {self.after}".strip()

    def kept(self) -> str | float:
        """Return what the results show for it, in a column of the user's own.

        A sum of money stays a number. A quantity with its unit, or a mark such as W007, is text.
        """
        return str(self) if self._kept is None else self._kept


class Unusable(str):
    """A cell that no input may take, such as a formula that was never calculated.

    As a text it is what the results keep in its place. That text is unreadable too, so the row is
    refused again if the results are read back.
    """

    reason: str
    """The rest of a sentence such as "w = '=B2*2 (not calculated)' ", with the way out."""
    _stored: str | float | None

    def __new__(cls, text: str, reason: str, stored: str | float | None = None) -> Self:
        cell = super().__new__(cls, text)
        cell.reason, cell._stored = reason, stored
        return cell

    def kept(self) -> str | float:
        """Return what the results show for it, in a column of the user's own."""
        return str(self) if self._stored is None else self._stored


def address(row: int, column: int) -> str:
    """Return a cell's address as a spreadsheet has it: `B7` for the indices 6 and 1."""
    return f"{column_letters(column)}{row + 1}"


def column_letters(column: int) -> str:
    """Return A for the index 0, Z for 25 and AA for 26."""
    leading, last = divmod(column, 26)
    letter = chr(ord("A") + last)
    return column_letters(leading - 1) + letter if leading else letter


def indices(cell_address: str) -> tuple[int, int]:
    """Return the indices 6 and 1 for `B7`. Raise `ValueError` if it is no address."""
    letters = cell_address.rstrip("0123456789")
    row = int(cell_address[len(letters) :]) - 1
    if row < 0:
        raise ValueError(f"{cell_address} is no address")
    return row, column_index(letters)


@cache
def column_index(letters: str) -> int:
    """Return 0 for the column A, 25 for Z and 26 for AA."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters} is no column")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def is_blank(cell: Cell) -> bool:
    """Return whether a cell holds nothing, or only spaces."""
    return cell is None or (isinstance(cell, str) and not cell.strip())


def all_blank(cells: Iterable[Cell]) -> bool:
    """Return whether every cell is blank."""
    for cell in cells:  # noqa: SIM110 (twice as fast as `all`, and this runs for every row)
        if cell is not None and (type(cell) is not str or cell.strip()):
            return False
    return True


def joined_if_all_text(cells: Sequence[Cell], separator: str) -> str | None:
    """Return the cells as one text, or None if any is not text. It is far faster than a loop."""
    try:
        return separator.join(cast("Sequence[str]", cells))
    except TypeError:
        return None
