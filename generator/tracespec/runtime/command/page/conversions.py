"""Say under a box how its number was read: `= 1.524 m`. That needs no result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ...files.cells import Cell
from ...inputs.applicability import Place
from ...inputs.scalars import read_text
from ...schema import Input, Program
from ...solve.value_display import units_for_typing, value_text
from ...support.formatting import typeset
from ..describing import as_text


def conversions(program: Program, inputs: Mapping[str, Cell], units: str) -> dict[Place, str]:
    """Return a text for each box of a number, wherever that says more than the box does."""
    texts = {}
    for spec, place, value in _numbers(program, inputs):
        if not isinstance(value, str) and units != "us":
            continue
        typed = as_text(value)
        try:
            number = read_text(spec, typed).number
        except ValueError:  # the box has a fault
            continue
        text = value_text(spec, number, units_for_typing(spec, units))
        if text not in (typed, f"{typed} {spec.unit}"):
            texts[place] = f"= {typeset(text)}"
    return texts


def _numbers(program: Program, inputs: Mapping[str, Cell]) -> Iterator[tuple[Input, Place, Cell]]:
    """Yield each input or field that is one number and was given, with its box and its value."""
    for spec in program.inputs:
        value = inputs.get(spec.name)
        if spec.kind == "number" and value is not None:
            yield spec, Place(spec.name), value
        records = value if spec.kind == "records" and isinstance(value, list) else [value]
        for entry, record in enumerate(records):
            for part in spec.fields:
                if part.kind == "number" and isinstance(record, dict) and part.name in record:
                    yield part, Place(f"{spec.name}.{part.name}", entry), record[part.name]
