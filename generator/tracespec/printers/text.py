"""Expressions as plain text, for messages and for the terminal."""

from __future__ import annotations

from typing import Any

from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from ..model._items import Constant
from ..runtime.numerics.values import number_text
from . import order
from .infix import Infix


def text(expression: Any, *, values: bool = False) -> str:
    """With `values`, a constant is shown by its value, and a field without its record."""
    return str(_Text(values).doprint(expression))


class _Text(Infix, StrPrinter):
    power, over = "^", "/"
    printmethod = None

    def __init__(self, values: bool) -> None:
        super().__init__()
        self.values = values

    def _print_Name(self, name: Any) -> str:
        variable = name.variable
        if self.values and isinstance(variable.item, Constant):
            return number_text(variable.item.value, variable.unit, 12)
        if variable.kind == "index":
            return str(variable.latex or variable.name)
        return str(variable.name.rpartition(".")[2] if self.values else variable.name)

    def _print_Element(self, element: Any) -> str:
        name = self._print(element.args[0])
        field = element.args[0].variable.owner
        return name if field and self.values else f"{name}[{self.listed(element.args[1:])}]"

    def _print_Along(self, along: Any) -> str:
        return str(self._print(along.args[0]))

    def _print_Option(self, option: Any) -> str:
        return str(option.value)

    _print_Unit = _print_Option

    def _print_Mul(self, product: Any) -> str:
        number, rest = product.as_coeff_Mul()
        if type(rest).__name__ == "Unit":
            return f"{self._print(number)} {rest.value}"
        return super()._print_Mul(product)

    def _print_Table(self, table: Any) -> str:
        rows = ", ".join(f"{key}: {self._print(value)}" for key, value in table.rows.items())
        return f"{{{rows}}}[{self._print(table.args[0])}] {table.args[1].value}".rstrip()

    def _print_Abs(self, value: Any) -> str:
        return f"|{self._print(value.args[0])}|"

    def _print_And(self, both: Any) -> str:
        if chain := order.chain(both):
            lower, upper = chain
            signs = ["<=" if "=" in each.rel_op else "<" for each in chain]
            low, value, high = map(self._print, (lower.lts, lower.gts, upper.gts))
            return f"{low} {signs[0]} {value} {signs[1]} {high}"
        return self._joined(" and ", both)

    def _print_Or(self, either: Any) -> str:
        return self._joined(" or ", either)

    def _joined(self, word: str, condition: Any) -> str:
        parts = order.in_order(condition.args)
        return word.join(self.operand(part, PRECEDENCE["And"]) for part in parts)

    def _print_Not(self, negation: Any) -> str:
        return f"not {self.operand(negation.args[0])}"

    def relation(self, operator: str) -> str:
        return "=" if operator == "==" else operator
