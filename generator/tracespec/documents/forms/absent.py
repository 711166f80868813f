"""How the documents show values that may be absent."""

from __future__ import annotations

from ...model.forms.absent import HasValue
from ...notation import tex
from ...notation.latex import Latex, negation_latex, node_latex
from ..presenter import NotationLine

NOTATION = (
    NotationLine(
        (HasValue,),
        "x" + tex.words(" has a value"),
        "x is not absent. A value is absent in a case to which it does not apply, and so is an "
        "optional field that is left out.",
    ),
)


@node_latex.register
def _has_value(condition: HasValue, printer: Latex) -> str:
    return printer.in_symbols(condition.value) + tex.words(" has a value")


@negation_latex.register
def _has_no_value(condition: HasValue, printer: Latex) -> str:
    return printer.in_symbols(condition.value) + tex.words(" has no value")
