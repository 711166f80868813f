"""A spec's expressions evaluated in mpmath, with none of the code that prints or runs them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache, partial
from itertools import product
from typing import Any

import sympy
from mpmath import mp, mpf

from .. import units
from ..model.axes import free_indices, span_of
from ..model.core import Element, Span, Variable
from ..model.forms.chart import Chart, ChartValue
from ..model.forms.definition import Definition
from ..model.items import Constant
from ..model.nodes import Binder, Option, Unit
from ..plan.graph import Graph
from . import arithmetic as do
from .arithmetic import ANYTHING, EITHER, FALSE, TRUE, UNDEFINED, Between, Near, Value, ends
from .charts import ExactChart
from .curves import Functions, NotExact

Positions = Mapping[Any, int]
"""The value of each index that is running."""
_CHART_ROUNDING = 1e-10
"""It covers arguments that are off by a hundredth as much."""
_RENAMED = {"Abs": "fabs", "Pow": "power"}
_WAVES = ("sin", "cos", "tan", "sec", "csc", "cot", "cosh", "atan2")
_least, _greatest = partial(do.extreme, min), partial(do.extreme, max)
_FOLDS: dict[str, Callable[..., Near]] = {
    **dict.fromkeys(("Add", "Sum"), do.add),
    **dict.fromkeys(("Mul", "Product"), do.multiply),
    **dict.fromkeys(("Min", "MinOver"), _least),
    **dict.fromkeys(("Max", "MaxOver"), _greatest),
}
_METHODS: dict[tuple[type, type], Callable[..., Any]] = {}


class Scope:
    """The values of one case, in SI. What `source` does not give is worked out from the spec.

    An indexed quantity is a dict by position, and a choice is its option.
    """

    def __init__(
        self, graph: Graph, source: Callable[[Variable], Any], functions: Any = None
    ) -> None:
        self.graph, self.source = graph, source
        self.values: dict[Variable, Any] = {}
        self.functions = functions or _Remembered(self)
        """The functions of position. They are slow to work out, so one case's scopes share them."""

    def value(self, variable: Variable) -> Any:
        if variable not in self.values:
            item = variable.item
            if isinstance(item, Constant):
                found = _constant(item)
            elif (found := self.source(variable)) is None and isinstance(item, Definition):
                found = self.define(item)
            self.values[variable] = found
        return self.values[variable]

    def define(self, item: Definition) -> Any:
        """The right side of a definition."""
        variable, indices = item.variable, [span.along for span in item.variable.spans]
        if not indices:
            return self.evaluate(item.expression)
        scope, positions = self, self.positions(variable.spans)[:: item.direction or 1]
        found: dict[tuple[int, ...], Any] = {}
        if item.direction:
            scope = Scope(self.graph, self.value, self.functions)
            scope.values[variable] = found
            found[positions.pop(0)] = self.evaluate(item.start)
        for position in positions:
            at = dict(zip(indices, position, strict=True))
            found[position] = scope.evaluate(item.expression, at)
            if item.direction and isinstance(found[position], Between):
                found[position] = scope._linear_step(item, at)
        return found

    def _linear_step(self, item: Definition, at: Positions) -> Value:
        """A step of a recurrence as factor * neighbour + term. Bounds depend on the form."""
        factor, neighbour, term = (self.evaluate(part, at) for part in _linear_parts(item))
        return do.over_bounds(do.add, do.over_bounds(do.multiply, factor, neighbour), term)

    def run(self, first: Any, last: Any) -> range:
        return range(self._whole(first, {}), self._whole(last, {}) + 1)

    def positions(self, spans: tuple[Span, ...]) -> list[tuple[int, ...]]:
        return list(product(*(self.run(*_limits(span)) for span in spans)))

    def instances(self, expression: Any) -> Iterator[Positions]:
        """Each value of the free indices for which an expression is defined."""
        indices, spans = _free(expression)
        return (dict(zip(indices, each, strict=True)) for each in self.positions(spans))

    def holds(self, condition: Any) -> Value:
        """Whether a condition is true wherever it is defined."""
        return do.connect(min, [self.evaluate(condition, at) for at in self.instances(condition)])

    def evaluate(self, node: Any, at: Positions | None = None) -> Any:
        """By the method that is named after the node's class, or its nearest base."""
        if (key := (type(self), type(node))) not in _METHODS:
            names = (f"_{base.__name__}" for base in type(node).__mro__)
            _METHODS[key] = next(getattr(type(self), n) for n in names if hasattr(self, n))
        return _METHODS[key](self, node, at or {})

    def _each(self, node: Any, at: Positions) -> list[Any]:
        return [self.evaluate(part, at) for part in node.args]

    def _whole(self, position: Any, at: Positions) -> int:
        offset, base = _offset(position)
        return offset + (at[base] if base in at else int(self.evaluate(base, at).value))

    def _object(self, node: Any, at: Positions) -> Any:
        raise NotImplementedError(f"{node} has no value here that verify can work out.")

    def _Name(self, name: Any, at: Positions) -> Any:
        return Near(mpf(at[name])) if name in at else self.value(name.variable)

    def _Element(self, node: Any, at: Positions) -> Any:
        name, *positions = node.args
        return self.value(name.variable)[tuple(self._whole(each, at) for each in positions)]

    def _Atom(self, node: Any, at: Positions) -> Any:
        return _literal(node)

    _BooleanAtom = _Atom

    def _ChoiceTable(self, node: Any, at: Positions) -> Value:
        row = self.evaluate(node.rows[self.evaluate(node.args[0], at)], at)
        return do.over_bounds(do.multiply, row, _literal(node.args[1]))

    def _Add(self, node: Any, at: Positions) -> Value:
        if growth := _keeping_digits(node):
            return self._through(*growth, at)
        return self._Mul(node, at)

    def _Mul(self, node: Any, at: Positions) -> Value:
        return do.over_bounds(_FOLDS[type(node).__name__], *self._each(node, at))

    _Min = _Max = _Mul

    def _Sum(self, node: Any, at: Positions) -> Value:
        body, *limits = node.args
        limits = [limits] if isinstance(node, Binder) else limits
        runs = ([(index, each) for each in self.run(first, last)] for index, first, last in limits)
        terms = [self.evaluate(body, {**at, **dict(inner)}) for inner in product(*runs)]
        return do.fold(_FOLDS[type(node).__name__], terms)

    _Product = _MaxOver = _MinOver = _Sum

    def _Function(self, node: Any, at: Positions) -> Value:
        if growth := _keeping_digits(node):
            return self._through(*growth, at)
        name, arguments = type(node).__name__, self._each(node, at)
        if name in _WAVES and Between in map(type, arguments):
            return ANYTHING
        return do.over_bounds(partial(do.apply, getattr(mp, _RENAMED.get(name, name))), *arguments)

    _Pow = _Function

    def _RoundFunction(self, node: Any, at: Positions) -> Value:
        """What misses a whole number by rounding alone may count as that number."""
        whole = mp.floor if isinstance(node, sympy.floor) else mp.ceil

        def operation(x: Near) -> Near:
            return do.apply(whole, x if mp.isint(x.value) else do.rounded(*x))

        return do.over_bounds(operation, self.evaluate(node.args[0], at))

    def _through(self, sign: Any, function: Any, argument: Any, at: Positions) -> Value:
        found = do.over_bounds(partial(do.apply, function), self.evaluate(argument, at))
        return do.over_bounds(do.multiply, _literal(sign), found)

    def _Piecewise(self, node: Any, at: Positions) -> Value:
        possible: list[Value] = []
        for value, condition in node.args:
            shown, allowed = ends(self.evaluate(condition, at))
            if EITHER in (shown, allowed):
                return ANYTHING
            possible += [self.evaluate(value, at)] if allowed == TRUE else []
            if shown == TRUE:
                return _any_of(possible)
        return _any_of([*possible, UNDEFINED])

    def _Relational(self, node: Any, at: Positions) -> Value:
        left, right = self._each(node, at)
        if not isinstance(left, Near | Between):
            return TRUE if (left == right) == (node.rel_op == "==") else FALSE
        if node.rel_op in ("==", "!="):
            equal = do.connect(min, [self._less(node, left, right), self._less(node, right, left)])
            return equal if node.rel_op == "==" else do.negate(equal)
        return self._less(node, *((left, right) if "<" in node.rel_op else (right, left)))

    def _less(self, node: Any, lesser: Value, greater: Value) -> Value:
        (a, b), (c, d) = ends(lesser), ends(greater)
        return do.between(self.compare(node, b, c), self.compare(node, a, d))

    def compare(self, node: Any, lesser: Near, greater: Near) -> Near:
        """Whether two sides of a relation are in order."""
        error = lesser.error + greater.error
        if error == math.inf or (error and abs(greater.value - lesser.value) <= error):
            return EITHER
        tie = "=" in node.rel_op and lesser.value == greater.value
        return TRUE if tie or lesser.value < greater.value else FALSE

    def _And(self, node: Any, at: Positions) -> Value:
        return do.connect(min if isinstance(node, sympy.And) else max, self._each(node, at))

    _Or = _And

    def _Not(self, node: Any, at: Positions) -> Value:
        return do.negate(self.evaluate(node.args[0], at))

    def _BooleanFunction(self, node: Any, at: Positions) -> Any:
        return self.evaluate(_plain_logic(node), at)

    def _Binder(self, node: Any, at: Positions) -> Any:
        return self.functions.reduce(node, tuple(at.items()))

    _Integral = _Binder

    def _ChartValue(self, node: Any, at: Positions) -> Value:
        chart = _chart(self.graph, node.args[0].variable.item)
        axis = "y" if type(node) is ChartValue else "p"
        x, z = (self.evaluate(each, at) for each in node.args[1:])
        if any(end.error == math.inf or mp.isnan(end.value) for end in (*ends(x), *ends(z))):
            return ANYTHING
        shifts = ((0, 0), (-1, 0), (1, 0), (0, -1), (0, 1))
        middle, *others = (_read(chart, axis, _moved(x, i), _moved(z, j)) for i, j in shifts)
        extent = max(abs(c.p if axis == "p" else max(c.spline, key=abs)) for c in chart.curves)
        found = []
        for end, *moved in zip(middle, *others, strict=True):
            error = 2 * max((abs(each - end) for each in moved if each != end), default=0)
            if mp.isfinite(end):
                error += _CHART_ROUNDING * (abs(end) + extent * (axis not in chart.logs))
            found.append(Near(end, float(error)))
        return do.between(*found)

    _ChartParameter = _ChartValue

    def _ChartContinued(self, node: Any, at: Positions) -> Near:
        chart = _chart(self.graph, node.args[0].variable.item)
        x, p = (self.evaluate(each, at) for each in node.args[1:])
        found = {chart.is_continued(_moved(x, 0), _moved(p, way)) for way in (-1, 1)}
        return EITHER if len(found) > 1 else TRUE if True in found else FALSE


