"""Move an input that is beyond a closed limit by rounding alone onto that limit.

To accept it is not enough: a load just past the end of a span would act on nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import BoolArray, FloatArray, Mask
from ..numerics.values import SiValues, parameters
from ..schema import Constraint, Input, Program
from .constraints import ConstraintTester, NearMiss
from .rounding import ROUNDING, without_noise_at_zero

_FARTHEST_MOVE = 4 * ROUNDING
"""As a share of the value. A limit on its square root takes twice the move of one on itself."""
_HALVINGS = 12
"""Enough to narrow `_FARTHEST_MOVE` down to two neighbouring floats."""


class _Number(NamedTuple):
    """An input that is a number, or such a field of the input `owner`."""

    spec: Input
    owner: str = ""

    @property
    def name(self) -> str:
        return f"{self.owner}.{self.spec.name}" if self.owner else self.spec.name

    def get(self, inputs: SiValues) -> FloatArray | None:
        if self.owner:
            return getattr(inputs[self.owner], self.spec.name, None)
        return inputs[self.spec.name]

    def put(self, inputs: SiValues, value: FloatArray) -> SiValues:
        """The inputs with another value of it."""
        if not self.owner:
            return {**inputs, self.spec.name: value[()]}
        record: SimpleNamespace = inputs[self.owner]
        return {**inputs, self.owner: type(record)(**vars(record) | {self.spec.name: value[()]})}


def onto_limits(program: Program, inputs: SiValues, near_misses: list[NearMiss]) -> SiValues:
    """The inputs, each moved by the least amount with which it keeps the rules that it missed."""
    with np.errstate(all="ignore"):
        for constraint, missed in near_misses:
            for number in _movable(program, inputs, constraint, missed):
                inputs = _moved(program, inputs, constraint, number, missed)
    return inputs


def _movable(
    program: Program, inputs: SiValues, constraint: Constraint, missed: Mask
) -> list[_Number]:
    """The numbers that a rule depends on, in the order in which to try moving them.

    Those that differ between cases come first, so that no case's answer depends on another case.
    After that, the rule's own subject does.
    """

    def rank(number: _Number) -> tuple[bool, bool]:
        cases = np.shape(number.get(inputs))[-1:]  # type: ignore[arg-type]  # None is left out
        is_shared = np.shape(missed)[-1:] not in ((), (1,), cases)
        return is_shared, number.name != constraint.name

    sources = dict.fromkeys(_source_names(program, parameters(constraint.holds)))
    numbers = []
    for spec in program.inputs:
        if spec.name in sources and spec.kind == "number":
            numbers.append(_Number(spec))
        elif spec.name in sources:
            numbers += [
                _Number(field, spec.name) for field in spec.fields if field.kind == "number"
            ]
    return sorted((number for number in numbers if number.get(inputs) is not None), key=rank)


def _source_names(program: Program, names: tuple[str, ...]) -> Iterator[str]:
    """The inputs among these values, and those from which the others are derived."""
    for name in names:
        if name in program.derived:
            yield from _source_names(program, parameters(program.derived[name]))
        else:
            yield name


def _moved(
    program: Program, inputs: SiValues, constraint: Constraint, number: _Number, missed: Mask
) -> SiValues:
    """The inputs with one number moved, wherever that mends a near miss and breaks nothing."""
    value = np.asarray(number.get(inputs))
    held = ConstraintTester(program, inputs).where_kept(constraint)
    must_hold = held | missed

    def is_mended(trial: FloatArray) -> BoolArray:
        holds = ConstraintTester(program, number.put(inputs, trial)).where_kept(constraint)
        return ~_any_for_each(must_hold & np.logical_not(holds), value.shape)

    if is_mended(value).all():
        return inputs
    step = _FARTHEST_MOVE * value
    for farthest in (without_noise_at_zero(number.spec, value), value - step, value + step):
        can_mend = is_mended(farthest) & ~is_mended(value)
        if not can_mend.any():
            continue
        # Bisect, to land on the limit itself and not beside it.
        outside, inside = value, np.where(can_mend, farthest, value)
        for _ in range(_HALVINGS):
            middle = (outside + inside) / 2
            is_inside = is_mended(middle)
            outside = np.where(is_inside, outside, middle)
            inside = np.where(is_inside, middle, inside)
        value = inside
    return number.put(inputs, value)


def _any_for_each(mask: Mask, shape: tuple[int, ...]) -> BoolArray:
    """For each element of an array of this shape, whether the mask is true anywhere it spreads."""
    spread = np.broadcast_to(mask, np.broadcast_shapes(np.shape(mask), shape))
    padded = (1,) * (spread.ndim - len(shape)) + shape
    shared_axes = tuple(axis for axis, length in enumerate(padded) if length == 1)
    return np.asarray(spread.any(axis=shared_axes)).reshape(shape)
