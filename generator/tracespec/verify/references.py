"""Test a reference case: one whose answer the spec gives."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.declarations.properties import ReferenceCase
from ..runtime.errors import InputError, ValidityError
from .failures import Failure, blaming
from .testbed import Testbed


def check_reference(testbed: Testbed, item: ReferenceCase) -> int:
    """Returns how many values were compared."""
    with blaming(item, item.inputs):
        try:
            result = testbed.package.solve(**item.inputs)
        except (InputError, ValidityError) as error:
            raise Failure(item, f"has no answer: {error}") from None
        for name, expected in item.expected.items():
            if not hasattr(result, name):
                raise Failure(item, f"expects {name}, which a result does not have.")
            actual = getattr(result, name)
            if not _matches(actual, expected, item.tolerance):
                within = "" if isinstance(expected, str | bool) else f" to {item.tolerance:g}"
                raise Failure(item, f"expects {name} = {expected}{within}, but it is {actual}.")
    return len(item.expected)


def _matches(actual: Any, expected: Any, tolerance: float) -> bool:
    """The tolerance is a share of the largest finite expected value, or absolute if that is 0."""
    if isinstance(expected, str | bool) or np.shape(actual) != np.shape(expected):
        return bool(np.array_equal(actual, expected))
    largest = np.max(np.abs(expected), initial=0, where=np.isfinite(expected))
    allowed = tolerance * largest if largest else tolerance
    return bool(np.all(np.isclose(actual, expected, rtol=0, atol=allowed, equal_nan=True)))
