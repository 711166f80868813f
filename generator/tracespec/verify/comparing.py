"""Take the values that generated code gives, and compare them with the spec's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from mpmath import mpf
from numpy.typing import ArrayLike

from ..model.core import Item, Variable
from ..runtime.numerics import bounds
from ..runtime.numerics.bounds import Bounded
from ..runtime.numerics.values import Choice, Undetermined
from .arithmetic import Between, Near, Value, between, ends
from .failures import Failure
from .kinds import is_choice, is_flag, is_text
from .scope import NO_OPTION, Content, Elements, OpenWord, Scalar, Scope


def from_code(value: Any, variable: Variable, scope: Scope) -> Content:
    """What generated code gave for a variable, taken as exact. `scope` gives its counts."""
    if is_text(variable):
        return value
    if not variable.spans:
        return option_from_code(value) if is_choice(variable) else number_from_code(value)
    positions = scope.positions(variable.spans)
    elements: Sequence[Scalar]
    if is_choice(variable):
        elements = [option_from_code(Choice(code, value.options)) for code in np.ravel(value.codes)]
    else:
        elements = numbers_from_code(value)
    if len(elements) != len(positions):
        text = f"has {len(positions)} elements, but the code gives {len(elements)}."
        raise Failure(variable.item, text)
    return dict(zip(positions, elements, strict=True))


def option_from_code(choice: Choice) -> Scalar:
    """One option or word, which may be in an array of its own."""
    code = np.asarray(choice.codes).item()
    option = NO_OPTION if code < 0 else choice.options[code]
    return OpenWord(option.possible) if isinstance(option, Undetermined) else option


def number_from_code(value: ArrayLike | Bounded) -> Value:
    """One number or flag, which may be bounded, and may be in an array of its own."""
    if type(value) is float:
        return Near(mpf(value))
    low, high = bounds.ends(value)
    return between(_exact(np.asarray(low).item()), _exact(np.asarray(high).item()))


def numbers_from_code(array: ArrayLike | Bounded) -> list[Value]:
    """Each element of an array, which may be bounded."""
    if not isinstance(array, Bounded):
        return [_exact(element) for element in np.ravel(array).tolist()]
    lows, highs = np.ravel(array.low).tolist(), np.ravel(array.high).tolist()
    return [between(_exact(low), _exact(high)) for low, high in zip(lows, highs, strict=False)]


def as_elements(values: Iterable[Scalar]) -> Elements:
    """A list as the elements of a quantity, with positions from 0."""
    return {(place,): value for place, value in enumerate(values)}


@lru_cache(maxsize=4096)  # the same values of the code are read for each function that takes them
def _exact(number: float) -> Near:
    return Near(mpf(float(number)))


def assert_close(
    item: Item, variable: Variable, expected: Content, actual: Content, where: str
) -> None:
    """Raise a `Failure` of the item unless the code's value is the spec's, to rounding.

    `where` names the part of the code that gave `actual`.
    """

    def failure(name: str, in_spec: Scalar, in_code: Scalar) -> Failure:
        spec_text = format_value(in_spec, as_flag=is_flag(variable))
        code_text = format_value(in_code, as_flag=is_flag(variable))
        return Failure(item, f"gives {name} = {spec_text}, but {where} gives {code_text}.")

    if isinstance(expected, dict):
        assert isinstance(actual, dict)
        for position, element in expected.items():
            if not is_close(element, actual[position]):
                raise failure(f"{variable}{list(position)}", element, actual[position])
    else:
        assert not isinstance(actual, dict)
        if not is_close(expected, actual):
            raise failure(variable.name, expected, actual)


def are_close(expected: Content, actual: Content) -> bool:
    """`is_close`, for one value or for each element."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        return all(is_close(element, actual[position]) for position, element in expected.items())
    assert not isinstance(expected, dict)
    assert not isinstance(actual, dict)
    return is_close(expected, actual)


def is_close(expected: Scalar, actual: Scalar) -> bool:
    """Whether two options are the same, or each end of a number is within its allowed error."""
    if isinstance(expected, Near) and isinstance(actual, Near):
        return expected.admits(actual.value)
    if isinstance(expected, Near | Between) and isinstance(actual, Near | Between):
        low, high = ends(expected)
        return low.admits(ends(actual).low.value) and high.admits(ends(actual).high.value)
    if isinstance(expected, OpenWord) and expected.by_rounding:
        return actual in expected.candidates or isinstance(actual, OpenWord)
    return bool(expected == actual)


def format_value(value: Scalar, *, as_flag: bool = False) -> str:
    """A value as a failure's message shows it."""
    if isinstance(value, Between):
        if as_flag:
            return "undetermined"
        return f"between {format_value(value.low)} and {format_value(value.high)}"
    if isinstance(value, Near):
        if as_flag:
            return "true" if value.value else "false"
        return f"{float(value.value):.15g}"
    if isinstance(value, OpenWord):
        return " or ".join(value.candidates)
    return "absent" if value == NO_OPTION else str(value)
