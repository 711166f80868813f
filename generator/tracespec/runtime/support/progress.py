"""One line on a terminal that shows how far long work has come."""

from __future__ import annotations

import sys
import time
from typing import ClassVar, Self

_PATIENCE = 0.5
"""Seconds before the line first appears."""
_PAUSE = 0.1


class Progress:
    """`with Progress("Solving") as progress: progress(done, total)`.

    It writes to standard error, only if that is a terminal, and leaves nothing behind. Inside
    another `Progress` it is silent.
    """

    _open: ClassVar[list[Progress]] = []

    def __init__(self, work: str) -> None:
        self.work, self._width = work, 0
        self._due = time.monotonic() + _PATIENCE

    def __enter__(self) -> Self:
        self._open.append(self)
        return self

    def __call__(self, done: float, total: float) -> None:
        if time.monotonic() < self._due or self._open[:1] != [self]:
            return
        self._due = time.monotonic() + _PAUSE
        if sys.stderr and sys.stderr.isatty():
            line = f"{self.work}: {min(done / max(total, 1), 1):.0%}"
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(line))

    def __exit__(self, *_: object) -> None:
        self._open.remove(self)
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
