"""The slices of one slip surface, and the forces on them that are known from the start."""

from typing import Any

from sympy import Max, Min, atan, cos, pi, sin

from tracespec.model import sum_over, table

from .inputs import K_c, function, gamma, gamma_sat, gamma_w, layers, loads, omega, q
from .methods.slicing import cut
from .problem import (
    downhill,
    fredlund,
    homogeneous,
    hydrostatic,
    proportional,
    pseudostatic,
    slope,
    straight,
    zhu,
)

define, force = slope.data_definition, "kN/m"

surfaces = slope.symbol("surfaces", name="slip surface being analysed", kind="data", latex="s")
n = slope.symbol("n", name="number of slices", kind="count")
i = slope.index("i", n, name="slice")
interfaces = slope.span(i, 0, n, name="interface", edges=True)
inner = slope.span(i, 1, n - 1)

x = slope.symbol("x", "m", name="position of an interface", over=interfaces)
y_slip = slope.symbol("y_slip", "m", name="height of the slip surface", over=interfaces)
y_us = slope.symbol("y_us", "m", name="height of the ground", over=interfaces)
y_wt = slope.symbol("y_wt", "m", name="height of the water table", over=interfaces)
c = slope.symbol("c_base", "kPa", name="cohesion on the base", over=i, latex="c'_b")
phi = slope.symbol(
    "phi_base", "deg", name="friction angle on the base", over=i, latex=r"\varphi'_b"
)
t_dry = slope.symbol("t_dry", "m", name="dry thickness of a layer in a slice", over=[layers, i])
t_wet = slope.symbol("t_wet", "m", name="wet thickness of a layer in a slice", over=[layers, i])
b_load = slope.symbol("b_load", "m", name="width of a slice under a load", over=[loads, i])
facing = slope.symbol("facing", name="1, or -1 if the section was mirrored", latex=r"\delta")
searched = slope.symbol("searched", name="whether the surface came from a search", kind="flag")

slope.method(
    cut,
    gives=[n, x, y_slip, y_us, y_wt, c, phi, t_dry, t_wet, b_load, facing, searched],
    assumes=[straight, downhill],
    note="""In the equations the toe is on the left and the mass slides toward -x; a slope that
        faces the other way is mirrored. Slice {i} lies between interfaces {i} - 1 and {i}. There is
        an interface wherever a line or the surface bends, two of them cross or a load ends, and
        what lies between is divided to give at least {slices} slices. A vertical face is the
        limit of a steep one. A base that lies on a boundary takes the soil above. Heights are
        from the lowest ground. Where there is no water table, {y_wt} is just under {y_slip}.""",
)


def mean(value: Any) -> Any:
    """The mean over a slice's two sides."""
    return (value + value.subs(i, i - 1)) / 2


b = define("b", x - x[i - 1], "m", label="7", name="width of a slice")
L = define("L", x[n] - x[0], "m", label="span", name="span of the slip surface")
h = define("h", mean(y_us - y_slip), "m", label="height", name="height of a slice")
alpha = define(
    "alpha",
    atan((y_slip - y_slip[i - 1]) / b),
    "deg",
    label="5",
    name="angle of the base",
    assumes=straight,
)
beta = define(
    "beta",
    atan((y_us - y_us[i - 1]) / b),
    "deg",
    label="6",
    name="angle of the top",
    assumes=straight,
)
l_b = define("l_b", b / cos(alpha), "m", label="8", name="length of the base", latex=r"\ell_b")
l_s = define("l_s", b / cos(beta), "m", label="9", name="length of the top", latex=r"\ell_s")

W = define(
    "W",
    b * sum_over(layers, gamma * t_dry + gamma_sat * t_wet),
    force,
    label="1",
    name="weight of a slice",
    assumes=homogeneous,
    source=fredlund,
)

water: dict[str, Any] = {"assumes": hydrostatic, "source": fredlund}
u = define(
    "u",
    gamma_w * Max(mean(y_wt - y_slip), 0),
    "kPa",
    label="porePressure",
    name="pore pressure",
    **water,
)
U_b = define("U_b", u * l_b, force, label="2", name="water force on the base", **water)
U_t = define(
    "U_t",
    gamma_w * Max(mean(y_wt - y_us), 0) * l_s,
    force,
    label="3",
    name="water force on the top",
    **water,
)
d = define("d", Max(Min(y_wt, y_us) - y_slip, 0), "m", label="wetDepth", name="depth of wet soil")
p = define("p", Max(y_wt - y_us, 0), "m", label="pondDepth", name="depth of the pond")
H = define(
    "H", gamma_w * (d**2 / 2 + p * d), force, label="4", name="interslice water force", **water
)

F_e = define(
    "F_e",
    K_c * W,
    force,
    label="10",
    name="earthquake force",
    assumes=pseudostatic,
    source=fredlund,
)
Q_y = define(
    "Q_y",
    sum_over(loads, q * b_load * cos(omega)),
    force,
    label="11",
    name="downward surface load",
)
Q_x = define(
    "Q_x",
    facing * sum_over(loads, q * b_load * sin(omega)),
    force,
    label="11.x",
    name="horizontal surface load",
)

V = define(
    "V", W + U_t * cos(beta) + Q_y, force, label="verticalForce", name="known downward force"
)
K = define(
    "K",
    U_t * sin(beta) + Q_x - F_e - (H - H[i - 1]),
    force,
    label="horizontalForce",
    name="known force into the slope",
)
total = define("V_total", sum_over(i, V), force, label="totalLoad", name="total load")

f = define(
    "f",
    table(function, {"half-sine": sin(pi * (x - x[0]) / L), "constant": 1}),
    label="intersliceFunction",
    name="interslice function",
    function="interslice_shape",
    assumes=proportional,
    source=zhu,
)
