"""Solve a linear boundary value problem in closed form, and check the solution.

The equation gives one derivative of the unknown. So the unknown is a particular solution, which
the runtime finds by exact integration, plus a polynomial whose constants the conditions fix.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import sympy
from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from ..findings import Mistake
from ..model.calculus import is_linear_polynomial, substituted
from ..model.core import Along, Name, Variable, variables_in
from ..model.forms.curve import At, Coordinate, Window, impulse_order
from ..model.forms.differential import BoundaryValueProblem, written_into
from ..model.forms.iteration import Simultaneous
from ..model.kinds import OptionValue
from ..model.nodes import Binder
from ..model.spec import Spec
from ..notation.text import text
from .names import FreshNames

_JUMPS = (Window, sympy.Heaviside, sympy.DiracDelta)


class Solution(NamedTuple):
    """The unknown is `particular`, plus each of `constants` times a rising power of position."""

    order: int
    forcing: Expr
    """The derivative of that order of `particular`."""
    particular: Along
    readings: dict[Symbol, Expr]
    """What the constants need of the particular solution and other curves, such as end values."""
    constants: dict[Symbol, dict[OptionValue | None, Expr]]
    """Each one's formula, by option."""
    residuals: dict[OptionValue | None, list[Expr]]
    """By option, what each condition makes zero, in terms of the constants and the readings."""


def solve(problem: BoundaryValueProblem, spec: Spec) -> Solution:
    """The solution, or `Mistake`.

    Here `inlined` are the values in the problem that are defined from its own unknown, such as a
    beam's moment. They are replaced by their formulas.
    """
    inlined = problem.inlined()
    try:
        return _solve(problem, inlined)
    except Mistake:
        # With an iteration's unknown inlined, the equation that failed is not the one written.
        for iteration in spec.of(Simultaneous):
            if not iteration.starts.keys().isdisjoint(inlined):
                raise Mistake(
                    f"is inside the iteration {iteration}. The load and the conditions of a "
                    "boundary value problem cannot depend on an unknown that depends on it."
                ) from None
        raise


def _solve(problem: BoundaryValueProblem, inlined: Sequence[Variable]) -> Solution:
    y, x = problem.variable.expression, problem.coordinate
    names = FreshNames(_names_in(problem, inlined))
    equation = _residual(problem.equation, inlined)
    order, forcing = _highest_derivative(equation, y, x)
    particular = Along(_new_symbol(names, "particular"), x)
    unknowns = [_new_symbol(names, f"C_{power}") for power in range(order)]
    general = particular + sum(constant * x**power for power, constant in enumerate(unknowns))

    remainder = substituted(equation, {y: general}).xreplace({particular.diff(x, order): forcing})
    if sympy.expand(remainder) != 0 and sympy.simplify(remainder) != 0:
        raise Mistake("has an equation that sympy's solution does not satisfy.")

    reader = _CurveReader(x, unknowns, names)
    constants: dict[Symbol, dict[OptionValue | None, Expr]] = {c: {} for c in unknowns}
    residuals_by_option = {}
    for option, conditions in problem.conditions.items():
        for_option = "" if option is None else f" for {problem.by} = {option}"
        if len(conditions) != order:
            noun = "condition" if len(conditions) == 1 else "conditions"
            raise Mistake(
                f"has {len(conditions)} {noun}{for_option}, but an equation of order {order} "
                f"needs {order}."
            )
        residuals = []
        for condition in conditions:
            residual = reader.read(substituted(_residual(condition, inlined), {y: general}))
            if x in residual.free_symbols or not is_linear_polynomial(residual, unknowns):
                raise Mistake(
                    f"has the condition {text(condition)}, which it cannot use. Make it linear in "
                    f"values of {y} at points, such as at({y}, 0)."
                )
            residuals.append(residual)
        residuals_by_option[option] = residuals
        formulas = _solve_conditions(residuals, unknowns, for_option)
        for constant, formula in zip(unknowns, formulas, strict=True):
            constants[constant][option] = formula
    readings = {symbol: reading for reading, symbol in reader.symbols.items()}
    return Solution(order, forcing, particular, readings, constants, residuals_by_option)


def _names_in(problem: BoundaryValueProblem, inlined: Sequence[Variable]) -> list[str]:
    """Code will hold these beside the symbols that solving adds."""
    expressions = list(problem.expressions())
    for variable in inlined:
        expressions += variable.item.expressions()
    return [variable.name for variable in variables_in(*expressions)]


def _new_symbol(names: FreshNames, wanted: str) -> Symbol:
    return Symbol(names.claim(wanted), real=True)


def _residual(equation: Boolean, inlined: Sequence[Variable]) -> Expr:
    """One side less the other, in terms of the unknown itself."""
    if not isinstance(equation, sympy.Eq):
        raise Mistake(f"has {text(equation)}, which is not an equation. Write Eq(a, b).")
    return written_into(equation.lhs - equation.rhs, inlined)


def _highest_derivative(residual: Expr, y: Along, x: Name) -> tuple[int, Expr]:
    """The order of the equation, and what it gives for that derivative."""
    residual = substituted(residual, {y: y})  # so that (E I y'')'' becomes E I y''''
    derivatives = sorted(
        (derivative for derivative in residual.atoms(sympy.Derivative) if derivative.expr == y),
        key=lambda derivative: derivative.derivative_count,
    )
    if not derivatives:
        raise Mistake(f"has no derivative of {y} in its equation. Write it as an instance_model.")
    highest = sympy.Dummy()
    residual = residual.xreplace({derivatives[-1]: highest})
    factor = residual.diff(highest)
    forcing = -residual.xreplace({highest: 0}) / factor
    _smoothness(forcing)  # which refuses a derivative that would lose an impulse
    return int(derivatives[-1].derivative_count), forcing


