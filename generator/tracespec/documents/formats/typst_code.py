"""Strings and formulas as Typst source.

A formula is printed from its MathML tree, so that the PDF and the HTML show the same thing.
"""

from __future__ import annotations

import re

from ...model.spec import Spec
from ...notation.mathml import PRIMES, TOKEN_TAGS, UPRIGHT, MathNode, tree

_UNSAFE_IN_STRING = re.compile(r'["\\\x00-\x1f]')
_LAYOUTS = {
    "msub": "attach({0}, br: {1})",
    "msup": "attach({0}, tr: {1})",
    "msubsup": "attach({0}, br: {1}, tr: {2})",
    "munder": "attach(limits({0}), b: {1})",
    "mover": "attach(limits({0}), t: {1})",
    "munderover": "attach({0}, b: {1}, t: {2})",
    "mfrac": "frac({0}, {1})",
    "mroot": "root({1}, {0})",
}
"""The call for each MathML element with a fixed count of children, which the numbers stand for."""
_ACCENTS = {"ˆ": "hat", "˜": "tilde", "¯": "macron", "˙": "dot", "¨": "dot.double", "→": "arrow"}
"""Typst's function for each accent."""


def string_literal(text: str) -> str:
    """The text in quotes, with whatever could end the string escaped."""
    escaped = _UNSAFE_IN_STRING.sub(lambda match: _unicode_escape(match[0]), text)
    return f'"{escaped}"'


def _unicode_escape(character: str) -> str:
    return rf"\u{{{ord(character):x}}}"


class MathPrinter:
    """Prints formulas for Typst's math mode, with each symbol a link to its definition."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec

    def formula(self, tex: str) -> str:
        return self._print(tree(tex))

    def _print(self, node: MathNode) -> str:
        if node.tag in TOKEN_TAGS:
            return self._print_token(node)
        if node.tag == "mspace":
            return _space(node)
        children = [self._print_child(child) for child in node.children]
        if node.tag in _LAYOUTS:
            return _layout(node, children)
        if node.tag == "mtable":
            return f"mat(delim: #none, align: #left, {'; '.join(children)})"
        if node.tag == "mtr":
            return ", ".join(f"display({cell})" for cell in children)
        row = "".join(children)  # Typst would show a space between them
        if node.tag == "msqrt":
            return f"sqrt({row})"
        if _starts_with_bracket(node):
            return f"lr({row})"  # which makes the brackets as tall as what they hold
        return row

    def _print_child(self, node: MathNode) -> str:
        """Never nothing, since a call in Typst cannot have an empty argument."""
        code = self._print(node)
        if not code:
            return '""'
        return code

    def _print_token(self, token: MathNode) -> str:
        if token.attributes == UPRIGHT or len(token.text) > 1:
            code = f'class("normal", upright({string_literal(token.text)}))'
        else:  # escaped, since many single characters have a meaning in math mode
            code = "".join(map(_unicode_escape, token.text))
        if not token.variable_name:
            return code
        label = self._spec.variables[token.variable_name].item.label
        return f"defined(#{string_literal(label)}, {code})"


def _layout(node: MathNode, children: list[str]) -> str:
    """A fraction, a root, or a base with scripts or an accent. `children` are already printed."""
    top = node.children[-1].text
    if node.tag == "mover" and top in _ACCENTS:
        return f"{_ACCENTS[top]}({children[0]})"
    if node.tag in ("msup", "msubsup") and top.startswith(PRIMES):
        prime_count = PRIMES.index(top[0]) + 1
        children = [*children[:-1], f"primes(#{prime_count})"]
    return _LAYOUTS[node.tag].format(*children)


def _space(node: MathNode) -> str:
    """A horizontal space, or nothing unless its width is a positive number of ems."""
    width = dict(node.attributes).get("width", "")
    return f"#h({width})" if re.fullmatch(r"[\d.]+em", width) else ""


def _starts_with_bracket(row: MathNode) -> bool:
    return bool(row.children) and ("form", "prefix") in row.children[0].attributes
