"""Simultaneous equations, which are solved by applying their definitions again and again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Unpack

from sympy import Basic, Expr

from ...findings import Mistake
from ..arguments import as_expression
from ..core import Item, Variable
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

    def expressions(self) -> tuple[Basic, ...]:
        return (*(unknown.symbol for unknown in self.starts), *self.starts.values())

    def prose(self) -> list[str]:
        return [*super().prose(), self.failure]

    def check_units(self, units: UnitChecker) -> None:
        for unknown, start in self.starts.items():
            units.alike([unknown.symbol, start], "equates")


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
        **links: Unpack[Links],
    ) -> Item:
        """Solve definitions that use each other, by iterating from the values in `start`.

        A round updates the unknowns in `order`, which may repeat one. It is the last when
        each moves by at most `tolerance` times its size, or times `floor` (in SI) if that is
        greater. After `rounds` the case has no answer, for the reason `failure`.
        """
        starts = {self._variable(symbol): as_expression(value) for symbol, value in start.items()}
        updates = tuple(map(self._variable, order)) if order else tuple(starts)
        if not starts or set(updates) != set(starts) or any(unknown.spans for unknown in starts):
            raise Mistake("order= and start= must name the same unknowns, each a single number.")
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
        )
