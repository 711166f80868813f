"""Answer a table a chunk at a time, so that memory stays flat and a bad row stops no other."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError, ValidityError, without_hint
from ..numerics.values import parameters
from ..support.progress import Progress
from .cells import is_blank
from .columns import Cells
from .results import ResultColumn, SolvedRow, result_names
from .schedule import Chunk, Schedule
from .values import constant_fault, with_unit

Answer = Callable[[Mapping[str, Any]], Any]
"""`solve`, or a design question: takes the inputs and gives a result."""


@dataclass
class Batch:
    """A chunk of rows with their answers."""

    schedule: Schedule
    chunk: Chunk
    shared: Mapping[str, Any]
    answer: Answer
    sought: str | None = None
    """The input that `answer` finds. Its column is not read."""
    faults: dict[int, list[str]] = field(default_factory=dict)
    """For each bad row, by its index."""

    def __post_init__(self) -> None:
        self.program, self.size = self.schedule.program, len(self.chunk.row_numbers)
        self._inputs: dict[str, Cells] = {}
        self._kept: dict[str, dict[int, Any]] = {}
        self._parts: list[tuple[np.ndarray, Any]] = []
        self._unanswered: dict[int, str] = {}
        self._read()
        with Progress("Solving") as progress:
            groups = self._groups()
            for done, group in enumerate(groups):
                progress(done, len(groups))
                self._solve(np.array(group))
        self.errors = [""] * self.size
        for rows, result in self._parts:
            for index, error in zip(rows.tolist(), np.ravel(result.error).tolist(), strict=True):
                self.errors[index] = error
        for index, error in self._unanswered.items():
            self.errors[index] = error
        for index, faults in self.faults.items():
            self.errors[index] = " ".join(faults)
        self.failed_rows = [index for index, error in enumerate(self.errors) if error]
        self.columns = self._columns()

    def verdicts(self) -> Iterator[str]:
        """The verdict of each row that has one."""
        column = next(c for c in self.columns if c.heading == "verdict" and not c.is_users)
        return map(str, filter(None, column.cells))

    def _read(self) -> None:
        for heading, cells, mark in zip(
            self.schedule.headings, self.chunk.columns, self.schedule.decimal_marks, strict=True
        ):
            name, quantity = heading.name, self.program.quantities.get(heading.name)
            faults: dict[int, str] = {}
            if heading.spec and name not in self.shared and name != self.sought:
                self._inputs[name] = Cells(heading.spec, cells, heading.cell_unit, mark)
                faults = self._inputs[name].faults
            elif quantity and quantity.fixed is not None:
                texts = list(map(str, cells))
                typed = dict(zip(texts, cells, strict=True))
                meant = {t: with_unit(cell, heading.unit, mark) for t, cell in typed.items()}
                said = {text: constant_fault(quantity, cell) for text, cell in meant.items()}
                faults = {index: said[text] for index, text in enumerate(texts) if said[text]}
                self._kept.setdefault(name, {}).update({i: meant[texts[i]] for i in faults})
            for index, fault in faults.items():
                self.faults.setdefault(index, []).append(fault)
        self.faults |= {index: [fault] for index, fault in self.chunk.faults.items()}
        for index in self.faults:
            self.schedule.refuse_other_headings(self.chunk, index)

    def _groups(self) -> list[list[int]]:
        """The rows that one call can answer together."""
        rows = [index for index in range(self.size) if index not in self.chunk.faults]
        apart = [c.values for c in self._inputs.values() if isinstance(c.values, list)]
        if not self.program.broadcasts or len(apart) == len(self._inputs):
            return [[index] for index in rows]
        if not apart:
            return [rows] if rows else []
        groups: dict[str, list[int]] = {}
        for index in rows:
            groups.setdefault(repr([values[index] for values in apart]), []).append(index)
        return list(groups.values())

    def _given(self, rows: np.ndarray) -> dict[str, Any]:
        given = dict(self.shared)
        for name, cells in self._inputs.items():
            many = len(rows) > 1 and isinstance(cells.values, np.ndarray)
            given[name] = cells.values[rows if many else rows[0]]
        return given

    def _solve(self, rows: np.ndarray) -> None:
        """Answer these rows. Those that prove bad get their faults, and the rest go again."""
        later = []
        try:
            result = self.answer(self._given(rows))
        except InputError as error:
            later = list(error.faults)
        except ValidityError as error:
            self._unanswered |= dict.fromkeys(rows.tolist(), str(error))
            return
        if len(rows) > 1 and any(not fault.position for fault in later):
            for row in rows:  # whether the fault is every row's shows only one at a time
                self._solve(row[np.newaxis])
            return
        for fault in later:
            index = int(rows[fault.position[0] if fault.position else 0])
            cells, text = self._inputs.get(fault.name), fault.text
            derived = self.program.derived.get(fault.name)
            sources = map(self._inputs.get, parameters(derived) if derived else [fault.name])
            if any(c and c.spec.kind == "number" and c.has_unit(index) for c in sources):
                text = without_hint(fault)
            if not cells or index not in cells.faults:
                self.faults.setdefault(index, []).append(text)
        good = rows[~np.isin(rows, list(self.faults))] if self.faults else rows
        if len(good) == len(rows) and not later:
            self._parts.append((rows, result))
        elif 0 < len(good) < len(rows):
            self._solve(good)

    def _gathered(self, name: str, listed: bool = False) -> Any:
        """One attribute of the results, for every row."""
        quantity = self.program.quantities.get(name)
        numeric = quantity and quantity.kind == "number" and not listed
        cells = np.full(self.size, np.nan if numeric else None)
        for rows, result in self._parts:
            value = getattr(result, name)
            if result._shape and isinstance(value, np.ndarray) and not listed:
                cells[rows] = value
                continue
            for place, index in enumerate(rows.tolist()):
                cells[index] = value[place] if listed and result._shape else value
        return cells if numeric else cells.tolist()

    def _columns(self) -> list[ResultColumn]:
        failed = [index for index, error in enumerate(self.errors) if error]
        heads = [
            (self.schedule.headings[i], self.chunk.columns[i]) for i in self.schedule.kept_columns
        ]
        typed = {heading.name: cells for heading, cells in heads}
        names = [spec.name for spec in self.program.inputs if spec.name not in typed]
        names += result_names(self.program)

        def column(name: str) -> ResultColumn:
            if name == "error":
                return ResultColumn(name, self.errors)
            cells, kept = self._gathered(name), self._kept.get(name, {})
            if name in self._inputs:
                kept = {index: self._inputs[name].to_keep(index) for index in failed}
                for index in self.chunk.faults:  # cut to fit, such a row must not pass next time
                    kept[index] = f"{typed[name][index] or ''} (misplaced)".lstrip()
            elif name in self.shared and name != self.sought:
                kept = dict.fromkeys(failed, self.shared[name])
            else:
                kept = dict.fromkeys(failed, None if isinstance(cells, list) else np.nan) | kept
            if isinstance(cells, np.ndarray) and any(type(v) is not float for v in kept.values()):
                cells = cells.tolist()
            for index, value in kept.items():
                cells[index] = value
            quantity = self.program.quantities.get(name)
            return ResultColumn(name, cells, quantity.unit if quantity else "")

        first = [
            column(heading.name)
            if heading.name
            else ResultColumn(
                heading.text + "_given" * (heading.text in names), _as_typed(cells), is_users=True
            )
            for heading, cells in heads
        ]
        return first + [column(name) for name in names]

    def place(self, index: int) -> str:
        """Where a row is in its file."""
        return self.schedule.place(self.chunk.row_numbers[index])

    def records(self, curves: bool = True) -> Iterator[dict[str, Any]]:
        """Each row as one flat object, like a single result's `to_dict`."""
        along = [q for q in self.program.outputs if q.along and curves]
        columns = [
            *self.columns,
            *(ResultColumn(q.name, self._gathered(q.name, True)) for q in along),
        ]
        keys = _distinct(columns)
        units = {c.heading: c.unit for c in columns if c.unit} | {q.name: q.unit for q in along}
        units = {name: unit for name, unit in units.items() if unit}
        bounds: list[dict[str, Any]] = [{} for _ in range(self.size)]
        for rows, result in self._parts:
            for name, ends in result.bounds.items():
                lows, highs = (np.ravel(end).tolist() for end in ends)
                for index, low, high in zip(rows.tolist(), lows, highs, strict=True):
                    if low < high and (low, high) != (-np.inf, np.inf):
                        bounds[index][name] = (low, high)
        for own, *cells in zip(bounds, *(column.as_list() for column in columns), strict=True):
            record = dict(zip(keys, cells, strict=True))
            yield record | {"notes": record["notes"] or (), "bounds": own, "units": units}

    def rows(self) -> Iterator[SolvedRow]:
        """Each row, with the means to solve it again in full."""
        own = [
            key for key, c in zip(_distinct(self.columns), self.columns, strict=True) if c.is_users
        ]
        for index, record in enumerate(self.records(curves=False)):
            typed = {name: cells.as_given(index) for name, cells in self._inputs.items()}
            given = {name: cell for name, cell in typed.items() if not is_blank(cell)}
            yield SolvedRow(
                self.place(index),
                {key: record[key] for key in own},
                {**given, **self.shared},
                record,
                index in self.faults,
                partial(self.answer, self._given(np.array([index]))),
            )


def _as_typed(cells: Sequence[Any]) -> list[Any]:
    """A workbook holds the mark 12 as 12.0."""
    return [int(c) if type(c) is float and abs(c) < 1e15 and c.is_integer() else c for c in cells]


def _distinct(columns: Sequence[ResultColumn]) -> list[str]:
    """Keys for JSON, in which no column of the user's may hide another."""
    taken = {"bounds", "units", *(column.heading for column in columns if not column.is_users)}
    keys = []
    for column in columns:
        key = column.heading
        while column.is_users and key in taken:
            key += "_given"
        taken.add(key)
        keys.append(key)
    return keys
