"""Show a result to a person: as text or in a notebook, in SI or US customary units.

`units` is `si` for the units of the SRS, or `us`. The values that come in are in the SRS's units.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..inputs.units import to_customary, us_customary
from ..numerics.arrays import FloatArray
from ..schema import Input, Program, Quantity
from ..support.formatting import DIGITS, display_bounds, display_number, largest_finite

Value: TypeAlias = "float | str | np.ndarray | Sequence[Value] | Mapping[str, Value] | None"
"""What a result holds for one quantity."""

INPUT_DIGITS = 8
"""The significant digits of an input or a constant that is shown in its own unit."""
_MOST_DIGITS = 15
_MOST_RECORDS = 12
_MOST_LIST_ENTRIES = 50
_MOST_ARRAY_ELEMENTS = 6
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
    def _values(self) -> Mapping[str, Value]: ...

    @property
    def bounds(self) -> Mapping[str, ArrayLike]: ...

    @property
    def notes(self) -> Sequence[str]: ...


class _Row(NamedTuple):
    """One quantity of a result, as text."""

    name: str
    value: str
    description: str


def unit_of(quantity: Quantity, value: ArrayLike, units: str = "si") -> str:
    """Return the unit in which to show a value or an array of them."""
    if units != "us" or not quantity.unit or quantity.kind == "choice":
        return quantity.unit
    return _us_unit(quantity, value)


def _us_unit(quantity: Quantity, value: ArrayLike) -> str:
    """Choose a US customary unit by the size of the value, as between inches and feet.

    An input goes by its typical size if it has one, so that its unit is the same in every case.
    """
    if isinstance(quantity, Input) and isinstance(quantity.typical, int | float):
        value = quantity.typical
    return us_customary(quantity.unit, largest_finite(value))


def converted(quantity: Quantity, value: ArrayLike, units: str = "si") -> tuple[FloatArray, str]:
    """Return a number or an array in the unit in which to show it, and that unit."""
    numbers = np.asarray(value)
    unit = unit_of(quantity, numbers, units)
    return to_customary(numbers, quantity.unit, unit), unit


def value_text(quantity: Quantity, value: Value, units: str = "si") -> str:
    """Return any value of a result as text, with its unit: `6843 Pa`."""
    if value is None or (isinstance(value, list) and not value):
        return "none"
    if isinstance(value, Mapping):
        return _record_text(quantity, value, units)
    if quantity.kind == "records" and isinstance(value, Sequence):
        return _records_text(quantity, value, units)
    if isinstance(value, np.ndarray) and not quantity.along:
        return _cases_text(quantity, value, units)
    if isinstance(value, str | bool | np.bool_) or quantity.kind == "count":
        return str(value)
    if isinstance(value, Sequence) and not _is_array_of_numbers(value):
        return _mixed_list_text(quantity, value, units)

    numbers, unit = converted(quantity, np.asarray(value), units)
    digits = INPUT_DIGITS if isinstance(quantity, Input) and units == "si" else DIGITS
    if quantity.along:
        return _range_text(numbers, unit, digits)
    if numbers.ndim == 0 and math.isnan(numbers):
        return "unknown"
    if quantity.kind in ("pair", "points", "data"):
        digits = max(digits, _digits_for_three_decimals(numbers))
    number_and_unit = f"{_nested_text(numbers, digits)} {unit}".rstrip()
    if quantity.kind == "choice" and units == "us" and (alias := _size_alias(quantity, value)):
        return f"{number_and_unit} ({alias})"
    return number_and_unit


def _record_text(quantity: Quantity, record: Mapping[str, Value], units: str) -> str:
    """Return `x = 4 m, P = 5000 N`. A key that is not a field has the quantity's own unit."""
    fields: dict[str, Quantity] = {}
    if isinstance(quantity, Input):
        fields = {field.name: field for field in quantity.fields}
    parts = [
        f"{name} = {value_text(fields.get(name, quantity), value, units)}"
        for name, value in record.items()
    ]
    return ", ".join(parts)


def _records_text(quantity: Quantity, records: Sequence[Value], units: str) -> str:
    """Return a line for each of the first records."""
    lines = [value_text(quantity, record, units) for record in records[:_MOST_RECORDS]]
    if len(records) > _MOST_RECORDS:
        lines.append(f"and {len(records) - _MOST_RECORDS:,} more")
    return "\n".join(lines)


def _is_array_of_numbers(entries: Sequence[Value]) -> bool:
    """Return whether nested lists hold only numbers, in rows of one length."""
    try:
        return np.asarray(entries).dtype.kind in "biuf"  # bool, signed, unsigned or float
    except ValueError:  # the rows differ in length
        return False


def _mixed_list_text(quantity: Quantity, entries: Sequence[Value], units: str) -> str:
    """Return a list of records, of text or of uneven lists. Each entry has its own unit."""
    texts = []
    for entry in entries[:_MOST_LIST_ENTRIES]:
        entry_text = value_text(quantity, entry, units)
        texts.append(f"({entry_text})" if isinstance(entry, Mapping) else entry_text)
    return _in_brackets(texts, len(entries))


def _cases_text(quantity: Quantity, values: np.ndarray, units: str) -> str:
    """Return an array with a value for each case on one line, with its middle left out."""
    numbers, unit = converted(quantity, values, units)
    lines = np.array2string(
        numbers,
        max_line_width=10**6,
        threshold=_MOST_ARRAY_ELEMENTS,
        formatter={"float_kind": lambda number: display_number(float(number))},
    )
    return " ".join([*lines.split(), unit]).rstrip()


