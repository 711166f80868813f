"""Doubt the columns to which a title, a label or a note gives another unit than their headings.

No such text gives a column its unit, since it is seldom plain which columns it means.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...inputs import units
from ...schema import Input, Program
from ..cells import Unusable
from ..claims import Claim, Claims, all_agree, units_for
from ..headings import Heading, is_same_unit
from ..mentions import factor_in, quantities_in, system_in
from ..vocabulary import shared_words
from .asides import Aside, Weight
from .doubts import Doubt, cited, measured_parts

_ALLOWS_EXCEPTIONS = r"(?i)\b(unless|except|u\.?n\.?o|u\.?o\.?[ns])\b"


class _Part(NamedTuple):
    """An input's column, or one field of the records in it, whose numbers share a unit."""

    column: int
    spec: Input
    stated_unit: str
    owner: Input
    """The input of the column."""

    @property
    def is_field(self) -> bool:
        return self.spec is not self.owner

    def doubt(self, cause: str, number: float | None = None) -> Doubt:
        return Doubt(self.column, cause, self.spec if self.is_field else None, number)


class StrayUnits:
    """Compares the units in asides with those of a table's columns."""

    def __init__(self, program: Program, headings: Sequence[Heading]) -> None:
        self._claims = Claims(program)
        self._parts = [
            _Part(column, part, heading.cell_unit, heading.spec)
            for column, heading in enumerate(headings)
            if heading.spec
            for part in measured_parts(heading.spec)
        ]

    def doubts(self, aside: Aside) -> Iterator[Doubt]:
        """Yield a doubt for each column that the text would have in another unit."""
        cause = f"{aside.place} has {cited(aside.text)}"
        parts = [part for part in self._parts if aside.column in (None, part.column)]
        named = [part for part in parts if shared_words(aside.text, part.spec)]
        unstated = [part for part in parts if part.spec.unit and not part.stated_unit]
        if aside.is_caption and not named and not aside.expects_units:
            return

        is_us = system_in(f"units: {aside.text}" if aside.expects_units else aside.text)
        if is_us or isinstance(aside.text, Unusable):
            yield from (part.doubt(cause) for part in unstated)
        is_factor_used = any(factor_in(part.stated_unit) for part in parts)
        if (
            factor_in(aside.text)
            and not is_factor_used
            and (named or aside.weight is not Weight.NOTE)
        ):
            yield from (part.doubt(cause) for part in named or parts)
        # `100 lb charge` matters only if a column has that very number.
        for number, unit in quantities_in(aside.text):
            for part in unstated:
                if units.fits(unit, part.spec.unit) and not is_same_unit(unit, "", part.spec):
                    yield part.doubt(cause, number)

        claims = list(self._claims.in_text(aside.text, aside.expects_units))
        for part in parts:
            if self._is_contradicted(part, aside, claims):
                yield part.doubt(cause)

    def _is_contradicted(self, part: _Part, aside: Aside, claims: list[Claim]) -> bool:
        # The clauses that only list units are one claim: `Units: kN, m`.
        listed = [unit for claim in claims if claim.only_lists for unit in claim.units]
        for claim in claims:
            if claim.only_lists:
                claim = claim._replace(units=listed)
            is_its_own = aside.column is not None or (part.is_field and claim.names(part.owner))
            if not is_its_own and not self._claims.may_concern(claim, part.spec):
                continue
            stated = units_for(claim, part.spec)
            if not all_agree(stated, part.stated_unit, part.spec) and not self._is_excused(
                part, aside, claim, stated
            ):
                return True
        return False

    def _is_excused(self, part: _Part, aside: Aside, claim: Claim, stated: list[str]) -> bool:
        """Return whether a column's unit holds, though a claim that may concern it has another."""
        others = [unit for unit in stated if not is_same_unit(unit, part.stated_unit, part.spec)]
        is_listed_too = len(others) < len(stated)
        if not part.stated_unit:
            # `Units: m, mm, kg` only repeats what is assumed, if some other input is in mm.
            return is_listed_too and all(self._is_in_use(unit, by_heading=False) for unit in others)
        is_derived = not set(others) <= set(claim.units)
        if is_listed_too or is_derived or re.search(_ALLOWS_EXCEPTIONS, aside.text):
            return True
        if aside.weight is Weight.SECTION or claim.names(part.spec):
            return False
        if aside.weight is Weight.NOTE or not claim.is_general or self._is_of_another(claim):
            return True
        return any(self._is_in_use(unit, by_heading=True) for unit in others)

    def _is_of_another(self, claim: Claim) -> bool:
        """Return whether a claim such as `Section sizes in mm` narrows its general word."""
        return len(claim.subject) > 1 and "all" not in claim.subject

    def _is_in_use(self, unit: str, *, by_heading: bool) -> bool:
        """Return whether some column is in this unit: by its heading, or else by the model."""
        return any(
            units.fits(unit, part.spec.unit)
            and is_same_unit(unit, part.stated_unit if by_heading else "", part.spec)
            for part in self._parts
        )
