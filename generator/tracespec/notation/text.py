"""Expressions as plain text, for messages and for the terminal."""

from __future__ import annotations

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from ..model.core import Name
from ..model.forms.absent import HasValue
from ..model.items import Constant
from ..model.nodes import Unit
from ..runtime.support.formatting import number_text
from . import order
from .infix import Infix


def text(expression: Basic, *, for_users: bool = False) -> str:
    """For a program's users, a constant is shown by its value, and a field without its record."""
    return _Text(for_users).doprint(expression)


class _Text(Infix, StrPrinter):
    """Prints sympy's own classes. The nodes of forms print themselves, with `as_text`."""

    printmethod = "as_text"
    power_sign = "^"
    division_sign = "/"
    equals_sign = "="

    def __init__(self, for_users: bool) -> None:
        super().__init__()
        self.for_users = for_users

    def _print_Name(self, name: Name) -> str:
        variable = name.variable
        if variable.is_index and variable.latex:
            return variable.latex  # the letter of a list of records
        if not self.for_users:
            return variable.name
        if isinstance(variable.item, Constant):
            return number_text(variable.item.value, variable.unit, 12)
        return variable.name.rpartition(".")[2]

    def operand(self, expression: Basic, level: int = PRECEDENCE["Pow"]) -> str:
        if level >= PRECEDENCE["Pow"] and self._is_compound_value(expression):
            return f"({self._print(expression)})"
        return super().operand(expression, level)

    def _denominator(self, factors: list[Expr]) -> str:
        if len(factors) == 1 and self._is_compound_value(factors[0]):
            return f"({self._print(factors[0])})"
        return super()._denominator(factors)

    def _is_compound_value(self, expression: Basic) -> bool:
        """Whether it is a constant shown with a unit or a sign: `3 m^2` is not `(3 m)^2`."""
        if not (self.for_users and isinstance(expression, Name)):
            return False
        item = expression.variable.item
        return isinstance(item, Constant) and (bool(item.variable.unit) or item.value < 0)

    def _print_Mul(self, product: sympy.Mul) -> str:
        number, rest = product.as_coeff_Mul()
        if isinstance(rest, Unit):
            return f"{self._print(number)} {rest.value}"
        return super()._print_Mul(product)

    def _print_Abs(self, value: sympy.Abs) -> str:
        return f"|{self.listed(value.args)}|"

    def _print_And(self, both: sympy.And) -> str:
        chain = order.chain(both)
        if chain is None:
            return self._joined(" and ", both)
        low, value, high = map(self._print, (chain.lower.lts, chain.lower.gts, chain.upper.gts))
        first, second = ("<=" if "=" in comparison.rel_op else "<" for comparison in chain)
        return f"{low} {first} {value} {second} {high}"

    def _print_Or(self, either: sympy.Or) -> str:
        return self._joined(" or ", either)

    def _joined(self, word: str, condition: Boolean) -> str:
        parts = order.in_order(condition.args)
        return word.join(self.operand(part, PRECEDENCE["And"]) for part in parts)

    def _print_Not(self, negation: sympy.Not) -> str:
        (condition,) = negation.args
        if isinstance(condition, HasValue):
            return f"{self._print(condition.value)} has no value"
        return f"not {self.operand(condition)}"
