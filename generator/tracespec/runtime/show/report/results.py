"""A result as a report states it: with about three digits, or more where those would mislead."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from ...inputs.customary import to_customary
from ...schema import Program, Quantity
from ...solve import annex
from ...solve.result import Result
from ...solve.value_display import converted
from ...support.formatting import (
    RESULT_DIGITS,
    digits_apart,
    display_bounds,
    result_number,
    typeset,
)
from .wording import as_used

_DIGITS_OF_A_LEVEL = 4
"""The first digits of a temperature say only where its scale starts."""


def result_text(result: Result, quantity: Quantity, units: str) -> str:
    """Return a value of a single case or its bounds, typeset with its unit: `9.16 mm`."""
    if quantity.name in result.bounds:
        (low, high), unit = converted(quantity, result.bounds[quantity.name], units)
        return typeset(display_bounds(low, high, unit))
    value = getattr(result, quantity.name)
    if quantity.kind != "number" or not isinstance(value, float) or not math.isfinite(value):
        return as_used(quantity, value, units)
    number, unit = converted(quantity, value, units)
    others = to_customary(np.array([*_values_in(result, quantity.unit)]), quantity.unit, unit)
    digits = result_digits(quantity, float(number), others.tolist())
    return typeset(result_number(float(number), unit, digits))


def result_digits(quantity: Quantity, number: float, others: Iterable[float] = ()) -> int:
    """Return the digits with which a number is not taken for another that it may be compared with.

    A pure number is also kept apart from the nearest round one, which may be the reader's own
    limit: a factor of safety of 1.4996 must not read 1.50.
    """
    if not quantity.unit:
        others = [*others, float(f"{number:.2g}")]
    fewest = _DIGITS_OF_A_LEVEL if quantity.temperature == "level" else RESULT_DIGITS
    return digits_apart(number, others, fewest)


def _values_in(result: Result, unit: str) -> Iterator[float]:
    """Yield the numbers, the bounds and the constants of a case that have this unit in the SRS."""
    program, bounds = result._program, result.bounds
    for name in _numbers_in(program, unit):
        for value in bounds[name] if name in bounds else [result._get(name)]:
            if isinstance(value, int | float):
                yield value
    for constant in annex.load(program)["constants"]:
        if constant["unit"] == unit:
            yield constant["fixed"]


@cache
def _numbers_in(program: Program, unit: str) -> list[str]:
    """Return the names of the quantities that are one number in this unit."""
    quantities = (*program.inputs, *program.known, *program.outputs)
    return [q.name for q in quantities if q.unit == unit and q.kind == "number" and not q.along]
