"""The beams that `verify` tries: drawn ones, and some that were solved in exact fractions."""

import itertools
from typing import Any

from hypothesis import strategies as st

from .inputs import PAIRS
from .model import balaci, beam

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


STEEL = {"L": 10, "E": 200e9, "I": 1.3e-5}

beam.reference_case(
    "parabola",
    STEEL | {"a_0": 25, "a_1": -10, "a_2": 1},
    {"R_A": 125 / 3, "M_max": 625 / 12, "y_max": 2.3370726495726497e-4, "x_y_max": 5},
    tolerance=1e-9,
    note="The source's typical beam under its own load, a parabola that is zero at midspan.",
    source=(balaci, "DD1"),
)
beam.reference_case(
    "uniform",
    STEEL | {"a_0": 1000},
    {"R_A": 5000, "M_max": 12500, "y_max": 0.05008012820512821, "shortening": 6.237085564008641e-4},
    tolerance=1e-9,
    note="A simple span under a uniform load, as in any table of beams.",
)
beam.reference_case(
    "couple",
    STEEL | {"moments": [{"x": 7, "M": 8000}]},
    {"R_A": -800, "M_max": -5600, "y_max": -0.012311126459797815, "x_y_max": 4.932882862316247},
    tolerance=1e-9,
    note="A clockwise couple. The peak moment is on the left of its jump.",
)
beam.reference_case(
    "cantilever",
    STEEL | {"L": 3, "supports": "fixed-free", "point_loads": [{"x": 3, "P": 4000}]},
    {"R_A": 4000, "M_A": -12000, "y_max": 0.013846153846153847, "x_y_max": 3},
    tolerance=1e-9,
    note="A load on the tip. The peak deflection is at an end, where the slope is not zero.",
)
beam.reference_case(
    "everyLoad",
    STEEL
    | {"L": 7.5, "supports": "fixed-fixed", "a_0": 400, "a_1": -90, "a_2": 25, "a_3": -1.5}
    | {"point_loads": [{"x": 2.25, "P": 3000}], "moments": [{"x": 5.5, "M": -2500}]}
    | {"patch_loads": [{"x_start": 3, "x_end": 7.5, "w_start": 1200, "w_end": -400}]},
    {"R_A": 4885.677762896826, "M_B": -5423.731175595238, "y_max": 0.005095695244339778},
    tolerance=1e-9,
    note="Both ends fixed, under every kind of load at once.",
)
