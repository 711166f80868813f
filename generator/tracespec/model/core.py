"""Symbols, what they mean, and the labelled items that declare them.

A `Name` is a sympy symbol that knows its `Variable`. A variable knows the `Item` that defines it,
and an item's expressions are made of names. As each refers to the next, they share this file.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, NamedTuple, Self, TypeVar

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ..findings import Mistake, Place
from ..runtime.numerics.temperature import TemperatureKind
from ..units import Dimension, dimension
from .kinds import BACKGROUND, ItemKind, OptionValue, Part, ValueKind
from .nodes import Argument, FormNode, Node, TextPrinter, UnitChecker
from .standing import Standing

LOADED_PREFIX = "_tracespec_loaded_"
"""How the names of a loaded spec's modules begin."""


class Name(sympy.Symbol):
    """A model's symbol. It equals no symbol of another model, or of another load of this one."""

    variable: Variable
    model_number: int
    copy_number: int
    """For one that is copied from a used model, what tells it from any other of its name."""

    def __new__(
        cls, name: str, model_number: int, copy_number: int = 0, **assumptions: bool
    ) -> Self:
        symbol = sympy.Symbol.__xnew__(cls, name, **assumptions)  # which passes by sympy's cache
        symbol.model_number, symbol.copy_number = model_number, copy_number
        return symbol

    def _hashable_content(self) -> tuple[object, ...]:
        return (*super()._hashable_content(), self.model_number, self.copy_number)

    def __bool__(self) -> bool:
        """Refuse `if flag:` in a spec. sympy itself tests symbols, and must be let through."""
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if caller.startswith(LOADED_PREFIX) and self.variable.kind == "flag":
            raise Mistake(
                f"Python cannot tell whether {self} holds. Write & for and, | for or, ~ for not, "
                "and Piecewise for if."
            )
        return True

    def diff(self, *symbols: Basic, **options: bool) -> Expr:
        """Refuse where sympy would give 0 only because it cannot see a symbol's definition."""
        pending, seen = [self], {self}
        while pending:
            formula = pending.pop().variable.item.formula()
            if formula is None:
                continue
            if formula.free_symbols.intersection(symbols):
                raise Mistake(f"{self} is a symbol here. Differentiate its expression instead.")
            unseen = formula.atoms(Name) - seen
            seen |= unseen
            pending += unseen
        return super().diff(*symbols, **options)


class NameAt(Node):
    """A symbol that has many values, with the place at which it is taken."""

    symbol = Argument[Name](0)

    def operands(self) -> Iterable[Basic]:
        return (self.symbol,)

    def dimension(self, units: UnitChecker) -> Dimension | None:
        return units.dimension(self.symbol)


class Element(NameAt):
    """`(symbol, *positions)`: an element of an indexed quantity. `b[i - 1]` is its neighbour."""

    # With `__getitem__` alone, Python and sympy would take it for an endless sequence.
    _iterable = False
    __iter__ = None

    @property
    def positions(self) -> tuple[Expr, ...]:
        return self.args[1:]

    def __getitem__(self, positions: Expr | int | tuple[Expr | int, ...]) -> Element:
        if not isinstance(positions, tuple):
            positions = (positions,)
        return Element(self.symbol, *map(sympy.sympify, positions))

    def _sympystr(self, printer: TextPrinter) -> str:
        return f"{self.symbol}[{', '.join(map(printer.doprint, self.positions))}]"

    def as_text(self, printer: TextPrinter) -> str:
        name = printer.doprint(self.symbol)
        if printer.for_users and self.symbol.variable.owner:
            return name
        return f"{name}[{printer.listed(self.positions)}]"


class Along(NameAt):
    """A function of position. Its derivatives stay unevaluated."""

    coordinate = Argument[Name](1)

    def _sympystr(self, printer: TextPrinter) -> str:
        return str(self.symbol)

    def as_text(self, printer: TextPrinter) -> str:
        return printer.doprint(self.symbol)


