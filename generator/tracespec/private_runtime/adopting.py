"""Run tracespec itself on a package's copy of the runtime.

`verify` handles a package's values with the runtime's classes, so the two must share one runtime.
For a package that has its own, tracespec starts again as

    python -m tracespec.private_runtime.adopting PACKAGE ARGUMENT ...

In that process, `tracespec.runtime` is the package's copy, and tracespec's own is never loaded.
"""

from __future__ import annotations

import runpy
import subprocess
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

from . import PRIVATE


def is_adopted() -> bool:
    """Whether this process runs on some package's copy."""
    return Path(sys.modules["tracespec"].__path__[0]).name == PRIVATE


def run_on(package: Path, arguments: Sequence[str]) -> int:
    """Run the command `tracespec` on a package's copy, and return its exit status."""
    sys.stdout.flush()
    # -B writes nothing into the package, and -P imports nothing from the working folder.
    words = [sys.executable, "-B", "-P", "-m", __name__, str(package), *arguments]
    return subprocess.run(words, check=False).returncode


def alias_spec(name: str) -> ModuleSpec | None:
    """How to import a module such as `glassbr._tracespec.runtime`, if the copy is adopted."""
    if name.split(".")[1:2] == [PRIVATE] and is_adopted():
        return ModuleSpec(name, _AliasLoader())
    return None


class _AliasLoader(Loader):
    """Gives the module that `tracespec` has loaded from the same file, and not a second one."""

    def exec_module(self, module: ModuleType) -> None:
        _, _, *inner = module.__name__.split(".")
        sys.modules[module.__name__] = import_module(".".join(["tracespec", *inner]))


def _main() -> None:
    copy = Path(sys.argv.pop(1)).resolve() / PRIVATE
    tracespec = sys.modules["tracespec"]
    tracespec.__path__ = [str(copy), *tracespec.__path__]
    try:
        import_module("tracespec.cli")
        import_module("tracespec.verify")
    except Exception as error:  # the copy may hold anything
        sys.exit(
            f"{copy}: This tracespec cannot run on this runtime ({type(error).__name__}: {error}). "
            "Verify the package with the tracespec that built it, or package the spec again."
        )
    runpy.run_module("tracespec", run_name="__main__")


if __name__ == "__main__":
    _main()
