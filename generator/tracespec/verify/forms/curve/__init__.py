"""The numbers that a spec reads off functions of position: values, extremes and integrals.

`building` turns an expression into a function in exact fractions, which `macaulay` defines and
`problems` solves for. `readings` reads numbers off it. No one value is claimed of a function that
is made from a value that is only bounded: `inside` checks the bounds that code gives for it.
`numerical` has the functions that are no piecewise polynomials.
"""

from __future__ import annotations

from functools import cache, singledispatch

import sympy
from sympy import QQ, Basic, Expr

from ....model.axes import free_coordinates
from ....model.core import Along, Name, Variable
from ....model.forms.curve import At, Greatest, Least, Peak, PeakPosition, Window
from ....model.forms.exactness import is_exact
from ....model.nodes import Binder
from ...arithmetic import ANYTHING, Near
from ...scope import Indices, Scope, node_value
from .building import CurveBuilder, NotExact, as_fraction, length_of
from .macaulay import DEFAULT_SIDE
from .numerical import read_function, sample_function
from .numerical.building import FunctionBuilder, integrand_of, problems_behind, varies
from .readings import greatest_value, integral_with_error, least_value, peak_of, value_at


def sample_curve(scope: Scope, variable: Variable, count: int) -> list[Near]:
    """A function of position at evenly spaced points, with both ends."""
    return scope.memory(_Curves).sample(variable, count, scope)


def function_builder(scope: Scope, x: Name) -> FunctionBuilder:
    """That of a case, for any function of one coordinate. Raises `NotExact` if it has no length."""
    return scope.memory(_Curves).function_builder(x)


def may_have_no_value(scope: Scope, function: Expr) -> bool:
    """Whether a function may be undefined somewhere, or be more than a program can follow."""
    if is_exact(function):
        return False
    try:
        builder = function_builder(scope, *free_coordinates(function))
        return not builder.survey(builder.build(function)).is_followed
    except NotExact:
        return True


def has_bounded_curve(scope: Scope) -> bool:
    """Whether any function that has been read so far in this case needed a bounded value."""
    return scope.memory(_Curves).has_met_bounds


def shown_points(scope: Scope, variable: Variable) -> int:
    """At how many points a result shows a function of position."""
    assert variable.coordinate is not None
    samples = variable.coordinate.variable.samples
    if isinstance(samples, Variable):
        return scope.integer(samples.symbol)
    assert samples is not None
    return samples


def has_value_only_at_a_position(node: Basic) -> bool:
    if isinstance(node, Name):
        return node.variable.is_coordinate
    if isinstance(node, At | sympy.Integral):
        return varies(node)
    return isinstance(node, Along | sympy.Derivative | Window)


def at_share_of_length(function: Expr, share: float) -> At:
    """The expression for a function's value at a share of its coordinate's length."""
    (x,) = free_coordinates(function)
    return At(function, x, share * length_of(x), sympy.Integer(DEFAULT_SIDE))


@node_value.register(Binder)
@node_value.register(sympy.Integral)
def _reading(node: Expr, scope: Scope, indices: Indices) -> Near:
    return scope.memory(_Curves).read(node, indices, scope)


class _Curves:
    """The functions of position of one case. They are slow to work out, so all is remembered."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self.has_met_bounds = False
        self._builders: dict[Name, CurveBuilder] = {}
        self._function_builders: dict[Name, FunctionBuilder] = {}
        self._readings: dict[tuple[Expr, tuple[tuple[Name, int], ...]], Near] = {}
        self._samples: dict[tuple[Variable, int], list[Near]] = {}
        self._is_exact = cache(self._can_be_exact)

    def read(self, node: Binder | sympy.Integral, indices: Indices, asking: Scope) -> Near:
        if isinstance(node, Binder):
            x, body = node.bound, node.body
        else:
            x, body = node.variables[0], integrand_of(node)
        try:
            if not self._is_exact(body, node):
                return read_function(node, self.function_builder(x), asking, indices)
            key = (node, tuple(indices.items()))
            if key not in self._readings:
                self._readings[key] = _read(node, self._builder(x), indices)
            return self._readings[key]
        except NotExact:
            self.has_met_bounds = True
            return ANYTHING

    def sample(self, variable: Variable, count: int, asking: Scope) -> list[Near]:
        x, function = variable.coordinate, variable.expression
        assert x is not None
        try:
            if not self._is_exact(function, function):
                return sample_function(variable, count, self.function_builder(x), asking)
            if (variable, count) not in self._samples:
                curve = self._builder(x).build(function)
                points = [curve.length * QQ(step, count - 1) for step in range(count)]
                self._samples[variable, count] = [value_at(curve, p, DEFAULT_SIDE) for p in points]
            return self._samples[variable, count]
        except NotExact:
            self.has_met_bounds = True
            return [ANYTHING] * count

    def _can_be_exact(self, function: Expr, whole: Expr) -> bool:
        """A polynomial is not, if it takes a number from a solver, whose error must be carried."""
        return is_exact(function) and not problems_behind(whole)

    def function_builder(self, x: Name) -> FunctionBuilder:
        if x not in self._function_builders:
            self._function_builders[x] = FunctionBuilder(self._scope, x)
        return self._function_builders[x]

    def _builder(self, x: Name) -> CurveBuilder:
        if x not in self._builders:
            length = as_fraction(self._scope.number(length_of(x)))
            self._builders[x] = CurveBuilder(self._scope, x, length)
        return self._builders[x]


@singledispatch
def _read(node: Expr, builder: CurveBuilder, indices: Indices) -> Near:
    """The value of a node that turns a function of position into a number."""
    raise NotImplementedError(f"{node} has no value here that verify can work out.")


@_read.register
def _at(node: At, builder: CurveBuilder, indices: Indices) -> Near:
    curve = builder.build(node.body, indices)
    return value_at(curve, builder.fraction(node.point, indices), int(node.side))


@_read.register
def _integral(node: sympy.Integral, builder: CurveBuilder, indices: Indices) -> Near:
    integrand = builder.build(node.function, indices)
    return integral_with_error(integrand, builder.fraction(node, indices))


@_read.register
def _greatest(node: Greatest, builder: CurveBuilder, indices: Indices) -> Near:
    return greatest_value(builder.build(node.body, indices))


@_read.register
def _least(node: Least, builder: CurveBuilder, indices: Indices) -> Near:
    return least_value(builder.build(node.body, indices))


@_read.register
def _peak(node: Peak, builder: CurveBuilder, indices: Indices) -> Near:
    return peak_of(builder.build(node.body, indices)).value


@_read.register
def _peak_position(node: PeakPosition, builder: CurveBuilder, indices: Indices) -> Near:
    return peak_of(builder.build(node.body, indices)).position
