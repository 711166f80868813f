"""Lay a clean table out at random, in the ways that people do, without changing what it shows.

The sizes of the units are written here, so that the test does not ask the reader for them.
"""

import csv
import io
from dataclasses import dataclass, field
from typing import NamedTuple

from runtime import books
from runtime.books import Formula, Sheet, Styled

FOOT, INCH, POUND, POUND_FORCE = 0.3048, 0.0254, 0.45359237, 4.4482216152605
LENGTHS = {"m": 1, "mm": 1e-3, "cm": 1e-2, "ft": FOOT, "in": INCH, "feet": FOOT, "MM": 1e-3}
MASSES = {"kg": 1, "lb": POUND, "lbs": POUND, "KG": 1, "g": 1e-3}
MODULI = {"Pa": 1, "GPa": 1e9, "N/mm2": 1e6, "ksi": 1e3 * POUND_FORCE / INCH**2, "MPA": 1e6}
INERTIAS = {"m^4": 1, "cm4": 1e-8, "in.^4": INCH**4, "10^6 mm4": 1e-6, "mm⁴": 1e-12}
LINE_LOADS = {"N/m": 1, "kN/m": 1e3, "PLF": POUND_FORCE / FOOT, "k/ft": 1e3 * POUND_FORCE / FOOT}


class Input(NamedTuple):
    symbol: str
    name: str
    """As a person might call it, which is seldom the spec's description."""
    values: tuple
    """In the first of `units`."""
    units: dict | None = None


class Group(NamedTuple):
    name: str
    inputs: tuple[Input, ...]


PANES = (
    Group(
        "Size",
        (
            Input("a", "Long side", (1.5, 1.5, 2.1, 1.8), LENGTHS),
            Input("b", "Short side", (1.2, 1.2, 1.2, 0.9), LENGTHS),
        ),
    ),
    Group(
        "Glass",
        (
            Input("g", "Treatment", ("AN", "AN", "FT", "HS")),
            Input("t", "Thickness", (6, 6, 10, 8), {"mm": 1}),
        ),
    ),
    Group("Threat", (Input("w", "Charge weight", (42, 42, 42, 100), MASSES),)),
    Group("Equivalence", (Input("TNT", "Factor", (1, 1.2, 1.2, 1.2)),)),
    Group(
        "Stand-off",
        (
            Input("SD_x", "Along x", (30, 45, 45, 25), LENGTHS),
            Input("SD_y", "Along y", (12, 12, 0, 5), LENGTHS),
            Input("SD_z", "Along z", (3, 3, 3, 0), LENGTHS),
        ),
    ),
    Group("Risk", (Input("P_btol", "Tolerable", (0.008, 0.008, 0.008, 0.001)),)),
)
BEAMS = (
    Group("Geometry", (Input("L", "Length", (4, 4, 6.5, 3), LENGTHS),)),
    Group("Material", (Input("E", "Modulus", (2.1e11, 2.1e11, 2.1e11, 7e10), MODULI),)),
    Group("Section", (Input("I", "Inertia", (8.356e-5, 2e-4, 2e-4, 2e-4), INERTIAS),)),
    Group(
        "Restraint",
        (Input("supports", "Ends", ("fixed-free", "fixed-free", "fixed-fixed", "fixed-fixed")),),
    ),
    Group("Loading", (Input("a_0", "Uniform load", (1e4, 1e4, 2.5e3, 2.5e3), LINE_LOADS),)),
)
MARKS = ("W1", "W2", "W3", "W4")

IN_A_HEADING = ("{} ({})", "{} [{}]", "{}, {}", "{} in {}", "{}\n({})")
FORMATS = (
    '0.00" {}"',
    'General" {}"',
    '0.0" {}"_)',
    '#,##0.0" {}";[Red]-#,##0.0" {}"',
    '[Blue]0.00E+00" {}"',
    '# ?/?" {}"',
    '"min. "0" {}"',
    '_(* #,##0.00" {}"_)',
    "0.0 [${}]",
)
PLACES = ("symbol", "names", "group", "row", "column", "cell", "format", "scaled format")
SELDOM_READABLE = ("title", "footnote", "label", "comment", "far column")
"""Places that a person would notice. The reader may refuse them, but must not overlook them."""


