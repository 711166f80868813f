"""The kinds of value, other than numbers, that generated functions receive."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .bounds import Bounded, bounded, ends

Real: TypeAlias = float | NDArray[np.float64]
"""A number in coherent SI, or an array of them."""
Flag: TypeAlias = bool | NDArray[np.bool_]
SiValues: TypeAlias = Mapping[str, Any]
"""A model's values by name, in SI. Their types are the model's own: a method may give any."""


class Choice:
    """One of a few options for each case, held as its place in the list."""

    def __init__(self, codes: Any, options: tuple[str | float, ...]) -> None:
        self.codes, self.options = codes, options

    def __eq__(self, option: object) -> Any:
        return self.codes == self.options.index(option)

    def __ne__(self, option: object) -> Any:
        return self.codes != self.options.index(option)

    def __getitem__(self, cases: Any) -> Choice:
        return Choice(self.codes[cases], self.options)

    def __repr__(self) -> str:
        return f"Choice({self.chosen!r})"

    @property
    def chosen(self) -> Any:
        """The option itself, or an array of them."""
        if np.ndim(self.codes) == 0:
            return self.options[self.codes]
        return np.array(self.options)[self.codes]


Key: TypeAlias = Choice | str | float | NDArray[Any]
"""An option of a choice, or one for each case."""


class Records(SimpleNamespace):
    """A list of records, held by field. Numbers are in a column, one row for each record."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))


def lookup(key: Any, rows: Mapping[Any, Any]) -> Any:
    """The value that a table gives each case's option."""
    if not isinstance(key, Choice):
        key = _choice_among(key, tuple(rows))
    if np.ndim(key.codes) == 0:
        row = rows[key.options[key.codes]]
        return np.float64(row) if type(row) is float else row  # Python's own floats can raise
    values = [rows[option] for option in key.options]
    if all(isinstance(value, int | float) for value in values):
        return np.array(values, dtype=float)[key.codes]
    found = values[0]
    for code, value in enumerate(values[1:], start=1):
        found = np.where(key.codes == code, value, found)
    return found


def _choice_among(key: Any, options: tuple[Any, ...]) -> Choice:
    keys = np.asarray(key, dtype=object)
    if unknown := [each for each in keys.flat if each not in options]:
        raise InputError(f"{unknown[0]!r} is not one of {', '.join(map(str, options))}.")
    codes = np.array([options.index(each) for each in keys.flat], dtype=int)
    return Choice(codes.reshape(keys.shape), options)


def parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    """The names that a plain function takes."""
    code = function.__code__
    return code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]


def call(function: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    """Call a function with the values that its parameters name."""
    return function(**{name: values[name] for name in parameters(function)})


def number_text(number: float, unit: str = "", digits: int = 6) -> str:
    """A number and its unit, as messages show them."""
    return f"{number:.{digits}g} {unit}".rstrip()


def unless(broken: Any, value: Any) -> Any:
    """Each case's value, or NaN if a rule is broken anywhere in that case.

    If the rule only may be broken, the value has no upper bound: to a search, a candidate with no
    answer is worse than any other.
    """
    if not isinstance(broken, Bounded):
        return np.where(any_in_case(broken), np.nan, value)
    surely, possibly = any_in_case(broken.low), any_in_case(broken.high)
    low, high = ends(value)
    high = np.where(possibly, np.inf, high)
    return bounded(np.where(surely, np.nan, low), np.where(surely, np.nan, high))


def any_in_case(mask: Any) -> Any:
    """For each case, whether the mask is true at any value of its indices."""
    return np.any(mask, axis=tuple(range(np.ndim(mask) - 1)))


def floor(value: Any) -> Any:
    """The whole number below a value, or the one that it misses by rounding alone.

    3 ft over 12 in is 3, though not in binary.
    """
    return np.floor(value + np.minimum(4e-15 * np.abs(value), 1e-6))


def ceiling(value: Any) -> Any:
    """As `floor`, upward."""
    return 0.0 - floor(-value)
