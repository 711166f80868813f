"""Give each column the unit that the cells over it state."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...inputs import units
from ...schema import Input, Program
from ..cells import Unusable, column_letters
from ..claims import all_agree
from ..headings import Heading, HeadingMatcher, bare_unit, is_same_unit, unit_fault
from ..mentions import bracketed, factor_in, is_plainly_a_unit, system_in, traces_in, units_in
from ..vocabulary import DITTO_MARKS, QUALIFIERS, shared_words
from .block import Block, HeadingCell
from .doubts import Doubt, cited, measured_parts
from .input_cells import is_bare_unit, is_row_of_units
from .naming import Naming
from .spills import spill_over_blanks
from .unexplained import describes, takes_a_unit, unexplained_texts

_SHORT_NAME = r"[^\W\d]{1,3}\.?(?:\^?[0-9²³⁴])?"
_SHAPED_LIKE_A_UNIT = rf"{_SHORT_NAME}(?:[/*·.-]{_SHORT_NAME})*"
"""Such as `кг` or `kp/cm2`: what is no unit to us may be one in another language."""
_ONE_SHORT_WORD = r"(?=.*[^\W\d])\S{1,6}"


class _Statement(NamedTuple):
    """A unit or a factor, and the cell that states it."""

    text: str
    cell: HeadingCell


class ColumnUnits:
    """Sets the unit of each heading, and collects what is wrong and what stays in doubt."""

    def __init__(self, program: Program, block: Block, naming: Naming) -> None:
        self._matcher = HeadingMatcher.for_program(program)
        self._block = block
        self._naming = naming
        self._headings = naming.headings
        self._inputs = {column: h.spec for column, h in enumerate(self._headings) if h.spec}
        self._rows_of_units = {
            row
            for row in block.rows
            if row != block.main_row and is_row_of_units(self._inputs, block.top_rows[row])
        }
        self.faults: list[str] = []
        self._doubts: list[Doubt] = []
        self._cells_with_units: set[HeadingCell] = set()

        for column, heading in enumerate(self._headings):
            if not heading.spec:
                self._keep_users_unit(column, heading)
            elif takes_a_unit(heading.spec):
                self._read_column(column, heading, heading.spec)
        self._doubts += spill_over_blanks(block, self._headings, set(naming.naming_cells.values()))
        self._read_units_beside_inputs()
        self.faults += unexplained_texts(
            self._matcher, block, self._inputs, self._rows_of_units, self._cells_with_units
        )
        self.doubts = [doubt for doubt in self._doubts if not self._headings[doubt.column].unit]
        """Only of the columns that state no unit."""

    def _keep_users_unit(self, column: int, heading: Heading) -> None:
        """Add to another column's heading what a row of units has for it."""
        for row in sorted(self._rows_of_units):
            cell = self._block.cell(row, column)
            if cell and cell.text != heading.text and bare_unit(cell.text) and not heading.unit:
                heading.unit = bare_unit(cell.text)
                if column not in self._naming.continued:
                    heading.text += f" ({heading.unit})"

    def _read_column(self, column: int, heading: Heading, spec: Input) -> None:
        stated: list[_Statement] = []
        factors: list[_Statement] = []
        for cell in self._block.cells_over(column):
            if isinstance(cell.text, Unusable):
                self._cells_with_units.add(cell)
                self.faults.append(f"{cell.place}, over {spec.name}, {cell.text.reason}")
            elif cell == self._naming.naming_cells.get(column):
                stated += [_Statement(heading.unit, cell)] if heading.unit else []
            elif self._may_be_ditto(cell):
                self._cells_with_units.add(cell)
                self.faults.append(f"{cell.place} may mean inches or ditto. Write the unit out.")
            elif is_bare_unit(spec, cell.text) and self._is_surely_a_unit(cell):
                stated.append(_Statement(bare_unit(cell.text), cell))
            else:
                stated += self._units_in_words(column, spec, cell)
                if factor_in(cell.text) and spec.kind != "choice":
                    factors.append(_Statement(factor_in(cell.text), cell))

        self._cells_with_units.update(statement.cell for statement in stated + factors)
        faults = [self._fault_of(statement, heading) for statement in stated]
        if any(faults):
            self.faults += filter(None, faults)
            heading.unit = ""
            return
        for statement in stated[1:]:
            if not is_same_unit(stated[0].text, statement.text, spec):
                self._refuse_disagreement(column, stated[0], statement)
        heading.unit = stated[0].text if stated else ""
        if factors:
            self._apply_factor(column, heading, factors, stated)

    def _may_be_ditto(self, cell: HeadingCell) -> bool:
        """Return whether a cell is `"`, after a length in another unit than inches."""
        before = self._block.cell(cell.row, cell.area.left - 1)
        if cell.text.strip() not in DITTO_MARKS or before is None:
            return False
        unit = bare_unit(before.text)
        return units.fits(unit, "m") and not _is_size_of(unit, "in") and unit != "'"

    def _is_surely_a_unit(self, cell: HeadingCell) -> bool:
        """Return False for initials such as `MM`, or a word such as `Point`, among other words."""
        text = cell.text.strip()
        if cell.row in self._rows_of_units or text.islower() or not text.isalpha():
            return True
        return units.is_engineering_unit(text) and is_plainly_a_unit(text)

    def _doubt(self, column: int, cell: HeadingCell) -> None:
        self._doubts.append(Doubt(column, f"{cell.place} has {cited(cell.text)}"))

    def _units_in_words(self, column: int, spec: Input, cell: HeadingCell) -> list[_Statement]:
        """Return the units that a name or a group's heading has for this column, fitting or not."""
        mentions = units_in(cell.text)
        fitting = [mention.unit for mention in mentions if units.fits(mention.unit, spec.unit)]
        is_plain = any(mention.is_certain or mention.unit.islower() for mention in mentions)
        if (
            fitting and not is_plain and not describes(self._matcher, spec, cell.text)
        ):  # `Scotland Yard`
            if not all_agree(fitting, "", spec):
                self._doubt(column, cell)
            return []
        if not fitting:  # a rare unit counts only in brackets: `Stand-off (chain)`
            parts = [bare_unit(part) for part in bracketed(cell.text) if part != spec.name]
            fitting = [part for part in parts if part and units.fits(part, spec.unit)]
        if fitting and (spec.unit or spec.kind == "number"):
            return [_Statement(unit, cell) for unit in fitting]

        misfits = [mention.unit for mention in mentions if mention.is_certain]
        if cell.row in self._rows_of_units and self._is_unknown_unit(spec, cell):
            misfits = [bare_unit(cell.text)]
        if misfits and len(cell.columns) == 1 and spec.kind != "records":
            return [_Statement(misfits[0], cell)]
        has_dimension = any(part.unit for part in measured_parts(spec))
        if has_dimension and (misfits or _may_state_a_unit(spec, cell.text)):
            self._doubt(column, cell)
        return []

    def _is_unknown_unit(self, spec: Input, cell: HeadingCell) -> bool:
        """Return whether a cell among units can only be meant as one, though it does not fit."""
        if not bare_unit(cell.text) or factor_in(cell.text) or cell.area.bottom > cell.row:
            return False
        return len(cell.text.split()) == 1 and not describes(self._matcher, spec, cell.text)

    def _fault_of(self, statement: _Statement, heading: Heading) -> str:
        text = heading.text
        if statement.cell.text != text:
            text = f"{heading.name} ({statement.text})"
        fault = unit_fault(Heading(text, heading.name, statement.text, heading.spec))
        return f"{statement.cell.place}: {fault}" if fault else ""

    def _refuse_disagreement(self, column: int, first: _Statement, second: _Statement) -> None:
        self.faults.append(
            f"{first.cell.place} has {first.text} and {second.cell.place} has {second.text} for "
            f"{self._headings[column].name}, which is ambiguous. Keep one unit over column "
            f"{column_letters(column)}."
        )

    def _apply_factor(
        self, column: int, heading: Heading, factors: list[_Statement], stated: list[_Statement]
    ) -> None:
        """Put a factor such as `x10^6` before the unit, if the column has just that one."""
        others = factors[1:] + [statement for statement in stated if factor_in(statement.text)]
        if others:
            self._refuse_disagreement(column, factors[0], others[0])
            return
        heading.unit = f"{factors[0].text} {heading.unit}".strip()
        fault = self._fault_of(_Statement(heading.unit, factors[0].cell), heading)
        if fault:
            self.faults.append(fault)
            heading.unit = ""

    def _read_units_beside_inputs(self) -> None:
        """Look at each heading that is only a unit, after an input: `a_0 | kN/m`, `L (ft) | in`."""
        for column, spec in self._inputs.items():
            if not spec.unit or column + 1 == len(self._headings) or column + 1 in self._inputs:
                continue
            cells = self._block.cells_over(column + 1)
            for cell in cells:
                if cell.area.left <= column or not is_bare_unit(spec, cell.text):
                    continue
                unit = bare_unit(cell.text)
                if _is_size_of(self._headings[column].unit, "ft") and _is_size_of(unit, "in"):
                    self.faults.append(
                        f"{cell.place} heads a column of inches after the feet of {spec.name}. "
                        "Put both in one cell, as in 4'-6\"."
                    )
                elif len(cells) == 1 and not is_same_unit(unit, "", spec):
                    self._doubt(column, cell)


