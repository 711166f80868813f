"""Plan the function of a problem that is solved numerically.

`preparing` puts its definitions in, `reduction` makes it a first-order system, `switches` finds
where the rates change branch, `conditions` restates the starts or the ends, and `pointwise` makes
the formulas that a solver calls.
"""

from __future__ import annotations

import sympy
from sympy import Basic, Expr

from ...findings import Mistake
from ...model.calculus import is_linear_in_each_branch, substituted
from ...model.core import values_in
from ...model.forms.choice import ChoiceTable
from ...model.forms.curve import Coordinate
from ...model.forms.differential import (
    BoundaryValueProblem,
    DifferentialProblem,
    InitialValueProblem,
)
from ...notation.text import text
from ..formulas import formula, formula_along
from ..functions import with_signature
from ..graph import Graph
from ..plan import (
    FirstOrder,
    Function,
    Let,
    OfStates,
    SolveBoundary,
    SolveInitial,
    State,
)
from ..si import in_si
from .conditions import Conditions
from .pointwise import Pointwise
from .preparing import Preparation
from .reduction import Reduction, without_impulses
from .switches import Switches, switches_in

_JUST_INSIDE = 1 - 1e-14


def function_of(problem: DifferentialProblem, graph: Graph) -> Function:
    """It may raise `Mistake`."""
    planner = _Planner(problem)
    result: SolveInitial | SolveBoundary
    if isinstance(problem, InitialValueProblem):
        result = planner.initial(problem)
    else:
        assert isinstance(problem, BoundaryValueProblem)
        result = planner.boundary(problem)
    return with_signature(problem, graph, planner.lets(result.system), result)


