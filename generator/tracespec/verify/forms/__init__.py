"""Each form's independent check. Importing a form registers it with `scope`."""

from . import chart, choice, curve, definition, indexed, iteration, method, search

__all__ = ["chart", "choice", "curve", "definition", "indexed", "iteration", "method", "search"]
