"""Draw one case, with matplotlib and without pyplot, so that no state or window is touched."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from ...solve.result import Result
from . import charts, panels, spread
from .figures import DOTS_PER_INCH, new_figure

if TYPE_CHECKING:
    from ...solve.design.spread import Uncertainty

_MARGIN = 0.1
"""Around the contents of a plot, in inches."""
_PLAIN_POWERS = (-4, 7)
"""An axis whose numbers lie between these powers of ten shows them in full."""
_STYLE = {
    "font.size": 9,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": _PLAIN_POWERS,
    "axes.axisbelow": True,
    "grid.color": "#e3e3e3",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.hashsalt": "tracespec",  # without a salt, the ids in an SVG are random
    "pdf.fonttype": 42,  # TrueType, so that the text can be searched and copied
}
_METADATA_WITHOUT_DATES: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
}
"""By file format. It makes the same case give the same bytes every time."""


def render(result: Result, file_format: str, units: str = "si") -> bytes:
    """Return the plot of a single case, as `png`, `svg` or `pdf`."""
    program = result._program

    def draw(figure: Figure) -> None:
        if not has_something_to_draw(result):
            figure.text(0, 0, "There is nothing to draw: the curves do not apply to this case.")
        if program.sketch or program.panels:
            panels.draw(figure, result, units)
        if program.charts:
            charts.draw(figure, result, units)

    return _file_bytes(draw, file_format)


def has_something_to_draw(result: Result) -> bool:
    """Return whether a single case has a sketch, a chart, or a curve that is not absent."""
    program = result._program
    return bool(program.sketch or program.charts or panels.present(result))


def render_spread(uncertainty: Uncertainty, file_format: str, units: str = "si") -> bytes:
    """Return a plot of how an output spreads, and of which inputs make it do so."""
    return _file_bytes(lambda figure: spread.draw(figure, uncertainty, units), file_format)


def _file_bytes(draw: Callable[[Figure], None], file_format: str) -> bytes:
    """Let `draw` fill a new figure, and return that figure as a file, cropped to its contents."""
    stream = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]):  # "default" undoes the user's settings
        figure = new_figure(file_format)
        draw(figure)
        _typeset_powers_of_ten(figure)
        metadata = _METADATA_WITHOUT_DATES.get(file_format)
        with warnings.catch_warnings():
            # A name that a user gave may have a letter that the font lacks. It is drawn as a box.
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            # `bbox_inches="tight"` would find the same box, but draw the figure twice.
            contents = figure.get_tightbbox().padded(_MARGIN)
            figure.savefig(
                stream,
                format=file_format,
                dpi=DOTS_PER_INCH,
                bbox_inches=contents,
                metadata=metadata,
            )
    return stream.getvalue()


def _typeset_powers_of_ten(figure: Figure) -> None:
    """Have an axis show ×10⁷, and not 1e7.

    Its numbers are then set as mathematics too, which is slow, so the other axes are left alone.
    """
    least, greatest = _PLAIN_POWERS
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            formatter = axis.get_major_formatter()
            size = max(map(abs, axis.get_view_interval()))
            # The last number on an axis may be a power of ten under its end.
            is_plain = 10.0 ** (least + 2) < size < 10.0**greatest
            if isinstance(formatter, ScalarFormatter) and not is_plain:
                formatter.set_useMathText(True)
