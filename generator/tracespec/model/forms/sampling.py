"""Sampling: what `--uncertainty` varies in lists of records, what it holds, and what it counts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Unpack

from sympy import Expr

from ...findings import Mistake
from ...traversal import post_order
from ..arguments import as_text, as_tuple
from ..core import Declarations, Item, Variable
from ..register import Links, Register
from .method import methods_with_role
from .search import Minimisation


@dataclass(kw_only=True, eq=False, repr=False)
class Sampling(Item):
    """How the samples of one case are made. Its `note` goes into every answer."""

    varied: tuple[Variable, ...]
    """The lists of records whose uncertain fields are drawn, anew for each entry."""
    held: Variable | None
    """The unknown of the minimisation, which keeps the value that it has in the case itself."""
    limits: Mapping[Variable, float]
    """For some outputs, a value in their unit. The share of the samples under it is reported."""

    @property
    def offers_samples(self) -> bool:
        return True

    def mentions(self, spec: Declarations) -> list[Variable]:
        held = [self.held] if self.held else []
        return [*self.drawn(spec), *held, *self.limits]

    def drawn(self, spec: Declarations) -> list[Variable]:
        """The single values and the fields that samples vary."""
        uncertain = [value for value in spec.variables.values() if value.uncertainty]
        return [value for value in uncertain if value.owner is None or value.owner in self.varied]

    def faults(self, spec: Declarations) -> Iterator[str]:
        if self is not spec.of(Sampling)[0]:
            yield "A model has one sampling."
        drawn = self.drawn(spec)
        for records in self.varied:
            if records.kind != "records" or all(value.owner is not records for value in drawn):
                yield f"{self} varies {records}, which is no list of records with an uncertainty."
        if not drawn:
            yield f"{self} has nothing to vary. Give an input or a field its uncertainty=."
        for output in self.limits:
            if output not in spec.outputs or output.kind != "number" or output.has_many_values:
                yield f"{self} counts the samples of {output}, which is no output of one number."
        yield from self._holding_faults(spec)

    def _holding_faults(self, spec: Declarations) -> Iterator[str]:
        """The samples are computed as one batch, so only equations may see what varies."""
        unknowns = [search.variable for search in spec.of(Minimisation)]
        if self.held is not None and self.held not in unknowns:
            yield f"{self} holds {self.held}, which is not the unknown of a minimisation."
        elif self.held is None and unknowns:
            yield f"{self} cannot search again for each sample. Give it hold={unknowns[0]}."

        def operands(value: Variable) -> list[Variable]:
            return [] if value in unknowns else value.item.needs(spec)

        drawn = [value.owner or value for value in self.drawn(spec)]
        varying = {value for value in post_order(drawn, operands) if value.is_input}
        for method in methods_with_role(spec, "compute"):
            for value in post_order(method.needs(spec), operands):
                if value in varying:
                    yield (
                        f"{self} varies {value}, on which {method} depends, and a method computes "
                        f"one case in a call. Let only equations use {value}."
                    )


class SamplingDeclarations(Register):
    """Sampling."""

    def sampling(
        self,
        label: str,
        *,
        name: str,
        vary: Expr | Sequence[Expr] = (),
        hold: Expr | None = None,
        share_under: Mapping[Expr, float] | None = None,
        **links: Unpack[Links],
    ) -> Item:
        """Say what `--uncertainty` does, beyond drawing the single numbers that are uncertain.

        It draws the uncertain fields of each entry of the lists in `vary`. `hold` names the unknown
        of the minimisation, which is found once and kept. `share_under` gives a value for some
        outputs, in their unit. `note` is a sentence for every answer.
        """
        limits = {self._variable(output): value for output, value in (share_under or {}).items()}
        for output, value in limits.items():
            if type(value) not in (int, float) or not math.isfinite(value):
                raise Mistake(f"share_under= takes a plain number for {output}, in its unit.")
        return self._add(
            Sampling,
            "IM",
            label,
            links,
            name=as_text(name, "name"),
            varied=tuple(map(self._variable, as_tuple(vary))),
            held=None if hold is None else self._variable(hold),
            limits=limits,
        )
