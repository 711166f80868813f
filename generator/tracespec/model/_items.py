"""What a loaded spec holds: variables, and the labelled items that speak of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import sympy

from ..findings import Finding, Place
from ._nodes import Along, ChartContinued, ChartParameter, ChartValue, Element, Name

KINDS = {
    "A": "assumption",
    "GS": "goal",
    "PS": "part of the physical system",
    "TM": "theoretical model",
    "GD": "general definition",
    "DD": "data definition",
    "IM": "instance model",
    "FR": "functional requirement",
    "NFR": "non-functional requirement",
    "LC": "likely change",
    "UC": "unlikely change",
    "DC": "data constraint",
    "PR": "property",
    "RC": "reference case",
    "Fig": "figure",
    "Note": "note",
    "Method": "method",
}
"""The prefixes of labels. Other items are labelled by their bare name, and their kind is
`input`, `field`, `constant`, `symbol`, `index`, `reference` or `verdict`."""

PARTS = (
    *("inputs", "constraints", "known", "outputs", "verdict", "properties"),
    *("package", "plot", "design", "verification"),
)
"""What the generator supplies, and a requirement can name as fulfilling it."""


class Span(NamedTuple):
    """An index running from `first` to its count plus `last`."""

    along: Name
    first: int = 1
    last: int = 0

    @property
    def limits(self) -> tuple[Name, sympy.Expr, sympy.Expr]:
        return self.along, sympy.Integer(self.first), self.along.variable.count + self.last


@dataclass(kw_only=True, eq=False, repr=False)
class Variable:
    """A symbol's meaning. `kind` is one of the runtime's, or `index` or `chart`."""

    symbol: Name
    description: str
    rank: int
    """Its place in the order of declaration."""
    item: Item
    """What defines it."""
    kind: str = "number"
    unit: str = ""
    latex: str = ""
    """Empty if it follows from the name."""
    spans: tuple[Span, ...] = ()
    """For an indexed quantity, its axes."""
    coordinate: Name | None = None
    """For a function of position, and for position itself."""
    samples: Any = None
    """For a coordinate, the count of points to show, or the input that gives it."""
    count: Any = None
    """For an index, the symbol of its greatest value."""
    index: Name | None = None
    """For a list of records, the index that runs over it."""
    owner: Variable | None = None
    """For a field, or a count of records, the input that it is part of."""
    uncertainty: float = 0.0

    @property
    def name(self) -> str:
        """As code spells it: `a`; for parts of an input, `loads.x` and `len(loads)`."""
        return self.symbol.name

    @property
    def expression(self) -> Any:
        """As authors use it: with its indices, or its coordinate."""
        if self.spans:
            return Element(self.symbol, *(span.along for span in self.spans))
        if self.coordinate not in (None, self.symbol):
            return Along(self.symbol, self.coordinate)
        return self.symbol

    def __repr__(self) -> str:
        return self.name


class Step(NamedTuple):
    """A step of a derivation. With `given`, sympy must show that the equation follows."""

    text: str
    equation: Any = None
    given: tuple[Any, ...] | None = None
    """Equations, and items that stand for theirs."""


@dataclass(kw_only=True, eq=False, repr=False)
class Item:
    """Anything that has a label. Its `note` is prose, in which `{name}` is a reference."""

    kind: str
    label: str
    place: Place
    name: str = ""
    note: str = ""
    assumes: tuple[Item, ...] = ()
    refines: tuple[Item, ...] = ()
    meets: tuple[Item, ...] = ()
    sources: tuple[tuple[Item, str], ...] = ()
    """References, each with the place in it."""
    derivation: tuple[Step, ...] = ()
    defines: tuple[Variable, ...] = ()

    def expressions(self) -> tuple[Any, ...]:
        """All the mathematics that it states, apart from its derivation."""
        return ()

    def __repr__(self) -> str:
        return self.label


@dataclass(kw_only=True, eq=False, repr=False)
class Assumption(Item):
    scope: bool = False


@dataclass(kw_only=True, eq=False, repr=False)
class Requirement(Item):
    by: tuple[Item, ...] = ()
    parts: tuple[str, ...] = ()


@dataclass(kw_only=True, eq=False, repr=False)
class Reference(Item):
    url: str = ""


@dataclass(kw_only=True, eq=False, repr=False)
class Figure(Item):
    """A drawing, whose `name` is its caption. One that no prose cites shows the physical system."""

    file: Path


@dataclass(kw_only=True, eq=False, repr=False)
class Input(Item):
    """An input, or a field of one. Its values are in its variable's unit."""

    required: bool = True
    default: Any = None
    default_from: Variable | None = None
    typical: Any = None
    example: Any = None
    options: tuple[str | float, ...] = ()
    aliases: dict[str, str | float] = field(default_factory=dict)
    refuses: dict[str, str] = field(default_factory=dict)
    fields: list[Input] = field(default_factory=list)
    limit: int | None = None

    @property
    def key(self) -> str:
        """What a user calls it."""
        return self.label.rpartition(".")[2]


