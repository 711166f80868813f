"""The laws, and what they say about one slice."""

from sympy import Eq, cos, sin, tan

from .inputs import METHODS
from .problem import fredlund, isotropic, linear, plane, proportional, slope, uniform, zhu
from .slices import (
    F_e,
    H,
    K,
    Q_x,
    U_b,
    U_t,
    V,
    alpha,
    b,
    beta,
    c,
    f,
    force,
    h,
    i,
    interfaces,
    l_b,
    phi,
    u,
)

symbol = slope.symbol

FS = symbol("FS", name="factor of safety")
lambda_ = symbol("lambda_", name="interslice force ratio", latex=r"\lambda")
G = symbol("G", force, name="effective interslice normal force", over=interfaces)
X = symbol("X", force, name="interslice shear force", over=interfaces)
method_used = symbol("method_used", name="method that gave the factor of safety", options=METHODS)
N = symbol("N", force, name="total normal force on the base", over=i)
N_eff = symbol("N_eff", force, name="effective normal force on the base", over=i, latex="N'")
P = symbol("P", force, name="shear strength of the base", over=i)
S = symbol("S", force, name="mobilised shear force on the base", over=i)
sigma = symbol("sigma", "kPa", name="effective normal stress on the base", over=i, latex=r"\sigma'")
sigma_t = symbol("sigma_t", "kPa", name="total normal stress", over=i, latex=r"\sigma")
tau_f = symbol("tau_f", "kPa", name="shear stress at failure", over=i)
z = symbol("z", "m", name="height of the normal force above the base", over=interfaces)
z_w = symbol("z_w", "m", name="height of the water force above the base", over=interfaces)
F_x = symbol("F_x", force, name="net horizontal force on a body")
F_y = symbol("F_y", force, name="net vertical force on a body")
M_O = symbol("M_O", "kN*m/m", name="net moment on a body, about any point")

theory, general = slope.theoretical_model, slope.general_definition

safety = theory("1", Eq(FS, P / S), name="factor of safety", assumes=uniform, source=fredlund)
equilibrium = theory(
    "2", [Eq(F_x, 0), Eq(F_y, 0), Eq(M_O, 0)], name="equilibrium", assumes=plane, source=fredlund
)
coulomb = theory(
    "3",
    Eq(tau_f, c + sigma * tan(phi)),
    name="Mohr-Coulomb shear strength",
    assumes=[linear, isotropic],
    source=fredlund,
)
effective = theory("4", Eq(sigma, sigma_t - u), name="effective stress", source=fredlund)

down, inward = V + X - X[i - 1], K - G + G[i - 1]
normal_force = down * cos(alpha) + inward * sin(alpha)
strength = N_eff * tan(phi) + c * l_b
interslice_shear = lambda_ * f * G

across = general(
    "1",
    Eq(N, normal_force),
    name="equilibrium across the base",
    refines=equilibrium,
    source=zhu,
    note="The forces of {Fig:slice}, resolved. {V} and {K} gather those that are known.",
)
along = general(
    "2",
    Eq(S, down * sin(alpha) - inward * cos(alpha)),
    name="equilibrium along the base",
    refines=equilibrium,
    source=zhu,
)
resistance = general(
    "3",
    [Eq(P, strength), Eq(N_eff, N - U_b)],
    name="resistive shear force",
    refines=[coulomb, effective],
    source=zhu,
    note="The stresses of {TM:3} and {TM:4}, times the length of the base.",
)
mobilised = general(
    "4", Eq(S, P / FS), name="mobilised shear force", refines=[safety, resistance], source=zhu
)
ratio = general(
    "5",
    Eq(X, interslice_shear),
    name="interslice shear and normal force",
    assumes=proportional,
    source=zhu,
    note="{G} is positive in compression, and leaves out the water force {H}. In {zhu2005} it "
    "takes that in, which moves the factor of safety of a wet slope by up to 2%.",
)

rise = b / 2 * tan(alpha)
moments = general(
    "6",
    Eq(
        G * (z + rise) + H * (z_w + rise) + F_e * h / 2,
        G[i - 1] * (z[i - 1] - rise)
        + H[i - 1] * (z_w[i - 1] - rise)
        + b / 2 * (X + X[i - 1])
        + (U_t * sin(beta) + Q_x) * h,
    ),
    name="equilibrium of moments",
    refines=equilibrium,
    source=zhu,
    note="About the middle of the base. The weight and the forces on the base pass through it.",
)
