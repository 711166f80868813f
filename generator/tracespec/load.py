"""Run a spec's files, and take the model that they declare."""

from __future__ import annotations

import ast
import importlib.machinery
import importlib.util
import itertools
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from .findings import Finding, Mistake, Place, SpecError
from .model import Model
from .model._instrument import WATCH, instrument
from .model._items import Spec
from .model._nodes import LOADED
from .model._python_logic import Watch

_LOADS = itertools.count()
_WATCHES: dict[str, Watch] = {}
"""The watch of each loaded spec, by the name of its top module."""
_HINTS = {
    "truth value of Relational": " Write between(a, b, c) for a <= b <= c, & for and, | for or, "
    "Max and Min for max and min, and Piecewise for if.",
    "Cannot convert expression to float": " Take functions from sympy, not from math or numpy.",
    "SympifyError": ' An expression holds no text. For a choice, write chosen(g, "A").',
    "ModuleNotFoundError": " A spec's files import each other as: from .name import ...",
    "no known parent package": " Name the spec's folder, and not one of its files.",
    "for ^": " Write a power as x**2.",
    "expecting bool or Boolean": " Write a power as x**2, and put brackets around comparisons.",
    "loop of ufunc does not support": " Take functions from sympy, not from math or numpy.",
}


def load(path: Path) -> Spec:
    """The model in a file, or in the Python files of a folder. It is not yet checked."""
    path, watch = path.resolve(), Watch()
    try:
        modules = [package := import_afresh(path, watch)]
        for file in sorted(path.glob("[!_.]*.py")) if path.is_dir() else ():
            modules.append(importlib.import_module(f"{package.__name__}.{file.stem}"))
    except (Exception, SystemExit) as error:
        raise SpecError([*watch.findings, finding_for(error, path)]) from None
    models = {id(v): v for m in modules for v in vars(m).values() if isinstance(v, Model)}
    own = [m._spec for m in models.values() if m._spec.place.file.is_relative_to(path)]
    if not own:
        text = 'There is no model here. Declare one with Model("name", purpose="...").'
        raise SpecError([Finding(Place(path), text)])
    if len(own) > 1:
        text = f"{own[1].name} is a second model beside {own[0].name}. Give each its own spec."
        raise SpecError([Finding(own[1].place, text)])
    own[0].path = path
    own[0].findings += watch.findings
    return own[0]


def finding_for(error: BaseException, path: Path) -> Finding:
    """An exception in a spec's own code, at the last line of the spec that it passed through."""
    if isinstance(error, SyntaxError) and error.filename:
        return Finding(Place(Path(error.filename), error.lineno or 0), f"SyntaxError: {error.msg}.")
    frames = traceback.extract_tb(error.__traceback__)
    places = [Place(Path(frame.filename), frame.lineno or 0) for frame in frames]
    inside = [place for place in places if place.file.is_relative_to(path)]
    text = " ".join(str(error).split())
    if not isinstance(error, Mistake):
        *_, last = traceback.TracebackException.from_exception(error).format_exception_only()
        hint = "".join(hint for sign, hint in _HINTS.items() if sign in last)
        text = f"{' '.join(last.split()).rstrip('.')}.{hint}".replace("?.", "?")
    return Finding(inside[-1] if inside else Place(path), text)


def import_afresh(path: Path, watch: Watch | None = None) -> ModuleType:
    """Import a file or a folder under a new name, from its source as it now stands."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
    name = f"{LOADED}{next(_LOADS)}"
    if watch is not None:
        _WATCHES[name] = watch
    spec = _module_spec(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if spec.origin and spec.loader:
        spec.loader.exec_module(module)
    return module


def _module_spec(name: str, path: Path) -> importlib.machinery.ModuleSpec:
    file = path / "__init__.py" if path.is_dir() else path
    loader = _Uncached(name, str(file)) if file.exists() or not path.is_dir() else None
    spec = importlib.machinery.ModuleSpec(name, loader, origin=str(file) if loader else None)
    spec.has_location = loader is not None
    spec.submodule_search_locations = [str(path)] if path.is_dir() else None
    return spec


class _Uncached(importlib.machinery.SourceFileLoader):
    """Python's bytecode cache misses an edit that keeps a file's size within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        tree = ast.parse(self.get_data(self.path), self.path)
        top, *inner = fullname.split(".")
        if top in _WATCHES and "methods" not in inner:  # methods take numbers, not symbols
            vars(sys.modules[fullname])[WATCH] = _WATCHES[top]
            tree = instrument(tree, Path(self.path), _WATCHES[top])
        return compile(tree, self.path, "exec", dont_inherit=True)


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: Any = None) -> Any:
        if not name.startswith(LOADED) or not path:
            return None
        base = Path(path[0]) / name.rpartition(".")[2]
        found = [each for each in (base.with_suffix(".py"), base) if each.exists()]
        return _module_spec(name, found[0]) if found else None
