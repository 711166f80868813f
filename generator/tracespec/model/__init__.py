"""The spec language: what a model's author imports. The modules inside it are private.

Equations are sympy expressions in the symbols that a `Model`'s declarations return.
"""

from .declarations.properties import after
from .forms.absent import has_value
from .forms.choice import chosen, rows_of, table
from .forms.curve import at, greatest, least, peak, peak_position, window
from .forms.definition import between, step, unit
from .forms.indexed import count, index_of, max_over, min_over, product_over, sum_over
from .forms.interpolation_declarations import interpolate
from .forms.temperature import absolute
from .forms.word import word
from .language import Model

__all__ = [
    "Model",
    "absolute",
    "after",
    "at",
    "between",
    "chosen",
    "count",
    "greatest",
    "has_value",
    "index_of",
    "interpolate",
    "least",
    "max_over",
    "min_over",
    "peak",
    "peak_position",
    "product_over",
    "rows_of",
    "step",
    "sum_over",
    "table",
    "unit",
    "window",
    "word",
]
