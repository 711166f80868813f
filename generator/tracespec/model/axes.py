"""What an expression varies with: its indices, how far they run, and its coordinate."""

from __future__ import annotations

from functools import lru_cache

import sympy
from sympy import Basic, Expr

from ..findings import Mistake
from .core import Element, Name, Span


def free_indices(expression: Basic) -> list[Name]:
    """The indices that no sum binds, in the order of their axes."""
    indices = (name for name in _free_names(expression) if name.variable.is_index)
    return sorted(indices, key=lambda index: index.variable.rank)


def free_coordinates(expression: Basic) -> list[Name]:
    """The coordinates that it is a function of. A sound expression has at most one."""
    return [name for name in _free_names(expression) if name.variable.is_coordinate]


@lru_cache(maxsize=4096)  # sympy walks the whole tree, and callers ask again at each level of it
def _free_names(expression: Basic) -> tuple[Name, ...]:
    return tuple(symbol for symbol in expression.free_symbols if isinstance(symbol, Name))


def offset_from(position: Expr, base: Expr) -> int | None:
    """The whole number by which a position passes a base: -1 for `i - 1` and `i`. Else `None`."""
    offset = sympy.sympify(position - base)
    return int(offset) if offset.is_Integer else None


def axes_of(element: Element) -> list[tuple[Span, Expr]]:
    """Each axis of an element's variable, with the element's position on it."""
    spans = element.symbol.variable.spans
    if len(spans) != len(element.positions):
        raise Mistake(f"{element} needs as many indices as {element.symbol} has: {len(spans)}.")
    return list(zip(spans, element.positions, strict=True))


def span_of(index: Name, expression: Basic) -> Span:
    """The widest run of the index on which every element of the expression exists."""
    firsts, lasts = [], []
    for element in expression.atoms(Element):
        for span, position in axes_of(element):
            offset = offset_from(position, index)
            if offset is not None:
                firsts.append(span.first - offset)
                lasts.append(span.past_count - offset)
    return Span(index, max(firsts), min(lasts)) if firsts else Span(index)


def spans_of(expression: Basic) -> tuple[Span, ...]:
    """The widest run of each free index."""
    return tuple(span_of(index, expression) for index in free_indices(expression))
