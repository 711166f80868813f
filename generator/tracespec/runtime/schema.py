"""How a generated package describes itself to the runtime.

Generated packages outlive their generator, so a field here is never removed or given a new
meaning, and a new field has a default.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

from .numerics.arrays import FloatArray
from .numerics.temperature import TemperatureKind, from_kelvin, tidy_difference, to_kelvin
from .support.overwriting import warn_if_wheel_is_overwritten

if TYPE_CHECKING:
    from .numerics.arrays import Mask, Real
    from .numerics.bounds import Bounded
    from .numerics.chart.reading import Chart
    from .numerics.interpolation.interpolant import Query
    from .numerics.root.equation import Equation
    from .numerics.values import SiValues

InputValue: TypeAlias = "float | str | Sequence[InputValue] | Mapping[str, InputValue] | None"
"""The value of an input as a spec or a file writes it."""

_Amount = TypeVar("_Amount", float, FloatArray)

Kind = Literal[
    "number",
    "count",  # a whole number that all cases of a call share
    "choice",  # one of an input's `options`, or of a computed quantity's `words`
    "text",  # a name or a remark, which no equation uses
    "flag",  # true or false
    "pair",  # two numbers: a point or a range
    "points",  # a list of pairs; with `fields`, a record of those may stand in its place
    "record",  # named `fields`
    "records",  # a list of records, which all cases of a call share
    "data",  # an output that a method makes: nested lists, dicts and numbers, as they are shown
]


@dataclass(frozen=True, kw_only=True, eq=False)
class Quantity:
    """A known value or an output."""

    name: str
    description: str
    kind: Kind = "number"
    unit: str = ""
    """The SRS's unit, as it is shown and as pint reads it: `kN/m^3`. Empty for a pure number."""
    scale: float = 1.0
    """One `unit` in coherent SI. The code computes in SI; values enter and leave in `unit`."""
    label: str = ""
    """The SRS item that defines it."""
    along: str = ""
    """For many values in one case, what they are listed along: `x`, `slice`. Else empty."""
    samples: str | int = 0
    """For a function of position, the count of points to show, or the input that gives it."""
    fixed: float | None = None
    """The value of a constant, in `unit`."""
    uncertainty: float = 0.0
    """As a fraction of the value."""
    made_from: tuple[str, ...] = ()
    """For a known value with an uncertainty, the inputs that it is computed from."""
    us_unit: str = ""
    """The unit in which `--units us` shows it. If empty, one is chosen by `unit` and the size."""
    words: tuple[str, ...] = ()
    """For a computed word, what it can be."""
    may_be_absent: bool = False
    """Whether a case to which it does not apply lacks it. That case still has an answer."""
    offset: float = 0.0
    """The zero of `unit` in SI: 273.15 for °C."""
    temperature: TemperatureKind = ""
    """For a temperature, whether it is a level or a difference, if the spec settles that."""
    yields_name: bool = False
    """Whether it is an output that tracespec names, so that a user's column may have that name."""
    display_unit: str = ""
    """The unit in which the command shows it without `--units us`. If empty, that is `unit`."""

    def to_si(self, number: _Amount) -> _Amount:
        """A number or an array in `unit`, as the code holds it."""
        if self.offset:
            return to_kelvin(number, self.unit)
        return number * self.scale

    def from_si(self, value: _Amount) -> _Amount:
        """A number or an array as the code holds it, in `unit`."""
        if self.offset:
            return from_kelvin(value, self.unit)
        if self.temperature == "difference":
            return tidy_difference(value / self.scale, self.scale)
        return value / self.scale


