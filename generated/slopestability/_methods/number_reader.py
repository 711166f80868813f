# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Read the lines of a legacy file as numbers, which may have decimal points or decimal commas."""

from __future__ import annotations

import math
import re
from collections import deque

from tracespec.runtime.v1 import InputError

_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""A number such as 1,200 or 1.200, whose mark may be a decimal one or may part the thousands."""
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
"""A number such as 1,200,000 or 1,200.5, with commas that part the thousands."""
_MAX_QUOTED = 60
"""The most characters of a bad line that a message quotes."""


class NumberReader:
    """Hands out the numbers on each line that is not blank, in order.

    A parameter `meaning` says what the numbers are, for the message if they are wrong.
    """

    def __init__(self, text: str) -> None:
        self.line_number = 0
        """The number of the line that was read last, counted from 1."""
        numbered_lines = enumerate(text.splitlines(), start=1)
        self._unread = deque((number, line) for number, line in numbered_lines if line.strip())
        self._decimal_marks = _find_decimal_marks(text)

    @property
    def is_at_end(self) -> bool:
        """Whether every line has been read."""
        return not self._unread

    def error(self, message: str) -> InputError:
        """Return an error that names the line which was read last."""
        return InputError(f"line {self.line_number}: {message}")

    def read_numbers(self, meaning: str, *allowed_counts: int) -> list[float]:
        """Read the next line, which must hold one of the allowed counts of finite numbers."""
        if self.is_at_end:
            raise self.error(f"the file ends here, but {meaning} should follow.")
        self.line_number, line = self._unread.popleft()

        words = [self._with_decimal_point(word) for word in line.split()]
        try:
            numbers = [float(word) for word in words]
        except ValueError:
            numbers = []
        if len(numbers) in allowed_counts and all(map(math.isfinite, numbers)):
            return numbers

        counts = " or ".join(map(str, allowed_counts))
        noun = "number" if allowed_counts == (1,) else "numbers"
        quoted = line.strip()[:_MAX_QUOTED]
        raise self.error(f"expected {meaning} ({counts} {noun}), but found {quoted!r}.")

    def read_number(self, meaning: str) -> float:
        """Read the next line, which must hold one number."""
        return self.read_numbers(meaning, 1)[0]

    def read_vertices(self, count: int, line_name: str) -> list[list[float]]:
        """Read `count` lines, each with the x and y of a vertex."""
        return [
            self.read_numbers(f"x and y of vertex {number} of {line_name}", 2)
            for number in range(1, count + 1)
        ]

    def to_integer(self, value: float, meaning: str, least: int, most: int) -> int:
        """Check that a number from the last line is whole and in range, and return it."""
        if not (value.is_integer() and least <= value <= most):
            raise self.error(
                f"{meaning} is {value:g}. Give a whole number from {least} to {most:,}."
            )
        return int(value)

    def check_at_end(self) -> None:
        """Raise InputError at the next line, if there is one."""
        if not self.is_at_end:
            self.line_number, _ = self._unread.popleft()
            raise self.error("the file should have ended by here. Check the counts of vertices.")

    def _with_decimal_point(self, word: str) -> str:
        """Rewrite a number for `float`, with a decimal point and no commas."""
        if _AMBIGUOUS.fullmatch(word):
            self._check_mark_is_settled(word)
            if self._decimal_marks == {","}:
                return word.replace(",", ".")  # 1,200 among decimal commas
        if _GROUPED.fullmatch(word):  # this includes 1,200 among decimal points
            return word.replace(",", "")
        return word.replace(",", ".")

    def _check_mark_is_settled(self, word: str) -> None:
        """Refuse an ambiguous number unless the file's other numbers show what it means.

        A wrong guess would be out by a factor of 1,000.
        """
        if "," in word:
            # The others must use one decimal mark: not both, and not neither.
            is_settled = len(self._decimal_marks) == 1
        else:
            # A point is a decimal one, unless some numbers have decimal commas.
            is_settled = "," not in self._decimal_marks
        if not is_settled:
            before, after = re.split("[.,]", word)
            raise self.error(
                f"{word} may mean {before}{after} or {before}.{after}0, and the file's other "
                "numbers do not settle which. Write one of those."
            )


def _find_decimal_marks(text: str) -> set[str]:
    """Return the decimal marks, of "." and ",", that the file's unambiguous numbers imply."""
    marks = set()
    for word in text.split():
        if _AMBIGUOUS.fullmatch(word):
            continue
        if _GROUPED.fullmatch(word):
            marks.add(".")  # commas that part the thousands go with decimal points
        elif "," in word:
            marks.add(",")
        elif "." in word:
            marks.add(".")
    return marks
