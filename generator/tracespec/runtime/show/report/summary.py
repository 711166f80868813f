"""What the report shows of a table of cases. `summary.html.j2` lays it out."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...files.results import SolvedRow
from ...inputs.units import to_customary
from ...schema import Input, Program, Quantity
from ...solve import display
from ...solve.annex import typeset
from .governing import bounds_in, key_outputs, pick_governing
from .wording import as_typed, as_used, tone

_MOST_LISTED = 2_000
_MOST_MARKS = 2
"""How many of the user's own columns are shown, to tell the rows apart."""
_INPUT_DIGITS = 5
_OUTPUT_DIGITS = 4

# The outcomes of a row, besides the model's verdicts.
_BAD_INPUT = "bad input"
_NO_ANSWER = "no answer"
_ANSWERED = "answered"


class OutcomeCount(NamedTuple):
    """How many rows have one outcome."""

    outcome: str
    css_class: str
    rows: int


class ColumnHeading(NamedTuple):
    """The heading of a quantity's column."""

    name: str
    unit: str


class CaseRow(NamedTuple):
    """One row of the list of cases."""

    place: str
    marks: list[str]
    outcome: str
    css_class: str
    cells: list[str]
    """One for each quantity that has a column."""
    note_numbers: list[int]
    error: str
    has_bad_input: bool


class GoverningCase(NamedTuple):
    """A row that is shown in full."""

    row: SolvedRow
    title: str
    reason: str


@dataclass(frozen=True)
class SummaryView:
    """All that is shown of a table, before its governing cases."""

    file_name: str
    remarks: Sequence[str]
    """How the file was read."""
    row_count: int
    counts: list[OutcomeCount]
    governing: list[GoverningCase]
    shared_inputs: list[tuple[Input, str]]
    """Each input that is the same in every answered row, and its value as text."""
    mark_headings: list[str]
    """The headings of the user's own columns that are shown."""
    headings: list[ColumnHeading]
    rows: list[CaseRow]
    """The rows that are listed, which in a long table are not all."""
    notes: list[str]
    """Every different note of those rows. They are numbered from 1."""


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
            shared_inputs.append((spec, as_used(spec, answered_rows[0].record[spec.name], units)))
        elif spec.kind in ("number", "count", "choice"):
            varying_inputs.append(spec)
    columns = [
        (quantity, _column_unit(quantity, listed_rows, units))
        for quantity in (*varying_inputs, *key_outputs(program))
    ]

    note_numbers: dict[str, int] = {}
    for row in listed_rows:
        for note in row.record["notes"]:
            note_numbers.setdefault(note, len(note_numbers) + 1)
    case_rows = [
        CaseRow(
            place=row.place,
            marks=_marks(row, mark_headings),
            outcome=_outcome(row),
            css_class=_css_class(program, _outcome(row)),
            cells=[_cell(row, quantity, unit) for quantity, unit in columns],
            note_numbers=[note_numbers[note] for note in row.record["notes"]],
            error=row.record["error"],
            has_bad_input=row.has_bad_input,
        )
        for row in listed_rows
    ]
    return SummaryView(
        file_name=file_name,
        remarks=remarks,
        row_count=len(rows),
        counts=_counts(program, rows),
        governing=_governing_cases(program, answered_rows, mark_headings),
        shared_inputs=shared_inputs,
        mark_headings=mark_headings,
        headings=[ColumnHeading(quantity.name, typeset(unit)) for quantity, unit in columns],
        rows=case_rows,
        notes=list(note_numbers),
    )


def _outcome(row: SolvedRow) -> str:
    """Return a row's verdict, or another word if it has none."""
    if row.record["error"]:
        return _BAD_INPUT if row.has_bad_input else _NO_ANSWER
    return row.record.get("verdict", _ANSWERED)


def _css_class(program: Program, outcome: str) -> str:
    """Return the class that colours an outcome. A mere answer is neither good nor bad."""
    return "" if outcome == _ANSWERED else tone(program, outcome)


def _counts(program: Program, rows: Sequence[SolvedRow]) -> list[OutcomeCount]:
    """Count the rows of each outcome that occurs, from the best outcome to the worst."""
    if program.verdict:
        outcomes = [program.verdict.holds, program.verdict.unknown, program.verdict.fails]
    else:
        outcomes = [_ANSWERED]
    counts = Counter(_outcome(row) for row in rows)
    return [
        OutcomeCount(outcome, _css_class(program, outcome), counts[outcome])
        for outcome in (*outcomes, _NO_ANSWER, _BAD_INPUT)
        if counts[outcome] > 0
    ]


def _rows_to_list(program: Program, rows: Sequence[SolvedRow]) -> list[SolvedRow]:
    """Return the rows to list, in their order. Of too many, those that pass are the first to go."""
    passing_outcome = program.verdict.holds if program.verdict else _ANSWERED
    passing = []
    needing_attention = []
    for place, row in enumerate(rows):
        if _outcome(row) == passing_outcome:
            passing.append(place)
        else:
            needing_attention.append(place)
    places = (needing_attention + passing)[:_MOST_LISTED]
    return [rows[place] for place in sorted(places)]


def _is_same_in_all(spec: Input, rows: Sequence[SolvedRow]) -> bool:
    """Return whether there are rows, and this input has one value in all of them."""
    return len({repr(row.record[spec.name]) for row in rows}) == 1  # a list has no hash


def _marks(row: SolvedRow, headings: Sequence[str]) -> list[str]:
    """Return the text of a row's cells in the user's own columns."""
    cells = [row.user_cells[heading] for heading in headings]
    return ["" if cell is None else str(cell) for cell in cells]


def _column_unit(quantity: Quantity, rows: Sequence[SolvedRow], units: str) -> str:
    return display.unit_of(quantity, [bounds_in(row, quantity.name) for row in rows], units)


def _cell(row: SolvedRow, quantity: Quantity, unit: str) -> str:
    """Return a quantity's value or bounds in a row. A row with bad input shows what was typed."""
    name = quantity.name
    if row.has_bad_input:
        return as_typed(quantity, row.typed_inputs[name]) if name in row.typed_inputs else ""
    if isinstance(row.record[name], str):
        return row.record[name]
    low, high = to_customary(np.array(bounds_in(row, name)), quantity.unit, unit).tolist()
    if low < high:
        return typeset(display.between(low, high))
    if row.record["error"] and math.isnan(low):
        return ""
    digits = _INPUT_DIGITS if isinstance(quantity, Input) else _OUTPUT_DIGITS
    return typeset(display.figure(low, digits))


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
        sentence = f"The {' and the '.join(reasons)} of the {_outcome(row)} cases."
        cases.append(GoverningCase(row, ", ".join([place, *marks]), sentence))
    return cases
