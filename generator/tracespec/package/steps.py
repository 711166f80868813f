"""What `_steps.py` shows: `evaluate`, and the functions that its loops repeat."""

from __future__ import annotations

from ..plan.plan import Minimise, Plan
from .printer import formula_code, routine, statement
from .source import Routine, docstring, typed


def routines(plan: Plan) -> list[Routine]:
    # A loop inside another is also a step of the case itself, so none is missed here.
    rank = {item: position for position, item in enumerate(plan.spec.items.values())}
    loops = [routine(step) for step in sorted(plan.steps, key=lambda step: rank[step.item])]
    return [_evaluate(plan), *(loop for loop in loops if loop is not None)]


def _evaluate(plan: Plan) -> Routine:
    entries = [f"{value.name!r}: {value}" for value in plan.values]
    if plan.verdict is not None:
        entries.append(f"'verdict': {formula_code(plan.verdict)}")
    held = [step for step in plan.steps if isinstance(step, Minimise) and step.can_be_held]
    return Routine(
        name="evaluate",
        parameters=[
            *typed(plan.arguments),
            *(f"{step.item.variable}: Any = None" for step in held),
        ],
        returns="dict[str, Any]",
        doc=docstring("Every value of a case, or of a block of cases, by name and in SI."),
        body=[*map(statement, plan.steps), f"return {{{', '.join(entries)}}}"],
    )