def _range_text(numbers: FloatArray, unit: str, digits: int) -> str:
    """Sum up a quantity that has many values in one case: `101 values, 0 to 10 m`."""
    known = numbers[~np.isnan(numbers)]
    summary = f"{numbers.shape[-1]:,} values"
    if known.size:
        extent = np.ptp(known)
        size = np.abs(known).max()
        if 0 < extent < 0.01 * size:
            # Far from the origin, the two ends differ only in their later digits.
            digits = min(_MOST_DIGITS, 4 + round(math.log10(size / extent)))
        least = display_number(known.min(), digits=digits)
        most = display_number(known.max(), unit, digits)
        summary += f", {least} to {most}"
    if known.size < numbers.size:
        summary += f", {numbers.size - known.size:,} of them unknown"
    return summary


def _digits_for_three_decimals(numbers: FloatArray) -> int:
    """Return the significant digits that keep three decimals, which survey coordinates need."""
    whole_digits = len(f"{np.abs(numbers).max(initial=0):.0f}")
    return min(whole_digits + 3, _MOST_DIGITS)


def _nested_text(numbers: FloatArray, digits: int) -> str:
    """Return a number, or lists of numbers in brackets."""
    if numbers.ndim == 0:
        return display_number(float(numbers), digits=digits)
    entries = [_nested_text(entry, digits) for entry in numbers[:_MOST_LIST_ENTRIES]]
    return _in_brackets(entries, len(numbers))


def _in_brackets(first_entries: list[str], length: int) -> str:
    """Return the first entries of a list of that length, and a count of any others."""
    listed = ", ".join(first_entries)
    if length > len(first_entries):
        return f"[{listed}, and {length - len(first_entries):,} more]"
    return f"[{listed}]"


def _size_alias(choice: Quantity, option: Value) -> str:
    """Return the option's other name that is a size, such as `1/4 in`, or "" if it has none."""
    if isinstance(choice, Input):
        for alias, aliased_option in choice.aliases.items():
            if aliased_option == option and alias[0].isdigit():
                return alias
    return ""


def text(result: Displayable, units: str = "si") -> str:
    """Return the inputs, the known values, the outputs, the notes and the verdict."""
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
    closing_lines = _closing_lines(result, units)
    if closing_lines:
        lines += ["", *closing_lines]
    return "\n".join(lines)


def html(result: Displayable) -> str:
    """Return the same as `text`, as a table for a notebook."""
    from html import escape

    style = 'style="text-align: left; white-space: pre-line"'
    lines = [f"<table><caption>{escape(result._program.title)}</caption>"]
    for title, rows in _sections(result, "si").items():
        lines.append(f'<tr><th colspan="3" {style}>{title}</th></tr>')
        for row in rows:
            cells = "".join(f"<td {style}>{escape(cell)}</td>" for cell in row)
            lines.append(f"<tr>{cells}</tr>")
    lines.append("</table>")
    lines += [f"<p>{escape(line)}</p>" for line in _closing_lines(result, "si")]
    return "\n".join(lines)


def _sections(result: Displayable, units: str) -> dict[str, list[_Row]]:
    """Return the rows under each title. A section with no rows is left out."""
    program = result._program
    groups = {"Inputs": program.inputs, "Known values": program.known, "Outputs": program.outputs}
    return {
        title: [_row(result, quantity, units) for quantity in quantities]
        for title, quantities in groups.items()
        if quantities
    }


def _row(result: Displayable, quantity: Quantity, units: str) -> _Row:
    is_one_case = not result._shape
    if not is_one_case and quantity.along:
        value = "for each case, along the last axis"
    elif is_one_case and quantity.name in result.bounds:
        (low, high), unit = converted(quantity, result.bounds[quantity.name], units)
        value = display_bounds(low, high, unit)
    else:
        value = value_text(quantity, _read(result, quantity.name), units)
    return _Row(quantity.name, value, quantity.description)


def _read(result: Displayable, name: str) -> Value:
    """Return an attribute that only the results of some models have."""
    return getattr(result, name)


def _short_row(row: _Row, name_width: int, value_width: int) -> str:
    """Return the name, the value and the description on one line."""
    is_bound = row.value.startswith(("<=", ">="))
    relation = f" {row.value}" if is_bound else f"  = {row.value}"
    relation_width = len("  = ") + value_width
    return f"  {row.name:{name_width}}{relation:{relation_width}}  {row.description}"


def _long_row(row: _Row, name_width: int) -> list[str]:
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


def _closing_lines(result: Displayable, units: str) -> list[str]:
    """Return the notes and the verdict of one case, or the counts of an array's verdicts."""
    if result._shape:
        return [_verdict_counts(result)]
    program = result._program
    lines = [f"Note: {note}" for note in result.notes]
    if program.verdict:
        verdict, message = verdict_and_message(result)
        lines.append(f"Verdict: {verdict}. {message}")
    sought = sought_input(result)
    if sought:
        least = value_text(program.quantities[sought], _read(result, sought), units)
        lines.append(f"Found: {sought} = {least}, the least with this verdict.")
    return lines


def verdict_and_message(result: Displayable) -> tuple[str, str]:
    """Return the verdict of a single case and its sentence. The model must have a verdict."""
    return str(_read(result, "verdict")), str(_read(result, "message"))


def sought_input(result: Displayable) -> str:
    """Return the name of the input whose least value was found, or "" if all were given."""
    return str(result._values.get("_sought", ""))


def _verdict_counts(result: Displayable) -> str:
    line = f"{math.prod(result._shape):,} cases"
    if result._program.verdict:
        verdicts, counts = np.unique(np.asarray(_read(result, "verdict")), return_counts=True)
        parts = []
        for verdict, count in zip(verdicts, counts, strict=True):
            if verdict:
                parts.append(f"{count:,} {verdict}")
            else:
                parts.append(f"{count:,} with no answer")
        line += ": " + ", ".join(parts)
    return f"{line}. See notes and error for each."
