"""From a spec to all the files of its package: build, format, document."""

from __future__ import annotations

from pathlib import Path

from . import documents, output, package
from .build import build
from .model.spec import Spec


def generate(path: Path, *, pdf: bool = False) -> tuple[Spec, package.Files]:
    with build(path) as built:
        package.tidy(built.folder)
        return built.spec, output.read(built.folder) | documents.render(built, pdf=pdf)
