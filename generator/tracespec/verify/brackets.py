"""The test `roots`: each root's equation and ends as the package holds them, and what it says.

That an answer is a root is checked with the other equations, in `forms/root.py`.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..findings import SpecWarning
from ..model.core import values_in
from ..model.forms.root import FAILURES, SEVERAL_ROOTS, Root
from ..runtime.numerics import bounds
from ..runtime.numerics.bounds import MaybeBounded
from ..runtime.schema import Remark
from .arithmetic import TRUE, Near, Value, is_undefined
from .calling import call
from .cases import Case
from .comparing import format_value, is_close, number_from_code
from .failures import Discard, Failure, blaming
from .forms.absent import must_have_value
from .forms.root import Problem, element, problems
from .observing import Observation
from .testbed import Testbed

_CASES = 6
"""How many cases with an answer, and how many without, are looked at closely."""
_SCAN_POINTS = 16
"""These are among the points that the code scans."""


class Doubt(NamedTuple):
    """A root that is not the only one in a case."""

    warning: SpecWarning
    case: Case


def check_roots(testbed: Testbed) -> tuple[int, list[Doubt]]:
    """Returns how many cases were looked at, and a doubt for each root that has rivals."""
    roots = testbed.spec.of(Root)
    observations = _observations(testbed)
    answered = [observed for observed in observations if observed.result is not None]
    unanswered = [observed for observed in observations if observed.result is None]
    looked_at = answered[:1] + answered[1:][-_CASES:] + unanswered[-_CASES:]
    doubts = []
    for root in roots:
        limits, note = _remarks_of(testbed, root)
        for observed in looked_at:
            with blaming(root, observed.case), np.errstate(all="ignore"):
                for problem in problems(testbed, root, observed.scope):
                    _check_equation(testbed, problem, observed)
                    _check_reason(testbed, problem, observed, limits)
                    _check_note(problem, observed, note)
        noted = (observed for observed in answered if np.any(call(note.when, observed.computed)))
        if (first := next(noted, None)) is not None:
            doubts.append(Doubt(root.warning_of_several("the case below"), first.case))
    return len(looked_at), doubts


def _observations(testbed: Testbed) -> list[Observation]:
    observations = []
    for case in (testbed.spec.typical, *testbed.cases):
        try:
            with blaming(case=case):
                observations.append(testbed.observe(case))
        except Discard:
            continue
    return observations


def _remarks_of(testbed: Testbed, root: Root) -> tuple[dict[str, Remark], Remark]:
    """The limit for each reason, and the note. Each must have the words for what it tests."""
    program = testbed.program
    limits = {
        reason: _remark(root, program.limits, reason, sentence)
        for reason, sentence in FAILURES.items()
    }
    return limits, _remark(root, program.notes, "several", SEVERAL_ROOTS)


def _remark(root: Root, remarks: tuple[Remark, ...], key: str, sentence: str) -> Remark:
    name = f"{root.identifier}_{key}"
    remark = {remark.when.__name__.rstrip("_"): remark for remark in remarks}.get(name)
    if remark is None or remark.label != root.label:
        raise Failure(root, f"has a rule that the program lacks: {name}.")
    in_ends = [value for value in values_in(*root.between) if not value.is_constant]
    shown = [f"{value} = {{{value}}}" for value in in_ends if value.fits_in_sentence]
    for words in (sentence.partition("{bracket}")[2], f", {root.variable},", *shown):
        if words not in remark.text:
            raise Failure(root, f"needs {words!r} in {name}, but the package has {remark.text!r}.")
    return remark


def _check_equation(testbed: Testbed, problem: Problem, observed: Observation) -> None:
    """Compare the ends, and the sides away from the root, where a wrong term cannot vanish."""
    equation = call(testbed.program.roots[problem.root.variable.name], observed.computed)
    for in_spec, in_code in zip(problem.ends, equation.between, strict=True):
        _compare(problem, observed, "an end", in_spec, in_code)
    if not problem.has_plain_ends:
        return
    for x in problem.even_points(3)[1:-1]:
        sides = equation.sides(problem.trial_value(x))
        for in_spec, side in zip(problem.sides(x), sides, strict=True):
            if not is_undefined(in_spec):
                _compare(problem, observed, f"a side, at {problem.name} = {x:.9g},", in_spec, side)


def _compare(
    problem: Problem, observed: Observation, what: str, in_spec: Value, code: MaybeBounded
) -> None:
    place = observed.scope.positions(problem.root.variable.spans).index(problem.position)
    shape = np.shape(np.atleast_1d(problem.trial_value(0.0)))
    low, high = (np.broadcast_to(end, shape).flat[place] for end in bounds.ends(code))
    in_code = number_from_code(bounds.Bounded(low, high))
    if not is_close(in_spec, in_code):
        values = f"{format_value(in_spec)} (SI), but {format_value(in_code)} in the code."
        raise Failure(problem.root, f"has {what} that is {values}")


def _check_reason(
    testbed: Testbed, problem: Problem, observed: Observation, limits: dict[str, Remark]
) -> None:
    """A root that is missing though both ends have a sure sign must have the reason that fits."""
    root, scope = problem.root, observed.scope
    if not problem.has_plain_ends or not is_undefined(
        element(scope.value(root.variable), problem.position)
    ):
        return
    if root.variable.spans or must_have_value(testbed.graph, root.variable, scope) != TRUE:
        return
    low, high = problem.even_points(1)
    signs = problem.sign(low) * problem.sign(high)
    inside = problem.sign(low + problem.step_beside(low)) * problem.sign(
        high - problem.step_beside(high)
    )
    if signs == 0 or signs != inside:
        return
    reasons = [key for key, limit in limits.items() if np.any(call(limit.when, observed.computed))]
    if len(reasons) != 1 or (reasons == ["same_sign"]) != (signs > 0):
        truth = "the same sign" if signs > 0 else "opposite signs"
        raise Failure(root, f"has {truth} at its ends, but the code's reasons are {reasons}.")


def _check_note(problem: Problem, observed: Observation, note: Remark) -> None:
    value = element(observed.scope.value(problem.root.variable), problem.position)
    if not isinstance(value, Near) or value.is_undefined or not problem.has_plain_ends:
        return
    signs = [sign for sign in map(problem.sign, problem.even_points(_SCAN_POINTS)[1:-1]) if sign]
    crossings = sum(first != second for first, second in pairwise(signs))
    if crossings > 1 and not np.any(call(note.when, observed.computed)):
        raise Failure(problem.root, "changes sign more than once, but the result has no note.")
