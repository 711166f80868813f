"""Extend a chart's reading from exact points to arguments of any shape, exact or bounded.

A reading has two arguments: x, and z, which is whichever of p and y is given. The reading itself
takes two numpy scalars, or two flat arrays of one length.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Mask, Real, choose, everywhere
from ..bounds import Bounded, MaybeBounded, bounded, ends
from ..intervals import Interval, RealInterval


class Reading(NamedTuple):
    """One way of reading a chart, in SI. Its result rises with z."""

    at_points: Callable[[Real, Real], RealInterval]
    """Gives the bounds on the result at exact x and z."""
    trend: int
    """Whether the result falls (-1) or rises (1) with x, or neither is claimed (0)."""
    least_z: float
    """The least value on z's axis. A lower bound there says nothing."""
    least_result: float
    """The least value on the result's axis."""


@np.errstate(all="ignore")
def apply_reading(reading: Reading, x: MaybeBounded, z: MaybeBounded) -> MaybeBounded:
    """The result or its bounds, in the shape of the arguments. It is NaN where one of them is."""
    if isinstance(x, Bounded) or isinstance(z, Bounded):
        shape, arguments = flatten(*ends(x), *ends(z))
        x_low, x_high, z_low, z_high = arguments
        low, high = _read_over_bounds(reading, Interval(x_low, x_high), Interval(z_low, z_high))
    else:
        shape, arguments = flatten(x, z)
        low, high = reading.at_points(*arguments)

    for argument in arguments:
        is_defined = argument == argument  # on a scalar, far quicker than np.isnan
        if not everywhere(is_defined):
            low = choose(is_defined, low, np.nan)
            high = choose(is_defined, high, np.nan)
    if shape:
        return bounded(np.asarray(low).reshape(shape), np.asarray(high).reshape(shape))
    return bounded(np.float64(low), np.float64(high))


def _read_over_bounds(reading: Reading, x: RealInterval, z: RealInterval) -> RealInterval:
    """The least and the greatest result. They lie at opposite corners of the bounds on x and z."""
    if reading.trend < 0:
        x_for_least, x_for_most = x.high, x.low
    else:
        x_for_least, x_for_most = x.low, x.high
    open_below = z.low <= reading.least_z
    open_above = z.high == np.inf

    # Most bounds are open on one side, and then the other corner is the only one to read.
    result = reading.at_points(
        choose(open_below, x_for_most, x_for_least), choose(open_below, z.high, z.low)
    )

    def with_upper_corner(low: Real, corner_x: Real, corner_z: Real) -> RealInterval:
        return Interval(low, reading.at_points(corner_x, corner_z).high)

    x_is_inexact = x.low != x.high
    is_inexact = x_is_inexact | (z.low != z.high)
    needs_both = is_inexact & np.logical_not(open_below | open_above)
    result = replace_where(needs_both, result, with_upper_corner, result.low, x_for_most, z.high)

    if reading.trend == 0:  # then the corners say nothing of the x between them
        open_below = open_below | x_is_inexact
        open_above = open_above | x_is_inexact
    return Interval(
        choose(open_below, reading.least_result, result.low),
        choose(open_above, np.inf, result.high),
    )


def replace_where(
    mask: Mask, value: RealInterval, function: Callable[..., RealInterval], *arguments: Real
) -> RealInterval:
    """`value`, with `function(*arguments)` where the mask is true. It is computed only there."""
    if not isinstance(mask, np.ndarray):
        return function(*arguments) if mask else value
    places = np.flatnonzero(mask)
    if len(places) == 0:
        return value
    low = np.array(value.low)
    high = np.array(value.high)
    low[places], high[places] = function(*[np.asarray(array)[places] for array in arguments])
    return Interval(low, high)


def flatten(*values: Real) -> tuple[tuple[int, ...], list[Real]]:
    """The common shape of the values, and each as a numpy scalar or else as a flat array."""
    if all(isinstance(value, float) for value in values):
        return (), list(map(np.float64, values))
    arrays = np.broadcast_arrays(*[np.asarray(value, float) for value in values])
    shape = arrays[0].shape
    if shape:
        return shape, [array.reshape(-1) for array in arrays]
    return shape, [array[()] for array in arrays]
