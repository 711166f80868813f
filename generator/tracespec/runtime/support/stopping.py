"""Stop cleanly on a signal: unwind as for ctrl-C, and finish what must not be left half done."""

from __future__ import annotations

import contextlib
import signal
import time
from collections.abc import Callable, Iterator
from pathlib import Path

_STOP_SIGNALS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)  # Windows has no SIGHUP, and only Windows has SIGBREAK
]
_SECONDS_TO_CLEAN_UP = 2.0


@contextlib.contextmanager
def signals_as_interrupt() -> Iterator[None]:
    """Raise `KeyboardInterrupt` on any request to stop, so that no temporary file is left."""
    deaf_until = 0.0

    def interrupt(number: int, frame: object) -> None:
        nonlocal deaf_until
        # A closing terminal may send two signals, and the second would cut the cleaning short.
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _SECONDS_TO_CLEAN_UP
            raise KeyboardInterrupt

    with _handled_by(interrupt):
        yield


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back any request to stop until the block, which must be short, has ended."""
    received: list[int] = []
    try:
        with _handled_by(lambda number, frame: received.append(number)):
            yield
    finally:
        if received:
            signal.raise_signal(received[0])


@contextlib.contextmanager
def _handled_by(handler: Callable[[int, object], None]) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        for number in _STOP_SIGNALS:
            earlier = signal.getsignal(number)
            # `nohup` has a signal ignored. A handler not set from Python could not be put back.
            if earlier in (signal.SIG_IGN, None):
                continue
            with contextlib.suppress(ValueError):  # only the main thread has signals
                signal.signal(number, handler)
                stack.callback(signal.signal, number, earlier)
        yield


@contextlib.contextmanager
def temporary_folder() -> Iterator[Path]:
    """Give a folder that is removed even if a signal comes while it is made or removed."""
    import tempfile  # which is slow to import, and which most commands do not need

    folder = None
    try:
        with uninterrupted():
            folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        yield Path(folder.name)
    finally:
        if folder:
            with uninterrupted():
                folder.cleanup()
