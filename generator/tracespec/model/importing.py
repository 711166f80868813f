"""Import a spec or a generated package from its source as it now stands, as often as needed."""

from __future__ import annotations

import ast
import importlib.util
import itertools
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from ..private_runtime.adopting import alias_spec
from .core import LOADED_PREFIX
from .instrument import WATCH, instrument
from .instrument_arithmetic import TRANSCRIPT, instrument_arithmetic
from .python_logic import Watch

_LOAD_NUMBERS = itertools.count()
_WATCHES: dict[str, Watch] = {}
"""The watch of each loaded spec, by the name of its top module."""


def import_afresh(path: Path, watch: Watch | None = None) -> ModuleType:
    """Import a file or a folder under a new name. With a watch, its files are instrumented."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
    name = f"{LOADED_PREFIX}{next(_LOAD_NUMBERS)}"
    if watch is not None:
        _WATCHES[name] = watch
    module_spec = _module_spec(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(module_spec)
    if module_spec.has_location and module_spec.loader:
        module_spec.loader.exec_module(module)
    return module


def _module_spec(name: str, path: Path) -> ModuleSpec:
    """How to import a file, or a folder with or without an `__init__.py`."""
    file = path / "__init__.py" if path.is_dir() else path
    if path.is_dir() and not file.exists():
        module_spec = ModuleSpec(name, loader=None)
    else:
        module_spec = ModuleSpec(name, _UncachedLoader(name, str(file)), origin=str(file))
        module_spec.has_location = True
    if path.is_dir():
        module_spec.submodule_search_locations = [str(path)]
    return module_spec


class _UncachedLoader(SourceFileLoader):
    """Always compiles: Python's cache misses an edit that keeps a file's size within a second."""

    def get_code(self, fullname: str) -> CodeType:
        source = self.get_data(self.path)
        top, *inner = fullname.split(".")
        if top not in _WATCHES or "methods" in inner:  # a method takes numbers, and no symbols
            return self.source_to_code(source, self.path)
        watch = _WATCHES[top]
        vars(sys.modules[fullname]).update({WATCH: watch, TRANSCRIPT: watch.transcript})
        tree = instrument(ast.parse(source, self.path), Path(self.path), watch)
        tree = instrument_arithmetic(tree, watch.transcript)
        return compile(tree, self.path, "exec", dont_inherit=True)


class _Finder:
    """Finds the modules inside what `import_afresh` imported, so that they are fresh too."""

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(LOADED_PREFIX) or not path:
            return None
        if alias := alias_spec(name):
            return alias
        folder = Path(path[0]) / name.rpartition(".")[2]
        for candidate in (folder.with_suffix(".py"), folder):
            if candidate.exists():
                return _module_spec(name, candidate)
        return None
