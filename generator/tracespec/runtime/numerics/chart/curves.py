"""A family of curves y(x; p) that rises with p, and what is known between and beyond them.

Everything here is on the scales on which the chart is interpolated, and serves numpy scalars and
arrays alike. The ends of the curves cut x into *cells*. The parameters cut p into *slots*: odd
on a curve, even between two. What is known in each cell and slot is tabulated once.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ..bounds import Ends, choose, everywhere

SNAP = 1e-12
"""How near to an edge, as a share of the axis's size, counts as on it."""
_LARGEST = np.finfo(float).max
_MANY = 2000
_GUESSES = 128, 512
"""The bins in x and y of the table that spares most points of a large array their search."""


class Curves:
    """Piecewise polynomials on shared knots, each of which reaches over part of x.

    `pieces[curve, piece]` has the coefficients in x less the piece's first knot, highest power
    first. Curves are numbered from 1; two more, at -inf and +inf, stand for "none".
    """

    def __init__(self, p: Any, reach: Any, knots: Any, pieces: Any, trend: int) -> None:
        self.knots, self.trend, self.count = knots, trend, len(p)
        self.p = np.array([-np.inf, *p, np.inf])
        self.start, self.end = np.array([(np.inf, -np.inf), *reach, (np.inf, -np.inf)]).T
        table = np.zeros((pieces.shape[1], self.count + 2, pieces.shape[2]))
        table[:, 1:-1] = pieces.swapaxes(0, 1)
        table[:, 0, -1], table[:, -1, -1] = -np.inf, np.inf
        self._coefficients = table.reshape(-1, pieces.shape[2])
        self.x_snap, self.p_snap, self.y_snap = (
            SNAP * np.abs(axis).max() for axis in (knots, p, pieces[..., -1])
        )

        slots = np.arange(2 * self.count + 1)
        self.lower, self.upper = lower, upper = (slots + 1) // 2, slots // 2 + 1
        self.first = np.maximum(self.start[lower], self.start[upper])
        self.last = np.minimum(self.end[lower], self.end[upper])
        self._before_p, self._after_p = p - self.p_snap, self.p + self.p_snap
        self._origin = np.array([p[0], *self.p[lower[1:]]])
        self._per_p = np.zeros(len(slots))
        self._per_p[2:-1:2] = 1 / np.diff(p)

        starts, stops = self.start - self.x_snap, self.end + self.x_snap
        self.cell_edges = np.array(sorted({*starts[1:-1], *stops[1:-1]}))
        cells = np.array([-np.inf, *self.cell_edges])[:, np.newaxis]
        reaches = (starts <= cells) & (cells < stops)
        self._known = (reaches[:, lower] & reaches[:, upper]).ravel()
        number, none = np.arange(self.count + 2), self.count + 1
        under = np.maximum.accumulate(np.where(reaches, number, 0), axis=1)
        over = _least_to_the_right(np.where(reaches, number, none))
        self._under, self._over = under[:, lower].ravel(), over[:, upper].ravel()
        self._ranked = np.sort(np.where(reaches | (number == 0), number, none), axis=1).ravel()
        if trend:
            self._tabulate_edges(cells)

    def _tabulate_edges(self, cells: np.ndarray) -> None:
        """Where a slot does not reach x, its value at its nearer end is a bound."""
        real = self.first <= self.last
        before = real & (cells < self.first - self.x_snap), self.first
        after = real & (cells >= self.last + self.x_snap), self.last
        self._edges = []
        for sign, (beyond, x) in zip((-self.trend, self.trend), (before, after), strict=True):
            y = self.along(x)
            bottom, top = np.where(real, y(self.lower), 0), np.where(real, y(self.upper), 0)
            # Negated, a lower bound is an upper one. A slot also passes its bound to the others.
            own = np.where(beyond, -sign * bottom, np.inf)
            passed = np.where(beyond & (self.lower == self.upper), own, np.inf)[:, ::-sign]
            passed = _least_to_the_right(passed)[:, ::-sign]
            self._edges.append((sign, -sign * own.ravel(), top - bottom, -sign * passed.ravel()))

    def along(self, x: Any) -> Callable[[Any], Any]:
        """The function from a curve's number to its y at x, whether it reaches there or not."""
        x = _clip(x, self.knots[0], self.knots[-1])
        piece = count_passed(self.knots[1:-1], x)
        x, offset = x - self.knots[piece], piece * (self.count + 2)

        def height(curve: Any) -> Any:
            y, *others, last = self._coefficients.take(offset + curve, axis=0).T
            y = y * x
            for coefficient in others:
                y += coefficient
                y *= x
            y += last
            return y

        return height

    def read(self, x: Any, p: Any) -> Ends:
        """The least and the greatest y."""
        curve = count_passed(self._before_p, p)
        slot = 2 * curve - ((p <= self._after_p[curve]) & (curve > 0))
        place = count_passed(self.cell_edges, x) * len(self.lower) + slot
        height = self.along(x)
        low, high = height(self._under[place]), height(self._over[place])
        share = (_clip(p, self.p[1], self.p[-2]) - self._origin[slot]) * self._per_p[slot]
        y, known = low + share * (high - low), self._known[place]
        if everywhere(known):
            return y, y
        for sign, own, rise, passed in self._edges if self.trend else ():
            edge = own[place] + share * rise[slot]
            if sign > 0:
                low = np.maximum(np.maximum(low, edge), passed[place])
            else:
                high = np.minimum(np.minimum(high, edge), passed[place])
        return choose(known, y, low), choose(known, y, high)

    def parameter(self, x: Any, y: Any) -> Ends:
        """The least and the greatest p."""
        raised = np.minimum(y + self.y_snap, _LARGEST)
        cell = count_passed(self.cell_edges, x) * (self.count + 2)
        many = x.size >= _MANY
        rank = cell + (self._guess(x, raised) if many else self._search(x, raised, cell))
        height = self.along(x)
        under, over = self._ranked[rank], self._ranked[rank + 1]
        bottom, top = height(under), height(over)
        if many:
            wrong = np.flatnonzero((raised < bottom) | (raised >= top))
            rank = cell[wrong] + self._search(x[wrong], raised[wrong], cell[wrong])
            under[wrong], over[wrong] = self._ranked[rank], self._ranked[rank + 1]
            bottom[wrong], top[wrong] = map(self.along(x[wrong]), (under[wrong], over[wrong]))
        low, high = self.p[under], self.p[over]
        above = y - bottom
        high = choose(above <= self.y_snap, low, high)
        p = low + above / (top - bottom) * (high - low)
        known = (over == under + 1) & (under > 0) & (over <= self.count)
        if everywhere(known):
            return p, p
        if self.trend:
            known |= low == high
            p = choose(low == high, low, p)
            low, high = self._parameter_from_edges(x, y)
        return choose(known, p, low), choose(known, p, high)

    def _search(self, x: Any, y: Any, cell: Any) -> Any:
        """How many of the curves that reach x are at or under y: a search without branches."""
        height, rank, left = self.along(x), cell, self.count + 1
        while left > 1:
            half = left // 2
            rank = rank + half * (height(self._ranked[rank + half]) <= y)
            left -= half
        return rank - cell

    def _guess(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """What `_search` gives in the middle of each point's bin."""
        spans, ranks = self._guesses
        column, row = (
            np.fmin(np.fmax((value - least) * (bins / (most - least)), 0), bins - 1).astype(np.intp)
            for value, (least, most), bins in zip((x, y), spans, _GUESSES, strict=True)
        )
        return ranks[column * _GUESSES[1] + row]

    @cached_property
    def _guesses(self) -> tuple[list[Ends], np.ndarray]:
        number = np.arange(1, self.count + 1)
        tips = np.array([self.along(x[number])(number) for x in (self.start, self.end)])
        margin = np.ptp(tips) / 10
        spans = [(self.knots[0], self.knots[-1]), (tips.min() - margin, tips.max() + margin)]
        middles = (
            least + (most - least) * (np.arange(bins) + 0.5) / bins
            for (least, most), bins in zip(spans, _GUESSES, strict=True)
        )
        x, y = (grid.ravel() for grid in np.meshgrid(*middles, indexing="ij"))
        return spans, self._search(x, y, count_passed(self.cell_edges, x) * (self.count + 2))

    def _parameter_from_edges(self, x: Any, y: Any) -> Ends:
        """The bounds on p that each slot gives from its nearest point to x."""
        low, high = -np.inf, np.inf
        for slot in np.flatnonzero(self.first <= self.last):
            nearest = _clip(x, self.first[slot], self.last[slot])
            side, height = self.trend * (nearest - x), self.along(nearest)
            curves = self.lower[slot], self.upper[slot]
            (bottom, top), (least, most) = map(height, curves), self.p[list(curves)]
            share = _clip((y - bottom) / (top - bottom), 0.0, 1.0) if least < most else 0.0
            p = least + share * (most - least)
            low = choose((side >= -self.x_snap) & (y >= bottom), np.maximum(low, p), low)
            high = choose((side <= self.x_snap) & (y <= top), np.minimum(high, p), high)
        return low, high


def _least_to_the_right(table: np.ndarray) -> np.ndarray:
    return np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1]


def _clip(value: Any, least: Any, most: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.clip(least, most)
    return min(max(value, least), most)


def count_passed(edges: np.ndarray, value: Any) -> Any:
    """How many of the sorted edges are at or below each value."""
    if value.size < _MANY or len(edges) > 255:
        return edges.searchsorted(value, "right")
    # On values in no order, comparing with every edge is several times quicker than a search.
    total = np.zeros(value.shape, np.uint8)
    for edge in edges:
        total += (edge <= value).view(np.uint8)
    return total.astype(np.intp)
