"""What a cell says to its reader, once its number format is applied."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import cast

from ..cells import Cell, Formatted, Percentage, Unusable, address
from . import format_codes
from .format_codes import Kind, Section, Token

GENERAL = "General"
_DATE = "yyyy-mm-dd"
BUILT_IN_CODES = {
    **dict.fromkeys((5, 6, 7, 8, 42, 44), '"$"#,##0.00'),
    **dict.fromkeys((9, 10, 67, 68), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)), _DATE),
    **dict.fromkeys(range(71, 82), _DATE),
}
"""By their ids, codes that mean the same as the formats that a workbook need not list.

The other ids only lay a number out. Dates and currencies differ between countries.
"""

_LAYOUT_ONLY = re.compile(r"General|@|(?!00+$)[#0?]+(,[#0?]+)*(\.[#0?]*)?(E[+-]0+)?")
_MOST_SCALING_COMMAS = 100
_MINUS = "-−–—"
_BARE_NUMBER = re.compile(r"\s*[-+]?[0-9.,]*[0-9]\s*")
_WAY_OUT = "Give the cell a plain number format, and type the value that is meant."


class _UnclearError(Exception):
    """What is shown cannot be told safely from what is stored.

    The text is the rest of a sentence such as "The format ".
    """


def is_layout_only(code: str) -> bool:
    """Return True for the usual codes, such as `#,##0.00`, that change no cell's meaning."""
    return _LAYOUT_ONLY.fullmatch(code) is not None


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat:
    return NumberFormat(code)


class NumberFormat:
    """A format's code, ready to be applied to many cells."""

    def __init__(self, code: str) -> None:
        self.code = code
        try:
            self._parsed = format_codes.parse(code)
        except format_codes.CodeError:
            self._parsed = format_codes.ParsedCode([], None)
        self._layouts = [
            _Layout(section, self._parsed.numbers[0]) for section in self._parsed.numbers
        ]
        self._shows_any_number = any(layout.has_digits for layout in self._layouts)
        self.is_date = any(section.is_date for section in self._parsed.numbers)

    def apply(self, stored: Cell, row: int, column: int) -> Cell:
        """Return the cell that says what the workbook shows at these indices."""
        try:
            if type(stored) is float or type(stored) is int:
                return self._number(stored)
            if type(stored) is str and stored.strip():
                return self._text(stored)
        except _UnclearError as unclear:
            value = cast("float | str", stored)
            place = address(row, column)
            reason = f"is in cell {place}, whose format {self.code} {unclear}. {_WAY_OUT}"
            return Unusable(f"{_plain(value)} (unclear format)", reason, value)
        return stored

    def _number(self, number: float) -> Cell:
        for layout in self._layouts:
            if layout.section.condition.holds(number):
                if number == 0 and layout.is_blank_or_dash and self._shows_any_number:
                    return number
                return layout.read(number)
        text = self._parsed.text
        if self._layouts or text is None:
            raise _UnclearError("cannot be read")
        if self._text_with_literals("", text):
            raise _UnclearError("is for text, and spreadsheets differ in how they show a number")
        return number

    def _text(self, text: str) -> str:
        section = self._parsed.text
        if section is not None and not section.count(Kind.TEXT):
            raise _UnclearError("does not show it")
        if section is not None and self._text_with_literals("", section):
            return self._text_with_literals(text, section)
        if self._layouts and self._layouts[0].may_have_unit and _BARE_NUMBER.fullmatch(text):
            raise _UnclearError("is not shown, because the number is stored as text")
        return text

    @staticmethod
    def _text_with_literals(text: str, section: Section) -> str:
        pieces = [text if token.kind is Kind.TEXT else token.text for token in section.tokens]
        return "".join(pieces).strip()


