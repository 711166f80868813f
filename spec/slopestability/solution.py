"""The Morgenstern-Price method: the factor of safety of one surface, and its forces."""

from sympy import Abs, Eq, Max, Min, Piecewise, Product, cos, sin, tan

from tracespec.model import max_over, min_over, step, sum_over

from .problem import evaluate, find_normal, find_shear, slope, zhu
from .slices import (
    F_e,
    H,
    K,
    L,
    Q_x,
    U_b,
    U_t,
    V,
    W,
    alpha,
    b,
    beta,
    c,
    define,
    f,
    force,
    h,
    i,
    inner,
    interfaces,
    l_b,
    n,
    phi,
    total,
)
from .statics import (
    FS,
    G,
    N_eff,
    S,
    X,
    across,
    along,
    interslice_shear,
    lambda_,
    mobilised,
    moments,
    normal_force,
    ratio,
    resistance,
    sigma,
    strength,
    z,
    z_w,
)

model = slope.instance_model

R = define(
    "R",
    (V * cos(alpha) + K * sin(alpha) - U_b) * tan(phi) + c * l_b,
    force,
    label="13",
    name="resistive shear without interslice forces",
    refines=[across, resistance],
    source=zhu,
    note="This is {P} of {GD:3}, with {N} from {GD:1}, when {G} and {X} are left out.",
)
T = define(
    "T",
    V * sin(alpha) - K * cos(alpha),
    force,
    label="14",
    name="mobilised shear without interslice forces",
    refines=along,
    source=zhu,
    note="This is {S} of {GD:2} when {G} and {X} are left out.",
)
define(X, interslice_shear, label="12", refines=ratio, meets=find_shear)

Phi = define(
    "Phi",
    (lambda_ * f * cos(alpha) - sin(alpha)) * tan(phi)
    - (lambda_ * f * sin(alpha) + cos(alpha)) * FS,
    label="Phi",
    name="thrust coefficient of the slice below",
    source=zhu,
)
Psi = define(
    "Psi",
    (lambda_ * f * cos(alpha[i + 1]) - sin(alpha[i + 1])) * tan(phi[i + 1])
    - (lambda_ * f * sin(alpha[i + 1]) + cos(alpha[i + 1])) * FS,
    label="Psi",
    name="thrust coefficient of the slice above",
    source=zhu,
)
C = slope.symbol("C", name="transfer factor", over=i)
define(
    C,
    C[i + 1] * Psi / Phi,
    start=1,
    label="transfer",
    note="How much of a slice's want of strength is passed on to the last slice.",
)

v = slope.index("v", n, name="later slice")
balance = Eq(Phi * G, Psi[i - 1] * G[i - 1] + FS * T - R)
factor = sum_over(i, R * C) / sum_over(i, T * C)
model(
    FS,
    factor,
    label="1",
    refines=mobilised,
    meets=evaluate,
    source=zhu,
    derivation=[
        step(
            "Written out, {DD:transfer} is a product.",
            Eq(C, Product(Psi[v] / Phi[v], (v, i, n - 1))),
        ),
        step(
            "Weight each slice's equation in {IM:3} by it, and add. The inner forces cancel.",
            Eq(Phi[n] * G[n], excess := sum_over(i, C * (FS * T - R))),
        ),
        step("No force acts on the last interface.", Eq(excess, 0)),
        step("Solve for {FS}.", Eq(FS, factor), given=[Eq(excess, 0)]),
    ],
)
model(
    G,
    (Psi[i - 1] * G[i - 1] + FS * T - R) / Phi,
    start=0,
    label="3",
    refines=[across, along, mobilised, ratio],
    meets=find_normal,
    source=zhu,
    derivation=[
        step(
            "Put the forces of {GD:1} and {GD:2} into {GD:3} and {GD:4}.",
            bare := Eq(
                FS * (T + (X - X[i - 1]) * sin(alpha) + (G - G[i - 1]) * cos(alpha)),
                R + ((X - X[i - 1]) * cos(alpha) - (G - G[i - 1]) * sin(alpha)) * tan(phi),
            ),
            given=[across, along, resistance, mobilised, R, T],
        ),
        step(
            "Replace {X} by {GD:5}, and gather the terms of each interface.",
            balance,
            given=[bare, ratio, Phi, Psi],
        ),
    ],
)

