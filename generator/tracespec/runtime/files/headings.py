"""Tell what a column's heading, or a key of a case, stands for."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..inputs import units
from ..inputs.scalars import quoted
from ..schema import Input, Program, Quantity

RESERVED = ("verdict", "message", "notes", "bounds", "units", "error", "uncertainty")
"""What a file of results holds beside the model's quantities."""


@dataclass
class Heading:
    """A heading as it was typed, and its meaning."""

    text: str
    name: str = ""
    """The symbol or reserved word that it stands for. Empty for a column of the user's own."""
    unit: str = ""
    spec: Input | None = None
    """Set if it is an input."""


class Names:
    """Matches headings to some inputs: by symbol, then in any letter case or by their names."""

    def __init__(self, inputs: Sequence[Input], computed: Sequence[Quantity] = ()) -> None:
        self.inputs = {spec.name: spec for spec in inputs}
        self.computed = {q.name for q in computed} - self.inputs.keys()
        self.varying = {q.name for q in computed if q.fixed is None} & self.computed
        self.loose: dict[str, set[str]] = {}
        for quantity in (*inputs, *(q for q in computed if q.fixed is not None)):
            short = re.split(r" \(|, ", quantity.description)[0]
            symbol = quantity.name if quantity.name in self.inputs else short
            for alias in (symbol, short, quantity.description, short + symbol):
                self.loose.setdefault(_folded(alias), set()).add(quantity.name)

    @classmethod
    def of(cls, program: Program) -> Names:
        """For a program's own inputs, and all that its results hold."""
        names = cls(program.inputs, (*program.known, *program.outputs))
        names.computed.update(RESERVED if program.verdict else RESERVED[2:])
        return names

    def match(self, cells: Sequence[Any]) -> tuple[list[Heading], list[str]]:
        """The meaning of each heading, and a sentence for each that is ambiguous."""
        faults: list[str] = []
        headings = [self._one("" if cell is None else str(cell), faults) for cell in cells]
        # An output's symbol may be an input's in capitals. It is that input only among
        # headings that have no other place for the input, and no other output.
        taken = {heading.name for heading in headings}
        if len(outputs := taken & self.varying) == 1:
            alike = self.loose.get(_folded(*outputs), set()) & self.inputs.keys()
            if len(alike) == 1 and not alike & taken:
                next(each for each in headings if each.name in outputs).name = alike.pop()
        first: dict[str, Heading] = {}
        for heading in headings:
            heading.spec = self.inputs.get(heading.name)
            if heading.spec and first.setdefault(heading.name, heading) is not heading:
                faults.append(
                    f"{first[heading.name].text!r} and {heading.text!r} both give {heading.name}, "
                    "which is ambiguous. Remove or rename one."
                )
        return headings, faults

    def _one(self, text: str, faults: list[str]) -> Heading:
        tidy = " ".join(text[:200].replace("\u200b", "").replace("\ufeff", "").split())
        tidy = tidy.rstrip(":* ")
        parts = re.fullmatch(r"(.+?) ?(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])", tidy)
        readings = [(tidy, ""), (parts[1], parts[2] or parts[3] or "")] if parts else [(tidy, "")]
        for word, unit in readings:
            if word in self.inputs or (word in self.computed and not (unit and word in RESERVED)):
                return Heading(text, word, bare_unit(unit))
        for word, unit in readings:
            names = sorted(self.loose.get(_folded(word), ()))
            if len(names) == 1:
                return Heading(text, names[0], bare_unit(unit))
            if names:
                faults.append(f"{text!r} is ambiguous: it may be {' or '.join(names)}. Say which.")
                break
        if (loose := re.fullmatch(r"(\w+)(?:,| /)? (.+)", tidy)) and loose[1] in self.inputs:
            heading = Heading(text, loose[1], bare_unit(loose[2]), self.inputs[loose[1]])
            if self.inputs[loose[1]].unit and heading.unit and not unit_fault(heading):
                return heading  # a unit without brackets
        return Heading(text)


def _folded(text: str) -> str:
    return re.sub(r"[\s_'’-]", "", text.casefold())


def bare_unit(text: str) -> str:
    """A heading's unit without its brackets, and nothing for the signs that mean no unit."""
    text = text.strip()
    text = text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text
    none = ("-", "–", "—", "1", "n/a", "none", "unitless", "dimensionless")
    return "" if text.casefold() in none else text.removeprefix("in ")


def unit_fault(heading: Heading) -> str:
    """What is wrong with the unit in an input's heading, or nothing."""
    spec = heading.spec
    if spec and spec.kind == "choice" and not spec.unit:
        heading.unit = ""  # what stands in its brackets is a remark
    try:
        if spec and heading.unit:
            units.rescale(1.0, heading.unit, spec.unit)
    except ValueError as error:
        return f"{heading.text!r} {error}"
    return ""


def is_blank(cell: Any) -> bool:
    """Whether a cell holds nothing."""
    return cell is None or (isinstance(cell, str) and not cell.strip())


def spelt_out(cell: Any, unit: str, mark: str = "") -> Any:
    """A value that means the same without its heading's unit and its file's decimal mark."""
    if isinstance(cell, list):
        return [spelt_out(each, unit, mark) for each in cell]
    if type(cell) in (int, float):
        return f"{cell!r} {unit}" if unit else cell
    if not isinstance(cell, str):
        return cell
    try:
        value, own = units.split(cell, mark)
    except ValueError:
        return cell  # `solve` says what is wrong with it
    if mark and re.search(r"[.,][0-9]{3}", cell):
        return f"{value!r} {own or unit}".rstrip()
    return cell if own or not unit else f"{cell.strip()} {unit}"


def fixed_fault(quantity: Quantity, cell: Any) -> str:
    """A sentence if a file gives a constant of the model another value."""
    if quantity.fixed is None or is_blank(cell):
        return ""
    try:
        if math.isclose(units.parse(str(cell), quantity.unit), quantity.fixed, rel_tol=1e-9):
            return ""
    except ValueError:
        pass
    fixed = f"{quantity.fixed:.12g} {quantity.unit}".rstrip()
    return (
        f"{quantity.name} = {quoted(cell)} cannot be used: the model fixes the "
        f"{quantity.description} at {fixed}. Leave it out, or change the spec."
    )
