"""Make a wheel of a generated package that runs without tracespec.

NAME/                 the package as `generate` writes it, with its imports redirected
NAME/_tracespec/      the runtime, unchanged
NAME-1.0.dist-info/   what pip reads, and the licences
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .. import output, runtime
from ..findings import SpecWarning
from ..model.spec import Spec
from ..package import Files
from ..private_runtime import PRIVATE
from ..private_runtime.relocating import relocated
from . import archive, dist_info, libraries, names, outside_files


class Wheel(NamedTuple):
    """A wheel that is not yet written."""

    file_name: str
    content: bytes
    requirements: list[str]
    """Without those of the extras."""
    warnings: list[SpecWarning]


def build(spec: Spec, generated: Files) -> Wheel:
    """Raises `SpecError` if the wheel would not work wherever it is installed."""
    runtime_files = _runtime_files()
    requirements = libraries.required(spec, generated, runtime_files)
    warnings = [*names.clashes(spec, requirements), *outside_files.warnings(spec)]

    package = {
        path: relocated(path, content) if path.endswith(".py") else content
        for path, content in generated.items()
        if path != "pyproject.toml"
    }
    package[f"{PRIVATE}/__init__.py"] = dist_info.render("private_init.py", spec)
    package |= {f"{PRIVATE}/runtime/{path}": content for path, content in runtime_files.items()}

    stem = names.stem(spec)
    content = archive.pack(
        {f"{spec.name}/{path}": content for path, content in package.items()},
        f"{stem}.dist-info",
        dist_info.files(spec, requirements, runtime_files),
    )
    return Wheel(f"{stem}-{archive.TAG}.whl", content, requirements, warnings)


def _runtime_files() -> Files:
    """Its code, templates and fonts, without what an editor has left among them."""
    files = output.read(Path(runtime.__file__).parent)
    return {
        path: content
        for path, content in files.items()
        if not Path(path).name.startswith(".") and not path.endswith("~")
    }
