"""An input in words, and a value in TOML, for `--help`, `--example` and the page."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping

from ..schema import Input, Program
from ..support.formatting import listed_options
from .examples import is_empty

WIDTH = 96
ON_UNITS = '# A bare number is in the unit that its comment gives. Quote any other unit: "48 in".'
"""The second line of a case file."""


def describe(program: Program, spec: Input, parent: Input | None = None) -> str:
    """Say what an input, or a field of `parent`, is: its unit, its rules and its default."""
    text = spec.description
    if spec.unit:
        text += f", in {spec.unit}"
    if spec.kind == "text":
        text += ", as text"

    rules = rules_of(program, f"{parent.name}.{spec.name}" if parent else spec.name)
    if spec.options:
        rules.insert(0, listed_options(map(as_text, spec.options)))
    if rules:
        text += f": {'; '.join(rules)}"

    remarks = [f"only if {spec.only_if.text}"] if spec.only_if else []
    if spec.default_from:
        remarks.append(f"default: {spec.default_from}")
    elif not is_empty(spec.default):
        remarks.append(f"default: {as_toml(spec.default)}")
    elif not is_required(spec):
        remarks.append("optional")
    return f"{text} ({'; '.join(remarks)})" if remarks else text


def rules_of(program: Program, subject: str) -> list[str]:
    """Return the constraints on an input, a field such as `loads.x`, or a derived value."""
    rules = [constraint.rule for constraint in program.constraints if constraint.name == subject]
    return list(dict.fromkeys(rules))


def is_required(spec: Input) -> bool:
    """Return whether an input must be given wherever it applies."""
    return spec.only_if.required if spec.only_if else spec.required


def comments_on(program: Program, spec: Input) -> list[str]:
    """Return the TOML comments that describe an input, and each of its fields."""
    lines = _comment(describe(program, spec))
    for field in spec.fields:
        lines += _comment(f"  {field.name}: {describe(program, field, parent=spec)}")
    return lines


def _comment(text: str) -> list[str]:
    return textwrap.wrap(
        text, WIDTH, initial_indent="# ", subsequent_indent="#     ", break_on_hyphens=False
    )


def field_lines(record: Mapping[str, object], prefix: str = "") -> list[str]:
    """Return a line of TOML for each field of a record."""
    return [f"{prefix}{name} = {as_toml(entry)}" for name, entry in record.items()]


def as_text(value: object) -> str:
    """Return a text as it is, and any other value as TOML writes it."""
    return value if isinstance(value, str) else as_toml(value)


def as_toml(value: object) -> str:
    """Return a value on one line."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(field_lines(value)) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    if isinstance(value, float) and float(f"{value:g}") == value:  # the short form loses nothing
        return f"{value:g}"
    return json.dumps(value, ensure_ascii=False, default=str)
