"""A table of cases: its headings, its units, its decimal mark, and its rows in chunks."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from ..errors import InputError
from ..inputs import units
from ..inputs.cases import PER_CASE
from ..inputs.scalars import suggestion
from ..schema import Program
from . import limits
from .grids import Grid, header
from .headings import RESERVED, Heading, Names, bare_unit, is_blank, unit_fault

CHUNK_ROWS = 10_000


class Chunk(NamedTuple):
    """Some rows, by column."""

    numbers: list[int]
    """Each row's number in the file."""
    columns: list[Sequence[Any]]
    faults: dict[int, str]
    """For the rows that do not fit under the headings, by their index here."""


class Schedule:
    """Reading one checks all that concerns the whole file, before any row is solved."""

    def __init__(self, program: Program, grid: Grid, supplied: Collection[str] = ()) -> None:
        self.program, self.grid, self.source = program, grid, grid.source
        self.row_word = "entry" if grid.entries else "row"
        top, found = header(program, grid)
        if not found and not (grid.entries and grid.size):
            names = ", ".join(spec.name for spec in program.inputs)
            what = (
                "has no cases" if grid.entries else "has no row of headings that names the inputs"
            )
            raise InputError(f"{self.source} {what}. The inputs are {names}.")
        rows = list(islice(grid.rows(), top + 20))
        limits.enforce(self.source, len(rows[top]), limits.COLUMNS, "columns")
        self._names = Names.of(program)
        self.headings, faults = self._names.match(rows[top])
        self._start = top + 1
        if not grid.entries:
            faults += self._take_units(rows, top)
        faults += filter(None, map(unit_fault, self.headings))
        self._keep_users_own()
        faults += self._absent(found | set(supplied))
        if faults:
            raise InputError(f"{self.source}: {fault}" for fault in faults)
        self.marks = [""] * len(self.headings)
        """For each column, the decimal mark, as `units.parse` takes it."""
        self.kept = [i for i, h in enumerate(self.headings) if h.spec or not h.name]
        """The columns that the results keep: the inputs and the user's own."""
        if grid.commas or any(is_blank(heading.text) for heading in self.headings):
            self._survey()
        if next(self.chunks(1), None) is None:
            raise InputError(f"{self.source} has headings but no cases. Add a row for each.")

    def _take_units(self, rows: list[Sequence[Any]], top: int) -> list[str]:
        """Read a row of units, if there is one just below or above the headings."""
        below = next((i for i in range(top + 1, len(rows)) if not _is_empty(rows[i])), None)
        for index in (below, top - 1 if top else None):
            if index is None:
                continue
            cells = [bare_unit("" if cell is None else str(cell)) for cell in rows[index]]
            stated = [(h, unit) for h, unit in zip(self.headings, cells, strict=False) if unit]
            own = [replace(h, unit=unit) for h, unit in stated if h.spec and h.spec.unit]
            raw = [c for h, c in zip(self.headings, rows[index], strict=False) if _has_unit(h)]
            if any(re.match(r"\s*[-+−]?[.,]?[0-9](?!/[^\W\d])", str(cell)) for cell in raw):
                continue
            wrong = [bool(unit_fault(heading)) for heading in own]
            percent = any(h.spec and unit == "%" for h, unit in stated)
            dashes = not stated and all(re.fullmatch(r"\W*", str(c)) for c in rows[index])
            if (all(wrong) and not percent and not (dashes and index > top)) or (
                index < top and any(wrong)
            ):
                continue
            self._start = max(self._start, index + 1)
            clashes = [
                f"{h.text!r} has {unit} in the row of units, which is ambiguous. Keep one unit."
                for h, unit in stated
                if h.spec and h.unit not in ("", unit)
            ]
            for heading, unit in stated:
                heading.text += "" if heading.unit else f" ({unit})"
                heading.unit = unit
            return clashes
        return []

    def _keep_users_own(self) -> None:
        """A heading such as `notes` is the user's own, unless this is a file of results."""
        listed = {q.name for q in self.program.outputs if q.along}
        outputs = {q.name for q in self.program.outputs} - listed
        results = any(h.name == "error" or h.name in outputs for h in self.headings)
        for heading in self.headings:
            curve = heading.name in listed and not (results and self.grid.entries)
            if curve or (heading.name in RESERVED and not results):
                heading.name = ""

    def _absent(self, present: set[str]) -> Iterator[str]:
        spare = [heading.text for heading in self.headings if not heading.name]
        for spec in self.program.inputs:
            # Each entry of a JSON list spells its names anew.
            if spec.name in present and (spec.required or not self.grid.entries):
                continue
            if spec.required:
                yield (
                    f"the column {spec.name} ({spec.description}) is missing. Add it, or give "
                    f"{spec.name}=VALUE for all rows."
                    + "".join(
                        f" Is it {text!r}?" for text in spare if suggestion(text, [spec.name])
                    )
                )
                continue
            for text in spare:  # or else the default would count, and nobody would know
                starts = text.replace(",", " ").split()[:1] == [spec.name]
                if starts or suggestion(re.split(r" ?[(\[]", text)[0], [spec.name], likeness=0.8):
                    yield f"{text!r} is not an input. Did you mean {spec.name}? If not, rename it."

    def _survey(self) -> None:
        """Find the decimal marks and the empty columns. A column's own evidence comes first."""
        simple = (i for i, h in enumerate(self.headings) if h.spec and h.spec.kind in PER_CASE)
        marks: dict[int, set[str]] = {i: set() for i in simple}
        empty = {i for i in self.kept if is_blank(self.headings[i].text)}
        for chunk in self.chunks():
            empty = {i for i in empty if all(map(is_blank, chunk.columns[i]))}
            for i, found in marks.items():
                cells = chunk.columns[i]
                texts = cells if self.grid.delimiter else [c for c in cells if type(c) is str]
                found.add(units.decimal_mark(" ".join(texts)))
        self.kept = [i for i in self.kept if i not in empty]
        overall = _agreed(set().union(*marks.values())) or ("?" * (self.grid.delimiter == ";"))
        self.marks = [_agreed(marks.get(i, set())) or overall for i in range(len(self.headings))]

    def chunks(self, size: int = CHUNK_ROWS) -> Iterator[Chunk]:
        """The rows below the headings, less the empty ones."""
        width, entries = len(self.headings), self.grid.entries
        size = max(1, min(size, 500_000 // (width + 1)))
        numbered = islice(enumerate(self.grid.rows(), start=0 if entries else 1), self._start, None)
        filled = (pair for pair in numbered if entries or not _is_empty(pair[1]))
        while pairs := list(islice(filled, size)):
            rows, faults = [row for _, row in pairs], {}
            for index, row in enumerate(rows):
                if len(row) == width:
                    continue
                if not _is_empty(row[width:]):
                    faults[index] = _NOT_AN_OBJECT if entries else _TOO_WIDE
                rows[index] = [*row[:width], *[""] * (width - len(row))]
            yield Chunk([number for number, _ in pairs], list(zip(*rows, strict=True)), faults)

    def refuse_other_headings(self, chunk: Chunk, index: int) -> None:
        """A bad row may be the headings of a second table, with other units or another order."""
        cells = [column[index] for column in chunk.columns]
        words = [cell if type(cell) is str and cell[:1].isalpha() else "" for cell in cells]
        inputs = [(each.name, each.unit) if each.spec else None for each in self.headings]
        least = min(2, len(self.program.inputs))
        if self.grid.entries or 2 * sum(map(bool, words)) <= sum(map(bool, inputs)):
            return
        again = [(h.name, h.unit) if h.spec else None for h in self._names.match(words)[0]]
        if sum(map(bool, again)) >= least and again != inputs:
            raise InputError(
                f"{self.source}, row {chunk.numbers[index]}: these are other headings than those "
                "above, which is ambiguous. Put each table in a file or a sheet of its own."
            )

    def remarks(self) -> list[str]:
        """What the user should know about how the table was read."""
        own = [self.headings[i].text for i in self.kept if not self.headings[i].name]
        stale = [h.text for h in self.headings if h.name and not h.spec]
        said = {"Kept, but not used as inputs": own, "Computed afresh": stale}
        return [*self.grid.warnings] + [
            f"{what}: {', '.join(map(repr, texts[:8]))}{' and more' * (len(texts) > 8)}."
            for what, texts in said.items()
            if texts
        ]


_NOT_AN_OBJECT = "It is not an object of names and values."
_TOO_WIDE = (
    "It has more cells than there are headings. Put a value that holds the delimiter in quotes."
)


def _has_unit(heading: Heading) -> bool:
    return bool(heading.spec and heading.spec.unit)


def _is_empty(row: Sequence[Any]) -> bool:
    for cell in row:  # noqa: SIM110 (twice as fast, and this runs for every row)
        if cell is not None and (type(cell) is not str or cell.strip()):
            return False
    return True


def _agreed(marks: set[str]) -> str:
    marks = marks - {""}
    return "?" if len(marks) > 1 else "".join(marks)


def from_sheets(program: Program, sheets: list[Grid], supplied: Collection[str]) -> Schedule:
    """The table on the one sheet that has the inputs."""
    needed = {spec.name for spec in program.inputs if spec.required} - set(supplied)
    found = [(grid, header(program, grid)[1]) for grid in sheets]
    fitting = [grid for grid, names in found if names and needed <= names]
    if len(fitting) > 1:
        file = fitting[0].source.partition(", sheet ")[0]
        names = " and ".join(grid.source.partition(", sheet ")[2] for grid in fitting)
        raise InputError(
            f"{file} is ambiguous: the sheets {names} each hold a table. Choose with --sheet NAME."
        )
    best = fitting[0] if fitting else max(found, key=lambda pair: len(pair[1]))[0]
    return Schedule(program, best, supplied)
