"""What `--help` and `--example` say of a program's inputs."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from ..schema import Input, Program

_WIDTH = 96


def _described(program: Program, spec: Input, path: str) -> str:
    words = spec.description + (f", in {spec.unit}" if spec.unit else "")
    rules = [each.rule for each in program.constraints if each.name == path]
    if spec.options:
        rules.insert(0, ", ".join(o if isinstance(o, str) else f"{o:g}" for o in spec.options))
    words += f": {'; '.join(rules)}" if rules else ""
    if spec.default_from:
        return f"{words} (default: {spec.default_from})"
    if spec.required:
        return words
    empty = spec.default is None or spec.default in ((), [], {})
    return f"{words} ({'optional' if empty else f'default: {_toml(spec.default)}'})"


def inputs(program: Program) -> str:
    """Each input with its unit and its range, and the rules on derived values."""
    rows = []
    for spec in program.inputs:
        rows.append((spec.name, _described(program, spec, spec.name)))
        rows += [
            (f"  {f.name}", _described(program, f, f"{spec.name}.{f.name}")) for f in spec.fields
        ]
    derived = [
        (name, _described(program, Input(name=name, description=q.description, unit=q.unit), name))
        for name, q in program.quantities.items()
        if name in program.derived and any(each.name == name for each in program.constraints)
    ]
    left = max(len(name) for name, _ in rows + derived) + 4

    def lines(entries: list[tuple[str, str]]) -> Iterator[str]:
        for name, words in entries:
            first = f"  {name}".ljust(left)
            yield textwrap.fill(words, _WIDTH, initial_indent=first, subsequent_indent=" " * left)

    head = "inputs (a bare number is in the unit shown; text such as '1200 mm' is converted):"
    tail = ["", "values that follow from them must also be in range:", *lines(derived)]
    return "\n".join([head, *lines(rows), *(tail if derived else [])])


def example(program: Program) -> str:
    """A commented TOML file of typical values."""
    lines = [
        f"# A case for {program.name}. Save it as case.toml and run: {program.name} case.toml",
        '# A bare number is in the unit that its comment gives. Quote any other unit: "48 in".',
    ]
    # What follows a table's heading belongs to that table, so the lists of records go last.
    for spec in sorted(program.inputs, key=lambda spec: spec.kind == "records"):
        lines += ["", *_comment(_described(program, spec, spec.name))]
        for field in spec.fields:
            lines += _comment(
                f"  {field.name}: {_described(program, field, f'{spec.name}.{field.name}')}"
            )
        value = spec.default if spec.typical is None else spec.typical
        used = value is not None and value not in ((), [], {})
        if not used:
            value = _sample(spec)
            used = spec.required
        if spec.kind == "records":
            pairs = ([f"{k} = {_toml(v)}" for k, v in entry.items()] for entry in value)
            typed = [line for entry in pairs for line in (f"[[{spec.name}]]", *entry)]
        else:
            typed = [f"{spec.name} = {_toml(value)}"]
        lines += typed if used else [f"# {line}" for line in typed]
    return "\n".join(lines)


def _sample(spec: Input) -> Any:
    """A value of the right form, for an input that the typical case leaves out."""
    for value in (spec.example, spec.typical, spec.default):
        if value is not None and value not in ((), [], {}):
            return value
    record = {field.name: _sample(field) for field in spec.fields if not field.default_from}
    forms = {"records": [record], "record": record, "pair": [0, 1], "points": [[0, 0], [1, 1]]}
    return spec.options[0] if spec.options else forms.get(spec.kind, 0)


def _comment(words: str) -> list[str]:
    return textwrap.wrap(
        words, _WIDTH, initial_indent="# ", subsequent_indent="#     ", break_on_hyphens=False
    )


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, float) and float(f"{value:g}") == value:
        return f"{value:g}"
    return json.dumps(value, ensure_ascii=False)
