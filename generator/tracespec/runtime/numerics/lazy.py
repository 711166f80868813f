"""What other numerics know of a `NumericalCurve`, without having to load its code."""

from __future__ import annotations

from .arrays import Mask


class Lazy:
    """A function of a coordinate on which arithmetic builds a new function, and computes nothing.

    Where one meets a bounded value, an exact curve or a table, it is the lazy one that acts.
    """

    __slots__ = ()

    @property
    def inexact(self) -> Mask:
        """The cases in which it is only bounded, or unknown."""
        raise NotImplementedError

    @property
    def is_faulty(self) -> Mask:
        """The cases in which it is undefined somewhere on its span, or has a pole."""
        raise NotImplementedError
