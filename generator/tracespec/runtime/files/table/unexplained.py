"""Refuse text between the headings and the cases that is no name, group's heading or unit."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping

from ...schema import Input
from ..headings import HeadingMatcher, bare_unit
from ..vocabulary import shared_words, words_of
from .block import Block, HeadingCell
from .input_cells import input_cells

_EMPTY_WORDS = {"value", "input", "unit", "number", "no", "nr", "type", "factor", "ratio", "name"}
"""They may stand under any heading, and say nothing of its numbers."""


def unexplained_texts(
    matcher: HeadingMatcher,
    block: Block,
    inputs: Mapping[int, Input],
    rows_of_units: Collection[int],
    cells_with_units: Collection[HeadingCell],
) -> Iterator[str]:
    """Yield a sentence for each such cell below the main row. `inputs` are by their columns."""
    settled = set(cells_with_units)
    for row in block.rows:
        has_units = row in rows_of_units
        if row <= block.main_row or (not has_units and _is_row_of_names(block, inputs, row)):
            continue
        for column, spec in inputs.items():
            cell = block.cell(row, column)
            if cell is None or cell in settled or cell.row <= block.main_row:
                continue
            settled.add(cell)
            is_dash = not re.search(r"\w", bare_unit(cell.text))
            is_remark = has_units and not takes_a_unit(spec)  # such as a list of the options
            covered = [inputs[other] for other in cell.columns if other in inputs]
            is_name = any(describes(matcher, other, cell.text) for other in covered)
            if not (is_dash or is_remark or is_name):
                yield (
                    f"{cell.place} has {cell.text!r} between the headings and the cases. It is no "
                    f"name, unit or value of {spec.name}. Correct it or remove it."
                )


def describes(matcher: HeadingMatcher, spec: Input, text: str) -> bool:
    """Return whether a text names the input, has a word of its description, or says nothing."""
    words = words_of(text)
    says_nothing = bool(words) and words <= _EMPTY_WORDS
    return matcher.input_named(text) is spec or bool(shared_words(text, spec)) or says_nothing


def takes_a_unit(spec: Input) -> bool:
    """Return False for a text or a choice of words, over which anything is only a remark."""
    return bool(spec.unit) or spec.kind not in ("choice", "text")


def _is_row_of_names(block: Block, inputs: Mapping[int, Input], row: int) -> bool:
    """Return whether most inputs have words in this row, and words of their own."""
    cells = {block.cell(row, column) for column in inputs}
    texts = [cell.text.casefold() for cell in cells if cell]
    names = [text for text in texts if re.search(r"[^\W\d]{4}", text)]
    is_full = len(input_cells(inputs, block.top_rows[row])) > len(inputs) / 2
    return is_full and len(set(texts)) == len(texts) > 1 and len(names) >= len(texts) / 2
