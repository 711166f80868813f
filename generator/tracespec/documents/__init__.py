"""Make a model's documents. Each is built once, in the terms of `structure`, for any format."""

from __future__ import annotations

from .. import output
from ..findings import SpecError
from ..package import Files
from ..package.build import Build
from . import design, srs, steps, tracing, verification
from .entries import Entries
from .formats import html, markdown
from .formats.pdf import render as render_pdf
from .writer import unreadable


def render(built: Build, *, pdf: bool) -> Files:
    if faults := [*unreadable(built.spec)]:
        raise SpecError(faults)
    writer, coverage, data = Entries(built), tracing.Coverage(built.trace), steps.render(built)
    requirements = srs.document(writer, coverage)
    design_document = design.document(writer, output.read(built.folder) | data)
    pages = (requirements, design_document, verification.document(writer, coverage))
    texts = {page.page: html.render(page, built.spec) for page in pages}
    texts |= markdown.render(requirements)
    texts["trace.json"] = tracing.as_json(built.trace)
    files = {f"docs/{name}": text.encode() for name, text in texts.items()}
    if pdf:
        files["docs/srs.pdf"] = render_pdf(requirements, built.spec)
    return data | files
