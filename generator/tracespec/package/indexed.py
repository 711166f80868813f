"""Print indexed expressions as array code. Indices are the leading axes, and cases the last."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import sympy

from ..findings import Mistake
from ..model.axes import axes_of, free_indices, offset_from
from ..model.core import Element, Span
from ..model.forms.indexed import MaxOver, MinOver
from ..notation.infix import Infix

_REDUCERS = {sympy.Sum: "np.sum", sympy.Product: "np.prod", MaxOver: "np.max", MinOver: "np.min"}


class IndexedPrinting(Infix):
    spans: tuple[Span, ...] = ()
    """The axes of the array that is being printed."""

    @contextmanager
    def running(self, spans: Iterable[Span]) -> Iterator[None]:
        """Print with further indices running."""
        outer = self.spans
        merged = {span.along: span for span in (*outer, *spans)}
        self.spans = tuple(sorted(merged.values(), key=lambda span: span.along.variable.rank))
        try:
            yield
        finally:
            self.spans = outer

    def _span(self, index: Any) -> Span:
        for span in self.spans:
            if span.along == index:
                return span
        raise Mistake(f"has the index {index} where it does not run. Sum over it, or fix it.")

    def _print_Element(self, element: Element) -> str:
        subscripts: list[str] = []
        running: list[Span] = []
        for own, position in axes_of(element):
            moving = free_indices(position)
            span = self._span(moving[0]) if moving else None
            if span and running:
                subscripts += ["None"] * self._gap(element, running[-1], span)
            running += [span] if span else []
            subscripts.append(_subscript(element, own, position, span))
        subscripts += ["None"] * self._after(running[-1]) if running else []
        while subscripts and subscripts[-1] == ":":
            subscripts.pop()
        name = self._print(element.args[0])
        return f"{name}[{', '.join(subscripts)}]" if subscripts else str(name)

    def _after(self, span: Span) -> int:
        return len(self.spans) - 1 - self.spans.index(span)

    def _gap(self, element: Element, first: Span, second: Span) -> int:
        if (gap := self._after(first) - self._after(second) - 1) < 0:
            raise Mistake(f"has {element}, whose indices are not in the order of declaration.")
        return gap

    def index_values(self, index: Any) -> str:
        """An index itself, as a column of numbers."""
        span = self._span(index)
        stop = self._print(index.variable.count + span.last + 1)
        return f"np.arange({span.first}.0, {stop})[:{', None' * (1 + self._after(span))}]"

    def spread(self, expression: Any, indices: Iterable[Any]) -> str:
        """An expression with an element for each value of the indices, also of those it lacks."""
        lacking = [self._span(each) for each in indices if each not in free_indices(expression)]
        if not lacking:
            return str(self._print(expression))
        sizes = (
            self._print(span.limits[2] - span.first + 1) if span in lacking else "1"
            for span in self.spans
        )
        zeros = f"np.zeros(({', '.join(sizes)}, 1))"
        return zeros if expression == 0 else f"{self._print(expression)} + {zeros}"

    def reduction(self, whole: Any) -> str:
        body, *limits = whole.args
        if isinstance(whole, MaxOver | MinOver):
            limits = [limits]
        if len(limits) > 1:
            body = type(whole)(body, *limits[:-1])
            inner = self.reduction
        else:
            inner = self._print
        index, first, last = limits[-1]
        is_index = getattr(getattr(index, "variable", None), "kind", "") == "index"
        end = offset_from(last, index.variable.count) if is_index else None
        if end is None or not first.is_Integer or index not in body.free_symbols:
            raise Mistake(
                f"has {whole}. A sum or product runs an index of its term from a whole number to "
                "the index's count. Write a partial one as a recurrence."
            )
        span = Span(index, int(first), end)
        with self.running([span]):
            axis = 0 if self.spans[0] == span else -2 - self._after(span)
            return f"{_REDUCERS[type(whole)]}({inner(body)}, axis={axis})"

    _print_Sum = _print_Product = _print_MaxOver = _print_MinOver = reduction


def _subscript(element: Element, own: Span, position: Any, span: Span | None) -> str:
    """Where a position, fixed or running over a span, lies in an array that covers `own`."""
    count = own.along.variable.count
    if span is None:
        if position.is_Integer and position >= own.first:
            return str(position - own.first)
        if (offset := offset_from(position, count)) is not None and offset <= own.last:
            return str(offset - own.last - 1)
    elif (offset := offset_from(position, span.along)) is not None:
        start, stop = span.first + offset - own.first, span.last + offset - own.last
        if start >= 0 >= stop and span.along.variable.count == count:
            return f"{start or ''}:{stop or ''}"
    first, last = own.limits[1:]
    raise Mistake(f"reaches {element}, but {element.args[0]} runs only from {first} to {last}.")
