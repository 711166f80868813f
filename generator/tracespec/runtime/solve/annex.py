"""The file `data/steps.json` of a generated package: its equations, ready for reports and plots.

The runtime has no sympy, so the generator sets each equation in MathML beforehand. The classes
here define the file's format, and `Annex` is the whole file. Released packages must stay
readable, so a key is never removed or given a new meaning, and a new key is `NotRequired`.
"""

import json
from functools import cache
from pathlib import Path
from typing import Literal, NotRequired, TypeAlias, TypedDict

from ..errors import InputError
from ..numerics.temperature import TemperatureKind
from ..schema import Program

FORMAT = 1
"""The number of the format. A new key keeps the number; every earlier format stays readable."""


Arithmetic: TypeAlias = "int | str | list[Arithmetic]"
"""An equation's right side, for `show/calculator.py` to work.

An `int` is the number of a slot, and a `str` is a number, such as `0.3` or `1/3`. A list is the
name of one of the calculator's `OPERATIONS` and then its arguments, or one of these:

    ["unit", its size in SI]     ["decider", name]      ["cases", value, condition, value, ...]
    ["word", the word]           ["has_value", name]
"""


class QuantityEntry(TypedDict):
    """A quantity that the package's `Program` may not list. The keys are fields of `Quantity`."""

    name: str
    description: str
    unit: str
    scale: float
    """One `unit` in coherent SI."""
    us_unit: NotRequired[str]
    display_unit: NotRequired[str]
    offset: NotRequired[float]
    temperature: NotRequired[TemperatureKind]


class ConstantEntry(QuantityEntry):
    """A constant of the model."""

    fixed: float
    """Its value, in `unit`."""


class IndexEntry(TypedDict):
    """The index over which a quantity has its values. If it has two, this is the last."""

    name: str
    first: int
    """The value of the index at the quantity's first element."""
    outer: str
    """The name of the other index, or "" if there is only one."""


class SlotEntry(TypedDict):
    """Which number goes in one slot of an equation. It has at most one of the next three keys."""

    name: str
    """The quantity that has the number, or the equation's `index`."""
    at: NotRequired[int]
    """The place of an element in the quantity's array. The last is -1."""
    shift: NotRequired[int]
    """The element's offset from the equation's `index`: -1 for `x[i - 1]`."""
    times: NotRequired[list[str]]
    """Other arrays. The number is the sum of the products of their elements and the quantity's."""
    levels_in: NotRequired[str]
    """The unit in which to show a level of temperature, if that may not be its own."""
    places: NotRequired[list[tuple[str, int]]]
    """In a part, the element's place on each axis: the name of an index, and what to add to its
    value. With no name, the number is the place itself, and the last is -1."""
    derivative: NotRequired[int]
    """In a part, the slot is a whole function of position: its derivative of this order."""


class FormulaEntry(TypedDict):
    """A formula that a report evaluates by itself. The keys are those of `EquationEntry`."""

    slots: list[SlotEntry]
    arithmetic: NotRequired[Arithmetic]
    numbers: NotRequired[str]
    in_radians: NotRequired[list[QuantityEntry]]


PartKind: TypeAlias = Literal[
    "sum", "min", "max", "integral", "at", "peak", "peak_position", "greatest", "least"
]


class PartEntry(TypedDict):
    """A sum or an extreme over an index, or what is read off a function of position."""

    kind: PartKind
    math: str
    """The whole part, in symbols."""
    quantity: QuantityEntry
    """Its unit, and the name by which a slot takes its value."""
    bound: str
    """The name of the index or the coordinate that runs."""
    symbol: str
    """The same as MathML."""
    body: FormulaEntry
    """The term or the function. A term that is a function of position has no `arithmetic`."""
    places: list[FormulaEntry]
    """The first and the last value of `bound`, or the point of `at`."""
    side: NotRequired[Literal["left", "right"]]
    heading: NotRequired[str]
    """For a sum that is not over a list of records, what heads the column of its terms."""


class InPartsEntry(TypedDict):
    """An equation's keys of the same names, where each of its parts has a slot."""

    parts: list[PartEntry]
    numbers: str
    slots: list[SlotEntry]
    arithmetic: NotRequired[Arithmetic]


