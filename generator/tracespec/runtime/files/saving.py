"""Write a file whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError


def why_unwritable(path: Path, inputs: Iterable[str | Path] = ()) -> str:
    """Why this file cannot be written, or nothing. Ask before the work starts."""
    try:
        if not path.parent.is_dir():
            return f"{path}: the folder {path.parent} does not exist. Create it first."
        if path.exists() and not path.is_file():
            return f"{path} is a folder or a device. Name a file."
        if path.exists() and any(Path(each).exists() and path.samefile(each) for each in inputs):
            return f"{path} is the input, which is never overwritten. Choose another name."
        for lock in (f"~${path.name}", f".~lock.{path.name}#"):  # Excel's and LibreOffice's
            if path.exists() and os.path.lexists(path.with_name(lock)):
                return f"{path} is open in another program ({lock} exists). Close it there."
        if path.exists():
            path.open("r+b").close()
        probe = _beside(path.resolve())
        probe.touch(exist_ok=False)
        probe.unlink()
    except (OSError, ValueError) as error:
        return _explained(path, error)
    return ""


@contextlib.contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes take the place of `path` only if the block ends well."""
    target = path.resolve()
    draft = _beside(target)
    try:
        with draft.open("xb") as stream:
            if target.exists():
                with contextlib.suppress(OSError):  # some network drives have no modes
                    draft.chmod(target.stat().st_mode & 0o777)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(_explained(path, error)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def save(path: Path, data: bytes) -> None:
    """Write all of `data`, or raise `InputError` and leave any earlier file as it was."""
    with atomic_write(path) as stream:
        stream.write(data)


def _beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:40]}.{os.urandom(4).hex()}.part")


def _explained(path: Path, error: Exception) -> str:
    if isinstance(error, PermissionError):
        return f"{path} is read-only or open in another program. Close it, or choose another name."
    if getattr(error, "errno", 0) == errno.ENOSPC:
        return f"{path} was not written: the disk is full."
    return f"{path} was not written: {getattr(error, 'strerror', None) or error}."
