# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""A slip surface that the user gives: fit it to the ground, or say why it cannot be.

One surface may leave a choice: a circle may cut off several masses, and a mass with level ends may
slide either way. Each choice becomes a candidate, and the minimiser takes the least safe.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tracespec.runtime.v1 import InputError

from .arrays import Floats
from .bedrock import lifted_onto_bedrock
from .inputs import Circle
from .lines import nearest_point
from .section import LEAN, Section
from .surfaces import Circles, Problem, Surfaces, circular_surfaces
from .wording import length, point

_END_MISS = 0.005
"""An end may miss the ground by this share of the span, as one read off a drawing will."""
_INNER_MISS_DIVISOR = 5
"""Between its ends, a surface may stand above the ground by `_END_MISS` divided by this."""
_MIN_DEPTH = 100
"""A surface that is nowhere deeper than this many of the section's tolerances cuts off no soil."""


class CutOff(NamedTuple):
    """What a circle's lower half cuts off the ground."""

    ends: Floats
    """The left and the right x of each mass whose base comes out at both ends: (masses, 2)."""
    buried_stretches: int
    """The number of stretches in which the arc is buried, whether or not it comes out."""


def ways_to_slide(problem: Problem, surface: Floats | Circle) -> list[Surfaces]:
    """Return each way in which a polyline or a circle may slide, as a batch of one."""
    section = problem.section
    if isinstance(surface, np.ndarray):
        x, y = _fit_polyline(section, surface)
        ways = [
            Surfaces(problem, x[np.newaxis], y[np.newaxis], facing)
            for facing in _facings(section, x[[0, -1]])
        ]
    else:
        centre_x, centre_y = surface.centre - section.origin
        radius = np.float64(surface.radius)
        circle = Circles(*np.reshape([centre_x, centre_y, radius], (3, 1, 1)))
        ways = [
            circular_surfaces(problem, circle, ends[np.newaxis], facing)
            for ends in cut_off(section, centre_x, centre_y, radius).ends
            for facing in _facings(section, ends)
        ]
    return [lifted_onto_bedrock(way) for way in ways]


def _facings(section: Section, ends: Floats) -> list[Floats]:
    """Return the facing toward the lower of two ends, or both facings if the ends are level."""
    left_height, right_height = section.ground_at(ends)
    facings = []
    if right_height - left_height >= -section.tolerance:
        facings.append(np.array([1.0]))
    if right_height - left_height <= section.tolerance:
        facings.append(np.array([-1.0]))
    return facings


def _on_ground_distance(section: Section) -> float:
    """Return the distance within which a point is on the ground.

    It is well over the lean of a vertical face, so that a point on the true face counts.
    """
    return 10 * LEAN * section.distance[-1]


def _fit_polyline(section: Section, surface: Floats) -> tuple[Floats, Floats]:
    """Return a polyline's x and y in the section's coordinates, with its ends on the ground.

    Raises:
        InputError: If an end is off the ground, or the polyline does not run under it.
    """
    vertices = surface - section.origin
    allowed_miss = _END_MISS * np.ptp(vertices[:, 0])
    ground = np.column_stack([section.x, section.ground])

    faults = []
    for end in (0, len(vertices) - 1):
        end_x, end_y = vertices[end]
        nearest = nearest_point(ground, vertices[end])
        height_above_ground = end_y - section.ground_at(end_x)
        subject = f"surface: vertex {end + 1}, " + point(surface[end], ("surface", end)) + ","

        # This test comes first because, on a vertical face, a height above the ground means little.
        if np.hypot(nearest[0] - end_x, nearest[1] - end_y) <= _on_ground_distance(section):
            vertices[end] = nearest
        elif not section.x[0] <= end_x <= section.x[-1]:
            faults.append(subject + " is beyond the section. Extend the layers, or move it.")
        elif abs(height_above_ground) > allowed_miss:
            side = "above" if height_above_ground > 0 else "below"
            fault = subject + " is " + length(abs(height_above_ground), 4, "up")
            fault += f" {side} the ground. An end must be on it, to within "
            faults.append(
                fault + length(allowed_miss, 3, "down") + f" ({_END_MISS:.1%} of the span)."
            )
        else:
            vertices[end, 1] -= height_above_ground
    if faults:
        raise InputError(faults)

    x, y = vertices.T
    _check_under_ground(section, x, y, allowed_miss / _INNER_MISS_DIVISOR)
    return x, y


