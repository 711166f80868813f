"""Split a spec's prose into text and references. All else in it is plain text, in every format."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .findings import Place
from .model._items import Chart, Item, Simultaneous, Spec, Variable

_MARK = re.compile(r"\{\{|\}\}|\{([^{}\s]+)\}")


class Ref(NamedTuple):
    """`{name}` in prose."""

    name: str


def parse(prose: str) -> Iterator[str | Ref]:
    """The pieces of prose, in order. A doubled brace is a brace."""
    end = 0
    for mark in _MARK.finditer(prose):
        yield prose[end : mark.start()]
        yield Ref(mark[1]) if mark[1] else mark[0][0]
        end = mark.end()
    yield prose[end:]


def references(prose: str) -> list[str]:
    return [piece.name for piece in parse(prose) if isinstance(piece, Ref)]


def plain(prose: str, refer: Callable[[str], str] = str, quote: Callable[[str], str] = str) -> str:
    """Prose on one line, with each reference as its name."""
    pieces = (refer(p.name) if isinstance(p, Ref) else quote(p) for p in parse(prose))
    return " ".join("".join(pieces).split())


def of_item(item: Item) -> list[str]:
    more = [item.continued] if isinstance(item, Chart) else []
    more += [item.failure] if isinstance(item, Simultaneous) else []
    return [item.note, *(step.text for step in item.derivation), *more]


def of_spec(spec: Spec) -> Iterator[tuple[str, Place]]:
    """All prose that may hold references."""
    yield spec.purpose, spec.place
    for item in spec.items.values():
        yield from ((prose, item.place) for prose in of_item(item))
    for points, place in spec.sections.values():
        yield from ((prose, place) for prose in points)
    for term, meaning, place in spec.terms:
        yield from ((term, place), (meaning, place))
    for where, source, instead, place in spec.departures:
        yield from ((where, place), (source, place), (instead, place))


def cited(spec: Spec, item: Item) -> list[Item]:
    """The items that an item's prose names by their labels."""
    found = (spec.find(name) for prose in of_item(item) for name in references(prose))
    return [each for each in found if each and not isinstance(each, Variable)]
