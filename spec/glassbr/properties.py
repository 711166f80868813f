"""What every correct solution has, and cases whose answers others have published."""

from sympy import Eq, Equivalent, Implies

from tracespec.model import after, between, chosen

from . import problem as p
from .equations import AR, LR, SDF, J_tol, P_b, isSafeLR, isSafePb, q, q_hat_tol
from .inputs import J_max, P_btol, SD_x, SD_y, SD_z, g
from .problem import glass

glass.ensures(
    "criteriaAgree",
    Equivalent(isSafePb, isSafeLR),
    unless=Eq(LR, q),
    note="The two safety checks are one test, read in two directions. A tie may round either way.",
    assumes=p.glass_lite,
)
glass.ensures("probability", between(0, P_b, 1), note="{P_b} is a probability.")
glass.ensures(
    "strongerGlass",
    after(LR) > LR,
    change={g: "FT"},
    unless=chosen(g, "FT"),
    note="{LR} grows with {GTF}: tempered glass resists more than the other types.",
)
glass.ensures(
    "annealedIsWeakest",
    after(LR) < LR,
    change={g: "AN"},
    unless=chosen(g, "AN"),
    note="{LR} grows with {GTF}: annealed glass resists less than the other types.",
)
further = glass.symbol("s", name="factor on the stand-off distance")
glass.ensures(
    "distanceHelps",
    Implies(isSafeLR, after(isSafeLR)),
    change={each: further * each for each in (SD_x, SD_y, SD_z)},
    vary={further: (1, 4)},
    note="More distance never makes a safe pane unsafe.",
    assumes=p.monotone,
)
glass.ensures(
    "readingsInvert",
    Eq(SDF.parameter(AR, q_hat_tol), J_tol),
    unless=J_tol > J_max,
    note="Reading {J} from {q_hat} undoes reading {q_hat} from {J}.",
)

typical = {"a": 1.5, "b": 1.2, "g": "AN", "t": 6, "w": 42, "TNT": 1, P_btol: 0.008}
typical |= {SD_x: 45, SD_y: 0, SD_z: 0}
close = {"a": 1.6, "b": 1.5, "g": "HS", "t": 10, "w": 10, SD_x: 0, SD_y: 1.5, SD_z: 11}

glass.reference_case(
    "typical",
    typical,
    {q: 1987.325, LR: 2457.952, "verdict": "safe"},
    tolerance=0.02,
    note="The typical values. The tolerance is that of the fitted charts.",
    source=p.drasil,
)
glass.reference_case(
    "closedForm",
    typical,
    {J_tol: 18.71914512},
    tolerance=1e-9,
    note="{J_tol} at the typical values, which no chart enters.",
    source=p.drasil,
)
glass.reference_case(
    "closeCharge",
    typical | close,
    {q: 3258.286, LR: 6843.002, "verdict": "safe"},
    tolerance=0.02,
    note="Heat strengthened glass, 11 m from a small charge.",
    source=p.drasil,
)
for label, length, width, load in [
    ("workedExample-1", "1500 mm", "1200 mm", 2500),
    ("workedExample-2", "60 in", "50 in", 2400),
    ("workedExample-3", "1900 mm", "1520 mm", 1800),
]:
    glass.reference_case(
        label,
        typical | {"a": length, "b": width},
        {"NFL": load},
        tolerance=0.04,
        note="A worked example of the standard, which reads its answer off a printed chart.",
        source=p.e1300,
    )
