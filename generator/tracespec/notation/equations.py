"""All that an item states, as lines of LaTeX to display."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy

from ..model.core import Item, Span, name_of
from ..model.forms.curve import BoundaryValueProblem, Coordinate
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.forms.search import Minimisation
from ..model.items import Statement
from ..model.nodes import Option
from . import tex as notation
from .latex import Latex
from .tex import words

_LINE = 60
"""About the most characters that fit across a page."""


def stated(item: Item, printer: Latex) -> list[str]:
    if isinstance(item, Definition):
        return _definition(item, printer)
    if isinstance(item, Statement):
        return [displayed(each, printer) for each in item.laws]
    if isinstance(item, BoundaryValueProblem):
        return [displayed(item.equation, printer), _conditions(item, printer)]
    if isinstance(item, Simultaneous):
        starts = item.starts.items()
        return [f"{printer.doprint(v.symbol)}^{{(0)}} = {printer.doprint(e)}" for v, e in starts]
    if isinstance(item, Minimisation):
        unknown, objective = (printer.doprint(v.symbol) for v in (item.defines[0], item.objective))
        least = rf"\underset{{{unknown}}}{{{words('minimise')}}} & {objective}"
        heads = [words("subject to"), *[""] * len(item.subject_to)]
        rules = (
            f"{h} & {printer.doprint(r)}" for h, r in zip(heads, item.subject_to, strict=False)
        )
        return [_array([least, *rules], "ll")]
    return [displayed(each, printer) for each in item.expressions()]


def displayed(condition: Any, printer: Latex) -> str:
    if isinstance(condition, sympy.Eq) and not isinstance(condition.rhs, Option):
        return equation(condition.lhs, condition.rhs, printer)
    return str(printer.doprint(condition))


def equation(left: Any, right: Any, printer: Latex, then: str = "") -> str:
    """A long one is broken between its terms. `then` follows it, at a distance."""
    if (name := name_of(left)) is not None and name.variable.kind == "flag":
        return rf"{printer.doprint(left)} \iff {printer.doprint(right)}"
    lines, (first, *rest) = [" ".join(printer.terms(left))], printer.terms(right)
    if notation.width(lines[0]) > 20 and notation.width(" ".join([*lines, first, *rest])) > _LINE:
        lines.append(r"\quad {}")
    lines[-1] += f" = {first}"
    for term in [*rest, *[rf"\qquad {then}"] * bool(then)]:
        if notation.width(f"{lines[-1]} {term}") > _LINE:
            lines.append(r"\qquad {}")
        lines[-1] += f" {term}"
    rows = r" \\ ".join(f"& {line}" for line in lines)
    return rf"\begin{{aligned}} {rows} \end{{aligned}}" if lines[1:] else lines[0]


def together(pairs: Iterable[tuple[Any, Any]], printer: Latex) -> str:
    """Several equations, with as many to a line as fit."""
    lines: list[str] = []
    for each in (equation(left, right, printer) for left, right in pairs):
        if lines and notation.width(rf"{lines[-1]} \qquad {each}") <= _LINE:
            lines[-1] += rf", \qquad {each}"
        else:
            lines.append(each)
    return _array(lines, "l") if lines[1:] else lines[0]


def _definition(item: Definition, printer: Latex) -> list[str]:
    own, spans = item.variable.expression, item.variable.spans
    if isinstance(item.expression, Coordinate):
        return [rf"0 \le {printer.doprint(own)} \le {printer.doprint(item.expression.args[0])}"]
    if not item.direction:
        return [equation(own, item.expression, printer, ranges(spans, printer))]
    (span,) = spans
    _, first, last = span.limits
    rest = Span(span.along, span.first + (item.direction > 0), span.last - (item.direction < 0))
    return [
        equation(own[first if item.direction > 0 else last], item.start, printer),
        equation(own, item.expression, printer, ranges([rest], printer, item.direction)),
    ]


def ranges(spans: Any, printer: Latex, way: int = 1) -> str:
    """`i = 1, ..., n` for each span."""
    runs = ([*map(printer.doprint, span.limits)] for span in spans)
    return r",\; ".join(f"{i} = " + r", \ldots, ".join(ends[::way]) for i, *ends in runs)


def _conditions(item: BoundaryValueProblem, printer: Latex) -> str:
    rows = [
        " & ".join(map(printer.doprint, listed))
        + ("" if item.by is None else " & " + words(f"({option})"))
        for option, listed in item.conditions.items()
    ]
    return _array(rows, "l" * (rows[0].count(" & ") + 1))


def _array(rows: list[str], columns: str) -> str:
    return rf"\begin{{array}}{{{columns}}} " + r" \\ ".join(rows) + r" \end{array}"
