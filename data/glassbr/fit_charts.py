"""Fit GlassBR's two charts to their digitised points, and print the error of the fit.

    python data/glassbr/fit_charts.py FOLDER [--out DIR]

FOLDER holds TSD.txt and SDF.txt, the Drasil project's digitisation of the charts. Each curve
becomes a uniform cubic B-spline of ln y, by least squares with a light penalty on roughness.
"""

from __future__ import annotations

import argparse
import json
import math
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tracespec.runtime.errors import InputError
from tracespec.runtime.numerics.chart.reading import Chart

CREDIT = (
    "Fitted to the digitisation by the Drasil project (https://github.com/JacquesCarette/Drasil;"
    " copyright 2014 Jacques Carette, BSD 2-Clause licence)."
)
SMOOTHING = 0.03
"""The weight of each third difference of a spline's coefficients, beside 1 for a point."""


class Plan(NamedTuple):
    """How one chart is fitted."""

    name: str
    about: str
    scale: str
    """Of x and p. That of y is logarithmic."""
    pieces: int
    trend: int


PLANS = (
    Plan("TSD", "Demand y in Pa, by stand-off x in m and TNT mass p in kg.", "log", 3, -1),
    Plan("SDF", "Dimensionless load y, by aspect ratio x and stress factor p.", "linear", 8, 0),
)
Points = dict[float, np.ndarray]


def read_points(path: Path) -> Points:
    """Each curve's x and y, by its parameter."""
    header, *lines = path.read_text(encoding="utf-8").splitlines()
    table = np.loadtxt(lines, delimiter=",", ndmin=2)
    curves = np.split(table, table.shape[1] // 2, axis=1)
    return {float(p): c[c.any(axis=1)].T for p, c in zip(header.split(","), curves, strict=True)}


def basis(position: np.ndarray, pieces: int) -> np.ndarray:
    """Each B-spline's value at positions from 0 to `pieces`."""
    distance = np.abs(position[:, np.newaxis] - np.arange(-1, pieces + 2))
    return (np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6


def fit(plan: Plan, points: Points) -> str:
    """The text of the chart's JSON file."""
    scale = np.log if plan.scale == "log" else np.asarray
    # Each reach is rounded inwards, so that no curve claims more than its points cover.
    reach = {
        p: [math.ceil(x.min() * 1000) / 1000, math.floor(x.max() * 1000) / 1000]
        for p, (x, _) in points.items()
    }
    span = [min(r[0] for r in reach.values()), max(r[1] for r in reach.values())]
    left, right = scale(span)
    roughness = SMOOTHING * np.diff(np.eye(plan.pieces + 3), 3, axis=0)
    lines = []
    for p, (x, y) in points.items():
        rows = basis((scale(x) - left) / (right - left) * plan.pieces, plan.pieces)
        wanted = np.concatenate([np.log(y), np.zeros(len(roughness))])
        spline = np.linalg.lstsq(np.vstack([rows, roughness]), wanted)[0].round(4)
        lines.append(json.dumps({"p": p, "reach": reach[p], "spline": spline.tolist()}))
    scales = {"x": plan.scale, "p": plan.scale, "y": "log"}
    head = {"about": plan.about, "credit": CREDIT, "scales": scales, "span": span}
    fields = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    return "{\n" + fields + ' "curves": [\n  ' + ",\n  ".join(lines) + "\n ]\n}\n"


def errors(chart: Chart, points: Points) -> np.ndarray:
    """The relative error of the chart, as the program reads it, at every digitised point."""
    found = []
    for (p, (x, y)), (_, reach, _) in zip(points.items(), chart.outline().curves, strict=True):
        found.append(chart.read(x.clip(reach[0], reach[-1]), p) / y - 1)
    return np.concatenate(found)


def main() -> int:
    parser = argparse.ArgumentParser(description="Fit GlassBR's two charts.")
    parser.add_argument("folder", type=Path, help="the folder of TSD.txt and SDF.txt")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent, help="where to write")
    options = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(dir=options.out) as drafts:
            for plan in PLANS:
                points = read_points(options.folder / f"{plan.name}.txt")
                draft = Path(drafts, f"{plan.name}.json")
                draft.write_text(fit(plan, points), encoding="utf-8", newline="\n")
                chart = Chart(plan.name, draft, plan.trend)
                chart.check()
                error = errors(chart, points)
                print(
                    f"{plan.name}: {len(points)} curves of {plan.pieces + 3} coefficients,"
                    f" {len(error):,} points, rms error {np.sqrt(np.mean(error**2)):.2%},"
                    f" worst {np.abs(error).max():.2%}"
                )
            for draft in Path(drafts).iterdir():
                draft.replace(options.out / draft.name)
    except (OSError, InputError, ValueError) as fault:
        print(f"The charts were not fitted: {fault}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
