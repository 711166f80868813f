"""Worked examples of the equations that decide which surfaces count. A search hides their values.

Each calls the package's functions alone, in SI.
"""

from math import atan, nan, pi, radians, sqrt
from types import ModuleType

import numpy as np
from hypothesis.strategies import floats, lists
from numpy.testing import assert_allclose
from sympy import Eq

from tracespec.model import after
from tracespec.runtime.v1 import Records

from .cases import Call
from .forces import M_G, m, residual
from .inputs import METHODS, method
from .limits import bend, h_max, overburden, s, s_base, s_max, steepest, theta, thickness, u_v, w
from .problem import slope
from .simplified import C_J, lacks_root, m_B, m_J, m_O
from .slices import n
from .solution import FS_0, lambda_M, m_M
from .statics import method_used


@slope.tests("fallback", covers=[lacks_root, method_used], tolerance=0, examples=1)
def fallback(calculations: ModuleType) -> None:
    """A search falls back only from a root that is missing, negative or nearly spurious.

    A circle then takes Bishop's method. A polyline takes Janbu's, if that leaves a negative moment.
    """
    rigorous = "morgenstern-price"
    # Each root is a factor of safety, an interslice ratio and a least coefficient.
    sound = [(1.3, 0.4, 0.9), (0.001, 0.0, 0.2)]
    unsound = [(nan, nan, nan), (0.0, 0.4, 0.9), (1.3, -0.001, 0.9), (1.3, 0.4, 0.199)]
    for root in map(np.array, sound + unsound):
        for asked in METHODS:
            should_fall_back = asked == rigorous and tuple(root) not in sound
            assert calculations.lacks_acceptable_root(np.True_, *root, asked) == should_fall_back
            assert not calculations.lacks_acceptable_root(np.False_, *root, asked)

    for is_circle, janbu_moment, stand_in in (
        (np.True_, -1e-3, "bishop"),
        (np.True_, 1e-3, "bishop"),
        (np.False_, -1e-3, "janbu"),
        (np.False_, 0.0, rigorous),
        (np.False_, 1e-3, rigorous),
        (np.False_, nan, rigorous),
    ):
        assert calculations.method_used(is_circle, np.True_, janbu_moment, rigorous) == stand_in
        for asked in METHODS:
            assert calculations.method_used(is_circle, np.False_, janbu_moment, asked) == asked


slope.ensures(
    "janbuMoment",
    Eq(after(C_J), -2 * after(M_G[n])),
    change={method: "janbu"},
    tolerance=1e-6,
    note="The moment that decides the fallback is the one that balancing each slice leaves over.",
)


@slope.tests("coefficients", covers=[m_M, m_J, m_B, m_O, m], tolerance=1e-12)
def coefficients(calculations: ModuleType, draw: Call, tolerance: float) -> None:
    """A thrust coefficient vanishes where the thrust is parallel to the base's reaction.

    Closed form: it is the cosine of the base's angle less the thrust's and the mobilised friction
    angle, over the cosines of those two.
    """

    def numbers(count: int, low: float, high: float) -> np.ndarray:
        return np.array(draw(lists(floats(low, high), min_size=count, max_size=count)))

    alpha, phi, shape = numbers(3, -1, 1.3), numbers(3, 0, 0.8), numbers(4, 0, 1)
    factor, ratio = draw(floats(0.5, 3)), draw(floats(-1, 1))
    mobilised = np.arctan(np.tan(phi) / factor)

    def expected(thrust_angles: np.ndarray) -> np.ndarray:
        cosine = np.cos(alpha - thrust_angles - mobilised)
        return np.asarray(cosine / np.cos(thrust_angles) / np.cos(mobilised))

    # No thrust acts on the toe's side of the first slice.
    thrust_angles = np.arctan(ratio * shape)
    least = min(*expected(thrust_angles[1:]), *expected(thrust_angles[:-1])[1:])
    below = calculations.thrust_coefficient_of_the_slice_below(phi, alpha, shape, factor, ratio)
    above = calculations.thrust_coefficient_of_the_slice_above(phi, alpha, shape, factor, ratio)
    assert abs(calculations.least_thrust_coefficient(factor, below, above) - least) < tolerance

    level = expected(np.zeros(3))
    ordinary = calculations.least_thrust_coefficient_by_the_ordinary_method(phi, alpha, factor)
    assert abs(ordinary - level.min()) < tolerance
    for simplified in ("janbu", "bishop"):
        actual = getattr(calculations, f"thrust_coefficient_by_{simplified}")(phi, alpha, factor)
        assert np.abs(actual - level).max() < tolerance

    least_of = {"morgenstern-price": 0.1, "janbu": 0.2, "bishop": 0.3, "ordinary": 0.4}
    by_method = {"m_M": 0.1, "m_J": np.array([1, 0.2]), "m_B": np.array([0.3, 1]), "m_O": 0.4}
    for used, lowest in least_of.items():
        assert calculations.least_thrust_coefficient_of_the_method_used(used, **by_method) == lowest


