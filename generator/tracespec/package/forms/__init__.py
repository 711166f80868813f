"""Each form's code. Importing a form registers it with `printer`."""

from . import (
    absent,
    chart,
    choice,
    curve,
    definition,
    indexed,
    iteration,
    method,
    recurrence,
    sampling,
    search,
    word,
)

__all__ = [
    "absent", "chart", "choice", "curve", "definition", "indexed",
    "iteration", "method", "recurrence", "sampling", "search", "word",
]  # fmt: skip
