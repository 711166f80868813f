"""A merged cell holds its value in every cell that it covers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...errors import InputError
from .. import limits
from ..cells import Cell, address, all_blank
from ..grids import Grid, Merge


class Merges:
    """The merged ranges of a grid, cut off below its last row and after its last column."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._by_row: dict[int, list[Merge]] = defaultdict(list)
        if not grid.merges:
            return
        _limit_sizes(grid)
        self._width = max(map(len, grid.rows()), default=0)
        for merge in sorted(grid.merges, key=lambda merge: merge.left):
            for row in range(merge.top, min(merge.bottom + 1, grid.size)):
                self._by_row[row].append(merge)
        self._refuse_overlaps()

    def in_row(self, row: int) -> Sequence[Merge]:
        """Return the ranges that cross a row, from the left."""
        return self._by_row.get(row, ())

    def at(self, row: int, column: int) -> Merge:
        """Return the range that covers a cell. One that is not merged is a range by itself."""
        for merge in self.in_row(row):
            if merge.left <= column <= merge.right:
                return merge
        return Merge(row, column, row, column)

    def filled_grid(self) -> Grid:
        """Return the grid with the value of each range in all its cells."""
        if not self._by_row:
            return self._grid
        return replace(self._grid, rows=self._filled_rows)

    def _filled_rows(self) -> Iterator[Sequence[Cell]]:
        values: dict[Merge, Cell] = {}
        for position, stored in enumerate(self._grid.rows()):
            if position not in self._by_row:
                yield stored
                continue
            cells = [*stored, *[""] * (self._width - len(stored))]
            own_cells = list(cells)
            for merge in self._by_row[position]:
                covered = range(merge.left, min(merge.right + 1, self._width))
                if merge.top == position:
                    values[merge] = cells[merge.left] if covered else ""
                for column in covered:
                    cells[column] = values[merge]
                    own_cells[column] = values[merge] if merge.top == position else ""
            # A row that shows nothing of its own only makes the one above it taller.
            yield () if all_blank(own_cells) else cells

    def _refuse_overlaps(self) -> None:
        for merges in self._by_row.values():
            for first, second in pairwise(merges):
                if second.left <= first.right:
                    raise InputError(
                        f"{self._grid.source}: the merged ranges {_name(first)} and "
                        f"{_name(second)} overlap. Unmerge them."
                    )


def _limit_sizes(grid: Grid) -> None:
    total = 0
    for merge in grid.merges:
        size = (merge.bottom - merge.top + 1) * (merge.right - merge.left + 1)
        if size > limits.MERGED_RANGE_CELLS:
            raise InputError(
                f"{grid.source}: the merged range {_name(merge)} has more than "
                f"{limits.MERGED_RANGE_CELLS:,} cells, the limit. Unmerge it."
            )
        total += size
    limits.enforce(grid.source, total, limits.MERGED_CELLS, "merged cells")


def _name(merge: Merge) -> str:
    return f"{address(merge.top, merge.left)}:{address(merge.bottom, merge.right)}"
