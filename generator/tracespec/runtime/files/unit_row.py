"""Find a row of units beside a schedule's headings, and give its units to the headings."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .cells import Cell, all_blank
from .headings import Heading, bare_unit, unit_fault

_NUMBER_START = r"\s*[-+−]?[.,]?[0-9](?!/[^\W\d])"
"""A digit starts a number, except in a unit such as `1/s`."""


def find_unit_row(
    headings: Sequence[Heading], rows: Sequence[Sequence[Cell]], heading_position: int
) -> int | None:
    """Return the index of the row of units, if there is one.

    It is the first row below the headings that is not empty, or else the row just above them.
    """
    for position in range(heading_position + 1, len(rows)):
        if not all_blank(rows[position]):
            if _is_unit_row(headings, rows[position], is_above=False):
                return position
            break
    above = heading_position - 1
    if above >= 0 and _is_unit_row(headings, rows[above], is_above=True):
        return above
    return None


def apply_units(headings: Sequence[Heading], row: Sequence[Cell]) -> list[str]:
    """Give each heading its unit from the row. Return a sentence for each that had another."""
    clashes = []
    for heading, unit in _units_by_heading(headings, row):
        if not heading.unit:
            heading.text += f" ({unit})"
        elif heading.spec and heading.cell_unit and heading.cell_unit != unit:
            clashes.append(
                f"{heading.text!r} has {unit} in the row of units, which is ambiguous. "
                "Keep one unit."
            )
        heading.unit = unit
    return clashes


def _is_unit_row(headings: Sequence[Heading], row: Sequence[Cell], *, is_above: bool) -> bool:
    """Tell a row of units from a case, a title or a remark."""
    for heading, cell in zip(headings, row, strict=False):
        if _takes_unit(heading) and re.match(_NUMBER_START, str(cell)):
            return False

    pairs = _units_by_heading(headings, row)
    if not pairs:  # a line of dashes below the headings counts too, so that it is not a case
        return not is_above and all(re.fullmatch(r"\W*", str(cell)) for cell in row)

    fits = [
        not unit_fault(Heading(heading.text, heading.name, unit, heading.spec))
        for heading, unit in pairs
        if _takes_unit(heading)
    ]
    if is_above and not all(fits):  # titles stand there, and one may hold a word like a unit
        return False
    has_percent = any(heading.spec and unit == "%" for heading, unit in pairs)
    return any(fits) or has_percent


def _units_by_heading(
    headings: Sequence[Heading], row: Sequence[Cell]
) -> list[tuple[Heading, str]]:
    """Pair each heading with its cell of the row, read as a unit. Leave out those with none."""
    pairs = []
    for heading, cell in zip(headings, row, strict=False):
        unit = "" if cell is None else bare_unit(str(cell))
        if unit:
            pairs.append((heading, unit))
    return pairs


def _takes_unit(heading: Heading) -> bool:
    """Return whether a heading is that of an input which has a unit."""
    return heading.spec is not None and heading.spec.unit != ""
