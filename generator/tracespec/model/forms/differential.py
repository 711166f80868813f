"""Differential equations: initial value problems, and boundary value problems."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar, Unpack

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake
from ...traversal import depending_on, post_order
from ..arguments import as_condition, as_expression, as_tuple
from ..axes import free_coordinates, free_indices
from ..calculus import is_linear_polynomial, substituted
from ..core import Along, Declarations, Item, Name, Variable, in_declared_order, values_in
from ..items import Computed
from ..kinds import OptionValue
from ..nodes import UnitChecker
from .absent import HasValue
from .choice import mismatched_options
from .curve import At, Coordinate
from .definition import Definition, DefinitionDeclarations, Details
from .event import Event
from .exactness import is_exact

DEFAULT_TOLERANCE = 1e-6
TOLERANCES = (1e-9, 1e-2)
"""The least and the greatest. The solvers work far below a tolerance, and floats end at 1e-16."""
DEFAULT_STEPS = 50_000

ProblemT = TypeVar("ProblemT", bound="DifferentialProblem")


@dataclass(kw_only=True, eq=False, repr=False)
class DifferentialProblem(Computed):
    """Defines functions of a coordinate by differential equations and conditions on them."""

    laws: tuple[Boolean, ...]
    """The equations, one for each unknown."""
    conditions: dict[OptionValue | None, tuple[Boolean, ...]]
    """By option. With no choice, the one key is `None`."""
    by: Variable | None = None
    """The choice that selects the conditions."""
    tolerance: float = DEFAULT_TOLERANCE
    """The error that a numerical solution may have, as a share of each state's range."""

    @property
    def coordinate(self) -> Name:
        assert self.variable.coordinate is not None
        return self.variable.coordinate

    @property
    def length(self) -> Expr:
        """How far it is solved, unless an event ends it sooner."""
        extent = self.coordinate.variable.item.formula()
        assert isinstance(extent, Coordinate)
        return extent.length

    @property
    def rates_function(self) -> str:
        """The name of the function that gives its rates, if it is solved numerically."""
        return f"{self.function}_rates"

    @property
    def functions(self) -> tuple[str, ...]:
        return (self.function,) if self.is_exact else (self.function, self.rates_function)

    @property
    def is_exact(self) -> bool:
        """Whether its solution is a piecewise polynomial, which is found in closed form."""
        return is_exact(self.variable.expression)

    def is_solved_numerically(self) -> bool:
        return True

    def expressions(self) -> tuple[Basic, ...]:
        expressions = list(self.laws)
        for conditions in self.conditions.values():
            expressions += conditions
        if self.by:
            expressions.append(self.by.symbol)
        return tuple(expressions)

    def equations(self) -> tuple[Boolean, ...]:
        return self.laws

    def resting_on_unknowns(self) -> list[Variable]:
        """The values in it that are defined from its own unknowns, each after what it needs.

        A beam's conditions name the moment, which is defined from the deflection. Such values
        cannot be computed first, so their definitions are put into the problem.
        """
        return depending_on(self.defines, values_in(*self.expressions()), _operands)

    def unknowns_that_decide(self, event: Event) -> list[Variable]:
        """Those in its condition, or none if anything else in that varies with the coordinate."""

        def operands(value: Variable) -> list[Variable]:
            return _operands(value) if value.coordinate is not None else []

        behind = post_order(values_in(event.condition), operands)
        functions = [value for value in behind if value.coordinate is not None]
        defined = [value for value in functions if _is_defined(value)]
        condition = written_into(event.condition, defined)
        condition = condition.replace(sympy.Derivative, lambda function, *_: function)
        constants = {variable.expression: sympy.Dummy() for variable in self.defines}
        if self.coordinate in condition.xreplace(constants).free_symbols:
            return []
        return [variable for variable in self.defines if variable in functions]

    def inlined(self) -> list[Variable]:
        """The values whose definitions are put into it, each after what it needs.

        A numerical solver takes one point at a time, so it has those of all the functions too.
        """
        resting = self.resting_on_unknowns()
        if self.is_exact:
            return resting

        def is_inside(value: Variable) -> bool:
            return value in resting or (value.coordinate is not None and _is_defined(value))

        def operands(value: Variable) -> list[Variable]:
            return _operands(value) if is_inside(value) else []

        return list(filter(is_inside, post_order(values_in(*self.expressions()), operands)))

    def needs(self, spec: Declarations) -> list[Variable]:
        inlined = self.inlined()
        expressions = list(self.expressions())
        for variable in inlined:
            expressions += variable.item.expressions()
        solved_here = {*self.defines, *inlined}
        if self.is_exact:
            expressions.append(self.coordinate)
        else:
            # The coordinate may end at an event, which only the solution tells.
            expressions.append(self.length)
            solved_here.add(self.coordinate.variable)
        return [value for value in values_in(*expressions) if value not in solved_here]

    def faults(self, spec: Declarations) -> Iterator[str]:
        if self.by:
            for fault in mismatched_options(self.by, self.conditions, "conditions"):
                yield f"{self} {fault}"
        for index in free_indices(sympy.Tuple(*self.expressions())):
            yield f"{self} varies with {index}. Take one element, or a sum_over."


