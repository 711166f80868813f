"""A list of points as the text of a box: a point to a line, typed or pasted from a spreadsheet.

The text of a `ValueError` from here continues a sentence such as "water_table ".
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InputError
from ...files import syntax
from ...files.cells import Cell
from ...files.values import with_unit
from ...inputs import units
from ...inputs.point_tables import points_of_columns
from ...inputs.wording import quoted
from ...schema import Input
from ..describing import as_text

_STARTS_WITH_LETTER = re.compile(r"\W*[^\W\d]")


def points_text(points: object) -> str:
    """Return a line for each point. Any other value is written whole, for `solve` to refuse."""
    if not isinstance(points, Sequence) or isinstance(points, str):
        return as_text(points)
    if not all(isinstance(point, list | tuple) and len(point) == 2 for point in points):
        return as_text(points)
    rows = [[as_text(coordinate) for coordinate in point] for point in points]
    return "\n".join(("; " if "," in x + y else ", ").join((x, y)) for x, y in rows)


def read_points(spec: Input, text: str) -> Cell:
    """Return the points of a text, with each coordinate as it was typed.

    A first line of words names the columns, and may give their order and their unit.
    """
    if text.lstrip().startswith("["):
        try:
            return syntax.from_cell(text, "the text")
        except InputError as error:
            raise ValueError(f"cannot be read: {error}") from None
    lines = {number: line for number, line in enumerate(text.splitlines(), 1) if line.strip()}
    # Lines with tabs come from a spreadsheet, which uses one decimal mark. Typed lines may not.
    mark = units.decimal_mark(" ".join(line for line in lines.values() if "\t" in line))
    rows = [_coordinates(number, line, mark) for number, line in lines.items()]
    if not all(_STARTS_WITH_LETTER.match(str(cell)) for cell in rows[0]):
        return list(rows)
    headings, *rows = rows
    if not rows:
        raise ValueError("has no numbers. Give each point's x and y on a line.")
    columns = [(heading, [row[axis] for row in rows]) for axis, heading in enumerate(headings)]
    return [list(map(str, point)) for point in points_of_columns(columns, spec.unit)]


def _coordinates(number: int, line: str, mark: str) -> list[Cell]:
    cells = [cell.strip() for cell in _split(line)]
    if len(cells) != 2 or not all(cells):
        raise ValueError(
            f"has {quoted(line.strip())} on line {number}, which is not one point. Give x and y "
            "with a semicolon between them, or a comma and a space. Or paste two columns."
        )
    return [with_unit(cell, "", mark) if "\t" in line else cell for cell in cells]


def _split(line: str) -> list[str]:
    if "\t" in line:
        return line.strip().split("\t")
    line = " ".join(line.split())
    for separator in (";", ", "):
        if separator in line:
            return line.split(separator)
    if " " in line and "," in line:  # `1 200,5` could be parted at either
        return [line]
    return re.split("[ ,]", line)
