"""The problem in words: what is asked, of what, and under which assumptions."""

from tracespec.model import Model

slope = Model(
    "slopestability",
    title="Slope Stability Analysis",
    purpose="Find the slip surface on which a layered soil slope is least safe, and its factor "
    "of safety, by the method of Morgenstern and Price.",
)

frankis = slope.reference(
    "frankis2018",
    "H. Frankis and B. MacLachlan. Software Requirements Specification for Slope Stability "
    "Analysis. McMaster University, 2018.",
)
fredlund = slope.reference(
    "fredlund1977",
    "D. G. Fredlund and J. Krahn. Comparison of slope stability methods of analysis. Canadian "
    "Geotechnical Journal 14, 429-439, 1977.",
)
zhu = slope.reference(
    "zhu2005",
    "D. Y. Zhu, C. F. Lee, Q. H. Qian and G. R. Chen. A concise algorithm for computing the factor "
    "of safety using the Morgenstern-Price method. Canadian Geotechnical Journal 42, 272-278, "
    "2005.",
)
li = slope.reference(
    "li2010",
    "Y.-C. Li, Y.-M. Chen, T. L. T. Zhan, D.-S. Ling and P. J. Cleall. An efficient approach for "
    "locating the critical slip surface in slope stability analyses using a real-coded genetic "
    "algorithm. Canadian Geotechnical Journal 47, 806-820, 2010.",
)

slope.describe(
    introduction="""A hillside, a cutting or an embankment stands while the soil's strength exceeds
        what gravity, water, traffic and earthquakes ask of it. This program measures that reserve.
        Its requirements follow {frankis2018}, and keep that numbering. The equations are corrected
        against the statics of a slice and {zhu2005}.""",
    scope="""One cross-section of a long slope, by limit equilibrium. Tension cracks, pore pressure
        ratios, suction, reinforcement and deformation are not modelled. Bedrock is entered as a
        strong layer.""",
    readers="A reviewer needs statics, and the effective stress and shear strength of soils.",
    users="A user knows first-year calculus and physics, and can choose a soil's properties.",
    user_responsibilities=[
        "Describe the layers, the water and the loads, far enough to either side of the slope.",
        "Judge whether the assumptions suit the site, and what factor of safety is enough.",
    ],
    responsibilities=[
        "Refuse input that is malformed or physically impossible, and say where.",
        "Find the critical surface and its factor of safety, or say that there is no solution.",
    ],
    problem="""A mass of soil may slide on any surface that runs under the ground from one point of
        it to another. For each such surface, statics tells how much of the soil's strength is in
        use. The surface that uses most is the one to design for.""",
)
slope.term("Slip surface", "The boundary between a sliding mass and the soil that stays.")
slope.term("Entry, exit", "The upper end of a slip surface, and its lower end, the toe.")
slope.term("Factor of safety", "The number by which the strength must be divided to start a slide.")
slope.term("Critical surface", "The admissible slip surface with the least factor of safety.")
slope.term("Slice", "The part of a sliding mass between two vertical planes, its interfaces.")
slope.term("Water table", "The level of zero water pressure. Above the ground it bounds a pond.")
slope.term("Stress", "Force per area of a plane: normal across it, and shear along it.")
slope.term("Effective", "Carried by the soil's grains, and not by the water between them.")
slope.term("Plane strain", "The state of a long body in which nothing moves along its length.")

slope.figure("section", "section.svg", "A section, with a slip surface and its slices")
slope.figure("slice", "slice.svg", "The forces on slice i, each in its positive sense")
slope.part("1", "Layers of soil. The top of the first is the ground; the last has no bottom.")
slope.part("2", "A water table, if there is one, within the soil or ponded above it.")
slope.part("3", "Strips of pressure on the ground, and the horizontal shaking of an earthquake.")

evaluate = slope.goal("1", "Find the factor of safety of a slip surface.")
identify = slope.goal("2", "Find the critical surface.")
find_normal = slope.goal("3", "Find the normal force between each pair of slices.")
find_shear = slope.goal("4", "Find the shear force between each pair of slices.")

concave = slope.assumption(
    "1", "The critical surface is concave: from the toe, each segment is steeper than the last."
)
known = slope.assumption("2", "The section's geometry and its soils' properties are known.")
homogeneous = slope.assumption(
    "3", "A layer is the same throughout. Water changes its unit weight, and not its strength."
)
isotropic = slope.assumption("4", "A soil is as strong in one direction as in another.")
proportional = slope.assumption(
    "5", "On an interface, shear over normal force is {lambda_} times a chosen function {f}."
)
uniform = slope.assumption("6", "The base of every slice uses the same share of its strength.")
plane = slope.assumption("8", "The slope is long, and in plane strain. Forces are per metre run.")
linear = slope.assumption("9", "Shear strength grows linearly with the effective normal stress.")
straight = slope.assumption("10", "The top and the base of a slice are straight.")
hydrostatic = slope.assumption(
    "11", "Water pressure is hydrostatic under the water table, and zero above it."
)
pseudostatic = slope.assumption(
    "12", "An earthquake acts as a steady horizontal force, out of the slope, at mid-height."
)
downhill = slope.assumption(
    "13", "A mass slides toward its lower end or, if its ends are level, the way it is driven."
)

slope.likely_change("1", "A layer's properties may vary within it.", assumes=homogeneous)
slope.likely_change("2", "Further interslice functions may be offered.", assumes=proportional)
slope.unlikely_change(
    "1", "Other rules for the shear forces need another method.", assumes=[proportional, uniform]
)
slope.unlikely_change("2", "A slide in three dimensions needs another method.", assumes=plane)

for where, source, instead in (
    ("DD1 to DD3", "One soil, taken at an interface.", "A sum over the layers, at mid-slice."),
    ("DD4", "The weight of wet soil; pond depth squared.", "That of water; pond times wet depth."),
    ("DD5, DD6", "The angle is the gradient.", "It is the gradient's arctangent."),
    ("DD10, DD11", "Each is defined by itself.", "The coefficient and the loads are inputs."),
    ("GD2, IM2", "A load's horizontal part has the cosine.", "It has the sine."),
    ("IM1", "The product's indices disagree.", "It runs from the slice to the last interface."),
    ("IM2", "E for the normal force; end slices apart.", "It is {G}; one formula serves all."),
    ("Equation 14", "The friction angle has no index.", "In {Psi} it is that of the next slice."),
    ("Equations 7, 8", "The lever arms contradict GD6.", "GD6 holds."),
    ("Equations 10, 11", "Total and effective force are mixed.", "Friction acts on {N_eff}."),
    ("T1, T3", "An inverted ratio; a force equal to a stress.", "Both are put right."),
    ("A1, Table 2", "The surface is monotonic.", "Its slopes increase; it may dip at the toe."),
    (
        "Table 1",
        "Cohesion and friction are above 0.",
        "One may be 0, as in sand or undrained clay.",
    ),
    ("Table 1", "x increases along every line.", "It may repeat, for a vertical face."),
    ("A7, R1", "Elastic constants are inputs.", "Nothing uses them, so they and A7 are dropped."),
    ("Units", "Forces in N; Φ and Ψ in N.", "Forces are per metre run; Φ and Ψ are pure numbers."),
    ("5.2.7", "No property of a correct solution.", "They are stated here, and tested."),
):
    slope.departure(where, source, instead)
