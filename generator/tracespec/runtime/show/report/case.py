"""What the report shows of one case. `case.html.j2` lays it out."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ...files.syntax import from_cell
from ...schema import Input, Program, Quantity
from ...solve import annex, display
from ...solve.result import Result, single_case
from ...solve.sentences import quoted_notes
from ...solve.value_display import Value
from ...support.formatting import NOT_APPLICABLE, typeset
from .. import plots
from .first_page import CheckRow, LimitRow, check_rows, limit_rows, steps_by_standing
from .glossary import explained_symbols
from .governing import key_outputs
from .points import ListedLine, listed_lines
from .relevance import Background
from .restated import RestatedRow, restated_rows
from .results import result_text
from .wording import Tone, as_typed, as_used, tone
from .working import Working

if TYPE_CHECKING:
    from ...solve.design.spread import Uncertainty

_MOST_RECORDS = 200


class VerdictView(NamedTuple):
    """A case's verdict, such as `safe`, with its sentence and its colour."""

    word: str
    message: str
    tone: Tone


class InputRow(NamedTuple):
    """An input that takes one row of the table of inputs."""

    name: str
    description: str
    typed: str
    """As the user wrote it, or else `left out` or `found`."""
    used: str


class FieldCell(NamedTuple):
    """One field of one record."""

    used: str
    typed: str
    """As the user wrote it, or "" if that says no more than `used`."""


class RecordsTable(NamedTuple):
    """An input that is a list of records, which has a table to itself."""

    input: Input
    fields: list[Input]
    """Those that some record has."""
    rows: list[list[FieldCell]]
    omitted: int
    """How many more records there are than rows."""


class UncertaintyView(NamedTuple):
    """How far the outputs of a case spread."""

    samples: int
    seed: int
    influence_on: str
    plot: str
    """As a `data:` URL, or "" if no output varies."""
    notes: list[str]
    tables: list[list[list[str]]]
    """Each is a list of rows, of which the first has the headings."""


@dataclass(frozen=True)
class CaseView:
    """All that is shown of one case."""

    verdict: VerdictView | None
    sought: InputRow | None
    """The input whose least value was found, if one was."""
    sought_by: str
    """The column of its catalogue by which it is the least, or ""."""
    variants: list[str]
    """Sentences on what kind of case it is, such as one that fell back on another method."""
    checks: list[CheckRow]
    leading_outputs: list[tuple[Quantity, str]]
    """Each output that the case is judged by and that `checks` lacks, and its value as text."""
    other_outputs: list[tuple[Quantity, str]]
    """The same for the other outputs that have one value."""
    checked_limits: list[LimitRow]
    steps_by_standing: dict[str, dict[int, str]]
    """For each standing, the titles of the steps that are marked with it, by their numbers."""
    background: Background
    notes: Sequence[str]
    chart_folder: str | None
    """The folder of the user's own chart files, if they were used."""
    input_rows: list[InputRow]
    records_tables: list[RecordsTable]
    input_lines: list[ListedLine]
    output_lines: list[ListedLine]
    working: Working
    restated: list[RestatedRow]
    explained_symbols: list[dict[str, str]]
    """For each step, what those of its symbols mean that nothing else defines, by name."""
    plot: str
    """As a `data:` URL, or "" if the model has nothing to draw."""
    uncertainty: UncertaintyView | None


