"""A beam with fixed ends under every kind of load, by Macaulay's method in exact fractions.

    python data/beambending/every_load.py

This is the independent calculation behind the reference case `everyLoad`. It uses nothing of the
spec or the program. Units are N and m. Loads and deflection are positive downward, and a moment is
positive if it sags the beam.
"""

from sympy import Expr, Rational, SingularityFunction, integrate, nsolve, solve, symbols

x, R_A, M_A = symbols("x R_A M_A")
L = Rational("7.5")
EI = 200 * 10**9 * Rational("1.3e-5")


def bracket(start: str, power: int) -> Expr:
    """Macaulay's bracket: (x - start) to a power, and zero to the left of `start`."""
    return SingularityFunction(x, Rational(start), power)


def answers() -> dict[str, float]:
    cubic = 400 - 90 * x + 25 * x**2 - Rational("1.5") * x**3
    fall = (1200 + 400) / (L - 3)  # of the patch, from 1200 N/m at 3 m to -400 N/m at end B
    moment = (
        M_A
        + R_A * x
        - integrate(cubic, x, x)
        - 3000 * bracket("2.25", 1)
        - 2500 * bracket("5.5", 0)
        - 1200 * bracket("3", 2) / 2
        + fall * bracket("3", 3) / 6
    )
    # Both integrals are zero at end A, which is fixed. So must they be at end B.
    rotation = integrate(-moment / EI, x)
    deflection = integrate(rotation, x)
    end_A = solve([rotation.subs(x, L), deflection.subs(x, L)], [R_A, M_A])
    level = nsolve(rotation.subs(end_A).rewrite("Piecewise"), x, (3, 5), solver="bisect", prec=30)
    return {
        "R_A": float(end_A[R_A]),
        "R_B": float(-moment.subs(end_A).diff(x).subs(x, L)),
        "M_A": float(end_A[M_A]),
        "M_B": float(moment.subs(end_A).subs(x, L)),
        "y_max": float(deflection.subs(end_A).subs(x, level)),
        "x_y_max": float(level),
    }


if __name__ == "__main__":
    for name, value in answers().items():
        print(f"{name} = {value:.12g}")
