"""Each form's code. Importing a form registers it with `printer`."""

from . import chart, choice, curve, definition, indexed, iteration, method, search

__all__ = ["chart", "choice", "curve", "definition", "indexed", "iteration", "method", "search"]
