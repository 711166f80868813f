"""The values of a chart's readings, and the error that code is allowed in them.

`exact` reads the chart itself.
"""

from __future__ import annotations

from functools import cache, lru_cache, partial

from mpmath import mp, mpf
from sympy import Expr

from ....model.core import Name, Variable
from ....model.forms.chart import Chart, ChartContinued, ChartParameter, ChartValue
from ....model.items import Constant
from ...arithmetic import ANYTHING, EITHER, FALSE, Near, Value, as_truth, between, ends
from ...scope import Content, Indices, Scope, node_value
from .exact import Axis, ExactChart, Interval

_READING_ERROR = 1e-10
"""The share of a reading that code may lose."""
_NEGLIGIBLE_ERROR = _READING_ERROR / 100
"""`_READING_ERROR` covers an argument that is off by this share of itself."""


@node_value.register
def _height(node: ChartValue, scope: Scope, indices: Indices) -> Value:
    x, parameter = scope.numbers([node.x, node.parameter], indices)
    return _reading(_exact_chart(node.chart), "y", x, parameter)


@node_value.register
def _parameter(node: ChartParameter, scope: Scope, indices: Indices) -> Value:
    x, y = scope.numbers([node.x, node.y], indices)
    return _reading(_exact_chart(node.chart), "p", x, y)


@node_value.register
def _is_continued(node: ChartContinued, scope: Scope, indices: Indices) -> Near:
    chart = _exact_chart(node.chart)
    x, parameter = scope.numbers([node.x, node.parameter], indices)
    if_lower = chart.is_continued(_shifted(x, 0), _shifted(parameter, -1))
    if_higher = chart.is_continued(_shifted(x, 0), _shifted(parameter, 1))
    return as_truth(if_lower) if if_lower == if_higher else EITHER


def _reading(chart: ExactChart, answer_axis: Axis, x: Value, other: Value) -> Value:
    """Read a chart. The error includes how far the reading moves when either argument does."""
    if any(end.admits_anything or end.is_undefined for end in (*ends(x), *ends(other))):
        return ANYTHING
    reading = _read(chart, answer_axis, _shifted(x, 0), _shifted(other, 0))
    nearby = [
        _read(chart, answer_axis, _shifted(x, x_direction), _shifted(other, other_direction))
        for x_direction, other_direction in ((-1, 0), (1, 0), (0, -1), (0, 1))
    ]
    # On a linear axis a reading may be near zero, and still have the error of the whole axis.
    extent = 0 if answer_axis in chart.log_axes else chart.extent(answer_axis)
    low = _with_error(reading.low, [interval.low for interval in nearby], extent)
    high = _with_error(reading.high, [interval.high for interval in nearby], extent)
    return between(low, high)


def _with_error(value: mpf, nearby: list[mpf], extent: mpf) -> Near:
    # Twice the greatest move, since both arguments may be off at once.
    error = 2 * max((abs(other - value) for other in nearby if other != value), default=0)
    if mp.isfinite(value):
        error += _READING_ERROR * (abs(value) + extent)
    return Near(value, float(error))


def _shifted(value: Value, direction: int) -> tuple[float, float]:
    """A value's ends, moved down (-1) or up (1) by any error that matters, or left (0)."""

    def shift(end: Near) -> float:
        number = float(end.value)
        if end.error > _NEGLIGIBLE_ERROR * end.size:
            number += direction * end.error
        return float(f"{number:.14e}")  # rounded, so that more readings are found in the cache

    low, high = ends(value)
    return shift(low), shift(high)


@lru_cache(maxsize=256)
def _read(
    chart: ExactChart, answer_axis: Axis, x: tuple[float, float], other: tuple[float, float]
) -> Interval:
    return chart.read(x, other) if answer_axis == "y" else chart.parameter(x, other)


def _exact_chart(chart: Chart) -> ExactChart:
    edges = chart.expressions()
    values = (name.variable.item for edge in edges for name in edge.atoms(Name))
    constants = frozenset((item, item.value) for item in values if isinstance(item, Constant))
    return _chart_with_edges(chart, edges, constants)


@cache
def _chart_with_edges(chart: Chart, *edges: object) -> ExactChart:
    """The edges and their constants are only a key to the cache, since `mutate` changes them."""
    top = None
    if chart.top is not None:
        top = _exact_value(chart.top, {}).value
    if chart.below is None:
        return ExactChart(chart.label, chart.file, chart.trend, top)
    height = partial(_below_foot, chart, chart.curves, chart.y, chart.solve_below(chart.y))
    parameter = partial(_below_foot, chart, chart.y, chart.curves, chart.solve_below(chart.curves))
    return ExactChart(chart.label, chart.file, chart.trend, top, height, parameter)


def _below_foot(
    chart: Chart, known: Variable, unknown: Variable, solution: Expr, *numbers: mpf
) -> mpf:
    """The unknown under the foot, from the `numbers` for the known value and for the foot.

    The code was printed from sympy's `solution` too, so each root is put back into the equation.
    """
    values: dict[Variable, Content] = {
        variable: Near(number)
        for variable, number in zip((known, *chart.foot), numbers, strict=True)
    }
    root = _exact_value(solution, values)
    if _exact_value(chart.below, values | {unknown: root}) == FALSE and not root.is_undefined:
        raise ArithmeticError(f"{solution} does not solve the equation below {chart}")
    return root.value


def _exact_value(expression: Expr, values: dict[Variable, Content]) -> Near:
    """The value of an expression in constants and in these values, none of which is bounded."""
    value = Scope(values.get).evaluate(expression)
    assert isinstance(value, Near)
    return value
