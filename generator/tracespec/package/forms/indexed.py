"""The code of elements, and of sums and their like."""

from __future__ import annotations

from ...model.core import Element
from ...model.forms.indexed import MaxOver, MinOver, Reduction
from ...plan.arrays import Axes, ProductOver, Row, Subscript, SumOver, reduced_span
from ..printer import CodePrinter, counter, node_code
from ..source import shifted

_REDUCERS = {SumOver: "np.sum", ProductOver: "np.prod", MaxOver: "np.max", MinOver: "np.min"}


@node_code.register
def _element(element: Element, printer: CodePrinter) -> str:
    axes = printer.axes
    if element.symbol.variable in printer.growing:
        # Until the last step, the elements are kept by the value of their index.
        (position,) = element.positions
        subscripts: list[Subscript] = [Row(int(position - axes.stepped))]
    else:
        subscripts = axes.subscripts(element)
    if not subscripts:
        return element.symbol.name
    return f"{element.symbol.name}[{', '.join(_subscript(part, axes) for part in subscripts)}]"


def _subscript(subscript: Subscript, axes: Axes) -> str:
    if isinstance(subscript, Row):
        assert axes.stepped is not None
        return shifted(counter(axes.stepped), subscript.shift)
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
