"""Values that do not apply to a case. They are NaN there."""

from __future__ import annotations

import numpy as np

from .arrays import Mask
from .bounds import Bounded, MaybeBounded, bounded, ends, is_inexact, unknown_where


def only_if(applies: Bounded[Mask] | Mask, value: MaybeBounded) -> MaybeBounded:
    """Each case's value, or NaN where it does not apply.

    Where bounds leave open whether it applies, nothing is known of it: it has no bounds.
    """
    if not isinstance(applies, Bounded) and not isinstance(value, Bounded):
        return np.where(applies, value, np.nan)[()]  # () makes a scalar of an array with no axes
    may_apply = applies.high if isinstance(applies, Bounded) else applies
    low, high = ends(value)
    present = bounded(np.where(may_apply, low, np.nan)[()], np.where(may_apply, high, np.nan)[()])
    return unknown_where(is_inexact(applies), present)


def has_value(value: MaybeBounded) -> Bounded[Mask] | Mask:
    """Whether a value is present. That is left open for one that has no bounds."""
    if not isinstance(value, Bounded):
        return np.logical_not(np.isnan(value))
    possibly = np.logical_not(np.isnan(value.low))
    is_unbounded = np.isneginf(value.low) & np.isposinf(value.high)
    return bounded(possibly & ~is_unbounded, possibly)
