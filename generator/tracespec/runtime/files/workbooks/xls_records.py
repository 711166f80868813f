"""Read from an XLS workbook's records what xlrd passes over.

That is which cells are formulas, whether they were calculated, the number formats of conditional
formatting, and the text boxes. The names of the records are those of Microsoft's [MS-XLS].
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..grids import Merge

_BOF, _EOF, _FILE_PASS, _BOUND_SHEET, _RECALC_ID = 0x809, 0x0A, 0x2F, 0x85, 0x1C1
_FORMULA, _UNCALCED = 0x06, 0x5E
_COND_FMT, _CF = 0x1B0, 0x1B1
_OBJ, _TXO, _CONTINUE = 0x5D, 0x1B6, 0x3C

_WORKSHEET = 0
_COMMENT_OBJECT = 0x19
_CF_HAS_NUMBER_FORMAT = 1 << 25


@dataclass
class BookRecords:
    is_encrypted: bool = False
    was_calculated: bool = False
    """Excel and LibreOffice record which version calculated the workbook. Libraries do not."""
    sheet_starts: list[int] = field(default_factory=list)
    """Where each worksheet's records start in the stream."""
    sheet_visibility: list[bool] = field(default_factory=list)


@dataclass
class SheetRecords:
    is_calculation_due: bool = False
    formulas: list[tuple[int, int]] = field(default_factory=list)
    """Their rows and columns."""
    conditional_formats: list[tuple[Merge, str | int]] = field(default_factory=list)
    """Ranges, each with a format's code or its id."""
    text_boxes: list[str] = field(default_factory=list)


def read_book(stream: bytes) -> BookRecords:
    book = BookRecords()
    for kind, body in _records(stream, 0):
        if kind == _FILE_PASS:
            return BookRecords(is_encrypted=True)
        if kind == _RECALC_ID:
            book.was_calculated = any(body[4:])
        elif kind == _BOUND_SHEET and body[5] == _WORKSHEET:
            book.sheet_starts.append(int.from_bytes(body[:4], "little"))
            book.sheet_visibility.append(body[4] & 0b11 == 0)
    return book


def read_sheet(stream: bytes, start: int) -> SheetRecords:
    sheet = SheetRecords()
    areas: list[Merge] = []
    is_comment = False
    characters_due = 0
    for kind, body in _records(stream, start):
        if kind == _FORMULA:
            sheet.formulas.append(struct.unpack_from("<HH", body))
        elif kind == _UNCALCED:
            sheet.is_calculation_due = True
        elif kind == _COND_FMT:
            ranges = struct.iter_unpack("<4H", body[14:])
            areas = [Merge(top, left, bottom, right) for top, bottom, left, right in ranges]
        elif kind == _CF and (number_format := _conditional_format(body)) is not None:
            sheet.conditional_formats += [(area, number_format) for area in areas]
        elif kind == _OBJ:
            is_comment = int.from_bytes(body[4:6], "little") == _COMMENT_OBJECT
        elif kind == _TXO and not is_comment:  # its text is in the records that continue it
            characters_due = int.from_bytes(body[10:12], "little")
            sheet.text_boxes.append("")
        elif kind == _CONTINUE and characters_due:
            text = _characters(body, characters_due)
            sheet.text_boxes[-1] += text
            characters_due -= len(text)
    return sheet


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the body of each record of one part, but not those of a chart in it."""
    depth = 0
    while position < len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        body = stream[position + 4 : position + 4 + size]
        position += 4 + size
        if kind == _BOF:
            depth += 1
        elif kind == _EOF:
            depth -= 1
            if depth == 0:
                return
        elif depth == 1:
            yield kind, body


def _conditional_format(rule: bytes) -> str | int | None:
    """Return the code or the id of the number format that a rule sets, if it sets one."""
    contents = int.from_bytes(rule[6:10], "little")
    if not contents & _CF_HAS_NUMBER_FORMAT:
        return None
    has_code = rule[10] & 1
    if not has_code:
        return rule[13]
    return _characters(rule[16:], int.from_bytes(rule[14:16], "little"))


def _characters(data: bytes, count: int) -> str:
    """Return up to `count` characters. The first byte says whether each takes two bytes."""
    if data[0] & 1:
        return data[1 : 1 + 2 * count].decode("utf-16-le", errors="replace")
    return data[1 : 1 + count].decode("latin-1")
