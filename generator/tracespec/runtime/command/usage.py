"""What the command says of its program: `--help`, `--example`, `--srs` and `--version`."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from typing import Any

from ..schema import Input, InputValue, Program
from .describing import ON_UNITS, WIDTH, as_toml, comments_on, describe, field_lines
from .examples import is_empty, suggested_fields, suggested_value, typical_inputs
from .options import Options, options_help

_STATUSES = "exit status: 0 answered, 2 bad input, 3 no answer within the model"


def about(program: Program, options: Options) -> str:
    """Return the text that the options ask for."""
    if options.help:
        sections = [_inputs_help(program), _limits_help(program), _STATUSES]
        return f"{options_help(program)}\n" + "\n\n".join(filter(None, sections))
    if options.example:
        return _example_file(program)
    if options.srs:
        return str(program.folder / "docs" / "srs.html")
    return f"{program.name} {program.version}, spec {program.fingerprint}"


def _inputs_help(program: Program) -> str:
    """List each input with its unit and its range, and the rules on derived values."""
    inputs = []
    for spec in program.inputs:
        inputs.append((spec.name, describe(program, spec)))
        for field in spec.fields:
            inputs.append((f"  {field.name}", describe(program, field, parent=spec)))

    constrained = {constraint.name for constraint in program.constraints}
    derived = []
    for name, quantity in program.quantities.items():
        if name in program.derived and name in constrained:
            as_input = Input(name=name, description=quantity.description, unit=quantity.unit)
            derived.append((name, describe(program, as_input)))

    indent = max(len(name) for name, _ in inputs + derived) + 4
    lines = ["inputs (a bare number is in the unit shown; text such as '1200 mm' is converted):"]
    lines += [_help_entry(name, description, indent) for name, description in inputs]
    if derived:
        lines += ["", "values that follow from them must also be in range:"]
        lines += [_help_entry(name, description, indent) for name, description in derived]
    return "\n".join(lines)


def _limits_help(program: Program) -> str:
    if not program.caveats:
        return ""
    points = [_help_entry("-", caveat, indent=4) for caveat in program.caveats]
    return "\n".join(["limits of the model:", *points])


def _help_entry(name: str, description: str, indent: int) -> str:
    label = f"  {name}".ljust(indent)
    return textwrap.fill(description, WIDTH, initial_indent=label, subsequent_indent=" " * indent)


def _example_file(program: Program) -> str:
    """Return a commented TOML file of typical values."""
    lines = [
        f"# A case for {program.name}. Save it as case.toml and run: {program.name} case.toml",
        ON_UNITS,
    ]
    typical_case = typical_inputs(program)
    # In TOML, what follows a [[heading]] belongs to it, so the lists of records go last.
    for spec in sorted(program.inputs, key=lambda spec: spec.kind == "records"):
        lines += ["", *comments_on(program, spec), *_example_lines(program, spec, typical_case)]
    return "\n".join(lines)


def _example_lines(
    program: Program, spec: Input, typical_case: Mapping[str, InputValue]
) -> list[str]:
    """Return the lines that set an input. They are comments if the typical case leaves it out."""
    value = typical_case.get(spec.name)
    if not is_empty(value):
        return _assignment(program, spec, value)
    lines = _assignment(program, spec, suggested_value(program, spec))
    if spec.required:
        return lines
    return [f"# {line}" for line in lines]


def _assignment(program: Program, spec: Input, value: Any) -> list[str]:
    """Return the TOML that gives an input a value, which is as the spec's author wrote it.

    The fields that a record leaves out follow it as comments. In a list, they follow the first.
    """
    if spec.kind == "records":
        first, *others = value
        heading = f"[[{spec.name}]]"
        lines = [heading, *field_lines(first)]
        lines += field_lines(suggested_fields(program, spec, first), prefix="# ")
        for record in others:
            lines += [heading, *field_lines(record)]
        return lines
    left_out = suggested_fields(program, spec, value) if isinstance(value, Mapping) else {}
    if left_out:  # no line can add to a table in braces, so each field gets a dotted key
        return field_lines(value, f"{spec.name}.") + field_lines(left_out, f"# {spec.name}.")
    return [f"{spec.name} = {as_toml(value)}"]
