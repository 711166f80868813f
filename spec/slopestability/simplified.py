"""The methods of Janbu and of Bishop, and the ordinary method. Each leaves some statics unmet."""

from typing import Any

from sympy import Expr, cos, sin, tan

from tracespec.model import chosen, has_value, min_over, sum_over

from .inputs import method
from .problem import bishop, evaluate, fellenius, fredlund, janbu, no_shear, no_thrust, slope
from .slices import (
    F_e,
    H,
    M_w,
    Q_x,
    U_b,
    U_t,
    V,
    alpha,
    b,
    beta,
    c,
    circular,
    define,
    force,
    h,
    i,
    interfaces,
    mean,
    n,
    phi,
    r_c,
    searched,
    x,
    x_c,
    y_c,
    y_slip,
    y_us,
)
from .solution import FS_0, FS_M, R, T, lambda_M, m_M, model, moment, symbol, turning
from .statics import across, along, equilibrium, method_used, mobilised

m_min = slope.constant("m_min", 0.2, name="least thrust coefficient in a search")
lacks_root = define(
    "lacks_root",
    searched
    & chosen(method, "morgenstern-price")
    & ~(has_value(FS_M) & (FS_M > 0) & (lambda_M >= 0) & (m_M >= m_min)),
    label="lacksRoot",
    function="lacks_acceptable_root",
    name="whether a search's surface lacks an acceptable Morgenstern-Price root",
    note="A root with a negative {lambda_M} is not accepted, because the interslice shear then "
    "helps the slide along. Such roots lie up to 20% under plasticity's answers on weak seams.",
)


def coefficient(factor: Expr) -> Expr:
    """What Phi and Psi come to without interslice shear, divided by minus the factor."""
    return cos(alpha) + sin(alpha) * tan(phi) / factor


def define_without_shear(letter: str, author: str, factor: Expr) -> tuple[Expr, Expr]:
    """Define a method's thrust coefficient and interslice normal force, and return them."""
    m = define(
        f"m_{letter}",
        coefficient(factor),
        label=f"{author.lower()}Coefficient",
        name=f"thrust coefficient by {author}",
        assumes=no_shear,
        source=fredlund,
    )
    G = symbol(f"G_{letter}", force, name=f"interslice normal force by {author}", over=interfaces)
    model(
        G,
        G[i - 1] + (R / factor - T) / m,
        start=0,
        label=f"{author.lower()}Thrust",
        assumes=no_shear,
        refines=[across, along, mobilised],
        note="This is {IM:3} without interslice shear.",
    )
    return m, G


one_unknown: dict[str, Any] = {"tolerance": 1e-8, "floor": 1, "rounds": 100, "extrapolate": True}

FS_J = symbol("FS_J", name="factor of safety by Janbu")
m_J, G_J = define_without_shear("J", "Janbu", FS_J)
model(
    FS_J,
    sum_over(i, R / m_J) / sum_over(i, T / m_J),
    label="janbu",
    assumes=no_shear,
    refines=[equilibrium, mobilised],
    meets=evaluate,
    source=janbu,
    note="This is {IM:1} without interslice shear. It balances the forces, and not the moments. "
    "The source's correction factor, which would raise it by up to 13%, is not applied.",
)
janbu_iteration = slope.simultaneous(
    "janbuIteration",
    {FS_J: FS_0},
    name="solution by Janbu's method",
    only_if=circular | chosen(method, "janbu") | lacks_root,
    needed_if=chosen(method_used, "janbu"),
    failure="This slip surface has no solution by Janbu's method: no factor of safety was found "
    "that balances its forces. It does not mean that the slope is safe. Make its toe less steep.",
    **one_unknown,
)
C_J = define(
    "C_J",
    sum_over(i, turning(G_J)) + 2 * M_w[n],
    moment,
    label="janbuMoment",
    function="moment_left_by_janbu",
    name="twice the moment that Janbu's method leaves unbalanced",
    note="This is {C1}, the numerator of {lambda_M}, where that ratio is 0.",
)

M_D = define(
    "M_D",
    sum_over(
        i,
        V * (mean(x) - x_c)
        + F_e * (y_c - mean(y_slip) - h / 2)
        - (U_t * sin(beta) + Q_x) * (y_c - mean(y_us)),
    )
    + H[n] * (y_c - y_slip[n])
    - M_w[n],
    moment,
    label="drivingMoment",
    function="driving_moment",
    name="driving moment about the circle's centre",
    only_if=circular,
    refines=equilibrium,
    source=fredlund,
    note="The normal forces on the bases pass through the centre. The last two terms are those of "
    "the water in a crack.",
)

FS_B = symbol("FS_B", name="factor of safety by Bishop")
m_B, G_B = define_without_shear("B", "Bishop", FS_B)
model(
    FS_B,
    r_c * sum_over(i, (c * b + (V - U_b * cos(alpha)) * tan(phi)) / m_B) / M_D,
    label="bishop",
    assumes=no_shear,
    refines=[equilibrium, mobilised],
    meets=evaluate,
    source=bishop,
    note="This is the source's simplified method, with loads, ponds, an earthquake and a crack "
    "added. It balances the moments and the vertical forces, and not the horizontal ones.",
)
bishop_iteration = slope.simultaneous(
    "bishopIteration",
    {FS_B: FS_0},
    name="solution by Bishop's method",
    only_if=circular,
    needed_if=chosen(method_used, "bishop"),
    failure="This circle has no solution by Bishop's method: no factor of safety was found that "
    "balances its moments. Either nothing drives it, or its toe is too steep.",
    **one_unknown,
)

FS_O = model(
    "FS_O",
    r_c * sum_over(i, R + (H - H[i - 1]) * sin(alpha) * tan(phi)) / M_D,
    label="ordinary",
    name="factor of safety by the ordinary method",
    only_if=circular,
    assumes=no_thrust,
    refines=[equilibrium, mobilised],
    meets=evaluate,
    source=[fellenius, fredlund],
    note="The second term takes the interslice water force out of {R} again. The method balances "
    "only the moments, and errs low, most with high pore pressure. Where water stands on the mass "
    "its answer means nothing, and it is refused.",
)
m_O = define(
    "m_O",
    min_over(i, coefficient(FS_O)),
    label="ordinaryCoefficient",
    name="least thrust coefficient by the ordinary method",
    only_if=circular,
)
