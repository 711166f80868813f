"""Which libraries a part of the runtime imports. It is read from the runtime's source."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import PurePosixPath

from ..package import Files
from ..private_runtime.imports import imports_in
from ..runtime import v1
from ..traversal import post_order

RUNTIME = "tracespec.runtime"
V1 = f"{RUNTIME}.v1"


class RuntimeImports:
    """The runtime's modules, and what each of them imports."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._imported_by = cache(self._read_imports)
        self.paths: dict[str, str] = {}
        """The file of each module, by the module's full name."""
        for path in files:
            if path.endswith(".py"):
                name = f"{RUNTIME}.{path.removesuffix('.py').replace('/', '.')}"
                self.paths[name.removesuffix(".__init__")] = path

    def libraries(self, modules: Iterable[str]) -> set[str]:
        """The top-level modules of the libraries that these modules need, directly or not.

        `v1` is not followed. It leads to every feature, and most features are extras.
        """
        reached = post_order(sorted(modules), self._imported_by)
        return {name.partition(".")[0] for name in reached} - {
            "tracespec",
            *sys.stdlib_module_names,
        }

    def _read_imports(self, module: str) -> list[str]:
        if module == V1 or module not in self.paths:
            return []
        path = self.paths[module]
        package = ".".join([RUNTIME, *PurePosixPath(path).parent.parts])
        imported = [module.rpartition(".")[0]]  # Python runs a package before its modules
        for use in imports_in(ast.parse(self._files[path])):
            if use.module and not use.is_for_types and not use.is_optional:
                target = use.absolute(package)
                imported += [target, *(f"{target}.{name}" for name in use.names)]
        return imported


def modules_behind(names: set[str]) -> set[str]:
    """The modules that `v1` loads when it is asked for these names. `*` stands for all."""
    return {
        RUNTIME + module
        for name, module in v1._MODULE_OF_LAZY_NAME.items()
        if name in names or "*" in names
    }
