"""What the page shows of a case's answer. `templates/result.html.j2` lays it out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ...files.cells import Cell
from ...inputs.applicability import Place
from ...schema import Input, Program, Quantity
from ...show.report.case import VerdictView, verdict_view
from ...show.report.governing import key_outputs
from ...show.report.results import result_text
from ...solve import annex, display
from ...solve.result import Result
from ...solve.sentences import quoted_notes
from ...solve.value_display import Value, units_for_typing, value_text
from ...support.formatting import typeset
from ..describing import as_text


class Headline(NamedTuple):
    """An output by which the case is judged."""

    quantity: Quantity
    value: str


class Found(NamedTuple):
    """The least value of an input that passes."""

    spec: Quantity
    by: str
    """The column of its catalogue by which it is the least, or ""."""
    value: str
    box_text: str
    """The same, for its box."""


class ResultView(NamedTuple):
    """All that is shown of a case that has an answer."""

    verdict: VerdictView | None
    found: Found | None
    headlines: list[Headline]
    notes: Sequence[str]
    outputs: list[display.Row]
    known: list[display.Row]


def result_view(result: Result, typed: Mapping[str, Cell], units: str) -> ResultView:
    """Gather the values that the command prints, and set the deciding ones as a report does."""
    program = result._program
    absent = display.absences(result)
    headlines = [
        Headline(output, result_text(result, output, units))
        for output in _headline_outputs(program)
        if output.name not in absent
    ]
    return ResultView(
        verdict=verdict_view(result),
        found=_found(result, units),
        headlines=headlines,
        notes=quoted_notes(result, units, typed),
        outputs=_typeset_rows(result, program.outputs, units),
        known=_typeset_rows(result, program.known, units),
    )


def _typeset_rows(result: Result, quantities: Sequence[Quantity], units: str) -> list[display.Row]:
    """Only numbers are typeset, since a word such as `class-3` or a user's text is no formula."""
    kinds = {quantity.name: quantity.kind for quantity in quantities}
    return [
        row._replace(value=typeset(row.value)) if kinds[row.name] == "number" else row
        for row in display.rows_of(result, quantities, units)
    ]


@cache
def _headline_outputs(program: Program) -> list[Quantity]:
    """The utilisation with what it compares or else the key outputs, and then any words."""
    outputs = [output for output in program.outputs if output.yields_name]
    if len(annex.load(program).get("design_checks", [])) <= 1:  # many would crowd out the verdict
        outputs += key_outputs(program)
    outputs += [output for output in program.outputs if output.words]
    return list(dict.fromkeys(outputs)) or key_outputs(program)


def _found(result: Result, units: str) -> Found | None:
    name = display.sought_input(result)
    if not name:
        return None
    spec = result._program.quantities[name]
    text = display.found_text(result, units)
    value = getattr(result, name)
    is_bare = spec.kind == "choice" or units != "us"
    return Found(spec, display.found_by(result), text, as_text(value) if is_bare else text)


def conversions(
    result: Result, typed: Mapping[str, Cell], units: str
) -> Iterator[tuple[Place, str]]:
    """Yield how each typed number was read, wherever that says more than its box does."""
    for spec, place, typed_value, value in _typed_numbers(result, typed):
        if isinstance(typed_value, str) or (units == "us" and spec.unit):
            text = value_text(spec, value, units_for_typing(spec, units))
            if text not in (typed_value, f"{as_text(typed_value)} {spec.unit}"):
                yield place, f"= {typeset(text)}"


def _typed_numbers(
    result: Result, typed: Mapping[str, Cell]
) -> Iterator[tuple[Input, Place, Cell, Value]]:
    """Yield each single number that was given: its input, its box, as typed, and as read."""
    sought = display.sought_input(result)
    absent = display.absences(result)
    for spec in result._program.inputs:
        if spec.name not in typed or spec.name == sought or spec.name in absent:
            continue
        typed_value, value = typed[spec.name], getattr(result, spec.name)
        if spec.kind == "number":
            yield spec, Place(spec.name), typed_value, value
        elif isinstance(typed_value, dict):
            yield from _typed_fields(spec, 0, typed_value, value)
        elif spec.kind == "records" and isinstance(typed_value, list):
            for entry, (typed_record, record) in enumerate(zip(typed_value, value, strict=True)):
                assert isinstance(typed_record, dict)
                yield from _typed_fields(spec, entry, typed_record, record)


def _typed_fields(
    spec: Input, entry: int, typed: Mapping[str, Cell], record: Mapping[str, Value]
) -> Iterator[tuple[Input, Place, Cell, Value]]:
    for part in spec.fields:
        if part.kind == "number" and part.name in typed:
            place = Place(f"{spec.name}.{part.name}", entry)
            yield part, place, typed[part.name], record[part.name]
