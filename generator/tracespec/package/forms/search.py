"""The code of a minimisation: a call of the runtime's `minimise`, and the function for a trial."""

from __future__ import annotations

from ...plan.plan import Minimise
from ..printer import formula_code, routine, statement
from ..source import Routine, docstring, typed
from .method import call_code


@statement.register
def _minimise(step: Minimise) -> str:
    trial = ", ".join(["_trial", *(f"{value}={value}" for value in step.given)])
    arguments = [f"partial({trial})", call_code(step.space)]
    if step.item.seed:
        arguments.append(step.item.seed.name)
    if step.item.soft_count:
        arguments.append(f"soft={step.item.soft_count}")
    search = f"{step.item.variable} = v1.minimise({', '.join(arguments)})"
    return f"if {step.item.variable} is None: {search}" if step.can_be_held else search


@routine.register
def _trial(step: Minimise) -> Routine:
    objective = step.item.objective
    body = [statement(inner) for inner in step.body]
    for breach in step.breaches:
        body.append(f"{objective} = v1.unless({formula_code(breach)}, {objective})")
    body.append(f"return {objective}, [{', '.join(map(formula_code, step.margins))}]")
    summary = "The objective of a batch of candidates, and by how much they keep each rule"
    return Routine(
        name="_trial",
        parameters=[*typed([step.item.variable, *step.given]), "_exact: bool = False"],
        returns="tuple[Real, list[Real]]",
        doc=docstring(
            f"{summary} ({step.item}).",
            "With `_exact`, iterations are as thorough as they are outside the search.",
        ),
        body=body,
    )
