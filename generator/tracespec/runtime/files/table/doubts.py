"""What a sheet leaves open about the unit of a column."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError
from ...inputs.wording import joined_with_and
from ...schema import Input
from ..cells import Cell
from ..headings import Heading
from ..values import input_value
from .input_cells import is_bare_number


class Doubt(NamedTuple):
    """A reason to think that a column's bare numbers are in another unit than they are read in.

    It does no harm if the column has none, but only zeros and values with units of their own.
    """

    column: int
    cause: str
    """The start of a sentence: `cell A1 says 'All sizes in mm'`."""
    field: Input | None = None
    """If the column holds records, the field that is in doubt."""


def measured_parts(spec: Input) -> Iterator[Input]:
    """Yield the input if it is made of numbers in one unit, and each such field of it."""
    for part in (spec, *spec.fields):
        if part.unit or part.kind == "number":
            yield part


def depends_on(doubt: Doubt, spec: Input, cells: Iterable[Cell]) -> bool:
    """Return whether any of a column's cells has a bare number that the doubt concerns."""
    if spec.kind in ("number", "count", "choice"):
        return any(map(is_bare_number, cells))
    for cell in cells:
        try:
            value = input_value(spec, cell)
        except InputError:
            continue  # its row is refused anyway
        if any(map(is_bare_number, _numbers_in(value, doubt.field))):
            return True
    return False


def _numbers_in(value: Cell, field: Input | None) -> Iterator[Cell]:
    """Yield the single values in a list or a record. With `field`, only those of that field."""
    if isinstance(value, list):
        for entry in value:
            yield from _numbers_in(entry, field)
    elif isinstance(value, dict):
        for name, entry in value.items():
            if field is None or name == field.name:
                yield from _numbers_in(entry, None)
    elif field is None:
        yield value


def explain(doubts: Iterable[Doubt], headings: list[Heading]) -> list[str]:
    """Return a sentence for each cause of doubt, with all the inputs that it concerns."""
    readings: dict[str, list[str]] = {}
    for doubt in doubts:
        heading = headings[doubt.column]
        if doubt.field:
            name, unit = f"{doubt.field.name} of {heading.name}", doubt.field.unit
        else:
            own_unit = heading.spec.unit if heading.spec else ""
            name, unit = heading.name, heading.cell_unit or own_unit
        reading = f"{name} in {unit}" if unit else f"{name} as a pure number"
        if reading not in readings.setdefault(doubt.cause, []):
            readings[doubt.cause].append(reading)
    return [
        f"{cause}, which is ambiguous: the table would be read with {joined_with_and(inputs)}. "
        "Give each of those columns its unit in its heading, or reword that text."
        for cause, inputs in readings.items()
    ]
