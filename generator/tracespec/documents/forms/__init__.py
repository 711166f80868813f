"""How the documents show each form. Importing a form registers its presenter and its LaTeX."""

from . import (
    absent,
    chart,
    choice,
    curve,
    definition,
    indexed,
    iteration,
    method,
    sampling,
    search,
    word,
)

__all__ = [
    "absent", "chart", "choice", "curve", "definition",
    "indexed", "iteration", "method", "sampling", "search", "word",
]  # fmt: skip

NOTATION = (*chart.NOTATION, *curve.NOTATION, *absent.NOTATION)
"""The forms' lines in the table of notation, in order."""

APPENDICES = (chart.APPENDIX,)
"""The sections that the forms have in the appendix of the SRS."""