@dataclass(kw_only=True, eq=False, repr=False)
class Constant(Item):
    value: float


@dataclass(kw_only=True, eq=False, repr=False)
class Statement(Item):
    """A theoretical model or a general definition. It is shown and checked, and not computed."""

    equations: tuple[Any, ...]

    def expressions(self) -> tuple[Any, ...]:
        return self.equations


@dataclass(kw_only=True, eq=False, repr=False)
class Computed(Item):
    """An item that has a function in the package's `calculations`."""

    function: str

    @property
    def variable(self) -> Variable:
        return self.defines[0]


@dataclass(kw_only=True, eq=False, repr=False)
class Definition(Computed):
    """`variable = expression`."""

    expression: Any
    start: Any = None
    """For a recurrence, the element that it starts from."""
    step: int = 0
    """For a recurrence, 1 if it runs forwards and -1 if backwards."""

    def expressions(self) -> tuple[Any, ...]:
        return (self.expression,) if self.start is None else (self.expression, self.start)


@dataclass(kw_only=True, eq=False, repr=False)
class BoundaryValueProblem(Computed):
    equation: Any
    by: Variable | None
    """The choice that selects the conditions."""
    conditions: dict[Any, tuple[Any, ...]]
    """By option. With no choice, the one key is `None`."""

    def expressions(self) -> tuple[Any, ...]:
        conditions = (each for listed in self.conditions.values() for each in listed)
        return (self.equation, *conditions, *([self.by.symbol] if self.by else []))


@dataclass(kw_only=True, eq=False, repr=False)
class Simultaneous(Item):
    """Definitions that use each other, and are solved by iteration."""

    starts: dict[Variable, Any]
    order: tuple[Variable, ...]
    tolerance: float
    floor: float
    rounds: int
    failure: str

    def expressions(self) -> tuple[Any, ...]:
        return (*(variable.symbol for variable in self.starts), *self.starts.values())


@dataclass(kw_only=True, eq=False, repr=False)
class Method(Item):
    """A hand-written function. It takes SI values by the names of its parameters."""

    role: str
    callable: Callable[..., Any]
    single: bool = False
    """Whether it returns its one value, and not a dict of them."""


@dataclass(kw_only=True, eq=False, repr=False)
class Minimisation(Item):
    """Defines its variable as the candidate of a space that has the least objective."""

    objective: Variable
    subject_to: tuple[Any, ...]
    space: Method
    seed: Variable | None
    tolerance: float | None
    rounds: int | None
    """With `tolerance`, for the iterations inside the search."""

    def expressions(self) -> tuple[Any, ...]:
        named = (self.objective, self.seed)
        return (*(variable.symbol for variable in named if variable), *self.subject_to)


@dataclass(kw_only=True, eq=False, repr=False)
class Chart(Item):
    """A family of curves. Its label is its figure's, and its variable stands for its data."""

    x: Variable
    y: Variable
    curves: Variable
    """What tells the curves apart."""
    file: Path
    trend: int
    top: Any
    below: Any
    """The equation that continues the chart under its foot, or `None`."""
    foot: tuple[Variable, ...]
    """In `below`, the parameter and the height of the lowest curve."""
    continued: str
    """What a result's note adds when it was read under the foot."""

    def expressions(self) -> tuple[Any, ...]:
        return tuple(each for each in (self.top, self.below) if each is not None)

    def read(self, x: Any, parameter: Any) -> ChartValue:
        """The height of a curve."""
        return ChartValue(self.defines[0].symbol, *sympy.sympify((x, parameter), strict=True))

    def parameter(self, x: Any, y: Any) -> ChartParameter:
        """The parameter of the curve through a point."""
        return ChartParameter(self.defines[0].symbol, *sympy.sympify((x, y), strict=True))

    def is_continued(self, x: Any, parameter: Any) -> ChartContinued:
        """Whether a curve lies under the chart's foot."""
        return ChartContinued(*self.read(x, parameter).args)


@dataclass(kw_only=True, eq=False, repr=False)
class Constraint(Item):
    """The rules on one variable. Its `note` is the advice to a user who breaks one."""

    subject: Variable
    physical: tuple[Any, ...]
    software: tuple[Any, ...]

    def expressions(self) -> tuple[Any, ...]:
        return (*self.physical, *self.software)


@dataclass(kw_only=True, eq=False, repr=False)
class Note(Item):
    """A sentence for the results in which `when` is true. `{name}` in it stands for a value."""

    when: Any

    def expressions(self) -> tuple[Any, ...]:
        return (self.when,)


