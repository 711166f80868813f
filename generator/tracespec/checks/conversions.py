"""Numbers that seem to convert units, as the 1000 in `sigma = 1000 F / A` turns kN into N.

Values are in SI inside an equation, so such a number makes the result wrong by that factor.
"""

from __future__ import annotations

import ast
import math
from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import NamedTuple

from .. import units
from ..findings import Place, SpecWarning
from ..model.forms.definition import Definition
from ..model.spec import Spec
from .source import called_name, operands, syntax_trees, typed_number, with_parts_written_in
from .terms import Term, ratios

_ROUNDING = 2e-3
"""Handbooks round their factors, as 9549.3 to 9550."""
_LARGE_FACTOR = 50
_MOST_FACTORS = 3
"""The most numbers that are tried together as one conversion."""


class _Number(NamedTuple):
    """A factor or a divisor, as it was typed, and what it multiplies its term by."""

    typed: str
    effect: float


def warnings(spec: Spec) -> Iterator[SpecWarning]:
    equations = dict(_typed_equations(spec))
    for item in spec.of(Definition):
        if item.place in equations:
            yield from islice(_conversions_in(item, equations[item.place]), 1)


def _conversions_in(item: Definition, equation: ast.expr) -> Iterator[SpecWarning]:
    needed = sorted({_factor_by_hand(term) for term in ratios(item)})
    needed = [factor for factor in needed if not 0.5 <= factor <= 2]
    for numbers, factor in product(_candidates(list(_numbers(equation))), needed):
        if _holds(numbers, factor):
            typed = " and ".join(number.typed for number in numbers)
            doubt = f"{item} seems to convert units by hand, with {typed}."
            remedy = (
                "Values are in SI inside an equation, and are converted for you: leave the factor "
                f"{max(factor, 1 / factor):.5g} out. If it converts nothing, make it a constant."
            )
            yield SpecWarning(item.place, doubt, remedy)


def _holds(numbers: tuple[_Number, ...], factor: float) -> bool:
    """Whether they make up a factor, or one number is a few times a large factor, as 8e6 is."""
    effect = math.prod(number.effect for number in numbers)
    times = effect / factor if factor > 1 else factor / effect
    may_be_merged = len(numbers) == 1 and max(factor, 1 / factor) > _LARGE_FACTOR
    multiples = range(1, 13) if may_be_merged else [1]
    return any(math.isclose(times, multiple, rel_tol=_ROUNDING) for multiple in multiples)


def _typed_equations(spec: Spec) -> Iterator[tuple[Place, ast.expr]]:
    """The equation in each call that declares a definition."""
    for file, tree in syntax_trees(spec).items():
        for call in ast.walk(tree):
            is_definition = called_name(call) in ("data_definition", "instance_model")
            if isinstance(call, ast.Call) and is_definition and len(call.args) > 1:
                equation = with_parts_written_in(call.args[1], tree)
                yield Place(file, call.func.end_lineno or call.lineno), equation


def _factor_by_hand(term: Term) -> float:
    """What a calculation on numbers in their declared units would have to multiply a term by."""
    return math.prod(units.scale(factor.unit) ** float(power) for factor, power in term)


def _numbers(node: ast.expr, power: float = 1) -> Iterator[_Number]:
    """The numbers that multiply or divide something, in a part that is raised to `power`."""
    row = list(operands(node))
    for position, (operand, divides) in enumerate(row):
        exponent = -power if divides else power
        number = typed_number(operand)
        following = row[position + 1] if position + 1 < len(row) else None
        has_a_unit = following and called_name(following.node) == "unit" and not following.divides
        if number is None:
            yield from _numbers_inside(operand, exponent)
        elif number > 0 and len(row) > 1 and not has_a_unit:
            yield _Number("pi" if number == math.pi else f"{number:g}", number**exponent)


def _numbers_inside(node: ast.expr, power: float) -> Iterator[_Number]:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        exponent = typed_number(node.right)
        if exponent is not None and abs(exponent) < 10:
            yield from _numbers(node.left, power * exponent)
    elif isinstance(node, ast.Compare):  # its ratio is its right side over its left
        yield from _numbers(node.left, -1)
        yield from _numbers(node.comparators[0])
    elif isinstance(node, ast.Call):
        for argument in node.args:
            yield from _numbers(argument, power / 2 if called_name(node) == "sqrt" else 1)
    else:
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr):
                yield from _numbers(child, power)


def _candidates(numbers: list[_Number]) -> Iterator[tuple[_Number, ...]]:
    """Each number alone, and groups of the large ones. Small ones could make up any factor."""
    yield from ((number,) for number in numbers)
    large = [n for n in numbers if not 0.1 < n.effect < 10 or n.typed == "pi"]
    for size in range(2, _MOST_FACTORS + 1):
        yield from combinations(large, size)