moment = "kN*m/m"
B = define(
    "B",
    b * (H + H[i - 1]) * tan(alpha) + h * (F_e - 2 * U_t * sin(beta) - 2 * Q_x),
    moment,
    label="knownMoment",
    name="twice the moment of the known forces",
    refines=moments,
)
turning = b * (G + G[i - 1]) * tan(alpha) + B
C1 = define("C1", sum_over(i, turning), moment, name="twice the moment of the horizontal forces")
C2 = define(
    "C2",
    sum_over(i, b * (f * G + f[i - 1] * G[i - 1])),
    moment,
    name="twice the moment of the interslice shear, per unit ratio",
    function="shear_moment",
)
tiny = slope.constant("epsilon", 1e-10, name="share of the load that counts as no force")
M = slope.symbol("M", moment, name="moment of the thrust about the base", over=interfaces)
carried = M[i - 1] + (b * (X + X[i - 1]) - turning) / 2
model(
    M,
    carried,
    start=0,
    label="thrustMoment",
    refines=moments,
    derivation=[
        step("Name the moment of the two forces on an interface.", named := Eq(M, G * z + H * z_w)),
        step("Then {GD:6} has no unknown height in it.", Eq(M, carried), given=[moments, named, B]),
    ],
)
model(
    lambda_,
    Piecewise((0, Abs(C2) <= tiny * total * L), (C1 / C2, True)),
    label="2",
    refines=[moments, ratio],
    source=zhu,
    note="On a dry plane without cohesion the slices do not press on each other. Any ratio then "
    "serves, and 0 is reported.",
    derivation=[
        step("Sum {IM:thrustMoment}, with {X} from {GD:5}.", Eq(2 * M[n], lambda_ * C2 - C1)),
        "Nothing acts on the last interface, so this is zero. Solve it for {lambda_}.",
    ],
)

iteration = slope.simultaneous(
    "iteration",
    {FS: Max(1, 1.5 * max_over(i, -tan(alpha) * tan(phi))), lambda_: 0},
    name="solution for the factor of safety and the force ratio",
    order=[FS, FS, lambda_],
    tolerance=1e-8,
    floor=1,
    rounds=100,
    source=zhu,
    failure="This slip surface has no solution: no factor of safety was found that balances both "
    "its forces and its moments. This befalls sharp bends, and also smooth circles in steep "
    "cohesive slopes. It does not mean that the slope is safe. Try the other interslice function "
    "or a flatter surface, or leave the surface out and search among polylines.",
)

model(N_eff, normal_force - U_b, label="baseNormal", refines=[across, resistance])
model(S, strength / FS, label="baseShear", refines=mobilised)
model(sigma, N_eff / l_b, label="normalStress")
tau = model("tau", S / l_b, "kPa", label="shearStress", name="mobilised shear stress on the base")

m = define(
    "m",
    Min(min_over(i, -Phi / FS), min_over(inner, -Psi / FS)),
    label="leastCoefficient",
    name="least thrust coefficient",
    note="Where a coefficient passes through zero the thrust is infinite. Beyond that the "
    "iteration may still converge, to a value that means nothing.",
)
residual = define(
    "r",
    Max(Abs(G[n]) / total, Abs(M[n]) / (total * L)),
    label="residual",
    name="share of the load that is out of balance",
)
drive = define(
    "D",
    sum_over(i, S) / sum_over(i, W),
    label="drive",
    name="driving share of the weight",
    note="Under level ground it is zero but for the error of slicing, and {FS} is infinite.",
)
acceptable = [
    slope.constrain(
        drive, software=drive > 0.001, advice="Nothing drives this mass toward its lower end."
    ),
    slope.constrain(FS, FS > 0, advice="The water pressure lifts the mass off its base."),
    slope.constrain(
        m, software=m > 0, advice="The solution is spurious. Make the surface's ends less steep."
    ),
    slope.constrain(
        residual,
        software=residual < 1e-4,
        advice="No interslice forces balance the moments on this surface. Try a curved one.",
    ),
]
