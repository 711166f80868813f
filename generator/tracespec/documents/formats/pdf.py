"""The SRS as a PDF, through typst. All of a spec's text goes in as string literals."""

from __future__ import annotations

import re
from typing import Any

from ... import templating
from ...findings import WrongCall
from ...model.spec import Spec
from ...notation.mathml import TOKENS, UPRIGHT, Node, tree
from ..structure import Anchor, Code, Document, Link, Math, Strong, Table, Text, flattened

_SCRIPTS = {
    "msub": "attach({}, br: {})",
    "msup": "attach({}, tr: {})",
    "msubsup": "attach({}, br: {}, tr: {})",
    "munder": "attach(limits({}), b: {})",
    "mover": "attach(limits({}), t: {})",
    "munderover": "attach({}, b: {}, t: {})",
    "mfrac": "frac({}, {})",
    "mroot": "root({1}, {0})",
}
_ACCENTS = {"ˆ": "hat", "˜": "tilde", "¯": "macron", "˙": "dot", "¨": "dot.double", "→": "arrow"}


def render(document: Document, spec: Spec) -> bytes:
    try:
        import typst
    except ImportError:
        way = 'Run: pip install typst (or, in a checkout of tracespec, pip install ".[pdf]")'
        raise WrongCall(f"--pdf needs typst, which is in the extra pdf. {way}") from None
    source = templating.render("documents/srs.typ", doc=document, typ=Typst(document, spec))
    return bytes(typst.compile(source.encode(), ignore_system_fonts=True))


class Typst:
    def __init__(self, document: Document, spec: Spec) -> None:
        self.document, self.spec = document, spec

    @staticmethod
    def string(text: str) -> str:
        return '"' + re.sub(r'["\\\x00-\x1f]', lambda c: rf"\u{{{ord(c[0]):x}}}", text) + '"'

    def text(self, text: Text) -> str:
        return f"[{''.join(map(self._piece, flattened(text)))}]"

    def _piece(self, piece: Any) -> str:
        if isinstance(piece, Math):
            set_as = "#tall($display({})$)" if r"\frac" in piece.tex else "${}$"
            return set_as.format(self.math(piece.tex))
        if isinstance(piece, Code):
            return f"#code({self.string(piece.text)})"
        if isinstance(piece, Strong):
            return f"#strong({self.string(piece.text)})"
        if isinstance(piece, Anchor):
            return f"#anchor({self.string(piece.id)})"
        if isinstance(piece, Link) and piece.page == self.document.page:
            return f"#to({self.string(piece.anchor)}, {self.text(piece.text)})"
        if isinstance(piece, Link):
            web = "://" in piece.page
            return f"#{f'web({self.string(piece.page)}, ' if web else '('}{self.text(piece.text)})"
        return f"#{self.string(piece)}"

    def columns(self, table: Table) -> str:
        """Columns of long text share the width that the others leave."""

        def length(text: Text) -> int:
            shown = (length(p.text) if isinstance(p, Link | Code) else p for p in flattened(text))
            return sum(
                p if isinstance(p, int) else len(p) if isinstance(p, str) else 2 for p in shown
            )

        longest = [
            max(map(length, column)) for column in zip(*(table.rows or [table.head]), strict=True)
        ]
        return "".join("1fr, " if each > 26 and max(longest) > 45 else "auto, " for each in longest)

    def math(self, tex: str) -> str:
        return self._node(tree(tex))

    def _node(self, node: Node) -> str:
        if node.tag in TOKENS:
            return self._token(node)
        parts = [self._node(child) or '""' for child in node.children]
        if node.tag == "mover" and node.children[1].text in _ACCENTS:
            return f"{_ACCENTS[node.children[1].text]}({parts[0]})"
        if node.tag in ("msup", "msubsup") and set(node.children[-1].text) & set("′″‴"):
            parts[-1] = f"primes(#{'′″‴'.index(node.children[-1].text[0]) + 1})"
        if node.tag in _SCRIPTS:
            return _SCRIPTS[node.tag].format(*parts)
        if node.tag == "mspace":
            width = re.fullmatch(r"[\d.]+em", dict(node.attributes).get("width", ""))
            return f"#h({width[0]})" if width else ""
        if node.tag == "mtable":
            return f"mat(delim: #none, align: #left, {'; '.join(parts)})"
        if node.tag == "mtr":
            return ", ".join(f"display({part})" for part in parts)
        fenced = node.children and ("form", "prefix") in node.children[0].attributes
        wrapper = "sqrt({})" if node.tag == "msqrt" else "lr({})" if fenced else "{}"
        return wrapper.format("".join(parts))  # a space would be set

    def _token(self, node: Node) -> str:
        if node.attributes == UPRIGHT or len(node.text) > 1:
            set_as = f'class("normal", upright({self.string(node.text)}))'
        else:
            set_as = "".join(rf"\u{{{ord(each):x}}}" for each in node.text)
        if not node.name:
            return set_as
        return f"defined(#{self.string(self.spec.variables[node.name].item.label)}, {set_as})"
