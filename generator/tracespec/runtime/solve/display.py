"""Show a result to a person: as text or in a notebook, in SI or US customary units.

`units` is `srs`, `si` or `us`, as in `value_display.py`.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import FloatArray, Mask
from ..schema import Program, Quantity
from ..support.formatting import NOT_APPLICABLE, display_bounds, display_number, is_one_sided
from .gathering import ABSENT_KEY, SOUGHT_KEY, US_ANSWER_KEY
from .points import text_with_tables
from .value_display import Value, cases_text, converted, function_text, units_for_typing, value_text

FOUND_DIGITS = 12
"""The most significant digits that a value found may need in US units, so as to pass."""
_LINE_WIDTH = 100
_WIDEST_VALUE = 40
"""A value that takes more characters than this is printed under its description."""


class Displayable(Protocol):
    """What this module reads of a `Result`. Each quantity is also an attribute, by its name."""

    _program: ClassVar[Program]

    @property
    def _shape(self) -> tuple[int, ...]:
        """The shape of the array of cases, or () for one case."""

    @property
    def _values(self) -> Mapping[str, Any]: ...

    def _has(self, name: str) -> bool:
        """Whether it has an attribute. A result from an earlier release may lack some."""

    def _extremes(self, function: Quantity) -> FloatArray: ...

    @property
    def bounds(self) -> Mapping[str, ArrayLike]: ...

    @property
    def notes(self) -> Sequence[str]: ...


class Row(NamedTuple):
    """One quantity of a result, as text."""

    name: str
    value: str
    description: str
    is_inequality: bool
    """Whether `value` has its own sign, as in `>= 2 m`, so that no `=` goes before it."""


def text(result: Displayable, units: str = "srs", notes: Sequence[str] | None = None) -> str:
    """Return the inputs, the known values, the outputs, the notes and the verdict.

    `notes` are those of a single case in another wording than the result's own.
    """
    sections = _sections(result, units)
    all_rows = [row for rows in sections.values() for row in rows]
    name_width = max(len(row.name) for row in all_rows)
    value_widths = [len(row.value) for row in all_rows if len(row.value) <= _WIDEST_VALUE]
    value_width = max(value_widths, default=0)

    lines = [result._program.title]
    for title, rows in sections.items():
        lines += ["", title]
        for row in rows:
            if len(row.value) <= value_width and "\n" not in row.value:
                lines.append(_short_row(row, name_width, value_width))
            else:
                lines += _long_row(row, name_width)
    closing_lines = _closing_lines(result, units, notes)
    if closing_lines:
        lines += ["", *closing_lines]
    return "\n".join(lines)


def html(result: Displayable) -> str:
    """Return the same as `text`, as a table for a notebook."""
    from html import escape

    style = 'style="text-align: left; white-space: pre-wrap"'
    lines = [f"<table><caption>{escape(result._program.title)}</caption>"]
    for title, rows in _sections(result, "srs").items():
        lines.append(f'<tr><th colspan="3" {style}>{title}</th></tr>')
        for row in rows:
            texts = (row.name, row.value, row.description)
            cells = "".join(f"<td {style}>{escape(cell)}</td>" for cell in texts)
            lines.append(f"<tr>{cells}</tr>")
    lines.append("</table>")
    lines += [f"<p>{escape(line)}</p>" for line in _closing_lines(result, "srs")]
    return "\n".join(lines)


def _sections(result: Displayable, units: str) -> dict[str, list[Row]]:
    """Return the rows under each title. A section with no rows is left out."""
    program = result._program
    groups = {"Inputs": program.inputs, "Known values": program.known, "Outputs": program.outputs}
    sections = {title: rows_of(result, quantities, units) for title, quantities in groups.items()}
    return {title: rows for title, rows in sections.items() if rows}


def rows_of(result: Displayable, quantities: Sequence[Quantity], units: str) -> list[Row]:
    """Return a row for each quantity, unless a single case or a saved result lacks it."""
    absent = {} if result._shape else absences(result)
    return [
        _row(result, q, units) for q in quantities if result._has(q.name) and q.name not in absent
    ]


def _row(result: Displayable, quantity: Quantity, units: str) -> Row:
    is_one_case = not result._shape
    is_inequality = False
    units = units_for_typing(quantity, units)
    if not is_one_case and quantity.along:
        value = "for each case, along the last axis"
    elif quantity.name in absences(result):
        cases = np.asarray(_read(result, quantity.name))
        value = cases_text(quantity, cases, units, absences(result)[quantity.name])
    elif is_one_case and quantity.name == sought_input(result):
        value = found_text(result, units)
    elif is_one_case and quantity.name in result.bounds:
        (low, high), unit = converted(quantity, result.bounds[quantity.name], units)
        value = display_bounds(low, high, unit)
        is_inequality = is_one_sided(low, high)
    else:
        gaps = gap_words(result._program, quantity)
        held = _read(result, quantity.name)
        if quantity.samples:
            extremes = result._extremes(quantity)
            value = function_text(quantity, np.asarray(held), extremes, units, gaps)
        else:
            value = text_with_tables(quantity, held, units, gaps)
    return Row(quantity.name, value, quantity.description, is_inequality)


def _read(result: Displayable, name: str) -> Value:
    """Return a quantity, the verdict or its message. `Displayable` cannot declare their names."""
    return getattr(result, name)


def _short_row(row: Row, name_width: int, value_width: int) -> str:
    """Return the name, the value and the description on one line."""
    relation = f" {row.value}" if row.is_inequality else f"  = {row.value}"
    relation_width = len("  = ") + value_width
    return f"  {row.name:{name_width}}{relation:{relation_width}}  {row.description}"


def _long_row(row: Row, name_width: int) -> list[str]:
    """Return the name and the description on one line, and the value wrapped under them."""
    import textwrap

    indent = " " * (name_width + 6)
    wrapper = textwrap.TextWrapper(
        width=_LINE_WIDTH,
        initial_indent=indent,
        subsequent_indent=indent + "  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    lines = [f"  {row.name:{name_width}}    {row.description}:"]
    for entry in row.value.split("\n"):
        # A line may break only after a point, `],`, or before a field, `x =`. Every other space
        # is hidden from the wrapper as a NUL.
        protected = re.sub(r"(?<!\],) (?!\w+ =)", "\0", entry)
        lines += [line.replace("\0", " ") for line in wrapper.wrap(protected)]
    return lines


def _closing_lines(
    result: Displayable, units: str, notes: Sequence[str] | None = None
) -> list[str]:
    """Return the notes and the verdict of one case, or the counts of an array's verdicts."""
    if result._shape:
        return [_verdict_counts(result)]
    program = result._program
    lines = [f"Note: {note}" for note in (result.notes if notes is None else notes)]
    if program.verdict and result._has("verdict"):
        verdict, message = verdict_and_message(result)
        lines.append(f"Verdict: {verdict}. {message}")
    sought = sought_input(result)
    if sought:
        least, order = found_text(result, units), found_by(result)
        what = f"the least by {order}" if order else "the least"
        lines.append(f"Found: {sought} = {least}, {what} with this verdict.")
    return lines


