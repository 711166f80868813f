"""Call a model's check, note and restate methods on each of many cases.

An author writes these methods for one case, with `if`. So a method is never handed a block of
cases: it gets each case's values in the form that they have when that case is solved alone.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..numerics.bounds import CALCULATING, Bounded, InexactError, bounded, ends
from ..numerics.curve.curve import MaskedCurve
from ..numerics.values import Choice, call, parameters
from ..schema import Program

Answer = TypeVar("Answer")
_SEPARABLE = (np.ndarray, np.generic, int, float, Bounded, Choice)
"""The computed values from which one case can be picked. A function of position is not one."""


def check_faults(
    check: Callable[..., Iterable[str]],
    inputs: Mapping[str, Any],
    varying: Collection[str],
    cases: Iterable[int],
) -> Iterator[tuple[int, str]]:
    """Each fault that a check finds in these cases, as the case's number and the sentence."""
    arguments = {name: inputs[name] for name in parameters(check)}
    varying_names = [name for name in arguments if name in varying]
    for case in cases:
        for name in varying_names:
            arguments[name] = inputs[name][case]
        for text in check(**arguments):
            yield case, text


def note_texts(method: Callable[..., Iterable[str]], values: Mapping[str, Any]) -> tuple[str, ...]:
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


def restatement(method: Callable[..., Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """What a restate method gives for one case, or `InexactError` if bounds stop it."""
    token = CALCULATING.set(True)
    try:
        return dict(call(method, values))
    finally:
        CALCULATING.reset(token)


def _needs_exact_value(method: Callable[..., Any], values: Mapping[str, Any]) -> bool:
    try:
        restatement(method, values)
    except InexactError:
        return True
    return False


@dataclass
class Block:
    """Cases that were evaluated together."""

    program: Program
    charts: Mapping[str, Any]
    varying: Collection[str]
    """The inputs that differ between the cases."""
    values: dict[str, Any]
    """Every SI value, as `evaluate` returns them."""
    answered: NDArray[np.bool_]
    """Which cases have an answer. No method is called on the others."""

    def notes(self) -> list[tuple[str, ...]]:
        """For each case, the sentences of the note methods, each sentence once."""
        notes: list[tuple[str, ...]] = [()] * len(self.answered)
        for method in self.program.noters:
            for case, texts in self._answers(method, note_texts):
                if texts:
                    notes[case] = tuple(dict.fromkeys(notes[case] + texts))
        return notes

    def restatements(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each case's number, and the values that the restate method gives for it."""
        if self.program.restate:
            yield from self._answers(self.program.restate, restatement)

    def not_restatable(self) -> NDArray[np.bool_]:
        """The cases that have no answer because the restate method needs more than bounds."""
        refused = np.zeros(len(self.answered), dtype=bool)
        method = self.program.restate
        arguments = [self.values[name] for name in parameters(method)] if method else []
        if method and any(isinstance(value, Bounded | MaskedCurve) for value in arguments):
            for case, is_refused in self._answers(method, _needs_exact_value):
                refused[case] = is_refused
        return refused

    def restated(self, names: Collection[str]) -> dict[str, Any]:
        """Those of the named single values that are restated in some case, for all the cases."""
        limits: dict[str, NDArray[np.float64 | np.bool_]] = {}
        for case, changes in self.restatements():
            for name, value in changes.items():
                if name not in names:
                    continue
                if name not in limits:
                    limits[name] = self._limits(name)
                limits[name][0, case : case + 1], limits[name][1, case : case + 1] = ends(value)
        for pair in limits.values():
            pair[pair == 0] = 0  # a change of sign must not show as -0.0
        return {name: bounded(low, high) for name, (low, high) in limits.items()}

    def _limits(self, name: str) -> NDArray[np.float64 | np.bool_]:
        """A copy of a single value: a row of each case's low end, and a row of its high end."""
        count = len(self.answered)
        pair = np.array([np.broadcast_to(end, count) for end in ends(self.values[name])])
        return pair if pair.dtype == bool else pair.astype(float)

    def _answers(
        self,
        method: Callable[..., Any],
        ask: Callable[[Callable[..., Any], Mapping[str, Any]], Answer],
    ) -> Iterator[tuple[int, Answer]]:
        """Each answered case's number, and `ask(method, values)` for its values."""
        cases = np.flatnonzero(self.answered).tolist()
        if not cases:
            return
        inputs = {spec.name for spec in self.program.inputs}
        computed = [name for name in parameters(method) if name not in inputs]
        if not all(isinstance(self.values[name], _SEPARABLE) for name in computed):
            for case in cases:
                yield case, ask(method, self._evaluate_alone(case))
            return

        # One case alone shows the form of each value. A value with no other shape in the block
        # is the same in every case.
        alone = self._evaluate_alone(cases[0])
        arguments = {name: alone[name] for name in parameters(method)}
        columns = {
            name: _by_case(self.values[name], len(self.answered), bool(_shape(alone[name])))
            for name in arguments
            if _shape(self.values[name]) != _shape(alone[name])
        }
        if not columns:
            answer = ask(method, arguments)
            for case in cases:
                yield case, answer
            return
        for case in cases:
            for name, column in columns.items():
                arguments[name] = column[case]
            yield case, ask(method, arguments)

    def _evaluate_alone(self, case: int) -> dict[str, Any]:
        inputs = {spec.name: self.values[spec.name] for spec in self.program.inputs}
        for name in self.varying:
            inputs[name] = inputs[name][case]
        return self.program.evaluate(**inputs, **self.charts)


def _shape(value: object) -> tuple[int, ...]:
    """The shape of an array, a choice or a bounded value. Empty for anything else."""
    if isinstance(value, Bounded):
        return np.broadcast_shapes(np.shape(value.low), np.shape(value.high))
    if isinstance(value, Choice):
        return np.shape(value.codes)
    return value.shape if isinstance(value, np.ndarray) else ()


def _by_case(value: Any, count: int, keep_axis: bool) -> Sequence[Any]:
    """A block's value in each case. With `keep_axis`, each ends in a batch axis of length 1."""
    if isinstance(value, Choice):
        return [Choice(code, value.options) for code in _by_case(value.codes, count, keep_axis)]
    if isinstance(value, Bounded):
        lows, highs = (_by_case(end, count, keep_axis) for end in np.broadcast_arrays(*ends(value)))
        return [bounded(low, high) for low, high in zip(lows, highs, strict=True)]
    cases_last = np.broadcast_to(value, (*np.shape(value)[:-1], count))
    cases_first = np.moveaxis(cases_last, -1, 0).copy()
    return list(cases_first[..., np.newaxis] if keep_axis else cases_first)
