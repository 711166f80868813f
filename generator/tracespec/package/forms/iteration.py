"""The code of an iteration: a call of the runtime's `iterate`, and the function for one round."""

from __future__ import annotations

from ...model.forms.iteration import Simultaneous
from ...plan.plan import Callback, Iterate, Plan
from ...plan.rules import AnyUndefined
from ..printer import CodePrinter, callback_routine, formula_code, node_code, routine, statement
from ..source import Code, Routine, docstring, names, typed


@statement.register
def _iterate(step: Iterate) -> str:
    starts = (f"{unknown.name!r}: {formula_code(start)}" for unknown, start in step.starts.items())
    given = (f"{value.name!r}: {value}" for value in step.given)
    arguments = [
        _round_name(step),
        f"{{{', '.join(starts)}}}",
        f"{{{', '.join(given)}}}",
        f"tolerance={_setting(step.tolerance, step.item.tolerance)}",
        f"rounds={_setting(step.rounds, step.item.rounds)}",
    ]
    if step.item.floor:
        arguments.append(f"floor={step.item.floor!r}")
    if step.item.extrapolate:
        arguments.append("extrapolate=True")
    if step.patience:
        arguments.append(f"patience={_setting(step.patience, None)}")
    if step.only_if is not None:
        arguments.append(f"only_if={formula_code(step.only_if)}")
    return f"{_unknowns(step)} = v1.iterate({', '.join(arguments)})"


def _setting(here: float, usual: float | None) -> str:
    """A setting that a search changes has its usual value again in an exact trial."""
    return repr(here) if here == usual else f"{usual!r} if _exact else {here!r}"


@routine.register
def _round(step: Iterate) -> Routine:
    return Routine(
        name=_round_name(step),
        parameters=typed([*step.starts, *step.given]),
        returns="tuple[Real, ...]",
        doc=docstring(f"One round of the iteration ({step.item})."),
        body=[*map(statement, step.body), f"return {_unknowns(step)}"],
    )


def tried_routines(plan: Plan) -> list[Routine]:
    """The function of each iteration's `only_if`, by which a report knows whether it was tried."""
    return [
        callback_routine(callback, "Flag", f"Whether a case tries the iteration ({label}).")
        for label, callback in _tried_callbacks(plan).items()
    ]


def tried(plan: Plan) -> dict[str, Code]:
    """Those functions, by the label of the iteration."""
    return {label: Code(callback.name) for label, callback in _tried_callbacks(plan).items()}


def _tried_callbacks(plan: Plan) -> dict[str, Callback]:
    iterations = [item for item in plan.spec.of(Simultaneous) if item.only_if is not None]
    return {item.label: plan.callbacks[item]["tried"] for item in iterations}


def _round_name(step: Iterate) -> str:
    return "_update_" + "_".join(unknown.name for unknown in step.starts)


def _unknowns(step: Iterate) -> str:
    """As a tuple."""
    return f"({names(step.starts)},)" if len(step.starts) == 1 else f"({names(step.starts)})"


@node_code.register
def _failed(condition: AnyUndefined, printer: CodePrinter) -> str:
    return f"np.isnan({' + '.join(map(printer.doprint, condition.args))})"
