"""The description of a program that the runtime reads: its quantities, rules and remarks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, get_args

from .. import units
from ..model import prose
from ..model.core import Item, Variable, values_in
from ..model.forms.chart import Chart, ChartContinued, ChartParameter, ChartValue
from ..model.forms.definition import Definition
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Role, methods_with_role
from ..model.items import Computed, Constant, Constraint, Input, Note
from ..model.spec import Spec
from ..notation.text import text
from ..plan.graph import Graph
from ..traversal import post_order
from .functions import parameters
from .source import Code, call
from .steps import breach, method_name, printed, returned


def view(graph: Graph, fingerprint: str) -> dict[str, Any]:
    spec = graph.spec
    given = [item.defines[0] for item in spec.inputs]
    known, outputs = ([v for v in each if v not in given] for each in (spec.known, spec.outputs))
    shown = {*given, *known, *outputs}
    others = [v for v in returned(graph) if v not in shown and v.kind != "chart"]
    rules = [(each, rule) for each in spec.of(Constraint) for rule in each.expressions()]
    early = [(each, rule) for each, rule in rules if graph.is_on_input(each, rule)]
    late = [(each, rule) for each, rule in rules if not graph.is_on_input(each, rule)]
    needed = (v for each, rule in early for v in (each.subject, *values_in(rule)))
    derived = [
        v.item for v in post_order(needed, graph.prerequisites) if isinstance(v.item, Computed)
    ]
    early.sort(key=lambda pair: _urgency(*pair))
    methods = {
        role: [Code(method_name(each)) for each in methods_with_role(spec, role)]
        for role in get_args(Role)
    }
    lists = {
        "inputs": [_input(graph, each) for each in spec.inputs],
        "known": [_quantity(graph, each) for each in known],
        "outputs": [_quantity(graph, each) for each in outputs],
        "others": [_quantity(graph, each) for each in others],
        "constraints": [_constraint(each, rule) for each, rule in early],
        "checks": methods["check"],
        "limits": [
            *(_failure(spec, each) for each in spec.of(Simultaneous)),
            *(_limit(spec, *each) for each in late),
        ],
        "notes": [*_chart_notes(spec), *(_note(spec, each) for each in spec.of(Note))],
        "noters": methods["note"],
        "findable": [_findable(*each) for each in spec.findable],
        "panels": [_panel(*each) for each in spec.panels],
    }
    settings = {
        "name": spec.name,
        "title": spec.title,
        "purpose": prose.plain(spec.purpose),
        "version": spec.version,
        "fingerprint": fingerprint,
        "broadcasts": spec.broadcasts,
        "derived": {i.variable.name: Code(f"calculations.{i.function}") for i in derived} or None,
        "verdict": _verdict(spec),
        "charts": {each.defines[0].name: _chart(each) for each in spec.of(Chart)} or None,
        "ordered": tuple((greater.name, lesser.name) for greater, lesser in spec.ordered) or None,
        "legacy_fields": tuple(each.name for each in spec.legacy_fields) or None,
        "legacy_reader": next(iter(methods["read"]), None),
        "restate": next(iter(methods["restate"]), None),
        "sketch": next(iter(methods["draw"]), None),
    }
    return {
        "settings": {name: repr(value) for name, value in settings.items() if value is not None},
        "lists": {
            name: each for name, each in lists.items() if each or name in ("inputs", "known")
        },
    }


def along(spec: Spec, variable: Variable) -> str:
    """What a quantity's many values are listed along, or nothing."""
    if variable.coordinate is not None:
        return str(variable.coordinate)
    names = (
        spec.span_names.get(span) or "{} = {}..{}".format(*span.limits) for span in variable.spans
    )
    return ", ".join(names)


def _fields(graph: Graph, variable: Variable) -> dict[str, Any]:
    item, scale = variable.item, units.scale(variable.unit)
    samples = variable.coordinate.variable.samples if variable.coordinate is not None else None
    sources = post_order([variable], graph.prerequisites) if variable.uncertainty else []
    made_from = tuple(v.name for v in sources if v.item.kind == "input" and v is not variable)
    return {
        "name": item.key if isinstance(item, Input) else variable.name,
        "description": variable.description,
        "kind": variable.kind if variable.kind != "number" else None,
        "unit": variable.unit or None,
        "scale": scale if scale != 1 else None,
        "label": item.label if item.kind in ("DD", "IM") else None,
        "along": None if variable.owner else along(graph.spec, variable) or None,
        "samples": samples.name if isinstance(samples, Variable) else samples,
        "fixed": float(item.value) if isinstance(item, Constant) else None,
        "uncertainty": variable.uncertainty or None,
        "made_from": made_from or None,
    }


def _quantity(graph: Graph, variable: Variable) -> Code:
    return call("v1.Quantity", **_fields(graph, variable))


