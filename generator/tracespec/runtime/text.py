"""Turn the bytes of a file, however it was saved, into text."""

from __future__ import annotations

import codecs
import re

from .errors import InputError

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
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS ended a file with ctrl-Z
        if "\0" in text or re.search(r"[\x01-\x08]", text[:1000]):
            break
        if not text or text.isspace():
            raise InputError(f"{source} is empty.")
        return re.sub(r"\r\r\n|\r\n?", "\n", text) if "\r" in text else text
    raise InputError(f"{source} is not a text file, or is damaged. Save it as UTF-8 text.")


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    start = data[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return (encoding,)
    return "utf-8", "cp1252"
