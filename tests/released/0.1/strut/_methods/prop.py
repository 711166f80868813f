# Copied by tracespec from the spec of strut. Do not edit: change the spec.
"""One method of each role."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tracespec.runtime.v1 import Real, Space, Stage


def geometry(layouts: Real, H: float) -> dict[str, Real]:
    """The foot and the length of each strut. A layout is the foot's distance over the height."""
    return {"b": layouts * H, "L": H * np.hypot(1, layouts)}


def search_space() -> Space:
    """Feet up to four heights from the wall."""

    def build(points: np.ndarray) -> np.ndarray:
        return points[:, 0]

    def enter(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return points, np.full((len(points), 1, 1), 0.1)

    def outside(points: np.ndarray) -> np.ndarray:
        return np.maximum(0.1 - points[:, 0], 0)

    return Space(
        scatter=lambda random: random.uniform(0.1, 4, (20, 1)),
        stages=[
            Stage(build=build),
            Stage(build=build, enter=enter, outside=outside, population=8, generations=40),
        ],
    )


def too_tall(H: float, A: float) -> Iterator[str]:
    """Refuse a wall that is narrower than half a metre."""
    if A / H < 0.5:
        yield "The wall is too narrow for its height."


def long_strut(L: Real) -> Iterator[str]:
    """Remark on a strut that may buckle."""
    if L > 4:
        yield "The strut is long. Check it for buckling."


def tension_positive(N: Real) -> dict[str, Real]:
    """Show compression as negative."""
    return {"N": -N}


def read_line(text: str) -> tuple[dict[str, Any], list[str]]:
    """Read H, z, v and A from one line."""
    numbers = map(float, text.split())
    return dict(zip(("H", "z", "v", "A"), numbers, strict=True)), ["Read from one line."]


def sketch(axes: Any, result: Any) -> None:
    """Draw the wall and the strut."""
    axes.plot([0, 0, result.b], [0, result.H, 0])
    axes.set_title("Wall and strut")
