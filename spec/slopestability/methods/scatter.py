"""The first guesses of a search: random surfaces of all sizes, on every face and under every load.

The numbers here are tuning values. They decide how surely the search starts near the critical
surface, and never the factor of safety of a surface. The random numbers are drawn in a fixed
order, so a change to any draw changes the answer that a seed gives.
"""

from __future__ import annotations

import numpy as np

from .arrays import Floats
from .region import Region
from .section import Section

_PAIRS_PER_GUESS = 8
"""So many pairs of landmarks are drawn for each guess, because most are then dropped."""
_UNLIKELY_PAIRS_KEPT = 0.03
"""The share that is kept of the pairs which frame neither a face nor a load. An earthquake or a
sloping water table can drive a slide there too."""
_SHIFT_OCTAVES = (-2.5, 0.5)
"""The ends shift from their landmarks on a scale of 2 to these powers, which is 0.18 to 1.4, times
the distance between the landmarks."""
_MEAN_SHIFTS = (-0.2, 0.5)
"""On that scale, an exit tends to lie a little before the toe, and an entry behind the crest."""
_SHIFT_DEVIATION = 0.6
"""The standard deviation of both shifts, on the same scale."""
_SHIFT_CHANCES = (0.5, 1)
"""Half of the exits stay on their landmark, as toe failures are common. Every entry shifts."""
_ANYWHERE_CHANCE = 0.1
"""This share of the guesses ignores the landmarks, in case they mislead."""
_SAG_RANGE = (-0.05, 0.45)
"""The depth under a level chord, in chords. One that is not above 0 becomes a plane."""
_HALF_ANGLE_PER_SAG = 3
"""An arc with a half angle of 3 times the sag, in radians, is about as deep as the polyline."""
_MIN_POSITIONS = (0.05, 0.55)
_MAX_POSITIONS = (0.5, 0.95)
"""A polyline's two inner vertices lie between these shares of its span: one in each half."""
_DEPTH_RANGE = (0.6, 1.2)
"""The depth of each inner vertex, as a multiple of the sag."""


def scatter_polylines(section: Section, region: Region, rng: np.random.Generator) -> Floats:
    """Return random candidates for polylines of four vertices, with shape (candidates, 7)."""
    base_layer, ends, sag = _draw_guesses(section, region, rng)
    positions = rng.uniform(_MIN_POSITIONS, _MAX_POSITIONS, (len(ends), 2))
    depths = sag * rng.uniform(*_DEPTH_RANGE, (len(ends), 2))
    return np.hstack([base_layer, ends, positions, depths])


def scatter_circles(section: Section, region: Region, rng: np.random.Generator) -> Floats:
    """Return random candidates for circles, with shape (candidates, 4)."""
    base_layer, ends, sag = _draw_guesses(section, region, rng)
    return np.hstack([base_layer, ends, _HALF_ANGLE_PER_SAG * sag])


def _draw_guesses(
    section: Section, region: Region, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Draw what both shapes need: a base layer, two ends, and a sag under the chord.

    Each has a row for each guess. The ends have two columns, and the others one.
    """
    landmark_pairs = _draw_landmark_pairs(section, region, rng)
    ends = _draw_ends(landmark_pairs, region, rng)
    count = len(ends)

    # A steep chord gets less sag, or the base would be too steep at the entry.
    x, y = section.ground_point(ends)
    inclination = np.arctan2(np.diff(y), abs(np.diff(x)))
    sag = rng.uniform(*_SAG_RANGE, (count, 1)) * np.cos(inclination) ** 2

    base_layer = rng.integers(len(section.tops), size=(count, 1))
    return base_layer.astype(float), ends, sag


def _guess_count(layer_count: int, landmark_count: int) -> int:
    """Return how many guesses to make. More layers and more faces give more ways to fail.

    One slope in one soil has four landmarks, and gets about 1,100. No section gets over 12,000.
    """
    complexity = 0.6 + np.sqrt(layer_count) * landmark_count / 12
    return int(1200 * min(complexity, 10))


def _draw_landmark_pairs(section: Section, region: Region, rng: np.random.Generator) -> Floats:
    """Draw pairs of landmarks that frame a face, several faces or a load.

    Returns their distances along the ground, with shape (pairs, 2). The first is for the exit, and
    the second for the entry. On a face, they are the toe and the crest.
    """
    landmarks = region.landmarks
    guess_count = _guess_count(len(section.tops), len(landmarks))
    pair_count = _PAIRS_PER_GUESS * guess_count

    # The number of landmarks from one to the other is uniform in its logarithm. Many pairs are
    # then neighbours, so that small faces are tried as well as the whole slope.
    first = rng.integers(len(landmarks), size=pair_count)
    separation = (len(landmarks) ** rng.random(pair_count)).astype(int)
    direction = rng.choice([-1, 1], pair_count)
    second = (first + separation * direction).clip(0, len(landmarks) - 1)
    pairs = landmarks[np.column_stack([first, second])]

    x, y = section.ground_point(pairs)
    frames_face = y[:, 1] - y[:, 0] > section.tolerance
    frames_load = section.surface_loads.cover(x.mean(axis=1)) | section.line_loads.cover(x[:, 1])
    is_kept_anyway = rng.random(pair_count) < _UNLIKELY_PAIRS_KEPT
    return pairs[frames_face | frames_load | is_kept_anyway][:guess_count]


def _draw_ends(landmark_pairs: Floats, region: Region, rng: np.random.Generator) -> Floats:
    """Draw an exit and an entry about each pair of landmarks, within the search's bounds."""
    count = len(landmark_pairs)
    # The scale has a sign, so that a positive shift is always from the toe toward the crest.
    scale = np.diff(landmark_pairs) * 2 ** rng.uniform(*_SHIFT_OCTAVES, (count, 1))
    shifts = scale * rng.normal(_MEAN_SHIFTS, _SHIFT_DEVIATION, (count, 2))
    is_shifted = rng.random((count, 2)) < _SHIFT_CHANCES
    ends = np.where(is_shifted, landmark_pairs + shifts, landmark_pairs)

    is_out_of_bounds = (ends < region.min_distances) | (ends > region.max_distances)
    ignores_landmarks = rng.random((count, 1)) < _ANYWHERE_CHANCE
    anywhere = rng.uniform(region.min_distances, region.max_distances, (count, 2))
    return np.where(is_out_of_bounds | ignores_landmarks, anywhere, ends)
