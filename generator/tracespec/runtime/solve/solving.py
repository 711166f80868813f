"""Run a program's equations over its cases, and gather what the result shows."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import Fault, InputError, ValidityError
from ..inputs.cases import Cases, read_cases
from ..inputs.per_case import Block, note_texts, restatement
from ..numerics.bounds import CALCULATING, NEEDS_EXACT_VALUE, Bounded, ends, known
from ..schema import Program, Quantity
from . import remarks


def solve(
    program: Program,
    given: Mapping[str, Any],
    *,
    charts: str | os.PathLike[str] | None = None,
    notes: Iterable[str] = (),
) -> Any:
    """Answer one case or an array of them. `notes` go before the model's own."""
    run = Run(program, given, charts, notes)
    return program.result._from(run.shape, run.eager(), run)


class Run:
    """One call of `solve`. What is costly and seldom read is computed when it is asked for."""

    def __init__(
        self,
        program: Program,
        given: Mapping[str, Any],
        charts: str | os.PathLike[str] | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        self.program, self.first_notes = program, tuple(notes)
        faults: list[Fault] = []
        try:
            self.cases: Cases = read_cases(program, given)
        except InputError as error:
            faults += error.faults
        try:
            self.folder, self.charts = charts_of(program, charts)
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(faults)
        self.shape = self.cases.shape
        self.count = math.prod(self.shape)
        self.single = None if self.shape else self._evaluate(self.cases.si)
        """Every SI value of a single case."""

    def _evaluate(self, si: Mapping[str, Any]) -> dict[str, Any]:
        token = CALCULATING.set(True)
        try:
            with np.errstate(all="ignore"):
                return self.program.evaluate(**si, **self.charts)
        except ZeroDivisionError:  # counts are Python's own integers
            raise ValidityError("The equations divide by zero for these inputs.") from None
        except (IndexError, ValueError) as error:
            import traceback

            files = [os.path.split(f.filename) for f in traceback.extract_tb(error.__traceback__)]
            in_equation = (str(self.program.folder), "calculations.py") in files
            if not (in_equation and re.search("out of bounds|zero-size", str(error))):
                raise
            raise ValidityError("A list is too short for the equations. Add an entry.") from None
        finally:
            CALCULATING.reset(token)

    def _blocks(self) -> Iterator[tuple[slice, dict[str, Any]]]:
        if self.single is not None:
            yield slice(0, 1), self.single
            return
        for run, si in self.cases.blocks():
            yield run, self._evaluate(si)

    def _block(self, values: dict[str, Any], answered: np.ndarray) -> Block:
        return Block(self.program, self.charts, self.cases.varying, values, answered)

    def _restated(self, values: dict[str, Any]) -> dict[str, Any]:
        """The values of a single case, as its result shows them."""
        if not self.program.restate:
            return values
        return values | restatement(self.program.restate, values)

    def _unanswered(self, values: dict[str, Any], count: int) -> np.ndarray:
        """Which of a block's cases have no answer."""
        failed = remarks.unanswered(self.program, values, count)
        if self.program.restate:
            failed |= self._block(values, ~failed).not_restatable()
        return failed

    def _reasons(self, values: dict[str, Any], count: int) -> list[str]:
        """For each case of a block, why it has no answer, or nothing."""
        reasons = remarks.reasons(self.program, values, count)
        if self.program.restate and self.single is None:
            answered = np.array([not reason for reason in reasons])
            for case in np.flatnonzero(self._block(values, answered).not_restatable()):
                reasons[case] = NEEDS_EXACT_VALUE
        return reasons

    def eager(self) -> dict[str, Any]:
        """The inputs, and each quantity that has one value for a case, in the SRS's units."""
        listed = (*self.program.known, *self.program.outputs)
        quantities = [q for q in listed if not q.along and q.name not in self.cases.shown]
        with np.errstate(all="ignore"):
            if self.single is not None:
                return self.cases.shown | self._one(quantities, self.single)
            return self._many(quantities)

    def _one(self, quantities: list[Quantity], values: dict[str, Any]) -> dict[str, Any]:
        if remarks.unanswered(self.program, values, 1)[0]:
            raise ValidityError(remarks.reasons(self.program, values, 1)[0])
        values = self._restated(values)
        found: dict[str, Any] = {"bounds": {}, "error": ""}
        for quantity in quantities:
            name, value = quantity.name, values[quantity.name]
            if quantity.kind == "number" and isinstance(value, Bounded):
                low, high = (_item(end) / quantity.scale for end in (value.low, value.high))
                found[name] = low if low == high else math.nan
                if low < high and (low, high) != (-math.inf, math.inf):
                    found["bounds"][name] = (low, high)
            elif quantity.fixed is not None:
                found[name] = quantity.fixed
            elif quantity.kind == "number":
                found[name] = _item(value) / quantity.scale + 0.0
            else:
                found[name] = value if quantity.kind == "data" else _item(known(value))
        if self.program.verdict:
            found["_verdict"] = int(_item(_verdict_codes(values["verdict"])))
        return found

    def _many(self, quantities: list[Quantity]) -> dict[str, Any]:
        computed = [q for q in quantities if q.fixed is None]
        flat = {q.name: np.empty(self.count, bool if q.kind == "flag" else float) for q in computed}
        flat["_verdict"] = np.zeros(self.count, np.int8)
        bounds: dict[str, np.ndarray] = {}
        for run, values in self._blocks():
            failed = self._unanswered(values, run.stop - run.start)
            if self.program.restate:
                values = values | self._block(values, ~failed).restated({*flat, "verdict"})
            for quantity in computed:
                _store(quantity, values[quantity.name], run, flat, bounds)
            if self.program.verdict:
                flat["_verdict"][run] = _verdict_codes(values["verdict"])
            if failed.any():
                for array in (*flat.values(), *bounds.values()):
                    array[..., run][..., failed] = np.nan if array.dtype == float else 0
        shared = {q.name: q.fixed for q in quantities if q.fixed is not None} | {
            spec.name: self.cases.shown[spec.name]
            for spec in self.program.inputs
            if spec.kind in ("number", "choice")
        }
        return {
            **self.cases.shown,
            **{name: np.broadcast_to(value, self.shape) for name, value in shared.items()},
            **{name: array.reshape(self.shape) for name, array in flat.items()},
            "bounds": {
                name: tuple(end.reshape(self.shape) for end in pair)
                for name, pair in bounds.items()
                if (pair[0] < pair[1]).any()
            },
        }

    def listed(self, quantity: Quantity) -> np.ndarray:
        """A quantity that has many values in a case. They run along the last axis."""
        points = self.cases.shown.get(str(quantity.samples), quantity.samples)
        blocks = []
        with np.errstate(all="ignore"):
            if self.single is not None:  # which has an answer, or there would be no result
                value = self._restated(self.single)[quantity.name]
                return _entries(value, points).ravel() / quantity.scale + 0.0
            for run, values in self._blocks():
                count = run.stop - run.start
                rows = _entries(values[quantity.name], points)
                columns = rows[:, np.newaxis] if rows.ndim == 1 else rows
                rows = np.broadcast_to(columns, (len(rows), count)).T
                failed = self._unanswered(values, count)
                if self.program.restate:
                    rows = _restated_rows(self._block(values, ~failed), quantity, rows, points)
                blocks.append(np.where(failed[:, np.newaxis], np.nan, rows / quantity.scale + 0.0))
        whole = np.concatenate(blocks) if blocks else np.empty((0, points))
        return whole.reshape(*self.shape, whole.shape[-1])

    def sentences(self, name: str) -> Any:
        """Each case's `notes` or `error`."""
        found: list[Any] = []
        with np.errstate(all="ignore"):
            for run, values in self._blocks():
                count = run.stop - run.start
                errors = self._reasons(values, count)
                if name == "error":
                    found += errors
                    continue
                own = remarks.notes(self.program, values, count)
                if self.program.noters:
                    written = self._method_notes(values, errors)
                    own = [first + last for first, last in zip(own, written, strict=True)]
                found += [
                    () if error else self.first_notes + notes
                    for error, notes in zip(errors, own, strict=True)
                ]
        if not self.shape:
            return found[0]
        return np.fromiter(found, dtype=object, count=self.count).reshape(self.shape)

    def _method_notes(self, values: dict[str, Any], errors: list[str]) -> list[tuple[str, ...]]:
        """For each case of a block, the sentences of the note methods."""
        if self.single is not None:
            texts: list[str] = []
            for method in self.program.noters:
                texts += note_texts(method, values)
            return [tuple(dict.fromkeys(texts))]
        return self._block(values, np.array([not error for error in errors])).notes()


def charts_of(program: Program, folder: Any) -> tuple[str | None, Mapping[str, Any]]:
    """The full path of the user's chart files, if there are any, and the charts to use."""
    if folder is None:
        return None, program.charts
    if not isinstance(folder, str | os.PathLike) or not os.fspath(folder):
        raise InputError(f"charts = {folder!r} is not a path. Name the folder of the chart files.")
    folder = os.path.abspath(folder)  # noqa: PTH100
    charts: dict[str, Any] = {}
    faults: list[Fault] = []
    for name, chart in program.charts.items():
        try:
            charts[name] = chart.from_folder(folder)
        except InputError as error:
            faults += (fault._replace(name="charts") for fault in error.faults)
    if faults:
        raise InputError(dict.fromkeys(faults))
    return folder, charts


def _entries(value: Any, points: int) -> np.ndarray:
    """A list's values, or a function of position at that many points: a row for each."""
    return np.asarray(value.sample(points) if points else value)


def _restated_rows(block: Block, quantity: Quantity, rows: np.ndarray, points: int) -> np.ndarray:
    """The rows of a listed quantity, one for each case, with those that are restated replaced."""
    rows = rows.astype(float)
    for case, changes in block.restatements():
        if quantity.name not in changes:
            continue
        row = _entries(changes[quantity.name], points).ravel()
        if len(row) != rows.shape[1]:
            raise ValidityError(
                f"{quantity.name} has {rows.shape[1]} values, but is restated with {len(row)}, "
                "which an array of cases cannot hold. Solve one case at a time."
            )
        rows[case] = row
    return rows


def _item(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic | np.ndarray) else value


def _verdict_codes(criterion: Any) -> Any:
    """3 where the criterion is shown to hold, 1 where it is shown to fail, 2 between.

    A case with no answer has 0.
    """
    low, high = ends(criterion)
    return np.int8(1) + low + high


def _store(
    quantity: Quantity,
    value: Any,
    run: slice,
    flat: dict[str, np.ndarray],
    bounds: dict[str, np.ndarray],
) -> None:
    name = quantity.name
    if quantity.kind == "flag":
        flat[name][run] = known(value)
        return
    np.divide(known(value), quantity.scale, out=flat[name][run])
    if isinstance(value, Bounded):
        if name not in bounds:
            bounds[name] = np.empty((2, len(flat[name])))
            bounds[name][:, : run.start] = flat[name][: run.start]
        np.divide(value.low, quantity.scale, out=bounds[name][0, run])
        np.divide(value.high, quantity.scale, out=bounds[name][1, run])
    elif name in bounds:
        bounds[name][:, run] = flat[name][run]
