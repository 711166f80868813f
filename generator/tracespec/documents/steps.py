"""`data/steps.json`: a model's steps, set in MathML, for the runtime's reports and plots.

The runtime has no sympy, so it is given each equation twice: as the SRS has it, and with a
`<slot n=.../>` for each number. The format is `runtime.annex.FORMAT`; keys may only be added.
"""

from __future__ import annotations

import html
import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import sympy

from .. import units
from ..model import prose
from ..model.core import Item, Name, Span, Variable, name_of, values_in, variables_in
from ..model.forms.chart import Chart
from ..model.forms.choice import ChoiceTable
from ..model.forms.curve import BoundaryValueProblem, Coordinate
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Assumption, Constant
from ..model.nodes import Binder, Unit
from ..model.spec import Spec
from ..notation import equations
from ..notation import tex as notation
from ..notation.latex import Latex
from ..notation.mathml import mathml
from ..notation.text import text
from ..package import Files
from ..package.build import Build
from ..package.source import capital
from ..plan.trace import Trace
from ..runtime.solve.annex import FORMAT, SlotEntry
from ..runtime.support.formatting import typeset
from ..traversal import post_order
from .substitution import WithNumbers


def render(built: Build) -> Files:
    spec, trace = built.spec, built.trace
    items = [*built.plan.items_in_order(), *filter(None, [spec.verdict])]
    relied = set(post_order([*items, *spec.inputs], trace.uses.__getitem__))
    used: set[Any] = set(variables_in(*(each for item in items for each in item.expressions())))
    used |= {*spec.known, *spec.outputs}
    used |= {spec.find(name) for item in items for name in prose.references(item.note)}
    assumed = [each for each in spec.of(Assumption) if each in relied or each.scope]
    cited = {each for item in (*items, *assumed) for each in prose.cited(spec, item)}
    cited |= {source for item in items for source, _ in item.sources}
    shown = (v for v in spec.variables.values() if v.item.kind != "symbol")
    data = {
        "format": FORMAT,
        "symbols": {v.name: mathml(notation.symbol(v)) for v in shown},
        "constants": [
            _quantity(item.defines[0]) | {"fixed": float(item.value)}
            for item in spec.of(Constant)
            if item.defines[0] in used
        ],
        "indices": {v.name: _index(v) for v in trace.graph.order if v.spans},
        "steps": [_step(trace, item) for item in items if not _only_data(item)],
        "assumptions": [_entry(spec, each) for each in assumed],
        "references": [_entry(spec, each) for each in spec.kinds("reference") if each in cited],
        "charts": {chart.defines[0].name: _chart(chart) for chart in spec.of(Chart)},
        "checks": list(_checks(spec.verdict.criterion)) if spec.verdict else [],
        "least": [each.objective.name for each in spec.of(Minimisation)],
    }
    return {"data/steps.json": (json.dumps(data, indent=1, ensure_ascii=False) + "\n").encode()}


def _only_data(item: Item) -> bool:
    return isinstance(item, Method) and all(each.kind == "data" for each in item.defines)


def _step(trace: Trace, item: Item) -> dict[str, Any]:
    title, note = item.name or ", ".join(v.description for v in item.defines), item.note
    if isinstance(item, Method):
        title = f"values from the method {item.callable.__name__}, which is not an equation"
    elif isinstance(item, Simultaneous):
        last, tolerance = list(item.starts)[-1].item.label, typeset(f"{item.tolerance:g}")
        note = (
            f"From these starts, the steps up to {last} are repeated to a tolerance of "
            f"{tolerance}. They show the converged values. {note}"
        )
    charts = (each for each in trace.uses[item] if isinstance(each, Chart))
    assumed = [*item.assumes, *(each for chart in charts for each in chart.assumes)]
    return {
        "label": item.label,
        "kind": item.kind,
        "title": capital(title or item.kind),
        "gives": [each.name for each in item.defines],
        "note": _prose(trace.spec, note),
        "assumes": [each.label for each in dict.fromkeys(assumed)],
        "sources": [", ".join(filter(None, [each.label, place])) for each, place in item.sources],
        "equations": list(_equations(item)),
    }


def _equations(item: Item) -> Iterator[dict[str, Any]]:
    plain = Latex()
    if isinstance(item, Definition) and not isinstance(item.expression, Coordinate):
        yield from _definition(item)
    elif isinstance(item, BoundaryValueProblem):
        yield _twice(lambda printer: mathml(printer.doprint(item.equation)))
        for option, listed in item.conditions.items():
            conditions = _twice(partial(_side_by_side, conditions=listed))
            yield conditions | (_case(item.by, option) if item.by else {})
    else:
        yield from ({"math": mathml(line)} for line in equations.stated(item, plain))


def _side_by_side(printer: Latex, conditions: Any) -> str:
    return ",&emsp;".join(mathml(printer.doprint(each)) for each in conditions)


