"""The packaged fits: their shape, their error, and the script that makes them."""

import json
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tracespec.runtime.numerics.chart.reading import Chart

DATA = Path(__file__).parents[2] / "data" / "glassbr"
SCRIPT = DATA / "fit_charts.py"
CHARTS = {"TSD": Chart("TSD", DATA / "TSD.json", -1), "SDF": Chart("SDF", DATA / "SDF.json")}


def run(*arguments):
    command = [sys.executable, SCRIPT, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize("name", CHARTS)
def test_the_fit_is_monotone(name):
    chart = CHARTS[name]
    outline = chart.outline(points=2000)
    assert len(outline.known) == len(outline.curves) - 1 >= 19
    assert all((low < high).all() for _, low, high in outline.known)
    if chart.trend:
        assert all((np.diff(y) < 0).all() for _, _, y in outline.curves)
    chart.check()


@pytest.mark.parametrize(
    ("name", "x", "p", "y"),
    [  # points of the Drasil project's digitisation
        ("TSD", 19.947, 4.5, 969.2),
        ("TSD", 12.894, 45, 9973),
        ("TSD", 135.59, 910, 4795),
        ("SDF", 1, 6, 11.5),
        ("SDF", 1, 20, 156.9),
        ("SDF", 5, 1, 11.9),
        ("SDF", 5, 32, 1043),
    ],
)
def test_the_fit_passes_digitised_points(name, x, p, y):
    assert CHARTS[name].read(x, p) == pytest.approx(y, rel=0.015)


@pytest.mark.parametrize(("name", "worst"), [("TSD", 0.015), ("SDF", 0.011)])
def test_the_error_at_every_digitised_point(reference, name, worst):
    script = runpy.run_path(str(SCRIPT))
    points = script["read_points"](reference / "glassbr" / "charts" / f"{name}.txt")
    error = script["errors"](CHARTS[name], points)
    assert len(error) > 7000
    assert np.sqrt(np.mean(error**2)) < 0.0025
    assert np.abs(error).max() < worst


def test_the_script_makes_the_packaged_fits(reference, tmp_path):
    done = run(reference / "glassbr" / "charts", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("rms error") == 2
    for name in CHARTS:
        made, kept = (json.loads((f / f"{name}.json").read_text("utf-8")) for f in (tmp_path, DATA))
        splines = ([curve.pop("spline") for curve in fit["curves"]] for fit in (made, kept))
        np.testing.assert_allclose(*splines, rtol=0, atol=1.1e-4)  # one unit of the last decimal
        assert made == kept


def test_the_script_writes_nothing_without_its_files(tmp_path):
    done = run(tmp_path, "--out", tmp_path)
    assert done.returncode == 2
    assert "TSD.txt" in done.stderr
    assert "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())
