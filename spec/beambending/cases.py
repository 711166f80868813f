"""Cases whose answers are known. Each was solved in exact fractions, apart from this program."""

from .model import balaci, beam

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
