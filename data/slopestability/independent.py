"""An independent calculation of the known answers that the spec credits to it.

From the repository's root, with scipy installed:

    python -m data.slopestability.independent

It reads only the inputs of those reference cases, and prints its answers beside the spec's. It uses
neither the program nor the spec's equations. It cuts its own, much finer, slices. From the toe up,
it resolves the forces on each for a trial factor of safety and interslice ratio, and a general root
finder then removes the force or the moment that is left on the whole mass.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from math import nan
from pathlib import Path

import numpy as np
from scipy.optimize import brentq, fsolve
from spec.slopestability.free_bodies import (
    Floats,
    FreeBodies,
    Inputs,
    Line,
    Vectors,
    free_bodies,
    height,
    interslice_shape,
    layer_tops,
)

from tracespec.model.declarations.properties import ReferenceCase
from tracespec.model.load import load

SPEC = Path(__file__).parents[2] / "spec" / "slopestability"
SLICES = 20_000
"""Twice as many change no answer by 1 part in 10 million."""


def zeros(function: Callable[[Floats], Floats], left: float, right: float) -> list[float]:
    """Each x between two others at which a function changes its sign."""
    grid = np.linspace(left, right, 2001)
    changes = np.flatnonzero(np.diff(function(grid) > 0))
    return [brentq(lambda x: function(np.array([x]))[0], *grid[k : k + 2]) for k in changes]


def depth_under(line: Line, surface: Line, x: Floats) -> Floats:
    """How far a surface lies under a line."""
    return height(line, x) - height(surface, x)


def ends_of_the_mass(case: Inputs) -> tuple[float, float]:
    """The x of the toe, and that of the upper end or of the crack. Level ends slide to the left."""
    surface, ground = case["surface"], case["layers"][0]["top"]
    depth = partial(depth_under, ground, surface)
    if isinstance(surface, dict):
        reach = surface["radius"] * (1 - 1e-12)
        left, right = zeros(depth, surface["centre"][0] - reach, surface["centre"][0] + reach)
    else:
        left, right = surface[0][0], surface[-1][0]
    toe, head = sorted([left, right], key=lambda x: height(ground, np.array([x]))[0])
    if "tension_crack" in case:
        head = zeros(lambda x: depth(x) - case["tension_crack"]["depth"], toe, head)[-1]
    return toe, head


def interfaces(case: Inputs) -> Floats:
    """Equal slices from the toe, cut again wherever the base's angle or soil or a load jumps."""
    toe, head = ends_of_the_mass(case)
    surface = case["surface"]
    jumps = [] if isinstance(surface, dict) else [x for x, _ in surface]
    for layer in case["layers"][1:]:
        jumps += zeros(partial(depth_under, layer["top"], surface), toe, head)
    for line in case.get("line_loads", []):
        jumps += [line["x"] - 1e-5, line["x"] + 1e-5]  # a narrow slice of its own
    inside = [x for x in jumps if min(toe, head) < x < max(toe, head)]
    x = np.unique(np.round([*np.linspace(toe, head, SLICES + 1), *inside], 9))
    return x if toe < head else x[::-1]


def resolve(bodies: FreeBodies, factor: float, shear_ratios: Floats) -> tuple[Vectors, float]:
    """Balance each slice. Return the forces on the bases, and the thrust left at the upper end.

    On an interface, the soil above pushes that below with -(1 + 1j * shear_ratio) * thrust.
    """
    soil, along = bodies.soil, bodies.tangents
    # The force on a base is `fixed`, and the effective normal force times `reaction`.
    fixed = bodies.lengths * along * (soil.cohesion / factor + 1j * soil.pore_pressure)
    reaction = along * (soil.friction / factor + 1j)
    known = bodies.load + fixed - np.diff(bodies.side_water)
    sides = 1 + 1j * shear_ratios

    # Resolve at right angles to the reaction, which leaves the next thrust as the only unknown.
    known_part, lower_part, upper_part = (
        (force / reaction).imag for force in (known, sides[:-1], sides[1:])
    )
    thrusts = [0.0]
    for applied, lower, upper in zip(known_part, lower_part, upper_part, strict=True):
        thrusts.append((applied + lower * thrusts[-1]) / upper)
    return np.diff(sides * thrusts + bodies.side_water) - bodies.load, thrusts[-1]


