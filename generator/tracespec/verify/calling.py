"""Call a function of the generated code, or a method, on the values of a case."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import cache
from typing import TypeAlias, TypeVar

from ..runtime.numerics.arrays import Mask
from ..runtime.numerics.bounds import Bounded
from ..runtime.numerics.values import SiValues

Flags: TypeAlias = Mask | Bounded[Mask]
"""What the code gives for a condition."""
Returned = TypeVar("Returned")


def call(function: Callable[..., Returned], computed: SiValues, **options: object) -> Returned:
    """Pass it the values that its parameters name. What it returns is yet to be checked."""
    return function(**{name: computed[name] for name in _parameter_names(function)}, **options)


@cache
def _parameter_names(function: Callable[..., object]) -> list[str]:
    """`inspect` sees through a decorator, which some generated functions have, but is slow."""
    # No symbol starts with an underscore. Such a parameter is the runtime's, and has a default.
    return [name for name in inspect.signature(function).parameters if not name.startswith("_")]
