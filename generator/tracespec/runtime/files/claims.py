"""Judge what a free text, such as `Sizes in m, loads in kN`, claims about an input's unit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..inputs import units
from ..schema import Input, Program
from .headings import is_same_unit
from .mentions import UNIT_WORD, traces_in, units_in
from .vocabulary import shared_words, words_for, words_of

_BETWEEN_CLAUSES = r"[;\n]|(?:,|(?<![A-Z][a-z])\.)\s(?![^()]*\))|\s/\s"  # not in `Ft. Worth`
_SPEAKS_OF_UNITS = rf"\b(?:{UNIT_WORD}|(?i:dims?|dimensions?))\b"
_GENERAL_WORDS = words_of(
    "all units dims dimensions lengths distances sizes values forces loads mass weights "
    "measurements figures data inputs"
)
"""They speak of every input that the unit suits, though some description may have one of them."""
_FILLERS = {"are", "is", "be", "given", "shown", "note", "nb", "unless", "noted", "otherwise"}


class Claim(NamedTuple):
    """A clause of a text, and the units that it states."""

    text: str
    units: list[str]
    subject: set[str]
    """Its other words. Empty if it only gives units."""

    @property
    def is_general(self) -> bool:
        return self.only_lists or not self.subject.isdisjoint(_GENERAL_WORDS)

    @property
    def only_lists(self) -> bool:
        """Whether it is a part of a list such as `Units: kN, m`."""
        return all(re.fullmatch(UNIT_WORD, word) for word in self.subject)

    def names(self, spec: Input) -> bool:
        """Return whether it has the input's symbol, or a telling word of its description."""
        return bool(shared_words(self.text, spec) - _GENERAL_WORDS)


def speaks_of_units(text: str) -> bool:
    """Return whether a text has a word such as `units`, after which even `FT` or `m` is one."""
    return re.search(_SPEAKS_OF_UNITS, text) is not None


class Claims:
    """Reads the claims of texts about one program's inputs."""

    def __init__(self, program: Program) -> None:
        self._inputs = program.inputs
        quantities = (*program.inputs, *program.outputs)
        self._known_words = frozenset[str]().union(*map(words_for, quantities))
        self._known_words |= {quantity.name.casefold() for quantity in program.inputs}

    def in_text(self, text: str, expects_units: bool = False) -> Iterator[Claim]:
        """Yield each clause that states a unit. `expects_units` makes initials count as units."""
        expects_units = expects_units or speaks_of_units(text)
        opening = ""  # the clauses since the last unit, as the `a` of `a, b in mm`
        for clause in re.split(_BETWEEN_CLAUSES, text):
            clause = f"{opening}, {clause}" if opening else clause
            names_an_input = any(shared_words(clause, spec) for spec in self._inputs)
            stated = [
                mention.unit
                for mention in units_in(clause)
                if mention.is_certain
                or expects_units
                or (names_an_input and len(mention.unit) > 1 and mention.unit != "in")
            ]
            # A unit that is not known as a whole, such as `kN/lfm`, may have a part that is.
            stated += traces_in(" ".join(re.findall(r"(?<![0-9] )\b[^\W\d]+/\S+", clause)))
            opening = "" if stated else clause
            if stated:
                subject = words_of(clause) - words_of(" ".join(stated)) - _FILLERS
                # `Beams (kip-ft)` names a system of units, and so does `Units: kip/ft/in`.
                between_parts = r"[-/ ]" if expects_units else "-"
                stated += [part for unit in stated for part in re.split(between_parts, unit)]
                yield Claim(clause, list(dict.fromkeys(filter(None, stated))), subject)

    def may_concern(self, claim: Claim, spec: Input) -> bool:
        """Return False if a claim speaks only of the model's other quantities."""
        if claim.is_general or shared_words(claim.text, spec):
            return spec.kind != "choice" or claim.names(spec)  # a nominal size is refused if wrong
        return spec.kind != "choice" and not claim.subject <= self._known_words


def units_for(claim: Claim, spec: Input) -> list[str]:
    """Return the units in which a claim would have an input.

    With `Units: kN, m` a load per metre is in kN/m, though that is not written.
    """
    fitting = [unit for unit in claim.units if units.fits(unit, spec.unit)]
    if fitting or not spec.unit:
        return fitting
    return [unit for unit in _derived_units(claim) if units.fits(unit, spec.unit)]


def _derived_units(claim: Claim) -> Iterator[str]:
    simple_units = [unit for unit in claim.units if unit.isalpha()]
    lengths = [unit for unit in simple_units if units.fits(unit, "m")]
    forces = [unit for unit in simple_units if units.fits(unit, "N")]
    forces += [f"{unit}f" for unit in simple_units if unit in ("t", "kg")]
    for force in forces:
        for length in lengths or ["m"]:
            yield from (f"{force}*{length}", f"{force}/{length}")
            if claim.is_general:
                yield from (f"{force}/{length}^{power}" for power in (2, 3, 4))
    if claim.is_general:
        yield from (f"{length}^{power}" for length in lengths for power in (2, 3, 4))


def all_agree(stated: list[str], unit: str, spec: Input) -> bool:
    """Return whether each of the stated units is `unit`, or the input's own if that is empty."""
    return all(is_same_unit(other, unit, spec) for other in stated)
