"""Work out a case's functions of position exactly, from the spec alone."""

from __future__ import annotations

import math
import operator
from functools import reduce
from typing import Any

import mpmath
import sympy
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from ..model.core import Along, Variable, name_of
from ..model.forms.curve import At, BoundaryValueProblem, Greatest, Least, PeakPosition, Window
from ..model.forms.definition import Definition
from .arithmetic import Between, Near, Value
from .macaulay import ALWAYS, Exact, X

_ACCURACY = _TIE = QQ(1, 10**9)
"""As a share of a function's largest magnitude."""
_ROUNDING = QQ(1, 10**13)


class NotExact(Exception):
    """A function of position needs a value that is only bounded."""


class Functions:
    """The functions of position of one case."""

    def __init__(self, scope: Any) -> None:
        self.scope = scope
        self.known: dict[Variable, Exact] = {}

    def sample(self, variable: Variable, count: int) -> list[Near]:
        """The values at evenly spaced points."""
        f = _Walk(self, variable.coordinate).exact(variable.expression, {})
        return [_value(f, f.length * QQ(i, count - 1), 0) for i in range(count)]

    def reduce(self, node: Any, at: Any = None) -> Near:
        """The value of a node that turns a function into a number."""
        is_integral, at = isinstance(node, sympy.Integral), at or {}
        walk = _Walk(self, node.limits[0][0] if is_integral else node.args[1])
        f = walk.exact(node.args[0], at)
        if is_integral:
            impulses = sum(abs(size) for _, order, size in f.impulses if order == 0)
            return _near(walk.number(node, at), _error(f) * f.length + _ACCURACY * impulses)
        if isinstance(node, At):
            return _value(f, walk.number(node.args[2], at), int(node.args[3]))
        if isinstance(node, Greatest | Least):
            pick = max if isinstance(node, Greatest) else min
            return _near(pick(value for _, value in f.candidates), _error(f))
        return _peak(f)[isinstance(node, PeakPosition)]


class _Walk:
    """Evaluates expressions in one coordinate. `trial` stands in for a problem's unknown."""

    def __init__(self, functions: Functions, x: Any, trial: Any = None) -> None:
        self.functions, self.scope, self.x = functions, functions.scope, x
        self.length = _fraction(self.scope.evaluate(x.variable.item.expression.args[0]))
        self.trial: dict[Variable, Any] = trial or {}

    def constant(self, value: Any) -> Exact:
        return Exact(self.length, [(ALWAYS, value)])

    def number(self, e: Any, at: Any) -> Any:
        return self.exact(e, at).at(QQ(0))

    def exact(self, e: Any, at: Any) -> Exact:
        name = name_of(e)
        if name is not None and name.variable in self.trial:
            given = self.trial[name.variable]
            return given if isinstance(given, Exact) else self.exact(given, {})
        if isinstance(e, Along):
            return self._defined(e.args[0].variable)
        if e == self.x:
            return self.constant(X)
        if e.has(self.x, *(each.symbol for each in self.trial)):
            if e.is_Add or e.is_Mul:
                parts = (self.exact(part, at) for part in e.args)
                return reduce(operator.add if e.is_Add else operator.mul, parts)
            if e.is_Pow and e.exp.is_Integer and e.exp > 0:
                return reduce(operator.mul, [self.exact(e.base, at)] * int(e.exp))
            if found := self._calculus(e, at):
                return found
        return self.constant(_fraction(self.scope.evaluate(e, at=at)))

    def _calculus(self, e: Any, at: Any) -> Exact | None:
        if isinstance(e, sympy.Sum):
            index, first, last = e.limits[0]
            terms = (self.exact(e.function, at | {index: i}) for i in self.scope.run(first, last))
            return sum(terms, self.constant(0))
        if isinstance(e, sympy.Derivative):
            return self.exact(e.expr, at).derivative(int(e.derivative_count))
        if isinstance(e, sympy.Integral):
            area = self.exact(e.function, at).antiderivative()
            start, end = (self.number(each, at) for each in e.limits[0][1:])
            return self.constant(area.at(end, 1) - area.at(start, -1))
        if isinstance(e, At):
            point = self.number(e.args[2], at)
            return self.constant(self.exact(e.args[0], at).at(point, int(e.args[3])))
        if isinstance(e, Window):
            return self._window(*(self.number(each, at) for each in e.args[1:]))
        if not isinstance(e, sympy.DiracDelta | sympy.Heaviside):
            return None
        sign = int(e.args[0].diff(self.x))
        point = -sign * self.number(e.args[0], at)
        if isinstance(e, sympy.Heaviside):
            return self._window(point, self.length)
        order = int(sum(e.args[1:]))
        return Exact(self.length, [], [(point, order, QQ(sign) ** order)])

    def _window(self, start: Any, end: Any) -> Exact:
        start, end = max(start, QQ(0)), min(end, self.length)
        return Exact(self.length, [(start, 1), (end, -1)] if start < end else [])

    def _defined(self, variable: Variable) -> Exact:
        known, item, walk = self.functions.known, variable.item, _Walk(self.functions, self.x)
        if variable not in known and isinstance(item, Definition):
            known[variable] = walk.exact(item.expression, {})
        elif variable not in known and isinstance(item, BoundaryValueProblem):
            known[variable] = walk._solved(item)
        return known[variable]

    def _solved(self, problem: BoundaryValueProblem) -> Exact:
        """The problem is linear, so what it does to a few trial functions says all about it."""
        conditions = problem.conditions[self.scope.value(problem.by) if problem.by else None]
        inlined = {each: each.item.formula() for each in problem.inlined(self.scope.graph.spec)}

        def residual(equation: Any, y: Exact) -> Exact:
            walk = _Walk(self.functions, self.x, inlined | {problem.variable: y})
            return walk.exact(equation.lhs - equation.rhs, {})

        def misfits(y: Exact) -> list[Any]:
            return [residual(each, y).at(QQ(0)) for each in conditions]

        order, zero = len(conditions), self.constant(0)
        rest = residual(problem.equation, zero)
        unit = residual(problem.equation, self.constant(X**order / math.factorial(order)))
        y = rest * self.constant(-1 / (unit.at(QQ(0)) - rest.at(QQ(0))))
        for _ in range(order):
            y = y.antiderivative()
        base = misfits(zero)
        columns = (misfits(self.constant(X**k)) for k in range(order))
        rows = [list(map(operator.sub, column, base)) for column in columns]
        matrix = DomainMatrix(rows, (order, order), QQ).transpose()
        excess = matrix.lu_solve(DomainMatrix([[each] for each in misfits(y)], (order, 1), QQ))
        y += self.constant(-sum(c * X**k for k, c in enumerate(excess.to_list_flat())))
        y.doubt += _ROUNDING * y.size
        return y


