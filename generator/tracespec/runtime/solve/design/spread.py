"""What `uncertainty` returns."""

from __future__ import annotations

import copy
import html
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

import numpy as np

from ...inputs.customary import to_customary
from ...numerics.arrays import FloatArray
from ...schema import Program
from ...support.formatting import display_number, display_number_or_bounds, percent_text
from ...support.messages import in_units
from ..result import Result
from ..value_display import converted, unit_of
from .limits import LimitCount

Rows: TypeAlias = list[list[str]]
"""The cells of a table of text. Its first row has the headings."""

PERCENTILES = {"p5": 5, "p50": 50, "p95": 95}
_MOST_RANKED = 10
"""Where lists of records are varied, the text and the plot rank no more values than this."""


class Summary(TypedDict):
    """The attributes of an `Uncertainty`, which describes them. Its pickle holds this dict."""

    samples: int
    seed: int
    varied: dict[str, float]
    counts: dict[str, int]
    reasons: dict[str, int]
    percentiles: dict[str, dict[str, float]]
    bounds: dict[str, dict[str, tuple[float, float]]]
    influence_on: str
    influence: dict[str, float]
    notes: tuple[str, ...]
    shares: dict[str, float]
    held: str
    under_limit: dict[str, LimitCount]
    words: dict[str, dict[str, int]]
    present: dict[str, int]


