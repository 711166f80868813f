"""Slips that dimensions cannot show: degrees, per cent and revolutions are all pure numbers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy

from .. import units
from ..findings import Finding
from ..model import _nodes as n
from ..model._items import Definition, Item, Spec
from ..printers.text import text

_ALIKE = (sympy.Add, sympy.Max, sympy.Min, sympy.Rel)
_CONVERTED = "Values are converted for you, and are in SI inside equations: leave the factor out."


def findings(spec: Spec) -> Iterator[Finding]:
    for item in spec.items.values():
        for fault in _faults(item):
            yield Finding(item.place, f"{item} {fault}")


def _faults(item: Item) -> Iterator[str]:
    for expression in item.expressions():
        for part in sorted(expression.atoms(*_ALIKE, sympy.Mul), key=str):
            yield from _converted_in(part) if part.is_Mul else _bare_beside(part)
    if not isinstance(item, Definition):
        return
    unit, equation = item.variable.unit, item.expression
    for value in _branches(equation) if _is_scaled(unit) else ():
        number, angle = value.as_coeff_Mul()[0], units.is_angular(unit)
        converts = not value.has(n.Unit) and (not angle or 1 / sympy.pi in value.args)
        if value.is_Number and value != 0:
            yield f'would take the bare {text(value)} in SI. Multiply by unit("{unit}").'
        elif converts and _is_multiple(number, 90 if angle else 100):
            yield f"converts its result to {unit} itself. {_CONVERTED}"
    rates = {each.unit for each in (item.variable, *n.variables(equation))}
    turning = sorted(each for each in rates if units.is_angular(each) and units.dimension(each))
    cycles = sorted(each for each in rates if each.endswith(("Hz", "hertz")))
    if turning and cycles and unit in (*turning, *cycles) and not equation.has(sympy.pi, n.Unit):
        way = "Inside equations one revolution is 2 pi, so write that factor."
        yield f"mixes {turning[0]} with {cycles[0]}. {way}"


def _is_scaled(unit: str) -> bool:
    return not units.dimension(unit) and units.scale(unit) != 1


def _scaled_unit(e: Any) -> str:
    """The unit, such as degrees, of a value that is a multiple or a sum of values in it."""
    if (name := n.name_of(e)) is not None:
        return name.variable.unit if _is_scaled(name.variable.unit) else ""
    if isinstance(e, n.Unit):
        return e.value if _is_scaled(e.value) else ""
    if isinstance(e, sympy.Add | sympy.Abs | sympy.Max | sympy.Min):
        return next(filter(None, map(_scaled_unit, e.args)), "")
    number, rest = e.as_coeff_Mul() if e.is_Mul else (1, e)
    return _scaled_unit(rest) if number != 1 else ""


def _bare_beside(whole: Any) -> Iterator[str]:
    """One plus a percentage is right as it stands, and so is pi beside an angle."""
    unit = next(filter(None, map(_scaled_unit, whole.args)), "")
    for number in (each for each in whole.args if unit and each.is_Number and each != 0):
        if not (whole.is_Add and abs(number) == 1 and not units.is_angular(unit)):
            way = f'Write {text(abs(number))} * unit("{unit}"), or make it a constant.'
            yield f"has a bare number beside a value in {unit}, in {text(whole)}. {way}"


def _converted_in(product: Any) -> Iterator[str]:
    number = product.as_coeff_Mul()[0]
    for unit in filter(None, map(_scaled_unit, product.args)):
        angle = units.is_angular(unit)
        if _is_multiple(1 / number, 90 if angle else 100) and (not angle or product.has(sympy.pi)):
            yield f"converts from {unit} itself, in {text(product)}. {_CONVERTED}"


def _is_multiple(number: Any, of: int) -> bool:
    times = abs(float(number)) / of
    return 0.99 < times < 1000 and abs(times - round(times)) < 1e-9


def _branches(e: Any) -> list[Any]:
    """The values among which an expression chooses."""
    if isinstance(e, sympy.Piecewise):
        return [each for value, _ in e.args for each in _branches(value)]
    if isinstance(e, n.Table) and not e.args[1].value:
        return [each for value in e.rows.values() for each in _branches(value)]
    return [e]
