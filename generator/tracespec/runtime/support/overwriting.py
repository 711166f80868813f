"""Notice that one installation of a program was written over another.

tracespec installs four programs, and a wheel from `tracespec package` may have the name of one. pip
then lets the later files replace the earlier, says nothing, and goes on listing the wheel.
"""

import warnings
from pathlib import Path

_PRIVATE = "_tracespec"
"""The folder in which a wheel has its copy of the runtime."""


def warn_if_wheel_is_overwritten(name: str, version: str, folder: Path) -> None:
    """Warn if a package has a runtime of its own, but is running on tracespec's."""
    if _PRIVATE in Path(__file__).parts or not (folder / _PRIVATE / "__init__.py").is_file():
        return
    warnings.warn(
        f"This is tracespec's own {name} {version}. It was installed over a wheel of {name} in "
        f"{folder}, whose answers may differ. To use that wheel, install its file again with "
        f"pip's option --force-reinstall. To do without it, uninstall {name}, and then reinstall "
        "tracespec from where you got it.",
        stacklevel=4,  # the package's own call of `Program`
    )
