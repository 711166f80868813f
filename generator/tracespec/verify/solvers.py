"""Hold the results of iterations and searches to the problems that they are to solve."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.core import values_in
from ..model.forms.chart import Chart
from ..model.forms.iteration import Simultaneous
from ..model.forms.search import Minimisation
from ..notation.text import text
from ..runtime.numerics import bounds
from ..traversal import post_order
from . import arithmetic as do
from .arithmetic import Between, Near, ends
from .functions import call
from .observed import Observed, hold, number, shown
from .trials import Failure, Subject

_SETTLED = 100
"""By how many of an iteration's tolerances its solution may miss the equations."""
_UNBOUNDED = Between(Near(-np.inf), Near(np.inf))


def check_solvers(subject: Subject, seen: Observed) -> None:
    for solver in subject.graph.spec.of(Simultaneous):
        for unknown in solver.starts:
            if subject.graph.spec.of(Chart) and seen.scope.value(unknown) == _UNBOUNDED:
                continue  # some round left a chart, and the code claims nothing
            exact = seen.scope.evaluate(unknown.item.expressions()[0])
            if isinstance(exact, Between):
                raise Failure(solver, f"gives {unknown} a value, though it is {shown(exact)}.")
            due = _widened(exact, solver.tolerance, solver.floor)
            hold(solver, unknown, due, seen.scope.value(unknown), "the iteration")
    for search in subject.graph.spec.of(Minimisation):
        _check_search(subject, search, seen)


def _widened(value: Near, tolerance: float, floor: float = 1.0) -> Near:
    return Near(value.value, value.error + _SETTLED * tolerance * max(floor, value.size))


def _check_search(subject: Subject, search: Minimisation, seen: Observed) -> None:
    """The result keeps the rules, and the search judges it as the spec does."""
    graph = subject.graph
    tolerances = [search.tolerance or 0, *(each.tolerance for each in graph.iteration_of.values())]

    def due(expression: Any) -> Near:
        values = (seen.scope.evaluate(expression, at) for at in seen.scope.instances(expression))
        lows = (ends(value)[0] for value in values)
        behind = post_order(values_in(expression), lambda variable: graph.needs(variable.item))
        iterated = any(variable in graph.iteration_of for variable in behind)
        return _widened(do.extreme(min, Near(np.inf), *lows), max(tolerances) * iterated)

    margins = [due(rule.gts - rule.lts) for rule in search.subject_to]
    is_held = call(search.space.callable, seen.values).constrained
    for rule, margin in zip(search.subject_to, margins, strict=True):
        if is_held and margin.value < -margin.error:
            raise Failure(search, f"needs {text(rule)}, but the search's result breaks that.")
    with np.errstate(all="ignore"):
        objective, found = call(subject.package._steps._trial, seen.values)
    objective = bounds.ends(objective)[0]
    if np.isnan(objective).any() and not is_held:  # a search allows fewer rounds
        return
    hold(search, search.objective, due(search.objective.symbol), number(objective), "the search")
    for rule, margin, got in zip(search.subject_to, margins, found, strict=True):
        if not margin.admits(least := float(np.min(bounds.ends(got)[0], initial=np.inf))):
            said = f"keeps {text(rule)} by {shown(margin)}, but by {least} in the search."
            raise Failure(search, said)
