"""The texts of an XLSX workbook: those of cells, of comments and of text boxes."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..cells import indices
from .rich_text import Effect, Run, plain_text
from .sheets import Sheet
from .xlsx_parts import links, read_part

_ESCAPED_CHARACTER = re.compile("_x(00[0-9A-Fa-f]{2})_")
_EFFECT_BY_ALIGNMENT = {"superscript": Effect.RAISED, "subscript": Effect.LOWERED}


class SharedStrings:
    """The workbook's list of texts, to which cells refer by index."""

    def __init__(self, root: Element) -> None:
        self.sizes: list[int] = []
        self.rich: dict[int, str] = {}
        """The texts that have several fonts, as plain text."""
        for index, string in enumerate(root.iterfind("{*}si")):
            self.sizes.append(sum(map(len, string.itertext())))
            if len(string) > 1:
                self.rich[index] = text_of(string)


def text_of(string: Element) -> str:
    """Return a text that may be made of runs. A guide to its pronunciation is left out."""
    runs = [Run(string.findtext("{*}t", ""), Effect.NONE)]
    runs += [Run(run.findtext("{*}t", ""), _effect(run)) for run in string.iterfind("{*}r")]
    return _ESCAPED_CHARACTER.sub(lambda code: chr(int(code[1], 16)), plain_text(runs))


def _effect(run: Element) -> Effect:
    strike = run.find("{*}rPr/{*}strike")
    if strike is not None and strike.get("val", "1") in ("1", "true"):
        return Effect.STRUCK_OUT
    alignment = run.find("{*}rPr/{*}vertAlign")
    if alignment is None:
        return Effect.NONE
    return _EFFECT_BY_ALIGNMENT.get(alignment.get("val", ""), Effect.NONE)


def add_annotations(sheet: Sheet, archive: zipfile.ZipFile, sheet_path: str) -> None:
    """Add the comments and the text boxes of the sheet whose XML is at `sheet_path`."""

    def linked(kind: str, pattern: str) -> Iterator[Element]:
        for path in links(archive, sheet_path, kind).values():
            if path in archive.namelist():
                yield from read_part(archive, path).iterfind(pattern)

    threads = set()
    for comment in linked("threadedComment", "{*}threadedComment[@ref]"):
        threads.add(comment.attrib["ref"])
        sheet.add_comment(*indices(comment.attrib["ref"]), comment.findtext("{*}text", ""))
    for comment in linked("comments", "{*}commentList/{*}comment"):
        text = comment.find("{*}text")
        cell_address = comment.attrib["ref"].partition(":")[0]
        # A thread is repeated as a plain comment, for older programs.
        if text is not None and cell_address not in threads:
            sheet.add_comment(*indices(cell_address), text_of(text))
    for box in linked("drawing", ".//{*}txBody"):
        sheet.add_text_box("\n".join(map(_paragraph_text, box.iterfind("{*}p"))))


def _paragraph_text(paragraph: Element) -> str:
    """Return a paragraph of a text box. Its runs are raised by a share of the font's size."""
    runs = []
    for part in paragraph:
        font = part.find("{*}rPr")
        is_raised = font is not None and float(font.get("baseline", "0").rstrip("%")) > 0
        text = "\n" if part.tag.endswith("}br") else part.findtext("{*}t", "")
        runs.append(Run(text, Effect.RAISED if is_raised else Effect.NONE))
    return plain_text(runs)
