# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Amounts for messages. Each is joined to its sentence with `+`, so that it can be in US units."""

from __future__ import annotations

from typing import Literal, TypeAlias

from tracespec.runtime.v1 import amount

from .arrays import Floats

Path: TypeAlias = tuple[str | int, ...]
"""Where a value is among the inputs, such as `("layers", 0, "top")`. It is quoted as typed."""
Rounding: TypeAlias = Literal["nearest", "up", "down"]

_SURVEY_DIGITS = 10
"""Enough for coordinates that are far from their origin."""


def length(
    metres: float, digits: int = _SURVEY_DIGITS, rounding: Rounding = "nearest", of: Path = ()
) -> str:
    """Write a length, a depth or a coordinate. `rounding` is that of its value in feet."""
    return amount(metres, "m", us_unit="ft", digits=digits, rounding=rounding, of=of)


def point(coordinates: Floats, of: Path) -> str:
    """Write a vertex: `(5, 10)`."""
    return amount(tuple(coordinates), "m", us_unit="ft", digits=_SURVEY_DIGITS, bare=True, of=of)


def interval(limits: Floats, of: Path) -> str:
    """Write a range: `[0, 10] m`."""
    return amount(limits, "m", us_unit="ft", digits=_SURVEY_DIGITS, of=of)
