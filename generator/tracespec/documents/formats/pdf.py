"""The SRS as a PDF, set by Typst.

All of a spec's text enters the Typst source as string literals, so none of it is read as markup.
The functions that the source calls, such as `#code` and `#to`, are defined in `style.typ.j2`.
"""

from __future__ import annotations

from typing import NamedTuple, assert_never

from ... import templating
from ...findings import WrongCall
from ...model.spec import Spec
from ...runtime.errors import InputError
from ...runtime.support import extras
from ...runtime.support.typst_code import string_literal
from ..structure import (
    Anchor,
    Code,
    Document,
    Inline,
    Link,
    Math,
    Matrix,
    Strong,
    Table,
    Text,
    block_kind,
    flattened,
)
from .typst_code import MathPrinter

_MATRIX_COLUMNS_ON_A_PAGE = 28

# Lengths of cells, in letters
_CELL_THAT_NEEDS_WRAPPING = 45
_CELL_WORTH_WRAPPING = 26
_LENGTH_OF_A_SYMBOL = 2


def render(document: Document, spec: Spec) -> bytes:
    """The PDF. It uses only Typst's own fonts, so it is the same on every machine."""
    try:
        extras.require("pdf", "--pdf")
    except InputError as error:
        raise WrongCall(str(error)) from None
    import typst

    source = templating.render(
        "documents/srs.typ", document=document, typst=Typst(document, spec), block_kind=block_kind
    )
    return bytes(typst.compile(source.encode(), ignore_system_fonts=True))


class MatrixStrip(NamedTuple):
    """As many columns of a matrix as fit across a page, with each row's marks in them."""

    columns: list[Link]
    rows: list[tuple[Link, list[str]]]
    """Each row's heading, and whether each of these columns is marked in it."""


class Typst:
    """What the template calls to write text, formulas and tables for one document."""

    def __init__(self, document: Document, spec: Spec) -> None:
        self._page = document.page
        self._math_printer = MathPrinter(spec)

    @staticmethod
    def string(text: str) -> str:
        return string_literal(text)

    def math(self, tex: str) -> str:
        """A formula, without the dollar signs around it."""
        return self._math_printer.formula(tex)

    def text(self, text: Text) -> str:
        """Running text, as Typst's content in square brackets."""
        return "[" + "".join(map(self._inline, flattened(text))) + "]"

    def _inline(self, piece: Inline) -> str:
        if isinstance(piece, str):
            return f"#{string_literal(piece)}"
        if isinstance(piece, Math):
            return self._inline_math(piece.tex)
        if isinstance(piece, Code):
            return f"#code({string_literal(piece.text)})"
        if isinstance(piece, Link):
            return self._link(piece)
        if isinstance(piece, Strong):
            return f"#strong({string_literal(piece.text)})"
        if isinstance(piece, Anchor):
            return f"#anchor({string_literal(piece.id)})"
        assert_never(piece)

    def _inline_math(self, tex: str) -> str:
        if r"\frac" in tex:  # set at full size, in a line that is made tall enough for it
            return f"#tall($display({self.math(tex)})$)"
        return f"${self.math(tex)}$"

    def _link(self, link: Link) -> str:
        content = self.text(link.text)
        if link.page == self._page:
            return f"#to({string_literal(link.anchor)}, {content})"
        if "://" in link.page:
            return f"#web({string_literal(link.page)}, {content})"
        return f"#({content})"  # the other two documents have no PDF to link to

    @staticmethod
    def column_widths(table: Table) -> list[str]:
        """For each column, `auto` to fit its cells, or `1fr` to share the width that is left."""
        columns = zip(*(table.rows or [table.head]), strict=True)
        lengths = [max(map(_length, cells)) for cells in columns]
        if max(lengths, default=0) <= _CELL_THAT_NEEDS_WRAPPING:
            return ["auto"] * len(lengths)
        return ["1fr" if length > _CELL_WORTH_WRAPPING else "auto" for length in lengths]

    @staticmethod
    def strips(matrix: Matrix) -> list[MatrixStrip]:
        """A matrix cut into parts that each fit across a page. A part has no empty rows."""
        strips = []
        for first in range(0, len(matrix.columns), _MATRIX_COLUMNS_ON_A_PAGE):
            columns = list(matrix.columns[first : first + _MATRIX_COLUMNS_ON_A_PAGE])
            rows = []
            for row in matrix.rows:
                marks = row.marks(len(matrix.columns))[first : first + len(columns)]
                if any(marks) or len(columns) == len(matrix.columns):
                    rows.append((row.heading, marks))
            if rows:
                strips.append(MatrixStrip(columns, rows))
        return strips


def _length(text: Text) -> int:
    """Roughly how many letters wide a text is. What is not words counts as one symbol."""
    length = 0
    for piece in flattened(text):
        if isinstance(piece, str):
            length += len(piece)
        elif isinstance(piece, Link | Code):
            length += _length(piece.text)
        else:
            length += _LENGTH_OF_A_SYMBOL
    return length
