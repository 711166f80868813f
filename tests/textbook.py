"""Small sound models, as a new author would type them. `verify` must pass each on any seed."""

HEAD = """\
from sympy import *
from tracespec.model import *

m = Model("toy", purpose="Test verify.")

def positive(symbol, unit, typical):
    value = m.input(symbol, unit, name=f"input {symbol}", typical=typical)
    m.constrain(value, value > 0)
    return value

def result(symbol, expression, unit=""):
    return m.instance_model(symbol, expression, unit, name=f"result {symbol}")
"""

EXCHANGER = """
T_1, T_2, T_3, T_4 = (positive(f"T_{k}", "K", T) for k, T in enumerate((373, 333, 303, 323), 1))
a = m.data_definition("a", T_1 - T_4, "K", name="hot end")
b = m.data_definition("b", T_2 - T_3, "K", name="cold end")
m.constrain(a, a > 0)
m.constrain(b, b > 0)
"""

SOUND = {
    "exchanger": EXCHANGER
    + """
LMTD = result("LMTD", Piecewise((a, Eq(a, b)), ((a - b) / log(a / b), True)), "K")
result("common", Piecewise((a, Eq(a, b)), ((a - b) / (2.303 * log(a / b, 10)), True)), "K")
guarded = (a - b) / ((a / b) ** Rational(1, 3) - 1)
result("advised", Piecewise((3 * a, Abs(a - b) < 1e-6 * Abs(a)), (guarded, True)), "K")
m.constrain(LMTD, physical=LMTD <= Max(a, b))
""",
    "projectile": """
v, target = positive("v", "m/s", 20), positive("target", "m", 41)
theta = m.input("theta", "rad", name="angle", typical=0.785398)
m.constrain(theta, between(0, theta, pi / 2, strictly=True))
reach = result("reach", 2 * v**2 * sin(theta) * cos(theta) / (9.8 * unit("m/s^2")), "m")
offset = result("offset", reach - target, "m")
isHit = result("isHit", Abs(offset / target) < 0.02)
m.verdict(isHit, message="It hits.", otherwise="It misses.")
m.note("short", ~isHit & (offset < 0), "It misses {target} by {offset}.")
m.note("long", ~isHit & (offset > 0), "It misses {reach} by {offset}.")
m.ensures("complement", Eq(after(reach), reach), change={theta: pi / 2 - theta})
""",
    "channel": """
q, b = m.input("q", name="conveyance", typical=7.08), m.input("b", name="width", typical=6.1)
m.constrain(q, between(0.01, q, 1000))
m.constrain(b, between(0.1, b, 100))
y = m.symbol("y", name="depth")
m.instance_model(y, q ** Rational(3, 5) * (b + 2 * y) ** Rational(2, 5) / b)
m.simultaneous("depth", {y: b}, name="iteration")
""",
    "fittings": """
fittings = m.input("fittings", name="fittings", kind="records", typical=[{"sort": "tee"}])
sort = m.input("sort", name="kind", of=fittings, options=["elbow", "tee"], typical="elbow")
K = m.data_definition("K", table(sort, {"elbow": 0.9, "tee": 1.8}), name="loss coefficient")
result("total", sum_over(fittings, K))
""",
    "reactions": """
W, L = positive("W", "kN", 12.3), positive("L", "mm", 4100)
a = m.input("a", "mm", name="place", typical=1300)
m.constrain(a, between(0, a, L))
R_A = result("R_A", W * (L - a) / L, "kN")
R_B = result("R_B", W - R_A, "kN")
m.constrain(R_B, physical=R_B >= 0)
result("M_mid", Min(R_A, R_B) * L / 2, "kN*m")
m.ensures("mirror", Eq(after(R_A), R_B), change={a: L - a})
""",
    "annuity": """
P, r = positive("P", "", 1000), m.input("r", "%", name="rate", typical=25)
n = m.input("n", name="years", kind="count", typical=1)
m.constrain(r, between(0, r, 100 * unit("%")))
m.constrain(n, between(1, n, 100))
F = result("F", Piecewise((P * n, Eq(r, 0)), (P * ((1 + r) ** n - 1) / r, True)))
m.ensures("grows", after(F) > F, change={P: 2 * P})
m.ensures("floor", F >= P * n)
""",
    "concrete": """
M, b, d = positive("M", "kN*m", 150), positive("b", "mm", 300), positive("d", "mm", 450)
f_c, f_y = positive("f_c", "MPa", 30), positive("f_y", "MPa", 420)
R = m.data_definition("R", M / (0.9 * b * d**2), "MPa", name="resistance")
m.constrain(R, software=R <= 0.3 * f_c)
rho = result("rho", 0.85 * f_c / f_y * (1 - sqrt(1 - 2 * R / (0.85 * f_c))))
result("A_s", Max(rho, 1.4 * unit("MPa") / f_y) * b * d, "mm^2")
m.ensures("resists", Eq(rho * f_y * (1 - rho * f_y / (1.7 * f_c)), R))
""",
    "oxygen": """
k_1, k_2, t = positive("k_1", "1/day", 0.23), positive("k_2", "1/day", 0.4), positive("t", "day", 2)
sag = k_1 / (k_2 - k_1) * (exp(-k_1 * t) - exp(-k_2 * t))
D = result("D", Piecewise((k_1 * t * exp(-k_1 * t), Eq(k_1, k_2)), (sag, True)))
m.constrain(D, physical=between(0, D, 1))
""",
    "mohr": """
typical = {"s_x": 80, "s_y": -20, "tau": 30}
s_x, s_y, tau = (m.input(x, "MPa", name=x, typical=typical[x]) for x in typical)
R = result("R", sqrt(((s_x - s_y) / 2) ** 2 + tau**2), "MPa")
s_1, s_2 = result("s_1", (s_x + s_y) / 2 + R, "MPa"), result("s_2", (s_x + s_y) / 2 - R, "MPa")
m.ensures("trace", Eq(s_1 + s_2, s_x + s_y))
m.ensures("determinant", Eq(s_1 * s_2, s_x * s_y - tau**2))
""",
    "resonance": """
f, f_n = positive("f", "Hz", 3), positive("f_n", "Hz", 7.1)
result("gain", 1 / Abs(1 - (f / f_n) ** 2))
result("factor", f_n**2 / (f_n**2 - f**2))
""",
    "column": """
L, r, f_y = positive("L", "m", 4), positive("r", "mm", 50), positive("f_y", "MPa", 345)
F_e = m.data_definition("F_e", pi**2 * 200 * unit("GPa") / (L / r) ** 2, "MPa", name="Euler")
inelastic = 0.658 ** (f_y / F_e) * f_y
F = result("F", Piecewise((inelastic, f_y / F_e <= 2.25), (0.877 * F_e, True)), "MPa")
m.constrain(F, physical=F <= f_y)
result("bolts", ceiling(L / (75 * unit("mm"))))
m.ensures("longer", after(F) <= F, change={L: 2 * L})
""",
    "pendulum": """
L, theta = positive("L", "m", 2), m.input("theta", "deg", name="angle", typical=20)
m.constrain(theta, between(-90 * unit("deg"), theta, 90 * unit("deg")))
h = result("h", L - L * cos(theta), "m")
v = result("v", sqrt(2 * 9.81 * unit("m/s^2") * h), "m/s")
m.ensures("even", Eq(after(v), v), change={theta: -theta})
""",
}

