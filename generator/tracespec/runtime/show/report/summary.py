"""What the report shows of a table of cases. `summary.html.j2` lays it out.

A row's *marks* are its cells in the user's own columns, such as a name, which the model ignores.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from ...files.results import SolvedRow
from ...schema import Input, Program, Quantity
from ...support.formatting import typeset
from ..overview import ANSWERED, BAD_INPUT, NO_ANSWER, QuantityColumn, outcome_of, summarise
from .governing import key_outputs, pick_governing
from .wording import as_typed, as_used, tone

_MOST_LISTED = 2_000
_MOST_MARKS = 2
"""How many of the user's own columns are shown, to tell the rows apart."""
_MOST_PORTRAIT_COLUMNS = 16
"""More quantities than this do not fit across an upright page."""
_OUTPUT_DIGITS = 4


class OutcomeCount(NamedTuple):
    """How many rows have one outcome."""

    outcome: str
    css_class: str
    rows: int


class CaseRow(NamedTuple):
    """One row of the list of cases."""

    place: str
    """Where the row is in the user's file, in words."""
    marks: list[str]
    outcome: str
    css_class: str
    cells: list[str]
    """One for each quantity that has a column."""
    note_numbers: list[int]
    error: str
    has_bad_input: bool
    labels_before: Sequence[str]
    labels_after: Sequence[str]


class GoverningCase(NamedTuple):
    """A row that is shown in full."""

    row: SolvedRow
    title: str
    reason: Markup


@dataclass(frozen=True)
class SummaryView:
    """All that is shown of a table, before its governing cases."""

    file_name: str
    remarks: Sequence[str]
    """How the file was read."""
    row_count: int
    answered_count: int
    counts: list[OutcomeCount]
    governing: list[GoverningCase]
    shared_inputs: list[tuple[Input, str]]
    """Each input that applies and is the same in every answered row, and its value as text."""
    mark_headings: list[str]
    """The headings of the user's own columns that are shown."""
    columns: list[QuantityColumn]
    rows: list[CaseRow]
    """The rows that are listed, which in a long table are not all."""
    notes: list[str]
    """Every different note of those rows. They are numbered from 1."""

    @property
    def has_many_columns(self) -> bool:
        """Whether the list of cases is printed on a landscape page."""
        return len(self.columns) > _MOST_PORTRAIT_COLUMNS


def summary_view(
    program: Program, rows: Sequence[SolvedRow], units: str, file_name: str, remarks: Sequence[str]
) -> SummaryView:
    """Gather what the report shows of a table."""
    answered_rows = [row for row in rows if not row.record["error"]]
    listed_rows = _rows_to_list(program, rows)
    mark_headings = list(rows[0].user_cells)[:_MOST_MARKS] if rows else []

    shared_inputs = []
    varying_inputs = []
    for spec in program.inputs:
        if _is_same_in_all(spec, answered_rows):
            first = answered_rows[0]
            value = first.us_answer.get(spec.name, first.record[spec.name])
            is_gap = value is None or (isinstance(value, float) and math.isnan(value))
            if not (spec.only_if and is_gap):  # which applies to no case
                shared_inputs.append((spec, as_used(spec, value, units)))
        elif spec.kind in ("number", "count", "choice", "text"):
            varying_inputs.append(spec)
    words = [output for output in program.outputs if output.words]
    # The utilisation stands next to the outcome, so that it is in view however wide the table is.
    utilisation = [output for output in program.outputs if output.yields_name]
    judged = [output for output in key_outputs(program) if output not in utilisation]
    quantities = [*utilisation, *varying_inputs, *words, *judged]
    overview = summarise(listed_rows, quantities, units, _OUTPUT_DIGITS, typeset, is_aligned=True)

    case_rows = []
    for position, row in enumerate(listed_rows):
        if row.has_bad_input:
            cells = [_typed_cell(row, quantity) for quantity in quantities]
        else:
            cells = [column.cells[position] for column in overview.columns]
        case_row = CaseRow(
            place=row.place,
            marks=_marks(row, mark_headings),
            outcome=outcome_of(row),
            css_class=_css_class(program, outcome_of(row)),
            cells=cells,
            note_numbers=overview.note_numbers[position],
            error=row.record["error"],
            has_bad_input=row.has_bad_input,
            labels_before=row.labels_before,
            labels_after=row.labels_after,
        )
        case_rows.append(case_row)
    return SummaryView(
        file_name=file_name,
        remarks=remarks,
        row_count=len(rows),
        answered_count=len(answered_rows),
        counts=_counts(program, rows),
        governing=_governing_cases(program, answered_rows, mark_headings),
        shared_inputs=shared_inputs,
        mark_headings=mark_headings,
        columns=overview.columns,
        rows=case_rows,
        notes=overview.notes,
    )


