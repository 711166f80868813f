"""The steps of one case: each equation, the same with its numbers, and what it gives."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup, escape

from .. import annex, display
from ..annex import RAISED, typeset
from ..bounds import ends
from ..schema import Quantity
from ..units import to_customary
from ..values import Choice

_SLOT = re.compile(r'(<msup>)?<slot n="(\d+)"/>')
_COLUMNS, _ROWS, _POINTS = 9, 150, 11
_IN_INCHES = {"ft": "in", "psf": "psi"}


class Amount(NamedTuple):
    """A number between two bounds, in the SRS's unit, and the unit in which to show it."""

    low: float
    high: float
    unit: str
    shown: str

    def words(self, digits: int = 5) -> str:
        low, high = to_customary(np.array(self[:2]), self.unit, self.shown).tolist()
        if low == high:
            return typeset(f"{display.figure(low, digits)} {self.shown}".rstrip())
        if high != high or (low, high) == (-math.inf, math.inf):
            return "unknown"
        return typeset(display.between(low, high, self.shown))

    def in_inches(self) -> Amount:
        shown = re.sub(r"[a-z]+", lambda name: _IN_INCHES.get(name[0], name[0]), self.shown)
        return self._replace(shown=shown)


def _math(words: str) -> str:
    """Typeset words as MathML, with true exponents."""
    *parts, last = re.split(f"([{RAISED}]+)", str(escape(words)))
    lowered = str.maketrans(RAISED, "0123456789−")
    powers = (
        f"<msup><mn>{base}</mn><mn>{power.translate(lowered)}</mn></msup>"
        for base, power in zip(parts[::2], parts[1::2], strict=True)
    )
    return f"<mrow>{''.join(powers)}<mn>{last}</mn></mrow>".replace(" ", "\xa0")


