"""A report's HTML as a tree. The templates close every tag, so the parser need not guess."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import TypeAlias

from ....errors import InputError

_VOID_TAGS = ("br", "img", "meta")


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)

    @property
    def classes(self) -> list[str]:
        return self.attributes.get("class", "").split()

    @property
    def elements(self) -> list[Element]:
        """The children that are not text."""
        return [child for child in self.children if isinstance(child, Element)]

    @property
    def text(self) -> str:
        """All the text inside it."""
        return "".join(child if isinstance(child, str) else child.text for child in self.children)

    def descendants(self) -> Iterator[Element]:
        for child in self.elements:
            yield child
            yield from child.descendants()

    def find(self, tag: str) -> Element:
        """Return the first element inside it that has this tag."""
        return next(element for element in self.descendants() if element.tag == tag)


Node: TypeAlias = Element | str


def parse(page: str) -> Element:
    """Return an element that holds the whole page."""
    parser = _TreeBuilder()
    parser.feed(page)
    parser.close()
    return parser.root


def cannot_convert(what: str) -> InputError:
    """Return the error for HTML that has no form in the PDF, and that must not be left out."""
    return InputError(
        f"This report has {what}, which cannot be put in a PDF. "
        "Write it with --report FILE.html, and print that from a browser."
    )


class _TreeBuilder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.root = Element("")
        self._open = [self.root]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = Element(tag, {name: value or "" for name, value in attrs})
        self._open[-1].children.append(element)
        if tag not in _VOID_TAGS:
            self._open.append(element)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _VOID_TAGS and self._open.pop().tag != tag:
            raise cannot_convert(f"a misplaced </{tag}>")

    def handle_data(self, data: str) -> None:
        self._open[-1].children.append(data)
