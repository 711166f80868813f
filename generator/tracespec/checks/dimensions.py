"""Units: in sums, comparisons, branches, arguments, exponents, charts and results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from .. import units
from ..findings import Finding, Mistake
from ..model import _nodes as n
from ..model._items import Chart, Constant, Definition, Item, Property, Simultaneous, Spec
from ..model._register import is_truth
from ..printers.order import in_order
from ..printers.text import text
from ..units import PURE, Dimension, describe, multiply

_ALIKE = (sympy.Add, sympy.Max, sympy.Min, sympy.Abs, sympy.Mod)
_OF_FIRST = (n.Element, n.Along, n.After, n.Peak, n.Greatest, n.Least, n.MaxOver, n.MinOver)


def findings(spec: Spec) -> Iterator[Finding]:
    unreadable = False
    for variable in spec.variables.values():
        try:
            units.dimension(variable.unit)
        except Mistake as error:
            unreadable = True
            yield Finding(variable.item.place, f"{variable}: {error}")
    for item in () if unreadable else spec.items.values():
        try:
            _check(item)
        except Mistake as error:
            yield Finding(item.place, f"{item} {error}")


def _check(item: Item) -> None:
    steps = (step.equation for step in item.derivation if step.equation is not None)
    for expression in (*item.expressions(), *steps):
        if not _is_name(expression):
            dimension(expression)
    if isinstance(item, Definition) and item.variable.kind == "flag":
        if item.variable.unit or not is_truth(item.expression):
            raise Mistake("mixes a truth value with a number. Give only the right-hand side.")
    elif isinstance(item, Definition):
        unit, found = item.variable.unit, dimension(item.expression)
        if found is not None and found != units.dimension(unit):
            declared = f"is declared in {unit}" if unit else "has no unit"
            way = "" if unit else " Give its unit after the equation."
            raise Mistake(f"{declared}, but its equation gives {describe(found)}.{way}")
        if item.start is not None:
            _alike([item.variable.symbol, item.start], "starts from")
    elif isinstance(item, Chart) and item.top is not None:
        _alike([item.curves.symbol, item.top], "compares")
    elif isinstance(item, Simultaneous | Property):
        given = item.starts if isinstance(item, Simultaneous) else item.change
        for variable, value in given.items():
            if not isinstance(value, n.Option):
                _alike([variable.symbol, value], "equates")


def _is_name(expression: Any) -> bool:
    return isinstance(expression, n.Name | n.Option)


def dimension(e: Any) -> Dimension | None:
    """The dimension of an expression, or `None` if any would do, as for zero."""
    if isinstance(e, n.Name):
        if e.variable.kind not in ("number", "count", "flag", "index"):
            way = " Use table(...) or chosen(...)." if e.variable.kind == "choice" else ""
            raise Mistake(f"computes with {e}, which is not a number.{way}")
        return units.dimension(e.variable.unit)
    if isinstance(e, n.Unit):
        return units.dimension(e.value)
    if e.is_Number or e.is_NumberSymbol:
        return None if e.is_zero or e.is_infinite else PURE
    if isinstance(e, sympy.Rel):
        if not isinstance(e.rhs, n.Option):
            _alike(e.args, "compares")
        return PURE
    if isinstance(e, _ALIKE):
        return _alike(in_order(e.args), "adds" if e.is_Add else "compares")
    if isinstance(e, sympy.Mul):
        return _product((dimension(factor), 1) for factor in e.args)
    if isinstance(e, sympy.Pow):
        return _power(e)
    if isinstance(e, sympy.Piecewise):
        for _, condition in e.args:
            dimension(condition)
        return _alike([value for value, _ in e.args], "chooses between")
    if isinstance(e, n.Table):
        rows = _alike(list(e.rows.values()), "chooses between")
        return _product([(rows, 1), (dimension(e.args[1]), 1)])
    if isinstance(e, n.ChartValue | n.ChartParameter | n.ChartContinued):
        return _of_chart(e)
    if isinstance(e, (*_OF_FIRST, sympy.Sum, n.Coordinate)):
        return dimension(e.args[0])
    return _of_calculus(e)


def _of_calculus(e: Any) -> Dimension | None:
    if isinstance(e, sympy.Derivative):
        by = ((dimension(x), -int(count)) for x, count in e.variable_count)
        return _product([(dimension(e.expr), 1), *by])
    if isinstance(e, sympy.Integral):
        by = ((_alike(limits, "integrates over"), 1) for limits in e.limits)
        return _product([(dimension(e.function), 1), *by])
    if isinstance(e, sympy.DiracDelta):
        return _product([(dimension(e.args[0]), -1 - int(sum(e.args[1:])))])
    if isinstance(e, n.At):
        _alike(e.args[1:3], "compares")
        return dimension(e.args[0])
    if isinstance(e, n.PeakPosition):
        dimension(e.args[0])
        return dimension(e.args[1])
    if isinstance(e, n.Window | sympy.atan2 | sympy.sign | sympy.Heaviside):
        _alike(e.args[:1] if isinstance(e, sympy.Heaviside) else e.args, "compares")
        return PURE
    for argument in e.args[:1] if isinstance(e, sympy.Product) else e.args:
        found = dimension(argument)
        if found and not isinstance(e, Boolean):
            what = f"takes {type(e).__name__} of {text(argument)}, which is in {describe(found)}"
            raise Mistake(f"{what}. That needs a pure number: divide it by a value of that unit.")
    return PURE


def _product(factors: Iterable[tuple[Dimension | None, Any]]) -> Dimension | None:
    listed = list(factors)
    known = [(factor, power) for factor, power in listed if factor is not None]
    return multiply(*known) if len(known) == len(listed) else None


def _alike(operands: Any, verb: str) -> Dimension | None:
    found = [(each, of) for each in operands if (of := dimension(each)) is not None]
    for other, of in found[1:]:
        first, wanted = found[0]
        bare = first.is_number or other.is_number
        if of != wanted:
            pair = " and ".join(f"{text(each)} ({_unit_of(each)})" for each in (first, other))
            way = ' Give a number its unit with unit("..."), or make it a constant.' if bare else ""
            raise Mistake(f"{verb} {pair}.{way}")
    return found[0][1] if found else None


def _unit_of(e: Any) -> str:
    name = n.name_of(e)
    return (name is not None and name.variable.unit) or describe(dimension(e) or PURE)


def _power(e: sympy.Pow) -> Dimension | None:
    base = dimension(e.base)
    if found := dimension(e.exp):
        raise Mistake(f"has the exponent {text(e.exp)}, which is in {describe(found)}.")
    if not base:
        return base
    constants = {
        name: sympy.Rational(repr(units.in_si(name.variable.item.value, name.variable.unit)))
        for name in e.exp.atoms(n.Name)
        if isinstance(name.variable.item, Constant)
    }
    exponent = e.exp.xreplace(constants)
    if not exponent.is_number:
        raise Mistake(
            f"raises {text(e.base)} ({describe(base)}) to the power {text(e.exp)}, so its unit "
            "would vary. Make the exponent a constant, or the base a pure number."
        )
    return multiply((base, Fraction(float(exponent)).limit_denominator(10_000)))


def _of_chart(e: Any) -> Dimension | None:
    chart = e.args[0].variable.item
    second, gives = (chart.y, chart.curves)[:: 1 if isinstance(e, n.ChartParameter) else -1]
    _alike([chart.x.symbol, e.args[1]], f"reads {chart} with")
    _alike([second.symbol, e.args[2]], f"reads {chart} with")
    return PURE if isinstance(e, n.ChartContinued) else dimension(gives.symbol)
