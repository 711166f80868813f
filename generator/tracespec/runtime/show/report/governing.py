"""Pick the rows of a table that govern, which a report shows in full."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from markupsafe import Markup, escape

from ...files.results import SolvedRow
from ...numerics.arrays import FloatArray
from ...schema import Program, Quantity, Verdict
from ...solve import annex
from ...solve.annex import ProductEntry
from ...support.formatting import typeset
from ..overview import bounds_in

_End: TypeAlias = Literal["low", "high"]
"""Which bound to take of a value that is only bounded."""
_OTHER_END: dict[_End, _End] = {"low": "high", "high": "low"}
_MOST_OUTPUTS = 5
"""How many outputs count as key outputs, if the spec singles none out."""


class Pick(NamedTuple):
    """A row that governs, and why, as in `greatest q / LR`."""

    row: SolvedRow
    reason: Markup


def key_outputs(program: Program) -> list[Quantity]:
    """Return the outputs by which a case is judged or, if the spec has none such, the first few.

    They are those that the verdict or a design check compares, that a search minimises, or that
    are peaks of a plot.
    """
    package_annex = annex.load(program)
    names: list[str] = []
    if program.verdict:  # without one, a row is picked for each key output
        for check in package_annex.get("design_checks", []):
            names += [check["demand"], check["capacity"]]
    for lesser, greater in package_annex["checks"]:
        # Each side of a comparison is a product of powers of quantities, keyed by their names.
        names += [*lesser["powers"], *greater["powers"]]
    names += package_annex["least"]
    for panel in program.panels:
        if panel.peak:
            _, peak_name = panel.peak
            names.append(peak_name)

    numbers = {
        output.name: output
        for output in program.outputs
        if output.kind == "number" and not output.along
    }
    judged = [numbers[name] for name in dict.fromkeys(names) if name in numbers]
    if judged:
        return judged
    return list(numbers.values())[:_MOST_OUTPUTS]


def pick_governing(program: Program, answered_rows: Sequence[SolvedRow]) -> list[Pick]:
    """Return the rows to show in full. A row is picked once for each reason that it has."""
    if not answered_rows:
        return []
    if program.verdict:
        return _pick_by_verdict(program, program.verdict, answered_rows)
    return _pick_extremes(program, answered_rows)


def _pick_by_verdict(program: Program, verdict: Verdict, rows: Sequence[SolvedRow]) -> list[Pick]:
    """Pick the rows that fail by most, those that hold by least, and the first that is in doubt."""

    def rows_with(word: str) -> list[SolvedRow]:
        return [row for row in rows if row.record["verdict"] == word]

    # A bounded utilisation goes by the bound that proves the verdict: a row fails by at least its
    # lower bound, and holds with at most its upper.
    picks = _pick_most_utilised(program, rows_with(verdict.fails), "low")
    picks += _pick_most_utilised(program, rows_with(verdict.holds), "high")
    picks += _pick_first(rows_with(verdict.unknown))
    return picks


def _pick_first(rows: Sequence[SolvedRow]) -> list[Pick]:
    return [Pick(rows[0], Markup("first"))] if rows else []


def _pick_extremes(program: Program, rows: Sequence[SolvedRow]) -> list[Pick]:
    """Pick a row for each key output: the least if it is minimised, else the greatest in size."""
    minimised = annex.load(program)["least"]
    picks = []
    for output in key_outputs(program):
        values = _column(rows, output.name, "low")
        if np.isnan(values).all():  # it is absent or unknown in every row
            continue
        symbol = _symbol_or_word(program, output.name)
        if output.name in minimised:
            place = int(np.nan_to_num(values, nan=np.inf).argmin())
            picks.append(Pick(rows[place], "least " + symbol))
        elif output.temperature == "level":  # which has no size, so both ends are of interest
            picks.append(Pick(rows[int(np.nanargmax(values))], "greatest " + symbol))
            picks.append(Pick(rows[int(np.nanargmin(values))], "least " + symbol))
        else:
            place = int(np.nan_to_num(np.abs(values), nan=-1).argmax())
            picks.append(Pick(rows[place], "greatest |" + symbol + "|"))
    return picks if picks else _pick_first(rows)


def _pick_most_utilised(program: Program, rows: Sequence[SolvedRow], end: _End) -> list[Pick]:
    """For each comparison `demand < capacity` in the verdict, pick the row that uses most of it.

    `end` is the bound of the utilisation to go by. If no comparison can be worked out from what
    the rows hold, the first row is picked.
    """
    if not rows:
        return []
    picks = []
    for lesser, greater in annex.load(program)["checks"]:
        with np.errstate(all="ignore"):
            demand = _evaluate(program, lesser, rows, end)
            capacity = _evaluate(program, greater, rows, _OTHER_END[end])
            if _ratio_can_rank(demand, capacity) and not _is_level(program, lesser, greater):
                utilisation, operator = demand / capacity, "/"
            else:
                utilisation, operator = demand - capacity, "−"
        if np.isnan(utilisation).all():
            continue
        row = rows[int(np.nanargmax(utilisation))]
        picks.append(Pick(row, "greatest " + _comparison(program, lesser, operator, greater)))
    if not picks:
        return _pick_first(rows)
    return picks


def _comparison(
    program: Program, lesser: ProductEntry, operator: str, greater: ProductEntry
) -> Markup:
    """Return the ratio or the difference of two sides. Against 1, it is the lesser alone."""
    demand, capacity = _in_symbols(program, lesser), _in_symbols(program, greater)
    if greater["text"] == "1":
        return demand
    if not greater["text"].isidentifier():
        capacity = "(" + capacity + ")"
    return demand + f" {operator} " + capacity


def _in_symbols(program: Program, side: ProductEntry) -> Markup:
    """Return a side's text with a symbol for each name. Its numbers and units stay as written."""
    if not side["powers"]:
        return escape(typeset(side["text"]))
    names = "|".join(map(re.escape, side["powers"]))
    # The pieces are in turn other text, and a name.
    pieces = re.split(rf"\b({names})\b", side["text"])
    return Markup().join(
        _symbol_or_word(program, piece) if place % 2 else typeset(piece)
        for place, piece in enumerate(pieces)
    )