class EquationEntry(TypedDict):
    """One equation of a step. `left`, `math`, `numbers` and `range` are HTML with MathML."""

    left: NotRequired[str]
    """The left side, if the equation defines the first quantity that its step gives."""
    math: str
    """The right side if there is a `left`, and otherwise the whole equation."""
    numbers: NotRequired[str]
    """`math` again, with `<slot n="0"/>` where the number of `slots[0]` goes, and so on."""
    slots: NotRequired[list[SlotEntry]]
    index: NotRequired[str]
    """The name of its index, if the equation can be worked for one value of that index."""
    range: NotRequired[str]
    """The values of the indices, and the option, for which it holds."""
    case: NotRequired[list[str | float]]
    """The name of a choice and one of its options, if it holds for that option alone."""
    symbols: NotRequired[list[str]]
    """The names of the symbols in `math`, which `descriptions` of the annex explains."""
    deciders: NotRequired[list[str]]
    """The choices and truth values that it tests, and the values that it asks `has_value` of."""
    arithmetic: NotRequired[Arithmetic]
    """If a calculator is enough to work `numbers`."""
    in_radians: NotRequired[list[QuantityEntry]]
    """The quantities whose degrees or turns it must show as radians, each in the unit to use."""
    levels_in: NotRequired[str]
    """The unit for all its levels of temperature, if it cannot be worked with each in its own."""
    is_metric: NotRequired[bool]
    """Whether it has a number of its own in a metric unit, as an empirical formula may."""
    in_parts: NotRequired[InPartsEntry]
    """What to show in place of `numbers`, if the case has an exact value for each part."""


class ValueEntry(TypedDict):
    """A value that the program does not keep, so that a report must compute it."""

    quantity: QuantityEntry
    equation: EquationEntry
    """It always has `in_parts`."""
    value: FormulaEntry
    """What gives the value, once the parts have theirs."""


class ConstantsEntry(TypedDict):
    """How one set of boundary conditions fixes the constants of integration."""

    case: NotRequired[list[str | float]]
    readings: list[ValueEntry]
    """What the conditions need, such as the particular solution's value at an end."""
    conditions: list[EquationEntry]
    """Each in terms of the constants. Its `left` is the condition as it was stated."""
    constants: list[ValueEntry]
    """By rising power of position."""


class ClosedFormEntry(TypedDict):
    """The solution of an exact boundary value problem."""

    general: str
    """The unknown as the particular solution plus a polynomial, in MathML."""
    particular: QuantityEntry
    symbol: str
    """That of the particular solution, in MathML."""
    options: list[ConstantsEntry]


class ChartReadingEntry(TypedDict):
    """A question that a step puts to a chart of curves y(x; p)."""

    chart: str
    gives: Literal["y", "p"]
    arguments: list[FormulaEntry]
    """x, and then whichever of y and p it does not give."""


class PropertyEntry(TypedDict):
    """A comparison that every correct solution meets, to be worked for the case."""

    sides: list[ValueEntry]
    signs: list[int]
    """Those that the left side less the right may have."""
    tolerance: float


class RowEntry(TypedDict):
    """Where a step that reads a catalogue finds its values."""

    file: str
    key: str
    """The name of the choice that picks the row."""


class RootPartEntry(TypedDict):
    """An end of a root's bracket or a side of its equation, as a quantity with a definition."""

    quantity: QuantityEntry
    equation: EquationEntry
    """Its `left` is the part's title."""
    has_symbols: bool
    """False if it is only a number."""


class MarkEntry(TypedDict):
    """The standing of a rule that does not rest on a primary source."""

    standing: str
    """Such as `Second-hand`."""
    text: str
    """What that means, and for what a step only uses, which rule it is. As HTML."""


class StepEntry(TypedDict):
    """One step of the calculation, which is one item of the SRS."""

    label: str
    kind: str
    """The kind of the item, such as `verdict`."""
    title: str
    gives: list[str]
    """The names of the quantities that it computes."""
    note: str
    """As HTML."""
    assumes: list[str]
    """The labels of the assumptions that it rests on."""
    sources: list[str]
    equations: list[EquationEntry]
    condition: NotRequired[str]
    """Sentences on the cases to which it applies, as HTML."""
    start: NotRequired[int]
    """For a recurrence that may be absent, the place of the element that it starts from."""
    row: NotRequired[RowEntry]
    unknowns: NotRequired[list[str]]
    """For an iteration that may leave them absent, the names of its unknowns."""
    root: NotRequired[list[RootPartEntry]]
    """For a root, its two ends and then its two sides."""
    run: NotRequired[list[str]]
    """For an initial value problem, the names of the events that may end its run, if any."""
    remark: NotRequired[str]
    """What to say under its result, in place of why a word is the one that it is."""
    marks: NotRequired[list[MarkEntry]]
    closed_form: NotRequired[ClosedFormEntry]
    chart_readings: NotRequired[list[ChartReadingEntry]]
    property: NotRequired[PropertyEntry]


class ProseEntry(TypedDict):
    """An assumption, a limit or a reference."""

    label: str
    key: NotRequired[str]
    """Its label in the spec, if `label` is a reference's number."""
    text: str
    """As HTML."""


