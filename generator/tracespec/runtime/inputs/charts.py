"""Read the argument `charts`: a folder of chart files to use in place of the package's own."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..errors import Fault, InputError
from ..schema import Program

if TYPE_CHECKING:
    from ..numerics.chart.reading import Chart

Charts: TypeAlias = Mapping[str, "Chart"]
"""A program's charts by name."""
ChartFolder: TypeAlias = str | os.PathLike[str] | None
"""The argument `charts`. None stands for the package's own charts."""


class ChartsInUse(NamedTuple):
    """The charts that one call reads."""

    folder: str | None
    """The full path of the user's chart files, or None if the package's own are used."""
    by_name: Charts


def read_charts(program: Program, folder: object) -> ChartsInUse:
    """Load the charts in the user's folder, or raise `InputError`. None gives the package's own."""
    if folder is None:
        return ChartsInUse(None, program.charts)
    if not isinstance(folder, str | os.PathLike) or not os.fspath(folder):
        raise InputError(f"charts = {folder!r} is not a path. Name the folder of the chart files.")
    full_path = os.path.abspath(folder)  # noqa: PTH100
    charts: dict[str, Chart] = {}
    faults: list[Fault] = []
    for name, chart in program.charts.items():
        try:
            charts[name] = chart.from_folder(full_path)
        except InputError as error:
            faults += [fault._replace(name="charts") for fault in error.faults]
    if faults:
        raise InputError(dict.fromkeys(faults))  # each chart reports a missing folder: say it once
    return ChartsInUse(full_path, charts)