def verdict_and_message(result: Displayable) -> tuple[str, str]:
    """Return the verdict of a single case and its sentence. The model must have a verdict."""
    return str(_read(result, "verdict")), str(_read(result, "message"))


def absences(result: Displayable) -> Mapping[str, Mask]:
    """Return each quantity that is absent in some case, and the cases in which it is."""
    return result._values.get(ABSENT_KEY, {})


def gap_words(program: Program, quantity: Quantity) -> str:
    """Return what the elements of a list are that are NaN, when it has others that are not."""
    if not quantity.may_be_absent:
        return "unknown"
    return f"unknown or {NOT_APPLICABLE}" if program.charts or program.readings else NOT_APPLICABLE


def sought_input(result: Displayable) -> str:
    """Return the name of the input whose least value was found, or "" if all were given."""
    return str(result._values.get(SOUGHT_KEY, ""))


def found_by(result: Displayable) -> str:
    """Return the column in whose order an option was found, or ""."""
    for findable in result._program.findable:
        if findable.name == sought_input(result) and findable.by:
            return findable.by[0]
    return ""


def found_text(result: Displayable, units: str) -> str:
    """Return the value that was found in a single case, such that it passes if it is typed."""
    quantity = result._program.quantities[sought_input(result)]
    if units != "us" or US_ANSWER_KEY not in result._values:
        return value_text(quantity, _read(result, quantity.name), units_for_typing(quantity, units))
    (number,), unit = converted(quantity, result._values[US_ANSWER_KEY], units)
    return display_number(number, unit, FOUND_DIGITS)


def _verdict_counts(result: Displayable) -> str:
    line = f"{math.prod(result._shape):,} cases"
    if result._program.verdict and result._has("verdict"):
        verdicts, counts = np.unique(np.asarray(_read(result, "verdict")), return_counts=True)
        parts = []
        for verdict, count in zip(verdicts, counts, strict=True):
            if verdict:
                parts.append(f"{count:,} {verdict}")
            else:
                parts.append(f"{count:,} with no answer")
        line += ": " + ", ".join(parts)
    return f"{line}. See notes and error for each."
