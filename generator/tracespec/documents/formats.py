"""A document as HTML and as Markdown. Text is escaped here, and templates lay out the blocks."""

from __future__ import annotations

import base64
import re
from functools import cache
from importlib import resources
from typing import Any
from urllib.parse import quote

from markupsafe import Markup, escape

from .. import templating
from ..model.spec import Spec
from ..notation import tex as notation
from ..notation.mathml import mathml
from .structure import SRS, Anchor, Code, Document, Link, Math, Picture, Strong, Text, pieces, walk

_STOP = re.compile(r"<math>(?:(?!</math>).)*</math>[,.;:)]")
"""A formula with punctuation after it, which a browser would part from it."""


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


class Html:
    def __init__(self, document: Document, spec: Spec) -> None:
        self.document, self.spec = document, spec
        self.math = cache(self._math)

    def whole(self) -> str:
        font = resources.files("tracespec.runtime.show") / "fonts" / "math.woff2"
        context = {"doc": self.document, "html": self, "font": _base64(font.read_bytes())}
        return templating.render("documents/page.html", **context)

    def text(self, text: Text) -> Markup:
        written = "".join(map(self._piece, pieces(text)))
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
        return "".join(piece for piece in pieces(text) if isinstance(piece, str))


class Markdown:
    """GitHub's. Nothing in it is numbered by position, so that a new item moves no other."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.slugs: dict[str, str] = {}
        self.taken: set[str] = set()

    def files(self) -> dict[str, str]:
        whole = templating.render("documents/srs.md", doc=self.document, md=self)
        pictures = (each for each in walk(self.document.sections) if isinstance(each, Picture))
        mark = f"<!-- {self.document.notice} -->\n"
        drawn = {self.file(each): mark + each.svg for each in pictures}
        return {"srs.md": re.sub(r"\n{3,}", "\n\n", whole).rstrip() + "\n"} | drawn

    def file(self, picture: Picture) -> str:
        return f"figures/{self.slug(picture.id)}.svg"

    def slug(self, anchor: str) -> str:
        """GitHub and some file systems ignore case, and `B` is not `b`."""
        if anchor not in self.slugs:
            slug = re.sub(r"[^a-z0-9_]+", "-", anchor.lower())
            while slug in self.taken:
                slug += "-"
            self.slugs[anchor] = slug
            self.taken.add(slug)
        return self.slugs[anchor]

    def node(self, label: str) -> str:
        """An item in a Mermaid graph."""
        return f'{self.slug(label).replace("-", "_")}["{label}"]'

    def text(self, text: Text) -> str:
        written = "".join(map(self._piece, pieces(text))).replace("`$\u200b$`{}", "")
        written = re.sub(r"(?<=`\$)(?=\w)|(?<=[^\s(])(?=\$`)", " ", written)  # or GitHub sees none
        return re.sub(r"^(\s*\d*)(?<!\d)(?=[-+=])|^(\s*\d+)(?=[.)](?:\s|$))", r"\g<0>\\", written)

    def _piece(self, piece: Any) -> str:
        if isinstance(piece, Math):
            return f"$`{self.math(piece.tex)}`$"
        if isinstance(piece, Code):
            return f"`{piece.text}`"
        if isinstance(piece, Link):
            own = piece.page == self.document.page
            address = quote(piece.page, safe=":/#?=&%") + f"#{piece.anchor}" * bool(piece.anchor)
            label = "".join(map(self._piece, pieces(piece.text)))
            return f"[{label}]({f'#{self.slug(piece.anchor)}' if own else address})"
        if isinstance(piece, Strong):
            return f"**{self._piece(piece.text)}**"
        if isinstance(piece, Anchor):
            return f'<a id="{self.slug(piece.id)}"></a>'
        marked = re.sub(r"[\\`*\[\]<>|~&#!]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", piece)
        return re.sub(r"\s", " ", marked).replace("$", "<span>$</span>")

    @staticmethod
    def math(tex: str) -> str:
        return notation.unlinked(tex).replace("|", r"\vert ").strip()
