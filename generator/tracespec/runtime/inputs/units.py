"""Read a value as people type it, and convert between units.

Text is matched against a small grammar and never evaluated. pint is asked only what the names
of units mean, so a bare number does not load it. The text of a `ValueError` from here continues
a sentence such as "a = '3 kg' ".
"""

from __future__ import annotations

import math
import re
from functools import cache, lru_cache
from typing import Any

import numpy as np

LONGEST = 100
"""The most characters in one value."""
DOUBT = "(ambiguous)"
"""Follows such a value in a file of results, whose decimal points would seem to settle it."""

_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "′": "'", "”": '"', "“": '"', "″": '"', "⁄": "/", "º": "°"}
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
    | {"·": "*", "⋅": "*", "\u200b": "", "\ufeff": ""}
)
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_PLAIN = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_DIGITS = r"[.,]?[0-9](?:[0-9.,]| (?=[0-9]{3}(?![0-9/])))*(?:[eE][-+]?[0-9]+)?"
_AMOUNT = rf"(?:[0-9]+[ -][0-9]+/[0-9]+|{_DIGITS}(?: ?/ ?{_DIGITS})?)"
_NOT_A_GROUP = (
    r"[0-9]{1,2}(?![0-9])|[0-9]{3}[0-9eE]|(?:(?<=[0-9]{4}.)|(?<![0-9].)|(?<=0.)(?<![0-9]0.))[0-9]"
)
_FEET_AND_INCHES = rf"({_AMOUNT}) ?(?:'|ft\.?) ?-? ?({_AMOUNT}) ?(?:\"|''|in\.?)"
_FACTOR = r" ?([*/.-]?) ?((?:[^\W\d]|[°%‰])+)(?:(?:\^|\*\*)?(-?[0-9]{1,2})(?![0-9]))?"

_SPELLINGS = {
    **{"'": "ft", '"': "in", "''": "in", "°": "deg", "%": "percent", "‰": "permille", "-": ""},
    **{"Nm": "N*m", "kNm": "kN*m", "Nmm": "N*mm", "psf": "lbf/ft^2", "ksf": "kip/ft^2"},
    **{"pcf": "lbf/ft^3", "plf": "lbf/ft", "klf": "kip/ft"},
}
_COMMON = (
    *("mm", "cm", "in", "ft", "m", "lb", "g", "kg", "%", "deg", "rad", "ms", "s", "min"),
    *("kPa", "MPa", "GPa", "Pa", "psi", "ksi", "psf", "kN", "N", "kip", "lbf"),
    *("cm^2", "mm^2", "in^2", "cm^3", "mm^3", "in^3", "cm^4", "mm^4", "in^4"),
    *("kN/m", "N/m", "kN*m", "N*m", "kN/m^3", "N/m^3", "pcf"),
)
_RECASED = {unit.casefold(): unit for unit in _COMMON} | {"lbs": "lbf", "lb": "lbf"}
_CUSTOMARY = {
    **{"m": "ft", "cm": "in", "mm": "in", "km": "mi", "kg": "lb", "g": "oz", "N": "lbf"},
    **{"kN": "kip", "MN": "kip", "Pa": "psf", "kPa": "psf", "MPa": "ksi", "GPa": "ksi"},
}


class AmbiguousNumberError(ValueError):
    """A comma or a point may mark decimals or thousands."""


def parse(text: str, unit: str, *, mark: str = "", bare: str | None = None) -> float:
    """The value of text such as `1200 mm`, `4'-6"` or `8/1000`, in `unit`.

    `mark` is the decimal mark where the rest of a file settles it, and `?` where even a point
    may separate thousands. `bare` is the unit of a number that has none, if that is not `unit`.
    """
    value, own = split(text, mark)
    if own or bare is not None:
        value = float(rescale(value, own or bare or "", unit))
    if not math.isfinite(value):
        raise ValueError("is not a finite number.")
    return value


