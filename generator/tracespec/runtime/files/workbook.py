"""Read the sheets of an XLSX workbook.

calamine reads the values. It shows an error, or a formula that was never calculated, as an empty
cell, knows nothing of formats, and ends the process if a sheet is too large. So the sheet's XML
is searched for those first.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import reduce
from html import unescape
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from ..errors import InputError
from . import limits
from .grids import Grid, Percentage

_CELL = rb"<(?:\w+:)?c\s"
_PLACE = rb"[^<>]*?\br=[\"']([A-Za-z]+)([0-9]+)[\"']"


def sheets(data: bytes, source: str, wanted: str | None) -> list[Grid]:
    """The sheet of that name, or else every visible one."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.enforce(source, unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
        if archive.testzip():  # also a size that is misstated
            raise zipfile.BadZipFile
        parts = list(_parts(archive))
        chosen = [p for p in parts if (p[2] if wanted is None else p[0] == wanted)]
        if not chosen:
            names = ", ".join(repr(name) for name, _, _ in parts)
            raise InputError(f"{source}: name one of its sheets with --sheet: {names}.")
        _hold_repeated_text(archive, [path for _, path, _ in chosen], source)
        book, formats = CalamineWorkbook.from_filelike(io.BytesIO(data)), _formats(archive)
        return [
            _grid(book, name, archive.read(path), formats, f"{source}, sheet {name!r}")
            for name, path, _ in chosen
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is no Exception
        raise InputError(
            f"{source} is not an XLSX workbook, or is damaged. Save it again as XLSX or CSV."
        ) from None


def _parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str, bool]]:
    """Each worksheet's name, its path in the archive, and whether it is visible."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {
        e.get("Id"): e.attrib["Target"] for e in links if e.attrib["Type"].endswith("worksheet")
    }
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if link in paths:
            path = posixpath.normpath(posixpath.join("/xl", paths[link])).lstrip("/")
            yield sheet.attrib["name"], path, sheet.get("state", "visible") == "visible"


def _hold_repeated_text(archive: zipfile.ZipFile, paths: list[str], source: str) -> None:
    """A workbook stores a text once, however many cells show it, but each gets its own copy."""
    if "xl/sharedStrings.xml" not in archive.namelist():
        return
    sizes = list(map(len, re.split(rb"<(?:\w+:)?si\b", archive.read("xl/sharedStrings.xml"))))[1:]
    uses = (re.finditer(rb't="s"[^<>]*>\s*<(?:\w+:)?v>([0-9]+)', archive.read(p)) for p in paths)
    total = sum(sizes[int(use[1])] for found in uses for use in found)
    limits.enforce(source, total, limits.UNPACKED_BYTES, "bytes when unpacked")


def _formats(archive: zipfile.ZipFile) -> dict[int, str]:
    """The styles that change what a number says: a percentage, zeros in front, or a unit."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {"9": "0%", "10": "0.00%"}
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = each.get("formatCode", "").split(";")[0]
        after = re.fullmatch(r'(?:[0#.,]+|General)((?: |\\.|"[^"]*")+)', code)
        unit = re.sub(r'\\(.)|"', r"\1", after[1]).strip() if after else ""
        plain = re.sub(r'"[^"]*"|[\\_].', "?", code)
        codes[each.attrib["numFmtId"]] = f" {unit}" if unit else plain.strip()
    used = (codes.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {i: code for i, code in enumerate(used) if re.search("%|^00+$|^ ", code)}


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - 64, letters.upper(), 0)


def _grid(book: Any, name: str, xml: bytes, formats: dict[int, str], source: str) -> Grid:
    height, letters = 0, set()
    for cell in re.finditer(_CELL + _PLACE + rb"[^<>]*(?<!/)>", xml):
        height = max(height, int(cell[2]))
        letters.add(cell[1])
    cells = height * max(map(_column, letters), default=0)
    limits.enforce(source, cells, limits.SHEET_CELLS, "cells from A1 to its last value")
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)

    def marked(attribute: bytes, content: bytes = b"") -> Iterator[tuple[list[Any], int, bytes]]:
        pattern = _CELL + rb"(?=" + _PLACE + rb")[^<>]*?" + attribute + rb"[^<>]*(?<!/)>" + content
        for found in re.finditer(pattern, xml):
            row, column = int(found[2]), _column(found[1])
            rows.extend([] for _ in range(row - len(rows)))
            rows[row - 1].extend([""] * (column - len(rows[row - 1])))
            yield rows[row - 1], column - 1, found[3]

    formula = rb"\s*<(?:\w+:)?f\b[^<>]*>([^<]*)(?:</(?:\w+:)?f>)?\s*"
    if b"f>" in xml:
        for row, at, text in marked(
            rb"(?<=\s)(?![^<>]*t=\"str\")", formula + rb"(?:<v ?/>|<v></v>)?</"
        ):
            if row[at] == "":
                row[at] = f"={unescape(text.decode())} (not calculated)"
    if b't="e"' in xml:
        for row, at, text in marked(rb'\bt="e"', rb"(?:[^#]{0,9999}?(#[^<]*))?"):
            row[at] = (text or b"#N/A").decode()
    if formats:
        for row, at, style in marked(rb'\bs="(%s)"' % "|".join(map(str, formats)).encode()):
            value, code = row[at], formats[int(style)]
            if type(value) in (int, float) and code[0] == " ":
                row[at] = f"{value:.15g}{code}"
            elif type(value) in (int, float) and "%" in code:
                row[at] = Percentage(value)
            elif type(value) in (int, float) and value == int(value):
                row[at] = f"{int(value):0{len(code)}}"
    plain = all(cell.isascii() for row in rows for cell in row if type(cell) is str)
    return Grid(source, lambda: iter(rows), len(rows), is_ascii=plain)
