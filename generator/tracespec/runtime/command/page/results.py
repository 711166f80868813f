"""What the page shows of a case's answer, for the templates `summary_of_case` and `details`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ...files.cells import Cell
from ...schema import Program, Quantity
from ...show.report.case import VerdictView, verdict_view
from ...show.report.governing import key_outputs
from ...show.report.results import result_text
from ...solve import annex, display
from ...solve.result import Result
from ...solve.sentences import quoted_notes
from ...solve.value_display import value_text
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
    not_plain = {*result.bounds, *display.absences(result)}
    rows = []
    for quantity in quantities:
        if quantity.kind != "number":
            rows += display.rows_of(result, [quantity], units)
        elif quantity.along or quantity.name in not_plain:
            for row in display.rows_of(result, [quantity], units):
                rows.append(row._replace(value=typeset(row.value)))
        else:
            rows.append(_plain_row(quantity, getattr(result, quantity.name), units))
    return rows


@lru_cache(maxsize=1024)  # a change to one input leaves many values as they were
def _plain_row(quantity: Quantity, value: float, units: str) -> display.Row:
    text = typeset(value_text(quantity, value, units))
    return display.Row(quantity.name, text, quantity.description, is_inequality=False)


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
