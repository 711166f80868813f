"""What the user should know about how a table was read."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from ...inputs import units
from ...schema import Program
from ..cells import column_letters
from ..grids import Grid
from ..headings import Heading
from ..mentions import units_in
from .block import Block
from .body import Label
from .survey import Survey
from .unit_columns import UnitColumn

_MOST_LISTED = 8


def on_columns(
    headings: Sequence[Heading], kept: Sequence[Heading], yielded: Iterable[str]
) -> Iterator[str]:
    """Say which columns are no inputs. `yielded` are the inputs whose name one of them has."""
    unused = [repr(heading.text) for heading in kept if not heading.name]
    if unused:
        yield f"Kept, but not used as inputs: {_listed(unused)}."
    for name in yielded:
        yield f"No cell of the column {name} is a value of that input, so its default was used."
    computed = [repr(heading.text) for heading in headings if heading.name and not heading.spec]
    if computed:
        yield f"Computed afresh: {_listed(computed)}."


def on_lookalikes(
    program: Program, headings: Sequence[Heading], supplied: Collection[str]
) -> Iterator[str]:
    """Say which columns of the user's are in the unit of an input that has none, such as a load."""
    present = {heading.name for heading in headings} | set(supplied)
    for heading in headings:
        stated = [] if heading.name else [mention.unit for mention in units_in(heading.text)]
        for spec in program.inputs:
            is_defaulted = spec.kind == "number" and spec.unit and spec.name not in present
            if is_defaulted and any(units.fits(unit, spec.unit) for unit in stated):
                yield (
                    f"{heading.text!r} was not read as {spec.name} ({spec.description}), which "
                    f"took its default. To use it, head it {spec.name}."
                )


def on_unit_columns(
    headings: Sequence[Heading], by_input: Mapping[int, UnitColumn]
) -> Iterator[str]:
    """Say to which inputs each column of units was given."""
    owners: dict[int, list[str]] = {}
    for column, unit_column in sorted(by_input.items()):
        if unit_column.has_units:
            owners.setdefault(unit_column.column, []).append(headings[column].name)
    for column, names in owners.items():
        yield f"Column {column_letters(column)} gives the unit of {_listed(names)}."


def on_labels(labels: Sequence[Label]) -> Iterator[str]:
    """Say which rows are no cases."""
    if labels:
        rows = _rows_text([label.row_number for label in labels])
        yield f"Kept as labels, and not solved: {rows}."


def on_hidden(
    grid: Grid, block: Block, survey: Survey, used_columns: Iterable[int]
) -> Iterator[str]:
    """Say which hidden rows and columns were read."""
    heading_rows = [row + 1 for row in block.rows if _is_among(row, grid.hidden_rows)]
    if heading_rows:
        yield f"Hidden, but read as headings: {_rows_text(heading_rows)}."
    if survey.hidden_cases:
        yield f"Hidden, but read as cases: {_rows_text(survey.hidden_cases)}."
    columns = sorted({i for i in used_columns if _is_among(i, grid.hidden_columns)})
    if columns:
        noun = "columns" if len(columns) > 1 else "column"
        yield f"Hidden, but read as input: {noun} {_listed(list(map(column_letters, columns)))}."


def _is_among(index: int, ranges: Iterable[range]) -> bool:
    return any(index in indices for indices in ranges)


def _rows_text(numbers: Sequence[int]) -> str:
    """Return `row 4` or `rows 4, 7 to 9`, for numbers in rising order."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    noun = "rows" if len(numbers) > 1 else "row"
    return f"{noun} {_listed([' to '.join(map(str, run)) for run in runs])}"


def _listed(texts: Sequence[str]) -> str:
    listed = ", ".join(texts[:_MOST_LISTED])
    if len(texts) > _MOST_LISTED:
        listed += " and more"
    return listed
