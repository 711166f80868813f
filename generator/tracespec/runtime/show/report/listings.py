"""How a report shows a quantity that has many values in one case: in a table, or as polynomials."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...inputs.units import to_customary
from ...numerics.bounds import ends
from ...numerics.curve.curve import MaskedCurve
from ...schema import Quantity
from ...solve import display
from ...solve.annex import typeset

_COLUMNS, _ROWS, _POINTS, _PIECES = 12, 200, 11, 12


class Column(NamedTuple):
    name: str
    unit: str
    cells: dict[int, str]
    """By the value of the index."""
    outer: tuple[str, int, int] | None
    """For a quantity with two indices: the other one, its value here, and its count."""


class Listing:
    """Quantities that share an index, or a coordinate along which they are `sampled`."""

    def __init__(self, number: int, index: str, sampled: bool) -> None:
        self.number, self.index, self.sampled = number, index, sampled
        self.columns: list[Column] = []

    @property
    def places(self) -> list[int]:
        return sorted({place for column in self.columns for place in column.cells})

    @property
    def every(self) -> int:
        return math.ceil(len(self.places) / _ROWS) or 1

    @property
    def rows(self) -> list[tuple[int, list[str]]]:
        shown = dict.fromkeys(self.places[:: self.every] + self.places[-1:])
        return [(at, [column.cells.get(at, "") for column in self.columns]) for at in shown]


class Listings(list[Listing]):
    def __init__(self, indices: dict[str, Any], units: str) -> None:
        self.indices, self.units = indices, units

    def add(self, quantity: Quantity, si: Any) -> int:
        """Put a quantity in a table, and give the table's number."""
        index = self.indices.get(quantity.name, {"name": quantity.along})["name"]
        columns = self._columns(quantity, si)
        table = next((each for each in reversed(self) if each.index == index), None)
        if not table or len(table.columns) + len(columns) > _COLUMNS:
            positions = table.columns[:1] if table and table.sampled else []
            self.append(table := Listing(len(self) + 1, index, bool(quantity.samples)))
            table.columns += positions
        table.columns += columns
        return table.number

    def _columns(self, quantity: Quantity, si: Any) -> list[Column]:
        index = self.indices.get(quantity.name, {"first": 0, "outer": ""})
        values = si.sample(_POINTS) if quantity.samples else si
        both_ends = np.array(ends(values), dtype=float) / quantity.scale
        unit = display.unit_of(quantity, both_ends if quantity.samples else 0, self.units)
        lows, highs = to_customary(both_ends, quantity.unit, unit)
        rows = list(zip(lows, highs, strict=True)) if index["outer"] else [(lows, highs)]
        return [
            Column(
                quantity.name,
                typeset(unit),
                dict(
                    enumerate(
                        _cells(low.ravel(), high.ravel(), quantity.kind), start=index["first"]
                    )
                ),
                (index["outer"], place, len(rows)) if index["outer"] else None,
            )
            for place, (low, high) in enumerate(rows[:_COLUMNS], start=1)
        ]


def _cells(lows: np.ndarray, highs: np.ndarray, kind: str) -> list[str]:
    """The text of each value, or of its bounds where it is not known."""
    inexact = lows < highs
    cells = _aligned(np.where(inexact, 0.0, lows), kind)
    for place in np.flatnonzero(inexact):
        if kind == "flag":
            cells[place] = "not shown either way"
        else:
            cells[place] = typeset(display.between(lows[place], highs[place]))
    return cells


def _aligned(values: np.ndarray, kind: str) -> list[str]:
    """With the same decimals: five figures of the largest, and no zeros that all would end in."""
    if kind == "flag":
        return ["true" if each else "false" for each in values]
    size = np.abs(values).max(initial=0, where=np.isfinite(values))
    if not 1e-4 < size < 1e9:
        return [typeset(display.figure(each)) for each in values]
    places = max(0, 4 - math.floor(math.log10(size)))
    while places and np.array_equal(values.round(places), values.round(places - 1)):
        places -= 1
    return [typeset(f"{each:z.{places}f}") for each in values]


def polynomial(quantity: Quantity, curve: Any, x: Quantity, position: Any, units: str) -> Any:
    """A function of position on each of its pieces, in the units of its table.

    There are no pieces if they are too many, if it is unknown, or if it has impulses, which they
    would hide.
    """
    if isinstance(curve, MaskedCurve):
        if np.any(curve.unknown):
            return {"x": x.name, "x_unit": "", "unit": "", "pieces": []}
        curve = curve.curve

    def measure(of: Quantity, values: Any) -> tuple[float, str]:
        unit = display.unit_of(of, values.sample(_POINTS) / of.scale, units)
        return to_customary(1 / of.scale, of.unit, unit), typeset(unit)

    (up, unit), (across, x_unit) = measure(quantity, curve), measure(x, position)
    edges = np.unique(np.r_[np.ravel(curve._pieces.origins), np.ravel(curve._pieces.end)])
    powers, pieces = np.arange(len(curve._p)), []
    for start, end in pairwise(edges if len(edges) <= _PIECES and not curve._impulses else ()):
        taylor = np.ravel(
            [curve.derivative(k).at(start, "right") / math.factorial(k) for k in powers]
        )
        sizes = np.abs(taylor) * (end - start) ** powers
        kept = powers[sizes > 1e-10 * sizes.max()]
        terms = [(taylor[k] < 0, abs(taylor[k]) * up / across**k, k) for k in kept] or [(0, 0, 0)]
        pieces.append(
            {
                "ends": [typeset(display.figure(each * across)) for each in (start, end)],
                "terms": [(minus, typeset(display.figure(size, 6)), k) for minus, size, k in terms],
            }
        )
    return {"x": x.name, "x_unit": x_unit, "unit": unit, "pieces": pieces}
