"""What `uncertainty` returns."""

from __future__ import annotations

import copy
import html
from typing import TYPE_CHECKING, Any

import numpy as np

from ...inputs.units import to_customary
from ...schema import Program
from .. import display

PERCENTILES = {"p5": 5, "p50": 50, "p95": 95}
UNANSWERED, BROKEN = "no answer", "out of range"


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

    _result: Any
    _data: dict[str, Any]
    _drawn: tuple[np.ndarray, np.ndarray]
    """The samples of `influence_on`: those that are known, and the bounds of the others."""
    _limit: tuple[str, float] | None

    def __init__(self, result: Any, data: dict[str, Any], drawn: Any, limit: Any) -> None:
        shares = {word: count / data["samples"] for word, count in data["counts"].items()}
        data = data | {"shares": shares}
        vars(self).update(_result=result, _data=data, _drawn=drawn, _limit=limit)

    if not TYPE_CHECKING:  # a type checker should know only the declared attributes

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or name not in self._data:
                raise AttributeError(f"The answer of uncertainty has no {name!r}.")
            return copy.deepcopy(self._data[name])

    def __setattr__(self, name: str, value: Any) -> None:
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
        return copy.deepcopy(self._data) | {"notes": list(self.notes), "units": units}

    def _tables(self, units: str) -> list[list[list[str]]]:
        """The outcomes, the percentiles and the ranking, each under its row of headings."""
        outcomes = [["Outcome", "samples", "share"]]
        for word, count in self.counts.items():
            outcomes.append([word, f"{count:,}", _percent(count / self.samples)])
        spread = [["Percentile", "5th", "50th", "95th", "unit"]]
        for name, marks in self.percentiles.items():
            quantity, bounds = self._program.quantities[name], self.bounds.get(name, {})
            pairs = [bounds.get(key, (value, value)) for key, value in marks.items()]
            unit = display.unit_of(quantity, pairs, units)
            cells = [
                display.between(low, high) if low < high else display.figure(low, 4)
                for low, high in to_customary(np.array(pairs), quantity.unit, unit).tolist()
            ]
            spread.append([name, *cells, unit])
        ranking = [[f"Influence on {self.influence_on}", "uncertainty", "rank correlation"]]
        for name, value in self.influence.items():
            ranking.append([name, f"{self.varied[name] * 100:g}%", f"{value:+z.2f}"])
        return [table for table in (outcomes, spread, ranking) if len(table) > 1]

    def _remarks(self) -> list[str]:
        return [*(f"{n:,} of the samples {why}" for why, n in self.reasons.items()), *self.notes]

    def text(self, units: str = "si") -> str:
        """As the command prints it, in the units `si` or `us`."""
        lines = [f"Uncertainty, from {self.samples:,} samples with seed {self.seed}"]
        for table in self._tables(units):
            first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
            lines.append("")
            for name, *cells in table:
                lines.append("  ".join(["", name.ljust(first), *map(str.rjust, cells, widths)]))
        remarks = [f"Note: {text}" for text in self._remarks()]
        return "\n".join(map(str.rstrip, lines + [""] * bool(remarks) + remarks))

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text())}</pre>"


def _percent(share: float) -> str:
    """Never 0% or 100% by rounding alone."""
    words = f"{share:.1%}"
    if 0 < share < 1:
        return {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(words, words)
    return words
