"""Check that a search's result keeps its rules, and that the search judged it as the spec does.

Whether some other candidate is better is not checked.
"""

from __future__ import annotations

import numpy as np
from mpmath import mp
from sympy import Expr

from ...model.core import values_in
from ...model.forms.search import Minimisation
from ...notation.text import text
from ...plan.graph import Graph
from ...runtime.numerics import bounds
from ...traversal import post_order
from ..arithmetic import Near, ends, minimum
from ..calling import call
from ..comparing import assert_close, format_value, number_from_code
from ..failures import Failure
from ..observing import Observation
from ..scope import Scope
from ..testbed import Testbed
from .iteration import widened
from .method import call_method


def check_search(testbed: Testbed, search: Minimisation, observed: Observation) -> None:
    """Try the chosen candidate again, and compare its objective and margins with the spec's."""
    graph, scope = testbed.graph, observed.scope
    margins = [
        _least_value(rule.gts - rule.lts, search, graph, scope) for rule in search.subject_to
    ]
    # A space may switch the rules off. The search then returns its best candidate regardless.
    space = call_method(search.space, observed.computed)
    is_constrained = space.constrained
    if is_constrained:
        for rule, margin in zip(search.subject_to, margins, strict=True):
            if margin.value < -margin.error:
                raise Failure(search, f"needs {text(rule)}, but the search's result breaks that.")

    options = {"_exact": True} if space.stages[-1].exact else {}
    with np.errstate(all="ignore"):
        trial = testbed.package._steps._trial
        trial_objective, trial_margins = call(trial, observed.computed, **options)
    lowest_objective, _ = bounds.ends(trial_objective)
    if np.isnan(lowest_objective).any() and not is_constrained:
        return  # a trial allows its iterations fewer rounds than the result had
    expected = _least_value(search.objective.symbol, search, graph, scope)
    actual = number_from_code(lowest_objective)
    assert_close(search, search.objective, expected, actual, "the search")

    for rule, margin, trial_margin in zip(search.subject_to, margins, trial_margins, strict=True):
        lows, _ = bounds.ends(trial_margin)
        least = float(np.min(lows, initial=np.inf))
        if not margin.admits(least):
            message = f"keeps {text(rule)} by {format_value(margin)}, but by {least} in the search."
            raise Failure(search, message)


def _least_value(expression: Expr, search: Minimisation, graph: Graph, scope: Scope) -> Near:
    """The least that an expression can be, over its indices and its bounds."""
    lows = [ends(value).low for value in scope.instances(expression)]
    least = minimum(Near(mp.inf), *lows)
    return widened(least, _iteration_tolerance(expression, search, graph), floor=1.0)


def _iteration_tolerance(expression: Expr, search: Minimisation, graph: Graph) -> float:
    """The loosest tolerance of any iteration, or 0 if the expression rests on none."""
    behind = post_order(values_in(expression), graph.operands)
    if not any(variable in graph.iteration_of for variable in behind):
        return 0.0
    tolerances = [iteration.tolerance for iteration in graph.iteration_of.values()]
    if search.tolerance is not None:
        tolerances.append(search.tolerance)
    return max(tolerances)
