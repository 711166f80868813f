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

from ..cells import Unusable, address, indices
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

    `was_calculated` is False if the workbook shows that no spreadsheet program saved it. A result
    other than a placeholder was then supplied by its author, and is used with a warning.
    """
    # LibreOffice saves placeholders of 0 as if it had calculated them. One gives away the rest.
    if was_calculated:
        zeros = (formula for formula in formulas if sheet.rows[formula.row][formula.column] == 0)
        was_calculated = not any(_is_contradicted(formula, sheet) for formula in zeros)

    supplied = []
    for formula in formulas:
        is_wrong = not formula.has_result or (
            not was_calculated and _is_contradicted(formula, sheet)
        )
        first_cell = (formula.row, formula.column)
        places = sheet.places_in(formula.fills) if formula.fills else [first_cell]
        for row, column in places:
            result = sheet.rows[row][column]
            if isinstance(result, Unusable):
                continue
            if is_wrong or (not was_calculated and result in _PLACEHOLDERS):
                sheet.rows[row][column] = _uncalculated_cell(formula.text, row, column)
            elif not was_calculated:
                supplied.append((row, column))
    if supplied:
        others = f" and {len(supplied) - 1:,} more" if len(supplied) > 1 else ""
        sheet.warnings.append(
            f"The result that is stored for the formula in cell {address(*supplied[0])}{others} "
            f"was read, but no spreadsheet program has calculated it. {_RECALCULATE}"
        )


def _is_contradicted(formula: Formula, sheet: Sheet) -> bool:
    """Return whether a formula is plain arithmetic that does not give its stored result."""
    result = sheet.rows[formula.row][formula.column]
    if type(result) is not float:
        return False
    expected = _arithmetic_result(formula.text, sheet)
    return expected is not None and not math.isclose(result, expected, rel_tol=_ROUNDING)


def _uncalculated_cell(text: str, row: int, column: int) -> Unusable:
    reason = f"is a formula that was never calculated, in cell {address(row, column)}."
    return Unusable(f"={text or '...'} (not calculated)", f"{reason} {_RECALCULATE}")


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
