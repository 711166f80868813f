"""Simultaneous equations, which are solved by applying their definitions again and again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Unpack

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake
from ..arguments import as_condition, as_expression
from ..core import Auxiliary, Declarations, Item, Variable, values_in
from ..nodes import UnitChecker
from ..register import Links, Register


@dataclass(kw_only=True, eq=False, repr=False)
class Simultaneous(Item):
    """The iteration for definitions that use each other. Each unknown keeps its own definition."""

    starts: dict[Variable, Expr]
    """Each unknown, with its first guess."""
    order: tuple[Variable, ...]
    """The unknowns as one round updates them. One may come more than once."""
    tolerance: float
    floor: float
    """The least size, in SI, of which the tolerance is taken."""
    rounds: int
    failure: str
    """Why a case that does not converge has no answer."""
    needed_if: Boolean | None = None
    """Where this does not hold, a failure only leaves the unknowns absent."""
    extrapolate: bool = False
    """Whether to jump ahead when the rounds close in on the solution slowly."""

    @property
    def conditions(self) -> tuple[Boolean, ...]:
        """`only_if` and `needed_if`, if it has them. With either, its unknowns may be absent."""
        return tuple(when for when in (self.only_if, self.needed_if) if when is not None)

    @property
    def must_converge(self) -> Boolean:
        """Where a failure leaves the case without an answer."""
        return sympy.And(*self.conditions)

    def expressions(self) -> tuple[Basic, ...]:
        unknowns = [unknown.symbol for unknown in self.starts]
        return (*unknowns, *self.starts.values(), *self.conditions)

    def preconditions(self) -> tuple[Boolean, ...]:
        return self.conditions

    def iterated_values(self) -> tuple[Variable, ...]:
        return tuple(self.starts)

    def auxiliaries(self) -> Mapping[str, Auxiliary]:
        if self.only_if is None:
            return {}
        taken = tuple(value for value in values_in(self.only_if) if not value.is_constant)
        return {"tried": Auxiliary(taken, self.only_if)}

    def prose(self) -> list[str]:
        return [*super().prose(), self.failure]

    def check_units(self, units: UnitChecker) -> None:
        for unknown, start in self.starts.items():
            units.alike([unknown.symbol, start], "equates")


def iterations_by_unknown(spec: Declarations) -> dict[Variable, Simultaneous]:
    return {unknown: item for item in spec.of(Simultaneous) for unknown in item.starts}


class IterationDeclarations(Register):
    """Iterations."""

    def simultaneous(
        self,
        label: str,
        start: Mapping[Expr, Expr],
        *,
        name: str,
        order: Sequence[Expr] = (),
        tolerance: float = 1e-10,
        floor: float = 0.0,
        rounds: int = 100,
        failure: str = "",
        only_if: Boolean | None = None,
        needed_if: Boolean | None = None,
        extrapolate: bool = False,
        **links: Unpack[Links],
    ) -> Item:
        """Solve definitions that use each other, by iterating from the values in `start`.

        A round updates the unknowns in `order`, which may repeat one. It is the last when
        each moves by at most `tolerance` times its size, or times `floor` (in SI) if that is
        greater. After `rounds` the case has no answer, for the reason `failure`.

        It is tried only where `only_if` holds, and elsewhere the unknowns are absent. With
        `needed_if`, they are absent too if it fails where that does not hold.

        `extrapolate` hastens a single unknown. After every two rounds in which it takes
        short steps that shrink, it jumps to where such steps would end (Aitken's rule).
        """
        starts = {self._variable(symbol): as_expression(value) for symbol, value in start.items()}
        updates = tuple(map(self._variable, order)) if order else tuple(starts)
        if not starts or set(updates) != set(starts) or any(unknown.spans for unknown in starts):
            raise Mistake("order= and start= must name the same unknowns, each a single number.")
        if extrapolate and len(starts) > 1:
            # Several unknowns may spiral in, and a jump for each can throw them off.
            raise Mistake("extrapolate= is for an iteration that has one unknown.")
        if not failure:
            failure = f"The iteration for {' and '.join(map(str, starts))} did not converge."
        return self._add(
            Simultaneous,
            "IM",
            label,
            links,
            name=name,
            starts=starts,
            order=updates,
            tolerance=tolerance,
            rounds=rounds,
            floor=floor,
            failure=failure,
            only_if=None if only_if is None else as_condition(only_if),
            needed_if=None if needed_if is None else as_condition(needed_if),
            extrapolate=extrapolate,
        )
