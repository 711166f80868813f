"""Beams on each side of each limit and each note."""

from typing import Any

from sympy import Expr

from .inputs import E, E_soft, E_stiff, I, L, n
from .known_answers import STEEL, Inputs
from .loads import n_loads, x_C, x_end, x_P, x_start
from .model import balaci, beam
from .results import y_max

TIP_DEFLECTION = """Closed form: a force on the tip of this cantilever deflects it by PL³/3EI, which
    is 1 m for 7800 N. Published: the limit is a tenth of the span."""


def cantilever(force: float) -> Inputs:
    return STEEL | {"supports": "fixed-free", "point_loads": [{"x": 10, "P": force}]}


def patch(start: float, end: float) -> Inputs:
    return {"patch_loads": [{"x_start": start, "x_end": end, "w_start": 1000, "w_end": 1000}]}


beam.reference_case(
    "nearlyTooFlexible",
    cantilever(7722),
    {y_max: 0.99},
    tolerance=1e-9,
    note=TIP_DEFLECTION,
    source=(balaci, "Table 3"),
)
for label, force in [("tooFlexible", 7878), ("tooFlexibleUpward", -7878)]:
    beam.reference_case(
        label, cantilever(force), breaks=y_max, note=TIP_DEFLECTION, source=(balaci, "Table 3")
    )

for label, changes, at_fault in [
    ("noSpan", {"L": 0}, L),
    ("noModulus", {"E": 0}, E),
    ("noSection", {"I": 0}, I),
]:
    beam.reference_case(
        label,
        STEEL | changes,
        breaks=at_fault,
        note="Published: the span, the modulus and the section are positive.",
        source=(balaci, "Table 1"),
    )

IMPOSSIBLE: list[tuple[str, Inputs, Expr]] = [
    ("forceBeforeA", {"point_loads": [{"x": -0.01, "P": 1000}]}, x_P),
    ("forceBeyondB", {"point_loads": [{"x": 10.01, "P": 1000}]}, x_P),
    ("coupleBeforeA", {"moments": [{"x": -0.01, "M": 1000}]}, x_C),
    ("coupleBeyondB", {"moments": [{"x": 10.01, "M": 1000}]}, x_C),
    ("patchBeforeA", patch(-0.01, 5), x_start),
    ("patchBeyondB", patch(5, 10.01), x_end),
    ("wholePatchBeforeA", patch(-0.02, -0.01), x_end),
    ("wholePatchBeyondB", patch(10.01, 10.02), x_start),
    ("patchOfNoLength", patch(5, 5), x_end),
    ("oneSample", {"n": 1}, n),
]
for label, impossible, at_fault in IMPOSSIBLE:
    beam.reference_case(
        label,
        STEEL | impossible,
        breaks=at_fault,
        note="""Closed form, by geometry: a load lies on the span, a patch has a length, and it
        takes two points to sample both ends.""",
    )

for label, span, stiffness, second_moment in [
    ("leastSpan", 1e-9, 200e9, 1.3e-5),
    ("greatestInputs", 1e6, 1e20, 1e20),
]:
    beam.reference_case(
        label,
        {"L": span, "E": stiffness, "I": second_moment, "a_0": 1000},
        {"R_A": 1000 * span / 2, y_max: 5 * 1000 * span**4 / (384 * stiffness * second_moment)},
        tolerance=1e-9,
        note="Closed form: wL/2 and 5wL⁴/384EI still come out right on the limits of the input.",
    )

ABSURD: list[tuple[str, Inputs, Expr]] = [
    ("tooShort", {"L": 0.99e-9}, L),
    ("tooLong", {"L": 1.01e6}, L),
    ("tooStiff", {"E": 1.01e20}, E),
    ("tooDeep", {"I": 1.01e20}, I),
    ("tooManySamples", {"n": 1_000_001}, n),
]
for label, absurd, at_fault in ABSURD:
    beam.reference_case(
        label,
        STEEL | absurd,
        breaks=at_fault,
        note="""By design, with no outside source: input far beyond any real beam is refused, and so
        are over a million points.""",
    )

