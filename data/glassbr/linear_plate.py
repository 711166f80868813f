"""The non-factored load of panes that hardly deflect, from plate theory and without a chart.

    python data/glassbr/linear_plate.py

This is the independent calculation behind the reference cases `smallDeflection`. It uses nothing
of the spec or the program. The stresses are those of Navier's series for a simply supported plate.
The risk is Beason and Morgan's: the tension across a flaw, to the power m, averaged over the
flaw's direction and integrated over both faces.
"""

import numpy as np
from numpy.typing import NDArray

POISSON = 0.22
FLAW_EXPONENT = 7
FLAW_FACTOR = 2.86e-53
"""In m^12/N^7, for a load that lasts 60 s."""
DURATION = 3
"""Of the load, in s."""
BREAKAGE = 0.008

PANES = [(0.5, 0.5, 0.01826), (1, 0.5, 0.01826), (1.6, 0.4, 0.01191)]
"""The two sides and the minimum thickness, in m."""

CELLS = 100
MIDPOINTS = (np.arange(CELLS) + 0.5) / CELLS
ODD_TERMS = np.arange(1, 200, 2)


def principal_stresses(a: float, b: float, h: float) -> NDArray[np.float64]:
    """The two on the unloaded face under 1 Pa, in the middle of each cell of a grid."""
    alpha, beta = ODD_TERMS[:, np.newaxis] * np.pi / a, ODD_TERMS * np.pi / b
    amplitude = 16 / (a * b * alpha * beta * (alpha**2 + beta**2) ** 2)
    phase = np.pi * np.outer(MIDPOINTS, ODD_TERMS)
    sin, cos = np.sin(phase), np.cos(phase)
    M_x = sin @ (amplitude * (alpha**2 + POISSON * beta**2)) @ sin.T
    M_y = sin @ (amplitude * (beta**2 + POISSON * alpha**2)) @ sin.T
    M_xy = cos @ (amplitude * (1 - POISSON) * alpha * beta) @ cos.T
    centre, radius = (M_x + M_y) / 2, np.hypot((M_x - M_y) / 2, M_xy)
    return 6 / h**2 * np.array([centre + radius, centre - radius])


def non_factored_load(a: float, b: float, h: float) -> float:
    first, second = principal_stresses(a, b, h)[..., np.newaxis]
    direction = MIDPOINTS * np.pi / 2
    across_flaw = first * np.cos(direction) ** 2 + second * np.sin(direction) ** 2
    # Where one face is in compression, the other is in as much tension.
    for_a_minute = np.abs(across_flaw) * (DURATION / 60) ** (1 / 16)
    risk_under_1_Pa = FLAW_FACTOR * a * b * np.mean(for_a_minute**FLAW_EXPONENT)
    return float((-np.log(1 - BREAKAGE) / risk_under_1_Pa) ** (1 / FLAW_EXPONENT))


if __name__ == "__main__":
    for a, b, h in PANES:
        print(f"{a} m by {b} m, h = {h} m: NFL = {non_factored_load(a, b, h):.0f} Pa")
