"""Recurrences and simultaneous equations, for a batch of cases at once.

The first axis of an array runs over the index, and the last over the cases.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

_WIDE = 256
"""From this many cases on, a step for each row is quicker than cumulative products."""
_SAFE = 1e100
"""A running product is divided by only while it is within this factor of 1."""


def recurrence(factor: Any, term: Any, start: Any, backward: bool = False) -> np.ndarray:
    """The rows z_0 = start and z_k = factor_k z_(k-1) + term_k, one more than there are factors.

    Backward, the last row is `start`, and each row is made from the one after it.
    """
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


def _filled(array: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return array if array.shape == shape else np.broadcast_to(array, shape)


def iterate(
    update: Callable[..., tuple[Any, ...]],
    start: Mapping[str, Any],
    given: Mapping[str, Any],
    tolerance: float,
    rounds: int,
    floor: float = 0.0,
) -> tuple[np.ndarray, ...]:
    """Repeat `update(**unknowns, **given)` until no unknown moves by more than `tolerance`.

    That is a share of its size, or of `floor` if greater. The unknowns come back in the order of
    `start`, and are NaN in a case that has not settled after `rounds` rounds. A case keeps the
    values at which it first settled, so its answer does not depend on the rest of the batch.
    """
    arrays = [each for each in (*start.values(), *given.values()) if isinstance(each, np.ndarray)]
    batch = np.broadcast_shapes(*(array.shape[-1:] for array in arrays))
    count = batch[0] if batch else 1
    current = np.array([np.broadcast_to(value, count) for value in start.values()], dtype=float)
    found = np.full_like(current, np.nan)
    cases, moving = np.arange(count), np.ones(count, dtype=bool)
    steady = {name: _Steady.of(value) for name, value in given.items()}
    with np.errstate(all="ignore"):
        for _ in range(rounds):
            new = np.empty_like(current)
            for row, value in enumerate(update(**dict(zip(start, current, strict=True)), **steady)):
                new[row] = value
            change = (np.abs(new - current) / np.maximum(np.abs(new), floor or 5e-324)).max(axis=0)
            settled = moving & (change <= tolerance)
            found[:, cases[settled]] = new[:, settled]
            moving &= change > tolerance  # false for NaN too, from which there is no way back
            current, left = new, np.count_nonzero(moving)
            if not left:
                break
            if left <= len(cases) // 2 and len(cases) > 32:
                kept = np.flatnonzero(moving)
                steady = {name: _among(value, kept, len(cases)) for name, value in steady.items()}
                current, cases, moving = current[:, kept], cases[kept], moving[kept]
    return tuple(found if batch else found[:, 0])


def _among(value: Any, kept: np.ndarray, count: int) -> Any:
    """What a given value is for the cases that are kept."""
    if isinstance(value, _Steady):
        return _Steady.of(value.take(kept, axis=-1)) if value.shape[-1] == count else value
    codes = getattr(value, "codes", 0)  # a choice, which may differ between cases
    return value[kept] if np.shape(codes) == (count,) else value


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
