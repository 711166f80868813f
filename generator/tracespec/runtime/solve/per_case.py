"""Call a model's note and restate methods on each case of a block.

An author writes these methods for one case, with `if`. So a method is never handed a block of
cases: it gets each case's values in the form that they have when that case is solved alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import ValidityError
from ..inputs.cases import InputBlock
from ..inputs.charts import Charts
from ..inputs.checks import input_of_case
from ..numerics.bounds import CALCULATING, Bounded, InexactError, bounded
from ..numerics.values import Choice, Records, SiValues, call, parameters
from ..schema import Program
from .equations import evaluate_equations

_Method = TypeVar("_Method", bound=Callable[..., object])
_Answer = TypeVar("_Answer")
_SEPARABLE = (np.ndarray, np.generic, int, float, Bounded, Choice)
"""The computed values from which one case can be picked. A function of position is not one."""


def call_note_method(method: Callable[..., Iterable[str]], values: SiValues) -> tuple[str, ...]:
    """The sentences of a note method for one case. If bounds stop it, the last one says so."""
    texts = []
    token = CALCULATING.set(True)
    try:
        for text in call(method, values):
            texts.append(text)  # one by one, so that those before an error are kept
    except InexactError:
        texts.append(
            f"The note {method.__name__} could not be checked: beyond the charts only bounds are "
            "known."
        )
    finally:
        CALCULATING.reset(token)
    return tuple(texts)


def call_restate_method(
    method: Callable[..., SiValues], values: SiValues
) -> SiValues | ValidityError:
    """What a restate method gives for one case, or the error with which it gives up."""
    token = CALCULATING.set(True)
    try:
        return dict(call(method, values))
    except ValidityError as error:
        return error.with_traceback(None)  # whose frames would keep the case's values in memory
    finally:
        CALCULATING.reset(token)


class CaseSplitter:
    """Hands a method the values of each case of a block, one case at a time."""

    def __init__(
        self, program: Program, charts: Charts, inputs: InputBlock, values: SiValues
    ) -> None:
        self.program = program
        self.charts = charts
        self.inputs = inputs
        self.values = values
        """Every value of the block, as the equations give it."""

    def call_on_each(
        self, method: _Method, caller: Callable[[_Method, SiValues], _Answer], cases: list[int]
    ) -> Iterator[tuple[int, _Answer]]:
        """Each case's number, and `caller(method, values)` for the values of that case alone."""
        if not cases:
            return
        if not self.inputs.varying:
            yield from _for_all(cases, caller(method, self.values))
            return
        if not self._can_separate(parameters(method)):
            for case in cases:
                yield case, caller(method, self._evaluate_alone(case))
            return

        # Evaluate the first case alone, to learn the shape that each value has in a single case.
        # A value of that same shape in the block has no axis of cases, so all the cases share it.
        alone = self._evaluate_alone(cases[0])
        arguments = {name: alone[name] for name in parameters(method)}
        by_case: dict[str, Sequence[object]] = {}
        for name, value in arguments.items():
            if isinstance(value, Records) and name in self.inputs.varying:
                every_case = range(self.inputs.count)
                by_case[name] = [input_of_case(self.values[name], case) for case in every_case]
            elif _shape(self.values[name]) != _shape(value):
                keep_axis = _shape(value) != ()
                by_case[name] = _split(self.values[name], self.inputs.count, keep_axis)
        if not by_case:
            yield from _for_all(cases, caller(method, arguments))
            return
        for case in cases:
            for name, column in by_case.items():
                arguments[name] = column[case]
            yield case, caller(method, arguments)

    def _can_separate(self, names: Iterable[str]) -> bool:
        """Whether one case can be picked out of each of these values."""
        computed = [name for name in names if name not in self.inputs.si]
        return all(
            # Data comes from a computing method, and no such method sees what varies.
            isinstance(self.values[name], _SEPARABLE)
            or self.program.quantities[name].kind == "data"
            for name in computed
        )

    def _evaluate_alone(self, case: int) -> SiValues:
        inputs = dict(self.inputs.si)
        for name in self.inputs.varying:
            inputs[name] = input_of_case(inputs[name], case)
        return evaluate_equations(self.program, inputs, self.charts)


def _for_all(cases: list[int], answer: _Answer) -> Iterator[tuple[int, _Answer]]:
    """Each case's number, with an answer that they all share."""
    return ((case, answer) for case in cases)


def _shape(value: object) -> tuple[int, ...]:
    """The shape of an array, a choice or a bounded value. Empty for anything else."""
    if isinstance(value, Bounded):
        return np.broadcast_shapes(np.shape(value.low), np.shape(value.high))
    if isinstance(value, Choice):
        return np.shape(value.codes)
    if isinstance(value, np.ndarray):
        return value.shape
    return ()


def _split(value: Choice | Bounded | ArrayLike, count: int, keep_axis: bool) -> Sequence[object]:
    """A block's value in each case. With `keep_axis`, each ends in a batch axis of length 1."""
    if isinstance(value, Choice):
        codes = _cases_first(value.codes, count, keep_axis)
        return [Choice(code, value.options) for code in codes]
    if isinstance(value, Bounded):
        low, high = np.broadcast_arrays(value.low, value.high)
        lows = _cases_first(low, count, keep_axis)
        highs = _cases_first(high, count, keep_axis)
        return list(map(bounded, lows, highs))
    return list(_cases_first(value, count, keep_axis))


def _cases_first(value: ArrayLike, count: int, keep_axis: bool) -> np.ndarray:
    """A copy of an array whose last axis runs over the cases, with that axis first."""
    cases_last = np.broadcast_to(value, (*np.shape(value)[:-1], count))
    cases_first = np.moveaxis(cases_last, -1, 0).copy()
    if keep_axis:
        return cases_first[..., np.newaxis]
    return cases_first
