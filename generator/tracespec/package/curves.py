"""Print functions of position as code on the runtime's `Curve`."""

from __future__ import annotations

from typing import Any

import sympy

from ..findings import Mistake
from ..model.axes import offset_from
from ..model.core import Along, Name, Span
from ..model.forms.curve import BoundaryValueProblem, Greatest, Peak, PeakPosition, Window
from ..notation import order
from ..notation.text import text
from ..plan import bvp
from ..plan.graph import Graph
from .indexed import IndexedPrinting

_LOCAL = (Window, sympy.Heaviside, sympy.DiracDelta)
_EXACT = (*_LOCAL, Name, Along, sympy.Add, sympy.Sum, sympy.Derivative)
_METHODS = {Peak: "peak", PeakPosition: "peak_position", Greatest: "greatest"}
_SIDES = {-1: ", 'left'", 0: "", 1: ", 'right'"}


def _coordinate(expression: Any) -> Any:
    """The coordinate that an expression varies with, if any."""
    names = (each for each in expression.free_symbols if isinstance(each, Name))
    found = [name for name in names if name.variable.coordinate == name]
    if len(found) > 1:
        raise Mistake(f"has {text(expression)}, which varies with more than one coordinate.")
    return found[0] if found else None


def _is_polynomial(expression: Any, x: Any) -> bool:
    return not expression.has(Along, *_LOCAL) and bool(expression.is_polynomial(x))


def _bracketed(code: str) -> str:
    """Code that a method can be called on."""
    return f"({code})" if " " in code or code.startswith("-") else code


