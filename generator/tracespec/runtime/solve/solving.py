"""`solve`: answer one case or an array of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import ValidityError, reason_of
from ..inputs.charts import ChartFolder
from ..schema import Program
from ..support.messages import quoting
from .run import Run


def solve(
    program: Program,
    given: Mapping[str, object],
    *,
    charts: ChartFolder = None,
    notes: Iterable[str] = (),
) -> Any:
    """Answer one case or an array of them. `notes` go before the model's own.

    It returns the program's own subclass of `Result`, whose attributes only that package knows.
    """
    run = Run(program, given, charts, notes)
    try:
        values = run.single_values()
    except ValidityError as error:
        error.args = (quoting(reason_of(error), given.get),)
        raise
    return program.result._from(run.cases.shape, values, run)
