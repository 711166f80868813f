"""A function of position in exact fractions: polynomials that each switch on at a point.

It shares neither code nor method with the runtime's `Curve`, which it is there to judge.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import sympy
from sympy import QQ

RING, X = sympy.ring("x", QQ)
ALWAYS = QQ(-1)
"""A point before the span."""


class Exact:
    """Steps `(point, polynomial)` and impulses `(point, order, size)`, from 0 to `length`.

    `doubt` is the rounding error that it inherits from larger functions.
    """

    def __init__(
        self, length: Any, steps: Iterable[Any], impulses: Any = (), doubt: Any = 0
    ) -> None:
        self.length, self.doubt = length, doubt
        self.impulses = [each for each in impulses if 0 <= each[0] <= length and each[2]]
        self.steps: dict[Any, Any] = {}
        for point, polynomial in steps:
            self.steps[point] = self.steps.get(point, 0) + RING(polynomial)

    def __add__(self, other: Exact) -> Exact:
        steps = [*self.steps.items(), *other.steps.items()]
        return Exact(self.length, steps, self.impulses + other.impulses, self.doubt + other.doubt)

    def __mul__(self, other: Exact) -> Exact:
        steps = ((max(a, b), p * q) for a, p in self.steps.items() for b, q in other.steps.items())
        pairs = ((self, other), (other, self))
        impulses = [
            (point, order - k, (-1) ** k * math.comb(order, k) * size * g.derivative(k).at(point))
            for f, g in pairs
            for point, order, size in f.impulses
            for k in range(order + 1)
        ]
        return Exact(
            self.length, steps, impulses, sum(f.doubt * g.size for f, g in pairs if f.doubt)
        )

    def derivative(self, times: int) -> Exact:
        if not times:
            return self
        steps = ((point, polynomial.diff(X)) for point, polynomial in self.steps.items())
        impulses = ((point, order + 1, size) for point, order, size in self.impulses)
        return Exact(self.length, steps, impulses, self.doubt / self.length).derivative(times - 1)

    def antiderivative(self) -> Exact:
        steps = [(point, size) for point, order, size in self.impulses if order == 0]
        for point, polynomial in self.steps.items():
            area = RING({(k + 1,): c / (k + 1) for (k,), c in polynomial.items()})
            steps.append((point, area - area(max(point, 0))))
        impulses = ((point, order - 1, size) for point, order, size in self.impulses if order)
        return Exact(self.length, steps, impulses, self.doubt * self.length)

    def at(self, point: Any, side: int = 0) -> Any:
        right = side > 0 or (side == 0 and point < self.length)
        on = (p for start, p in self.steps.items() if start < point or (right and start == point))
        return sum(on, RING.zero)(point)

    def _pieces(self) -> Iterator[tuple[Any, Any, Any]]:
        knots = sorted({QQ(0), self.length, *(point for point in self.steps if point > 0)})
        for low, high in pairwise(knots):
            yield low, high, sum((p for start, p in self.steps.items() if start <= low), RING.zero)

    @cached_property
    def size(self) -> Any:
        """Close to the largest magnitude, and not above it."""
        shares = [QQ(k, 7) for k in range(8)]
        return max(abs(p(a + (b - a) * t)) for a, b, p in self._pieces() for t in shares)

    @cached_property
    def candidates(self) -> list[tuple[Any, Any]]:
        """The place and value of each end of a piece, and of each level point, left to right."""
        found = []
        for low, high, polynomial in self._pieces():
            local = polynomial.compose(X, low + (high - low) * X)
            found += [(low + (high - low) * t, local(t)) for t in (0, *_roots(local.diff(X)), 1)]
        return found


def _roots(polynomial: Any) -> list[Any]:
    """Those from 0 to 1, by sympy's exact isolation, once the coefficients are cut to 100 bits."""
    if polynomial.degree() < 1:
        return []
    scale = 2**100 / max(map(abs, polynomial.values()))
    whole = sympy.Poly([int(c * scale) for c in polynomial.to_dense()], sympy.Dummy())
    found = whole.intervals(inf=0, sup=1, eps=sympy.Rational(1, 2**45), fast=True)
    return sorted(QQ.convert((low + high) / 2) for (low, high), _ in found)