class CurvePrinting(IndexedPrinting):
    code: Any

    def solution(self, problem: BoundaryValueProblem, graph: Graph) -> list[str]:
        """The statements of the function that solves a problem."""
        solved, x = bvp.solve(problem, graph.spec), problem.variable.coordinate
        # Scaling comes last, so that sources which cancel are summed before they are rounded.
        scale, source = solved.forcing.as_independent(x, as_Add=False)
        source = self.code(source) if x in source.free_symbols else f"0 * {x} + {self.code(source)}"
        integrated = sympy.Symbol(f"{_bracketed(source)}.antiderivative({solved.order})")
        particular = self.code(scale * integrated) if scale != 0 else f"0 * {x}"
        lines = [f"{solved.particular} = {particular}"]
        for symbol, reading in sorted(solved.readings.items(), key=str):
            lines.append(f"{symbol} = {self.code(reading)}")
        for symbol, formulas in solved.constants.items():
            rows = {option: self.code(formula) for option, formula in formulas.items()}
            table = ", ".join(f"{option!r}: {row}" for option, row in rows.items())
            first, *others = set(rows.values())
            lines.append(f"{symbol} = {f'lookup({problem.by}, {{{table}}})' if others else first}")
        factors = ["", f" * {x}", *(f" * {x}**{power}" for power in range(2, solved.order))]
        powers = (
            f"{each}{factor}" for each, factor in zip(solved.constants, factors, strict=False)
        )
        return [*lines, f"return {' + '.join(powers)} + {solved.particular}"]

    def _print(self, expression: Any, **settings: Any) -> str:
        if isinstance(expression, sympy.Basic) and not expression.is_Add:
            self._check_exact(expression)
        return str(super()._print(expression, **settings))

    def _check_exact(self, term: Any) -> None:
        for factor in sympy.Mul.make_args(term) if term.is_Mul else [term]:
            whole_power = factor.is_Pow and factor.exp.is_Integer and factor.exp > 0
            if not (whole_power or isinstance(factor, _EXACT)) and (x := _coordinate(factor)):
                raise Mistake(
                    f"has {text(factor)}, which is not a piecewise polynomial in {x}. Build a "
                    f"function of {x} from sums, products, derivatives, window and DiracDelta; "
                    "compare it through peak, greatest, least or at."
                )

    def _without_sign(self, product: Any) -> str:
        self._check_exact(product)
        size = -product if order.is_negative(product) else product
        for factor in sympy.Mul.make_args(size):
            x = _coordinate(factor) if isinstance(factor, Window) else None
            if x is not None and _is_polynomial(size / factor, x):
                return self._local(size, x)
        return super()._without_sign(product)

    def _local(self, term: Any, x: Any) -> str:
        """A polynomial times a window, a step or an impulse; summed, if it has an index."""
        factors = (each for each in sympy.Mul.make_args(term) if isinstance(each, _LOCAL))
        shape = next((each for each in factors if _coordinate(each)), sympy.S.One)
        size, impulse = term / shape, isinstance(shape, sympy.DiracDelta)
        if not _is_polynomial(size, x) or (impulse and _coordinate(size)):
            raise Mistake(
                f"sums {text(term)}. Each term must be a polynomial in {x}, alone or times one "
                "window, or else a value times one DiracDelta."
            )
        if isinstance(shape, Window):
            start, end = shape.args[1:]
        elif shape == 1:
            start, end = sympy.S.Zero, sympy.oo
        else:
            sign = shape.args[0].diff(x)
            if sign != 1 and not (impulse and sign == -1):
                raise Mistake(f"has {text(shape)}. Write its argument as {x} less a position.")
            start, end = x - sign * shape.args[0], sympy.oo
        if _coordinate(sympy.Tuple(start, end)):
            raise Mistake(f"has {text(shape)}, whose ends must not vary with {x}.")
        if impulse:
            times = int(sum(shape.args[1:]))
            more = f", order={times}" if times else ""
            return f"{x}.impulses({self.listed([start, size * sign**times])}{more})"
        taylor = [size]
        while _coordinate(taylor[-1]):
            taylor.append(taylor[-1].diff(x) / len(taylor))
        return f"{x}.patches({self.listed([start, end, *(c.subs(x, start) for c in taylor)])})"

    def _print_Window(self, shape: Any) -> str:
        x = _coordinate(shape)
        return self.emptyPrinter(shape) if x is None else self._local(shape, x)

    _print_Heaviside = _print_DiracDelta = _print_Window

    def _print_Sum(self, total: Any) -> str:
        if (x := _coordinate(total)) is None:
            return self.reduction(total)
        index, first, last = total.limits[0]
        is_index = isinstance(index, Name) and index.variable.kind == "index"
        end = offset_from(last, index.variable.count) if is_index else None
        terms = order.terms(total.function)
        simple = end is not None and first.is_Integer and len(total.limits) == 1
        if self.spans or not simple or not all(term.has(index) for term in terms):
            raise Mistake(f"sums a function of {x}: each term needs the sum's one index alone.")
        with self.running([Span(index, int(first), int(end or 0))]):
            printed = " + ".join(self._local(term, x) for term in terms)
        return printed if len(terms) == 1 else f"({printed})"

    def _method(self, curve: Any, call: str) -> str:
        return f"{_bracketed(self._print(curve))}.{call}"

    def _print_Derivative(self, derivative: Any) -> str:
        if set(derivative.variables) != {_coordinate(derivative.expr)}:
            raise Mistake(f"has {text(derivative)}. Only a function of position has a derivative.")
        times = derivative.derivative_count
        return self._method(derivative.expr, f"derivative({times if times > 1 else ''})")

    def _print_Integral(self, integral: Any) -> str:
        (x, *ends), *more = integral.limits
        if more or len(ends) != 2 or x != _coordinate(integral.function):
            raise Mistake(f"has {text(integral)}. Integrate a function of position, between ends.")
        return self._method(integral.function, f"integral({self.listed(ends)})")

    def _print_At(self, value: Any) -> str:
        curve, _, point, side = value.args
        return self._method(curve, f"at({self._print(point)}{_SIDES[side]})")

    def _print_Peak(self, extreme: Any) -> str:
        return self._method(extreme.args[0], f"{_METHODS.get(type(extreme), 'least')}()")

    _print_PeakPosition = _print_Greatest = _print_Least = _print_Peak

    def _print_Coordinate(self, coordinate: Any) -> str:
        return f"Curve.coordinate(0, {self._print(coordinate.args[0])})"

    def _print_Along(self, along: Any) -> str:
        return str(along.args[0].name)

    def _print_Symbol(self, symbol: Any) -> str:
        return str(symbol.name)
