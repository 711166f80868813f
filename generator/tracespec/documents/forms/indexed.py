"""How the documents show indexed quantities: their elements, and extremes over an index."""

from __future__ import annotations

from ...model.core import Element
from ...model.forms.indexed import MaxOver, MinOver, Reduction
from ...notation import tex
from ...notation.latex import Latex, node_latex


@node_latex.register
def _element(element: Element, printer: Latex) -> str:
    return printer.symbol(element.symbol.variable, element.positions)


@node_latex.register
def _max_over(greatest: MaxOver, printer: Latex) -> str:
    return _reduction(r"\max", greatest, printer)


@node_latex.register
def _min_over(least: MinOver, printer: Latex) -> str:
    return _reduction(r"\min", least, printer)


def _reduction(name: str, reduction: Reduction, printer: Latex) -> str:
    run = r" \le ".join(map(printer.doprint, (reduction.first, reduction.bound, reduction.last)))
    return rf"{tex.underset(run, name)}\,{printer.operand(reduction.body)}"
