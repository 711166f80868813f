"""Where the loads lie on the ground, and how much of each falls on each slice."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike

from .arrays import Floats, Mask

_FEW_LOADS = 4
"""Up to this many loads, a plain array of their overlaps is quickest."""


class Strips:
    """Stretches of x, one for each load. They may overlap."""

    def __init__(self, edges: Floats) -> None:
        self.edges = edges
        """The left and the right x of each. Shape (loads, 2)."""
        self.knots, places = np.unique(edges, return_inverse=True)
        """Every x that is an edge, in order."""
        self._left_knots, self._right_knots = places.reshape(-1, 2).T

    def __len__(self) -> int:
        return len(self.edges)

    def running_total(self, densities: Floats, x: Floats) -> Floats:
        """Return all the load that lies left of `x`, if each strip has its density per width."""
        if len(self) == 0:
            return np.zeros_like(x)
        count = len(self.knots)
        starting = np.bincount(self._left_knots, densities, count)
        ending = np.bincount(self._right_knots, densities, count)
        density_after_knot = np.cumsum(starting - ending)[:-1]
        at_knots = np.concatenate([[0.0], np.cumsum(density_after_knot * np.diff(self.knots))])
        return np.interp(x, self.knots, at_knots)

    def cover(self, x: Floats) -> Mask:
        """Return whether some strip lies over each `x`."""
        started = np.searchsorted(np.sort(self.edges[:, 0]), x, side="left")
        ended = np.searchsorted(np.sort(self.edges[:, 1]), x, side="right")
        return started > ended


def overlaps(strips: Strips, x: Floats, scales: Floats) -> Floats | Overlaps:
    """Return the width of each slice under each strip, times that strip's scale.

    `x` has the interfaces, with shape (slices + 1, surfaces). The result has the shape
    (loads, slices, surfaces). For one surface it is a plain array, which a report can show.
    """
    lazy = Overlaps(strips, x, scales)
    is_small = len(strips) <= _FEW_LOADS or x.shape[1] == 1
    return np.asarray(lazy) if is_small else lazy


class Overlaps(NDArrayOperatorsMixin):
    """What `overlaps` returns for many loads and surfaces: an array that is never filled in.

    The equations multiply it by a value for each load, and sum over the loads. With 1,000 loads and
    2,000 slices that would take millions of products for each surface. A running total along the
    ground gives the same sum with one lookup for each interface. Any other use fills the array in.
    """

    def __init__(self, strips: Strips, x: Floats, scales: Floats) -> None:
        self._strips = strips
        self._x = x
        self._scales = scales
        """Shape (loads,)."""

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Floats:
        left, right = self._strips.edges.T[:, :, np.newaxis, np.newaxis]
        widths = np.abs(np.diff(np.clip(self._x, left, right), axis=1))
        widths *= self._scales[:, np.newaxis, np.newaxis]
        return widths

    # Numpy calls the next two with whatever arguments the equations gave it.

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *arguments: Any, **options: Any) -> Any:
        if ufunc is np.multiply and method == "__call__" and not options:
            factor = arguments[1] if arguments[0] is self else arguments[0]
            if isinstance(factor, np.ndarray) and factor.shape == (len(self._strips), 1, 1):
                return Overlaps(self._strips, self._x, self._scales * factor.ravel())
        return getattr(ufunc, method)(*_filled_in(arguments), **options)

    def __array_function__(
        self,
        function: Callable[..., Any],
        types: Sequence[type],
        arguments: Sequence[Any],
        options: Mapping[str, Any],
    ) -> Any:
        if function is np.sum and len(arguments) == 1 and options == {"axis": 0}:
            totals = self._strips.running_total(self._scales, self._x)
            direction = np.sign(self._x[-1] - self._x[0])  # x falls if the toe is on the right
            return np.diff(totals, axis=0) * direction
        return function(*_filled_in(arguments), **options)


def _filled_in(arguments: Sequence[object]) -> list[object]:
    return [np.asarray(value) if isinstance(value, Overlaps) else value for value in arguments]
