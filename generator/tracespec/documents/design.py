"""The module guide and the interface specification, read from the code as it was generated."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from .. import output, units
from ..model.core import Item, Variable
from ..model.forms.chart import Chart
from ..model.forms.iteration import Simultaneous
from ..model.forms.method import Method
from ..model.forms.search import Minimisation
from ..model.items import Computed, Constant, Requirement
from ..notation import tex as notation
from ..package import Files
from ..package.source import capital
from ..plan.functions import parameters
from ..traversal import post_order
from .entries import function_of
from .structure import (
    DESIGN,
    Block,
    BulletList,
    Code,
    CodeBlock,
    Document,
    Entry,
    Link,
    Math,
    Paragraph,
    Section,
    Table,
    Text,
    joined,
    section_link,
)
from .tables import table
from .writer import NONE, Writer

_RUNTIME = "tracespec.runtime.v1"
_SECRETS = {
    "__init__": ("How a call reaches the runtime and the model.", "inputs package"),
    "__main__": ("How the command starts.", "inputs outputs plot"),
    "_program": (
        "The inputs, their rules, the limits and the notes.",
        "inputs constraints verdict plot",
    ),
    "_result": ("Which values a result has, and their types.", "known outputs"),
    "_steps": ("The order of the calculations, and which of them are repeated.", ""),
    "calculations": ("How each equation is computed.", "package"),
    "constants": ("The values of the constants, in SI.", ""),
    _RUNTIME: (
        "Units, files, the command line, reports, plots and numerical methods. It knows no model.",
        "inputs constraints known outputs verdict plot",
    ),
}
"""What each module that every package has hides, and the parts of a program that it supplies."""
_ROLES = {
    "compute": "It computes values that no equation gives.",
    "search": "It gives the candidates of a search.",
    "check": "It gives a sentence for each fault in the input, which then raises InputError.",
    "note": "It gives a sentence for each note on a result.",
    "restate": "It gives the outputs that are shown in another frame.",
    "read": "It turns the text of a legacy file into inputs and notes.",
    "draw": "It draws a result on matplotlib axes.",
}


def document(writer: Writer, data: Files) -> Document:
    files = output.read(writer.built.folder) | data
    modules = {
        name.removesuffix(".py").replace("/", "."): ast.parse(source)
        for name, source in files.items()
        if name.endswith(".py") and not name.endswith("/__init__.py")
    }
    ordered = sorted(modules, key=lambda name: (name not in _SECRETS, name))
    opening = (
        f"This is {writer.spec.name} as it was generated. A module hides one decision, so that "
        "a change to it stays there. Hand-written ones are copied from the spec. "
        "To make a change, edit the spec and generate again."
    )
    guide: list[Block] = [
        Paragraph(opening),
        *(_module(writer, name, modules) for name in [*ordered, _RUNTIME]),
    ]
    guide += [Paragraph("Its data files:"), Table(["File", "Holds"], [*_data(writer, files)])]
    methods = [_method(writer, each, modules) for each in writer.spec.of(Method)]
    pure = (
        "These take and give coherent SI, as numbers or arrays. They check no constraint: outside "
        "an equation’s domain they give NaN or infinity, as numpy does."
    )
    functions = (
        _function(writer, each, modules["calculations"]) for each in writer.spec.of(Computed)
    )
    interface = [
        Section("Entry Points", [*_entry_points(writer, modules["__init__"])]),
        Section("Calculations", [Paragraph(pure), *functions]),
        Section("Hand-Written Methods", methods or [Paragraph("There are none.")]),
    ]
    sections = [Section("Module Guide", guide), Section("Interface Specification", interface)]
    return writer.document(DESIGN, "Module Guide and Interface Specification", sections)


def _held(writer: Writer, module: str) -> list[Item]:
    """The items whose code is in a module."""
    spec = writer.spec
    held: dict[str, list[Any]] = {
        "calculations": spec.of(Computed),
        "constants": spec.of(Constant),
        "_steps": [*spec.of(Simultaneous), *spec.of(Minimisation), *spec.kinds("verdict")],
        "_program": [*spec.kinds("input", "field", "DC", "Note", "verdict"), *spec.of(Chart)],
    }
    methods = (each for each in spec.of(Method) if function_of(each).rpartition(".")[0] == module)
    return [*held.get(module, methods)]


def _module(writer: Writer, name: str, modules: dict[str, ast.Module]) -> Entry:
    def importers(module: str) -> Iterator[str]:
        """A hand-written module also serves the hand-written ones that use it."""
        written = (each for each in modules if each not in _SECRETS and module not in _SECRETS)
        return (each for each in written if module in _imports(each, modules[each], modules))

    uses = writer.trace.uses
    held = {item for each in post_order([name], importers) for item in _held(writer, each)}
    tree = modules.get(name, ast.Module([], []))
    secret, parts = _SECRETS.get(name, ((ast.get_docstring(tree) or NONE).split("\n\n")[0], ""))
    served = [
        each
        for each in writer.spec.of(Requirement)
        if held.intersection(uses[each]) or set(each.parts).intersection(parts.split())
    ]
    assumed = {used for item in held for used in uses[item] if used.kind == "A"}
    changes = [each for each in writer.spec.kinds("LC") if assumed.intersection(uses[each])]
    imported = sorted(set(_imports(name, tree, modules)))
    known = [*modules, _RUNTIME]
    facts: list[tuple[str, Text]] = [
        ("Hides", secret),
        ("Uses", joined(Link(Code(e), DESIGN, e) if e in known else Code(e) for e in imported)),
        ("Requirements", writer.links(served)),
        ("Likely changes", writer.links(changes)),
    ]
    origin = "Generated module" if name in _SECRETS else "Hand-written module"
    return Entry(name, "Library" if name == _RUNTIME else origin, [], [f for f in facts if f[1]])


def _imports(module: str, tree: ast.Module, modules: dict[str, ast.Module]) -> Iterator[str]:
    """What it imports, apart from Python's own library."""
    for node in _import_statements(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*module.split(".")[: -node.level], *filter(None, [node.module])]
            named = (".".join(base), *(".".join([*base, each.name]) for each in node.names))
            yield from (each for each in named if each in modules)
        else:
            top = (getattr(node, "module", None) or node.names[0].name).partition(".")[0]
            if top not in sys.stdlib_module_names:
                yield _RUNTIME if top == "tracespec" else top


