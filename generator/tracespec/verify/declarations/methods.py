"""Check that each hand-written method has its role in the package, and is the spec's own code."""

from __future__ import annotations

import ast
from itertools import zip_longest
from pathlib import Path

from ... import private_runtime
from ...findings import Place
from ...model.fingerprint import python_files, read_text
from ...model.forms.method import Role, method_folders, methods_with_role
from ...private_runtime.relocating import relocated
from ..differences import failure_of
from ..failures import Failure, blaming
from ..testbed import Testbed


def check_roles(testbed: Testbed) -> None:
    """Check the roles that the program lists. The test `steps` covers those that compute."""
    program = testbed.program
    functions_of_role: dict[Role, tuple[object, ...]] = {
        "check": program.checks,
        "note": program.noters,
        "restate": (program.restate,),
        "read": (program.legacy_reader,),
        "draw": (program.sketch,),
    }
    for role, functions in functions_of_role.items():
        declared = [function for function in functions if function is not None]
        for method, function in zip_longest(methods_with_role(testbed.spec, role), declared):
            if method is None:
                name = getattr(function, "__name__", function)
                raise Failure(None, f"gives {name} no role {role!r}, but the package does.")
            with blaming(method):
                copy = getattr(testbed.module_of(method), method.callable.__name__)
            if function is not copy:
                raise Failure(method, f"has the role {role!r}, but not in the package.")


def check_method_code(testbed: Testbed) -> None:
    """Compare each folder `methods` with its copy. Comments and layout may differ."""
    for place, folder in method_folders(testbed.spec).items():
        for original in python_files(folder):
            path = f"_methods/{place}{original.relative_to(folder).as_posix()}"
            source = read_text(original)
            if private_runtime.is_in(testbed.folder):
                source = relocated(path, source.encode()).decode()
            _check_copy(original, source, testbed.folder / path)


def _check_copy(original: Path, source: str, copy: Path) -> None:
    """`source` is the original's text, as the package should have it."""
    if not copy.is_file():
        raise failure_of(Place(original, 1), f"has this file, but the package lacks {copy}.")
    copied = read_text(copy)
    if copied.partition("\n")[2] == source:  # all but its mark, as is usual
        return
    lines = _first_difference(ast.parse(source), ast.parse(copied), (1, 1))
    if lines is not None:
        line, copied_line = lines
        text = f"has other code in this method than the package has at {Place(copy, copied_line)}."
        raise failure_of(Place(original, line), text)


def _first_difference(
    original: object, copy: object, lines: tuple[int, int]
) -> tuple[int, int] | None:
    """The line in each of two syntax trees where they first differ. `lines` are the parents'."""
    lines = getattr(original, "lineno", lines[0]), getattr(copy, "lineno", lines[1])
    if type(original) is not type(copy):
        return lines
    if isinstance(original, ast.AST):
        children = [(getattr(original, name), getattr(copy, name)) for name in original._fields]
    elif isinstance(original, list) and isinstance(copy, list):
        children = list(zip_longest(original, copy))
    else:
        return None if original == copy else lines
    for child, copied_child in children:
        difference = _first_difference(child, copied_child, lines)
        if difference is not None:
            return difference
    return None