@dataclass(frozen=True, kw_only=True, eq=False)
class Condition:
    """Where an input or a field applies. Elsewhere it is absent, and is refused if it is given."""

    holds: Callable[..., Mask]
    """Takes inputs that come before it, in SI and by name. For a field, it takes the list."""
    text: str
    """In words: `lites is 2`."""
    remedy: str
    """What makes it hold: `Set lites = 2`."""
    required: bool = True
    """Whether the input must be given where it applies."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Input(Quantity):
    """An input, or a field of one. Its values here are in `unit`."""

    required: bool = True
    """Whether every case must give it. For one with `only_if`, that says where."""
    default: InputValue = None
    default_from: str = ""
    """The other input, or field of its record, whose value it takes when it is left out."""
    typical: InputValue = None
    """Its value in the case that `--example` prints."""
    example: InputValue = None
    """How to write an optional input that the typical case leaves out."""
    options: tuple[str | float, ...] = ()
    aliases: Mapping[str, str | float] = field(default_factory=dict)
    """Other names of the options: `annealed`, `1/4 in`."""
    refused: Mapping[str, str] = field(default_factory=dict)
    """Names that are no option, each with the rest of its sentence: `is unstable.`"""
    fields: tuple[Input, ...] = ()
    limit: int | None = None
    """The most entries in a list."""
    added_later: bool = False
    """Whether a table may be older than this input, and have a column of its own by that name."""
    implied_by: Mapping[str, Mapping[str, str | float]] = field(default_factory=dict)
    """For another choice, those of its names that settle this one too, each with the option."""
    of_gravity: bool = False
    """Whether it is a pure number that is a multiple of gravity, and may be typed as `0.15 g`."""
    only_if: Condition | None = None

    @property
    def is_dependent(self) -> bool:
        """Whether other inputs settle its value where it is left out, or whether it applies."""
        return self.only_if is not None or bool(self.default_from)


@dataclass(frozen=True, kw_only=True, eq=False)
class Constraint:
    """A rule that the input must keep."""

    name: str
    """What it limits: an input, a field (`loads.x`), or a value derived from the inputs."""
    holds: Callable[..., Mask]
    """Takes SI values, each by the name of its parameter."""
    rule: str
    """As it is shown, with the constants' values: `0.1 m <= a <= 5 m`."""
    physical: bool = True
    """Whether a value that breaks it is impossible, and not just outside the program's range."""
    advice: str = ""
    """Sentences that end the message of a breach."""
    label: str = ""
    """The SRS item that states it. Empty if the package does not say."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Remark:
    """Text for the cases in which `when` is true. `{name}` in it stands for that value."""

    when: Callable[..., Mask | Bounded]
    """Takes SI values, each by the name of its parameter."""
    text: str
    subject: str = ""
    """For a limit, the quantity that it limits. If empty, the last of `when`'s to be computed."""
    label: str = ""
    """The SRS item that states it. Empty if the package does not say."""
    at_bounds_of: str = ""
    """For a note, a quantity of which it is enough that either bound makes `when` true."""