def _css_class(program: Program, outcome: str) -> str:
    """Return the class that colours an outcome. A mere answer is neither good nor bad."""
    return "" if outcome == ANSWERED else tone(program, outcome)


def _counts(program: Program, rows: Sequence[SolvedRow]) -> list[OutcomeCount]:
    """Count the rows of each outcome that occurs, from the best outcome to the worst."""
    if program.verdict:
        outcomes = [program.verdict.holds, program.verdict.unknown, program.verdict.fails]
    else:
        outcomes = [ANSWERED]
    counts = Counter(outcome_of(row) for row in rows)
    return [
        OutcomeCount(outcome, _css_class(program, outcome), counts[outcome])
        for outcome in (*outcomes, NO_ANSWER, BAD_INPUT)
        if counts[outcome] > 0
    ]


def _rows_to_list(program: Program, rows: Sequence[SolvedRow]) -> list[SolvedRow]:
    """Return the rows to list, in their order. Of too many, those that pass are the first to go."""
    passing_outcome = program.verdict.holds if program.verdict else ANSWERED
    passing = []
    needing_attention = []
    for position, row in enumerate(rows):
        if outcome_of(row) == passing_outcome:
            passing.append(position)
        else:
            needing_attention.append(position)
    positions = set((needing_attention + passing)[:_MOST_LISTED])

    # The labels of a row that is left out still say where the next rows belong.
    listed_rows = []
    labels: list[str] = []
    for position, row in enumerate(rows):
        labels += row.labels_before
        if position in positions:
            listed_rows.append(row._replace(labels_before=labels))
            labels = []
        else:
            labels += row.labels_after
    return listed_rows


def _is_same_in_all(spec: Input, rows: Sequence[SolvedRow]) -> bool:
    """Return whether there are rows, and this input has one value in all of them."""
    return len({repr(row.record[spec.name]) for row in rows}) == 1  # a list has no hash


def _marks(row: SolvedRow, headings: Sequence[str]) -> list[str]:
    """Return the text of a row's cells in the user's own columns."""
    cells = [row.user_cells[heading] for heading in headings]
    return ["" if cell is None else str(cell) for cell in cells]


def _typed_cell(row: SolvedRow, quantity: Quantity) -> str:
    """Return what was typed for a quantity in a row, or "" if nothing was."""
    if quantity.name not in row.typed_inputs:
        return ""
    return as_typed(quantity, row.typed_inputs[quantity.name])


def _governing_cases(
    program: Program, answered_rows: Sequence[SolvedRow], mark_headings: Sequence[str]
) -> list[GoverningCase]:
    """Return each governing row once, with all of its reasons in one sentence."""
    picks = pick_governing(program, answered_rows)
    rows_by_place = {pick.row.place: pick.row for pick in picks}
    cases = []
    for place, row in rows_by_place.items():
        marks = [mark for mark in _marks(row, mark_headings) if mark]
        reasons = [pick.reason for pick in picks if pick.row.place == place]
        all_reasons = Markup(" and the ").join(reasons)
        sentence = Markup("The {} of the {} cases.").format(all_reasons, outcome_of(row))
        cases.append(GoverningCase(row, ", ".join([place, *marks]), sentence))
    return cases
