"""Find the places at which a case was read off its charts, by computing the case again."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias, cast

import numpy as np

from ...numerics.bounds import Bounded, bounded, ends
from ...numerics.chart.reading import Chart
from ...numerics.values import Real, SiValues
from ...solve.run import SingleCase

ChartValue: TypeAlias = Real | Bounded
"""An x, y or p of a chart, in SI. Beyond the chart it is only bounded."""


class ChartPoint(NamedTuple):
    """One point on a chart of curves y(x; p)."""

    x: ChartValue
    y: ChartValue
    p: ChartValue


class RecordingChart:
    """Stands in for a chart, and keeps every reading that is taken from it."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.readings: list[ChartPoint] = []

    def read(self, x: ChartValue, p: ChartValue) -> ChartValue:
        y = self.chart.read(x, p)
        self._record(x, y, p)
        return y

    def parameter(self, x: ChartValue, y: ChartValue) -> ChartValue:
        p = self.chart.parameter(x, y)
        self._record(x, y, p)
        return p

    def __getattr__(self, name: str) -> object:
        """Leave everything else to the chart itself."""
        return getattr(self.chart, name)

    def _record(self, x: ChartValue, y: ChartValue, p: ChartValue) -> None:
        """Keep one reading or, if the values have an index, one for each of their elements."""
        columns = np.broadcast_arrays(*ends(x), *ends(y), *ends(p))
        if any(np.isnan(column).all() for column in columns):
            return  # it was read at an absent value
        if columns[0].ndim == 0:
            self.readings.append(ChartPoint(x, y, p))
            return
        rows = zip(*(column.ravel() for column in columns), strict=True)
        for x_low, x_high, y_low, y_high, p_low, p_high in rows:
            self.readings.append(
                ChartPoint(bounded(x_low, x_high), bounded(y_low, y_high), bounded(p_low, p_high))
            )


def record_readings(case: SingleCase) -> tuple[dict[str, RecordingChart], SiValues]:
    """Compute a single case again. Return each chart with its readings, and the case's values.

    A reading holds the very objects that are among those values, which is how it can be named.
    """
    charts = {name: RecordingChart(chart) for name, chart in case.charts.by_name.items()}
    stand_ins = cast("dict[str, Chart]", charts)  # each passes on every call to its chart
    return charts, case.compute_with(stand_ins)
