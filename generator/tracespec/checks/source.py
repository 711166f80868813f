"""A spec's equations as they were typed, for the slips that Python and sympy leave no trace of."""

from __future__ import annotations

import ast
import copy
import math
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..model.spec import Spec


class Operand(NamedTuple):
    """One of a row of values that are joined by `*` and `/`."""

    node: ast.expr
    divides: bool


def syntax_trees(spec: Spec) -> dict[Path, ast.Module]:
    """Of the spec's own files, without its methods. Checks share them, so none may change one."""
    files = sorted(spec.path.glob("[!.]*.py")) if spec.path.is_dir() else [spec.path]
    return {file: _parsed(file.read_bytes()) for file in files}


@lru_cache(maxsize=64)
def _parsed(source: bytes) -> ast.Module:
    return ast.parse(source)


def with_parts_written_in(equation: ast.expr, module: ast.Module) -> ast.expr:
    """An equation, with the arithmetic that earlier lines of its file gave a name to."""
    parts = {
        line.targets[0].id: line.value
        for line in module.body
        if isinstance(line, ast.Assign)
        and isinstance(line.targets[0], ast.Name)
        and isinstance(line.value, ast.BinOp)
        and (line.end_lineno or line.lineno) < equation.lineno
    }

    class PartWriter(ast.NodeTransformer):
        def visit_Name(self, name: ast.Name) -> ast.expr:
            return with_parts_written_in(parts[name.id], module) if name.id in parts else name

    return PartWriter().visit(copy.deepcopy(equation))


def called_name(node: ast.AST) -> str:
    """`log` for `sympy.log(x)` and for `log(x)`, and "" for what is no call."""
    if not isinstance(node, ast.Call):
        return ""
    return ast.unparse(node.func).rpartition(".")[2]


def is_product(node: ast.AST) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div)


def operands(node: ast.expr, divides: bool = False) -> Iterator[Operand]:
    """The factors and divisors of a product, without their signs. Anything else is its own."""
    if isinstance(node, ast.BinOp) and is_product(node):
        yield from operands(node.left, divides)
        yield from operands(node.right, divides != isinstance(node.op, ast.Div))
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield from operands(node.operand, divides)
    else:
        yield Operand(node, divides)


def typed_number(node: ast.expr) -> float | None:
    """The value of `1000`, `10**-3` or `pi`, and None for anything else."""
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        return float(ast.literal_eval(node))
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        number = typed_number(node.operand)
        return None if number is None else -number
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        exponent = typed_number(node.right)
        is_power_of_ten = typed_number(node.left) == 10
        if is_power_of_ten and exponent is not None and abs(exponent) < 100:
            return math.pow(10, exponent)
    if isinstance(node, ast.Name | ast.Attribute) and ast.unparse(node).split(".")[-1] == "pi":
        return math.pi
    return None
