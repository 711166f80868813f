"""Arithmetic on one line, as both code and messages write it."""

from __future__ import annotations

from typing import Any

import sympy
from sympy.printing.precedence import PRECEDENCE, precedence
from sympy.printing.printer import Printer

from . import order


class Infix(Printer):
    power, times, over, root = " ** ", " * ", " / ", "sqrt"

    def operand(self, expression: Any, level: int = PRECEDENCE["Pow"]) -> str:
        """An expression, in brackets unless it binds more tightly than the level."""
        printed = self._print(expression)
        # sympy ranks an equality with products, which would drop its brackets inside `&`.
        own = PRECEDENCE["Relational"] if expression.is_Relational else precedence(expression)
        return f"({printed})" if own <= level else printed

    def listed(self, expressions: Any) -> str:
        return ", ".join(map(self._print, expressions))

    def _print_Name(self, name: Any) -> str:
        return str(name.name)

    def _print_Add(self, total: Any) -> str:
        if (product := order.regrouped(total)) is not None:
            return self._unsigned(product)
        first, *rest = order.terms(total)
        signed = (
            f" {'-' if order.is_negative(term) else '+'} {self._unsigned(term)}" for term in rest
        )
        return self._print(first) + "".join(signed)

    def _print_Mul(self, product: Any) -> str:
        return ("-" if order.is_negative(product) else "") + self._unsigned(product)

    def _unsigned(self, product: Any) -> str:
        _, above, below = order.quotient(product)
        top, bottom = (
            self.times.join(self.operand(factor, PRECEDENCE["Mul"]) for factor in side)
            for side in (above, below)
        )
        if not below:
            return top or "1"
        return f"{top or '1'}{self.over}{f'({bottom})' if len(below) > 1 else bottom}"

    def _print_Pow(self, power: Any) -> str:
        if order.quotient(power).below:
            return self._unsigned(power)
        if power.exp == sympy.S.Half:
            return f"{self.root}({self._print(power.base)})"
        return f"{self.operand(power.base)}{self.power}{self.exponent(power.exp)}"

    def exponent(self, exponent: Any) -> str:
        return self.operand(exponent)

    def _print_Integer(self, number: Any) -> str:
        return str(number.p)

    def _print_Rational(self, number: Any) -> str:
        return f"{number.p}{self.over}{number.q}"

    def _print_Float(self, number: Any) -> str:
        return repr(float(number))

    def _print_ChartValue(self, reading: Any) -> str:
        return f"{reading.args[0]}.read({self.listed(reading.args[1:])})"

    def _print_ChartParameter(self, reading: Any) -> str:
        return f"{reading.args[0]}.parameter({self.listed(reading.args[1:])})"

    def _print_Relational(self, relation: Any) -> str:
        left, right = (self.operand(side, PRECEDENCE["Relational"]) for side in relation.args)
        return f"{left} {self.relation(relation.rel_op)} {right}"

    def relation(self, operator: str) -> str:
        return operator
