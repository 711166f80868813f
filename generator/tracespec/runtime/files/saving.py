"""Write a file whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError
from ..support.stopping import uninterrupted

_PERMISSION_BITS = 0o777


def why_unwritable(path: Path, inputs: Iterable[str | Path] = ()) -> str:
    """Return why this file cannot be written, or "" if it can. Ask before the work starts.

    `inputs` are the files that the work reads, which must not be overwritten.
    """
    try:
        target = real_path(path)
        if not path.parent.is_dir():
            return f"{path}: the folder {path.parent} does not exist. Create it first."
        if path.exists():
            reason = _why_irreplaceable(path, inputs)
            if reason:
                return reason
            path.open("r+b").close()  # raises if the file is read-only or locked
        probe = _draft_path(target)
        with uninterrupted():
            probe.touch(exist_ok=False)  # raises if the folder takes no new file
            probe.unlink()
    except (OSError, ValueError) as error:
        return _explain(path, error)
    return ""


def _why_irreplaceable(path: Path, inputs: Iterable[str | Path]) -> str:
    """Return why something that exists must not be replaced, or "" if it may be."""
    if not path.is_file():
        return f"{path} is a folder or a device. Name a file."
    if any(Path(name).exists() and path.samefile(name) for name in inputs):
        return f"{path} is the input, which is never overwritten. Choose another name."
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):  # Excel's and LibreOffice's
        if os.path.lexists(path.with_name(lock)):
            return f"{path} is open in another program ({lock} exists). Close it there."
    return ""


@contextlib.contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Give a stream whose bytes replace `path`, but only if the block ends without an error."""
    try:
        target = real_path(path)
    except OSError as error:
        raise InputError(_explain(path, error)) from None
    draft = _draft_path(target)
    try:
        with draft.open("xb") as stream:
            if target.exists():
                with contextlib.suppress(OSError):  # some network drives have no modes
                    draft.chmod(target.stat().st_mode & _PERMISSION_BITS)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(_explain(path, error)) from None
    finally:
        with contextlib.suppress(OSError), uninterrupted():
            draft.unlink()


def save(path: Path, data: bytes) -> None:
    """Write all of `data`, or raise `InputError` and leave any earlier file as it was."""
    with atomic_write(path) as stream:
        stream.write(data)


def real_path(path: Path) -> Path:
    """Return where a path leads, even if nothing is there yet. A loop of links is an `OSError`.

    For a loop, `Path.resolve` raises `RuntimeError` or nothing, depending on Python's version.
    """
    with contextlib.suppress(FileNotFoundError, NotADirectoryError):
        path.stat()
    return path.resolve()


def _draft_path(path: Path) -> Path:
    """Return a new hidden name in the same folder, from where renaming is atomic."""
    return path.with_name(f".{path.name[:40]}.{os.urandom(4).hex()}.part")


def _explain(path: Path, error: OSError | ValueError) -> str:
    """Return the message for a failure to write."""
    if isinstance(error, PermissionError):
        return f"{path} is read-only or open in another program. Close it, or choose another name."
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return f"{path} was not written: the disk is full."
    if isinstance(error, OSError) and error.errno == errno.ELOOP:
        return f"{path} leads into a loop of links. Remove the link, or choose another name."
    if isinstance(error, OSError) and error.strerror:
        return f"{path} was not written: {error.strerror}."
    return f"{path} was not written: {error}."
