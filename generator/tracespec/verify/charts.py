"""A chart's fit read in mpmath, by brute force and with none of the runtime's code."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from mpmath import mp, mpf

Pair = tuple[Any, Any]
SNAP, RAMP = 1e-12, 0.01


class _Curve(NamedTuple):
    p: Any
    start: Any
    end: Any
    spline: list[Any]


class ExactChart:
    """The twin of the runtime's `Chart`. It takes numbers or (low, high) pairs, and gives pairs."""

    def __init__(
        self,
        name: str,
        path: str | os.PathLike[str],
        trend: int = 0,
        top: float | None = None,
        below: Callable[..., Any] | None = None,
        below_inverse: Callable[..., Any] | None = None,
    ) -> None:
        fit = json.loads(Path(path).read_text(encoding="utf-8"))
        self.name, self.trend, self.below, self.below_inverse = name, trend, below, below_inverse
        self.logs = {axis for axis, scale in fit["scales"].items() if scale == "log"}
        self.left, self.right = (self._to("x", x) for x in fit["span"])
        self.curves = []
        for curve in fit["curves"]:
            start, end = (self._to("x", x) for x in curve["reach"])
            self.curves.append(_Curve(self._to("p", curve["p"]), start, end, curve["spline"]))
        if top is not None:
            self._cut(self._to("p", top))
        self.x_snap = SNAP * max(abs(self.left), abs(self.right))
        self.p_snap = SNAP * max(abs(curve.p) for curve in self.curves)

    def read(self, x: Any, p: Any) -> Pair:
        """The least and the greatest y."""
        return self._over_bounds(self._read, x, p, self.trend, "y")

    def parameter(self, x: Any, y: Any) -> Pair:
        """The least and the greatest p."""
        return self._over_bounds(self._parameter, x, y, -self.trend, "p")

    def is_continued(self, x: Any, p: Any) -> bool:
        """Whether the point, or a finite bound on it, lies under the chart's foot."""
        (x, x_high), (low, high) = _pair(x), _pair(p)
        foot = self._foot(self._to("x", x)) if x == x_high else None
        p = self._to("p", low if low > self._back("p", -mp.inf) else high)
        return foot is not None and p + self.p_snap < self._to("p", foot[0])

    def _to(self, axis: str, value: Any) -> Any:
        return mp.log(max(value, 0)) if axis in self.logs else mpf(value)

    def _back(self, axis: str, value: Any) -> Any:
        return mp.exp(value) if axis in self.logs else value

    def _cut(self, top: Any) -> None:
        kept = [curve for curve in self.curves if curve.p <= top]
        for a, b in pairwise(self.curves):
            if a.p < top < b.p:
                share = (top - a.p) / (b.p - a.p)
                spline = [u + share * (mpf(v) - u) for u, v in zip(a.spline, b.spline, strict=True)]
                kept.append(_Curve(top, max(a.start, b.start), min(a.end, b.end), spline))
        self.curves = kept

    def _height(self, curve: _Curve, x: Any) -> Any:
        """De Boor's algorithm."""
        pieces = len(curve.spline) - 3
        position = (x - self.left) / (self.right - self.left) * pieces
        piece = min(max(int(position), 0), pieces - 1)
        t, points = position - piece, [mpf(c) for c in curve.spline[piece : piece + 4]]
        for n in (3, 2, 1):
            points = [
                a + (b - a) * (t + n - 1 - i) / n for i, (a, b) in enumerate(pairwise(points))
            ]
        return points[0]

    def _sections(self, x: Any) -> Iterator[tuple[int, Pair, Pair]]:
        """Each curve and band at its nearest point to x, with its range of p and of y there.

        The first item is 0 if it reaches x, 1 if y is greater there than at x, and -1 if less.
        """
        heights: dict[Any, Any] = {}
        for a, b in (*((curve, curve) for curve in self.curves), *pairwise(self.curves)):
            start, end = max(a.start, b.start), min(a.end, b.end)
            near = min(max(x, start), end)
            reaches = abs(near - x) <= self.x_snap
            if start <= end and (reaches or self.trend):
                for curve in (a, b):
                    if (curve.p, near) not in heights:
                        heights[curve.p, near] = self._height(curve, near)
                side = 0 if reaches else self.trend * (1 if near > x else -1)
                yield side, (a.p, b.p), (heights[a.p, near], heights[b.p, near])

    def _look_up(self, x: Any, given: Any, inverse: bool) -> Pair:
        low, high, snap = -mp.inf, mp.inf, SNAP if inverse else self.p_snap
        for side, ps, ys in self._sections(x):
            (a, b), (c, d), side = (ys, ps, -side) if inverse else (ps, ys, side)
            found = c if given <= a else d if given >= b else c + (d - c) * (given - a) / (b - a)
            if side == 0 and a - snap <= given <= b + snap:
                return found, found
            if side <= 0 and given >= a - snap:
                low = max(low, found)
            if side >= 0 and given <= b + snap:
                high = min(high, found)
        return low, high

    def _foot(self, x: Any) -> Pair | None:
        """The p and y, in SI, under which the chart is continued."""
        if self.below is None:
            return None
        left, right = min(c.start for c in self.curves), max(c.end for c in self.curves)
        ramp, p, present = RAMP * (right - left), self.curves[0].p, 0
        for a, b in pairwise(self.curves):
            start, end = max(a.start, b.start), min(a.end, b.end)
            coming = 1 if start < left + ramp else (x - start) / ramp
            going = 1 if end > right - ramp else (end - x) / ramp
            present = max(present, min(coming, going, 1))
            p += (1 - present) * (b.p - a.p)
        low, high = self._look_up(x, p, inverse=False)
        return (self._back("p", p), self._back("y", low)) if low == high else None

    def _read(self, x: Any, p: Any) -> Pair:
        if self.below and (foot := self._foot(x)) and p < foot[0]:
            return _pair(self.below(p, *foot))
        low, high = self._look_up(x, self._to("p", p), inverse=False)
        return self._back("y", low), self._back("y", high)

    def _parameter(self, x: Any, y: Any) -> Pair:
        if self.below_inverse and (foot := self._foot(x)) and y < foot[1]:
            return _pair(self.below_inverse(y, *foot))
        low, high = self._look_up(x, self._to("y", y), inverse=True)
        return self._back("p", low), self._back("p", high)

    def _over_bounds(
        self, reading: Callable[..., Pair], x: Any, z: Any, trend: int, axis: str
    ) -> Pair:
        xs, zs = [self._to("x", end) for end in _pair(x)][:: trend or 1], _pair(z)
        if xs[0] != xs[1] and not trend:
            return self._back(axis, -mp.inf), mp.inf
        first = reading(xs[0], zs[0])
        return first if (xs[0], zs[0]) == (xs[1], zs[1]) else (first[0], reading(xs[1], zs[1])[1])


def _pair(value: Any) -> Pair:
    low, high = value if isinstance(value, tuple) else (value, value)
    return mpf(low), mpf(high)
