"""A piecewise polynomial with impulses: its arithmetic and its exact calculus.

`MaskedCurve` is what a `Curve` becomes when it meets a bounded value. Each class makes the other,
so they share this module.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from ..arrays import FloatArray, Mask, Real, choose
from ..bounds import Bounded, MaybeBounded, is_inexact, known, unknown_where
from ..values import any_in_case
from . import polynomials
from .extremes import Extremes, extremes
from .impulses import Impulses
from .pieces import Pieces, Side, take_rows
from .polynomials import Polynomial

_NUDGE = 4 * np.finfo(float).eps
"""A sample that falls short of a jump by this share of its position counts as on the jump.

In floats, 0.3 / 3 comes to just under 0.1.
"""

Operand: TypeAlias = "Curve | MaskedCurve | MaybeBounded"
"""What a curve can be added to or multiplied by."""


class Curve:
    """A function of position on a span, for one case or a flat array of them.

    Start from `Curve.coordinate`; curves and numbers then add and multiply. Impulses count in
    integrals. Values, samples and extremes are those of the curve between them.
    A bounded operand gives a `MaskedCurve` in its place.
    """

    __slots__ = ("_extremes", "_impulses", "_noise", "_p", "_pieces")  # pickles hold these names
    __array_ufunc__ = None  # so that numpy leaves `array * curve` to the curve

    def __init__(self, pieces: Pieces, p: Polynomial, impulses: Iterable[Impulses] = ()) -> None:
        """The polynomial `p` on those pieces (see `pieces.py`), plus the impulses."""
        while len(p) > 1 and isinstance(p[-1], float) and p[-1] == 0:
            p = p[:-1]
        self._pieces = pieces
        self._p = p
        self._impulses = tuple(impulses)
        # These two are computed when they are first needed.
        self._extremes: Extremes | None = None
        self._noise: Real | None = None

    # Making curves

    @classmethod
    def coordinate(cls, start: Real, end: MaybeBounded) -> Curve | MaskedCurve:
        """The position itself, on the span from `start` to `end`."""
        start = _as_python_float(start + 0.0)  # adding 0.0 turns whole numbers into floats
        span = Pieces(start, _as_python_float(known(end) + 0.0))
        curve = cls(span, [start, 1.0])
        if isinstance(end, Bounded):
            return MaskedCurve(curve, is_inexact(end))
        return curve

    def impulses(
        self, positions: MaybeBounded, sizes: MaybeBounded, order: int = 0
    ) -> Curve | MaskedCurve:
        """The sum of size * delta(x - position), or of that derivative of delta, on this span."""
        if isinstance(positions, Bounded) or isinstance(sizes, Bounded):
            return MaskedCurve(self).impulses(positions, sizes, order)
        return self._exact_impulses(positions, sizes, order)

    def _exact_impulses(self, positions: Real, sizes: Real, order: int) -> Curve:
        start, end = self._pieces.start, self._pieces.end
        span = Pieces(start, end)
        if _is_empty(positions) or _is_empty(sizes):
            return Curve(span, [0.0])
        # One outside the span moves to the end and has no size. A size of NaN stays NaN.
        is_inside = (positions >= start) & (positions <= end)
        size_rows = np.atleast_2d(np.where(is_inside, sizes, 0 * sizes))
        zero_for_each_row = np.zeros((len(size_rows), 1))  # adding it repeats a shared position
        position_rows = (positions + zero_for_each_row).clip(start, end)
        return Curve(span, [0.0], [Impulses(order, position_rows, size_rows)])

    def patches(
        self, starts: MaybeBounded, ends: MaybeBounded, *coefficients: MaybeBounded
    ) -> Curve | MaskedCurve:
        """The sum of polynomials in x - start, each of which is zero outside [start, end]."""
        arguments = (starts, ends, *coefficients)
        if Bounded in map(type, arguments):
            return MaskedCurve(self).patches(*arguments)
        return self._exact_patches(arguments)

    def _exact_patches(self, arguments: tuple[MaybeBounded, ...]) -> Curve:
        """`patches` of what is known of its arguments."""
        span = Pieces(self._pieces.start, self._pieces.end)
        known_arguments = [known(argument) for argument in arguments]
        if any(map(_is_empty, known_arguments)):
            return Curve(span, [0.0])
        starts, ends, *p = np.broadcast_arrays(*map(np.atleast_2d, known_arguments))
        pieces = span.cut(starts, ends)
        return Curve(pieces, pieces.sum_of_patches(starts, ends, list(p)))

    # Arithmetic

    def __add__(self, other: Operand) -> Curve | MaskedCurve:
        if isinstance(other, _INEXACT):
            return MaskedCurve(self) + other
        return self._plus(other)

    def __mul__(self, other: Operand) -> Curve | MaskedCurve:
        if isinstance(other, _INEXACT):
            return MaskedCurve(self) * other
        return self._times(other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Curve:
        return self._times(-1.0)

    def __sub__(self, other: Operand) -> Curve | MaskedCurve:
        return self + -other

    def __rsub__(self, other: Operand) -> Curve | MaskedCurve:
        return -self + other

    def __truediv__(self, divisor: MaybeBounded) -> Curve | MaskedCurve:
        return self * (np.float64(1) / divisor)  # with Python's own 1, a divisor of 0 would raise

    def __pow__(self, power: float) -> Curve:
        if power < 1 or power % 1:
            raise ArithmeticError("A curve can be raised only to a whole power from 1 up.")
        result = self
        for _ in range(int(power) - 1):
            result = result._times(self)
        return result

    def _plus(self, other: Curve | Real) -> Curve:
        if not isinstance(other, Curve):
            constant = self._p[0] + _as_python_float(other)
            return Curve(self._pieces, [constant, *self._p[1:]], self._impulses)
        pieces, p, q = self._on_shared_pieces(other)
        return Curve(pieces, polynomials.add(p, q), self._impulses + other._impulses)

    def _times(self, other: Curve | Real) -> Curve:
        if not isinstance(other, Curve):
            factor = _as_python_float(other)
            scaled = [group.scaled(factor) for group in self._impulses]
            return Curve(self._pieces, [coefficient * factor for coefficient in self._p], scaled)
        if self._impulses and other._impulses:
            raise ArithmeticError("The product of two curves with impulses is not defined.")
        pieces, p, q = self._on_shared_pieces(other)
        impulses = self._impulses_times(other) + other._impulses_times(self)
        return Curve(pieces, polynomials.multiply(p, q), impulses)

    def _on_shared_pieces(self, other: Curve) -> tuple[Pieces, Polynomial, Polynomial]:
        """The pieces that have the knots of both curves, and each one's polynomial on them."""
        pieces = self._pieces.merged_with(other._pieces)
        p = pieces.restate(self._p, self._pieces)
        q = pieces.restate(other._p, other._pieces)
        return pieces, p, q

    def _impulses_times(self, weight: Curve) -> list[Impulses]:
        """This curve's impulses times another curve w, by Leibniz's rule.

        w delta^(n) is the sum over k of (-1)^k C(n, k) w^(k) delta^(n - k), with w at the impulse.
        """
        products = []
        for order, positions, sizes in self._impulses:
            for k in range(order + 1):
                factor = (-1) ** k * math.comb(order, k)
                kth_derivative = weight.derivative(k)._at_exact(positions, None)
                products.append(Impulses(order - k, positions, factor * sizes * kth_derivative))
        return products

    # Calculus

    def derivative(self, order: int = 1) -> Curve:
        """The derivative between the jumps. A jump gives no impulse."""
        p = self._p
        for _ in range(order):
            p = polynomials.derivative(p)
        return Curve(self._pieces, p, [group.differentiated(order) for group in self._impulses])

    def antiderivative(self, times: int = 1) -> Curve:
        """A curve whose derivative of that order is this one.

        It is integrated outward from the middle of the span. What acts close to an end then
        changes it only there, and is not left to cancel against constants of integration.
        """
        pieces = self._pieces
        if self._impulses:
            pieces = pieces.cut(*[group.positions for group in self._impulses])
        p = pieces.restate(self._p, self._pieces)
        for order in range(times):
            p = polynomials.antiderivative(p)
            if not pieces.whole:
                # By this integration, the impulses of this order have become jumps.
                jumps = [group for group in self._impulses if group.order == order]
                p[0] = _constants_of_integration(pieces, p, jumps)
        remaining = [group for group in self._impulses if group.order >= times]
        return Curve(pieces, p, [group.differentiated(-times) for group in remaining])

    def integral(self, start: MaybeBounded, end: MaybeBounded) -> MaybeBounded:
        """The integral from one point to a later one, with the impulses on both."""
        antiderivative = self.antiderivative()
        return antiderivative.at(end, "right") - antiderivative.at(start, "left")

    # Values

    def at(self, point: MaybeBounded, side: Side | None = None) -> MaybeBounded:
        """The value at a point, or its limit from one side; NaN outside the span.

        With no side, a jump has the value on its right, and the end that on its left. The left
        of the start and the right of the end are outside any impulse that acts there.
        """
        if isinstance(point, Bounded):
            return unknown_where(is_inexact(point), self._at_exact(known(point), side))
        return self._at_exact(point, side)

    def _at_exact(self, point: Real, side: Side | None) -> Real:
        point = _as_python_float(point)
        value = self._evaluate(point, point, side)
        is_inside = (point >= self._pieces.start) & (point <= self._pieces.end)
        if is_inside is not True:  # the usual single case is spared the cost of `where`
            value = np.where(is_inside, value, np.nan)[()]
        return _as_result(value)

    def sample(self, count: int) -> FloatArray:
        """The values at evenly spaced points, ends included, in the shape (points, cases)."""
        start, end = self._pieces.start, self._pieces.end
        points = start + np.arange(float(count))[:, np.newaxis] * (end - start) / (count - 1)
        points[-1] = end
        probes = points if self._pieces.whole else points + _NUDGE * np.abs(points)
        values = self._evaluate(points, probes, None)
        if isinstance(values, np.ndarray) and values.ndim == 2:
            return values
        return values + np.zeros_like(points)  # a constant has no rows of its own

    def _evaluate(self, points: Real, probes: Real, side: Side | None) -> Real:
        """The curve's value at each point.

        A point's probe picks the piece whose polynomial is used: the piece just to that side of
        the probe. It is the point itself, or the point nudged past a jump (see `_NUDGE`).
        """
        pieces = self._pieces
        if pieces.whole:
            return self._without_noise(polynomials.value(self._p, points - pieces.start))
        if side is None:
            last_inside = pieces.locate(pieces.end, "left")
            piece = np.minimum(pieces.locate(probes, "right"), last_inside)
        else:
            piece = pieces.locate(probes, side)
        p = [take_rows(coefficient, piece) for coefficient in self._p]
        return self._without_noise(polynomials.value(p, points - take_rows(pieces.origins, piece)))

    def _without_noise(self, values: Real) -> Real:
        """Zero in place of what is only rounding error, and NaN where the curve overflows."""
        if self._noise is None:
            self._noise = _noise_in_each_case(self._pieces, self._p)
        nan_if_overflowed = 0 * self._noise
        is_noise = (-self._noise < values) & (values < self._noise)
        return choose(is_noise, 0.0, values) + nan_if_overflowed

    # Extremes

    def peak(self) -> Real:
        """The signed value of largest magnitude.

        Magnitudes within a share of 1e-9 of the largest are tied, and the leftmost gives the sign.
        """
        return _as_result(self._find_extremes().peak)

    def peak_position(self) -> Real:
        """Where the peak is."""
        return _as_result(self._find_extremes().position)

    def greatest(self) -> Real:
        """The greatest value within the span."""
        return _as_result(self._without_noise(self._find_extremes().greatest))

    def least(self) -> Real:
        """The least value within the span."""
        return _as_result(self._without_noise(self._find_extremes().least))

    def _find_extremes(self) -> Extremes:
        if self._extremes is None:
            self._extremes = extremes(self._pieces, self._p)
        return self._extremes