UNIT_SLIPS: list[tuple[str, Inputs, bool, bool]] = [
    ("usualUnits", {}, False, False),
    ("modulusInGPa", {"E": 200}, True, False),
    ("modulusThousandfold", {"E": 200e12}, True, False),
    ("sectionInCm4", {"I": 1300}, False, True),
]
for label, slip, modulus, section in UNIT_SLIPS:
    beam.reference_case(
        label,
        STEEL | slip,
        notes={"unusualModulus": modulus, "unusualSection": section},
        note="""Closed form: the source's typical beam, and the same beam with one number in a wrong
        unit.""",
        source=(balaci, "Table 2"),
    )

LONE_LOADS: list[tuple[str, Inputs, float]] = [
    ("noLoad", {}, 0),
    ("uniformAlone", {"a_0": 1}, 10 / 2),
    ("linearAlone", {"a_1": 1}, 10**2 / 3),
    ("quadraticAlone", {"a_2": 1}, 10**3 / 4),
    ("cubicAlone", {"a_3": 1}, 10**4 / 5),
    ("forceAlone", {"point_loads": [{"x": 7, "P": 1000}]}, 700),
    ("coupleAlone", {"moments": [{"x": 7, "M": 1000}]}, 100),
    ("patchAlone", patch(0, 10), 5000),
    ("shortPatchAlone", patch(9.9, 10), 99.5),
]
for label, load, R_B in LONE_LOADS:
    beam.reference_case(
        label,
        STEEL | load,
        {"R_B": R_B},
        tolerance=1e-9,
        notes={"noLoad": not load},
        note="Closed form, by statics: {R_B} is the load's moment about end A, over the span.",
    )

beam.reference_case(
    "mostSamples",
    STEEL | {"a_0": 1000, "n": 1_000_000},
    {"R_A": 5000},
    tolerance=1e-9,
    note="Closed form: a million points are accepted, and each support takes half of the load.",
)
beam.reference_case(
    "fewestSamples",
    STEEL | {"n": 2},
    {"x": [0, 10]},
    tolerance=1e-9,
    note="Closed form: two points are the two ends.",
)


@beam.tests("mostLoads", covers=[n_loads], examples=1)
def most_loads(solve: Any) -> None:
    """A beam may carry 10,000 loads, of all kinds together, and not one more."""

    def is_accepted(forces: int) -> bool:
        loads = {
            "point_loads": [{"x": 5, "P": 0}] * forces,
            "moments": [{"x": 5, "M": 0}] * 100,
            "patch_loads": [{"x_start": 0, "x_end": 10, "w_start": 0, "w_end": 0}] * 100,
        }
        try:
            solve(**STEEL, **loads)
        except ValueError:
            return False
        return True

    assert is_accepted(9800)
    assert not is_accepted(9801)


# Changes that mean nothing

HINT = "The note looks for a wrong unit, which is out by powers of ten. No result depends on it."
for threshold in (E_soft, E_stiff):
    beam.excuse(threshold, reason=HINT)
beam.excuse(
    "Note:unusualSection",
    "in I > L^4/100, L^4/100 times 1.1",
    "in I > L^4/100, L^4/100 times 0.9",
    reason=HINT,
)

NO_LENGTH = "A patch that starts at end B, or stops at end A, has no length and is refused anyway."
beam.excuse(
    "DC:patch_loads.x_start",
    "patch_loads.x_start[k] <= L -> patch_loads.x_start[k] < L",
    reason=NO_LENGTH,
)
beam.excuse(
    "DC:patch_loads.x_end",
    "0 <= patch_loads.x_end[k] -> 0 < patch_loads.x_end[k]",
    reason=NO_LENGTH,
)
