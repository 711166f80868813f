"""Solve a linear boundary value problem in closed form, and check the solution.

The equation gives one derivative of the unknown. So the unknown is a particular solution, which
the runtime finds by exact integration, plus a polynomial whose constants the conditions fix.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy

from .findings import Mistake
from .model._items import BoundaryValueProblem, Definition, Variable
from .model._nodes import Along, At, Binder, Window, variables
from .printers.text import text

_JUMPS = (Window, sympy.Heaviside, sympy.DiracDelta)


class Solution(NamedTuple):
    """The unknown is `particular`, plus each of `constants` times a rising power of position."""

    order: int
    forcing: Any
    """The derivative of that order of `particular`."""
    particular: Along
    readings: dict[sympy.Symbol, Any]
    """What the constants need of the particular solution and other curves, such as end values."""
    constants: dict[sympy.Symbol, dict[Any, Any]]
    """Each one's formula, by option."""


def solve(problem: BoundaryValueProblem, inlined: Sequence[Variable]) -> Solution:
    """The solution, or `Mistake`. `inlined` are the values that follow from the unknown."""
    y, x = problem.variable.expression, problem.variable.coordinate
    assert x is not None
    stated = (e for item in (problem, *(v.item for v in inlined)) for e in item.expressions())
    taken = {each.name for each in variables(*stated)}
    equation = _residual(problem.equation, inlined)
    order, forcing = _highest_derivative(equation, y, x)
    particular = Along(_fresh("particular", taken), x)
    unknowns = [_fresh(f"C_{power}", taken) for power in range(order)]
    general = particular + sum(each * x**power for power, each in enumerate(unknowns))

    left = _substituted(equation, y, general).xreplace({particular.diff(x, order): forcing})
    if sympy.expand(left) != 0 and sympy.simplify(left) != 0:
        raise Mistake("has an equation that sympy's solution does not satisfy.")

    reader = _Reader(x, unknowns, taken)
    constants: dict[sympy.Symbol, dict[Any, Any]] = {each: {} for each in unknowns}
    for option, conditions in problem.conditions.items():
        which = "" if option is None else f" for {problem.by} = {option}"
        if len(conditions) != order:
            given = f"{len(conditions)} condition{'s' * (len(conditions) != 1)}{which}"
            raise Mistake(f"has {given}, but an equation of order {order} needs {order}.")
        rows = [reader.read(_substituted(_residual(c, inlined), y, general)) for c in conditions]
        for condition, row in zip(conditions, rows, strict=True):
            if x in row.free_symbols or not _is_linear(row, unknowns):
                way = f"Make it linear in values of {y} at points, such as at({y}, 0)."
                raise Mistake(f"has the condition {text(condition)}, which it cannot use. {way}")
        for unknown, formula in zip(unknowns, _constants(rows, unknowns, which), strict=True):
            constants[unknown][option] = formula
    readings = {symbol: reading for reading, symbol in reader.symbols.items()}
    return Solution(order, forcing, particular, readings, constants)


def _fresh(name: str, taken: set[str]) -> sympy.Symbol:
    while name in taken:
        name += "_"
    taken.add(name)
    return sympy.Symbol(name, real=True)


def _residual(equation: Any, inlined: Sequence[Variable]) -> Any:
    """One side less the other, in terms of the unknown itself."""
    if not isinstance(equation, sympy.Eq):
        raise Mistake(f"has {text(equation)}, which is not an equation. Write Eq(a, b).")
    residual = equation.lhs - equation.rhs
    for each in reversed(inlined):
        assert isinstance(each.item, Definition)
        residual = residual.xreplace({each.expression: each.item.expression})
    return residual


def _substituted(expression: Any, y: Any, replacement: Any) -> Any:
    """The expression with `y` replaced, and the derivatives that hold it worked out."""
    if expression == y:
        return replacement
    if not expression.has(y):
        return expression
    first, *rest = (_substituted(part, y, replacement) for part in expression.args)
    is_derivative = isinstance(expression, sympy.Derivative)
    return first.diff(*rest) if is_derivative else expression.func(first, *rest)


def _is_linear(expression: Any, unknowns: Sequence[Any]) -> bool:
    return bool(expression.is_polynomial(*unknowns)) and not any(
        sympy.expand(expression.diff(each)).has(*unknowns) for each in unknowns
    )


