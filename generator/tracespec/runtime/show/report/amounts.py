"""The numbers that go into an equation of a report: their units, their digits and their MathML."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup, escape

from ...inputs.customary import SPELT_OUT, to_customary, with_names_replaced
from ...support.formatting import (
    DIGITS,
    NOT_APPLICABLE_SHORT,
    RAISED,
    display_number_or_bounds,
    typeset,
)

_SLOT = re.compile(r'(?P<power_tag><msup>)?<slot n="(?P<number>\d+)"/>')
"""The place of a number in an equation. After `<msup>`, the number is raised to a power."""
_LOWERING = str.maketrans(RAISED, "0123456789−")
_DIGITS_OF_A_FLOAT = 17
"""Enough to tell any two floats apart."""
_MATCHING_US_UNITS = (
    (r"\b(in|psi|ksi)\b", {"ft": "in", "psf": "psi"}),
    (r"\b(lbf|psf|psi)\b", {"kip": "lbf", "ksi": "psi"}),
)
"""Pairs of a pattern and replacements. If any unit in an equation matches the pattern, the
replacements are made in all its units. So beside inches, feet become inches too."""


class Amount(NamedTuple):
    """A number between two bounds, which are equal if it is known, and NaN if it is absent."""

    low: float
    high: float
    unit: str
    """The SRS's unit, which `low` and `high` are in."""
    display_unit: str

    def text(self, digits: int = DIGITS) -> str:
        """Return the number or its bounds, typeset with the unit."""
        bounds = np.array([self.low, self.high])
        low, high = to_customary(bounds, self.unit, self.display_unit).tolist()
        if math.isnan(low) or math.isnan(high):
            return NOT_APPLICABLE_SHORT
        return typeset(display_number_or_bounds(low, high, self.display_unit, digits))

    def with_units_replaced(self, replacements: Mapping[str, str]) -> Amount:
        """Return the same amount, to be shown with these units in place of those it has."""
        return self._replace(display_unit=with_names_replaced(self.display_unit, replacements))


def in_matching_us_units(amounts: list[Amount]) -> list[Amount]:
    """Return the amounts of one equation in US units that need no conversion to check it."""
    amounts = [amount.with_units_replaced(SPELT_OUT) for amount in amounts]
    for pattern, replacements in _MATCHING_US_UNITS:
        if any(re.search(pattern, amount.display_unit) for amount in amounts):
            amounts = [amount.with_units_replaced(replacements) for amount in amounts]
    return amounts


def digits_to_tell_apart(amounts: Sequence[Amount], fewest: int) -> int:
    """Return the significant digits with which amounts that differ also read differently."""
    distinct_count = len(set(amounts))
    for digits in range(fewest, _DIGITS_OF_A_FLOAT):
        if len({amount.text(digits) for amount in amounts}) >= distinct_count:
            return digits
    return _DIGITS_OF_A_FLOAT


def fill_slots(mathml: str, amounts: Sequence[Amount], digits: int) -> Markup:
    """Return an equation with each `<slot n="..."/>` replaced by the amount of that number."""

    def fill(slot: re.Match[str]) -> str:
        text = amounts[int(slot["number"])].text(digits)
        is_raised = slot["power_tag"] is not None
        if _needs_brackets(text, is_raised):
            text = f"({text})"
        if is_raised:
            return "<msup>" + _as_mathml(text)
        return _as_mathml(text)

    return Markup(_SLOT.sub(fill, mathml))


def _needs_brackets(text: str, is_raised: bool) -> bool:
    """Return whether an amount could be misread in an equation without brackets round it."""
    if is_raised:  # the power would seem to belong to a unit or a power of ten alone
        return not re.fullmatch(r"[\d.]+", text)
    return not text[0].isdecimal() or " to " in text  # a negative number, or bounds


def _as_mathml(text: str) -> str:
    """Return typeset text as MathML, with true exponents in place of raised digits."""
    # The parts are a base, its exponent, another base, its exponent, and so on, and then the rest.
    *parts, rest = re.split(f"([{RAISED}]+)", str(escape(text)))
    mathml = ""
    for base, exponent in zip(parts[::2], parts[1::2], strict=True):
        mathml += f"<msup><mn>{base}</mn><mn>{exponent.translate(_LOWERING)}</mn></msup>"
    return f"<mrow>{mathml}<mn>{rest}</mn></mrow>".replace(" ", "\N{NO-BREAK SPACE}")
