"""Hold a root to the spec: put the code's answer into the equation, in mpmath, and look around it.

The root itself is taken from the code, as an iteration's is. Any value that passes is a root.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

import numpy as np
from mpmath import mp, mpf

from ...model.core import Variable
from ...model.forms.definition import Definition
from ...model.forms.event import Event
from ...model.forms.root import Root
from ...runtime.numerics.arrays import Real
from ..arithmetic import (
    Between,
    Near,
    Value,
    add_all,
    between,
    ends,
    fold,
    is_undefined,
    multiply,
    only_where,
)
from ..comparing import assert_close, format_value, from_code
from ..failures import Failure
from ..observing import CodeScope
from ..scope import Content, Position, Scope, as_number, indices_at
from ..testbed import Testbed
from .curve.numerical.building import problems_behind
from .event import with_solver_errors
from .iteration import compute

_MINUS_ONE = Near(mpf(-1))
_ACCURACY = 1e-9
"""The share of itself by which a root may be off, where rounding blurs its equation."""
_ACCURACY_AT_ZERO = 1e-14
"""The same, as a share of the bracket or of 1 in SI, whichever is smaller."""
_LAST_DIGITS = 1e-12
"""The share by which a root that is taken from its own function may be off."""
_FARTHER = 1000
"""Times the step beside a root, to where the sign of the residual is beyond doubt."""
_EVEN_POINTS = 8
_MOST_HALVINGS = 200


class Problem:
    """The equation for one element of a root, in one case."""

    def __init__(self, testbed: Testbed, root: Root, case: CodeScope, position: Position) -> None:
        self.root = root
        self.position = position
        self._testbed = testbed
        self._case = case
        self._inside = testbed.graph.trial(root).inside
        self._indices = indices_at(position, root.variable.spans)
        self.ends = [case.number(root.as_written(end), self._indices) for end in root.between]
        corners = [corner for end in self.ends for corner in ends(end)]
        self.low = float(min(corner.value - corner.error for corner in corners))
        self.high = float(max(corner.value + corner.error for corner in corners))
        self.has_plain_ends = all(
            isinstance(end, Near) and mp.isfinite(end.value) and not end.admits_anything
            for end in self.ends
        )

    @property
    def name(self) -> str:
        return f"{self.root.variable}{list(self.position) if self.position else ''}"

    def trial_value(self, x: float) -> Real:
        """The unknown as code holds it, with every element at `x`."""
        spans = self.root.variable.spans
        shape = [self._case.integer(span.length) for span in spans]
        return np.full([*shape, 1], x) if spans else np.float64(x)

    def sides(self, x: float) -> list[Value]:
        """The definitions inside it are worked out here. An inner root comes from its function."""
        computed = {**self._case.computed, self.root.variable.name: self.trial_value(x)}
        if not all(isinstance(value.item, Definition) for value in self._inside):
            for value in self._inside:
                computed.update(compute(self._testbed, value, computed))
        by_code = CodeScope(computed)

        def source(variable: Variable) -> Content | None:
            if variable not in self._inside:
                return by_code.value(variable)
            if isinstance(variable.item, Root):
                return widened_by(by_code.value(variable))
            if isinstance(variable.item, Event):
                return with_solver_errors(
                    variable.item, as_number(by_code.value(variable)), by_code
                )
            return None

        scope = Scope(source)
        scope.computed, scope.allows_for_solvers = computed, True
        written = map(self.root.as_written, self.root.equation.args)
        return [scope.number(side, self._indices) for side in written]

    def residual(self, x: float) -> Value:
        left, right = self.sides(x)
        return add_all([left, fold(multiply, [_MINUS_ONE, right])])

    def sign(self, x: float) -> int:
        """That of the residual, or 0 if it is undefined, or bounds or rounding leave it open."""
        low, high = ends(self.residual(x))
        if mp.isfinite(low.value) and low.value > low.error:
            return 1
        return -1 if mp.isfinite(high.value) and high.value < -high.error else 0

    def step_beside(self, x: float) -> float:
        return max(_ACCURACY * abs(x), _ACCURACY_AT_ZERO * min(self.high - self.low, 1.0))

    def even_points(self, count: int = _EVEN_POINTS) -> list[float]:
        """With both ends."""
        first, second = sorted(float(ends(end).low.value) for end in self.ends)
        return np.linspace(first, second, count + 1).tolist()

    def is_root(self, x: float, bound: Literal["low", "high"] | None = None) -> bool:
        """Whether the residual, or else this bound on it, vanishes at x, and is no pole or jump."""

        def near(point: float) -> Near:
            residual = self.residual(point)
            if bound:
                return getattr(ends(residual), bound)
            return residual if isinstance(residual, Near) else Near(mp.nan)

        here, step = near(x), self.step_beside(x)
        if here.is_undefined:
            return False
        for way in (1, -1):
            beside = near(x + way * step)
            if here.admits_anything:  # x is on the tie of a branch, so only its neighbours can tell
                farther = near(x + way * _FARTHER * step)
                if beside.admits_anything or farther.size >= 2 * beside.size:
                    return True
            elif beside.size >= 1.5 * here.size:
                return True
            elif here.size <= 10 * here.error and not beside.size + beside.error < here.size / 100:
                return True  # it is 0 to rounding, and that is not the rounding of a pole
        return False


def problems(testbed: Testbed, root: Root, case: CodeScope) -> Iterator[Problem]:
    for position in case.positions(root.variable.spans):
        yield Problem(testbed, root, case, position)


def element(content: Content, position: Position) -> Value:
    return as_number(content[position] if isinstance(content, dict) else content)


def as_solved_anew(root: Root, value: Content) -> Content:
    """A root, with room for what the solver may give if numpy rounds otherwise, as in an array."""
    tolerances = [problem.tolerance for problem in problems_behind(root.equation)]
    return widened_by(value, max([_ACCURACY, *tolerances]), floor=_ACCURACY_AT_ZERO)


def widened_by(content: Content, share: float = _LAST_DIGITS, floor: float = 0.0) -> Content:
    """With room for a share of each finite number in it, and for `floor`."""

    def widen(end: Near) -> Near:
        if not mp.isfinite(end.value):
            return end
        return Near(end.value, end.error + share * end.size + floor)

    if isinstance(content, dict):
        return {at: as_number(widened_by(value, share, floor)) for at, value in content.items()}
    low, high = ends(as_number(content))
    return between(widen(low), widen(high))


def check_root(testbed: Testbed, root: Root, case: CodeScope) -> bool:
    """Check the root's function in one case, and that `solve` has its value.

    Returns whether the function gave a number.
    """
    variable = root.variable
    returned = from_code(testbed.call_function(root, case.computed), variable, case)
    gave_number = False
    for problem in problems(testbed, root, case):
        value = element(returned, problem.position)
        if is_undefined(value):
            _check_missing(problem)
        elif isinstance(value, Between):
            _check_bounds(problem, value)
        else:
            _check_number(problem, float(value.value))
            gave_number = True
        expected = as_number(widened_by(value))
        if root.only_if is not None:
            expected = only_where(case.number(root.only_if), expected)
        in_solve = element(case.value(variable), problem.position)
        assert_close(root, variable, expected, in_solve, "solve, in SI,")
    return gave_number


def _check_number(problem: Problem, x: float) -> None:
    root, given = problem.root, f"the code gives {problem.name} = {x:.15g} (SI)"
    if x < problem.low or x > problem.high:
        raise Failure(
            root, f"lies between {problem.low:.15g} and {problem.high:.15g}, but {given}."
        )
    if not problem.is_root(x):
        left, right = map(format_value, problem.sides(x))
        raise Failure(root, f"needs equal sides, but {given}, where they are {left} and {right}.")


def _check_missing(problem: Problem) -> None:
    """Halve the bracket, if the sides cross just once at the points that are tried."""
    if not problem.has_plain_ends:
        return
    points = problem.even_points()
    if problem.sign(points[0]) * problem.sign(points[-1]) > 0:
        return
    signs = {x: problem.sign(x) for x in points}
    inner_signs = [signs[x] for x in points[1:-1]]
    crossings = [(a, b) for a, b in pairwise(points) if signs[a] * signs[b] < 0]
    if len(crossings) != 1 or not all(inner_signs):
        return
    ((low, high),) = crossings
    low_sign = signs[low]
    for _ in range(_MOST_HALVINGS):
        middle = (low + high) / 2
        sign = problem.sign(middle)
        if sign == 0 or middle in (low, high):
            break
        low, high = (middle, high) if sign == low_sign else (low, middle)
    step = _FARTHER * problem.step_beside(middle)
    if problem.sign(middle - step) * problem.sign(middle + step) < 0 and problem.is_root(middle):
        residual = ends(problem.residual(middle + step)).low
        if not residual.admits_anything:
            text = f"has the root {problem.name} = {middle:.9g} (SI), but the code gives none."
            raise Failure(problem.root, text)


def _check_bounds(problem: Problem, value: Between) -> None:
    """At each finite bound, a bound on the residual vanishes, and beyond it the sign is sure."""
    root = problem.root
    for end, way in ((value.low, -1), (value.high, 1)):
        if mp.isfinite(end.value):
            x = float(end.value)
            beyond = x + way * _FARTHER * problem.step_beside(x)
            low, high = ends(problem.residual(beyond))
            is_open = low.value < -low.error and high.value > high.error
            if is_open or not (problem.is_root(x, "low") or problem.is_root(x, "high")):
                raise Failure(
                    root, f"does not bound {problem.name} at {x:.15g} (SI), as the code does."
                )
    if problem.has_plain_ends and not any(
        map(_is_open, map(problem.residual, problem.even_points()))
    ):
        raise Failure(root, f"rests on no bounded value, but the code only bounds {problem.name}.")


def _is_open(residual: Value) -> bool:
    return isinstance(residual, Between) or residual.admits_anything
