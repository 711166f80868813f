"""Tell from its first bytes what kind of file may hold a workbook."""

from __future__ import annotations

import codecs
import re
from enum import Enum, auto

_SAMPLE_BYTES = 1_000
_MARKUP_START = (
    r"(?i)\s*(<\?xml|<!--|<(!doctype|html|head|meta|style|body|div|table)[\s>]|mime-ver)"
)


class Container(Enum):
    ZIP = auto()
    """XLSX, XLSB or ODS."""
    COMPOUND = auto()
    """Microsoft's compound file: XLS, or an XLSX that has a password."""
    MARKUP = auto()
    """XML or HTML: a flat ODS, or a web page with the extension of a workbook."""


def identify(data: bytes) -> Container | None:
    """Return None for any other file, such as plain text."""
    if data.startswith(b"PK\x03\x04"):
        return Container.ZIP
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return Container.COMPOUND
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    sample = data[:_SAMPLE_BYTES].decode("utf-16" if is_wide else "utf-8-sig", errors="replace")
    return Container.MARKUP if re.match(_MARKUP_START, sample) else None
