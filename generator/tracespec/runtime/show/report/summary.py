"""What the report shows of a table of cases, and which of them govern."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...files.results import SolvedRow
from ...inputs.units import to_customary
from ...schema import Input, Program, Quantity
from ...solve import annex, display
from ...solve.annex import typeset
from .case import as_typed, stated, tone

_MOST_LISTED = 2_000
_BAD, _UNANSWERED, _ANSWERED = "bad input", "no answer", "answered"


def view(program: Program, rows: Sequence[SolvedRow], units: str) -> dict[str, Any]:
    words = program.verdict
    order = [words.fails, words.unknown, words.holds] if words else [_ANSWERED]
    counts = Counter(map(_outcome, rows))
    urgent = sorted(range(len(rows)), key=lambda at: _outcome(rows[at]) == order[-1])
    listed = [rows[at] for at in sorted(urgent[:_MOST_LISTED])]
    answered = [row for row in rows if not row.record["error"]]
    shared, varying = [], []
    for spec in program.inputs:
        if len({repr(row.record[spec.name]) for row in answered}) == 1:
            shared.append((spec, stated(spec, answered[0].record[spec.name], {}, units)))
        elif spec.kind in ("number", "count", "choice"):
            varying.append(spec)
    columns = [_column(q, listed, units) for q in (*varying, *_telling(program))]
    marks = list(rows[0].user_cells)[:2] if rows else []
    notes: dict[str, int] = {}
    lines = []
    for row, *cells in zip(listed, *(column.pop("cells") for column in columns), strict=True):
        cited = [notes.setdefault(note, len(notes) + 1) for note in row.record["notes"]]
        outcome = _outcome(row)
        line = {"row": row, "outcome": outcome, "tone": tone(program, outcome), "cells": cells}
        lines.append(
            line | {"notes": cited, "marks": [_mark(row.user_cells[key]) for key in marks]}
        )
    governing: dict[str, dict[str, Any]] = {}
    for row, why in _governing(program, answered):
        title = ", ".join(filter(None, [row.place, *(_mark(row.user_cells[key]) for key in marks)]))
        governing.setdefault(row.place, {"row": row, "title": title, "why": []})["why"].append(why)
    for each in governing.values():
        among = f"of the {_outcome(each['row'])} cases"
        each["why"] = f"The {' and the '.join(each['why'])} {among}."
    present = [word for word in (*order[::-1], _UNANSWERED, _BAD) if counts[word]]
    return {
        "size": len(rows),
        "counts": [(word, tone(program, word), counts[word]) for word in present],
        "shared": shared,
        "marks": marks,
        "columns": columns,
        "lines": lines,
        "notes": list(notes),
        "governing": list(governing.values()),
    }


def _outcome(row: SolvedRow) -> str:
    if row.record["error"]:
        return _BAD if row.has_bad_input else _UNANSWERED
    return str(row.record.get("verdict") or _ANSWERED)


def _mark(cell: Any) -> str:
    return "" if cell is None else str(cell)


def _telling(program: Program) -> list[Quantity]:
    """The outputs by which a case is judged or, if the spec shows none such, the first few."""
    about = annex.load(program)
    outputs = {q.name: q for q in program.outputs if q.kind == "number" and not q.along}
    names = [name for check in about["checks"] for side in check for name in side["powers"]]
    names += about["least"]
    names += [panel.peak[1] for panel in program.panels if panel.peak]
    telling = [outputs[name] for name in dict.fromkeys(names) if name in outputs]
    return telling or list(outputs.values())[:5]


def _ends(row: SolvedRow, name: str) -> tuple[float, float]:
    value = row.record[name]
    known = (value, value) if isinstance(value, int | float) else (math.nan, math.nan)
    return row.record["bounds"].get(name, known)


def _column(quantity: Quantity, rows: Sequence[SolvedRow], units: str) -> dict[str, Any]:
    name = quantity.name
    unit = display.unit_of(quantity, [_ends(row, name) for row in rows], units)
    cells, exact = [], isinstance(quantity, Input)
    for row in rows:
        low, high = to_customary(np.array(_ends(row, name)), quantity.unit, unit).tolist()
        if row.has_bad_input:
            cells.append(
                as_typed(quantity, row.typed_inputs[name]) if name in row.typed_inputs else ""
            )
        elif isinstance(row.record[name], str):
            cells.append(row.record[name])
        elif low < high:
            cells.append(typeset(display.between(low, high)))
        else:
            cells.append(
                ""
                if row.record["error"] and low != low
                else typeset(display.figure(low, 4 + exact))
            )
    return {"name": name, "unit": typeset(unit), "cells": cells}


def _governing(program: Program, rows: Sequence[SolvedRow]) -> Iterator[tuple[SolvedRow, str]]:
    """The rows to show in full, each with the reason."""
    about, words = annex.load(program), program.verdict
    if words:
        for verdict, end in ((words.fails, 0), (words.holds, 1), (words.unknown, None)):
            group = [row for row in rows if row.record["verdict"] == verdict]
            picks = [] if end is None else list(_closest(program, group, end))
            for row, ratio in picks:
                yield row, f"greatest {ratio}"
            if group and not picks:
                yield group[0], "first"
    elif rows:
        for quantity in _telling(program):
            values = np.array([_ends(row, quantity.name)[0] for row in rows])
            if quantity.name in about["least"]:
                yield rows[np.nan_to_num(values, nan=np.inf).argmin()], f"least {quantity.name}"
            else:
                largest = np.nan_to_num(np.abs(values)).argmax()
                yield rows[largest], f"greatest |{quantity.name}|"


def _closest(
    program: Program, rows: Sequence[SolvedRow], end: int
) -> Iterator[tuple[SolvedRow, str]]:
    """For each comparison in the verdict, the row that uses up most of it, by that bound."""
    about = annex.load(program)
    constants = {each["name"]: each["fixed"] * each["scale"] for each in about["constants"]}

    def column(name: str, end: int) -> Any:
        if rows and name in rows[0].record:
            scale = program.quantities[name].scale
            return np.array([_ends(row, name)[end] for row in rows]) * scale
        return np.float64(constants.get(name, np.nan))

    def side(product: dict[str, Any], end: int) -> Any:
        powers = product["powers"].items()
        parts = (column(name, end if power > 0 else 1 - end) ** power for name, power in powers)
        return math.prod(parts, start=np.full(len(rows), product["factor"]))

    for lesser, greater in about["checks"]:
        with np.errstate(all="ignore"):
            low, high = side(lesser, end), side(greater, 1 - end)
            scaled = not ((low < 0) | (high < 0)).any() and low.any() and high.any()
            used = low / high if scaled else low - high
        if not np.isnan(used).all():
            over = greater["text"] if greater["text"].isidentifier() else f"({greater['text']})"
            yield rows[int(np.nanargmax(used))], f"{lesser['text']} {'/' if scaled else '−'} {over}"
