"""Slips that dimensions cannot show: degrees, per cent and revolutions are all pure numbers.

Such a unit is called scaled here: it has no dimension, and one of it is not 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import sympy
from sympy import Basic, Expr

from .. import units
from ..findings import Finding
from ..model.core import Item, name_of, variables_in
from ..model.forms.choice import ChoiceTable
from ..model.forms.definition import Definition
from ..model.nodes import Unit
from ..model.spec import Spec
from ..notation.text import text

_ALREADY_CONVERTED = (
    "Values are converted for you, and are in SI inside equations: leave the factor out."
)


def findings(spec: Spec) -> Iterator[Finding]:
    for item in spec.items.values():
        for fault in _faults(item):
            yield Finding(item.place, f"{item} {fault}")


def _faults(item: Item) -> Iterator[str]:
    for expression in item.expressions():
        for product in expression.atoms(sympy.Mul):
            yield from _operand_converted_by_hand(product)
        for part in expression.atoms(sympy.Add, sympy.Max, sympy.Min, sympy.Rel):
            yield from _bare_number_beside(part)
    if isinstance(item, Definition):
        yield from _result_converted_by_hand(item)
        yield from _revolutions_taken_for_cycles(item)


def _bare_number_beside(parent: Basic) -> Iterator[str]:
    """As in `theta < 30`. One plus a percentage is right as it stands, and so is pi."""
    unit = _first_scaled_unit(parent.args)
    if not unit:
        return
    for operand in parent.args:
        if not operand.is_Number or operand == 0:
            continue
        is_one_plus_share = parent.is_Add and abs(operand) == 1 and not units.is_angular(unit)
        if not is_one_plus_share:
            advice = f'Write {text(abs(operand))} * unit("{unit}"), or make it a constant.'
            yield f"has a bare number beside a value in {unit}, in {text(parent)}. {advice}"


def _operand_converted_by_hand(product: sympy.Mul) -> Iterator[str]:
    """As in `theta * pi / 180` or `rate / 100`."""
    coefficient, _ = product.as_coeff_Mul()
    for factor in product.args:
        unit = _scaled_unit(factor)
        if not unit or not _is_conversion_factor(1 / coefficient, unit):
            continue
        if product.has(sympy.pi) or not units.is_angular(unit):
            yield f"converts from {unit} itself, in {text(product)}. {_ALREADY_CONVERTED}"


def _result_converted_by_hand(item: Definition) -> Iterator[str]:
    """As in a result in degrees that is `30`, or `180 * atan(s) / pi`."""
    unit = item.variable.unit
    if not _is_scaled(unit):
        return
    for value in _branches(item.expression):
        if value.is_Number and value != 0:
            yield f'would take the bare {text(value)} in SI. Multiply by unit("{unit}").'
            continue
        coefficient, _ = value.as_coeff_Mul()
        if value.has(Unit) or not _is_conversion_factor(coefficient, unit):
            continue
        if 1 / sympy.pi in value.args or not units.is_angular(unit):
            yield f"converts its result to {unit} itself. {_ALREADY_CONVERTED}"


def _revolutions_taken_for_cycles(item: Definition) -> Iterator[str]:
    """60 rpm and 1 Hz have one dimension, but in SI they are 2 pi and 1 per second."""
    used = {variable.unit for variable in (item.variable, *variables_in(item.expression))}
    turning = sorted(unit for unit in used if units.is_angular(unit) and units.dimension(unit))
    cycling = sorted(unit for unit in used if unit.endswith(("Hz", "hertz")))
    converts = turning and cycling and item.variable.unit in (*turning, *cycling)
    if converts and not item.expression.has(sympy.pi, Unit):
        advice = "Inside equations one revolution is 2 pi, so write that factor."
        yield f"mixes {turning[0]} with {cycling[0]}. {advice}"


def _is_scaled(unit: str) -> bool:
    return not units.dimension(unit) and units.scale(unit) != 1


def _scaled_unit(value: Basic) -> str:
    """The scaled unit of a value that is a multiple or a sum of values in it, or ""."""
    name = name_of(value)
    if name is not None:
        return name.variable.unit if _is_scaled(name.variable.unit) else ""
    if isinstance(value, Unit):
        return value.value if _is_scaled(value.value) else ""
    if isinstance(value, sympy.Add | sympy.Abs | sympy.Max | sympy.Min):
        return _first_scaled_unit(value.args)
    if value.is_Mul:
        coefficient, rest = value.as_coeff_Mul()
        if coefficient != 1:
            return _scaled_unit(rest)
    return ""


def _first_scaled_unit(values: Iterable[Basic]) -> str:
    for value in values:
        unit = _scaled_unit(value)
        if unit:
            return unit
    return ""


def _is_conversion_factor(number: Expr, unit: str) -> bool:
    """Whether it is a modest multiple of 100 or, for an angle, of 90.

    sympy merges a conversion with the equation's other numbers: half of pi/180 is pi/360.
    """
    multiple = abs(float(number)) / (90 if units.is_angular(unit) else 100)
    return 0.99 < multiple < 1000 and abs(multiple - round(multiple)) < 1e-9


def _branches(expression: Expr) -> list[Expr]:
    """The values among which an expression chooses."""
    if isinstance(expression, sympy.Piecewise):
        values = [value for value, _ in expression.args]
    elif isinstance(expression, ChoiceTable) and not expression.unit.value:
        values = list(expression.rows.values())
    else:
        return [expression]
    return [branch for value in values for branch in _branches(value)]