@dataclass(frozen=True, kw_only=True, eq=False)
class TableReading:
    """One place at which the equations read a table. Outside the table, a case has no answer."""

    label: str
    """The SRS item that reads it."""
    subject: str = ""
    """The quantity that this item computes, if any."""
    title: str
    """The table, as a sentence names it."""
    columns: tuple[Quantity, ...]
    """What its keys are, and last what its values are."""
    arguments: tuple[str, ...]
    """What it is read at, as the item writes that."""
    query: Callable[..., Query]
    """Takes SI values, each by the name of its parameter."""
    note: str
    """For a case in which it lies beyond the table, and is only bounded."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """A differential problem that is solved numerically. A case may have no solution of it."""

    label: str
    """The SRS item that states it."""
    unknowns: tuple[str, ...]
    coordinate: str
    allowed_error: float = 0.0
    """Its tolerance, as a share of each unknown's range."""
    events: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Each event that its unknowns alone decide, and those that do."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Verdict:
    """The words for a criterion that is shown to hold, shown to fail, or neither."""

    holds: str
    fails: str
    unknown: str
    message_if_shown: str
    message_otherwise: str
    message_if_unknown: str | None = None
    """If None, it is `message_otherwise`."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Findable:
    """An input whose least value that passes the verdict can be asked for."""

    name: str
    low: float = 0.0
    high: float = 0.0
    step: float = 0.0
    """For a number, the candidates are the multiples of `step` from `low` to `high`, in its unit.
    Those that break a constraint do not count. A choice's candidates are its options, in order."""
    by: tuple[str, ...] = ()
    """For a choice, the columns of its catalogue that put the options in another order."""
    ranks: tuple[int, ...] = ()
    """With `by`, the place of each option in that order. Equal options have the same."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Panel:
    """One curve of the plot: the output `y` against the output `x`."""

    x: str
    y: str
    peak: tuple[str, ...] = ()
    """The names of the position and the value of a point to label."""
    downward: bool = False
    is_overlaid: bool = False
    """Whether it is drawn on the axes of the curve before it, whose units it has."""
    is_to_scale: bool = False
    """Whether `x` and `y` are the two lengths of a path in a plane."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Sampling:
    """What `uncertainty` does, beyond drawing the single numbers that are uncertain."""

    varied: tuple[str, ...] = ()
    """The lists of records whose uncertain fields are drawn, anew for each entry."""
    held: str = ""
    """The unknown of the search. `evaluate` takes it too, and then does not search."""
    limits: Mapping[str, float] = field(default_factory=dict)
    """For some outputs, a value in their unit. The share of the samples under it is reported."""
    note: str = ""
    """A sentence for every answer."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Program:
    """Everything that the runtime knows about one model."""

    name: str
    title: str
    purpose: str
    version: str
    fingerprint: str
    """A digest of the spec and its data."""
    folder: Path
    """Where the package is. Its documents are in `docs` there."""
    result: type[Any]
    """The package's own subclass of `Result`."""
    inputs: tuple[Input, ...]
    known: tuple[Quantity, ...]
    outputs: tuple[Quantity, ...]
    evaluate: Callable[..., SiValues]
    """Takes the inputs and charts by name, and returns every value by name. All are in SI, and
    the last axis of an array runs over the cases."""
    others: tuple[Quantity, ...] = ()
    """The intermediate values that `evaluate` also returns."""
    broadcasts: bool = True
    """Whether one call may hold many cases."""
    constraints: tuple[Constraint, ...] = ()
    derived: Mapping[str, Callable[..., Real]] = field(default_factory=dict)
    """The functions of the derived values that the constraints need."""
    checks: tuple[Callable[..., Iterable[str]], ...] = ()
    """Methods that take SI inputs by name and give a sentence for each fault."""
    limits: tuple[Remark, ...] = ()
    """When the model has no answer, and why. The first that applies is the reason."""
    notes: tuple[Remark, ...] = ()
    noters: tuple[Callable[..., Iterable[str]], ...] = ()
    """Methods that take SI values by name and give a sentence for each note."""
    restate: Callable[..., SiValues] | None = None
    """Takes SI values by name, and gives those outputs that are shown in another frame."""
    verdict: Verdict | None = None
    """If set, `evaluate` returns its criterion as `verdict`."""
    charts: Mapping[str, Chart] = field(default_factory=dict)
    findable: tuple[Findable, ...] = ()
    ordered: tuple[tuple[str, str], ...] = ()
    """Pairs of inputs, the greater first, that a random sample swaps to keep them so."""
    legacy_fields: tuple[str, ...] = ()
    """The order of a legacy file that has one value to a line, between `#` comments."""
    legacy_reader: Callable[[str], tuple[dict[str, Any], list[str]]] | None = None
    """A method that turns a legacy file's text into inputs, in the SRS's units, and notes."""
    panels: tuple[Panel, ...] = ()
    sketch: Callable[..., None] | None = None
    """A method that draws a result on matplotlib axes, above the panels and on their x axis."""
    edges: Mapping[str, tuple[str, ...]] | None = None
    """Each quantity whose values lie at the edges of others' values, with the names of those.
    If `None`, that is guessed wherever one quantity has one more value than another."""
    sampling: Sampling | None = None
    tried: Mapping[str, Callable[..., Mask | Bounded]] = field(default_factory=dict)
    """By the label of each iteration that only some cases try, whether a case does. Each function
    takes SI values by name."""
    applies: Mapping[str, Callable[..., Mask | Bounded]] = field(default_factory=dict)
    """For each quantity that may be absent, a function of some values that says where it is not.
    If it is NaN there, it is undefined."""
    roots: Mapping[str, Callable[..., Equation]] = field(default_factory=dict)
    """For the unknown of each root, a function that takes SI values by name and gives its
    equation."""
    readings: tuple[TableReading, ...] = ()
    """In the order of computing."""
    caveats: tuple[str, ...] = ()
    """The limits of the model that its spec states in words."""
    problems: tuple[Problem, ...] = ()
    """In the order of computing."""

    def __post_init__(self) -> None:
        self.result._program = self  # so that a pickle, which names only the class, finds it
        warn_if_wheel_is_overwritten(self.name, self.version, self.folder)

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        """Every quantity by name."""
        every = (*self.others, *self.inputs, *self.known, *self.outputs)
        return {quantity.name: quantity for quantity in every}

    @cached_property
    def dependent_inputs(self) -> tuple[Input, ...]:
        """The conditional inputs, and those whose default is another input."""
        return tuple(spec for spec in self.inputs if spec.is_dependent)

    @cached_property
    def lists_with_conditions(self) -> tuple[Input, ...]:
        """The lists of records that have a field which applies to only some entries."""
        return tuple(spec for spec in self.inputs if any(part.only_if for part in spec.fields))

    @property
    def sources_of_bounds(self) -> str:
        """What a case may lie beyond, as a sentence names it."""
        if not self.readings:
            return "charts"
        return "charts or tables" if self.charts else "tables"

    @property
    def has_seed_input(self) -> bool:
        """Whether it has an input `seed`, which seeds its search and its samples alike."""
        return any(spec.name == "seed" for spec in self.inputs)

    @property
    def can_be_sampled(self) -> bool:
        """Whether it offers `--uncertainty`."""
        has_uncertainty = any(quantity.uncertainty for quantity in self.quantities.values())
        return bool(self.sampling) or (self.broadcasts and has_uncertainty)

    @property
    def has_plot(self) -> bool:
        """Whether it offers `--plot`."""
        return bool(self.panels or self.sketch or self.charts)

    @cached_property
    def sample_counts(self) -> tuple[str, ...]:
        """The inputs that say at how many points a function of position is shown."""
        counts = {quantity.samples for quantity in (*self.known, *self.outputs)}
        return tuple(spec.name for spec in self.inputs if spec.name in counts)

    @cached_property
    def may_be_absent(self) -> frozenset[str]:
        """The names of the quantities that a case with an answer may lack."""
        return frozenset(name for name, value in self.quantities.items() if value.may_be_absent)