def _smoothness(expression: Basic, entered: tuple[Variable, ...] = ()) -> float:
    """How often a forcing can be differentiated before it has an impulse. Negative if it has one.

    The runtime differentiates between the jumps, and finds no impulse at one. So a derivative that
    should give an impulse raises `Mistake`. `entered` are the curves being looked into already.
    """
    if isinstance(expression, sympy.DiracDelta):
        return -1 - impulse_order(expression)
    if isinstance(expression, _JUMPS):
        return 0
    if isinstance(expression, Along) and expression.symbol.variable not in entered:
        variable = expression.symbol.variable
        definition, *_ = variable.item.expressions()  # of a problem, its equation
        smoothness = _smoothness(definition, (*entered, variable))
        if isinstance(variable.item, BoundaryValueProblem):
            # It was integrated once for each condition, and is smoother by as much.
            smoothness += len(next(iter(variable.item.conditions.values())))
        return smoothness
    if isinstance(expression, Along | Binder | sympy.Integral):
        return math.inf  # a curve that was entered already, or one value that is read off a curve
    smoothness = min((_smoothness(part, entered) for part in expression.args), default=math.inf)
    if isinstance(expression, sympy.Derivative):
        smoothness -= int(expression.derivative_count)
        if smoothness < 0:
            raise Mistake(
                f"is driven by {text(expression)}, whose function may jump. Write the impulses "
                "of its jumps with DiracDelta."
            )
    return smoothness


class _CurveReader:
    """Turns values at points, and integrals, into formulas in the unknown constants.

    What is read off a polynomial is worked out here. What is read off a curve that only the
    runtime knows gets a symbol, in `symbols`.
    """

    def __init__(self, x: Name, unknowns: Sequence[Symbol], names: FreshNames) -> None:
        self.x = x
        self.unknowns = unknowns
        self.names = names
        self.symbols: dict[Expr, Symbol] = {}

    def read(self, expression: Expr) -> Expr:
        return expression.replace(
            lambda part: isinstance(part, At | sympy.Integral), self._read_term_by_term
        )

    def _read_term_by_term(self, reading: At | sympy.Integral) -> Expr:
        """Both kinds of reading are linear, so factors that do not vary come outside."""
        function, *where = reading.args
        total = sympy.S.Zero
        for term in sympy.Add.make_args(sympy.expand_mul(function)):
            factor, curve = term.as_independent(self.x, as_Add=False)
            total += factor * self._value(reading.func(curve, *where))
        return total

    def _value(self, reading: At | sympy.Integral) -> Expr:
        if reading.has(*self.unknowns):
            return reading  # it is not linear, which `solve` then reports
        curve = reading.body if isinstance(reading, At) else reading.function
        if not curve.has(Along, *_JUMPS):
            return curve.subs(self.x, reading.point) if isinstance(reading, At) else reading.doit()
        if reading not in self.symbols:
            order = curve.derivative_count if isinstance(curve, sympy.Derivative) else 0
            self.symbols[reading] = _new_symbol(self.names, f"d{order}_{self._place(reading)}")
        return self.symbols[reading]

    def _place(self, reading: At | sympy.Integral) -> str:
        """For a name such as `d2_end`, the second derivative at the end of the span."""
        if not isinstance(reading, At):
            return "integral"
        if reading.point == 0:
            return "start"
        if Coordinate(reading.point) == self.x.variable.item.formula():
            return "end"
        return "inside"


def _solve_conditions(residuals: list[Expr], unknowns: list[Symbol], for_option: str) -> list[Expr]:
    """The constants that make each residual zero. The answer is checked by putting it back."""
    stand_ins: dict[Expr, Symbol] = {}
    system = sympy.Matrix([_as_rational_function(residual, stand_ins) for residual in residuals])
    originals = {symbol: part for part, symbol in stand_ins.items()}
    matrix = system.jacobian(unknowns)
    determinant = matrix.det(method="berkowitz")  # which never divides
    if sympy.simplify(determinant.xreplace(originals)) == 0:
        raise Mistake(
            f"has conditions{for_option} that do not fix one solution: they leave it free, or "
            "contradict each other. Change one of them."
        )
    right_side = -system.xreplace(dict.fromkeys(unknowns, sympy.S.Zero))
    formulas = [_tidied(entry / determinant) for entry in matrix.adjugate() * right_side]
    answer = dict(zip(unknowns, formulas, strict=True))
    if any(sympy.cancel(residual.xreplace(answer)) != 0 for residual in system):
        raise Mistake(f"has conditions{for_option} that sympy's solution does not satisfy.")
    return [formula.xreplace(originals) for formula in formulas]


def _tidied(fraction: Expr) -> Expr:
    """As a sum of simple terms where the denominator allows it, and otherwise in factors."""
    fraction = sympy.cancel(fraction)
    return sympy.factor(fraction) if sympy.denom(fraction).has(sympy.Add) else fraction.expand()


def _as_rational_function(expression: Expr, stand_ins: dict[Expr, Symbol]) -> Expr:
    """In exact numbers, with a symbol for each function, so that the algebra leaves it whole."""
    is_whole_power = expression.is_Pow and expression.exp.is_Integer
    if expression.is_Add or expression.is_Mul or is_whole_power:
        parts = (_as_rational_function(part, stand_ins) for part in expression.args)
        return expression.func(*parts)
    if expression.is_Float:
        return sympy.Rational(repr(float(expression)))
    if expression.is_Atom:
        return expression
    return stand_ins.setdefault(expression, Symbol(f"#{len(stand_ins)}"))
