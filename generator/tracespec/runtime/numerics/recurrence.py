"""First-order linear recurrences, for a batch of cases at once.

An array has a row for each value of the index, and the cases on its last axis.
"""

from __future__ import annotations

import numpy as np

from .arrays import FloatArray, Real, with_shape
from .bounds import Bounded, MaybeBounded, bounded, ends

_MANY_CASES = 256
"""From this many cases on, a step for each row is quicker than cumulative products."""
_SAFE_PRODUCT = 1e100
"""Dividing by a product above this, or below its reciprocal, risks overflow or underflow."""


def recurrence(
    factor: MaybeBounded, term: MaybeBounded, start: MaybeBounded, backward: bool = False
) -> MaybeBounded:
    """The rows z_0 = start and z_k = factor_k z_(k-1) + term_k, one more than there are factors.

    Backward, the last row is `start`, and each row is made from the one after it.
    """
    if isinstance(factor, Bounded) or isinstance(term, Bounded) or isinstance(start, Bounded):
        return _bounded_recurrence(factor, term, start, backward)
    return _plain_recurrence(factor, term, start, backward)


def _plain_recurrence(factor: Real, term: Real, start: Real, backward: bool) -> FloatArray:
    factors = np.asarray(factor, dtype=float)
    terms = np.asarray(term, dtype=float)
    is_homogeneous = terms.ndim == 0 and not terms
    shape = np.broadcast(factors, terms, np.asarray(start)[np.newaxis]).shape
    steps = shape[0]
    result = np.empty((steps + 1, *shape[1:]))

    # Backward is forward on reversed views.
    order = slice(None, None, -1) if backward else slice(None)
    z = result[order]
    ordered_factors = with_shape(factors, shape)[order]
    ordered_terms = None if is_homogeneous else with_shape(terms, shape)[order]

    z[0] = start
    if steps and z[0].size < _MANY_CASES:
        with np.errstate(all="ignore"):
            products = np.multiply.accumulate(ordered_factors, axis=0)
        if _is_safe_to_divide_by(products):
            _fill_from_products(z, products, ordered_terms)
            return result
    _fill_row_by_row(z, ordered_factors, ordered_terms)
    return result


def _is_safe_to_divide_by(products: FloatArray) -> bool:
    sizes = np.abs(products)
    # fmin and fmax pass over the NaN of a case that has failed.
    too_small = np.fmin.reduce(sizes, axis=None) < 1 / _SAFE_PRODUCT
    too_large = np.fmax.reduce(sizes, axis=None) > _SAFE_PRODUCT
    return not (too_small or too_large)


def _fill_from_products(z: FloatArray, products: FloatArray, terms: FloatArray | None) -> None:
    """Fill z after its first row, with no loop. `products` has P_k = factor_1 ... factor_k.

    Then z_k = P_k (z_0 + term_1 / P_1 + ... + term_k / P_k).
    """
    total = z[0]
    if terms is not None:
        total = total + np.add.accumulate(terms / products, axis=0)
    np.multiply(products, total, out=z[1:])


def _fill_row_by_row(z: FloatArray, factors: FloatArray, terms: FloatArray | None) -> None:
    """Fill z after its first row, each row from the one before."""
    for k in range(len(factors)):
        if terms is None:
            z[k + 1] = factors[k] * z[k]
        else:
            z[k + 1] = factors[k] * z[k] + terms[k]


def _bounded_recurrence(
    factor: MaybeBounded, term: MaybeBounded, start: MaybeBounded, backward: bool
) -> MaybeBounded:
    """`recurrence` in interval arithmetic, row by row."""
    first_row = np.asarray(ends(start).low)[np.newaxis]
    shape = np.broadcast(ends(factor).low, ends(term).low, first_row).shape
    factors = _broadcast_bounds(factor, shape)
    terms = _broadcast_bounds(term, shape)

    steps = list(range(shape[0]))
    if backward:
        steps.reverse()
    rows = [start + np.zeros(shape[1:])]
    for k in steps:
        rows.append(factors[k] * rows[-1] + terms[k])
    if backward:
        rows.reverse()

    lows = np.array([ends(row).low for row in rows])
    highs = np.array([ends(row).high for row in rows])
    return bounded(lows, highs)


def _broadcast_bounds(value: MaybeBounded, shape: tuple[int, ...]) -> Bounded[FloatArray]:
    low, high = ends(value)
    return Bounded(np.broadcast_to(low, shape), np.broadcast_to(high, shape))
