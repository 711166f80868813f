# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Cut a batch of slip surfaces into slices, and look up what each slice is made of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .section import Array, Section, crossings


@dataclass(frozen=True)
class Problem:
    """What the surfaces of one search share."""

    section: Section
    layers: Any
    slices: int
    searched: bool = True


@dataclass(frozen=True)
class Surfaces:
    """One row for each surface: its vertices by increasing x, in the section's coordinates."""

    problem: Problem
    x: Array
    y: Array
    facing: Array
    """1 where the mass slides toward -x, and -1 where it slides toward +x."""
    circle: Array | None = None
    """For arcs, three columns: the centre's x and y, and the radius."""

    def heights(self, x: Array) -> Array:
        """Each surface's y at its own row of `x`."""
        if self.circle is not None:
            centre_x, centre_y, radius = self.circle.T[..., np.newaxis]
            return centre_y - np.sqrt(np.maximum(radius**2 - (x - centre_x) ** 2, 0))
        row = np.arange(len(x))[:, np.newaxis]
        apart = 2 * self.problem.section.x[-1] * row  # so that one search serves all rows
        left = np.searchsorted((self.x[:, 1:-1] + apart).ravel(), x + apart) + 2 * row
        x_0, y_0 = self.x.take(left), self.y.take(left)
        return y_0 + (x - x_0) * (self.y.take(left + 1) - y_0) / (self.x.take(left + 1) - x_0)


def arcs(problem: Problem, circle: Array, ends: Array, facing: Array) -> Surfaces:
    """The lower arcs of circles between two x, with vertices at equal angles."""
    centre_x, centre_y, radius = circle.T[..., np.newaxis]
    first, last = np.arcsin(((ends - centre_x) / radius).clip(-1, 1)).T
    angle = np.linspace(first, last, problem.slices + 1, axis=1)
    x = centre_x + radius * np.sin(angle)
    x[:, [0, -1]] = ends
    return Surfaces(problem, x, centre_y - radius * np.cos(angle), facing, circle)


def cut(surfaces: Surfaces) -> dict[str, Any]:
    """The slices, from the toe and mirrored to slide toward -x. The surfaces run last."""
    section, layers = surfaces.problem.section, surfaces.problem.layers
    x = _subdivided(surfaces, _breaks(surfaces))
    x = np.where(surfaces.facing[:, np.newaxis] > 0, x, x[:, ::-1])
    x, y_slip = np.ascontiguousarray(x.T), np.ascontiguousarray(surfaces.heights(x).T)
    lines = section.heights(x)
    middle, base = (lines[:, 1:] + lines[:, :-1]) / 2, (y_slip[1:] + y_slip[:-1]) / 2
    levels = np.concatenate([np.maximum(middle[:-1], base), base[np.newaxis]])
    wet, thickness = -np.diff(np.minimum(levels, middle[-1]), axis=0), -np.diff(levels, axis=0)
    # A base on a boundary takes the soil above, and one on the ground the soil that is there.
    inside = np.minimum(base + section.tolerance, middle[0] - section.tolerance)
    layer = np.sum(middle[1:-1] > inside, axis=0)
    covered = np.clip(x, *section.loads.T[..., np.newaxis, np.newaxis])
    return {
        "n": len(base),
        "x": (x - x[0]) * surfaces.facing,
        "y_slip": y_slip,
        "y_us": lines[0],
        "y_wt": y_slip - section.tolerance if section.dry else lines[-1],
        "c_base": layers.cohesion.take(layer),
        "phi_base": layers.friction_angle.take(layer),
        "t_dry": thickness - wet,
        "t_wet": wet,
        "b_load": np.abs(np.diff(covered, axis=1)),
        "facing": surfaces.facing,
        "searched": surfaces.problem.searched,
    }


def _breaks(surfaces: Surfaces) -> Array:
    """Each x at which a line or the surface bends, or the two cross. Short rows repeat an end."""
    section, first, last = surfaces.problem.section, surfaces.x[:, :1], surfaces.x[:, -1:]
    start, stop = np.searchsorted(section.x, first), np.searchsorted(section.x, last)
    between = section.x.take(start + np.arange((stop - start).max()), mode="clip")
    x = np.sort(np.hstack([surfaces.x, np.minimum(between, last)]))
    gaps = section.heights(x)[1:] - surfaces.heights(x)
    (_, rows, _), found = crossings(x, gaps, section.tolerance)
    counts = np.bincount(rows, minlength=len(x))
    extra = np.repeat(last, counts.max(), axis=1)
    extra[np.arange(counts.max()) < counts[:, np.newaxis]] = found[np.argsort(rows, kind="stable")]
    return np.sort(np.hstack([x, extra]))


def _subdivided(surfaces: Surfaces, breaks: Array) -> Array:
    """Divide each stretch by the length of its base or, under water, the height of its face."""
    section, width = surfaces.problem.section, np.diff(breaks)
    length = np.sqrt(width**2 + np.diff(surfaces.heights(breaks)) ** 2)
    if (section.lines[-1] > section.ground).any():
        pond = np.maximum(section.lines[-1] - section.ground, 0)
        length = np.maximum(length, np.abs(np.diff(np.interp(breaks, section.x, pond))))
    length *= width > 1e-3 * section.tolerance
    share = length / length.sum(axis=1, keepdims=True) * surfaces.problem.slices
    parts = np.ceil(share * (1 - 1e-6)).astype(int)
    # All rows must have as many slices. Those that a row lacks are slivers, which change nothing.
    spare = np.zeros_like(parts)
    spare[np.arange(len(parts)), width.argmax(axis=1)] = parts.sum(axis=1).max() - parts.sum(axis=1)
    counts = (parts + spare).ravel()
    stretch = np.repeat(np.arange(counts.size), counts)
    rank = np.arange(len(stretch)) - (counts.cumsum() - counts)[stretch]
    rank = np.maximum(rank - spare.take(stretch), rank * 1e-3 / counts.max())
    x = breaks[:, :-1].take(stretch) + rank * width.take(stretch) / parts.take(stretch)
    return np.hstack([x.reshape(len(breaks), -1), breaks[:, -1:]])
