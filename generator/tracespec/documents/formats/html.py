"""A document as HTML. Text is escaped here, and templates lay out the blocks."""

from __future__ import annotations

import base64
import re
from functools import cache
from importlib import resources
from typing import Any
from urllib.parse import quote

from markupsafe import Markup, escape

from ... import templating
from ...model.spec import Spec
from ...notation.mathml import mathml
from ..structure import (
    SRS,
    Anchor,
    Code,
    Document,
    Link,
    Math,
    Picture,
    Strong,
    Text,
    flattened,
)

_STOP = re.compile(r"<math>(?:(?!</math>).)*</math>[,.;:)]")
"""A formula with punctuation after it, which a browser would part from it."""


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def render(document: Document, spec: Spec) -> str:
    return Html(document, spec).whole()


class Html:
    def __init__(self, document: Document, spec: Spec) -> None:
        self.document, self.spec = document, spec
        self.math = cache(self._math)

    def whole(self) -> str:
        font = resources.files("tracespec.runtime.show") / "fonts" / "math.woff2"
        context = {"doc": self.document, "html": self, "font": _base64(font.read_bytes())}
        return templating.render("documents/page.html", **context)

    def text(self, text: Text) -> Markup:
        written = "".join(map(self._piece, flattened(text)))
        return Markup(_STOP.sub(r'<span class="whole">\g<0></span>', written))

    def _piece(self, piece: Any) -> str:
        if isinstance(piece, Math):
            return self.math(piece.tex)
        if isinstance(piece, Code):
            return "<code>" + re.sub(r"(?<=[\w.]{6}[._])", "<wbr>", escape(piece.text)) + "</code>"
        if isinstance(piece, Link):
            address = escape(self.address(piece.page, piece.anchor))
            return f'<a href="{address}">{self.text(piece.text)}</a>'
        if isinstance(piece, Strong):
            return f"<b>{escape(piece.text)}</b>"
        if isinstance(piece, Anchor):
            return f'<span id="{escape(piece.id)}"></span>'
        return str(escape(piece))

    def address(self, page: str, anchor: str) -> str:
        return page * (page != self.document.page) + f"#{quote(anchor, safe=':,')}" * bool(anchor)

    def _math(self, tex: str, block: bool = False) -> Markup:
        def definition(name: str) -> str:
            return self.address(SRS, self.spec.variables[name].item.label)

        return Markup(mathml(tex, block=block, href=definition))

    @staticmethod
    def image(picture: Picture) -> str:
        """As an image, in which a browser runs and loads nothing."""
        return f"data:image/svg+xml;base64,{_base64(picture.svg.encode())}"

    @staticmethod
    def plain(text: Text) -> str:
        return "".join(piece for piece in flattened(text) if isinstance(piece, str))