@dataclass(kw_only=True, eq=False, repr=False)
class Verdict(Item):
    criterion: Any
    words: tuple[str, str, str]
    """For shown to hold, shown to fail, and neither."""
    messages: tuple[str, str]
    """For shown to hold, and otherwise."""

    def expressions(self) -> tuple[Any, ...]:
        return (self.criterion,)


@dataclass(kw_only=True, eq=False, repr=False)
class Property(Item):
    """What every correct solution has: either a `condition` or a `test` in Python."""

    tolerance: float
    condition: Any = None
    unless: Any = None
    change: dict[Variable, Any] = field(default_factory=dict)
    """The inputs of a second case, whose values the condition reads with `after`."""
    vary: dict[Variable, tuple[float, float]] = field(default_factory=dict)
    """Further symbols to draw, each with its range in its unit."""
    test: Callable[..., Any] | None = None
    covers: tuple[Item, ...] = ()
    examples: int | None = None

    def expressions(self) -> tuple[Any, ...]:
        changed = (variable.symbol for variable in self.change)
        stated = (self.condition, self.unless, *changed, *self.change.values())
        return tuple(each for each in stated if each is not None)


@dataclass(kw_only=True, eq=False, repr=False)
class ReferenceCase(Item):
    inputs: dict[str, Any]
    expected: dict[str, Any]
    """By the result's attribute, in the SRS's units."""
    tolerance: float


class Panel(NamedTuple):
    x: Variable
    y: Variable
    peak: tuple[Variable, ...]
    downward: bool


class Findable(NamedTuple):
    variable: Variable
    low: float
    high: float
    step: float


ItemT = TypeVar("ItemT", bound=Item)


@dataclass(kw_only=True, eq=False, repr=False)
class Spec:
    """One model, as its files declare it."""

    name: str
    title: str
    purpose: str
    version: str
    place: Place
    path: Path
    """The spec's folder, or its one file."""
    items: dict[str, Item] = field(default_factory=dict)
    """By label, in the order of declaration."""
    variables: dict[str, Variable] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    """Those that were plain from a declaration alone."""
    sections: dict[str, tuple[tuple[str, ...], Place]] = field(default_factory=dict)
    terms: list[tuple[str, str, Place]] = field(default_factory=list)
    abbreviations: dict[str, str] = field(default_factory=dict)
    departures: list[tuple[str, str, str, Place]] = field(default_factory=list)
    """Where, what the source has, and what holds here and why."""
    span_names: dict[Span, str] = field(default_factory=dict)
    reported: tuple[tuple[Variable, ...], tuple[Variable, ...]] | None = None
    panels: list[Panel] = field(default_factory=list)
    findable: list[Findable] = field(default_factory=list)
    places: dict[Panel | Findable, Place] = field(default_factory=dict)
    ordered: list[tuple[Variable, Variable]] = field(default_factory=list)
    legacy_fields: tuple[Variable, ...] = ()
    sampler: Callable[..., dict[str, Any]] | None = None

    def of(self, cls: type[ItemT]) -> list[ItemT]:
        """The items of a class."""
        return [item for item in self.items.values() if isinstance(item, cls)]

    def kinds(self, *kinds: str) -> list[Item]:
        """The items of some kinds."""
        return [item for item in self.items.values() if item.kind in kinds]

    def methods(self, role: str) -> list[Method]:
        return [method for method in self.of(Method) if method.role == role]

    def find(self, name: str) -> Variable | Item | None:
        """What `{name}` in prose refers to."""
        return self.variables.get(name) or self.items.get(name)

    @property
    def inputs(self) -> list[Input]:
        return [item for item in self.of(Input) if item.kind == "input"]

    @property
    def known(self) -> tuple[Variable, ...]:
        return self.reported[0] if self.reported else tuple(self._defined_by("Method", "DD"))

    @property
    def outputs(self) -> tuple[Variable, ...]:
        return self.reported[1] if self.reported else tuple(self._defined_by("IM"))

    @property
    def verdict(self) -> Verdict | None:
        return next(iter(self.of(Verdict)), None)

    @property
    def typical(self) -> dict[str, Any]:
        """The typical case, as arguments of `solve`."""
        return {item.key: item.typical for item in self.inputs if item.typical is not None}

    @property
    def broadcasts(self) -> bool:
        """Whether one call of `solve` may hold many cases."""
        return not (self.of(Minimisation) or self.methods("compute"))

    @property
    def is_sampled(self) -> bool:
        """Whether users can ask how its uncertainties spread."""
        return self.broadcasts and any(each.uncertainty for each in self.variables.values())

    def _defined_by(self, *kinds: str) -> Iterator[Variable]:
        defined = (variable for item in self.kinds(*kinds) for variable in item.defines)
        return (each for each in defined if len(each.spans) < 2 and each.kind != "data")
