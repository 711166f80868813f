"""Where an indexed expression is defined, from the spans of its elements."""

from __future__ import annotations

from typing import Any

import sympy

from ..findings import Mistake
from ._items import Span
from ._nodes import Element, Name


def offset_from(position: Any, base: Any) -> int | None:
    """The whole number by which a position passes a base, if it is one."""
    offset = sympy.sympify(position - base)
    return int(offset) if offset.is_Integer else None


def free_indices(expression: Any) -> list[Name]:
    """The indices that no sum binds, in the order of their axes."""
    names = (s for s in expression.free_symbols if isinstance(s, Name))
    return sorted((s for s in names if s.variable.kind == "index"), key=lambda s: s.variable.rank)


def span_of(index: Name, expression: Any) -> Span:
    """The widest run of the index on which every element of the expression exists."""
    runs = [
        (span.first - offset, span.last - offset)
        for element in expression.atoms(Element)
        for span, position in axes(element)
        if (offset := offset_from(position, index)) is not None
    ]
    if not runs:
        return Span(index)
    return Span(index, max(first for first, _ in runs), min(last for _, last in runs))


def axes(element: Element) -> list[tuple[Span, Any]]:
    """Each axis of an element's variable, with the element's position on it."""
    spans, positions = element.args[0].variable.spans, element.args[1:]
    if len(spans) != len(positions):
        raise Mistake(f"{element} needs as many indices as {element.args[0]} has: {len(spans)}.")
    return list(zip(spans, positions, strict=True))