class ChartEntry(TypedDict):
    """The title of a chart of curves y(x; p), and its three quantities."""

    title: str
    x: QuantityEntry
    y: QuantityEntry
    p: QuantityEntry


class ProductEntry(TypedDict):
    """One side of a comparison: a factor times powers of quantities, all in SI."""

    text: str
    """The side as plain text."""
    factor: float
    powers: dict[str, float]
    """The exponent of each quantity, by name."""


class DesignCheckEntry(TypedDict):
    """The names of the two sides of a design check."""

    demand: str
    capacity: str
    ratio: NotRequired[str]
    """The name of the one over the other. If it is here, so is `title`."""
    title: NotRequired[str]


class ConditionEntry(TypedDict, total=False):
    """A condition on flags and choices. It has `all`, `any`, `has_value` or `name`."""

    all: list["ConditionEntry"]
    any: list["ConditionEntry"]
    has_value: str
    name: str
    """A flag or a choice, which is to be `equals`."""
    equals: bool | str | float
    is_negated: bool
    """With `has_value` or `name`."""


class CheckedLimitEntry(TypedDict):
    """One software rule of a constraint."""

    label: str
    subject: str
    alternatives: list[EquationEntry]
    """It is kept if any of these holds."""
    unless: NotRequired[ConditionEntry]
    """Where it does not apply."""
    bound: NotRequired[EquationEntry]
    """Its right side, if that is a formula in the unit of `subject`."""


class VariantEntry(TypedDict):
    """How the report differs for the cases in which `when` holds. The texts may be empty."""

    when: ConditionEntry
    sentence: str
    purpose: str
    without: list[str]
    """The labels of the assumptions, limits and steps that do not apply."""
    unneeded: list[str]
    """Those of the steps that are left out whole. The others keep their equations."""


class Annex(TypedDict):
    """The whole of `data/steps.json`."""

    format: int
    symbols: dict[str, str]
    """The MathML of each quantity's symbol, by name."""
    constants: list[ConstantEntry]
    indices: dict[str, IndexEntry]
    """By the name of each quantity that has an index."""
    steps: list[StepEntry]
    """In the order in which a report shows them."""
    assumptions: list[ProseEntry]
    references: list[ProseEntry]
    charts: dict[str, ChartEntry]
    checks: list[list[ProductEntry]]
    """The lesser and the greater side of each comparison in the verdict, if both are products.
    If the design checks give `utilisation`, its comparison with 1 comes first."""
    least: list[str]
    """The names of the quantities that a search minimises."""
    limits: NotRequired[list[ProseEntry]]
    """The limits of the model, in words."""
    design_checks: NotRequired[list[DesignCheckEntry]]
    latex: NotRequired[dict[str, str]]
    """The LaTeX of each quantity's symbol, by name, for plots."""
    descriptions: NotRequired[dict[str, str]]
    """What each symbol means, by name."""
    anchors: NotRequired[dict[str, str]]
    """By the name of each symbol, the `id` of its entry in `srs.html`."""
    checked_limits: NotRequired[list[CheckedLimitEntry]]
    variants: NotRequired[list[VariantEntry]]
    foundations: NotRequired[dict[str, list[str]]]
    """By the label of a step, an input, a limit or an assumption, those of the assumptions,
    references and constants that it rests on, other than through another step."""
    scope: NotRequired[list[str]]
    """The labels of the assumptions that hold whatever rests on them."""
    events: NotRequired[dict[str, str]]
    """By the name of each event, that of its coordinate."""


def exists(program: Program) -> bool:
    """Return whether the package has the file. One made without its documents does not."""
    return _path(program).is_file()


@cache
def load(program: Program) -> Annex:
    """Read the package's `data/steps.json`. If it has none, return an annex with no entries."""
    if not exists(program):
        return _empty()
    path = _path(program)
    try:
        annex: Annex = json.loads(path.read_text(encoding="utf-8"))
        is_from_later_release = annex["format"] > FORMAT
    except (json.JSONDecodeError, UnicodeError, KeyError, TypeError):
        raise InputError(f"{path} is damaged. Install or generate {program.name} again.") from None
    if is_from_later_release:
        raise InputError(
            f"{path} was made by a later tracespec. "
            f"Run {program.name} with that one, or install or generate it again."
        )
    return annex


def _path(program: Program) -> Path:
    return program.folder / "data" / "steps.json"


def _empty() -> Annex:
    return Annex(
        format=FORMAT,
        symbols={},
        constants=[],
        indices={},
        steps=[],
        assumptions=[],
        references=[],
        charts={},
        checks=[],
        least=[],
    )
