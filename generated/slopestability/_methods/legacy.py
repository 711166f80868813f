# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Read an input file of the original MATLAB program."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from tracespec.runtime.v1 import InputError

from .checks import MOST_VERTICES

_NEWTONS = 1000
"""A unit weight from this up is in N/m³. No soil weighs so much in kN/m³."""
_ONE = "Use Pa and N/m³ throughout, or kPa and kN/m³, or write the case in TOML."
_DOUBTFUL = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""Its mark may be a decimal one, or may part the thousands."""
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


class _Lines:
    """The lines that are not blank, as numbers."""

    def __init__(self, text: str) -> None:
        self.rest = [(n, line) for n, line in enumerate(text.splitlines(), 1) if line.strip()][::-1]
        self.number = 0
        # The decimal marks that the file's other numbers show.
        self.marks = {
            "," if "," in word and not _GROUPED.fullmatch(word) else "."
            for word in text.split()
            if ("," in word or "." in word) and not _DOUBTFUL.fullmatch(word)
        }

    def fault(self, text: str) -> InputError:
        return InputError(f"line {self.number}: {text}")

    def read(self, what: str, *counts: int) -> list[float]:
        if not self.rest:
            raise self.fault(f"the file ends here, but {what} should follow.")
        self.number, line = self.rest.pop()
        words = [self.plain(word) for word in line.split()]
        try:
            numbers = [float(word) for word in words]
        except ValueError:
            numbers = []
        if len(numbers) not in counts or not all(map(math.isfinite, numbers)):
            expected = f"{' or '.join(map(str, counts))} number{'s' * (counts != (1,))}"
            raise self.fault(f"expected {what} ({expected}), but found {line.strip()[:60]!r}.")
        return numbers

    def plain(self, word: str) -> str:
        """A number with a decimal point and no commas."""
        if _DOUBTFUL.fullmatch(word):
            if len(self.marks) != 1 if "," in word else "," in self.marks:
                whole, part = re.split("[.,]", word)
                raise self.fault(
                    f"{word} may mean {whole}{part} or {whole}.{part}0, and the file's other "
                    "numbers do not settle which. Write one of those."
                )
            if self.marks == {","}:
                return word.replace(",", ".")
        return word.replace(",", "" if _GROUPED.fullmatch(word) else ".")

    def whole(self, value: float, what: str, least: int, most: int) -> int:
        if not (value.is_integer() and least <= value <= most):
            raise self.fault(f"{what} is {value:g}. Give a whole number from {least} to {most:,}.")
        return int(value)

    def points(self, count: int, owner: str) -> list[list[float]]:
        return [self.read(f"x and y of vertex {n + 1} of {owner}", 2) for n in range(count)]


def read_legacy(text: str) -> tuple[dict[str, Any], list[str]]:
    """The inputs in the SRS's units, and notes on how the file was understood."""
    lines, layers, weights = _Lines(text), [], []
    count, flag = lines.read("the count of layers and the direction flag", 2)
    lines.whole(flag, "the direction flag", 0, 1)
    for number in range(1, lines.whole(count, "the count of layers", 1, 100) + 1):
        what = f"the vertex count, friction angle, cohesion and two unit weights of layer {number}"
        count, friction, cohesion, dry, wet = lines.read(what, 5, 7)[:5]
        weights += [(lines.number, dry), (lines.number, wet)]
        # In the wrong unit, a cohesion is a few pascals, or gives the top soil a rock's strength.
        if 1 < cohesion < 100 if dry >= _NEWTONS else cohesion >= 1000 and number == 1:
            raise lines.fault(f"the cohesion {cohesion:g} mixes units with the weights. {_ONE}")
        count = lines.whole(count, "the vertex count", 2, MOST_VERTICES)
        top = lines.points(count, f"layer {number}")
        soil = {"cohesion": cohesion, "unit_weight": dry, "saturated_unit_weight": wet}
        layers.append((top, friction, soil))
    inputs: dict[str, Any] = {}
    what = "the water table's vertex count"
    if count := lines.whole(lines.read(what, 1)[0], what, 0, MOST_VERTICES):
        (water,) = lines.read("the unit weight of water", 1)
        weights.append((lines.number, water))
        inputs["water_table"] = lines.points(count, "the water table")

    scale, unit = (1000, "Pa and N/m³") if weights[0][1] >= _NEWTONS else (1, "kPa and kN/m³")
    for line, weight in weights:
        if (weight >= _NEWTONS) != (scale > 1):
            raise InputError(
                f"line {line}: the unit weight {weight:g} mixes units with the {weights[0][1]:g} "
                f"of line {weights[0][0]}. {_ONE}"
            )
    if count:
        inputs["water_unit_weight"] = water / scale
    inputs["layers"] = [
        {"top": top, "friction_angle": friction} | {k: v / scale for k, v in soil.items()}
        for top, friction, soil in layers
    ]
    notes = [f"The file declares no units. By its unit weights, it was read in m, {unit}."]
    if lines.rest:
        inputs |= _search(lines, np.array(layers[0][0]))
    return inputs, notes


def _search(lines: _Lines, ground: Any) -> dict[str, Any]:
    ranges = [sorted(lines.read(f"the {n} x range of the search", 2)) for n in ("first", "second")]
    exit_, entry = sorted(
        ranges, key=lambda x: np.interp(np.linspace(x[0], x[1]), *ground.T).mean()
    )
    y = sorted(lines.read("the y range of the search", 2))
    what = "the interslice function, 0 for half-sine or 1 for constant"
    function = ("half-sine", "constant")[lines.whole(lines.read(what, 1)[0], what + ",", 0, 1)]
    if lines.rest:
        lines.number = lines.rest[-1][0]
        raise lines.fault("the file should have ended by here. Check the counts of vertices.")
    return {"search": {"entry": entry, "exit": exit_, "y": y}, "interslice_function": function}
