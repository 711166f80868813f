"""Make an empty figure for a format.

matplotlib takes a new SVG renderer for each measurement and for saving, and each renderer typesets
the mathematics in every label anew. That would be a third of the time of a report's plot. Here all
of them share one typesetter, which remembers the last labels that it has set.
"""

from __future__ import annotations

import io

from matplotlib.backend_bases import RendererBase, get_registered_canvas_class
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path

from .layout import POINTS_PER_INCH

DOTS_PER_INCH = 150


def new_figure(file_format: str) -> Figure:
    """Return a figure of one inch square, whose text is measured as this format will set it."""
    if file_format == "svg":
        svg_figure = _SvgFigure(figsize=(1, 1), dpi=POINTS_PER_INCH)
        _SvgCanvas(svg_figure)
        return svg_figure
    figure = Figure(figsize=(1, 1), dpi=DOTS_PER_INCH if file_format == "png" else POINTS_PER_INCH)
    get_registered_canvas_class(file_format)(figure)
    return figure


class _SvgCanvas(FigureCanvasSVG):
    """Gives the renderer that measures text."""

    def get_renderer(self) -> RendererSVG:
        renderer = RendererSVG(POINTS_PER_INCH, POINTS_PER_INCH, io.StringIO())
        _share_typesetter(renderer)
        return renderer


class _SvgFigure(Figure):
    """Catches the renderer that saves it."""

    def draw(self, renderer: RendererBase) -> None:
        _share_typesetter(renderer)
        super().draw(renderer)


def _share_typesetter(renderer: RendererBase) -> None:
    # matplotlib has no public way. If it renames these attributes, plots are only slower.
    svg_renderer = getattr(renderer, "_vector_renderer", renderer)
    vars(svg_renderer)["_text2path"] = text_to_path
