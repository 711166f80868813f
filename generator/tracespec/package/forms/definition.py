"""The code of a definition's step: a call of its function."""

from __future__ import annotations

from ...plan.plan import Call
from ..printer import statement
from ..source import names
from .absent import only_if_code


@statement.register
def _call(step: Call) -> str:
    function = step.function
    value = f"calculations.{function.name}({names(function.parameters)})"
    return f"{step.item.variable} = {only_if_code(step.only_if, value)}"
