"""Design questions: the least value that passes, and how uncertainties spread."""

from .finding import find
from .sampling import uncertainty

__all__ = ["find", "uncertainty"]
