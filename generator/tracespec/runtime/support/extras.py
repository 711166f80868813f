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


def is_installed(extra: Extra) -> bool:
    """Return whether all libraries of an extra are there. It imports none of them."""
    return not _missing(extra)


def require(extra: Extra, feature: str) -> None:
    """Raise an `InputError` if a library is missing. Its message starts with `feature`."""
    missing = _missing(extra)
    if not missing:
        return
    *others, last = missing
    names = f"{', '.join(others)} and {last}" if others else last
    raise InputError(
        f"{feature} needs {names}, from the extra {extra}. Run: {install_command(missing)}"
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


def _missing(extra: Extra) -> list[str]:
    return [name for name in LIBRARIES[extra] if not find_spec(name.replace("-", "_"))]


def _shell_word(path: str) -> str:
    """Quote a path so that it can start a command."""
    if os.name != "nt":
        return shlex.quote(path)
    # PowerShell takes a line that starts with a quote for a string, so only folders are quoted.
    drive, *parts = path.split("\\")
    quoted = [part if re.fullmatch(r"[\w.-]*", part) else f'"{part}"' for part in parts]
    return "\\".join([drive, *quoted])
