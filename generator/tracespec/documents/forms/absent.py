"""How the documents show values that may be absent."""

from __future__ import annotations

from ...model.forms.absent import HasValue
from ...notation import tex
from ...notation.latex import Latex, node_latex


@node_latex.register
def _has_value(condition: HasValue, printer: Latex) -> str:
    return printer.doprint(condition.value) + tex.words(" has a value")
