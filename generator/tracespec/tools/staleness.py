"""What `generate --check` says of packages that are not as they would be generated."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from .. import output, toolchain
from ..pipeline import Generated


def report(packages: Mapping[Path, Generated]) -> list[str]:
    """A line for each file that differs, and then the tools that may be the cause."""
    lines = []
    folders_by_cause: dict[tuple[str, ...], list[str]] = {}
    for folder, package in packages.items():
        differences = output.differences(folder, package.files)
        lines += [f"{folder / name} {difference}." for name, difference in differences.items()]
        stale = [name for name in differences if differences[name] is output.Difference.STALE]
        recorded = output.recorded_origin(folder)
        if recorded and (cause := toolchain.likely_cause(recorded, package.origin, stale)):
            folders_by_cause.setdefault(tuple(cause), []).append(str(folder))
    for shared_cause, folders in folders_by_cause.items():
        lines.append(f"{', '.join(folders)}: the spec is unchanged, so a tool is the likely cause.")
        lines += [f"  {line}" for line in shared_cause]
    return lines
