"""The code of absent values: calls of the runtime's `has_value` and `only_if`."""

from __future__ import annotations

from ...model.forms.absent import HasValue
from ...plan.plan import Formula
from ..printer import CodePrinter, formula_code, node_code


@node_code.register
def _has_value(condition: HasValue, printer: CodePrinter) -> str:
    return f"v1.has_value({printer.doprint(condition.value)})"


def only_if_code(condition: Formula | None, value: str) -> str:
    """The code of a value that is absent where a condition, if there is one, does not hold."""
    return value if condition is None else f"v1.only_if({formula_code(condition)}, {value})"
