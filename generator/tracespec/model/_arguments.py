"""Hold the arguments of declarations to their annotations, so that a slip is found on its line."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

from ..findings import Mistake
from ._python_logic import PythonResult

_TYPES: dict[str, tuple[tuple[type, ...], str]] = {
    "str": ((str,), "text"),
    "bool": ((bool,), "True or False"),
    "int": ((int,), "a whole number"),
    "float": ((int, float), "a number"),
    "Sequence": ((list, tuple), "a list"),
    "Mapping": ((Mapping,), "a dict"),
    "None": ((type(None),), ""),
}


def checked(method: Callable[..., Any]) -> Callable[..., Any]:
    signature = inspect.signature(method)
    wanted = {name: _alternatives(each.annotation) for name, each in signature.parameters.items()}

    @functools.wraps(method)
    def declare(*arguments: Any, **keywords: Any) -> Any:
        arguments = tuple(_plain(value, False) for value in arguments)
        keywords = {
            name: _plain(value, wanted.get(name) == [_TYPES["bool"]])
            for name, value in keywords.items()
        }
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError as error:
            raise Mistake(f"{method.__name__}(...) is called wrongly: {error}.") from None
        for name, value in given.items():
            kinds = wanted[name] if signature.parameters[name].kind.name[:3] != "VAR" else []
            if kinds and not any(isinstance(value, types) for types, _ in kinds):
                said = " or ".join(filter(None, (word for _, word in kinds)))
                raise Mistake(f"In {method.__name__}(...), {name} must be {said}, not {value!r}.")
        return method(*arguments, **keywords)

    return declare


def _plain(value: Any, is_switch: bool) -> Any:
    """Python may decide a switch such as `optional=`, but no other argument."""
    if isinstance(value, PythonResult):
        return value.value if is_switch else value.report()
    return value


def _alternatives(annotation: Any) -> list[tuple[tuple[type, ...], str]]:
    """What an annotation allows, or nothing if it allows more than plain types."""
    depth, outer = 0, ""
    for character in str(annotation):
        depth += character == "["
        outer += "" if depth else character
        depth -= character == "]"
    names = outer.split(" | ")
    return [_TYPES[name] for name in names] if all(name in _TYPES for name in names) else []
