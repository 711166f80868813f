"""The code of a definition's step: a call of its function."""

from __future__ import annotations

from ...plan.plan import Call
from ..printer import statement
from ..source import names


@statement.register
def _call(step: Call) -> str:
    function = step.function
    return f"{step.item.variable} = calculations.{function.name}({names(function.parameters)})"
