"""Check that an iteration's result satisfies its equations, or is rightly unknown or absent."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from ...model.core import Variable
from ...model.forms.iteration import Simultaneous
from ...model.forms.method import Method
from ...model.forms.search import Minimisation
from ...model.items import Computed
from ...plan.graph import Graph
from ...runtime.errors import InputError, ValidityError
from ...runtime.numerics import bounds
from ...runtime.numerics.bounds import MaybeBounded
from ...runtime.numerics.values import SiValues
from ...traversal import depending_on
from ..arithmetic import FALSE, TRUE, UNBOUNDED, Between, Near, Value, ends, is_undefined
from ..calling import call
from ..comparing import assert_close, format_value, number_from_code
from ..failures import Failure
from ..observing import CodeScope, Observation
from ..scope import Content, Scope, as_number, defined_value
from ..testbed import Testbed
from .method import computed_by

_TOLERANCES_ALLOWED = 100
"""By how many of an iteration's tolerances its solution may miss the equations."""
_OFF_THE_SOLUTION = 1.05
_ROUND_ERROR = 1e-12
"""A round calls the same functions as the check of it does, so it gives the same numbers."""


def check_iteration(testbed: Testbed, iteration: Simultaneous, observed: Observation) -> None:
    """Put the code's solution back into the definition of each unknown."""
    scope = observed.scope
    solution = [as_number(scope.value(unknown)) for unknown in iteration.starts]
    is_tried = TRUE if iteration.only_if is None else scope.number(iteration.only_if)
    if is_tried == FALSE:
        if not all(map(is_undefined, solution)):
            raise Failure(iteration, "does not apply to this case, but the code gives a solution.")
        return
    if isinstance(is_tried, Between):
        if is_tried == Between(FALSE, TRUE) and any(value != UNBOUNDED for value in solution):
            raise Failure(iteration, "may not apply to this case, but the code does not say so.")
        return
    if iteration.conditions and all(map(is_undefined, solution)):
        if is_tried == TRUE and _settles_easily(testbed, iteration, observed):
            raise Failure(iteration, "has a solution in this case, but the code leaves it absent.")
        return

    unbounded = [unknown for unknown in iteration.starts if scope.value(unknown) == UNBOUNDED]
    if unbounded and not _runs_into_bounds(testbed, iteration, observed):
        text = (
            f"rests on no value that is only bounded, but the code leaves {unbounded[0]} unknown."
        )
        raise Failure(iteration, text)
    for unknown in iteration.starts:
        if unknown in unbounded:
            continue
        right_side = as_number(defined_value(unknown.item, scope))
        if isinstance(right_side, Between):
            text = f"gives {unknown} a value, though it is {format_value(right_side)}."
            raise Failure(iteration, text)
        expected = widened(right_side, iteration.tolerance, iteration.floor)
        assert_close(iteration, unknown, expected, scope.value(unknown), "the iteration")


def check_round(
    testbed: Testbed, iteration: Simultaneous, update: Callable[..., Sequence[MaybeBounded]]
) -> None:
    """Check the code's function for one round, from a start that is off the solution.

    At the solution, a round that left out an update would give the same values.
    """
    graph = testbed.graph
    for variable in graph.loop(iteration).inside:
        if variable in graph.iteration_of or isinstance(variable.item, Minimisation):
            return  # the package's functions alone cannot take a round that holds another loop
    for observed in testbed.answered:
        solution = [observed.computed[unknown.name] for unknown in iteration.starts]
        if any(isinstance(value, bounds.Bounded) or np.isnan(value).any() for value in solution):
            continue
        computed = dict(observed.computed)
        for unknown in iteration.starts:
            computed[unknown.name] = computed[unknown.name] * _OFF_THE_SOLUTION
        try:
            with np.errstate(all="ignore"):
                returned = call(update, computed)
            updates = dict(_round(testbed, iteration, computed))
        except (InputError, ValidityError):
            continue  # a method gives up on this start
        for unknown, value in zip(iteration.starts, returned, strict=True):
            expected, actual = updates[unknown], number_from_code(value)
            if isinstance(expected, Near) and not expected.is_undefined:
                expected = Near(expected.value, _ROUND_ERROR * expected.size)
                assert_close(iteration, unknown, expected, actual, "a round of the code")