@lru_cache(maxsize=32)
def _import_statements(tree: ast.Module) -> list[ast.Import | ast.ImportFrom]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]


def _data(writer: Writer, files: Files) -> Iterator[list[Text]]:
    charts = {f"data/{each.file.name}": each for each in writer.spec.of(Chart)}
    for name in sorted(each for each in files if each.startswith("data/")):
        chart = charts.get(name)
        holds = (
            ["The curves of ", writer.link(chart), "."] if chart else "The equations, for reports."
        )
        yield [Code(name), holds]


def _signature(function: ast.FunctionDef) -> CodeBlock:
    returns = f" -> {ast.unparse(function.returns)}" if function.returns else ""
    listed = ast.unparse(function.args).replace("=", " = ")
    if len(function.name + listed + returns) > 76:
        listed = "\n    " + re.sub(r", (?![^\[]*\])", ",\n    ", listed) + ",\n"
    return CodeBlock(f"{function.name}({listed}){returns}")


@lru_cache(maxsize=8)
def _defined(tree: ast.Module) -> dict[str, ast.FunctionDef]:
    return {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}


def _documented(function: ast.FunctionDef) -> Iterator[Any]:
    """A docstring's paragraphs, and its lists such as `Args:`."""
    for part in (ast.get_docstring(function) or "").split("\n\n"):
        heading, *points = re.split(r"\n    (?=\S)", part)
        yield from [Paragraph(_coded(heading))] * bool(heading)
        yield from [BulletList([_coded(re.sub(r"^(\w+):", r"`\1`:", p)) for p in points])] * bool(
            points
        )


def _coded(text: str) -> Text:
    parts = " ".join(text.split()).split("`")
    return [Code(part) if place % 2 else part for place, part in enumerate(parts)]


def _entry_points(writer: Writer, tree: ast.Module) -> Iterator[Any]:
    spec = writer.spec
    for name, function in _defined(tree).items():
        facts: list[tuple[str, Text]] = [
            ("SRS", joined(map(section_link, ("Required Inputs", "Data Constraints")))),
            ("Gives", Link(Code("Result"), DESIGN, "Result")),
        ]
        blocks = [_signature(function), *_documented(function)]
        yield Entry(name, "Function", blocks, facts if name == "solve" else [])
    shown = dict.fromkeys([*spec.known, *spec.outputs])
    rows = ([Code(each.name), *writer.row(each)[1:], writer.link(each.item)] for each in shown)
    more = ["notes", "bounds", "error", *(["verdict", "message"] if spec.verdict else [])]
    said = ["It cannot be changed. It has each input, ", joined(map(Code, more)), ", and these."]
    attributes = table(["Attribute", "Description", "Unit", "SRS"], rows, "")
    yield Entry("Result", "Class", [Paragraph(said), attributes])
    status = "It exits 0 with an answer, 2 on bad input, and 3 if a case has no answer. "
    usage = CodeBlock(f"python -m {spec.name} [FILE] [NAME=VALUE ...] [OPTIONS]")
    yield Entry(
        "main", "Command", [usage, Paragraph([status, Code("--help"), " lists the options."])]
    )


def _values(writer: Writer, given: list[Variable], gives: tuple[Variable, ...]) -> list[Any]:
    rows: list[list[Text]] = []
    for way, listed in (("In", given), ("Out", gives)):
        for each in listed:
            unit = each.unit if each.kind in ("choice", "data") else units.coherent(each.unit)
            shown = Math(notation.unit(unit)) if unit else NONE
            rows.append(
                [way, Code(each.name), capital(each.description), shown, writer.link(each.item)]
            )
    return [Table(["", "Name", "Description", "Unit", "SRS"], rows)] * bool(rows)


def _function(writer: Writer, item: Computed, tree: ast.Module) -> Entry:
    needs = writer.trace.graph.needs(item)
    keys = [Code(each.name) for each in needs if each.kind == "choice"]
    facts: list[tuple[str, Text]] = [
        ("SRS", writer.link(item)),
        ("Constants", writer.links(each.item for each in needs if each.item.kind == "constant")),
        ("Errors", ["InputError if ", joined(keys, " or "), " is no option."] if keys else "None."),
    ]
    blocks = [
        _signature(_defined(tree)[item.function]),
        *_values(writer, list(parameters(needs)), item.defines),
    ]
    return Entry(function_of(item), capital(item.name), blocks, [f for f in facts if f[1]])


def _method(writer: Writer, item: Method, modules: dict[str, ast.Module]) -> Entry:
    module, _, name = function_of(item).rpartition(".")
    tree = modules.get(module, ast.Module([], []))
    function = _defined(tree).get(name)
    blocks = [_signature(function), *_documented(function)] if function else []
    blocks += [
        Paragraph(_ROLES[item.role]),
        *_values(writer, writer.trace.graph.needs(item), item.defines),
    ]
    return Entry(function_of(item), "Hand-written", blocks, [("SRS", writer.link(item))])
