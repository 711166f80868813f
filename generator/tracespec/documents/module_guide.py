"""The module guide: what each module of a package hides, what it uses, and what it serves."""

from __future__ import annotations

import ast
import sys
from collections.abc import Collection
from typing import NamedTuple

from ..model.core import Item
from ..model.items import Requirement
from ..model.kinds import ItemKind, Part
from ..package import Files
from ..traversal import post_order
from . import steps
from .presenter import presenter_of
from .structure import DESIGN, Code, Entry, Link, Paragraph, Section, Table, Text, joined
from .writer import DASH, Writer


class Module(NamedTuple):
    """What the guide says of a module, whatever the model."""

    hides: str
    """The one design decision that stays inside it."""
    parts: tuple[Part, ...] = ()
    """The parts of a program that it supplies, as requirements name them."""
    kinds: tuple[ItemKind, ...] = ()
    """The kinds of item that it holds. The items of a form name their module themselves."""
    origin: str = "Generated module"


_GENERATED = {
    "__init__": Module("How a call reaches the runtime and the model.", ("inputs", "package")),
    "__main__": Module("How the command starts.", ("inputs", "outputs", "plot")),
    "_missing": Module("What is said if the runtime is not installed."),
    "_program": Module(
        "The inputs, their rules, the limits and the notes.",
        parts=("inputs", "constraints", "verdict", "plot"),
        kinds=("input", "field", "DC", "Note", "verdict"),
    ),
    "_result": Module("Which values a result has, and their types.", ("known", "outputs")),
    "_steps": Module(
        "The order of the calculations, and which of them are repeated.", kinds=("verdict",)
    ),
    "calculations": Module("How each equation is computed.", ("package",)),
    "constants": Module("The values of the constants, in SI.", kinds=("constant",)),
    "tables": Module("The rows of the tables, in SI, and how each is read."),
}
"""The modules that the generator writes, in the order of the guide."""

_RUNTIME_NAME = "tracespec.runtime.v1"
_RUNTIME = Module(
    "Units, files, the command line, reports, plots and numerical methods. It knows no model.",
    ("inputs", "constraints", "known", "outputs", "verdict", "plot"),
    origin="Library",
)


def section(writer: Writer, files: Files) -> Section:
    """`files` are those of the package, as it is shipped."""
    opening = Paragraph(
        f"This is {writer.spec.name} as it was generated. A module hides one decision, so that "
        "a change to it stays there. Hand-written ones are copied from the spec. "
        "To make a change, edit the spec and generate again."
    )
    guide = _Guide(writer, files)
    entries = [guide.entry(name) for name in guide.modules]
    data = (Paragraph("Its data files:"), _data_files(writer, files))
    return Section("Module Guide", [opening, *entries, *data])


class _Guide:
    """The modules of one package, by their dotted names within it."""

    def __init__(self, writer: Writer, files: Files) -> None:
        self.writer = writer
        self.form_items: dict[str, list[Item]] = {}
        """By module, the items whose presenters say that their code is there."""
        for item in writer.spec.items.values():
            self.form_items.setdefault(presenter_of(item, writer).module(), []).append(item)

        # Imports are the one fact that is read from generated code. Each template imports all
        # that it might need and ruff drops the rest, so only the output has the true list.
        paths = self._paths_of_modules(files)
        trees = {name: ast.parse(files[path]) for name, path in paths.items()}
        self.imports = {name: _imports(paths[name], tree, trees) for name, tree in trees.items()}
        self.hand_written = sorted(name for name in trees if name not in _GENERATED)
        self.modules = {name: module for name, module in _GENERATED.items() if name in trees}
        for name in self.hand_written:
            summary, _, _ = (ast.get_docstring(trees[name]) or DASH).partition("\n\n")
            self.modules[name] = Module(summary, origin="Hand-written module")
        self.modules[_RUNTIME_NAME] = _RUNTIME

    def _paths_of_modules(self, files: Files) -> dict[str, str]:
        """The file of each module. A folder's `__init__.py` counts only if it defines a method."""
        paths = {}
        for path in files:
            if not path.endswith(".py"):
                continue
            name = path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            if not path.endswith("/__init__.py") or name in self.form_items:
                paths[name] = path
        return paths

    def entry(self, name: str) -> Entry:
        module = self.modules[name]
        spec, uses = self.writer.spec, self.writer.trace.uses
        items = self._items_served(name)
        requirements = [
            requirement
            for requirement in spec.of(Requirement)
            if items.intersection(uses[requirement]) or set(requirement.parts) & set(module.parts)
        ]
        assumptions = {used for item in items for used in uses[item] if used.kind == "A"}
        changes = [change for change in spec.kinds("LC") if assumptions.intersection(uses[change])]
        facts: list[tuple[str, Text]] = [
            ("Hides", module.hides),
            ("Uses", joined(map(self._link, sorted(self.imports.get(name, ()))))),
            ("Requirements", self.writer.links(requirements)),
            ("Likely changes", self.writer.links(changes)),
        ]
        return Entry(name, module.origin, [], [(heading, text) for heading, text in facts if text])

    def _link(self, name: str) -> Text:
        return Link(Code(name), DESIGN, name) if name in self.modules else Code(name)

    def _items_served(self, name: str) -> set[Item]:
        """The items whose code is in a module, or in a hand-written one that imports it."""
        served = post_order([name], self._hand_written_importers)
        return {item for module in served for item in self._items_in(module)}

    def _items_in(self, name: str) -> list[Item]:
        by_kind = self.writer.spec.kinds(*self.modules[name].kinds)
        return [*by_kind, *self.form_items.get(name, [])]

    def _hand_written_importers(self, name: str) -> list[str]:
        if name not in self.hand_written:
            return []
        return [importer for importer in self.hand_written if name in self.imports[importer]]


def _imports(path: str, tree: ast.Module, package_modules: Collection[str]) -> set[str]:
    """What a file imports: modules of its package, and libraries other than Python's own."""
    imported = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            imported.update(_relative_targets(path, node).intersection(package_modules))
        elif isinstance(node, ast.ImportFrom) and node.module:
            imported.update(_library(node.module))
        elif isinstance(node, ast.Import):
            for alias in node.names:
                imported.update(_library(alias.name))
    return imported


def _relative_targets(importer_path: str, statement: ast.ImportFrom) -> set[str]:
    """The modules that a relative import may mean. `from .a import b` gives `a` and `a.b`."""
    parts = importer_path.split("/")[: -statement.level]  # one dot is the file's own folder
    if statement.module:
        parts.append(statement.module)
    return {".".join(parts), *(".".join([*parts, alias.name]) for alias in statement.names)}


def _library(module: str) -> list[str]:
    """The library that a module is part of, or nothing if that is Python's own."""
    library, _, _ = module.partition(".")
    if library in sys.stdlib_module_names:
        return []
    return [_RUNTIME_NAME if library == "tracespec" else library]


def _data_files(writer: Writer, files: Files) -> Table:
    contents: dict[str, Text] = {steps.PATH: "The equations, for reports."}
    for item in writer.spec.items.values():
        contents |= presenter_of(item, writer).data_files()
    rows = [[Code(path), contents[path]] for path in sorted(contents) if path in files]
    return Table(["File", "Holds"], rows)
