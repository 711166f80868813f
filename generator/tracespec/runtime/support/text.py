"""Turn the bytes of a file, however it was saved, into text."""

from __future__ import annotations

import codecs
import re

from ..errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, with whose mark it begins
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BYTES_TO_GUESS_FROM = 400
_CHARACTERS_TO_INSPECT = 1000

_ESCAPED_BYTE = "[\udc80-\udcff]"
"""What "surrogateescape" makes of a byte that cannot be decoded: the byte plus `_ESCAPE_OFFSET`."""
_ESCAPE_OFFSET = 0xDC00
_CONTROL_CHARACTER = r"[\x01-\x08]"
_END_PADDING = "\x1a\0"
"""DOS ended a file with ctrl-Z, and some programs pad one with zeros."""


def decode(data: bytes, source: str) -> str:
    """The text of UTF-8, UTF-16 or Windows-1252 bytes, with every line ended by a line feed.

    `source` names the file in the `InputError` for one that is empty or is not text.
    """
    try:
        text = data.decode(_guess_encoding(data), "surrogateescape")
    except UnicodeDecodeError:
        raise _not_text_error(source) from None
    if not text.isascii():  # a byte that is no part of UTF-8 is Windows-1252
        text = re.sub(_ESCAPED_BYTE, _as_windows_1252, text)
    text = text.lstrip("\N{BYTE ORDER MARK}").rstrip(_END_PADDING)

    if "\0" in text or re.search(_CONTROL_CHARACTER, text[:_CHARACTERS_TO_INSPECT]):
        raise _not_text_error(source)
    if not text or text.isspace():
        raise InputError(f"{source} is empty.")
    if "\r" in text:
        # "\r\r\n" is one line end: it is what Windows makes of "\r\n" that is written as text.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def _guess_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows itself by the high byte of most characters, which is zero.
    start = data[:_BYTES_TO_GUESS_FROM]
    half_the_characters = len(start) / 4  # a character takes two bytes
    if start[1::2].count(0) > half_the_characters:
        return "utf-16-le"
    if start[::2].count(0) > half_the_characters:
        return "utf-16-be"
    return "utf-8"


def _as_windows_1252(escaped: re.Match[str]) -> str:
    byte = ord(escaped[0]) - _ESCAPE_OFFSET
    return bytes([byte]).decode("cp1252", "replace")


def _not_text_error(source: str) -> InputError:
    return InputError(f"{source} is not a text file, or is damaged. Save it as UTF-8 text.")