class MaskedCurve:
    """A `Curve`, and the cases in which it is unknown. Each method does what the curve's does.

    In those cases `curve` holds nothing of use, and whatever is read from it is unbounded.
    """

    __slots__ = ("curve", "unknown")
    __array_ufunc__ = None  # so that numpy leaves `array * curve` to the curve

    def __init__(self, curve: Curve, unknown: Mask = False) -> None:
        self.curve = curve
        self.unknown = unknown

    def _masked(self, curve: Curve, *operands: Operand) -> MaskedCurve:
        """Mask a curve made from this one and the operands, wherever any of them is unknown."""
        unknown = self.unknown
        for operand in operands:
            if isinstance(operand, MaskedCurve):
                unknown = unknown | operand.unknown
            elif isinstance(operand, Bounded):
                unknown = unknown | any_in_case(is_inexact(operand))
        if isinstance(unknown, np.ndarray) and unknown.shape == (1,):
            unknown = unknown[0]  # a single case gives plain numbers
        return MaskedCurve(curve, unknown)

    def impulses(self, positions: MaybeBounded, sizes: MaybeBounded, order: int = 0) -> MaskedCurve:
        curve = self.curve._exact_impulses(known(positions), known(sizes), order)
        return self._masked(curve, positions, sizes)

    def patches(self, *arguments: MaybeBounded) -> MaskedCurve:
        return self._masked(self.curve._exact_patches(arguments), *arguments)

    def __add__(self, other: Operand) -> MaskedCurve:
        return self._masked(self.curve._plus(_unmasked(other)), other)

    def __mul__(self, other: Operand) -> MaskedCurve:
        return self._masked(self.curve._times(_unmasked(other)), other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> MaskedCurve:
        return self * -1.0

    def __sub__(self, other: Operand) -> MaskedCurve:
        return self + -other

    def __rsub__(self, other: Operand) -> MaskedCurve:
        return -self + other

    def __truediv__(self, divisor: MaybeBounded) -> MaskedCurve:
        return self._masked(self.curve._times(np.float64(1) / known(divisor)), divisor)

    def __pow__(self, power: float) -> MaskedCurve:
        return self._masked(self.curve**power)

    def derivative(self, order: int = 1) -> MaskedCurve:
        return self._masked(self.curve.derivative(order))

    def antiderivative(self, times: int = 1) -> MaskedCurve:
        return self._masked(self.curve.antiderivative(times))

    def integral(self, start: MaybeBounded, end: MaybeBounded) -> MaybeBounded:
        return unknown_where(self.unknown, self.curve.integral(start, end))

    def at(self, point: MaybeBounded, side: Side | None = None) -> MaybeBounded:
        return unknown_where(self.unknown, self.curve.at(point, side))

    def sample(self, count: int) -> FloatArray | Bounded[Real]:
        return unknown_where(self.unknown, self.curve.sample(count))

    def peak(self) -> MaybeBounded:
        return unknown_where(self.unknown, self.curve.peak())

    def peak_position(self) -> MaybeBounded:
        return unknown_where(self.unknown, self.curve.peak_position())

    def greatest(self) -> MaybeBounded:
        return unknown_where(self.unknown, self.curve.greatest())

    def least(self) -> MaybeBounded:
        return unknown_where(self.unknown, self.curve.least())


_INEXACT = (Bounded, MaskedCurve)


class CurveStructure(NamedTuple):
    """What a curve is made of, for code that writes it out."""

    edges: FloatArray
    """The distinct positions at which its pieces begin and end, in order."""
    degree: int
    """No piece's polynomial has a higher power than this."""
    has_impulses: bool


def structure_of(curve: Curve) -> CurveStructure:
    """The structure of a curve that has a single case."""
    pieces = curve._pieces
    edges = np.union1d(pieces.origins, pieces.end)
    return CurveStructure(edges, degree=len(curve._p) - 1, has_impulses=bool(curve._impulses))


def _unmasked(operand: Operand) -> Curve | Real:
    """A plain curve or number, which is right in the cases where the operand is known."""
    if isinstance(operand, MaskedCurve):
        return operand.curve
    if isinstance(operand, Bounded):
        return known(operand)
    return operand


def _constants_of_integration(pieces: Pieces, p: Polynomial, jumps: list[Impulses]) -> FloatArray:
    """The constant term for each piece of p, an antiderivative that is 0 at every origin.

    With these constants the curve is continuous, except that it steps by each of the jumps.
    """
    rise_over_piece = np.asarray(polynomials.value(p, pieces.widths))
    steps = rise_over_piece[:-1]  # from each origin to the next
    for jump in jumps:
        piece_after = pieces.locate(jump.positions, "right")
        steps = steps + pieces.totals(piece_after, jump.sizes)[1:]
    return pieces.accumulate(steps)


def _noise_in_each_case(pieces: Pieces, p: Polynomial) -> Real:
    """The size under which a value of a curve may be rounding error alone."""
    noise = polynomials.noise(p, pieces.widths)
    if pieces.whole:
        return noise
    # A piece of no width counts only if it has overflowed, when 0 times its noise is NaN.
    return np.where(pieces.widths > 0, noise, 0 * noise).max(axis=0)


def _is_empty(rows: Real) -> bool:
    return isinstance(rows, np.ndarray) and rows.size == 0


def _as_python_float(value: Real) -> Real:
    """Python's float in place of numpy's, whose arithmetic takes three times as long."""
    return float(value) if isinstance(value, float) else value


def _as_result(values: Real) -> Real:
    """For one case, numpy's float: generated code may divide by it, and must not raise."""
    if not isinstance(values, np.ndarray):
        return np.float64(values)
    return values[0] if values.shape == (1,) else values
