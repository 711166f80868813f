"""Decide which of the results that a workbook stores for its formulas can be used.

A spreadsheet program stores each result that it has calculated. A library that writes workbooks
cannot calculate: it stores nothing, or 0, or a value that its caller supplies.
"""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..cells import Cell, Unusable, address, indices
from ..grids import Merge
from .sheets import Sheet

_RECALCULATE = "Open the workbook, recalculate all (in LibreOffice, Ctrl+Shift+F9), then save."
_ARITHMETIC = re.compile(r"(?:[-+*/(). 0-9]|\$?[A-Z]{1,3}\$?[0-9]){1,200}")
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_PLACEHOLDERS = (0, "", "0")
_ROUNDING = 1e-9


class Formula(NamedTuple):
    """A cell whose value is a stored result."""

    row: int
    column: int
    text: str
    """As in Excel, without the `=`. Empty if it is not known."""
    has_result: bool = True
    fills: Merge | None = None
    """For an array formula, the range that its results fill."""


def error_cell(text: str, row: int, column: int) -> Unusable:
    """Return the cell for an error such as `#DIV/0!`."""
    return Unusable(text, f"is an error, in cell {address(row, column)}. Correct its formula.")


def check_results(sheet: Sheet, formulas: Sequence[Formula], was_calculated: bool) -> None:
    """Make each result unusable that is only a placeholder.

    `was_calculated` is False if the workbook shows that no spreadsheet program saved it. Any result
    may then be a placeholder, and is used only if the formula's own arithmetic bears it out.
    """
    # LibreOffice saves placeholders of 0 as if it had calculated them. One gives away the rest.
    if was_calculated:
        zeros = (formula for formula in formulas if sheet.rows[formula.row][formula.column] == 0)
        was_calculated = not any(_is_contradicted(formula, sheet) for formula in zeros)

    # All are made unusable first, so that no placeholder can bear out a formula that refers to it.
    doubtful = [formula for formula in formulas if not (was_calculated and formula.has_result)]
    results = [sheet.rows[formula.row][formula.column] for formula in doubtful]
    for formula in doubtful:
        first_cell = (formula.row, formula.column)
        for row, column in sheet.places_in(formula.fills) if formula.fills else [first_cell]:
            stored = sheet.rows[row][column]
            if not isinstance(stored, Unusable):
                sheet.rows[row][column] = _uncalculated_cell(formula.text, stored, row, column)
    for formula, result in zip(doubtful, results, strict=True):
        expected = _arithmetic_result(formula.text, sheet) if formula.has_result else None
        if type(result) is float and expected is not None and _agree(result, expected):
            sheet.rows[formula.row][formula.column] = result


def _agree(result: float, expected: float) -> bool:
    return math.isclose(result, expected, rel_tol=_ROUNDING)


def _is_contradicted(formula: Formula, sheet: Sheet) -> bool:
    """Return whether a formula is plain arithmetic that does not give its stored result."""
    result = sheet.rows[formula.row][formula.column]
    if type(result) is not float:
        return False
    expected = _arithmetic_result(formula.text, sheet)
    return expected is not None and not _agree(result, expected)


def _uncalculated_cell(text: str, stored: Cell, row: int, column: int) -> Unusable:
    """Return the cell for a formula. A column of the user's own keeps what its author supplied."""
    reason = f"is a formula that was never calculated, in cell {address(row, column)}."
    supplied = stored if isinstance(stored, str | float) and stored not in _PLACEHOLDERS else None
    return Unusable(f"={text or '...'} (not calculated)", f"{reason} {_RECALCULATE}", supplied)


def _arithmetic_result(text: str, sheet: Sheet) -> float | None:
    """Return the value of a formula that has only `+ - * /`, numbers and this sheet's cells.

    Return None for any other. The value only tests a stored result, and is never used in its place.
    """
    if not _ARITHMETIC.fullmatch(text):
        return None
    try:
        return _evaluate(ast.parse(text.replace("$", "").strip(), mode="eval").body, sheet)
    except (SyntaxError, ValueError, LookupError, ArithmeticError):
        return None


def _evaluate(node: ast.expr, sheet: Sheet) -> float:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.Name(name):
            row, column = indices(name)
            cell = sheet.rows[row][column]
            if type(cell) is float:
                return cell
        case ast.UnaryOp(ast.USub(), operand):
            return -_evaluate(operand, sheet)
        case ast.UnaryOp(ast.UAdd(), operand):
            return _evaluate(operand, sheet)
        case ast.BinOp(left, sign, right):
            first, second = _evaluate(left, sheet), _evaluate(right, sheet)
            result = float(_OPERATORS[type(sign)](first, second))
            # Spreadsheets round a difference to 0 if the terms nearly cancel.
            is_sum = isinstance(sign, ast.Add | ast.Sub)
            return 0.0 if is_sum and abs(result) < _ROUNDING * abs(first) else result
    raise ValueError("not plain arithmetic")