@dataclass(kw_only=True, eq=False, repr=False)
class InitialValueProblem(DifferentialProblem):
    """Its conditions are the starts, at 0."""

    until: tuple[Variable, ...] = ()
    """The events of which the first ends the run, and the coordinate with it."""
    limit: Expr | None = None
    """With `until`, the length that the coordinate was declared with."""
    steps: int = DEFAULT_STEPS
    """The most that one run may take."""

    @property
    def length(self) -> Expr:
        return super().length if self.limit is None else self.limit

    @property
    def starts(self) -> tuple[Boolean, ...]:
        return self.conditions[None]

    @property
    def events(self) -> list[Event]:
        """Those of `until`."""
        return [value.item for value in self.until if isinstance(value.item, Event)]

    def expressions(self) -> tuple[Basic, ...]:
        return (*super().expressions(), *(event.condition for event in self.events))

    def mentions(self, spec: Declarations) -> list[Variable]:
        """A coordinate that it ends rests on it, and not it on that."""
        mentioned = [*super().mentions(spec), *values_in(self.length)]
        if self.until:
            mentioned.remove(self.coordinate.variable)
        return in_declared_order(mentioned)

    def uses(self, spec: Declarations) -> Iterator[Item]:
        """An event decides how far its functions go, so a change to one reaches them."""
        yield from super().uses(spec)
        yield from self.events


@dataclass(kw_only=True, eq=False, repr=False)
class BoundaryValueProblem(DifferentialProblem):
    """Its conditions may be anywhere along the coordinate."""

    start: tuple[Expr, ...] = ()
    """For a nonlinear one, a first guess of each unknown."""

    @property
    def equation(self) -> Boolean:
        """The first equation, and the only one of an exact problem."""
        return self.laws[0]

    def expressions(self) -> tuple[Basic, ...]:
        return (*super().expressions(), *self.start)

    def is_solved_numerically(self) -> bool:
        if len(self.defines) > 1 or self.start:
            return True
        resting = self.resting_on_unknowns()
        conditions = [part for parts in self.conditions.values() for part in parts]
        equation, *conditions = (written_into(part, resting) for part in (*self.laws, *conditions))
        return not _has_closed_form(self.variable.expression, equation, tuple(conditions))

    def check_units(self, units: UnitChecker) -> None:
        for unknown, guess in zip(self.defines, self.start, strict=False):
            units.alike([unknown.symbol, guess], "starts")


def numerical_problems(spec: Declarations) -> list[DifferentialProblem]:
    """Those that the exact solver does not take."""
    return [problem for problem in spec.of(DifferentialProblem) if not problem.is_exact]


