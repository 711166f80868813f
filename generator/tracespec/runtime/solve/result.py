"""What `solve` returns. Each generated package subclasses it to declare its attributes."""

from __future__ import annotations

import copy
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypedDict

import numpy as np

from ..errors import ValidityError
from ..numerics.arrays import FloatArray
from ..numerics.bounds import known
from ..schema import Program, Quantity, Verdict
from .gathering import ABSENT_KEY, OUTCOME_KEY
from .outcome import Outcome, Outcomes
from .run import Run, SingleCase
from .saved import NAMES_KEY, RunSettings, SavedRun, defaults_of_new_inputs

if TYPE_CHECKING:
    import pandas


class _State(TypedDict):
    """What a pickle of a result holds. Released pickles have these keys, so they never change."""

    _shape: tuple[int, ...]
    _values: dict[str, Any]
    _run: RunSettings


class Result:
    """The inputs, known values and outputs of one case or an array of them, in the SRS's units."""

    # Each of these has one type for a case and another for an array. A union of the two would
    # make a type checker refuse every user's code, so they are `Any`.
    notes: Any
    """What to know about the answer: a tuple of sentences, or an array of such tuples."""
    bounds: dict[str, tuple[Any, Any]]
    """The lowest and highest value of each quantity that is unknown but bounded."""
    error: Any
    """For arrays, why each case has no answer; empty where it has one."""

    _program: ClassVar[Program]
    _shape: tuple[int, ...]
    """That of the array of cases. Empty for a single case."""
    _values: dict[str, Any]
    """The attributes so far, by name. Lists and sentences are added when they are first read."""
    _run: Run | SavedRun
    """The `Run` that made this result or, after unpickling, what stands for it."""

    def __init_subclass__(cls) -> None:
        if "to_frame" in cls.__annotations__:  # the spec's own symbol, which a method would hide
            cls.to_frame = property(lambda self: self._get("to_frame"))  # type: ignore[assignment]

    def __init__(self) -> None:
        raise TypeError("A result is made by solve.")

    @classmethod
    def _from(cls, shape: tuple[int, ...], values: dict[str, Any], run: Run | SavedRun) -> Self:
        result = object.__new__(cls)
        vars(result).update(_shape=shape, _values=values, _run=run)
        return result

    def _with_values(self, values: dict[str, Any]) -> Self:
        """A result of the same call that holds other values."""
        return self._from(self._shape, values, self._run)

    def _declared_names(self) -> list[str]:
        """The names of the attributes that today's program gives a result."""
        program = self._program
        quantities = (*program.inputs, *program.known, *program.outputs)
        names = list(dict.fromkeys(quantity.name for quantity in quantities))
        if program.verdict:
            names += ["verdict", "message"]
        return [*names, "notes", "bounds", "error"]

    def _names(self) -> list[str]:
        """The names of this result's attributes, in the order in which `to_dict` gives them."""
        declared = self._declared_names()
        if isinstance(self._run, Run):
            return declared
        stored = [name for name in self._values if not name.startswith("_")]
        return [name for name in dict.fromkeys(declared + stored) if self._has(name)]

    def _has(self, name: str) -> bool:
        """Whether it has an attribute that is declared. One from an earlier release may not."""
        return name in self._values or isinstance(self._run, Run) or self._run.can_compute(name)

    def _get(self, name: str) -> object:
        """An attribute, which is computed if this is the first time that it is read."""
        if name not in self._values:
            self._values[name] = self._compute(name)
        return _protected(self._values[name])

    def _plain(self, name: str) -> Any:
        """An attribute for a table or a file, with None in each case that lacks a flag or a choice.

        A number has NaN there already.
        """
        value = self._get(name)
        is_absent = self._values.get(ABSENT_KEY, {}).get(name)
        if is_absent is None or not self._shape or self._program.quantities[name].kind == "number":
            return value
        return np.where(is_absent, np.array(None), np.asarray(value).astype(object))

    def _compute(self, name: str) -> object:
        verdict = self._program.verdict
        if verdict and name == "verdict":
            return _text_of_each(self._values[OUTCOME_KEY], _verdict_words(verdict), str)
        if verdict and name == "message":
            # As objects, the cases share each long message, and do not hold a copy.
            return _text_of_each(self._values[OUTCOME_KEY], _verdict_messages(verdict), object)
        if name == "notes":
            return self._live_run().notes()
        if name == "error":
            return self._live_run().errors()
        return self._live_run().listed(self._program.quantities[name])

    def _extremes(self, function: Quantity) -> FloatArray:
        """The least and the greatest value of a function in a single case, those that are known."""
        if not isinstance(self._run, Run) and self._run.repeated is None:
            return np.empty(0)
        curve = single_case(self).restated[function.name]
        with np.errstate(all="ignore"):
            extremes = np.ravel([known(curve.least()), known(curve.greatest())])
        return function.from_si(extremes[~np.isnan(extremes)])

    def _live_run(self) -> Run:
        """The run that made this result. After unpickling, it is made again."""
        if isinstance(self._run, Run):
            return self._run
        if self._run.repeated is None:
            raise ValidityError(
                f"Today's {self._program.name} does not give this saved result. Call solve again."
            )
        return self._run.repeated

    if not TYPE_CHECKING:  # a type checker should know only the declared attributes

        def __getattr__(self, name: str) -> Any:
            is_private = name.startswith("_")
            if is_private or (name not in self._values and name not in self._declared_names()):
                raise AttributeError(f"A result of {self._program.name} has no {name!r}.")
            if not self._has(name):
                raise AttributeError(
                    f"This result was saved without {name!r}, and {self._program.name} or its "
                    "charts have changed since. Call solve again with its inputs to get it."
                )
            return self._get(name)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A result cannot be changed. Call solve again with the new {name}.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A result cannot be changed.")

    def __dir__(self) -> list[str]:
        return list({*self._names(), "to_dict", "to_frame"})

    def to_dict(self) -> dict[str, Any]:
        """Every value by name, in Python's own types, with `notes`, `bounds` and `units`."""
        names = self._names()
        if not self._shape:
            names.remove("error")  # a single case with no answer has no result
        units = {}
        for name in names:
            quantity = self._program.quantities.get(name)
            if quantity and quantity.unit:
                units[name] = quantity.unit
        return {name: _in_python_types(self._plain(name)) for name in names} | {"units": units}

    def to_frame(self) -> pandas.DataFrame:
        """A pandas table with a row for each case. The columns' units are in `attrs["units"]`."""
        from .frame import as_frame

        values = {name: self._plain(name) for name in self._names() if name != "bounds"}
        indexes = self._run.pandas_indexes if isinstance(self._run, Run) else []
        return as_frame(self._program, self._shape, values, indexes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return repr(self.to_dict()) == repr(other.to_dict())  # so that NaN equals NaN

    def __getstate__(self) -> _State:
        """Plain data alone, so that a later release can read it. One case is stored in full."""
        if not self._shape:
            for name in self._names():
                self._get(name)
        if isinstance(self._run, SavedRun):
            return _State(_shape=self._shape, _values=self._values, _run=self._run.settings)
        if self._run.cases.notes:  # the inputs are stored as numbers, which would not give these
            self._get("notes")
        values = self._values
        if self._shape:
            values = values | {NAMES_KEY: self._names()}
        settings = RunSettings(charts=self._run.charts.folder, notes=self._run.first_notes)
        return _State(_shape=self._shape, _values=values, _run=settings)

    def __setstate__(self, state: _State) -> None:
        shape, stored = state["_shape"], state["_values"]
        values = stored | defaults_of_new_inputs(self._program, shape, stored)
        run = SavedRun(self._program, shape, values, state["_run"])
        vars(self).update(_shape=shape, _values=values, _run=run)

    @classmethod
    def _blank_uncertainty(cls) -> object:
        """What the pickle of an `Uncertainty` calls, so that it names the model and no runtime.

        Released pickles have this name, so it never changes.
        """
        # By name, because that module is built on this one.
        return object.__new__(import_module(".design.spread", __package__).Uncertainty)

    def __repr__(self) -> str:
        from . import display

        return display.text(self)

    def _repr_html_(self) -> str:
        from . import display

        return display.html(self)


def single_case(result: Result) -> SingleCase:
    """The SI values behind the result of one case, as computed and as restated."""
    return result._live_run().single_case()


def _verdict_words(verdict: Verdict) -> dict[Outcome, str]:
    return {
        Outcome.NO_ANSWER: "",
        Outcome.FAILS: verdict.fails,
        Outcome.UNKNOWN: verdict.unknown,
        Outcome.HOLDS: verdict.holds,
    }


def _verdict_messages(verdict: Verdict) -> dict[Outcome, str]:
    if_unknown = verdict.message_if_unknown
    return {
        Outcome.NO_ANSWER: "",
        Outcome.FAILS: verdict.message_otherwise,
        Outcome.UNKNOWN: verdict.message_otherwise if if_unknown is None else if_unknown,
        Outcome.HOLDS: verdict.message_if_shown,
    }


def _text_of_each(
    outcomes: int | Outcomes, texts: dict[Outcome, str], dtype: type
) -> str | np.ndarray:
    """The text for the outcome of one case, or an array of `dtype` with that of each case."""
    if not isinstance(outcomes, np.ndarray):
        return texts[Outcome(outcomes)]
    by_number = [texts[Outcome(number)] for number in range(len(texts))]
    return np.array(by_number, dtype=dtype)[outcomes]


def _protected(value: object) -> object:
    """A value through which the caller cannot change the result."""
    if type(value) is float:  # by far the most common
        return value
    if isinstance(value, np.ndarray):
        view = value.view()
        view.flags.writeable = False
        return view
    if isinstance(value, dict):
        return {key: _protected(entry) for key, entry in value.items()}
    if isinstance(value, tuple):
        return tuple(map(_protected, value))
    if isinstance(value, list):
        return copy.deepcopy(value)
    return value


def _in_python_types(value: object) -> object:
    """A value with a list in place of each array and tuple."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        return _in_python_types(value.tolist())
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, dict):
        return {key: _in_python_types(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_in_python_types(entry) for entry in value]
    return value
