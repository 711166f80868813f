"""What all plots share: where axes go, and how they are labelled.

A figure is one inch square and is saved cropped to its contents, so positions are in inches.
"""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...schema import Quantity
from ...solve.annex import typeset
from ...solve.display import figure as digits

WIDTH = 6.6
INK, MARK, GREY = "#1f4e79", "#b3261e", "#666666"
BACKING: dict[str, Any] = {"fc": "white", "ec": "none", "alpha": 0.85, "pad": 1}


def below(figure: Figure, height: float, gap: float, **options: Any) -> Axes:
    """New axes of the full width, under all that is there."""
    top = min((axes.get_position(original=True).y0 for axes in figure.axes), default=0)
    return figure.add_axes((0, top - gap - height, WIDTH, height), **options)


def titled(quantity: Quantity, unit: str) -> str:
    """An axis's label. A `$` would start mathematics."""
    words = f"{quantity.description}, {quantity.name}" + f" ({typeset(unit)})" * bool(unit)
    return (words[0].upper() + words[1:]).replace("$", r"\$")


def amount(value: float, unit: str = "") -> str:
    return typeset(f"{digits(value, 4)} {unit}".rstrip())
