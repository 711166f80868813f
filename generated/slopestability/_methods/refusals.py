# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Inputs that are sound each by itself, and that do not suit the surfaces to be analysed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tracespec.runtime.v1 import Choice, InputError, amount

from .arrays import Floats
from .crack import find_masses
from .inputs import KILO, Crack, Layers, layer_label, needs_circle
from .region import Region
from .section import Section
from .soils import bottoms_of, datum_heights
from .surfaces import Problem, Surfaces
from .wording import length

_ROUNDING = 1e-3
"""A cohesion that is negative by less than this many Pa is zero."""


def usable_ways(ways: list[Surfaces], layers: Layers, method: Choice) -> list[Surfaces]:
    """Return those ways of a given surface that reach the crack, if there is one.

    Raises:
        InputError: If none does, or if the method or a cohesion gradient does not suit one.
    """
    problem = ways[0].problem
    shortfalls = [find_masses(way).shortfall[0] for way in ways]
    if problem.crack is not None and min(shortfalls) > 0:
        thickness = problem.crack.depth - min(shortfalls)
        fault = _crack_depth(problem.crack) + " is not less than the depth of the sliding mass, "
        fault += "which is at most " + length(thickness, 4, "down")
        raise InputError(fault + ". Give a shallower crack, or a deeper surface.")
    usable = [way for way, shortfall in zip(ways, shortfalls, strict=True) if shortfall == 0]
    faults = dict.fromkeys(fault for way in usable for fault in _way_faults(way, layers, method))
    if faults:
        raise InputError(list(faults))
    return usable


def _crack_depth(crack: Crack) -> str:
    return "tension_crack: depth = " + length(crack.depth, 6, "up", of=("tension_crack", "depth"))


def _way_faults(way: Surfaces, layers: Layers, method: Choice) -> Iterator[str]:
    if way.lifted_by > 0 and needs_circle(method):
        fault = "surface: the circle dips " + length(way.lifted_by, 3) + " under the bedrock. "
        yield fault + (
            f'Lifted onto it, it is no circle, which method = "{method.chosen}" needs. '
            'Use "morgenstern-price" or "janbu", or a circle that clears the bedrock.'
        )
    x = way.bends().clip(*find_masses(way).ends[0])
    yield from _pond_faults(way.problem.section, x[0], method, "the sliding mass", "")
    (y,) = way.heights_at(x)
    yield from _cohesion_faults(way.problem.section, layers, x[0], lowest=y, highest=y)


def check_search(problem: Problem, region: Region, layers: Layers, method: Choice) -> None:
    """Raise InputError if the crack, the method or a cohesion gradient does not suit a search."""
    section = problem.section
    x = np.unique(section.x.clip(*region.x_range(section)))
    if section.bedrock is not None:
        x = np.union1d(x, section.bedrock.x.clip(x[0], x[-1]))
    lowest = region.lowest_at(section, x)

    advice = ", or bound the search to dry ground"
    faults = [
        *_pond_faults(section, x, method, "the ground that is searched", advice),
        *_cohesion_faults(section, layers, x, lowest, highest=region.ceiling),
    ]
    thickness = (section.ground_at(x) - lowest).max()
    if problem.crack is not None and problem.crack.depth >= thickness:
        fault = _crack_depth(problem.crack) + " is deeper than any mass that the search can try, "
        fault += "which is at most " + length(thickness, 4, "down")
        faults.append(fault + ". Give a shallower crack.")
    if faults:
        raise InputError(faults)


def _pond_faults(
    section: Section, x: Floats, method: Choice, where: str, advice: str
) -> Iterator[str]:
    """Yield a fault if the method is the ordinary one, and water stands on the ground at any x."""
    lines = section.lines_at(x)
    pond_depth = (lines[-1] - lines[0]).max()
    if method == "ordinary" and pond_depth > section.tolerance:
        fault = 'method = "ordinary" gives no meaningful answer under a pond, and water stands '
        fault += "up to " + length(pond_depth, 3) + f" deep on {where}. "
        yield fault + f'Use "bishop" or "morgenstern-price"{advice}.'


def _cohesion_faults(
    section: Section, layers: Layers, x: Floats, lowest: Floats, highest: Floats | float
) -> Iterator[str]:
    """Yield a fault for each layer whose cohesion is negative anywhere between two heights."""
    if not layers.cohesion_gradient.any():
        return
    tops = section.lines_at(x)[:-1]
    bottoms = bottoms_of(tops)
    upper, lower = np.minimum(tops, highest), np.maximum(bottoms, lowest)
    is_reached = (tops > bottoms + section.tolerance) & (upper >= lower - section.tolerance)

    # It varies linearly with depth, so it is least at one of the two.
    weakest_y = np.where(layers.cohesion_gradient > 0, upper, lower)
    depth = datum_heights(section, tops) - weakest_y
    cohesion = np.where(is_reached, layers.cohesion + layers.cohesion_gradient * depth, 0)
    for index in np.flatnonzero(cohesion.min(axis=1) < -_ROUNDING).tolist():
        worst = cohesion[index].argmin()
        point = np.array([x[worst], weakest_y[index, worst]]) + section.origin
        fault = f"layers: in {layer_label(layers, index)}, cohesion_gradient makes the cohesion "
        fault += "negative within the depth that is analysed: "
        fault += amount(cohesion[index, worst] / KILO, "kPa", us_unit="psf", digits=4)
        fault += " at x = " + length(point[0]) + ", y = " + length(point[1], 6)
        fault += ". Change the gradient or cohesion_datum, "
        yield fault + "or end the layer where its cohesion reaches 0."
