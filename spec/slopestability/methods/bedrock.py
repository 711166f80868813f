"""How far slip surfaces dip under the bedrock, and how a given one is lifted onto it."""

from __future__ import annotations

import numpy as np

from .arrays import Floats
from .lines import Line, find_crossings
from .surfaces import Circles, Surfaces


def dip_under_bedrock(surfaces: Surfaces) -> Floats:
    """Return the greatest depth of each surface under the bedrock, or 0: shape (surfaces,)."""
    bedrock = surfaces.problem.section.bedrock
    if bedrock is None:
        return np.zeros(len(surfaces.x))

    # The gap between two polylines is least at a vertex of one. That between an arc and a straight
    # stretch is least where they are parallel, or else at the end of the stretch nearest to that.
    if surfaces.circles is None:
        x = np.hstack([surfaces.x, np.tile(bedrock.x, (len(surfaces.x), 1))])
    else:
        x = _parallel_points(surfaces.circles, bedrock).clip(bedrock.x[:-1], bedrock.x[1:])
    x = x.clip(surfaces.x[:, :1], surfaces.x[:, -1:])
    return np.maximum((bedrock.at(x) - surfaces.heights_at(x)).max(axis=1), 0)


def _parallel_points(circles: Circles, line: Line) -> Floats:
    """Return the x at which each circle's lower half is parallel to each segment of a line."""
    angles = np.arctan2(np.diff(line.y), np.diff(line.x))
    return circles.centre_x + circles.radius * np.sin(angles)


def lifted_onto_bedrock(surface: Surfaces) -> Surfaces:
    """Return a batch of one surface as it is or, if it dips under the bedrock, as a polyline.

    That polyline follows the surface where it is above the bedrock, and elsewhere the bedrock.
    """
    section = surface.problem.section
    (dip,) = dip_under_bedrock(surface)
    if section.bedrock is None or dip <= section.tolerance:
        return surface

    bedrock, slip = section.bedrock, Line(surface.x[0], surface.y[0])
    x = np.union1d(slip.x, bedrock.x.clip(slip.x[0], slip.x[-1]))
    gaps = slip.at(x) - bedrock.at(x)
    _, crossings = find_crossings(x, gaps, section.tolerance)
    kept_of_slip = slip.x[slip.y >= bedrock.at(slip.x) - section.tolerance]
    kept_of_bedrock = np.intersect1d(x[gaps <= section.tolerance], bedrock.x)

    x = np.unique(np.concatenate([slip.x[[0, -1]], kept_of_slip, kept_of_bedrock, crossings]))
    y = np.maximum(slip.at(x), bedrock.at(x))
    return Surfaces(
        surface.problem, x[np.newaxis], y[np.newaxis], surface.facing, lifted_by=float(dip)
    )
