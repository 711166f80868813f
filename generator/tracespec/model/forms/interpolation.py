"""Interpolation: a table of numbers over one key or two, read between its rows, or inversely.

A table is written inside an equation, or is an item with a name. Either way it is a `Tabulation`,
which the nodes `TableValue` and `TableKey` read. `interpolation_declarations.py` makes it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Self

import sympy
from sympy import Basic, Expr
from sympy.core.expr import AtomicExpr

from ...findings import Mistake
from ...units import Dimension, describe, dimension
from ..arguments import as_expression, one_of
from ..core import Item, Name, Variable, is_condition
from ..nodes import Argument, FormNode, Node, Option, TextPrinter, Unit, UnitChecker
from ..tabulation import TYPED_DIGITS, Column, Tabulation
from ..tabulation_settings import (
    ColumnName,
    column_name,
)

# What is read


class InlineTable(FormNode, AtomicExpr):
    """A table inside an equation. Documents tell it from its model's others by its `number`."""

    is_commutative = True
    is_number = False
    table: Tabulation
    number: int
    _content: str

    def __new__(cls, table: Tabulation, number: int) -> Self:
        inline = AtomicExpr.__new__(cls)
        inline.table, inline.number, inline._content = table, number, repr(table)
        return inline

    def _hashable_content(self) -> tuple[int, str]:
        return self.number, self._content

    def _sympystr(self, printer: TextPrinter) -> str:
        return self._content

    def as_text(self, printer: TextPrinter) -> str:
        rows = (
            ", ".join(f"{key:.{TYPED_DIGITS}g}" for key in keys) + f": {value:.{TYPED_DIGITS}g}"
            for keys, value in self.table.points.items()
        )
        return f"{{{'; '.join(rows)}}}"

    def facts(self) -> Mapping[str, str]:
        return self.table.facts()

    def title(self, reader: Item) -> str:
        """The table, as a message names it."""
        return f"table {self.number} of {reader}"


class NamedColumn(Node):
    """`(symbol, name)`: a column of values of a table that has a name."""

    symbol = Argument[Name](0)
    name = Argument[Option](1)

    @property
    def item(self) -> NamedTable:
        item = self.symbol.variable.item
        assert isinstance(item, NamedTable)
        return item

    @property
    def table(self) -> Tabulation:
        return next(table for table in self.item.tables if table.column.name == self.name.value)

    def operands(self) -> Iterable[Basic]:
        return ()

    def title(self, reader: Item) -> str:
        """The table, as a message names it."""
        return f"the table {self.symbol.variable.shown_as or self.symbol}"

    def as_text(self, printer: TextPrinter) -> str:
        return self.symbol.name if len(self.item.tables) == 1 else f"{self.symbol}[{self.name}]"


class TableReading(Node):
    """`(source, ...)`: a number that is read from a table."""

    source = Argument[InlineTable | NamedColumn](0)

    @property
    def table(self) -> Tabulation:
        return self.source.table

    @property
    def arguments(self) -> tuple[Expr, ...]:
        raise NotImplementedError

    @property
    def argument_columns(self) -> tuple[Column, ...]:
        """The column in which each argument is looked up."""
        raise NotImplementedError

    @property
    def result_column(self) -> Column:
        raise NotImplementedError

    def operands(self) -> Iterable[Basic]:
        return self.arguments

    def unit_names(self) -> tuple[str, ...]:
        return tuple(column.unit for column in self.table.columns)

    def dimension(self, units: UnitChecker) -> Dimension | None:
        for argument, column in zip(self.arguments, self.argument_columns, strict=True):
            actual = units.dimension(argument)
            if actual is not None and actual != dimension(column.unit):
                wanted = f"in {column.unit}" if column.unit else "a pure number"
                is_inline = isinstance(self.source, InlineTable)
                advice = ' Name the unit of its keys, as in key_unit="mm".' if is_inline else ""
                raise Mistake(
                    f"reads a table at {argument} ({describe(actual)}), but the table's "
                    f"{column.name} is {wanted}.{advice}"
                )
            units.alike([argument, Unit(column.unit)], "reads a table with")  # for temperatures
        return units.dimension(Unit(self.result_column.unit))


class TableValue(TableReading):
    """`(source, *keys)`: the value at these keys."""

    @property
    def arguments(self) -> tuple[Expr, ...]:
        return self.args[1:]

    @property
    def argument_columns(self) -> tuple[Column, ...]:
        return self.table.columns[:-1]

    @property
    def result_column(self) -> Column:
        return self.table.column

    def as_text(self, printer: TextPrinter) -> str:
        keys = printer.listed(self.arguments)
        if isinstance(self.source, NamedColumn):
            return f"{printer.doprint(self.source)}.read({keys})"
        if printer.for_users:
            return f"table_{self.source.number}({keys})"
        return f"interpolate({keys}, {printer.doprint(self.source)})"


