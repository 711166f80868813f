"""The code of recurrences: a call of the runtime's `recurrence` if linear, and otherwise a loop."""

from __future__ import annotations

from ...model.axes import free_indices
from ...model.core import Span
from ...plan.arrays import Axes
from ...plan.plan import Advance, CallCoupled, Function, Plan, Recurrence, Stepping
from ..printer import CodePrinter, counter, formula_code, result_code, statement
from ..source import Routine, docstring, names, shifted, typed


@result_code.register
def _recurrence(recurrence: Recurrence) -> str:
    printer = CodePrinter(Axes((recurrence.span,)))
    factor = printer.doprint(recurrence.factor)
    if free_indices(recurrence.factor):
        term = printer.doprint(recurrence.term)
    else:  # the runtime learns the number of elements from one of the two
        term = printer.spread(recurrence.term, [recurrence.span.along])
    direction = ", backward=True" if recurrence.backward else ""
    return f"recurrence({factor}, {term}, start={formula_code(recurrence.start)}{direction})"


def stepping_body(function: Function, stepping: Stepping) -> list[str]:
    """The lines of a function that is computed an element at a time."""
    if len(stepping.advances) == 1:
        return _loop(stepping)
    variable = function.item.variable
    targets = [other.name if other is variable else "_" for other in stepping.variables]
    call = f"{_shared_name(stepping)}({names(function.parameters)})"
    return [f"{', '.join(targets)} = {call}", f"return {variable}"]


def shared_routines(plan: Plan) -> list[Routine]:
    """For each set of coupled recurrences, the one function that holds their loop."""
    return [
        Routine(
            name=_shared_name(step.stepping),
            parameters=typed(step.function.parameters),
            returns="tuple[Real, ...]",
            doc=docstring(f"The coupled recurrences {_labels(step.stepping)}, step by step."),
            body=_loop(step.stepping),
            ignores_float_errors=True,
        )
        for step in plan.steps
        if isinstance(step, CallCoupled)
    ]


@statement.register
def _call_coupled(step: CallCoupled) -> str:
    call = f"calculations.{_shared_name(step.stepping)}({names(step.function.parameters)})"
    return f"{names(step.stepping.variables)} = {call}"


def _shared_name(stepping: Stepping) -> str:
    return "_step_" + "_".join(variable.name for variable in stepping.variables)


def _labels(stepping: Stepping) -> str:
    return ", ".join(variable.item.label for variable in stepping.variables)


def _loop(stepping: Stepping) -> list[str]:
    index = stepping.span.along
    printer = CodePrinter(Axes(stepped=index), growing=stepping.variables)
    lines = [_first_element(advance, stepping.backward) for advance in stepping.advances]

    order = "[::-1]" if stepping.backward else ""
    lines.append(f"for {counter(index)} in {_range(stepping.span)}{order}:")
    for advance in stepping.advances:
        assignment = f"{advance.variable}[{counter(index)}] = {printer.doprint(advance.expression)}"
        if advance.span == stepping.span:
            lines.append(f"    {assignment}")
        else:
            lines += [
                f"    if {counter(index)} in {_range(advance.span)}:",
                f"        {assignment}",
            ]

    arrays = ", ".join(f"{variable}.as_array()" for variable in stepping.variables)
    return [*lines, f"return {arrays}"]


def _first_element(advance: Advance, backward: bool) -> str:
    """The line that sets up a variable's elements, with its start if it has one."""
    arguments = [_range(advance.variable.spans[0])]
    if advance.start is not None:
        arguments.append(f"{'last' if backward else 'first'}={formula_code(advance.start)}")
    return f"{advance.variable} = v1.Elements({', '.join(arguments)})"


def _range(span: Span) -> str:
    """Python's own `range` is not used, because a model may have a symbol of that name."""
    return f"v1.indices({span.first}, {shifted(span.count_symbol.name, span.past_count)})"
