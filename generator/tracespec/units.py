"""What pint says of the units that a spec names."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from .findings import Mistake
from .runtime.inputs.units import registry

Dimension = frozenset[tuple[str, Fraction]]
"""Each base dimension with its exponent. Empty for a pure number."""

PURE: Dimension = frozenset()
_MISLEADING = {
    **dict.fromkeys(("ton", "tons"), "tonne, short_ton or long_ton"),
    **dict.fromkeys(("gal", "gallon", "gallons"), "US_liquid_gallon or imperial_gallon"),
    **{f"{force}m": f"{force}*m" for force in ("N", "kN", "MN")},
}
_COMMON = ("m", "kg", "s", "K", "A", "N", "Pa", "N/m", "N*m", "N/m^3", "W", "m/s", "m/s^2", "Pa/m")


@cache
def _parse(unit: str) -> Any:
    for name in re.findall(r"[A-Za-z]+", unit):
        if name in _MISLEADING:
            raise Mistake(f"The unit {name!r} can mean two things. Write {_MISLEADING[name]}.")
    if re.search(r"[^\W\d] +[^\W\d]|[⁰¹²³⁴-⁹⁻·]", unit):
        raise Mistake(f"{unit!r} is not a unit. Join its parts with *, / and ^, as in 'kN/m^3'.")
    try:
        parsed = registry().Quantity(1.0, registry().parse_units(unit))
    except Exception:  # pint raises errors of many kinds for text that it cannot read
        raise Mistake(f"{unit!r} is not a unit. Write one as in 'kN/m^3' or 'N*m'.") from None
    if registry().Quantity(0.0, parsed.units).to_base_units().magnitude != 0:
        way = "Use K for a temperature, and a pure number for a level such as dB."
        raise Mistake(f"{unit!r} does not start at zero, so it cannot be scaled. {way}")
    return parsed.to_base_units()


def scale(unit: str) -> float:
    """One of the unit, in coherent SI."""
    exact = float(_parse(unit).magnitude)
    short = float(f"{exact:.13g}")  # pint's own arithmetic leaves noise in the last digits
    return short if abs(short - exact) <= 1e-15 * exact else exact


def in_si(value: float, unit: str) -> float:
    """A number in SI, without the noise of a binary product: 2.16 mm is 0.00216."""
    return float(Decimal(repr(float(value))) * Decimal(repr(scale(unit))))


@cache
def dimension(unit: str) -> Dimension:
    powers = _parse(unit).dimensionality.items()
    return frozenset((base, Fraction(power).limit_denominator(1000)) for base, power in powers)


def multiply(*factors: tuple[Dimension, Fraction | int]) -> Dimension:
    """The product of dimensions, each to a power."""
    powers: dict[str, Fraction] = {}
    for factor, exponent in factors:
        for base, power in factor:
            powers[base] = powers.get(base, Fraction(0)) + power * exponent
    return frozenset((base, power) for base, power in powers.items() if power)


def describe(found: Dimension) -> str:
    """A dimension as a message names it."""
    if not found:
        return "a pure number"
    for unit in _COMMON:
        if dimension(unit) == found:
            return unit
    symbols = {base: unit for unit in (*_COMMON[:5], "mol", "cd") for base, _ in dimension(unit)}

    def side(sign: int) -> list[str]:
        powers = sorted((symbols.get(base, base), power * sign) for base, power in found)
        written = ((name, p if p.denominator == 1 else f"({p})") for name, p in powers if p > 0)
        return [name if power == 1 else f"{name}^{power}" for name, power in written]

    return "/".join(["*".join(side(1)) or "1", *side(-1)])


def is_angular(unit: str) -> bool:
    return "radian" in str(_parse(unit).units)


def coherent(unit: str) -> str:
    """The unit in which code holds a value that the SRS gives in this one."""
    if scale(unit) == 1:
        return unit
    if is_angular(unit) and not dimension(unit):
        return "rad"
    return describe(dimension(unit)) if dimension(unit) else ""
