"""The SVG of a chart, drawn from the data that the code reads, and of a spec's own drawings."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable
from typing import Any
from xml.etree import ElementTree

import numpy as np

from .. import templating, units
from ..findings import Finding, SpecError
from ..model.core import Variable
from ..model.forms.chart import Chart
from ..model.items import Figure
from ..package.build import Build
from ..package.source import capital
from ..runtime.support.formatting import display_number

_SVG = "{http://www.w3.org/2000/svg}"
_DRAWING = re.compile(
    "svg|g|defs|title|desc|symbol|use|path|rect|circle|ellipse|line|polyline|polygon|text|tspan"
    "|textPath|marker|pattern|clipPath|mask|(linear|radial)Gradient|stop|style|image"
)
_LOADS = re.compile(r"url\((?!\s*['\"]?#)|@import|image(-set)?\(|src\(|\\", re.IGNORECASE)
_INSIDE = re.compile(r"#|data:image/(png|jpeg);")


def harmless(drawing: Figure) -> str:
    """A spec's SVG with nothing left that could run, link or load."""
    try:
        root = ElementTree.fromstring(drawing.file.read_bytes())
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        said = f"{drawing.file.name} is not well-formed SVG: {error}."
        raise SpecError([Finding(drawing.place, said)]) from None
    if root.tag.removeprefix(_SVG) != "svg":
        raise SpecError([Finding(drawing.place, f"{drawing.file.name} has no svg element.")])
    _prune(root)
    box = re.split(r"[\s,]+", root.get("viewBox", "").strip())
    sizes = dict(zip(("width", "height"), box[2:], strict=False))
    root.attrib = {"xmlns": _SVG.strip("{}")} | sizes | root.attrib
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _prune(element: ElementTree.Element) -> None:
    tag = element.tag.removeprefix(_SVG)
    element.tag = "g" if tag == "a" else tag
    named = {key.removeprefix("{http://www.w3.org/1999/xlink}"): v for key, v in element.items()}
    element.attrib = {
        key: value
        for key, value in named.items()
        if not key.lower().startswith(("on", "{"))
        and (_INSIDE.match(value) if key == "href" else not _LOADS.search(value))
    }
    for child in list(element):
        _prune(child)
        styles = child.tag == "style" and (len(child) or _LOADS.search(child.text or ""))
        if styles or not _DRAWING.fullmatch(child.tag):
            element.remove(child)


def credit(chart: Chart) -> str:
    return str(json.loads(chart.file.read_text(encoding="utf-8-sig")).get("credit", ""))


class _Axis:
    """From SI values to pixels, with round ticks in the variable's own unit."""

    def __init__(self, variable: Variable, values: Any, log: bool, ends: tuple[int, int]) -> None:
        self.title = capital(variable.description) + f", in {variable.unit}" * bool(variable.unit)
        self.scale, self.ends = units.scale(variable.unit), ends
        self.bend: Any = np.log10 if log else np.asarray
        low, high = (float(f"{end / self.scale:.9g}") for end in (min(values), max(values)))
        if log:
            decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
            marks = [float(f"{m}e{d}") for d in decades for m in (1, 2, 5)]
        else:
            power = 10.0 ** math.floor(math.log10((high - low) / 8))
            step = next(m * power for m in (1, 2, 5, 10) if (high - low) / (m * power) <= 9)
            marks = [k * step for k in range(int(low // step) - 1, int(high // step) + 3)]
        first, last = max(m for m in marks if m < low), min(m for m in marks if m > high)
        self.low, self.high = self.bend(first), self.bend(last)
        marks = [each for each in marks if first <= each <= last]
        self.ticks = [
            (self.at(each * self.scale), display_number(each, digits=6)) for each in marks
        ]

    def at(self, value: Any) -> Any:
        share = (self.bend(np.asarray(value) / self.scale) - self.low) / (self.high - self.low)
        pixels = self.ends[0] + share * (self.ends[1] - self.ends[0])
        return np.round(np.round(pixels, 6), 1).tolist()  # twice, so that noise breaks no tie


def chart(item: Chart, built: Build) -> str:
    outline = built.package._program.PROGRAM.charts[item.defines[0].name].outline(30)
    xs, ys = (np.concatenate([curve[axis] for curve in outline.curves]) for axis in (1, 2))
    if outline.foot is not None:  # room to show what lies under it
        ys = np.append(ys, ys.min() / 1.5 if outline.logarithmic[1] else ys.min() - np.ptp(ys) / 10)
    across = _Axis(item.x, xs, outline.logarithmic[0], (76, 700))
    up = _Axis(item.y, ys, outline.logarithmic[1], (470, 44))

    def points(x: Any, y: Any) -> list[tuple[float, float]]:
        return list(zip(across.at(x), up.at(y), strict=True))

    curves = [
        (display_number(p / units.scale(item.curves.unit)), points(x, y))
        for p, x, y in outline.curves
    ]
    continued = []
    if outline.foot is not None:
        x, y = outline.foot
        for run in np.ma.clump_unmasked(np.ma.masked_invalid(y)):
            foot = points(x[run], y[run])
            continued.append([*foot, (foot[-1][0], 470), (foot[0][0], 470)])
    return templating.render(
        "documents/chart.svg",
        x=across,
        y=up,
        legend=capital(item.curves.description)
        + f", in {item.curves.unit}" * bool(item.curves.unit),
        known=[_path(points(x, low) + points(x, high)[::-1]) for x, low, high in outline.known],
        continued=list(map(_path, continued)),
        curves=[_path(line) for _, line in curves],
        labels=_labels(curves),
    )


def _path(points: Iterable[tuple[float, float]]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)


def _labels(curves: list[tuple[str, Any]]) -> list[tuple[str, int, int]]:
    """Past the end of each curve or, where another label is in the way, before its start."""
    placed: list[tuple[str, int, int]] = []
    for label, line in curves:
        for (x, y), (x0, y0) in ((line[-1], line[-2]), (line[0], line[1])):
            length = math.hypot(x - x0, y - y0) or 1
            x = round(x + (x - x0) / length * (4 + 3 * len(label)))
            y = round(y + (y - y0) / length * 11 + 4)
            if all(abs(x - a) > 3 * len(label + b) or abs(y - c) >= 8 for b, a, c in placed):
                placed.append((label, x, y))
                break
    return placed
