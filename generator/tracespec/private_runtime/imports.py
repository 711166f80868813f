"""Find what a Python file imports, in each way that it may be written."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import NamedTuple

_ERRORS_OF_IMPORT = {"ImportError", "ModuleNotFoundError"}


class Import(NamedTuple):
    """One module that a statement or a call asks for."""

    node: ast.Import | ast.ImportFrom | ast.Call
    module: str | None
    """As it is written, with any dots in front. None if it is computed."""
    names: tuple[str, ...]
    """What is taken from it, which may be modules too."""
    ancestors: tuple[ast.AST, ...]
    """The nodes that hold it, the outermost first."""

    @property
    def top(self) -> str:
        """`scipy` for `scipy.linalg`. It is empty for a relative import."""
        return (self.module or "").partition(".")[0]

    @property
    def function(self) -> str | None:
        """The name of the outermost function that holds it."""
        return next((n.name for n in self.ancestors if isinstance(n, ast.FunctionDef)), None)

    @property
    def is_for_types(self) -> bool:
        """Whether it is under `if TYPE_CHECKING:`, and so never runs."""
        return any(
            isinstance(outer, ast.If)
            and _last_name(outer.test) == "TYPE_CHECKING"
            and inner in outer.body
            for outer, inner in self._nesting()
        )

    @property
    def is_optional(self) -> bool:
        """Whether it is in a `try` that catches an `ImportError`."""
        return any(
            isinstance(outer, ast.Try)
            and inner in outer.body
            and any(map(_catches_import_error, outer.handlers))
            for outer, inner in self._nesting()
        )

    def _nesting(self) -> Iterator[tuple[ast.AST, ast.AST]]:
        return zip(self.ancestors, (*self.ancestors[1:], self.node), strict=True)

    def absolute(self, package: str) -> str:
        """The module's full name, if the file is in this package. Empty if it lies above that."""
        module = self.module or ""
        inner = module.lstrip(".")
        dots = len(module) - len(inner)
        if not dots:
            return module
        parts = package.split(".")
        if dots > len(parts):
            return ""
        return ".".join(filter(None, [*parts[: len(parts) - dots + 1], inner]))


def imports_in(tree: ast.Module) -> list[Import]:
    """Those at any depth, with the calls of `import_module` and `__import__`."""
    importers = {"import_module", "__import__"}
    for node in ast.walk(tree):
        if isinstance(node, ast.alias) and node.name in importers and node.asname:
            importers.add(node.asname)

    imports = []
    pending: list[tuple[ast.AST, tuple[ast.AST, ...]]] = [(tree, ())]
    while pending:
        node, ancestors = pending.pop()
        if isinstance(node, ast.Import):
            imports += [Import(node, alias.name, (), ancestors) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = "." * node.level + (node.module or "")
            names = tuple(alias.name for alias in node.names)
            imports.append(Import(node, module, names, ancestors))
        elif isinstance(node, ast.Call) and _last_name(node.func) in importers:
            imports.append(Import(node, _first_text(node), (), ancestors))
        inside = (*ancestors, node)
        pending += [(child, inside) for child in ast.iter_child_nodes(node)]
    return imports


def is_call_of_builtin(node: ast.AST) -> bool:
    """Whether it is `__import__(...)`."""
    return isinstance(node, ast.Call) and _last_name(node.func) == "__import__"


def _first_text(call: ast.Call) -> str | None:
    """The call's argument `name`, if that is written out."""
    arguments = [*call.args, *(word.value for word in call.keywords if word.arg == "name")]
    match arguments:
        case [ast.Constant(value=str(text)), *_]:
            return text
    return None


def _last_name(node: ast.AST) -> str:
    """`b` for both `b` and `a.b`."""
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else ""


def _catches_import_error(handler: ast.ExceptHandler) -> bool:
    caught = ast.walk(handler.type) if handler.type else ()
    return any(_last_name(node) in _ERRORS_OF_IMPORT for node in caught)