def _value(f: Exact, point: Any, side: int) -> Near:
    """A jump that the point misses by a rounding error may fall on either side of it."""
    near = (knot for knot in f.steps if 0 < abs(knot - point) < _ROUNDING * point)
    jumps = sum(abs(f.at(knot, 1) - f.at(knot, -1)) for knot in near)
    value = f.at(point, side)
    return _near(value, _error(f) + _ACCURACY * abs(value) + jumps)


def _peak(f: Exact) -> tuple[Near, Near]:
    """The peak and its place. Where rounding could decide a tie, either answer is allowed."""
    top = max(abs(value) for _, value in f.candidates)
    slack = _TIE * top / 100 + f.doubt
    close = [each for each in f.candidates if abs(each[1]) >= top * (1 - _TIE) - slack]
    sure = (
        index
        for index, (place, value) in enumerate(close)
        if abs(value) >= top * (1 - _TIE) + slack and not _is_passed(f, place)
    )
    rivals = close[: next(sure, len(close)) + 1]
    (place, value), last = close[0], rivals[-1][0]
    undecided = abs(value) < top * (1 - _TIE) + slack and any(v * value <= 0 for _, v in rivals)
    bend = max(abs(f.derivative(k).at(place)) * f.length**k for k in (1, 2))
    spread = min(_error(f) / bend, 1) * f.length if bend and place not in f.steps else 0
    return (
        _near(top if value >= 0 else -top, _error(f) + 2 * top * undecided),
        _near(place, last - place + spread + _ACCURACY * f.length),
    )


def _is_passed(f: Exact, place: Any) -> bool:
    """Whether the function grows through a knot without a jump, so that it may give way."""
    value, slope = f.at(place, 1), f.derivative(1).at(place, 1)
    unbroken = 0 < place < f.length and abs(value - f.at(place, -1)) < 2 * _TIE * abs(value)
    return bool(unbroken and 2 * value * slope * f.length > _TIE * value**2)


def _error(f: Exact) -> Any:
    return _ACCURACY * f.size + f.doubt


def _fraction(number: Value) -> Any:
    if isinstance(number, Between) or number.error == math.inf:
        raise NotExact
    return QQ(*map(int, mpmath.libmp.to_rational(mpmath.mpf(number.value)._mpf_)))


def _near(value: Any, error: Any) -> Near:
    return Near(mpmath.mpf(int(value.numerator)) / int(value.denominator), float(error))