class Uncertainty:
    """How far the outputs of one case spread, in the SRS's units. It cannot be changed."""

    samples: int
    seed: int
    varied: dict[str, float]
    """The uncertainty of each value that was drawn, as a fraction of it."""
    counts: dict[str, int]
    """How many samples have each verdict, have `no answer`, or are `out of range`."""
    shares: dict[str, float]
    """The same, as fractions of all the samples."""
    reasons: dict[str, int]
    """Why samples are out of range or have no answer, and how many."""
    percentiles: dict[str, dict[str, float]]
    """For each output, `p5`, `p50` and `p95` over the answered samples. NaN if unknown."""
    bounds: dict[str, dict[str, tuple[float, float]]]
    """The lowest and highest value of each percentile that is unknown but bounded."""
    influence_on: str
    """The output by which the inputs are ranked. Empty if none varies."""
    influence: dict[str, float]
    """Spearman's correlation of each varied value with that output, the strongest first."""
    notes: tuple[str, ...]
    held: str
    """The unknown of the search, which every sample takes from the case itself. Or empty."""
    under_limit: dict[str, LimitCount]
    """For each output that has a limit: `limit`, how many samples are `under` it, how many are
    `unknown`, and the `share` of all the samples that those two make together."""
    words: dict[str, dict[str, int]]
    """For each output that is a word, how many samples have each."""
    present: dict[str, int]
    """For each output that is absent in some of the answered samples, how many have a value."""

    _result: type[Result]
    """The program's class of result, through which a pickle finds the program."""
    _data: Summary
    _drawn: tuple[FloatArray, FloatArray]
    """The samples of `influence_on`: those that are known, and the bounds of the others."""
    _limit: tuple[str, float] | None
    """The name and the value of what `influence_on` is compared with."""

    def __init__(
        self,
        result: type[Result],
        data: Summary,
        drawn: tuple[FloatArray, FloatArray],
        limit: tuple[str, float] | None,
    ) -> None:
        vars(self).update(_result=result, _data=data, _drawn=drawn, _limit=limit)

    def __reduce__(self) -> tuple[Callable[[], object], tuple[()], dict[str, Any]]:
        """It opens with the model, whether that is from a wheel or from `generate`."""
        return self._result._blank_uncertainty, (), vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Open a pickle. One of an earlier release lacks the later attributes."""
        vars(self).update(state)
        for name, empty in (
            ("held", str),
            ("under_limit", dict),
            ("words", dict),
            ("present", dict),
        ):
            state["_data"].setdefault(name, empty())

    if not TYPE_CHECKING:  # a type checker should know only the declared attributes

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or name not in self._data:
                raise AttributeError(f"The answer of uncertainty has no {name!r}.")
            return copy.deepcopy(self._data[name])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("The answer of uncertainty cannot be changed.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("The answer of uncertainty cannot be changed.")

    def __dir__(self) -> list[str]:
        return [*self._data, "text", "to_dict"]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Uncertainty):
            return NotImplemented
        return repr(self._data) == repr(other._data)  # so that NaN equals NaN

    @property
    def _program(self) -> Program:
        return self._result._program

    def to_dict(self) -> dict[str, Any]:
        """Every attribute by name, in Python's own types, with the outputs' `units`."""
        quantities = [self._program.quantities[name] for name in self.percentiles]
        units = {q.name: q.unit for q in quantities if q.unit}
        return {**copy.deepcopy(self._data), "notes": list(self.notes), "units": units}

    def _tables(self, units: str) -> list[Rows]:
        """The tables of the text and of the report. One with only headings is left out."""
        tables = (
            self._outcome_rows(),
            self._limit_rows(units),
            *self._word_tables(),
            self._percentile_rows(units),
            self._ranking_rows(),
        )
        return [rows for rows in tables if len(rows) > 1]

    def _outcome_rows(self) -> Rows:
        rows = [["Outcome", "samples", "share"]]
        for word, count in self.counts.items():
            rows.append(self._count_row(word, count))
        return rows

    def _count_row(self, name: str, count: int) -> list[str]:
        return [name, f"{count:,}", percent_text(count / self.samples)]

    def _limit_rows(self, units: str) -> Rows:
        rows = [["Limit", "samples", "share"]]
        for name, counted in self.under_limit.items():
            limit, unit = converted(self._program.quantities[name], counted["limit"], units)
            under = f"{name} under {display_number(float(limit), unit)}"
            rows.append(self._count_row(under, counted["under"]))
            if counted["unknown"]:
                in_all = counted["under"] + counted["unknown"]
                rows.append(self._count_row(f"{name} unknown", counted["unknown"]))
                rows.append(self._count_row(f"{under} or unknown", in_all))
        return rows

    def _word_tables(self) -> list[Rows]:
        """A table for each output whose word differs between the samples."""
        tables = []
        for name, counts in self.words.items():
            if len(counts) > 1:
                rows = [self._count_row(word, count) for word, count in counts.items()]
                tables.append([[name, "samples", "share"], *rows])
        return tables

    def _percentile_rows(self, units: str) -> Rows:
        rows = [["Percentile", "5th", "50th", "95th", "unit"]]
        for name, percentiles in self.percentiles.items():
            quantity = self._program.quantities[name]
            bounds = self.bounds.get(name, {})
            pairs = [bounds.get(key, (value, value)) for key, value in percentiles.items()]
            unit = unit_of(quantity, pairs, units)
            cells = [
                display_number_or_bounds(low, high, digits=4)
                for low, high in to_customary(np.array(pairs), quantity.unit, unit).tolist()
            ]
            rows.append([name, *cells, unit])
        return rows

    def _ranking_rows(self) -> Rows:
        rows = [[f"Influence on {self.influence_on}", "uncertainty", "rank correlation"]]
        varied = self.varied
        for name, correlation in self._strongest().items():
            rows.append([name, f"{varied[name] * 100:g}%", f"{correlation:+z.2f}"])
        return rows

    def _strongest(self) -> dict[str, float]:
        """As much of `influence` as is shown. Lists of records can make it very long."""
        sampling = self._program.sampling
        if sampling and sampling.varied:
            return dict(list(self.influence.items())[:_MOST_RANKED])
        return self.influence

    def _remarks(self, units: str) -> list[str]:
        """Why samples are out of range or have no answer, and then the notes."""
        reasons = [
            f"{count:,} of the samples {in_units(why, units)}"
            for why, count in self._data["reasons"].items()  # the attribute has only plain text
        ]
        remarks = [*reasons, *(in_units(note, units) for note in self._data["notes"])]
        shown, ranked = len(self._strongest()), len(self.influence)
        if shown < ranked:
            remarks.append(
                f"The ranking is cut to the {shown} strongest of {ranked:,} values. "
                "--json and the attribute influence have them all."
            )
        return remarks

    def text(self, units: str = "srs") -> str:
        """As the command prints it, in the units `srs`, `si` or `us`."""
        lines = [f"Uncertainty, from {self.samples:,} samples with seed {self.seed}"]
        for rows in self._tables(units):
            lines += ["", *_aligned(rows)]
        notes = [f"Note: {remark}" for remark in self._remarks(units)]
        if notes:
            lines += ["", *notes]
        return "\n".join(line.rstrip() for line in lines)

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text())}</pre>"


def _aligned(rows: Rows) -> list[str]:
    """An indented line for each row, with its name on the left and its other cells on the right."""
    name_width, *widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for name, *cells in rows:
        padded = [cell.rjust(width) for cell, width in zip(cells, widths, strict=True)]
        lines.append("  " + "  ".join([name.ljust(name_width), *padded]))
    return lines
