"""An author's own drawing, made safe to put into a page."""

from __future__ import annotations

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..findings import Finding, SpecError
from ..model.items import Figure

_SVG_NAMESPACE = "http://www.w3.org/2000/svg"
_SVG_PREFIX = f"{{{_SVG_NAMESPACE}}}"
_XLINK_PREFIX = "{http://www.w3.org/1999/xlink}"
_DRAWING_TAGS = re.compile(
    "svg|g|defs|title|desc|symbol|use|path|rect|circle|ellipse|line|polyline|polygon|text|tspan"
    "|textPath|marker|pattern|clipPath|mask|(linear|radial)Gradient|stop|style|image"
)
_MAY_LOAD = re.compile(r"url\((?!\s*['\"]?#)|@import|image(-set)?\(|src\(|\\", re.IGNORECASE)
"""CSS that fetches a file, or that has an escape which could hide such a thing."""
_WITHIN_FILE = re.compile(r"#|data:image/(png|jpeg);")
"""How an address starts that leads to nothing outside the drawing."""


def sanitised_svg(figure: Figure) -> str:
    """The figure's SVG, with nothing left that could run, link or load."""
    root = _parse(figure)
    _sanitise(root)
    # A drawing that gives no size takes that of its view box, which is "x y width height".
    view_box = re.split(r"[\s,]+", root.get("viewBox", "").strip())
    size = dict(zip(("width", "height"), view_box[2:], strict=False))
    root.attrib = {"xmlns": _SVG_NAMESPACE} | size | root.attrib
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _parse(figure: Figure) -> Element:
    try:
        root = ElementTree.fromstring(figure.file.read_bytes())
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        fault = f"{figure.file.name} is not well-formed SVG: {error}."
        raise SpecError([Finding(figure.place, fault)]) from None
    if root.tag.removeprefix(_SVG_PREFIX) != "svg":
        raise SpecError([Finding(figure.place, f"{figure.file.name} has no svg element.")])
    return root


def _sanitise(element: Element) -> None:
    """Remove, in place, the namespaces and all that is unsafe from an element and its children."""
    element.tag = element.tag.removeprefix(_SVG_PREFIX)
    if element.tag == "a":
        element.tag = "g"  # what a link holds is still drawn
    attributes = {name.removeprefix(_XLINK_PREFIX): value for name, value in element.items()}
    element.attrib = {
        name: value for name, value in attributes.items() if _is_safe_attribute(name, value)
    }
    for child in list(element):
        _sanitise(child)
        if not _is_safe_element(child):
            element.remove(child)


def _is_safe_attribute(name: str, value: str) -> bool:
    is_event_handler = name.lower().startswith("on")
    is_in_other_namespace = name.startswith("{")
    if is_event_handler or is_in_other_namespace:
        return False
    if name == "href":
        return _WITHIN_FILE.match(value) is not None
    return _MAY_LOAD.search(value) is None


def _is_safe_element(element: Element) -> bool:
    if element.tag == "style":
        has_children = len(element) > 0  # they would split its text, and so hide some of it
        return not has_children and _MAY_LOAD.search(element.text or "") is None
    return _DRAWING_TAGS.fullmatch(element.tag) is not None
