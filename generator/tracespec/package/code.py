"""Expressions as numpy code that can be read beside the SRS."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any

import sympy
from sympy.codegen.cfunctions import expm1, log1p
from sympy.logic.boolalg import BooleanFunction
from sympy.printing.precedence import PRECEDENCE

from .. import units
from ..findings import Mistake
from ..model.axes import free_indices, span_of
from ..model.core import Element, Name, Span
from ..model.forms.choice import ChoiceTable
from ..model.forms.definition import Definition
from ..model.nodes import Unit
from ..notation import order
from .curves import CurvePrinting
from .indexed import IndexedPrinting

_FUNCTIONS = {
    **{name: name for name in ("exp", "expm1", "log", "log1p", "sign", "floor")},
    **{name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
    "Abs": "abs",
    "radians": "radians",
    "ceiling": "ceiling",
}
_RECIPROCALS = {sympy.sec: sympy.cos, sympy.csc: sympy.sin, sympy.cot: sympy.tan}


class radians(sympy.Function):
    """Degrees in radians, left for numpy to work out."""

    is_real = True


def code(expression: Any) -> str:
    """An expression whose free indices run wherever it is defined."""
    printer = CodePrinter()
    with printer.running(span_of(index, expression) for index in free_indices(expression)):
        return printer.code(expression)


def definition_code(item: Definition) -> str:
    """The value of a definition."""
    printer, variable = CodePrinter(), item.variable
    if not item.direction:
        with printer.running(variable.spans):
            return printer.spread(prepared(item.expression), (s.along for s in variable.spans))
    (span,) = variable.spans
    neighbour = sympy.Dummy(real=True)
    own = Element(variable.symbol, span.along - item.direction)
    formula = prepared(item.expression).xreplace({own: neighbour})
    factor, term = formula.diff(neighbour), formula.xreplace({neighbour: 0})
    if factor.has(neighbour, sympy.Derivative, sympy.Heaviside):
        raise Mistake(f"is not linear in {own}, as a recurrence must be.")
    forward = item.direction > 0
    start = printer.code(item.start)
    with printer.running([Span(span.along, span.first + forward, span.last - (not forward))]):
        lacking = [] if free_indices(factor) else [span.along]
        parts = f"{printer.doprint(factor)}, {printer.spread(sympy.sympify(term), lacking)}"
    return f"recurrence({parts}, start={start}{'' if forward else ', backward=True'})"


def prepared(expression: Any) -> Any:
    """The same value in SI, in a form that keeps its digits."""
    expression = sympy.sympify(expression).replace(ChoiceTable, _scaled_table)
    expression = expression.replace(_is_measure, _measure)
    expression = expression.xreplace({unit: _scale(unit) for unit in expression.atoms(Unit)})
    for function, inverse in _RECIPROCALS.items():
        expression = expression.replace(function, lambda x, inverse=inverse: 1 / inverse(x))
    return expression.replace(sympy.log, _log).replace(lambda e: e.is_Add, _sum)


def _is_measure(expression: Any) -> bool:
    number, rest = expression.as_coeff_Mul() if expression.is_Mul else (None, None)
    return isinstance(rest, Unit) and number != -1


def _measure(measure: Any) -> Any:
    """A number with a unit is scaled just as an input is, so that the two can be equal."""
    number, unit = measure.as_coeff_Mul()
    scale = units.scale(unit.value)
    if scale == math.pi / 180:
        return radians(number)
    return number if scale == 1 else sympy.Float(float(number) * scale)


def _scale(unit: Unit) -> Any:
    scale = units.scale(unit.value)
    return {1.0: sympy.S.One, math.pi / 180: sympy.pi / 180}.get(scale, sympy.Float(scale))


def _scaled_table(key: Any, unit: Unit, *rows: Any) -> ChoiceTable:
    scaled = (
        (option, sympy.Float(units.in_si(value, unit.value)) if value.is_Number else value * unit)
        for option, value in rows
    )
    return ChoiceTable(key, sympy.S.One, *(sympy.Tuple(*row) for row in scaled))


def _log(argument: Any) -> Any:
    for sign, candidate in ((1, argument), (-1, 1 / argument)):
        if candidate.is_Add and candidate.as_coeff_Add()[0] == 1:
            return sign * log1p(candidate - 1, evaluate=False)
    return sympy.log(argument)


def _sum(total: Any) -> Any:
    for term in total.args:
        for growth in (each for each in sympy.Mul.make_args(term) if isinstance(each, sympy.exp)):
            if -(factor := term / growth) in total.args:
                return total - term + factor + factor * expm1(growth.args[0], evaluate=False)
    return total


class CodePrinter(CurvePrinting, IndexedPrinting):
    square_root = "np.sqrt"

    def code(self, expression: Any) -> str:
        return str(self.doprint(prepared(expression)))

    def emptyPrinter(self, expression: Any) -> str:
        ours = {"expm1", "log1p", "radians"}
        known = ", ".join(sorted({*_FUNCTIONS, "sqrt", "Max", "Min"} - ours))
        name = type(expression).__name__ if expression.args else expression
        raise Mistake(f"uses {name}, for which there is no code. Write it with {known}.")

    def operand(self, expression: Any, level: int = PRECEDENCE["Pow"]) -> str:
        if isinstance(expression, sympy.Implies | sympy.Equivalent | sympy.Xor | sympy.ITE):
            return f"({self._print(expression)})"
        return super().operand(expression, level)

    def exponent(self, exponent: Any) -> str:
        """A high power is a float, so that an array of integers cannot overflow in it."""
        return f"{exponent}.0" if exponent.is_Integer and exponent > 2 else self.operand(exponent)

    def _print_Name(self, name: Name) -> str:
        return self.index_values(name) if name.variable.kind == "index" else name.name

    def _print_Option(self, option: Any) -> str:
        return repr(option.value)

    def _print_Pi(self, _: Any) -> str:
        return "np.pi"

    def _print_Exp1(self, _: Any) -> str:
        return "np.e"

    def _print_Infinity(self, value: Any) -> str:
        return "np.inf" if value > 0 else "-np.inf"

    _print_NegativeInfinity = _print_Infinity

    def _print_BooleanAtom(self, value: Any) -> str:
        return str(bool(value))

    def _print_Function(self, call: Any) -> str:
        name = _FUNCTIONS.get(type(call).__name__)
        if name is None or isinstance(call, sympy.core.function.AppliedUndef):
            return self.emptyPrinter(call)
        return f"{'' if name in ('floor', 'ceiling') else 'np.'}{name}({self.listed(call.args)})"

    def _print_Pow(self, power: Any) -> str:
        if power.base.is_integer and not power.exp.is_Number and not order.quotient(power).below:
            return f"np.float_power({self.listed(power.args)})"  # Python's integers never stop
        return super()._print_Pow(power)

    def _print_Max(self, call: Any) -> str:
        function = "np.maximum" if isinstance(call, sympy.Max) else "np.minimum"
        operands = map(self._print, order.in_order(call.args))
        return str(reduce(lambda left, right: f"{function}({left}, {right})", operands))

    _print_Min = _print_Max

    def _print_Piecewise(self, cases: Any) -> str:
        printed = "np.nan"
        for value, condition in reversed(cases.args):
            where = f"np.where({self._print(condition)}, {self._print(value)}, {printed})"
            printed = self._print(value) if condition == sympy.true else where
        return printed

    def _print_ChoiceTable(self, table: ChoiceTable) -> str:
        indices = free_indices(sympy.Tuple(*table.args[2:]))
        rows = (f"{key!r}: {self.spread(value, indices)}" for key, value in table.rows.items())
        return f"lookup({self._print(table.args[0])}, {{{', '.join(rows)}}})"

    def _print_ChartValue(self, reading: Any) -> str:
        return f"{reading.symbol}.read({self.listed([reading.x, reading.parameter])})"

    def _print_ChartParameter(self, reading: Any) -> str:
        return f"{reading.symbol}.parameter({self.listed([reading.x, reading.y])})"

    def _print_ChartContinued(self, reading: Any) -> str:
        return f"{reading.args[0]}.is_continued({self.listed(reading.args[1:])})"

    def _print_And(self, condition: Any) -> str:
        parts = order.chain(condition) or order.in_order(condition.args)
        operator = " & " if isinstance(condition, sympy.And) else " | "
        return operator.join(self.operand(part, PRECEDENCE["BitwiseAnd"]) for part in parts)

    _print_Or = _print_And

    def _print_Not(self, negation: Any) -> str:
        return f"np.logical_not({self._print(negation.args[0])})"

    def _print_BooleanFunction(self, condition: BooleanFunction) -> str:
        plain = condition.to_nnf(simplify=False)
        return self.emptyPrinter(condition) if plain == condition else self._print(plain)