class Span(NamedTuple):
    """The index `along`, running from `first` to its count plus `past_count`."""

    along: Name
    first: int = 1
    past_count: int = 0

    @property
    def count_symbol(self) -> Name:
        """The symbol that the index runs to, such as `n`."""
        count = self.along.variable.count
        assert count is not None
        return count

    @property
    def length(self) -> Expr:
        """How many values the index takes."""
        return self.count_symbol + self.past_count - self.first + 1

    @property
    def limits(self) -> tuple[Name, Expr, Expr]:
        """As `sympy.Sum` takes them."""
        return self.along, sympy.Integer(self.first), self.count_symbol + self.past_count


@dataclass(kw_only=True, eq=False, repr=False)
class Variable:
    """What a symbol means."""

    symbol: Name
    description: str
    rank: int
    """Its place in the order of declaration."""
    item: Item
    """What defines it."""
    kind: ValueKind = "number"
    unit: str = ""
    us_unit: str = ""
    """The unit in which `--units us` shows it. Empty if the runtime is to choose."""
    display_unit: str = ""
    """The unit in which it is otherwise shown to a person. Empty if that is `unit`."""
    temperature: TemperatureKind = ""
    """For a temperature, whether it is a level or a difference. In K, it may be either."""
    states_temperature: bool = False
    """Whether its declared unit says which. Otherwise the check of units works it out."""
    latex: str = ""
    """Empty if it follows from the name."""
    spans: tuple[Span, ...] = ()
    """For an indexed quantity, its axes."""
    coordinate: Name | None = None
    """For a function of position, and for position itself."""
    samples: int | Variable | None = None
    """For a coordinate, the count of points to show, or the input that gives it."""
    count: Name | None = None
    """For an index, the symbol of its greatest value."""
    index: Name | None = None
    """For a list of records, the index that runs over it."""
    owner: Variable | None = None
    """For a field, or a count of records, the input that it is part of."""
    uncertainty: float = 0.0
    options: tuple[OptionValue, ...] = ()
    """For a choice or a word, what it can be."""
    shown_as: str = ""
    """For one from another model, its name there, which says how documents show it."""
    tags: tuple[str, ...] = ()
    """What documents add to its subscript, to tell one use of a model from another."""
    is_shown_by_default: bool = True
    """Whether a result has it if the spec has no `report`."""

    @property
    def name(self) -> str:
        """As code spells it: `a`; for parts of an input, `loads.x` and `len(loads)`."""
        return self.symbol.name

    @property
    def expression(self) -> Expr:
        """As authors use it: with its indices, or its coordinate."""
        if self.spans:
            return Element(self.symbol, *(span.along for span in self.spans))
        if self.coordinate is not None and not self.is_coordinate:
            return Along(self.symbol, self.coordinate)
        return self.symbol

    @property
    def is_index(self) -> bool:
        return self.kind == "index"

    @property
    def is_coordinate(self) -> bool:
        """Whether it is position itself."""
        return self.coordinate == self.symbol

    @property
    def is_table(self) -> bool:
        """Whether it stands for the data of a table to interpolate in."""
        return self.kind == "table"

    @property
    def is_constant(self) -> bool:
        return self.item.kind == "constant"

    @property
    def is_input(self) -> bool:
        return self.item.kind == "input"

    @property
    def is_computed(self) -> bool:
        return self.item.kind in ("DD", "IM", "Method")

    @property
    def is_undefined(self) -> bool:
        """Whether it was declared with `symbol`, and nothing gives it a value."""
        return self.item.kind == "symbol"

    @property
    def has_many_values(self) -> bool:
        """Whether it varies with an index or with position, within one case."""
        return bool(self.spans) or self.coordinate is not None

    @property
    def fits_in_sentence(self) -> bool:
        """Whether every case has one plain value of it, for a note to show."""
        if self.has_many_values or self.owner or self.is_undefined or self.item.may_be_left_out:
            return False
        return self.kind in ("number", "count", "choice", "flag", "text")

    @property
    def source(self) -> Variable:
        """The variable that gives it its values: for an index its count, and otherwise itself."""
        return self if self.count is None else self.count.variable

    def __repr__(self) -> str:
        return self.name


class DerivationStep(NamedTuple):
    """A step of a derivation. With `given`, sympy must show that the equation follows."""

    text: str
    equation: Boolean | None = None
    given: tuple[Boolean | Item, ...] | None = None
    """Equations, and items that stand for theirs."""


class Citation(NamedTuple):
    """A cited work, and the place in it. The place may be empty."""

    work: Item
    where: str


