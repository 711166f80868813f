"""Write the files that were asked for about a single case."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from ..files import saving
from ..files.results import ResultColumn, result_names
from ..files.writers import CsvWriter
from ..numerics.arrays import FloatArray
from ..solve.result import Result
from .options import Options

if TYPE_CHECKING:
    from ..solve.design.spread import Uncertainty


def save(
    result: Result,
    typed_inputs: Mapping[str, object],
    spread: Uncertainty | None,
    json_text: str,
    options: Options,
) -> None:
    """Write `--out`, `--report` and `--plot`. `json_text` is what a JSON `--out` is to hold.

    The report and the plot are drawn first, so that no file is written if either fails.
    """
    contents: dict[Path, bytes] = {}
    if options.report:
        from ..show import report

        page = report.render(result, typed_inputs, options.units, spread)
        contents[options.report] = page.encode("utf-8", "replace")
    if options.plot:
        from ..show import plots

        image_format = options.plot.suffix.removeprefix(".").lower()
        contents[options.plot] = plots.render(result, image_format, options.units)

    if options.out and options.out_suffix == ".json":
        contents[options.out] = json_text.encode()
    elif options.out:
        with saving.atomic_write(options.out) as stream:
            if options.out_suffix == ".csv":
                _write_csv(result, stream)
            else:
                _write_workbook(result, stream)
    for path, data in contents.items():
        saving.save(path, data)


def _write_csv(result: Result, stream: BinaryIO) -> None:
    """Write the curves if the model has any, and else the case as one row."""
    columns = _curve_columns(result)
    if not columns:
        columns = _case_columns(result)
    CsvWriter(stream).add(columns)


def _write_workbook(result: Result, stream: BinaryIO) -> None:
    """Write a sheet of the curves, if the model has any, and a sheet with the case as one row."""
    from ..files.workbook_writer import SheetWriter, open_workbook

    program = result._program
    curves = _curve_columns(result)
    with open_workbook(stream, program) as book:
        if curves:
            SheetWriter(book, "Values", program).add(curves)
        SheetWriter(book, "Results", program).add(_case_columns(result))


def _case_columns(result: Result) -> list[ResultColumn]:
    """Return the case as a table of one row."""
    program = result._program
    input_names = [spec.name for spec in program.inputs]
    columns = []
    for name in input_names + result_names(program):
        quantity = program.quantities.get(name)
        unit = quantity.unit if quantity else ""
        columns.append(ResultColumn(name, [getattr(result, name)], unit))
    return columns


def _curve_columns(result: Result) -> list[ResultColumn]:
    """Return the outputs that have many values in one case, side by side.

    An output whose values lie at the edges of the rows gets two columns, one for each edge.
    An output that is shorter than the others ends in empty cells.
    """
    quantities = [quantity for quantity in result._program.outputs if quantity.along]
    curves = {quantity.name: getattr(result, quantity.name) for quantity in quantities}
    at_edges = _names_at_edges(curves)
    height = max((len(curves[name]) for name in curves.keys() - at_edges), default=0)

    columns = []
    for quantity in quantities:
        name = quantity.name
        values = curves[name]
        if name in at_edges:
            columns.append(ResultColumn(f"{name}_start", values[:-1], quantity.unit))
            columns.append(ResultColumn(f"{name}_end", values[1:], quantity.unit))
        else:
            padding = np.full(height - len(values), np.nan)
            columns.append(ResultColumn(name, np.concatenate([values, padding]), quantity.unit))
    return columns


def _names_at_edges(curves: Mapping[str, FloatArray]) -> set[str]:
    """Guess which outputs have their values at the edges of the others.

    They are the longer ones, if there are just two lengths and these differ by one.
    """
    lengths = {len(values) for values in curves.values()}
    if len(lengths) != 2 or max(lengths) != min(lengths) + 1:
        return set()
    return {name for name, values in curves.items() if len(values) == max(lengths)}
