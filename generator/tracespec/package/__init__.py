"""Make the files of a model's calculation package."""

from __future__ import annotations

import hashlib
import subprocess
import sys
from pathlib import Path

from .. import templating
from ..model.forms.chart import Chart
from ..model.spec import Spec
from ..plan.graph import Graph
from . import functions, interface, program, steps

Files = dict[str, bytes]
"""Contents by relative path, with forward slashes."""


def render(graph: Graph) -> Files:
    """The package, not yet formatted. `SpecError` lists what cannot be put into code."""
    spec, banner = graph.spec, templating.banner(graph.spec.name)
    calculations = functions.view(graph)
    views = {
        "constants.py": calculations,
        "calculations.py": calculations,
        "_steps.py": steps.view(graph),
        "_program.py": program.view(graph, fingerprint(spec)),
        **dict.fromkeys(
            ("__init__.py", "__main__.py", "_result.py", "pyproject.toml"), interface.view(spec)
        ),
    }
    shared = {"spec": spec, "banner": banner, "imports": steps.imports(spec)}
    texts = {
        name: templating.render(f"package/{name}", **shared, **view) for name, view in views.items()
    }
    texts |= {f"data/{chart.file.name}": _text(chart.file) for chart in spec.of(Chart)}
    folder = spec.path / "methods"
    copied = {f"_methods/{f.relative_to(folder).as_posix()}": _text(f) for f in _sources(folder)}
    if copied:
        mark = (
            f"# Copied by tracespec from the spec of {spec.name}. Do not edit: change the spec.\n"
        )
        texts |= {
            name: mark + text for name, text in ({"_methods/__init__.py": ""} | copied).items()
        }
    return {name: text.encode() for name, text in (texts | {"py.typed": ""}).items()}


def fingerprint(spec: Spec) -> str:
    """A digest of the spec's files and its data, whatever their folder and line ends."""
    sources = _sources(spec.path) if spec.path.is_dir() else [spec.path]
    data = [file for item in spec.items.values() for file in item.files()]
    return hashlib.sha256("\0".join(map(_text, [*sources, *data])).encode()).hexdigest()[:12]


def _sources(folder: Path) -> list[Path]:
    found = (file for file in folder.rglob("*.py") if not file.name.startswith("."))
    return sorted(found, key=lambda file: file.relative_to(folder).parts)


def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8-sig", errors="replace")


def tidy(folder: Path) -> None:
    """Drop the imports that the package in a folder does not need, and format it."""
    sources = [str(file) for file in sorted(folder.glob("*.py"))]
    options = ["--isolated", "--no-cache", "--quiet", "--line-length=100", "--target-version=py311"]
    pruning = ["check", "--select=F401,I", "--fix-only"]
    ours = "lint.isort = {known-first-party = ['tracespec'], split-on-trailing-comma = false}"
    formatting = ["format", "--config", "format.line-ending = 'lf'"]
    ruff = [sys.executable, "-P", "-m", "ruff"]
    for command in ([*pruning, "--config", ours], formatting):
        subprocess.run([*ruff, *command, *options, *sources], check=True)