@dataclass
class Column:
    """A column of the sheet: its cell in each row of headings, and its cell for each case."""

    cells: list
    symbol: str = ""
    name: str = ""
    unit: str = ""
    group: str = ""


@dataclass
class Layout:
    random: object
    is_workbook: bool
    columns: list = field(default_factory=list)
    far_columns: list = field(default_factory=list)
    remarks: dict = field(default_factory=dict)
    """By one of the `SELDOM_READABLE` places, its text."""
    commented: dict = field(default_factory=dict)
    """By a symbol, the comment on its heading."""

    def add_group(self, group):
        """Add a group's columns, which share their unit and the place where it is stated."""
        random = self.random
        sizes = group.inputs[-1].units
        unit, place = "", ""
        if sizes and random.random() < 0.85:
            unit = random.choice(list(sizes))
            place = random.choice(PLACES if self.is_workbook else PLACES[:-2])
            if random.random() < 0.04:
                place = random.choice(SELDOM_READABLE)
        if place == "comment" and not self.is_workbook:
            place = "title"
        if unit.startswith("10^") and place not in ("symbol", "names", "group", "row"):
            place = "row"

        label = self._with_unit(group.name, unit) if place == "group" else group.name
        for spec in group.inputs:
            if spec.units and unit:
                numbers = [float(f"{value / sizes[unit]:.15g}") for value in spec.values]
                self._add_measured(spec, numbers, unit, place, label)
            else:
                self.columns.append(Column(list(spec.values), spec.symbol, spec.name, "", label))
        if place in ("title", "footnote", "label"):
            self.remarks[place] = f"{self.remarks.get(place, 'Note:')} {group.name} in {unit}."
        if place == "far column":
            self.far_columns.append(Column([unit] * len(MARKS), "Unit"))

    def _add_measured(self, spec, numbers, unit, place, label):
        column = Column(numbers, spec.symbol, spec.name, "", label)
        self.columns.append(column)
        if place == "symbol":
            column.symbol = self._with_unit(spec.symbol, unit)
        elif place == "names":
            column.name = self._with_unit(spec.name, unit)
        elif place == "row":
            column.unit = self.random.choice(("{}", "({})", "[{}]")).format(unit)
        elif place == "cell":
            column.cells = [f"{number:.15g} {unit}" for number in numbers]
        elif place == "format":
            code = self.random.choice(FORMATS).replace("{}", unit)
            column.cells = [Styled(number, code) for number in numbers]
        elif place == "scaled format":
            column.cells = [Styled(number * 1000, f'#,##0.0," {unit}"') for number in numbers]
        elif place == "column":
            heading = self.random.choice((f"{spec.symbol} unit", f"Unit of {spec.symbol}", "Unit"))
            self.columns.append(Column([unit] * len(MARKS), heading, "", "", label))
        elif place == "comment":
            self.commented[spec.symbol] = f"measured in {unit}"

    def _with_unit(self, label, unit):
        return self.random.choice(IN_A_HEADING).format(label, unit)


class Page:
    """The rows and merges of a sheet, as they are built from the top."""

    def __init__(self, layout):
        self.layout = layout
        self.random = layout.random
        self.columns = layout.columns
        self.rows = []
        self.merges = []
        self.comments = {}

    def add_across(self, text):
        if self.random.random() < 0.5:
            self.merges.append((len(self.rows), 0, len(self.rows), len(self.columns) - 1))
        self.rows.append([text])

    def add_headings(self, kinds):
        for kind in kinds:
            texts = [getattr(column, kind) for column in self.columns]
            if kind == "symbol":
                for position, text in enumerate(texts):
                    if text in self.layout.commented:
                        self.comments[len(self.rows), position] = self.layout.commented[text]
            is_merged = kind == "group" or (kind == "unit" and self.random.random() < 0.4)
            self.rows.append(self._merged_across(texts) if is_merged else texts)

    def _merged_across(self, texts):
        row = list(texts)
        for first, last in _runs(texts):
            self.merges.append((len(self.rows), first, len(self.rows), last))
            row[first + 1 : last + 1] = [""] * (last - first)
        return row

    def add_cases(self, start, stop):
        top = len(self.rows)
        self.rows += [
            [column.cells[case] for column in self.columns] for case in range(start, stop)
        ]
        for position, column in enumerate(self.columns):
            if not self.layout.is_workbook or self.random.random() < 0.6:
                continue
            for first, last in _runs(column.cells[start:stop]):
                self.merges.append((top + first, position, top + last, position))
                for row in self.rows[top + first + 1 : top + last + 1]:
                    row[position] = ""


