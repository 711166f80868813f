"""Rewrite a spec's syntax tree, so that a `Watch` sees what Python decides in it."""

from __future__ import annotations

import ast
from pathlib import Path

from ..findings import Place
from .python_logic import BRANCH_ADVICE, EQUALITY_ADVICE, LOGIC_ADVICE, Site, Watch, decided_once

WATCH = "__tracespec_watch__"
"""The global under which an instrumented module finds its `Watch`."""

_CONVERSIONS = ("bool", "int", "float", "any", "all")
_REPEATED = (
    ast.FunctionDef, ast.Lambda, ast.For, ast.While,
    ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp,
)  # fmt: skip
"""What may run many times, with other symbols in its variables each time."""


def instrument(tree: ast.Module, file: Path, watch: Watch) -> ast.Module:
    """Change a module so that each comparison and logical operator reports to the watch."""
    _Instrumenter(file, watch).visit(tree)
    return ast.fix_missing_locations(tree)


def is_equality(node: ast.expr) -> bool:
    equalities = ast.Eq | ast.NotEq | ast.In | ast.NotIn
    return isinstance(node, ast.Compare) and any(isinstance(op, equalities) for op in node.ops)


class _Instrumenter(ast.NodeTransformer):
    """Wraps expressions in calls of the watch. Their values and their order stay the same."""

    def __init__(self, file: Path, watch: Watch) -> None:
        self.file = file
        self.watch = watch
        self.ancestors: list[ast.AST] = []
        """The node that is being visited, and all those around it."""

    def visit(self, node: ast.AST) -> ast.AST:
        self.ancestors.append(node)
        rewritten = ast.copy_location(super().visit(node), node)
        self.ancestors.pop()
        return rewritten

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        if is_equality(node):
            site = self._add_site(node, [node], EQUALITY_ADVICE)
            self._pass_operands_to("operand", node)
            return _call("compared", site, _call("mark"), node)
        if isinstance(node.ops[0], ast.Is | ast.IsNot):
            self._pass_operands_to("unwrapped", node)
            return node
        return self.generic_visit(node)

    def _pass_operands_to(self, method: str, node: ast.Compare) -> None:
        self.generic_visit(node)
        node.left = _call(method, node.left)
        node.comparators = [_call(method, operand) for operand in node.comparators]

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        site = self._add_site(node, node.values[:-1], LOGIC_ADVICE)
        self.generic_visit(node)
        *tested, last = node.values
        node.values = [*(_call("operand", operand) for operand in tested), last]
        is_and = ast.Constant(isinstance(node.op, ast.And))
        return _call("combined", site, _call("mark"), node, is_and)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        if not isinstance(node.op, ast.Not):
            return self.generic_visit(node)
        site = self._add_site(node, [node], LOGIC_ADVICE)
        self.generic_visit(node)
        node.operand = _call("operand", node.operand)
        return _call("combined", site, _call("mark"), node, ast.Constant(False))

    def visit_If(self, node: ast.If | ast.IfExp) -> ast.AST:
        site = self._add_site(node.test, [node.test], BRANCH_ADVICE)
        self.generic_visit(node)
        node.test = _call("branched", site, node.test)
        return node

    visit_IfExp = visit_If

    def visit_Match(self, node: ast.Match) -> ast.AST:
        site = self._add_site(node.subject, [node.subject], EQUALITY_ADVICE)
        literals = [
            pattern.value
            for case in node.cases
            for pattern in ast.walk(case.pattern)
            if isinstance(pattern, ast.MatchValue) and isinstance(pattern.value, ast.Constant)
        ]
        self.generic_visit(node)
        node.subject = _call("matched", site, node.subject, *literals)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        is_conversion = isinstance(node.func, ast.Name) and node.func.id in _CONVERSIONS
        has_one_argument = len(node.args) == 1 and not isinstance(node.args[0], ast.Starred)
        if is_conversion and has_one_argument and not node.keywords:
            return _call("converted", node.func, *node.args)
        return node

    def _add_site(self, node: ast.expr, tested: list[ast.expr], advice: str) -> ast.Constant:
        """Register an expression with the watch, and return its number there."""
        names = frozenset(name for part in tested for name in _names(part, ast.Load))
        repeated = [ancestor for ancestor in self.ancestors if isinstance(ancestor, _REPEATED)]
        # The outermost function or loop holds all the others.
        stepped = _parameters_and_loop_variables(repeated[0]) if repeated else set()
        assigned = _names(repeated[0], ast.Store) if repeated else set()
        site = Site(
            finding=decided_once(Place(self.file, node.lineno), ast.unparse(node), advice),
            global_names=names if names.isdisjoint(stepped) else None,
            has_locals=not names.isdisjoint(stepped | assigned),
            is_membership=isinstance(node, ast.Compare)
            and isinstance(node.ops[0], ast.In | ast.NotIn),
            picks_a_value=any(map(_picks_a_value, self.ancestors, self.ancestors[1:])),
            in_assert=any(isinstance(ancestor, ast.Assert) for ancestor in self.ancestors),
        )
        self.watch.sites.append(site)
        return ast.Constant(len(self.watch.sites) - 1)


def _call(method: str, *arguments: ast.expr) -> ast.Call:
    function = ast.Attribute(ast.Name(WATCH, ast.Load()), method, ast.Load())
    return ast.Call(function, list(arguments), [])


def _picks_a_value(parent: ast.AST, child: ast.AST) -> bool:
    if isinstance(parent, ast.IfExp):
        return child is parent.test
    return isinstance(parent, ast.Subscript) and child is parent.slice


def _names(tree: ast.AST, use: type[ast.expr_context]) -> set[str]:
    """The names that are read (`ast.Load`) or set (`ast.Store`) in a part of the source."""
    nodes = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {node.id for node in nodes if isinstance(node.ctx, use)}


def _parameters_and_loop_variables(tree: ast.AST) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.For | ast.comprehension):
            names |= _names(node.target, ast.Store)
    return names
