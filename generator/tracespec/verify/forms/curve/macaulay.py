"""A function of position in exact fractions: polynomials that each switch on at a point.

This is Macaulay's method. It shares neither code nor method with the runtime's `Curve`, which it
is there to judge.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import QQ
from sympy.external.gmpy import MPQ
from sympy.polys.rings import PolyElement

_POLYNOMIALS, X = sympy.ring("x", QQ)
_BEFORE_THE_SPAN = QQ(-1)
_SIZE_SAMPLES = [QQ(k, 7) for k in range(8)]
"""The shares of each piece at which a function's size is sampled."""
_COEFFICIENT_BITS = 100
_ROOT_BITS = 45

LEFT, DEFAULT_SIDE, RIGHT = -1, 0, 1
"""The sides of a jump. By default a value is that to the right, and at the far end to the left."""


class Impulse(NamedTuple):
    """`size` times a derivative of Dirac's delta at `point`. Order 0 is the delta itself."""

    point: MPQ
    order: int
    size: MPQ


class CurvePoint(NamedTuple):
    """A position, and a function's value there."""

    position: MPQ
    value: MPQ


class ExactCurve:
    """A function from 0 to `length`: the sum of its steps and its impulses.

    A step `(point, polynomial)` is zero before its point, and the polynomial from there on.
    `inherited_error` is the rounding error that code brings into it from larger functions.
    """

    def __init__(
        self,
        length: MPQ,
        steps: Iterable[tuple[MPQ, PolyElement | MPQ]],
        impulses: Iterable[Impulse] = (),
        inherited_error: MPQ = 0,
    ) -> None:
        self.length = length
        self.inherited_error = inherited_error
        self.impulses = [
            impulse for impulse in impulses if 0 <= impulse.point <= length and impulse.size != 0
        ]
        self.steps: dict[MPQ, PolyElement] = {}
        for point, polynomial in steps:
            self.steps[point] = self.steps.get(point, 0) + _POLYNOMIALS(polynomial)

    @classmethod
    def polynomial(cls, length: MPQ, polynomial: PolyElement | MPQ) -> ExactCurve:
        """One polynomial in `X`, or one number, along the whole span."""
        return cls(length, [(_BEFORE_THE_SPAN, polynomial)])

    @classmethod
    def window(cls, length: MPQ, start: MPQ, end: MPQ) -> ExactCurve:
        """One between two positions, and zero elsewhere."""
        start, end = max(start, QQ(0)), min(end, length)
        if start >= end:
            return cls(length, [])
        return cls(length, [(start, 1), (end, -1)])

    def __add__(self, other: ExactCurve) -> ExactCurve:
        return ExactCurve(
            self.length,
            [*self.steps.items(), *other.steps.items()],
            self.impulses + other.impulses,
            self.inherited_error + other.inherited_error,
        )

    def __mul__(self, other: ExactCurve) -> ExactCurve:
        steps = [
            (max(point, other_point), polynomial * other_polynomial)
            for point, polynomial in self.steps.items()
            for other_point, other_polynomial in other.steps.items()
        ]
        impulses = [*self._impulses_times(other), *other._impulses_times(self)]
        error = self._error_times(other) + other._error_times(self)
        return ExactCurve(self.length, steps, impulses, error)

    def _impulses_times(self, factor: ExactCurve) -> Iterator[Impulse]:
        """By Leibniz's rule, g δ^(n) is the sum over k of (-1)^k C(n, k) g^(k)(point) δ^(n-k)."""
        for point, order, size in self.impulses:
            for k in range(order + 1):
                weight = (-1) ** k * math.comb(order, k) * factor.derivative(k).at(point)
                yield Impulse(point, order - k, weight * size)

    def _error_times(self, factor: ExactCurve) -> MPQ:
        if self.inherited_error == 0:
            return 0  # without finding the factor's size, which is slow
        return self.inherited_error * factor.size

    def derivative(self, times: int) -> ExactCurve:
        """A jump gives no impulse."""
        if times == 0:
            return self
        steps = [(point, polynomial.diff(X)) for point, polynomial in self.steps.items()]
        impulses = [Impulse(point, order + 1, size) for point, order, size in self.impulses]
        once = ExactCurve(self.length, steps, impulses, self.inherited_error / self.length)
        return once.derivative(times - 1)

    def antiderivative(self) -> ExactCurve:
        """The integral from just before 0."""
        steps = []
        impulses = []
        for point, order, size in self.impulses:
            if order == 0:
                steps.append((point, size))
            else:
                impulses.append(Impulse(point, order - 1, size))
        for point, polynomial in self.steps.items():
            area = _integral(polynomial)
            steps.append((point, area - area(max(point, 0))))
        return ExactCurve(self.length, steps, impulses, self.inherited_error * self.length)

    def at(self, point: MPQ, side: int = DEFAULT_SIDE) -> MPQ:
        """The value at a point, without any impulse there."""
        takes_right = side == RIGHT or (side == DEFAULT_SIDE and point < self.length)
        total = _POLYNOMIALS.zero
        for start, polynomial in self.steps.items():
            if start < point or (takes_right and start == point):
                total += polynomial
        return total(point)

    @cached_property
    def size(self) -> MPQ:
        """Close to the largest magnitude, and not above it."""
        return max(
            abs(polynomial(start + (end - start) * share))
            for start, end, polynomial in self._pieces()
            for share in _SIZE_SAMPLES
        )

    @cached_property
    def critical_points(self) -> list[CurvePoint]:
        """Each end of a piece, and each point where the slope is zero, from left to right."""
        points = []
        for start, end, polynomial in self._pieces():
            width = end - start
            of_share = polynomial.compose(X, start + width * X)
            for share in (0, *_roots_in_unit_interval(of_share.diff(X)), 1):
                points.append(CurvePoint(start + width * share, of_share(share)))
        return points

    def _pieces(self) -> Iterator[tuple[MPQ, MPQ, PolyElement]]:
        """The start, the end and the whole polynomial of each stretch between two steps."""
        knots = sorted({QQ(0), self.length, *(point for point in self.steps if point > 0)})
        for start, end in pairwise(knots):
            active = [polynomial for point, polynomial in self.steps.items() if point <= start]
            yield start, end, sum(active, _POLYNOMIALS.zero)


def _integral(polynomial: PolyElement) -> PolyElement:
    terms = {(power + 1,): factor / (power + 1) for (power,), factor in polynomial.items()}
    return _POLYNOMIALS(terms)


def _roots_in_unit_interval(polynomial: PolyElement) -> list[MPQ]:
    """By sympy's exact isolation. The coefficients are first cut short, or it would be slow."""
    if polynomial.degree() < 1:
        return []
    scale = 2**_COEFFICIENT_BITS / max(map(abs, polynomial.values()))
    coefficients = [int(coefficient * scale) for coefficient in polynomial.to_dense()]
    intervals = sympy.Poly(coefficients, sympy.Dummy()).intervals(
        inf=0, sup=1, eps=sympy.Rational(1, 2**_ROOT_BITS), fast=True
    )
    return sorted(QQ.convert((low + high) / 2) for (low, high), _ in intervals)
