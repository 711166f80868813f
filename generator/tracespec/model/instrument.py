"""Rewrite a spec's syntax tree, so that a `Watch` sees what Python decides in it."""

from __future__ import annotations

import ast
from pathlib import Path

from ..findings import Place
from .python_logic import EQUALITY_ADVICE, LOGIC_ADVICE, Site, Watch, decided_once

WATCH = "__tracespec_watch__"
"""The global under which an instrumented module finds its `Watch`."""

_CONVERSIONS = ("bool", "int", "float", "any", "all")


def instrument(tree: ast.Module, file: Path, watch: Watch) -> ast.Module:
    """The same module, with each comparison and logical operator reported to the watch."""
    return ast.fix_missing_locations(_Instrumenter(tree, file, watch).visit(tree))


def is_equality(node: ast.expr) -> bool:
    equalities = ast.Eq | ast.NotEq | ast.In | ast.NotIn
    return isinstance(node, ast.Compare) and any(isinstance(op, equalities) for op in node.ops)


class _Instrumenter(ast.NodeTransformer):
    """Wraps expressions in calls of the watch. Their values and their order stay the same."""

    def __init__(self, tree: ast.Module, file: Path, watch: Watch) -> None:
        self.file, self.watch = file, watch
        self.varying_names = _parameters_and_loop_variables(tree)
        self.in_assert = False

    def visit_Assert(self, node: ast.Assert) -> ast.AST:
        self.in_assert = True
        self.generic_visit(node)
        self.in_assert = False
        return node

    def visit_If(self, node: ast.If | ast.IfExp | ast.While) -> ast.AST:
        self.generic_visit(node)
        node.test = ast.copy_location(_call("branched", node.test), node.test)
        return node

    visit_IfExp = visit_While = visit_If

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        self.generic_visit(node)
        node.ifs = [ast.copy_location(_call("branched", test), test) for test in node.ifs]
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        if not is_equality(node):
            return self.generic_visit(node)
        site = self._add_site(node, [node], EQUALITY_ADVICE)
        self.generic_visit(node)
        node.left = _call("operand", node.left)
        node.comparators = [_call("operand", operand) for operand in node.comparators]
        return ast.copy_location(_call("compared", site, _call("mark"), node), node)

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        site = self._add_site(node, node.values[:-1], LOGIC_ADVICE)
        self.generic_visit(node)
        *tested, last = node.values
        node.values = [*(_call("operand", operand) for operand in tested), last]
        return ast.copy_location(_call("combined", site, _call("mark"), node), node)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        if not isinstance(node.op, ast.Not):
            return self.generic_visit(node)
        site = self._add_site(node, [node], LOGIC_ADVICE)
        self.generic_visit(node)
        node.operand = _call("operand", node.operand)
        return ast.copy_location(_call("combined", site, _call("mark"), node), node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in _CONVERSIONS:
            return ast.copy_location(_call("converted", _call("mark"), node), node)
        return node

    def _add_site(self, node: ast.expr, tested: list[ast.expr], advice: str) -> ast.Constant:
        """Register an expression with the watch, and return its number there."""
        names = frozenset(name for part in tested for name in _names(part))
        may_be_fair = self.in_assert or bool(names & self.varying_names)
        finding = decided_once(Place(self.file, node.lineno), ast.unparse(node), advice)
        self.watch.sites.append(Site(finding, None if may_be_fair else names))
        return ast.Constant(len(self.watch.sites) - 1)


def _call(method: str, *arguments: ast.expr) -> ast.Call:
    function = ast.Attribute(ast.Name(WATCH, ast.Load()), method, ast.Load())
    return ast.Call(function, list(arguments), [])


def _names(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def _parameters_and_loop_variables(tree: ast.Module) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.For | ast.comprehension):
            names |= _names(node.target)
    return names
