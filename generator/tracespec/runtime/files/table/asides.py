"""Look through the text around a table for what bears on its numbers.

That is its titles, labels, comments and notes. None of these gives a column its unit, since it is
seldom plain which columns it means. A unit in one that the headings do not bear out is a `Doubt`.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from ...inputs import units
from ...inputs.wording import quoted
from ...schema import Input, Program
from ..cells import Cell, address, is_blank
from ..grids import Grid
from ..headings import Heading, HeadingMatcher, fold, is_same_unit
from ..mentions import factor_in, is_list_of_units, system_in, units_in
from ..vocabulary import shared_words
from .block import Block
from .doubts import Doubt, measured_parts
from .input_cells import has_form_of
from .survey import Survey

_SPEAKS_OF_UNITS = r"(?i)\b(units?|dims?|dimensions?)\b"
_SPEAKS_OF_ALL = r"(?i)\b(all|units|dims|dimensions)\b"
_KEY_AND_VALUE = r"([^:=;,\n]+)[:=] *([^;\n]+?)(?=, |[;\n]|$)"


class _Weight(Enum):
    """What a unit in a text means for a column whose heading states another."""

    NOTE = auto()
    """Nothing, unless the text names the input."""
    TITLE = auto()
    """The same, if the unit is that of some other column."""
    SECTION = auto()
    """It may hold for the rows below, so it is in doubt."""


class _Aside(NamedTuple):
    place: str
    text: str
    weight: _Weight
    says_units: bool = False
    """Whether it stands where even `M` or `FT` is a unit."""
    column: int | None = None
    """Set if it concerns only that column."""


class _Part(NamedTuple):
    """An input's column, or one field of the records in it, whose numbers share a unit."""

    column: int
    spec: Input
    stated_unit: str
    is_field: bool

    def doubt(self, cause: str) -> Doubt:
        return Doubt(self.column, cause, self.spec if self.is_field else None)


