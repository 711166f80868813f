"""Try each clamp, extreme and comparison of a function from both sides, on every seed.

Drawn cases may never make a moment positive all along a beam, or one term of a minimum the least.
So a function's arguments are scaled or shifted, one at a time, until each side has been reached.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy

import numpy as np
import sympy
from sympy import Basic

from ..model.core import Along, Variable, variables_in
from ..model.forms.curve import Extreme
from ..model.forms.definition import Definition
from ..runtime.numerics.values import SiValues
from .arithmetic import Near, is_undefined
from .cases import Slot
from .comparing import assert_close, from_code
from .failures import blaming
from .forms.curve import sample_curve
from .kinds import is_choice, is_real
from .observing import CodeScope, Observation
from .scope import Content, Scope, defined_value, numbers_in
from .switches import Switch, branches_in, clamps_in, read_variables
from .testbed import Testbed

_FACTORS = (-1.0, 2.0, 0.5, 30.0, 0.03, -30.0, 1e4, 1e-4, -1e4)
"""An argument is multiplied by these in turn, until the other side is reached."""
_SHIFTS = ((-1, 0), (1, 3), (1, -3))
"""A function of position is given this sign, and then so many times its size is added to it."""
_SIZE_POINTS = 11


def check_signs(testbed: Testbed, observed: Observation) -> None:
    """Check each definition's function on the sides of its switches that a case does not reach."""
    for definition in testbed.spec.of(Definition):
        is_stepped = definition.is_recurrence or definition.stepped_with
        if is_stepped or definition.variable.coordinate is not None:
            continue
        with blaming(definition), np.errstate(all="ignore"):
            for variable, factor in scalings(definition.expression, observed):
                scope = scaled(observed, variable, factor)
                change = f"with {variable} multiplied by {factor:g}"
                expected = defined_value(definition, scope)
                _compare(testbed, definition, observed, expected, scope.computed, change)
            _check_shifted_curves(testbed, definition, observed)


def scalings(expression: Basic, observed: Observation) -> list[tuple[Variable, float]]:
    """For each switch and each number in it, a factor that reaches each side not yet reached."""
    if any(map(observed.lacks, variables_in(expression))):
        return []
    changes: list[tuple[Variable, float]] = []
    for switch in clamps_in(expression) + branches_in(expression):
        missing = {-1, 1} - _signs(switch, observed.scope)
        for variable in variables_in(switch.sides):
            if _can_be_scaled(variable, observed) and variable not in read_variables(expression):
                changes += _scalings_to(missing, switch, variable, observed)
    # A lost `Abs` shows in a limit only if the value is both negative and beyond the limit.
    in_abs = variables_in(*expression.atoms(sympy.Abs))
    changes += [(variable, -factor) for variable, factor in changes if variable in in_abs]
    return list(dict.fromkeys(changes))


def _scalings_to(
    signs: set[int], switch: Switch, variable: Variable, observed: Observation
) -> Iterator[tuple[Variable, float]]:
    for factor in _FACTORS:
        if not signs:
            return
        reached = signs & _signs(switch, scaled(observed, variable, factor))
        if reached:
            signs = signs - reached
            yield variable, factor


def _signs(switch: Switch, scope: Scope) -> set[int]:
    """The sides of its tie on which a switch is, beyond doubt."""
    return {1 if gap.value > 0 else -1 for gap in switch.gaps(scope) if gap.size > 2 * gap.error}


def _can_be_scaled(variable: Variable, observed: Observation) -> bool:
    if not is_real(variable) or variable.is_constant or variable.coordinate is not None:
        return False
    return all(isinstance(value, Near) for value in numbers_in(observed.scope.value(variable)))


def scaled(observed: Observation, variable: Variable, factor: float) -> CodeScope:
    """The case's values with one multiplied by a factor. A value of zero is taken as 1."""
    computed = dict(observed.computed)
    owner = variable.owner
    if owner is None:
        holder, name = computed, variable.name
    else:
        computed[owner.name] = copy(computed[owner.name])
        holder, name = vars(computed[owner.name]), Slot(variable).item.key
    value = np.asarray(holder[name], dtype=float)
    holder[name] = (factor * (value if value.any() else np.ones_like(value)))[()]
    scope = CodeScope(computed)
    scope.based_on = observed.scope  # the functions of position stay as they were
    return scope


def _check_shifted_curves(testbed: Testbed, definition: Definition, observed: Observation) -> None:
    """Turn over each function of position that has an extreme, and move it wholly to each side."""
    expression = definition.expression
    if definition.variable.spans:
        return
    extremes = expression.atoms(Extreme)
    for curve in sorted({curve for node in extremes for curve in node.atoms(Along)}, key=str):
        variable = curve.symbol.variable
        samples = sample_curve(observed.scope, variable, _SIZE_POINTS)
        if any(sample.admits_anything for sample in samples):
            continue
        size = max(sample.size for sample in samples) or 1.0
        for sign, sizes in _SHIFTS:
            shift = sizes * size
            shifted = expression.xreplace({curve: sign * curve + sympy.Float(shift)})
            moved = observed.computed[variable.name] * sign + shift
            computed = {**observed.computed, variable.name: moved}
            change = f"with {shift:g} (SI) added to {variable}" if shift else f"with -{variable}"
            expected = observed.scope.evaluate(shifted)
            _compare(testbed, definition, observed, expected, computed, change)


def _compare(
    testbed: Testbed,
    definition: Definition,
    observed: Observation,
    expected: Content,
    computed: SiValues,
    change: str,
) -> None:
    variable = definition.variable
    if not is_choice(variable) and any(map(is_undefined, numbers_in(expected))):
        return  # the change took it out of its domain
    with blaming(definition, observed.case):
        actual = from_code(testbed.call_function(definition, computed), variable, observed.scope)
        where = f"calculations.{definition.function}, {change},"
        assert_close(definition, variable, expected, actual, where)
