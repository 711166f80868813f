"""Catalogues: a data file with a row for each option of a choice, and a symbol for each column."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake, SpecError
from ...runtime.inputs.nearest import nearest_options
from ...runtime.inputs.wording import suggestion
from ...runtime.support.formatting import listed_options
from ...unit_spelling import respelt, temperature_kind
from ...units import PURE, Dimension
from ..arguments import as_text
from ..catalogue_file import holds_words, key_column, read_keys, read_words
from ..core import Declarations, Item, Name, Variable
from ..data_file import DataFile
from ..items import Input
from ..kinds import OptionValue
from ..nodes import Argument, Node, TextPrinter, UnitChecker
from ..register import Links
from .definition import Definition, DefinitionDeclarations

BY_ROW = {"by_row": True}
"""The metadata of a field that `diff` compares a row at a time."""

_COLUMN_KEYS = ("unit", "name", "heading", "words")
_PASSED_ON_KEYS = ("label", "latex", "function", "us_unit", "display_unit", *Links.__annotations__)


class CatalogueCell(Node):
    """`(symbol, key)`: the cell in the column that defines `symbol`, and in the row of `key`."""

    symbol = Argument[Name](0)
    key = Argument[Expr](1)

    @property
    def column(self) -> CatalogueColumn:
        column = self.symbol.variable.item
        assert isinstance(column, CatalogueColumn)
        return column

    @property
    def free_symbols(self) -> set[Basic]:
        """`symbol` only says which column is read, and the cell does not depend on it."""
        return self.key.free_symbols

    def operands(self) -> Iterable[Basic]:
        return (self.key,)

    def dimension(self, units: UnitChecker) -> Dimension | None:
        is_word = self.symbol.variable.kind == "choice"
        return PURE if is_word else units.dimension(self.symbol)

    def as_text(self, printer: TextPrinter) -> str:
        return f"{self.column.catalogue.file.name}[{printer.doprint(self.key)}]"


@dataclass(kw_only=True, eq=False, repr=False)
class Catalogue(Item):
    """The rows of a file that one choice picks from. Each column that is read is an item too."""

    choice: Variable
    file: Path
    key_heading: str
    rows: Mapping[OptionValue, str] = field(metadata=BY_ROW)
    """Each option of the choice, in the order of the file, with its key as the file has it."""

    supplies_values: ClassVar[bool] = True

    def files(self) -> tuple[Path, ...]:
        return (self.file,)

    def columns(self, spec: Declarations) -> list[CatalogueColumn]:
        return [column for column in spec.of(CatalogueColumn) if column.catalogue is self]


@dataclass(kw_only=True, eq=False, repr=False)
class CatalogueColumn(Definition):
    """A symbol that has the number or the word in the chosen row of a catalogue."""

    catalogue: Catalogue
    heading: str
    cells: Mapping[OptionValue, OptionValue] = field(metadata=BY_ROW)
    """For each option, a word, or a number in the symbol's unit."""

    def equations(self) -> tuple[Boolean, ...]:
        return ()

    def uses(self, spec: Declarations) -> Iterator[Item]:
        yield from super().uses(spec)
        yield self.catalogue
        yield from self.catalogue.assumes

    def faults(self, spec: Declarations) -> Iterator[str]:
        variable = self.variable
        if variable.options and variable.spans:
            yield (
                f"{self} is a word for each record, but a case has one word. Put the number that "
                "the word stands for in a column of the catalogue."
            )


def ordering_column(variable: Variable, choice: Variable) -> Variable:
    """The variable, if it is a column by which the options of the choice can be put in order."""
    column = variable.item
    if not isinstance(column, CatalogueColumn) or column.catalogue.choice is not choice:
        raise Mistake(f"by= takes columns of a catalogue for {choice}, and {variable} is not one.")
    if variable.options:
        raise Mistake(f"by= takes columns of numbers, and {variable} has words.")
    return variable


def ordering_cells(columns: Sequence[Variable], option: OptionValue) -> list[OptionValue]:
    """What an option has in the columns by which it is put in order."""
    items = [variable.item for variable in columns]
    return [item.cells[option] for item in items if isinstance(item, CatalogueColumn)]