def _is_size_of(unit: str, length: str) -> bool:
    is_length = bool(unit) and units.fits(unit, length)
    return is_length and units.rescale(1.0, unit, length) == 1


def _is_remark(text: str) -> bool:
    """Return whether a short text in brackets is like `clear` or `ULS`, and so no unit."""
    return text.casefold() in QUALIFIERS or re.fullmatch("[A-Z]{3}", text) is not None


def _may_state_a_unit(spec: Input, text: str) -> bool:
    """Return whether a text with no unit that we know may still give one."""
    own_words = {word for part in measured_parts(spec) for word in re.split(r"\W", part.unit)}
    if system_in(text) or not own_words.issuperset(traces_in(text)):
        return True
    ends = [part.split()[-1] for part in bracketed(text) if part]  # `(1/16 in)`
    ends += re.findall(r"\b[a-z]{1,3}/([^\W\d]+)", text)  # `kp/m`
    if any(map(units.is_engineering_unit, ends)) or re.fullmatch(r"[^'\"]*[^\W\d] ?['\"]", text):
        return True
    candidates = [part for part in bracketed(text) if re.fullmatch(_ONE_SHORT_WORD, part)]
    candidates = [part for part in candidates if not _is_remark(part)]
    is_initials = text.isascii() and text.isupper()
    if re.fullmatch(_SHAPED_LIKE_A_UNIT, text.strip()) and not is_initials and not text.istitle():
        candidates.append(text)
    return any(
        bare_unit(candidate) and not shared_words(candidate, spec) and candidate != spec.name
        for candidate in candidates
    )
