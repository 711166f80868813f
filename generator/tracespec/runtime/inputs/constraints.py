"""Hold the inputs to the spec's constraints, and say what is wrong in the user's terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import BrokenRule, Fault, coded_fault
from ..numerics.values import Choice, Records, call, number_text, parameters
from ..schema import Constraint, Program, Quantity
from . import units
from .scalars import as_cells

_in_decimal = np.vectorize(lambda value: float(f"{value:.15g}"), otypes=[float])
"""A derived value that fails is tried again as this: 1.1 / 0.22 is 5, though not in binary."""


def broken_constraints(
    program: Program, si: Mapping[str, Any], shape: tuple[int, ...], given: Mapping[str, Any]
) -> list[Fault]:
    """A fault for each rule that a case breaks.

    A value that was unreadable, or is physically impossible, is NaN from then on. Rules about
    it are skipped, so that one mistake gives one message.
    """
    values = dict(si)
    faults: list[Fault] = []
    with np.errstate(all="ignore"):
        for constraint, broken in breaches(program, values):
            faults += _faults(program, constraint, values, broken, shape, given)
            if constraint.physical:
                _spoil(constraint.name, values, broken)
    return faults


def breaches(program: Program, values: dict[str, Any]) -> Iterator[tuple[Constraint, Any]]:
    """Each rule that fails, with a mask of the cases. The derived values are added to `values`."""
    for constraint in program.constraints:
        if not all(_derive(program, name, values) for name in parameters(constraint.holds)):
            continue
        holds = call(constraint.holds, values)
        if not (holds is True or holds is np.True_ or np.all(holds)):
            yield constraint, _really_broken(program, constraint, values, np.logical_not(holds))


def _derive(program: Program, name: str, values: dict[str, Any]) -> bool:
    """Compute a derived value if need be. False if it, or an input that it needs, is absent."""
    function = program.derived.get(name)
    if function and name not in values:
        if not all(_derive(program, each, values) for each in parameters(function)):
            return False
        values[name] = call(function, values) + sum(
            np.where(values[each].codes < 0, np.nan, 0.0)
            for each in parameters(function)
            if isinstance(values[each], Choice)
        )
    return values.get(name) is not None


def _value(name: str, values: Mapping[str, Any]) -> Any:
    owner, _, field = name.partition(".")
    return getattr(values[owner], field) if field else values[owner]


def _unreadable(value: Any, named: tuple[str, ...] = ()) -> Any:
    """Where a value is missing. Of a list of records, only the named fields count."""
    if isinstance(value, Records):
        columns = (column for name, column in vars(value).items() if name in named)
        fields = [each for each in columns if isinstance(each, np.ndarray | Choice)]
        return np.any([_unreadable(field) for field in fields], axis=0)
    return value.codes < 0 if isinstance(value, Choice) else value != value


def _really_broken(
    program: Program, constraint: Constraint, values: dict[str, Any], broken: Any
) -> Any:
    for name in parameters(constraint.holds):
        spoilt = _unreadable(values[name], constraint.holds.__code__.co_names)
        if isinstance(values[name], Records) and not constraint.name.startswith(f"{name}."):
            spoilt = spoilt.any()
        broken = broken & np.logical_not(spoilt)
    if constraint.name in program.derived:
        value, failed = np.broadcast_arrays(values[constraint.name], broken)
        rounded = value.astype(float)
        rounded[failed] = _in_decimal(value[failed])
        holds = call(constraint.holds, values | {constraint.name: rounded})
        broken = broken & np.logical_not(holds)
    return broken


def _spoil(name: str, values: dict[str, Any], broken: Any) -> None:
    owner, _, field = name.partition(".")
    if isinstance(value := _value(name, values), Choice):
        return
    if field:
        column = np.where(broken.all(axis=1, keepdims=True), np.nan, value)
        values[owner] = Records(**vars(values[owner]) | {field: column})
    elif np.any(broken):
        values[owner] = None if isinstance(value, int) else np.where(broken, np.nan, value)


def _faults(
    program: Program,
    constraint: Constraint,
    values: Mapping[str, Any],
    broken: Any,
    shape: tuple[int, ...],
    given: Mapping[str, Any],
) -> Iterator[Fault]:
    owner, _, field = constraint.name.partition(".")
    subject: Any = program.quantities[owner]
    if field:
        subject = next(each for each in subject.fields if each.name == field)
    beside = [
        program.quantities[name]
        for name in parameters(constraint.holds)
        if name != owner and program.quantities[name].kind in ("number", "count", "choice")
    ]
    hint = _UnitHint(program, constraint, given)
    rule = BrokenRule(constraint.label, parameters(constraint.holds), constraint.rule)
    by_case = np.ndim(broken) > bool(field) and np.shape(broken)[-1] == np.prod(shape) and shape
    for spot in map(tuple, np.argwhere(np.atleast_1d(broken)).tolist()):
        value = _at(_value(constraint.name, values), spot)
        place = f"{owner}, entry {spot[0] + 1}: " if field else ""
        stated = _stated(subject, value)
        if owner in program.derived:
            stated = f"The {subject.description} {stated}, from {_listed(hint.sources)},"
        others = " and ".join(_stated(each, _at(values[each.name], spot)) for each in beside)
        position = tuple(map(int, np.unravel_index(spot[-1], shape))) if by_case else ()
        text = (
            f"{place}{stated} is out of range. It must satisfy "
            f"{constraint.rule}{f', where {others}' if others else ''}. "
            f"{constraint.advice}"
        )
        yield coded_fault(
            "constraint",
            " ".join(text.split()),
            owner,
            position,
            subject=constraint.name,
            rule=rule,
            hint=hint(value, position),
        )


def _at(value: Any, spot: tuple[int, ...]) -> Any:
    """One element of a value that broadcasts against the mask that `spot` indexes."""
    array = np.asarray(value.chosen if isinstance(value, Choice) else value)
    own = spot[len(spot) - array.ndim :]
    return array[tuple(min(i, size - 1) for i, size in zip(own, array.shape, strict=True))]


def _stated(quantity: Quantity, value: Any) -> str:
    if quantity.kind == "choice":
        return f"{quantity.name} = {value}"
    return f"{quantity.name} = {number_text(value / quantity.scale, quantity.unit, 12)}"


class _UnitHint:
    """Suggests the unit in which a bare number that is out of range would fit."""

    def __init__(self, program: Program, broken: Constraint, given: Mapping[str, Any]) -> None:
        name = broken.name
        self.rules = [c.holds for c in program.constraints if parameters(c.holds) == (name,)]
        self.spec = program.quantities.get(name)
        self.sources = parameters(program.derived[name]) if name in program.derived else (name,)
        """The inputs themselves. A value derived from others in its own unit scales with them."""
        self.typed = []
        if broken.holds in self.rules and all(
            given.get(each) is not None
            and not _has_unit(given[each])
            and program.quantities[each].unit == program.quantities[name].unit
            for each in self.sources
        ):
            self.typed = [as_cells(given[each]) for each in self.sources]

    def __call__(self, si: float, position: tuple[int, ...]) -> str:
        if not self.typed or self.spec is None or self.spec.kind != "number":
            return ""
        if any(t.ndim <= len(position) and _has_unit(_at(t, position)) for t in self.typed):
            return ""
        typed, scale = float(si / self.spec.scale), self.spec.scale
        fits = [
            unit
            for unit, value in units.likely_units(typed, self.spec.unit)
            if all(holds(value * scale) for holds in self.rules)
        ]
        if self.sources == (self.spec.name,):
            meant = " or ".join(f"'{number_text(typed, unit, 12)}'" for unit in fits)
        else:
            meant = f"{_listed(self.sources)} in {' or '.join(map(repr, fits))}"
        return f" Did you mean {meant}? Then give the unit too." if fits else ""


def _listed(names: tuple[str, ...]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _has_unit(typed: Any) -> bool:
    if isinstance(typed, str):
        return not typed.strip()[-1:].isdigit() or any(map(str.isalpha, typed.replace("e", "")))
    return hasattr(type(typed), "units")
