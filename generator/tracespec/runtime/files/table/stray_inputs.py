"""Refuse an input that a sheet gives outside its column, where it would be passed over."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from ...schema import Input, Program
from ..cells import Cell, column_letters
from ..headings import Heading, HeadingMatcher, fold
from ..mentions import without_brackets
from ..vocabulary import inputs_called, words_of
from .asides import Aside, Weight
from .block import Block
from .doubts import cited
from .input_cells import has_form_of
from .survey import Survey

_KEY_AND_VALUE = r"([^:=;,\n]+)[:=] *([^;\n]+?)(?=, |[;\n]|$)"
_SHORTEST_TELLING_NAME = 9
"""A shorter option, such as `bishop` or `constant`, may be any word in a sentence."""


class StrayInputs:
    """Finds the places where a table's optional inputs would take their defaults unnoticed."""

    def __init__(
        self,
        program: Program,
        headings: Sequence[Heading],
        survey: Survey,
        settled: Collection[str],
    ) -> None:
        """The inputs `settled` are given elsewhere, or are known to be meant by no column."""
        self._matcher = HeadingMatcher.for_program(program)
        self._headings = headings
        self._survey = survey
        self._inputs = {column: h.spec for column, h in enumerate(headings) if h.spec}
        optional = [s for s in program.inputs if not s.required and s.name not in settled]
        self._without_column = [spec for spec in optional if spec not in self._inputs.values()]
        self._with_blanks = [spec for spec in optional if spec.name in survey.inputs_with_blanks]

    def in_aside(self, aside: Aside) -> Iterator[str]:
        """Yield a sentence if a title or a label is like `supports: fixed-free`."""
        if aside.weight is Weight.NOTE:
            return
        for spec in self._without_column + self._with_blanks:
            if self._gives_value(aside, spec) or _names_another_option(spec, aside.text):
                yield (
                    f"{aside.place} has {cited(aside.text)}, but a case with no {spec.name} in its "
                    f"row would take the default. Give {spec.name} in a column, for every case, "
                    f"or give {spec.name}=VALUE for all rows."
                )

    def _gives_value(self, aside: Aside, spec: Input) -> bool:
        pairs: list[tuple[str, Cell]] = [(aside.text.rstrip(" ="), aside.following)]
        for key, value in re.findall(_KEY_AND_VALUE, aside.text):
            pairs += [(key, value), (key.split()[-1] if key.strip() else key, value)]
        return any(self._is_key_of(key, spec) and has_form_of(spec, value) for key, value in pairs)

    def _is_key_of(self, key: str, spec: Input) -> bool:
        label = without_brackets(key)
        is_described = len(words_of(label)) > 1 and bool(inputs_called(label, [spec]))
        return is_described or self._matcher.input_named(key) is spec

    def in_users_columns(self) -> Iterator[str]:
        """Yield a sentence for each column of the user's that holds an option of some choice."""
        for column, users_column in self._survey.users_columns.items():
            for spec in self._without_column:
                options = [text for text in users_column.texts if _is_another_option(spec, text)]
                if options:
                    yield (
                        f"column {column_letters(column)} ({self._headings[column].text!r}) holds "
                        f"{options[0]!r}, but its heading is not {spec.name}, so the default "
                        f"would count. Head it {spec.name}, or give {spec.name}=VALUE."
                    )

    def above(self, block: Block) -> Iterator[str]:
        """Yield a sentence for each row above the headings that heads a table, or is a case."""
        required = {column: spec for column, spec in self._inputs.items() if spec.required}
        for position in block.other_rows():
            row = block.top_rows[position]
            named = {self._matcher.input_named(cell) for cell in row if type(cell) is str} - {None}
            is_case = len(required) > 2 and all(
                column < len(row) and has_form_of(spec, row[column])
                for column, spec in required.items()
            )
            if is_case or len(named) > max(1, len(self._inputs) / 2):
                yield (
                    f"row {position + 1} looks like part of another table, above the headings. "
                    "Put each table in a file or a sheet of its own."
                )


def _other_names(spec: Input) -> list[str]:
    """Return the names of those options of a choice of words that are not its default."""
    if spec.kind != "choice" or not isinstance(spec.default, str):
        return []
    options = {option: option for option in spec.options} | dict(spec.aliases)
    return [str(name) for name, option in options.items() if option != spec.default]


def _is_another_option(spec: Input, text: str) -> bool:
    """Return whether a text is an option other than the default, in the singular or the plural."""
    singular = fold(text.strip(" :")).removesuffix("s")
    return any(singular == fold(name).removesuffix("s") for name in _other_names(spec))


def _names_another_option(spec: Input, text: str) -> bool:
    """Return whether a text such as `Cantilever beams` has an option that is not the default."""
    telling_names = [name for name in _other_names(spec) if len(name) >= _SHORTEST_TELLING_NAME]
    for name in telling_names:
        in_any_spelling = r"[-_ ]".join(map(re.escape, re.split(r"[-_ ]", name)))
        if re.search(rf"(?i)\b{in_any_spelling}s?\b", text):
            return True
    return _is_another_option(spec, text)