class _Request(NamedTuple):
    """A column as the author asks for it."""

    symbol: str
    heading: str
    unit: str
    description: str
    words: bool | None
    """Whether it holds words. `None` leaves that to its cells."""
    details: dict[str, Any]
    """What else a data definition may state."""


class CatalogueDeclarations(DefinitionDeclarations):
    """Catalogues."""

    def catalogue(
        self,
        choice: Expr,
        file: str,
        /,
        *,
        key: str = "",
        name: str = "",
        label: str = "",
        **columns: Any,
    ) -> Expr | tuple[Expr, ...]:
        """Read columns of a CSV in the row that a choice names, and return a symbol for each.

        An input that has no `options=` takes them from the column `key`: by default the one that
        is named as the input, or else the first. Each further keyword is a symbol, with its unit,
        or `(unit, description)`, or a dict that may also give its `heading`. Links such as
        `source=` are the catalogue's.
        """
        links = {link: columns.pop(link) for link in Links.__annotations__ if link in columns}
        variable = self._variable(choice)
        _check_choice(variable)
        requests = [self._request(symbol, value, variable) for symbol, value in columns.items()]
        if not requests:
            raise Mistake('A catalogue needs a column to read, with its unit, as in h="mm".')

        data = DataFile(self._data_file(file))
        keys = key_column(data, variable, key)
        options = read_keys(data, keys, variable) if keys else []
        if variable.options and not data.findings:
            options = _keep_rows_of_options(data, options, variable)
        cells = [_read_cells(data, request) for request in requests]
        if data.findings:  # later lines may ask for its options or its words, so none can be run
            raise SpecError([*self._spec.findings, *data.findings])
        assert keys is not None

        if not variable.options:
            self._give_options(variable, options)
        earlier = [other for other in self._spec.of(Catalogue) if other.choice is variable]
        catalogue = self._add(
            Catalogue,
            "Table",
            label or (f"{variable}-{len(earlier) + 1}" if earlier else variable.name),
            links,
            name=name or f"catalogue for the {variable.description}",
            choice=variable,
            file=data.path,
            key_heading=keys.name,
            rows={
                option: row.cells[keys.position]
                for option, row in zip(options, data.rows, strict=True)
            },
        )
        symbols = tuple(
            self._define_column(catalogue, request, dict(zip(options, column, strict=True)))
            for request, column in zip(requests, cells, strict=True)
        )
        return symbols if len(symbols) > 1 else symbols[0]

    def _request(self, symbol: str, value: object, choice: Variable) -> _Request:
        if isinstance(value, str):
            details: dict[str, Any] = {"unit": value}
        elif isinstance(value, tuple) and len(value) == 2:
            details = {"unit": value[0], "name": value[1]}
        elif isinstance(value, Mapping):
            details = dict(value)
        else:
            raise Mistake(
                f"The column {symbol}= takes a unit, (unit, description), or a dict such as "
                f'{{"unit": "mm", "heading": "Depth"}}, and not {value!r}.'
            )
        allowed = (*_COLUMN_KEYS, *_PASSED_ON_KEYS)
        for keyword in details:
            if keyword not in allowed:
                hint = suggestion(str(keyword), allowed)
                raise Mistake(f"The column {symbol} takes no {keyword!r}.{hint}")

        earlier = self._undefined(symbol)
        heading = as_text(details.pop("heading", symbol), "A heading")
        unit = as_text(details.pop("unit", earlier.unit if earlier else ""), "A unit")
        by_default = earlier.description if earlier else f"{heading} of the {choice.description}"
        description = as_text(details.pop("name", by_default), "A description")
        words = details.pop("words", True if earlier and earlier.options else None)
        if words and unit:
            raise Mistake(f"The column {symbol} holds words, so it has no unit.")
        return _Request(symbol, heading, unit, description, words, details)

    def _undefined(self, symbol: str) -> Variable | None:
        """The variable of this name, if `symbol(...)` declared it and nothing defines it yet."""
        variable = self._spec.variables.get(symbol)
        return variable if variable is not None and variable.is_undefined else None

    def _give_options(self, variable: Variable, options: Sequence[OptionValue]) -> None:
        """Make an input a choice among the keys."""
        item = variable.item
        assert isinstance(item, Input)
        for keyword, value in (("typical", item.typical), ("default", item.default)):
            if value is not None and value not in options:
                nearest = nearest_options(value, options)
                hint = f" Did you mean {' or '.join(map(repr, nearest))}?" if nearest else ""
                raise Mistake(f"{variable} has {keyword}={value!r}, which no row has.{hint}")
        variable.kind = "choice"
        variable.options = item.options = tuple(options)
        if variable.us_unit == self._us_units.get(variable.unit):
            variable.us_unit = ""  # a size is a name, and is not converted
        if variable.display_unit == self._display_units.get(variable.unit):
            variable.display_unit = ""

    def _define_column(
        self, catalogue: Catalogue, request: _Request, cells: dict[OptionValue, OptionValue]
    ) -> Expr:
        choice, earlier = catalogue.choice, self._undefined(request.symbol)
        function = f"{request.symbol}_of_{choice.name.replace('.', '_')}"
        item = self._add_computed(
            CatalogueColumn,
            "DD",
            request.symbol if earlier is None else earlier.symbol,
            request.unit,
            {"name": request.description, "function": function, **request.details},
            expression=choice.expression,
            catalogue=catalogue,
            heading=request.heading,
            cells=cells,
        )
        variable = item.variable
        if variable.item is not item:  # it is defined twice, which is a finding already
            raise SpecError(self._spec.findings)
        item.expression = CatalogueCell(variable.symbol, choice.expression)
        words = tuple(dict.fromkeys(cell for cell in cells.values() if isinstance(cell, str)))
        if earlier is not None:
            _check_earlier_symbol(earlier, choice, words)
        variable.spans = choice.spans
        if words:
            variable.kind = "choice"
            variable.options = variable.options or words
        return variable.expression


