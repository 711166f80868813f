"""Say which constraints the inputs break, in the user's terms."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..errors import BrokenRule, Fault, coded_fault
from ..numerics.arrays import Mask
from ..numerics.values import Choice, Records, SiValues, call, parameters
from ..schema import Constraint, Program, Quantity
from ..support.formatting import number_text
from ..support.messages import joined
from . import units
from .amounts import FULL_DIGITS, NARROW, Rounding, amount_of, in_same_us_units, nominal_size
from .cell_arrays import as_cells
from .constraints import ConstraintTester
from .customary import is_nominal_size
from .quotes import InputPath, element
from .wording import joined_with_and


def constraint_faults(
    program: Program, si: SiValues, shape: tuple[int, ...], given: Mapping[str, object]
) -> list[Fault]:
    """A fault for each constraint that a case breaks. `given` has the inputs as they were typed."""
    tester = ConstraintTester(program, si)
    faults: list[Fault] = []
    with np.errstate(all="ignore"):
        for constraint, broken in tester.breaches():
            faults += _faults(tester, constraint, broken, shape, given)
            if constraint.physical:
                tester.discard(constraint, broken)
    return faults


def _faults(
    tester: ConstraintTester,
    constraint: Constraint,
    broken: Mask,
    shape: tuple[int, ...],
    given: Mapping[str, object],
) -> Iterator[Fault]:
    """A fault for each case, and each entry of a list, in which one constraint is broken."""
    owner, _, field = constraint.name.partition(".")
    rule = BrokenRule(constraint.label, parameters(constraint.holds), str(constraint.rule))
    describer = _BreachDescriber(tester, constraint)
    unit_hint = _UnitHint(tester.program, constraint, given)
    is_column = bool(field) and isinstance(tester.values[owner], Records)
    differs_by_case = _runs_over_cases(broken, shape, is_field=is_column)
    for index in np.argwhere(np.atleast_1d(broken)).tolist():
        position: tuple[int, ...] = ()
        if differs_by_case:
            position = tuple(map(int, np.unravel_index(index[-1], shape)))
        value = _element(tester.subject_value(constraint), tuple(index))
        yield coded_fault(
            "constraint",
            describer.text(value, tuple(index)),
            owner,
            position,
            subject=constraint.name,
            entry=index[0] if is_column else None,
            rule=rule,
            hint=unit_hint.text(value, position),
        )


def _runs_over_cases(broken: Mask, shape: tuple[int, ...], is_field: bool) -> bool:
    """Whether the mask has a value for each case of an array, and not one for them all."""
    axes_before_cases = 1 if is_field else 0  # a field's first axis runs over the records
    if not shape or np.ndim(broken) <= axes_before_cases:
        return False
    return np.shape(broken)[-1] == math.prod(shape)


def _element(value: object, index: tuple[int, ...]) -> float | str:
    """One element of a value that broadcasts against the array that `index` points into."""
    if isinstance(value, Records):
        return ""  # a whole list has no one value to show
    return element(np.asarray(value.chosen if isinstance(value, Choice) else value), index)


def _sources(program: Program, name: str) -> tuple[str, ...]:
    """What a value is derived from, or the value itself if it is an input."""
    if name in program.derived:
        return parameters(program.derived[name])
    return (name,)


class _Value(NamedTuple):
    """A value in a broken rule."""

    quantity: Quantity
    si: float | str
    path: InputPath
    """Where it is among the inputs."""

    @property
    def number(self) -> float:
        """In the SRS's unit."""
        return self.quantity.from_si(float(self.si))

    @property
    def is_number(self) -> bool:
        return self.quantity.kind not in ("records", "choice")

    def text(self, rounding: Rounding) -> str:
        """The quantity's name and its value, such as `a = 1.5 m`."""
        quantity = self.quantity
        if self.is_number:
            value = amount_of(quantity, self.number, FULL_DIGITS, rounding, self.path)
        elif is_nominal_size(quantity):
            value = nominal_size(quantity, self.si)
        elif quantity.kind == "choice":
            value = str(self.si)
        else:  # a rule on a whole list, such as on a total
            return quantity.name
        return f"{quantity.name} = " + value

    def rounding_as_limit_of(self, subject: _Value) -> Rounding:
        """Away from the subject, so that the subject keeps the rule if it takes the value shown."""
        if not (self.is_number and subject.is_number) or self.si == subject.si:
            return "nearest"
        if self.quantity.unit != subject.quantity.unit:
            return "nearest"
        return "down" if self.number < subject.number else "up"


