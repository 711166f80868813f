"""Write the files that were asked for about a single case."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, BinaryIO

import numpy as np

from ..files import saving
from ..files.results import ResultColumn, result_names
from ..files.writers import CsvWriter


def save(
    result: Any, given: Mapping[str, Any], spread: Any, as_json: Callable[[], str], options: Any
) -> None:
    """Draw the report and the plot before saving anything."""
    files = {}
    if options.report:
        from ..show import report

        page = report.render(result, given, options.units, spread)
        files[options.report] = page.encode("utf-8", "replace")
    if options.plot:
        from ..show import plots

        files[options.plot] = plots.render(result, options.plot.suffix[1:].lower(), options.units)
    if options.out and options.out.suffix.lower() == ".json":
        files[options.out] = as_json().encode()
    elif options.out:
        with saving.atomic_write(options.out) as stream:
            _tabled(result, options.out.suffix.lower(), stream)
    for path, data in files.items():
        saving.save(path, data)


def _tabled(result: Any, suffix: str, stream: BinaryIO) -> None:
    """The curves if the model has any, else the case. A workbook holds both."""
    curves = _curves(result)
    if suffix == ".csv":
        CsvWriter(stream).add(curves or _row(result))
        return
    from ..files.workbook_writer import SheetWriter, workbook

    with workbook(stream, result._program) as book:
        if curves:
            SheetWriter(book, "Values", result._program).add(curves)
        SheetWriter(book, "Results", result._program).add(_row(result))


def _row(result: Any) -> list[ResultColumn]:
    """A single case as a table of one row."""
    program = result._program
    units = {name: quantity.unit for name, quantity in program.quantities.items()}
    names = [*(spec.name for spec in program.inputs), *result_names(program)]
    return [ResultColumn(name, [getattr(result, name)], units.get(name, "")) for name in names]


def _curves(result: Any) -> list[ResultColumn]:
    """The outputs that have many values in one case, side by side.

    Values at the edges of the rows, of which there is one more, get a column for each edge.
    """
    listed = [(q, getattr(result, q.name)) for q in result._program.outputs if q.along]
    sizes = {len(values) for _, values in listed}
    edges = len(sizes) == 2 and max(sizes) == min(sizes) + 1
    columns = []
    for quantity, values in listed:
        if edges and len(values) == max(sizes):
            columns.append(ResultColumn(f"{quantity.name}_start", values[:-1], quantity.unit))
            columns.append(ResultColumn(f"{quantity.name}_end", values[1:], quantity.unit))
            continue
        padding = np.full(0 if edges else max(sizes) - len(values), np.nan)
        columns.append(
            ResultColumn(quantity.name, np.concatenate([values, padding]), quantity.unit)
        )
    return columns
