from sympy import DiracDelta, Eq, Integral, Piecewise, sqrt

from tracespec.model import *

tank = Model("tank", title="Tank", purpose="Check a round water tank.", version="1.0")

handbook = tank.reference("handbook", "An invented handbook of tanks.", url="https://example.org")
tank.describe(
    introduction="A tank must hold its water.",
    stakeholders=["Designers.", "Inspectors."],
)
tank.term("Freeboard", "The height of wall above the water.")
tank.abbreviations(GRP="Glass-reinforced plastic")
tank.part("wall", "The wall, of diameter {D}.")
tank.departure("{D}", "It is the outer diameter.", "It is the inner one, which holds the water.")

holds = tank.goal("Holds-Water", "Predict whether the wall bears the water.")
thin = tank.assumption("thinWall", "The wall is thin beside {D}.")
tank.assumption("openTop", "The tank is open to the air.", scope=True)
tank.likely_change("Thick-Walls", "Treat thick walls.", assumes=thin)
tank.unlikely_change("Square-Tanks", "Tanks stay round.")

D = tank.input("D", "m", name="diameter", typical=4, uncertainty=0.01)
H = tank.input("H", "m", name="depth of water", typical=3, uncertainty=0.05)
t = tank.input("t", "mm", name="wall thickness", typical=4)
rho = tank.input("rho", "kg/m^3", name="density", default=1000)
wall = tank.input(
    "wall",
    name="wall material",
    options=["steel", "GRP"],
    aliases={"fibreglass": "GRP"},
    refuses={"timber": "is not covered: its joints govern."},
    typical="steel",
)
g = tank.constant("g", 9.81, "m/s^2", name="acceleration of gravity")
D_max = tank.constant("D_max", 30, "m", name="greatest diameter allowed")

p_h = tank.symbol("p_h", "Pa", name="pressure in still water")
depth = tank.symbol("depth", "m", name="depth below the surface")
statics = tank.theoretical_model("statics", Eq(p_h, rho * g * depth), name="hydrostatics")

p = tank.data_definition("p", rho * g * H, "kPa", name="pressure at the base", refines=statics)
f = tank.data_definition(
    "f", table(wall, {"steel": 160, "GRP": 40}, unit="MPa"), "MPa", name="allowed stress"
)
t_eff = tank.data_definition(
    "t_eff",
    Piecewise((t - unit("mm"), chosen(wall, "steel")), (t, True)),
    "mm",
    name="thickness after corrosion",
)

sigma = tank.symbol("sigma", "MPa", name="hoop stress")
balance = tank.general_definition("halfRing", Eq(2 * sigma * t_eff, p * D), name="half a ring")
tank.instance_model(
    sigma,
    p * D / (2 * t_eff),
    label="hoopStress",
    assumes=thin,
    source=(handbook, "Eq. 2"),
    derivation=[step("Divide {GD:halfRing}.", Eq(sigma, p * D / (2 * t_eff)), given=[balance])],
)
isSafe = tank.instance_model("isSafe", sigma <= f, name="wall holds", meets=holds)

tank.constrain(D, physical=D > 0, software=D <= D_max)
tank.constrain(H, physical=H > 0, software=H <= 20 * unit("m"))
tank.constrain(rho, physical=rho > 0, software=rho <= 2000 * unit("kg/m^3"))
tank.constrain(t, software=between(2 * unit("mm"), t, 50 * unit("mm")))
tank.constrain(t, software=t <= D / 20, advice="A thicker wall breaks {A:thinWall}.")
tank.constrain(sigma, physical=sigma > 0)

v = tank.symbol("v", "m/s", name="speed of the outflow")
loss = tank.data_definition("loss", 1 + 1 / sqrt(1 + v / unit("m/s")), name="loss factor")
tank.instance_model(v, sqrt(2 * g * H / loss))
tank.simultaneous("outflow", {v: sqrt(2 * g * H)}, name="iteration for the outflow")

n = tank.input("n", name="number of rings", kind="count", default=4)
tank.constrain(n, software=between(1, n, 50))
i = tank.index("i", n, name="ring")
joints = tank.span(i, 0, n, name="joint")

z = tank.data_definition("z", H * i / n, "m", name="depth of a joint", over=joints)
P = tank.data_definition("P", rho * g * D * (z**2 - z[i - 1] ** 2) / 4, "kN", name="ring tension")
P_max = tank.instance_model("P_max", max_over(i, P), "kN", name="greatest ring tension")
S = tank.symbol("S", "kN", name="tension above a joint", over=joints)
tank.instance_model(S, S[i - 1] + P, start=0)

pipes = tank.input("pipes", name="pipes", kind="records", optional=True, limit=100)
place = tank.input("place", "m", name="depth of a pipe", of=pipes, typical=1)
push = tank.input("push", "kN", name="force of a pipe", of=pipes, default=0.5)
tank.constrain(place, physical=between(0, place, H))

x = tank.coordinate("x", H, "m", name="depth", samples=11)
w = tank.data_definition(
    "w",
    rho * g * x * unit("m") * window(x, H / 2, H) + sum_over(pipes, push * DiracDelta(x - place)),
    "kN/m",
    name="load on a post",
)
foot = tank.input("foot", name="foot of the post", options=["held", "free"], default="held")
M = tank.symbol("M", "kN*m", name="moment in the post", over=x)
tank.boundary_value_problem(
    M,
    Eq(M.diff(x, 2), -w),
    {
        "held": [Eq(at(M, 0), 0), Eq(at(M.diff(x), 0, "left"), 0)],
        "free": [Eq(at(M, 0), 0), Eq(at(M, H), 0)],
    },
    by=foot,
)
M_max = tank.instance_model("M_max", peak(M), "kN*m", name="peak moment")
x_max = tank.instance_model("x_max", peak_position(M), "m", name="place of the peak moment")
W = tank.instance_model("W", Integral(w, (x, 0, H)), "kN", name="load on the whole post")

tank.report(known=[p, f, t_eff, g], outputs=[sigma, isSafe, v, P_max, S, x, M, M_max, x_max, W])
tank.verdict(isSafe, message="The wall holds.", otherwise="The wall does NOT hold.")
tank.note("nearLimit", sigma > 0.9 * f, "The stress {sigma} is within a tenth of {f}.")
tank.findable(t, low=2, high=50, step=0.5)
tank.plot(M, x, peak=[x_max, M_max])

tank.requirement("Check-Input", "Refuse input that breaks a rule.", by="constraints")
tank.requirement("Judge-Wall", "Say whether the wall holds.", by=[isSafe, "verdict"])
tank.requirement("Portability", "Run anywhere.", by="package", functional=False)

tank.ensures("ringsAddUp", Eq(S[n], p * H * D / 4), note="The rings carry half of the thrust.")

more = tank.symbol("more", name="factor on the depth")
tank.ensures("deeperIsWorse", after(sigma) > sigma, change={H: more * H}, vary={more: (1.1, 2)})


@tank.tests("ringsDoNotMatter", covers=[S])
def rings_do_not_matter(solve, case, tolerance):
    """The total tension does not depend on the number of rings."""
    one, many = (solve(**case | {"n": count}).S[-1] for count in (1, 7))
    assert abs(one - many) <= tolerance * one


tank.reference_case(
    "byArithmetic", {"D": 2, "H": 1, "t": 2, "wall": "steel"}, {sigma: 9.81}, tolerance=1e-9
)