def split(text: str, mark: str = "") -> tuple[float, str]:
    """The number in a text, and the unit after it."""
    if len(text) > LONGEST:
        raise ValueError(f"is longer than {LONGEST} characters.")
    if mark in ("", ".") and re.fullmatch(_PLAIN, text):
        return float(text), ""
    if text.endswith(DOUBT):
        raise ValueError(
            "may have decimals or thousands. Type it again, so that it is plain which."
        )
    text = " ".join(text.translate(_TYPOGRAPHY).split())
    sign = -1 if text.startswith("-") else 1
    text = text[1:].lstrip() if text.startswith(("-", "+")) else text
    if both := re.fullmatch(_FEET_AND_INCHES, text):
        return sign * (12 * _amount(both[1], mark) + _amount(both[2], mark)), "in"
    found = re.fullmatch(rf"({_AMOUNT}) ?((?:[^\W\d]|[°%‰/]|1/).*|'|''|\"|)", text)
    if not found:
        raise ValueError("is not a number. Give a number, alone or followed by its unit.")
    return sign * _amount(found[1], mark), found[2]


def _amount(text: str, mark: str) -> float:
    if mixed := re.fullmatch(r"([0-9]+)[ -]([0-9]+/[0-9]+)", text):
        return float(mixed[1]) + _amount(mixed[2], mark)
    top, *bottom = (_decimal(part.strip(), mark) for part in text.split("/"))
    if bottom == [0]:
        raise ValueError("divides by zero.")
    return top / bottom[0] if bottom else top


def _readings(digits: str) -> dict[str, float]:
    """The number that the digits mean, for each decimal mark under which they mean one."""
    found = {}
    for mark, other in (".,", ",."):
        whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[ {other}][0-9]{{3}})+"
        if re.fullmatch(rf"(?:{whole})(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?", digits):
            found[mark] = float(digits.replace(" ", "").replace(other, "").replace(mark, "."))
    if len(found) == 2 and "e" in digits.lower():  # nobody groups the digits of 1,234E+05
        return {mark: found[mark] for mark in found if mark in digits} or found
    return found


def _decimal(digits: str, mark: str) -> float:
    readings = _readings(digits)
    values = sorted(set(readings.values()))
    if not values:
        raise ValueError("is not a number: its separators are misplaced.")
    if len(values) == 1 or mark in readings:
        return readings.get(mark, values[0])
    if not mark and "." in digits:
        return readings["."]
    small, large = f"{values[0]:.15g}", f"{values[1]:.15g}"
    raise AmbiguousNumberError(
        f"is ambiguous: the {'comma' if ',' in digits else 'point'} may mark decimals ({small}) "
        f"or thousands ({large}). Write {values[0]:.4f} or {large}."
    )


def decimal_mark(text: str) -> str:
    """The decimal mark that the numbers in a text prove: none, a point, a comma, or `?` for both.

    `1,5`, `0,008` and `1.200,5` each prove a comma. `1,200` proves nothing.
    """
    proved = [
        mark
        for mark, other in (".,", ",.")
        if (other in text and re.search(rf"[{other}][0-9]{{3}}[.,][0-9]", text))
        or re.search(rf"[{mark}](?:{_NOT_A_GROUP})", text)
    ]
    return "?" if len(proved) == 2 else "".join(proved)


def rescale(value: Any, source: str, target: str) -> Any:
    """A number or an array in the unit `source`, as typed, converted to `target`."""
    factor = 1.0 if source == target else _factor(source, target)
    with np.errstate(over="ignore"):
        return value if factor == 1 else _tidy(np.multiply(value, factor))


def _tidy(value: Any) -> Any:
    """Drop the noise of a conversion: 48 in is 1.2192 m, and a value at a limit stays there."""
    with np.errstate(all="ignore"):
        places = 14 - np.floor(np.log10(np.abs(value)))
        power = 10.0 ** np.abs(places)
        rounded = np.where(
            places > 0, np.rint(value * power) / power, np.rint(value / power) * power
        )
    return np.where(np.abs(places) <= 22, rounded, value)[()]


@cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def _factor(source: str, target: str) -> float:
    if (source, target) == ("%", ""):
        return 0.01
    wanted, wanted_root = registry().get_root_units(target)
    meaningful = False
    # As typed first. Only if that cannot be meant: another letter case, and lb as a force.
    for spellings in ({}, _RECASED | {"lb": "lb", "lbs": "lb"}, _RECASED):
        powers = _powers(source, spellings)
        if powers.keys() & {"ton", "tons", "gal", "gallon", "gallons"}:
            raise ValueError(f"is ambiguous: {source} differs between countries. Use {target}.")
        try:
            unit = registry().Unit(registry().UnitsContainer(_canonical(powers)))
            factor, root = registry().get_root_units(unit, check_nonmult=False)
        except Exception:  # pint has many kinds of error for a name that it does not know
            continue
        meaningful = True
        if root != wanted_root:  # unlike dimensions, root units tell an angle from a ratio
            continue
        if list(powers.values()) == [1] and registry().convert(0.0, unit, root) != 0:
            raise ValueError(f"may be a level or a difference, as {source} has its own zero. "
                             f"Give it in {target or 'a plain number'}.")  # fmt: skip
        return float(f"{factor / wanted:.15g}")
    if not meaningful:
        raise ValueError(f"has an unknown unit, {source!r}. {_way_out(target)}")
    raise ValueError(f"is in {source}, which is the wrong kind of unit. {_way_out(target)}")