def _input(graph: Graph, item: Input) -> Code:
    other = item.default_from and item.default_from.item
    return call(
        "v1.Input",
        **_fields(graph, item.defines[0]),
        required=None if item.required else False,
        default=item.default,
        default_from=other.key if isinstance(other, Input) else None,
        typical=item.typical,
        example=item.example,
        options=item.options or None,
        aliases=item.aliases or None,
        refused=item.refuses or None,
        fields=tuple(_input(graph, each) for each in item.fields) or None,
        limit=item.limit,
    )


def _lambda(item: Item, expression: Any, given: list[Variable] | None = None) -> Code:
    names = ", ".join(map(str, given or parameters(values_in(expression))))
    return Code(f"lambda {names}: {printed(item, expression)}")


def _urgency(item: Constraint, rule: Any) -> tuple[bool, ...]:
    """A value that is wrong by itself is reported before any rule that compares it with others."""
    derived = any(isinstance(v.item, Computed) for v in (item.subject, *values_in(rule)))
    return derived, len(parameters(values_in(rule))) > 1, rule not in item.physical


def _constraint(item: Constraint, rule: Any) -> Code:
    subject = item.subject.owner or item.subject
    given = parameters(dict.fromkeys([subject, *values_in(rule)]))
    return call(
        "v1.Constraint",
        name=item.subject.name,
        holds=_lambda(item, rule, given),
        rule=text(rule, for_users=True),
        physical=None if rule in item.physical else False,
        advice=prose.plain(item.note) or None,
    )


def _braces(plain: str) -> str:
    return plain.replace("{", "{{").replace("}", "}}")


def _sentence(spec: Spec, written: str) -> str:
    """Prose as the text of a remark, in which a symbol stands for its value."""

    def refer(name: str) -> str:
        found = spec.variables.get(name)
        if found and isinstance(found.item, Constant):
            return text(found.symbol, for_users=True)
        return f"{{{name}}}" if found and found.fits_in_sentence else name

    return prose.plain(written, refer, _braces)


def _failure(spec: Spec, solver: Simultaneous) -> Code:
    names = [each.name for each in solver.starts]
    when = f"lambda {', '.join(names)}: np.isnan({' + '.join(names)})"
    return call("v1.Remark", when=Code(when), text=_sentence(spec, solver.failure))


def _limit(spec: Spec, item: Constraint, rule: Any) -> Code:
    shown = parameters(dict.fromkeys([item.subject, *values_in(rule)]))
    found = " and ".join(f"{each} = {{{each}}}" for each in shown if each.fits_in_sentence)
    said = _braces(
        f"The {item.subject.description} is outside the range of the model. "
        f"It must satisfy {text(rule, for_users=True)}"
    )
    said += f"{f', but {found}' if found else ''}. {_sentence(spec, item.note)}"
    return call("v1.Remark", when=_lambda(item, breach(rule)), text=said.strip())


def _note(spec: Spec, item: Note) -> Code:
    return call("v1.Remark", when=_lambda(item, item.when), text=_sentence(spec, item.note))


def _chart_notes(spec: Spec) -> Iterator[Code]:
    """Every reading of a chart's continuation is noted, so that no author can forget it."""
    for item in spec.of(Definition):
        for reading in sorted(item.expression.atoms(ChartValue, ChartParameter), key=str):
            symbol, x, parameter = reading.args
            chart = symbol.variable.item
            if isinstance(reading, ChartParameter):
                parameter = item.variable.expression if reading == item.expression else reading
            if chart.below is not None:
                said = f"{item.variable} is read below the foot of its chart. {chart.continued}"
                when = _lambda(item, ChartContinued(symbol, x, parameter))
                yield call("v1.Remark", when=when, text=_sentence(spec, said))


def _chart(chart: Chart) -> Code:
    below = inverse = None
    if chart.below is not None:
        height, parameter = chart.solve_below(chart.y), chart.solve_below(chart.curves)
        below = _lambda(chart, height, [chart.curves, *chart.foot])
        inverse = _lambda(chart, parameter, [chart.y, *chart.foot])
    return call(
        "v1.Chart",
        chart.defines[0].name,
        Code(f"Path(__file__).parent / 'data' / {chart.file.name!r}"),
        trend=chart.trend,
        top=None if chart.top is None else Code(printed(chart, chart.top)),
        below=below,
        below_inverse=inverse,
    )


def _verdict(spec: Spec) -> Code | None:
    if spec.verdict is None:
        return None
    names = ("holds", "fails", "unknown", "message_if_shown", "message_otherwise")
    texts = (*spec.verdict.words, *spec.verdict.messages)
    return call("v1.Verdict", **dict(zip(names, texts, strict=True)))


def _findable(variable: Variable, low: float, high: float, step: float) -> Code:
    grid = {"low": low, "high": high, "step": step} if step else {}
    return call("v1.Findable", name=variable.name, **grid)


def _panel(x: Variable, y: Variable, peak: tuple[Variable, ...], downward: bool) -> Code:
    labelled = tuple(each.name for each in peak) or None
    return call("v1.Panel", x=x.name, y=y.name, peak=labelled, downward=downward or None)
