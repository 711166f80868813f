"""A sheet while it is being read, and the choice of the sheets to read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ...errors import InputError
from .. import limits
from ..cells import Cell, Unusable, address
from ..grids import Annotation, Grid, Merge, source_text
from .number_formats import is_layout_only, number_format, with_rival_format

CONDITIONAL = "conditional formatting"
"""The source of a rival format, as a message names it."""


@dataclass
class Sheet:
    """What a format's reader gathers. All indices are from 0."""

    file: str
    name: str
    rows: list[list[Cell]] = field(default_factory=list)
    """An empty cell is ""."""
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)
    codes: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, the format codes that may change a cell's meaning."""
    rival_codes: dict[tuple[Merge, str], str] = field(default_factory=dict)
    """For a range and a code in which it may be shown instead, where that code comes from."""

    def enforce_size(self, height: int, width: int) -> None:
        source = source_text(self.file, self.name)
        limits.enforce(
            source, height * width, limits.SHEET_CELLS, "cells from A1 to its last value"
        )

    def grow(self, height: int, width: int) -> None:
        """Make the rows a rectangle of at least this size."""
        height = max(height, len(self.rows))
        width = max(width, max(map(len, self.rows), default=0))
        self.enforce_size(height, width)
        self.rows.extend([] for _ in range(height - len(self.rows)))
        for row in self.rows:
            if len(row) < width:
                row.extend([""] * (width - len(row)))

    def places_in(self, area: Merge) -> Iterator[tuple[int, int]]:
        """Yield the indices of those cells of a range that `rows` holds."""
        for row in range(area.top, min(area.bottom + 1, len(self.rows))):
            for column in range(area.left, min(area.right + 1, len(self.rows[row]))):
                yield row, column

    def add_comment(self, row: int, column: int, text: str) -> None:
        if text.strip():
            place = f"the comment on cell {address(row, column)}"
            self.annotations.append(Annotation(place, text.strip(), column))

    def add_text_box(self, text: str) -> None:
        if text.strip():
            self.annotations.append(Annotation("a text box", text.strip()))

    def to_grid(self) -> Grid:
        """Apply the formats to the stored values, and return the sheet as a person sees it."""
        rows = self.rows
        unclear = dict(self._unclear_cells())
        for (row, column), code in self.codes.items():
            rows[row][column] = number_format(code).apply(rows[row][column], row, column)
        for (row, column), cell in unclear.items():
            rows[row][column] = cell

        # A format may add text, and that is written to the results too.
        is_ascii = all(code.isascii() for code in set(self.codes.values())) and all(
            cell.isascii() for row in rows for cell in row if isinstance(cell, str)
        )
        return Grid(
            self.file,
            lambda: iter(rows),
            len(rows),
            is_ascii=is_ascii,
            sheet=self.name,
            merges=sorted(self.merges),
            hidden_rows=_joined(self.hidden_rows),
            hidden_columns=_joined(self.hidden_columns),
            annotations=self.annotations,
        )

    def _unclear_cells(self) -> Iterator[tuple[tuple[int, int], Unusable]]:
        """Yield the cells to which a rival format would give another meaning than their own."""
        for (area, rival_code), origin in self.rival_codes.items():
            is_plain = is_layout_only(rival_code)
            for place in self.places_in(area):
                code = self.codes.get(place)
                if code is None and is_plain:
                    continue
                stored = self.rows[place[0]][place[1]]
                own = number_format(code).apply(stored, *place) if code else stored
                cell = with_rival_format(own, stored, rival_code, *place, origin)
                if isinstance(cell, Unusable):
                    yield place, cell


def _joined(ranges: list[range]) -> list[range]:
    """Return the ranges in order, with those that touch as one."""
    joined: list[range] = []
    for lines in sorted(ranges, key=lambda lines: lines.start):
        if joined and lines.start <= joined[-1].stop:
            joined[-1] = range(joined[-1].start, max(joined[-1].stop, lines.stop))
        else:
            joined.append(lines)
    return joined


def is_wanted(name: str, is_visible: bool, wanted_name: str | None) -> bool:
    """Return whether to read a sheet: the one that was named or, with no name, any visible one."""
    return is_visible if wanted_name is None else name == wanted_name


def choose_sheets(visibility: Mapping[str, bool], wanted_name: str | None, file: str) -> list[str]:
    """Return the names of the sheets to read, given whether each is visible. There must be one."""
    if not visibility:
        raise InputError(f"{file} has no sheet of cells. Give a workbook that holds the table.")
    chosen = [name for name in visibility if is_wanted(name, visibility[name], wanted_name)]
    if not chosen:
        names = ", ".join(map(repr, visibility))
        raise InputError(f"{file}: name one of its sheets with --sheet: {names}.")
    return chosen


def password_error(file: str) -> InputError:
    return InputError(f"{file} is protected by a password. Save a copy without one.")
