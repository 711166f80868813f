"""Spell a spec's unit in one way, from any of the ways in which a program's user may type it.

A user's unit is read for an input, whose kind settles what its words mean. A spec's unit has no
such help, so it means what pint makes of it, or if that is nothing, what engineers mean by it.
"""

from __future__ import annotations

import re
from functools import cache

from .runtime.inputs.temperatures import kind_of_unit, symbol_of
from .runtime.inputs.unit_grammar import Factor, parse_unit, with_thermal_brackets
from .runtime.inputs.unit_names import US_LENGTHS
from .runtime.inputs.unit_words import TRADE_UNITS, Sense, for_pint, registry, senses
from .runtime.numerics.temperature import TemperatureKind

_SIDE_BY_SIDE_OR_TYPESET = re.compile(r"[^\W\d] +[^\W\d]|[⁰¹²³⁴-⁹⁻·]")
_LONGEST_SYMBOL = 2
"""A word no longer than this may be a true symbol, however seldom it is used: `Mm`, `Gm`."""
LOOKALIKES = {"M": "m", "MM": "mm", "KG": "kg", "kn": "kN", "rads": "rad", "kilos": "kg"}
"""Words that mean one thing to pint, such as molar or knot, and to most engineers another."""
_KELVINS: dict[str, TemperatureKind] = {"absolute_K": "level", "delta_K": "difference"}
"""Both are shown as K."""


def words_of(unit: str) -> list[str]:
    return re.findall(r"Δ?°[CFKR]\b|[^\W\d]+", unit)


@cache
def respelt(unit: str) -> str:
    """`N/mm2` as `N/mm^2`, `kNm` as `kN*m`, and `degC` as `°C`.

    What cannot be read is left for `check` to find.
    """
    if unit in _KELVINS:
        return "K"
    if kind_of_unit(symbol_of(unit)):
        return symbol_of(unit)
    if is_plain(unit) and not _is_handbook_form(unit):
        return unit
    try:
        typed = parse_unit(unit)
    except ValueError:
        return unit
    if typed.exponent is not None:
        return unit
    powers: list[tuple[str, int]] = []
    for factor in typed.factors:
        sense = _sense(factor.word, words_of(unit))
        if sense is None:
            return unit
        powers += _powers(factor, sense)
    return _joined(_with_pounds_of_force_in_a_moment(powers))


def _is_handbook_form(unit: str) -> bool:
    """Whether it is like `W/mK` or `W/m.K`, which pint misreads. A star keeps pint's meaning."""
    has_star = re.search(r"/.*(?<!\*)\*(?!\*)", unit) is not None
    return not has_star and with_thermal_brackets(unit) != unit


def temperature_kind(unit: str) -> TemperatureKind:
    """Whether a unit, as an author typed it, says that it is a level's or a difference's."""
    return _KELVINS.get(unit) or kind_of_unit(respelt(unit))


def is_plain(unit: str) -> bool:
    """Whether it is written as pint writes units, and pint takes each word for what it means."""
    words = words_of(unit)
    if _SIDE_BY_SIDE_OR_TYPESET.search(unit) or any(_is_misread(word, words) for word in words):
        return False
    try:
        registry().parse_units(for_pint(unit))
    except Exception:  # pint raises errors of many kinds for text that it cannot read
        return False
    return True


def doubt_about(word: str) -> str:
    """Why an author may not mean what pint makes of a word, as an unfinished sentence, or ""."""
    if word in TRADE_UNITS or not senses(word):
        return ""
    return senses(word)[0].doubt


def _is_misread(word: str, words: list[str]) -> bool:
    """Whether pint has a meaning for it that no author has: `cft` as a hundredth of a foot."""
    if word == "k":  # beside feet it is a kip, and not Boltzmann's constant
        return not US_LENGTHS.isdisjoint(words)
    if word == "Nm":  # which pint before 0.26 takes for a measure of yarn
        return len(senses(word)) > 1
    return len(word) > _LONGEST_SYMBOL and bool(doubt_about(word)) and len(senses(word)) > 1


def _sense(word: str, words: list[str]) -> Sense | None:
    """What a word means in a spec, or None if that is unknown or in doubt."""
    if word.casefold() in TRADE_UNITS:
        return Sense(((word.casefold(), 1),))
    if word in LOOKALIKES:
        return Sense(((LOOKALIKES[word], 1),))
    candidates = senses(word)
    if _is_misread(word, words):
        candidates = candidates[1:]
    if not candidates:
        return None
    is_as_typed = candidates[0].powers == ((word, 1),)  # so a later check can still doubt it
    return candidates[0] if is_as_typed or not candidates[0].doubt else None


def _powers(factor: Factor, sense: Sense) -> list[tuple[str, int]]:
    sign = -1 if factor.divides else 1
    *leading, (last_word, last_power) = sense.powers
    of_leading = 1 if sense.is_run_together else factor.power  # kNm2 is kN*m^2
    return [
        *((word, sign * power * of_leading) for word, power in leading),
        (last_word, sign * last_power * factor.power),
    ]


def _with_pounds_of_force_in_a_moment(powers: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """`ft-lb` is a moment. Anywhere else a pound may be a mass, and stays one."""
    if len(powers) != 2 or {("ft", 1), ("in", 1)}.isdisjoint(powers):
        return powers
    return [("lbf", 1) if factor in (("lb", 1), ("lbs", 1)) else factor for factor in powers]


def _joined(powers: list[tuple[str, int]]) -> str:
    def raised(word: str, power: int) -> str:
        return word if power == 1 else f"{word}^{power}"

    above = [raised(word, power) for word, power in powers if power > 0]
    below = [raised(word, -power) for word, power in powers if power < 0]
    if below and not above:
        above = ["1"]
    return "/".join(["*".join(above), *below])
