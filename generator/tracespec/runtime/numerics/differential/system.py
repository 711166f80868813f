"""A first-order system of differential equations, as generated code states it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from ..arrays import BoolArray, FloatArray, IndexArray, Real, with_shape
from ..bounds import Bounded, InexactError, MaybeBounded, is_inexact, known
from ..curve.numerical import AnyCurve, NumericalCurve, numerical
from ..selection import axis_of_cases, select_cases
from ..values import SiValues, any_in_case, parameters

StateFunction: TypeAlias = Callable[..., Sequence[Any]]
"""`function(t, state, ...)`. Its further parameters name given values and drivers."""


class System:
    """`state' = rates(t, state, ...)`, from 0 to `length`, for one case or a block of them.

    Args:
        rates: Gives the derivative of each state.
        given: Every value that the problem takes, by name.
        length: How far it is solved.
        stops: The places at which a rate jumps, has a kink or has an impulse. Each may be a list.
        jumps: Gives the rise of each state at a stop that has an impulse.
        forcing: Parts of the rates that vary with `t` alone. Their landmarks are stops too.
        drivers: Functions that were solved earlier. The rates get their values at `t`.
    """

    def __init__(
        self,
        rates: StateFunction,
        *,
        given: SiValues,
        length: MaybeBounded,
        stops: Sequence[MaybeBounded] = (),
        jumps: StateFunction | None = None,
        forcing: Sequence[AnyCurve] = (),
        drivers: Mapping[str, AnyCurve] | None = None,
    ) -> None:
        self.rates = rates
        self.jumps = jumps
        self.drivers = {name: numerical(curve) for name, curve in (drivers or {}).items()}
        self._curves = [*map(numerical, forcing), *self.drivers.values()]
        self._stops = stops
        self.given = {name: known(value) for name, value in given.items()}

        values = [length, *given.values(), *(curve.at(0.0) for curve in self.drivers.values())]
        self.shape = np.broadcast_shapes(*map(axis_of_cases, values))
        """Empty for a single case."""
        self.count = self.shape[0] if self.shape else 1
        self.length: FloatArray = np.zeros(self.count) + known(length)
        self.unknown: BoolArray = np.zeros(self.count, bool)
        """The cases that take a value which is only bounded. Nothing is known of those."""
        for value in values:
            if isinstance(value, Bounded):
                self.unknown |= any_in_case(is_inexact(value))

    @cached_property
    def lacks_value(self) -> BoolArray:
        """The cases that were given a NaN."""
        lacks = np.isnan(self.length)
        for value in self.given.values():
            if isinstance(value, float | np.ndarray):
                lacks |= any_in_case(np.isnan(value))
        return lacks

    @cached_property
    def stops(self) -> FloatArray:
        """A column for each case, in rising order. One that is outside the span is at its end."""
        places = [*map(known, self._stops), *(curve.landmarks() for curve in self._curves)]
        rows = np.concatenate([self.length[np.newaxis], *(as_rows(p, self.count) for p in places)])
        is_inside = (rows >= 0) & (rows < self.length)
        return np.sort(np.where(is_inside, rows, self.length), axis=0)

    def of_cases(self, cases: IndexArray | int) -> Equations:
        return Equations(self, np.atleast_1d(cases))

    def on_curves(
        self, function: StateFunction, t: NumericalCurve, states: Sequence[NumericalCurve]
    ) -> list[NumericalCurve]:
        """What a function gives along the whole of a solution."""
        values = {**self.given, **self.drivers}
        results = function(t, states, *(values[name] for name in parameters(function)[2:]))
        return [result + 0 * t for result in results]  # a rate may be a plain number


class Equations:
    """The system of some cases. With several, `t` and each state have a value for each case.

    With one case, they are numbers, or arrays with a value for each of any number of points.
    """

    def __init__(self, system: System, cases: IndexArray) -> None:
        self.system = system
        self.cases = cases
        self.count = len(cases)
        self.length = system.length[cases]
        self.stops = system.stops[:, cases]
        self.given = {name: self.of_own_cases(value) for name, value in system.given.items()}
        self._rates = self.bound(system.rates)

    def repeated(self, times: int) -> Equations:
        """The equations of these cases, and then of the same again, so many times in all."""
        return self if times == 1 else Equations(self.system, np.tile(self.cases, times))

    def of_own_cases(self, value: Any) -> Any:
        """One of the model's values, for these cases alone."""
        own = select_cases(value, self.cases, self.system.count)
        if isinstance(own, np.ndarray) and own.shape == (1,):
            return own[0]  # arithmetic on a scalar is ten times faster
        return np.float64(own) if type(own) is float else own

    def bound(self, function: StateFunction) -> Callable[[Real, FloatArray], Sequence[Any]]:
        """A function of `t` and the states alone."""
        function, arguments = self.with_arguments(function)
        return lambda t, states: function(t, states, *arguments)

    def with_arguments(self, function: StateFunction) -> tuple[StateFunction, list[Any]]:
        """The function or a stand-in for it, and what to pass it after `t` and the states."""
        names = parameters(function)[2:]
        drivers = self.system.drivers
        if drivers.keys().isdisjoint(names):
            return function, [self.given[name] for name in names]

        def with_drivers(t: Real, states: FloatArray) -> Sequence[Any]:
            driven = {name: self._value_at(drivers[name], t) for name in names if name in drivers}
            values = self.given | driven
            return function(t, states, *(values[name] for name in names))

        return with_drivers, []

    def rates(self, t: Real, states: FloatArray) -> FloatArray:
        """The derivative of each state, in the shape of the states."""
        return shaped_like(states, self._rates(t, states))

    def jumps(self, t: Real, states: FloatArray) -> FloatArray:
        """The rise of each state at a stop, from the states just before it."""
        if self.system.jumps is None:
            return np.zeros_like(states)
        return shaped_like(states, self.bound(self.system.jumps)(t, states))

    def _value_at(self, driver: NumericalCurve, t: Real) -> Real:
        cases = self.cases[: len(np.unique(self.cases))]  # which may be repeated
        points = np.zeros((np.size(t) // len(cases), self.system.count))
        points[:, cases] = np.reshape(t, (-1, len(cases)))
        values = np.broadcast_to(known(driver.at(points)), points.shape)
        return values[:, cases].reshape(np.shape(t))[()]


def shaped_like(states: FloatArray, rows: Sequence[MaybeBounded]) -> FloatArray:
    """An array with one row for each state. A row that is only bounded is NaN."""
    array = np.empty(states.shape)
    for place, row in enumerate(rows):
        # A slice takes a number, and also a sum over a list, which has an axis for the cases.
        try:
            array[place : place + 1] = row
        except InexactError:
            array[place : place + 1] = known(row)
    return array


def as_rows(value: Real, count: int) -> FloatArray:
    """A value with any indices as a table, with a column for each of `count` cases."""
    array = np.atleast_1d(np.asarray(value, dtype=float))
    return with_shape(array, (*array.shape[:-1], count)).reshape(-1, count)
