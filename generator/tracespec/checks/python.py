"""Python's own `==`, `and`, `or` and `not`, which it works out before sympy can see them."""

from __future__ import annotations

import ast
from collections.abc import Iterator

from ..findings import Finding, Place
from ..model._items import Spec

_EVERY = slice(None)
_CONDITIONS = {
    **dict.fromkeys(("Piecewise", "And", "Or", "Not", "Implies", "Equivalent"), _EVERY),
    **dict.fromkeys(("data_definition", "instance_model", "ensures", "note"), slice(1, 2)),
    "constrain": slice(1, 3),
    "verdict": slice(0, 1),
}
"""For each call, its arguments that may hold conditions."""
_KEYWORDS = ("physical", "software", "unless", "subject_to")


def findings(spec: Spec) -> Iterator[Finding]:
    for file in sorted({item.place.file for item in spec.items.values()}):
        nodes = ast.walk(ast.parse(file.read_bytes())) if file.is_file() else ()
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            name = getattr(call.func, "attr", getattr(call.func, "id", ""))
            given = call.args[_CONDITIONS.get(name, slice(0))]
            given += [each.value for each in call.keywords if each.arg in _KEYWORDS]
            for node in (each for argument in given for each in _operands(argument)):
                if way := _way_out(node):
                    text = f"Python decides `{ast.unparse(node)}` once, and not for each case."
                    yield Finding(Place(file, node.lineno), f"{text} {way}")


def _operands(node: ast.expr) -> Iterator[ast.expr]:
    yield node
    if isinstance(node, ast.Tuple | ast.List | ast.BinOp | ast.UnaryOp):
        for child in ast.iter_child_nodes(node):
            yield from _operands(child) if isinstance(child, ast.expr) else ()


def _way_out(node: ast.expr) -> str:
    if isinstance(node, ast.BoolOp) or isinstance(getattr(node, "op", None), ast.Not):
        return "Write & for and, | for or, and ~ for not."
    equalities = ast.Eq | ast.NotEq | ast.In | ast.NotIn
    if isinstance(node, ast.Compare) and any(isinstance(op, equalities) for op in node.ops):
        return 'Write Eq(a, b) or Ne(a, b), and for a choice chosen(g, "A").'
    return ""
