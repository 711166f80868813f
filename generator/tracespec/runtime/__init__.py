"""What generated packages run on. They import `v1` alone; every other module here is private.

A pickle names each class by the module that held it. Importing this package makes the names of
earlier releases resolve, so that what users stored keeps opening.
"""

import importlib
import sys
from types import ModuleType

_RELEASED_CLASSES = {
    "bounds.Bounded": "numerics.bounds.Bounded",
    "charts.Chart": "numerics.chart.reading.Chart",
    "charts.Outline": "numerics.chart.outline.Outline",
    "design.spread.Uncertainty": "solve.design.spread.Uncertainty",
    "piecewise.curve.Curve": "numerics.curve.curve.Curve",
    "piecewise.curve._Impulses": "numerics.curve.impulses.Impulses",
    "piecewise.extremes.Extremes": "numerics.curve.extremes.Extremes",
    "piecewise.pieces.Pieces": "numerics.curve.pieces.Pieces",
    "result.Result": "solve.result.Result",
    "search.Space": "numerics.search.space.Space",
    "search.Stage": "numerics.search.space.Stage",
    "values.Choice": "numerics.values.Choice",
    "values.Records": "numerics.values.Records",
}
"""Each class as a released pickle names it, and where it is. Both are paths inside this package.

The classes inside a `Chart` are not here. It has none until it is read, and from then on it holds
lambdas, which `pickle` refuses.
"""


class _ReleasedModule(ModuleType):
    """Stands for a module that a released pickle names. It imports a class when asked for it."""

    def __getattr__(self, name: str) -> type:
        released_path = f"{self.__name__}.{name}".removeprefix(f"{__name__}.")
        if released_path not in _RELEASED_CLASSES:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        module, _, class_name = _RELEASED_CLASSES[released_path].rpartition(".")
        return getattr(importlib.import_module(f"{__name__}.{module}"), class_name)


def _register_released_modules() -> None:
    """Put a `_ReleasedModule` in `sys.modules` for each module in the table."""
    for released_path in _RELEASED_CLASSES:
        module = __name__
        for part in released_path.split(".")[:-1]:  # Python looks for each parent too
            module += f".{part}"
            sys.modules[module] = _ReleasedModule(module)


_register_released_modules()