def _symbol_or_word(program: Program, name: str) -> Markup:
    """Return a quantity's symbol in MathML. The list of cases has the utilisation as that word."""
    mathml = annex.load(program)["symbols"].get(name)
    is_utilisation = any(output.yields_name for output in program.outputs if output.name == name)
    if mathml is None or is_utilisation:
        return escape(name)
    return Markup(mathml)


def _ratio_can_rank(demand: FloatArray, capacity: FloatArray) -> bool:
    """Return False if a side is ever negative or is always zero, when a ratio would mislead."""
    if (demand < 0).any() or (capacity < 0).any():
        return False
    return bool(demand.any() and capacity.any())


def _is_level(program: Program, *sides: ProductEntry) -> bool:
    """Return whether a side is a level of temperature, whose ratios depend on its scale."""
    quantities = [program.quantities.get(side["text"]) for side in sides]
    return any(quantity and quantity.temperature == "level" for quantity in quantities)


def _evaluate(
    program: Program, product: ProductEntry, rows: Sequence[SolvedRow], end: _End
) -> FloatArray:
    """Return one bound of a side of a comparison, for each row, in SI."""
    values = np.full(len(rows), product["factor"])
    for name, power in product["powers"].items():
        factor_end = end if power > 0 else _OTHER_END[end]  # a quotient falls as its divisor rises
        values = values * _si_values(program, name, rows, factor_end) ** power
    return values


def _si_values(program: Program, name: str, rows: Sequence[SolvedRow], end: _End) -> FloatArray:
    """Return a quantity for each row, in SI. It is NaN unless the rows have it or it is fixed."""
    if name in rows[0].record:
        return program.quantities[name].to_si(_column(rows, name, end))
    for constant in annex.load(program)["constants"]:
        if constant["name"] == name:
            return np.full(len(rows), Quantity(**constant).to_si(constant["fixed"]))
    return np.full(len(rows), np.nan)


def _column(rows: Sequence[SolvedRow], name: str, end: _End) -> FloatArray:
    """Return one bound of a quantity for each row, in the SRS's unit."""
    lows, highs = np.array([bounds_in(row, name) for row in rows]).T
    return lows if end == "low" else highs
