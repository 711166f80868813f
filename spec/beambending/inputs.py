"""The beam that the user describes, and the limits on it."""

from tracespec.model import between

from .model import beam

L = beam.input("L", "m", name="span", typical=10)
E = beam.input("E", "Pa", name="Young's modulus", typical=200e9, uncertainty=0.05)
I = beam.input("I", "m^4", name="second moment of area", typical=1.3e-5, uncertainty=0.05)

# The two quantities that vanish at each kind of end.
ENDS = {
    "pinned": ("deflection", "moment"),
    "fixed": ("deflection", "rotation"),
    "free": ("moment", "shear"),
}
MECHANISMS = ["pinned-free", "free-pinned", "free-free"]
PAIRS = [f"{A}-{B}" for A in ENDS for B in ENDS if f"{A}-{B}" not in MECHANISMS]

# No axial force acts, so a roller holds its end just as a pin does.
NAMES_OF_ENDS = {"pinned": ["pinned", "pin", "roller", "hinged"], "fixed": ["fixed", "clamped"]}
SPELT_OUT = {
    f"{name_A}-{name_B}": f"{A}-{B}"
    for A in ENDS
    for B in ENDS
    for name_A in NAMES_OF_ENDS.get(A, [A])
    for name_B in NAMES_OF_ENDS.get(B, [B])
}
USUAL_NAMES = {
    **dict.fromkeys(["simply supported", "simple", "simple span", "simple beam"], "pinned-pinned"),
    **dict.fromkeys(["cantilever", "cantilevered"], "fixed-free"),
    **dict.fromkeys(["propped cantilever", "propped"], "fixed-pinned"),
    **dict.fromkeys(
        ["fixed ends", "both ends fixed", "built-in", "encastre", "encastré"], "fixed-fixed"
    ),
}

supports = beam.input(
    "supports",
    name="pair of supports",
    options=PAIRS,
    aliases=USUAL_NAMES
    | {name: pair for name, pair in SPELT_OUT.items() if pair in PAIRS and name != pair},
    default="pinned-pinned",
    refuses=dict.fromkeys(
        [name for name, pair in SPELT_OUT.items() if pair in MECHANISMS],
        "is a mechanism: the beam can move without bending, so it cannot carry load. "
        "Fix one end, or support both.",
    ),
    note="End A, then end B. A roller counts as a pin. A cantilever, propped or not, is fixed "
    "at end A.",
)
n = beam.input("n", name="number of sampling points", kind="count", default=101)

# These lie far beyond any real beam. They keep powers and quotients within the arithmetic's range.
L_min = beam.constant("L_min", 1e-9, "m", name="shortest span")
L_max = beam.constant("L_max", 1e6, "m", name="longest span")
E_max = beam.constant("E_max", 1e20, "Pa", name="greatest Young's modulus")
I_max = beam.constant("I_max", 1e20, "m^4", name="greatest second moment of area")
n_max = beam.constant("n_max", 1_000_000, name="greatest number of sampling points")

beam.constrain(L, L > 0, between(L_min, L, L_max))
beam.constrain(E, E > 0, E <= E_max)
beam.constrain(I, I > 0, I <= I_max)
beam.constrain(n, software=between(2, n, n_max), advice="The points include both ends.")

E_soft = beam.constant("E_soft", 1e6, "Pa", name="Young's modulus of a soft rubber")
E_stiff = beam.constant("E_stiff", 1.3e12, "Pa", name="Young's modulus beyond that of diamond")
beam.constant("E_steel", 200, "GPa", name="Young's modulus of steel")
beam.note(
    "unusualModulus",
    (E_soft > E) | (E_stiff < E),
    "E = {E} is unlike that of any structural material. Check its unit: steel has {E_steel}.",
)
beam.note(
    "unusualSection",
    I > L**4 / 100,
    "I = {I} is that of a section about as deep as the span is long. Check its unit.",
)

x = beam.coordinate(
    "x", L, "m", name="distance from end A", label="position", function="position", samples=n
)
