"""How the documents show each form. Importing a form registers its presenter and its LaTeX."""

from . import chart, choice, curve, definition, indexed, iteration, method, search

__all__ = ["chart", "choice", "curve", "definition", "indexed", "iteration", "method", "search"]

NOTATION = (*chart.NOTATION, *curve.NOTATION)
"""The forms' lines in the table of notation, in order."""

APPENDICES = (chart.APPENDIX,)
"""The sections that the forms have in the appendix of the SRS."""
