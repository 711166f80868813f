"""A spec as it is on disk, or as it was in a git revision."""

from __future__ import annotations

import io
import os
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from ..findings import Finding, Place, SpecError, WrongCall


@contextmanager
def checked_out(given: str) -> Iterator[Path]:
    """The path of a spec, given as `PATH` or as `REV:PATH`. The working tree is not touched."""
    if Path(given).exists():
        yield Path(given)
        return
    revision, colon, written = given.partition(":")
    if not colon or not revision or revision.startswith("-"):
        raise WrongCall(f"{given} does not exist. Give a spec's path, or REV:PATH.")
    top = Path(os.fsdecode(_git(given, Path(), "rev-parse", "--show-toplevel").strip()))
    _git(given, top, "rev-parse", "--verify", f"{revision}^{{tree}}")

    def exists(path: PurePosixPath) -> bool:
        inside = ".." not in path.parts and not path.is_absolute()
        return inside and bool(_git(given, top, "ls-tree", revision, "--", str(path)))

    from_here = Path(os.path.relpath(Path(written).resolve(), top.resolve()))
    readings = (PurePosixPath(each.as_posix()) for each in (from_here, Path(written)))
    path = next(filter(exists, readings), None)
    if path is None:
        raise WrongCall(f"{written} is not in the revision {revision}.")
    beside = path.parent if path.suffix == ".py" else path
    wanted = [beside, *filter(exists, (folder / "data" for folder in path.parents))]
    archive = _git(given, top, "archive", "--format=zip", "-0", revision, "--", *map(str, wanted))
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary).resolve()
        zipfile.ZipFile(io.BytesIO(archive)).extractall(root)
        try:
            yield root / path
        except SpecError as error:
            raise SpecError(_in_revision(each, root, revision) for each in error.findings) from None


def _in_revision(finding: Finding, root: Path, revision: str) -> Finding:
    file, line = finding.place
    if not file.is_relative_to(root):
        return finding
    return Finding(Place(Path(f"{revision}:{file.relative_to(root)}"), line), finding.text)


def _git(given: str, folder: Path, *arguments: str) -> bytes:
    try:
        done = subprocess.run(["git", *arguments], cwd=folder, capture_output=True, check=False)
    except OSError:
        raise WrongCall(f"{given} does not exist, and git is not there to look it up.") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
        raise WrongCall(f"{given} is neither a path nor REV:PATH. git says: {said}")
    return done.stdout
