"""Arithmetic on one line, as both code and messages write it."""

from __future__ import annotations

from collections.abc import Iterable

import sympy
from sympy import Basic, Expr
from sympy.printing.precedence import PRECEDENCE, precedence
from sympy.printing.printer import Printer

from ..model.nodes import seen_through
from . import order


class Infix(Printer):
    """A sympy printer: `_print` calls the method `_print_CLASS` for the nearest class."""

    power_sign = " ** "
    division_sign = " / "
    square_root = "sqrt"
    equals_sign = "=="

    def operand(self, expression: Basic, level: int = PRECEDENCE["Pow"]) -> str:
        """An expression, in brackets unless it binds more tightly than the level."""
        printed = self._print(expression)
        return f"({printed})" if _binding(seen_through(expression)) <= level else printed

    def listed(self, expressions: Iterable[Basic]) -> str:
        return ", ".join(map(self._print, expressions))

    def exponent(self, exponent: Expr) -> str:
        return self.operand(exponent)

    def _print_Add(self, total: sympy.Add) -> str:
        product = order.regrouped(total)
        if product is not None:
            return self._without_sign(product)
        first, *rest = order.terms(total)
        printed = self._print(first)
        for term in rest:
            sign = "-" if order.is_negative(term) else "+"
            printed += f" {sign} {self._without_sign(term)}"
        return printed

    def _print_Mul(self, product: sympy.Mul) -> str:
        sign = "-" if order.is_negative(product) else ""
        return sign + self._without_sign(product)

    def _without_sign(self, product: Expr) -> str:
        _, above, below = order.quotient(product)
        numerator = self._product(above) if above else "1"
        if not below:
            return numerator
        return numerator + self.division_sign + self._denominator(below)

    def _denominator(self, factors: list[Expr]) -> str:
        return f"({self._product(factors)})" if len(factors) > 1 else self._product(factors)

    def _product(self, factors: list[Expr]) -> str:
        return " * ".join(self.operand(factor, PRECEDENCE["Mul"]) for factor in factors)

    def _print_Pow(self, power: sympy.Pow) -> str:
        if order.is_reciprocal(power):
            return self._without_sign(power)
        if power.exp == sympy.S.Half:
            return f"{self.square_root}({self._print(power.base)})"
        return self.operand(power.base) + self.power_sign + self.exponent(power.exp)

    def _print_Integer(self, number: sympy.Integer) -> str:
        return str(number.p)

    def _print_Rational(self, number: sympy.Rational) -> str:
        return f"{number.p}{self.division_sign}{number.q}"

    def _print_Float(self, number: sympy.Float) -> str:
        return repr(float(number))

    def _print_Relational(self, relation: sympy.Rel) -> str:
        left, right = (self.operand(side, PRECEDENCE["Relational"]) for side in relation.args)
        sign = self.equals_sign if relation.is_Equality else relation.rel_op
        return f"{left} {sign} {right}"


def _binding(expression: Basic) -> int:
    """How tightly an expression binds, as it is printed here."""
    if expression.is_Relational:  # sympy ranks an equality with products
        return PRECEDENCE["Relational"]
    if expression.is_Pow and order.is_reciprocal(expression):
        return PRECEDENCE["Mul"]
    return precedence(expression)
