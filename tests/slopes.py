"""Slopes for tests and benchmarks, and a much longer search to judge the usual one by."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np

import slopestability
from tracespec.runtime import v1


def layer(top, cohesion=10, friction_angle=30, unit_weight=19, **more):
    soil = {"cohesion": cohesion, "friction_angle": friction_angle, "unit_weight": unit_weight}
    return {"top": np.asarray(top).tolist()} | soil | more


def noted(result, words):
    return any(words in note for note in result.notes)


def searched(**problem):
    """Search, and check that the surface found has the same answer alone, by the method used."""
    found = slopestability.solve(**problem)
    alone = slopestability.solve(
        **problem | {"surface": found.slip_surface, "method": found.method_used}
    )
    assert abs(alone.FS / found.FS - 1) < 1e-6
    return found


# Examples 1 and 2 of Li and others (2010), and problem 3(a) of Giam and Donald (1989). Each has
# the least factor of safety that an independent search found.
_TOE = [[32, 41.5], [35, 41.5]]
KNOWN = {
    "ex1-search": (
        {
            "layers": [layer([[0, 5], [5, 5], [15, 10], [25, 10]], 9.8, 10, 17.64)],
            "interslice_function": "constant",
            "search": {"entry": [10, 24], "exit": [0, 10], "y": [0, 12]},
        },
        1.32676,
    ),
    "ex2-search": (
        {
            "layers": [
                layer([[10, 50], [15, 50], [19, 48], [30.5, 42.25], *_TOE], 15, 20),
                layer([[10, 48.5], [19, 48], *_TOE], 17, 21),
                layer([[10, 46.7], [30.5, 42.25], *_TOE], 5, 10),
                layer([[10, 46.2], *_TOE], 35, 28),
            ],
            "search": {"entry": [10, 17], "exit": [27, 34], "y": [40, 51]},
        },
        1.09748,
    ),
    "acads-3a-search": (
        {
            "layers": [
                layer([[20, 27.75], [43, 27.75], [67.5, 40], [84, 40]], 28.5, 20, 18.84),
                layer([[20, 27], [84, 27]], 0, 10, 18.84),
                layer([[20, 26.5], [84, 26.5]], 28.5, 20, 18.84),
            ],
            "search": {"entry": [62, 83], "exit": [30, 48], "y": [20, 41]},
        },
        1.20945,
    ),
}


def _under_narrow_load(x, *layers):
    return {"layers": layers, "surface_loads": [{"x_start": x, "x_end": x + 0.6, "pressure": 500}]}


def _level(y, cohesion, friction_angle):
    return layer([[0, y], [45, y]], cohesion, friction_angle)


_HILL = [[0, 0], [10, 0], [25, 8], [45, 8]]
NARROW_LOADS = {
    "near a crest": _under_narrow_load(26, layer(_HILL)),
    "on a crest's edge": _under_narrow_load(25, layer(_HILL, 20, 20)),
    "on level clay": _under_narrow_load(33, layer(_HILL, 30, 0)),
    "on a face": _under_narrow_load(18, layer(_HILL, 15, 35)),
    "over a weak layer": _under_narrow_load(27, layer(_HILL, 25, 28), _level(6.5, 8, 15)),
    "over a thin seam": _under_narrow_load(
        26, layer(_HILL, 12, 25), _level(4, 4, 12), _level(3.8, 30, 30)
    ),
}


def surveyed(vertices):
    """A slope of 10 m whose ground was measured at many points, each a few centimetres off."""
    x = np.linspace(0, 60, vertices)
    y = np.interp(x, [20, 40], [0, 10]) + 0.2 * np.sin(x / 2)
    y += np.random.default_rng(0).normal(0, 0.02, vertices)
    return {"layers": [layer(np.c_[x, y], 12, 22), layer([[0, -3], [60, 1]], 25, 28)]}


def random_slope(seed):
    """One to three faces, some vertical, over dipping layers with thin weak seams."""
    rng = np.random.default_rng(seed)
    ground = [[0.0, 0.0], [rng.uniform(15, 30), 0.0]]
    faces = rng.integers(1, 4)
    for face in range(faces):
        (x, y), rise = ground[-1], rng.uniform(3, 12)
        run = 0 if rng.random() < 0.1 else rise / np.tan(np.radians(rng.uniform(18, 60)))
        if face and face == faces - 1 and rng.random() < 0.4:
            rise = -min(rise, y)
        bench = rng.uniform(20, 35) if face == faces - 1 else rng.uniform(3, 12)
        ground += [[x + run, y + rise], [x + run + bench, y + rise]]
    width, height = np.max(ground, axis=0)

    def soil(top, cohesion, friction):
        weight = rng.uniform(16, 21)
        return {
            "top": np.round(top, 2).tolist(),
            "cohesion": round(rng.uniform(*cohesion), 1),
            "friction_angle": round(rng.uniform(*friction), 1),
            "unit_weight": round(weight, 1),
            "saturated_unit_weight": round(weight + 1, 1),
        }

    layers = [soil(ground, (4, 30), (18, 36))]
    for level in np.sort(rng.uniform(-0.5, 0.8, rng.integers(1, 4)))[::-1] * height:
        x = np.array([0, rng.uniform(0.3, 0.7), 1]) * width
        y = level + rng.uniform(-0.12, 0.2) * (x - width / 2) + [0, rng.normal(0, 0.7), 0]
        if rng.random() < 0.5:
            layers.append(soil(np.c_[x, y], (0, 6), (8, 16)))
            y = y - rng.choice([0.05, 0.2, 0.8])
        layers.append(soil(np.c_[x, y], (5, 45), (12, 36)))
    slope = {"layers": layers, "interslice_function": str(rng.choice(["half-sine", "constant"]))}
    if rng.random() < 0.5:
        toe = rng.uniform(-0.2, 0.2) * height
        far = max(toe, rng.uniform(0.2, 0.8) * ground[-1][1])
        slope["water_table"] = np.round([[0, toe], [ground[1][0], toe], [width, far]], 2).tolist()
    if rng.random() < 0.25:
        slope["seismic_coefficient"] = round(rng.uniform(0.05, 0.2), 2)
    if rng.random() < 0.3:
        start = round(ground[3][0] - rng.uniform(0.5, 1) * (ground[3][0] - ground[2][0]), 2)
        load = {"x_start": start, "x_end": start + 3, "pressure": round(rng.uniform(10, 80))}
        slope["surface_loads"] = [load | {"angle": round(rng.uniform(-15, 15))}]
    return slope


def solve_at_length(**problem):
    """Solve with about twenty times as many surfaces, and other random numbers."""
    usual = v1.minimise

    def minimise(trial, space, seed, **options):
        stages = [
            replace(
                stage,
                runs=(4 * stage.runs[0], 3 * stage.runs[1]),
                within=3 * stage.within,
                population=2 * stage.population,
                generations=3 * stage.generations,
            )
            for stage in space.stages
        ]

        def scatter(rng):
            return np.vstack([space.scatter(rng) for _ in range(20)])

        return usual(trial, replace(space, stages=stages, scatter=scatter), 99, **options)

    with patch.object(v1, "minimise", minimise):
        return slopestability.solve(**problem)
