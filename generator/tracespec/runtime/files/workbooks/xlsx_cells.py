"""Go once through the cells of an XLSX sheet, and note those that a plain value does not describe.

A cell looks like `<c r="B7" s="2" t="e"><f>1/0</f><v>#DIV/0!</v></c>`, with its address, style,
type, formula and value. Any of them may be left out. A row or a cell with no address follows the
one before it.

A large sheet has millions of elements, so only their starts are handled. The text of an element
is collected in a list of pieces, which is complete once the scan has ended.
"""

from __future__ import annotations

import re
import string
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from ..cells import indices

_CELLS_START = re.compile(rb"<((?:[\w.-]+:)?sheetData)[\s>]")


@dataclass(slots=True)
class StoredFormula:
    row: int
    column: int
    is_text: bool
    """Whether the result is a text, which may well be empty."""
    fills: str
    """For an array formula, the reference of its range."""
    text: list[str] = field(default_factory=list)
    result: list[str] | None = None

    def has_result(self) -> bool:
        return self.result is not None and (self.is_text or bool("".join(self.result).strip()))


@dataclass
class CellScan:
    """What a scan found. Each entry starts with a cell's row and column."""

    height: int = 0
    width: int = 0
    """The size of the rectangle from A1 to the last value or formula."""
    hidden_rows: list[range] = field(default_factory=list)
    formulas: list[StoredFormula] = field(default_factory=list)
    errors: list[tuple[int, int, list[str]]] = field(default_factory=list)
    shared_texts: list[tuple[int, int, list[str]]] = field(default_factory=list)
    rich_texts: list[tuple[int, int, Element]] = field(default_factory=list)
    """The texts that stand in the cell itself and are made of runs."""
    styled: list[tuple[int, int, str, list[str]]] = field(default_factory=list)
    """The cells that have one of the styles asked for, with it and with their stored number."""
    in_styled_lines: list[tuple[int, int, str]] = field(default_factory=list)
    """The cells with no style, whose row or column has one of those asked for."""

    def shared_indices(self) -> Iterator[tuple[int, int, int]]:
        """Yield each shared text's row and column, and its index in the workbook's list."""
        for row, column, pieces in self.shared_texts:
            index = "".join(pieces).strip()
            if index:
                yield row, column, int(index)


def split_sheet(xml: bytes) -> tuple[memoryview, Element]:
    """Return the XML of a sheet's cells, which are most of it, and all the rest as elements."""
    start = _CELLS_START.search(xml)
    end_tag = xml.rfind(b"</" + start[1]) if start else -1
    if start is None or end_tag < 0:
        layout = ElementTree.fromstring(xml)
        if layout.find(".//{*}c") is not None:
            raise ValueError("The cells are not where a sheet has them.")
        return memoryview(b"<sheetData/>"), layout
    end = xml.index(b">", end_tag) + 1
    layout = ElementTree.fromstring(xml[: start.start()] + xml[end:])
    return memoryview(xml)[start.start() : end], layout


def scan_cells(
    xml: memoryview, styles: Collection[str], column_styles: Mapping[int, str], notes_shared: bool
) -> CellScan:
    """Scan a sheet's cells. `styles` are the indices of the styles whose number formats matter.

    Shared texts are many, so they are only certain to be noted if `notes_shared` is set.
    """
    scanner = _Scanner(styles, column_styles, notes_shared)
    scanner.parser.Parse(xml, True)
    return scanner.scan


def is_true(flag: str | None) -> bool:
    return flag in ("1", "true")


def is_hidden(line: Mapping[str, str], size_name: str) -> bool:
    """Return whether a row or a column is hidden. A filter or a closed group hides it too."""
    return is_true(line.get("hidden")) or float(line.get(size_name) or 1) == 0