def _any_of(branches: list[Value]) -> Value:
    """The bounds of a value that may be any of these. It is unknown if only some are undefined."""
    if len(branches) == 1:
        return branches[0]
    lows, highs = zip(*map(ends, branches), strict=True)
    undefined = [mp.isnan(low.value) for low in lows]
    if any(undefined) and not all(undefined):
        return Between(Near(-mp.inf), Near(mp.inf))
    return Between(_least(*lows), _greatest(*highs))


@cache
def _linear_parts(item: Definition) -> tuple[Any, Any, Any]:
    """The factor, the neighbour and the term of a recurrence."""
    (span,) = item.variable.spans
    neighbour = Element(item.variable.symbol, span.along - item.direction)
    placeholder = sympy.Dummy(real=True)
    formula = item.expression.xreplace({neighbour: placeholder})
    return formula.diff(placeholder), neighbour, formula.xreplace({placeholder: sympy.S.Zero})


class _Remembered:
    """Functions of position, worked out once. Nothing is claimed of one made from bounds."""

    def __init__(self, scope: Scope) -> None:
        self._functions = Functions(scope)
        self._found: dict[Any, Any] = {}

    def reduce(self, node: Any, at: tuple[Any, ...]) -> Any:
        if (node, at) not in self._found:
            try:
                self._found[node, at] = self._functions.reduce(node, dict(at))
            except NotExact:
                self._found[node, at] = ANYTHING
        return self._found[node, at]

    def sample(self, variable: Variable, count: int) -> Any:
        if (variable, count) not in self._found:
            try:
                self._found[variable, count] = self._functions.sample(variable, count)
            except NotExact:
                self._found[variable, count] = [ANYTHING] * count
        return self._found[variable, count]


