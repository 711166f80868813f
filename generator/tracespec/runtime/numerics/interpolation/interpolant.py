"""A table of one value over one key or two, as generated code holds it and reads it."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from ..arrays import Mask, Real, anywhere, either
from ..bounds import Bounded, MaybeBounded, bounded, ends
from .axis import Reach, TableAxis
from .forward import ForwardReader
from .inverse import Flat, InverseReader
from .lazy_argument import LazyArgument, first_lazy_argument

Values: TypeAlias = tuple[float, ...] | tuple[tuple[float, ...], ...]


class Interpolant:
    """Values in SI at the keys of one axis or, with a row for each key of the first, of two.

    `log` says that the values are interpolated in their logarithms, and `smooth` by cubics.
    """

    def __init__(
        self, *axes: TableAxis, values: Values, log: bool = False, smooth: bool = False
    ) -> None:
        self.axes = axes
        self.values = values
        self.log = log
        self.smooth = smooth
        self.forward = _forward_reader(axes, values, log, smooth)

    def read(self, *keys: MaybeBounded) -> MaybeBounded | LazyArgument:
        """The value at these keys. Beyond the table it is NaN or, with a trend, bounded."""
        return Query(self, keys, None, "", True).answer()

    def inverse(
        self, value: MaybeBounded, *other_key: MaybeBounded, along: int = 0, flat: Flat = ""
    ) -> MaybeBounded | LazyArgument:
        """The key of the axis `along` at which the table has this value."""
        return Query(self, (value, *other_key), along, flat, True).answer()

    def query(
        self,
        *arguments: MaybeBounded,
        along: int | None = None,
        flat: Flat = "",
        counts: Bounded[Mask] | Mask = True,
    ) -> Query:
        """A reading that is yet to be made: that of `read` or, with `along`, of `inverse`.

        Of a reading all along a coordinate, it is the one that is furthest beyond the table.
        """
        curve = first_lazy_argument((*arguments, counts))
        if curve is not None:
            arguments = curve.where_table_is_left(self.forward, arguments, along, counts)
            counts = ~np.isnan(arguments[0])
        return Query(self, arguments, along, flat, counts)


class Query(NamedTuple):
    """A table, and what it is asked in each case."""

    table: Interpolant
    arguments: tuple[MaybeBounded, ...]
    along: int | None
    flat: Flat
    counts: Bounded[Mask] | Mask
    """Where the reading is used. It is not in a branch that a case does not take."""

    @property
    def _reader(self) -> ForwardReader | InverseReader:
        if self.along is None:
            return self.table.forward
        return _inverse_reader(self.table.forward, self.along, self.flat)

    @np.errstate(all="ignore")
    def reach(self) -> Reach:
        return self._reader.reach(*map(ends, self.arguments))

    @np.errstate(all="ignore")
    def within_table(self) -> MaybeBounded:
        """The answer, with whatever lies beyond an end of the table taken at that end."""
        return bounded(*self._reader.within_table(*map(ends, self.arguments)))

    def values_at_ends(self) -> list[MaybeBounded]:
        """For an inverse reading, the table's values at the first and the last key."""
        assert self.along is not None
        _, *other = self.arguments
        first, *_, last = self.table.axes[self.along].keys
        places = ([*other, key] if self.along else [key, *other] for key in (first, last))
        return [self.table.query(*keys).within_table() for keys in places]

    def answer(self) -> MaybeBounded | LazyArgument:
        """It is NaN where an argument is, and where the table has no answer."""
        curve = first_lazy_argument(self.arguments)
        if curve is not None:
            return curve.read_table(self.table.forward, self.arguments, self.along, self.flat)
        value = self.within_table()
        is_outside, is_open_below, is_open_above = self.reach()
        if anywhere(is_open_below) or anywhere(is_open_above):
            low, high = ends(value)
            is_outside = either(is_outside, np.isnan(low) | np.isnan(high))
            low = _filled(low, is_open_below, self._reader.least)
            value = Bounded(low, _filled(high, is_open_above, np.inf))
        elif not anywhere(is_outside):
            return value
        if not isinstance(value, Bounded):
            return _filled(value, is_outside, np.nan)
        low, high = (_filled(end, is_outside, np.nan) for end in ends(value))
        return bounded(low, high) if anywhere(low < high) else low


def _filled(value: Real, mask: Mask, filler: float) -> Real:
    """The value, with the filler where the mask is true."""
    if not anywhere(mask):
        return value
    return np.where(mask, filler, value)[()]  # () makes a scalar where it can


# A table that is written inside an equation is made anew in each call of that equation's function.


@lru_cache(maxsize=256)
def _forward_reader(
    axes: tuple[TableAxis, ...], values: Values, log: bool, smooth: bool
) -> ForwardReader:
    return ForwardReader(axes, np.array(values, dtype=float), log=log, smooth=smooth)


_inverse_reader = lru_cache(maxsize=256)(InverseReader)
