"""Put a package in its place, whole or not at all, and tell how one on disk differs from it."""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
from pathlib import Path

from .findings import WrongCall
from .package import Files

MANIFEST = "_manifest.json"
"""The digest of each file as it was generated. It marks a folder as one that tracespec made."""
PDF = "docs/srs.pdf"
_LITTER = {"__pycache__", ".DS_Store", "Thumbs.db", ".ruff_cache", ".mypy_cache"}


def read(folder: Path) -> Files:
    paths = {file.relative_to(folder): file for file in folder.rglob("*") if file.is_file()}
    kept = {path.as_posix(): file for path, file in paths.items() if _LITTER.isdisjoint(path.parts)}
    return {name: kept[name].read_bytes() for name in sorted(kept)}


def write(folder: Path, files: Files) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _digest(content: bytes) -> str:
    """The same after git has changed the line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _recorded(present: Files) -> dict[str, str] | None:
    try:
        manifest = json.loads(present[MANIFEST])
        return dict(manifest["files"]) if manifest["generator"] == "tracespec" else None
    except (KeyError, TypeError, ValueError):
        return None


def differences(folder: Path, files: Files) -> dict[str, str]:
    """For each file that is not as it would be generated, what is the matter with it."""
    present = read(folder)
    recorded = _recorded(present)
    found = {} if recorded is not None else {MANIFEST: "is missing or damaged"}
    for name in sorted((files.keys() | present.keys()) - {MANIFEST}):
        digest = _digest(present[name]) if name in present else None
        as_made = digest == (recorded or {}).get(name)
        if digest is None:
            found[name] = "is missing"
        elif name in files and digest != _digest(files[name]):
            found[name] = "is stale" if as_made or recorded is None else "was edited by hand"
        elif name not in files and not (name == PDF and as_made):
            found[name] = "is no longer generated" if as_made else "was not made by tracespec"
    return found


def refusal(folder: Path) -> str:
    """Why a package must not be written there, or nothing."""
    if folder.is_dir():
        present = (
            {MANIFEST: (folder / MANIFEST).read_bytes()} if (folder / MANIFEST).is_file() else {}
        )
        if _recorded(present) is not None or _LITTER.issuperset(f.name for f in folder.iterdir()):
            return ""
    elif not folder.exists():
        return ""
    return f"{folder} was not made by tracespec, so it is left alone. Move it, or use --out."


def replace(folder: Path, files: Files) -> list[str]:
    """Make the folder hold these files and no others. Gives what the user should be told."""
    if reason := refusal(folder):
        raise WrongCall(reason)
    digests = {name: _digest(files[name]) for name in sorted(files)}
    manifest = json.dumps({"generator": "tracespec", "files": digests}, indent=1) + "\n"
    try:
        told = _rescue(folder, files)
        _swap(folder.resolve(), files | {MANIFEST: manifest.encode()})
    except OSError as error:
        said = f"{folder} cannot be written: {error.strerror or error}. It is as it was."
        raise WrongCall(said) from None
    return told


def _rescue(folder: Path, files: Files) -> list[str]:
    """Copy aside what a person changed or added, which replacing the folder would lose."""
    present = read(folder)
    recorded = _recorded(present) or {}
    made = {MANIFEST, *(n for n in present if _digest(present[n]) == recorded.get(n))}
    own = {
        n: content for n, content in present.items() if n not in made and content != files.get(n)
    }
    told = []
    if PDF in made and PDF not in files:
        told.append(f"{folder / PDF} was removed. Add --pdf to make it again.")
    if own:
        kept = Path(tempfile.mkdtemp(prefix=f"{folder.name}-edits-"))
        write(kept, own)
        told.append(f"{folder} had changes by hand, to {', '.join(own)}. Copies are in {kept}.")
    return told


def _swap(folder: Path, files: Files) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=f".{folder.name}-", dir=folder.parent))
    new, old = stage / "new", stage / "old"
    try:
        write(new, files)
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        shutil.rmtree(stage, ignore_errors=True)
