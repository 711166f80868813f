"""Values whose comparisons forgive rounding error, for a second try at a rule that has failed.

A generated rule is plain numpy, and does not say which of its limits are closed. Given these
values, its `<=`, `>=` and `==` allow for rounding, and its `<` and `>` stay as they are.
"""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import numpy as np

from ..numerics.arrays import FloatArray, Mask, Real
from ..numerics.values import SiValues
from ..schema import Input, Program

ROUNDING = 5e-14
"""The share of a value that may be rounding error. A sum of a thousand lengths has less."""

_CLOSED_COMPARISONS = (np.less_equal, np.greater_equal, np.equal)


class _Rounded(np.ndarray):
    """Floats that may be off by rounding. So are those that are computed from them."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
        plain = [_plain(operand) for operand in inputs]
        if "out" in options:
            options["out"] = tuple(map(_plain, options["out"]))
        result = getattr(ufunc, method)(*plain, **options)
        if method == "__call__" and ufunc in _CLOSED_COMPARISONS:
            return result | _is_noise(np.subtract(*plain), *plain)
        if method == "__call__" and ufunc in (np.add, np.subtract):
            result = np.where(_is_noise(result, *plain), 0.0, result)
        is_float = np.asarray(result).dtype.kind == "f"
        return np.asarray(result).view(_Rounded) if is_float else result


def allowing_for_rounding(program: Program, inputs: SiValues) -> SiValues:
    """The inputs, with each number as one whose comparisons allow for rounding."""
    specs = [spec for spec in program.inputs if spec.name in inputs]
    return {spec.name: _as_rounded(spec, inputs[spec.name]) for spec in specs}


def without_noise_at_zero(spec: Input, value: Real) -> FloatArray:
    """Zero in place of a value such as `0.3 - 0.1 - 0.2`, which no share of itself would reach."""
    usual = spec.typical if spec.typical else spec.default
    size = min(abs(usual), 1) if usual and isinstance(usual, int | float) else 1
    return np.where(np.abs(value) <= ROUNDING * size * spec.scale, 0.0, value)


def _as_rounded(spec: Input, value: object) -> object:
    if isinstance(value, SimpleNamespace):  # a record, or a list of them
        fields = {
            field.name: _as_rounded(field, getattr(value, field.name)) for field in spec.fields
        }
        return type(value)(**fields)
    if spec.kind == "number" and isinstance(value, float | np.ndarray):
        return without_noise_at_zero(spec, value).view(_Rounded)
    return value


def _plain(operand: object) -> Any:
    return np.asarray(operand) if isinstance(operand, _Rounded) else operand


def _is_noise(difference: Real, *operands: Real) -> Mask:
    """Where the difference of two operands is no more than their rounding error."""
    first, second = operands
    return np.abs(difference) <= ROUNDING * np.minimum(np.abs(first), np.abs(second))
