"""The items that every model may have, whatever forms its equations take."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import sympy
from sympy import Basic
from sympy.logic.boolalg import Boolean

from .. import units
from . import prose
from .axes import free_indices
from .core import Declarations, Item, Variable
from .kinds import OptionValue, Part
from .nodes import Unit


@dataclass(kw_only=True, eq=False, repr=False)
class Assumption(Item):
    """Something taken to be true. One that only limits the `scope` needs nothing to rest on it."""

    scope: bool = False


@dataclass(kw_only=True, eq=False, repr=False)
class Limit(Item):
    """What the model does not do, or does less well than a user might think. It is only words."""

    def sentence(self, spec: Declarations) -> str:
        """Its prose as plain text, with the value of each constant."""

        def reference(name: str) -> str:
            target = spec.find(name)
            if isinstance(target, Variable) and isinstance(target.item, Constant):
                return target.item.value_text
            return name

        return prose.plain(self.note, reference)

    def mentions(self, spec: Declarations) -> list[Variable]:
        """It speaks of these, so it must be reviewed when one of them changes."""
        targets = map(spec.find, prose.references(self.note))
        return [target for target in targets if isinstance(target, Variable)]

    def faults(self, spec: Declarations) -> Iterator[str]:
        if not self.note.strip():
            yield f"{self} says nothing. State the limit in a sentence."


@dataclass(kw_only=True, eq=False, repr=False)
class Requirement(Item):
    """What the program must do or be, with the items and the generated parts that fulfil it."""

    by: tuple[Item, ...] = ()
    parts: tuple[Part, ...] = ()

    def uses(self, spec: Declarations) -> Iterator[Item]:
        yield from super().uses(spec)
        yield from self.by
        # One that names some of the plotted values does not rest on the others.
        plotted = {value.item for panel in spec.panels for value in (panel.x, panel.y)}
        names_its_curves = any(item.current in plotted for item in self.by)
        for part in self.parts:
            left_out = plotted if part == "plot" and names_its_curves else set()
            yield from (item for item in spec.items_in_part(part) if item not in left_out)


@dataclass(kw_only=True, eq=False, repr=False)
class Reference(Item):
    """A work that the spec cites. Its `name` is the citation."""

    url: str = ""


@dataclass(kw_only=True, eq=False, repr=False)
class Figure(Item):
    """A drawing, whose `name` is its caption. One that no prose cites shows the physical system."""

    file: Path

    @property
    def is_background(self) -> bool:
        return True

    def files(self) -> tuple[Path, ...]:
        return (self.file,)


@dataclass(kw_only=True, eq=False, repr=False)
class Input(Item):
    """An input, or a field of one. Its values are as the author wrote them, in its unit.

    With `only_if`, it is required, or has its default, only where that holds.
    """

    required: bool = True
    default: Any = None
    default_from: Variable | None = None
    """The other input, or field of its record, whose value it takes when it is left out."""
    typical: Any = None
    example: Any = None
    options: tuple[OptionValue, ...] = ()
    aliases: dict[str, OptionValue] = field(default_factory=dict)
    refuses: dict[str, str] = field(default_factory=dict)
    """Names that are no option, each with the reason."""
    fields: list[Input] = field(default_factory=list)
    limit: int | None = None
    """The most entries in a list."""
    added_later: bool = False
    """Whether users' tables may be older than this input."""
    implied_by: dict[str, dict[str, OptionValue]] = field(default_factory=dict)
    """For another choice, those of its aliases that settle this one too, each with the option."""
    of_gravity: bool = False
    """Whether it is a multiple of gravity, and may be typed as `0.15 g`."""

    @property
    def variable(self) -> Variable:
        return self.defines[0]

    @property
    def key(self) -> str:
        """What a user calls it: `x`, for the field `loads.x`."""
        return self.label.rpartition(".")[2]

    @property
    def may_be_left_out(self) -> bool:
        follows_an_input = self.kind == "input" and self.default_from is not None
        return not self.required and self.default is None and not follows_an_input

    @property
    def has_fixed_default(self) -> bool:
        """Whether leaving it out is always the same as giving one plain value."""
        is_plain = isinstance(self.default, str | int | float)
        return is_plain and self.only_if is None and not self.may_be_overruled

    @property
    def may_be_overruled(self) -> bool:
        """Whether a name given for another input may put an option in place of its default."""
        implied = [option for names in self.implied_by.values() for option in names.values()]
        return any(option != self.default for option in implied)

    @property
    def part(self) -> Part | None:
        return "inputs" if self.kind == "input" else None

    def expressions(self) -> tuple[Basic, ...]:
        return () if self.only_if is None else (self.only_if,)

    def mentions(self, spec: Declarations) -> list[Variable]:
        if self.kind == "input" and self.default_from is not None:
            return [*super().mentions(spec), self.default_from]
        return super().mentions(spec)

    def faults(self, spec: Declarations) -> Iterator[str]:
        if self.kind == "input" and self.required and self.typical is None:
            yield f"The input {self} needs typical=, a value for the example and the checks."
        if self.variable.kind in ("record", "records") and not self.fields:
            yield f"{self} has no fields. Declare each as an input with of={self}."
        if self.variable.kind == "text" and (self.variable.unit or self.variable.uncertainty):
            yield f"{self} is text, so it has no unit and no uncertainty."
        if self.variable.kind in ("number", "count"):
            values = [value for value in (self.typical, self.default) if value is not None]
            if any(type(value) not in (int, float) for value in values):
                yield f"The typical and default values of {self} are plain numbers, in its unit."
        if self.of_gravity and (self.variable.kind != "number" or self.variable.unit):
            yield f"{self} has of_gravity=, which is for a pure number."
        # A catalogue may give the options, so these cannot be checked where it is declared.
        if self.variable.kind == "choice" and not self.options:
            yield f"The choice {self} needs options=, or a catalogue that gives them."
        for alias, option in self.aliases.items():
            if option not in self.options:
                yield f"The alias {alias!r} stands for {option!r}, which is not an option."
        yield from self._implication_faults(spec)

    def _implication_faults(self, spec: Declarations) -> Iterator[str]:
        if self.implied_by and (self.kind != "input" or self.default is None):
            yield f"{self} has implied_by=, which is for a choice with a default, and no field."
        for other, names in self.implied_by.items():
            source = spec.variables[other].item if other in spec.variables else None
            for name, option in names.items():
                if not isinstance(source, Input) or name not in source.aliases:
                    yield f"{self} is implied by {name!r}, which is no alias of an input {other}."
                if option not in self.options:
                    yield f"{name!r} implies {option!r}, which is not an option of {self}."