class TableKey(TableReading):
    """`(source, along, flat, value, *other_key)`: the key at which the table has the value."""

    @property
    def along(self) -> int:
        """The number of the axis whose key it is."""
        return int(self.args[1])

    @property
    def flat(self) -> str:
        """Which key of a flat stretch it is: `least` or `greatest`. Empty if that is not said."""
        return self.args[2].value

    @property
    def arguments(self) -> tuple[Expr, ...]:
        return self.args[3:]

    @property
    def argument_columns(self) -> tuple[Column, ...]:
        others = (axis.column for axis in self.table.axes if axis.column != self.result_column)
        return (self.table.column, *others)

    @property
    def result_column(self) -> Column:
        return self.table.axes[self.along].column

    def faults(self) -> Iterator[str]:
        table, key = self.table, self.result_column.name
        by_sign = {sympy.sign(step.rise): step for step in reversed(list(table.steps(self.along)))}
        opening = f"reads a table inversely, but its {table.column.name}"
        if 1 in by_sign and -1 in by_sign:
            yield (
                f"{opening} rises {table.stretch(by_sign[1])} and falls "
                f"{table.stretch(by_sign[-1])}, so one value may have several {key}. Declare a "
                "table of only the rows that rise, or that fall."
            )
        elif 0 in by_sign and not self.flat:
            yield (
                f"{opening} stays the same {table.stretch(by_sign[0])}. Say which {key} that value "
                'gives, with flat="least" or flat="greatest".'
            )

    def as_text(self, printer: TextPrinter) -> str:
        value, *others = map(printer.doprint, self.arguments)
        parts = [value]
        parts += [
            f"{key.name}={at}" for key, at in zip(self.argument_columns[1:], others, strict=True)
        ]
        if self.flat and not printer.for_users:
            parts.append(f"flat={self.flat!r}")
        return f"{printer.doprint(self.source)}.inverse({', '.join(parts)})"


def as_argument(value: object) -> Expr:
    expression = as_expression(value)
    if is_condition(expression) or not isinstance(expression, Expr):
        raise Mistake(f"A table is read at a number, and {expression} is none.")
    return expression


# A table with a name


@dataclass(frozen=True)
class TableColumn:
    """One column of values of a named table, for an author to read."""

    source: NamedColumn

    def read(self, *keys: Expr) -> Expr:
        """The value at these keys, which are in the order of `keys=`."""
        names = [axis.column.name for axis in self.source.table.axes]
        if len(keys) != len(names):
            raise Mistake(f"The table {self.source.symbol} is read as read({', '.join(names)}).")
        return TableValue(self.source, *map(as_argument, keys))

    def inverse(self, value: Expr, /, *unnamed: Expr, flat: str = "", **other_key: Expr) -> Expr:
        """The key at which the column has this value. On a grid, give the other key by its name.

        `flat` is `"least"` or `"greatest"`: the key to give where the value stays the same.
        """
        names = [axis.column.name for axis in self.source.table.axes]
        sought = [name for name in names if name not in other_key]
        if unnamed or len(sought) != 1 or len(other_key) != len(names) - 1:
            ways = [f"inverse(value, {name}=...)" for name in names] if names[1:] else []
            raise Mistake(
                f"The table {self.source.symbol} is read inversely as "
                f"{' or '.join(ways) or 'inverse(value)'}."
            )
        if flat:
            one_of("flat", flat, ("least", "greatest"))
        along = sympy.Integer(names.index(sought[0]))
        arguments = map(as_argument, (value, *other_key.values()))
        return TableKey(self.source, along, Option(flat or ""), *arguments)


@dataclass(kw_only=True, eq=False, repr=False)
class NamedTable(Item):
    """A table with an entry of its own. Its variable stands for its data."""

    tables: tuple[Tabulation, ...]
    """One for each column of values. They have the same keys."""
    source_file: Path | None

    supplies_values: ClassVar[bool] = True
    __iter__ = None  # with `__getitem__` alone, Python would take it for a sequence

    @property
    def is_background(self) -> bool:
        return True

    @property
    def variable(self) -> Variable:
        return self.defines[0]

    def __getitem__(self, column: ColumnName) -> TableColumn:
        """One of its columns of values, by its name or its symbol."""
        names = [table.column.name for table in self.tables]
        name = column_name(column)
        if name not in names:
            raise Mistake(f"{self} has no values {name}. It has {', '.join(names)}.")
        return TableColumn(NamedColumn(self.variable.symbol, Option(name)))

    def read(self, *keys: Expr) -> Expr:
        """`TableColumn.read`, for a table that has one column of values."""
        return self._only_column().read(*keys)

    def inverse(self, value: Expr, /, *unnamed: Expr, flat: str = "", **other_key: Expr) -> Expr:
        """`TableColumn.inverse`, for a table that has one column of values."""
        return self._only_column().inverse(value, *unnamed, flat=flat, **other_key)

    def _only_column(self) -> TableColumn:
        first = self.tables[0].column.name
        if len(self.tables) > 1:
            raise Mistake(
                f'{self} has several columns. Pick one, as in {self.variable}["{first}"].'
            )
        return self[first]

    def files(self) -> tuple[Path, ...]:
        return () if self.source_file is None else (self.source_file,)

    def files_for_package(self) -> tuple[Path, ...]:
        """None: the package has the numbers themselves, in SI."""
        return ()

    def facts(self) -> Mapping[str, str]:
        facts = {"file": self.source_file.name if self.source_file else ""}
        for table in self.tables:
            facts |= table.facts()
        return facts
