"""The number formats of a workbook that change what a number says to its reader."""

from __future__ import annotations

import re
from typing import NamedTuple
from xml.etree import ElementTree

from .cells import Cell, Percentage

_BUILT_IN_CODES = {"9": "0%", "10": "0.00%"}
"""By their ids, those of Excel's own formats that matter here. A workbook does not list them."""
_NUMBER_THEN_TEXT = r'(?:[0#.,]+|General)((?: |\\.|"[^"]*")+)'
"""A code such as `0.0" mm"`. Text in a code is quoted, or has a backslash before each character."""
_LITERAL_TEXT = r'"[^"]*"|[\\_].'


class NumberFormat(NamedTuple):
    """What a format adds to a number. One of the fields is set."""

    unit: str = ""
    """Text that is shown after the number."""
    is_percentage: bool = False
    least_digits: int = 0
    """A whole number is filled with zeros in front, as in the mark `007`."""

    def apply(self, number: float) -> Cell:
        """Return the cell that says what the workbook shows."""
        if self.unit:
            return f"{number:.15g} {self.unit}"
        if self.is_percentage:
            return Percentage(number)
        if number == int(number):
            return f"{int(number):0{self.least_digits}}"
        return number


def read_formats(styles_xml: bytes) -> dict[int, NumberFormat]:
    """Return the formats that matter, each by the index of the cell style that has it."""
    styles = ElementTree.fromstring(styles_xml)
    codes = dict(_BUILT_IN_CODES)
    for element in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[element.attrib["numFmtId"]] = element.get("formatCode", "")
    by_id = {format_id: _parse_code(code) for format_id, code in codes.items()}

    formats = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        number_format = by_id.get(style.get("numFmtId", ""))
        if number_format is not None:
            formats[index] = number_format
    return formats


def _parse_code(code: str) -> NumberFormat | None:
    """Return what a format's code adds to a number, or None if it only lays the number out."""
    code = code.split(";")[0]  # the section for positive numbers
    suffix = re.fullmatch(_NUMBER_THEN_TEXT, code)
    if suffix:
        unit = re.sub(r'\\(.)|"', r"\1", suffix[1]).strip()
        if unit:
            return NumberFormat(unit=unit)
    without_text = re.sub(_LITERAL_TEXT, "?", code).strip()  # a quoted % does not scale
    if "%" in without_text:
        return NumberFormat(is_percentage=True)
    if re.fullmatch("00+", without_text):
        return NumberFormat(least_digits=len(without_text))
    return None
