"""One labelled item of the SRS: what it states, where that comes from, and what rests on it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import starmap
from typing import Any

import sympy

from ..model import prose
from ..model.core import Item, Variable, variables_in
from ..model.declarations.properties import Property, ReferenceCase
from ..model.forms.chart import Chart
from ..model.forms.curve import BoundaryValueProblem
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Assumption, Computed, Constraint, Figure, Note, Requirement, Verdict
from ..notation import equations
from ..notation import tex as notation
from ..package.source import capital
from . import figures
from .structure import (
    DESIGN,
    VERIFICATION,
    CheckMark,
    Code,
    DisplayMath,
    Entry,
    Link,
    Math,
    Paragraph,
    Picture,
    Strong,
    Table,
    Text,
    joined,
    section_link,
)
from .writer import Writer

_PARTS = {
    "inputs": section_link("Required Inputs"),
    "known": section_link("Required Assignments"),
    "outputs": section_link("Required Outputs"),
    "constraints": section_link("Data Constraints"),
    "properties": section_link("Properties of a Correct Solution"),
    "package": section_link("Interface Specification", DESIGN),
    "design": section_link("Module Guide", DESIGN),
    "verification": Link("Verification and Validation Plan", VERIFICATION),
}


class Entries(Writer):
    def entries(self, *kinds: Any) -> list[Any]:
        return self.shown(self.spec.kinds(*kinds))

    def shown(self, items: Any) -> list[Any]:
        """Each item, followed by the drawings that it is the first to cite."""
        return [each for item in items for each in (self.entry(item), *self.drawings(item))]

    def drawings(self, citing: Item | None) -> list[Picture]:
        return [
            Picture(each.label, self.line(each.name), figures.harmless(each))
            for each in self.spec.of(Figure)
            if self._first_to_cite.get(each) is citing
        ]

    @cached_property
    def _first_to_cite(self) -> dict[Item, Item]:
        items = self.spec.kinds("A", "TM", "GD", "DD", "IM")
        return {each: item for item in reversed(items) for each in prose.cited(self.spec, item)}

    def entry(self, item: Item) -> Entry:
        stated = [*self._stated(item)]
        note = self.paragraphs(item.note)
        if isinstance(item, Property | ReferenceCase):
            blocks = [*note, *stated]
        else:
            blocks = [*stated, *self._key(item), *note]
        blocks += [*self._solution(item), *self._derivation(item)]
        title = "" if isinstance(item, Method) else capital(item.name)
        return Entry(item.label, title, blocks, [fact for fact in self._facts(item) if fact[1]])

    def _stated(self, item: Item) -> Iterator[Any]:
        if isinstance(item, Method):
            yield Paragraph([*self.line(item.name), " This is hand-written code, not an equation."])
        elif isinstance(item, Chart):
            yield from self._chart(item)
        elif isinstance(item, Property):
            yield from self._property(item)
        elif isinstance(item, ReferenceCase):
            yield from self._case(item)
        elif isinstance(item, Note):
            yield Paragraph(["If ", self.math(item.when), ", the result says:"])
        elif isinstance(item, Simultaneous):
            order = joined((self.link(each.item) for each in item.order), ", then ")
            unknowns = joined((self.math(each.symbol) for each in item.starts), " and ")
            yield Paragraph(["Find the ", unknowns, " that satisfy their equations together, from"])
            yield from map(DisplayMath, equations.stated(item, self.printer))
            rounds = ["One round applies ", order, ". The iteration stops ", _limits(item), ". "]
            yield Paragraph(
                [rounds, "The case then has no answer: “", self.line(item.failure), "”"]
            )
        else:
            yield from map(DisplayMath, equations.stated(item, self.printer))

    def _key(self, item: Item) -> list[Table]:
        steps = (step.equation for step in item.derivation if step.equation is not None)
        own = [*item.defines, *([item.x, item.y, item.curves] if isinstance(item, Chart) else [])]
        every = dict.fromkeys([*own, *variables_in(*item.expressions(), *steps)])
        rows = [self.row(each) for each in every if each.kind != "index"]
        return [Table([], rows)] if rows and not isinstance(item, Note) else []

    def _chart(self, chart: Chart) -> Iterator[Any]:
        yield Picture(f"Chart:{chart.defines[0]}", "", figures.chart(chart, self.built))
        x, y, p = (each.symbol for each in (chart.x, chart.y, chart.curves))
        ways = (sympy.Eq(y, chart.read(x, p)), sympy.Eq(p, chart.parameter(x, y)))
        said: list[Text] = [
            "Each curve is for one value of ",
            self.math(p),
            ". The chart is read as ",
        ]
        said += [joined(map(self.math, ways), " or, inversely, as ")]
        said += [". In the unknown region a reading is at best bounded, by the chart’s edges."]
        if chart.top is not None:
            said += [" The same goes for ", self.math(sympy.Gt(p, chart.top)), "."]
        yield Paragraph(said)
        if chart.below is not None:
            yield Paragraph("Under its foot the chart is continued by")
            yield DisplayMath(equations.displayed(chart.below, self.printer))
        if credit := figures.credit(chart):
            yield Paragraph(credit)

    def _property(self, item: Property) -> Iterator[Any]:
        if item.condition is not None:
            yield DisplayMath(equations.displayed(item.condition, self.printer))
        said: list[Text] = []
        if item.change:
            new = ((self.math(e), " for ", self.math(v.symbol)) for v, e in item.change.items())
            said += ["The second case has ", joined(new), ". "]
        for each, (low, high) in item.vary.items():
            ends = self.value(each, low), " to ", self.value(each, high)
            said += [self.math(each.symbol), " runs from ", *ends, ". "]
        if item.unless is not None:
            said += ["It need not hold if ", self.math(item.unless), "."]
        yield from [Paragraph(said)] * bool(said)

    def _case(self, case: ReferenceCase) -> Iterator[Paragraph]:
        def pair(name: str, value: Any) -> Text:
            if known := self.spec.variables.get(name):
                return [self.math(known.symbol), " = ", self.value(known, value)]
            return f"{name} = {value}"

        for heading, values in (("Given", case.inputs), ("Expected", case.expected)):
            yield Paragraph(
                [Strong(heading), " ", joined(starmap(pair, values.items()), "; "), "."]
            )

    def _solution(self, item: Item) -> Iterator[Any]:
        if isinstance(item, BoundaryValueProblem):
            yield from self._closed_form(item)
        elif isinstance(item, Minimisation):
            unanswered = "One for which the model has no answer does not count."
            yield Paragraph(["The candidates come from ", self.link(item.space), ". ", unanswered])
            if item.tolerance and item.rounds:
                yield Paragraph(["Inside the search, an iteration stops ", _limits(item), "."])
        elif isinstance(item, Verdict):
            shown = ("is shown to hold", "is shown to fail", "is not shown either way")
            rows = zip(shown, item.words, (*item.messages, item.messages[1]), strict=True)
            yield Table(["The criterion", "Verdict", "Message"], [*rows])

    def _closed_form(self, problem: BoundaryValueProblem) -> Iterator[Any]:
        solved, own = self.built.plan.solutions[problem], problem.variable
        named = {solved.particular.args[0]: sympy.Symbol(f"{own.name}_p", real=True)}
        particular, x = solved.particular.xreplace(named), solved.particular.args[1]
        readings = {symbol: each.xreplace(named) for symbol, each in solved.readings.items()}
        terms = [particular, *(c * x**k for k, c in enumerate(solved.constants))]
        left, *right = map(self.printer.doprint, (own.expression, *terms))
        yield Paragraph(Strong("Solution"))
        yield Paragraph(
            "The code uses the closed form that sympy finds, and checks by substitution:"
        )
        yield DisplayMath(f"{left} = {' + '.join(right)}")
        yield Paragraph(
            [
                "Here ",
                self.math(particular),
                " is any solution, found by exact integration, of",
            ]
        )
        derivative = particular.diff(x, solved.order)
        yield DisplayMath(equations.equation(derivative, solved.forcing, self.printer))
        for option in problem.conditions:
            yield Paragraph(f"{'The' if option is None else f'For {option}, the'} constants are")
            constants = (
                (c, each[option].xreplace(readings)) for c, each in solved.constants.items()
            )
            yield DisplayMath(equations.together(constants, self.printer))

    def _derivation(self, item: Item) -> Iterator[Any]:
        numbers: dict[Any, str] = {}
        yield from [Paragraph(Strong("Derivation"))] * bool(item.derivation)
        for step in item.derivation:
            yield from self.paragraphs(step.text)
            if step.equation is None:
                continue
            number = f"({len(numbers) + 1})"
            yield DisplayMath(equations.displayed(step.equation, self.printer), number)
            given = [
                self.link(each.defines[0].item if each.kind == "symbol" else each)
                if isinstance(each, Item)
                else numbers.get(each) or self.math(each)
                for each in step.given or ()
            ]
            how = ["it follows from ", joined(given)] if given else "it is an identity"
            if step.given is None:
                yield CheckMark("Stated, and not checked by sympy.", passed=False)
            else:
                yield CheckMark(["Checked by sympy: ", how, "."], passed=True)
            numbers[step.equation] = number

    def _facts(self, item: Item) -> Iterator[tuple[str, Text]]:
        uses, used_by = self.trace.uses[item], self.trace.used_by[item]
        if isinstance(item, Computed):
            limited = [*item.defines, *self.trace.graph.needs(item)]
            rules = (rule for v in limited for rule in self.rules.get(v, ()))
            yield "Constraints", joined(map(self.math, dict.fromkeys(rules)), "; ")
        if isinstance(item, Assumption) and item.scope:
            yield "Role", "It limits the scope."
        if isinstance(item, Property | ReferenceCase):
            yield "Tolerance", Math(notation.number(item.tolerance))
        yield "Source", self.sources(item)
        assumed = [each for each in uses if each.kind == "A"]
        yield "Bears on" if item.kind in ("LC", "UC") else "Assumes", self.links(assumed)
        yield "Refines", self.links(item.refines)
        rest = [e for e in uses if e.kind not in ("A", "symbol") and e not in item.refines]
        if isinstance(item, Requirement):
            parts = [_PARTS[part] for part in item.parts if part in _PARTS]
            listed = {
                each
                for part in item.parts
                if part in _PARTS
                for each in self.spec.items_in_part(part)
            }
            named = [self.link(each) for each in rest if each in item.by or each not in listed]
            yield "Met by", joined([*parts, *named])
        else:
            verb = {"GS": "Met by", "PR": "Covers", "RC": "Covers"}.get(item.kind, "Uses")
            yield verb, self.links(rest)
        yield "Used by", self.links(used_by)
        if isinstance(item, Computed | Method):
            yield "Code", Link(Code(function_of(item)), DESIGN, function_of(item))

    @cached_property
    def rules(self) -> dict[Variable, list[Any]]:
        """The physical constraints on each variable."""
        found: dict[Variable, list[Any]] = {}
        for each in self.spec.of(Constraint):
            found.setdefault(each.subject, []).extend(each.physical)
        return found


def function_of(item: Computed | Method) -> str:
    """Its function, as one reaches it from the package."""
    if isinstance(item, Computed):
        return f"calculations.{item.function}"
    module = item.callable.__module__.rpartition("methods")[2]
    return f"_methods{module}.{item.callable.__name__}"


def _limits(solver: Simultaneous | Minimisation) -> Text:
    tolerance = Math(notation.number(solver.tolerance or 0))
    floor = solver.floor if isinstance(solver, Simultaneous) else 0
    return [
        "when the unknowns move by less than ",
        tolerance,
        " of their size",
        f" (taken as at least {floor:g})" if floor else "",
        f", or fails after {solver.rounds} rounds",
    ]
