"""What is wrong with a spec, and where."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple


class Place(NamedTuple):
    """A line of a spec, or with line 0 the whole of a file or folder."""

    file: Path
    line: int = 0

    def __str__(self) -> str:
        is_nearby = self.file.is_relative_to(Path.cwd())
        name = os.path.relpath(self.file) if is_nearby else str(self.file)
        return f"{name}:{self.line}" if self.line else name


class Finding(NamedTuple):
    """One fault of a spec, in full sentences."""

    place: Place
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


class SpecWarning(NamedTuple):
    """A line that may be wrong. Unlike a finding, it stops nothing."""

    place: Place
    doubt: str
    """What may be wrong, in full sentences."""
    remedy: str
    """How to mend the line, or to say that it is meant."""

    def __str__(self) -> str:
        return f"{self.place}: warning: {self.doubt} {self.remedy}"


class SpecError(Exception):
    """The work cannot go on. The message lists the findings, in the order of the files."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = sorted(set(findings))
        super().__init__("\n".join(map(str, self.findings)))


class Mistake(ValueError):
    """An author's mistake, raised where its place is not known. The caller adds the place.

    While a spec loads, its text is a whole sentence. Later it is the rest of one that starts with
    an item's label: `has no entry in its table for g = HS.`
    """


class WrongCall(Exception):
    """A command cannot do what it was asked, for a reason that is not in a spec."""


@contextmanager
def blamed_on(label: str, place: Place) -> Iterator[None]:
    """Turn a `Mistake` inside the block into a finding on an item."""
    try:
        yield
    except Mistake as error:
        raise SpecError([Finding(place, f"{label} {error}")]) from None
