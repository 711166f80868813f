"""The steps of one case: each equation, the same with its numbers, and what it gives.

The equations come from the package's annex. `working.html.j2` lays the steps out.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ...numerics.bounds import Bounded, ends, known
from ...numerics.values import Choice, Real, Undetermined, call
from ...schema import Quantity
from ...solve import annex
from ...solve.absence import absent_names, is_absent
from ...solve.annex import EquationEntry, SlotEntry, StepEntry
from ...solve.result import Result, single_case
from ...solve.value_display import INPUT_DIGITS, unit_of
from ...support.formatting import DIGITS, NOT_APPLICABLE
from .amounts import Amount, digits_to_tell_apart, fill_slots, in_matching_us_units
from .listings import Listings
from .piecewise import Piecewise, piecewise
from .wording import UNDECIDED, as_used

_DIGITS_OF_NEIGHBOURS = 7
"""For an equation with neighbouring elements, as in `x[i] - x[i - 1]`, which nearly cancel."""


class IndexValue(NamedTuple):
    """An index with one of its values, as in `i = 15`."""

    name: str
    value: int


@dataclass(frozen=True)
class Line:
    """One equation of a step."""

    left: Markup
    """The symbol that it defines. If this is empty, `math` is the whole equation."""
    math: Markup
    range: Markup
    """The values of the indices, and the option, for which it holds."""
    numbers: Markup
    """`math` with the case's numbers in place of its symbols, or empty."""
    results: Sequence[str] = ()
    """The value that it gives, in the unit of `numbers` and then, if that differs, in its own."""
    is_condition: bool = False
    """Whether it gives true or false."""
    worked_at: IndexValue | None = None
    """For an indexed equation, the one value of the index that `numbers` and `results` are for."""


@dataclass
class Step:
    """One step of the calculation."""

    entry: StepEntry
    lines: list[Line] = field(default_factory=list)
    results: dict[str, str] = field(default_factory=dict)
    """The value of each quantity that it gives, if no line or table shows that, by name."""
    table_numbers: dict[str, int] = field(default_factory=dict)
    """The number of the table that lists each quantity with many values, by name."""
    functions: list[Piecewise] = field(default_factory=list)
    """The functions of position that it gives, written out."""
    deciders: dict[str, str] = field(default_factory=dict)
    """By name, what each value is that decides between its branches, and has no number shown."""
    remark: str = ""
    """Why it gives the word that it does, or that it failed."""
    has_failed: bool = False
    """Whether it is an iteration that failed, in a case that does not need it."""

    @property
    def names_by_table(self) -> dict[int, list[str]]:
        """The names of the quantities that each table lists, in the order of the tables."""
        names: dict[int, list[str]] = {number: [] for number in sorted(self.table_numbers.values())}
        for name, number in self.table_numbers.items():
            names[number].append(name)
        return names


