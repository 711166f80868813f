"""One call of `solve`: its inputs, its charts, and whatever a result later asks of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import Fault, InputError, ValidityError
from ..inputs.cases import Cases, InputBlock, read_cases
from ..inputs.charts import ChartFolder, Charts, ChartsInUse, read_charts
from ..inputs.quotes import quoting_inputs
from ..numerics.arrays import FloatArray
from ..numerics.values import SiValues
from ..schema import Program, Quantity
from . import gathering, remarks
from .equations import evaluate_equations
from .evaluation import EvaluatedBlock, evaluate_block

_MOST_KEPT = 64
"""The longest array whose intermediate values are kept."""
_MOST_KEPT_WITH_PROBLEMS = 4096


class SingleCase(NamedTuple):
    """The SI values of one case, for plots, reports, documents and `verify`."""

    program: Program
    inputs: SiValues
    charts: ChartsInUse
    computed: SiValues
    """Every value on the way to the result, in the frame of the equations."""
    restated: SiValues
    """The same, with those that the restate method gives replaced. The result shows these."""

    def compute_with(self, charts: Charts) -> SiValues:
        """The values of `computed` again, with other objects in place of the charts."""
        return evaluate_equations(self.program, self.inputs, charts)


def read_arguments(
    program: Program, given: Mapping[str, object], folder: ChartFolder
) -> tuple[Cases, ChartsInUse]:
    """Read the inputs and the charts, or raise one `InputError` with the faults of both."""
    faults: list[Fault] = []
    try:
        cases = read_cases(program, given)
    except InputError as error:
        faults += quoting_inputs(program, error, given).faults
    try:
        charts = read_charts(program, folder)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(faults)
    return cases, charts


class Run:
    """One call of `solve`. What is costly and seldom read is computed when it is asked for.

    A single case or a short array is evaluated once, and kept. A longer one is evaluated again for
    each list and for the notes and errors, so that its intermediate values never fill the memory.
    A differential problem is too slow for that, so more of such cases are kept.
    """

    def __init__(
        self,
        program: Program,
        given: Mapping[str, object],
        charts: ChartFolder = None,
        notes: Iterable[str] = (),
    ) -> None:
        self.program = program
        self.first_notes = tuple(notes)
        """The caller's notes, which go before the model's own."""
        self.cases, self.charts = read_arguments(program, given, charts)
        self.pandas_indexes = [
            value.index  # type: ignore[attr-defined]
            for name in self.cases.varying
            if hasattr(value := given.get(name), "iloc")
        ]
        """The labels of the rows of each input that came from pandas, for `to_frame`."""
        self._only_block: EvaluatedBlock | None = None
        self._kept_blocks: list[EvaluatedBlock] | None = None
        if not self.cases.shape:
            inputs = InputBlock(slice(0, 1), self.cases.si, varying=())
            try:
                self._only_block = evaluate_block(program, self.charts.by_name, inputs)
            except InputError as error:  # a method refuses the case
                raise quoting_inputs(program, error, given) from None

    def single_case(self) -> SingleCase:
        """The values of a run of one case, whether or not it has an answer."""
        block = self._only_block
        if block is None:
            raise TypeError("This is an array of cases, and not a single case.")
        restated = _as_restated(block)
        return SingleCase(self.program, self.cases.si, self.charts, block.computed, restated)

    def single_values(self) -> dict[str, Any]:
        """The inputs, and each quantity that has one value in a case, in the SRS's units.

        A single case that has no answer raises `ValidityError`.
        """
        for name in self.program.sample_counts:
            if (points := self.cases.shown[name]) < 2:
                raise InputError(
                    f"{name} = {points} is too few points. Give 2 or more, for the two ends."
                )
        block = self._only_block
        if block is None:
            return gathering.gather_many_cases(self.program, self.cases, self._blocks())
        if not block.answered[0]:
            raise _validity_error(block)
        outcome = int(block.outcomes[0])
        return gathering.gather_one_case(self.program, self.cases, _as_restated(block), outcome)

    def listed(self, quantity: Quantity) -> FloatArray:
        """A quantity that has many values in a case. They run along the last axis."""
        points = quantity.samples
        if isinstance(points, str):  # the name of the input that gives the count
            points = int(self.cases.shown[points])
        with np.errstate(all="ignore"):
            if self._only_block is not None:
                return gathering.list_of_one_case(quantity, _as_restated(self._only_block), points)
            parts = [gathering.lists_of_block(quantity, block, points) for block in self._blocks()]
        rows = np.concatenate(parts) if parts else np.empty((0, points))
        return rows.reshape(*self.cases.shape, rows.shape[-1])

    def errors(self, as_messages: bool = False) -> str | NDArray[np.object_]:
        """Why each case has no answer. Empty for a case that has one."""
        reasons: list[str] = []
        for block in self._blocks():
            if as_messages or block.answered.all():
                reasons += block.reasons()
            else:
                reasons += map(str, block.reasons())
        return self._as_array(reasons) if self.cases.shape else reasons[0]

    def notes(self, as_messages: bool = False) -> tuple[str, ...] | NDArray[np.object_]:
        """The notes of each case. A case with no answer has none."""
        first_notes = self.first_notes if as_messages else tuple(map(str, self.first_notes))
        notes: list[tuple[str, ...]] = []
        on_inputs = self.cases.notes_by_case(as_messages)
        for block in self._blocks():
            by_case = block.notes(as_messages)
            for answered, texts in zip(block.answered.tolist(), by_case, strict=True):
                notes.append(first_notes + on_inputs[len(notes)] + texts if answered else ())
        return self._as_array(notes) if self.cases.shape else notes[0]

    def _blocks(self) -> Iterator[EvaluatedBlock]:
        if self._only_block is not None:
            yield self._only_block
            return
        charts = self.charts.by_name
        blocks = (evaluate_block(self.program, charts, inputs) for inputs in self.cases.blocks())
        most_kept = _MOST_KEPT_WITH_PROBLEMS if self.program.problems else _MOST_KEPT
        if self._kept_blocks is None and self.cases.count <= most_kept:
            self._kept_blocks = list(blocks)
        yield from blocks if self._kept_blocks is None else self._kept_blocks

    def _as_array(self, by_case: Iterable[object]) -> NDArray[np.object_]:
        return np.fromiter(by_case, dtype=object, count=self.cases.count).reshape(self.cases.shape)


def _validity_error(block: EvaluatedBlock) -> ValidityError:
    """Why a block of one case has no answer."""
    if block.restate_errors:
        return block.restate_errors[0]
    with np.errstate(all="ignore"):
        return remarks.validity_error(block.program, block.computed)


def _as_restated(block: EvaluatedBlock) -> SiValues:
    """Every value of a block of one case, with those that the restate method gave replaced."""
    if not block.restatements:
        return block.computed
    return {**block.computed, **block.restatements[0]}
