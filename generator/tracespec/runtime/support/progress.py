"""One line on a terminal that shows how far long work has come."""

from __future__ import annotations

import contextlib
import sys
import time
from typing import ClassVar, Self

_PATIENCE = 0.5
"""Seconds before the line first appears."""
_REFRESH = 0.1
"""The least seconds from one update of the line to the next."""


class Progress:
    """`with Progress("Solving") as progress: progress(done, total)`.

    It writes to standard error, only if that is a terminal, and leaves nothing behind. Inside
    another `Progress` it is silent.
    """

    _active: ClassVar[list[Progress]] = []
    """Those whose `with` block is running, the outermost first."""

    def __init__(self, label: str) -> None:
        self.label = label
        self._width = 0  # of the longest line so far, which the next must cover
        self._next_update = time.monotonic() + _PATIENCE

    def __enter__(self) -> Self:
        self._active.append(self)
        return self

    def __call__(self, done: float, total: float) -> None:
        """Show the share of the work that is done, if it is time to."""
        is_outermost = self._active[:1] == [self]
        if not is_outermost or time.monotonic() < self._next_update:
            return
        self._next_update = time.monotonic() + _REFRESH
        if sys.stderr and sys.stderr.isatty():
            share = min(done / max(total, 1), 1)
            line = f"{self.label}: {share:.0%}"
            _show(line.ljust(self._width))
            self._width = max(self._width, len(line))

    def __exit__(self, *_: object) -> None:
        self._active.remove(self)
        if self._width:
            _show(" " * self._width + "\r")


def _show(line: str) -> None:
    with contextlib.suppress(OSError):  # the terminal was closed, which need not end the work
        print("\r" + line, end="", file=sys.stderr, flush=True)
