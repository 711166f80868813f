"""The test `steps`: what each step is given, and the settings of each iteration and search.

A drawn case shows a wrong argument only if its answer rests on that step, and it shows nothing of
the candidates that a search rejected. So the steps are replayed, and their calls are looked at.
"""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from functools import partial

from ..model.core import Item, Variable
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Computed
from ..runtime.numerics.values import SiValues
from .comparing import assert_close, number_from_code
from .differences import assert_same
from .failures import Failure, blaming
from .forms.iteration import check_round
from .observing import Observation
from .replaying import Call, Replay, replay_steps, replay_trial
from .testbed import Testbed, renamed_arguments


def check_steps(testbed: Testbed) -> int:
    """Returns how many calls were looked at."""
    if not testbed.answered:
        return 0  # the test `equations` reports that
    spec = testbed.spec
    # Inputs that are left out are all `None`, and could be swapped unseen.
    observed = max(testbed.answered, key=lambda observed: len(repr(observed.case)))
    replay = replay_steps(testbed, observed.computed)
    _check_calls(testbed, replay, "solve")
    for name, value in replay.values.items():
        if name in spec.variables:
            variable = spec.variables[name]
            _assert_given(testbed, replay, variable.item, {name: value}, "the result of evaluate")
    for iteration in spec.of(Simultaneous):
        _check_settings(testbed, iteration, replay, observed, search=None)
        check_round(testbed, iteration, _arguments_of(iteration, replay)["update"])
    count = len(replay.calls)
    for search in spec.of(Minimisation):
        with blaming(search):
            _check_search(testbed, search, replay)
            count += _check_trial(testbed, search, observed)
    return count


def _check_calls(testbed: Testbed, replay: Replay, where: str) -> None:
    """Check that each function is given the values that it names, and is applied where it must."""
    for step in replay.calls:
        item = step.item
        with blaming(item):
            _assert_given(testbed, replay, item, _by_symbol(step), where)
        if isinstance(item, Computed):
            is_conditional = item.variable.name in replay.conditions
            if is_conditional != (item.only_if is not None):
                raise Failure(item, f"has only_if={item.only_if}, but not in {where}.")


def _by_symbol(step: Call) -> dict[str, object]:
    """The arguments of a call, by the name of the value that each parameter stands for."""
    arguments = inspect.signature(step.function).bind(*step.positional, **step.keywords).arguments
    if isinstance(step.item, Method):
        assert_same(step.item, "arguments", sorted(step.item.parameter_names), sorted(arguments))
    renamed = renamed_arguments(step.item) if isinstance(step.item, Computed) else {}
    return {
        renamed[name].name if name in renamed else name: value for name, value in arguments.items()
    }


def _assert_given(
    testbed: Testbed, replay: Replay, item: Item, given: Mapping[str, object], where: str
) -> None:
    """Check that each value is the very one that has its name."""
    for name, value in given.items():
        variable = testbed.spec.variables.get(name)
        is_constant = variable is not None and variable.is_constant
        right = getattr(testbed.package.constants, name) if is_constant else replay.chosen.get(name)
        if value is not right:
            wrong = [other for other, chosen in replay.chosen.items() if chosen is value]
            instead = wrong[0] if wrong else "another value"
            raise Failure(item, f"needs {name}, but gets {instead} for it in {where}.")


def _arguments_of(iteration: Simultaneous, replay: Replay) -> SiValues:
    first_unknown, *_ = iteration.starts
    if first_unknown.name not in replay.iterations:
        raise Failure(iteration, "is an iteration that the code does not run.")
    return replay.iterations[first_unknown.name]


def _check_settings(
    testbed: Testbed,
    iteration: Simultaneous,
    replay: Replay,
    observed: Observation,
    search: Minimisation | None,
) -> None:
    """Check the arguments of an iteration. `search` is the one whose settings override its own."""
    arguments = _arguments_of(iteration, replay)
    settings = {
        "tolerance": search.tolerance if search and search.tolerance else iteration.tolerance,
        "rounds": search.rounds if search and search.rounds else iteration.rounds,
        "patience": search.patience if search else None,
        "floor": iteration.floor,
        "extrapolate": iteration.extrapolate,
    }
    for name, setting in settings.items():
        what = f"{name} within {search}" if search else name
        assert_same(iteration, what, setting, arguments[name])
    if iteration.only_if is None:
        assert_same(iteration, "only_if", True, arguments["only_if"] is True)

    starts, given = arguments["start"], arguments["given"]
    assert_same(iteration, "unknowns", [unknown.name for unknown in iteration.starts], list(starts))
    for unknown, start in iteration.starts.items():
        actual = number_from_code(starts[unknown.name])
        assert_close(iteration, unknown, observed.scope.number(start), actual, "the code's start")
    needed = _names(testbed.graph.loop(iteration).given)
    assert_same(iteration, "given values", needed, sorted(given))
    _assert_given(testbed, replay, iteration, given, "the code")


def _check_search(testbed: Testbed, search: Minimisation, replay: Replay) -> None:
    if replay.search is None:
        raise Failure(search, "is a search that the code does not run.")
    assert_same(search, "space", search.space, replay.search["space"])
    assert_same(search, "the count of soft rules", search.soft_count, replay.search["soft"])
    if search.seed is None:
        assert_same(search, "seed", 0, replay.search["seed"])
    else:
        seed = {search.seed.name: replay.search["seed"]}
        _assert_given(testbed, replay, search, seed, "the code")
    trial = replay.search["trial"]
    if not isinstance(trial, partial) or trial.func is not testbed.package._steps._trial:
        raise Failure(search, "tries its candidates with _trial, but the code does not.")
    needed = _names(testbed.graph.loop(search).given)
    assert_same(search, "given values", needed, sorted(trial.keywords))
    _assert_given(testbed, replay, search, trial.keywords, "the code")


def _check_trial(testbed: Testbed, search: Minimisation, observed: Observation) -> int:
    """Check the steps by which a candidate is tried. The test `parts` tries its rules."""
    graph = testbed.graph
    inside = graph.loop(search).inside
    iterations = [item for item in graph.spec.of(Simultaneous) if set(item.starts) & set(inside)]
    outside = replay_steps(testbed, observed.computed)

    replay = replay_trial(testbed, observed.computed)
    _check_calls(testbed, replay, "the search")
    objective, margins = replay.returned
    _assert_given(testbed, replay, search, {search.objective.name: objective}, "the search")
    assert_same(search, "the count of rules", len(search.subject_to), len(margins))
    if len(replay.breaches) > len(graph.rules_on_candidates(search)):
        raise Failure(search, "rejects fewer candidates than the code does.")
    for iteration in iterations:
        _check_settings(testbed, iteration, replay, observed, search)
        if (
            _arguments_of(iteration, replay)["update"]
            != _arguments_of(iteration, outside)["update"]
        ):
            raise Failure(iteration, "takes other rounds in the search than outside it.")
    if iterations and (search.tolerance or search.rounds or search.patience):
        exact = replay_trial(testbed, observed.computed, _exact=True)
        for iteration in iterations:
            _check_settings(testbed, iteration, exact, observed, search=None)
    return len(replay.calls)


def _names(variables: list[Variable]) -> list[str]:
    """Sorted, and without the constants, which the code has at hand."""
    return sorted(variable.name for variable in variables if not variable.is_constant)
