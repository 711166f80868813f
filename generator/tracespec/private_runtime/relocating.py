"""Redirect a file's imports of tracespec to the copy inside its package.

Only those statements change, and every line keeps its number. The new imports are relative, so the
package still works under another name.
"""

from __future__ import annotations

import ast
from itertools import accumulate

from . import PRIVATE
from .imports import Import, imports_in


def relocated(path: str, source: bytes) -> bytes:
    """The file at this path in a package, for a wheel."""
    if b"tracespec" not in source:
        return source
    dots = "." * len(path.split("/"))
    uses = {use.node: use for use in imports_in(ast.parse(source)) if use.top == "tracespec"}
    # `ast` counts lines as `bytes.splitlines` does, and columns in bytes.
    line_starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]
    for node in sorted(uses, key=lambda node: (node.lineno, node.col_offset), reverse=True):
        assert node.end_lineno is not None and node.end_col_offset is not None
        start = line_starts[node.lineno - 1] + node.col_offset
        end = line_starts[node.end_lineno - 1] + node.end_col_offset
        source = source[:start] + _rewritten(uses[node], source[start:end], dots) + source[end:]
    return source


def _rewritten(use: Import, old: bytes, dots: str) -> bytes:
    node = use.node
    if isinstance(node, ast.ImportFrom):
        return old.replace(b"tracespec", f"{dots}{PRIVATE}".encode(), 1)
    line_count = old.count(b"\n")
    if isinstance(node, ast.Call):
        module = dots + _in_copy(use.module or "")
        line_ends = "\n" * line_count
        return f'{ast.unparse(node.func)}("{module}", __package__{line_ends})'.encode()
    statements = "; ".join(_plain_import(alias, dots) for alias in node.names)
    return statements.replace(" ", " " + "\\\n" * line_count, 1).encode()


def _plain_import(alias: ast.alias, dots: str) -> str:
    """What stands for `import a.b` or `import a.b as c`, which have no relative form."""
    if alias.name.partition(".")[0] != "tracespec":
        return f"import {ast.unparse(alias)}"
    parent, _, last = _in_copy(alias.name).rpartition(".")
    statement = f"from {dots}{parent} import {last} as {alias.asname or 'tracespec'}"
    if parent and not alias.asname:  # it loads the inner module, but names the outermost
        statement += f"; from {dots} import {PRIVATE} as tracespec"
    return statement


def _in_copy(module: str) -> str:
    return module.replace("tracespec", PRIVATE, 1)
