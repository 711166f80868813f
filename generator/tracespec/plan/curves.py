"""Restate functions of position in the pieces that the runtime's exact curves are made of.

A curve is a piecewise polynomial with impulses. Whatever is not one is refused here.
"""

from __future__ import annotations

import sympy
from sympy import Basic, Expr

from ..findings import Mistake
from ..model.axes import free_coordinates
from ..model.core import Along, Name, Span
from ..model.forms.curve import Window, impulse_order
from ..model.nodes import Argument, Node
from ..notation import order
from ..notation.text import text
from .arrays import span_between


class ConstantCurve(Node):
    """The same value everywhere along `x`."""

    x = Argument[Name](0)
    value = Argument[Expr](1)


class Antiderivative(Node):
    """A curve whose derivative of that order is `body`."""

    body = Argument[Expr](0)
    order = Argument[sympy.Integer](1)


class LocalTerm(Node):
    """`(x, summed, *parts)`: a term that is zero along a part of `x`.

    `summed` is empty, or `(index, first, last)`. Then it is the sum of one such term for each value
    of the index.
    """

    x = Argument[Name](0)
    summed = Argument[sympy.Tuple](1)

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.args[2:]

    @property
    def spans(self) -> list[Span]:
        span = span_between(*self.summed) if self.summed else None
        return [span] if span else []

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        return super().free_symbols - {span.along for span in self.spans}


class Patches(LocalTerm):
    """Its parts are a start, an end, and the coefficients of a polynomial in `x - start`."""


class Impulses(LocalTerm):
    """That derivative of Dirac's delta at `position`, times `size`."""

    position = Argument[Expr](2)
    size = Argument[Expr](3)
    order = Argument[sympy.Integer](4)


SHAPES = (Window, sympy.Heaviside, sympy.DiracDelta)
"""What confines a term to a part of its coordinate."""
_EXACT = (
    *SHAPES, Name, Along, sympy.Add, sympy.Sum, sympy.Derivative, ConstantCurve, Antiderivative,
)  # fmt: skip
"""What is a piecewise polynomial if its arguments are."""


def coordinate_of(expression: Basic) -> Name | None:
    """The coordinate that an expression varies with, if any."""
    coordinates = free_coordinates(expression)
    if len(coordinates) > 1:
        raise Mistake(f"has {text(expression)}, which varies with more than one coordinate.")
    return coordinates[0] if coordinates else None


def require_piecewise_polynomial(term: Basic) -> None:
    """Refuse a factor such as `cos(x)` or `1 / x`. The caller visits the deeper parts."""
    factors = term.args if term.is_Mul else [term]
    for factor in factors:
        is_whole_power = factor.is_Pow and factor.exp.is_Integer and factor.exp > 0
        if is_whole_power or isinstance(factor, _EXACT):
            continue
        x = coordinate_of(factor)
        if x is not None:
            raise Mistake(
                f"has {text(factor)}, which is not a piecewise polynomial in {x}. Build a "
                f"function of {x} from sums, products, derivatives, window and DiracDelta; "
                "compare it through peak, greatest, least or at."
            )


def windowed_coordinate(product: Expr) -> Name | None:
    """The coordinate, if a product is one window times a polynomial, and so a single patch."""
    for factor in sympy.Mul.make_args(product):
        if isinstance(factor, Window):
            x = coordinate_of(factor)
            if x is not None and _is_polynomial(product / factor, x):
                return x
    return None


def summed_terms(total: sympy.Sum, x: Name, running: tuple[Span, ...]) -> list[LocalTerm]:
    """A sum of functions of position over an index, as one local term for each term of its body."""
    limits, *more_limits = total.limits
    index = limits[0]
    terms = order.terms(total.function)
    is_over_one_span = span_between(*limits) is not None and not more_limits and not running
    if not is_over_one_span or not all(term.has(index) for term in terms):
        raise Mistake(
            f"sums a function of {x}. Sum over one index, outside any other, and use that index in "
            "every term."
        )
    return [local_term(term, x, limits) for term in terms]


def local_term(term: Expr, x: Name, limits: tuple[Expr, ...] = ()) -> LocalTerm:
    """A polynomial times a window or a step, or a value times an impulse."""
    shape = _shape_in(term)
    size = term / shape
    is_impulse = isinstance(shape, sympy.DiracDelta)
    if not _is_polynomial(size, x) or (is_impulse and coordinate_of(size) is not None):
        raise Mistake(
            f"sums {text(term)}. Each term must be a polynomial in {x}, alone or times one "
            "window, or else a value times one DiracDelta."
        )
    start, end = _extent(shape, x)
    if coordinate_of(sympy.Tuple(start, end)) is not None:
        raise Mistake(f"has {text(shape)}, whose ends must not vary with {x}.")
    if is_impulse:
        # delta(a - x) is delta(x - a), but each derivative of it changes sign.
        size *= _slope(shape, x) ** impulse_order(shape)
        return Impulses(x, sympy.Tuple(*limits), start, size, sympy.Integer(impulse_order(shape)))
    taylor = [size]
    while coordinate_of(taylor[-1]) is not None:
        taylor.append(taylor[-1].diff(x) / len(taylor))
    coefficients = (coefficient.subs(x, start) for coefficient in taylor)
    return Patches(x, sympy.Tuple(*limits), start, end, *coefficients)


def _shape_in(term: Expr) -> Expr:
    """Its first window, step or impulse, or 1 if it has none."""
    for factor in sympy.Mul.make_args(term):
        if isinstance(factor, SHAPES) and coordinate_of(factor) is not None:
            return factor
    return sympy.S.One


def _extent(shape: Expr, x: Name) -> tuple[Expr, Expr]:
    """Where a shape starts and ends. An impulse is at its start."""
    if shape == 1:
        return sympy.S.Zero, sympy.oo
    if isinstance(shape, Window):
        return shape.start, shape.end
    distance, *_ = shape.args
    slope = _slope(shape, x)
    may_be_reversed = isinstance(shape, sympy.DiracDelta)
    if slope != 1 and not (may_be_reversed and slope == -1):
        raise Mistake(f"has {text(shape)}. Write its argument as {x} less a position.")
    return x - slope * distance, sympy.oo


def _slope(shape: sympy.Heaviside | sympy.DiracDelta, x: Name) -> Expr:
    """1 if its argument is `x - a`, and -1 if that is `a - x`."""
    distance, *_ = shape.args
    return distance.diff(x)


def _is_polynomial(expression: Expr, x: Name) -> bool:
    return not expression.has(Along, *SHAPES) and bool(expression.is_polynomial(x))
