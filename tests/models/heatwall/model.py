"""Steady conduction through a wall that makes heat: a boundary value problem that is no beam."""

from sympy import DiracDelta, Eq, Integral

from tracespec.model import Model, at, between, greatest, peak_position, sum_over, window

wall = Model("heatwall", purpose="Find the temperature in a wall that makes heat.")

d = wall.input("d", "mm", name="thickness", typical=200)
k = wall.input("k", "W/(m*K)", name="conductivity", typical=1.5)
h = wall.input("h", "W/(m^2*K)", name="film coefficient", typical=25)
T_in = wall.input("T_in", "K", name="temperature inside", typical=300)
T_out = wall.input("T_out", "K", name="temperature outside", typical=280)
g_0 = wall.input("g_0", "W/m^3", name="heat made at the inner face", typical=4000)
face = wall.input(
    "face", name="kind of outer face", options=["held", "insulated", "cooled"], default="cooled"
)
foils = wall.input("foils", name="heating foils", kind="records", optional=True, limit=20)
depth = wall.input("depth", "mm", name="depth of a foil", of=foils, typical=160)
power = wall.input("power", "W/m^2", name="power of a foil", of=foils, typical=100)

wall.constrain(d, d > 0)
wall.constrain(k, k > 0)
wall.constrain(h, h > 0)
wall.constrain(T_in, T_in > 0)
wall.constrain(T_out, T_out > 0)
wall.constrain(depth, between(0, depth, d))

x = wall.coordinate("x", d, "mm", name="depth", samples=5)
g = wall.data_definition(
    "g",
    g_0 * (1 - 2 * x / d) * window(x, 0, d / 2) + sum_over(foils, power * DiracDelta(x - depth)),
    "W/m^3",
    name="heat source",
    note="It fades to nothing at the middle of the wall.",
)

T = wall.symbol("T", "K", name="temperature", over=x)
q = wall.instance_model("q", -k * T.diff(x), "W/m^2", name="heat flux")
inner = Eq(at(T, 0), T_in)
wall.boundary_value_problem(
    T,
    Eq(q.diff(x), g),
    {
        "held": [inner, Eq(at(T, d), T_out)],
        "insulated": [inner, Eq(at(q, d, "right"), 0)],
        "cooled": [inner, Eq(at(q, d, "right"), h * (at(T, d) - T_out))],
    },
    by=face,
)

T_max = wall.instance_model("T_max", greatest(T), "K", name="greatest temperature")
x_hot = wall.instance_model("x_hot", peak_position(T), "mm", name="hottest place")
T_mean = wall.instance_model("T_mean", Integral(T, (x, 0, d)) / d, "K", name="mean temperature")
q_in = wall.instance_model("q_in", -at(q, 0, "left"), "W/m^2", name="heat lost inward")
q_out = wall.instance_model("q_out", at(q, d, "right"), "W/m^2", name="heat lost outward")

wall.ensures("balance", Eq(q_in + q_out, Integral(g, (x, 0, d))), note="All heat made leaves.")
wall.plot(T, x, peak=[x_hot, T_max])
