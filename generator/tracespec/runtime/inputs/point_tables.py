"""Read a table of two named columns as a list of points.

The text of a `ValueError` from here continues a sentence such as "top = a table ".
"""

from __future__ import annotations

import numbers
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import units

_AXIS_OF_WORD = {
    **dict.fromkeys(("x", "station", "sta", "chainage", "distance", "dist", "offset"), 0),
    **dict.fromkeys(("y", "z", "elevation", "elev", "el", "level", "rl", "height"), 1),
}
"""The usual names of the columns of a section."""


class _Column(NamedTuple):
    axis: int | None
    """0 for x and 1 for y, if its name says which."""
    cells: list[object]


def is_table(value: object) -> bool:
    """Whether a value is a pandas table. It does not load pandas."""
    return hasattr(value, "to_dict") and hasattr(value, "columns")


def points_of_table(table: Any, unit: str) -> list[list[object]]:
    """The rows of a pandas table, as `points_of_columns` gives them."""
    return points_of_columns([(label, list(table[label])) for label in table.columns], unit)


def points_of_columns(
    columns: Sequence[tuple[object, Sequence[object]]], unit: str
) -> list[list[object]]:
    """The rows as `[x, y]`, with the unit that a column's name gives to its numbers.

    The names settle which column is x. If they do not say, it is the first.
    """
    labels = [label for label, _ in columns]
    listed = ", ".join(map(str, labels[:5]))
    if len(labels) != 2 or labels[0] == labels[1]:
        raise ValueError(f"has the columns {listed}. Give it just two, x and y.")
    first, second = (_column(label, list(cells), unit) for label, cells in columns)
    if first.axis is not None and first.axis == second.axis:
        raise ValueError(f"has the columns {listed}, and either may be x. Name them x and y.")
    if first.axis == 1 or second.axis == 0:
        first, second = second, first
    return [[x, y] for x, y in zip(first.cells, second.cells, strict=True)]


def _column(label: object, cells: list[object], unit: str) -> _Column:
    name = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    words = re.findall(r"[^\W\d_]+", name)
    axes = {_AXIS_OF_WORD[word] for word in map(str.casefold, words) if word in _AXIS_OF_WORD}
    typed_unit = _unit_in(name, words)
    if typed_unit:
        try:
            units.rescale(1.0, typed_unit, unit)
        except ValueError as error:
            raise ValueError(f"has a column {name!r}, which {error}") from None
        cells = [_with_unit(cell, typed_unit) for cell in cells]
    return _Column(axes.pop() if len(axes) == 1 else None, cells)


def _unit_in(name: str, words: list[str]) -> str:
    """What stands in brackets, as in `x (ft)`, or a word that is a unit, as in `x_ft`."""
    in_brackets = re.search(r"[(\[](.+)[)\]]", name)
    if in_brackets:
        return in_brackets[1].strip()
    unit_words = [word for word in words[1:] if units.is_engineering_unit(word)]
    return unit_words[-1] if unit_words else ""


def _with_unit(cell: Any, unit: str) -> object:
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool):
        return f"{float(cell)!r} {unit}"
    if isinstance(cell, str) and not units.split(cell)[1]:
        return f"{cell} {unit}"
    return cell
