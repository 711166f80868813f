"""Read a number as people type it: `1 200,5`, `3/4`, `1-1/2` or `4'-6"`.

Text is matched against a small grammar and never evaluated. The text of a `ValueError` from here
continues a sentence such as "a = '3 kg' ".

A `mark` is the decimal mark where the rest of a file settles it: `.` or `,`. It is empty where
nothing does, and `?` where the file has both, so that even a point may separate thousands.
"""

from __future__ import annotations

import re

LONGEST = 100
"""The most characters in one value."""
DOUBT = "(ambiguous)"
"""Is written after a number such as `1,200` in a file of results, and makes `split` refuse it.

Without it, the decimal points of the other results would settle its meaning in the next run.
"""

PLAIN_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "′": "'", "”": '"', "“": '"', "″": '"', "⁄": "/", "º": "°"}
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
    | {"·": "*", "⋅": "*", "\u200b": "", "\ufeff": ""}
)
"""Turns the characters that a word processor writes into those of a keyboard."""

_MARKS_AND_SEPARATORS = ((".", ","), (",", "."))
"""Each decimal mark, with the character that then separates thousands."""
_INCHES_IN_A_FOOT = 12

_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
_PLAIN_NUMBER = rf"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}"
"""A number as Python writes it."""
_SPACE_BEFORE_A_GROUP = r" (?=[0-9]{3}(?![0-9/]))"
_DIGITS = rf"[.,]?[0-9](?:[0-9.,]|{_SPACE_BEFORE_A_GROUP})*{_EXPONENT}"
"""Digits with any points and commas among them. `_readings` decides what they mean."""
_AMOUNT = rf"(?:[0-9]+[ -][0-9]+/[0-9]+|{_DIGITS}(?: ?/ ?{_DIGITS})?)"
"""A mixed number such as `1 1/2`, a number, or a fraction."""
_FEET_AND_INCHES = rf"({_AMOUNT}) ?(?:'|ft\.?) ?-? ?({_AMOUNT}) ?(?:\"|''|in\.?)"
_UNIT_OR_NOTHING = r"(?:[^\W\d]|[°%‰/]|1/).*|'|''|\"|"
"""A unit starts with a letter, a sign such as `%`, or `1/`. Or it is the mark of feet or inches."""
_AFTER_A_DECIMAL_MARK = "|".join(
    [
        r"[0-9]{1,2}(?![0-9])",  # too few digits for a group of thousands: 1,5
        r"[0-9]{3}[0-9eE]",  # too many, or an exponent: 1,2345
        r"(?<=[0-9]{4}.)[0-9]",  # too many before the mark: 1234,567
        r"(?<![0-9].)[0-9]",  # none before it: ,125
        r"(?<=0.)(?<![0-9]0.)[0-9]",  # only a zero before it: 0,008
    ]
)
"""What can follow a point or a comma only if that marks decimals."""


class AmbiguousNumberError(ValueError):
    """A comma or a point may mark decimals or thousands."""


def split(text: str, mark: str = "") -> tuple[float, str]:
    """The number in a text, and the unit after it."""
    if len(text) > LONGEST:
        raise ValueError(f"is longer than {LONGEST} characters.")
    if mark in ("", ".") and re.fullmatch(_PLAIN_NUMBER, text):
        return float(text), ""
    if text.endswith(DOUBT):
        raise ValueError(
            "may have decimals or thousands. Type it again, so that it is plain which."
        )
    text = " ".join(text.translate(PLAIN_TYPOGRAPHY).split())
    sign = -1 if text.startswith("-") else 1
    if text.startswith(("-", "+")):
        text = text[1:].lstrip()

    length = re.fullmatch(_FEET_AND_INCHES, text)
    if length:
        feet = _read_amount(length[1], mark)
        inches = _read_amount(length[2], mark)
        return sign * (_INCHES_IN_A_FOOT * feet + inches), "in"
    match = re.fullmatch(rf"({_AMOUNT}) ?({_UNIT_OR_NOTHING})", text)
    if not match:
        raise ValueError("is not a number. Give a number, alone or followed by its unit.")
    amount, unit = match.groups()
    return sign * _read_amount(amount, mark), unit


def decimal_mark(text: str) -> str:
    """The decimal mark that the numbers in a text prove: none, a point, a comma, or `?` for both.

    `1,5`, `0,008` and `1.200,5` each prove a comma. `1,200` proves nothing.
    """
    proved = [mark for mark, separator in _MARKS_AND_SEPARATORS if _proves(text, mark, separator)]
    if len(proved) > 1:
        return "?"
    return "".join(proved)


def _proves(text: str, mark: str, separator: str) -> bool:
    """Whether a text has a number that makes sense only with this decimal mark."""
    separates_thousands = rf"[{separator}][0-9]{{3}}[.,][0-9]"  # as in 1.200,5 or 1.200.000
    if separator in text and re.search(separates_thousands, text):
        return True
    return re.search(rf"[{mark}](?:{_AFTER_A_DECIMAL_MARK})", text) is not None


def _read_amount(text: str, mark: str) -> float:
    """The value of a text that matches `_AMOUNT`."""
    mixed = re.fullmatch(r"([0-9]+)[ -]([0-9]+/[0-9]+)", text)
    if mixed:
        whole, fraction = mixed.groups()
        return float(whole) + _read_amount(fraction, mark)
    top, slash, bottom = text.partition("/")
    numerator = _read_digits(top.strip(), mark)
    if not slash:
        return numerator
    denominator = _read_digits(bottom.strip(), mark)
    if denominator == 0:
        raise ValueError("divides by zero.")
    return numerator / denominator


def _read_digits(digits: str, mark: str) -> float:
    """The value of a text that matches `_DIGITS`."""
    readings = _readings(digits)
    if mark in readings:
        return readings[mark]
    values = sorted(set(readings.values()))
    if not values:
        raise ValueError("is not a number: its separators are misplaced.")
    if len(values) == 1:
        return values[0]
    if not mark and "." in digits:  # with nothing against it, a point marks decimals
        return readings["."]
    small, large = values
    character = "comma" if "," in digits else "point"
    raise AmbiguousNumberError(
        f"is ambiguous: the {character} may mark decimals ({small:.15g}) "
        f"or thousands ({large:.15g}). Write {small:.4f} or {large:.15g}."
    )


def _readings(digits: str) -> dict[str, float]:
    """The number that the digits mean, for each decimal mark under which they mean one."""
    readings = {}
    for mark, separator in _MARKS_AND_SEPARATORS:
        grouped = rf"[1-9][0-9]{{0,2}}(?:[ {separator}][0-9]{{3}})+"
        if re.fullmatch(rf"(?:[0-9]*|{grouped})(?:[{mark}][0-9]*)?{_EXPONENT}", digits):
            ungrouped = digits.replace(" ", "").replace(separator, "")
            readings[mark] = float(ungrouped.replace(mark, "."))
    if len(readings) > 1 and "e" in digits.lower():  # nobody groups the digits of 1,234E+05
        for mark, value in readings.items():
            if mark in digits:
                return {mark: value}
    return readings