class Working:
    """The calculation of one case.

    Attributes:
        constants: Each constant of the model, and its value as text.
        steps: The steps, in order, without those that do not apply to the case.
        listings: The tables that the steps refer to.
    """

    def __init__(self, result: Result, units: str) -> None:
        program = result._program
        package_annex = annex.load(program)
        self._units = units
        self._indices = package_annex["indices"]
        self._middle_of_index: dict[str, int] = {}

        constants = {entry["name"]: Quantity(**entry) for entry in package_annex["constants"]}
        constant_values = {
            entry["name"]: entry["fixed"] * entry["scale"] for entry in package_annex["constants"]
        }
        self._quantities = constants | program.quantities
        self._si_values = {**constant_values, **single_case(result).computed}
        self._absent = absent_names(program, self._si_values)
        self._tried = program.tried

        # In the SRS's units a constant keeps its digits, like an input. Converted, it is rounded.
        digits = INPUT_DIGITS if units == "si" else DIGITS
        self.constants = [
            (constant, self._amount(name).text(digits)) for name, constant in constants.items()
        ]
        self.listings = Listings(self._indices, units)
        with np.errstate(all="ignore"):
            self.steps = [
                self._step(entry) for entry in package_annex["steps"] if self._is_shown(entry)
            ]

    def _is_shown(self, entry: StepEntry) -> bool:
        """Return False for an iteration that was not tried, and a step whose values are absent."""
        if entry["label"] in self._tried:
            _, possibly = ends(call(self._tried[entry["label"]], self._si_values))
            return bool(np.any(possibly))
        if "start" in entry:  # a recurrence keeps its start, though every other element is absent
            low, _ = ends(self._si_values[entry["gives"][0]])
            if np.all(is_absent(np.delete(np.asarray(low), entry["start"], axis=0))):
                return False
        return not entry["gives"] or not self._absent.issuperset(entry["gives"])

    def _step(self, entry: StepEntry) -> Step:
        step = Step(entry)
        if self._absent.intersection(entry.get("unknowns", ())):
            step.has_failed = True
            return step
        for name in entry["gives"]:
            self._add_quantity(step, self._quantities[name])
        equations = [equation for equation in entry["equations"] if self._applies(equation)]
        for equation in equations:
            if self._is_in_doubt(equation):
                step.lines.append(self._possible_line(equation))
            else:
                self._add_equation(step, equation)
            for name in equation.get("deciders", ()):
                step.deciders[name] = self._value_text(name)
        return step

    def _add_quantity(self, step: Step, quantity: Quantity) -> None:
        """Put a quantity that the step gives among its results, or in a table."""
        name = quantity.name
        value = self._si_values[name]
        if quantity.words:
            step.remark = _why(value)
        elif quantity.kind not in ("number", "count", "flag"):
            return
        if not quantity.along:
            step.results[name] = self._value_text(name)
        elif np.size(known(value)) == 0:
            return
        elif not quantity.samples and _is_uniform(value):
            step.results[name] = f"{self._value_text(name)} throughout"
        else:
            step.table_numbers[name] = self.listings.add(quantity, value)
            if quantity.samples and name != quantity.along:  # but not the position itself
                self._add_function(step, quantity)

    def _add_function(self, step: Step, quantity: Quantity) -> None:
        """Write out a function of position, if that can be done."""
        x = self._quantities[quantity.along]
        curve = self._si_values[quantity.name]
        function = piecewise(quantity, curve, x, self._si_values[x.name], self._units)
        if function is not None:
            step.functions.append(function)

    def _applies(self, equation: EquationEntry) -> bool:
        """Return False for an equation that is for another option than the one chosen."""
        if "case" not in equation:
            return True
        choice, option = equation["case"]
        _, possibly = ends(self._si_values[str(choice)] == option)
        return bool(np.all(possibly))

    def _is_in_doubt(self, equation: EquationEntry) -> bool:
        """Return whether an equation is for one of the options that an open word may be."""
        if "case" not in equation:
            return False
        choice, option = equation["case"]
        return isinstance(self._si_values[str(choice)] == option, Bounded)

    def _possible_line(self, equation: EquationEntry) -> Line:
        """Return an equation that may apply. It has no result: the step's covers all such lines."""
        if "index" in equation:
            return _line(equation, numbers=Markup())
        return self._line_with_numbers(equation)

    def _add_equation(self, step: Step, equation: EquationEntry) -> None:
        """Add an equation's line to the step, with as much of it worked as can be."""
        if "left" not in equation:
            step.lines.append(self._line_with_numbers(equation))
            return
        name = step.entry["gives"][0]
        # `_add_quantity` has put a quantity with many values in a table or, if they are all the
        # same, among the results.
        is_in_table = name in step.table_numbers
        is_uniform = name in step.results
        if not self._quantities[name].along:
            line = self._worked_line(equation, name)
            del step.results[name]  # the line shows it
        elif "index" in equation and is_in_table and self._has_inner_element(name):
            line = self._worked_line(equation, name, self._middle_index(name))
        elif "index" in equation or is_uniform:
            line = _line(equation, numbers=Markup())
        else:
            line = self._line_with_numbers(equation)
        step.lines.append(line)

    def _has_inner_element(self, name: str) -> bool:
        """Return whether an indexed quantity has an element with a neighbour on both sides."""
        return len(self._si_values[name]) > 2

    def _middle_index(self, name: str) -> IndexValue:
        """Return the value of its index for which to work a quantity's equation.

        It is the same in every step where it can be, so that a reader can follow one element
        through. It is never at an end, so that the element has a neighbour on both sides.
        """
        index = self._indices[name]
        count = len(self._si_values[name])
        first = index["first"]
        last = first + count - 1
        middle = self._middle_of_index.setdefault(index["name"], first + count // 2)
        return IndexValue(index["name"], int(np.clip(middle, first + 1, last - 1)))

    def _line_with_numbers(self, equation: EquationEntry) -> Line:
        """Return an equation with its numbers put in, but with no result."""
        amounts = [self._slot_amount(slot, None) for slot in equation.get("slots", [])]
        numbers = fill_slots(equation.get("numbers", ""), self._matched(amounts), DIGITS)
        return _line(equation, numbers)

    def _worked_line(
        self, equation: EquationEntry, name: str, index: IndexValue | None = None
    ) -> Line:
        """Return the equation of `name` with its numbers and its result, at one index if given."""
        slots = equation.get("slots", [])
        amounts = [self._slot_amount(slot, index) for slot in slots]
        has_neighbours = any(slot.get("shift", 0) != 0 for slot in slots)
        digits = _DIGITS_OF_NEIGHBOURS if has_neighbours else DIGITS
        position = self._position(name, index)
        is_condition = self._quantities[name].kind == "flag"

        if is_condition or self._quantities[name].words:
            amounts = self._matched(amounts)
            digits = digits_to_tell_apart(amounts, digits)
            results = [self._value_text(name, position)]
        else:
            answer = self._amount(name, position)
            *amounts, matched_answer = self._matched([*amounts, answer])
            results = [matched_answer.text()]
            if answer.text() not in results:
                results.append(answer.text())
        numbers = fill_slots(equation.get("numbers", ""), amounts, digits)
        return replace(
            _line(equation, numbers), results=results, is_condition=is_condition, worked_at=index
        )

    def _matched(self, amounts: list[Amount]) -> list[Amount]:
        """Return the amounts of one equation, in units that go together."""
        if self._units == "us":
            return in_matching_us_units(amounts)
        return amounts

    def _position(self, name: str, index: IndexValue | None) -> int:
        """Return the place in a quantity's array of its element at that value of its index."""
        if index is None:
            return 0
        return index.value - self._indices[name]["first"]

    def _slot_amount(self, slot: SlotEntry, index: IndexValue | None) -> Amount:
        """Return the number for one slot of an equation. `SlotEntry` explains the keys."""
        name = slot["name"]
        if "times" in slot:
            return self._sum_of_products([name, *slot["times"]])
        if "shift" in slot:
            return self._amount(name, self._position(name, index) + slot["shift"])
        return self._amount(name, slot.get("at", 0))

    def _amount(self, name: str, position: int = 0) -> Amount:
        """Return a quantity's value or, if it has many, its element at that position."""
        quantity = self._quantities[name]
        return _as_amount(quantity, self._si_values[name], position, self._units)

    def _sum_of_products(self, names: Sequence[str]) -> Amount:
        """Return the sum, over their index, of the product of these quantities."""
        factors = [self._quantities[name] for name in names]
        products = math.prod(self._si_values[factor.name] / factor.scale for factor in factors)
        unit = "*".join(factor.unit for factor in factors if factor.unit)
        total = Quantity(name=names[0], description="", unit=unit)  # its scale is 1
        return _as_amount(total, np.sum(products), 0, self._units)

    def _value_text(self, name: str, position: int = 0) -> str:
        """Return a number, a truth value or an option as text."""
        if name in self._absent:
            return NOT_APPLICABLE
        if isinstance(self._si_values[name], Choice):
            option = np.asarray(self._si_values[name].chosen).item()
            return as_used(self._quantities[name], option, self._units)
        if self._quantities[name].kind != "flag":
            return self._amount(name, position).text()
        certainly, possibly = ends(self._si_values[name])
        if np.ravel(certainly)[position]:
            return "true"
        if np.ravel(possibly)[position]:
            return UNDECIDED
        return "false"


def _line(equation: EquationEntry, numbers: Markup) -> Line:
    """Return a line that has no result."""
    return Line(
        left=Markup(equation.get("left", "")),
        math=Markup(equation["math"]),
        range=Markup(equation.get("range", "")),
        numbers=numbers,
    )


def _why(word: Choice) -> str:
    """Return a sentence on why a single case has its word."""
    code = np.asarray(word.codes).item()
    option = word.options[code]
    if isinstance(option, Undetermined):
        return f"The bounds leave the word open: it may be {option.alternatives}."
    *_, otherwise = (own for own in word.options if not isinstance(own, Undetermined))
    if option == otherwise:
        return "None of the conditions holds."
    return f"The condition for “{option}” is the first that holds."


def _as_amount(quantity: Quantity, si_value: Real | Bounded, position: int, units: str) -> Amount:
    """Return one element of a value, with the unit in which to show it."""
    bounds = np.array([np.ravel(end) for end in ends(si_value)], dtype=float) / quantity.scale
    # A US unit is chosen by size. An indexed quantity always passes a size of 0, here and in
    # `listings.py`, so that it has the same unit in the equations as in its table.
    size = 0 if quantity.along else bounds
    low, high = bounds[:, position].tolist()
    return Amount(low, high, quantity.unit, unit_of(quantity, size, units))


def _is_uniform(value: Real | Bounded) -> bool:
    """Return whether all elements are the same, or have the same bounds."""
    return all(len(np.unique(end)) == 1 for end in ends(value))
