"""First-order recurrences, for a batch of cases at once.

`recurrence` computes a linear one whole. For any other, generated code loops over `indices` and
fills in `Elements`. An array has a row for each value of the index, and the cases on its last axis.
"""

from __future__ import annotations

import numpy as np

from ..errors import coded_validity_error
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


def indices(first: int, last: int) -> range:
    """The values of an index, with both ends."""
    return range(first, last + 1)


class Elements:
    """The elements of an indexed quantity, by the value of the index, while a loop computes them.

    `first` or `last` is the start of its recurrence.
    """

    def __init__(
        self, indices: range, first: MaybeBounded | None = None, last: MaybeBounded | None = None
    ) -> None:
        self._indices = indices
        self._by_index: dict[int, MaybeBounded] = {}
        if not indices and (first is not None or last is not None):
            text = "A list is too short for the equations. Add an entry, or raise its count."
            raise coded_validity_error("short_list", text)
        if first is not None:
            self[indices[0]] = first
        if last is not None:
            self[indices[-1]] = last

    def __getitem__(self, index: int) -> MaybeBounded:
        return self._by_index[index]

    def __setitem__(self, index: int, value: MaybeBounded) -> None:
        if type(value) in (int, float):
            value = np.float64(value)  # Python's own numbers raise where numpy's give NaN
        self._by_index[index] = value

    def as_array(self) -> MaybeBounded:
        """A row for each value of the index, with the cases on the last axis."""
        rows = [self._by_index[index] for index in self._indices]
        lows = _stacked([ends(row).low for row in rows])
        if not any(isinstance(row, Bounded) for row in rows):
            return lows
        highs = _stacked([ends(row).high for row in rows])
        return bounded(*np.broadcast_arrays(lows, highs))


def _stacked(rows: list[Real]) -> FloatArray:
    """A row may be one number that all cases share, as a start often is."""
    array = np.empty((len(rows), max(map(np.size, rows), default=1)))
    for place, row in enumerate(rows):
        array[place] = row
    return array
