"""Find the units that a free text states for other numbers: `Charge (lb)`, `All sizes in mm`.

A unit that follows a number of its own, as in `100 kg charge`, says nothing of other numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..inputs import units

_LONGEST_TEXT = 5_000
_MOST_WORDS_IN_A_UNIT = 4
_BRACKETS = r"(?<![/*])\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]"  # not those of `W/(m*K)`
_BETWEEN_PHRASES = r"[;:=\n|&]|,(?![0-9])|\s[-–—/]\s|\s(?:and|or)\s"
_WORDS_BEFORE_A_UNIT = ("in", "unit", "units")
_WORDS_OF_A_LIST = (*_WORDS_BEFORE_A_UNIT, "si", "metric", "all", "values", "are", "and", "or")
_NUMBER = r"[-+±~]?[0-9][0-9.,/]*"

_FACTOR = "|".join(
    [
        r"(?<![0-9] )(?<!\w)[x×*/] ?(?:10 ?\^? ?[-−]?[0-9]+|1[, ]000(?:[, ]000)*)",  # x10^6, x1000
        r"(?<![\w.])(?:[x×*] ?)?10(?:\^[-−]?[0-9]+|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)",
        r"(?<![\w.])1[eE][-+]?[0-9]+",
        r"(?i:\b(?:thousand|million)s?\b)",
        r"(?<!\w)['’]000s?\b",
    ]
)
_US_SYSTEM = "|".join(
    [
        r"(?i:\b(?:imperial|customary)\b(?= units?\b| measure| dim|\W*$))",
        r"\b(?:US|U\.S\.|English|ENGLISH)(?= (?i:units?)\b)",
        r"(?i:\bunits?\W+(?:US|U\.S\.|English)(?!\w))",
    ]
)


class Mention(NamedTuple):
    """A unit in a text."""

    unit: str
    is_certain: bool
    """False if it may well be initials, a symbol or a word: the `MM` of `Checked: MM`."""


def units_in(text: str) -> list[Mention]:
    """Return the units that a text states, without any factor such as `x10^6`."""
    text = re.sub(_FACTOR, " ", text[:_LONGEST_TEXT])
    mentions: list[Mention] = []
    for content in bracketed(text):
        for phrase in re.split(_BETWEEN_PHRASES, content):
            mentions += _units_in_phrase(phrase, is_bracketed=True)
    for phrase in re.split(_BETWEEN_PHRASES, re.sub(_BRACKETS, ";", text)):
        mentions += _units_in_phrase(phrase, is_bracketed=False)
    return mentions


def bracketed(text: str) -> list[str]:
    """Return what stands in each pair of round or square brackets."""
    return [(round_ + square).strip() for round_, square in re.findall(_BRACKETS, text)]


def without_brackets(text: str) -> str:
    """Return a text without its brackets and what stands in them."""
    return " ".join(re.sub(_BRACKETS, " ", text).split())


def factor_in(text: str) -> str:
    """Return the factor that a text states for other numbers, such as `x10^6`, or ""."""
    match = re.search(_FACTOR, text[:_LONGEST_TEXT])
    return match[0] if match else ""


def system_in(text: str) -> str:
    """Return the words by which a text says that it is in US units without naming any, or ""."""
    match = re.search(_US_SYSTEM, text[:_LONGEST_TEXT])
    return match[0] if match else ""


def is_list_of_units(text: str) -> bool:
    """Return whether a text only lists units, as `SI units: m, mm and kg` does."""
    words = re.findall(r"[^\s,;:()\[\]]+", text[:_LONGEST_TEXT].rstrip("."))
    return all(
        word.casefold() in _WORDS_OF_A_LIST or units.is_engineering_unit(word) for word in words
    )


def _units_in_phrase(phrase: str, is_bracketed: bool) -> Iterator[Mention]:
    words = [word.strip("()[]!?").rstrip(".*") for word in phrase.split()]
    start = 0
    while start < len(words):
        end = _end_of_unit(words, start)
        if end is None:
            start += 1
            continue
        unit = " ".join(words[start:end])
        previous = words[start - 1].casefold() if start else ""
        following = words[end].casefold() if end < len(words) else ""
        is_alone = start == 0 and end == len(words)
        is_announced = previous in _WORDS_BEFORE_A_UNIT or following in ("unit", "units")
        if not re.fullmatch(_NUMBER, previous):
            if is_announced or (is_bracketed and is_alone) or is_plainly_a_unit(unit):
                yield Mention(unit, is_certain=True)
            elif end == len(words) or is_bracketed:
                yield Mention(unit, is_certain=False)
        start = end


def _end_of_unit(words: list[str], start: int) -> int | None:
    """Return where the longest unit that starts at this word ends, or None if none starts here."""
    if words[start].casefold() == "in" and start + 1 < len(words):
        return None  # as in `sizes in mm`
    for end in range(min(start + _MOST_WORDS_IN_A_UNIT, len(words)), start, -1):
        has_preposition = any(word.casefold() == "in" for word in words[start + 1 : end - 1])
        if not has_preposition and units.is_engineering_unit(" ".join(words[start:end])):
            return end
    return None


def is_plainly_a_unit(unit: str) -> bool:
    """Return False for a unit that is also a letter, a pair of initials or a common word."""
    if unit.casefold() in ("in", "min", "second", "foot", "yard", "bar"):
        return False
    if not unit.isalpha():
        return True
    return len(unit) > 2 or (len(unit) == 2 and not unit.isupper())
