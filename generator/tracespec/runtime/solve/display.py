"""Show a result to a person: as text, in a notebook, in SI or US customary units."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..inputs.units import to_customary, us_customary
from ..schema import Input, Quantity

_MOST_LISTED = 12
_WIDTH = 100


def unit_of(quantity: Quantity, value: Any, units: str = "si") -> str:
    """The unit in which to show a value. An input's follows its typical size, if it has one."""
    if units != "us" or not quantity.unit or quantity.kind == "choice":
        return quantity.unit
    typical = getattr(quantity, "typical", None)
    sizes = np.abs(np.asarray(typical if isinstance(typical, int | float) else value, dtype=float))
    return us_customary(quantity.unit, sizes.max(initial=0, where=np.isfinite(sizes)))


def converted(quantity: Quantity, value: Any, units: str = "si") -> tuple[Any, str]:
    """A number or an array in the SRS's unit, and its unit, in the system `si` or `us`."""
    unit = unit_of(quantity, value, units)
    return to_customary(value, quantity.unit, unit), unit


def figure(number: float, digits: int = 5) -> str:
    """A number to so many significant digits, in powers of ten only if it is long otherwise."""
    if number != number:
        return "unknown"
    return f"{number:.0f}" if 10**digits <= abs(number) < 1e7 else f"{number + 0.0:.{digits}g}"


def shown(quantity: Quantity, value: Any, units: str = "si") -> str:
    """Any value of a result, with its unit: `6843 Pa`."""
    fields = {field.name: field for field in getattr(quantity, "fields", ())}
    if value is None or (isinstance(value, list) and not value):
        return "none"
    if isinstance(value, dict):
        parts = (f"{k} = {shown(fields.get(k, quantity), v, units)}" for k, v in value.items())
        return ", ".join(parts)
    if quantity.kind == "records":
        lines = [shown(quantity, entry, units) for entry in value[:_MOST_LISTED]]
        more = [f"and {len(value) - len(lines):,} more"] if len(value) > len(lines) else []
        return "\n".join(lines + more)
    if isinstance(value, np.ndarray) and not quantity.along:
        return _array(quantity, value, units)
    if isinstance(value, str | bool | np.bool_) or quantity.kind == "count":
        return str(value)
    digits = 8 if isinstance(quantity, Input) and units == "si" else 5
    numbers, unit = converted(quantity, value, units)
    if quantity.along:
        known = numbers[~np.isnan(numbers)]
        if known.size and 0 < np.ptp(known) < 0.01 * np.abs(known).max():  # far from the origin
            digits = min(15, 4 + round(math.log10(np.abs(known).max() / np.ptp(known))))
        ends = (figure(end, digits) for end in (known.min(), known.max())) if known.size else ()
        span = f", {' to '.join(ends)} {unit}" if known.size else ""
        words = f"{numbers.shape[-1]:,} values{span}".rstrip()
        if known.size < numbers.size:
            words += f", {numbers.size - known.size:,} of them unknown"
        return words
    if quantity.kind in ("pair", "points", "data"):  # survey coordinates need their decimals
        digits = max(digits, min(len(f"{np.abs(numbers).max(initial=0):.0f}") + 3, 15))
    words = f"{_nested(numbers, digits)} {unit}".rstrip() if value == value else "unknown"
    if quantity.kind == "choice" and units == "us":
        aliases = getattr(quantity, "aliases", {}).items()
        words += next((f" ({k})" for k, v in aliases if v == value and k[0].isdigit()), "")
    return words


def _nested(value: Any, digits: int) -> str:
    if np.ndim(value) == 0:
        return figure(value, digits)
    more = f", and {len(value) - 50:,} more" if len(value) > 50 else ""
    return f"[{', '.join(_nested(each, digits) for each in value[:50])}{more}]"


def _array(quantity: Quantity, value: np.ndarray, units: str) -> str:
    numbers, unit = converted(quantity, value, units)
    formatter: Any = {"float_kind": figure}
    words = np.array2string(numbers, 10**6, threshold=6, formatter=formatter)
    return " ".join([*words.split(), unit]).rstrip()