def _check_choice(variable: Variable) -> None:
    can_take_options = isinstance(variable.item, Input) and variable.kind in ("number", "choice")
    if not variable.options and not can_take_options:
        raise Mistake(
            f"{variable} cannot pick a row of a catalogue. That takes a word, or an input with no "
            'kind= or with kind="choice".'
        )
    if variable.uncertainty:
        raise Mistake(f"{variable} picks a row of a catalogue, so it has no uncertainty.")


def _check_earlier_symbol(variable: Variable, choice: Variable, words: Sequence[str]) -> None:
    if variable.coordinate is not None or variable.spans not in ((), choice.spans):
        raise Mistake(f"{variable} is a column of a catalogue, so declare it without over=.")
    if variable.kind not in ("number", "choice"):
        raise Mistake(f"{variable} is a column of a catalogue, so declare it without kind=.")
    if variable.options and set(variable.options) != set(words):
        raise Mistake(
            f"The column of {variable} has {listed_options(words)}, but {variable} is declared "
            f"with the options {listed_options(variable.options)}."
        )


def _keep_rows_of_options(
    data: DataFile, keys: Sequence[OptionValue], choice: Variable
) -> list[OptionValue]:
    """Drop the rows that are no option of a choice that has some already. Returns those left."""
    options = {option: option for option in choice.options}
    in_file = set(keys)
    missing = [option for option in options if option not in in_file]
    if missing:
        text = f"There is no row for {choice} = {listed_options(missing)}. Give each option a row."
        data.report(data.headings.line, text)
    data.rows = [row for row, key in zip(data.rows, keys, strict=True) if key in options]
    return [options[key] for key in keys if key in options]


def _read_cells(data: DataFile, request: _Request) -> Sequence[OptionValue]:
    column = data.column(request.heading)
    if column is None:
        return []
    words = request.words
    if words is None:
        words = not request.unit and holds_words(data, column)
    if words:
        return read_words(data, column)
    return data.numbers(column, respelt(request.unit), temperature_kind(request.unit))