def morgenstern_price(bodies: FreeBodies, shape: Floats, start: float) -> tuple[float, float]:
    """The factor of safety and the interslice ratio that leave no force and no moment, or NaN."""

    @np.errstate(all="ignore")  # the root finder may try a factor of 0
    def left_over(unknowns: Floats) -> list[float]:
        base_forces, thrust = resolve(bodies, unknowns[0], unknowns[1] * shape)
        return [thrust, bodies.unbalanced_moment(base_forces, bodies.corners[-1])]

    for first_ratio in (0.3, 0.0, -0.3):
        guess = [start, first_ratio]
        (factor, ratio), _, status, _ = fsolve(left_over, guess, maxfev=40, full_output=True)
        # Past a thrust that is parallel to a base's reaction, a root is spurious.
        reaction = bodies.tangents * (bodies.soil.friction / factor + 1j)
        is_sound = np.all(((1 + 1j * ratio * shape[1:]) / reaction).imag < 0)
        if status == 1 and factor > 0 and is_sound:
            return factor, ratio
    return nan, nan


def janbu(bodies: FreeBodies) -> float:
    """The factor of safety that leaves no force, without shear between slices."""
    no_shear = np.zeros(len(bodies.corners))
    return _root(lambda factor: resolve(bodies, factor, no_shear)[1], _locking_factor(bodies))


def bishop(bodies: FreeBodies, centre: complex) -> float:
    """The factor of safety that leaves no moment about the centre, without shear between slices."""
    no_shear = np.zeros(len(bodies.corners))
    return _root(
        lambda factor: bodies.unbalanced_moment(resolve(bodies, factor, no_shear)[0], centre),
        _locking_factor(bodies),
    )


def ordinary(bodies: FreeBodies, centre: complex) -> float:
    """The factor of safety that leaves no moment about the centre, if slices do not touch."""
    soil, along = bodies.soil, bodies.tangents
    normal = -(bodies.load / along).imag
    effective = normal - soil.pore_pressure * bodies.lengths
    strength = soil.cohesion * bodies.lengths + effective * soil.friction
    return _root(
        lambda factor: bodies.unbalanced_moment(along * (strength / factor + 1j * normal), centre),
        _locking_factor(bodies),
    )


def _root(left_over: Callable[[float], float], least: float) -> float:
    """The greatest factor of safety between `least` and 20 that leaves nothing over, or NaN."""
    trials = least + np.geomspace(20 - least, 1e-3, 40)
    sign_when_safe = np.sign(left_over(trials[0]))
    for higher, lower in pairwise(trials):
        if np.sign(left_over(lower)) != sign_when_safe:
            return float(brentq(left_over, lower, higher, xtol=1e-12))
    return nan


def _locking_factor(bodies: FreeBodies) -> float:
    """The factor of safety at which some base's reaction is level. A root under it is spurious."""
    dips = -bodies.tangents.imag / bodies.tangents.real
    return float(np.max(dips * bodies.soil.friction, initial=0))


def answers(case: Inputs) -> dict[str, float]:
    """What the program should give for a case with a given surface, by the names of its outputs."""
    surface, x = case["surface"], interfaces(case)
    bodies = free_bodies(case, surface, x)
    method = case.get("method", "morgenstern-price").replace("-", "_")
    values = {"FS_janbu": janbu(bodies)}
    if isinstance(surface, dict):
        centre = complex(np.sign(x[-1] - x[0]) * surface["centre"][0], surface["centre"][1])
        is_under_pond = np.any(height(case.get("water_table"), x) > layer_tops(case, x)[0])
        values["FS_bishop"] = bishop(bodies, centre)
        values["FS_ordinary"] = nan if is_under_pond else ordinary(bodies, centre)
    start = np.nanmax([values["FS_janbu"], 1.2 * _locking_factor(bodies)])
    factor, ratio = morgenstern_price(bodies, interslice_shape(case, x), start)
    values["FS_morgenstern_price"] = factor
    values["lambda_"] = ratio if method == "morgenstern_price" else 0.0
    if "tension_crack" in case:
        crack = case["tension_crack"]
        ground, water = layer_tops(case, x)[0, -1], height(case.get("water_table"), x)[-1]
        seeped = min(water, ground) - bodies.corners[-1].imag
        values |= {
            "crack_x": x[-1],
            "crack_water": max(seeped, crack.get("water_depth", 0)),
            "crack_force": bodies.side_water[-1],
        }
    return values | {"FS": values[f"FS_{method}"]}


def is_credited(case: ReferenceCase) -> bool:
    """Whether a reference case names this calculation as its source."""
    return any(citation.work.label == "independent" for citation in case.sources)


if __name__ == "__main__":
    for reference in filter(is_credited, load(SPEC).of(ReferenceCase)):
        calculated = answers(reference.inputs)
        for name, expected in (reference.expected or {"FS": "no answer"}).items():
            print(f"{reference.label:30}{name:22}{calculated[name]:12.7g}  spec: {expected}")
