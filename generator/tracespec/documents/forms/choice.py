"""How the documents show choices: tables, and equations that hold for one option."""

from __future__ import annotations

import sympy
from sympy import Basic, Expr

from ...model.core import Variable, name_of
from ...model.forms.choice import ChoiceTable
from ...model.kinds import OptionValue
from ...model.nodes import Option
from ...notation import tex
from ...notation.latex import Latex, node_latex
from ...notation.mathml import mathml
from ...runtime.solve.annex import EquationEntry
from ..annex_entries import defining_equation


@node_latex.register
def _table(table: ChoiceTable, printer: Latex) -> str:
    rows = []
    for option, value in _rows_with_unit(table).items():
        condition = sympy.Eq(table.key, Option(option), evaluate=False)
        rows.append((printer.doprint(value), [printer.doprint(condition)]))
    return tex.cases(rows)


def _rows_with_unit(table: ChoiceTable) -> dict[OptionValue, Expr]:
    if not table.unit.value:
        return table.rows
    rows = table.rows.items()
    return {option: sympy.Mul(value, table.unit, evaluate=False) for option, value in rows}


def equation_for_each_option(variable: Variable, definition: Basic) -> list[EquationEntry]:
    """If the definition is a table, an equation for each row, so that a report shows just one.

    Return nothing if it is no table, or if its key is a field, which may differ between records.
    """
    if not isinstance(definition, ChoiceTable):
        return []
    key = name_of(definition.key)
    if key is None or key.variable.owner:
        return []
    return [
        for_option(defining_equation(variable, value), key.variable, option)
        for option, value in _rows_with_unit(definition).items()
    ]


def for_option(equation: EquationEntry, choice: Variable, option: OptionValue) -> EquationEntry:
    """The equation, marked as one that holds for this option alone."""
    value = tex.words(option) if isinstance(option, str) else tex.measure(option, choice.unit)
    condition = mathml(f"{tex.words('for ')}{tex.symbol(choice)} = {value}")
    return {**equation, "case": [choice.name, option], "range": condition}
