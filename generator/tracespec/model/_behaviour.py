"""Declarations of what the program shows, and of what `verify` holds it to."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, Unpack

import sympy

from ..findings import Mistake
from ._items import (
    Constant,
    Findable,
    Input,
    Item,
    Note,
    Panel,
    Property,
    ReferenceCase,
    Variable,
    Verdict,
)
from ._nodes import Option
from ._register import Links, Register, condition, expression, here, text

Function = TypeVar("Function", bound=Callable[..., Any])


class Behaviour(Register):
    def report(self, *, known: Sequence[Any] = (), outputs: Sequence[Any]) -> None:
        """Choose what a result shows. Without this: all data definitions and instance models."""
        self._spec.reported = tuple(map(self._variable, known)), tuple(map(self._variable, outputs))

    def verdict(
        self,
        criterion: Any,
        *,
        words: Sequence[str] = ("safe", "unsafe", "undetermined"),
        message: str,
        otherwise: str,
        **links: Unpack[Links],
    ) -> Item:
        """Judge each case. The `words` are for shown to hold, shown to fail, and neither."""
        if len(set(words)) != 3:
            raise Mistake("words= lists three different words.")
        fields = {
            "criterion": condition(criterion),
            "words": tuple(text(word, "A word") for word in words),
            "messages": (text(message, "message"), text(otherwise, "otherwise")),
        }
        return self._add(Verdict, "verdict", "verdict", links, name="verdict", **fields)

    def note(self, label: str, when: Any, sentence: str, **links: Unpack[Links]) -> Item:
        """Add a sentence to the results in which `when` holds. `{symbol}` in it shows a value."""
        return self._add(Note, "Note", label, links, note=sentence, when=condition(when))

    def plot(self, y: Any, x: Any, *, peak: Sequence[Any] = (), downward: bool = False) -> None:
        """Add a panel to the plot. `peak` is the position and the value of a point to label."""
        labelled = tuple(map(self._variable, peak))
        self._spec.panels.append(Panel(self._variable(x), self._variable(y), labelled, downward))
        self._spec.places[self._spec.panels[-1]] = here()

    def findable(self, symbol: Any, *, low: Any = 0, high: Any = 0, step: float = 0) -> None:
        """Let users ask for the least option, or multiple of `step`, that passes the verdict."""
        variable = self._input(symbol)
        low, high = (self._in_unit_of(variable, each) for each in (low, high))
        if variable.kind != "choice" and not (low < high and step > 0):
            raise Mistake(f"To find {variable}, give low=, high= and step=, in its unit.")
        self._spec.findable.append(Findable(variable, low, high, step))
        self._spec.places[self._spec.findable[-1]] = here()

    def ordered(self, greater: Any, lesser: Any) -> None:
        """Say that two inputs differ only in which is greater, so that samples may swap them."""
        self._spec.ordered.append((self._input(greater), self._input(lesser)))

    def legacy_format(self, *inputs: Any) -> None:
        """Read text files that have these inputs, one to a line, between `#` comments."""
        self._spec.legacy_fields = tuple(map(self._input, inputs))

    def ensures(
        self,
        label: str,
        holds: Any,
        *,
        unless: Any = None,
        change: Mapping[Any, Any] | None = None,
        vary: Mapping[Any, tuple[float, float]] | None = None,
        tolerance: float = 1e-9,
        examples: int | None = None,
        **links: Unpack[Links],
    ) -> Item:
        """State a property of every correct solution, for `verify` to test.

        With `change`, which maps inputs to new values, it relates a case to a second one, whose
        values are `after(...)`. `vary` gives ranges to further symbols.
        """
        changed = {self._input(symbol): value for symbol, value in (change or {}).items()}
        return self._add(
            Property,
            "PR",
            label,
            links,
            condition=condition(holds),
            unless=None if unless is None else condition(unless),
            change={variable: _new_value(variable, value) for variable, value in changed.items()},
            vary={self._variable(symbol): ends for symbol, ends in (vary or {}).items()},
            tolerance=tolerance,
            examples=examples,
        )

    def tests(
        self,
        label: str,
        *,
        covers: Sequence[Any],
        tolerance: float = 1e-9,
        examples: int | None = None,
        **links: Unpack[Links],
    ) -> Callable[[Function], Function]:
        """Decorate a function that asserts a property. Its docstring is the property's prose.

        It may take `solve`, `case` (valid inputs), `draw` (hypothesis's) and `tolerance`.
        """
        fields = {"tolerance": tolerance, "examples": examples}
        item = self._add(
            Property, "PR", label, links, covers=self._items(covers, "covers"), **fields
        )

        def enter(function: Function) -> Function:
            item.test, item.note = function, item.note or text(function.__doc__ or "", "")
            return function

        return enter

    def cases(self, function: Function) -> Function:
        """Decorate `function(draw)`, which makes valid inputs where the constraints cannot."""
        self._spec.sampler = function
        return function

    def reference_case(
        self,
        label: str,
        inputs: Mapping[str, Any],
        expect: Mapping[str, Any],
        *,
        tolerance: float,
        **links: Unpack[Links],
    ) -> Item:
        """A case with a known answer, in the SRS's units, to a relative `tolerance`."""
        if not expect:
            raise Mistake("A reference case expects at least one value.")
        for name, value in (*inputs.items(), *expect.items()):
            if isinstance(value, sympy.Basic):
                raise Mistake(f"Give {name} as a plain number, in the unit of the SRS.")
        fields = {
            "inputs": {str(key): value for key, value in inputs.items()},
            "expected": {str(key): value for key, value in expect.items()},
        }
        return self._add(ReferenceCase, "RC", label, links, tolerance=tolerance, **fields)

    def _in_unit_of(self, variable: Variable, given: Any) -> Any:
        """A plain number, or the value of a constant that has the variable's unit."""
        if isinstance(given, int | float):
            return given
        constant = self._variable(given)
        if not isinstance(constant.item, Constant) or constant.unit != variable.unit:
            raise Mistake(f"{constant} is not a number, or a constant in the unit of {variable}.")
        return constant.item.value

    def _input(self, symbol: Any) -> Variable:
        variable = self._variable(symbol)
        if variable.item.kind != "input":
            raise Mistake(f"{variable} is not an input.")
        return variable


def _new_value(variable: Variable, value: Any) -> Any:
    if isinstance(variable.item, Input) and variable.kind == "choice":
        if value not in variable.item.options:
            raise Mistake(f"{value!r} is not an option of {variable}.")
        return Option(value)
    return expression(value)
