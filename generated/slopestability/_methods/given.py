# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""A slip surface that the user gives: fit it to the ground, or say why it cannot be."""

from __future__ import annotations

from typing import Any

import numpy as np

from tracespec.runtime.v1 import InputError, Space, Stage

from .section import LEAN, Array, Section
from .slicing import Problem, Surfaces, arcs

SNAP = 0.005
"""An end may miss the ground by this share of the surface's span."""


def given_space(problem: Problem, surface: Any) -> Space:
    """The ways in which the surface may slide: toward its lower end, or either way if level."""
    section = problem.section
    if isinstance(surface, np.ndarray):
        x, y = fitted(section, surface)
        ends = np.array([x[[0, -1]]])
    else:
        circle = np.r_[surface.centre - section.origin, surface.radius]
        ends, _ = stretches(section, circle)
    rise = np.diff(np.interp(ends, section.x, section.ground))[:, 0]
    ways = [
        np.c_[ends, np.full(len(ends), way)][way * rise >= -section.tolerance] for way in (1, -1)
    ]

    def build(points: Array) -> Surfaces:
        copies = (len(points), 1)
        if isinstance(surface, np.ndarray):
            return Surfaces(problem, np.tile(x, copies), np.tile(y, copies), points[:, 2])
        return arcs(problem, np.tile(circle, copies), points[:, :2], points[:, 2])

    stage = Stage(build=build, batch=1)
    return Space(scatter=lambda _: np.vstack(ways), stages=[stage], constrained=False)


def fitted(section: Section, surface: Array) -> tuple[Array, Array]:
    """A polyline with its ends on the ground."""
    points, faults = surface - section.origin, []
    allowed = SNAP * np.ptp(points[:, 0])
    for end in (0, len(points) - 1):
        (x, y), nearest = points[end], _nearest(section, points[end])
        miss = y - np.interp(x, section.x, section.ground)
        name = f"surface: vertex {end + 1}, {place(surface[end])},"
        if np.hypot(*(nearest - points[end])) <= 10 * LEAN * section.along[-1]:
            points[end] = nearest
        elif not section.x[0] <= x <= section.x[-1]:
            faults.append(f"{name} is beyond the section. Extend the layers, or move it.")
        elif abs(miss) > allowed:
            faults.append(
                f"{name} is {abs(miss):.4g} m {'above' if miss > 0 else 'below'} the ground. "
                f"An end must be on it, to within {allowed:.3g} m ({SNAP:.1%} of the span)."
            )
        else:
            points[end, 1] -= miss
    x, y = points.T
    grid = np.union1d(x, section.x.clip(x[0], x[-1]))
    depth = np.interp(grid, section.x, section.ground) - np.interp(grid, x, y)
    if not faults and depth.min() < -allowed / 5:
        worst = grid[depth.argmin()]
        faults.append(
            f"surface is {-depth.min():.4g} m above the ground at x = "
            f"{worst + section.origin[0]:.10g} m, near its vertex {abs(x - worst).argmin() + 1}. "
            "Lower it there, or end it where it first meets the ground."
        )
    if not faults and (depth.max() <= 100 * section.tolerance or np.diff(x).min() <= 0):
        faults.append("surface has no soil above it. Give it a vertex below the ground.")
    if faults:
        raise InputError(faults)
    return x, y


def stretches(section: Section, circle: Array) -> tuple[Array, int]:
    """The ends of each mass that a circle's lower half cuts off, and how often it is buried."""
    x, y, radius = section.x - circle[0], section.ground - circle[1], circle[2]
    dx, dy, near = np.diff(x), np.diff(y), 10 * LEAN * section.along[-1]
    length = np.hypot(dx, dy)
    foot, offset = -(x[:-1] * dx + y[:-1] * dy) / length, (x[:-1] * dy - y[:-1] * dx) / length
    with np.errstate(invalid="ignore"):
        reach = foot + np.sqrt(radius**2 - offset**2) * [[-1], [1]]
    meets = (reach >= -near) & (reach <= length + near) & (y[:-1] + reach * dy / length <= near)
    roots = np.unique((section.along[:-1] + reach.clip(0, length))[meets])
    roots = section.point(roots[np.diff(roots, prepend=-np.inf) > 2 * near])[0]
    limits = (circle[0] + radius * np.array([-1, 1])).clip(section.x[0], section.x[-1])
    marks = np.union1d(roots, limits)
    ends = np.c_[marks[:-1], marks[1:]]
    arc = circle[1] - np.sqrt(np.maximum(radius**2 - (ends.mean(axis=1) - circle[0]) ** 2, 0))
    buried = np.interp(ends.mean(axis=1), section.x, section.ground) > arc + section.tolerance
    ends = ends[buried & (np.diff(marks) > near)]
    if not len(ends):
        raise InputError("surface: the circle does not cut the ground. Move it, or enlarge it.")
    closed = np.isin(ends, roots).all(axis=1)
    if not closed.any():
        raise InputError(
            "surface: the circle's lower half must come out of the ground at both ends, within "
            "the section. Raise its centre, reduce its radius or extend the layers."
        )
    return ends[closed], len(ends)


def _nearest(section: Section, point: Array) -> Array:
    """The point of the ground that is nearest."""
    ground = np.c_[section.x, section.ground]
    step = np.diff(ground, axis=0)
    share = (np.sum((point - ground[:-1]) * step, axis=1) / np.sum(step**2, axis=1)).clip(0, 1)
    feet = ground[:-1] + share[:, np.newaxis] * step
    return feet[np.hypot(*(feet - point).T).argmin()]


def place(point: Array) -> str:
    """A point as messages show it."""
    return f"({point[0]:.10g}, {point[1]:.10g})"