LOSING = {
    "in steps": EXCHANGER
    + """
ratio = m.data_definition("ratio", a / b, name="ratio")
ln = m.data_definition("ln", log(ratio), name="logarithm")
result("y", (a - b) / ln, "K")
""",
    "cube roots": EXCHANGER
    + """
root = (a / b) ** Rational(1, 3)
result("y", Piecewise((3 * a, Eq(a, b)), ((a - b) / (root - 1), True)), "K")
""",
    "effectiveness": """
N, C_1, C_2 = positive("N", "", 2), positive("C_1", "W/K", 300), positive("C_2", "W/K", 510)
r = m.data_definition("r", Min(C_1, C_2) / Max(C_1, C_2), name="ratio")
decay = exp(-N * (1 - r))
result("y", Piecewise((N / (1 + N), Eq(r, 1)), ((1 - decay) / (1 - r * decay), True)))
""",
    "segment": """
x = m.input("x", name="angle", typical=0.7)
result("y", Piecewise((Rational(1, 6), Eq(x, 0)), ((x - sin(x)) / x**3, True)))
""",
    "quadratic": """
a, b, c = positive("a", "", 1e-7), positive("b", "", 3), positive("c", "", 2e-7)
result("y", (sqrt(b**2 + 4 * a * c) - b) / (2 * a))
""",
}