class Working:
    """`steps` are in order. A step that closes a table has it as its `table`."""

    def __init__(self, result: Any, units: str) -> None:
        program = result._program
        self.about, self.units = annex.load(program), units
        constants = [Quantity(**each) for each in self.about["constants"]]
        self.quantities = {q.name: q for q in constants} | program.quantities
        fixed = {q.name: (q.fixed or 0) * q.scale for q in constants}
        self.values = fixed | result._run.single
        self.constants = [(q, self._amount(q.name).words(8)) for q in constants]
        self.tables: list[dict[str, Any]] = []
        with np.errstate(all="ignore"):
            self.steps = [self._step(step) for step in self.about["steps"]]
            for table in self.tables:
                table["last"]["tables"].append(table | self._rows(table))

    def _step(self, step: dict[str, Any]) -> dict[str, Any]:
        shown = step | {"tables": [], "listed": [], "results": []}
        single = []
        for name in step["gives"]:
            quantity = self.quantities[name]
            if quantity.along:
                shown["listed"] += [(name, self._tabulate(quantity, shown))]
            elif quantity.kind in ("number", "count", "flag"):
                single.append(name)
        lines = [self._line(each, single) for each in step["equations"] if self._applies(each)]
        if not any(line["results"] for line in lines):
            shown["results"] = [(name, self._result(name)) for name in single]
        return shown | {"lines": lines}

    def _applies(self, equation: dict[str, Any]) -> bool:
        """Of the equations for the options of a choice, only the chosen one is shown."""
        name, option = equation.get("case", (None, None))
        return name is None or bool(np.all(self.values[name] == option))

    def _line(self, equation: dict[str, Any], single: list[str]) -> dict[str, Any]:
        own = single[:1] if "left" in equation else []
        slots = equation.get("slots", [])
        amounts = [self._amount(**slot) for slot in slots]
        amounts += [self._amount(name) for name in own if self.quantities[name].kind != "flag"]
        results = [self._result(name) for name in own]
        if any(re.search(r"\b(in|psi)\b", each.shown) for each in amounts) and self.units == "us":
            amounts = [each.in_inches() for each in amounts]  # so that the arithmetic needs no 12
            results = [*(each.words() for each in amounts[len(slots) :]), *results]
        digits, compared = 5, own and self.quantities[own[0]].kind == "flag"
        while (
            compared and digits < 17 and len({a.words(digits) for a in amounts}) < len({*amounts})
        ):
            digits += 1

        def filled(mark: re.Match[str]) -> str:
            raised, words = mark[1] or "", amounts[int(mark[2])].words(digits)
            plain = re.fullmatch(r"[\d.]+" if raised else r"(?!.* to )\d.*", words)
            return raised + _math(words if plain else f"({words})")

        return {
            "left": Markup(equation.get("left", "")),
            "math": Markup(equation["math"]),
            "numbers": Markup(_SLOT.sub(filled, equation.get("numbers", ""))),
            "range": Markup(equation.get("range", "")),
            "results": list(dict.fromkeys(results)),
        }

    def _amount(self, name: str, at: int | None = None, times: Any = None) -> Amount:
        """A value, its element `at`, or the sum of its elements `times` those of others."""
        quantity, value = self.quantities[name], self.values[name]
        if times is not None:
            factors = [self.quantities[each] for each in (name, *times)]
            value = np.sum(math.prod(self.values[q.name] / q.scale for q in factors))
            unit = "*".join(q.unit for q in factors if q.unit)
            quantity = Quantity(name=name, description="", unit=unit)
        low, high = (float(np.ravel(end)[at or 0]) / quantity.scale for end in ends(value))
        return Amount(low, high, quantity.unit, display.unit_of(quantity, (low, high), self.units))

    def _result(self, name: str) -> str:
        if self.quantities[name].kind != "flag":
            return self._amount(name).words()
        shown, possible = map(np.all, ends(self.values[name]))
        return "true" if shown else "not shown either way" if possible else "false"

    def _tabulate(self, quantity: Quantity, step: dict[str, Any]) -> int:
        """Put a quantity with many values in a table, and give the table's number."""
        index = self.about["indices"].get(quantity.name, {"name": quantity.along})["name"]
        columns = list(self._columns(quantity))
        table = next((each for each in self.tables[::-1] if each["index"] == index), None)
        if not table or len(table["columns"]) + len(columns) > _COLUMNS:
            table = {"number": len(self.tables) + 1, "index": index, "columns": []}
            table["sampled"] = bool(quantity.samples)
            if quantity.samples and quantity.name != index:
                table["columns"] += self._columns(self.quantities[index])
            self.tables.append(table)
        table["columns"] += columns
        table["last"] = step
        return int(table["number"])

    def _columns(self, quantity: Quantity) -> Iterator[dict[str, Any]]:
        """One column or, where there are two indices, one for each of the first few of the outer."""
        name, value = quantity.name, self.values[quantity.name]
        value = value.chosen if isinstance(value, Choice) else value
        value = np.asarray(value.sample(_POINTS) if quantity.samples else value, dtype=float)
        index = self.about["indices"].get(name, {"first": 0, "outer": ""})
        value, unit = display.converted(quantity, value / quantity.scale, self.units)
        rows = value if index["outer"] else value[np.newaxis]
        for place, row in enumerate(rows[:_COLUMNS], start=1):
            row = np.ravel(row)
            row = np.where(np.abs(row) < 1e-12 * np.abs(row).max(initial=0), 0, row)
            outer = f"{index['outer']} = {place} of {len(rows)}" if index["outer"] else ""
            cells = dict(enumerate(row.tolist(), start=index["first"]))
            yield {"name": name, "outer": outer, "unit": typeset(unit), "cells": cells}

    @staticmethod
    def _rows(table: dict[str, Any]) -> dict[str, Any]:
        columns = [column["cells"] for column in table["columns"]]
        places = sorted({place for cells in columns for place in cells})
        every = math.ceil(len(places) / _ROWS) or 1
        rows = [
            (at, [typeset(display.figure(cells[at])) if at in cells else "" for cells in columns])
            for at in dict.fromkeys(places[::every] + places[-1:])
        ]
        return {"rows": rows, "every": every}