@dataclass(kw_only=True, eq=False, repr=False)
class Constant(Item):
    """A fixed value, in its variable's unit."""

    value: float

    @property
    def variable(self) -> Variable:
        return self.defines[0]

    @property
    def value_text(self) -> str:
        return f"{self.value:.12g} {self.variable.unit}".rstrip()

    def equations(self) -> tuple[Boolean, ...]:
        value, unit = self.value, self.variable.unit
        if units.is_level(unit):
            value, unit = units.in_si(value, unit), "K"
        return (sympy.Eq(self.variable.symbol, value * Unit(unit)),)


@dataclass(kw_only=True, eq=False, repr=False)
class Statement(Item):
    """A theoretical model or a general definition. It is shown and checked, and not computed."""

    laws: tuple[Boolean, ...]

    allows_absent_inputs: ClassVar[bool] = True

    def expressions(self) -> tuple[Basic, ...]:
        return self.laws

    def equations(self) -> tuple[Boolean, ...]:
        return self.laws

    def mentions(self, spec: Declarations) -> list[Variable]:
        """A model that takes a theory from another need not take all that applies it there."""
        return [variable for variable in super().mentions(spec) if variable.item.kind != "IM"]

    def rests_on(self, mentioned: Variable) -> bool:
        """A law holds however its symbols are computed."""
        return not mentioned.source.is_computed

    def required_values(self, spec: Declarations) -> list[Variable]:
        return []


@dataclass(kw_only=True, eq=False, repr=False)
class Computed(Item):
    """An item that has a function in the package's `calculations`."""

    function: str

    @property
    def variable(self) -> Variable:
        return self.defines[0]

    @property
    def functions(self) -> tuple[str, ...]:
        """The names of all its public functions. `function` is the first."""
        return (self.function,)

    def noted_parts(self) -> Basic:
        """The mathematics in which a form, such as a reading of a chart, may ask for a note."""
        return sympy.Tuple()


@dataclass(kw_only=True, eq=False, repr=False)
class Constraint(Item):
    """The rules on one variable. Its `note` is the advice to a user who breaks one."""

    subject: Variable
    physical: tuple[Boolean, ...]
    software: tuple[Boolean, ...]

    allows_absent_inputs: ClassVar[bool] = True
    shows_values: ClassVar[bool] = True

    @property
    def part(self) -> Part | None:
        return "constraints"

    @property
    def is_rule(self) -> bool:
        return True

    @property
    def is_idle(self) -> bool:
        return not self.expressions()

    @property
    def is_claim_on_result(self) -> bool:
        return self.subject.item.kind == "IM" and not self.software

    def subjects(self, spec: Declarations) -> list[Variable]:
        return [self.subject]

    def named_rules(self) -> dict[str, Boolean]:
        """Each rule by the name of its function: `DC_a_physical`, `DC_a_software_2`."""
        named = {}
        for nature, rules in (("physical", self.physical), ("software", self.software)):
            for number, rule in enumerate(rules, start=1):
                suffix = f"_{number}" if len(rules) > 1 else ""
                named[f"{self.identifier}_{nature}{suffix}"] = rule
        return named

    def expressions(self) -> tuple[Basic, ...]:
        return (*self.physical, *self.software)

    def equations(self) -> tuple[Boolean, ...]:
        return self.expressions()

    def mentions(self, spec: Declarations) -> list[Variable]:
        return [self.subject, *super().mentions(spec)]


@dataclass(kw_only=True, eq=False, repr=False)
class Note(Item):
    """A sentence for the results in which `when` is true. `{name}` in it stands for a value."""

    when: Boolean

    shows_values: ClassVar[bool] = True

    @property
    def is_rule(self) -> bool:
        return True

    @property
    def is_idle(self) -> bool:
        return self.when == sympy.false

    @property
    def tested_at_bounds(self) -> Variable | None:
        """A value that, where it is only bounded, gives the note if either bound meets `when`."""
        return None

    def expressions(self) -> tuple[Basic, ...]:
        return (self.when,)

    def faults(self, spec: Declarations) -> Iterator[str]:
        for name in prose.references(self.note):
            variable = spec.variables.get(name)
            if variable and not variable.fits_in_sentence:
                yield f"{self} shows {{{name}}}, which has no single value."


@dataclass(kw_only=True, eq=False, repr=False)
class Verdict(Item):
    """The judgement of a case."""

    criterion: Boolean
    words: tuple[str, ...]
    """Three: for shown to hold, shown to fail, and neither."""
    messages: tuple[str, str, str]
    """One for each word."""

    @property
    def part(self) -> Part | None:
        return "verdict"

    def expressions(self) -> tuple[Basic, ...]:
        return (self.criterion,)

    def faults(self, spec: Declarations) -> Iterator[str]:
        if free_indices(self.criterion):
            yield "The verdict varies with an index. Judge the worst, with max_over or min_over."
