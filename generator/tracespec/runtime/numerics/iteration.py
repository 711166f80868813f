"""Recurrences and simultaneous equations, for a batch of cases at once.

The first axis of an array runs over the index, and the last over the cases.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .bounds import Bounded, bounded, ends, is_inexact, known, unknown_where
from .chart.reading import Chart
from .values import Choice, Records

_WIDE = 256
"""From this many cases on, a step for each row is quicker than cumulative products."""
_SAFE = 1e100
"""A running product is divided by only while it is within this factor of 1."""
_FEW = 32
"""Up to this many cases, dropping those that have settled saves no time."""


def recurrence(factor: Any, term: Any, start: Any, backward: bool = False) -> Any:
    """The rows z_0 = start and z_k = factor_k z_(k-1) + term_k, one more than there are factors.

    Backward, the last row is `start`, and each row is made from the one after it.
    """
    if isinstance(factor, Bounded) or isinstance(term, Bounded) or isinstance(start, Bounded):
        return _bounded_recurrence(factor, term, start, backward)
    factor, term = np.asarray(factor, dtype=float), np.asarray(term, dtype=float)
    homogeneous = not term.ndim and not term
    rows, *cases = np.broadcast(factor, term, np.asarray(start)[np.newaxis]).shape
    result = np.empty((rows + 1, *cases))
    z, order = (result[::-1], -1) if backward else (result, 1)
    factor = _filled(factor, (rows, *cases))[::order]
    term = term if homogeneous else _filled(term, (rows, *cases))[::order]
    z[0] = start
    if z[0].size < _WIDE and rows:
        with np.errstate(all="ignore"):
            product = np.multiply.accumulate(factor, axis=0)
        size = np.abs(product)
        # fmin and fmax pass over the NaN of a case that has failed.
        if not (np.fmin.reduce(size, None) < 1 / _SAFE or np.fmax.reduce(size, None) > _SAFE):
            total = z[0] if homogeneous else z[0] + np.add.accumulate(term / product, axis=0)
            np.multiply(product, total, out=z[1:])
            return result
    for k in range(rows):
        z[k + 1] = factor[k] * z[k] if homogeneous else factor[k] * z[k] + term[k]
    return result


def _bounded_recurrence(factor: Any, term: Any, start: Any, backward: bool) -> Any:
    """`recurrence` in interval arithmetic, row by row."""
    first_row = np.asarray(ends(start)[0])[np.newaxis]
    shape = np.broadcast(ends(factor)[0], ends(term)[0], first_row).shape
    factors = Bounded(*(np.broadcast_to(end, shape) for end in ends(factor)))
    terms = Bounded(*(np.broadcast_to(end, shape) for end in ends(term)))
    steps = list(range(shape[0]))
    if backward:
        steps.reverse()
    rows = [start + np.zeros(shape[1:])]
    for k in steps:
        rows.append(factors[k] * rows[-1] + terms[k])
    if backward:
        rows.reverse()
    lows, highs = zip(*map(ends, rows), strict=True)
    return bounded(np.array(lows), np.array(highs))


def _filled(array: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return array if array.shape == shape else np.broadcast_to(array, shape)


def iterate(
    update: Callable[..., tuple[Any, ...]],
    start: Mapping[str, Any],
    given: Mapping[str, Any],
    tolerance: float,
    rounds: int,
    floor: float = 0.0,
) -> tuple[Any, ...]:
    """Repeat `update(**unknowns, **given)` until no unknown moves by more than `tolerance`.

    That is a share of its size, or of `floor` if greater. The unknowns come back in the order of
    `start`, and are NaN in a case that has not settled after `rounds` rounds. A case keeps the
    values at which it first settled, so its answer does not depend on the rest of the batch.

    Bounds on a round say nothing of where the iteration would end. So in a case whose start, or
    any of whose rounds, is only bounded, every unknown is unbounded.
    """
    steady = {name: _Steady.of(value) for name, value in given.items()}
    can_drop_cases = all(map(_can_select_cases, given.values()))
    current, inexact = _as_rows(tuple(start.values()))
    with np.errstate(all="ignore"):
        # Only a round shows how many cases there are: a curve or a choice may be all that varies.
        new, inexact_round = _as_rows(update(**dict(zip(start, current, strict=True)), **steady))
        count = np.broadcast(current, new).shape[1]
        new = _filled(new, (len(start), count))
        solution = np.full(new.shape, np.nan)
        unbounded = np.zeros(count, dtype=bool)
        if inexact is not None:
            unbounded |= inexact
        cases, moving = np.arange(count), ~unbounded
        for round_number in range(1, rounds + 1):
            if inexact_round is not None:
                unbounded[cases[moving & inexact_round]] = True
            change = (np.abs(new - current) / np.maximum(np.abs(new), floor or 5e-324)).max(axis=0)
            settled = moving & (change <= tolerance)
            solution[:, cases[settled]] = new[:, settled]
            moving &= change > tolerance  # false for NaN too, from which there is no way back
            current, left = new, np.count_nonzero(moving)
            if not left or round_number == rounds:
                break
            if can_drop_cases and left <= len(cases) // 2 and len(cases) > _FEW:
                kept = np.flatnonzero(moving)
                steady = {name: _among(value, kept, len(cases)) for name, value in steady.items()}
                current, cases, moving = current[:, kept], cases[kept], moving[kept]
            unknowns = dict(zip(start, current, strict=True))
            new, inexact_round = _as_rows(update(**unknowns, **steady), len(cases))
    if count == 1 and not any(map(_is_array, (*start.values(), *given.values()))):
        return tuple(unknown_where(unbounded[0], row[0]) for row in solution)
    return tuple(unknown_where(unbounded, row) for row in solution)


def _is_array(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def _as_rows(
    values: tuple[Any, ...], count: int | None = None
) -> tuple[np.ndarray, np.ndarray | None]:
    """A row for each unknown, NaN where it is only bounded, and a mask of such cases, or None."""
    if count is None:
        count = np.broadcast(*map(known, values)).size
    rows = np.empty((len(values), count))
    inexact = None
    for row, value in enumerate(values):
        rows[row] = known(value)
        if isinstance(value, Bounded):
            if inexact is None:
                inexact = np.zeros(count, dtype=bool)
            inexact |= is_inexact(value)
    return rows, inexact


def _can_select_cases(value: Any) -> bool:
    """Whether `_among` knows how a value holds its cases. It does not for a curve."""
    return isinstance(value, _SELECTABLE)


_SELECTABLE = (np.ndarray, np.generic, float, int, str, Bounded, Choice, Records, Chart)


def _among(value: Any, kept: np.ndarray, count: int) -> Any:
    """What a given value is for the cases that are kept."""
    if isinstance(value, np.ndarray):
        if value.shape[-1:] != (count,):
            return value
        return _Steady.of(value.take(kept, axis=-1))
    if isinstance(value, Bounded):
        return Bounded(_among(value.low, kept, count), _among(value.high, kept, count))
    if isinstance(value, Choice):
        return Choice(_among(value.codes, kept, count), value.options)
    if isinstance(value, Records):
        return Records(**{name: _among(field, kept, count) for name, field in vars(value).items()})
    return value


class _Steady(np.ndarray):
    """An array that is the same in every round, and remembers its functions of one argument.

    Generated functions are written as their equations are, so each round asks for the same
    sines and cosines again. Those would cost several times as much as the rest of the round.
    """

    memory: dict[Any, Any] | None = None
    """None in a copy or a view that numpy made, which remembers nothing."""

    @classmethod
    def of(cls, value: Any) -> Any:
        if not isinstance(value, np.ndarray) or not value.ndim:
            return value
        steady = value.view(cls)
        steady.memory, steady.flags.writeable = {}, False
        return steady

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice) or self.memory is None:
            return np.asarray(self)[index]
        key = (index.start, index.stop, index.step)
        if key not in self.memory:
            self.memory[key] = _Steady.of(np.asarray(self)[index])
        return self.memory[key]

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc.nin == ufunc.nout == 1 and not options and self.memory is not None:
            if ufunc not in self.memory:
                self.memory[ufunc] = ufunc(np.asarray(self))
                self.memory[ufunc].flags.writeable = False
            return self.memory[ufunc]
        if options:
            options = {name: _bare(value) for name, value in options.items()}
        return getattr(ufunc, method)(*map(_bare, inputs), **options)


def _bare(value: Any) -> Any:
    if type(value) is _Steady:
        return np.asarray(value)
    return tuple(map(_bare, value)) if type(value) is tuple else value
