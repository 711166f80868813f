"""Print a `Plan` as a Python package.

Each file has a template in `templates/package`, and a module here that makes what it shows.
"""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from .. import templating
from ..findings import WrongCall
from ..model.fingerprint import read_text
from ..plan.plan import Plan
from . import calculations, forms, interface, program, steps

Files = dict[str, bytes]
"""Contents by relative path, with forward slashes."""


def render(plan: Plan) -> Files:
    """The package, not yet formatted."""
    spec = plan.spec
    entry_points = interface.view(spec)
    views = {
        "constants.py": calculations.constants(spec),
        "calculations.py": calculations.functions(plan),
        "_steps.py": steps.routines(plan),
        "_program.py": program.view(plan),
        "__init__.py": entry_points,
        "__main__.py": entry_points,
        "_missing.py": entry_points,
        "_result.py": entry_points,
        "pyproject.toml": entry_points,
    }
    if tables := forms.interpolation.tables(spec):
        views["tables.py"] = tables
    # Each module imports all that it might need, and `tidy` drops the rest.
    imports = [f"from .constants import {constant}" for constant in spec.kinds("constant")]
    imports += forms.interpolation.imports(spec)
    imports += forms.method.imports(spec)
    assignments = forms.catalogue.assignments(spec)
    banner = templating.banner(spec.name)
    texts = {
        name: templating.render(
            f"package/{name}",
            view=view,
            spec=spec,
            banner=banner,
            imports=imports,
            assignments=assignments,
        )
        for name, view in views.items()
    }
    texts |= {f"data/{name}": read_text(file) for name, file in plan.files.items()}
    texts |= forms.catalogue.data_files(spec)
    texts |= forms.method.copied_files(spec)
    texts["py.typed"] = ""
    return {name: text.encode() for name, text in texts.items()}


def tidy(folder: Path) -> None:
    """Drop the imports that the package in a folder does not need, and format it."""
    sorting = "lint.isort = {known-first-party = ['tracespec'], split-on-trailing-comma = false}"
    _run_ruff(folder, "check", "--select=F401,I", "--fix-only", "--config", sorting)
    _run_ruff(folder, "format", "--config", "format.line-ending = 'lf'")


def _run_ruff(folder: Path, *command: str) -> None:
    """On the generated modules alone, and with no setting from the user's own projects."""
    settings = [
        "--isolated",
        "--no-cache",
        "--quiet",
        "--line-length=100",
        "--target-version=py311",
    ]
    modules = [str(file) for file in sorted(folder.glob("*.py"))]
    words = [_ruff_program(), *command, *settings, *modules]
    process = subprocess.run(words, capture_output=True, text=True, errors="replace", check=False)
    if process.returncode != 0:
        reason = " ".join(process.stderr.split()) or f"It ended with {process.returncode}."
        raise WrongCall(f"ruff could not format the package in {folder}. {reason}")


def _ruff_program() -> str:
    """The one that `python -m ruff` would run. Starting Python would take longer than ruff does."""
    try:
        from ruff.__main__ import find_ruff_bin

        return str(find_ruff_bin())
    except (ImportError, FileNotFoundError):
        raise WrongCall(
            "ruff formats each package, and is not installed. "
            f"Run: {sys.executable} -m pip install --force-reinstall ruff"
        ) from None
