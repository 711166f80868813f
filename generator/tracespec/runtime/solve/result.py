"""What `solve` returns. Each generated package subclasses it to declare its attributes."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from ..schema import Program
from .gathering import OUTCOME_KEY
from .outcome import Outcome
from .run import Run, SingleCase


class Result:
    """The inputs, known values and outputs of one case or an array of them, in the SRS's units."""

    notes: Any
    """What to know about the answer: a tuple of sentences, or an array of such tuples."""
    bounds: dict[str, tuple[Any, Any]]
    """The lowest and highest value of each quantity that is unknown but bounded."""
    error: Any
    """For arrays, why each case has no answer; empty where it has one."""

    _program: ClassVar[Program]
    _shape: tuple[int, ...]
    _values: dict[str, Any]
    _run: Any
    """The `Run` that made this result or, after unpickling, the settings to make it again."""

    def __init__(self) -> None:
        raise TypeError("A result is made by solve.")

    @classmethod
    def _from(cls, shape: tuple[int, ...], values: dict[str, Any], run: Any) -> Self:
        result = object.__new__(cls)
        vars(result).update(_shape=shape, _values=values, _run=run)
        return result

    def _names(self) -> list[str]:
        program = self._program
        names = [q.name for q in (*program.inputs, *program.known, *program.outputs)]
        verdict = ["verdict", "message"] if program.verdict else []
        return [*dict.fromkeys(names), *verdict, "notes", "bounds", "error"]

    def _get(self, name: str) -> Any:
        if name not in self._values:
            self._values[name] = self._compute(name)
        return _protected(self._values[name])

    def _compute(self, name: str) -> Any:
        if name in ("verdict", "message") and (v := self._program.verdict):
            words = [""] * (max(Outcome) + 1)
            if name == "verdict":
                words[Outcome.FAILS], words[Outcome.UNKNOWN] = v.fails, v.unknown
                words[Outcome.HOLDS] = v.holds
            else:
                words[Outcome.FAILS] = words[Outcome.UNKNOWN] = v.message_otherwise
                words[Outcome.HOLDS] = v.message_if_shown
            kind = object if name == "message" else str
            outcomes = self._values[OUTCOME_KEY]
            return np.array(words, dtype=kind)[outcomes] if self._shape else words[outcomes]
        if name == "notes":
            return self._live_run().notes()
        if name == "error":
            return self._live_run().errors()
        return self._live_run().listed(self._program.quantities[name])

    def _live_run(self) -> Run:
        """The run that made this result. After unpickling, it is made again."""
        if not isinstance(self._run, Run):
            given = {spec.name: self._input(spec.name) for spec in self._program.inputs}
            vars(self)["_run"] = Run(self._program, given, **self._run)
        return self._run

    def _input(self, name: str) -> Any:
        """An input as `solve` takes it. One that was left out is stored as None in every case."""
        value = self._values.get(name)
        if isinstance(value, np.ndarray) and value.dtype == object:
            return None if all(entry is None for entry in value.flat) else value
        return value

    if not TYPE_CHECKING:  # a type checker should know only the declared attributes

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or (name not in self._values and name not in self._names()):
                raise AttributeError(f"A result of {self._program.name} has no {name!r}.")
            return self._get(name)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A result cannot be changed. Call solve again with the new {name}.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A result cannot be changed.")

    def __dir__(self) -> list[str]:
        return [*self._names(), "to_dict"]

    def to_dict(self) -> dict[str, Any]:
        """Every value by name, in Python's own types, with `notes`, `bounds` and `units`."""
        names = [name for name in self._names() if name != "error" or self._shape]
        quantities = self._program.quantities
        units = {n: quantities[n].unit for n in names if n in quantities and quantities[n].unit}
        return {name: _plain(self._get(name)) for name in names} | {"units": units}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return repr(self.to_dict()) == repr(other.to_dict())  # so that NaN equals NaN

    def __getstate__(self) -> dict[str, Any]:
        """Plain data alone, so that a later release can read it. One case is stored in full."""
        for name in () if self._shape else self._names():
            self._get(name)
        run = self._run
        settings = run
        if isinstance(run, Run):
            settings = {"charts": run.charts.folder, "notes": run.first_notes}
        return {"_shape": self._shape, "_values": self._values, "_run": settings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)

    def __repr__(self) -> str:
        from . import display

        return display.text(self)

    def _repr_html_(self) -> str:
        from . import display

        return display.html(self)


def single_case(result: Result) -> SingleCase:
    """The SI values behind the result of one case, as computed and as restated."""
    return result._live_run().single_case()


def _protected(value: Any) -> Any:
    """A value through which the caller cannot change the result."""
    if isinstance(value, np.ndarray):
        view = value.view()
        view.flags.writeable = False
        return view
    if isinstance(value, dict):
        return {key: _protected(each) for key, each in value.items()}
    if isinstance(value, tuple):
        return tuple(map(_protected, value))
    return copy.deepcopy(value) if isinstance(value, list) else value


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return _plain(value.tolist()) if value.dtype == object else value.tolist()
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value
