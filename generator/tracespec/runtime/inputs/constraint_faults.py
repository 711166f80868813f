"""Say which constraints the inputs break, in the user's terms."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np

from ..errors import BrokenRule, Fault, coded_fault
from ..numerics.arrays import Mask
from ..numerics.values import Choice, Records, SiValues, parameters
from ..schema import Constraint, Program, Quantity
from ..support.formatting import number_text
from . import units
from .constraints import ConstraintTester
from .scalars import as_cells
from .wording import joined_with_and

_DIGITS = 12
"""Enough to tell a value from the limit that it barely breaks."""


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
    rule = BrokenRule(constraint.label, parameters(constraint.holds), constraint.rule)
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
    array = np.asarray(value.chosen if isinstance(value, Choice) else value)
    # Broadcasting lines up the last axes, and repeats an axis of length 1.
    last_axes = index[len(index) - array.ndim :]
    inside = [min(at, size - 1) for at, size in zip(last_axes, array.shape, strict=True)]
    return array[tuple(inside)]


def _sources(program: Program, name: str) -> tuple[str, ...]:
    """What a value is derived from, or the value itself if it is an input."""
    if name in program.derived:
        return parameters(program.derived[name])
    return (name,)


def _value_text(quantity: Quantity, si: float | str) -> str:
    """A quantity's name and its value in the SRS's unit, such as `a = 1.5 m`."""
    if quantity.kind == "records":  # a rule on a whole list, such as on a total
        return quantity.name
    if quantity.kind == "choice":
        return f"{quantity.name} = {si}"
    return f"{quantity.name} = {number_text(float(si) / quantity.scale, quantity.unit, _DIGITS)}"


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

    def text(self, value: float | str, index: tuple[int, ...]) -> str:
        """The sentences for the subject's value at one index of the mask of breaches."""
        subject = _value_text(self.subject, value)
        if self.field and isinstance(self.values[self.owner], Records):
            subject = f"{self.owner}, entry {index[0] + 1}: {subject}"
        elif self.field:
            subject = f"{self.owner}: {subject}"
        elif self.owner in self.program.derived:
            sources = joined_with_and(_sources(self.program, self.owner))
            subject = f"The {self.subject.description} {subject}, from {sources},"
        rule = self.constraint.rule
        if self.others:
            others = [_value_text(q, _element(self.values[q.name], index)) for q in self.others]
            rule += f", where {' and '.join(others)}"
        text = f"{subject} is out of range. It must satisfy {rule}. {self.constraint.advice}"
        return " ".join(text.split())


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
        number = float(si) / self.subject.scale
        fitting = []
        for unit, value in units.likely_units(number, self.subject.unit):
            if all(holds(value * self.subject.scale) for holds in self.rules):
                fitting.append(unit)
        if not fitting:
            return ""
        if self.sources == (self.subject.name,):
            meant = " or ".join(f"'{number_text(number, unit, _DIGITS)}'" for unit in fitting)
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
