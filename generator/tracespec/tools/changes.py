"""How two specs differ, in the SRS's terms."""

from __future__ import annotations

import dataclasses
import hashlib
import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import sympy

from ..model.core import DerivationStep, Item, Variable
from ..model.forms.chart import Chart
from ..model.forms.definition import Definition
from ..model.forms.method import Method
from ..model.spec import Spec
from ..notation.text import text

_NOT_SHOWN = {
    "label",
    "place",
    "defines",
    "direction",
    "returns_bare_value",
    "fields",
    "kind",
    "callable",
}
_HEADINGS = {"laws": "equations", "expression": "equation", "note": "prose", "file": "content"}


class Fact(NamedTuple):
    """One thing that a spec says: as it is shown, and in a form that no reordering changes."""

    shown: str
    key: str


Facts = dict[str, Fact]


def changes(old: Spec, new: Spec) -> Iterator[str]:
    before, after = _facts(old), _facts(new)
    for label in (each for each in before if each not in after):
        yield f"removed  {label}{_summary(before[label])}"
    for label in (each for each in after if each not in before):
        yield f"added    {label}{_summary(after[label])}"
    blank = Fact("", "")
    for label in (each for each in after if each in before):
        lines = []
        for name in before[label] | after[label]:
            was, now = before[label].get(name, blank), after[label].get(name, blank)
            if was.key != now.key:
                sides = (("-", was.shown), ("+", now.shown))
                lines += [f"  {name}", *(f"    {sign} {shown}" for sign, shown in sides if shown)]
        if lines:
            yield "\n".join([f"changed  {label}", *lines])


def _summary(facts: Facts) -> str:
    main = ("equation", "equations", "condition", "physical", "software", "value", "name", "prose")
    return next((f": {facts[name].shown}" for name in main if name in facts), "")


def _facts(spec: Spec) -> dict[str, Facts]:
    whole = {
        **{name: getattr(spec, name) for name in ("name", "title", "purpose", "version")},
        **{name: getattr(spec, name) for name in ("known", "outputs", "panels", "findable")},
        **{name: getattr(spec, name) for name in ("ordered", "legacy_fields", "abbreviations")},
        **{name: points for name, (points, _) in spec.sections.items()},
    }
    stated = {
        "the model": whole,
        **{label: _of_item(item) for label, item in spec.items.items()},
        **{f"the term {term!r}": {"prose": meaning} for term, meaning, _ in spec.terms},
        **{f"the departure {row[0]!r}": {"prose": row[1:3]} for row in spec.departures},
        **{f"methods/{f.name}": {"content": f} for f in sorted(spec.path.glob("methods/*.py"))},
    }
    return {
        label: {
            name: Fact(shown, _written(value, sympy.sstr))
            for name, value in facts.items()
            if (shown := _written(value, text))
        }
        for label, facts in stated.items()
    }


def _of_item(item: Item) -> dict[str, Any]:
    fields = (each.name for each in dataclasses.fields(item) if each.name not in _NOT_SHOWN)
    facts = {_HEADINGS.get(name, name): getattr(item, name) for name in fields}
    if isinstance(item, Definition):
        facts["equation"] = _Equation(item.variable.expression, item.expression)
    if isinstance(item, Method):
        facts["code"] = item.callable
    for each in item.defines if not isinstance(item, Chart) else ():
        of = f" of {each}" if len(item.defines) > 1 else ""
        facts |= {f"unit{of}": each.unit, f"uncertainty{of}": each.uncertainty or None}
    return {"kind": item.kind, "symbol": item.defines, **facts}


class _Equation(NamedTuple):
    left: Any
    right: Any


def _written(value: Any, printer: Any) -> str:
    if isinstance(value, sympy.Basic):
        return str(printer(value))
    if isinstance(value, _Equation):
        return f"{printer(value.left)} = {printer(value.right)}"
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_written(each, printer)}" for key, each in value.items())
    if isinstance(value, list | tuple):
        parts = filter(None, (_written(each, printer) for each in value))
        return (" " if isinstance(value, DerivationStep) else ", ").join(parts)
    if isinstance(value, Path) or callable(value):
        source = value.read_text("utf-8", "replace") if isinstance(value, Path) else None
        digest = hashlib.sha256((source or inspect.getsource(value)).encode())
        return f"digest {digest.hexdigest()[:8]}"
    if isinstance(value, Item | Variable | str):
        return " ".join(str(value).split())
    if isinstance(value, float) and float(f"{value:g}") == value:
        return f"{value:g}"
    return "" if value is None else repr(value)
