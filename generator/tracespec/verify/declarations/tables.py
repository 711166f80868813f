"""Compare every number and setting of each table with the package's, wherever it has them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple
from unittest import mock

import numpy as np

from ... import units
from ...model.forms.definition import Definition
from ...model.forms.interpolation import TableKey
from ...model.tabulation import Column, Tabulation
from ...notation.text import text
from ...plan.readings import Site
from ...runtime import schema, v1
from ...runtime.numerics.bounds import MaybeBounded
from ..calling import call
from ..differences import assert_fields, assert_same
from ..failures import Failure, blaming
from ..scope import in_si
from ..table_readings import sites_of
from ..testbed import Testbed


def check_tables(testbed: Testbed) -> None:
    sites, declared = sites_of(testbed.graph), testbed.program.readings
    labels = [site.item.label for site in sites]
    assert_same(testbed.spec.place, "readings of tables", labels, [own.label for own in declared])
    for site, reading in zip(sites, declared, strict=True):
        _check_words(site, reading)
    if not sites or not testbed.answered:
        return  # the test `equations` reports a lack of answers
    computed = testbed.answered[0].computed
    for site, reading in zip(sites, declared, strict=True):
        with blaming(site.item), np.errstate(all="ignore"):
            query = call(reading.query, computed)
            _assert_among(site, [_Query(query.table, query.along, query.flat)])
            if isinstance(site.item, Definition):
                queries = _queries_of(partial(testbed.call_function, site.item, computed))
                if queries or not site.item.stepped_with:  # a loop may have no steps
                    _assert_among(site, queries)


def _check_words(site: Site, declared: schema.TableReading) -> None:
    item, reading = site.item, site.reading
    arguments = tuple(text(argument, for_users=True) for argument in reading.arguments)
    assert_fields(
        item, declared, subject=site.subject, title=site.title, note=site.note, arguments=arguments
    )
    assert_same(item, "the count of columns", len(reading.table.columns), len(declared.columns))
    for column, quantity in zip(reading.table.columns, declared.columns, strict=True):
        assert_fields(
            item,
            quantity,
            name=column.name,
            unit=column.unit,
            us_unit=column.us_unit,
            scale=units.scale(column.unit),
            offset=units.offset(column.unit),
        )


class _Query(NamedTuple):
    """A reading that the code made. `along` is the axis of the key that an inverse one seeks."""

    table: v1.Interpolant
    along: int | None
    flat: str


def _queries_of(call_function: Callable[[], object]) -> list[_Query]:
    """What a function asks of tables, in any of its branches. It makes its inline tables itself."""
    queries = []
    read, inverse = v1.Interpolant.read, v1.Interpolant.inverse

    def recorded_read(table: v1.Interpolant, *keys: MaybeBounded) -> object:
        queries.append(_Query(table, None, ""))
        return read(table, *keys)

    def recorded_inverse(
        table: v1.Interpolant,
        *values: MaybeBounded,
        along: int = 0,
        flat: Literal["", "least", "greatest"] = "",
    ) -> object:
        queries.append(_Query(table, along, flat))
        return inverse(table, *values, along=along, flat=flat)

    with mock.patch.multiple(v1.Interpolant, read=recorded_read, inverse=recorded_inverse):
        call_function()
    return queries


def _assert_among(site: Site, queries: Sequence[_Query]) -> None:
    """Check that one of the code's queries reads the site's table in the site's way."""
    reading = site.reading
    way = (reading.along, reading.flat) if isinstance(reading, TableKey) else (None, "")
    alike = [query for query in queries if (query.along, query.flat) == way]
    differences = {_difference(reading.table, query.table) for query in alike}
    if "" not in differences:
        detail = differences.pop() if len(differences) == 1 else "but the package reads otherwise."
        raise Failure(site.item, f"reads {site.title}, {detail}")


def _difference(table: Tabulation, held: v1.Interpolant) -> str:
    """The first way in which the package's table is not the spec's, as the end of a sentence."""
    in_spec = [(len(a.keys), a.column.log, a.trend, a.constant) for a in table.axes]
    in_package = [(len(a.keys), a.log, a.trend, a.constant) for a in held.axes]
    if (in_spec, table.column.log, table.smooth) != (in_package, held.log, held.smooth):
        return "but the package's has another size, or is read in another way."
    for axis, held_axis in zip(table.axes, held.axes, strict=True):
        for key, held_key in zip(axis.keys, held_axis.keys, strict=True):
            if not _is_same(key, axis.column, held_key):
                return f"which has {axis.column.equals(key)}, but the package has {held_key} (SI)."
    for (keys, value), held_value in zip(table.points.items(), np.ravel(held.values), strict=True):
        if not _is_same(value, table.column, held_value):
            stated = f"{table.column.equals(value)} at {table.place(keys)}"
            return f"which has {stated}, but the package has {held_value} (SI)."
    return ""


def _is_same(number: float, column: Column, in_package: float) -> bool:
    exact = in_si(number, column.unit)
    return exact.admits(float(in_package)) or float(exact.value) == in_package
