"""A spec of formulas whose substituted lines are easy to get wrong, and cases for it."""

SPEC = """
from sympy import *
from tracespec.model import *

model = Model("zoo", purpose="Multiply out.")
mm, MPa, deg, turn = map(unit, ("mm", "MPa", "deg", "turn"))

def given(name, unit, typical, **more):
    return model.input(name, unit, name=name, typical=typical, **more)

def define(name, formula, unit="", **more):
    return model.instance_model(name, formula, unit, name=name, function=f"find_{name}", **more)

D, L, d = given("D", "m", 1), given("L", "m", 6.123456), given("d", "mm", 450)
near = given("near", "mm", 6123.401)
N, f, t = given("N", "rpm", 60), given("f", "Hz", 2.5), given("t", "s", 0.07)
theta, phi = given("theta", "deg", 30), given("phi", "rad", 0.2, us_unit="deg")
rate, x = given("rate", "%", 5), given("x", "", -1.5)
f_ck, E = given("f_ck", "MPa", 30), given("E", "GPa", 200)
w, inertia = given("w", "kN/m", 12), given("inertia", "mm**4", 8.356e7)
spring, u = given("spring", "kN*m/deg", 3), given("u", "m/s", 2)
rough = given("rough", "s/m^(1/3)", 0.013)
n = model.input("n", name="n", kind="count", default=4)
model.constrain(n, software=between(1, n, 9))
size = given("size", "mm", 6, options=[6, 12], aliases={"1/4 in": 6, "1/2 in": 12})
rho = model.constant("rho", 1000, "kg/m^3", name="rho")

# Turns and degrees
define("tip", pi * D * N, "m/s")
define("tip_in_turns", pi * D * N / turn, "m/s")
define("tip_in_radians", D / 2 * N / unit("rad"), "m/s")
define("power", 5 * rho * N**3 * D**5, "kW")
define("power_in_turns", 5 * rho * (N / turn) ** 3 * D**5, "kW")
define("geared", 3 * N, "rpm")
define("shaft", 2 * pi * f, "rpm")
define("wheel", u / (pi * D) * turn, "rpm")
define("hertz", N / turn, "Hz")
define("faster", D * (N + 100 * unit("rpm")), "m/s")
define("swing", D * sin(N * t + theta), "m")
define("arc", D * theta, "m")
define("chord", D * phi, "m")
define("segment", D**2 * (theta - sin(theta)) / 2, "m^2")
define("wedge", tan(45 * deg + theta / 2) ** 2)
define("share", theta / (90 * deg))
define("spiral", exp(theta * tan(phi)))
define("torque", spring * theta, "kN*m")
define("slope", atan(d / L) + theta, "deg")
define("twist", d / L, "deg")
define("bearing", atan2(-d, L), "deg")

# Other units
define("grown", L * (1 + rate) ** n, "m")
define("used", d / L, "%")
define("squared", rate**2, "%")
define("sag", 5 * w * L**4 / (384 * E * inertia), "mm")
define("E_cm", 22 * ((f_ck + 8 * MPa) / (10 * MPa)) ** 0.3 * unit("GPa"), "GPa")
define("k", Min(1 + sqrt(200 * mm / d), 2))
define("f_ctm", 0.3 * (f_ck / MPa) ** Rational(2, 3) * MPa, "MPa")
define("K", 1.12 * f_ck * sqrt(pi * d), "MPa*m^0.5")
define("flow", D ** Rational(2, 3) * sqrt(rate) / rough, "m/s")
define("decay", exp(-D / (u * t)) + exp(-f * L / u))
define("lag", exp(t * u / d) * 2 ** (-E / f_ck / 10**4))
define("nested", (L / 360) / (d / 250) + 2 * (3 * x) / (1 + 1 / (1 + d / L)))
define("floor_load", given("q", "psf", 40) * D * theta + w, "klf")
define("cube", (D * d * L) ** Rational(1, 3), "m")

# Tables, signs and logarithms
h = define("h", table(size, {6: 5.56, 12: 11.91}, unit="mm"), "m")
define("row", table(size, {6: d / 2, 12: d - h}), "mm")
define("inner", L * table(size, {6: 1.5, 12: 2}) - h, "m")
define("signs", x**2 - x**3 - x + 2**x - Abs(x) * sign(x) - (1 - x) * x)
define("logs", log(L / d) - log(f_ck / MPa, 10) * log(2 + x**2) ** 2)

# Digits
gap = define("gap", L - near, "mm")
define("strain", log(L / near))
define("risk", 1 - exp(-((gap / L) ** 4)))
define("steep", exp(40 * L / (7 * D)))
define("versine", 1 - cos(theta / 1000))
define("count", floor(L / near) + ceiling(near / L) + floor(L / d))
define("fits", near < L)
define("twice", (2 * near + d <= 2 * L + d) & (x < 0))
define("short", L - near <= 0.055 * mm)
define("step", Piecewise((d, L / near > 1), (2 * d, True)), "mm")
define("grade", word({"long": L > near + 0.0549 * mm, "equal": L >= near}, otherwise="short"))

# Indices, absent values and an iteration
i = model.index("i", n, name="i")
z = define("z", 1000 * L + d * i / n, "m", over=model.span(i, 0, n, name="joint"))
rise = define("rise", z - z[i - 1], "mm")
define("mean", sum_over(i, rise) / n, "mm")
extra = define("extra", 2 * d, "mm", only_if=x > 0)
define("total", Piecewise((extra + d, has_value(extra)), (d, True)), "mm")
root = model.symbol("root", name="root")
model.instance_model(root, cos(root) + rate, function="find_root")
model.simultaneous("loop", {root: 1}, name="loop")
"""

TYPICAL = {"D": 1, "L": 6.123456, "d": 450, "near": 6123.401, "N": 60, "f": 2.5, "t": 0.07}
TYPICAL |= {"theta": 30, "phi": 0.2, "rate": 5, "x": -1.5, "f_ck": 30, "E": 200, "w": 12}
TYPICAL |= {"inertia": 8.356e7, "spring": 3, "u": 2, "rough": 0.013, "size": 6, "q": 40}
CASES = [
    TYPICAL,
    TYPICAL
    | {"near": 6123.45601, "theta": -123.456789, "N": 1450.5, "x": 2.3456789e-7, "size": 12},
    TYPICAL
    | {"L": 2.7, "near": 2700.0004, "d": 299.99999, "w": -3e6, "rate": 1e-5, "phi": -1.5607},
]
LINES = 56
"""How many a report has if `extra` is absent."""
LINES_IN_SRS = 46
"""It leaves out those that are long, or have cases or indices."""
