"""What a unit means as people type it: `kN/m3`, `kN·m`, `psf` or `MPA`.

Text is matched against a small grammar and never evaluated. pint is asked only what single names
mean. The text of a `ValueError` from here continues a sentence such as "a = '3 kg' ".
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from .typed_numbers import LONGEST, PLAIN_TYPOGRAPHY

if TYPE_CHECKING:
    from pint import UnitRegistry

COMMON_UNITS = (
    *("mm", "cm", "in", "ft", "m", "lb", "g", "kg", "%", "deg", "rad", "ms", "s", "min"),
    *("kPa", "MPa", "GPa", "Pa", "psi", "ksi", "psf", "kN", "N", "kip", "lbf"),
    *("cm^2", "mm^2", "in^2", "cm^3", "mm^3", "in^3", "cm^4", "mm^4", "in^4"),
    *("kN/m", "N/m", "kN*m", "N*m", "kN/m^3", "N/m^3", "pcf"),
)

_SHORT_FORMS = {
    **{"'": "ft", '"': "in", "''": "in", "°": "deg", "%": "percent", "‰": "permille", "-": ""},
    **{"Nm": "N*m", "kNm": "kN*m", "Nmm": "N*mm", "psf": "lbf/ft^2", "ksf": "kip/ft^2"},
    **{"pcf": "lbf/ft^3", "plf": "lbf/ft", "klf": "kip/ft"},
}
"""What engineers write, and pint does not know or takes for something else."""
_IN_ANY_CASE = {unit.casefold(): unit for unit in COMMON_UNITS}
_RESPELLINGS: tuple[dict[str, str], ...] = (
    {},
    _IN_ANY_CASE | {"lb": "lb", "lbs": "lb"},
    _IN_ANY_CASE | {"lb": "lbf", "lbs": "lbf"},
)
"""The ways to read a unit, in the order tried: as typed, in another letter case, and with lb as a
force. A later one counts only if those before it give the wrong kind of unit, or none."""
_DIFFER_BY_COUNTRY = {"ton", "tons", "gal", "gallon", "gallons"}

_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_FACTOR = (
    r" ?(?P<operator>[*/.-]?) ?"
    r"(?P<name>(?:[^\W\d]|[°%‰])+)"
    r"(?:(?:\^|\*\*)?(?P<power>-?[0-9]{1,2})(?![0-9]))?"
)
"""One factor of a unit, such as `/m^3`, `*s` or `mm2`."""


@cache
def registry() -> UnitRegistry:
    """pint's units. They are slow to load, so only a value that has a unit asks for them."""
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def conversion_factor(source: str, target: str) -> float:
    """One `source`, as a user typed it, in `target`, which is a unit of the SRS."""
    if (source, target) == ("%", ""):
        return 0.01
    units = registry()
    target_size, target_root = units.get_root_units(target)
    is_known = False
    for respellings in _RESPELLINGS:
        powers = _powers(source, respellings)
        if not _DIFFER_BY_COUNTRY.isdisjoint(powers):
            raise ValueError(f"is ambiguous: {source} differs between countries. Use {target}.")
        try:
            unit = units.Unit(units.UnitsContainer(_under_pint_names(powers)))
            size, root = units.get_root_units(unit, check_nonmult=False)
        except Exception:  # pint has many kinds of error for a name that it does not know
            continue
        is_known = True
        if root != target_root:  # unlike dimensions, root units tell an angle from a ratio
            continue
        stands_alone = list(powers.values()) == [1]
        if stands_alone and units.convert(0.0, unit, root) != 0:  # such as degC
            instead = target if target else "a plain number"
            raise ValueError(
                f"may be a level or a difference, as {source} has its own zero. "
                f"Give it in {instead}."
            )
        factor = size / target_size  # type: ignore[operator]  # this registry's sizes are floats
        return float(f"{factor:.15g}")  # without the noise of pint's arithmetic
    if not is_known:
        raise ValueError(f"has an unknown unit, {source!r}. {_way_out(target)}")
    raise wrong_kind_of_unit(source, target)


def wrong_kind_of_unit(source: str, target: str) -> ValueError:
    """The error for a value in `source`, which does not convert to `target`."""
    return ValueError(f"is in {source}, which is the wrong kind of unit. {_way_out(target)}")


def _way_out(unit: str) -> str:
    if not unit:
        return "Give a pure number."
    return f"Give it in {unit} or a unit that converts to it."


def _under_pint_names(powers: Mapping[str, int]) -> dict[str, int]:
    """The same powers by pint's full names, without those that cancel."""
    merged: dict[str, int] = {}
    for name, power in powers.items():
        full_name = registry().get_name(name)
        merged[full_name] = merged.get(full_name, 0) + power
    return {name: power for name, power in merged.items() if name and power}


def _powers(text: str, respellings: Mapping[str, str]) -> dict[str, int]:
    """The power of each name in a unit such as `kN/m3`, `kN·m` or `W/(m*K)`."""
    rest = _as_row_of_factors(text)
    powers: dict[str, int] = {}
    divided = False
    while rest:
        factor = re.match(_FACTOR, rest)
        # After a division only divisions may follow, since `W/m*K` can be read in two ways.
        if not factor or len(text) > LONGEST or (divided and factor["operator"] != "/"):
            raise ValueError(f"has an unreadable unit, {text[:30]!r}. Write it like kN/m^2.")
        rest = rest[factor.end() :]
        divided = factor["operator"] == "/"
        power = int(factor["power"]) if factor["power"] else 1
        if divided:
            power = -power
        name = respellings.get(factor["name"].casefold(), factor["name"])
        parts = _powers(name, {}) if name in _SHORT_FORMS else {name: 1}
        for part, power_of_part in parts.items():
            powers[part] = powers.get(part, 0) + power_of_part * power
    return powers


def _as_row_of_factors(text: str) -> str:
    """A unit in a keyboard's characters. `1/s` becomes `/s`, and `W/(m*K)` becomes `W/m/K`."""
    text = text.translate(PLAIN_TYPOGRAPHY).translate(_PLAIN_DIGITS).strip().removesuffix(".")
    text = _SHORT_FORMS.get(text, text)
    text = re.sub(r"^1 ?(?=/)", "", text)
    return re.sub(r"/ ?\(([^()/]*)\)", _divided_by_each, text)


def _divided_by_each(divisor: re.Match[str]) -> str:
    """`/(m*K)` or `/(m K)` as `/m/K`. Two stars are a power, and stay."""
    return "/" + re.sub(r"(?<!\*)\*(?!\*)| ", "/", divisor[1])
