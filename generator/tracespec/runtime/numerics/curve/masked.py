"""A function of position that is unknown in some cases, as it is made from a bounded value."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..bounds import Bounded, is_inexact, known, unknown_where
from ..values import any_in_case

if TYPE_CHECKING:
    from .curve import Curve


class MaskedCurve:
    """A `Curve`, and the cases in which it is unknown. It has the methods of a curve.

    In those cases `curve` holds nothing of use, and whatever is read from it is unbounded.
    """

    __slots__ = ("curve", "unknown")
    __array_ufunc__ = None  # so that numpy leaves `array * curve` to the curve

    def __init__(self, curve: Curve, unknown: Any = False) -> None:
        self.curve = curve
        self.unknown = unknown

    def _derived(self, curve: Curve, *operands: Any) -> MaskedCurve:
        """A curve made from this one and the operands. It is unknown wherever any of them is."""
        unknown = self.unknown
        for operand in operands:
            if isinstance(operand, MaskedCurve):
                unknown = unknown | operand.unknown
            elif isinstance(operand, Bounded):
                unknown = unknown | any_in_case(is_inexact(operand))
        if np.shape(unknown) == (1,):  # a single case gives plain numbers
            unknown = unknown[0]
        return MaskedCurve(curve, unknown)

    def impulses(self, positions: Any, sizes: Any, order: int = 0) -> MaskedCurve:
        curve = self.curve.impulses(known(positions), known(sizes), order)
        return self._derived(curve, positions, sizes)

    def patches(self, *arguments: Any) -> MaskedCurve:
        return self._derived(self.curve.patches(*map(known, arguments)), *arguments)

    def __add__(self, other: Any) -> MaskedCurve:
        return self._derived(self.curve + _unmasked(other), other)

    def __mul__(self, other: Any) -> MaskedCurve:
        return self._derived(self.curve * _unmasked(other), other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> MaskedCurve:
        return self * -1.0

    def __sub__(self, other: Any) -> MaskedCurve:
        return self + -other

    def __rsub__(self, other: Any) -> MaskedCurve:
        return -self + other

    def __truediv__(self, divisor: Any) -> MaskedCurve:
        return self._derived(self.curve / known(divisor), divisor)

    def __pow__(self, power: float) -> MaskedCurve:
        return self._derived(self.curve**power)

    def derivative(self, order: int = 1) -> MaskedCurve:
        return self._derived(self.curve.derivative(order))

    def antiderivative(self, times: int = 1) -> MaskedCurve:
        return self._derived(self.curve.antiderivative(times))

    def integral(self, start: Any, end: Any) -> Any:
        return unknown_where(self.unknown, self.curve.integral(start, end))

    def at(self, point: Any, side: Literal["left", "right"] | None = None) -> Any:
        return unknown_where(self.unknown, self.curve.at(point, side))

    def sample(self, count: int) -> Any:
        return unknown_where(self.unknown, self.curve.sample(count))

    def peak(self) -> Any:
        return unknown_where(self.unknown, self.curve.peak())

    def peak_position(self) -> Any:
        return unknown_where(self.unknown, self.curve.peak_position())

    def greatest(self) -> Any:
        return unknown_where(self.unknown, self.curve.greatest())

    def least(self) -> Any:
        return unknown_where(self.unknown, self.curve.least())


def _unmasked(operand: Any) -> Any:
    """A plain curve or number, which is right in the cases where the operand is known."""
    return operand.curve if isinstance(operand, MaskedCurve) else known(operand)
