"""Any function of a coordinate, as generated code holds it."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial, reduce
from typing import Any, TypeAlias

import numpy as np

from ...arrays import FloatArray, Mask, Real, anywhere, choose, either, sparse
from ...bounds import Bounded, MaybeBounded, is_inexact, known, unknown_where
from ...interpolation.forward import ForwardReader
from ...interpolation.lazy_argument import LazyArgument
from ...values import any_in_case
from ..curve import BoundedCurve, Curve
from ..impulses import Impulses
from ..pieces import Side, stack_rows
from . import branches, impulses, tables
from .branches import BRANCHING, Where
from .events import first_place
from .extremes import Extremes
from .function import Function, within_span
from .indexed import Part, Total, folded
from .integrals import integral, running_integral
from .landmarks import breaks_of
from .leaves import Leaf, node_of_exact
from .nodes import POSITION, SLOPES, Apply, Constant, Node, Shape
from .source import SOURCE_DEGREE, Source
from .survey import Fault, Faults

Operand: TypeAlias = "NumericalCurve | Curve | BoundedCurve | MaybeBounded | Bounded[Mask] | Mask"

_SAME_FUNCTION = {np.float_power: np.power, np.deg2rad: np.radians}
_FOLDS: dict[Callable[..., object], tuple[Callable[[Node, Node], Node], float]] = {
    np.prod: (operator.mul, 1.0),
    np.max: (branches.maximum, -np.inf),
    np.min: (branches.minimum, np.inf),
}
"""For each reduction but the sum, how it joins two elements, and what it makes of none."""


def _operator(function: np.ufunc) -> Callable[..., NumericalCurve]:
    return lambda *operands: _apply(function, *operands)


def _reflected(function: np.ufunc) -> Callable[..., NumericalCurve]:
    return lambda self, other: _apply(function, other, self)


class NumericalCurve(LazyArgument):
    """A function of a coordinate from 0 to `end`, for one case or a flat array of them.

    numpy's functions, `np.where`, sums over an index and readings of tables make new ones, and
    compute nothing until something is read off. Its methods mean what those of `Curve` do.
    What is read off a case in which it is undefined, has a pole or cannot be followed is NaN.

    Attributes:
        unknown: The cases that met a value that is only bounded. Nothing is known of them.
    """

    def __init__(
        self, node: Node, end: Real, unknown: Mask = False, groups: Iterable[Impulses] = ()
    ) -> None:
        self.node = node
        self.end = end
        self.unknown = unknown
        self._impulses = tuple(groups)

    # Making curves

    @classmethod
    def coordinate(cls, end: MaybeBounded) -> NumericalCurve:
        """The position itself, from 0 to `end`."""
        return cls(POSITION, known(end) + 0.0, _unknown_in(end))

    @classmethod
    def of_source(
        cls,
        source: Source,
        derivative: Callable[[], Operand],
        unknown: Mask = False,
        degree: int = SOURCE_DEGREE,
    ) -> NumericalCurve:
        """A solved function. `derivative` is called when the derivative is first needed.

        A source that is no polynomial in its cells gives the `degree` of one that will follow it.
        """
        return cls(
            Leaf(source, partial(_node_from, derivative), degree, is_solved=True),
            source.end,
            unknown,
        )

    @property
    def source(self) -> Source | None:
        """What it was made from, if `of_source` made it."""
        return self.node.source if isinstance(self.node, Leaf) and self.node.is_solved else None

    def delta(self, position: MaybeBounded, order: int = 0) -> NumericalCurve:
        """That derivative of delta(x - position) on this span, for each element of `position`."""
        places = _as_row(position)
        nan_if_misplaced = Constant(0 * np.sign(places[..., 0, :]))
        unknown = either(self.unknown, _unknown_in(position))
        group = impulses.unit_impulses(places, order, self.end)
        return NumericalCurve(nan_if_misplaced, self.end, unknown, [group])

    def _with(self, node: Node, groups: Iterable[Impulses] = ()) -> NumericalCurve:
        return NumericalCurve(node, self.end, self.unknown, groups)

    # Arithmetic

    __add__, __radd__ = _operator(np.add), _reflected(np.add)
    __sub__, __rsub__ = _operator(np.subtract), _reflected(np.subtract)
    __mul__, __rmul__ = _operator(np.multiply), _reflected(np.multiply)
    __truediv__, __rtruediv__ = _operator(np.true_divide), _reflected(np.true_divide)
    __pow__, __rpow__ = _operator(np.power), _reflected(np.power)
    __and__, __rand__ = _operator(np.logical_and), _reflected(np.logical_and)
    __or__, __ror__ = _operator(np.logical_or), _reflected(np.logical_or)
    __lt__, __le__ = _operator(np.less), _operator(np.less_equal)
    __gt__, __ge__ = _operator(np.greater), _operator(np.greater_equal)
    __eq__, __ne__ = _operator(np.equal), _operator(np.not_equal)  # type: ignore[assignment]
    __neg__, __abs__ = _operator(np.negative), _operator(np.absolute)
    __invert__ = _operator(np.logical_not)
    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        raise TypeError("A function of a coordinate is not true or false. Use at() or peak().")

    # Numpy calls the next two with whatever arguments a model's own code gave it.

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *arguments: Any, **options: Any) -> Any:
        ufunc = _SAME_FUNCTION.get(ufunc, ufunc)
        if method != "__call__" or options or (ufunc not in SLOPES and ufunc not in BRANCHING):
            return NotImplemented
        return _apply(ufunc, *arguments)

    def __array_function__(
        self,
        function: Callable[..., Any],
        types: Sequence[type],
        arguments: Sequence[Any],
        options: Mapping[str, Any],
    ) -> Any:
        if function is np.where:
            return _where(*map(numerical, arguments))
        if function is np.shape:
            return self.shape
        if function is np.sum:
            return self._sum(*arguments[1:], **options)
        if function in _FOLDS:
            return self._fold(function, *arguments[1:], **options)
        return NotImplemented

    @cached_property
    def shape(self) -> Shape:
        """That of its value at one place: any indices, and then the cases."""
        shapes = {self.node.shape, np.shape(self.end), np.shape(self.unknown)}
        shapes.update(impulses.shapes(self._impulses))
        shapes -= {(), (1,)}
        return np.broadcast_shapes(*shapes) if shapes else (1,)

    def _sum(self, axis: int) -> NumericalCurve:
        axis %= len(self.shape)
        groups = impulses.summed(self._impulses, self.shape, axis)
        return self._with(Total(self.node, self.shape, axis), groups)

    def _fold(self, function: Callable[..., object], axis: int) -> NumericalCurve:
        combine, if_empty = _FOLDS[function]
        return self._with(folded(combine, self.node, self.shape, axis, if_empty))

    # Tables

    def read_table(
        self, table: ForwardReader, arguments: Sequence[Operand], along: int | None, flat: str
    ) -> NumericalCurve:
        curves = [numerical(argument) for argument in arguments]
        value, excess = tables.reading(table, [curve.node for curve in curves], along, flat)
        result = _combined(value, curves)
        if any(axis.trend for axis in table.axes):  # beyond which the table gives only bounds
            is_beyond = np.isfinite(result._with(excess)._place_furthest_above_zero())
            result.unknown = either(result.unknown, sparse(any_in_case(is_beyond)))
        return result

    def where_table_is_left(
        self, table: ForwardReader, arguments: Sequence[Operand], along: int | None, counts: Operand
    ) -> tuple[Real, ...]:
        curves, applies = [numerical(argument) for argument in arguments], numerical(counts)
        _, excess = tables.reading(table, [curve.node for curve in curves], along, "")
        counted = _combined(Where(applies.node, excess, 0.0), [*curves, applies])
        place = counted._place_furthest_above_zero()
        if np.isnan(place).all():
            return (place,) * len(curves)
        is_on_left = known(counted.at(place, "left")) > known(counted.at(place, "right"))
        on_span = [_combined(curve.node, [counted]) for curve in curves]
        sides = [(curve.at(place, "left"), curve.at(place, "right")) for curve in on_span]
        return tuple(choose(is_on_left, known(left), known(right)) for left, right in sides)

    @np.errstate(all="ignore")
    def _place_furthest_above_zero(self) -> Real:
        """It is NaN if the function is never above zero."""
        if np.all(self._function.bounds().high <= 0):
            return np.float64(np.nan)
        is_above = branches.Compare(np.greater, self.node, 0.0)
        above = self._with(Where(is_above, self.node, 0.0))
        return np.where(known(above.greatest()) > 0, known(above.peak_position()), np.nan)[()]

    # Calculus

    def derivative(self, order: int = 1) -> NumericalCurve:
        """The derivative between the jumps. A jump gives no impulse."""
        node = self.node
        for _ in range(order):
            node = node.derivative
        if node.shape != self.node.shape:  # it may have lost the terms that have an index
            node = Apply(np.add, node, np.zeros(self.node.shape))
        return self._with(node, [group.differentiated(order) for group in self._impulses])

    def running_integral(self, start: MaybeBounded = 0.0, side: Side = "left") -> NumericalCurve:
        """The integral from one side of a place to the coordinate, with any impulse on that."""
        from_zero = self._integral_from_zero()
        if side == "left" and isinstance(start, int | float) and start == 0:
            return from_zero
        return from_zero - from_zero.at(start, side)

    @np.errstate(all="ignore")
    def _integral_from_zero(self) -> NumericalCurve:
        if len(self.shape) > 1:
            total = zero = self._with(Constant(np.zeros(self.shape)))
            for index in np.ndindex(self.shape[:-1]):
                is_own = np.zeros((*self.shape[:-1], 1), bool)
                is_own[index] = True
                total += _where(numerical(is_own), self._element(index).running_integral(), zero)
            return total
        smooth = self._with(running_integral(self._function))
        if not self._impulses:
            return smooth
        steps = self._exact_impulses().antiderivative()
        return smooth + (numerical(steps) - steps.at(0.0, "left"))

    def _exact_impulses(self) -> Curve:
        return Curve.of_impulses(self.end, self._impulses)

    @np.errstate(all="ignore")
    def integral(self, start: MaybeBounded, end: MaybeBounded) -> MaybeBounded:
        """The integral from one point to another, with the impulses on both."""
        limits = known(start), known(end)
        shape = np.broadcast_shapes(self.shape, *map(np.shape, limits))
        starts, ends = (within_span(np.broadcast_to(limit, shape), self.end) for limit in limits)
        result = np.empty(shape)
        for index in np.ndindex(shape[:-1]):
            element, between = self._element(index, shape), (starts[index], ends[index])
            result[index] = integral(element._function, *between)
            if element._impulses:
                result[index] += known(element._exact_impulses().integral(*between))
        return self._result(result, start, end)

    # Values

    @np.errstate(all="ignore")
    def at(self, point: MaybeBounded, side: Side | None = None) -> MaybeBounded:
        """The value at a point, or its limit from one side; NaN outside the span.

        With no side, a comparison holds on its jump as it was written. Any other jump has the
        value on its right, and the end that on its left.
        """
        places = _as_row(point)
        function = self._for_cases(places.shape[-1])._function
        return self._result(function.at(places, side)[..., 0, :], point)

    @np.errstate(all="ignore")
    def sample(self, count: int) -> FloatArray | Bounded[Real]:
        """The values at evenly spaced points, ends included, in the shape (points, cases)."""
        function = self._function
        points = np.arange(float(count))[:, np.newaxis] * function.end / (count - 1)
        points[-1] = function.end
        return unknown_where(self.unknown, np.array(function.values(points, None)))

    def _result(self, values: FloatArray, *arguments: MaybeBounded) -> MaybeBounded:
        """As generated code has a number: a scalar for one case, and bounded if it is unknown."""
        unknown = reduce(either, map(_unknown_in, arguments), self.unknown)
        if values.shape == (1,):
            return unknown_where(anywhere(unknown), values[0])
        return unknown_where(unknown, values) if anywhere(unknown) else values

    # Extremes

    def peak(self) -> MaybeBounded:
        """The signed value of largest magnitude. Of those that tie, the leftmost gives the sign."""
        return self._extreme(lambda extremes: extremes.peak)

    def peak_position(self) -> MaybeBounded:
        return self._extreme(lambda extremes: extremes.position)

    def greatest(self) -> MaybeBounded:
        return self._extreme(lambda extremes: extremes.greatest)

    def least(self) -> MaybeBounded:
        return self._extreme(lambda extremes: extremes.least)

    @np.errstate(all="ignore")
    def _extreme(self, read: Callable[[Extremes], FloatArray]) -> MaybeBounded:
        return self._result(np.array(list(map(read, self._extremes))).reshape(self.shape))

    @cached_property
    def _extremes(self) -> list[Extremes]:
        return [Extremes(self._element(index)._function) for index in np.ndindex(self.shape[:-1])]

    # Places

    @np.errstate(all="ignore")
    def landmarks(self) -> FloatArray:
        """Its jumps, kinks, impulses and narrow features, as (K, cases), padded with the end."""
        rows = [group.positions.reshape(-1, group.positions.shape[-1]) for group in self._impulses]
        return breaks_of(self._function, stack_rows(*rows) if rows else None)

    @np.errstate(all="ignore")
    def cell_edges(self) -> FloatArray:
        """For a single case, rising places between which it is smooth and seldom turns."""
        function = self._function
        starts = [patches.cells.low for patches in function.survey().patches()]
        return np.unique(np.concatenate([[0.0], *starts, function.end]))

    @np.errstate(all="ignore")
    def first_time(self) -> MaybeBounded:
        """Of a condition, the infimum of the places where it holds, or NaN if there is none."""
        return self._result(self._first_places[0])

    @property
    def is_undecided(self) -> Mask:
        """Of a condition, the cases in which it has a fault before it ever holds."""
        return any_in_case(self._first_places[1])

    @cached_property
    @np.errstate(all="ignore")
    def _first_places(self) -> tuple[FloatArray, Mask]:
        places, is_faulty = np.empty(self.shape), np.empty(self.shape, bool)
        for index in np.ndindex(self.shape[:-1]):
            places[index], is_faulty[index] = first_place(self._element(index)._function)
        return places, is_faulty

    @np.errstate(all="ignore")
    def faults(self) -> Faults:
        """For each case, why it has no value somewhere on its span, and where."""
        return self._function.faults

    @property
    def is_faulty(self) -> Mask:
        return self.faults().kinds != Fault.NONE

    @property
    def inexact(self) -> Mask:
        return self.unknown

    # Its parts

    @property
    def ends(self) -> FloatArray:
        """`end`, with an entry for each case."""
        return self._function.end

    @cached_property
    def _function(self) -> Function:
        return Function(self.node, self.end + np.zeros(self.shape[-1]), self.unknown)

    def _for_cases(self, count: int) -> NumericalCurve:
        """The same curve with a column for each of that many cases, if they all share one."""
        if count <= self.shape[-1]:
            return self
        return NumericalCurve(self.node, self.end + np.zeros(count), self.unknown, self._impulses)

    def _element(self, index: tuple[int, ...], shape: Shape | None = None) -> NumericalCurve:
        """One element of it, once it is spread to a shape."""
        shape = shape or self.shape
        curve = self._for_cases(shape[-1])
        if len(self.shape) == 1:
            return curve
        groups = impulses.element(self._impulses, shape, index)
        return curve._with(Part(self.node, shape, index), groups)


AnyCurve: TypeAlias = Curve | BoundedCurve | NumericalCurve


def numerical(value: Operand, *, open_ends: bool = False) -> NumericalCurve:
    """A curve of any kind as a `NumericalCurve`. A number takes the span of whatever it meets.

    An exact curve's windows close outside the ends of the span, and a numerical one's do not. With
    `open_ends` they stay open, so a stepped `EI` is the same in `EI y''` as in the rates of `y`.
    """
    if isinstance(value, NumericalCurve):
        return value
    if isinstance(value, BoundedCurve):
        exact = numerical(value.exact, open_ends=open_ends)
        return NumericalCurve(exact.node, exact.end, value.inexact, exact._impulses)
    if isinstance(value, Curve):
        with np.errstate(all="ignore"):
            node = node_of_exact(value, open_ends)
            return NumericalCurve(node, value.end, False, value.impulse_groups)
    return NumericalCurve(Constant(known(value)), math.inf, _unknown_in(value))


def first_time(condition: Operand) -> MaybeBounded:
    """The infimum of the places where a condition holds, or NaN if there is none."""
    return numerical(condition).first_time()


def is_undecided(condition: Operand, time: MaybeBounded) -> Mask:
    """The cases whose `first_time` is NaN for a fault in the condition, which may yet have held."""
    return anywhere(np.isnan(known(time))) and numerical(condition).is_undecided


def _combined(node: Node, parts: Sequence[NumericalCurve]) -> NumericalCurve:
    """A node that is made from these curves, on the span that they share."""
    end, unknown = parts[0].end, parts[0].unknown
    for part in parts[1:]:
        if end is math.inf:
            end = part.end
        elif part.end is not end and part.end is not math.inf:
            end = np.minimum(end, part.end)
        unknown = either(unknown, part.unknown)
    return NumericalCurve(node, end, unknown)


def _apply(function: np.ufunc, *operands: Operand) -> NumericalCurve:
    curves = [numerical(operand) for operand in operands]
    nodes = [curve.node for curve in curves]
    node = BRANCHING[function](*nodes) if function in BRANCHING else Apply(function, *nodes)
    result = _combined(node, curves)
    if any(curve._impulses for curve in curves):
        return result._with(node, _impulses_of(function, curves[0], curves[-1], result.end))
    return result


def _impulses_of(
    function: np.ufunc, first: NumericalCurve, second: NumericalCurve, end: Real
) -> list[Impulses]:
    """The impulses of a function of one curve or two."""
    own, other = first._impulses, second._impulses
    if function is np.add:
        return [*own, *other]
    if function is np.negative:
        return impulses.negated(own)
    if function is np.subtract:
        return [*own, *impulses.negated(other)]
    if function is np.multiply and not (own and other):
        return impulses.times(own, second.node, end) + impulses.times(other, first.node, end)
    if function is np.true_divide and not other:
        return impulses.times(own, 1.0 / second.node, end)
    return []  # a comparison is one of the values between them, and the plan refuses all else


def _where(
    condition: NumericalCurve, if_true: NumericalCurve, if_false: NumericalCurve
) -> NumericalCurve:
    node = Where(condition.node, if_true.node, if_false.node)
    result = _combined(node, [condition, if_true, if_false])
    groups = impulses.only_where(if_true._impulses, condition.node, result.end)
    if if_false._impulses:
        otherwise = branches.negation(condition.node)
        groups += impulses.only_where(if_false._impulses, otherwise, result.end)
    return result._with(node, groups)


def _as_row(places: MaybeBounded) -> FloatArray:
    """One place for each element and case, laid out as a node's values are."""
    return np.array(known(places), dtype=float, ndmin=1)[..., np.newaxis, :]


def _node_from(make_curve: Callable[[], Operand]) -> Node:
    return numerical(make_curve()).node


def _unknown_in(value: object) -> Mask:
    """The cases in which any element of a value is only bounded."""
    return any_in_case(is_inexact(value)) if isinstance(value, Bounded) else False