def between(low: float, high: float, unit: str = "") -> str:
    """Bounds in words, rounded outward so that the words are still true."""
    from .remarks import rounded_up

    if low == -math.inf and high == math.inf:
        return "unknown"
    least, most = figure(-rounded_up(-low)), figure(rounded_up(high))
    if high == math.inf:
        return f">= {least} {unit}".rstrip()
    return f"{'<=' if low in (0, -math.inf) else f'{least} to'} {most} {unit}".rstrip()


def _sections(result: Any, units: str) -> Iterator[tuple[str, list[tuple[str, str, str]]]]:
    program = result._program
    for title, quantities in (
        ("Inputs", program.inputs),
        ("Known values", program.known),
        ("Outputs", program.outputs),
    ):
        rows = []
        for quantity in quantities:
            if result._shape and quantity.along:
                words = "for each case, along the last axis"
            elif not result._shape and quantity.name in result.bounds:
                ends, unit = converted(quantity, result.bounds[quantity.name], units)
                words = between(ends[0], ends[1], unit)
            else:
                words = shown(quantity, getattr(result, quantity.name), units)
            rows.append((quantity.name, words, quantity.description))
        if rows:
            yield title, rows


def _closing(result: Any, units: str = "si") -> list[str]:
    if not result._shape:
        verdict = (
            [f"Verdict: {result.verdict}. {result.message}"] if result._program.verdict else []
        )
        if name := result._values.get("_sought"):
            least = shown(result._program.quantities[name], getattr(result, name), units)
            verdict.append(f"Found: {name} = {least}, the least with this verdict.")
        return [*(f"Note: {note}" for note in result.notes), *verdict]
    line = f"{math.prod(result._shape):,} cases"
    if result._program.verdict:
        counts = zip(*np.unique(result.verdict, return_counts=True), strict=True)
        line += ": " + ", ".join(f"{n:,} {word or 'with no answer'}" for word, n in counts)
    return [f"{line}. See notes and error for each."]


def text(result: Any, units: str = "si") -> str:
    """The inputs, the known values, the outputs, the notes and the verdict."""
    import textwrap

    sections = list(_sections(result, units))
    every = [row for _, rows in sections for row in rows]
    left = max(len(name) for name, _, _ in every)
    middle = max((len(words) for _, words, _ in every if len(words) <= 40), default=0)
    indent = " " * (left + 6)
    wrapper = textwrap.TextWrapper(
        _WIDTH, indent, indent + "  ", break_long_words=False, break_on_hyphens=False
    )
    lines = [result._program.title]
    for title, rows in sections:
        lines += ["", title]
        for name, words, description in rows:
            if len(words) <= middle and "\n" not in words:
                stated = f" {words}" if words[:2] in ("<=", ">=") else f"  = {words}"
                lines.append(f"  {name:{left}}{stated:{middle + 4}}  {description}")
                continue
            lines.append(f"  {name:{left}}    {description}:")
            for entry in words.split("\n"):  # broken only after a point, or before a field
                glued = re.sub(r"(?<!\],) (?!\w+ =)", "\0", entry)
                lines += (line.replace("\0", " ") for line in wrapper.wrap(glued))
    closing = _closing(result, units)
    return "\n".join([*lines, "", *closing] if closing else lines)


def html(result: Any) -> str:
    """The same as `text`, as a table for a notebook."""
    from html import escape

    style = 'style="text-align: left; white-space: pre-line"'
    parts = [f"<table><caption>{escape(result._program.title)}</caption>"]
    for title, rows in _sections(result, "si"):
        parts.append(f'<tr><th colspan="3" {style}>{title}</th></tr>')
        for row in rows:
            parts.append(f"<tr>{''.join(f'<td {style}>{escape(cell)}</td>' for cell in row)}</tr>")
    return "\n".join([*parts, "</table>", *(f"<p>{escape(p)}</p>" for p in _closing(result))])
