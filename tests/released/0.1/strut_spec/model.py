"""A strut that props a wall against the wind: a chart, a minimisation and each role of a method."""

from tracespec.model import *

from .methods import prop

strut = Model("strut", purpose="Find the lightest strut that props a wall.")

H = strut.input("H", "m", name="height of the prop point", typical=3)
z = strut.input("z", "m", name="height of the site", typical=10)
v = strut.input("v", "m/s", name="wind speed", typical=20)
A = strut.input("A", "m^2", name="area of the wall", typical=5)
strut.constrain(H, physical=H > 0)
strut.constrain(z, physical=z > 0)
strut.constrain(v, physical=v > 0)
strut.constrain(A, physical=A > 0)
f = strut.constant("f", 10, "MPa", name="allowed stress")

q = strut.symbol("q", "Pa", name="wind pressure")
wind = strut.chart("wind", name="chart of the wind pressure", x=z, y=q, parameter=v, trend="rises")
strut.data_definition(q, wind.read(z, v))
F = strut.data_definition("F", q * A, "kN", name="wind force")

layouts = strut.symbol("layouts", name="layouts of the strut", kind="data")
b = strut.symbol("b", "m", name="distance of the foot from the wall")
L = strut.symbol("L", "m", name="length of the strut")
strut.method(prop.geometry, "compute", gives=[b, L])
N = strut.instance_model("N", F * L / b, "kN", name="force in the strut")
V = strut.instance_model("V", N * L / f, "m^3", name="volume of the strut")
strut.minimisation(
    layouts,
    V,
    space=strut.method(prop.search_space, "search"),
    label="lightest",
    name="lightest layout",
    subject_to=[b >= H / 2],
)

strut.method(prop.too_tall, "check")
strut.method(prop.long_strut, "note")
strut.method(prop.tension_positive, "restate")
strut.method(prop.read_line, "read")
strut.method(prop.sketch, "draw")
strut.report(known=[q, F], outputs=[b, L, N, V])
