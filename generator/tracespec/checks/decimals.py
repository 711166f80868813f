"""Warn of a long decimal that a document would show, though the author never typed it."""

from __future__ import annotations

from collections.abc import Iterator

import sympy
from sympy import Basic

from ..findings import SpecWarning
from ..model.forms.definition import Definition
from ..model.items import Statement
from ..model.spec import Spec
from ..model.transcript import is_long_decimal
from ..notation.order import quotient


def warnings(spec: Spec) -> Iterator[SpecWarning]:
    for item in (*spec.of(Statement), *spec.of(Definition)):
        for expression in item.expressions():
            for number in _computed_decimals(item.as_written(expression), spec.typed_numbers):
                yield SpecWarning(
                    item.place,
                    f"{item} would be printed with {number!r}, which the spec does not have. "
                    "Numbers were merged outside its equation, as subs, solve and numpy do.",
                    "Give the number a name with constant(...), which is never merged, or write "
                    "the arithmetic in the equation itself.",
                )


def _computed_decimals(expression: Basic, typed: frozenset[float]) -> list[float]:
    printed: set[float] = set()
    for number in expression.atoms(sympy.Float):
        _, above, below = quotient(number)  # a decimal may be printed as a divisor
        printed.update(map(float, above + below))
    return sorted(number for number in printed - typed if is_long_decimal(number))
