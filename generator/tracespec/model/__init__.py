"""The spec language: what a model's author imports.

Equations are sympy expressions in the symbols that a `Model`'s declarations return.
"""

from ._behaviour import Behaviour as _Behaviour
from ._equations import Equations as _Equations
from ._forms import (
    after,
    at,
    between,
    chosen,
    count,
    greatest,
    index_of,
    least,
    max_over,
    min_over,
    peak,
    peak_position,
    product_over,
    step,
    sum_over,
    table,
    unit,
    window,
)
from ._prose import Prose as _Prose

__all__ = [
    "Model",
    "after",
    "at",
    "between",
    "chosen",
    "count",
    "greatest",
    "index_of",
    "least",
    "max_over",
    "min_over",
    "peak",
    "peak_position",
    "product_over",
    "step",
    "sum_over",
    "table",
    "unit",
    "window",
]


class Model(_Prose, _Equations, _Behaviour):
    """One scientific model. `name` is its package's, and `purpose` says in a sentence what it does.

    In all of its prose, `{name}` is a checked reference to a symbol, a label or a cited work.
    """
