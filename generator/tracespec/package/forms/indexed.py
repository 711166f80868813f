"""The code of elements, of sums and their like, and of recurrences."""

from __future__ import annotations

from ...model.axes import free_indices
from ...model.core import Element
from ...model.forms.indexed import MaxOver, MinOver, Reduction
from ...plan.arrays import Axes, ProductOver, Subscript, SumOver, reduced_span
from ...plan.plan import Recurrence
from ..printer import CodePrinter, formula_code, node_code, result_code

_REDUCERS = {SumOver: "np.sum", ProductOver: "np.prod", MaxOver: "np.max", MinOver: "np.min"}


@node_code.register
def _element(element: Element, printer: CodePrinter) -> str:
    subscripts = printer.axes.subscripts(element)
    if not subscripts:
        return element.symbol.name
    return f"{element.symbol.name}[{', '.join(map(_subscript, subscripts))}]"


def _subscript(subscript: Subscript) -> str:
    if not isinstance(subscript, slice):
        return str(subscript)
    start, stop = ("" if end is None else end for end in (subscript.start, subscript.stop))
    return f"{start}:{stop}"


@node_code.register
def _reduction(reduction: Reduction, printer: CodePrinter) -> str:
    span = reduced_span(reduction, reduction)
    inside = printer.running([span])
    # The body may lack outer indices, so an inner axis is counted from the end, past the cases'.
    axis = 0 if inside.axes.spans[0] == span else -2 - inside.axes.count_after(span)
    return f"{_REDUCERS[type(reduction)]}({inside.doprint(reduction.body)}, axis={axis})"


@result_code.register
def _recurrence(recurrence: Recurrence) -> str:
    printer = CodePrinter(Axes((recurrence.span,)))
    factor = printer.doprint(recurrence.factor)
    if free_indices(recurrence.factor):
        term = printer.doprint(recurrence.term)
    else:  # the runtime learns the number of elements from one of the two
        term = printer.spread(recurrence.term, [recurrence.span.along])
    direction = ", backward=True" if recurrence.backward else ""
    return f"recurrence({factor}, {term}, start={formula_code(recurrence.start)}{direction})"
