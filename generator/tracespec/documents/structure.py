"""What a document is made of, in any format. A `str` is always plain text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

SRS, DESIGN, PLAN = "srs.html", "design.html", "verification.html"


@dataclass
class Math:
    """LaTeX, whose symbols `latex.linked` has marked."""

    tex: str


@dataclass
class Code:
    text: str


@dataclass
class Strong:
    text: str


@dataclass
class Link:
    text: Text
    page: str
    """One of the documents, or a web address."""
    anchor: str = ""


@dataclass
class Anchor:
    """Where links to `id` land."""

    id: str


Text: TypeAlias = "str | Math | Code | Strong | Link | Anchor | Sequence[Any]"
"""A piece of running text, or any nesting of them."""


@dataclass
class Paragraph:
    text: Text


@dataclass
class Check:
    """Whether the machine has checked the equation above."""

    text: Text
    passed: bool


@dataclass
class Points:
    points: Sequence[Text]


@dataclass
class Display:
    tex: str
    number: str = ""


@dataclass
class Listing:
    code: str


@dataclass
class Table:
    """One without a head is a key to the symbols of an equation."""

    head: Sequence[Text]
    rows: Sequence[Sequence[Text]]


@dataclass
class Matrix:
    rows: Sequence[tuple[Link, list[int]]]
    """Each row's heading, and the columns that it is marked in, in order."""
    columns: Sequence[Link]


@dataclass
class Picture:
    """An SVG that holds no script and loads nothing."""

    id: str
    caption: Text
    svg: str


class Box(NamedTuple):
    link: Link
    kind: str
    lines: list[str]
    x: int
    y: int
    width: int
    height: int
    arrows: list[tuple[str, str, bool]]
    """Those that end here: the label at the tail, the SVG path, and whether it closes a loop."""


@dataclass
class Graph:
    id: str
    caption: Text
    width: int
    height: int
    boxes: list[Box]


@dataclass
class Entry:
    """A labelled item. One with a title is set off from the text around it."""

    id: str
    title: str
    blocks: list[Any]
    facts: list[tuple[str, Text]] = field(default_factory=list)


@dataclass
class Section:
    title: str
    blocks: list[Any]
    number: str = ""

    @property
    def id(self) -> str:
        return section_id(self.title)

    @property
    def sections(self) -> list[Section]:
        return [block for block in self.blocks if isinstance(block, Section)]


@dataclass
class Document:
    page: str
    program: str
    title: str
    summary: Text
    version: str
    notice: str
    """That it is generated, and from what."""
    sections: list[Section]

    def __post_init__(self) -> None:
        _number(self.sections, "")


def _number(sections: list[Section], prefix: str) -> None:
    for place, section in enumerate(sections, start=1):
        section.number = f"{prefix}{place}"
        _number(section.sections, f"{section.number}.")


def section_id(title: str) -> str:
    return "Sec:" + title.replace(" ", "-")


def see(title: str, page: str = SRS) -> Link:
    return Link(title, page, section_id(title))


def joined(parts: Iterable[Text], between: str = ", ") -> list[Text]:
    return [piece for part in parts for piece in (between, part)][1:]


def pieces(text: Text) -> Iterator[Any]:
    """Text without its nesting."""
    if isinstance(text, list | tuple):
        yield from (piece for part in text for piece in pieces(part))
    else:
        yield text


def walk(blocks: Iterable[Any]) -> Iterator[Any]:
    for block in blocks:
        yield block
        yield from walk(getattr(block, "blocks", ()))
