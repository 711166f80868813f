"""What pint says of the units that a spec names."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from .findings import Mistake
from .runtime.inputs.units import registry

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

Dimension = frozenset[tuple[str, Fraction]]
"""Each base dimension with its exponent. Empty for a pure number."""

PURE: Dimension = frozenset()

_AMBIGUOUS = {
    "ton": "tonne, short_ton or long_ton",
    "tons": "tonne, short_ton or long_ton",
    "gal": "US_liquid_gallon or imperial_gallon",
    "gallon": "US_liquid_gallon or imperial_gallon",
    "gallons": "US_liquid_gallon or imperial_gallon",
    "Nm": "N*m",
    "kNm": "kN*m",
    "MNm": "MN*m",
}
"""Names that pint may read otherwise than an author means, and what to write in their place."""
_BASE_UNITS = ("m", "kg", "s", "K", "A", "mol", "cd")
_FAMILIAR_UNITS = (
    "m", "kg", "s", "K", "A", "N", "Pa", "N/m", "N*m", "N/m^3", "W", "m/s", "m/s^2", "Pa/m",
)  # fmt: skip
_WORDS_SIDE_BY_SIDE_OR_TYPESET = re.compile(r"[^\W\d] +[^\W\d]|[⁰¹²³⁴-⁹⁻·]")


@cache
def _in_base_units(unit: str) -> PlainQuantity:
    """One of the unit, or `Mistake` if a spec may not use it."""
    for name in re.findall(r"[A-Za-z]+", unit):
        if name in _AMBIGUOUS:
            raise Mistake(f"The unit {name!r} can mean two things. Write {_AMBIGUOUS[name]}.")
    if _WORDS_SIDE_BY_SIDE_OR_TYPESET.search(unit):
        raise Mistake(f"{unit!r} is not a unit. Join its parts with *, / and ^, as in 'kN/m^3'.")
    try:
        parsed = registry().parse_units(unit)
        one = registry().Quantity(1.0, parsed)
    except Exception:  # pint raises errors of many kinds for text that it cannot read
        raise Mistake(f"{unit!r} is not a unit. Write one as in 'kN/m^3' or 'N*m'.") from None
    if registry().Quantity(0.0, parsed).to_base_units().magnitude != 0:
        advice = "Use K for a temperature, and a pure number for a level such as dB."
        raise Mistake(f"{unit!r} does not start at zero, so it cannot be scaled. {advice}")
    return one.to_base_units()


def scale(unit: str) -> float:
    """One of the unit, in coherent SI."""
    exact = float(_in_base_units(unit).magnitude)
    short = float(f"{exact:.13g}")  # pint's own arithmetic leaves noise in the last digits
    return short if abs(short - exact) <= 1e-15 * exact else exact


def in_si(value: float, unit: str) -> float:
    """A number in SI, without the noise of a binary product: 2.16 mm is 0.00216."""
    return float(Decimal(repr(float(value))) * Decimal(repr(scale(unit))))


@cache
def dimension(unit: str) -> Dimension:
    powers = _in_base_units(unit).dimensionality.items()
    return frozenset((base, Fraction(str(power)).limit_denominator(1000)) for base, power in powers)


def multiply(*factors: tuple[Dimension, Fraction | int]) -> Dimension:
    """The product of dimensions, each to a power."""
    powers: dict[str, Fraction] = {}
    for factor, exponent in factors:
        for base, power in factor:
            powers[base] = powers.get(base, Fraction(0)) + power * exponent
    return frozenset((base, power) for base, power in powers.items() if power)


def describe(powers: Dimension) -> str:
    """A dimension as a message names it: `Pa`, `kg/m^3`, `a pure number`."""
    if not powers:
        return "a pure number"
    for unit in _FAMILIAR_UNITS:
        if dimension(unit) == powers:
            return unit
    symbols = {base: unit for unit in _BASE_UNITS for base, _ in dimension(unit)}
    named = sorted((symbols.get(base, base), power) for base, power in powers)
    above = [_raised(name, power) for name, power in named if power > 0]
    below = [_raised(name, -power) for name, power in named if power < 0]
    return "/".join(["*".join(above) if above else "1", *below])


def _raised(name: str, power: Fraction) -> str:
    if power == 1:
        return name
    return f"{name}^{power}" if power.denominator == 1 else f"{name}^({power})"


def is_angular(unit: str) -> bool:
    """Whether it counts an angle, as degrees and rpm do. That is no part of its dimension."""
    return "radian" in str(_in_base_units(unit).units)


def coherent(unit: str) -> str:
    """The unit in which code holds a value that the SRS gives in this one."""
    if scale(unit) == 1:
        return unit
    if dimension(unit):
        return describe(dimension(unit))
    return "rad" if is_angular(unit) else ""
