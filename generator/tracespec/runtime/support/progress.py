"""How far long work has come: one line on a terminal, or calls to whoever watches it."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import ClassVar, Self, TypeAlias

Watcher: TypeAlias = Callable[[str, float], None]
"""Takes the label of the work and the share that is done. It may raise, to end the work."""
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)

_PATIENCE = 0.5
"""Seconds before the line first appears."""
_REFRESH = 0.1
"""The least seconds from one update of the line to the next."""


@contextlib.contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send this thread's progress to a function, in place of the terminal."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


class Progress:
    """`with Progress("Solving") as progress: progress(done, total)`.

    It writes to standard error, only if that is a terminal, and leaves nothing behind. Inside
    another `Progress` it is silent.
    """

    _active: ClassVar[list[Progress]] = []
    """Those whose `with` block is running, the outermost first."""

    def __init__(self, label: str) -> None:
        self.label = label
        self._share = 0.0
        self._width = 0  # of the longest line so far, which the next must cover
        self._next_update = time.monotonic() + _PATIENCE

    def __enter__(self) -> Self:
        self._active.append(self)
        return self

    def __call__(self, done: float, total: float) -> None:
        """Show the share of the work that is done, if it is time to."""
        self._share = min(done / max(total, 1), 1)
        watcher = _watcher.get()
        if watcher:  # inner work calls it too, so that the work can be ended at any time
            outermost = self._active[0] if self._active else self
            watcher(outermost.label, outermost._share)
            return
        is_outermost = self._active[:1] == [self]
        if not is_outermost or time.monotonic() < self._next_update:
            return
        self._next_update = time.monotonic() + _REFRESH
        if sys.stderr and sys.stderr.isatty():
            line = f"{self.label}: {self._share:.0%}"
            _show(line.ljust(self._width))
            self._width = max(self._width, len(line))

    def __exit__(self, *_: object) -> None:
        self._active.remove(self)
        if self._width:
            _show(" " * self._width + "\r")


def _show(line: str) -> None:
    with contextlib.suppress(OSError):  # the terminal was closed, which need not end the work
        print("\r" + line, end="", file=sys.stderr, flush=True)
