"""Write results as CSV or JSON."""

from __future__ import annotations

import datetime
import json
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

import numpy as np

from .grids import RUNNABLE
from .results import ResultColumn
from .syntax import to_json


def cell_text(cell: Any) -> str:
    """Any cell as text."""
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
    """Commas, decimal points and UTF-8. Excel reads other than ASCII only after a mark."""

    def __init__(self, stream: BinaryIO, ascii: bool = True) -> None:
        self.stream, self.started = stream, False
        stream.write(b"" if ascii else b"\xef\xbb\xbf")

    def add(self, columns: Sequence[ResultColumn]) -> None:
        """Append rows. The first call also gives the headings."""
        lines = [] if self.started else [",".join(_field(c.heading) for c in columns)]
        lines += map(",".join, zip(*(_fields(c.cells) for c in columns), strict=True))
        self.stream.write("\r\n".join([*lines, ""]).encode("utf-8", "replace"))
        self.started = True


def _fields(cells: Any) -> Iterable[str]:
    """Most of a table's time goes into writing floats, so none is written twice."""
    if isinstance(cells, np.ndarray):
        values, where = np.unique(cells, return_inverse=True)
        texts = np.array(list(map(repr, values.tolist())), dtype=object)
        texts[np.isnan(values)] = ""
        for whole in np.flatnonzero(values == np.rint(values)).tolist():
            texts[whole] = texts[whole].removesuffix(".0")
        return texts[where].tolist()
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {tuple}:
        return map(_guarded, map(" ".join, (notes or () for notes in cells)))
    if len(kinds) == 1 and kinds <= {str, bool, float}:
        write = _guarded if kinds == {str} and None not in cells else _field
        return map({cell: write(cell) for cell in set(cells)}.__getitem__, cells)
    return map(_field, cells)


def _field(cell: Any) -> str:
    return cell_text(cell) if isinstance(cell, int | float) else _guarded(cell_text(cell))


def _guarded(text: str) -> str:
    if RUNNABLE.match(text) and not re.fullmatch(r"-[0-9]+([.,][0-9]+)?", text):
        text = "'" + text
    # A spreadsheet may split at a semicolon or a tab, and run what follows it.
    if "," in text or '"' in text or "\n" in text or "\r" in text or ";" in text or "\t" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


class JsonWriter:
    """A list with one object to a line."""

    def __init__(self, stream: BinaryIO) -> None:
        self.stream, self.before = stream, b"[\n"

    def add(self, records: Iterable[dict[str, Any]]) -> None:
        """Append entries."""
        for record in records:
            self.stream.write(self.before + to_json(record).encode())
            self.before = b",\n"

    def close(self) -> None:
        """End the list."""
        self.stream.write(b"\n]\n")
