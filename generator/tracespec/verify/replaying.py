"""Run a package's steps on values of our choosing, to see what its conditions make of them.

The verdict and each `only_if=` are written only in the program's `evaluate`, which would work out
every value afresh. So each function that it calls is replaced by one that returns the chosen value.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

from ..model.items import Computed
from ..runtime import v1
from ..runtime.numerics.bounds import Bounded
from ..runtime.numerics.values import SiValues
from .calling import call
from .testbed import Testbed


class Replay(NamedTuple):
    """What `evaluate` did."""

    values: SiValues
    conditions: SiValues
    """The value of each `only_if=` that it applied, by the name of the value or unknown."""


def replay_steps(testbed: Testbed, computed: SiValues) -> Replay:
    """Run `evaluate` so that each value comes out as it is in `computed`."""
    conditions: dict[str, Any] = {}
    # Each value that has a condition is an object of its own, by which `only_if` knows it.
    conditional = {
        item.variable.name: _distinct(computed[item.variable.name])
        for item in testbed.spec.of(Computed)
        if item.only_if is not None
    }
    values = {**computed, **conditional}

    def only_if(applies: object, value: object) -> object:
        conditions.update({name: applies for name in conditional if conditional[name] is value})
        return value

    def iterate(_: object, start: Mapping[str, object], *__: object, **options: object) -> object:
        conditions.update(dict.fromkeys(start, options.get("only_if", True)))
        return tuple(values[name] for name in start)

    stubs = {
        item.function: _returning(values[item.variable.name]) for item in testbed.spec.of(Computed)
    }
    with (
        mock.patch.dict(vars(testbed.package.calculations), stubs),
        mock.patch.dict(vars(v1), only_if=only_if, iterate=iterate),
    ):
        return Replay(call(testbed.program.evaluate, computed), conditions)


def _distinct(number: object) -> object:
    return copy.copy(number) if isinstance(number, Bounded) else np.array(number)


def _returning(value: object) -> Callable[..., object]:
    return lambda *_, **__: value
