"""What every correct solution has."""

from math import nextafter
from typing import Any

from hypothesis import assume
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
glass.ensures(
    "resistanceMeetsDemand",
    Eq(after(LR), q),
    change={P_btol: P_b},
    unless=(P_b < 1e-100) | (P_b > 0.999),
    examples=20,
    note="""If the pane's own {P_b} is just what can be tolerated, then it resists just the load
    that it bears. Nearer to 0 or 1, {P_b} has too few digits to show this.""",
    assumes=p.glass_lite,
)


@glass.tests("tiesAreUnsafe", covers=[isSafePb, isSafeLR], examples=20)
def ties_are_unsafe(solve: Any, calculations: Any, case: Any) -> None:
    """A tie fails either check, and the least margin passes {IM:isSafePb}. Where rounding lets only
    one check pass, the pane is not safe.
    """
    pane = solve(**case)
    assume(0 < pane.P_b < 1)
    assert not calculations.safe_by_load_resistance(LR=pane.q, q=pane.q)
    tie = solve(**case | {"P_btol": pane.P_b})
    assert not tie.isSafePb
    assert tie.verdict != "safe"
    beside_tie = solve(**case | {"P_btol": nextafter(pane.P_b, 1)})
    assert beside_tie.isSafePb
    assert beside_tie.isSafeLR or beside_tie.verdict != "safe"
