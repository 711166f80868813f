"""Polynomials in t, as lists of coefficients with the constant first.

A coefficient is a float or an array, so the same code serves one case at the speed of Python's
own arithmetic and many cases at that of numpy.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias, TypeVar

from ..arrays import FloatArray, Real

Polynomial: TypeAlias = list[Real]
Number = TypeVar("Number", float, FloatArray, Real)
"""Floats alone give a float, and arrays alone an array."""

_ROUNDING = 2.0**-48
"""The share of the sum of the terms' sizes that may be rounding error: 16 times the precision."""


def value(p: Sequence[Number], t: Number) -> Number:
    """p(t), by Horner's rule."""
    total = p[-1]
    for coefficient in p[-2::-1]:
        total = total * t + coefficient
    return total


def noise(p: Sequence[Number], width: Number) -> Number:
    """The size under which a value of p on [0, width] may be rounding error alone."""
    sizes: list[Number] = [abs(c) for c in p]  # type: ignore[misc]  # mypy loses a union in abs
    return _ROUNDING * value(sizes, width)


def shifted(p: Polynomial, by: Real) -> Polynomial:
    """The coefficients of p(t + by), by repeated synthetic division."""
    p = list(p)
    degree = len(p) - 1
    for lowest in range(degree):
        for power in range(degree - 1, lowest - 1, -1):
            p[power] = p[power] + by * p[power + 1]
    return p


def derivative(p: Sequence[Number]) -> list[Number]:
    """dp/dt."""
    if len(p) == 1:
        return [0.0]  # type: ignore[list-item]  # a float serves for an array of zeros
    return [power * p[power] for power in range(1, len(p))]


def antiderivative(p: Polynomial) -> Polynomial:
    """The integral of p from 0 to t."""
    return [0.0] + [coefficient / power for power, coefficient in enumerate(p, start=1)]


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    """p + q."""
    shared_powers = [a + b for a, b in zip(p, q, strict=False)]
    higher_powers = p[len(q) :] if len(p) > len(q) else q[len(p) :]
    return shared_powers + higher_powers


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    """p q."""
    product: Polynomial = [0.0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            product[i + j] = product[i + j] + a * b
    return product
