"""Compare an installed wheel's files with those that it was built with, and with tracespec's."""

from __future__ import annotations

import base64
import csv
import hashlib
from pathlib import Path

from ..model.fingerprint import python_files, read_text
from ..private_runtime import PRIVATE
from .failures import Failure

_MOST_NAMED = 5


def check_files(folder: Path) -> int:
    """Return how many files have the digests of the wheel's `RECORD`.

    The other tests run only the arithmetic. This one covers the readers and the reports too.
    """
    digests = _recorded_digests(folder)
    if not digests:
        raise Failure(None, f"has no RECORD beside {folder}. Install the wheel with pip.")
    changed = [
        path for path, digest in digests.items() if not _has_digest(folder.parent / path, digest)
    ]
    if changed:
        names = ", ".join(changed[:_MOST_NAMED])
        if len(changed) > _MOST_NAMED:
            names += f" and {len(changed) - _MOST_NAMED:,} more"
        raise Failure(None, f"differs from its wheel in {names}. Install the wheel again.")
    return len(digests)


def has_other_runtime(folder: Path) -> bool:
    """Whether the code of a package's runtime differs from that of this tracespec."""
    # Found by its path, because `tracespec.runtime` is the package's copy in this process.
    own = Path(__file__).parents[1] / "runtime"
    return _sources(folder / PRIVATE / "runtime") != _sources(own)


def _sources(folder: Path) -> dict[Path, str]:
    return {file.relative_to(folder): read_text(file) for file in python_files(folder)}


def _recorded_digests(folder: Path) -> dict[str, str]:
    """By path, each digest of the package's files, such as `sha256=...`."""
    # tracespec's own list has the folder too, if a program of its own has the model's name.
    for record in sorted(folder.parent.glob("*.dist-info/RECORD")):
        if not record.parent.name.startswith("tracespec-"):
            rows = filter(None, csv.reader(record.read_text("utf-8").splitlines()))
            digests = {row[0]: row[1] for row in rows if row[0].startswith(f"{folder.name}/")}
            if digests:
                return {path: digest for path, digest in digests.items() if digest}
    return {}


def _has_digest(file: Path, recorded: str) -> bool:
    if not file.is_file():
        return False
    algorithm, _, expected = recorded.partition("=")
    digest = hashlib.new(algorithm, file.read_bytes()).digest()
    return base64.urlsafe_b64encode(digest).decode().rstrip("=") == expected