@slope.tests("iterationAids", covers=[FS_0, lambda_M, residual], tolerance=1e-12, examples=1)
def iteration_aids(calculations: ModuleType, tolerance: float) -> None:
    """Worked examples of the first guess, of a shear that counts as none, and of the residual."""
    # With 45 degrees of friction, a base that dips 2 in 1 locks at a factor of safety of 2.
    friction, guess = np.full(2, pi / 4), calculations.first_guess_of_the_factor_of_safety
    assert_allclose(guess(friction, np.array([-atan(2), 1])), 3, tolerance)
    assert_allclose(guess(friction, np.array([-0.1, 1])), 1, tolerance)

    # A load of 1 MN/m on a span of 20 m makes 2 mN the least moment that counts.
    for shear_moment, ratio in ((0.00199, 0), (-0.00199, 0), (0.00201, 0.5), (-0.00201, 0.5)):
        moments = {"C1": shear_moment / 2, "C2": shear_moment}
        assert calculations.interslice_force_ratio(L=20, V_total=1e6, **moments) == ratio

    left_over = calculations.share_of_the_load_that_is_out_of_balance
    for force, moment, share in ((-30, 100, 0.03), (30, 100, 0.03), (2, -100, 0.005)):
        forces, moments_left = np.array([0, 500, force]), np.array([0, 900, moment])
        assert_allclose(left_over(L=20, V_total=1000, G=forces, M=moments_left), share, tolerance)


@slope.tests("shape", covers=[theta, steepest, thickness, h_max, bend], tolerance=1e-12, examples=1)
def shape(calculations: ModuleType, tolerance: float) -> None:
    """A worked example of the measures of a polyline's shape, on segments 5, 2, 10 and 5 m long."""
    x, y = np.array([1.0, 4, 6, 14, 17]), np.array([1.0, -3, -3, 3, 7])
    ground = np.array([1.0, 2, 3, 6, 7])
    steep, gentle = atan(4 / 3), atan(3 / 4)
    angles = calculations.angle_of_a_segment(x, y)
    lengths = calculations.length_of_a_segment(x, y)
    assert_allclose(angles, [-steep, 0, gentle, steep], tolerance)
    assert_allclose(lengths, [5, 2, 10, 5], tolerance)
    assert_allclose(calculations.sharpest_vertex_angle(angles), pi - steep, tolerance)
    assert_allclose(calculations.sharpest_vertex_angle(angles[1:]), pi - gentle, tolerance)
    assert_allclose(calculations.steepest_angle_of_the_base(angles[:3]), steep, tolerance)
    assert_allclose(calculations.greatest_vertical_thickness_of_the_mass(y, ground), 6, tolerance)
    heights = np.array([2.5, 5.5, 4.5, 1.5])
    assert_allclose(calculations.relative_thickness(L=16, h=heights), 5.5 / 16, tolerance)

    # The mass is 6 m thick, so a bend fades by 5 degrees a metre: by 10, and then wholly.
    weights = np.array([0.5, 0.25, 0.8])
    bends = calculations.accumulated_bend(h_max=6, n_v=3, psi=angles, l_vertex=lengths, w=weights)
    second = steep / 2 - radians(10) + gentle / 4
    assert_allclose(bends.ravel(), [0, steep / 2, second, 0.8 * (steep - gentle)], tolerance)


@slope.tests(
    "bendWeight", covers=[overburden, u_v, s, s_base, s_max, w], tolerance=1e-12, examples=1
)
def bend_weight(calculations: ModuleType, tolerance: float) -> None:
    """A worked example of the strengths about a vertex, and of the weight of its bend."""
    # A row is a layer, and a column a vertex. At the second, the soil is lighter than water.
    soils = Records(
        cohesion=np.array([5e3, 8e3]),
        cohesion_gradient=np.array([0, 2e3]),
        friction_angle=np.arctan([0.5, 0.25]),
        unit_weight=np.array([18e3, 16e3]),
        saturated_unit_weight=np.array([20e3, 9e3]),
        pore_pressure_ratio=np.array([nan, 0.2]),
    )
    dry, wet = np.array([[2.0, 0], [0.5, 0]]), np.array([[3.0, 0], [4, 2]])
    depths = np.array([[5.0, 0], [4.5, 2]])
    total = calculations.weight_of_the_soil_above_a_vertex(soils, dry, wet)
    water = calculations.pore_pressure_at_a_vertex(wet, water_unit_weight=10e3)
    assert_allclose([total, water], [[140e3, 18e3], [70e3, 20e3]], tolerance)
    strengths = calculations.strength_at_a_vertex(soils, depths, total, water)
    assert_allclose(strengths, [[40e3, 5e3], [45e3, 15.6e3]], tolerance)

    # The mass is 10 m thick, so a corner shears the soil up to 2 m above it. Each row is a vertex:
    # the strength of three layers, the gap to each and its thickness above, dry and wet.
    for strength, gap, dry_above, wet_above, base, roof in (
        ([90, 40, 10], [2.01, 2, 0], [3, 0.01, 0], [0, 0, 2], 10, 40),
        ([40, 10, 90], [1, 0, 0.5], [0, 0, 0], [0.01, 1, 0], 10, 40),
        ([40, 10, 90], [1, 0, 0.5], [1, 0, 0], [1, 1, 0], 10, 40),
        ([5, 30, 20], [0.01, 0, 0], [4, 0.01, 0], [0, 0, 0], 20, 30),
        ([5, 3, 20], [9, 9, 0], [4, 9, 0], [0, 0, 0], 20, 20),
        ([-1, 3, 20], [0, 1, 2], [4, 0, 0], [0, 0, 0], 0, 0),
    ):
        s_vertex, gaps, dry, wet = np.array([strength, gap, dry_above, wet_above])[..., np.newaxis]
        weakest = calculations.strength_of_the_weakest_soil_at_a_vertex(gaps, s_vertex)
        strongest = calculations.strength_above_a_vertex(10, dry, wet, gaps, s_vertex, weakest)
        assert (weakest, strongest) == (base, roof)
    weights = calculations.weight_of_a_bend(np.array([10, 0.1, 0]), np.array([40, 0.5, 0]))
    assert_allclose(weights, [0.5, sqrt(0.2), 1], tolerance)
