"""Draw one case, with matplotlib and without pyplot, so that no state or window is touched."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from . import charts, panels, spread

_STYLE = {
    "font.size": 9,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 7),
    "axes.axisbelow": True,
    "grid.color": "#e3e3e3",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.hashsalt": "tracespec",
    "pdf.fonttype": 42,
}
_UNDATED: dict[str, Any] = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}


def render(result: Any, format: str, units: str = "si") -> bytes:
    """The plot of a single case, as `png`, `svg` or `pdf`."""

    def draw(figure: Figure) -> None:
        for part in _parts(result._program):
            part(figure, result, units)

    return _saved(draw, format)


def render_spread(uncertainty: Any, format: str, units: str = "si") -> bytes:
    """How an output spreads, and which inputs make it."""
    return _saved(lambda figure: spread.draw(figure, uncertainty, units), format)


def _parts(program: Any) -> Iterator[Callable[[Figure, Any, str], None]]:
    if program.sketch or program.panels:
        yield panels.draw
    if program.charts:
        yield charts.draw


def _saved(draw: Callable[[Figure], None], format: str) -> bytes:
    stream = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]):  # whatever the user's own settings are
        figure = Figure(figsize=(1, 1))
        draw(figure)
        metadata = _UNDATED.get(format)
        figure.savefig(stream, format=format, dpi=150, bbox_inches="tight", metadata=metadata)
    return stream.getvalue()
