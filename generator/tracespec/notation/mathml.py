"""LaTeX as the MathML that browsers set well. It needs the font in `runtime/show/fonts`."""

from __future__ import annotations

import html
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

TOKENS = ("mi", "mn", "mo", "mtext")
UPRIGHT = (("mathvariant", "normal"),)
_KEPT = ("accent", "stretchy", "form", "width", "linethickness")
_ACCENTS = {"^": "ˆ", "~": "˜"}
_FIXED = (("stretchy", "false"),)
_OPERATORS = re.compile(r"ln|log|exp|max|min|(arc)?(sin|cos|tan|cot|sec|csc)h?")


class Node(NamedTuple):
    tag: str
    children: tuple[Node, ...] = ()
    text: str = ""
    attributes: tuple[tuple[str, str], ...] = ()
    name: str = ""
    """For a token, the variable whose symbol it is part of."""


def mathml(tex: str, *, block: bool = False, href: Callable[[str], str] | None = None) -> str:
    """A `math` element. `href` gives the address for a symbol that a linked `Latex` marked."""

    def written(node: Node) -> str:
        inside = html.escape(node.text, quote=False) + "".join(map(written, node.children))
        if href and node.name:
            inside = f'<a href="{html.escape(href(node.name))}">{inside}</a>'
        stated = () if node.attributes == UPRIGHT and len(node.text) > 1 else node.attributes
        if node.tag == "mover" and re.fullmatch("[acegm-su-z]", node.children[0].text):
            stated += (("class", "low"),)  # a link hides its letter's height from the accent
        attributes = "".join(f' {key}="{html.escape(value)}"' for key, value in stated)
        return f"<{node.tag}{attributes}>{inside}</{node.tag}>"

    display = ' display="block"' * block
    return f"<math{display}>{written(tree(tex))}</math>"


@lru_cache(maxsize=4096)
def tree(tex: str) -> Node:
    tex = tex.replace(r"\begin{aligned}", r"\begin{array}{ll}").replace("{aligned}", "{array}")
    tex = re.sub(r"\\mathrm(?=\{\w+\})", r"\\text", tex)  # it leaves one letter in italics
    return _tidy(convert_to_element(tex, display="block"), "", small=False)


def _tidy(element: Element, name: str, *, small: bool) -> Node:
    """latex2mathml writes MathML 3. This makes MathML Core of it, with fewer elements."""
    tag, given = element.tag, element.attrib
    if re.fullmatch(r"([0-9a-f]{2})+", given.get("href", "")):
        name = bytes.fromhex(given["href"]).decode(errors="replace")
    if tag in TOKENS:
        return _token(element, name, small=small)
    scripted = tag.startswith(("msu", "munder", "mover"))
    children = [
        _tidy(child, name, small=small or (scripted and place > 0))
        for place, child in enumerate(element)
    ]
    if tag in ("math", "mrow", "mtd", "msqrt"):
        children = _row(children)
    if tag in ("math", "mrow"):
        return children[0] if len(children) == 1 else Node("mrow", tuple(children))
    if tag == "msup" and children[0].tag == "msub":
        return Node("msubsup", (*children[0].children, children[1]))
    if tag == "mover" and children[1].text in _ACCENTS:
        children[1] = Node("mo", text=_ACCENTS[children[1].text], attributes=_FIXED)
    kept = [(key, given[key]) for key in _KEPT if key in given]
    kept += [("displaystyle", "true")] * (tag == "mtable")
    return Node(tag, tuple(children), attributes=tuple(kept))


def _token(element: Element, name: str, *, small: bool) -> Node:
    tag, text = element.tag, html.unescape(element.text or "")
    if text in ("′", "″", "‴", "/", "|") and "form" not in element.attrib and tag != "mtext":
        return Node("mo", text=text, attributes=(*_FIXED, *_spaced("0")))
    if _OPERATORS.fullmatch(text) and tag != "mtext":
        return Node("mi", text=text)
    if text in ("⟺", "⟹"):
        return Node("mo", text=text, attributes=_spaced("0.6em"))
    if tag == "mo":
        kept = tuple((key, element.attrib[key]) for key in _KEPT if key in element.attrib)
        return Node(tag, text=text, attributes=kept + _spaced("0") * small)
    upright = element.get("mathvariant") == "normal" or re.fullmatch("[Α-Ω]", text)
    if tag == "mtext" or upright:  # beside an mtext, an operator would lose its spaces
        return Node("mi", text=text, attributes=UPRIGHT, name=name)
    return Node(tag, text=text, name=name)


def _spaced(width: str) -> tuple[tuple[str, str], ...]:
    return ("lspace", width), ("rspace", width)


def _row(children: list[Node]) -> list[Node]:
    """Letters are joined into words, a function is set off, and a leading minus is close."""
    row: list[Node] = []
    for child in children:
        last = row[-1] if row else Node("mo", text="(")
        if last.attributes == child.attributes == UPRIGHT and last.name == child.name:
            row[-1] = last._replace(text=last.text + child.text)
            continue
        opens = (child.children[0] if child.tag == "mrow" and child.children else child).text
        if not last.attributes and _OPERATORS.fullmatch(last.text) and opens != "(":
            row.append(Node("mspace", attributes=(("width", "0.167em"),)))
        after_sign = last.tag == "mo" and last.text not in ")]|′″‴"
        if child.text == "−" and (after_sign or last.text.endswith("\xa0")):
            child = child._replace(attributes=_spaced("0"))
        row.append(child)
    return row