@lru_cache(maxsize=4096)
def in_si(number: float, unit: str) -> Near:
    """A number as it was typed, in decimal."""
    scale = units.scale(unit)
    exact = scale == 1 or number in (0, 1)
    return do.rounded(mpf(repr(float(number))) * mpf(repr(scale)), exact=exact)


@cache
def _literal(atom: Any) -> Any:
    if isinstance(atom, Option):
        return atom.value
    if isinstance(atom, Unit):
        return in_si(1, atom.value)
    return Near(mpf(float(atom if atom.is_number else bool(atom))))


@cache
def _constant(item: Constant) -> Near:
    """The nearest double, unless converting its unit in binary leads to a neighbour."""
    unit = item.defines[0].unit
    nearest = float((exact := in_si(item.value, unit)).value)
    return Near(mpf(nearest)) if nearest == item.value * units.scale(unit) else exact


@cache
def _offset(position: Any) -> tuple[int, Any]:
    offset, base = position.as_coeff_Add()
    return int(offset), base


@cache
def _limits(span: Span) -> tuple[Any, ...]:
    return span.limits[1:]


@cache
def _free(expression: Any) -> tuple[list[Any], tuple[Span, ...]]:
    indices = free_indices(expression)
    return indices, tuple(span_of(index, expression) for index in indices)