def case_view(
    result: Result,
    typed_inputs: Mapping[str, object],
    units: str,
    uncertainty: Uncertainty | None = None,
) -> CaseView:
    """Gather what the report shows of a single case."""
    program = result._program
    sought_name = display.sought_input(result)
    input_rows: dict[str, InputRow] = {}
    records_tables = []
    absent = display.absences(result)
    for spec in program.inputs:
        if spec.name in absent:
            continue
        value = getattr(result, spec.name)
        typed = typed_inputs.get(spec.name)
        if spec.kind == "records" and value:
            records_tables.append(_records_table(spec, value, typed, units))
        elif spec.name == sought_name:
            found = display.found_text(result, units)
            found = found if isinstance(value, str) else typeset(found)
            input_rows[spec.name] = InputRow(spec.name, spec.description, "found", found)
        else:
            typed_text = "left out" if typed is None else as_typed(spec, typed)
            used = as_used(spec, value, units)
            input_rows[spec.name] = InputRow(spec.name, spec.description, typed_text, used)

    single_outputs = [output for output in program.outputs if not output.along]
    if any(spec.name in absent for spec in program.inputs):
        # A whole part of the model does not apply, as the second lite of a single pane does not.
        single_outputs = [output for output in single_outputs if output.name not in absent]
    package_annex = annex.load(program)
    working = Working(result, units)
    checks = check_rows(package_annex, working.numbers)
    restated = restated_rows(result, working.numbers)
    # The checks have their values as calculated, so one that is restated is no repetition.
    in_checks = _names_in_checks(program, checks) - {row.output.name for row in restated}
    single_outputs = [output for output in single_outputs if output.name not in in_checks]
    leading_names = _leading_names(program)
    leading_outputs, other_outputs = [], []
    for output in single_outputs:
        never_happens = working.never_happens(output.name)
        text = "never happens" if never_happens else _output_text(result, output, units)
        if output.name in leading_names and (never_happens or output.name not in absent):
            leading_outputs.append((output, text))
        else:
            other_outputs.append((output, text))
    relevance = working.relevance
    shown_steps = [step.entry for step in working.steps]
    listed = [*input_rows]
    listed += [f"{one.input.name}.{field.name}" for one in records_tables for field in one.fields]
    return CaseView(
        verdict=verdict_view(result),
        sought=input_rows.get(sought_name),
        sought_by=display.found_by(result),
        variants=[variant["sentence"] for variant in relevance.variants if variant["sentence"]],
        checks=checks,
        leading_outputs=leading_outputs,
        other_outputs=other_outputs,
        checked_limits=limit_rows(package_annex, working.numbers),
        steps_by_standing=steps_by_standing(shown_steps),
        background=relevance.background(shown_steps, [spec.name for spec in program.inputs]),
        notes=quoted_notes(result, units, typed_inputs),
        chart_folder=single_case(result).charts.folder,
        input_rows=list(input_rows.values()),
        records_tables=records_tables,
        input_lines=list(listed_lines(result, program.inputs, units)),
        output_lines=list(listed_lines(result, program.outputs, units)),
        working=working,
        restated=restated,
        explained_symbols=explained_symbols(working, listed, package_annex.get("descriptions", {})),
        plot=_plot_url(result, units),
        uncertainty=_uncertainty_view(uncertainty, units) if uncertainty else None,
    )


def _names_in_checks(program: Program, checks: Sequence[CheckRow]) -> set[str]:
    """Return the names of the values that the table of checks shows."""
    names = {side.name for row in checks for side in (row.demand, row.capacity)}
    names.update(row.ratio_name for row in checks)
    if checks:
        names.update(output.name for output in program.outputs if output.yields_name)
    return names


def _leading_names(program: Program) -> set[str]:
    """Return the names of the outputs that stand beside the verdict, or in its place."""
    package_annex = annex.load(program)
    names = {output.name for output in key_outputs(program)}
    names.update(output.name for output in program.outputs if output.words)
    names.update(package_annex.get("events", {}))
    return names


def verdict_view(result: Result) -> VerdictView | None:
    """Return the verdict of a single case, if its model has one."""
    if not result._program.verdict:
        return None
    word, message = display.verdict_and_message(result)
    return VerdictView(word, message, tone(result._program, word))


def _output_text(result: Result, output: Quantity, units: str) -> str:
    """Return an output's value or, if that is unknown, its bounds."""
    if output.name in display.absences(result):
        return NOT_APPLICABLE
    return result_text(result, output, units)


def _records_table(
    spec: Input, records: Sequence[Mapping[str, Value]], typed: object, units: str
) -> RecordsTable:
    if isinstance(typed, str):  # a cell of a table spells the list in JSON or TOML
        typed = from_cell(typed, spec.name)
    typed_records = typed if isinstance(typed, list | tuple) and typed else records
    fields = [field for field in spec.fields if any(field.name in record for record in records)]
    rows = []
    for record, typed_record in zip(records[:_MOST_RECORDS], typed_records, strict=False):
        cells = [
            _field_cell(field, record.get(field.name), typed_record.get(field.name), units)
            for field in fields
        ]
        rows.append(cells)
    return RecordsTable(spec, fields, rows, omitted=len(records) - len(rows))


def _field_cell(field: Input, value: Value, typed: object, units: str) -> FieldCell:
    if value is None:
        return FieldCell("left out", "")
    used_text = as_used(field, value, units)
    if field.kind == "text":
        return FieldCell(used_text, "")
    # A bare number is in the SRS's unit, so it is worth repeating only beside another.
    is_converted = units == "us" or bool(field.display_unit)
    may_differ = isinstance(typed, str) or (typed is not None and is_converted)
    if may_differ and typeset(as_typed(field, typed)) != used_text:
        return FieldCell(used_text, as_typed(field, typed))
    return FieldCell(used_text, "")


def _plot_url(result: Result, units: str) -> str:
    if not plots.has_something_to_draw(result):
        return ""
    return _data_url(plots.render(result, "svg", units))


def _uncertainty_view(uncertainty: Uncertainty, units: str) -> UncertaintyView:
    plot = ""
    if uncertainty.influence_on:
        plot = _data_url(plots.render_spread(uncertainty, "svg", units))
    return UncertaintyView(
        samples=uncertainty.samples,
        seed=uncertainty.seed,
        influence_on=uncertainty.influence_on,
        plot=plot,
        notes=uncertainty._remarks(units),
        tables=uncertainty._tables(units),
    )


def _data_url(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
