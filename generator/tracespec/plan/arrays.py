"""Lay indexed expressions out as arrays: the indices are the first axes, and the cases the last."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import sympy
from sympy import Basic, Expr

from ..findings import Mistake
from ..model.axes import axes_of, free_indices, offset_from
from ..model.core import Element, Name, Span
from ..model.forms.indexed import Reduction


class Row(NamedTuple):
    """The one place that a step of a recurrence takes: the value of its index, plus `shift`."""

    shift: int


Subscript = int | Row | slice | None
"""Along one axis, as in numpy: one place, a run of places, or a new axis of length 1."""

WHOLE_AXIS = slice(None, None)


class SumOver(Reduction):
    """A `Sum` over one span."""


class ProductOver(Reduction):
    """A `Product` over one span."""


@dataclass(frozen=True)
class Axes:
    """The indices that are running where a part of an expression stands, in declared order."""

    spans: tuple[Span, ...] = ()
    stepped: Name | None = None
    """An index that has one value at a time, as in a step of a recurrence. It has no axis."""

    def running(self, spans: Iterable[Span]) -> Axes:
        """With further indices running. One that runs already takes the new span."""
        by_index = {span.along: span for span in (*self.spans, *spans)}
        in_order = sorted(by_index.values(), key=lambda span: span.along.variable.rank)
        return Axes(tuple(in_order), None if self.stepped in by_index else self.stepped)

    def span_of(self, index: Name) -> Span:
        for span in self.spans:
            if span.along == index:
                return span
        raise Mistake(f"has the index {index} where it does not run. Sum over it, or fix it.")

    def count_after(self, span: Span) -> int:
        """How many axes of indices come after this one."""
        return len(self.spans) - 1 - self.spans.index(span)

    def subscripts(self, element: Element) -> list[Subscript]:
        """What to take from a variable's array, so that the element lines up with these axes."""
        subscripts: list[Subscript] = []
        previous: Span | None = None
        for stored, position in axes_of(element):
            indices = free_indices(position)
            if not indices:
                subscripts.append(_fixed_place(element, stored, position))
                continue
            if indices[0] == self.stepped:
                subscripts.append(Row(int(position - self.stepped) - stored.first))
                continue
            span = self.span_of(indices[0])
            if previous is not None:
                skipped = self.count_after(previous) - self.count_after(span) - 1
                if skipped < 0:
                    raise Mistake(
                        f"has {element}, whose indices are not in the order of declaration."
                    )
                subscripts += [None] * skipped
            subscripts.append(_run_of_places(element, stored, position, span))
            previous = span
        if previous is not None:
            # Broadcasting adds the axes before the element's own, but not those after them.
            subscripts += [None] * self.count_after(previous)
        while subscripts and subscripts[-1] == WHOLE_AXIS:
            subscripts.pop()
        return subscripts


def _fixed_place(element: Element, stored: Span, position: Expr) -> int:
    """Where a position such as `1` or `n - 1` lies in an array that covers `stored`."""
    if position.is_Integer and position >= stored.first:
        return int(position) - stored.first
    past_count = offset_from(position, stored.count_symbol)
    if past_count is not None and past_count <= stored.past_count:
        return past_count - stored.past_count - 1  # counted back from the end
    raise _out_of_range(element, stored)


def _run_of_places(element: Element, stored: Span, position: Expr, running: Span) -> slice:
    """Where a position such as `i - 1` lies in an array that covers `stored`, as `i` runs."""
    shift = offset_from(position, running.along)
    if shift is not None and running.count_symbol == stored.count_symbol:
        past_first = running.first + shift - stored.first
        past_last = running.past_count + shift - stored.past_count
        if past_first >= 0 and past_last <= 0:
            return slice(past_first if past_first else None, past_last if past_last else None)
    raise _out_of_range(element, stored)


def _out_of_range(element: Element, stored: Span) -> Mistake:
    _, first, last = stored.limits
    return Mistake(f"reaches {element}, but {element.symbol} runs only from {first} to {last}.")


def span_between(index: Basic, first: Expr, last: Expr) -> Span | None:
    """The limits of a sum as a span, if they run an index from a whole number to near its count."""
    if not (isinstance(index, Name) and index.variable.is_index and first.is_Integer):
        return None
    past_count = offset_from(last, index.variable.count)
    return None if past_count is None else Span(index, int(first), past_count)


def as_reduction(total: sympy.Sum | sympy.Product) -> Reduction:
    """One `Reduction` for each of its indices, one inside the other."""
    cls = SumOver if isinstance(total, sympy.Sum) else ProductOver
    body = total.function
    for limits in total.limits:
        body = cls(body, *limits)
    return body


def reduced_span(reduction: Reduction, as_written: Basic) -> Span:
    """The span that a reduction runs over. A refusal quotes `as_written`."""
    span = span_between(reduction.bound, reduction.first, reduction.last)
    if span is None or reduction.bound not in reduction.body.free_symbols:
        raise Mistake(
            f"has {as_written}. A sum or product runs an index of its term from a whole number to "
            "the index's count. Write a partial one as a recurrence."
        )
    return span
