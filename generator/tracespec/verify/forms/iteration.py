"""Check that the result of an iteration satisfies its equations, or is rightly unknown."""

from __future__ import annotations

import numpy as np

from ...model.core import Variable
from ...model.forms.iteration import Simultaneous
from ...model.forms.method import Method
from ...model.items import Computed
from ...runtime.numerics.values import SiValues
from ...traversal import depending_on
from ..arithmetic import UNBOUNDED, Between, Near, Value
from ..calling import call
from ..comparing import assert_close, format_value, number_from_code
from ..failures import Failure
from ..observing import CodeScope, Observation
from ..scope import Content, Scope, as_number, defined_value
from ..testbed import Testbed
from .method import computed_by

_TOLERANCES_ALLOWED = 100
"""By how many of an iteration's tolerances its solution may miss the equations."""


def check_iteration(testbed: Testbed, iteration: Simultaneous, observed: Observation) -> None:
    """Put the code's solution back into the definition of each unknown."""
    scope = observed.scope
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

    operands = testbed.graph.operands
    # For each unknown, the values behind it that change from round to round.
    repeated_for = {
        unknown: depending_on(iteration.starts, operands(unknown), operands)
        for unknown in iteration.starts
    }
    for _ in range(iteration.rounds):
        for unknown in iteration.order:
            for variable in repeated_for[unknown]:
                computed.update(_compute(testbed, variable, computed))
            update = _compute(testbed, unknown, computed)
            if isinstance(number_from_code(update[unknown.name]), Between):
                by_spec = _update_by_spec(unknown, repeated_for[unknown], computed)
                return isinstance(by_spec, Between) or by_spec.admits_anything
            computed.update(update)
    return False


def _compute(testbed: Testbed, variable: Variable, computed: SiValues) -> SiValues:
    """Call the function or the method that gives a variable. Returns what it gave, by name."""
    item = variable.item
    if isinstance(item, Method):
        return computed_by(item, computed)
    assert isinstance(item, Computed)
    with np.errstate(all="ignore"):
        return {variable.name: call(testbed.function_of(item), computed)}


def _update_by_spec(unknown: Variable, repeated: list[Variable], computed: SiValues) -> Value:
    """An unknown's next value, by the spec's definitions of it and of what a round repeats."""
    code_scope = CodeScope(computed)

    def source(variable: Variable) -> Content | None:
        if variable in repeated and not isinstance(variable.item, Method):
            return None
        return code_scope.value(variable)

    return as_number(defined_value(unknown.item, Scope(source)))