class _BreachDescriber:
    """Writes the sentences for the breaches of one constraint."""

    def __init__(self, tester: ConstraintTester, constraint: Constraint) -> None:
        self.program = tester.program
        self.values = tester.values
        self.constraint = constraint
        self.owner, _, self.field = constraint.name.partition(".")
        self.subject = self.program.quantities[self.owner]
        if self.field:
            owner = next(spec for spec in self.program.inputs if spec.name == self.owner)
            self.subject = next(spec for spec in owner.fields if spec.name == self.field)
        self.others: list[Quantity] = []
        """The other single values in the rule."""
        for name in parameters(constraint.holds):
            quantity = self.program.quantities[name]
            if name != self.owner and quantity.kind in ("number", "count", "choice"):
                self.others.append(quantity)
        self.is_narrow = np.asarray(self._holds_if_scaled(1 - NARROW))
        """Where the subject may break the rule by so little that rounding could hide it."""
        self.is_narrow = self.is_narrow | self._holds_if_scaled(1 + NARROW)
        self.is_ever_narrow = bool(self.is_narrow.any())

    def _holds_if_scaled(self, factor: float) -> Mask:
        """Where the rule would hold if its subject were multiplied by the factor."""
        if self.subject.kind != "number":
            return False
        value = self.values[self.owner]
        if self.field:
            fields = vars(value) | {self.field: getattr(value, self.field) * factor}
            scaled = type(value)(**fields)
        else:
            scaled = value * factor
        return call(self.constraint.holds, self.values | {self.owner: scaled})

    def text(self, value: float | str, index: tuple[int, ...]) -> str:
        """The sentences for the subject's value at one index of the mask of breaches."""
        place, path = self._place(index)
        subject = _Value(self.subject, value, path)
        others = [_Value(q, _element(self.values[q.name], index), (q.name,)) for q in self.others]
        is_narrow = self.is_ever_narrow and element(self.is_narrow, index)

        parts = [place, subject.text("none" if is_narrow else "nearest")]
        sources = _sources(self.program, self.owner)  # none, for a value that the spec fixes
        if not self.field and self.owner in self.program.derived and sources:
            parts.append(f", from {joined_with_and(sources)},")
        parts += [" is out of range. It must satisfy ", self.constraint.rule]
        if others:
            texts = [other.text(other.rounding_as_limit_of(subject)) for other in others]
            parts += [", where ", joined(texts, " and ")]
        parts.append(f". {' '.join(self.constraint.advice.split())}".rstrip())
        numbers = [(v.quantity, v.number) for v in (subject, *others) if v.is_number]
        return in_same_us_units(joined(parts), numbers)

    def _place(self, index: tuple[int, ...]) -> tuple[str, InputPath]:
        """The words that go before the subject's name, and where it is among the inputs."""
        if self.field and isinstance(self.values[self.owner], Records):
            return f"{self.owner}, entry {index[0] + 1}: ", (self.owner, index[0], self.field)
        if self.field:
            return f"{self.owner}: ", (self.owner, self.field)
        if self.owner in self.program.derived:
            return f"The {self.subject.description} ", ()
        return "", (self.owner,)


class _UnitHint:
    """Suggests the unit in which a bare number that is out of range would fit.

    A value that is derived from inputs in its own unit scales with them, so it gets a hint too.
    """

    def __init__(self, program: Program, broken: Constraint, given: Mapping[str, object]) -> None:
        self.subject = program.quantities.get(broken.name)
        self.sources = _sources(program, broken.name)
        self.rules = [c.holds for c in program.constraints if parameters(c.holds) == (broken.name,)]
        """The rules about the subject alone. In the suggested unit it must keep them all."""
        self.typed: list[np.ndarray] = []
        """The sources as they were typed. Empty if no hint can be given."""
        if broken.holds in self.rules and self._are_bare_numbers(program, given):
            self.typed = [as_cells(given[name]) for name in self.sources]

    def _are_bare_numbers(self, program: Program, given: Mapping[str, object]) -> bool:
        """Whether each source was typed without a unit, and so taken in that of the subject."""
        if self.subject is None or self.subject.kind != "number":
            return False
        for name in self.sources:
            if given.get(name) is None or _has_unit(given[name]):
                return False
            if program.quantities[name].unit != self.subject.unit:
                return False
        return True

    def text(self, si: float | str, position: tuple[int, ...]) -> str:
        """The sentences for one case, after a space. Empty if no other unit would fit."""
        if self.subject is None or not self.typed:
            return ""
        for cells in self.typed:
            # In a list, each case's cell may have a unit of its own.
            if cells.ndim <= len(position) and _has_unit(_element(cells, position)):
                return ""
        number = self.subject.from_si(float(si))
        fitting = []
        for unit, value in units.likely_units(number, self.subject.unit):
            if all(holds(self.subject.to_si(value)) for holds in self.rules):
                fitting.append(unit)
        if not fitting:
            return ""
        if self.sources == (self.subject.name,):
            meant = " or ".join(f"'{number_text(number, unit, FULL_DIGITS)}'" for unit in fitting)
        else:
            meant = f"{joined_with_and(self.sources)} in {' or '.join(map(repr, fitting))}"
        return f" Did you mean {meant}? Then give the unit too."


def _has_unit(typed: object) -> bool:
    """Whether a value, as it was typed, says what unit it is in."""
    if not isinstance(typed, str):
        return hasattr(type(typed), "units")
    ends_in_digit = typed.strip()[-1:].isdigit()
    # A unit may end in a digit too, as in `3 m2`. The `e` of `1e3` is no unit's letter.
    has_letters = any(map(str.isalpha, typed.replace("e", "")))
    return has_letters or not ends_in_digit
