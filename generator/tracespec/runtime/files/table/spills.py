"""A unit beside empty cells of the block may be meant for their columns too.

That is how a merged cell looks in a CSV file, and how a text looks that overflows its cell.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ...inputs import units
from ..headings import Heading, bare_unit, is_same_unit
from ..mentions import units_in
from ..vocabulary import words_for, words_of
from .block import Block, HeadingCell
from .doubts import Doubt


def spill_over_blanks(
    block: Block, headings: Sequence[Heading], naming_cells: Collection[HeadingCell]
) -> list[Doubt]:
    """Give the unit of `Stand-off (ft)` to each stand-off beside it, and doubt other inputs there.

    A cell that names an input, which is one of `naming_cells`, speaks for its own column alone.
    """
    doubts: list[Doubt] = []
    for column in range(block.width):
        for cell in block.cells_over(column):
            is_users_heading = cell.row == block.main_row and not headings[column].spec
            if len(cell.columns) == 1 and cell not in naming_cells and not is_users_heading:
                doubts += _spill(block, headings, cell)
    return doubts


def _spill(block: Block, headings: Sequence[Heading], cell: HeadingCell) -> Iterator[Doubt]:
    stated = [mention.unit for mention in units_in(cell.text)]
    label = words_of(cell.text) - words_of(" ".join(stated))
    if not stated:  # it may be a rare unit, by itself
        stated, label = [headings[cell.area.left].cell_unit], set()
        if not stated[0] or bare_unit(cell.text) != stated[0]:
            return
    own_unit = headings[cell.area.left].cell_unit

    for column in _blank_columns_beside(block, cell, both_sides=bool(label)):
        heading = headings[column]
        spec = heading.spec
        if spec and spec.kind in ("choice", "text"):
            continue  # read in another unit, a nominal size is refused
        fitting = [unit for unit in stated if spec and spec.unit and units.fits(unit, spec.unit)]
        if not fitting and (not label or column < cell.area.left):
            return  # a merged unit would not reach over this column, nor a centred heading
        if not spec or not fitting or heading.unit:
            continue
        if label and label <= words_for(spec) and fitting == [own_unit]:
            heading.unit = own_unit
        elif not all(is_same_unit(unit, "", spec) for unit in fitting):
            yield Doubt(column, f"{cell.place} has {cell.text!r} and empty cells beside it")


def _blank_columns_beside(block: Block, cell: HeadingCell, both_sides: bool) -> Iterator[int]:
    """Yield the columns of the blank cells after this one. Words may be centred by hand."""
    sides = [range(cell.area.right + 1, block.width)]
    if both_sides:
        sides.append(range(cell.area.left - 1, -1, -1))
    for side in sides:
        for column in side:
            if block.cell(cell.row, column):
                break
            yield column