class _Layout:
    """A section for numbers, taken apart into its digits and the text on each side of them."""

    def __init__(self, section: Section, first_section: Section) -> None:
        self.section = section
        tokens = section.tokens
        places = [index for index, token in enumerate(tokens) if token.kind is Kind.DIGITS]
        start, end = (places[0], places[-1] + 1) if places else (0, 0)
        self._digits = tokens[start:end]
        self._before = _literal_text(tokens[:start])
        self._after = _literal_text(tokens[end:])
        self._percent_signs = section.count(Kind.PERCENT)

        literals = (self._before + self._after).strip()
        has_symbol = any(unicodedata.category(character) == "Sc" for character in literals)
        self._is_money = has_symbol or section.has_currency_tag
        self.has_digits = bool(places)
        self.is_blank_or_dash = not places and all(
            character in _MINUS + " 0." or unicodedata.category(character) == "Sc"
            for character in literals
        )
        self.may_have_unit = self.has_digits and not has_symbol and bool(literals.strip("()"))

        last_digits = self._digits[-1].text if places else ""
        scaling_commas = len(last_digits) - len(last_digits.rstrip(","))
        self._divisor = 1000.0 ** min(scaling_commas, _MOST_SCALING_COMMAS)
        is_filled = len(self._digits) == 1 and re.fullmatch("00+", last_digits)
        self._least_digits = len(last_digits) if is_filled else 0
        self._text_is_among_digits = not _is_one_number(self._digits)

        self._mark_prefix = self._before.lstrip()
        self._before, self._after, self._spells_negative = _without_signs(
            self._before.strip(), self._after.strip(), section.adds_minus
        )
        has_own_colour = section.colour not in ("", first_section.colour)
        self._shows_negative = self._spells_negative or has_own_colour or section.adds_minus
        self._fault = self._find_fault()

    def _find_fault(self) -> str:
        """Return why the section makes every number unclear, or "" if it does not."""
        if self.section.is_date:
            return "shows it as a date or a time"
        if not self.has_digits:
            return f"shows {self._after!r} instead" if self._after else "hides it"
        if self._percent_signs > 1:
            return "has several percent signs, which spreadsheets scale differently"
        if any(re.search(",[.Ee/]", token.text) for token in self._digits):
            return "has a comma inside it, which only some spreadsheets take for a scale"
        if self._before[-1:].isdigit() or self._before == "." or _starts_with_digit(self._after):
            return "adds digits of its own"
        return ""

    def read(self, number: float) -> Cell:
        """Return the cell for a number that this section shows, or raise `_UnclearError`."""
        self._check(number)
        before, after = self._before, self._after
        is_whole_mark = self._least_digits and number == int(number)
        if not before and not after and self._divisor == 1:
            if self._percent_signs:
                return Percentage(number)
            return f"{int(number):0{self._least_digits}}" if is_whole_mark else number

        shown = number / self._divisor
        if self._percent_signs:
            shown, after = shown * 100, f"% {after}".strip()
        if self._is_money or not (before or after):
            return Formatted(number, shown, before, after, kept=number)
        if before and not after and number >= 0:
            digits = f"{shown:0{self._least_digits if is_whole_mark else 1}.15g}"
            return Formatted(number, shown, before, kept=self._mark_prefix + digits)
        return Formatted(number, shown, before, after)

    def _check(self, number: float) -> None:
        if self._fault:
            raise _UnclearError(self._fault)
        if self._text_is_among_digits:
            raise _UnclearError(f"shows it as {self._spread_digits(number)}")
        if number < 0 and not self._shows_negative:
            raise _UnclearError("shows it without its sign")
        if number > 0 and self._spells_negative:
            raise _UnclearError("shows it as if it were negative")

    def _spread_digits(self, number: float) -> str:
        """Return a number with its digits spread around the literals: 506 as `5'-06"`."""
        if any(token.kind is Kind.DIGITS and token.text.strip("#0?") for token in self._digits):
            return "several numbers"
        remaining = f"{abs(number):.0f}"
        shown = ""
        for token in reversed(self._digits[1:]):
            if token.kind is Kind.DIGITS:
                width = len(token.text)
                shown = remaining[-width:].zfill(token.text.count("0")) + shown
                remaining = remaining[:-width]
            else:
                shown = token.text + shown
        first = remaining.zfill(self._digits[0].text.count("0"))
        return f"{'-' if number < 0 else ''}{self._before}{first}{shown}{self._after}"


def _without_signs(before: str, after: str, adds_minus: bool) -> tuple[str, str, bool]:
    """Return the texts beside the digits without any sign, and whether they marked a negative."""
    is_bracketed = before.count("(") > before.count(")") and after.count(")") > after.count("(")
    if is_bracketed:
        before = "".join(before.rsplit("(", 1)).strip()
        after = "".join(after.rsplit(")", 1)).strip()

    # In a mark such as `W-007` the dash joins two parts, and is no sign.
    is_joined = adds_minus and before[-2:-1].isalnum()
    unsigned_before = before.lstrip(_MINUS) if is_joined else before.strip(_MINUS)
    unsigned_after = after.strip(_MINUS)
    has_minus = (unsigned_before, unsigned_after) != (before, after)
    return unsigned_before.strip("+ "), unsigned_after.strip(), is_bracketed or has_minus


def _literal_text(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens if token.kind is Kind.LITERAL)


def _starts_with_digit(text: str) -> bool:
    return text.lstrip(".,")[:1].isdigit()


def _is_one_number(tokens: list[Token]) -> bool:
    """Return whether any literals among the digits only group thousands or set off a fraction."""
    if len(tokens) <= 1:
        return True
    shape = "".join(
        token.text if token.kind is Kind.DIGITS else re.sub(r"[#0?,./]", "x", token.text)
        for token in tokens
    )
    grouped = r"[#0?]+([\s'’][#0?]{3})+(\.[#0?]*)?,*"
    mixed_fraction = r"[#0?]+(,[#0?]+)*(\s+|-)[#0?]+/[#?0-9]+"
    return re.fullmatch(f"{grouped}|{mixed_fraction}", shape) is not None


def _plain(stored: float | str) -> str:
    return stored if isinstance(stored, str) else f"{stored:.15g}"


def with_rival_format(cell: Cell, stored: Cell, code: str, row: int, column: int, why: str) -> Cell:
    """Return a cell that may be shown in the format `code` instead of its own.

    It is unusable if that would change its meaning. `why` says where the other format comes from.
    """
    if isinstance(cell, Unusable) or not isinstance(stored, str | float | int):
        return cell
    if _meaning(number_format(code).apply(stored, row, column)) == _meaning(cell):
        return cell
    reason = (
        f"is in cell {address(row, column)}, which may be shown in the format {code}, from {why}. "
        "Remove that format, or give it to the cell itself."
    )
    return Unusable(f"{_plain(stored)} (unclear format)", reason, stored)


def _meaning(cell: Cell) -> tuple[type, str]:
    """Return what two cells have in common if they say the same."""
    if type(cell) is str and cell.isdecimal():  # filled with zeros
        return float, _plain(float(cell))
    if type(cell) is float or type(cell) is int:
        return float, _plain(cell)
    return type(cell), str(cell)
