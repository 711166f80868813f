"""From a spec to its package: load, check, plan, print, try the typical case, and document."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from . import documents, output, package
from .checks import check, typical, warnings
from .findings import SpecWarning
from .model.fingerprint import fingerprint
from .model.importing import import_afresh
from .model.load import load
from .model.spec import Spec
from .package.build import Build
from .plan.lower import lower
from .runtime.support.stopping import temporary_folder
from .toolchain import Origin


@contextmanager
def build(path: Path) -> Iterator[Build]:
    """Every stage up to a package that runs. A finding in any of them raises `SpecError`."""
    spec = load(path)
    trace = check(spec)
    plan = lower(trace.graph)
    code = package.render(plan)
    with temporary_folder() as temporary:
        folder = temporary / spec.name
        output.write(folder, code)
        module = import_afresh(folder)
        yield Build(spec, trace, plan, folder, module, typical.solve_typical(spec, module))


class Generated(NamedTuple):
    """A spec, all the files of its package and its documents, and its lines that may be wrong."""

    spec: Spec
    files: package.Files
    warnings: list[SpecWarning]

    @property
    def origin(self) -> Origin:
        """What the files were made from and with."""
        return Origin.here(fingerprint(self.spec), pdf=output.PDF in self.files)


def generate(path: Path, *, pdf: bool = False) -> Generated:
    """Nothing is written."""
    with build(path) as built:
        package.tidy(built.folder)
        files = output.read(built.folder) | documents.render(built, pdf=pdf)
        doubts = [*warnings(built.spec), *typical.warnings(built.spec, built.typical)]
        return Generated(built.spec, files, sorted(doubts))
