"""The functions with which authors write what sympy has no notation for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from ..findings import Mistake
from . import _nodes as nodes
from ._indexing import span_of
from ._items import Input, Item, Span, Step
from ._nodes import Name, name_of
from ._register import condition, expression, is_truth, listed, text

_SIDES = {"left": -1, None: 0, "right": 1}


def unit(name: str) -> Any:
    """One of a unit, to give a number its unit: `60 * unit("s")`."""
    return nodes.Unit(text(name, "A unit"))


def between(low: Any, value: Any, high: Any, *, strictly: bool = False) -> Any:
    """`low <= value <= high`, which Python cannot chain for symbols."""
    less = sympy.Lt if strictly else sympy.Le
    return sympy.And(less(low, value), less(value, high))


def chosen(choice: Any, *options: str | float) -> Any:
    """The condition that a choice is one of these options."""
    return sympy.Or(*(sympy.Eq(choice, _option(choice, each), evaluate=False) for each in options))


def table(choice: Any, rows: Mapping[Any, Any], unit: str = "") -> Any:
    """A value for each option of a choice: numbers in `unit`, or expressions."""
    if not rows:
        raise Mistake("A table needs a row for each option.")
    pairs = (sympy.Tuple(_option(choice, key), expression(value)) for key, value in rows.items())
    return nodes.Table(choice, nodes.Unit(unit), *pairs)


def _option(choice: Any, option: Any) -> nodes.Option:
    name = name_of(choice)
    item = None if name is None else name.variable.item
    if not isinstance(item, Input) or not item.options:
        raise Mistake(f"{choice} is not a choice. Declare it as an input with options=.")
    if option not in item.options:
        options = ", ".join(map(str, item.options))
        raise Mistake(f"{option!r} is not an option of {item}. They are {options}.")
    return nodes.Option(item.options[item.options.index(option)])


def count(records: Any) -> Any:
    """The number of entries in a list of records."""
    return _records(records).index.variable.count


def _records(records: Any) -> Any:
    if not isinstance(records, Name) or records.variable.index is None:
        raise Mistake(f"{records} is not a list of records.")
    return records.variable


def index_of(records: Any) -> Any:
    """The index that runs over a list of records."""
    return _records(records).index


def sum_over(index: Any, term: Any) -> Any:
    """The sum over a list of records, a span, or an index wherever the term is defined."""
    return sympy.Sum(term, _limits(index, term))


def product_over(index: Any, factor: Any) -> Any:
    """The product. It runs like `sum_over`."""
    return sympy.Product(factor, _limits(index, factor))


def max_over(index: Any, element: Any) -> Any:
    """The greatest element. It runs like `sum_over`."""
    return nodes.MaxOver(expression(element), *_limits(index, element))


def min_over(index: Any, element: Any) -> Any:
    """The least element. It runs like `sum_over`."""
    return nodes.MinOver(expression(element), *_limits(index, element))


def _limits(index: Any, term: Any) -> tuple[Any, ...]:
    if isinstance(index, Span):
        return index.limits
    if not isinstance(index, Name) or index.variable.kind not in ("index", "records"):
        raise Mistake(f"{index} is not an index, a span or a list of records.")
    return span_of(index.variable.index or index, expression(term)).limits


def window(coordinate: Any, start: Any, end: Any) -> Any:
    """One between two positions, and zero elsewhere."""
    return nodes.Window(_coordinate(coordinate), expression(start), expression(end))


def at(function: Any, point: Any, side: str | None = None) -> Any:
    """A function of position at a point or, on a jump, just to its "left" or "right"."""
    if side not in _SIDES:
        raise Mistake(f'side is "left", "right" or None, not {side!r}.')
    return nodes.At(function, _coordinate(function), expression(point), sympy.Integer(_SIDES[side]))


def peak(function: Any) -> Any:
    """The signed value of largest magnitude. Of values that tie, the first."""
    return nodes.Peak(function, _coordinate(function))


def peak_position(function: Any) -> Any:
    """Where the `peak` is."""
    return nodes.PeakPosition(function, _coordinate(function))


def greatest(function: Any) -> Any:
    """The greatest value of a function of position."""
    return nodes.Greatest(function, _coordinate(function))


def least(function: Any) -> Any:
    """The least value of a function of position."""
    return nodes.Least(function, _coordinate(function))


def _coordinate(function: Any) -> Name:
    names = (each for each in expression(function).free_symbols if isinstance(each, Name))
    found = [name for name in names if name.variable.coordinate == name]
    if len(found) != 1:
        raise Mistake(f"{function} is not a function of one coordinate.")
    return found[0]


def after(value: Any) -> Any:
    """In a property with `change=`, the value in the changed case."""
    return (nodes.AfterTrue if is_truth(value) else nodes.After)(expression(value))


def step(prose: str, equation: Any, given: Sequence[Any] | Item | None = None) -> Step:
    """A step of a derivation. With `given`, equations or items, it must follow from them."""
    facts = [name.variable.item if (name := name_of(e)) is not None else e for e in listed(given)]
    return Step(text(prose, "A step"), condition(equation), None if given is None else tuple(facts))
