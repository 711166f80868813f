"""The properties and the reference cases that a spec declares, judged on what the code gives."""

from __future__ import annotations

import copy
import inspect
import traceback
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from hypothesis import strategies
from mpmath import mpf

from .. import units
from ..findings import Place
from ..model.core import Variable, name_of, values_in
from ..model.declarations.properties import Property, ReferenceCase
from ..model.forms.curve import At
from ..model.items import Input
from ..model.nodes import Option
from ..runtime.errors import InputError, ValidityError
from . import arithmetic as do
from .arithmetic import EITHER, FALSE, TRUE, Near, ends
from .exact import Positions, Scope, in_si
from .observed import Observed, observe, shown
from .rules import Case, keeps, rules_for
from .sampling import Discard, Draw
from .trials import Failure, Subject, blaming

_SHARES = (0, 0.13, 0.38, 0.5, 0.71, 0.94, 1)
"""Where along a coordinate a property of functions of position is judged."""


def check_property(subject: Subject, item: Property) -> int:
    """On how many examples the property was really put to the test."""

    def test(case: Case, draw: Draw) -> None:
        with blaming(item, None):
            (_run_test if item.test else _judge)(subject, item, case, draw)

    if count := subject.on_cases(test, item.examples):
        return count
    raise Failure(
        item,
        "was never put to the test: every example was excused, undecided or without an answer. "
        "Loosen unless=, narrow vary=, or draw cases that suit it with @cases.",
    )


class _Judge(Scope):
    """The code's own values. A flag is true only if shown, as it is in a result."""

    later: _Judge
    share: float = 0
    """How far along its coordinate a function of position is read."""

    def __init__(self, seen: Observed, varied: dict[Variable, Near], tolerance: float) -> None:
        super().__init__(seen.graph, seen.scope.value, seen.scope.functions)
        self.values |= varied
        self.tolerance, self.slack = tolerance, 0.0

    def _Name(self, name: Any, at: Positions) -> Any:
        if name.variable.coordinate == name:
            return self._Along(name, at)
        found = super()._Name(name, at)
        return ends(found)[0] if name.variable.kind == "flag" else found

    def _Along(self, node: Any, at: Positions) -> Any:
        (x,) = (name for name in node.free_symbols if name.variable.coordinate == name)
        point = self.share * x.variable.item.expression.args[0]
        return self.evaluate(At(node, x, point, sympy.S.Zero), at)

    _Derivative = _Window = _Along

    def _After(self, node: Any, at: Positions) -> Any:
        self.later.share = self.share
        return self.later.evaluate(node.args[0], at)

    _AfterTrue = _After

    def _Relational(self, node: Any, at: Positions) -> Any:
        if Option in map(type, node.args):
            return super()._Relational(node, at)
        terms = [term for side in node.args for term in sympy.Add.make_args(side) if term != 0]
        sizes = [end.size for term in terms for end in ends(self.evaluate(term, at))]
        if len(terms) == 1 and (name := name_of(terms[0])) is not None:
            sizes.append(units.scale(name.variable.unit))
        self.slack = self.tolerance * max((each for each in sizes if each < np.inf), default=0)
        return super()._Relational(node, at)

    def compare(self, node: Any, lesser: Near, greater: Near) -> Near:
        """What is within the tolerance is equal, but shows nothing about `<=`."""
        error = lesser.error + greater.error
        if error == np.inf:
            return EITHER
        if "=" not in node.rel_op:
            return super().compare(node, lesser, greater)
        if lesser.value <= greater.value:
            return TRUE
        if lesser.value - greater.value <= self.slack + error:
            return TRUE if node.rel_op in ("==", "!=") else EITHER
        return FALSE