@cache
def _plain_logic(condition: Any) -> Any:
    return condition.to_nnf(simplify=False)


@cache
def _keeping_digits(node: Any) -> tuple[Any, Any, Any] | None:
    """`exp(u) - 1` and `log(1 + u)` as a sign, a function and u. Code may lose no digit in them."""
    for sign in (sympy.S.One, -sympy.S.One):
        if node.is_Add and isinstance(growth := sign * node + 1, sympy.exp):
            return sign, mp.expm1, growth.args[0]
        inside = node.args[0] ** sign if isinstance(node, sympy.log) else None
        if inside is not None and inside.is_Add and inside.as_coeff_Add()[0] == 1:
            return sign, mp.log1p, inside - 1
    return None


def _moved(value: Value, way: int) -> tuple[Any, ...]:
    """Bounds moved by any error that matters, and rounded so that a reading can be reused."""
    reach = (end.error * (end.error > _CHART_ROUNDING / 100 * end.size) for end in ends(value))
    moved = (float(end.value) + way * by for end, by in zip(ends(value), reach, strict=True))
    return tuple(float(f"{each:.14e}") for each in moved)


@lru_cache(maxsize=256)
def _read(chart: ExactChart, axis: str, x: Any, z: Any) -> Any:
    return chart.read(x, z) if axis == "y" else chart.parameter(x, z)


@cache
def _chart(graph: Graph, chart: Chart) -> ExactChart:
    def root(formula: Any, known: Variable, unknown: Variable, *numbers: Any) -> Any:
        """sympy solves the equation under the foot, and each root is put back into it."""
        values = dict(zip((known, *chart.foot), map(Near, numbers), strict=True))
        found = values[unknown] = Scope(graph, values.get).evaluate(formula)
        if Scope(graph, values.get).evaluate(chart.below) == FALSE and found != UNDEFINED:
            raise ArithmeticError(f"{formula} does not solve the equation below {chart}")
        return found.value

    below = inverse = None
    if chart.below is not None:
        height, parameter = (chart.solve_below(chart.y), chart.solve_below(chart.curves))
        below = partial(root, height, chart.curves, chart.y)
        inverse = partial(root, parameter, chart.y, chart.curves)
    top = None if chart.top is None else Scope(graph, lambda _: None).evaluate(chart.top).value
    return ExactChart(chart.label, chart.file, chart.trend, top, below, inverse)
