"""Find the place in the results of a schedule's labels: rows such as `Ground floor` or `Total`."""

from __future__ import annotations

from collections.abc import Sequence

from .cells import Cell, is_blank
from .results import LabelRow, ResultColumn, as_kept
from .schedule import Label, Schedule
from .writers import cell_text

_SEPARATOR = " | "


def label_row(schedule: Schedule, label: Label, columns: Sequence[ResultColumn]) -> LabelRow:
    """Return a label with a cell for each column of the results.

    Its cells in the user's own columns stay there. Any others would pass for inputs or results,
    so they move to the first of the user's columns or, if that is taken or absent, to `notes`.
    """
    label_cells = as_kept(label.cells)
    cells: list[Cell] = [None] * len(columns)
    # The results start with the kept columns, in their order.
    user_positions = {
        source: position
        for position, source in enumerate(schedule.kept_columns)
        if columns[position].is_users
    }
    moved_cells = []
    for source, cell in enumerate(label_cells):
        if source in user_positions:
            cells[user_positions[source]] = cell
        else:
            moved_cells.append(cell)

    moved_text = _joined(moved_cells)
    if moved_text:
        position = min(user_positions.values(), default=None)
        if position is None or not is_blank(cells[position]):
            position = len(columns) - 1  # `notes`
        cells[position] = moved_text
    return LabelRow(label.position, cells, _joined(label_cells))


def _joined(cells: Sequence[Cell]) -> str:
    return _SEPARATOR.join(cell_text(cell) for cell in cells if not is_blank(cell))
