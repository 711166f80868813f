"""Write results as CSV or JSON."""

from __future__ import annotations

import codecs
import datetime
import json
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import BinaryIO, TypeVar, cast

import numpy as np

from ..numerics.arrays import FloatArray
from .cells import FORMULA_START, Cell
from .results import LabelRow, ResultColumn
from .syntax import to_json

_Cell = TypeVar("_Cell", bound=Cell)

_NEGATIVE_NUMBER = r"-[0-9]+([.,][0-9]+)?"


def cell_text(cell: Cell) -> str:
    """Return any cell as text. An empty cell, an empty list and NaN give ""."""
    if type(cell) is str:
        return cell
    if type(cell) is float:
        return "" if math.isnan(cell) else repr(cell).removesuffix(".0")
    if isinstance(cell, tuple):  # notes
        return " ".join(cell)
    if isinstance(cell, list | dict):
        return json.dumps(cell, ensure_ascii=False) if cell else ""
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return "" if cell is None else str(cell)


class CsvWriter:
    """Writes CSV with commas, decimal points and UTF-8."""

    def __init__(self, stream: BinaryIO, is_ascii: bool = True, with_units: bool = False) -> None:
        self._stream = stream
        self._with_units = with_units
        """Whether the headings give the units."""
        self._has_headings = False
        if not is_ascii:  # Excel reads UTF-8 only after this mark
            stream.write(codecs.BOM_UTF8)

    def add(self, columns: Sequence[ResultColumn], labels: Sequence[LabelRow] = ()) -> None:
        """Append rows, with the labels among them. The first call also writes the headings."""
        rows = zip(*(_column_fields(column.cells) for column in columns), strict=True)
        lines = list(map(",".join, rows))
        for label in reversed(labels):
            lines.insert(label.position, ",".join(map(_field, label.cells)))
        if not self._has_headings:
            headings = [
                column.heading_with_unit if self._with_units else column.heading
                for column in columns
            ]
            lines.insert(0, ",".join(map(_text_field, headings)))
            self._has_headings = True
        lines.append("")  # so that the last row is ended too
        self._stream.write("\r\n".join(lines).encode("utf-8", "replace"))


def _column_fields(cells: FloatArray | Sequence[Cell]) -> Iterable[str]:
    """Return a column's CSV fields.

    Most of a table's time goes into making these, so a value that repeats is converted once.
    """
    if isinstance(cells, np.ndarray):
        return _array_fields(cells)
    types = set(map(type, cells))
    if types == {str}:
        return _convert_distinct(cast("Sequence[str]", cells), _text_field)
    # Only a column of one type is converted by its distinct values: to a dict, True is 1.0.
    if types - {type(None)} in ({str}, {bool}, {float}, {tuple}):
        return _convert_distinct(cells, _field)
    return map(_field, cells)


def _convert_distinct(cells: Sequence[_Cell], convert: Callable[[_Cell], str]) -> Iterable[str]:
    fields = {cell: convert(cell) for cell in set(cells)}
    return map(fields.__getitem__, cells)


def _array_fields(numbers: FloatArray) -> list[str]:
    """Return what `cell_text` gives for each number, but faster."""
    distinct, positions = np.unique(numbers, return_inverse=True)
    texts = np.array(list(map(repr, distinct.tolist())), dtype=object)
    texts[np.isnan(distinct)] = ""
    is_integer = distinct == np.rint(distinct)
    for index in np.flatnonzero(is_integer).tolist():
        texts[index] = texts[index].removesuffix(".0")
    return texts[positions].tolist()


def _field(cell: Cell) -> str:
    if isinstance(cell, int | float):
        return cell_text(cell)
    return _text_field(cell_text(cell))


def _text_field(text: str) -> str:
    """Return a text as a CSV field that a spreadsheet neither splits nor runs as a formula."""
    if FORMULA_START.match(text) and not re.fullmatch(_NEGATIVE_NUMBER, text):
        text = "'" + text
    # A spreadsheet may split at a semicolon or a tab, and run what follows it.
    if "," in text or '"' in text or "\n" in text or "\r" in text or ";" in text or "\t" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


class JsonWriter:
    """Writes a JSON list with one object to a line. It needs at least one."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._before_next = b"[\n"

    def add(self, records: Iterable[Mapping[str, object]]) -> None:
        """Append entries."""
        for record in records:
            self._stream.write(self._before_next + to_json(record).encode())
            self._before_next = b",\n"

    def close(self) -> None:
        """End the list."""
        self._stream.write(b"\n]\n")
