"""Put a package in its place, whole or not at all, and tell how one on disk differs from it."""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
from contextlib import ExitStack
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from .findings import WrongCall
from .package import Files
from .runtime.errors import InputError
from .runtime.files.saving import real_path, save
from .runtime.support.stopping import uninterrupted
from .toolchain import Origin

MANIFEST = "_manifest.json"
"""The digest of each file as it was generated, and their origin. It marks a folder as one that
tracespec made. It is never compared, so another tool that gives the same bytes makes none stale."""
PDF = "docs/srs.pdf"
_LITTER = {"__pycache__", ".DS_Store", "Thumbs.db", ".ruff_cache", ".mypy_cache"}
"""What other programs leave in a folder. It is never compared or kept."""


class Difference(StrEnum):
    """What is the matter with a file, in the words that follow its name."""

    MISSING = "is missing"
    DAMAGED = "is missing or damaged"
    STALE = "is stale"
    EDITED = "was edited by hand"
    FOREIGN = "was not made by tracespec"
    OBSOLETE = "is no longer generated"


class _Manifest(NamedTuple):
    digests: dict[str, str]
    origin: Origin | None
    """Early manifests have none."""


def read(folder: Path) -> Files:
    """Every file in a folder, apart from litter, in the order of their names."""
    files = {}
    for file in folder.rglob("*"):
        path = file.relative_to(folder)
        if file.is_file() and _LITTER.isdisjoint(path.parts):
            files[path.as_posix()] = file.read_bytes()
    return dict(sorted(files.items()))


def write(folder: Path, files: Files) -> None:
    """Write files into a folder that nobody else uses. `replace` is the safe way for any other."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _digest(content: bytes) -> str:
    """The same after git has changed the line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _new_manifest(folder: Path, files: Files, origin: Origin | None) -> bytes:
    """The manifest for these files, which are about to replace the folder's."""
    digests = {name: _digest(files[name]) for name in sorted(files)}
    earlier = _read_manifest(folder)
    if earlier and earlier.origin and earlier.digests == digests:
        origin = earlier.origin  # still true, and version control then sees no change
    record = {"origin": origin._asdict()} if origin else {}
    content = {"generator": "tracespec", **record, "files": digests}
    return (json.dumps(content, indent=1) + "\n").encode()


def _read_manifest(folder: Path) -> _Manifest | None:
    """What a folder's manifest says, or `None` if it has no sound one."""
    if not (folder / MANIFEST).is_file():
        return None
    try:
        content = json.loads((folder / MANIFEST).read_bytes())
        if content["generator"] != "tracespec":
            return None
        return _Manifest(dict(content["files"]), Origin.from_json(content.get("origin")))
    except (KeyError, TypeError, ValueError):
        return None


def recorded_origin(folder: Path) -> Origin | None:
    """What the folder's files were made from and with, if its manifest says."""
    manifest = _read_manifest(folder)
    return manifest.origin if manifest else None


def _untouched(folder: Path, present: Files) -> set[str]:
    """The files that are still as tracespec last wrote them."""
    manifest = _read_manifest(folder)
    recorded = manifest.digests if manifest else {}
    return {name for name, content in present.items() if _digest(content) == recorded.get(name)}


def differences(folder: Path, files: Files) -> dict[str, Difference]:
    """For each file that is not as it would be generated, what is the matter with it."""
    present = read(folder)
    untouched = _untouched(folder, present)
    has_manifest = _read_manifest(folder) is not None
    faults = {} if has_manifest else {MANIFEST: Difference.DAMAGED}
    for name in sorted((files.keys() | present.keys()) - {MANIFEST}):
        if name not in present:
            faults[name] = Difference.MISSING
        elif name in files:
            if _digest(present[name]) != _digest(files[name]):
                was_edited = has_manifest and name not in untouched
                faults[name] = Difference.EDITED if was_edited else Difference.STALE
        elif name not in untouched:
            faults[name] = Difference.FOREIGN
        elif name != PDF:  # which is made only on request
            faults[name] = Difference.OBSOLETE
    return faults


def require_replaceable(*folders: Path) -> None:
    """Raise `WrongCall` if any of them holds what tracespec did not make."""
    refusals = [
        f"{folder} was not made by tracespec, so it is left alone. Move it, or use --out."
        for folder in folders
        if not _is_replaceable(folder)
    ]
    if refusals:
        raise WrongCall("\n".join(refusals))


def _is_replaceable(folder: Path) -> bool:
    if not folder.is_dir():
        return not folder.exists()
    is_empty = _LITTER.issuperset(entry.name for entry in folder.iterdir())
    return is_empty or _read_manifest(folder) is not None


def replace(folder: Path, files: Files, origin: Origin | None = None) -> list[str]:
    """Make the folder hold these files and no others. Returns what the user should be told."""
    require_replaceable(folder)
    try:
        with uninterrupted(), ExitStack() as undo:
            remarks = _rescue_edits(folder, files, undo)
            _swap(real_path(folder), files | {MANIFEST: _new_manifest(folder, files, origin)})
            undo.pop_all()
    except OSError as error:
        reason = error.strerror or error
        raise WrongCall(f"{folder} cannot be written: {reason}. It is as it was.") from None
    return remarks


def replace_file(file: Path, content: bytes) -> None:
    """Write one file, and any folder that it needs. If that fails, an earlier file is kept."""
    if file.parent.exists() and not file.parent.is_dir():
        raise WrongCall(f"{file.parent} is a file. Name a folder with --out.")
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        save(file, content)
    except InputError as error:
        raise WrongCall(str(error)) from None


def _rescue_edits(folder: Path, files: Files, undo: ExitStack) -> list[str]:
    """Copy aside what a person changed or added, and say what replacing the folder will lose.

    `undo` removes the copies, which are not needed if the folder is not replaced after all.
    """
    present = read(folder)
    untouched = _untouched(folder, present)
    edited = {
        name: content
        for name, content in present.items()
        if name != MANIFEST and name not in untouched and content != files.get(name)
    }
    remarks = []
    if PDF in untouched and PDF not in files:
        remarks.append(f"{folder / PDF} was removed. Add --pdf to make it again.")
    if edited:
        copies = Path(tempfile.mkdtemp(prefix=f"{folder.name}-edits-"))
        undo.callback(shutil.rmtree, copies, ignore_errors=True)
        write(copies, edited)
        remarks.append(
            f"{folder} had changes by hand, to {', '.join(edited)}. Copies are in {copies}."
        )
    return remarks


def _swap(folder: Path, files: Files) -> None:
    """Write the files beside the folder, and then put them in its place by renaming."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=f".{folder.name}-", dir=folder.parent))
    new, old = stage / "new", stage / "old"
    try:
        write(new, files)
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():  # stopped between the two renamings
            old.rename(folder)
        shutil.rmtree(stage, ignore_errors=True)