def written_into(expression: Basic, inlined: Sequence[Variable]) -> Basic:
    """The expression with these definitions in it. Each is listed after what it needs."""
    for variable in reversed(inlined):
        expression = _replaced(expression, variable.expression, variable.item.formula())
    return expression


@lru_cache(maxsize=1024)  # each question of whether a function is exact comes here
def _replaced(expression: Basic, old: Basic, new: Basic) -> Basic:
    return expression.xreplace({old: new})


def _is_defined(variable: Variable) -> bool:
    return isinstance(variable.item, Definition) and not variable.is_coordinate


def _operands(variable: Variable) -> list[Variable]:
    return values_in(*variable.item.expressions()) if _is_defined(variable) else []


@lru_cache(maxsize=64)
def _has_closed_form(y: Along, equation: Boolean, conditions: tuple[Boolean, ...]) -> bool:
    """Whether it gives just one derivative, with a constant factor, and its conditions are linear.

    What is no differential equation at all counts too: the exact solver has the words for that.
    """
    if not isinstance(equation, sympy.Eq):
        return True
    # Replacing y by itself works the derivatives out: (E I y'')'' becomes E I y''''.
    residual = substituted(equation.lhs - equation.rhs, {y: y})
    derivatives = [part for part in residual.atoms(sympy.Derivative) if part.expr == y]
    if not derivatives:
        return True
    highest = sympy.Dummy()
    residual = residual.xreplace({max(derivatives, key=lambda d: d.derivative_count): highest})
    if residual.has(y) or not is_linear_polynomial(residual, [highest]):
        return False
    if free_coordinates(residual.diff(highest)):
        return False
    return not any(_is_nonlinear(condition, y) for condition in conditions)


def _is_nonlinear(condition: Boolean, y: Along) -> bool:
    """Whether a condition on values at points is not linear in them."""
    readings = {part: sympy.Dummy() for part in condition.atoms(At) if part.has(y)}
    if not isinstance(condition, sympy.Eq) or not readings:
        return False
    for reading in readings:
        body = substituted(reading.body, {y: y})
        parts = {part: sympy.Dummy() for part in (y, *body.atoms(sympy.Derivative)) if part.has(y)}
        if not is_linear_polynomial(body.xreplace(parts), list(parts.values())):
            return True
    residual = (condition.lhs - condition.rhs).xreplace(readings)
    return not is_linear_polynomial(residual, list(readings.values()))


