"""Choose the US customary unit in which to show a value, and convert to it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import FloatArray
from ..schema import Input, Quantity
from ..support.formatting import largest_finite, number_text
from .unit_names import conversion_factor
from .unit_words import for_pint, registry

_Amount = TypeVar("_Amount", float, FloatArray)

_CUSTOMARY = {
    **{"m": "ft", "cm": "in", "mm": "in", "km": "mi", "kg": "lb", "g": "oz", "N": "lbf"},
    **{"kN": "kip", "MN": "kip", "Pa": "psf", "kPa": "psf", "MPa": "ksi", "GPa": "ksi"},
}
"""The US customary unit that usually stands for each metric one."""
SPELT_OUT = {"plf": "lbf/ft", "klf": "kip/ft", "pcf": "lbf/ft^3"}
"""The trade's short names for loads and unit weights."""
_FRACTIONAL_POWER = r"(\^|\*\*) ?(\(|-?\d*\.\d)"


def us_unit_of(quantity: Quantity, value: ArrayLike) -> str:
    """The US unit of a quantity: the spec's, or else one that suits the size of the value.

    An input goes by its typical size if it has one, so that its unit is the same in every case.
    """
    if quantity.us_unit:
        return quantity.us_unit
    if isinstance(quantity, Input) and isinstance(quantity.typical, int | float):
        value = quantity.typical
    return us_customary(quantity.unit, largest_finite(value))


def us_customary(unit: str, size: float = 0.0) -> str:
    """The US customary unit in which to show a value of about `size`, given in `unit`."""
    if unit == "m" and 0 < abs(size) < 2:  # a dimension of a part, or a deflection
        return "in"
    if (unit == "Pa" and abs(size) >= 1e6) or (unit == "kPa" and abs(size) >= 1e4):
        return "ksi"  # a stress or a modulus, and not a load
    if unit == "kN/m^3" or (unit == "N/m^3" and abs(size) > 5e3):  # a unit weight
        return "pcf"
    is_of_section = re.match(r"m\^([4-9]|1[0-9])", unit)
    is_of_stress = re.match(r"[MG]Pa\*", unit)  # such as a stress intensity
    if is_of_section or is_of_stress:
        return with_names_replaced(unit, _CUSTOMARY | {"m": "in"})
    return with_names_replaced(unit, _CUSTOMARY)


def with_names_replaced(unit: str, replacements: Mapping[str, str]) -> str:
    """A unit such as `kN/m^3`, with other names in place of some of those in it."""
    return re.sub(r"[^\W\d]+", lambda name: replacements.get(name[0], name[0]), unit)


def to_customary(value: _Amount, unit: str, customary: str) -> _Amount:
    """A value in `unit`, converted to the unit that `us_customary` gave."""
    if unit == customary:
        return value
    return np.divide(value, _size(customary, unit))


@cache
def _size(customary: str, unit: str) -> float:
    """One `customary` in `unit`, or `ValueError`."""
    try:
        return conversion_factor(customary, unit)
    except ValueError as error:
        # A spec's units are pint's, which has forms that a user may not type, such as `m^(1/3)`.
        if not re.search(_FRACTIONAL_POWER, unit) and customary != us_customary(unit):
            raise
        try:
            one = registry().Quantity(1.0, for_pint(customary))
            return float(one.to(for_pint(unit)).magnitude)
        except Exception:  # pint has many kinds of error for a unit that it cannot read
            raise error from None


def us_size_name(choice: Quantity, option: object) -> str:
    """A nominal size by its other name that is a size, such as `1/4 in`, or else with its unit."""
    if isinstance(choice, Input):
        for alias, aliased_option in choice.aliases.items():
            if aliased_option == option and alias[0].isdigit():
                return alias
    if isinstance(option, int | float):
        return number_text(option, choice.unit, digits=12)
    return str(option)


def is_nominal_size(quantity: Quantity) -> bool:
    """Whether it is a choice among sizes. Those have names in US units, and are not converted."""
    return quantity.kind == "choice" and bool(quantity.unit)