class Asides:
    """The doubts and the faults that the text around a table raises."""

    def __init__(
        self, program: Program, grid: Grid, headings: Sequence[Heading], supplied: Collection[str]
    ) -> None:
        self._grid = grid
        self._headings = headings
        self._matcher = HeadingMatcher.for_program(program)
        self._inputs = {column: h.spec for column, h in enumerate(headings) if h.spec}
        self._defaulted = [
            spec
            for spec in program.inputs
            if not spec.required and spec not in self._inputs.values() and spec.name not in supplied
        ]
        self._parts = [
            _Part(column, part, headings[column].cell_unit, part is not spec)
            for column, spec in self._inputs.items()
            for part in measured_parts(spec)
        ]
        self.doubts: list[Doubt] = []
        self.faults: list[str] = []

    def read_top(self, block: Block) -> None:
        """Read the titles, the sheet's name, its comments and the user's own headings."""
        for position in block.other_rows():
            self._refuse_other_table(position, block.top_rows[position])
            self._read_row(position, block.top_rows[position], _Weight.TITLE)
        for column in range(block.width):
            for cell in block.cells_over(column):
                is_over_input = not self._inputs.keys().isdisjoint(cell.columns)
                if not is_over_input and re.search(_SPEAKS_OF_ALL, cell.text):
                    self._read(_Aside(cell.place, cell.text, _Weight.NOTE))
        if self._grid.sheet:
            self._read(_Aside("the sheet's name", self._grid.sheet, _Weight.NOTE))
        for place, text, commented in self._grid.annotations:
            if commented in self._inputs:
                self._read(_Aside(place, text, _Weight.SECTION, says_units=True, column=commented))
            else:
                self._read(_Aside(place, text, _Weight.TITLE))

    def read_body(self, survey: Survey, unit_columns: Collection[int]) -> None:
        """Read the labels, and the notes in the user's own columns."""
        texts_read = set()
        for label in survey.labels:
            is_footnote = label.row_number > survey.last_case
            weight = _Weight.TITLE if is_footnote else _Weight.SECTION
            text = re.sub("[0-9]+", "0", str(label.cells))  # `Floor 2` says no more than `Floor 1`
            if text not in texts_read:
                texts_read.add(text)
                self._read_row(label.row_number - 1, label.cells, weight)
        for note in survey.notes.values():
            if note.column not in unit_columns:
                place = f"cell {address(note.row_number - 1, note.column)}"
                if self._grid.is_json_list:
                    place = f"entry {note.row_number}"
                self._read(_Aside(place, note.text, _Weight.NOTE))

    def _refuse_other_table(self, position: int, row: Sequence[Cell]) -> None:
        """Refuse a row above the headings that heads a table of its own, or is a whole case."""
        named = {self._matcher.input_named(cell) for cell in row if type(cell) is str} - {None}
        required = {column: spec for column, spec in self._inputs.items() if spec.required}
        is_case = len(required) > 2 and all(
            column < len(row) and has_form_of(spec, row[column])
            for column, spec in required.items()
        )
        if is_case or len(named) > max(1, len(self._inputs) / 2):
            self.faults.append(
                f"row {position + 1} looks like part of another table, above the headings. "
                "Put each table in a file or a sheet of its own."
            )

    def _read_row(self, position: int, row: Sequence[Cell], weight: _Weight) -> None:
        """Read each text of a title or a label. One that a number follows is only its name."""
        filled = [(column, cell) for column, cell in enumerate(row) if not is_blank(cell)]
        says_units = any(re.search(_SPEAKS_OF_UNITS, str(cell)) for _, cell in filled)
        for index, (column, cell) in enumerate(filled):
            if not isinstance(cell, str) or (index and cell == filled[index - 1][1]):
                continue
            place = f"cell {address(position, column)}"
            following = next((other for _, other in filled[index:] if other != cell), None)
            self._refuse_unused_input(place, cell, following)
            is_name = not says_units and re.fullmatch(r"\s*-?[0-9][0-9.,]*\s*", str(following))
            if not is_name or self._matcher.input_named(cell):
                text = f"units: {cell}" if says_units and system_in(f"units: {cell}") else cell
                self._read(_Aside(place, text, weight, says_units))

    def _refuse_unused_input(self, place: str, text: str, following: Cell) -> None:
        """Refuse a text such as `supports: fixed-free`, if that input would take its default."""
        pairs: list[tuple[str, Cell]] = [(text, following), *re.findall(_KEY_AND_VALUE, text)]
        for spec in self._defaulted:
            is_given = any(
                self._matcher.input_named(key) is spec and has_form_of(spec, value)
                for key, value in pairs
            )
            if is_given or _names_another_option(spec, text):
                self.faults.append(
                    f"{place} has {quoted(text)}, but no column gives {spec.name}, so its default "
                    f"would count. Add that column, or give {spec.name}=VALUE for all rows."
                )

    def _read(self, aside: _Aside) -> None:
        cause = f"{aside.place} has {quoted(aside.text)}"
        parts = [part for part in self._parts if aside.column in (None, part.column)]
        if system_in(aside.text):
            unstated = [part for part in parts if part.spec.unit and not part.stated_unit]
            self.doubts += [part.doubt(cause) for part in unstated]
        if factor_in(aside.text) and not any(factor_in(part.stated_unit) for part in parts):
            named = [part for part in parts if shared_words(aside.text, part.spec)]
            if aside.weight is not _Weight.NOTE or named:
                self.doubts += [part.doubt(cause) for part in named or parts]

        stated = list(self._units_of(aside))
        for part in parts:
            if self._is_contradicted(part, aside, stated):
                self.doubts.append(part.doubt(cause))

    def _units_of(self, aside: _Aside) -> Iterator[str]:
        says_units = aside.says_units or re.search(_SPEAKS_OF_UNITS, aside.text)
        for unit, is_certain in units_in(aside.text):
            # In a note, `(t)` or `(m)` after a mark is more likely a variant than a unit.
            is_letter = len(unit) == 1 and f"in {unit}" not in aside.text
            if says_units or (is_certain and not (is_letter and aside.weight is _Weight.NOTE)):
                yield unit
                if says_units and not any(units.fits(unit, part.spec.unit) for part in self._parts):
                    yield from re.split(r"[-/ ]", unit)  # `Units: kip/ft/in` is a list

    def _is_contradicted(self, part: _Part, aside: _Aside, stated: list[str]) -> bool:
        fitting = [unit for unit in stated if units.fits(unit, part.spec.unit)]
        others = [unit for unit in fitting if not _agrees(part, unit)]
        if not others:
            return False
        is_named_too = len(others) < len(fitting)
        if not part.stated_unit:
            # `Units: m, mm, kg` only repeats what is assumed, if some other input is in mm.
            are_assumed = all(self._is_used(unit, as_stated=False) for unit in others)
            return not (is_named_too and are_assumed and is_list_of_units(aside.text))
        if is_named_too:
            return False
        if aside.weight is _Weight.SECTION or shared_words(aside.text, part.spec):
            return True
        is_used = any(self._is_used(unit, as_stated=True) for unit in others)
        return aside.weight is _Weight.TITLE and not is_used

    def _is_used(self, unit: str, *, as_stated: bool) -> bool:
        """Return whether some column is in this unit: by its heading, or else by the model."""
        return any(
            units.fits(unit, part.spec.unit)
            and is_same_unit(unit, part.stated_unit if as_stated else "", part.spec)
            for part in self._parts
        )


def _agrees(part: _Part, unit: str) -> bool:
    return is_same_unit(unit, part.stated_unit, part.spec)


def _names_another_option(spec: Input, text: str) -> bool:
    """Return whether a text such as `Cantilevers` is a choice's option, and not its default."""
    if spec.kind != "choice" or not isinstance(spec.default, str):
        return False
    words = text.strip(" :").split()
    names = [" ".join(words), " ".join(words).removesuffix("s")]
    if words and words[-1].islower() and words[-1].endswith("s"):  # `Cantilever beams`
        names.append(" ".join(words[:-1]))
    options = {option: option for option in spec.options} | dict(spec.aliases)
    other_names = [str(name) for name, option in options.items() if option != spec.default]
    return not set(map(fold, names)).isdisjoint(map(fold, other_names))
