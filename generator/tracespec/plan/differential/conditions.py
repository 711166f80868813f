"""A problem's starts or boundary conditions, in the values of its states at some places."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import sympy
from sympy import Basic, Expr, Symbol

from ...findings import Mistake
from ...model.axes import free_indices
from ...model.calculus import is_linear_in_each_branch
from ...model.core import Along
from ...model.forms.curve import At
from ...model.nodes import Binder, FormNode
from ...notation.text import text
from .linear import solve_linear
from .pointwise import Pointwise
from .preparing import difference_of_sides
from .reduction import Reduction


class Place(NamedTuple):
    """A point, and the side of it as `At` has that."""

    point: Expr
    side: int


class Conditions:
    """Restates conditions. `places` grows with them, and has a symbol for each state at each."""

    def __init__(self, reduction: Reduction, pointwise: Pointwise, length: Expr) -> None:
        self._reduction = reduction
        self._preparation = reduction.preparation
        self._pointwise = pointwise
        self._length = length
        self.places: dict[Place, list[Symbol]] = {}

    @property
    def symbols(self) -> list[Symbol]:
        return [symbol for symbols in self.places.values() for symbol in symbols]

    def residuals(self, conditions: Sequence[Basic], noun: str, for_option: str = "") -> list[Expr]:
        """One for each state. A running integral is a state that starts from 0."""
        x, added = self._reduction.x, self._preparation.added
        integrals = [name for name, meaning in added.items() if isinstance(meaning, sympy.Integral)]
        needed = len(self._reduction.states) - len(integrals)
        if len(conditions) != needed:
            counted = f"{len(conditions)} {noun}{'' if len(conditions) == 1 else 's'}"
            states = [state for state in self._reduction.states if state not in integrals]
            raise Mistake(
                f"has {counted}{for_option}, but needs {needed}: as many as there are of "
                f"{', '.join(map(self._reduction.described, states))}."
            )
        residuals = []
        for condition in conditions:
            residual = self._read(difference_of_sides(condition, self._preparation))
            if residual.has(x) or not residual.has(*self.symbols):
                raise Mistake(
                    f"has the {noun} {text(condition)}, which it cannot use. State it in values "
                    f"of the unknowns at points, such as at({self._preparation.unknowns[0]}, 0)."
                )
            residuals.append(residual)
        zero = sympy.S.Zero
        return residuals + [self._at(At(integral, x, zero, zero)) for integral in integrals]

    def starts(self, conditions: Sequence[Basic]) -> list[Expr]:
        """The value of each state at 0."""
        at_zero = [
            condition.replace(_is_at_zero, lambda node: At(*node.args[:3], sympy.S.Zero))
            for condition in conditions
        ]
        residuals = self.residuals(at_zero, "start")
        for place in self.places:
            if place.point != 0:
                raise Mistake(
                    f"has a start at {text(place.point)}, but a run starts at 0. For conditions "
                    "elsewhere, use boundary_value_problem."
                )
        values = None
        if all(is_linear_in_each_branch(residual, self.symbols) for residual in residuals):
            values = solve_linear(residuals, self.symbols, lambda name, formula: formula)
        if values is None:
            states = ", ".join(map(self._reduction.described, self._reduction.states))
            raise Mistake(f"has starts that do not give one value to each of {states}.")
        return [values[symbol] for symbol in self.symbols]

    def _read(self, expression: Basic) -> Basic:
        if not expression.has(Binder, sympy.Integral):
            return expression
        if isinstance(expression, At) and self._preparation.has_unknown(expression):
            return self._at(expression)
        if isinstance(expression, Binder | sympy.Integral):
            return self._preparation.reading(expression)
        return expression.func(*map(self._read, expression.args))

    def _at(self, node: At) -> Expr:
        if self._preparation.has_unknown(node.point) or free_indices(node.point):
            raise Mistake(f"has {text(node)}, whose place must be one number, known beforehand.")
        place = Place(self._read(node.point), int(node.side))
        if place not in self.places:
            where = {0: "start", self._length: "end"}.get(place.point, "inside")
            names = (f"{symbol}_{where}" for symbol in self._pointwise.states.values())
            self.places[place] = list(map(self._pointwise.new_symbol, names))
        return self._value(self._reduction.in_states(node.body), node, self.places[place])

    def _value(self, part: Basic, node: At, symbols: list[Symbol]) -> Basic:
        """The value of a part of a reading's body."""
        preparation, states = self._preparation, self._reduction.states
        if part in states:
            return symbols[states.index(part)]
        if not preparation.varies(part):
            return self._read(part)
        if isinstance(part, Expr) and not preparation.has_unknown(part):
            if not part.atoms(FormNode, sympy.Piecewise, sympy.Heaviside, sympy.Derivative):
                return part.xreplace({preparation.x: node.point})
            # Outside an end, a state is clear of any impulse there, but a factor has no value.
            side = sympy.S.Zero if node.point in (0, self._length) else node.side
            return preparation.reading(At(part, preparation.x, node.point, side))
        if isinstance(part, Along | sympy.Derivative | sympy.Integral):
            raise Mistake(f"has {text(node)}, which cannot be worked out from its unknowns there.")
        return part.func(*(self._value(argument, node, symbols) for argument in part.args))


def _is_at_zero(part: Basic) -> bool:
    return isinstance(part, At) and part.point == 0