def _check_under_ground(section: Section, x: Floats, y: Floats, allowed_height: float) -> None:
    """Raise InputError if a polyline stands above the ground, or has no soil above it."""
    # The depth is greatest, and least, at a vertex of the polyline or of the ground.
    grid = np.union1d(x, section.x.clip(x[0], x[-1]))
    depth = section.ground_at(grid) - np.interp(grid, x, y)

    if depth.min() < -allowed_height:
        worst_x = grid[depth.argmin()]
        nearest_vertex = abs(x - worst_x).argmin()
        height, where = length(-depth.min(), 4), length(worst_x + section.origin[0])
        fault = "surface is " + height + " above the ground at x = " + where
        fault += f", near its vertex {nearest_vertex + 1}. "
        raise InputError(fault + "Lower it there, or end it where it first meets the ground.")

    # Moving an end onto a face may have brought it level in x with the next vertex.
    has_collapsed = np.diff(x).min() <= 0
    if depth.max() <= _MIN_DEPTH * section.tolerance or has_collapsed:
        raise InputError("surface has no soil above it. Give it a vertex below the ground.")


def cut_off(section: Section, centre_x: float, centre_y: float, radius: float) -> CutOff:
    """Find the masses that a circle, in the section's coordinates, cuts off with its lower half.

    Raises:
        InputError: If there is none.
    """
    crossings = _ground_crossings(section, centre_x, centre_y, radius)
    extent = np.array([centre_x - radius, centre_x + radius]).clip(section.x[0], section.x[-1])

    # Between two of these x the arc is wholly over the ground or wholly under it.
    boundaries = np.union1d(crossings, extent)
    stretches = np.column_stack([boundaries[:-1], boundaries[1:]])
    middle = stretches.mean(axis=1)
    arc_height = centre_y - np.sqrt(np.maximum(radius**2 - (middle - centre_x) ** 2, 0))
    is_buried = section.ground_at(middle) > arc_height + section.tolerance
    has_width = np.diff(boundaries) > _on_ground_distance(section)
    buried = stretches[is_buried & has_width]
    if len(buried) == 0:
        raise InputError("surface: the circle does not cut the ground. Move it, or enlarge it.")

    # A stretch that ends at the section's edge, or at the circle's side, is still buried there.
    comes_out = np.isin(buried, crossings).all(axis=1)
    if not comes_out.any():
        raise InputError(
            "surface: the circle's lower half must come out of the ground at both ends, within "
            "the section. Raise its centre, reduce its radius or extend the layers."
        )
    return CutOff(ends=buried[comes_out], buried_stretches=len(buried))


def _ground_crossings(section: Section, centre_x: float, centre_y: float, radius: float) -> Floats:
    """Return each x at which a circle's lower half meets the ground, in order."""
    margin = _on_ground_distance(section)
    # The ground's segments, with the circle's centre as the origin.
    x = section.x - centre_x
    y = section.ground - centre_y
    start_x, start_y = x[:-1], y[:-1]
    run, rise = np.diff(x), np.diff(y)
    lengths = np.hypot(run, rise)

    # Drop a perpendicular from the centre on each segment's line. The circle meets the line half
    # a chord before its foot and half a chord after. A line that misses the circle gives NaN.
    start_to_foot = -(start_x * run + start_y * rise) / lengths
    centre_to_foot = (start_x * rise - start_y * run) / lengths
    with np.errstate(invalid="ignore"):
        half_chord = np.sqrt(radius**2 - centre_to_foot**2)
    start_to_crossing = np.array([start_to_foot - half_chord, start_to_foot + half_chord])

    is_on_segment = (start_to_crossing >= -margin) & (start_to_crossing <= lengths + margin)
    is_on_lower_half = start_y + start_to_crossing * rise / lengths <= margin
    distances = section.distance[:-1] + start_to_crossing.clip(0, lengths)
    distances = np.unique(distances[is_on_segment & is_on_lower_half])

    # A crossing at a vertex, such as the toe, is found on both of its segments. Keep the first.
    is_new = np.diff(distances, prepend=-np.inf) > 2 * margin
    crossing_x, _ = section.ground_point(distances[is_new])
    return crossing_x
