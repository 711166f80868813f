"""Where a tension crack ends a slip surface."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .surfaces import Surfaces


class Masses(NamedTuple):
    """What slides on each surface of a batch, once a crack has taken off its upper end."""

    ends: Floats
    """The left and the right x. One is the toe's, and the other the crack's: (surfaces, 2)."""
    shortfall: Floats
    """By how much a surface is nowhere as deep as the crack, and so is left whole. Otherwise 0."""
    protrusion: Floats
    """The greatest height of a surface above the ground, behind its crack too. Otherwise 0."""


def find_masses(surfaces: Surfaces) -> Masses:
    """End each surface where it last lies at the crack's depth, going toward its upper end."""
    crack = surfaces.problem.crack
    if crack is None:
        zeros = np.zeros(len(surfaces.x))
        return Masses(surfaces.x[:, [0, -1]], zeros, zeros)

    section = surfaces.problem.section
    x = surfaces.from_toe(surfaces.bends())
    depth = section.ground_at(x) - surfaces.heights_at(x)
    # A surface that only touches the crack's depth would leave a mass of no width.
    shortfall = np.maximum(crack.depth + section.tolerance - depth.max(axis=1), 0)

    # The upper end is on the ground, so a bend that is deep enough has a shallower one after it.
    rows = np.arange(len(x))
    is_deep = depth[:, :-1] >= crack.depth
    last_deep = is_deep.shape[1] - 1 - is_deep[:, ::-1].argmax(axis=1)
    before, after = (rows, last_deep), (rows, last_deep + 1)
    with np.errstate(all="ignore"):  # a surface with a shortfall has no such pair
        share = (depth[before] - crack.depth) / (depth[before] - depth[after])
        crack_x = x[before] + share.clip(0, 1) * (x[after] - x[before])

    upper_end = np.where(shortfall > 0, x[:, -1], crack_x)
    ends = np.sort(np.column_stack([x[:, 0], upper_end]))
    return Masses(ends, shortfall, protrusion=np.maximum(-depth.min(axis=1), 0))
