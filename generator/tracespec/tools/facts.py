"""Everything that a spec says, as short texts that can be compared with another spec's.

An item's facts are its dataclass fields, so a new form is compared without a change here.
"""

from __future__ import annotations

import dataclasses
import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import sympy
from sympy import Basic

from ..model.core import DerivationStep, Item, Panel, Variable
from ..model.fingerprint import content, python_files
from ..model.forms.catalogue import Catalogue
from ..model.nodes import FormNode
from ..model.spec import Spec
from ..notation.text import text
from ..runtime.support.formatting import MOST_LISTED

_SKIPPED_FIELDS = {
    "time", "as_written", "as_displayed", "label", "place", "defines", "direction",
    "stepped_with", "returns_bare_value", "fields", "origin", "tables", "source_file", "spec_path",
    "drawing",
}  # fmt: skip
"""These say where an item is, or follow from its other facts, or are items of their own."""
_HEADING_OF_FIELD = {
    "laws": "equations",
    "expression": "equation",
    "note": "prose",
    "file": "content",
    "callable": "code",
    "varied": "vary",
    "held": "hold",
    "limits": "share_under",
}
"""Where a field's name would not tell a reader what it holds."""
_DIGEST_LENGTH = 8


class Fact(NamedTuple):
    """One thing that a spec says."""

    text: str
    """As a reader is shown it."""
    canonical: str
    """What is compared. The order in which symbols were declared does not change it."""


Facts = dict[str, Fact]
"""The facts about one subject, by heading."""


class _Equation(NamedTuple):
    """Two sides to show. sympy's `Eq` would evaluate them, and refuses a condition."""

    left: Basic
    right: Basic


def facts_by_subject(spec: Spec) -> dict[str, Facts]:
    """The facts about the model as a whole, and each item, term, departure, excuse and method."""
    subjects = {"the model": _model_facts(spec)}
    for label, item in spec.items.items():
        subjects[label] = _item_facts(item, spec)
    for term in spec.terms:
        subjects[f"the term {term.term!r}"] = _as_facts({"prose": term.meaning})
    for departure in spec.departures:
        prose = (departure.source, departure.instead)
        subjects[f"the departure {departure.where!r}"] = _as_facts({"prose": prose})
    for excuse in spec.excuses:
        subject = f"the excuse for {excuse.label} {'; '.join(excuse.changes)}".rstrip()
        subjects[subject] = _as_facts({"prose": excuse.reason})
    for file in python_files(spec.path / "methods"):
        subjects[file.relative_to(spec.path).as_posix()] = _as_facts({"content": file})
    return subjects


def _model_facts(spec: Spec) -> Facts:
    values: dict[str, object] = {
        "name": spec.name,
        "title": spec.title,
        "purpose": spec.purpose,
        "version": spec.version,
        "known": spec.known,
        "outputs": spec.outputs,
        "panels": "; ".join(map(_panel_text, spec.panels)),
        "findable": spec.findable,
        "ordered": spec.ordered,
        "edges": {spec.span_name(span): at_edges for span, at_edges in spec.at_edges.items()},
        "legacy_fields": spec.legacy_fields,
        "abbreviations": spec.abbreviations,
    }
    for name, section in spec.sections.items():
        values[name] = section.points
    return _as_facts(values)


def _panel_text(panel: Panel) -> str:
    words = f"{panel.y} against {panel.x}"
    if panel.peak:
        position, value = panel.peak
        words += f", with {value} at {position}"
    if panel.downward:
        words += ", downward"
    return f"{words}, in the same panel" if panel.is_overlaid else words


def _item_facts(item: Item, spec: Spec) -> Facts:
    values: dict[str, object] = {"kind": item.kind, "symbol": item.defines}
    for field in dataclasses.fields(item):
        if field.metadata.get("by_row"):
            values |= {f"row {key}": cell for key, cell in getattr(item, field.name).items()}
        elif field.name == "options" and _has_long_catalogue(spec, item):
            continue  # the catalogue names the rows that came or went
        elif field.name not in _SKIPPED_FIELDS:
            heading = _HEADING_OF_FIELD.get(field.name, field.name)
            values[heading] = getattr(item, field.name)
    formula = item.formula()
    if formula is not None:
        values["equation"] = _Equation(item.defines[0].expression, item.as_written(formula))
    values |= item.facts()
    values |= _facts_of_nodes(item)
    for variable in item.defines:
        of_which = f" of {variable}" if len(item.defines) > 1 else ""
        values[f"unit{of_which}"] = variable.unit
        if variable.states_temperature and variable.unit == "K":
            values[f"unit{of_which}"] = f"K, of a {variable.temperature}"
        values[f"US unit{of_which}"] = variable.us_unit
        values[f"display unit{of_which}"] = variable.display_unit
        values[f"over{of_which}"] = [sympy.Tuple(*span.limits) for span in variable.spans]
        if variable.uncertainty:
            values[f"uncertainty{of_which}"] = variable.uncertainty
    return _as_facts(values)


def _has_long_catalogue(spec: Spec, item: Item) -> bool:
    catalogues = [catalogue for catalogue in spec.of(Catalogue) if catalogue.choice.item is item]
    return any(len(catalogue.rows) > MOST_LISTED for catalogue in catalogues)


def _facts_of_nodes(item: Item) -> dict[str, str]:
    """Those of the tables inside its equations. Several are told apart by their order."""
    parts = sympy.preorder_traversal(sympy.Tuple(*item.expressions()))
    by_node = [part.facts() for part in parts if isinstance(part, FormNode) and part.facts()]
    return {
        f"{heading}, in its table {number}" if len(by_node) > 1 else heading: fact
        for number, facts in enumerate(by_node, start=1)
        for heading, fact in facts.items()
    }


def _as_facts(values: dict[str, object]) -> Facts:
    """A fact for each value that is not empty."""
    facts = {}
    for heading, value in values.items():
        readable = _describe(value, text)
        if readable:
            facts[heading] = Fact(readable, canonical=_describe(value, sympy.sstr))
    return facts


def _describe(value: object, print_math: Callable[[Basic], str]) -> str:
    """Whatever a field of an item may hold, on one line. Empty if it holds nothing."""
    if value is None:
        return ""
    if isinstance(value, Basic):
        return print_math(value)
    if isinstance(value, _Equation):
        return f"{print_math(value.left)} = {print_math(value.right)}"
    if isinstance(value, dict) and list(value) == [None]:  # conditions that no choice selects
        return _describe(value[None], print_math)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_describe(entry, print_math)}" for key, entry in value.items())
    if isinstance(value, list | tuple):
        separator = " " if isinstance(value, DerivationStep) else ", "
        parts = [_describe(part, print_math) for part in value]
        return separator.join(part for part in parts if part)
    if isinstance(value, Path):
        return _digest(content(value))
    if callable(value):
        return _digest(inspect.getsource(value).encode())
    if isinstance(value, Item | Variable | str):
        return " ".join(str(value).split())
    if isinstance(value, float) and float(f"{value:g}") == value:  # short, if that loses nothing
        return f"{value:g}"
    return repr(value)


def _digest(data: bytes) -> str:
    return f"digest {hashlib.sha256(data).hexdigest()[:_DIGEST_LENGTH]}"
