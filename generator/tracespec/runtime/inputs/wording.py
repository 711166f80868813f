"""Pieces of the messages about bad input."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..schema import Input
from .units import is_pint_quantity

_LONGEST_NAME = 80
"""Only so much of a name is compared with others, since comparing long texts is slow."""
_LONGEST_QUOTE = 60
_CUT_QUOTE = 50
"""How much is kept of a quote that is longer than `_LONGEST_QUOTE`."""
_MOST_BITS = 200
"""Python refuses to write out an integer that is very long."""


def suggestion(name: str, names: Iterable[str], likeness: float = 0.6) -> str:
    """A sentence that offers the nearest of the names, after a space. Empty if none is near."""
    import difflib

    by_folded = {candidate.casefold(): candidate for candidate in names}
    folded = name[:_LONGEST_NAME].casefold()
    nearest = difflib.get_close_matches(folded, by_folded, n=1, cutoff=likeness)
    if not nearest:
        return ""
    return f" Did you mean {by_folded[nearest[0]]}?"


def quoted(value: object) -> str:
    """A value as a message shows it, cut short if it is long."""
    import reprlib

    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and value.bit_length() > _MOST_BITS:
        return "a huge integer"
    if hasattr(value, "isoformat"):
        return f"the date or time {value}"
    text = f"{value:~}" if is_pint_quantity(value) else reprlib.repr(value)
    if len(text) > _LONGEST_QUOTE:
        return f"{text[:_CUT_QUOTE]}..."
    return text


def missing(spec: Input) -> str:
    """The sentences for a required input that was left out."""
    unit = f", in {spec.unit}" if spec.unit else ""
    return f"{spec.name} is missing. Give the {spec.description}{unit}."


def joined_with_and(names: Sequence[str]) -> str:
    """`a`, `a and b`, or `a, b and c`."""
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"