class Origin(NamedTuple):
    """Where an item that another model states comes from."""

    use: Item
    label: str
    """Its label in that model."""
    identity: str = ""
    """If it is the same in every use of that model, a key by which they all share it."""


class Auxiliary(NamedTuple):
    """A formula that an item hands to the runtime, as a function of these parameters."""

    parameters: tuple[Variable, ...]
    expression: Expr


@dataclass(kw_only=True, eq=False, repr=False)
class Item:
    """Anything that has a label. Its `note` is prose, in which `{name}` is a reference.

    The methods are what general code asks of an item. Each form overrides those that concern it.
    """

    kind: ItemKind
    label: str
    place: Place
    name: str = ""
    note: str = ""
    assumes: tuple[Item, ...] = ()
    refines: tuple[Item, ...] = ()
    meets: tuple[Item, ...] = ()
    sources: tuple[Citation, ...] = ()
    standing: Standing | None = None
    """`None` if it rests on its sources."""
    derivation: tuple[DerivationStep, ...] = ()
    defines: tuple[Variable, ...] = ()
    only_if: Boolean | None = None
    """Where this does not hold, what it defines is absent. `None` if it always applies."""
    origin: Origin | None = None
    """`None` if this model states it."""
    time: int = 0
    """When it was declared, by the transcript's clock."""
    as_written: Callable[[Basic], Basic] = field(default=lambda expression: expression)
    """Gives any of its expressions with the numbers and factors that sympy folded put back."""
    as_displayed: Callable[[Basic], Basic] = field(default=lambda expression: expression)
    """The same for documents, with the terms and factors in the order of writing too."""

    allows_absent_inputs: ClassVar[bool] = False
    """Whether its expressions may name an optional input that has no default."""
    only_selects: ClassVar[bool] = False
    """Whether its value is one of many candidates, each of which is worked out in full."""
    shows_values: ClassVar[bool] = False
    """Whether a result has its prose, with the case's value in the place of each `{name}`."""
    only_rewords: ClassVar[bool] = False
    """Whether it only changes what a report says, so that nothing is computed for its sake."""
    supplies_values: ClassVar[bool] = False
    """Whether an item that holds it cannot be computed without it."""

    def __repr__(self) -> str:
        return self.label

    # What it states

    def expressions(self) -> tuple[Basic, ...]:
        """All the mathematics that it states, apart from its derivation."""
        return ()

    def computed_parts(self) -> tuple[Basic, ...]:
        """Its expressions as code works them out. An equation that is solved is its two sides."""
        return self.expressions()

    def formula(self) -> Expr | None:
        """The expression that its symbol equals, if there is one."""
        return None

    def equations(self) -> tuple[Boolean, ...]:
        """What a step of a derivation may take as true when it is given this item."""
        return ()

    def prose(self) -> list[str]:
        """All its text that may hold references."""
        return [self.note, *(step.text for step in self.derivation)]

    def files(self) -> tuple[Path, ...]:
        """The files, other than Python, that are part of what it says."""
        return ()

    def name_in_package(self, file: Path) -> str:
        """The name of the copy of one of its files. Two used models may have files of one name."""
        return file.name if self.origin is None else f"{self.identifier}{file.suffix}"

    def files_for_package(self) -> tuple[Path, ...]:
        """Those that the program reads. A drawing has a file too, but defines nothing."""
        return self.files() if self.defines else ()

    def facts(self) -> Mapping[str, str]:
        """The data that it holds, by heading, for `diff` to compare one by one."""
        return {}

    def auxiliaries(self) -> Mapping[str, Auxiliary]:
        """The formulas that the runtime needs for it, by name. May raise `Mistake`."""
        return {}

    @property
    def identifier(self) -> str:
        """Its label as code can spell it: `DC_loads_x` for `DC:loads.x`."""
        return re.sub(r"\W", "_", self.label)

    @property
    def current(self) -> Item:
        """Itself or, for a symbol that was defined after something linked to it, the definition."""
        return self.defines[0].item if self.kind == "symbol" else self

    @property
    def may_be_left_out(self) -> bool:
        """Whether a case can lack its value."""
        return False

    @property
    def may_give_no_value(self) -> bool:
        """Whether its value can be absent for a reason that no condition states."""
        return self.may_be_left_out

    def is_solved_numerically(self) -> bool:
        """Whether the functions that it defines are numerical, whatever they are made from."""
        return False

    @property
    def broadcasts(self) -> bool:
        """Whether it lets one call of `solve` hold many cases."""
        return True

    @property
    def offers_samples(self) -> bool:
        """Whether it gives `--uncertainty` to a model that does not broadcast."""
        return False

    @property
    def part(self) -> Part | None:
        """The part of the program that it belongs to, as requirements name them."""
        return None

    # What it depends on

    def needs(self, spec: Declarations) -> list[Variable]:
        """The values, constants included, that its function or method is computed from."""
        return []

    def mentions(self, spec: Declarations) -> list[Variable]:
        """The variables that it speaks of, other than in prose."""
        owners = [variable.owner for variable in self.defines if variable.owner]
        return [*variables_in(*self.expressions()), *owners]

    def rests_on(self, mentioned: Variable) -> bool:
        """Whether the trace links it to the item that defines a variable which it mentions."""
        return True

    def preconditions(self) -> tuple[Boolean, ...]:
        """Those of its expressions that decide only whether it applies to a case."""
        return () if self.only_if is None else (self.only_if,)

    def uses(self, spec: Declarations) -> Iterator[Item]:
        """The items that it rests on. A mention in prose is a link for the reader, and no more."""
        yield from self.assumes
        yield from self.refines
        if self.origin is not None and not self.origin.identity:  # which is no one use's own
            yield self.origin.use
        for variable in filter(self.rests_on, self.mentions(spec)):
            definer = variable.source.item
            yield definer
            if definer.kind in ("constant", "input", "field"):
                # These have no entry of their own, so their assumptions are shown with their users.
                yield from definer.assumes
        for step in self.derivation:
            yield from (fact for fact in step.given or () if isinstance(fact, Item))

    def iterated_values(self) -> tuple[Variable, ...]:
        """The values that it solves for together, each of which keeps its own definition."""
        return ()

    # When a model that uses its model takes it

    @property
    def is_background(self) -> bool:
        """Whether it can be taken without any value's being computed."""
        return self.kind in BACKGROUND

    @property
    def is_rule(self) -> bool:
        """Whether it refuses some cases or remarks on them, and so comes with their values."""
        return False

    @property
    def is_idle(self) -> bool:
        """For a rule, whether it has nothing left to refuse, or nothing to say."""
        return False

    @property
    def is_claim_on_result(self) -> bool:
        """For a rule, whether it only says what a result is in every valid case."""
        return False

    def subjects(self, spec: Declarations) -> list[Variable]:
        """For a rule, the values that must never be taken without it."""
        return []

    def taken_only_with(self) -> list[Variable] | None:
        """For a rule that is taken if and only if certain values all are, those values."""
        return None

    # What is wrong with it

    def required_values(self, spec: Declarations) -> list[Variable]:
        """The variables in it that something must define."""
        return values_in(*self.expressions())

    def unknown_names(self, spec: Declarations) -> Iterator[str]:
        """A sentence for each name that it holds as text, and that the model lacks."""
        return iter(())

    def check_units(self, units: UnitChecker) -> None:
        """Raise `Mistake` if its expressions, each sound alone, do not fit what they are for."""

    def faults(self, spec: Declarations) -> Iterator[str]:
        """A sentence for each way in which it is incomplete, or is used without meaning."""
        return iter(())