def _highest_derivative(equation: Any, y: Any, x: Any) -> tuple[int, Any]:
    """The order of the equation, and what it gives for that derivative."""
    equation = _substituted(equation, y, y)
    orders = {d: int(d.derivative_count) for d in equation.atoms(sympy.Derivative) if d.expr == y}
    if not orders:
        raise Mistake(f"has no derivative of {y} in its equation. Write it as an instance_model.")
    symbols = {each: sympy.Dummy() for each in (y, *sorted(orders, key=orders.__getitem__))}
    equation, (*lower, highest) = equation.xreplace(symbols), symbols.values()
    if not _is_linear(equation, [*lower, highest]):
        raise Mistake(f"cannot be solved: its equation is not linear in {y}.")
    factor = equation.diff(highest)
    if equation.has(*lower) or x in factor.free_symbols:
        raise Mistake(
            "cannot be solved exactly, for its solution is not a piecewise polynomial. The "
            f"equation may hold only one derivative of {y}, times a factor that does not vary "
            f"with {x}, and not {y} itself."
        )
    forcing = -equation.xreplace({highest: 0}) / factor
    _smoothness(forcing)
    return max(orders.values()), forcing


def _smoothness(e: Any, solving: tuple[Variable, ...] = ()) -> float:
    """How often a forcing can be differentiated. The runtime finds no impulse at a jump."""
    if isinstance(e, _JUMPS):
        return -1 - int(sum(e.args[1:])) if isinstance(e, sympy.DiracDelta) else 0
    if isinstance(e, Along) and (variable := e.args[0].variable) not in solving:
        item = variable.item
        is_problem = isinstance(item, BoundaryValueProblem)
        gained = len(next(iter(item.conditions.values()))) if is_problem else 0
        return gained + _smoothness(item.expressions()[0], (*solving, variable))
    parts = () if isinstance(e, Along | Binder | sympy.Integral) else e.args
    least = min((_smoothness(part, solving) for part in parts), default=math.inf)
    if isinstance(e, sympy.Derivative) and (least := least - int(e.derivative_count)) < 0:
        way = "Write the impulses of its jumps with DiracDelta."
        raise Mistake(f"is driven by {text(e)}, whose function may jump. {way}")
    return least


class _Reader:
    """Turns values at points, and integrals, into formulas in the constants."""

    def __init__(self, x: Any, unknowns: Sequence[Any], taken: set[str]) -> None:
        self.x, self.unknowns, self.taken = x, unknowns, taken
        self.symbols: dict[Any, sympy.Symbol] = {}

    def read(self, expression: Any) -> Any:
        return expression.replace(lambda e: isinstance(e, At | sympy.Integral), self._linear)

    def _linear(self, node: Any) -> Any:
        function, *where = node.args
        total = sympy.S.Zero
        for term in sympy.Add.make_args(sympy.expand_mul(function)):
            factor, curve = term.as_independent(self.x, as_Add=False)
            total += factor * self._value(node.func(curve, *where))
        return total

    def _value(self, node: Any) -> Any:
        curve = node.args[0]
        if node.has(*self.unknowns):
            return node
        if not curve.has(Along, *_JUMPS):
            return curve.subs(self.x, node.args[2]) if isinstance(node, At) else node.doit()
        if node not in self.symbols:
            self.symbols[node] = _fresh(self._name(node), self.taken)
        return self.symbols[node]

    def _name(self, node: Any) -> str:
        """Such as `d2_end`, for the second derivative at the end of the span."""
        ends = {0: "start", self.x.variable.item.expression.args[0]: "end"}
        where = ends.get(node.args[2], "inside") if isinstance(node, At) else "integral"
        return f"d{getattr(node.args[0], 'derivative_count', 0)}_{where}"


def _constants(rows: list[Any], unknowns: list[Any], which: str) -> list[Any]:
    """Solve the conditions, and check the answer by putting it back."""
    hidden: dict[Any, Any] = {}
    rows = [_rational(row, hidden) for row in rows]
    shown = {symbol: part for part, symbol in hidden.items()}
    matrix = sympy.Matrix(rows).jacobian(unknowns)
    determinant = matrix.det(method="berkowitz")
    if sympy.simplify(determinant.xreplace(shown)) == 0:
        raise Mistake(
            f"has conditions{which} that do not fix one solution: they leave it free, or "
            "contradict each other. Change one of them."
        )
    rest = sympy.Matrix(rows).xreplace(dict.fromkeys(unknowns, sympy.S.Zero))
    solved = [sympy.cancel(each / determinant) for each in matrix.adjugate() * -rest]
    solved = [sympy.factor(c) if sympy.denom(c).has(sympy.Add) else c.expand() for c in solved]
    answer = dict(zip(unknowns, solved, strict=True))
    if any(sympy.cancel(row.xreplace(answer)) != 0 for row in rows):
        raise Mistake(f"has conditions{which} that sympy's solution does not satisfy.")
    return [each.xreplace(shown) for each in solved]


def _rational(e: Any, hidden: dict[Any, Any]) -> Any:
    """In exact numbers, with a symbol for each function, so that the algebra leaves it whole."""
    if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer):
        return e.func(*(_rational(part, hidden) for part in e.args))
    if e.is_Float:
        return sympy.Rational(repr(float(e)))
    return e if e.is_Atom else hidden.setdefault(e, sympy.Symbol(f"#{len(hidden)}"))
