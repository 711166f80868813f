"""From a spec to a package that runs: load, check, print, and try the typical case."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from . import output, package
from .checks import check
from .checks.typical import solve_typical
from .model.importing import import_afresh
from .model.load import load
from .model.spec import Spec
from .plan.trace import Trace


class Build(NamedTuple):
    """A sound spec, and its package in a temporary folder."""

    spec: Spec
    trace: Trace
    folder: Path
    package: ModuleType
    typical: Any
    """The result at the typical values."""


@contextmanager
def build(path: Path) -> Iterator[Build]:
    """Every stage up to a package that runs. A finding in any of them raises `SpecError`."""
    spec = load(path)
    trace = check(spec)
    code = package.render(trace.graph)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary) / spec.name
        output.write(folder, code)
        module = import_afresh(folder)
        yield Build(spec, trace, folder, module, solve_typical(spec, module))
