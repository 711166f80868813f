"""Tell a label, such as `Ground floor`, from a case."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from ...inputs import units
from ...schema import Input
from ..cells import Cell, is_blank
from ..grids import Merge
from .input_cells import is_bare_unit, is_value

_KEY_OF_A_TITLE_BLOCK = (
    r"(?i)\s*(project|job|client|site|title|subject|date|rev(ision)?|sheet|drawing|by|engineer"
    r"|(drawn|checked|prepared|approved|designed|calcs?)( by)?|notes?|legend|key"
    r"|projekt|bauvorhaben|bearbeiter|datum)( (no|nr|number|name|title|ref))?\.?\s*"
)
TOTAL = re.compile(r"(?i)\s*((sub|grand)[- ]?)?(totals?|sum|summe|count|average|mean)\b")
_AS_ANOTHER_CASE = r"(?i)\s*(as|same as|ditto|do\.?|wie)( |$)"


def is_key(text: str) -> bool:
    """Return whether a text, such as `Project` or `Height:`, announces the cell after it."""
    return (
        text.rstrip().endswith((":", "=")) or re.fullmatch(_KEY_OF_A_TITLE_BLOCK, text) is not None
    )


def is_total_or_footer(
    inputs: Mapping[int, Input], row: Sequence[Cell], supplied: Collection[str]
) -> bool:
    """Return whether a row starts with `Total`, or is no case and starts like `Checked by`.

    It is no case if it lacks a required input that is not `supplied` from elsewhere.
    """
    column, first = next((i, cell) for i, cell in enumerate(row) if not is_blank(cell))
    if type(first) is not str:
        return False
    if TOTAL.fullmatch(first.rstrip(": ")):
        return True
    if column in inputs or not (TOTAL.match(first) or is_key(first)):
        return False
    needed = {i: spec for i, spec in inputs.items() if spec.required and spec.name not in supplied}
    return any(i >= len(row) or not is_value(spec, row[i]) for i, spec in needed.items())


def holds_only_a_label(
    inputs: Mapping[int, Input],
    row: Sequence[Cell],
    position: int,
    merges: Sequence[Merge],
    left: int,
) -> bool:
    """Return whether all that stands under the inputs is one text which speaks of no column.

    That is a text merged across the table or, as a CSV file has it, one that stands alone in the
    table's first column, `left`. `inputs` has each input by its column.
    """
    filled = [column for column in inputs if column < len(row) and not is_blank(row[column])]
    if not filled or len(inputs) < 2:
        return False
    first = min(filled)
    text = row[first]
    if type(text) is not str or any(is_bare_unit(inputs[column], text) for column in filled):
        return False
    if re.match(_AS_ANOTHER_CASE, text) and first > left:  # it has a mark, and must be answered
        return False

    for merge in merges:
        if merge.top == position and merge.left <= first < merge.right:
            covers_all_filled = max(filled) <= merge.right
            is_across = merge.left <= left or len(filled) == len(inputs)
            return covers_all_filled and is_across and not _is_quantity(inputs[first], text)

    is_alone = first == left and sum(not is_blank(cell) for cell in row) == 1
    lacks_an_input = any(spec.required for column, spec in inputs.items() if column != first)
    is_no_slip = inputs[first].kind == "number" and text.lstrip()[0].isalpha()
    return is_alone and (lacks_an_input or is_no_slip) and not _is_quantity(inputs[first], text)


def _is_quantity(spec: Input, text: str) -> bool:
    """Return whether a text is a value, and not words after a number, as in `2 storeys`."""
    if not is_value(spec, text):
        return False
    try:
        _, unit = units.split(text, ".")
    except ValueError:
        return not text.lstrip()[0].isdigit() or not any(map(str.isalpha, text))
    return not unit or units.is_engineering_unit(unit)
