"""Check what an author passes to a declaration, so that a slip is found on its own line."""

from __future__ import annotations

import functools
import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import sympy
from sympy import Expr
from sympy.logic.boolalg import Boolean

from ..findings import Mistake
from .core import is_condition, name_of
from .python_logic import PythonResult

T = TypeVar("T")


def as_tuple(value: Any) -> tuple[Any, ...]:
    """Nothing, one thing or a list of things, as a tuple."""
    if value is None:
        return ()
    return tuple(value) if isinstance(value, list | tuple) else (value,)


def as_text(value: object, what: str) -> str:
    """Text, without the indentation of the spec's code."""
    if not isinstance(value, str):
        raise Mistake(f"{what} must be text, not {value!r}.")
    return inspect.cleandoc(value)


def as_expression(value: object) -> Expr:
    """A sympy expression. Text is never parsed."""
    if isinstance(value, sympy.Basic | int | float | PythonResult):
        return sympy.sympify(value)
    raise Mistake(f"{value!r} is not an expression. Build one from the model's symbols and sympy.")


def as_condition(value: object) -> Boolean:
    """A comparison, a flag, or a combination of them."""
    if isinstance(value, PythonResult):
        value = value.report()
    if isinstance(value, bool) or value in (sympy.true, sympy.false):
        raise Mistake(
            f"This condition is always {value}. For equality write Eq(a, b), not a == b, "
            'and for a choice write chosen(g, "A").'
        )
    name = name_of(value)  # an indexed flag is an element of its symbol
    if not is_condition(as_expression(value) if name is None else name):
        raise Mistake(f"{value} is not a condition. Compare it with something.")
    return value


def as_uncertainty(value: object) -> float:
    if not isinstance(value, int | float) or not 0 <= value < 1:
        raise Mistake(f"An uncertainty is a fraction, such as 0.1 for 10%, not {value!r}.")
    return float(value)


def one_of(keyword: str, value: object, allowed: Sequence[T]) -> T:
    """The allowed value that was given for a keyword."""
    for candidate in allowed:
        if candidate == value:
            return candidate
    raise Mistake(f"{keyword}= is one of {', '.join(map(str, allowed))}, not {value!r}.")


class _PlainType(NamedTuple):
    """The classes that satisfy a name in an annotation, and how a message calls them."""

    classes: tuple[type, ...]
    words: str


_PLAIN_TYPES = {
    "str": _PlainType((str,), "text"),
    "bool": _PlainType((bool,), "True or False"),
    "int": _PlainType((int,), "a whole number"),
    "float": _PlainType((int, float), "a number"),
    "Sequence": _PlainType((list, tuple), "a list"),
    "Mapping": _PlainType((Mapping,), "a dict"),
    "None": _PlainType((type(None),), ""),
}
_SWITCH = [_PLAIN_TYPES["bool"]]


def held_to_annotations(method: Callable[..., T]) -> Callable[..., T]:
    """Make a declaration refuse an argument that its annotation, if a plain one, does not allow."""
    signature = inspect.signature(method)
    allowed = {name: _plain_types(parameter) for name, parameter in signature.parameters.items()}

    @functools.wraps(method)
    def declare(*arguments: object, **keywords: object) -> T:
        arguments = tuple(_unwrapped(value, is_switch=False) for value in arguments)
        keywords = {
            name: _unwrapped(value, is_switch=allowed.get(name) == _SWITCH)
            for name, value in keywords.items()
        }
        try:
            bound = signature.bind(*arguments, **keywords)
        except TypeError as error:
            raise Mistake(f"{method.__name__}(...) is called wrongly: {error}.") from None
        for name, value in bound.arguments.items():
            types = allowed[name]
            if types and not any(isinstance(value, plain.classes) for plain in types):
                wanted = " or ".join(plain.words for plain in types if plain.words)
                raise Mistake(f"In {method.__name__}(...), {name} must be {wanted}, not {value!r}.")
        return method(*arguments, **keywords)

    return declare


def _unwrapped(value: object, *, is_switch: bool) -> object:
    """Python's `==` on symbols may decide a switch such as `optional=`, and no other argument."""
    if isinstance(value, PythonResult):
        return value.value if is_switch else value.report()
    return value


def _plain_types(parameter: inspect.Parameter) -> list[_PlainType]:
    """What a parameter's annotation allows. Empty if it allows more than plain types."""
    if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
        return []
    annotation = str(parameter.annotation)
    while "[" in annotation:  # only the outer type is checked: `Sequence[str]` is `Sequence`
        annotation = re.sub(r"\[[^\[\]]*\]", "", annotation)
    names = annotation.split(" | ")
    if all(name in _PLAIN_TYPES for name in names):
        return [_PLAIN_TYPES[name] for name in names]
    return []
