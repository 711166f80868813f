"""From a spec to its package: load, check, plan, print, try the typical case, and document."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import documents, output, package
from .checks import check
from .checks.typical import solve_typical
from .model.importing import import_afresh
from .model.load import load
from .model.spec import Spec
from .package.build import Build
from .plan.lower import lower
from .runtime.support.stopping import temporary_folder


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
        typical = solve_typical(spec, module)
        yield Build(spec, trace, plan, folder, module, typical)


def generate(path: Path, *, pdf: bool = False) -> tuple[Spec, package.Files]:
    """A spec, and all the files of its package and its documents. Nothing is written."""
    with build(path) as built:
        package.tidy(built.folder)
        return built.spec, output.read(built.folder) | documents.render(built, pdf=pdf)