def _judge(subject: Subject, item: Property, case: Case, draw: Draw) -> None:
    varied = {}
    for variable, (low, high) in item.vary.items():
        value: Any = low + (high - low) * draw(strategies.sampled_from(range(1001))) / 1000
        if isinstance(variable.item, Input):
            case = case | {variable.name: round(value) if variable.kind == "count" else value}
        else:
            varied[variable] = in_si(value, variable.unit)
    with blaming(item, case):
        judge = _Judge(_answered(subject, case), varied, item.tolerance)
        changes = {v.name: _as_input(v, judge.evaluate(new)) for v, new in item.change.items()}
        if changes:
            judge.later = _Judge(_answered(subject, case | changes), varied, item.tolerance)
        exercised = False
        whole = sympy.Tuple(item.condition, sympy.false if item.unless is None else item.unless)
        condition, unless = whole
        varying = any(name.variable.coordinate == name for name in whole.free_symbols)
        for share in _SHARES if varying else [0]:
            judge.share = share
            for at in judge.instances(whole):
                if ends(judge.evaluate(unless, at))[0] != FALSE:
                    continue
                certain, possible = ends(judge.evaluate(condition, at))
                if possible == FALSE:
                    raise Failure(item, _account(judge, condition, at, changes))
                idle = isinstance(condition, sympy.Implies)
                idle = idle and ends(judge.evaluate(condition.args[0], at))[0] != TRUE
                exercised |= certain == TRUE and not idle
    if not exercised:
        raise Discard


def _answered(subject: Subject, case: Case) -> Observed:
    valid = keeps(rules_for(subject.graph, case), case)
    if not valid or (seen := observe(subject, case)).result is None:
        raise Discard
    return seen


def _as_input(variable: Variable, value: Any) -> Any:
    if isinstance(value, do.Between):
        raise Discard
    if variable.kind == "choice":
        return value
    number = float(value.value / mpf(repr(units.scale(variable.unit))))
    return round(number) if variable.kind == "count" else number


def _account(judge: _Judge, condition: Any, at: Positions, changes: Case) -> str:
    """The values in a condition that is false."""
    names = [v for v in values_in(condition) if v.kind in ("number", "count", "flag", "choice")]
    names = [v for v in names if not v.spans and v.coordinate is None]

    def one(scope: Scope, variable: Variable) -> str:
        unit = variable.unit if variable.kind == "choice" else units.coherent(variable.unit)
        value = shown(scope.evaluate(variable.symbol), variable.kind == "flag")
        return f"{variable} = {value} {unit}".rstrip()

    def values(scope: Scope) -> str:
        return ", ".join(one(scope, each) for each in names)

    where = "".join(f" for {index} = {place}" for index, place in at.items())
    where += f" at {judge.share:.0%} of the length" if judge.share else ""
    said = f"does not hold{where}{f': {values(judge)}' if names else ''}."
    changed = ", ".join(f"{name} = {value}" for name, value in changes.items())
    return f"{said} With {changed}: {values(judge.later)}." if changes else said


def _run_test(subject: Subject, item: Property, case: Case, draw: Draw) -> None:
    assert item.test
    wanted, drawn = inspect.signature(item.test).parameters, []

    def recorded(strategy: Any) -> Any:
        drawn.append(draw(strategy))
        return drawn[-1]

    offered = {"solve": subject.package.solve, "tolerance": item.tolerance, "draw": recorded}
    offered["case"] = copy.deepcopy(case)
    with blaming(item, case if "case" in wanted else None):
        try:
            item.test(**{name: offered[name] for name in wanted if name in offered})
        except (InputError, ValidityError):
            raise Discard from None
        except AssertionError as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            said = f"does not hold: {str(error).strip() or frame.line}"
            failure = Failure(item, said + (f" (after drawing {drawn})" if drawn else ""))
            if Path(frame.filename).is_relative_to(subject.graph.spec.path):
                failure.place = Place(Path(frame.filename), frame.lineno or 0)
            raise failure from None


def check_reference(subject: Subject, item: ReferenceCase) -> int:
    with blaming(item, item.inputs):
        try:
            result = subject.package.solve(**item.inputs)
        except (InputError, ValidityError) as error:
            raise Failure(item, f"has no answer: {error}") from None
        for name, expected in item.expected.items():
            if not hasattr(result, name):
                raise Failure(item, f"expects {name}, which a result does not have.")
            if not _matches(found := getattr(result, name), expected, item.tolerance):
                within = "" if isinstance(expected, str | bool) else f" to {item.tolerance:g}"
                raise Failure(item, f"expects {name} = {expected}{within}, but it is {found}.")
    return len(item.expected)


def _matches(found: Any, expected: Any, tolerance: float) -> bool:
    """The tolerance is a share of the largest expected value, or absolute if that is zero."""
    if isinstance(expected, str | bool) or np.shape(found) != np.shape(expected):
        return bool(np.array_equal(found, expected))
    size = np.max(np.abs(expected), initial=0) or 1
    return bool(np.all(np.abs(np.subtract(found, expected)) <= tolerance * size))
