"""The code of a table with a row for each option: a call of the runtime's `lookup`."""

from __future__ import annotations

import sympy

from ...model.axes import free_indices
from ...model.forms.choice import ChoiceTable
from ..printer import CodePrinter, node_code


@node_code.register
def _table(table: ChoiceTable, printer: CodePrinter) -> str:
    # Every row gets the same shape, so that it does not matter which one a case picks.
    indices = free_indices(sympy.Tuple(*table.rows.values()))
    rows = (f"{option!r}: {printer.spread(row, indices)}" for option, row in table.rows.items())
    return f"lookup({printer.doprint(table.key)}, {{{', '.join(rows)}}})"
