"""Version 1 of what generated packages and their methods import. It only ever grows."""

from collections.abc import Sequence

from .bounds import Bounded
from .charts import Chart
from .errors import Fault, InputError, ValidityError
from .iteration import iterate, recurrence
from .piecewise.curve import Curve
from .schema import Constraint, Findable, Input, Panel, Program, Quantity, Remark, Verdict
from .search import Space, Stage, minimise

__all__ = [
    "Bounded",
    "Chart",
    "Constraint",
    "Curve",
    "Fault",
    "Findable",
    "Input",
    "InputError",
    "Panel",
    "Program",
    "Quantity",
    "Remark",
    "Space",
    "Stage",
    "ValidityError",
    "Verdict",
    "iterate",
    "minimise",
    "recurrence",
    "run_command",
]


def run_command(program: Program, argv: Sequence[str] | None = None) -> int:
    """Run a program's command, and give its exit status."""
    from .cli import main

    return main(program, argv)
