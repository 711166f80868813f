"""A document as Markdown. Text is escaped here, and templates lay out the blocks."""

from __future__ import annotations

import re
from typing import Any
from urllib.parse import quote

from ... import templating
from ...notation import tex as notation
from ..structure import (
    Anchor,
    Code,
    Document,
    Link,
    Math,
    Picture,
    Strong,
    Text,
    flattened,
    walk,
)


def render(document: Document) -> dict[str, str]:
    return Markdown(document).files()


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
        written = "".join(map(self._piece, flattened(text))).replace("`$\u200b$`{}", "")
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
            label = "".join(map(self._piece, flattened(piece.text)))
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
