"""GlassBR against bare numpy: a million panes, one pane, and the command."""

import os
import tempfile
from unittest import mock

import numpy as np
from harness import at_most, peak_megabytes, python, seconds

import glassbr

PANE = {
    **{"a": 1.5, "b": 1.2, "g": "AN", "t": 6, "P_btol": 0.008},
    **{"w": 42, "TNT": 1, "SD_x": 45, "SD_y": 0, "SD_z": 0},
}
NOMINAL = np.array([2.5, 2.7, 3, 4, 5, 6, 8, 10, 12, 16, 19, 22])
MINIMUM = np.array([2.16, 2.59, 2.92, 3.78, 4.57, 5.56, 7.42, 9.02, 11.91, 15.09, 18.26, 21.44])


def varied_panes(count):
    """Every input varies, so the panes fall on, under and beyond the charts in no order."""
    random = np.random.default_rng(0)
    a = random.uniform(0.5, 5, count)
    return {
        "a": a,
        "b": a / random.uniform(1, 5, count),
        "g": random.choice(["AN", "HS", "FT"], count),
        "t": random.choice(NOMINAL, count),
        "w": random.uniform(4.5, 910, count),
        "TNT": random.uniform(0.8, 1.2, count),
        "SD_x": random.uniform(6, 120, count),
        "SD_y": random.uniform(0, 30, count),
        "SD_z": random.uniform(0, 30, count),
        "P_btol": random.uniform(0.001, 0.05, count),
    }


def closed_form(a, b, g, t, w, TNT, SD_x, SD_y, SD_z, P_btol, q, J, q_hat_tol):
    """The equations in plain numpy, with no checks, and the charts' readings given."""
    E, k, m, LDF = 71.7e9, 2.86e-53, 7, (3 / 60) ** (7 / 16)
    h = MINIMUM[np.searchsorted(NOMINAL, t)] / 1000
    GTF = np.where(g == "AN", 1.0, np.where(g == "HS", 2.0, 4.0))
    SD, AR, w_TNT = np.sqrt(SD_x**2 + SD_y**2 + SD_z**2), a / b, w * TNT
    q_hat = q * (a * b) ** 2 / (E * h**4 * GTF)
    B = k / (a * b) ** (m - 1) * (E * h**2) ** m * LDF * np.exp(J)
    J_tol = np.log(-np.log1p(-P_btol) * (a * b) ** (m - 1) / (k * (E * h**2) ** m * LDF))
    P_b, LR = -np.expm1(-B), q_hat_tol * E * h**4 / (a * b) ** 2 * GTF
    return SD, AR, w_TNT, q_hat, J_tol, P_b < P_btol, q < LR


def run():
    panes = varied_panes(1_000_000)
    typical = glassbr.solve(**PANE)
    readings = {n: np.full(1_000_000, getattr(typical, n)) for n in ("q", "J", "q_hat_tol")}
    ours, bare = seconds(lambda: glassbr.solve(**panes), lambda: closed_form(**panes, **readings))
    work = "a million varied panes"
    yield at_most(f"{work} / closed-form numpy", ours / bare, 8, detail=f"({ours:.2f} s)")
    yield at_most(f"{work}, memory", peak_megabytes(lambda: glassbr.solve(**panes)), 1000, "MB")

    x = np.linspace(0, 1, 10)

    def interpolate():  # takes about as long as one pane, so a busy machine interrupts both alike
        for _ in range(200):
            np.interp(0.5, x, x)

    beyond = PANE | {"w": 900, "SD_x": 10, "t": 22}
    for work, pane in (("one pane", PANE), ("one pane beyond the charts", beyond)):
        ours, bare = seconds(lambda p=pane: glassbr.solve(**p), interpolate, repeat=300, number=3)
        ratio = ours / (bare / 200)
        yield at_most(f"{work} / np.interp", ratio, 500, detail=f"({ours * 1e6:.0f} us)")

    command = python("-m", "glassbr", *(f"{name}={value}" for name, value in PANE.items()))
    # Both run from compiled bytecode, as an installed package does.
    with tempfile.TemporaryDirectory() as cache:
        settings = {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        with mock.patch.dict(os.environ, settings):
            ours, bare = seconds(command, python("-c", "import numpy"), repeat=15)
    yield at_most("the command / importing numpy", ours / bare, 2, detail=f"({ours:.2f} s)")
