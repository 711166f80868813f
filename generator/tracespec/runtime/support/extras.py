"""The libraries that only some features need, and what to say when one is missing.

tracespec installs all of them but typst. A wheel from `tracespec package` has each group as an
extra. The advice names the libraries and never a program or tracespec: on an index, those names
may be a stranger's.
"""

from __future__ import annotations

import os
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Literal

from ..errors import InputError

Extra = Literal["workbooks", "plots", "reports", "pdf", "page"]

_FOR_REPORTS = ("jinja2", "matplotlib", "mpmath")  # a report has plots, and works out sums
LIBRARIES: dict[Extra, tuple[str, ...]] = {
    "workbooks": ("python-calamine", "xlrd", "xlsxwriter"),
    "plots": ("matplotlib",),
    "reports": _FOR_REPORTS,
    "pdf": (*_FOR_REPORTS, "typst"),
    "page": (*_FOR_REPORTS, "flask", "waitress"),
}
"""The libraries of each extra, as pip names them. Each is imported with `_` in place of `-`."""

LOWEST_VERSIONS = {
    "flask": "3.1",
    "jinja2": "3.1.2",
    "matplotlib": "3.8.4",
    "mpmath": "1.3",
    "python-calamine": "0.4",
    "typst": "0.15.2",
    "waitress": "3.0.1",
    "xlrd": "2.0",
    "xlsxwriter": "3.1",
}
"""Those of pyproject.toml. pip leaves an older library in place unless its extra is asked for."""


def require(extra: Extra, feature: str) -> None:
    """Raise an `InputError` if a library is missing or too old. Its message starts with `feature`.

    No library is imported.
    """
    names, requirements = [], []
    for library in LIBRARIES[extra]:
        if not find_spec(library.replace("-", "_")):
            names.append(library)
            requirements.append(library)
        elif _is_too_old(library):
            names.append(f"{library} {LOWEST_VERSIONS[library]} or later")
            requirements.append(f'"{library}>={LOWEST_VERSIONS[library]}"')  # for any shell
    if not names:
        return
    *others, last = names
    listed = f"{', '.join(others)} and {last}" if others else last
    raise InputError(
        f"{feature} needs {listed}, from the extra {extra}. Run: {install_command(requirements)}"
    )


def install_command(libraries: Sequence[str]) -> str:
    """The command that installs libraries for the Python that is running, from any shell."""
    python = _shell_word(sys.executable) if sys.executable else "python"
    names = " ".join(libraries)
    if find_spec("pip"):
        return f"{python} -m pip install {names}"
    if shutil.which("uv"):  # its environments have no pip
        return f"uv pip install --python {python} {names}"
    # Two lines, because no way to join commands suits both cmd and PowerShell.
    return f"{python} -m ensurepip\n{python} -m pip install {names}"


def _is_too_old(library: str) -> bool:
    from importlib import metadata  # which is slow to import

    try:
        installed = metadata.version(library)
    except metadata.PackageNotFoundError:  # it was not installed by pip or the like
        return False
    return _numbers(installed) < _numbers(LOWEST_VERSIONS[library])


def _numbers(version: str) -> list[int]:
    """`[3, 1, 0]` for `3.1`."""
    return [*map(int, re.findall(r"\d+", version)), 0, 0][:3]


def _shell_word(path: str) -> str:
    """Quote a path so that it can start a command."""
    if os.name != "nt":
        return shlex.quote(path)
    # PowerShell takes a line that starts with a quote for a string, so only folders are quoted.
    drive, *parts = path.split("\\")
    quoted = [part if re.fullmatch(r"[\w.-]*", part) else f'"{part}"' for part in parts]
    return "\\".join([drive, *quoted])
