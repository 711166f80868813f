"""What each value is computed from, and so the order in which to compute them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import sympy

from .model._indexing import free_indices
from .model._items import (
    BoundaryValueProblem,
    Constraint,
    Definition,
    Item,
    Method,
    Minimisation,
    Simultaneous,
    Spec,
    Variable,
)
from .model._nodes import Along, At, Binder, Element, Name, Table

T = TypeVar("T")

_RUNNING = (Element, Along, Binder, sympy.Derivative, sympy.Sum, sympy.Product)


def reach(starts: Iterable[T], step: Callable[[T], Iterable[T]]) -> list[T]:
    """The starts and all that they lead to, each after what it leads to."""
    seen: set[T] = set()
    done: list[T] = []
    stack: list[tuple[Any, Any]] = [(None, iter(starts))]
    while stack:
        node, rest = stack[-1]
        following = next((each for each in rest if each not in seen), None)
        if following is not None:
            seen.add(following)
            stack.append((following, iter(step(following))))
        elif stack.pop()[0] is not None:
            done.append(node)
    return done


def by_rank(found: Iterable[Variable]) -> list[Variable]:
    return sorted(set(found), key=lambda variable: variable.rank)


def values_in(*expressions: Any) -> list[Variable]:
    """What code needs to compute expressions. A field needs its record, and an index its count."""
    found = [name.variable for each in expressions for name in _operands(each)]
    found = [each.count.variable if each.kind == "index" else each for each in found]
    return by_rank(each.owner or each for each in found)


def _operands(expression: Any) -> list[Name]:
    """The names in an expression, apart from those that only say where it runs."""
    if isinstance(expression, Name):
        return [expression]
    args = expression.args
    if isinstance(expression, At):
        args = (args[0], args[2])
    elif isinstance(expression, sympy.Integral):
        args = (args[0], *(end for limits in args[1:] for end in limits[1:]))
    elif isinstance(expression, _RUNNING):
        args = args[:1]
    elif isinstance(expression, Table):  # a row that lacks an index is spread along it
        each = [set(free_indices(row)) for row in args[2:]]
        args = (*args, *set.union(*each) - set.intersection(*each))
    return [name for arg in args for name in _operands(arg)]


def takes(method: Method) -> list[str]:
    """The names of a method's parameters."""
    return list(inspect.signature(method.callable).parameters)


class Loop(NamedTuple):
    """What an iteration or a search computes again and again, and what it is given once."""

    inside: list[Variable]
    given: list[Variable]


class Graph:
    """The order of a spec's values. Only `needs` may be asked of a spec that has cycles."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.iterated = {unknown: each for each in spec.of(Simultaneous) for unknown in each.starts}
        self._needs: dict[Item, list[Variable]] = {}
        self._loops: dict[Item, Loop] = {}

    def needs(self, item: Item) -> list[Variable]:
        """The values, constants included, that an item's function or method is computed from."""
        if item not in self._needs:
            self._needs[item] = self._find_needs(item)
        return self._needs[item]

    def parts(self, variable: Variable) -> list[Variable]:
        return self.needs(variable.item)

    def _find_needs(self, item: Item) -> list[Variable]:
        if isinstance(item, Definition):
            own = item.variable
            spread = [span.along for span in own.spans if span.along not in self.indices(item)]
            found = values_in(*item.expressions(), *spread)
            return [each for each in found if not (item.step and each is own)]
        if isinstance(item, BoundaryValueProblem):
            inlined = self.inlined(item)
            stated = (*item.expressions(), *(e for v in inlined for e in v.item.expressions()))
            found = values_in(*stated, item.variable.coordinate)
            return [each for each in found if each is not item.variable and each not in inlined]
        if isinstance(item, Method) and item.role not in ("read", "draw"):
            return [self.spec.variables[name] for name in takes(item)]
        if isinstance(item, Minimisation):
            return by_rank([*self.needs(item.space), *([item.seed] if item.seed else [])])
        return []

    @staticmethod
    def indices(item: Definition) -> list[Name]:
        """The indices that a definition's expression varies with, its own elements aside."""
        own = (e for e in item.expression.atoms(Element) if e.args[0] == item.variable.symbol)
        return free_indices(item.expression.xreplace({each: sympy.Dummy() for each in own}))

    def inlined(self, problem: BoundaryValueProblem) -> list[Variable]:
        """The values in a problem that are defined from its own unknown, each after its parts."""

        def parts(variable: Variable) -> list[Variable]:
            return self.needs(variable.item) if isinstance(variable.item, Definition) else []

        return _split(values_in(*problem.expressions()), [problem.variable], parts).inside

    def before(self, variable: Variable) -> list[Variable]:
        """What must be at hand before a value can be computed."""
        if solver := self.iterated.get(variable):
            return by_rank([*self.loop(solver).given, *values_in(*solver.starts.values())])
        if isinstance(variable.item, Minimisation):
            return by_rank([*self.loop(variable.item).given, *self.needs(variable.item)])
        return self.needs(variable.item)

    def loop(self, solver: Simultaneous | Minimisation) -> Loop:
        if solver not in self._loops:
            if isinstance(solver, Simultaneous):
                wanted = [each for unknown in solver.starts for each in self.parts(unknown)]
                self._loops[solver] = _split(wanted, solver.starts, self.parts)
            else:
                stated = (*solver.subject_to, *self.limits_of(solver))
                wanted = [solver.objective, *values_in(*stated)]
                self._loops[solver] = _split(wanted, solver.defines, self.before)
        return self._loops[solver]

    def limits_of(self, search: Minimisation) -> list[Any]:
        """The rules whose breach leaves a candidate without an answer."""
        rules = (rule for each in self.spec.of(Constraint) for rule in each.expressions())
        return [each for each in rules if search.defines[0] in reach(values_in(each), self.parts)]

    @cached_property
    def order(self) -> list[Variable]:
        """Every value that is computed, each after what it needs."""
        computed = (v for v in self.spec.variables.values() if is_computed(v))
        return [each for each in reach(computed, self.before) if is_computed(each)]

    @cached_property
    def early(self) -> set[Variable]:
        """The values that are at hand while the inputs are checked."""
        given = ("input", "field", "constant")
        found = {each for each in self.spec.variables.values() if each.item.kind in given}
        for each in self.order:
            plain = isinstance(each.item, Definition) and each not in self.iterated
            single = each.kind == "number" and not each.spans and each.coordinate is None
            if plain and single and each.item.kind == "DD" and found >= set(self.needs(each.item)):
                found.add(each)
        return found

    def is_on_input(self, constraint: Constraint, rule: Any) -> bool:
        """Whether a breach is bad input, and not a case without an answer."""
        return self.early >= {constraint.subject, *values_in(rule)}


def is_computed(variable: Variable) -> bool:
    return variable.item.kind in ("DD", "IM", "Method")


def _split(
    wanted: Iterable[Variable],
    unknowns: Collection[Variable],
    parts: Callable[[Variable], list[Variable]],
) -> Loop:
    """Of the wanted values and their parts, those that change with the unknowns, and the rest."""
    wanted, moving, inside = list(wanted), set(unknowns), []
    for each in reach(wanted, lambda each: [] if each in unknowns else parts(each)):
        if each not in moving and moving.intersection(parts(each)):
            moving.add(each)
            inside.append(each)
    used = [*wanted, *(part for each in inside for part in parts(each))]
    return Loop(inside, by_rank(each for each in used if each not in moving))