class ProblemDeclarations(DefinitionDeclarations):
    """Initial value problems and boundary value problems."""

    def initial_value_problem(
        self,
        unknown: Expr | Sequence[Expr],
        equation: Boolean | Sequence[Boolean],
        starts: Boolean | Sequence[Boolean],
        *,
        until: Expr | Sequence[Expr] = (),
        tolerance: float = DEFAULT_TOLERANCE,
        steps: int = DEFAULT_STEPS,
        **details: Unpack[Details],
    ) -> Expr | Sequence[Expr]:
        """Define functions of time by differential equations and their values at 0.

        The first of the events in `until` to happen ends the run, and the coordinate with it.
        `tolerance` is the error allowed, as a share of each function's range. A case that would
        need more than `steps` steps has no answer.
        """
        if steps < 1:
            raise Mistake("steps= is the most steps of one run, so it is at least 1.")
        problem = self._add_problem(
            InitialValueProblem, unknown, equation, {None: as_tuple(starts)}, tolerance, details
        )
        problem.steps = steps
        if as_tuple(until):
            self._end_at(problem, [self._variable(event) for event in as_tuple(until)])
        return unknown

    def boundary_value_problem(
        self,
        unknown: Expr | Sequence[Expr],
        equation: Boolean | Sequence[Boolean],
        conditions: Sequence[Boolean] | Mapping[Any, Sequence[Boolean]],
        *,
        by: Expr | None = None,
        tolerance: float = DEFAULT_TOLERANCE,
        **details: Unpack[Details],
    ) -> Expr | Sequence[Expr]:
        """Define functions of position by differential equations and their conditions.

        With `by=`, a choice, `conditions` maps each of its options to a list. A nonlinear problem
        needs `start=`, a first guess of each unknown. `tolerance` is the error allowed in a
        numerical solution, as a share of each function's range.
        """
        if isinstance(conditions, Mapping) != (by is not None):
            raise Mistake("The conditions are a list or, with by=CHOICE, a dict of lists.")
        by_option = conditions if isinstance(conditions, Mapping) else {None: conditions}
        start = tuple(map(as_expression, as_tuple(details.pop("start", None))))
        problem = self._add_problem(
            BoundaryValueProblem, unknown, equation, by_option, tolerance, details
        )
        if start and len(start) != len(problem.defines):
            raise Mistake("start= has one first guess for each unknown, in their order.")
        problem.by = None if by is None else self._variable(by)
        problem.start = start
        return unknown

    def _add_problem(
        self,
        cls: type[ProblemT],
        unknown: Expr | Sequence[Expr],
        equation: Boolean | Sequence[Boolean],
        conditions: Mapping[Any, Sequence[Boolean]],
        tolerance: float,
        details: Details,
    ) -> ProblemT:
        first, *others = unknowns = self._unknowns(unknown)
        laws = tuple(map(as_condition, as_tuple(equation)))
        if len(laws) != len(unknowns):
            raise Mistake(
                f"There must be one equation for each unknown, but there are {len(laws)} for "
                f"{', '.join(map(str, unknowns))}."
            )
        if not TOLERANCES[0] <= tolerance <= TOLERANCES[1]:
            raise Mistake(f"tolerance= is between {TOLERANCES[0]:g} and {TOLERANCES[1]:g}.")
        if others and "name" not in details:
            raise Mistake('A problem with several unknowns needs a name: add name="...".')
        problem = self._add_computed(
            cls,
            "IM",
            first.expression,
            "",
            details,
            laws=laws,
            conditions={key: tuple(map(as_condition, conditions[key])) for key in conditions},
            tolerance=tolerance,
        )
        for variable in others:
            self._adopt(problem, variable)
        return problem

    def _unknowns(self, declared: Expr | Sequence[Expr]) -> list[Variable]:
        unknowns = [self._variable(unknown) for unknown in as_tuple(declared)]
        for unknown in unknowns:
            if unknown.coordinate is None or unknown.is_coordinate:
                raise Mistake(f"{unknown} is not a function of position. Declare it with over=.")
            if unknown.spans:
                raise Mistake(f"{unknown} has an index. Declare one unknown for each function.")
        if len({unknown.coordinate for unknown in unknowns}) != 1:
            raise Mistake("The unknowns of a problem are one or more functions of one coordinate.")
        return unknowns

    def _end_at(self, problem: InitialValueProblem, events: list[Variable]) -> None:
        """Make the coordinate end at whichever event happens. The others are then absent."""
        coordinate = problem.coordinate.variable.item
        assert isinstance(coordinate, Definition)
        for other in self._spec.of(InitialValueProblem):
            if other.until and other.coordinate == problem.coordinate:
                raise Mistake(
                    f"{other} ends {problem.coordinate} already. Make the two one problem."
                )
        for variable in events:
            event = variable.item
            if not isinstance(event, Event) or event.coordinate != problem.coordinate:
                raise Mistake(
                    f"until= takes events along {problem.coordinate}, and {variable} is none. "
                    "Declare it first, with event(...)."
                )
            event.ends = problem
        problem.limit, problem.until = problem.length, tuple(events)
        if_happens = [(event.symbol, HasValue(event.symbol)) for event in events]
        coordinate.expression = Coordinate(sympy.Piecewise(*if_happens, (problem.limit, True)))