class Panel(NamedTuple):
    """One curve of the plot. `peak` is the position and the value of a point to label, if any."""

    x: Variable
    y: Variable
    peak: tuple[Variable, ...]
    downward: bool
    is_overlaid: bool = False
    """Whether it is drawn on the axes of the curve before it."""

    @property
    def is_path(self) -> bool:
        """Whether it is one function of a coordinate against another, as an orbit is."""
        return self.x.coordinate is not None and not self.x.is_coordinate

    @property
    def is_to_scale(self) -> bool:
        """Whether it is a path in a plane, so that a metre should be as long on either axis."""
        return self.is_path and all(
            dimension(variable.unit) == dimension("m") for variable in (self.x, self.y)
        )


class Reported(NamedTuple):
    """What a spec chose for its results to show."""

    known: tuple[Variable, ...]
    outputs: tuple[Variable, ...]


ItemT = TypeVar("ItemT", bound=Item)


@dataclass(kw_only=True, eq=False, repr=False)
class Declarations:
    """A model's items and variables: as much of a `Spec` as an item may ask about."""

    items: dict[str, Item] = field(default_factory=dict)
    """By label, in the order of declaration."""
    variables: dict[str, Variable] = field(default_factory=dict)
    reported: Reported | None = None
    panels: list[Panel] = field(default_factory=list)

    def of(self, cls: type[ItemT]) -> list[ItemT]:
        """The items of a class."""
        return [item for item in self.items.values() if isinstance(item, cls)]

    def kinds(self, *kinds: ItemKind) -> list[Item]:
        """The items of some kinds."""
        return [item for item in self.items.values() if item.kind in kinds]

    def find(self, name: str) -> Variable | Item | None:
        """What `{name}` in prose refers to."""
        return self.variables.get(name) or self.items.get(name)

    def has(self, part: Item | Variable) -> bool:
        """Whether this very one is here, and not only another of its name."""
        if isinstance(part, Variable):
            return self.variables.get(part.name) is part
        return self.items.get(part.label) is part

    def with_fields(self, names: Collection[str]) -> list[Variable]:
        """The variables that have these names, and the fields of those that are records."""
        return [
            variable
            for variable in self.variables.values()
            if variable.name in names or (variable.owner and variable.owner.name in names)
        ]

    @property
    def known(self) -> tuple[Variable, ...]:
        return self.reported.known if self.reported else self._shown_by_default("Method", "DD")

    @property
    def outputs(self) -> tuple[Variable, ...]:
        return self.reported.outputs if self.reported else self._shown_by_default("IM")

    def _shown_by_default(self, *kinds: ItemKind) -> tuple[Variable, ...]:
        return tuple(
            variable
            for item in self.kinds(*kinds)
            for variable in item.defines
            if len(variable.spans) < 2 and variable.kind != "data" and variable.is_shown_by_default
        )

    def items_in_part(self, part: Part) -> list[Item]:
        """The items behind a part that the generator supplies."""
        displayed: dict[Part, Iterable[Variable]] = {
            "known": self.known,
            "outputs": self.outputs,
            "plot": [variable for panel in self.panels for variable in (panel.x, panel.y)],
        }
        members = [item for item in self.items.values() if item.part == part]
        return [*members, *(variable.item for variable in displayed.get(part, ()))]