def _definition(item: Definition) -> Iterator[dict[str, Any]]:
    plain, right = Latex(), item.expression
    own, spans = item.variable.expression, list(item.variable.spans)
    if item.direction:
        (span,) = spans
        first = own[span.limits[1 if item.direction > 0 else 2]]
        yield {"math": mathml(equations.equation(first, item.start, plain))}
        spans = [
            Span(span.along, span.first + (item.direction > 0), span.last - (item.direction < 0))
        ]
    where = {"range": mathml(equations.ranges(spans, plain, item.direction or 1))} if spans else {}
    key = name_of(right.args[0]) if isinstance(right, ChoiceTable) else None
    if key is None or key.variable.owner:
        yield _sides(item.variable, right) | where
        return
    for option, value in right.rows.items():
        row = sympy.Mul(value, right.args[1], evaluate=False) if right.args[1].value else value
        case = _case(key.variable, option)
        yield (
            _sides(item.variable, row)
            | case
            | {"range": ",&emsp;".join([*where.values(), case["range"]])}
        )


def _case(choice: Variable, option: Any) -> dict[str, Any]:
    """For an equation that holds for one option alone."""
    value = (
        notation.words(option) if isinstance(option, str) else notation.measure(option, choice.unit)
    )
    said = mathml(f"{notation.words('for ')}{notation.symbol(choice)} = {value}")
    return {"case": [choice.name, option], "range": said}


def _sides(left: Variable, right: Any) -> dict[str, Any]:
    """Each term stands alone, so that a long sum can break across lines."""

    def terms(printer: Latex) -> str:
        first, *rest = printer.terms(right) if right.is_Add else [printer.doprint(right)]
        signed = (f"{term[0].replace('-', '−')}&nbsp;{mathml(term[2:])}" for term in rest)
        return " ".join([mathml(first), *(f'<span class="term">{each}</span>' for each in signed)])

    index = left.spans[0].along if len(left.spans) == 1 else None
    bound = {each.args[1] for each in right.atoms(Binder)}
    bound |= {limits[0] for each in right.atoms(sympy.Sum, sympy.Product) for limits in each.limits}
    worked = {"index": index.name} if index and index not in bound else {}
    both = _twice(terms, index if worked else None)
    return {"left": mathml(Latex().doprint(left.expression))} | both | worked


def _twice(write: Callable[[Latex], str], index: Name | None = None) -> dict[str, Any]:
    slots: list[SlotEntry] = []

    def mark(slot: SlotEntry) -> str:
        slots.append(slot)
        return notation.words(f"@{len(slots) - 1}@")

    marked = write(WithNumbers(mark, times=r"\times", index=index))
    numbers = re.sub(r"<mi>([^<]*@\d+@[^<]*)</mi>", _with_slots, marked)
    more = {"numbers": numbers, "slots": slots} if "<slot" in numbers else {}
    return {"math": write(Latex())} | more


def _checks(condition: Any) -> Iterator[list[dict[str, Any]]]:
    """The lesser and the greater side of each comparison in the verdict, if both are products."""
    if isinstance(condition, Name) and isinstance(condition.variable.item, Definition):
        yield from _checks(condition.variable.item.expression)
    elif isinstance(condition, sympy.And):
        for each in sorted(condition.args, key=lambda part: [v.rank for v in values_in(part)]):
            yield from _checks(each)
    elif isinstance(condition, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge):
        sides = [*_product(condition.lts), *_product(condition.gts)]
        if len(sides) == 2:
            yield sides


def _product(side: Any) -> Iterator[dict[str, Any]]:
    """An expression as a factor times powers of values, in SI, if it is that."""
    factor, powers = 1.0, {}
    for base, power in (each.as_base_exp() for each in sympy.Mul.make_args(side)):
        if not power.is_number or not (base.is_number or isinstance(base, Name | Unit)):
            return
        if isinstance(base, Name):
            powers[base.name] = float(power)
        else:
            factor *= float((units.scale(base.value) if isinstance(base, Unit) else base) ** power)
    yield {"text": text(side), "factor": float(f"{factor:.12g}"), "powers": powers}


def _index(variable: Variable) -> dict[str, Any]:
    *outer, span = variable.spans
    return {
        "name": span.along.name,
        "first": span.first,
        "outer": outer[0].along.name if outer else "",
    }


def _quantity(variable: Variable) -> dict[str, Any]:
    said = {"name": variable.name, "description": variable.description, "unit": variable.unit}
    return said | {"scale": units.scale(variable.unit)}


def _chart(chart: Chart) -> dict[str, Any]:
    axes = {"x": chart.x, "y": chart.y, "p": chart.curves}
    title = f"{chart.defines[0].name} ({chart.label})"
    return {"title": title} | {axis: _quantity(each) for axis, each in axes.items()}


def _entry(spec: Spec, item: Item) -> dict[str, str]:
    return {"label": item.label, "text": _prose(spec, item.note or item.name)}


def _prose(spec: Spec, said: str) -> str:
    def refer(name: str) -> str:
        found = spec.find(name)
        return mathml(notation.symbol(found)) if isinstance(found, Variable) else html.escape(name)

    return prose.plain(said, refer, html.escape)


def _with_slots(token: re.Match[str]) -> str:
    """A word of MathML, into which the marks of slots may have been joined, as in `if @1@`."""
    pieces = enumerate(re.split(r"@(\d+)@", token[1]))
    return "".join(
        f'<slot n="{piece}"/>' if place % 2 else f'<mi mathvariant="normal">{piece}</mi>'
        for place, piece in pieces
        if piece
    )