class _Planner:
    def __init__(self, problem: DifferentialProblem) -> None:
        self._problem = problem
        self._length = in_si(problem.length)
        self._preparation = Preparation(problem)
        self._reduction = Reduction(self._preparation, problem.laws)
        self._pointwise = Pointwise(self._reduction)
        self._conditions = Conditions(self._reduction, self._pointwise, self._length)

    def initial(self, problem: InitialValueProblem) -> SolveInitial:
        starts = self._conditions.starts(problem.starts)
        until = [self._in_states(event.condition) for event in problem.events]
        switches = switches_in(self._reduction.rates, until, self._preparation)
        # The system comes last, because the others may add to what it is given.
        return SolveInitial(
            starts=tuple(formula(start, ()) for start in starts),
            margins=self._pointwise.function(switches.margins) if switches.margins else None,
            until=self._pointwise.function(until) if until else None,
            system=self._system(switches),
            tolerance=problem.tolerance,
            steps=problem.steps,
        )

    def boundary(self, problem: BoundaryValueProblem) -> SolveBoundary:
        by_option = {
            option: self._conditions.residuals(
                conditions, "condition", "" if option is None else f" for {problem.by} = {option}"
            )
            for option, conditions in problem.conditions.items()
        }
        is_linear = self._is_linear([part for parts in by_option.values() for part in parts])
        if not is_linear and not problem.start:
            raise Mistake(
                f"is not linear in {', '.join(map(str, problem.defines))}, so it may have several "
                "solutions. Give start=, a first guess that is near the one that you mean."
            )
        residuals = []
        for rivals in zip(*by_option.values(), strict=True):
            if problem.by is None or len(set(rivals)) == 1:
                residuals.append(rivals[0])
            else:
                rows = {
                    key: row for key, row in zip(by_option, rivals, strict=True) if key is not None
                }
                residuals.append(ChoiceTable.of(problem.by.symbol, sympy.S.One, rows))
        places = self._conditions.places
        return SolveBoundary(
            places=tuple((formula(place.point, ()), place.side) for place in places),
            at_places=tuple(map(tuple, places.values())),
            conditions=self._pointwise.function(residuals),
            start=self._start(problem) if problem.start else None,
            system=self._system(switches_in(self._reduction.rates, [], self._preparation)),
            is_linear=is_linear,
            tolerance=problem.tolerance,
        )

    def lets(self, system: FirstOrder) -> tuple[Let, ...]:
        """The numbers that are read off known functions, and the coordinate if those need it."""
        readings = self._preparation.readings
        lets = [Let(symbol, formula(node, ())) for node, symbol in readings.items()]
        x = self._preparation.x
        if x.variable in values_in(*readings, *self._pointwise.drivers) or system.forcing:
            lets.insert(0, Let(x, formula(Coordinate(self._length), ())))
        return tuple(lets)

    def _in_states(self, expression: Basic) -> Basic:
        """An expression beside the equations, which may take any derivative of the unknowns."""
        stated = self._preparation.stated(expression)
        if stated.has(sympy.Derivative):
            stated = self._reduction.in_states(stated)
        unknowns = len(self._preparation.unknowns)
        prepared = self._preparation.prepared(stated)
        if len(self._preparation.unknowns) > unknowns:
            raise Mistake(
                f"is ended by {text(expression)}, which is not a function of its unknowns at one "
                "time. Make what it tests an unknown too."
            )
        return prepared

    def _system(self, switches: Switches) -> FirstOrder:
        reduction, pointwise = self._reduction, self._pointwise
        stops = [*switches.stops, *map(reduction.position_of, reduction.impulses)]
        own = [variable.expression for variable in self._problem.defines]
        others = [unknown for unknown in own if unknown not in reduction.states]
        return FirstOrder(
            x=pointwise.x,
            states=tuple(
                State(symbol, reduction.described(state))
                for state, symbol in pointwise.states.items()
            ),
            length=formula(self._length, ()),
            rates=pointwise.function(reduction.rates),
            jumps=self._jumps() if reduction.jumps else None,
            stop=pointwise.stop,
            others=pointwise.function(others) if others else None,
            unknowns=tuple(pointwise.of(unknown) for unknown in own),
            stops=tuple(formula(stop) for stop in dict.fromkeys(stops) if stop != 0),
            forcing=tuple(formula_along(function, ()) for function in switches.forcing),
            drivers={symbol: formula(curve, ()) for curve, symbol in pointwise.drivers.items()},
            readings=tuple(self._preparation.readings.values()),
        )

    def _jumps(self) -> OfStates:
        """At the very end, a factor such as a window has the value that it has just inside."""
        inside = sympy.Min(self._pointwise.stop, _JUST_INSIDE * self._length)
        position = Let(self._pointwise.x, formula(inside, ()))
        varies = any(map(self._preparation.varies, self._reduction.jumps))
        return self._pointwise.function(self._reduction.jumps, [position] if varies else [])

    def _is_linear(self, residuals: list[Expr]) -> bool:
        parts = [*self._reduction.rates, *self._reduction.jumps]
        return all(
            is_linear_in_each_branch(*self._reduction.by_states(part)) for part in parts
        ) and all(
            is_linear_in_each_branch(residual, self._conditions.symbols) for residual in residuals
        )

    def _start(self, problem: BoundaryValueProblem) -> OfStates:
        """A guess of each state. That of a running integral is 0."""
        preparation = self._preparation
        guesses = {}
        for unknown, guess in zip(problem.defines, problem.start, strict=True):
            if preparation.has_unknown(preparation.stated(guess)):
                raise Mistake(f"has a start= for {unknown} that takes an unknown. Give a formula.")
            guesses[unknown.expression] = preparation.in_full(preparation.stated(guess))
        for unknown, meaning in preparation.added.items():
            is_integral = isinstance(meaning, sympy.Integral)
            guesses[unknown] = (
                sympy.S.Zero if is_integral else substituted(preparation.in_full(meaning), guesses)
            )
        states = [substituted(state, guesses) for state in self._reduction.states]
        return self._pointwise.function([without_impulses(state) for state in states])
