"""Look up the soil at points under the ground: which layer, how deep in it, and what lies above.

`tops` is the height of each layer's top over each point, with an axis for the layers first.
"""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Indices
from .section import Section


def thicknesses_above(tops: Floats, water: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Return the dry and the wet thickness of each layer above the points at the heights `y`."""
    # No layer counts under a point, and the last one ends on it.
    boundaries = np.concatenate([np.maximum(tops, y), y[np.newaxis]])
    total = boundaries[:-1] - boundaries[1:]
    submerged = np.minimum(boundaries, water)
    wet = submerged[:-1] - submerged[1:]
    return total - wet, wet


def layer_at(tops: Floats, y: Floats, tolerance: float) -> Indices:
    """Return the index of the layer in which each point lies."""
    # Look just above a point, so that one on a boundary takes the soil above. But stay under the
    # ground, so that one on the ground takes the soil that is exposed there.
    ground = tops[0]
    probe = np.minimum(y + tolerance, ground - tolerance)
    return np.count_nonzero(tops[1:] > probe, axis=0)


def datum_heights(section: Section, tops: Floats) -> Floats:
    """Return the height from which each layer's cohesion rises: its datum, or else its top."""
    if np.isnan(section.datums).all():
        return tops
    datums = section.datums.reshape(-1, *[1] * (tops.ndim - 1))
    return np.where(np.isnan(datums), tops, datums)


def bottoms_of(tops: Floats) -> Floats:
    """Return the height of each layer's bottom. That of the last is minus infinity."""
    return np.concatenate([tops[1:], np.full_like(tops[:1], -np.inf)])


def bottoms_above_bedrock(section: Section, tops: Floats, x: Floats) -> Floats:
    """Return the height at `x` of each layer's bottom, or of the bedrock where that is higher."""
    bottoms = bottoms_of(tops)
    return bottoms if section.bedrock is None else np.maximum(bottoms, section.bedrock.at(x))
