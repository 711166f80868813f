"""Parse the code of a number format, such as `[Red]#,##0.0," kN";(#,##0.0," kN")`.

A code has up to three sections for numbers and one for text, with semicolons between them. A
section is a row of digit placeholders, literal text, padding, and tags in square brackets.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

_TOKEN = re.compile(
    r"""
      (?P<digits> (?i:General)
        | (?: \.?[#0?] [#0?,]* (?:\.[#0?,]*)? (?:[Ee][+-][#0?]+)? (?:/[#?0-9]+)? ) )
    | "(?P<quoted> [^"]* )"
    | \\(?P<escaped> . )
    | [_*](?P<padding> . )
    | \[(?P<tag> [^]]* )\]
    | (?P<bare> [^"\\[] )
    """,
    re.VERBOSE | re.DOTALL,
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=) *([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]+)?)")
_COLOUR = re.compile(r"BLACK|BLUE|CYAN|GREEN|MAGENTA|RED|WHITE|YELLOW|COLOR *[0-9]+")
_SCRIPT_OF_DIGITS = re.compile(r"(DBNUM|NATNUM)[0-9]+|ENG")
_ELAPSED_TIME = re.compile(r"H+|M+|S+")
_DATE_LETTERS = set("ymdhsYMDHS")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class Kind(Enum):
    """What a token of a section is."""

    DIGITS = auto()
    LITERAL = auto()
    PERCENT = auto()
    """A `%` that is not quoted, and so multiplies by 100."""
    TEXT = auto()
    """`@`, which stands for the cell's text."""


class Token(NamedTuple):
    kind: Kind
    text: str


class Condition(NamedTuple):
    """The numbers to which a section applies, as in `[>=1000]`."""

    comparison: str
    limit: float

    def holds(self, number: float) -> bool:
        return bool(_COMPARISONS[self.comparison](number, self.limit))


ALWAYS = Condition(">=", -math.inf)


@dataclass
class Section:
    """How one range of numbers, or text, is shown."""

    tokens: list[Token] = field(default_factory=list)
    """Padding is a literal space."""
    condition: Condition = ALWAYS
    colour: str = ""
    is_date: bool = False
    has_currency_tag: bool = False
    adds_minus: bool = True
    """A section for negative numbers alone shows no sign but the one that it spells out."""

    def count(self, kind: Kind) -> int:
        return sum(token.kind is kind for token in self.tokens)


class ParsedCode(NamedTuple):
    numbers: list[Section]
    """The first whose condition holds applies."""
    text: Section | None


class CodeError(ValueError):
    """The code does not follow the grammar."""


def parse(code: str) -> ParsedCode:
    """Return a code's sections, or raise `CodeError`."""
    sections = [_section(pieces) for pieces in _split(code or "General")]
    text = None
    if len(sections) == 4 or sections[-1].count(Kind.TEXT):
        text = sections.pop()
    if len(sections) > 3 or any(section.count(Kind.TEXT) for section in sections):
        raise CodeError(code)
    _complete_conditions(sections)
    return ParsedCode(sections, text)


def _split(code: str) -> Iterator[list[tuple[str, str]]]:
    """Yield each section's pieces: the name of a group in `_TOKEN`, and its text."""
    pieces: list[tuple[str, str]] = []
    position = 0
    while position < len(code):
        match = _TOKEN.match(code, position)
        if match is None or match.lastgroup is None:
            raise CodeError(code)
        position = match.end()
        if match[0] == ";":
            yield pieces
            pieces = []
        else:
            pieces.append((match.lastgroup, match[match.lastgroup]))
    yield pieces


def _section(pieces: list[tuple[str, str]]) -> Section:
    section = Section(is_date=_is_date(pieces))
    for group, text in pieces:
        if group == "tag":
            _apply_tag(section, text)
        elif group == "digits":
            section.tokens.append(Token(Kind.DIGITS, text))
        elif group == "padding":
            section.tokens.append(Token(Kind.LITERAL, " "))
        elif (group, text) == ("bare", "%"):
            section.tokens.append(Token(Kind.PERCENT, text))
        elif (group, text) == ("bare", "@"):
            section.tokens.append(Token(Kind.TEXT, text))
        elif (group, text) == ("bare", ",") and section.count(Kind.DIGITS) and not section.is_date:
            raise CodeError(text)  # apart from the digits, a comma may or may not scale them
        else:
            section.tokens.append(Token(Kind.LITERAL, text))
    return section


def _is_date(pieces: list[tuple[str, str]]) -> bool:
    """Return whether a section shows a date or a time. Beside digits, as in `0 mm`, `m` is text."""
    has_date_part = False
    for group, text in pieces:
        if group == "digits" and not (has_date_part and text.startswith(".0")):  # as in `ss.00`
            return False
        if group == "bare" and text in _DATE_LETTERS:
            has_date_part = True
        if group == "tag" and _ELAPSED_TIME.fullmatch(text.upper()):
            has_date_part = True
    return has_date_part and ("bare", "@") not in pieces


def _apply_tag(section: Section, tag: str) -> None:
    """Add to a section what stands between square brackets."""
    capitals = tag.strip().upper()
    if tag.startswith("$"):  # `[$€-407]` is a symbol and a locale, and either may be left out
        symbol = re.sub(r"-([0-9A-Fa-f]+|[a-z]{1,3}-[-\w]+)(,\w+)?$", "", tag[1:])
        section.tokens.append(Token(Kind.LITERAL, symbol))
        section.has_currency_tag |= bool(symbol)
    elif condition := _CONDITION.fullmatch(capitals):
        section.condition = Condition(condition[1], float(condition[2]))
    elif _COLOUR.fullmatch(capitals):
        section.colour = capitals
    elif not (section.is_date or _SCRIPT_OF_DIGITS.fullmatch(capitals)):
        raise CodeError(tag)


def _complete_conditions(sections: list[Section]) -> None:
    """Give the sections the conditions that their order implies, and note which add a sign."""
    implied = {2: [Condition(">=", 0)], 3: [Condition(">", 0), Condition("<", 0)]}
    for section, condition in zip(sections, implied.get(len(sections), []), strict=False):
        if section.condition == ALWAYS:
            section.condition = condition

    positives_are_taken = False
    for section in sections:
        comparison, limit = section.condition
        takes_no_positives = comparison in ("<", "<=", "=") and limit <= 0
        section.adds_minus = not (takes_no_positives or positives_are_taken)
        positives_are_taken |= comparison in (">", ">=") and limit <= 0
