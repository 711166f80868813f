"""Keep a command's standard output and error from ending it with a traceback."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import TextIO

_SPELT_OUT = f"{__name__}.spelt_out"  # each copy of the runtime in a process registers its own
_WORDS = {"Δ": "delta_", "°": "deg"}


def _spelt_out(error: UnicodeError) -> tuple[str | bytes, int]:
    """`Δ°C` as `delta_degC`, and any other character that a stream lacks as an escape."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    escape = character.encode("ascii", "backslashreplace").decode()
    return _WORDS.get(character, escape), error.start + 1


def prepare() -> None:
    """Make both streams take any character, as a console's code page may not."""
    codecs.register_error(_SPELT_OUT, _spelt_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # the command was started with it closed
            stream = open(os.devnull, "w")  # noqa: PTH123, SIM115
            setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELT_OUT)


@contextlib.contextmanager
def flushed() -> Iterator[None]:
    """Write out what the block printed, so that a failure is an `OSError` here and not at exit."""
    try:
        yield
    except SystemExit:  # as after argparse's help
        sys.stdout.flush()
        raise
    sys.stdout.flush()


def last_words(message: object = "") -> None:
    """Say why the command ends, if that can still be said, and leave nothing waiting for output."""
    with contextlib.suppress(OSError):
        if message:
            print(message, file=sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            _discard(stream)


def _discard(stream: TextIO) -> None:
    """Drop what a stream still holds. Python would try to write it at exit, and complain."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
