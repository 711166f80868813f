"""Choose the US customary unit in which to show a value, and convert to it."""

from __future__ import annotations

import re
from typing import TypeVar

import numpy as np

from ..numerics.arrays import FloatArray
from .unit_names import conversion_factor

_Amount = TypeVar("_Amount", float, FloatArray)

_CUSTOMARY = {
    **{"m": "ft", "cm": "in", "mm": "in", "km": "mi", "kg": "lb", "g": "oz", "N": "lbf"},
    **{"kN": "kip", "MN": "kip", "Pa": "psf", "kPa": "psf", "MPa": "ksi", "GPa": "ksi"},
}
"""The US customary unit that usually stands for each metric one."""


def us_customary(unit: str, size: float = 0.0) -> str:
    """The US customary unit in which to show a value of about `size`, given in `unit`."""
    if unit == "m" and 0 < abs(size) < 2:  # a dimension of a part, or a deflection
        return "in"
    if unit == "Pa" and abs(size) >= 1e6:  # a stress or a modulus, and not a load
        return "psi"
    if unit == "kN/m^3" or (unit == "N/m^3" and abs(size) > 5e3):  # a unit weight
        return "lbf/ft^3"
    names = _CUSTOMARY
    if re.match(r"m\^([4-9]|1[0-9])", unit):  # a property of a section
        names = _CUSTOMARY | {"m": "in"}
    return re.sub(r"[A-Za-z]+", lambda name: names.get(name[0], name[0]), unit)


def to_customary(value: _Amount, unit: str, customary: str) -> _Amount:
    """A value in `unit`, converted to the unit that `us_customary` gave."""
    if unit == customary:
        return value
    return np.divide(value, conversion_factor(customary, unit))
