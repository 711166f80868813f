"""What the report shows of one case."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...numerics.values import number_text
from ...schema import Input, Program, Quantity
from ...solve import display
from ...solve.annex import typeset
from ...solve.result import single_case
from .. import plots
from .working import Working

_MOST_ENTRIES = 200
_LONGEST = 600


def view(result: Any, given: Mapping[str, Any], units: str, spread: Any = None) -> dict[str, Any]:
    program = result._program
    sought = result._values.get("_sought", "")
    inputs = [_input(spec, given, result, units, sought) for spec in program.inputs]
    listed = [q for q in program.outputs if not q.along]
    drawn = program.panels or program.sketch or program.charts
    return {
        "verdict": result.verdict if program.verdict else "",
        "tone": tone(program, result.verdict if program.verdict else ""),
        "message": result.message if program.verdict else "",
        "found": next((each for each in inputs if each["name"] == sought), None),
        "notes": result.notes,
        "outputs": [(q, stated(q, getattr(result, q.name), result.bounds, units)) for q in listed],
        "inputs": inputs,
        "charts": single_case(result).charts.folder,
        "working": Working(result, units),
        "plot": _embedded(plots.render(result, "svg", units)) if drawn else "",
        "spread": _spread(spread, units) if spread else None,
    }


def tone(program: Program, verdict: str) -> str:
    """The class that colours a verdict."""
    words = program.verdict
    tones = {words.holds: "holds", words.fails: "fails"} if words else {}
    return tones.get(verdict, "unknown")


def stated(quantity: Quantity, value: Any, bounds: Mapping[str, Any], units: str) -> str:
    """A value with its unit, or its bounds."""
    if quantity.name in bounds:
        (low, high), unit = display.converted(quantity, bounds[quantity.name], units)
        return typeset(display.between(low, high, unit))
    if isinstance(value, str):
        return value
    words = display.shown(quantity, value, units)
    return words.lower() if quantity.kind == "flag" else typeset(words)


def _input(
    spec: Input, given: Mapping[str, Any], result: Any, units: str, sought: str
) -> dict[str, Any]:
    typed, value = given.get(spec.name), getattr(result, spec.name)
    row = {"name": spec.name, "description": spec.description, "entries": [], "more": 0}
    if spec.kind == "records" and value:
        pairs = zip(typed or value, value[:_MOST_ENTRIES], strict=False)
        entries = [list(_fields(spec, *pair, units)) for pair in pairs]
        return row | {"fields": spec.fields, "entries": entries, "more": len(value) - len(entries)}
    said = (
        "found" if spec.name == sought else "left out" if typed is None else as_typed(spec, typed)
    )
    return row | {"given": said, "used": stated(spec, value, {}, units)}


def _fields(spec: Input, typed: Any, entry: Any, units: str) -> Iterator[tuple[str, str]]:
    """Each field as it was used and, where that reads differently, as it was given."""
    for field in spec.fields:
        used, own = stated(field, entry.get(field.name), {}, units), typed.get(field.name)
        differs = own is not None and (isinstance(own, str) or units == "us")
        given = as_typed(field, own) if differs else ""
        yield used, "" if given == used else given


def as_typed(spec: Quantity, typed: Any) -> str:
    """Text stays as it is, and a bare number gets the unit that it was taken in."""
    if isinstance(typed, np.generic | np.ndarray):
        typed = typed.tolist()
    words = _plainly(typed)
    words = words if len(words) <= _LONGEST else words[:_LONGEST] + " …"
    bare = not isinstance(typed, dict) and not set(words) - set("0123456789.,+-eE[] …")
    return f"{words} {typeset(spec.unit)}".strip() if bare else words


def _plainly(typed: Any) -> str:
    if isinstance(typed, dict):
        return ", ".join(f"{key} = {_plainly(value)}" for key, value in typed.items())
    if isinstance(typed, list | tuple):
        return f"[{', '.join(map(_plainly, typed[:_LONGEST]))}]"
    if isinstance(typed, float) and math.isfinite(typed):
        return number_text(typed, digits=15)
    return str(typed).strip()


def _spread(spread: Any, units: str) -> dict[str, Any]:
    picture = plots.render_spread(spread, "svg", units) if spread.influence_on else b""
    return {"answer": spread, "tables": spread._tables(units), "plot": _embedded(picture)}


def _embedded(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}" if svg else ""
