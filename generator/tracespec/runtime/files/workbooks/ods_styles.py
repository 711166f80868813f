"""The styles of an ODS workbook, with its number formats turned into Excel's codes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from .number_formats import GENERAL
from .rich_text import Effect

_ODF = "urn:oasis:names:tc:opendocument:xmlns"
OFFICE = f"{{{_ODF}:office:1.0}}"
TABLE = f"{{{_ODF}:table:1.0}}"
TEXT = f"{{{_ODF}:text:1.0}}"
STYLE = f"{{{_ODF}:style:1.0}}"
_NUMBER = f"{{{_ODF}:datastyle:1.0}}"
_FONT = f"{{{_ODF}:xsl-fo-compatible:1.0}}"

_UNREADABLE = "[unknown]"
"""No code has this tag, so a number in a format that holds it is refused."""
_MOST_DIGITS = 30


class CellFormats(NamedTuple):
    """The format codes of a cell style."""

    code: str
    conditional_codes: tuple[str, ...]


class Styles:
    """The styles that have been met so far. A document lists them before its sheets."""

    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], Element] = {}
        """By family and name."""
        self._data_styles: dict[str, Element] = {}
        self._cell_formats: dict[str, CellFormats] = {}

    def add(self, styles: Element) -> None:
        for style in styles:
            name = style.get(f"{STYLE}name", "")
            if style.tag.startswith(_NUMBER):
                self._data_styles[name] = style
            elif style.tag == f"{STYLE}style":
                self._styles[style.get(f"{STYLE}family", ""), name] = style

    def _lineage(self, family: str, name: str | None) -> Iterator[Element]:
        """Yield a style, and then those from which it inherits."""
        seen = set()
        while name is not None and name not in seen and (family, name) in self._styles:
            seen.add(name)
            style = self._styles[family, name]
            yield style
            name = style.get(f"{STYLE}parent-style-name")

    def _property(self, family: str, name: str | None, key: str) -> str | None:
        for style in self._lineage(family, name):
            for properties in style:
                if key in properties.attrib:
                    return properties.attrib[key]
        return None

    def is_sheet_visible(self, table: Element) -> bool:
        return (
            self._property("table", table.get(f"{TABLE}style-name"), f"{TABLE}display") != "false"
        )

    def is_line_hidden(self, line: Element) -> bool:
        """Return whether a row or a column is hidden, filtered out, or of no height or width."""
        if line.get(f"{TABLE}visibility", "visible") != "visible":
            return True
        family = line.tag.removeprefix(TABLE)
        key = f"{STYLE}row-height" if family == "table-row" else f"{STYLE}column-width"
        size = self._property(family, line.get(f"{TABLE}style-name"), key)
        return size is not None and re.fullmatch(r"[0.]+[a-z]*", size) is not None

    def effect(self, span: Element, outer: Effect) -> Effect:
        """Return the effect of a span's font, inside text that has the effect `outer`."""
        name = span.get(f"{TEXT}style-name")
        for line in ("text-line-through-style", "text-line-through-type"):
            if self._property("text", name, STYLE + line) not in (None, "none"):
                return Effect.STRUCK_OUT
        position = self._property("text", name, f"{STYLE}text-position")
        if position is None:
            return outer
        if position.startswith(("sub", "-")):
            return Effect.LOWERED
        return Effect.NONE if re.match(r"[0.]+%", position) else Effect.RAISED

    def cell_formats(self, name: str) -> CellFormats:
        if name not in self._cell_formats:
            conditional_codes = [
                self._own_code(rule.get(f"{STYLE}apply-style-name"))
                for style in self._lineage("table-cell", name)
                for rule in style.iterfind(f"{STYLE}map")
            ]
            code = self._own_code(name) or GENERAL
            self._cell_formats[name] = CellFormats(code, tuple(filter(None, conditional_codes)))
        return self._cell_formats[name]

    def _own_code(self, name: str | None) -> str | None:
        """Return the code of a cell style, or None if it sets no number format."""
        for style in self._lineage("table-cell", name):
            data_style = self._data_styles.get(style.get(f"{STYLE}data-style-name", ""))
            if data_style is not None:
                return self._code(data_style)
        return None

    def _code(self, data_style: Element) -> str:
        """Return a data style's code. It maps some numbers to other styles, and takes the rest."""
        sections = []
        for rule in data_style.iterfind(f"{STYLE}map"):
            condition = rule.get(f"{STYLE}condition", "").removeprefix("value()")
            other = self._data_styles.get(rule.get(f"{STYLE}apply-style-name", ""))
            section = _UNREADABLE if other is None else _section(other)
            sections.append(f"[{condition.replace('!=', '<>')}]{section}")
        if data_style.tag == f"{_NUMBER}text-style" and data_style.find("{*}text-content") is None:
            sections += [""] * (3 - len(sections))  # with no `@`, only its place marks the section
        return ";".join([*sections, _section(data_style)]) or '""'


def _section(data_style: Element) -> str:
    kind = data_style.tag.removeprefix(_NUMBER)
    if kind in ("date-style", "time-style"):
        return "yyyy-mm-dd"
    if kind == "boolean-style":
        return '"TRUE or FALSE"'
    return "".join(_piece(part, kind == "percentage-style") for part in data_style)


def _piece(part: Element, is_percentage: bool) -> str:
    """Return the code for one element of a data style."""
    name = part.tag.rpartition("}")[2]
    text = part.text or ""
    if name == "text":
        return "%".join(map(_quoted, text.split("%"))) if is_percentage else _quoted(text)
    if name == "currency-symbol":
        return f"[${text or '$'}]"  # with no text, it is the symbol of the reader's country
    if name == "text-content":
        return "@"
    if name == "fill-character":
        return "* "
    if name == "text-properties":
        colour = part.get(f"{_FONT}color", "").removeprefix("#")
        return f"[Color{int(colour, 16)}]" if colour else ""
    if name == "fraction":
        delimiters = [value for key, value in part.items() if key.endswith("fraction-delimiter")]
        return f"#{_quoted(delimiters[0]) if delimiters else ' '}?/?"
    if name == "scientific-number":
        return "0.00E+00"
    if name == "number":
        return _digits(part)
    return "" if name == "map" else _UNREADABLE


def _digits(number: Element) -> str:
    """Return the placeholders of a plain number, with any text among them and any scaling."""
    whole = ["0"] * min(int(number.get(f"{_NUMBER}min-integer-digits", 1)), _MOST_DIGITS) or ["#"]
    decimals = min(int(number.get(f"{_NUMBER}decimal-places", 0)), _MOST_DIGITS)
    for embedded in number.iterfind(f"{_NUMBER}embedded-text"):
        # The position counts the digits between the text and the decimal point.
        position = int(embedded.attrib[f"{_NUMBER}position"])
        if not 0 <= position < _MOST_DIGITS:
            return _UNREADABLE
        whole = ["#"] * (position + 1 - len(whole)) + whole
        whole[-1 - position] += _quoted(embedded.text or "")
    code = "".join(whole) + ("." + "0" * decimals if decimals else "")

    divisor = float(number.get(f"{_NUMBER}display-factor", 1))
    for commas in range(_MOST_DIGITS // 3):
        if divisor == 1000.0**commas:
            return code + "," * commas
    return _UNREADABLE


def _quoted(text: str) -> str:
    return r"\"".join(f'"{piece}"' if piece else "" for piece in text.split('"'))
