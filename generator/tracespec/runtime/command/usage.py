"""What the command says of its program: `--help`, `--example`, `--srs` and `--version`."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping
from typing import Any

from ..schema import Input, Program
from .options import Options, options_help

_WIDTH = 96
_STATUSES = "exit status: 0 answered, 2 bad input, 3 no answer within the model"


def about(program: Program, options: Options) -> str:
    """Return the text that the options ask for."""
    if options.help:
        return f"{options_help(program)}\n{_inputs_help(program)}\n\n{_STATUSES}"
    if options.example:
        return _example_file(program)
    if options.srs:
        return str(program.folder / "docs" / "srs.html")
    return f"{program.name} {program.version}, spec {program.fingerprint}"


def _inputs_help(program: Program) -> str:
    """List each input with its unit and its range, and the rules on derived values."""
    inputs = []
    for spec in program.inputs:
        inputs.append((spec.name, _describe(program, spec)))
        for field in spec.fields:
            inputs.append((f"  {field.name}", _describe(program, field, parent=spec)))

    constrained = {constraint.name for constraint in program.constraints}
    derived = []
    for name, quantity in program.quantities.items():
        if name in program.derived and name in constrained:
            as_input = Input(name=name, description=quantity.description, unit=quantity.unit)
            derived.append((name, _describe(program, as_input)))

    indent = max(len(name) for name, _ in inputs + derived) + 4
    lines = ["inputs (a bare number is in the unit shown; text such as '1200 mm' is converted):"]
    lines += [_help_entry(name, description, indent) for name, description in inputs]
    if derived:
        lines += ["", "values that follow from them must also be in range:"]
        lines += [_help_entry(name, description, indent) for name, description in derived]
    return "\n".join(lines)


def _help_entry(name: str, description: str, indent: int) -> str:
    label = f"  {name}".ljust(indent)
    return textwrap.fill(description, _WIDTH, initial_indent=label, subsequent_indent=" " * indent)


def _describe(program: Program, spec: Input, parent: Input | None = None) -> str:
    """Say what an input, or a field of `parent`, is: its unit, its rules and its default."""
    text = spec.description
    if spec.unit:
        text += f", in {spec.unit}"

    rules = []
    if spec.options:
        rules.append(", ".join(map(_option_text, spec.options)))
    path = f"{parent.name}.{spec.name}" if parent else spec.name
    rules += [constraint.rule for constraint in program.constraints if constraint.name == path]
    if rules:
        text += f": {'; '.join(rules)}"

    if spec.default_from:
        return f"{text} (default: {spec.default_from})"
    if spec.required:
        return text
    if _is_empty(spec.default):
        return f"{text} (optional)"
    return f"{text} (default: {_as_toml(spec.default)})"


def _option_text(option: str | float) -> str:
    return option if isinstance(option, str) else f"{option:g}"


def _example_file(program: Program) -> str:
    """Return a commented TOML file of typical values."""
    lines = [
        f"# A case for {program.name}. Save it as case.toml and run: {program.name} case.toml",
        '# A bare number is in the unit that its comment gives. Quote any other unit: "48 in".',
    ]
    # In TOML, what follows a [[heading]] belongs to it, so the lists of records go last.
    for spec in sorted(program.inputs, key=lambda spec: spec.kind == "records"):
        lines.append("")
        lines += _comment(_describe(program, spec))
        for field in spec.fields:
            lines += _comment(f"  {field.name}: {_describe(program, field, parent=spec)}")
        lines += _example_lines(spec)
    return "\n".join(lines)


def _example_lines(spec: Input) -> list[str]:
    """Return the lines that set an input. They are comments if the typical case leaves it out."""
    value = spec.default if spec.typical is None else spec.typical
    if not _is_empty(value):
        return _assignment(spec, value)
    lines = _assignment(spec, _placeholder(spec))
    if spec.required:
        return lines
    return [f"# {line}" for line in lines]


def _assignment(spec: Input, value: Any) -> list[str]:
    """Return the TOML that gives an input a value, which is as the spec's author wrote it."""
    if spec.kind != "records":
        return [f"{spec.name} = {_as_toml(value)}"]
    lines = []
    for record in value:
        lines.append(f"[[{spec.name}]]")
        lines += [f"{name} = {_as_toml(entry)}" for name, entry in record.items()]
    return lines


def _placeholder(spec: Input) -> object:
    """Return a value of the right form, for an input that the typical case leaves out."""
    for value in (spec.example, spec.typical, spec.default):
        if not _is_empty(value):
            return value
    if spec.options:
        return spec.options[0]
    if spec.kind == "pair":
        return [0, 1]
    if spec.kind == "points":
        return [[0, 0], [1, 1]]
    if spec.kind in ("record", "records"):
        fields = [field for field in spec.fields if not field.default_from]
        record = {field.name: _placeholder(field) for field in fields}
        return [record] if spec.kind == "records" else record
    return 0


def _is_empty(value: object) -> bool:
    return value is None or value in ((), [], {})


def _comment(text: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent="# ", subsequent_indent="#     ", break_on_hyphens=False
    )


def _as_toml(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = [f"{key} = {_as_toml(entry)}" for key, entry in value.items()]
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_as_toml, value))}]"
    if isinstance(value, float) and float(f"{value:g}") == value:  # the short form loses nothing
        return f"{value:g}"
    return json.dumps(value, ensure_ascii=False)
