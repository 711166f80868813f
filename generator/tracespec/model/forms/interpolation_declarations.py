"""How an author states a table to interpolate in: inside an equation, or with a name."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

from sympy import Expr

from ...findings import Mistake
from ...units import dimension
from ..arguments import as_tuple
from ..core import name_of, variables_in
from ..data_file import DataFile
from ..register import Links, Register
from ..tabulation import Column, Tabulation
from ..tabulation_rows import points_of_dict, points_of_file, row_faults
from ..tabulation_settings import (
    ByColumn,
    ColumnName,
    Columns,
    Settings,
    column_of,
    columns_of,
    trend_faults,
)
from .interpolation import InlineTable, NamedTable, TableColumn, TableValue, as_argument

_INLINE_NUMBERS: dict[int, Iterator[int]] = defaultdict(lambda: itertools.count(1))
"""For each model, by its number, the numbers of the tables that its equations hold."""


def interpolate(
    at: Expr | Sequence[Expr],
    rows: Mapping[Any, Any] | Sequence[Sequence[Any]],
    unit: str = "",
    *,
    key_unit: str | Sequence[str] | None = None,
    smooth: bool = False,
    log: ColumnName | Sequence[ColumnName] = (),
    trend: ByColumn = None,
    constant: ByColumn = None,
) -> Expr:
    """The value at `at` of a table such as `{400: 1, 500: 0.78}`. Its values are in `unit`.

    Its keys are in `key_unit` or else, if `at` is a symbol, in that symbol's unit. For a grid, `at`
    is a pair and each row a dict. The other keywords are those of `Model.interpolation`.
    """
    if isinstance(rows, str | Path | NamedTable | TableColumn):
        raise Mistake(
            "interpolate takes a dict. Declare a table from a file as t = model.interpolation("
            '"t", "file.csv", name="...", keys=..., values=...), and write t.read(...).'
        )
    arguments = tuple(map(as_argument, as_tuple(at)))
    key_units = (None,) * len(arguments) if key_unit is None else as_tuple(key_unit)
    if len(key_units) != len(arguments):
        raise Mistake(f"key_unit= needs one unit for each key, and the table has {len(arguments)}.")
    variables = variables_in(*arguments)
    if not variables:
        raise Mistake("interpolate reads a table at a symbol, or at an expression that has one.")
    names = ["key"] if len(arguments) == 1 else [f"key_{n + 1}" for n in range(len(arguments))]
    keys = list(map(_key_column, arguments, key_units, names))
    value = column_of("value" if "value" not in [key.name for key in keys] else "result", unit)
    settings = Settings(keys, [value], smooth=smooth, log=log, trend=trend, constant=constant)
    (table,) = _tables_of_dict(rows, settings)
    number = next(_INLINE_NUMBERS[variables[0].symbol.model_number])
    return TableValue(InlineTable(table, number), *arguments)


def _key_column(argument: Expr, key_unit: str | None, name_if_none: str) -> Column:
    symbol = name_of(argument)
    if symbol is not None:
        (own,) = columns_of(symbol)
        return own if key_unit is None else column_of(own.name, key_unit)
    if key_unit is None:
        # The check of units cannot tell these from a pure number.
        for variable in variables_in(argument):
            if variable.unit and not dimension(variable.unit):
                raise Mistake(
                    f"The table is read at {argument}, and {variable} is in {variable.unit}. Name "
                    f'the unit of its keys: key_unit="{variable.unit}", or key_unit="" for none.'
                )
    return column_of(name_if_none, key_unit or "")


class InterpolationDeclarations(Register):
    """Tables to interpolate in."""

    def interpolation(
        self,
        symbol: str,
        rows: str | Mapping[Any, Any] | Sequence[Sequence[Any]],
        *,
        name: str,
        keys: Columns,
        values: Columns,
        smooth: bool = False,
        log: ColumnName | Sequence[ColumnName] = (),
        trend: ByColumn = None,
        constant: ByColumn = None,
        label: str = "",
        latex: str = "",
        **links: Unpack[Links],
    ) -> NamedTable:
        """A table of `values` over one or two `keys`. `rows` is a dict, or the name of a CSV.

        A column is a symbol, whose name and unit it takes, or is in a dict of names and units. The
        table is read linearly, or is `smooth`, and in the logarithms of the columns in `log`.
        Beyond its ends it has no answer, unless it is `constant` there ("below", "above" or "both")
        or has a `trend` ("falls" or "rises"), which gives a bound. Each may be a dict by column.
        """
        settings = Settings(
            columns_of(keys),
            columns_of(values),
            smooth=smooth,
            log=log,
            trend=trend,
            constant=constant,
        )
        file = self._data_file(rows) if isinstance(rows, str) else None
        tables = self._tables_of_file(file, settings) if file else _tables_of_dict(rows, settings)
        item = self._add(
            NamedTable, "Table", label or symbol, links, name=name, tables=tables, source_file=file
        )
        self._declare(item, symbol, item.name, kind="table", latex=latex)
        if item.variable.item is not item:
            raise Mistake(f"The table cannot be read as {symbol}. Give it a name of its own.")
        return item

    def _tables_of_file(self, path: Path, settings: Settings) -> tuple[Tabulation, ...]:
        file = DataFile(path)
        points = points_of_file(file, settings.keys, settings.values)
        faults = [] if file.findings else row_faults(points, settings.keys, settings.values)
        is_sound = not faults and not file.findings
        tables = settings.tabulations(points) if is_sound else ()
        for line, text in (*faults, *trend_faults(tables, points)):
            file.report(line, text)
        self._spec.findings += file.findings
        return tables or settings.stand_ins()


def _tables_of_dict(rows: object, settings: Settings) -> tuple[Tabulation, ...]:
    points = list(points_of_dict(rows, len(settings.keys), len(settings.values)))
    faults = row_faults(points, settings.keys, settings.values)
    tables = () if faults else settings.tabulations(points)
    faults += trend_faults(tables, points)
    if faults:
        raise Mistake(" ".join(fault.text for fault in faults))
    return tables