def name_of(declared: object) -> Name | None:
    """The `Name` behind what a declaration returned, or `None` for anything else."""
    symbol = declared.symbol if isinstance(declared, NameAt) else declared
    return symbol if isinstance(symbol, Name) else None


def is_condition(value: object) -> bool:
    """Whether it is true or false. To sympy, every symbol could be."""
    if isinstance(value, Name):
        return value.variable.kind == "flag"
    return isinstance(value, Boolean) and not value.is_Symbol


def in_declared_order(variables: Iterable[Variable]) -> list[Variable]:
    """Each once. Stand-ins that documents make may share a rank."""
    return sorted(set(variables), key=lambda variable: (variable.rank, variable.name))


def variables_in(*expressions: Basic) -> list[Variable]:
    """Every variable that occurs, bound or free."""
    return in_declared_order(
        name.variable for expression in expressions for name in expression.atoms(Name)
    )


def values_in(*expressions: Basic) -> list[Variable]:
    """What code needs to compute expressions. A field needs its record, and an index its count."""
    sources = [
        name.variable.source for expression in expressions for name in _needed_names(expression)
    ]
    return in_declared_order(variable.owner or variable for variable in sources)


def _needed_names(expression: Basic) -> list[Name]:
    """The names in an expression, apart from those that only say where it runs."""
    if isinstance(expression, Name):
        return [expression]
    if isinstance(expression, FormNode):
        operands = expression.operands()
    elif isinstance(expression, sympy.Integral):
        operands = [expression.function, *(end for _, *ends in expression.limits for end in ends)]
    elif isinstance(expression, sympy.Sum | sympy.Product):
        operands = [expression.function]
    elif isinstance(expression, sympy.Derivative):
        operands = [expression.expr]
    else:
        operands = expression.args
    return [name for operand in operands for name in _needed_names(operand)]
