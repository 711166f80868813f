"""Plan the straight line of steps that answers a case, and the loops inside it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..findings import blamed_on
from ..model.core import Item, Variable
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Method
from ..model.forms.sampling import Sampling
from ..model.forms.search import Minimisation
from ..traversal import depending_on, post_order
from .formulas import formula
from .functions import parameters
from .graph import Graph
from .plan import (
    Call,
    CallCoupled,
    CallMethod,
    Formula,
    Function,
    Iterate,
    Minimise,
    Step,
    Stepping,
)
from .rules import breach


class StepPlanner:
    """Turns values that are already in order into the steps that compute them."""

    def __init__(self, graph: Graph, functions: Mapping[Item, Function]) -> None:
        self.graph = graph
        self.functions = functions

    def steps(
        self, wanted: Sequence[Variable], search: Minimisation | None = None
    ) -> tuple[Step, ...]:
        """One step may give several values. `search` is the one that these steps are inside."""
        makers = dict.fromkeys(self._maker_of(value) for value in wanted)
        steps: list[Step] = []
        for maker in makers:
            if isinstance(maker, Simultaneous):
                steps.append(self._iterate(maker, search))
            elif isinstance(maker, Minimisation):
                steps.append(self._minimise(maker))
            elif isinstance(maker, Method):
                steps.append(self._call_method(maker, wanted))
            else:
                steps.append(self._call(maker))
        return tuple(steps)

    def _maker_of(self, value: Variable) -> Item:
        """The item whose step gives a value. The first of coupled recurrences stands for all."""
        item = value.item
        if isinstance(item, Definition) and item.stepped_with:
            return item.stepped_with[0]
        return self.graph.iteration_of.get(value, item)

    def _call(self, item: Item) -> Call | CallCoupled:
        function = self.functions[item]
        if isinstance(function.result, Stepping) and len(function.result.advances) > 1:
            return CallCoupled(function, function.result)
        return Call(function, _only_if(item))

    def _call_method(self, method: Method, wanted: Sequence[Variable]) -> CallMethod:
        results = tuple(value for value in method.defines if value in wanted)
        return CallMethod(method, tuple(self.graph.needs(method)), results)

    def _iterate(self, iteration: Simultaneous, search: Minimisation | None) -> Iterate:
        loop = self.graph.loop(iteration)
        with blamed_on(iteration.label, iteration.place):
            starts = {unknown: formula(start) for unknown, start in iteration.starts.items()}
        return Iterate(
            item=iteration,
            starts=starts,
            given=parameters(loop.given),
            repeated=tuple(loop.inside),
            body=self._round(iteration, loop.inside),
            tolerance=search.tolerance if search and search.tolerance else iteration.tolerance,
            rounds=search.rounds if search and search.rounds else iteration.rounds,
            patience=search.patience if search else None,
            only_if=_only_if(iteration),
        )

    def _round(self, iteration: Simultaneous, repeated: list[Variable]) -> tuple[Step, ...]:
        """Update each unknown in turn. Before each, compute its operands that are stale."""

        def within_round(value: Variable) -> list[Variable]:
            return self.graph.prerequisites(value) if value in repeated else []

        steps: list[Step] = []
        fresh: set[Variable] = set()
        for unknown in iteration.order:
            needed = post_order(self.graph.operands(unknown), within_round)
            stale = [value for value in needed if value in repeated and value not in fresh]
            steps += self.steps(stale)
            steps.append(Call(self.functions[unknown.item]))
            fresh.update(stale)
            # The new value makes stale whatever depends on it.
            fresh.difference_update(depending_on([unknown], repeated, within_round))
        return tuple(steps)

    def _minimise(self, search: Minimisation) -> Minimise:
        loop = self.graph.loop(search)
        with blamed_on(search.label, search.place):
            breaches = tuple(
                formula(breach(rule, self.graph)) for rule in self.graph.rules_on_candidates(search)
            )
            margins = tuple(formula(rule.gts - rule.lts) for rule in search.subject_to)
        return Minimise(
            item=search,
            space=self._call_method(search.space, wanted=()),
            given=parameters(loop.given),
            body=self.steps(loop.inside, search),
            breaches=breaches,
            margins=margins,
            can_be_held=bool(self.graph.spec.of(Sampling)),
        )


def _only_if(item: Item) -> Formula | None:
    with blamed_on(item.label, item.place):
        return None if item.only_if is None else formula(item.only_if, ())