def widened(value: Near, tolerance: float, floor: float) -> Near:
    """The value, with room for what an iteration leaves unsettled."""
    return Near(value.value, value.error + _TOLERANCES_ALLOWED * tolerance * max(floor, value.size))


def _runs_into_bounds(testbed: Testbed, iteration: Simultaneous, observed: Observation) -> bool:
    """Whether, by the spec, the start or some round of the iteration is only bounded in this case.

    Bounds may arise in a round that the result does not show. So the rounds are taken again with
    the package's functions, and the spec is asked about the first update that they leave bounded.
    """
    computed = dict(observed.computed)
    for unknown, start in iteration.starts.items():
        first_guess = observed.scope.number(start)
        if isinstance(first_guess, Between) or first_guess.admits_anything:
            return True
        computed[unknown.name] = np.float64(first_guess.value)

    for _ in range(iteration.rounds):
        for unknown, update in _round(testbed, iteration, computed):
            if isinstance(update, Between):
                repeated = _repeated_for(testbed.graph, iteration, unknown)
                by_spec = _update_by_spec(unknown, repeated, computed)
                return isinstance(by_spec, Between) or by_spec.admits_anything
    return False


def _settles_easily(testbed: Testbed, iteration: Simultaneous, observed: Observation) -> bool:
    """Whether the package's own functions settle in half of the rounds, and so beyond doubt."""
    if iteration.extrapolate:
        return False  # its jumps take another path than these rounds would
    computed = dict(observed.computed)
    latest = {}
    for unknown, start in iteration.starts.items():
        first_guess, _ = ends(observed.scope.number(start))
        latest[unknown] = computed[unknown.name] = np.float64(first_guess.value)

    for _ in range(iteration.rounds // 2):
        previous = dict(latest)
        for unknown, update in _round(testbed, iteration, computed):
            if isinstance(update, Between) or not np.isfinite(float(update.value)):
                return False
            latest[unknown] = np.float64(update.value)
        if all(
            abs(value - previous[unknown]) <= iteration.tolerance * max(abs(value), iteration.floor)
            for unknown, value in latest.items()
        ):
            return True
    return False


def _round(
    testbed: Testbed, iteration: Simultaneous, computed: dict[str, object]
) -> Iterator[tuple[Variable, Value]]:
    """Take a round with the package's functions. Each update is yielded, then put in `computed`."""
    for unknown in iteration.order:
        for variable in _repeated_for(testbed.graph, iteration, unknown):
            computed.update(compute(testbed, variable, computed))
        update = compute(testbed, unknown, computed)
        yield unknown, number_from_code(update[unknown.name])
        computed.update(update)


@cache
def _repeated_for(graph: Graph, iteration: Simultaneous, unknown: Variable) -> list[Variable]:
    """The values behind an unknown that change from round to round."""
    return depending_on(iteration.starts, graph.operands(unknown), graph.operands)


def compute(testbed: Testbed, variable: Variable, computed: SiValues) -> SiValues:
    """Call the function or the method that gives a variable. Returns what it gave, by name."""
    item = variable.item
    if isinstance(item, Method):
        return computed_by(item, computed)
    assert isinstance(item, Computed)
    with np.errstate(all="ignore"):
        value = testbed.call_function(item, computed)
    if len(item.defines) > 1:  # the unknowns of one differential problem
        return dict(zip((unknown.name for unknown in item.defines), value, strict=True))
    applies = TRUE if item.only_if is None else CodeScope(computed).number(item.only_if)
    if applies == FALSE:
        value = np.full(np.shape(bounds.ends(value).low), np.nan)
    elif isinstance(applies, Between):
        value = bounds.unknown_where(True, value)
    return {variable.name: value}


def _update_by_spec(unknown: Variable, repeated: list[Variable], computed: SiValues) -> Value:
    """An unknown's next value, by the spec's definitions of it and of what a round repeats."""
    code_scope = CodeScope(computed)

    def source(variable: Variable) -> Content | None:
        if variable in repeated and not isinstance(variable.item, Method):
            return None
        return code_scope.value(variable)

    return as_number(defined_value(unknown.item, Scope(source)))
