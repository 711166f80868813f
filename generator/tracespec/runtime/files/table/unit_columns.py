"""Find the columns that hold units, such as `w unit`, and the inputs that they belong to."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...inputs import units
from ...schema import Input
from ..cells import column_letters
from ..headings import Heading, bare_unit, fold, is_same_unit
from ..mentions import is_plainly_a_unit, system_in
from ..vocabulary import inputs_called, words_of
from .doubts import Doubt, measured_parts
from .survey import UsersColumn

_UNIT_WORD = r"(?<![^\W_])(?i:units?(?: of measure(?:ment)?| of| for)?|uom)(?![^\W_])"
_UNIT_WORD_JOINED = r"(?<=[a-zA-Z])Units?$"
_KINDS_OF_QUANTITY = ({"length"}, {"dimension"}, {"force"})
"""A description may have one of these words, but `Length unit` speaks of every length."""


class UnitColumn(NamedTuple):
    """A column that gives an input's unit, row by row."""

    column: int
    has_units: bool
    """Whether any row has one. If so, a row that has none is in doubt."""


class UnitColumns:
    """The columns of units of a table."""

    def __init__(
        self,
        headings: Sequence[Heading],
        users_columns: Mapping[int, UsersColumn],
        continued: Mapping[int, int],
    ) -> None:
        self._headings = headings
        self._users_columns = users_columns
        self._inputs = {
            column: heading.spec
            for column, heading in enumerate(headings)
            if heading.spec and any(measured_parts(heading.spec))
        }
        self.by_input: dict[int, UnitColumn] = {}
        """For the column of each input that has one."""
        self.used: set[int] = set()
        """The columns that say nothing but an input's unit. The results leave them out."""
        self.faults: list[str] = []
        self.doubts: list[Doubt] = []

        for column, first_column in continued.items():
            self._give(column, [first_column])
        others = [i for i, users in users_columns.items() if users.texts and i not in continued]
        unnamed = [column for column in others if not self._give_by_name(column)]
        self._unnamed = [column for column in unnamed if self._units_of(column)]
        for column in self._unnamed:
            self._give_by_place(column)

    def _give(self, column: int, owners: Sequence[int]) -> None:
        self.used.add(column)
        if self._users_columns[column].is_empty:
            return
        for owner in owners:
            spec = self._headings[owner].spec
            assert spec is not None
            texts = self._users_columns[column].texts
            has_units = any(units.fits(bare_unit(text), spec.unit) for text in texts)
            earlier = self.by_input.get(owner)
            if earlier and earlier.has_units and has_units:
                self.faults.append(
                    f"{self._name(earlier.column)} and {self._name(column)} both give the unit "
                    f"of {spec.name}, which is ambiguous. Remove one."
                )
            self.by_input[owner] = UnitColumn(column, has_units)

    def _give_by_name(self, column: int) -> bool:
        """Give a column such as `SD unit` to its owners. Return whether its heading names any."""
        subject = self._subject(column)
        if not subject or words_of(subject) in _KINDS_OF_QUANTITY:
            return False
        users_headings = [self._headings[other].text for other in self._users_columns]
        if fold(subject) in map(fold, users_headings):
            return True  # that of another column of the user's
        specs = list(self._inputs.values())
        called = [spec for spec in specs if spec.name == subject] or inputs_called(subject, specs)
        owners = [owner for owner, spec in self._inputs.items() if spec in called]
        if owners:
            self._give(column, owners)
        return bool(owners)

    def _subject(self, column: int) -> str | None:
        """Return `SD` for the heading `SD unit`, "" for `Unit`, and None if it has no such word."""
        text = self._headings[column].text
        subject, count = re.subn(f"{_UNIT_WORD}|{_UNIT_WORD_JOINED}", "", text)
        return subject.strip(" _-:.,()[]") if count else None

    def _units_of(self, column: int) -> list[str]:
        """Return a column's texts that are units of some input, and not more likely marks."""
        is_so_headed = self._subject(column) is not None or not self._headings[column].text.strip()
        texts = self._texts(column)
        stated = [text for text in texts if self._inputs_fitting([text])]
        if is_so_headed:
            stated += [text for text in texts if system_in(f"units: {text}")]
            if len(stated) > len(texts) / 2:
                return stated
        if len(stated) == len(texts) and all(text.islower() for text in texts):
            return stated
        return [text for text in stated if is_plainly_a_unit(text)]

    def _texts(self, column: int) -> list[str]:
        return list(filter(None, map(bare_unit, self._users_columns[column].texts)))

    def _inputs_fitting(self, texts: Sequence[str]) -> list[int]:
        """Return the columns of the inputs that can take any of these texts as their unit."""
        stated = [text for text in texts if units.is_engineering_unit(text)]
        return [
            column
            for column, spec in self._inputs.items()
            if any(units.fits(text, part.unit) for text in stated for part in measured_parts(spec))
        ]

    def _give_by_place(self, column: int) -> None:
        """Give a column to the input before it, or to the only one that it fits, or else doubt."""
        stated = self._units_of(column)
        fitting = [other for other in self._inputs_fitting(stated) if other not in self.by_input]
        open_columns = [other for other in fitting if not self._headings[other].unit]
        is_all_units = len(stated) == len(self._texts(column))
        before, after = column - 1, column + 1

        # The first column holds marks, which may be numbers but have no unit.
        users_column = self._users_columns.get(before) if before > 0 else None
        if users_column and users_column.has_numbers and after not in open_columns:
            return  # it belongs to that column
        next_is_open = after in open_columns and after + 1 not in self._unnamed
        # The only such column, at the table's end, may be meant for all the inputs.
        is_for_all = self._unnamed == [column] and column > max(self._inputs)
        is_shared = before - 1 in open_columns or next_is_open
        is_shared |= is_for_all and not set(open_columns) <= {before}
        if is_all_units and before in fitting and not is_shared:
            self._give(column, [before])
        elif is_all_units and len(fitting) == 1:
            self._give(column, fitting)
        else:
            self._doubt(column, stated, fitting)
            if is_all_units:
                self.used.add(column)  # if nothing is in doubt, it repeats what the headings say

    def _doubt(self, column: int, stated: list[str], fitting: list[int]) -> None:
        """Doubt each input that a column of units may belong to, and that it would change."""
        cause = f"{self._name(column)} holds {stated[0]!r} without saying for which input"
        if any(system_in(f"units: {text}") for text in stated):
            fitting = [other for other, spec in self._inputs.items() if spec.unit or spec.fields]
            self.doubts += [Doubt(i, cause) for i in fitting if not self._headings[i].unit]
            return
        changed = [other for other in fitting if self._is_changed_by(other, stated)]
        is_confirmed = any(self._headings[other].unit for other in set(fitting) - set(changed))
        for other in changed:
            if not (is_confirmed and self._headings[other].unit):
                self.doubts.append(Doubt(other, cause))

    def _is_changed_by(self, column: int, stated: list[str]) -> bool:
        spec: Input = self._inputs[column]
        return any(
            not is_same_unit(unit, self._headings[column].unit if part is spec else "", part)
            for part in measured_parts(spec)
            for unit in stated
            if units.fits(unit, part.unit)
        )

    def _name(self, column: int) -> str:
        """Return how a message names a column."""
        text = self._headings[column].text.strip()
        name = f"column {column_letters(column)}"
        return f"{name} ({text!r})" if text else name
