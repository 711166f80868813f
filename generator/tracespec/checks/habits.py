"""Mathematics typed as on paper or in a spreadsheet, which Python reads in another way."""

from __future__ import annotations

import ast
from collections.abc import Iterator

from ..findings import Finding, Place, SpecWarning
from ..model.spec import Spec
from .source import called_name, is_product, operands, syntax_trees, typed_number

_FACTORS_OF_A_COMMON_LOGARITHM = (10, 20, 2.3, 2.303)
"""Those of a level in decibels, and ln 10."""
FULL_TURN = 6.3
"""A number above this is unlikely to be meant in radians."""


def findings(spec: Spec) -> Iterator[Finding]:
    """`10^3`, which is 9. On a symbol or a float, `^` has raised an error already."""
    for place, node in _expressions(spec):
        if not isinstance(node, ast.BinOp) or not isinstance(node.op, ast.BitXor):
            continue
        *_, base = operands(node.left)
        exponent, *_ = operands(node.right)
        if typed_number(base.node) is not None and typed_number(exponent.node) is not None:
            yield Finding(place, f"In `{ast.unparse(node)}`, ^ is no power. Write ** for it.")


def warnings(spec: Spec) -> Iterator[SpecWarning]:
    for place, node in _expressions(spec):
        for habit in (_floored_fraction, _fraction_after_power, _common_log, _bare_degrees):
            yield from habit(place, node)


def _expressions(spec: Spec) -> Iterator[tuple[Place, ast.expr]]:
    for file, tree in syntax_trees(spec).items():
        for node in ast.walk(tree):
            if isinstance(node, ast.expr):
                yield Place(file, node.lineno), node


def _floored_fraction(place: Place, node: ast.expr) -> Iterator[SpecWarning]:
    if not isinstance(node, ast.BinOp) or not isinstance(node.op, ast.FloorDiv):
        return
    above, below = typed_number(node.left), typed_number(node.right)
    if above is not None and below and above % below:
        floored = f"{above // below:g}"
        doubt = f"`{ast.unparse(node)}` is {floored}, as // rounds down."
        yield SpecWarning(place, doubt, f"Write / to divide, or {floored} if that is meant.")


def _fraction_after_power(place: Place, node: ast.expr) -> Iterator[SpecWarning]:
    """`x**1/3`."""
    if not isinstance(node, ast.BinOp) or not isinstance(node.op, ast.Div):
        return
    *_, last = operands(node.left)
    power, below = last.node, typed_number(node.right)
    if not isinstance(power, ast.BinOp) or not isinstance(power.op, ast.Pow):
        return
    if below is not None and typed_number(power.right) == 1:
        doubt = f"`{ast.unparse(node)}` raises to the power 1, and then divides by {below:g}."
        remedy = f"For a root write ** (1 / {below:g}). Otherwise leave the power out."
        yield SpecWarning(place, doubt, remedy)


def _common_log(place: Place, node: ast.expr) -> Iterator[SpecWarning]:
    """`20 * log(p / p_0)`."""
    if not is_product(node):
        return
    factors = [operand.node for operand in operands(node) if not operand.divides]
    if not any(typed_number(factor) in _FACTORS_OF_A_COMMON_LOGARITHM for factor in factors):
        return
    for call in factors:
        if isinstance(call, ast.Call) and called_name(call) == "log" and len(call.args) == 1:
            doubt = f"`{ast.unparse(call)}` is a natural logarithm, but its factor suits base 10."
            remedy = "Write log(x, 10) for base 10, or sympy's ln(x) if the natural one is meant."
            yield SpecWarning(place, doubt, remedy)


def _bare_degrees(place: Place, node: ast.expr) -> Iterator[SpecWarning]:
    """`sin(30)`."""
    if not isinstance(node, ast.Call) or called_name(node) not in ("sin", "cos", "tan", "cot"):
        return
    angle = typed_number(node.args[0]) if node.args else None
    if angle is not None and abs(angle) > FULL_TURN:
        doubt = f"`{ast.unparse(node)}` takes {angle:g} radians."
        remedy = f'Give sympy\'s function {angle:g} * unit("deg"), or unit("rad") if that is meant.'
        yield SpecWarning(place, doubt, remedy)
