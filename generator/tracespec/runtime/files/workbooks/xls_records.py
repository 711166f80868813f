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
_COND_FMT, _CF, _COND_FMT_12, _CF_12, _CF_EX = 0x1B0, 0x1B1, 0x879, 0x87A, 0x87B
_OBJ, _TXO, _CONTINUE = 0x5D, 0x1B6, 0x3C
_UNKNOWN = b"\xff\xff"

_FUTURE_HEADER = 12
"""The bytes at the start of a record that Excel 2007 added. They end with a range."""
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
            areas = _areas(body[14:])
        elif kind == _COND_FMT_12:
            areas = _areas(body[_FUTURE_HEADER + 14 :])
        elif kind in (_CF, _CF_12, _CF_EX):
            number_format = _number_format(_style_of_rule(kind, body))
            rule_areas = _areas(body[4:_FUTURE_HEADER]) if kind == _CF_EX else areas
            if number_format is not None:
                sheet.conditional_formats += [(area, number_format) for area in rule_areas]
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


def without_conditional_rules(stream: bytes) -> bytes:
    """Return the records with these rules disguised. xlrd fails on one that has a number format."""
    disguised = bytearray(stream)
    position = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _CF:
            disguised[position : position + 2] = _UNKNOWN
        position += 4 + size
    return bytes(disguised)


def _areas(data: bytes) -> list[Merge]:
    ranges = struct.iter_unpack("<4H", data)
    return [Merge(top, left, bottom, right) for top, bottom, left, right in ranges]


def _style_of_rule(kind: int, body: bytes) -> bytes:
    """Return the style that a conditional rule sets (a DXFN), or nothing if it has none."""
    if kind == _CF:
        return body[6:]
    body = body[_FUTURE_HEADER:]
    if kind == _CF_12:
        sized_style = body[6:]
    elif not any(body[:4]) and any(body[13:14]):  # it extends an older rule, and has a style
        sized_style = body[14:]
    else:
        return b""
    return sized_style[4 : 4 + int.from_bytes(sized_style[:4], "little")]


def _number_format(style: bytes) -> str | int | None:
    """Return the code or the id of the number format in a rule's style, if it has one."""
    if not int.from_bytes(style[:4], "little") & _CF_HAS_NUMBER_FORMAT:
        return None
    has_code = style[4] & 1
    if not has_code:
        return style[7]
    return _characters(style[10:], int.from_bytes(style[8:10], "little"))


def _characters(data: bytes, count: int) -> str:
    """Return up to `count` characters. The first byte says whether each takes two bytes."""
    if data[0] & 1:
        return data[1 : 1 + 2 * count].decode("utf-16-le", errors="replace")
    return data[1 : 1 + count].decode("latin-1")
