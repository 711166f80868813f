"""Version 1 of what generated packages and their methods import. It only ever grows."""

from .bounds import Bounded
from .errors import Fault, InputError, ValidityError
from .piecewise.curve import Curve
from .schema import Constraint, Findable, Input, Panel, Program, Quantity, Remark, Verdict

__all__ = [
    "Bounded",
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
    "ValidityError",
    "Verdict",
]
