"""What the generated code makes of one case."""

from __future__ import annotations

import traceback
from typing import Any

import numpy as np
from mpmath import mpf

from ..model.core import Item, Variable
from ..model.items import Computed, Input
from ..notation.text import text
from ..plan.graph import Graph
from ..runtime.errors import Fault, InputError, ValidityError
from ..runtime.numerics.bounds import Bounded, bounded, ends
from ..runtime.solve.result import single_case
from ..runtime.solve.run import Run
from .arithmetic import Near, Value, between
from .exact import Scope
from .rules import Case, stated
from .sampling import Discard
from .trials import Failure, Subject, blaming


class Observed:
    """A valid case, solved."""

    def __init__(self, subject: Subject, case: Case) -> None:
        self.graph, self.case, self.reason = subject.graph, case, ""
        self.result: Any = None
        try:
            self.result = subject.package.solve(**case)
            solved = single_case(self.result)
        except InputError as error:
            raise refusal(subject, error) or Discard from None
        except ValidityError as error:
            self.reason = str(error)
            try:
                solved = Run(subject.program, case).single_case()
            except ValidityError:  # a method gave up, and methods are taken as they are
                raise Discard from None
        except Exception as error:
            names = {frame.name for frame in traceback.extract_tb(error.__traceback__)}
            at_fault = (each for each in self.graph.spec.of(Computed) if each.function in names)
            with blaming(next(at_fault, None), case):
                raise
        self.values: dict[str, Any] = dict(solved.computed)
        """Every value on the way to the result, in SI."""
        self.scope = Scope(self.graph, self.given)

    def given(self, variable: Variable) -> Any:
        """The code's value, as a `Scope` holds it."""
        owner = variable.owner
        if (owner or variable).name not in self.values:
            raise Failure(variable.item, "is not in the generated code.")
        found = self.values[(owner or variable).name]
        if owner and isinstance(variable.item, Input):
            is_field = variable.item.kind == "field"
            found = getattr(found, variable.item.key) if is_field else len(found)
        return lifted(found, variable, self.scope)


def observe(subject: Subject, case: Case) -> Observed:
    """Several tests look at the same cases, and each is solved once."""
    if (key := repr(case)) not in subject.seen:
        subject.seen[key] = Observed(subject, case)
    return subject.seen[key]


def refusal(subject: Subject, error: InputError) -> Failure | None:
    """The failure that a refusal of valid input is, unless it comes from a method's check."""
    for fault in error.faults:
        if fault.name:
            item = _refusing_item(subject.graph, fault)
            return Failure(item, f"allows these inputs, but the code refuses them: {fault}")
    return None


def _refusing_item(graph: Graph, fault: Fault) -> Item | None:
    """The constraint that a fault comes from, or else the input that it names."""
    if fault._rule is not None:
        if fault._rule.label in graph.spec.items:
            return graph.spec.items[fault._rule.label]
        for constraint, rule in stated(graph, True):
            if text(rule, for_users=True) == fault._rule.text:
                return constraint
    return graph.spec.items.get(fault.name)


def lifted(found: Any, variable: Variable, scope: Scope) -> Any:
    """A value from the generated code, taken as exact."""
    found = found.chosen if variable.kind == "choice" else found
    if not variable.spans:
        return found if variable.kind == "choice" else number(found)
    positions, flat = scope.positions(variable.spans), elements(found)
    if len(flat) != len(positions):
        said = f"has {len(positions)} elements, but the code gives {len(flat)}."
        raise Failure(variable.item, said)
    return dict(
        zip(positions, flat if variable.kind == "choice" else map(number, flat), strict=True)
    )


def elements(array: Any) -> list[Any]:
    """Each element of an array, which may be bounded."""
    lows, highs = (np.ravel(end).tolist() for end in ends(array))
    if not isinstance(array, Bounded):
        return list(lows)
    return list(map(bounded, lows, highs))


def number(found: Any) -> Value:
    if type(found) is float:
        return Near(mpf(found))
    return between(*(Near(mpf(float(np.asarray(end).item()))) for end in ends(found)))


def shown(value: Any, flag: bool = False) -> str:
    if not isinstance(value, tuple):
        return str(value)
    if isinstance(value, Near):
        return str(bool(value.value)).lower() if flag else f"{float(value.value):.15g}"
    return "undetermined" if flag else f"between {shown(value[0])} and {shown(value[1])}"


def hold(item: Item, variable: Variable, exact: Any, found: Any, where: str) -> None:
    """Raise `Failure` unless what the code has `found` is the `exact` value, to rounding."""
    many = isinstance(exact, dict)
    for position, value in exact.items() if many else [((), exact)]:
        got = found[position] if many else found
        if not agrees(value, got):
            name = f"{variable}{list(position) if many else ''}"
            value, got = (shown(each, variable.kind == "flag") for each in (value, got))
            raise Failure(item, f"gives {name} = {value}, but {where} gives {got}.")


def agrees(exact: Any, found: Any) -> bool:
    if not isinstance(exact, tuple):
        return bool(exact == found)
    pairs = ((each, each) if isinstance(each, Near) else each for each in (exact, found))
    return all(end.admits(got.value) for end, got in zip(*pairs, strict=True))
