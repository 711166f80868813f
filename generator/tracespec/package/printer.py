"""Formulas as numpy code that can be read beside the SRS.

This prints arithmetic, functions and conditions. Each form prints its own parts of a plan, by
registering with the four functions at the top. Nothing here refuses: the plan has done that.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import reduce, singledispatch

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import BooleanAtom
from sympy.printing.precedence import PRECEDENCE

from ..model.axes import free_indices
from ..model.core import Name, Span, Variable, is_condition
from ..model.holding import released
from ..model.nodes import FormNode, Held, Option
from ..notation import order
from ..notation.infix import Infix
from ..plan.arrays import Axes
from ..plan.plan import Callback, Formula, Step
from ..plan.rewriting import RuntimeCall
from .source import Routine, docstring, typed


@singledispatch
def node_code(node: Basic, printer: CodePrinter) -> str:
    """The code of a form's node, which binds as tightly as a call does."""
    raise NotImplementedError(type(node).__name__)


@singledispatch
def result_code(result: object) -> str:
    """The code of what a function returns."""
    raise NotImplementedError(type(result).__name__)


@singledispatch
def statement(step: Step) -> str:
    """The assignment that takes a step."""
    raise NotImplementedError(type(step).__name__)


@singledispatch
def routine(step: Step) -> Routine | None:
    """The function that a step has the runtime call again and again, if it has one."""
    return None


@result_code.register
def formula_code(formula: Formula) -> str:
    printer = CodePrinter(Axes(formula.spans))
    return printer.spread(formula.expression, [span.along for span in formula.spans])


def callback_routine(callback: Callback, returns: str, summary: str) -> Routine:
    body = [f"return {formula_code(callback.formula)}"]
    return Routine(callback.name, typed(callback.parameters), returns, docstring(summary), body)


def counter(index: Name) -> str:
    """What a loop calls an index. That of a list of records has no name that Python allows."""
    is_plain_letter = len(index.name) == 1 and index.name.isascii() and index.name.isalpha()
    return index.name if is_plain_letter else "_index"


_RUNTIME_FUNCTIONS = ("floor", "ceiling")
"""The runtime's own versions of these forgive a miss in the last digits."""
_NUMPY_NAMES = {
    "Abs": "abs",
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
}
"""Where they differ from sympy's."""


class CodePrinter(Infix):
    """Prints an expression as an array with these axes, and a last one for the cases."""

    square_root = "np.sqrt"

    def __init__(self, axes: Axes, growing: Collection[Variable] = ()) -> None:
        super().__init__()
        self.axes = axes
        self.growing = growing
        """The variables of the recurrence whose step this prints. They are not arrays yet."""

    def running(self, spans: Iterable[Span]) -> CodePrinter:
        """A printer for the inside of a sum."""
        return CodePrinter(self.axes.running(spans), self.growing)

    def spread(self, expression: Basic, indices: Iterable[Name]) -> str:
        """Print an expression, and repeat it along each of these indices that it does not have."""
        lacking = set(indices).difference(free_indices(expression), [self.axes.stepped])
        if not lacking:
            return self.doprint(expression)
        sizes = [
            self.doprint(span.length) if span.along in lacking else "1" for span in self.axes.spans
        ]
        zeros = f"np.zeros(({', '.join(sizes)}, 1))"
        if is_condition(expression):
            return f"np.logical_or({self.doprint(expression)}, {zeros})"
        return zeros if expression == 0 else f"{self.doprint(expression)} + {zeros}"

    def _print(self, expression: Basic, **settings: object) -> str:
        if isinstance(expression, Held):
            return self._print(expression.content)
        if isinstance(expression, FormNode | sympy.Derivative | sympy.Integral):
            return node_code(expression, self)
        return super()._print(expression, **settings)

    # Atoms

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return symbol.name

    def _print_Name(self, name: Name) -> str:
        if not name.variable.is_index:
            return name.name
        if name == self.axes.stepped:
            return f"np.float64({counter(name)})"  # dividing by Python's own 0 would raise
        # An index itself is a column of floats, along its own axis.
        span = self.axes.span_of(name)
        _, first, last = span.limits
        new_axes = ", None" * (self.axes.count_after(span) + 1)
        return f"np.arange({first}.0, {self.doprint(last + 1)})[:{new_axes}]"

    def _print_Option(self, option: Option) -> str:
        return repr(option.value)

    def _print_Float(self, number: sympy.Float) -> str:
        """`1e6`, and not `1000000.0`."""
        mantissa, _, exponent = f"{float(number):e}".partition("e")
        short = f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
        in_full = repr(float(number))
        return short if in_full.endswith("00000.0") and float(short) == float(in_full) else in_full

    def _print_Pi(self, _: Expr) -> str:
        return "np.pi"

    def _print_Exp1(self, _: Expr) -> str:
        return "np.e"

    def _print_Infinity(self, _: Expr) -> str:
        return "np.inf"

    def _print_NegativeInfinity(self, _: Expr) -> str:
        return "-np.inf"

    def _print_BooleanAtom(self, value: BooleanAtom) -> str:
        return str(bool(value))

    # Functions

    def exponent(self, exponent: Expr) -> str:
        """A high power is a float, so that an array of integers cannot overflow in it."""
        return f"{exponent}.0" if exponent.is_Integer and exponent > 2 else self.operand(exponent)

    def _print_Pow(self, power: sympy.Pow) -> str:
        # Counts are Python's integers, which would work a huge power out to its last digit.
        is_whole = released(power.base).is_integer
        if is_whole and not power.exp.is_Number and not order.is_reciprocal(power):
            return f"np.float_power({self.listed(power.args)})"
        return super()._print_Pow(power)

    def _print_Function(self, call: sympy.Function) -> str:
        name = type(call).__name__
        if isinstance(call, RuntimeCall):
            name = f"v1.{name}"
        elif name not in _RUNTIME_FUNCTIONS:
            name = f"np.{_NUMPY_NAMES.get(name, name)}"
        return f"{name}({self.listed(call.args)})"

    def _print_Max(self, call: sympy.Max) -> str:
        return self._in_pairs("np.maximum", call.args)

    def _print_Min(self, call: sympy.Min) -> str:
        return self._in_pairs("np.minimum", call.args)

    def _in_pairs(self, function: str, operands: Iterable[Expr]) -> str:
        printed = map(self._print, order.in_order(operands))
        return reduce(lambda left, right: f"{function}({left}, {right})", printed)

    def _print_Piecewise(self, branches: sympy.Piecewise) -> str:
        otherwise = "np.nan"
        for value, condition in reversed(branches.args):
            if condition == sympy.true:
                otherwise = self._print(value)
            else:
                otherwise = f"np.where({self._print(condition)}, {self._print(value)}, {otherwise})"
        return otherwise

    # Conditions

    def _print_And(self, both: sympy.And) -> str:
        return self._joined(" & ", order.chain(both) or order.in_order(both.args))

    def _print_Or(self, either: sympy.Or) -> str:
        return self._joined(" | ", order.in_order(either.args))

    def _joined(self, operator: str, conditions: Iterable[Basic]) -> str:
        return operator.join(self.operand(part, PRECEDENCE["BitwiseAnd"]) for part in conditions)

    def _print_Not(self, negation: sympy.Not) -> str:
        return f"np.logical_not({self.listed(negation.args)})"
