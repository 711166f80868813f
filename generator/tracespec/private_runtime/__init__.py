"""The copy of the runtime that a wheel carries: where it is, and how code is led to it.

Nothing here imports the rest of tracespec, because `adopting` must act before the runtime loads.
"""

from pathlib import Path

PRIVATE = "_tracespec"
"""The subpackage of a packaged model that stands for `tracespec`. It holds only `runtime`."""


def is_in(package: Path) -> bool:
    """Whether the package in a folder runs on its own runtime.

    The copy alone does not show that: it stays behind if tracespec is installed over the wheel.
    """
    init = package / "__init__.py"
    return init.is_file() and f"from .{PRIVATE}.".encode() in init.read_bytes()
