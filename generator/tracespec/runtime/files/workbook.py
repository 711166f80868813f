"""Read the sheets of an XLSX workbook, which is a ZIP archive of XML files, as grids."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from ..errors import InputError
from . import limits, worksheet
from .grids import Grid
from .number_formats import NumberFormat, read_formats

_SHARED_STRINGS = "xl/sharedStrings.xml"
_STYLES = "xl/styles.xml"
_SHARED_STRING_START = rb"<(?:\w+:)?si\b"
_SHARED_STRING_USE = rb't="s"[^<>]*>\s*<(?:\w+:)?v>([0-9]+)'


class _SheetEntry(NamedTuple):
    """A worksheet, as the workbook lists it."""

    name: str
    path: str
    """Where its XML is in the archive."""
    is_visible: bool


def read_grids(data: bytes, source: str, sheet_name: str | None) -> list[Grid]:
    """Return the sheet of that name or, with no name, every visible sheet."""
    try:
        return _read_grids(data, source, sheet_name)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is no Exception
        raise InputError(
            f"{source} is not an XLSX workbook, or is damaged. Save it again as XLSX or CSV."
        ) from None


def _read_grids(data: bytes, source: str, sheet_name: str | None) -> list[Grid]:
    archive = _open_archive(data, source)
    sheets = _choose_sheets(_list_sheets(archive), sheet_name, source)
    _limit_shared_text(archive, sheets, source)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    formats: dict[int, NumberFormat] = {}
    if _STYLES in archive.namelist():
        formats = read_formats(archive.read(_STYLES))

    return [
        worksheet.read_grid(book, sheet.name, archive.read(sheet.path), formats, source)
        for sheet in sheets
    ]


def _open_archive(data: bytes, source: str) -> zipfile.ZipFile:
    """Open the archive, and refuse one that is damaged or too large when unpacked."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.enforce(source, unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
    if archive.testzip():  # this also finds a size that is misstated
        raise zipfile.BadZipFile
    return archive


def _list_sheets(archive: zipfile.ZipFile) -> list[_SheetEntry]:
    """Return the worksheets in order. A sheet that is only a chart is left out."""
    targets = {}
    for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels")):
        if link.attrib["Type"].endswith("worksheet"):
            targets[link.get("Id")] = link.attrib["Target"]

    sheets = []
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link_id = next(value for key, value in sheet.items() if key.endswith("}id"))
        if link_id in targets:
            path = posixpath.normpath(posixpath.join("/xl", targets[link_id])).lstrip("/")
            is_visible = sheet.get("state", "visible") == "visible"
            sheets.append(_SheetEntry(sheet.attrib["name"], path, is_visible))
    return sheets


def _choose_sheets(sheets: list[_SheetEntry], name: str | None, source: str) -> list[_SheetEntry]:
    if name is None:
        chosen = [sheet for sheet in sheets if sheet.is_visible]
    else:
        chosen = [sheet for sheet in sheets if sheet.name == name]
    if not chosen:
        names = ", ".join(repr(sheet.name) for sheet in sheets)
        raise InputError(f"{source}: name one of its sheets with --sheet: {names}.")
    return chosen


def _limit_shared_text(archive: zipfile.ZipFile, sheets: list[_SheetEntry], source: str) -> None:
    """Refuse sheets whose text would fill the memory.

    A workbook stores a text once, however many cells show it, but reading copies it for each.
    """
    if _SHARED_STRINGS not in archive.namelist():
        return
    sizes = _shared_string_sizes(archive.read(_SHARED_STRINGS))
    total = 0
    for sheet in sheets:
        uses = re.finditer(_SHARED_STRING_USE, archive.read(sheet.path))
        total += sum(sizes[int(use[1])] for use in uses)
    limits.enforce(source, total, limits.UNPACKED_BYTES, "bytes when unpacked")


def _shared_string_sizes(xml: bytes) -> list[int]:
    _preamble, *strings = re.split(_SHARED_STRING_START, xml)
    return list(map(len, strings))
