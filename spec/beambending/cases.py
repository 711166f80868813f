"""The beams that `verify` draws."""

import itertools
from typing import Any

from hypothesis import strategies as st

from .inputs import PAIRS
from .model import beam

SHARES = [0.5, 0.0, 1.0, 1e-6, 1 - 1e-6, 0.9, 0.900001, *(k / 13 for k in range(1, 13))]
"""Few places, so that loads meet each other and the supports, and patches can be very short."""


@beam.cases
def drawn_beam(draw: Any) -> dict[str, Any]:
    """Spans from 1 mm to 1 km, with loads to match: only the most flexible bend too far."""
    L = draw(st.sampled_from([10, 7.3, 0.001, 0.42, 1000]))
    E = draw(st.sampled_from([200e9, 11e9]))
    I = L**4 * draw(st.sampled_from([1e-8, 3e-6]))
    force = E * I / L**2 * draw(st.sampled_from([1e-3, 1e-12, 0.01, 1]))
    turns = itertools.count(0, 7)

    def one_of(values: Any) -> Any:
        """Each draw starts further on, so that even the simplest beam has loads all over it."""
        return values[(draw(st.integers(0, len(values) - 1)) + next(turns)) % len(values)]

    def size() -> float:
        return one_of(range(-9, 10)) * force / 7

    def patch() -> dict[str, float]:
        first = one_of(SHARES)
        a, b = sorted((first * L, one_of([each for each in SHARES if each != first]) * L))
        return {"x_start": a, "x_end": b, "w_start": size() / (b - a), "w_end": size() / (b - a)}

    forces, couples, patches = (range(draw(st.sampled_from([2, 0, 1, 3]))) for _ in range(3))
    return {
        **{"L": L, "E": E, "I": I, "supports": draw(st.sampled_from(PAIRS))},
        **{f"a_{k}": size() / L ** (k + 1) for k in range(draw(st.sampled_from([4, 0, 0, 1, 2])))},
        "n": draw(st.sampled_from([11, 2, 14])),
        "point_loads": [{"x": one_of(SHARES) * L, "P": size()} for _ in forces],
        "moments": [{"x": one_of(SHARES) * L, "M": size() * L} for _ in couples],
        "patch_loads": [patch() for _ in patches],
    }
