"""Random layered slopes, and a much longer search to judge the usual one by."""

from dataclasses import replace

import numpy as np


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


def longer(space):
    """The same space, searched with about twenty times as many surfaces."""
    stages = [
        replace(
            stage,
            runs=(4 * stage.runs[0], 3 * stage.runs[1]),
            population=2 * stage.population,
            generations=3 * stage.generations,
        )
        for stage in space.stages
    ]
    return replace(
        space, stages=stages, scatter=lambda rng: np.vstack([space.scatter(rng) for _ in range(20)])
    )
