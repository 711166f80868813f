"""Pieces of Python source. Whatever text a spec holds, it stays text in them."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable
from typing import Any

from ..model.core import Variable

_WIDTH = 92


class Code(str):
    """Source, where a plain `str` would be written as a literal."""

    def __repr__(self) -> str:
        return str(self)


def call(function: str, *arguments: Any, **keywords: Any) -> Code:
    """A call, without the keywords that are `None`."""
    named = (f"{name}={value!r}" for name, value in keywords.items() if value is not None)
    return Code(f"{function}({', '.join([*map(repr, arguments), *named])})")


def docstring(summary: str, *paragraphs: str | tuple[str, Iterable[str]], indent: int = 4) -> str:
    """A docstring of paragraphs, and of lists under a heading."""

    def wrapped(text: str, first: str = "", rest: str = "") -> str:
        safe = re.sub(r'"(?="|$)', r'\\"', " ".join(text.split()).replace("\\", "\\\\"))
        safe = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in safe)
        options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
        return textwrap.fill(safe, _WIDTH, initial_indent=first, subsequent_indent=rest, **options)

    parts = [wrapped(summary)]
    for paragraph in paragraphs:
        if isinstance(paragraph, str):
            parts += [wrapped(paragraph)] if paragraph else []
        elif entries := [wrapped(entry, " " * 4, " " * 8) for entry in paragraph[1]]:
            parts.append("\n".join([f"{paragraph[0]}:", *entries]))
    body = "\n\n".join(parts)
    whole = f'"""{body}\n"""' if "\n" in body else f'"""{body}"""'
    return textwrap.indent(whole, " " * indent).lstrip()


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def described(variable: Variable, unit: str) -> str:
    """A variable's description, as a sentence."""
    return capital(variable.description.rstrip(".")) + (f", in {unit}." if unit else ".")


def annotation(variable: Variable) -> str:
    """Its type inside the calculations."""
    if variable.coordinate is not None:
        return "Curve"
    types = {"number": "Real", "flag": "Flag", "count": "int", "choice": "Key"}
    return (types | {"records": "Records", "chart": "Chart"}).get(variable.kind, "Any")
