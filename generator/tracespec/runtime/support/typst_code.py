"""Pieces of Typst source that the PDF of a report and that of an SRS both need."""

from __future__ import annotations

import re
from collections.abc import Sequence

PRIMES = ("′", "″", "‴")
LAYOUTS = {
    "msub": "attach({0}, br: {1})",
    "msup": "attach({0}, tr: {1})",
    "msubsup": "attach({0}, br: {1}, tr: {2})",
    "munder": "attach(limits({0}), b: {1})",
    "mover": "attach(limits({0}), t: {1})",
    "munderover": "attach({0}, b: {1}, t: {2})",
    "mfrac": "frac({0}, {1})",
    "mroot": "root({1}, {0})",
}
"""The call for each MathML element with a fixed count of children, which the numbers stand for."""
_ACCENTS = {"ˆ": "hat", "˜": "tilde", "¯": "macron", "˙": "dot", "¨": "dot.double", "→": "arrow"}
"""Typst's function for each accent."""
_UNSAFE_IN_STRING = r'["\\\x00-\x1f]'


def string_literal(text: str) -> str:
    """The text in quotes, with whatever could end the string escaped."""
    escaped = re.sub(_UNSAFE_IN_STRING, lambda match: unicode_escape(match[0]), text)
    return f'"{escaped}"'


def unicode_escape(character: str) -> str:
    return rf"\u{{{ord(character):x}}}"


def upright(text: str) -> str:
    """A word or a number in a formula."""
    return f'class("normal", upright({string_literal(text)}))'


def layout(tag: str, children: Sequence[str], last_text: str) -> str:
    """A fraction, a root, or a base with scripts or an accent.

    `children` are already printed, and `last_text` is the text of the last if it is a token.
    """
    if tag == "mover" and last_text in _ACCENTS:
        return f"{_ACCENTS[last_text]}({children[0]})"
    if tag in ("msup", "msubsup") and last_text.startswith(PRIMES):
        prime_count = PRIMES.index(last_text[0]) + 1
        children = [*children[:-1], f"primes(#{prime_count})"]
    return LAYOUTS[tag].format(*children)


def space(width: str) -> str:
    """A horizontal space in a formula, or nothing unless its width is a positive number of ems."""
    return f"#h({width})" if re.fullmatch(r"[\d.]+em", width) else ""
