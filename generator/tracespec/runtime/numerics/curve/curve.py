"""A piecewise polynomial with impulses: its arithmetic and its exact calculus."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any, Literal, NamedTuple

import numpy as np

from ..bounds import Bounded, is_inexact, known, unknown_where
from ..values import any_in_case
from . import polynomials as poly
from .extremes import Extremes, extremes
from .pieces import Pieces, pick

_NUDGE = 4 * np.finfo(float).eps
"""A sample this close to a jump is on it: 0.3 / 3 is 0.1, though not in binary."""


class _Impulses(NamedTuple):
    """The derivative of that order of Dirac's delta, at each position and times its size."""

    order: int
    positions: np.ndarray
    sizes: np.ndarray


class Curve:
    """A function of position on a span, for one case or a flat array of them.

    Start from `Curve.coordinate`; curves and numbers then add and multiply. Impulses count in
    integrals. Values, samples and extremes are those of the curve between them.
    A bounded operand gives a `MaskedCurve` in its place.
    """

    __slots__ = ("_extremes", "_impulses", "_noise", "_p", "_pieces")
    __array_ufunc__ = None  # so that numpy leaves `array * curve` to the curve

    def __init__(self, pieces: Pieces, p: poly.Polynomial, impulses: Any = ()) -> None:
        while len(p) > 1 and isinstance(p[-1], float) and p[-1] == 0:
            p = p[:-1]
        self._pieces, self._p = pieces, p
        self._impulses: tuple[_Impulses, ...] = tuple(impulses)
        self._extremes: Extremes | None = None
        self._noise: Any = None

    @classmethod
    def coordinate(cls, start: Any, end: Any) -> Any:
        """The position itself, on the span from `start` to `end`."""
        if isinstance(end, Bounded):
            return MaskedCurve(cls.coordinate(start, known(end)), is_inexact(end))
        start, end = _quick(start + 0.0), _quick(end + 0.0)
        return cls(Pieces(start, end), [start, 1.0])

    def impulses(self, positions: Any, sizes: Any, order: int = 0) -> Any:
        """The sum of size * delta(x - position), or of that derivative of delta, on this span."""
        if isinstance(positions, Bounded) or isinstance(sizes, Bounded):
            return MaskedCurve(self).impulses(positions, sizes, order)
        start, end = self._pieces.start, self._pieces.end
        if _empty(positions) or _empty(sizes):
            return Curve(Pieces(start, end), [0.0])
        sizes = np.atleast_2d(sizes * ((positions >= start) & (positions <= end)))
        positions = np.clip(positions + np.zeros((len(sizes), 1)), start, end)
        return Curve(Pieces(start, end), [0.0], [_Impulses(order, positions, sizes)])

    def patches(self, starts: Any, ends: Any, *coefficients: Any) -> Any:
        """The sum of polynomials in x - start, each of which is zero outside [start, end]."""
        if Bounded in map(type, (starts, ends, *coefficients)):
            return MaskedCurve(self).patches(starts, ends, *coefficients)
        span = Pieces(self._pieces.start, self._pieces.end)
        if any(map(_empty, (starts, ends, *coefficients))):
            return Curve(span, [0.0])
        starts, ends, *p = np.broadcast_arrays(*map(np.atleast_2d, (starts, ends, *coefficients)))
        pieces = span.cut(starts, ends)
        return Curve(pieces, pieces.overlay(starts, ends, p))

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Curve):
            if type(other) in _INEXACT:
                return MaskedCurve(self) + other
            return Curve(self._pieces, [self._p[0] + _quick(other), *self._p[1:]], self._impulses)
        pieces, p, q = self._aligned(other)
        return Curve(pieces, poly.add(p, q), self._impulses + other._impulses)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Curve):
            if type(other) in _INEXACT:
                return MaskedCurve(self) * other
            other = _quick(other)
            scaled = [each._replace(sizes=each.sizes * other) for each in self._impulses]
            return Curve(self._pieces, [c * other for c in self._p], scaled)
        if self._impulses and other._impulses:
            raise ArithmeticError("The product of two curves with impulses is not defined.")
        pieces, p, q = self._aligned(other)
        return Curve(pieces, poly.multiply(p, q), self._weighted(other) + other._weighted(self))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Curve:
        return self * -1.0

    def __sub__(self, other: Any) -> Curve:
        return self + -other

    def __rsub__(self, other: Any) -> Curve:
        return -self + other

    def __truediv__(self, divisor: Any) -> Curve:
        return self * (np.float64(1) / divisor)

    def __pow__(self, power: float) -> Curve:
        if power < 1 or power % 1:
            raise ArithmeticError("A curve can be raised only to a whole power from 1 up.")
        return reduce(Curve.__mul__, [self] * int(power))

    def _aligned(self, other: Curve) -> tuple[Pieces, poly.Polynomial, poly.Polynomial]:
        own, theirs = self._pieces, other._pieces
        pieces = own if own is theirs or theirs.whole else theirs
        if pieces is not own and not own.whole:
            pieces = own.cut(theirs.knots)
        return pieces, pieces.restate(self._p, own), pieces.restate(other._p, theirs)

    def _weighted(self, weight: Curve) -> list[_Impulses]:
        """This curve's impulses times another curve, by Leibniz's rule."""
        return [
            _Impulses(order - k, at, (-1) ** k * math.comb(order, k) * sizes * factor)
            for order, at, sizes in self._impulses
            for k in range(order + 1)
            for factor in [weight.derivative(k).at(at)]
        ]

    def derivative(self, order: int = 1) -> Curve:
        """The derivative between the jumps. A jump gives no impulse."""
        p = self._p
        for _ in range(order):
            p = poly.derivative(p)
        raised = [each._replace(order=each.order + order) for each in self._impulses]
        return Curve(self._pieces, p, raised)

    def antiderivative(self, times: int = 1) -> Curve:
        """A curve whose derivative of that order is this one.

        It is integrated outward from the middle of the span. What acts close to an end then
        changes it only there, and is not left to cancel against constants of integration.
        """
        pieces, impulses = self._pieces, self._impulses
        if impulses:
            pieces = pieces.cut(*(each.positions for each in impulses))
        p = pieces.restate(self._p, self._pieces)
        for done in range(times):
            p = poly.antiderivative(p)
            if not pieces.whole:
                steps = poly.value(p, pieces.widths)[:-1]
                for _, at, sizes in (each for each in impulses if each.order == done):
                    steps = steps + pieces.totals(pieces.locate(at, "right"), sizes)[1:]
                p[0] = pieces.accumulate(steps)
        left = [each._replace(order=each.order - times) for each in impulses if each.order >= times]
        return Curve(pieces, p, left)

    def integral(self, start: Any, end: Any) -> Any:
        """The integral from one point to a later one, with the impulses on both."""
        running = self.antiderivative()
        return running.at(end, "right") - running.at(start, "left")

    def at(self, point: Any, side: Literal["left", "right"] | None = None) -> Any:
        """The value at a point, or its limit from one side; NaN outside the span.

        With no side, a jump has the value on its right, and the end that on its left. The left
        of the start and the right of the end are outside any impulse that acts there.
        """
        if type(point) is Bounded:
            return unknown_where(is_inexact(point), self.at(known(point), side))
        point = _quick(point)
        found = self._value(point, point, side)
        inside = (point >= self._pieces.start) & (point <= self._pieces.end)
        if inside is True:
            return _plain(found)
        return _plain(np.where(inside, found, np.nan)[()])

    def sample(self, count: int) -> np.ndarray:
        """The values at evenly spaced points, ends included: a row for each point."""
        start, end = self._pieces.start, self._pieces.end
        points = start + np.arange(float(count))[:, np.newaxis] * (end - start) / (count - 1)
        points[-1] = end
        near = points if self._pieces.whole else points + _NUDGE * np.abs(points)
        found = self._value(points, near, None)
        return found if np.ndim(found) == 2 else found + np.zeros_like(points)

    def _value(self, points: Any, near: Any, side: str | None) -> Any:
        pieces = self._pieces
        if pieces.whole:
            return self._cleaned(poly.value(self._p, points - pieces.start))
        index = pieces.locate(near, side or "right")
        if side is None:
            index = np.minimum(index, pieces.locate(pieces.end, "left"))
        p = [pick(c, index) for c in self._p]
        return self._cleaned(poly.value(p, points - pick(pieces.origins, index)))

    def _cleaned(self, values: Any) -> Any:
        """Zero in place of what is only rounding error, and NaN where the curve overflows."""
        if self._noise is None:
            noise = poly.noise(self._p, self._pieces.widths)
            whole = self._pieces.whole
            self._noise = noise if whole else (noise * (self._pieces.widths > 0)).max(axis=0)
        return values * (abs(values) >= self._noise) + 0 * self._noise

    def _found(self) -> Extremes:
        if self._extremes is None:
            self._extremes = extremes(self._pieces, self._p)
        return self._extremes

    def peak(self) -> Any:
        """The signed value of largest magnitude. Of those within 1e-9 of it, the leftmost's."""
        return _plain(self._found().peak)

    def peak_position(self) -> Any:
        """Where the peak is."""
        return _plain(self._found().position)

    def greatest(self) -> Any:
        """The greatest value within the span."""
        return _plain(self._cleaned(self._found().greatest))

    def least(self) -> Any:
        """The least value within the span."""
        return _plain(self._cleaned(self._found().least))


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


_INEXACT = (Bounded, MaskedCurve)


def _empty(rows: Any) -> bool:
    return isinstance(rows, np.ndarray) and not rows.size


def _quick(values: Any) -> Any:
    """Python's float in place of numpy's, whose arithmetic takes three times as long."""
    return float(values) if isinstance(values, float) else values


def _plain(values: Any) -> Any:
    """For one case, numpy's float: generated code may divide by it, and must not raise."""
    if isinstance(values, np.ndarray):
        return values[0] if values.shape == (1,) else values
    return np.float64(values)
