"""Run a package's steps on values of our choosing, to see what they do with them.

The verdict, each `only_if=` and the rules of a search are written only in `_steps`, which would
work out every value afresh. So each function that a step calls is replaced by a stand-in, which
returns the chosen value and records what it was given.
"""

from __future__ import annotations

import copy
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

from ..model.core import Item, Variable
from ..model.forms.definition import Definition
from ..model.forms.differential import DifferentialProblem
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Computed
from ..runtime import v1
from ..runtime.numerics.values import SiValues
from .calling import Flags, call
from .testbed import Testbed

_ITERATE = inspect.signature(v1.iterate)
_MINIMISE = inspect.signature(v1.minimise)


class Call(NamedTuple):
    """A call of an item's function or method."""

    item: Item
    function: Callable[..., object]
    """The one that the stand-in replaced."""
    positional: tuple[object, ...]
    keywords: Mapping[str, object]


@dataclass
class Replay:
    """What `evaluate` or the trial of a search did."""

    chosen: SiValues
    """The values that it ran on. Each is an object of its own, and so can be told from the rest."""
    returned: Any = None
    calls: list[Call] = field(default_factory=list)
    conditions: dict[str, Flags] = field(default_factory=dict)
    """The value of each `only_if=` that it applied, by the name of the value or unknown."""
    iterations: dict[str, SiValues] = field(default_factory=dict)
    """The arguments of each `iterate`, by the name of its first unknown."""
    search: SiValues | None = None
    """The arguments of `minimise`."""
    breaches: list[Flags] = field(default_factory=list)
    """The value of each condition that takes a candidate's objective away."""

    @property
    def values(self) -> SiValues:
        """What `evaluate` returned."""
        return dict(self.returned)


def replay_steps(testbed: Testbed, computed: SiValues) -> Replay:
    """Run `evaluate` so that each value comes out as it is in `computed`."""
    with _standing_in(testbed, computed) as replay:
        # A sampling may hand `evaluate` the unknown of a search. Without it, the search is run.
        unsought = dict.fromkeys(item.variable.name for item in testbed.spec.of(Minimisation))
        replay.returned = call(testbed.program.evaluate, {**replay.chosen, **unsought})
    return replay


def replay_trial(testbed: Testbed, computed: SiValues, **options: bool) -> Replay:
    """Run the function by which the search tries a candidate, in the same way."""
    with _standing_in(testbed, computed) as replay:
        replay.returned = call(testbed.package._steps._trial, replay.chosen, **options)
    return replay


@contextmanager
def _standing_in(testbed: Testbed, computed: SiValues) -> Iterator[Replay]:
    spec = testbed.spec
    replay = Replay({name: _distinct(value) for name, value in computed.items()})
    chosen = replay.chosen

    def name_of(value: object) -> str:
        return next((name for name in chosen if chosen[name] is value), "")

    def only_if(applies: Flags, value: object) -> object:
        replay.conditions[name_of(value)] = applies
        return value

    def compute_if(applies: Flags, function: Callable[..., object], *arguments: object) -> object:
        return only_if(applies, function(*arguments))

    def unless(broken: Flags, value: object) -> object:
        replay.breaches.append(broken)
        return value

    def iterate(*positional: object, **keywords: object) -> object:
        arguments = _with_defaults(_ITERATE.bind(*positional, **keywords))
        unknowns = list(arguments["start"])
        replay.iterations[unknowns[0]] = arguments
        replay.conditions.update(dict.fromkeys(unknowns, arguments["only_if"]))
        return tuple(chosen[name] for name in unknowns)

    def minimise(*positional: object, **keywords: object) -> object:
        replay.search = _with_defaults(_MINIMISE.bind(*positional, **keywords))
        return chosen[spec.of(Minimisation)[0].variable.name]

    def stand_in(
        item: Item, function: Callable[..., object], /, *positional: object, **keywords: object
    ) -> object:
        replay.calls.append(Call(item, function, positional, keywords))
        return _result_of(item, chosen)

    functions = vars(testbed.package.calculations)
    stand_ins = {
        item.function: partial(stand_in, item, functions[item.function])
        for item in spec.of(Computed)
        if item.function in functions
    }
    for name, members in _coupled_recurrences(spec.of(Definition)).items():
        stand_ins[name] = partial(_chosen_values, chosen, members)
    with ExitStack() as stack:
        stack.enter_context(mock.patch.dict(functions, stand_ins))
        runtime = {f.__name__: f for f in (only_if, compute_if, unless, iterate, minimise)}
        stack.enter_context(mock.patch.dict(vars(v1), runtime))
        for method in spec.of(Method):
            if method.role in ("compute", "search"):
                names, name = vars(testbed.module_of(method)), method.callable.__name__
                replacement = {name: partial(stand_in, method, names[name])}
                stack.enter_context(mock.patch.dict(names, replacement))
        yield replay


def _distinct(value: object) -> object:
    return np.array(value) if isinstance(value, float | bool | np.generic) else copy.copy(value)


def _with_defaults(bound: inspect.BoundArguments) -> SiValues:
    bound.apply_defaults()
    return bound.arguments


def _result_of(item: Item, chosen: SiValues) -> object:
    """What an item's function or method returns. The space of a search is marked by its item."""
    if not item.defines:
        return item
    if isinstance(item, Method) and not item.returns_bare_value:
        return {variable.name: chosen[variable.name] for variable in item.defines}
    if isinstance(item, DifferentialProblem) and len(item.defines) > 1:
        return _chosen_values(chosen, item.defines)
    return chosen[item.defines[0].name]


def _coupled_recurrences(definitions: Sequence[Definition]) -> dict[str, list[Variable]]:
    """The values that one loop gives together, by the name of the function that has that loop."""
    groups = [[member.variable for member in item.stepped_with] for item in definitions]
    return {"_step_" + "_".join(map(str, group)): group for group in groups if len(group) > 1}


def _chosen_values(chosen: SiValues, variables: Sequence[Variable], *_: object) -> object:
    return tuple(chosen[variable.name] for variable in variables)
