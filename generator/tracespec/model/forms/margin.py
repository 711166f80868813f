"""The margin of a verdict: how near its limit a case may be before the model's error decides it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack

import sympy
from sympy import Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake
from ..arguments import as_condition, as_text
from ..core import Declarations, Item, Variable, values_in
from ..items import Note
from ..register import Links
from .design_check import DesignCheckDeclarations, Utilisation


@dataclass(kw_only=True, eq=False, repr=False)
class Margin(Note):
    """A note for the cases in which `ratio`, or a bound on it, is `within` a share of 1."""

    ratio: Variable
    within: float

    @property
    def tested_at_bounds(self) -> Variable:
        return self.ratio

    def taken_only_with(self) -> list[Variable]:
        """Its ratio or, for `utilisation`, all the checks that it is made from."""
        if isinstance(self.ratio.item, Utilisation):
            return values_in(self.ratio.item.expression)
        return [self.ratio]

    def faults(self, spec: Declarations) -> Iterator[str]:
        yield from super().faults(spec)
        if self.ratio.kind != "number" or self.ratio.unit or self.ratio.has_many_values:
            yield f"{self} is of {self.ratio}, which is not one pure number. Give of= a ratio."
        if self.origin is None and not spec.kinds("verdict"):
            yield f"{self} is the margin of a verdict, and there is none. Declare verdict(...)."


class MarginDeclarations(DesignCheckDeclarations):
    """The margin of a verdict."""

    def margin(
        self,
        label: str,
        within: float,
        reason: str,
        *,
        of: Expr | None = None,
        only_if: Boolean | None = None,
        **links: Unpack[Links],
    ) -> Item:
        """Note each case whose verdict is so close that the model's own error could decide it.

        That is where `utilisation`, or the ratio `of`, differs from 1 by at most the share
        `within`. The `reason` says where the error comes from, and ends the note.
        """
        if not 0 < within < 1:
            raise Mistake(f"A margin is a share between 0 and 1, as 0.05 is 5%, and not {within}.")
        if "note" in links or not as_text(reason, "The reason").strip():
            raise Mistake("A margin needs a reason, and takes no note=. Say what may be in error.")
        ratio = self._variable(self.utilisation() if of is None else of)
        least, greatest = round(1 - within, 12), round(1 + within, 12)
        when = sympy.And(ratio.symbol >= least, ratio.symbol <= greatest)
        if only_if is not None:
            when &= as_condition(only_if)
        sentence = (
            f"The verdict is close: {ratio} comes within {100 * within:.10g}% of 1, so the "
            f"model's own error could decide it. {as_text(reason, 'The reason')}"
        )
        return self._add(
            Margin, "Note", label, links, note=sentence, when=when, ratio=ratio, within=within
        )
