"""Turn the bytes of a file, however it was saved, into text."""

from __future__ import annotations

import codecs
import re

from ..errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, source: str) -> str:
    """The text of UTF-8, UTF-16 or Windows-1252 bytes, with every line ended by a line feed.

    `source` names the file in the `InputError` for one that is empty or is not text.
    """
    try:
        text = data.decode(_encoding(data), "surrogateescape")
    except UnicodeDecodeError:
        text = "\0."
    if not text.isascii():  # a byte that is no part of UTF-8 is Windows-1252
        text = re.sub("[\udc80-\udcff]", lambda found: _windows(found[0]), text)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS ended a file with ctrl-Z
    if "\0" in text or re.search(r"[\x01-\x08]", text[:1000]):
        raise InputError(f"{source} is not a text file, or is damaged. Save it as UTF-8 text.")
    if not text or text.isspace():
        raise InputError(f"{source} is empty.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def _windows(escaped: str) -> str:
    return bytes([ord(escaped) - 0xDC00]).decode("cp1252", "replace")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return encoding
    return "utf-8"