class _Scanner:
    """The state of a scan: where it is, and what it has found."""

    def __init__(
        self, styles: Collection[str], column_styles: Mapping[int, str], notes_shared: bool
    ) -> None:
        self.scan = CellScan()
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self._styles = styles
        self._notable_styles: set[str | None] = set(styles)
        """With None for a cell that has no style, if it may still be shown in one of these."""
        if column_styles or "0" in styles:
            self._notable_styles.add(None)
        self._column_styles = column_styles
        self._plain_types = {None, "n"} if notes_shared else {None, "n", "s"}
        self._is_collecting = False
        self._row = -1
        self._row_digits = ""
        self._row_style: str | None = None
        self._column = -1
        self._column_by_letters: dict[str, int] = {}
        self._cell: dict[str, str] = {}
        """The attributes of the current cell."""
        self._formula: StoredFormula | None = None
        self._value: list[str] = []
        self._runs = ElementTree.TreeBuilder()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        # The first two branches run for every cell, so they call nothing for a plain number.
        if tag == "c":
            if self._is_collecting:
                self._stop_collecting()
            self._cell = attributes
            try:
                letters = attributes["r"].removesuffix(self._row_digits)
                self._column = self._column_by_letters[letters]
            except KeyError:
                self._locate_cell(attributes.get("r"))
        elif tag == "v" or tag == "is":
            if self._row >= self.scan.height or self._column >= self.scan.width:
                self._include_cell()
            cell = self._cell
            is_plain = cell.get("t") in self._plain_types and self._formula is None
            if not is_plain or cell.get("s") in self._notable_styles:
                self._start_value()
        elif tag == "row":
            self._start_row(attributes)
        elif tag == "f":
            self._start_formula(attributes)
        elif tag == "r":
            self._start_runs()
        elif ":" in tag:
            self._start(tag.rpartition(":")[2], attributes)

    def _locate_cell(self, cell_address: str | None) -> None:
        if cell_address is None:
            self._column += 1
            return
        self._row, self._column = indices(cell_address)
        self._row_digits = str(self._row + 1)
        self._column_by_letters[cell_address.rstrip(string.digits)] = self._column

    def _stop_collecting(self) -> None:
        self.parser.CharacterDataHandler = None
        self._formula = None
        self._is_collecting = False

    def _collect_text(self, pieces: list[str]) -> None:
        self.parser.CharacterDataHandler = pieces.append
        self._is_collecting = True

    def _start_row(self, attributes: dict[str, str]) -> None:
        self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
        self._row_digits = str(self._row + 1)
        self._column = -1
        self._row_style = attributes.get("s") if is_true(attributes.get("customFormat")) else None
        if self._row_style in self._styles:
            self._notable_styles.add(None)
        if is_hidden(attributes, "ht"):
            self.scan.hidden_rows.append(range(self._row, self._row + 1))

    def _include_cell(self) -> None:
        self.scan.height = max(self.scan.height, self._row + 1)
        self.scan.width = max(self.scan.width, self._column + 1)

    def _start_formula(self, attributes: dict[str, str]) -> None:
        self._include_cell()
        fills = "" if attributes.get("t") == "shared" else attributes.get("ref", "")
        is_text = self._cell.get("t") in ("str", "inlineStr")
        self._formula = StoredFormula(self._row, self._column, is_text, fills)
        self.scan.formulas.append(self._formula)
        self._collect_text(self._formula.text)

    def _start_value(self) -> None:
        row, column = self._row, self._column
        pieces = self._value = []
        self._collect_text(pieces)
        if self._formula is not None:
            self._formula.result = pieces

        cell_type = self._cell.get("t")
        if cell_type == "s":
            self.scan.shared_texts.append((row, column, pieces))
        elif cell_type == "e":
            self.scan.errors.append((row, column, pieces))
        if not self._styles:
            return
        style = self._cell.get("s", "0")
        if style in self._styles:
            self.scan.styled.append((row, column, style, [] if cell_type == "d" else pieces))
        if "s" not in self._cell:
            line_style = self._row_style or self._column_styles.get(column)
            if line_style is not None and line_style in self._styles:
                self.scan.in_styled_lines.append((row, column, line_style))

    def _start_runs(self) -> None:
        """Build the elements of a text in runs, until the text ends."""
        self._runs = ElementTree.TreeBuilder()
        self._runs.start("is", {})
        self._runs.start("t", {})
        self._runs.data("".join(self._value).lstrip())  # any text before the first run
        self._runs.end("t")
        self._runs.start("r", {})
        self.parser.StartElementHandler = self._start_in_runs
        self.parser.EndElementHandler = self._end_in_runs
        self.parser.CharacterDataHandler = self._runs.data

    def _start_in_runs(self, tag: str, attributes: dict[str, str]) -> None:
        self._runs.start(tag.rpartition(":")[2], attributes)

    def _end_in_runs(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        element = self._runs.end(name)
        if name == "is":
            self.scan.rich_texts.append((self._row, self._column, element))
            self.parser.StartElementHandler = self._start
            self.parser.EndElementHandler = None
            self.parser.CharacterDataHandler = None
