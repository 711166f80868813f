"""Changes that `tracespec mutate` makes, and that mean nothing."""

from .problem import slope

for label in ("DD:11.x", "DD:lineLoad.x", "IM:crack_x"):
    slope.excuse(label, "* facing -> / facing", reason="{facing} is 1 or -1.")

FROM_TOE = "Positions are from the toe, so the first is 0."
slope.excuse("DD:span", "x[0] times 1.1", "x[0] with the other sign", reason=FROM_TOE)
slope.excuse(
    "DD:intersliceFunction",
    "for interslice_function = half-sine, x[0] times 1.1",
    "for interslice_function = half-sine, x[0] with the other sign",
    reason=FROM_TOE,
)
slope.excuse("DD:transfer", "in start=, 1 -> 1.1", reason="A common factor cancels in {IM:1}.")
slope.excuse(
    "DD:roofStrength",
    "t_dry_vertex[j, v] times 1.1",
    "t_wet_vertex[j, v] times 1.1",
    reason="Only whether there is any thickness counts.",
)

for label in ("IM:iteration", "IM:janbuIteration", "IM:bishopIteration"):
    slope.excuse(label, "only_if= dropped", reason="The condition only saves needless work.")
for label, change in (
    ("IM:ordinary", "only_if= dropped"),
    ("DD:ordinaryCoefficient", "only_if= dropped"),
    ("IM:compare.bishop", "in only_if=, circular dropped"),
):
    slope.excuse(label, change, reason="On a polyline, a value that it takes is absent anyway.")
slope.excuse(
    "DC:c_base",
    "in c_base[i] >= -1e-06 kPa, -1e-06 kPa -> -9e-07 kPa",
    "in c_base[i] >= -1e-06 kPa, -1e-06 kPa -> -1.1e-06 kPa",
    reason="The limit is 0, with an allowance for rounding.",
)
slope.excuse(
    "DC:c_base",
    "c_base[i] >= -1e-06 kPa dropped",
    reason="Such a gradient is refused before any surface is sliced.",
)
slope.excuse(
    "DC:layers.pore_pressure_ratio",
    "layers.pore_pressure_ratio[j] has no value dropped",
    reason="A value that is absent breaks no rule.",
)
slope.excuse(
    "IM:compare.morgenstern_price",
    "in only_if=, in |G_M[n]|/V_total < 0.0001, 0.0001 -> 0.00011",
    "in only_if=, in |G_M[n]|/V_total < 0.0001, 0.0001 -> 9e-05",
    reason="The limit is 0, with an allowance that is far above the error of a true root.",
)

TURNS = "alpha[1 + i] - alpha[i], i, 1, n - 1"
CONCAVE = f"MinOver({TURNS}) >= -0.1 deg"
UNDER_GROUND = "MinOver(y_us[i] - y_slip[i], i, 1, n - 1)/L >= -1e-08"
CLEAR = "(shortfall + protrusion + dip)/L <= 1e-10"
slope.excuse(
    "IM:4",
    f"in {CONCAVE}, -0.1 deg -> -0.09 deg",
    f"in {CONCAVE}, -0.1 deg -> -0.11 deg",
    f"in {UNDER_GROUND}, -1e-08 -> -9e-09",
    f"in {UNDER_GROUND}, -1e-08 -> -1.1e-08",
    f"in {CLEAR}, 1e-10 -> 1.1e-10",
    f"in {CLEAR}, 1e-10 -> 9e-11",
    "shortfall times 1.1",
    "protrusion times 1.1",
    "dip times 1.1",
    reason="The limit is 0, with an allowance for rounding, and only that allowance changes.",
)
slope.excuse(
    "IM:4",
    f"{CONCAVE} dropped",
    f"MinOver({TURNS}) -> MaxOver({TURNS})",
    reason="The search builds only concave surfaces, so this rule is never broken.",
)
slope.excuse(
    "IM:4",
    "-90 deg -> -99 deg",
    "90 deg -> 99 deg",
    reason="No base is steeper than vertical, so either is no limit.",
)
slope.excuse(
    "h_min",
    "0.001 -> 0.0011",
    "0.001 -> 0.0009",
    reason="It only keeps a mass in sand from vanishing. A tenth of it moves {FS} by a millionth.",
)
