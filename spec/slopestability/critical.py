"""The search for the critical surface, and what the program shows of it."""

from sympy import Abs, Or

from tracespec.model import max_over, min_over, unit

from .inputs import degrees, legacy, rules, seed
from .methods.drawing import sketch
from .methods.notes import geometry_notes
from .methods.results import outline, restate
from .methods.space import search_space
from .problem import concave, downhill, identify, li, slope
from .slices import L, W, alpha, c, h, i, inner, searched, surfaces, total, u, x, y_slip, y_us
from .solution import acceptable, iteration, m, tau
from .statics import FS, G, X, lambda_, sigma

constant, define = slope.constant, slope.data_definition

theta_min = constant("theta_min", 110, "deg", name="least angle at a vertex")
alpha_toe = constant("alpha_toe", -45, "deg", name="steepest dip of the toe into the ground")
alpha_max = constant("alpha_max", 80, "deg", name="steepest base")
m_min = constant("m_min", 0.2, name="least thrust coefficient in a search")
thinnest = constant("h_min", 0.001, name="least thickness of a mass, as a share of its span")

bend = alpha[i + 1] - alpha
theta = define(
    "theta",
    180 * degrees - max_over(i, bend),
    "deg",
    label="vertexAngle",
    name="sharpest vertex angle",
)
steepest = define(
    "alpha_peak",
    max_over(i, Abs(alpha)),
    "deg",
    label="steepest",
    name="steepest angle of the base",
)
thickness = define("h_rel", max_over(i, h) / L, label="thickness", name="relative thickness")

space = slope.method(
    search_space,
    "search",
    note="""Both ends lie on the ground within {search.exit} and {search.entry}, and the whole
        surface within {search.y}. Without bounds an end may be anywhere, and the floor is one
        slope height under the lowest ground. Every face is tried in its own direction.""",
)
critical = slope.minimisation(
    surfaces,
    FS,
    space=space,
    label="4",
    name="critical slip surface",
    subject_to=[
        min_over(i, bend) >= -0.1 * degrees,
        min_over(inner, y_us - y_slip) / L >= -1e-8,
        theta >= theta_min,
        alpha[1] >= alpha_toe,
        steepest <= alpha_max,
        m >= m_min,
        lambda_ >= 0,
        thickness >= thinnest,
    ],
    seed=seed,
    tolerance=1e-6,
    rounds=30,
    assumes=[concave, downhill],
    meets=identify,
    source=li,
    note="""The first two constraints keep the surface concave and under the ground, but for
        rounding. The others keep out shapes on which a mass could not move, or on which the
        method's answer cannot be trusted. A given {surface} is not held to any of them.""",
)

slip_surface = slope.symbol("slip_surface", "m", name="slip surface", kind="data")
shape = slope.method(outline, gives=slip_surface)
slope.method(restate, "restate")
slope.method(geometry_notes, "note")
drawing = slope.method(sketch, "draw")
slope.report(outputs=[FS, lambda_, slip_surface, x, G, X, W, alpha, sigma, u, tau])
slope.plot(G, x)
slope.plot(X, x)

slope.note(
    "tension",
    Or(min_over(inner, G) < -1e-6 * total, min_over(i, sigma) < -1e-6 * total / L),
    "Some slices are in tension, as is usual near the crest. The factor of safety counts on it: "
    "no tension crack is modelled, and one could lower it.",
)
slope.note(
    "skin",
    searched & (thickness < 0.02) & (min_over(i, c) <= 0 * unit("kPa")),
    "This is a skin failure: without cohesion the critical surface thins to nothing. To find a "
    "deeper slide, give the soil a little cohesion, or give a surface.",
)
for label, touches, what in (
    ("vertex", theta < theta_min + degrees / 2, "a vertex's angle is at least {theta_min}"),
    ("toe", alpha[1] < alpha_toe + degrees / 2, "the toe's angle is at least {alpha_toe}"),
    ("steep", steepest > alpha_max - degrees / 2, "no base is steeper than {alpha_max}"),
    ("coefficient", m < m_min + 0.005, "-Phi/FS and -Psi/FS are at least {m_min}"),
    ("ratio", (lambda_ < 0.005) & (thickness >= 0.02), "lambda is not negative"),
):
    slope.note(
        label, searched & touches, f"The surface touches the search's constraint that {what}."
    )

require = slope.requirement
require("1", "Read the section, from an input file or a legacy one.", by=["inputs", legacy])
require("2", "Check the input against the data constraints, and name each fault.", by=rules)
require("3", "Generate trial slip surfaces, without a starting guess.", by=space)
require("4", "Compute the factor of safety of each.", by=[FS, lambda_, iteration])
require("5", "Take the one with the least as the critical surface.", by=critical)
require("6", "Report only a solution that meets its constraints.", by=[*acceptable, critical])
require("7", "Draw the section to scale, with the critical surface.", by=[drawing, shape])
require("8", "Show the factor of safety.", by=[FS, "outputs"])
require("9", "Compute and plot the interslice normal forces.", by=[G, "plot"])
require("10", "Compute and plot the interslice shear forces.", by=[X, "plot"])
for label, quality, by in (
    ("1", "Correct: results have the properties of a correct solution.", "properties"),
    ("2", "Understandable: a guide describes each module and its interface.", "design"),
    ("3", "Reusable: each equation is a function that can be called alone.", "package"),
    ("4", "Maintainable: what rests on each item is traced in full.", "design"),
):
    require(label, quality, by=by, functional=False)
