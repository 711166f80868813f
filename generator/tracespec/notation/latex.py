"""Expressions as a textbook sets them, in LaTeX that GitHub and `mathml` both read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy
from sympy.codegen.cfunctions import log10
from sympy.functions.elementary.trigonometric import TrigonometricFunction
from sympy.printing.latex import LatexPrinter

from ..model.core import Along, Element, Name, Variable, name_of, variables_in
from ..model.forms.curve import At, Greatest, Peak, PeakPosition
from ..model.forms.indexed import MaxOver
from ..model.nodes import Binder, Option, Unit
from . import order
from . import tex as notation
from .tex import bracketed, words

_SIGNS = {"==": "=", "!=": r"\ne", "<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge"}
_NAMES = {"log": "ln", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_OWN = {"exp", "Abs", "DiracDelta", "Heaviside", "Piecewise", "floor", "ceiling", "factorial"}
"""The functions that are not written as a name and their arguments."""
_RUNNING = (sympy.Sum, sympy.Product, sympy.Integral, Binder)


@lru_cache(maxsize=256)
def _quotient(product: Any) -> order.Quotient:
    """sympy moves a minus into a sum. This takes it out again."""
    negative, above, below = order.quotient(product)
    for place, factor in enumerate(above):
        if factor.is_Add and all(map(order.is_negative, factor.args)):
            negative, above[place] = not negative, -factor
    for one, other in ((above, below), (below, above)):
        _join_logarithms(one, other)
    return order.Quotient(negative, above, below)


def _join_logarithms(one: list[Any], other: list[Any]) -> None:
    """sympy writes `log(x, 10)` as a ratio of natural logarithms. This joins them again."""
    for place, factor in enumerate(one):
        base, power = factor.as_base_exp()
        if isinstance(base, sympy.log) and not base.is_number and sympy.log(10) ** power in other:
            other.remove(sympy.log(10) ** power)
            one[place] = log10(base.args[0], evaluate=False) ** power


def _unit_name(factor: Any) -> str:
    unit, power = factor.as_base_exp()
    name = unit.value if unit.value.isalpha() else f"({unit.value})"
    return str(
        unit.value if power == 1 else f"{name}^({float(power) if power.is_Float else power})"
    )


class Latex(LatexPrinter):
    def __init__(self, *, linked: bool = False, times: str = "") -> None:
        super().__init__()
        self.linked = linked
        """Whether each symbol is marked with its name, for `mathml` to make a link of."""
        self.times = times
        """The sign between factors, which numbers need. If empty, most stand side by side."""
        self.raised = False
        """Whether an exponent is being printed, in which fractions are slanted."""

    def _print(self, expr: Any, **options: Any) -> str:
        call = isinstance(expr, sympy.Function) and expr.func.__name__ not in _OWN
        return str(self._call(expr) if call else super()._print(expr, **options))

    def listed(self, expressions: Any) -> str:
        return ", ".join(map(self._print, expressions))

    # Symbols and numbers

    def symbol(self, variable: Variable, positions: Sequence[sympy.Expr] = ()) -> str:
        """One occurrence of a variable, or of the element of it at these positions."""
        printed = notation.symbol(variable, [self._print(position) for position in positions])
        if self.linked:
            return rf"\href{{{variable.name.encode().hex()}}}{{{printed}}}"
        return printed

    def _print_Name(self, name: Name) -> str:
        return self.symbol(name.variable)

    def _print_Symbol(self, symbol: Any) -> str:
        return notation.spelled(symbol.name)

    def _print_Element(self, element: Any) -> str:
        return self.symbol(element.symbol.variable, element.positions)

    def _print_Along(self, along: Any) -> str:
        return f"{self._print(along.args[0])}({self._print(along.args[1])})"

    def _print_Option(self, option: Any) -> str:
        return words(str(option.value))

    def _print_Unit(self, unit: Any) -> str:
        return notation.measure(1, unit.value)

    def _print_Float(self, number: Any) -> str:
        return notation.number(float(number))

    def _print_Integer(self, number: Any) -> str:
        return notation.number(int(number))

    def _print_Rational(self, number: Any) -> str:
        return self._print_Mul(number)

    # Arithmetic

    def terms(self, total: Any) -> list[str]:
        """The terms of a sum, each but the first with its sign."""
        if not total.is_Add:
            return [self._print(total)]
        flat = not any(power.exp.is_negative for power in total.atoms(sympy.Pow))
        if flat and not self.raised and (whole := order.regrouped(total)) is not None:
            return [self._print_Mul(whole)]
        counting = all(v.kind in ("index", "count") for v in variables_in(total))
        first, *rest = sorted(order.terms(total), key=lambda term: counting and term.is_Number)
        signed = (f"{'-' if _quotient(e).negative else '+'} {self._unsigned(e)}" for e in rest)
        return [self._print(first), *signed]

    def _print_Add(self, total: Any) -> str:
        return " ".join(self.terms(total))

    def _print_Mul(self, product: Any) -> str:
        return "-" * _quotient(product).negative + self._unsigned(product)

    def _unsigned(self, product: Any) -> str:
        _, above, below = _quotient(product)
        if not below:
            return self._factors(above, alone=False)
        if self.raised:
            under = self._factors(below, alone=False)
            return f"{self._factors(above, alone=False)}/{bracketed(under) if below[1:] else under}"
        tall = [e for e in above if isinstance(e, (*_RUNNING, sympy.Derivative, sympy.log))]
        tall = [e for e in tall if not (isinstance(e, At) or sympy.Mul(*below).has(e.func))]
        top = self._factors([each for each in above if each not in tall], alone=True)
        fraction = rf"\frac{{{top}}}{{{self._factors(below, alone=True)}}}"
        return rf"{fraction}\,{self._factors(tall, alone=False)}" if tall else fraction

    def _factors(self, factors: list[Any], *, alone: bool) -> str:
        """Side by side. `alone` is for one side of a fraction, where a sum needs no brackets."""
        if units := [each for each in factors if isinstance(each.as_base_exp()[0], Unit)]:
            size = sympy.Mul(*(each for each in factors if each.is_Number))
            named = "*".join(map(_unit_name, units))
            measure = notation.measure(float(size), named)
            rest = [each for each in factors if each not in units and not each.is_Number]
            gap = f" {self.times} " if self.times else r"\,"
            return bracketed(measure) + gap + self._factors(rest, alone=False) if rest else measure
        if any(isinstance(each, Element) for each in factors):
            factors = sorted(factors, key=lambda each: not each.is_Atom)
        factors = sorted(
            factors, key=lambda each: not (each.is_number or type(each) is sympy.Symbol)
        )
        factors = sorted(factors, key=lambda each: isinstance(each, _RUNNING))
        if alone and len(factors) == 1:
            return self._print(factors[0])
        printed, after_word = "", False
        for factor, following in zip(factors, [*factors[1:], None], strict=False):
            this = self._print(factor)
            runs_on = isinstance(factor, _RUNNING) and not isinstance(factor, At)
            if factor.is_Add or (runs_on and following is not None):
                this = bracketed(this, grouping=True)
            name = name_of(factor.as_base_exp()[0])
            is_word = name is not None and notation.is_word(name.variable)
            sign = self.times or r"\cdot" * (is_word or after_word or this[0].isdigit())
            printed += (f" {sign} " if sign else r"\,") * bool(printed) + this
            after_word = is_word
        return printed or "1"

    def _print_Pow(self, power: Any) -> str:
        base, exponent = power.args
        if order.quotient(power).below:
            return self._unsigned(power)
        if exponent.is_Rational and exponent.p == 1 and exponent.q in (2, 3):
            return rf"\sqrt{'[3]' * (exponent.q == 3)}{{{self._print(base)}}}"
        if isinstance(base, Unit):
            return self._unsigned(power)
        if isinstance(base, TrigonometricFunction) and exponent.is_Integer:
            return self._call(base, f"^{{{exponent}}}")
        printed = self._print(base)
        if not notation.takes_exponent(printed) or not self._is_simple(base):
            printed = bracketed(printed)
        return f"{printed}^{{{self._exponent(exponent)}}}"

    def _exponent(self, exponent: Any) -> str:
        before, self.raised = self.raised, True
        printed, self.raised = self._print(exponent), before
        return printed

    @staticmethod
    def _is_simple(part: Any) -> bool:
        whole = part.is_Number and part >= 0 and not (part.is_Rational and part.q > 1)
        return whole or isinstance(part, sympy.Symbol | sympy.NumberSymbol | Element | Along)

    # Functions

    def _call(self, call: Any, raised: str = "") -> str:
        name = _NAMES.get(call.func.__name__, call.func.__name__)
        known = re.fullmatch(r"ln|exp|(arc)?(sin|cos|tan)|(sin|cos|tan)h|cot|sec|csc", name)
        head, inside = rf"\{name}" if known else rf"\mathrm{{{name}}}", self.listed(call.args)
        head = r"\log_{10}" if name == "log10" else head
        bare = known and self._is_simple(call.args[0]) and not self.times
        return head + raised + (f" {inside}" if bare else bracketed(inside))

    def _print_exp(self, call: Any) -> str:
        if sympy.count_ops(call.args[0]) > 3:
            return self._call(call)
        return rf"e^{{{self._exponent(call.args[0])}}}"

    def _print_Abs(self, call: Any) -> str:
        return rf"\left\lvert {self._print(call.args[0])} \right\rvert"

    def _print_Max(self, call: Any) -> str:
        return rf"\{call.func.__name__.lower()}" + bracketed(self.listed(order.in_order(call.args)))

    _print_Min = _print_Max

    def _print_DiracDelta(self, call: Any) -> str:
        primes = "'" * int(call.args[1]) if call.args[1:] else ""
        return rf"\delta{primes}" + bracketed(self._print(call.args[0]))

    def _print_Heaviside(self, call: Any) -> str:
        return r"\mathrm{H}" + bracketed(self._print(call.args[0]))

    def _print_Piecewise(self, choice: Any) -> str:
        return notation.cases(
            (self._print(value), "" if when == sympy.true else self._print(when))
            for value, when in choice.args
        )

    def _print_ChoiceTable(self, table: Any) -> str:
        key, unit = table.args[:2]
        return notation.cases(
            (
                self._print(sympy.Mul(value, unit, evaluate=False) if unit.value else value),
                self._print(sympy.Eq(key, option, evaluate=False)),
            )
            for option, value in table.args[2:]
        )

    def _print_ChartValue(self, reading: Any, mark: str = "") -> str:
        return self._print(reading.args[0]) + mark + bracketed(self.listed(reading.args[1:]))

    def _print_ChartParameter(self, reading: Any) -> str:
        return self._print_ChartValue(reading, "^{-1}")

    def _print_ChartContinued(self, reading: Any) -> str:
        return self._print_ChartValue(reading) + words(" is under the foot")

    def _print_After(self, changed: Any) -> str:
        return r"\mathrm{after}" + bracketed(self._print(changed.args[0]))

    _print_AfterTrue = _print_After

    # What runs along an index or a coordinate

    def _body(self, body: Any) -> str:
        loose = body.is_Add or order.is_negative(body)
        return bracketed(self._print(body), grouping=True) if loose else self._print(body)

    def _print_Sum(self, total: Any) -> str:
        sign = r"\sum" if isinstance(total, sympy.Sum) else r"\prod"
        limits = (map(self._print, each) for each in reversed(total.limits))
        signs = " ".join(f"{sign}_{{{i} = {first}}}^{{{last}}}" for i, first, last in limits)
        return f"{signs} {self._body(total.function)}"

    _print_Product = _print_Sum

    def _print_Integral(self, integral: Any) -> str:
        printed = self._body(integral.function)
        for x, *ends in (map(self._print, each) for each in integral.limits):
            limits = "".join(f"{mark}{{{end}}}" for mark, end in zip("_^", ends, strict=False))
            printed = rf"\int{limits} {printed}\,\mathrm{{d}}{x}"
        return printed

    def _print_Derivative(self, derivative: Any) -> str:
        def raised(count: Any) -> str:
            return f"^{{{count}}}" if count != 1 else ""

        d, inner = r"\mathrm{d}" + raised(derivative.derivative_count), derivative.expr
        below = (rf"\mathrm{{d}}{self._print(x)}{raised(n)}" for x, n in derivative.variable_count)
        if isinstance(inner, Along):
            return rf"\frac{{{d}{self._print(inner.args[0])}}}{{{' '.join(below)}}}"
        return rf"\frac{{{d}}}{{{' '.join(below)}}}{bracketed(self._print(inner))}"

    def _print_Binder(self, extreme: Any) -> str:
        body, bound, *ends = extreme.args
        name = {Peak: r"\mathrm{peak}", PeakPosition: r"\mathrm{argmax}"}.get(
            extreme.func, r"\max" if extreme.func in (Greatest, MaxOver) else r"\min"
        )
        over = r" \le ".join(map(self._print, (ends[0], bound, ends[1]) if ends else [bound]))
        body = sympy.Abs(body, evaluate=False) if extreme.func is PeakPosition else body
        return rf"\underset{{{over}}}{{{name}}}\,{self._body(body)}"

    def _print_At(self, at: Any) -> str:
        function, x, point, side = at.args
        where = self._print(point)
        if side:
            where = where if self._is_simple(point) else bracketed(where)
            where = f"{{{where}}}^{{{'+' if side > 0 else '-'}}}"
        if isinstance(function, Along):
            return self._print(function.args[0]) + bracketed(where)
        if function.is_Derivative and isinstance(function.expr, Along):
            count, name = int(function.derivative_count), self._print(function.expr.args[0])
            return (
                f"{{{name}}}" + ("'" * count if count < 4 else f"^{{({count})}}") + bracketed(where)
            )
        return rf"\left[{self._print(function)}\right]_{{{self._print(x)} = {where}}}"

    def _print_Window(self, window: Any) -> str:
        return rf"\chi_{{[{self.listed(window.args[1:])}]}}({self._print(window.args[0])})"

    def _print_Coordinate(self, extent: Any) -> str:
        return rf"\left[0, {self._print(extent.args[0])}\right]"

    # Conditions

    def _print_Relational(self, relation: Any) -> str:
        left, right = relation.args
        if isinstance(right, Option) and not isinstance(right.value, str):
            unit = getattr(name_of(left), "variable", None)
            shown = notation.measure(right.value, unit.unit if unit else "")
            return f"{self._print(left)} {_SIGNS[relation.rel_op]} {shown}"
        return f"{self._print(left)} {_SIGNS[relation.rel_op]} {self._print(right)}"

    def _print_And(self, both: Any) -> str:
        if not (chain := order.chain(both)):
            return self._joined(words(" and "), order.in_order(both.args))
        low, value, high = map(self._print, (chain[0].lts, chain[0].gts, chain[1].gts))
        first, second = (r"\le" if "=" in each.rel_op else r"\lt" for each in chain)
        return f"{low} {first} {value} {second} {high}"

    def _print_Or(self, either: Any) -> str:
        return self._joined(words(" or "), order.in_order(either.args))

    def _print_Not(self, negation: Any) -> str:
        return words("not ") + self._joined("", negation.args)

    def _print_Implies(self, implication: Any) -> str:
        return self._joined(r" \implies ", implication.args)

    def _print_Equivalent(self, both: Any) -> str:
        parts = sorted(order.in_order(both.args), key=lambda each: not isinstance(each, Name))
        return self._joined(r" \iff ", parts)

    def _joined(self, word: str, parts: Any) -> str:
        loose = (sympy.And, sympy.Or, sympy.Implies, sympy.Equivalent)
        printed = ((self._print(e), isinstance(e, loose) and not order.chain(e)) for e in parts)
        return word.join(bracketed(each) if is_loose else each for each, is_loose in printed)