def _way_out(unit: str) -> str:
    return f"Give it in {unit} or a unit that converts to it." if unit else "Give a pure number."


def _canonical(powers: dict[str, int]) -> dict[str, int]:
    found: dict[str, int] = {}
    for name, power in powers.items():
        name = registry().get_name(name)
        found[name] = found.get(name, 0) + power
    return {name: power for name, power in found.items() if name and power}


def _powers(text: str, spellings: dict[str, str]) -> dict[str, int]:
    """The power of each name in a unit such as `kN/m3`, `kN·m` or `W/(m*K)`."""
    rest = text.translate(_TYPOGRAPHY).translate(_RAISED).strip().removesuffix(".")
    rest = re.sub(r"^1 ?(?=/)", "", _SPELLINGS.get(rest, rest))
    rest = re.sub(
        r"/ ?\(([^()/]*)\)", lambda m: "/" + re.sub(r"(?<!\*)\*(?!\*)| ", "/", m[1]), rest
    )
    powers: dict[str, int] = {}
    divided = False
    while rest:
        found = re.match(_FACTOR, rest)
        if not found or len(text) > LONGEST or (divided and found[1] != "/"):
            raise ValueError(f"has an unreadable unit, {text[:30]!r}. Write it like kN/m^2.")
        divided, rest = found[1] == "/", rest[found.end() :]
        name = spellings.get(found[2].casefold(), found[2])
        for part, power in (_powers(name, {}) if name in _SPELLINGS else {name: 1}).items():
            powers[part] = powers.get(part, 0) + power * int(found[3] or 1) * (-1 if divided else 1)
    return powers


def convert(quantity: Any, unit: str) -> Any:
    """The magnitude in `unit` of a pint quantity from any registry."""
    try:
        one = type(quantity)(1.0, unit)
        fits = one.to_root_units().units == quantity.to_root_units().units
        value = quantity.to(unit).magnitude if fits else None
    except Exception:  # a registry of the user's own can fail in any way
        fits = False
    if not fits:
        given = f"{quantity.units:~}" or "no unit"
        raise ValueError(f"is in {given}, which is the wrong kind of unit. {_way_out(unit)}")
    plain = type(value) is np.ndarray or isinstance(value, float)
    return _tidy(value) if plain and quantity.units != one.units else value


@cache
def _alternatives(unit: str) -> list[tuple[str, float]]:
    found = []
    for other in _COMMON:
        try:
            if _factor(other, unit) != 1 and (other != "lb" or unit in ("kg", "g")):
                found.append((other, _factor(other, unit)))
        except ValueError:
            continue
    return found


def likely_units(value: float, unit: str) -> list[tuple[str, float]]:
    """Other common units that a bare number may be in, each with its value in `unit` if so."""
    return [(other, value * factor) for other, factor in _alternatives(unit)]


def us_customary(unit: str, size: float = 0.0) -> str:
    """The US customary unit in which to show a value of about `size`, given in `unit`."""
    if unit == "m" and 0 < abs(size) < 2:
        return "in"
    if unit == "Pa" and abs(size) >= 1e6:
        return "psi"
    if unit in ("kN/m^3", "N/m^3") and (unit[0] == "k" or abs(size) > 5e3):
        return "lbf/ft^3"
    names = _CUSTOMARY | ({"m": "in"} if re.match(r"m\^([4-9]|1[0-9])", unit) else {})
    return re.sub(r"[A-Za-z]+", lambda name: names.get(name[0], name[0]), unit)


def to_customary(value: Any, unit: str, customary: str) -> Any:
    """A value in `unit`, converted to the unit that `us_customary` gave."""
    return value if unit == customary else np.divide(value, _factor(customary, unit))