def _runs(cells):
    """Yield the first and last index of each run of equal cells that are not empty."""
    first = 0
    for index in range(1, len(cells) + 1):
        if index == len(cells) or cells[index] != cells[first]:
            if index - first > 1 and cells[first] != "":
                yield first, index - 1
            first = index


def restyled(random, groups, kind):
    """Return the bytes of a file of this kind, `csv` or one of `books.KINDS`."""
    layout = Layout(random, is_workbook=kind != "csv")
    for group in random.sample(groups, len(groups)):
        layout.add_group(group)
    if kind == "xls":  # for which no comment can be written
        layout.remarks["footnote"] = " ".join(
            [layout.remarks.get("footnote", ""), *layout.commented.values()]
        )
    layout.columns.insert(0, Column(list(MARKS), "Mark", "Item"))
    if random.random() < 0.3:
        layout.columns.append(Column(["as drawn", "", "in stock", ""], "Remarks"))
    layout.columns += layout.far_columns
    if layout.is_workbook and random.random() < 0.3:
        _make_a_formula(random, layout.columns)

    page = _page(random, layout)
    if kind == "csv":
        return _delimited(random, page.rows)
    hidden_rows = random.sample(range(len(page.rows)), random.choice((0, 0, 1)))
    hidden_columns = random.sample(range(len(layout.columns)), random.choice((0, 0, 1)))
    return books.book(
        kind, Sheet(page.rows, page.merges, hidden_rows, hidden_columns, page.comments)
    )


def _make_a_formula(random, columns):
    """Turn one plain number into a formula, which seldom has no result."""
    column = random.choice(columns)
    case = random.randrange(len(MARKS))
    number = column.cells[case]
    if isinstance(number, int | float):
        column.cells[case] = Formula(f"={number!r}*1", number if random.random() < 0.8 else None)


def _page(random, layout):
    page = Page(layout)
    kinds = ["symbol"]
    if any(column.unit for column in layout.columns):
        kinds.append("unit")
    for kind in ("name", "group"):
        has_units = any(set("([,") & set(getattr(column, kind)) for column in layout.columns)
        has_units |= any(" in " in getattr(column, kind) for column in layout.columns)
        if has_units or random.random() < 0.3:
            kinds.append(kind)
    random.shuffle(kinds)

    for title in (random.choice(("", "Schedule 2, block B")), layout.remarks.get("title")):
        if title:
            page.add_across(title)
            page.rows += [[]] * random.choice((0, 1))
    page.add_headings(kinds)
    label = layout.remarks.get("label", random.choice(("", "", "Ground floor")))
    if label:
        page.add_across(label)
    page.add_cases(0, 2)
    between = random.choice(("", "", "label", "gap", "headings"))
    if between == "label":
        page.add_across("1st floor")
    elif between == "gap":
        page.rows.append([])
    elif between == "headings":
        page.add_headings(kinds)
    page.add_cases(2, len(MARKS))
    for footer in (random.choice(("", "Total")), layout.remarks.get("footnote")):
        if footer:
            page.add_across(footer)
    return page


def _delimited(random, rows):
    """Return the rows as a spreadsheet exports them: a merged text stays in its first cell."""
    text = io.StringIO()
    width = max(map(len, rows))
    writer = csv.writer(text, delimiter=random.choice(",,\t|"))
    writer.writerows([*row, *[""] * (width - len(row))] for row in rows)
    return text.getvalue().encode()
