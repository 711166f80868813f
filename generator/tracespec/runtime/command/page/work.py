"""Let one request calculate at a time, tell how far it is, and end it if nobody waits for it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...support.progress import watched_by

_SECONDS_BETWEEN_LOOKS = 0.05
_SECONDS_TO_STOP = 2.0


class Abandoned(BaseException):
    """Ends work that nobody waits for. It is no `Exception`, which a model's method may catch."""


class Work:
    """The server's turns at calculating. matplotlib and the runtime's caches need one thread."""

    def __init__(self) -> None:
        self.progress: tuple[str, float] | None = None
        """The label of the long work that is running, and the share of it that is done."""
        self._lock = threading.Lock()
        self._is_stopping = False

    @contextmanager
    def turn(self, has_left: Callable[[], bool]) -> Iterator[None]:
        """Wait for the work before. `has_left` says whether the browser has given up this one."""

        def end_if_abandoned() -> None:
            if self._is_stopping or has_left():
                raise Abandoned

        def watch(label: str, share: float) -> None:
            self.progress = label, share
            end_if_abandoned()

        while not self._lock.acquire(timeout=_SECONDS_BETWEEN_LOOKS):
            end_if_abandoned()
        try:
            end_if_abandoned()
            with watched_by(watch):
                yield
        finally:
            self.progress = None
            self._lock.release()

    def stop(self) -> None:
        """End the running work, and give it a moment to remove its temporary files."""
        self._is_stopping = True
        self._lock.acquire(timeout=_SECONDS_TO_STOP)
