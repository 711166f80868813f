"""Parse JSON and TOML within the limits, with messages that name the line, and write JSON."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any

from ..errors import InputError
from . import limits

_ODD_SPACES = "[\u00a0\u2000-\u200b\u202f\u3000]"


def from_json(text: str, source: str) -> Any:
    """The value of a JSON text."""
    import json

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(record := dict(pairs)) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    raise ValueError(f"{key[:40]!r} is given twice, which is ambiguous")
                seen.add(key)
        return record

    limits.enforce(source, len(text), limits.JSON_CHARACTERS, "characters")
    return _parsed(lambda t: json.loads(t, object_pairs_hook=without_repeats), text, source, "JSON")


def from_toml(text: str, source: str) -> dict[str, Any]:
    """The table of a TOML text."""
    import tomllib

    limits.enforce(source, len(text), limits.CASE_CHARACTERS, "characters")
    if re.search(rf"(?:\.[ \t]*[\w\"'-]+[ \t]*){{{limits.NESTING}}}", text):  # a.b.c...
        raise _too_deep(source)
    return _parsed(tomllib.loads, text, source, "TOML")


def from_cell(text: str, source: str) -> Any:
    """A list or a record in a cell or on the command line, written as in JSON or TOML."""
    if text.lstrip()[:1] not in ("[", "{"):
        return text
    return from_toml(f"_ = {text}", source)["_"] if "=" in text else from_json(text, source)


def _parsed(loads: Callable[[str], Any], text: str, source: str, language: str) -> Any:
    try:
        try:
            value = loads(text)
        except ValueError:
            value = loads(re.sub(_ODD_SPACES, " ", text))
    except RecursionError:
        raise _too_deep(source) from None
    except ValueError as error:
        reason = str(error).partition(" (4300 digits)")[0]
        line = re.search(r"(?::| \(at) line (\d+),? column.*", reason)
        if not line:
            raise InputError(f"{source} is not valid {language}: {reason}.") from None
        typed = text.split("\n", int(line[1]))[int(line[1]) - 1].strip()
        raise InputError(
            f"{source}, line {line[1]}: {typed[:60]!r} is not valid {language}: "
            f"{reason[: line.start()]}. A word, or a number with a unit or a decimal comma, "
            'goes in straight quotes: "1200 mm".'
        ) from None
    level = [value]
    for _ in range(limits.NESTING):
        inside = (v.values() if type(v) is dict else v for v in level if type(v) in (dict, list))
        level = [each for values in inside for each in values if type(each) in (dict, list)]
    if level:
        raise _too_deep(source)
    return value


def _too_deep(source: str) -> InputError:
    return InputError(f"{source} is nested more than {limits.NESTING} levels deep, the limit.")


def to_json(value: Any) -> str:
    """Return strict JSON on one line. What is unknown or infinite is null."""
    import json

    return json.dumps(_finite(value), default=str)


def to_json_lines(record: dict[str, Any]) -> str:
    """Return a JSON object with each key on a line of its own."""
    lines = [f"  {to_json(key)}: {to_json(value)}" for key, value in record.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _finite(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return _finite(value.tolist()) if hasattr(value, "tolist") else value
